//! A simplifier. Each rewrite rests on a law of the products, and is kept only if it is shorter.

mod bases;
mod bindings;
mod leaves;
mod loops;
mod sums;

use hashbrown::HashMap;
use tree_core::internal::Work;
use tree_core::{LimitError, SymbolId};

use crate::{Arena, ExprId, Node};
use leaves::Leaves;

/// A kind of rewrite that [`Arena::simplify`] may apply.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rewrite {
    /// `0 + E` is `E`, `f(0)` and `0 .c E` are `0`, and `0*c` is `c`.
    Zero,
    /// `E .c F` is `E` when `E` has no leaf `c`.
    UnusedBinding,
    /// `E .c F` is `E` with `F` written for each `c`, where that is shorter.
    InlineBinding,
    /// `E .c G + F .c G` is `(E + F) .c G`.
    FuseBindings,
    /// A summand that another contains is dropped, and `(E + c)*c` is `E*c`.
    Absorb,
    /// `f(E, G) + f(F, G)` is `f(E + F, G)`.
    MergeArguments,
    /// `(A + B)*x .x 0` is `A*x .x B` when `B` has no leaf `x`. A base case that lies deeper is
    /// moved out too, if the result is no longer.
    SplitBase,
    /// A loop that is needlessly unrolled, in front of it or inside it, is rolled up again.
    Reroll,
}

impl Rewrite {
    /// Every kind.
    pub const ALL: &[Self] = &[
        Self::Zero,
        Self::UnusedBinding,
        Self::InlineBinding,
        Self::FuseBindings,
        Self::Absorb,
        Self::MergeArguments,
        Self::SplitBase,
        Self::Reroll,
    ];
}

/// The work allowed for any expression: a few milliseconds. That is enough to simplify a short
/// expression until no rewrite applies.
const LEAST_WORK: u64 = 2_000_000;

/// The extra work allowed for each node of the arena. A pass takes some tens of steps per node, so
/// this allows a few passes and keeps the total linear.
const WORK_FOR_A_NODE: u64 = 200;

impl Arena {
    /// An expression that is no longer than `expr`, and has its language under every assignment.
    ///
    /// The work is bounded by a multiple of the arena's nodes; when it is spent, the result of
    /// the last complete pass is returned.
    pub fn simplify(&mut self, expr: ExprId, rewrites: &[Rewrite]) -> ExprId {
        let nodes = self.postorder(&[expr]);
        let work = Work::of(LEAST_WORK + WORK_FOR_A_NODE * self.node_count() as u64);
        let leaves = Leaves::new(self, &nodes);
        let mut simplifier =
            Simplifier { arena: self, rewrites, leaves, unrolled: HashMap::new(), work };
        let mut best = expr;
        while let Ok(next) = simplifier.pass(best) {
            let before = simplifier.arena.size(best);
            best = simplifier.shorter(next, best);
            if simplifier.arena.size(best) == before {
                break;
            }
        }
        best
    }
}

struct Simplifier<'a> {
    arena: &'a mut Arena,
    rewrites: &'a [Rewrite],
    leaves: Leaves,
    /// The summands of each loop that was unrolled.
    unrolled: HashMap<ExprId, Vec<ExprId>>,
    work: Work,
}

/// The work of rewriting a node, and the extra work for each of its operands.
const REWRITE_WORK: usize = 10;
const OPERAND_WORK: usize = 4;

/// A result, or an error if the simplifier's budget ran out.
type Budgeted<T> = Result<T, LimitError>;

impl Simplifier<'_> {
    fn allows(&self, rewrite: Rewrite) -> bool {
        self.rewrites.contains(&rewrite)
    }

    fn is_zero(&self, expr: ExprId) -> bool {
        self.arena.node(expr) == Node::Zero
    }

    /// Rewrites every node once, from the leaves up. A sum is taken whole, as its summands.
    fn pass(&mut self, root: ExprId) -> Budgeted<ExprId> {
        let mut images: HashMap<ExprId, ExprId> = HashMap::new();
        let mut stack = vec![(root, None)];
        while let Some((expr, opened)) = stack.pop() {
            if images.contains_key(&expr) {
                continue;
            }
            let Some(operands): Option<Vec<ExprId>> = opened else {
                let operands = match self.arena.node(expr) {
                    Node::Sum(..) => self.arena.summands(expr),
                    _ => self.arena.children(expr).to_vec(),
                };
                self.work.spend(REWRITE_WORK + OPERAND_WORK * operands.len())?;
                stack.push((expr, Some(operands.clone())));
                stack.extend(operands.into_iter().map(|operand| (operand, None)));
                continue;
            };
            let operands: Vec<_> = operands.iter().map(|operand| images[operand]).collect();
            let image = match self.arena.node(expr) {
                Node::Sum(..) => self.sum(&operands)?,
                Node::Product(_, c, _) => self.product(operands[0], c, operands[1])?,
                Node::Closure(_, c) => self.closure(operands[0], c),
                _ if self.allows(Rewrite::Zero) && operands.iter().any(|&e| self.is_zero(e)) => {
                    self.arena.zero()
                }
                _ => self.arena.with_children(expr, &operands),
            };
            images.insert(expr, image);
        }
        Ok(images[&root])
    }

    /// Whether a tree of `expr` may have the leaf `c`. A variable may have any leaf.
    fn may_have(&mut self, expr: ExprId, c: SymbolId) -> Budgeted<bool> {
        self.leaves.update(self.arena, &mut self.work)?;
        Ok(self.leaves.has_variable(expr) || self.leaves.count(expr, c) > 0)
    }

    /// The shorter of two expressions; the first on a tie.
    fn shorter(&self, first: ExprId, second: ExprId) -> ExprId {
        if self.arena.size(second) < self.arena.size(first) { second } else { first }
    }
}
