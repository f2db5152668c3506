//! What a conversion returns: the result, and what became of each candidate.

use std::fmt;

use tree_core::Size;
use tree_eqsys::Solution;

use crate::Automaton;
use crate::convert::verify::Intermediates;
use crate::ops::reduction::Reduction;

/// The description of the language that a result was solved from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Candidate {
    /// The input, without its useless parts.
    Input,
    /// Its [reduction](Automaton::reduce) by simulation.
    Reduced,
    /// The [minimal](Automaton::minimize) deterministic automaton.
    Minimal,
    /// A grammar that a [search](Automaton::shorten) found behind the minimal automaton.
    Shortened,
}

impl fmt::Display for Candidate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Input => "input",
            Self::Reduced => "reduced",
            Self::Minimal => "minimal",
            Self::Shortened => "shortened",
        })
    }
}

/// What became of a [`Candidate`]. Displays as a phrase that follows the candidate's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fate {
    /// It gave a result of this size.
    Solved(Size),
    /// Its result was known to be far longer than another's, and was not written.
    Longer,
    /// It has over twice the states of this other one, and was not solved.
    Outclassed(Candidate),
    /// It has as many states and rules as this other one, and was assumed to be the same.
    Same(Candidate),
    /// It was not found within its budget.
    OverBudget,
}

impl fmt::Display for Fate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Solved(size) => write!(f, "gave {size}"),
            Self::Longer => f.write_str("would give far more"),
            Self::Outclassed(other) => write!(f, "is far larger than {other}"),
            Self::Same(other) => write!(f, "is the same as {other}"),
            Self::OverBudget => f.write_str("ran out of its budget"),
        }
    }
}

/// An expression for a language, and where it came from.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Conversion {
    /// The result, which also knows [why it has its form](Solution::reason).
    pub solution: Solution,
    /// What was solved to get it.
    pub candidate: Candidate,
    /// That automaton, unless it is the input. If there are steps, its states have their names.
    pub automaton: Option<Automaton>,
    /// What became of each candidate that was tried.
    pub fates: Vec<(Candidate, Fate)>,
    /// The input's reduction, if the result was found through it.
    pub(super) reduction: Option<Reduction>,
}

impl Conversion {
    /// The automaton that the steps solve, with the names that they use. `input` is what was
    /// converted.
    #[doc(hidden)]
    pub fn solved_automaton(&self, input: &Automaton) -> Automaton {
        match (&self.automaton, self.solution.steps()) {
            (Some(automaton), _) => automaton.clone(),
            (None, Some(steps)) => input.named_as_in(steps),
            (None, None) => input.clone(),
        }
    }

    /// The result, and what helps to verify it.
    #[doc(hidden)]
    pub fn into_parts(self) -> (Solution, Intermediates) {
        let candidate = Some(self.candidate).filter(|&solved| solved != Candidate::Reduced);
        let solved = candidate.zip(self.automaton);
        (self.solution, Intermediates { reduction: self.reduction, solved })
    }

    pub(super) fn of_input(solution: Solution) -> Self {
        let fates = vec![(Candidate::Input, Fate::Solved(solution.size()))];
        Self { solution, candidate: Candidate::Input, automaton: None, fates, reduction: None }
    }
}
