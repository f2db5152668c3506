//! How to solve.

use tree_core::{Limits, Size};

/// A way to solve a system.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Looks for a short result: a solved variable is bound by a product, not copied.
    #[default]
    Compact,
    /// The canonical resolution of the paper's theorem, with nothing simplified but sums with `0`.
    Paper,
}

/// The shape of a result.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Form {
    /// Flat up to [`Form::LARGEST_AUTO_FLAT`], and shared above that.
    #[default]
    Auto,
    /// No variables on any right side. This is the paper's rational expression.
    Flat,
    /// Equations that do not recurse, result first. Polynomial under the compact method.
    Shared,
    /// Equations that may recurse, result first, with only symbols, sums and variables. This is the
    /// easiest form to read. It needs no solving, so the [`Method`] does not matter.
    Equations,
}

impl Form {
    /// The largest result that [`Form::Auto`] writes flat.
    pub const LARGEST_AUTO_FLAT: Size = Size(100_000);
}

/// The form's name, in lower case.
impl std::fmt::Display for Form {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(match self {
            Self::Auto => "auto",
            Self::Flat => "flat",
            Self::Shared => "shared",
            Self::Equations => "equations",
        })
    }
}

/// How hard the compact method looks for a short result.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Effort {
    /// Solves the input as given, and names each placeholder after its variable or state.
    Fast,
    /// Searches for a few milliseconds, measured in counted work.
    #[default]
    Default,
    /// Searches for a few seconds, measured in counted work.
    Max,
}

/// The settings of a resolution. Start from [`Options::default`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The method.
    pub method: Method,
    /// The shape of the result.
    pub form: Form,
    /// The effort of the compact method.
    pub effort: Effort,
    /// The variables that the paper's method eliminates first, by name. The others follow, last
    /// variable first.
    pub order: Vec<String>,
    /// Whether to record each step.
    pub steps: bool,
    /// Whether the [text](crate::Solution::text) of [`Form::Equations`] has a smallest tree of each
    /// variable as a comment.
    pub examples: bool,
    /// Whether the states are the classes of an e-graph, which are named after their smallest terms.
    #[doc(hidden)]
    pub states_are_eclasses: bool,
    /// The limits.
    pub limits: Limits,
}

impl Options {
    /// Sets the method.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Sets the form.
    #[must_use]
    pub fn form(self, form: Form) -> Self {
        Self { form, ..self }
    }

    /// Sets the effort.
    #[must_use]
    pub fn effort(self, effort: Effort) -> Self {
        Self { effort, ..self }
    }

    /// Sets the elimination order.
    #[must_use]
    pub fn order(self, order: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { order: order.into_iter().map(Into::into).collect(), ..self }
    }

    /// Sets whether steps are recorded.
    #[must_use]
    pub fn steps(self, steps: bool) -> Self {
        Self { steps, ..self }
    }

    /// Sets whether equations get examples.
    #[must_use]
    pub fn examples(self, examples: bool) -> Self {
        Self { examples, ..self }
    }

    /// Sets the limits.
    #[must_use]
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }
}
