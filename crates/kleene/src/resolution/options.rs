//! How to find an expression.

use tree_core::{Diagnostic, Limits, Setting};
use tree_eqsys::{Effort, Form, Method, Options};
use tree_words::{FirstLetter, RegexOptions, Syntax};

/// The settings of [`expression`](crate::Language::expression), [`solve`](crate::Language::solve)
/// and [`regex`](crate::Language::regex). Start from [`SolveOptions::default`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct SolveOptions {
    /// The method. The default is [`Method::Compact`], but for the steps or the order of a regular
    /// expression, which only [`Method::Paper`] has.
    pub method: Option<Method>,
    /// The shape of the result. A regular expression is never shared.
    pub form: Form,
    /// How hard the compact method looks for a short result.
    pub effort: Effort,
    /// The variables or states that the paper's method eliminates first. The others follow, last
    /// one first.
    pub order: Vec<String>,
    /// Whether to record each step.
    pub steps: bool,
    /// Whether equations get a smallest tree of each variable as a comment.
    pub examples: bool,
    /// Whether equations get a comment on the input's states or variables that each stands for.
    pub origins: bool,
    /// Whether to decide that the result has the input's language.
    pub verify: bool,
    /// Whether to keep [sizes and times](crate::Resolution::stats).
    pub stats: bool,
    /// The syntax of a regular expression.
    pub syntax: Syntax,
    /// For a regular expression, where a tree has the first letter of its word.
    pub first_letter: FirstLetter,
}

macro_rules! setters {
    ($($field:ident: $type:ty),+) => {$(
        #[doc = concat!("Sets [`", stringify!($field), "`](#structfield.", stringify!($field), ").")]
        #[must_use]
        pub fn $field(self, $field: $type) -> Self {
            Self { $field: $field.into(), ..self }
        }
    )+};
}

impl SolveOptions {
    setters!(method: Method, form: Form, effort: Effort, syntax: Syntax, first_letter: FirstLetter);
    setters!(steps: bool, examples: bool, origins: bool, verify: bool, stats: bool);

    /// Sets [`order`](#structfield.order).
    #[must_use]
    pub fn order(self, order: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { order: order.into_iter().map(Into::into).collect(), ..self }
    }

    fn check_order(&self, method: Method) -> Result<(), Diagnostic> {
        if !self.order.is_empty() && method != Method::Paper {
            return Err(Diagnostic::new("the compact method finds its own order")
                .with_hint("{} needs {}", [Setting::Order, Setting::Method("paper")]));
        }
        Ok(())
    }

    /// The options of the solver for trees, unless these contradict each other.
    pub(crate) fn for_trees(&self, limits: Limits) -> Result<Options, Diagnostic> {
        let method = self.method.unwrap_or_default();
        self.check_order(method)?;
        if (self.examples || self.origins) && self.form != Form::Equations {
            let what = if self.examples { "examples" } else { "origins" };
            return Err(Diagnostic::new(format!("only equations have {what}"))
                .with_hint("add {}", [Setting::Form("equations")]));
        }
        let options = Options::default().method(method).form(self.form).effort(self.effort);
        Ok(options.order(&self.order).steps(self.steps).examples(self.examples).limits(limits))
    }

    /// The options of the solver for words, unless these contradict each other. They lack the
    /// order, which depends on the automaton.
    pub(crate) fn for_words(&self, limits: Limits) -> Result<RegexOptions, Diagnostic> {
        let is_classroom = self.steps || !self.order.is_empty();
        let method =
            self.method.unwrap_or(if is_classroom { Method::Paper } else { Method::Compact });
        if is_classroom && self.form == Form::Equations {
            let what = if self.steps { "steps" } else { "order" };
            return Err(Diagnostic::new(format!(
                "equations are not solved, so they have no {what}"
            )));
        }
        self.check_order(method)?;
        if self.steps && method != Method::Paper {
            return Err(Diagnostic::new("the compact method is a search, which has no steps")
                .with_hint("{} needs {}", [Setting::Steps, Setting::Method("paper")]));
        }
        if self.form == Form::Shared || self.examples || self.origins {
            return Err(Diagnostic::new(
                "a regular expression has no shared form, examples or origins",
            ));
        }
        let options = RegexOptions::default().syntax(self.syntax).method(method);
        Ok(options.effort(self.effort).steps(self.steps).limits(limits))
    }
}
