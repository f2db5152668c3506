//! Gives the variables of a system, or of steps, other names.

use tree_core::internal::IdVec;
use tree_expr::{Arena, ExprId, Node, VarId};

use crate::{Step, StepKind, Steps, System};

impl System {
    /// The system with its equations in this `order`, under these `names`. Symbols keep their ids.
    pub(crate) fn rearranged<'a>(&self, order: &[VarId], names: impl Fn(VarId) -> &'a str) -> Self {
        let mut arena = Arena::with_alphabet(self.arena.alphabet().clone());
        for &variable in order {
            arena.variable(names(variable));
        }
        let mut roots: Vec<_> = order.iter().map(|&variable| self.right_sides[variable]).collect();
        roots.push(self.goal);
        let mut right_sides = copy(&self.arena, &roots, &mut arena, names);
        let goal = right_sides.pop().expect("the goal is the last root");
        Self::from_parts(arena, right_sides, goal)
    }

    /// The same system with its symbols and equations sorted by name, the goal first, so that nothing in it shows
    /// the order in which its equations were written.
    #[doc(hidden)]
    #[must_use]
    pub fn sorted(&self) -> Self {
        let mut symbols: Vec<_> = self.arena.alphabet().iter().map(|(_, f)| f).collect();
        symbols.sort_unstable();
        let mut arena = Arena::with_alphabet(symbols.into_iter().collect());
        let mut order: Vec<_> = self.variables().collect();
        let is_goal = |variable| self.arena.node(self.goal) == Node::Var(variable);
        order.sort_unstable_by_key(|&variable| (!is_goal(variable), self.name(variable)));
        let mut roots = Vec::new();
        for variable in order {
            arena.variable(self.name(variable));
            roots.push(self.right_sides[variable]);
        }
        roots.push(self.goal);
        let mut right_sides = arena.import(&self.arena, &roots);
        let goal = right_sides.pop().expect("the goal is the last root");
        Self::from_parts(arena, right_sides, goal)
    }
}

impl Steps {
    /// The steps that state a whole system.
    pub(crate) fn statements(&self) -> impl DoubleEndedIterator<Item = &Step> {
        self.iter().filter(|step| matches!(step.kind, StepKind::Start | StepKind::Factor))
    }

    /// Each variable with its last stated equation. One that is in no statement has its last
    /// equation. The goal is the first variable of the last statement.
    pub(crate) fn stated(&self) -> System {
        let mut arena = self.arena.clone();
        let mut right_sides = IdVec::<VarId, _>::from(vec![arena.zero(); arena.variable_count()]);
        for equation in self.iter().chain(self.statements()).flat_map(|step| &step.changed) {
            right_sides[equation.variable] = equation.right_side;
        }
        let last = self.statements().next_back().expect("steps start from a system");
        let goal = arena.var(last.changed[0].variable);
        System::from_parts(arena, right_sides, goal)
    }

    /// The steps with a new name for each variable. Variables with one name become one.
    pub(crate) fn renamed(&self, names: &IdVec<VarId, String>) -> Self {
        let name = |variable: VarId| names[variable].as_str();
        let arena = Arena::with_alphabet(self.arena.alphabet().clone());
        let mut renamed = Self { arena, ..Self::default() };
        for (variable, new) in names.iter_enumerated() {
            renamed.arena.variable(new);
            renamed.new_names.insert(self.arena.variable_name(variable).to_owned(), new.clone());
        }
        let roots: Vec<_> = self.expressions().collect();
        let images = copy(&self.arena, &roots, &mut renamed.arena, name);
        renamed.append_copied(self, images, name);
        renamed
    }
}

/// Copies `roots` to an arena with the same alphabet, where the variables have other `names`.
fn copy<'a>(
    source: &Arena,
    roots: &[ExprId],
    target: &mut Arena,
    names: impl Fn(VarId) -> &'a str,
) -> Vec<ExprId> {
    let mut images = IdVec::<ExprId, _>::from(vec![ExprId::new(0); source.node_count()]);
    let mut children = Vec::new();
    for expr in source.postorder(roots) {
        children.clear();
        children.extend(source.children(expr).iter().map(|&child| images[child]));
        images[expr] = match source.node(expr) {
            Node::Zero => target.zero(),
            Node::Var(variable) => {
                let variable = target.variable(names(variable));
                target.var(variable)
            }
            Node::Apply(symbol, _) => target.apply_symbol(symbol, &children),
            Node::Sum(..) => target.sum(children[0], children[1]),
            Node::Product(_, c, _) => target.product(children[0], c, children[1]),
            Node::Closure(_, c) => target.closure(children[0], c),
        };
    }
    roots.iter().map(|&root| images[root]).collect()
}
