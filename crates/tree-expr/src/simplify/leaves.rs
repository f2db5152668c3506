//! For each node, the operators' constants that can be leaves of its trees.

use hashbrown::HashSet;
use tree_core::internal::{IdVec, Lists, Work};
use tree_core::{LimitError, SymbolId};

use crate::{Arena, ExprId, Node, Operator};

/// The work of adding a node to the table, and of sorting and storing each of its constants.
const NODE_WORK: usize = 4;
const CONSTANT_WORK: usize = 2;

/// The free placeholders and variables of each node of an arena, computed from its children's.
pub(super) struct Leaves {
    /// The constants that some operator replaces. No rewrite asks about any other constant.
    placeholders: HashSet<SymbolId>,
    /// The constants that no operator within the node replaces, each with how often it is written.
    counts: Lists<ExprId, (SymbolId, u32)>,
    variables: IdVec<ExprId, bool>,
}

impl Leaves {
    pub(super) fn new(arena: &Arena, nodes: &[ExprId]) -> Self {
        let constant = |&expr| arena.node(expr).operator().and_then(Operator::constant);
        let placeholders = nodes.iter().filter_map(constant).collect();
        Self { placeholders, counts: Lists::default(), variables: IdVec::default() }
    }

    /// Covers the nodes that were added to the arena since the last call.
    pub(super) fn update(&mut self, arena: &Arena, work: &mut Work) -> Result<(), LimitError> {
        let mut counts = Vec::new();
        for expr in (self.counts.len()..arena.node_count()).map(ExprId::new) {
            counts.clear();
            let children = arena.children(expr);
            let node = arena.node(expr);
            let replaced = node.operator().and_then(Operator::constant);
            for (position, &child) in children.iter().enumerate() {
                let escapes = |(c, _): &&(SymbolId, u32)| position > 0 || Some(*c) != replaced;
                counts.extend(self.counts[child].iter().filter(escapes));
            }
            match node {
                Node::Apply(c, []) if self.placeholders.contains(&c) => counts.push((c, 1)),
                Node::Closure(_, c) => counts.push((c, 1)),
                _ => {}
            }
            counts.sort_by_key(|&(c, _)| c);
            counts.dedup_by(|next, kept| {
                let same = next.0 == kept.0;
                if same {
                    kept.1 = kept.1.saturating_add(next.1);
                }
                same
            });
            work.spend(NODE_WORK + CONSTANT_WORK * counts.len())?;
            self.counts.push(counts.iter().copied());
            let variable = matches!(node, Node::Var(_));
            self.variables.push(variable || children.iter().any(|&child| self.variables[child]));
        }
        Ok(())
    }

    pub(super) fn is_placeholder(&self, c: SymbolId) -> bool {
        self.placeholders.contains(&c)
    }

    pub(super) fn has_variable(&self, expr: ExprId) -> bool {
        self.variables[expr]
    }

    /// How often `c` is written in `expr` where no operator of `expr` replaces it.
    pub(super) fn count(&self, expr: ExprId, c: SymbolId) -> u32 {
        let counts = &self.counts[expr];
        counts.binary_search_by_key(&c, |&(c, _)| c).map_or(0, |found| counts[found].1)
    }
}
