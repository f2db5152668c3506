//! From an automaton to a regular expression.

mod algebra;
mod bits;
mod compact;
mod dfa;
mod eliminate;
mod local_search;
mod options;
mod paper;
mod search;
mod sparse;
mod steps;
mod universal;

use std::sync::Arc;

use tree_automata::StateId;
use tree_core::internal::Named as _;
use tree_core::{LimitError, Limits, Operation};
use tree_eqsys::{Method, SolveError};

pub use self::options::RegexOptions;
pub use self::steps::{Equation, Equations, Role, Step, StepKind, Steps};
use crate::regex::NamedTerms;
use crate::{Regex, WordAutomaton};

/// A regular expression, and how it was found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solved {
    /// The expression.
    pub regex: Regex,
    /// The steps, if they were asked for and the method has any.
    pub steps: Option<Steps>,
}

impl WordAutomaton {
    /// A regular expression for the language. It is the same on every run and every machine.
    ///
    /// ```
    /// use tree_words::{FirstLetter, WordAutomaton, WordFormat, read};
    ///
    /// let text = "@NFA\n%Initial p\n%Final q\np a q\nq a q\nq b p";
    /// let trees = read(text, WordFormat::Mata, &Default::default())?.value;
    /// let solved = WordAutomaton::new(&trees, FirstLetter::Root)?.regex(&Default::default())?;
    /// assert_eq!(solved.regex.to_string(), "(a(ba)*)+");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the limit on the size or on the work is reached.
    pub fn regex(&self, options: &RegexOptions) -> Result<Solved, LimitError> {
        let regex = |named, root| Regex { named, root, syntax: options.syntax };
        Operation::Solving.run(|| {
            if options.method == Method::Paper {
                let (steps, root) = paper::solve(self, options)?;
                let regex = regex(Arc::clone(&steps.named), root);
                return Ok(Solved { regex, steps: options.steps.then_some(steps) });
            }
            let (terms, root) = compact::solve(self, options)?;
            let named = Arc::new(NamedTerms { terms, letters: self.letters.clone() });
            Ok(Solved { regex: regex(named, root), steps: None })
        })
    }

    /// The states for [`RegexOptions::order`]. Each name is that of a variable in the
    /// [equations](Self::equations), or else of a state.
    ///
    /// # Errors
    ///
    /// If a name is unknown, or a state is named twice.
    pub fn elimination_order(&self, names: &[String]) -> Result<Vec<StateId>, SolveError> {
        if names.is_empty() { Ok(Vec::new()) } else { paper::named_states(self, names) }
    }

    /// One right-linear equation for each state on an accepting path. The first is the result's.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn equations(&self, limits: &Limits) -> Result<Equations, LimitError> {
        paper::equations(self, limits).map(Equations)
    }
}
