//! Which variable occurs in which equation.

use petgraph::algo::has_path_connecting;
use petgraph::graph::NodeIndex;
use tree_core::internal::{Component, Id, IdVec, Lists, components, to_petgraph};
use tree_expr::{ExprId, Node, VarId};

use crate::System;

/// The dependency graph of a [`System`]: an edge leads from a variable to each one in its equation.
///
/// ```
/// use tree_eqsys::System;
///
/// let system: System = "X = f(Y)   Y = a + g(Y)".parse()?;
/// let (x, y) = (system.variable("X").unwrap(), system.variable("Y").unwrap());
/// let graph = system.dependency_graph();
/// assert!(graph.occurs_in(y, x) && !graph.precedes(x, y));
/// assert!(graph.is_recursive_equation(y) && graph.is_recursive());
/// # Ok::<(), tree_core::Diagnostic>(())
/// ```
#[derive(Clone, Debug)]
pub struct DependencyGraph {
    uses: Lists<VarId, VarId>,
    components: Lists<Component, VarId>,
    component_of: IdVec<VarId, Component>,
}

impl System {
    /// Which variable occurs in which equation.
    pub fn dependency_graph(&self) -> DependencyGraph {
        DependencyGraph::new(self)
    }
}

impl DependencyGraph {
    fn new(system: &System) -> Self {
        let arena = system.arena();
        let mut last_visited_for = IdVec::<ExprId, _>::from(vec![None; arena.node_count()]);
        let (mut uses, mut stack, mut found) = (Lists::default(), Vec::new(), Vec::new());
        for (variable, &right_side) in system.right_sides.iter_enumerated() {
            stack.push(right_side);
            while let Some(expr) = stack.pop() {
                if last_visited_for[expr].replace(variable) != Some(variable) {
                    match arena.node(expr) {
                        Node::Var(used) => found.push(used),
                        _ => stack.extend(arena.children(expr)),
                    }
                }
            }
            found.sort_unstable();
            uses.push(found.drain(..));
        }
        let components = components(&uses);
        let component_of = component_of_each(&components);
        Self { uses, components, component_of }
    }

    /// The variables in the equation of `variable`, each once, in order.
    pub fn uses(&self, variable: VarId) -> &[VarId] {
        &self.uses[variable]
    }

    /// The relation `j < k`: `j` occurs in the equation of `k`.
    pub fn occurs_in(&self, j: VarId, k: VarId) -> bool {
        self.uses[k].binary_search(&j).is_ok()
    }

    /// The relation `j ⪯ k`, the transitive closure of `<`. It is not reflexive.
    pub fn precedes(&self, j: VarId, k: VarId) -> bool {
        let [own, other] = [k, j].map(|variable| self.component_of[variable]);
        if own == other {
            return self.has_cycle(own);
        }
        let [from, to] = [k, j].map(|variable| NodeIndex::new(variable.index()));
        other < own && has_path_connecting(&to_petgraph(&self.uses), from, to, None)
    }

    /// Whether `variable` occurs in its own equation.
    pub fn is_recursive_equation(&self, variable: VarId) -> bool {
        self.occurs_in(variable, variable)
    }

    /// Whether some variable depends on itself, directly or through others.
    pub fn is_recursive(&self) -> bool {
        Component::range(self.components.len()).any(|component| self.has_cycle(component))
    }

    /// The strongly connected components in solving order: each after those that it uses.
    pub fn components(&self) -> impl ExactSizeIterator<Item = &[VarId]> + DoubleEndedIterator {
        self.components.iter().map(|(_, variables)| variables)
    }

    /// The components in solving order, each with its id.
    pub(crate) fn numbered_components(
        &self,
    ) -> impl DoubleEndedIterator<Item = (Component, &[VarId])> {
        self.components.iter()
    }

    pub(crate) fn component_of(&self, variable: VarId) -> Component {
        self.component_of[variable]
    }

    pub(crate) fn component(&self, component: Component) -> &[VarId] {
        &self.components[component]
    }

    /// Whether a component has a cycle.
    pub(crate) fn has_cycle(&self, component: Component) -> bool {
        let members = &self.components[component];
        members.len() > 1 || self.is_recursive_equation(members[0])
    }
}

/// For each vertex, the component that it belongs to.
pub(crate) fn component_of_each<I: Id>(components: &Lists<Component, I>) -> IdVec<I, Component> {
    let mut component_of = IdVec::from(vec![Component::new(0); components.items().len()]);
    for (component, members) in components.iter() {
        for &member in members {
            component_of[member] = component;
        }
    }
    component_of
}
