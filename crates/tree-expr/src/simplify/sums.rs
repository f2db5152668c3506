//! Rewrites of a sum, taken as the list of its summands.

use hashbrown::HashSet;

use super::{Budgeted, Rewrite, Simplifier};
use crate::{ExprId, Node};

/// Comparing all pairs of summands is quadratic, so a longer sum only has its duplicates and zeros
/// removed.
const LONGEST_COMPARED: usize = 64;

/// The work of comparing the top nodes of two expressions.
const COMPARISON_WORK: usize = 2;

/// How deep containment is tested. This bounds the recursion, whatever the expression's depth.
const DEEPEST_TEST: usize = 10;

impl Simplifier<'_> {
    pub(super) fn sum(&mut self, operands: &[ExprId]) -> Budgeted<ExprId> {
        let mut seen = HashSet::new();
        let summands = operands.iter().flat_map(|&operand| self.arena.summands(operand));
        let mut summands: Vec<_> = summands.filter(|&summand| seen.insert(summand)).collect();
        if self.allows(Rewrite::Zero) {
            summands.retain(|&summand| !self.is_zero(summand));
        }
        if summands.len() <= LONGEST_COMPARED {
            if self.allows(Rewrite::Reroll) {
                self.reroll(&mut summands)?;
            }
            let mut index = 1;
            while index < summands.len() {
                if !self.join_with_earlier(&mut summands, index)? {
                    index += 1;
                }
            }
        }
        Ok(self.arena.sum_of(summands))
    }

    /// Joins the summand at `index` into an earlier one, if a rewrite allows it.
    fn join_with_earlier(&mut self, summands: &mut Vec<ExprId>, index: usize) -> Budgeted<bool> {
        for earlier in 0..index {
            if let Some(joined) = self.join(summands[earlier], summands[index])? {
                summands[earlier] = joined;
                summands.remove(index);
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// One expression for `first + second` that is shorter than the sum.
    fn join(&mut self, first: ExprId, second: ExprId) -> Budgeted<Option<ExprId>> {
        if self.allows(Rewrite::Absorb) {
            for (part, whole) in [(second, first), (first, second)] {
                if self.is_within(part, whole, DEEPEST_TEST)? {
                    return Ok(Some(whole));
                }
            }
        }
        let may_join = match (self.arena.node(first), self.arena.node(second)) {
            (Node::Apply(f, _), Node::Apply(g, _)) => {
                f == g && self.allows(Rewrite::MergeArguments)
            }
            // A product distributes over a sum on its left only.
            (Node::Product(_, c, right), Node::Product(_, d, other)) => {
                (c, right) == (d, other) && self.allows(Rewrite::FuseBindings)
            }
            _ => false,
        };
        if !may_join {
            return Ok(None);
        }
        let (mut operands, others) =
            (self.arena.children(first).to_vec(), self.arena.children(second));
        let mut differing = (0..operands.len()).filter(|&i| operands[i] != others[i]);
        let (Some(position), None) = (differing.next(), differing.next()) else { return Ok(None) };
        let both = [operands[position], others[position]].map(|e| self.arena.summands(e));
        operands[position] = self.arena.sum_of(both.concat());
        Ok(Some(self.arena.with_children(first, &operands)))
    }

    /// Whether the syntax alone shows that every tree of `part` is in `whole`.
    fn is_within(&mut self, part: ExprId, whole: ExprId, depth: usize) -> Budgeted<bool> {
        self.work.spend(COMPARISON_WORK)?;
        if part == whole || self.is_zero(part) {
            return Ok(true);
        }
        let Some(depth) = depth.checked_sub(1) else { return Ok(false) };
        let pairs: Vec<_> = match (self.arena.node(part), self.arena.node(whole)) {
            (Node::Sum(..), _) => {
                self.arena.summands(part).into_iter().map(|s| (s, whole)).collect()
            }
            (_, Node::Sum(..)) => {
                return self.is_within_any(part, &self.arena.summands(whole), depth);
            }
            // Every operator and symbol is monotone in each operand.
            (Node::Apply(f, _), Node::Apply(g, _))
            | (Node::Product(_, f, _), Node::Product(_, g, _))
            | (Node::Closure(_, f), Node::Closure(_, g))
                if f == g =>
            {
                let operands = |expr| self.arena.children(expr).iter().copied();
                operands(part).zip(operands(whole)).collect()
            }
            _ => {
                let turn = self.unroll(whole)?.unwrap_or_default();
                return self.is_within_any(part, &turn, depth);
            }
        };
        for (part, whole) in pairs {
            if !self.is_within(part, whole, depth)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn is_within_any(&mut self, part: ExprId, wholes: &[ExprId], depth: usize) -> Budgeted<bool> {
        for &whole in wholes {
            if self.is_within(part, whole, depth)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
