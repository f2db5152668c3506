//! The options for finding a regular expression.

use tree_automata::StateId;
use tree_core::Limits;
use tree_eqsys::{Effort, Method};

use crate::Syntax;

/// How to find a regular expression. Start from [`RegexOptions::default`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct RegexOptions {
    /// The syntax of the result. What is shortest depends on it, since the textbook's lacks
    /// classes and `x+`.
    pub syntax: Syntax,
    /// [`Method::Compact`] looks for few letters, and [`Method::Paper`] is the classroom solution.
    pub method: Method,
    /// How hard the compact method looks.
    pub effort: Effort,
    /// The states that the classroom solution eliminates first. The others follow, last one first.
    /// [`elimination_order`](crate::WordAutomaton::elimination_order) finds them by name.
    pub order: Vec<StateId>,
    /// Whether to record the steps. Only the classroom solution has any.
    pub steps: bool,
    /// The limits.
    pub limits: Limits,
    /// The letter that the classroom solution takes for the empty word.
    pub(crate) epsilon: Option<crate::nfa::Letter>,
}

impl RegexOptions {
    /// Sets the syntax.
    #[must_use]
    pub fn syntax(self, syntax: Syntax) -> Self {
        Self { syntax, ..self }
    }

    /// Sets the method.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Sets the effort.
    #[must_use]
    pub fn effort(self, effort: Effort) -> Self {
        Self { effort, ..self }
    }

    /// Sets the states that are eliminated first.
    #[must_use]
    pub fn order(self, order: Vec<StateId>) -> Self {
        Self { order, ..self }
    }

    /// Sets whether steps are recorded.
    #[must_use]
    pub fn steps(self, steps: bool) -> Self {
        Self { steps, ..self }
    }

    /// Sets the limits.
    #[must_use]
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }
}
