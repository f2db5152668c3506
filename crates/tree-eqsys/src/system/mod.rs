//! Systems of equations: reading and printing them, and the paper's steps on them.

mod builder;
mod print;
mod reading;
mod renaming;
mod sharing;
mod steps;
mod transform;
#[cfg(feature = "serde")]
mod wire;

use std::sync::Arc;

use hashbrown::HashSet;
use tree_core::internal::{IdVec, primed};
use tree_core::{FiniteLanguage, Size};
use tree_expr::internal::Places;
use tree_expr::{Arena, Assignment, Closedness, ExprId, Expression, Node, Operator, VarId};

pub use self::builder::SystemBuilder;
pub use self::print::Phrase;
pub(crate) use self::print::{Lines, Spelling, Syntax};
pub(crate) use self::steps::Recorder;
pub use self::steps::{ArdenParts, Equation, Step, StepKind, Steps};
pub use self::transform::arden;
pub(crate) use self::transform::factorized;
use crate::SystemError;

/// One equation `X = F` for each variable of an arena, and a goal.
///
/// The goal is the expression whose language the system stands for. In a text with equations it is
/// the first variable; a text with none is a system with only a goal. Read one with
/// [`str::parse`], or with [`System::read`] to get warnings too.
///
/// Two systems are equal when they are written the same.
///
/// # Panics
///
/// A method that takes a [`VarId`] or an [`ExprId`] panics on one from another [`Arena`].
#[derive(Clone)]
pub struct System {
    pub(crate) arena: Arena,
    pub(crate) right_sides: IdVec<VarId, ExprId>,
    pub(crate) goal: ExprId,
    /// The ids of the variables with their fingerprints, so that another arena can reject them.
    variable_ids: Arc<[VarId]>,
    pub(crate) places: Option<Arc<Places>>,
}

impl System {
    /// The system in which the arena's variables, in order, have these right sides.
    /// [`builder`](Self::builder) needs no arena.
    ///
    /// # Errors
    ///
    /// If there are not as many right sides as variables, or a variable has a symbol's name.
    ///
    /// # Panics
    ///
    /// If an id is from another arena.
    pub fn new(arena: Arena, right_sides: Vec<ExprId>, goal: ExprId) -> Result<Self, SystemError> {
        for &expr in right_sides.iter().chain([&goal]) {
            _ = arena.node(expr);
        }
        let variables = arena.variable_count();
        if variables != right_sides.len() {
            return Err(SystemError::Count { variables, right_sides: right_sides.len() });
        }
        let names = || arena.alphabet().iter().map(|(_, symbol)| symbol.name());
        if let Some(name) = names().find(|name| arena.find_variable(name).is_some()) {
            return Err(SystemError::NameClash(name.to_owned()));
        }
        Ok(Self::from_parts(arena, right_sides, goal))
    }

    pub(crate) fn from_parts(
        arena: Arena,
        right_sides: impl IntoIterator<Item = ExprId>,
        goal: ExprId,
    ) -> Self {
        let variable_ids =
            VarId::range(arena.variable_count()).map(|v| arena.own_variable(v)).collect();
        Self {
            arena,
            right_sides: right_sides.into_iter().collect(),
            goal,
            variable_ids,
            places: None,
        }
    }

    /// The system with no equations whose goal is `root`, which has no variable.
    pub(crate) fn of_expression(source: &Arena, root: ExprId) -> Self {
        let mut arena = Arena::new();
        let goal = arena.import(source, &[root])[0];
        Self::from_parts(arena, [], goal)
    }

    /// The nodes of the right sides and the goal.
    pub fn arena(&self) -> &Arena {
        &self.arena
    }

    /// The expression whose language the system stands for.
    pub fn goal(&self) -> ExprId {
        self.goal
    }

    /// The same equations, standing for the language of `variable`.
    #[must_use]
    pub fn with_goal(mut self, variable: VarId) -> Self {
        self.goal = self.arena.var(variable);
        self
    }

    /// The variables, in the order of their equations.
    pub fn variables(&self) -> impl ExactSizeIterator<Item = VarId> + DoubleEndedIterator + use<> {
        let variable_ids = Arc::clone(&self.variable_ids);
        self.right_sides.keys().map(move |v| variable_ids.get(v.index()).copied().unwrap_or(v))
    }

    /// The variable with this name.
    pub fn variable(&self, name: &str) -> Option<VarId> {
        self.arena.find_variable(name)
    }

    /// The name of a variable.
    pub fn name(&self, variable: VarId) -> &str {
        self.arena.variable_name(variable)
    }

    /// The right side of a variable's equation.
    pub fn right_side(&self, variable: VarId) -> ExprId {
        self.right_sides[self.arena.own_variable(variable)]
    }

    /// The size as written: the sum over the right sides, and the goal unless it is the first variable.
    pub fn size(&self) -> Size {
        self.written().map(|expr| self.arena.size(expr)).sum()
    }

    /// The goal as an expression of its own, if it has no variable.
    pub fn to_expression(&self) -> Option<Expression> {
        Expression::new(self.arena.clone(), self.goal)
    }

    /// The bounded and free constants of the right sides, and whether the system is closed.
    ///
    /// A closed system can still be unsafe to solve: see [`check_sound`](Self::check_sound).
    pub fn closedness(&self) -> Closedness {
        self.arena.closedness(&self.roots())
    }

    /// Whether `assignment` solves the equation of `variable`, on trees of up to `max_size` nodes.
    pub fn is_solved_by(&self, variable: VarId, assignment: &Assignment, max_size: usize) -> bool {
        self.arena.language_up_to(self.right_side(variable), assignment, max_size)
            == assignment.get(variable).up_to(max_size)
    }

    /// The least solution's trees of at most `max_size` nodes, by iterating from empty languages.
    ///
    /// This lists every tree. It is the reference that the solvers are tested against.
    pub fn least_solution_up_to(&self, max_size: usize) -> Assignment {
        let mut assignment = Assignment::new();
        loop {
            let mut grew = false;
            for (variable, &right_side) in self.right_sides.iter_enumerated() {
                let language = self.arena.language_up_to(right_side, &assignment, max_size);
                grew |= language.len() > assignment.get(variable).len();
                assignment.set(variable, language);
            }
            if !grew {
                return assignment;
            }
        }
    }

    /// The goal's trees of at most `max_size` nodes, under the least solution.
    pub fn language_up_to(&self, max_size: usize) -> FiniteLanguage {
        self.arena.language_up_to(self.goal, &self.least_solution_up_to(max_size), max_size)
    }

    /// Whether the goal is the first variable, so that the text needs no line for it.
    #[doc(hidden)]
    pub fn goal_is_first(&self) -> bool {
        self.arena.node(self.goal) == Node::Var(VarId::new(0))
    }

    /// The expressions that the text of the system holds, in order.
    pub(crate) fn written(&self) -> impl Iterator<Item = ExprId> {
        let goal = (!self.goal_is_first()).then_some(self.goal);
        goal.into_iter().chain(self.right_sides.iter().copied())
    }

    /// The lines of the system's text, each as a name and a right side. A goal that is not the first
    /// variable comes first, named `goal_name`, or with no name if there are no equations.
    #[doc(hidden)]
    pub fn written_equations<'a>(&'a self, goal_name: &'a str) -> Vec<(Option<&'a str>, ExprId)> {
        let mut equations = Vec::new();
        if self.right_sides.is_empty() {
            equations.push((None, self.goal));
        } else if !self.goal_is_first() {
            equations.push((Some(goal_name), self.goal));
        }
        equations.extend(self.variables().map(|x| (Some(self.name(x)), self.right_side(x))));
        equations
    }

    /// The right sides, then the goal.
    pub(crate) fn roots(&self) -> Vec<ExprId> {
        self.right_sides.iter().copied().chain([self.goal]).collect()
    }

    /// Whether the arena holds a product or a closure.
    pub(crate) fn has_operators(&self) -> bool {
        let constant = |expr| self.arena.node(expr).operator().and_then(Operator::constant);
        ExprId::range(self.arena.node_count()).any(|expr| constant(expr).is_some())
    }

    /// A test for whether a name is a symbol's or a variable's.
    #[doc(hidden)]
    pub fn names(&self) -> impl Fn(&str) -> bool + Sync {
        let symbols: HashSet<&str> = self.arena.alphabet().iter().map(|(_, s)| s.name()).collect();
        move |name| symbols.contains(name) || self.variable(name).is_some()
    }

    /// A name for the goal, where it needs an equation of its own.
    #[doc(hidden)]
    pub fn goal_name(&self) -> String {
        primed("L", self.names())
    }
}

impl PartialEq for System {
    fn eq(&self, other: &Self) -> bool {
        self.variables().map(|v| self.name(v)).eq(other.variables().map(|v| other.name(v)))
            && self.arena.same_expressions(&self.roots(), &other.arena, &other.roots())
    }
}

impl Eq for System {}

impl From<Expression> for System {
    fn from(expression: Expression) -> Self {
        if expression.arena().variable_count() > 0 {
            return Self::of_expression(expression.arena(), expression.root());
        }
        let (arena, goal) = expression.into_parts();
        Self::from_parts(arena, [], goal)
    }
}
