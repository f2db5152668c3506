//! Rewrites of closures. `A*x .x B` is read as one loop: the least `x` with `x = A + B`.

use tree_core::{Size, SymbolId};

use super::{Budgeted, Rewrite, Simplifier};
use crate::{ExprId, Node};

/// How many nodes below a root are searched for a loop that can be rolled up. The search runs at
/// every sum and loop, so it must take constant time. Needless unrollings are usually small.
const NEARBY: usize = 48;

impl Simplifier<'_> {
    /// The body, the constant and the base of `A*x .x B`. The base of a lone `A*x` is `x`.
    pub(super) fn as_loop(&mut self, expr: ExprId) -> Option<(ExprId, SymbolId, ExprId)> {
        match self.arena.node(expr) {
            Node::Closure(body, x) => Some((body, x, self.arena.leaf(x))),
            Node::Product(closure, x, base) if self.is_closure_on(closure, x) => {
                Some((self.arena.children(closure)[0], x, base))
            }
            _ => None,
        }
    }

    pub(super) fn closure(&mut self, mut body: ExprId, c: SymbolId) -> ExprId {
        let leaf = self.arena.leaf(c);
        if self.allows(Rewrite::Absorb) {
            // (E + c)*c = E*c, and (E*c + F)*c = (E + F)*c.
            let summands = self.arena.summands(body).into_iter().filter(|&summand| summand != leaf);
            let open = |e| if self.is_closure_on(e, c) { self.arena.children(e)[0] } else { e };
            let summands: Vec<_> = summands.map(open).collect();
            body = self.arena.sum_of(summands);
        }
        if self.allows(Rewrite::Zero) && self.is_zero(body) {
            leaf
        } else {
            self.arena.closure(body, c)
        }
    }

    /// An expression for `body*x .x base`.
    pub(super) fn fixed_point(
        &mut self,
        mut body: ExprId,
        x: SymbolId,
        mut base: ExprId,
    ) -> Budgeted<ExprId> {
        if self.allows(Rewrite::SplitBase) {
            let (recursive, mut bases) = self.partition_by_leaf(body, x)?;
            if !bases.is_empty() {
                bases.insert(0, base);
                bases.retain(|&summand| !self.is_zero(summand));
                base = self.sum(&bases)?;
                if recursive.is_empty() {
                    return Ok(base);
                }
                body = self.arena.sum_of(recursive);
            } else if self.is_zero(base)
                && let Some(based) = self.with_nonempty_base(body, x)?
            {
                return Ok(based);
            }
        }
        if self.allows(Rewrite::Reroll) {
            body = self.roll_body(body, x, base)?;
        }
        let closure = self.arena.closure(body, x);
        let written = self.arena.product(closure, x, base);
        // A*x .x y = (A .x y)*y when A has no y. A constant of the trees is never made a placeholder.
        if let Node::Apply(y, []) = self.arena.node(base)
            && self.allows(Rewrite::InlineBinding)
            && self.leaves.is_placeholder(y)
            && (y == x || !self.may_have(body, y)?)
        {
            let renamed = if y == x { body } else { self.inline(body, x, base)? };
            let renamed = self.arena.closure(renamed, y);
            return Ok(self.shorter(written, renamed));
        }
        Ok(written)
    }

    /// `A`, if `body` is `A .x (A + base)`: applying a step twice has the same least fixed point.
    fn roll_body(&mut self, body: ExprId, x: SymbolId, base: ExprId) -> Budgeted<ExprId> {
        if self.may_have(base, x)? {
            return Ok(body);
        }
        let bases = self.arena.summands(base);
        for inner in self.nearby(body)? {
            let (found, step): (Vec<_>, Vec<_>) =
                self.arena.summands(inner).into_iter().partition(|part| bases.contains(part));
            self.work.spend((found.len() + step.len()) * bases.len())?;
            if found.len() == bases.len() && !step.is_empty() {
                let step = self.arena.sum_of(step);
                if self.inline(step, x, inner)? == body {
                    return Ok(step);
                }
            }
        }
        Ok(body)
    }

    /// The summands of a loop that is unrolled once: `B + A .x loop`.
    pub(super) fn unroll(&mut self, expr: ExprId) -> Budgeted<Option<Vec<ExprId>>> {
        let Some((body, x, base)) = self.as_loop(expr) else { return Ok(None) };
        if !self.unrolled.contains_key(&expr) {
            let iteration = self.inline(body, x, expr)?;
            let sum = self.arena.sum(base, iteration);
            self.unrolled.insert(expr, self.arena.summands(sum));
        }
        Ok(self.unrolled.get(&expr).cloned())
    }

    /// Whether `user .x definition` is `(A + B) .x (A*x .x B)`, which is the loop itself.
    pub(super) fn is_unrolling(
        &mut self,
        user: ExprId,
        c: SymbolId,
        definition: ExprId,
    ) -> Budgeted<bool> {
        let Some((body, x, base)) = self.as_loop(definition) else { return Ok(false) };
        if x != c
            || self.arena.size(user) != self.arena.size(body) + self.arena.size(base) + Size(1)
        {
            return Ok(false);
        }
        let iteration = self.arena.sum(body, base);
        let [mut iteration, mut user] = [iteration, user].map(|sum| self.arena.summands(sum));
        iteration.sort_unstable();
        user.sort_unstable();
        Ok(iteration == user && !self.may_have(base, x)?)
    }

    /// If some summands together are a nearby loop unrolled once, replaces them by that loop.
    pub(super) fn reroll(&mut self, summands: &mut Vec<ExprId>) -> Budgeted<()> {
        let sum = self.arena.sum_of(summands.iter().copied());
        for candidate in self.nearby(sum)? {
            let Some((.., base)) = self.as_loop(candidate) else { continue };
            if !summands.contains(&self.arena.summands(base)[0]) {
                continue;
            }
            let iteration = self.unroll(candidate)?.unwrap_or_default();
            self.work.spend(iteration.len() * summands.len())?;
            if iteration.iter().all(|part| summands.contains(part)) {
                summands.retain(|summand| !iteration.contains(summand));
                summands.push(candidate);
            }
        }
        Ok(())
    }

    /// The first proper subexpressions of `root`, breadth first.
    fn nearby(&mut self, root: ExprId) -> Budgeted<Vec<ExprId>> {
        let mut found = vec![root];
        let mut next = 0;
        while next < found.len() && found.len() < NEARBY {
            let children = self.arena.children(found[next]).iter().take(NEARBY);
            found.extend(children.filter(|&&child| !self.arena.children(child).is_empty()));
            next += 1;
        }
        self.work.spend(found.len())?;
        Ok(found.split_off(1))
    }
}
