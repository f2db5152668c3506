//! The free constants of each equation: those that a product outside the equation can replace.

use hashbrown::HashSet;
use tree_core::internal::{Component, IdVec, Lists, Work};
use tree_core::{LimitError, SymbolId};
use tree_eqsys::System;
use tree_expr::{Arena, ExprId, Node, Operator, VarId};

use super::placeholders::have_one_meaning;

/// Whether `expr`, written out, has more nodes than its arena. Walking such a node each time
/// that it occurs could take exponential time.
pub(super) fn is_heavily_shared(arena: &Arena, expr: ExprId) -> bool {
    arena.size(expr).0 > arena.node_count() as u64
}

/// The strongly connected components of a system's variables.
pub(super) struct Components {
    pub(super) of: IdVec<VarId, Component>,
    pub(super) recurses: IdVec<Component, bool>,
    /// For each component, the operators' constants that occur unbound in it or in what it uses.
    /// None is listed if its binding [cannot matter](super::placeholders).
    pub(super) free: Lists<Component, SymbolId>,
}

impl Components {
    pub(super) fn new(
        system: &System,
        roots: &[ExprId],
        work: &mut Work,
    ) -> Result<Self, LimitError> {
        let mut all = Self {
            of: system.variables().map(|_| Component::new(0)).collect(),
            recurses: IdVec::new(),
            free: Lists::default(),
        };
        let (arena, graph) = (system.arena(), system.dependency_graph());
        let right_sides: Vec<_> = system.variables().map(|v| system.right_side(v)).collect();
        let constant = |expr| arena.node(expr).operator().and_then(Operator::constant);
        // For each constant that some operator names, how many such operators enclose the current
        // node.
        let mut depths = IdVec::<SymbolId, Option<u32>>::from(vec![None; arena.alphabet().len()]);
        if !right_sides.is_empty() {
            let nodes = arena.postorder(&[&right_sides[..], &[system.goal()]].concat());
            for c in nodes.into_iter().filter_map(constant) {
                depths[c] = Some(0);
            }
        }

        for members in graph.components() {
            let recurses = members.len() > 1 || graph.is_recursive_equation(members[0]);
            let component = all.recurses.push_and_get_key(recurses);
            for &member in members.iter() {
                all.of[member] = component;
            }
            let mut free = Vec::new();
            for &member in members {
                all.collect(system, system.right_side(member), &mut depths, &mut free, work)?;
            }
            free.sort_unstable();
            free.dedup();
            all.free.push(free);
        }
        if !all.free.items().is_empty() && !all.recurses.contains(&true) {
            let mut unbound = Vec::new();
            for &root in roots {
                all.collect(system, root, &mut depths, &mut unbound, work)?;
            }
            if unbound.is_empty() && have_one_meaning(system, roots, work)? {
                all.free = all.recurses.iter().map(|_| []).collect();
            }
        }
        Ok(all)
    }

    fn collect(
        &self,
        system: &System,
        root: ExprId,
        depths: &mut IdVec<SymbolId, Option<u32>>,
        free: &mut Vec<SymbolId>,
        work: &mut Work,
    ) -> Result<(), LimitError> {
        enum Visit {
            /// A node and its scope. A scope is identified by the work count when it was entered.
            Node(ExprId, u64),
            Leave(SymbolId),
        }
        let arena = system.arena();
        let (mut stack, mut seen) = (vec![Visit::Node(root, 0)], HashSet::new());
        while let Some(visit) = stack.pop() {
            let (expr, scope) = match visit {
                Visit::Node(expr, scope) => (expr, scope),
                Visit::Leave(c) => {
                    depths[c] = depths[c].map(|depth| depth - 1);
                    continue;
                }
            };
            if is_heavily_shared(arena, expr) && !seen.insert((expr, scope)) {
                continue;
            }
            let node = arena.node(expr);
            let written = match &node {
                Node::Apply(c, []) | Node::Closure(_, c) => std::slice::from_ref(c),
                Node::Var(used) if self.of[*used].index() < self.free.len() => {
                    &self.free[self.of[*used]]
                }
                _ => &[],
            };
            work.spend(4 + written.len())?;
            free.extend(written.iter().filter(|&&c| depths[c] == Some(0)));

            let operands = arena.children(expr);
            match node {
                Node::Product(_, c, _) | Node::Closure(_, c) => {
                    stack.extend(operands.get(1).map(|&right| Visit::Node(right, scope)));
                    stack.extend([Visit::Leave(c), Visit::Node(operands[0], work.spent())]);
                    depths[c] = depths[c].map(|depth| depth + 1);
                }
                _ => stack.extend(operands.iter().map(|&operand| Visit::Node(operand, scope))),
            }
        }
        Ok(())
    }
}
