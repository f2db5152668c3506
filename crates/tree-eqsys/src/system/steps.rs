//! The record of a resolution.

use hashbrown::HashMap;
use tree_core::{Size, SymbolId};
use tree_expr::{Arena, ExprId, Node, VarId};

use crate::System;

/// `variable = right_side`, in the arena of the [`Steps`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Equation {
    /// The left side.
    pub variable: VarId,
    /// The right side.
    pub right_side: ExprId,
}

/// What a [`Step`] does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StepKind {
    /// States the system to solve. Its equations replace all earlier ones.
    Start,
    /// Merges summands and names repeated sums. Its equations replace all earlier ones.
    Factor,
    /// Writes the variable's right side in its place.
    Substitute(VarId),
    /// Separates the variable's summands into those that lead back to it and the rest.
    Split {
        /// The variable.
        variable: VarId,
        /// The summands that lead back to it.
        recursive: ExprId,
        /// The others.
        rest: ExprId,
    },
    /// Brings the variable's equation to the form `X = A .c X + B`, with this constant.
    Factorize(VarId, SymbolId),
    /// Applies Arden's lemma to the variable's equation.
    Contract(VarId),
    /// Replaces the variable by this constant, and adds a product that defines the constant.
    Bind(VarId, SymbolId),
    /// Goes back to the variable's first equation, because its loop is entered at another variable.
    Restore(VarId),
    /// Shortens the variable's expression by the laws of the products.
    Simplify(VarId),
    /// Gives the variable's expression at once, in place of the remaining steps, which would each
    /// repeat a very long equation.
    Assemble(VarId),
}

impl StepKind {
    /// The kind in one lower-case word.
    pub fn name(self) -> &'static str {
        match self {
            Self::Start => "start",
            Self::Factor => "factor",
            Self::Substitute(_) => "substitute",
            Self::Split { .. } => "split",
            Self::Factorize(..) => "factorize",
            Self::Contract(_) => "contract",
            Self::Bind(..) => "bind",
            Self::Restore(_) => "restore",
            Self::Simplify(_) => "simplify",
            Self::Assemble(_) => "assemble",
        }
    }

    /// The constant that the step introduces, if it does.
    pub(crate) fn constant(self) -> Option<SymbolId> {
        if let Self::Factorize(_, c) | Self::Bind(_, c) = self { Some(c) } else { None }
    }

    /// The variable that the step is about, unless it is about the whole system.
    pub fn variable(self) -> Option<VarId> {
        match self {
            Self::Start | Self::Factor => None,
            Self::Substitute(variable)
            | Self::Split { variable, .. }
            | Self::Factorize(variable, _)
            | Self::Contract(variable)
            | Self::Bind(variable, _)
            | Self::Restore(variable)
            | Self::Assemble(variable)
            | Self::Simplify(variable) => Some(variable),
        }
    }
}

/// One step of a resolution.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// What it does.
    pub kind: StepKind,
    /// The equations that it changed, as they are afterwards.
    pub changed: Vec<Equation>,
}

/// The steps that a solver took, in order. The first is a [`StepKind::Start`].
///
/// To replay them, keep a list of equations and put in each step's [`changed`](Step::changed).
/// The first variable keeps its language from a `Start` to the next.
#[derive(Clone, Debug, Default)]
pub struct Steps {
    pub(crate) arena: Arena,
    pub(crate) steps: Vec<Step>,
    /// The name of each variable here, by the name that it had while it was solved.
    pub(crate) new_names: HashMap<String, String>,
}

/// The parts of one use of Arden's lemma, which turns `X = A .c X + B` into `X = A*c .c B`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ArdenParts {
    /// `A`, the body of the loop.
    pub a: ExprId,
    /// `c`, the placeholder.
    pub constant: SymbolId,
    /// `B`, the base.
    pub b: ExprId,
}

impl Steps {
    /// The arena of the steps' variables and expressions.
    pub fn arena(&self) -> &Arena {
        &self.arena
    }

    /// The steps.
    pub fn iter(&self) -> std::slice::Iter<'_, Step> {
        self.steps.iter()
    }

    /// The parts of Arden's lemma in one of these steps, if it is a [`StepKind::Contract`].
    #[doc(hidden)]
    pub fn arden_parts(&self, step: &Step) -> Option<ArdenParts> {
        if let StepKind::Contract(_) = step.kind
            && let Node::Product(left, constant, b) =
                self.arena.node(step.changed.last()?.right_side)
            && let Node::Closure(a, _) = self.arena.node(left)
        {
            return Some(ArdenParts { a, constant, b });
        }
        None
    }

    /// The name that these steps give to a variable of the input, if they renamed their variables.
    #[doc(hidden)]
    pub fn new_name(&self, name: &str) -> Option<&str> {
        self.new_names.get(name).map(String::as_str)
    }

    /// Whether a variable of the first step has another name than it had in the input.
    #[doc(hidden)]
    pub fn has_new_names(&self) -> bool {
        let is_stated = |name: &str| {
            self.steps[0].changed.iter().any(|e| self.arena.variable_name(e.variable) == name)
        };
        self.new_names.iter().any(|(old, new)| old != new && is_stated(new))
    }

    /// The size of all the steps' equations, as written.
    pub fn size(&self) -> Size {
        self.expressions().map(|expr| self.arena.size(expr)).sum()
    }

    pub(crate) fn expressions(&self) -> impl Iterator<Item = ExprId> {
        self.steps.iter().flat_map(|step| {
            let halves = match step.kind {
                StepKind::Split { recursive, rest, .. } => vec![recursive, rest],
                _ => Vec::new(),
            };
            halves.into_iter().chain(step.changed.iter().map(|equation| equation.right_side))
        })
    }

    /// Puts `original` in front as the first step. The old first step, which states the factored
    /// system, becomes a [`StepKind::Factor`].
    pub(crate) fn after_factoring(mut self, original: &System) -> Self {
        let mut steps = if let Node::Var(goal) = original.arena.node(original.goal) {
            let mut steps = original.as_steps();
            steps.steps[0].changed[..=goal.index()].rotate_right(1);
            steps
        } else {
            original.with_goal_first().as_steps()
        };
        self.steps[0].kind = StepKind::Factor;
        steps.append(&self);
        steps
    }

    /// Appends the steps of another run. Variables and symbols are matched by name.
    pub(crate) fn append(&mut self, other: &Self) {
        let roots: Vec<_> = other.expressions().collect();
        let images = self.arena.import(&other.arena, &roots);
        self.append_copied(other, images, |variable| other.arena.variable_name(variable));
    }

    /// Appends the steps of `other`, whose [expressions](Self::expressions) have these `images`
    /// here, and whose variables have these names.
    pub(super) fn append_copied<'a>(
        &mut self,
        other: &Self,
        images: Vec<ExprId>,
        name: impl Fn(VarId) -> &'a str,
    ) {
        let mut images = images.into_iter();
        let mut image = || images.next().expect("each expression was imported");
        let arena = &mut self.arena;
        for step in &other.steps {
            let mut variable = |variable| arena.variable(name(variable));
            let mut kind = step.kind;
            match &mut kind {
                StepKind::Start | StepKind::Factor => {}
                StepKind::Split { variable: v, recursive, rest } => {
                    (*v, *recursive, *rest) = (variable(*v), image(), image());
                }
                StepKind::Substitute(v)
                | StepKind::Factorize(v, _)
                | StepKind::Contract(v)
                | StepKind::Bind(v, _)
                | StepKind::Restore(v)
                | StepKind::Assemble(v)
                | StepKind::Simplify(v) => *v = variable(*v),
            }
            let equation =
                |old: &Equation| Equation { variable: variable(old.variable), right_side: image() };
            let changed = step.changed.iter().map(equation).collect();
            if let StepKind::Factorize(_, c) | StepKind::Bind(_, c) = &mut kind {
                *c = arena.constant(other.arena.alphabet()[*c].name());
            }
            self.steps.push(Step { kind, changed });
        }
    }
}

/// Steps are equal when they are written the same.
impl PartialEq for Steps {
    fn eq(&self, other: &Self) -> bool {
        fn names(steps: &Steps) -> impl Iterator<Item = impl PartialEq> {
            let name = |variable| steps.arena.variable_name(variable);
            steps.iter().map(move |Step { kind, changed }| {
                let constant = kind.constant().map(|c| &steps.arena.alphabet()[c]);
                let changed =
                    Vec::from_iter(changed.iter().map(|equation| name(equation.variable)));
                (kind.name(), kind.variable().map(name), constant, changed)
            })
        }
        let [own, others] = [self, other].map(|steps| Vec::from_iter(steps.expressions()));
        names(self).eq(names(other)) && self.arena.same_expressions(&own, &other.arena, &others)
    }
}

impl Eq for Steps {}

impl<'a> IntoIterator for &'a Steps {
    type Item = &'a Step;
    type IntoIter = std::slice::Iter<'a, Step>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl System {
    /// The one step that states this system.
    pub(crate) fn as_steps(&self) -> Steps {
        let equation = |(variable, &right_side)| Equation { variable, right_side };
        let changed = self.right_sides.iter_enumerated().map(equation).collect();
        let steps = vec![Step { kind: StepKind::Start, changed }];
        Steps { arena: self.arena.clone(), steps, ..Steps::default() }
    }
}

/// Collects a solver's steps, if they are wanted. The expressions are in the solver's arena.
pub(crate) struct Recorder(Option<Vec<Step>>);

impl Recorder {
    pub(crate) fn new(wanted: bool) -> Self {
        Self(wanted.then(Vec::new))
    }

    pub(crate) fn is_on(&self) -> bool {
        self.0.is_some()
    }

    pub(crate) fn record(
        &mut self,
        kind: StepKind,
        changed: impl IntoIterator<Item = (VarId, ExprId)>,
    ) {
        if let Some(steps) = &mut self.0 {
            let equation = |(variable, right_side)| Equation { variable, right_side };
            steps.push(Step { kind, changed: changed.into_iter().map(equation).collect() });
        }
    }

    pub(crate) fn finish(self, arena: &Arena) -> Option<Steps> {
        self.0.map(|steps| Steps { arena: arena.clone(), steps, ..Steps::default() })
    }
}
