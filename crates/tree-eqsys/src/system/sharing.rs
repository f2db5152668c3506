//! Gives names to repeated subexpressions, and inlines variables. A variable stands for its right
//! side wherever it occurs, so both keep every language.

use tree_core::Size;
use tree_core::internal::{IdVec, primed};
use tree_expr::{Arena, ExprId, Node, VarId};

use crate::System;

impl System {
    /// The system in a fresh arena, with these variables. `roots` are the right sides, then the goal.
    pub(crate) fn copied<'a>(
        source: &Arena,
        names: impl IntoIterator<Item = &'a str>,
        roots: &[ExprId],
    ) -> Self {
        let mut arena = Arena::new();
        for name in names {
            arena.variable(name);
        }
        let mut right_sides = arena.import(source, roots);
        let goal = right_sides.pop().expect("the goal is the last root");
        Self::from_parts(arena, right_sides, goal)
    }

    /// How often each node is an operand or a root, counting each distinct parent once.
    fn references(&self) -> (Vec<ExprId>, IdVec<ExprId, u32>) {
        let roots = self.roots();
        let order = self.arena.postorder(&roots);
        let mut references = IdVec::from(vec![0u32; self.arena.node_count()]);
        for &expr in order.iter().flat_map(|&expr| self.arena.children(expr)).chain(&roots) {
            references[expr] = references[expr].saturating_add(1);
        }
        (order, references)
    }

    /// The system with a new variable for each node that is written more than once, unless it is
    /// tiny or mentions a `pinned` variable. `None` if there is no such node.
    ///
    /// Symbols and variables keep their ids.
    pub(crate) fn with_repeats_named(&self, pinned: impl Fn(VarId) -> bool) -> Option<Self> {
        const SMALLEST: Size = Size(4);
        let (order, references) = self.references();
        let mut is_pinned = IdVec::<ExprId, _>::from(vec![false; self.arena.node_count()]);
        let mut repeats = Vec::new();
        for &expr in &order {
            is_pinned[expr] = matches!(self.arena.node(expr), Node::Var(v) if pinned(v))
                || self.arena.children(expr).iter().any(|&child| is_pinned[child]);
            if references[expr] > 1 && self.arena.size(expr) >= SMALLEST && !is_pinned[expr] {
                repeats.push(expr);
            }
        }
        if repeats.is_empty() {
            return None;
        }
        let (mut arena, taken) = (self.arena.clone(), self.names());
        // Users come before what they use.
        let names: Vec<_> = (1..=repeats.len())
            .map(|n| arena.variable(&primed(&format!("T{n}"), &taken)))
            .collect();
        let mut images = IdVec::<ExprId, _>::from(vec![self.goal; self.arena.node_count()]);
        let (mut definitions, mut children) = (Vec::new(), Vec::new());
        for expr in order {
            children.clear();
            children.extend(self.arena.children(expr).iter().map(|&child| images[child]));
            images[expr] = arena.with_children(expr, &children);
            if repeats.get(definitions.len()) == Some(&expr) {
                definitions.push(images[expr]);
                images[expr] = arena.var(names[repeats.len() - definitions.len()]);
            }
        }
        let right_sides = self.right_sides.iter().map(|&right_side| images[right_side]);
        Some(Self::from_parts(
            arena,
            right_sides.chain(definitions.into_iter().rev()),
            images[self.goal],
        ))
    }

    /// Replaces each variable that is `chosen` by its right side. The chosen variables must not
    /// form a cycle. Returns the new right sides, followed by the new goal.
    pub(crate) fn inline_variables(&mut self, chosen: impl Fn(VarId) -> bool) -> Vec<ExprId> {
        let roots = self.roots();
        let mut images = IdVec::<ExprId, Option<ExprId>>::from(vec![None; self.arena.node_count()]);
        let (mut stack, mut children) = (roots.clone(), Vec::new());
        while let Some(&expr) = stack.last() {
            let definition = match self.arena.node(expr) {
                Node::Var(variable) if chosen(variable) => Some(self.right_sides[variable]),
                _ => None,
            };
            if images[expr].is_some() {
                stack.pop();
                continue;
            }
            let operands = definition.iter().chain(self.arena.children(expr));
            let depth = stack.len();
            stack.extend(operands.clone().filter(|&&operand| images[operand].is_none()));
            if stack.len() == depth {
                children.clear();
                children.extend(operands.filter_map(|&operand| images[operand]));
                images[expr] = Some(match definition {
                    Some(_) => children[0],
                    None => self.arena.with_children(expr, &children),
                });
            }
        }
        roots.into_iter().filter_map(|root| images[root]).collect()
    }

    /// Keeps the first `kept` variables, and any other that is used more than once and is not a
    /// single leaf. The rest are inlined. The system must not recurse.
    pub(crate) fn without_needless_variables(mut self, kept: usize) -> Self {
        let arena = &self.arena;
        let mut uses = IdVec::<VarId, u32>::from(vec![0; self.right_sides.len()]);
        let mut visits = IdVec::<ExprId, u8>::from(vec![0; arena.node_count()]);
        let mut stack: Vec<_> = self.right_sides.iter().take(kept).copied().collect();
        // Visiting a node at most twice is enough to tell one use from several.
        while let Some(expr) = stack.pop() {
            if visits[expr] < 2 {
                visits[expr] += 1;
                stack.extend(arena.children(expr));
                if let Node::Var(variable) = arena.node(expr) {
                    uses[variable] += 1;
                    if uses[variable] == 1 && variable.index() >= kept {
                        stack.push(self.right_sides[variable]);
                    }
                }
            }
        }
        // A lone variable does not count as a leaf, since a large expression may be inlined for it.
        let is_leaf = |expr| matches!(arena.node(expr), Node::Zero | Node::Apply(_, []));
        let worth = |v: VarId| uses[v] > 1 && !is_leaf(self.right_sides[v]);
        let stays: IdVec<VarId, bool> =
            self.variables().map(|variable| variable.index() < kept || worth(variable)).collect();
        let mut roots = self.inline_variables(|variable| !stays[variable]);
        let mut position = stays.iter().chain(&[true]);
        roots.retain(|_| position.next() == Some(&true));
        let names = self.variables().filter(|&v| stays[v]).map(|variable| self.name(variable));
        Self::copied(&self.arena, names, &roots)
    }

    /// The same system with its goal as the first variable.
    pub(crate) fn with_goal_first(&self) -> Self {
        if self.goal_is_first() {
            return self.clone();
        }
        let name = self.goal_name();
        let names = std::iter::once(name.as_str()).chain(self.variables().map(|v| self.name(v)));
        let roots: Vec<_> = self.written().chain([self.goal]).collect();
        Self::copied(&self.arena, names, &roots).with_goal(VarId::new(0))
    }
}
