//! From an automaton to a regular expression.

mod algebra;
mod backtracking;
mod bits;
mod compact;
mod dfa;
mod eliminate;
mod judge;
mod local_search;
mod options;
pub(crate) mod paper;
mod search;
mod sparse;
mod steps;
mod typed;
mod universal;

use std::sync::Arc;

use tree_automata::StateId;
use tree_core::internal::{Excerpt, Named as _};
use tree_core::{Diagnostic, DiagnosticKind, LimitError, Limits, Operation};
use tree_eqsys::{Method, SolveError};

pub use self::options::RegexOptions;
pub use self::steps::{Equation, Equations, Role, Step, StepKind, Steps};
use crate::regex::NamedTerms;
use crate::regex::nesting::MOST_NESTED;
use crate::{CharSet, Regex, Syntax, WordAutomaton};

/// A regular expression, and how it was found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solved {
    /// The expression.
    pub regex: Regex,
    /// The steps, if they were asked for and the method has any.
    pub steps: Option<Steps>,
    /// Why an engine may fail on the expression, if the compact method found no better one.
    pub warnings: Vec<Diagnostic>,
}

/// The ways in which an engine may fail on a result of the compact method.
fn warnings(regex: &Regex, is_unsafe: bool) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    if is_unsafe {
        warnings.push(
            Diagnostic::new(
                "this expression may take exponential time in a backtracking engine, such as \
                 Python's; no safe one was found within the limits",
            )
            .with_help("grep, RE2 and Rust's regex crate do not backtrack"),
        );
    }
    let depth = regex.named.terms.depth(regex.root);
    if regex.syntax != Syntax::Textbook && depth > MOST_NESTED {
        warnings.push(Diagnostic::new(format!(
            "the loops of this expression nest about {depth} deep, which an engine may refuse"
        )));
    }
    warnings.into_iter().map(|warning| warning.with_kind(DiagnosticKind::Unportable)).collect()
}

impl WordAutomaton {
    /// A regular expression for the language. It is the same on every run and every machine.
    ///
    /// Unless the syntax is the textbook's, a result of the compact method does not backtrack
    /// exponentially, or else comes with a [warning](Solved::warnings).
    ///
    /// ```
    /// use tree_words::{FirstLetter, WordAutomaton, WordFormat, read};
    ///
    /// let text = "@NFA\n%Initial p\n%Final q\np a q\nq a q\nq b p";
    /// let trees = read(text, WordFormat::Mata, &Default::default())?.value;
    /// let solved = WordAutomaton::new(&trees, FirstLetter::Root)?.regex(&Default::default())?;
    /// assert_eq!(solved.regex.to_string(), "a(b?a)*");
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
                let steps = options.steps.then_some(steps);
                return Ok(Solved { regex, steps, warnings: Vec::new() });
            }
            let (terms, root, is_unsafe) = compact::solve(self, options)?;
            let named = Arc::new(NamedTerms { terms, letters: self.letters.clone() });
            let regex = regex(named, root);
            Ok(Solved { warnings: warnings(&regex, is_unsafe), regex, steps: None })
        })
    }

    /// Checks that `syntax` can write the letters of the language.
    ///
    /// # Errors
    ///
    /// If it is [`Syntax::Re`], and an accepted word has a letter of several characters.
    pub fn check_syntax(&self, syntax: Syntax) -> Result<(), Diagnostic> {
        if syntax != Syntax::Re {
            return Ok(());
        }
        let is_name: Vec<_> =
            self.letters.iter().map(|x| CharSet::of_letter(x).is_none()).collect();
        let edges = self.nfa.trimmed().edges;
        let Some(edge) = edges.iter().find(|edge| is_name[edge.letter.index()]) else {
            return Ok(());
        };
        let name = Excerpt(&self.letters[edge.letter.index()]);
        Err(Diagnostic::new(format!(
            "the letter {name} is not one character, so `re` cannot write it"
        ))
        .with_kind(DiagnosticKind::Unsupported)
        .with_help("the syntax `regex` writes such a letter as `<name>`"))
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
        paper::equations(self, None, limits)
    }
}
