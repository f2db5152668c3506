//! Whether the least solution is the only one.

use std::fmt;

use hashbrown::HashSet;
use tree_core::SymbolId;
use tree_core::internal::{Excerpt, Lists, Work, components};
use tree_expr::{ExprId, Node, VarId};

use crate::System;

/// Variables that depend on themselves without passing under a symbol, as `X` does in `X = X + a`.
///
/// In Arden's lemma, `A` then contains the tree `c`, and the least solution may be one of many.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnguardedCycle {
    /// The names of the variables.
    pub variables: Vec<String>,
}

impl fmt::Display for UnguardedCycle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("this is the least solution, and it may not be the only one: ")?;
        write!(f, "{} depends on itself", Excerpt(&self.variables[0]))?;
        if let Some(other) = self.variables.get(1) {
            write!(f, " through {}", Excerpt(other))?;
        }
        f.write_str(" without passing under a symbol")
    }
}

impl System {
    /// Why the least solution cannot be guaranteed to be the only one; `None` when it is.
    ///
    /// If every recursion passes under a symbol, the trees of one size are determined by the
    /// smaller ones, so there is one solution. That holds for the system of every automaton.
    pub fn unguarded_cycle(&self) -> Option<UnguardedCycle> {
        let graph = self.dependency_graph();
        let mut work = Work::of(1_000_000 + 20 * self.arena.node_count() as u64);
        let unguarded = |variable| {
            let is_recursive = graph.has_cycle(graph.component_of(variable));
            if is_recursive {
                self.unguarded(self.right_side(variable), &mut work)
            } else {
                Vec::new()
            }
        };
        let unguarded: Lists<VarId, VarId> = self.variables().map(unguarded).collect();
        let components = components(&unguarded);
        let mut cycles = components.iter().map(|(_, variables)| variables);
        let cycle =
            cycles.find(|cycle| cycle.len() > 1 || unguarded[cycle[0]].contains(&cycle[0]))?;
        let variables = cycle.iter().map(|&variable| self.name(variable).to_owned()).collect();
        Some(UnguardedCycle { variables })
    }

    /// The variables that occur in `root` with no symbol above them, so that their trees may be
    /// trees of `root`.
    fn unguarded(&self, root: ExprId, work: &mut Work) -> Vec<VarId> {
        let (mut stack, mut seen, mut found) = (vec![root], HashSet::new(), Vec::new());
        while let Some(expr) = stack.pop() {
            match self.arena.node(expr) {
                _ if !seen.insert(expr) => {}
                Node::Zero | Node::Apply(..) => {}
                Node::Var(variable) => found.push(variable),
                Node::Product(left, c, _) if !self.may_contain_constant(left, c, work) => {
                    stack.push(left)
                }
                _ => stack.extend(self.arena.children(expr)),
            }
        }
        found
    }

    /// Whether the tree `c` may be in the language of `root`. Answers `true` if `work` runs out.
    fn may_contain_constant(&self, root: ExprId, c: SymbolId, work: &mut Work) -> bool {
        let (mut stack, mut seen) = (vec![root], HashSet::new());
        while let Some(expr) = stack.pop() {
            match self.arena.node(expr) {
                _ if work.spend(1).is_err() => return true,
                _ if !seen.insert(expr) => {}
                Node::Apply(d, []) | Node::Closure(_, d) if d == c => return true,
                Node::Zero | Node::Apply(..) => {}
                Node::Var(variable) => stack.push(self.right_side(variable)),
                Node::Product(_, d, right) if d == c => stack.push(right),
                _ => stack.extend(self.arena.children(expr)),
            }
        }
        false
    }
}
