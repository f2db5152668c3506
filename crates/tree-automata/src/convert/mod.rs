//! Both directions of Kleene's theorem.

pub(crate) mod budgets;
pub(crate) mod candidates;
mod comparison;
mod construction;
mod derivatives;
pub(crate) mod direct;
mod follow;
pub(crate) mod naming;
mod shorten;
mod sorting;
mod to_system;
pub(crate) mod verify;

pub use candidates::{Candidate, Conversion, Fate, shortest_expression};
pub use construction::Construction;
use tree_core::internal::{Named, Work};
use tree_core::{Limits, Operation};
use tree_eqsys::internal::lower;
use tree_eqsys::{Effort, Form, Options, SolveError, System};

use crate::Automaton;

impl Automaton {
    /// A trimmed automaton for the goal of `system`. An [`Expression`](tree_expr::Expression)
    /// converts into a system.
    ///
    /// All but the direct construction are defined on flat expressions, so a system with
    /// equations is first solved. The alphabet is the system's, without the operators' constants
    /// that are replaced wherever they occur.
    ///
    /// # Errors
    ///
    /// If the system is not [sound](System::check_sound), or a limit is reached.
    pub fn from_system(
        system: &System,
        construction: Construction,
        limits: &Limits,
    ) -> Result<Self, SolveError> {
        system.check_sound(limits)?;
        if construction == Construction::Direct {
            return Ok(Operation::Construction.run(|| direct::build(system, limits))?);
        }
        let (alphabet, _) = direct::alphabet(system, &lower(system, &mut Work::new(limits))?);
        let options = Options::default().form(Form::Flat).effort(Effort::Fast).limits(*limits);
        let solved =
            (system.variables().len() > 0).then(|| system.expression(&options)).transpose()?;
        let flat = solved.as_ref().map_or(system, |solution| solution.system());
        let build =
            || derivatives::build(flat.arena(), flat.goal(), construction, alphabet, limits);
        let automaton = Operation::Construction.run(build)?;
        Ok(if construction == Construction::Follow {
            follow::quotient(&automaton)
        } else {
            automaton
        })
    }
}
