//! Rewrites of a product, read as a binding of its constant.

use hashbrown::HashMap;
use tree_core::SymbolId;

use super::{Budgeted, Rewrite, Simplifier};
use crate::{ExprId, Node};

/// The work of copying a node while a binding is inlined.
const COPY_WORK: usize = 8;

impl Simplifier<'_> {
    pub(super) fn product(&mut self, left: ExprId, c: SymbolId, right: ExprId) -> Budgeted<ExprId> {
        let written = self.arena.product(left, c, right);
        if (self.allows(Rewrite::Zero) && self.is_zero(left))
            || (self.allows(Rewrite::UnusedBinding) && !self.may_have(left, c)?)
        {
            return Ok(left);
        }
        let rewritten = match self.arena.node(left) {
            Node::Closure(body, d) if d == c => self.fixed_point(body, c, right)?,
            // (E .c A*c) .c B = E .c (A*c .c B): the loop and its base are one definition.
            Node::Product(user, d, closure) if d == c && self.is_closure_on(closure, c) => {
                let definition = self.fixed_point(self.arena.children(closure)[0], c, right)?;
                self.binding(user, c, definition)?
            }
            _ => self.binding(left, c, right)?,
        };
        // On a tie, prefer the loop whose base is not `0`, which is easier to read.
        let (first, second) =
            if self.is_zero(right) { (rewritten, written) } else { (written, rewritten) };
        Ok(self.shorter(first, second))
    }

    pub(super) fn is_closure_on(&self, expr: ExprId, c: SymbolId) -> bool {
        matches!(self.arena.node(expr), Node::Closure(_, d) if d == c)
    }

    /// `user .c definition`, or the definition written in place if that is shorter.
    fn binding(&mut self, user: ExprId, c: SymbolId, definition: ExprId) -> Budgeted<ExprId> {
        if self.allows(Rewrite::Reroll) && self.is_unrolling(user, c, definition)? {
            return Ok(definition);
        }
        let bound = match self.as_loop(definition) {
            // The same size as with the loop in brackets, and easier to read.
            Some((body, x, base)) if x == c => {
                let closure = self.arena.closure(body, c);
                let looped = self.arena.product(user, c, closure);
                if closure == definition { looped } else { self.arena.product(looped, c, base) }
            }
            _ => self.arena.product(user, c, definition),
        };
        if !self.allows(Rewrite::InlineBinding) {
            return Ok(bound);
        }
        self.leaves.update(self.arena, &mut self.work)?;
        let (uses, size) = (u64::from(self.leaves.count(user, c)), self.arena.size(definition).0);
        if uses.saturating_mul(size - 1) > size {
            return Ok(bound);
        }
        let inlined = self.inline(user, c, definition)?;
        Ok(self.shorter(bound, inlined))
    }

    /// An expression for `root .c value`, with the product pushed down to the leaves `c`. It stays
    /// a product above a variable, and above an operator that would capture a leaf of `value`.
    pub(super) fn inline(&mut self, root: ExprId, c: SymbolId, value: ExprId) -> Budgeted<ExprId> {
        let mut images: HashMap<ExprId, ExprId> = HashMap::new();
        let mut stack = vec![(root, false)];
        while let Some((expr, children_done)) = stack.pop() {
            self.work.spend(COPY_WORK)?;
            if images.contains_key(&expr) {
                continue;
            }
            let mut children = self.arena.children(expr).to_vec();
            // (E .c F) .c G = E .c (F .c G): the outer product does not affect E.
            let first =
                usize::from(matches!(self.arena.node(expr), Node::Product(_, d, _) if d == c));
            let image = if children_done {
                for child in children[first..].iter_mut() {
                    *child = images[&*child];
                }
                self.arena.with_children(expr, &children)
            } else if !self.may_have(expr, c)? {
                expr
            } else if self.arena.node(expr) == Node::Apply(c, &[]) {
                value
            } else if self.stops_product(expr, c, value)? {
                self.arena.product(expr, c, value)
            } else {
                stack.push((expr, true));
                stack.extend(children[first..].iter().map(|&child| (child, false)));
                continue;
            };
            images.insert(expr, image);
        }
        Ok(images[&root])
    }

    /// Whether the product `.c value` cannot pass into the operands of `expr`.
    fn stops_product(&mut self, expr: ExprId, c: SymbolId, value: ExprId) -> Budgeted<bool> {
        Ok(match self.arena.node(expr) {
            Node::Var(_) => true,
            Node::Closure(_, d) if d == c => true,
            // (E .d F) .c G = (E .c G) .d (F .c G), and E*d .c G = (E .c G)*d, when G has no d.
            Node::Product(left, d, _) | Node::Closure(left, d) if d != c => {
                self.may_have(left, c)? && self.may_have(value, d)?
            }
            _ => false,
        })
    }
}
