//! The operators of an expression, and the paper's bounded symbols, free symbols and closedness.

use std::collections::BTreeSet;

use hashbrown::HashSet;
use tree_core::SymbolId;

use crate::{Arena, ExprId, Node};

/// An operator of the expression syntax.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Operator {
    /// `+`.
    Sum,
    /// `.c`.
    Product(SymbolId),
    /// `*c`.
    Closure(SymbolId),
}

impl Operator {
    /// The constant of a product or a closure.
    pub fn constant(self) -> Option<SymbolId> {
        match self {
            Self::Sum => None,
            Self::Product(c) | Self::Closure(c) => Some(c),
        }
    }
}

impl Node<'_> {
    /// The operator at this node, if it is one.
    pub fn operator(self) -> Option<Operator> {
        match self {
            Self::Sum(..) => Some(Operator::Sum),
            Self::Product(_, c, _) => Some(Operator::Product(c)),
            Self::Closure(_, c) => Some(Operator::Closure(c)),
            Self::Zero | Self::Var(_) | Self::Apply(..) => None,
        }
    }
}

/// The constants of some expressions, classified as in the paper.
///
/// An occurrence of `c` is *bounded* if it is the constant of an operator, or lies in either
/// operand of a `c`-operator. That does not keep `c` out of the language: `f(c)*c` is closed and
/// has the tree `c`. The solvers therefore check a different condition.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Closedness {
    /// The constants with a bounded occurrence.
    pub bounded: BTreeSet<SymbolId>,
    /// The constants that occur and have no bounded occurrence.
    pub free: BTreeSet<SymbolId>,
    /// The bounded constants that also have an occurrence that is not bounded.
    pub mixed: BTreeSet<SymbolId>,
}

impl Closedness {
    /// Whether every occurrence of a bounded constant is bounded.
    pub fn is_closed(&self) -> bool {
        self.mixed.is_empty()
    }
}

impl Arena {
    /// The set op(*E*): the operators that appear in `expr`.
    pub fn operators(&self, expr: ExprId) -> BTreeSet<Operator> {
        self.postorder(&[expr]).into_iter().filter_map(|part| self.node(part).operator()).collect()
    }

    /// The bounded and free constants of `roots` taken together.
    pub fn closedness(&self, roots: &[ExprId]) -> Closedness {
        let (mut bounded, mut leaves) = (BTreeSet::new(), BTreeSet::new());
        for part in self.postorder(roots) {
            match self.node(part) {
                Node::Apply(c, []) => leaves.extend([c]),
                node => bounded.extend(node.operator().and_then(Operator::constant)),
            }
        }
        let unbounded = |c: &SymbolId| self.occurs_outside_scope(roots, *c);
        let mixed = (&bounded & &leaves).into_iter().filter(unbounded).collect();
        Closedness { free: &leaves - &bounded, bounded, mixed }
    }

    fn occurs_outside_scope(&self, roots: &[ExprId], c: SymbolId) -> bool {
        let (mut stack, mut seen) = (roots.to_vec(), HashSet::new());
        while let Some(expr) = stack.pop() {
            let node = self.node(expr);
            if node == Node::Apply(c, &[]) {
                return true;
            }
            if node.operator().and_then(Operator::constant) != Some(c) && seen.insert(expr) {
                stack.extend(self.children(expr));
            }
        }
        false
    }
}
