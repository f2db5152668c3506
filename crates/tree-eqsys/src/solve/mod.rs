//! Solving a system: by the paper's method, or by the compact one.

pub(crate) mod compact;
pub(crate) mod equations;
pub(crate) mod grammar;
pub(crate) mod naming;
mod options;
mod paper;
pub(crate) mod select;
mod solution;

pub use options::{Effort, Form, Method, Options};
use select::Selector;
pub use solution::{Reason, Solution};

use crate::{SolveError, System};

impl System {
    /// An expression for the goal's language under the least solution.
    ///
    /// # Errors
    ///
    /// If the system is not [sound](Self::check_sound), a limit is reached, or
    /// [`Options::order`] does not name distinct variables.
    pub fn expression(&self, options: &Options) -> Result<Solution, SolveError> {
        self.check_sound(&options.limits)?;
        let names = self.names();
        Selector::of_system(self, options, &names).expression(self)
    }

    /// An expression for each variable's language in the least solution.
    ///
    /// The result has the same variables in the same order, and any helper equations
    /// after them. An expression with no equations gets the one variable `L`.
    ///
    /// # Errors
    ///
    /// As for [`expression`](Self::expression).
    pub fn solve(&self, options: &Options) -> Result<Solution, SolveError> {
        if self.right_sides.is_empty() {
            return self.with_goal_first().solve(options);
        }
        self.check_sound(&options.limits)?;
        let names = self.names();
        Selector::of_system(self, options, &names).variables(self)
    }
}
