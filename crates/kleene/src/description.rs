//! A language, however it was given.

mod reading;

use std::borrow::Cow;
use std::str::FromStr;

use tree_automata::internal::{self, Original, Verdict};
use tree_automata::{
    Automaton, Construction, Conversion, Difference, ReadOptions, shortest_expression,
};
use tree_core::{Limits, ReadError};
use tree_eqsys::{Options, Solution, SolveError, System};
use tree_expr::Expression;

/// A regular tree language as it was read. A grammar is read as an automaton, and an expression as
/// a system with no equations.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[allow(clippy::large_enum_variant, reason = "there is one for each input")]
pub enum Description {
    /// An automaton.
    Automaton(Automaton),
    /// An expression or a system of equations.
    System(System),
}

impl Description {
    /// An automaton for the language: this one, or that of the direct construction.
    ///
    /// # Errors
    ///
    /// If a system has no sound reading, or its automaton passes a limit.
    pub fn to_automaton(&self, limits: &Limits) -> Result<Cow<'_, Automaton>, SolveError> {
        match self {
            Self::Automaton(automaton) => Ok(Cow::Borrowed(automaton)),
            Self::System(system) => {
                Automaton::from_system(system, Construction::Direct, limits).map(Cow::Owned)
            }
        }
    }

    /// A system for the language: this one, or the automaton's.
    pub fn to_system(&self) -> Cow<'_, System> {
        match self {
            Self::Automaton(automaton) => Cow::Owned(automaton.to_system()),
            Self::System(system) => Cow::Borrowed(system),
        }
    }

    /// A rational expression for the language.
    ///
    /// # Errors
    ///
    /// If a system cannot be solved soundly, the options are at odds with it, or a limit is passed.
    pub fn expression(&self, options: &Options) -> Result<Conversion, SolveError> {
        match self {
            Self::Automaton(automaton) => automaton.expression(options),
            Self::System(system) => shortest_expression(system, options),
        }
    }

    /// An expression for each variable, or for the down language of each state.
    ///
    /// # Errors
    ///
    /// As for [`expression`](Self::expression).
    pub fn solve(&self, options: &Options) -> Result<Solution, SolveError> {
        match self {
            Self::Automaton(automaton) => automaton.solve(options),
            Self::System(system) => system.solve(options),
        }
    }

    /// Decides whether `result` has this language. Returns `None` if it has, and otherwise a tree
    /// that shows it does not, with `self` as the first language.
    ///
    /// # Errors
    ///
    /// If either system has no sound reading, or deciding passes a limit.
    pub fn verify(
        &self,
        result: &System,
        limits: &Limits,
    ) -> Result<Option<Difference>, SolveError> {
        internal::verify(self.original(), result, limits)
    }

    /// Decides whether each variable of `result` has the language of the state or variable at its
    /// position, as after [`solve`](Self::solve). If one has not, returns its name and a tree that
    /// shows it.
    ///
    /// # Errors
    ///
    /// As for [`verify`](Self::verify).
    pub fn verify_each(
        &self,
        result: &System,
        limits: &Limits,
    ) -> Result<Option<(String, Difference)>, SolveError> {
        Ok(self.verdict_on_each(result, limits)?.difference)
    }

    /// As [`verify_each`](Self::verify_each), with the route that decided.
    pub(crate) fn verdict_on_each(
        &self,
        result: &System,
        limits: &Limits,
    ) -> Result<Verdict<(String, Difference)>, SolveError> {
        if matches!(self, Self::System(system) if system.variables().len() == 0) {
            let verdict =
                internal::verify_through(self.original(), &Default::default(), result, limits)?;
            return Ok(verdict.map(|found| ("L".into(), found)));
        }
        Ok(internal::verify_each(self.original(), result, limits)?.map(|(position, found)| {
            let system = self.to_system();
            (system.variables().skip(position).take(1).map(|v| system.name(v)).collect(), found)
        }))
    }

    pub(crate) fn original(&self) -> Original<'_> {
        match self {
            Self::Automaton(automaton) => Original::Automaton(automaton),
            Self::System(system) => Original::System(system),
        }
    }
}

/// Reads any format within the default limits, and drops any warnings.
impl FromStr for Description {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        Ok(Self::read(text, None, &ReadOptions::default())?.value)
    }
}

impl From<Automaton> for Description {
    fn from(automaton: Automaton) -> Self {
        Self::Automaton(automaton)
    }
}

impl From<System> for Description {
    fn from(system: System) -> Self {
        Self::System(system)
    }
}

impl From<Expression> for Description {
    fn from(expression: Expression) -> Self {
        Self::System(expression.into())
    }
}
