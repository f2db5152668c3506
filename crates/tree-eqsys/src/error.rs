//! Why a system is refused.

use tree_core::internal::Excerpt;
use tree_core::{Diagnostic, LimitError, Span};

/// The parts given to [`System::new`](crate::System::new) do not make a system.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SystemError {
    /// Each variable of the arena needs one right side.
    #[error("there are {variables} variables and {right_sides} right sides")]
    #[non_exhaustive]
    Count {
        /// The number of variables.
        variables: usize,
        /// The number of right sides.
        right_sides: usize,
    },
    /// This name is both a variable and a symbol. The text syntax cannot distinguish the two.
    #[error("{} names both a variable and a symbol", Excerpt(.0))]
    NameClash(String),
    /// This variable was given two equations.
    #[error("{} has two equations", Excerpt(.0))]
    Repeated(String),
}

/// A variable lies under an operator of its own recursion, which replaces a leaf of its trees.
///
/// Arden's lemma would solve such a system wrongly, and its solution may not even be regular.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "the system cannot be solved soundly: {} has trees with the leaf {}, and in the equation of {} it lies {} {}",
    Excerpt(.variable), Excerpt(.constant), Excerpt(.equation),
    if self.operator.starts_with('*') { "under" } else { "left of" }, Excerpt(.operator)
)]
#[non_exhaustive]
pub struct Unsound {
    /// The variable in whose equation it happens.
    pub equation: String,
    /// The variable under the operator.
    pub variable: String,
    /// The operator's constant.
    pub constant: String,
    /// The operator as written: `.c` or `*c`.
    pub operator: String,
    /// The variable's place and the operator's, if the system was read from text.
    pub(crate) places: Option<(Span, Span)>,
}

impl Unsound {
    /// The error with its places in the text that the system was read from, if it was.
    pub fn diagnostic(&self) -> Diagnostic {
        let (variable, constant) = (Excerpt(&self.variable), Excerpt(&self.constant));
        let diagnostic = Diagnostic::new(self.to_string()).with_help(format!(
            "every step of the recursion would replace {constant} again, which Arden's lemma cannot \
             express; if you did not mean that, use a different constant for the operator"
        ));
        match self.places {
            Some((occurrence, operator)) => diagnostic
                .at(occurrence, format!("a tree of {variable} has the leaf {constant}"))
                .at(operator, "and this operator replaces it"),
            None => diagnostic,
        }
    }
}

/// Why a system was not solved.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// The system fails [`System::check_sound`](crate::System::check_sound).
    #[error(transparent)]
    Unsound(#[from] Box<Unsound>),
    /// A limit was reached.
    #[error(transparent)]
    Limit(#[from] LimitError),
    /// The elimination order has this name, which is no variable.
    #[error("the order names {}, which is not a variable", Excerpt(.0))]
    UnknownInOrder(String),
    /// The elimination order has this variable twice.
    #[error("the order names {} twice", Excerpt(.0))]
    RepeatedInOrder(String),
}

/// Why a single step does not apply. A `String` is the name of the variable or constant.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum StepError {
    /// Factorisation needs an equation in which its own variable occurs.
    #[error("the equation of {} is not recursive", Excerpt(.0))]
    NotRecursive(String),
    /// Factorisation needs a constant that the system does not use.
    #[error("{} is already a name of the system", Excerpt(.0))]
    NameTaken(String),
    /// Contraction needs an equation `X = A .c X + B`.
    #[error("the equation of {} does not have the form `X = A .c X + B`, with no X in A or B", Excerpt(.0))]
    NotFactorized(String),
    /// An equation can be removed only when nothing mentions its variable.
    #[error("{} still occurs in the system", Excerpt(.0))]
    StillUsed(String),
    /// Factorisation would change the language, or finding that out reached a limit.
    #[error(transparent)]
    Check(#[from] SolveError),
}
