//! The result of solving.

use std::fmt;

use tree_core::{Size, Symbol, Term};
use tree_expr::{Arena, ExprId, Rewrite, VarId, Width};

use super::equations::Example;
use crate::system::{Spelling, Syntax};
use crate::{Equation, Form, Step, StepKind, Steps, System};

/// Why a [`Solution`] has its form. Displays as a clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// The options asked for this form.
    Asked(Form),
    /// It is flat, since that is within [`Form::LARGEST_AUTO_FLAT`].
    Short,
    /// It is shared, since every flat form that was found is too long.
    #[non_exhaustive]
    TooLong {
        /// The largest size that would have been written flat.
        largest: Size,
    },
    /// It is shared, since planning a flat form took too long. [`Form::Flat`] goes on for as long
    /// as the limit on work allows.
    #[non_exhaustive]
    OutOfWork {
        /// The steps after which planning stopped.
        budget: u64,
    },
}

impl Reason {
    pub(super) fn form(self) -> Form {
        match self {
            Self::Asked(form) => form,
            Self::Short => Form::Flat,
            Self::TooLong { .. } | Self::OutOfWork { .. } => Form::Shared,
        }
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Asked(form) => write!(f, "the {form} form was asked for"),
            Self::Short => write!(f, "the flat form has at most {} nodes", Form::LARGEST_AUTO_FLAT),
            Self::TooLong { largest } => write!(f, "the flat form would have over {largest} nodes"),
            Self::OutOfWork { budget } => {
                write!(f, "planning the flat form took over {budget} steps")
            }
        }
    }
}

/// The result of solving: a [`System`] that does not recurse, unless it is in [`Form::Equations`].
///
/// [`Display`](fmt::Display) writes it in the expression syntax.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution {
    pub(crate) system: System,
    reason: Reason,
    pub(crate) steps: Option<Steps>,
    /// A smallest tree for each equation; empty unless examples were asked for.
    pub(super) examples: Vec<Example>,
    /// A further comment for each equation, or none at all.
    remarks: Vec<String>,
}

impl Solution {
    /// The result. A flat expression is a system with a goal and no equations.
    pub fn system(&self) -> &System {
        &self.system
    }

    /// The result, without its steps.
    pub fn into_system(self) -> System {
        self.system
    }

    /// Displays the result laid out at `width`. [`Form::Equations`] is aligned, and has its examples.
    pub fn text(&self, width: Width) -> impl fmt::Display {
        fmt::from_fn(move |f| match self.form() {
            Form::Equations => {
                let spelling = Spelling::quoted(self.system.arena(), Syntax::EQUATIONS);
                f.write_str(&self.system.aligned(
                    &spelling,
                    width,
                    &self.comments(&Term::to_string),
                ))
            }
            _ => write!(f, "{}", self.system.text(width)),
        })
    }

    /// A result in [`Form::Equations`] as a grammar of S-expressions, laid out at `width`. `name`
    /// writes a symbol, or a variable as if it were a constant, and `tree` writes an example.
    #[doc(hidden)]
    pub fn grammar_text(
        &self,
        width: Width,
        name: &dyn Fn(&Symbol) -> String,
        tree: &dyn Fn(&Term) -> String,
    ) -> String {
        let spelling = Spelling::new(self.system.arena(), Syntax::GRAMMAR, name);
        self.system.aligned(&spelling, width, &self.comments(tree))
    }

    /// The result with a comment for each of its equations, after any example.
    #[doc(hidden)]
    #[must_use]
    pub fn with_remarks(self, remarks: Vec<String>) -> Self {
        Self { remarks, ..self }
    }

    fn comments(&self, tree: &dyn Fn(&Term) -> String) -> Vec<String> {
        let mut comments = Vec::new();
        for position in 0..self.examples.len().max(self.remarks.len()) {
            let mut parts = Vec::from_iter(self.examples.get(position).map(|e| e.text(tree)));
            parts.extend(self.remarks.get(position).filter(|remark| !remark.is_empty()).cloned());
            // A line break in a name would end the comment.
            comments.push(parts.join("; ").replace('\n', "\\n").replace('\r', "\\r"));
        }
        comments
    }

    /// Its form, which is never [`Form::Auto`].
    pub fn form(&self) -> Form {
        self.reason.form()
    }

    /// Why it has that form.
    pub fn reason(&self) -> Reason {
        self.reason
    }

    /// The size as written.
    pub fn size(&self) -> Size {
        self.system.size()
    }

    /// The steps that led here, if [`Options::steps`](crate::Options::steps) asked for them.
    pub fn steps(&self) -> Option<&Steps> {
        self.steps.as_ref()
    }

    pub(super) fn new(system: System, form: Form, steps: Option<Steps>) -> Self {
        Self {
            system,
            reason: Reason::Asked(form),
            steps,
            examples: Vec::new(),
            remarks: Vec::new(),
        }
    }

    pub(super) fn because(self, reason: Reason) -> Self {
        Self { reason, ..self }
    }

    /// Runs the simplifier on a flat expression, and records that as a step.
    pub(super) fn simplified(mut self, rewrites: &[Rewrite]) -> Self {
        let System { arena, goal, .. } = &mut self.system;
        let shorter = arena.simplify(*goal, rewrites);
        if shorter != *goal {
            if let Some(steps) = &mut self.steps {
                let statement = steps.steps.iter().rfind(|step| step.kind.variable().is_none());
                let variable = statement.expect("steps start from a system").changed[0].variable;
                let right_side = steps.arena.import(arena, &[shorter])[0];
                let changed = vec![Equation { variable, right_side }];
                steps.steps.push(Step { kind: StepKind::Simplify(variable), changed });
            }
            self.system = System::of_expression(arena, shorter);
        }
        self
    }

    /// The flat result whose expressions are `roots`: one for each variable of `system` under
    /// [`Wanted::Variables`], and then the goal.
    pub(crate) fn flat(
        system: &System,
        wanted: Wanted,
        (arena, roots): (&Arena, &[ExprId]),
        steps: Option<Steps>,
    ) -> Self {
        let system = match wanted {
            Wanted::Goal => System::of_expression(arena, roots[roots.len() - 1]),
            Wanted::Variables => {
                let names = system.variables().map(|variable| system.name(variable));
                System::copied(arena, names, roots).with_goal(VarId::new(0))
            }
        };
        Self::new(system, Form::Flat, steps)
    }
}

impl fmt::Display for Solution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.text(Width::Unlimited).fmt(f)
    }
}

/// Serialises as an expression if there are no equations, and otherwise as a system. If there are
/// steps, a resolution holds both them and the result.
#[cfg(feature = "serde")]
impl serde::Serialize for Solution {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use tree_core::internal::wire::{Kind, Version};
        #[derive(serde::Serialize)]
        #[serde(untagged)]
        enum Wire<'a> {
            Expression(Box<tree_expr::Expression>),
            System(&'a System),
            Resolution { kind: Kind, version: Version, steps: &'a Steps, result: Box<Self> },
        }
        let expression = self.system.right_sides.is_empty().then(|| self.system.to_expression());
        let mut wire =
            expression.flatten().map(Box::new).map_or(Wire::System(&self.system), Wire::Expression);
        if let Some(steps) = &self.steps {
            wire = Wire::Resolution {
                kind: Kind::Resolution,
                version: Version,
                steps,
                result: wire.into(),
            };
        }
        wire.serialize(serializer)
    }
}

/// Whether to solve for the goal alone, or for every variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wanted {
    Goal,
    Variables,
}
