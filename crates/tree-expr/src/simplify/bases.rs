//! Rewrites a loop `A*x .x 0`, whose base case is hidden inside `A`, so that it has a base other
//! than `0`.

use tree_core::{Size, SymbolId};

use super::{Budgeted, Simplifier};
use crate::{ExprId, Node};

/// The most symbols that may lie above the hidden base case. Moving it out saves two nodes, a `+`
/// and the `0`, but copies each of those symbols.
const DEEPEST_BASE: usize = 2;

impl Simplifier<'_> {
    /// The summands of `expr` that may have the leaf `x`, and the others.
    pub(super) fn partition_by_leaf(
        &mut self,
        expr: ExprId,
        x: SymbolId,
    ) -> Budgeted<(Vec<ExprId>, Vec<ExprId>)> {
        let (mut with, mut without) = (Vec::new(), Vec::new());
        for summand in self.arena.summands(expr) {
            if self.may_have(summand, x)? {
                with.push(summand);
            } else {
                without.push(summand);
            }
        }
        Ok((with, without))
    }

    /// An expression for `body*x .x 0` with a base other than `0`, if there is one that is no
    /// longer.
    pub(super) fn with_nonempty_base(
        &mut self,
        body: ExprId,
        x: SymbolId,
    ) -> Budgeted<Option<ExprId>> {
        // The closure, the product and the `0`.
        let written = self.arena.size(body) + Size(3);
        let mut summands = self.arena.summands(body);
        let mut splits = Vec::new();
        for (at, &summand) in summands.iter().enumerate() {
            if let Some(halves) = self.split_below(summand, x, DEEPEST_BASE)? {
                splits.push((at, halves));
            }
        }
        let size = |expr| self.arena.size(expr).0;
        let growth = |&(at, [step, base]): &(usize, [ExprId; 2])| {
            size(step).saturating_add(size(base)).saturating_sub(size(summands[at]))
        };
        let found = match splits.into_iter().min_by_key(growth) {
            Some((at, [step, base])) => {
                summands[at] = step;
                let body = self.arena.sum_of(summands);
                let closure = self.arena.closure(body, x);
                Some(self.arena.product(closure, x, base))
            }
            None => self.rotated(body, x)?,
        };
        Ok(found.filter(|&found| self.arena.size(found) <= written))
    }

    /// `f(A)` and `f(B)`, if `expr` is `f(A + B)` under up to `depth` symbols and only `A` has `x`.
    fn split_below(
        &mut self,
        expr: ExprId,
        x: SymbolId,
        depth: usize,
    ) -> Budgeted<Option<[ExprId; 2]>> {
        if let Node::Sum(..) = self.arena.node(expr) {
            let (with, without) = self.partition_by_leaf(expr, x)?;
            return Ok(
                (!without.is_empty()).then(|| [with, without].map(|half| self.arena.sum_of(half)))
            );
        }
        let (Node::Apply(_, children), 1..) = (self.arena.node(expr), depth) else {
            return Ok(None);
        };
        let (mut children, mut with_x) = (children.to_vec(), Vec::new());
        for (at, &child) in children.iter().enumerate() {
            if self.may_have(child, x)? {
                with_x.push(at);
            }
        }
        let [at] = with_x[..] else { return Ok(None) };
        let halves = self.split_below(children[at], x, depth - 1)?;
        Ok(halves.map(|halves| {
            halves.map(|half| {
                children[at] = half;
                self.arena.with_children(expr, &children)
            })
        }))
    }

    /// If `body` is `A .y (x + B)`, gives `A .y A*y .y B`: the same loop, with `y` as its
    /// placeholder.
    fn rotated(&mut self, body: ExprId, x: SymbolId) -> Budgeted<Option<ExprId>> {
        let Node::Product(step, y, sum) = self.arena.node(body) else { return Ok(None) };
        let (with, without) = self.partition_by_leaf(sum, x)?;
        if y == x || with != [self.arena.leaf(x)] || without.is_empty() || self.may_have(step, x)? {
            return Ok(None);
        }
        let (closure, base) = (self.arena.closure(step, y), self.arena.sum_of(without));
        let repeated = self.arena.product(step, y, closure);
        Ok(Some(self.arena.product(repeated, y, base)))
    }
}
