//! The result of solving, and how it is written.

mod options;
mod writing;

use tree_core::Diagnostic;
use tree_eqsys::{Method, Solution};
use tree_words::{Equations, Solved};

pub use self::options::SolveOptions;
pub use self::writing::{Markup, PrintOptions};

/// What [`expression`](crate::Language::expression), [`solve`](crate::Language::solve) or
/// [`regex`](crate::Language::regex) found.
///
/// It displays as the command prints the result. `write` also gives the steps, and LaTeX.
#[derive(Clone, Debug)]
pub struct Resolution<T = Solution> {
    pub(crate) result: T,
    pub(crate) method: Method,
    pub(crate) is_verified: bool,
    pub(crate) notes: Vec<Diagnostic>,
    pub(crate) stats: Vec<(&'static str, String)>,
}

/// The result for a language of words.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum WordSolution {
    /// A regular expression, with its steps if they were asked for.
    Regex(Solved),
    /// Right-linear equations.
    Equations(Equations),
}

impl<T> Resolution<T> {
    /// The expression or the equations, to take apart.
    pub fn result(&self) -> &T {
        &self.result
    }

    /// Whether it was decided to have the input's language.
    pub fn is_verified(&self) -> bool {
        self.is_verified
    }

    /// Warnings and notes, such as why the result has another form than expected.
    pub fn notes(&self) -> &[Diagnostic] {
        &self.notes
    }

    /// Named sizes, times and choices for people to read, if [`SolveOptions::stats`] is set.
    pub fn stats(&self) -> &[(&'static str, String)] {
        &self.stats
    }
}
