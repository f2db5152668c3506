//! A smallest tree of each part of a system, by Knuth's generalisation of Dijkstra's algorithm.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use tree_core::internal::{IdVec, Lists};
use tree_core::{Size, Term};
use tree_expr::{ExprId, Node, VarId};

use crate::System;

/// A larger tree is no help in a comment, and the trees of a chain would take quadratic space.
const LARGEST_SHOWN: Size = Size(1_000);

/// The comment on an equation: a smallest tree of its variable, if that can be shown.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Example {
    None,
    Tree(Term),
    TooLarge(Size),
}

impl Example {
    pub(crate) fn text(&self, write: &dyn Fn(&Term) -> String) -> String {
        match self {
            Self::None => "no tree".to_owned(),
            Self::Tree(tree) => write(tree),
            Self::TooLarge(size) => format!("a smallest tree has {size} nodes"),
        }
    }
}

/// The smallest trees of a system with no product or closure.
pub(crate) struct Smallest<'a> {
    system: &'a System,
    /// For each node that has a tree, the size of a smallest one and the application at its root.
    best: IdVec<ExprId, Option<(Size, ExprId)>>,
}

impl<'a> Smallest<'a> {
    pub(crate) fn new(system: &'a System) -> Self {
        let (arena, nodes) = (&system.arena, ExprId::range(system.arena.node_count()));
        let operands = |expr| match arena.node(expr) {
            Node::Var(variable) => std::slice::from_ref(&system.right_sides[variable]),
            _ => arena.children(expr),
        };
        let uses =
            nodes.clone().flat_map(|user| operands(user).iter().map(move |&used| (used, user)));
        let users = Lists::group(arena.node_count(), uses);
        // How many arguments each application still waits for, and its size without them.
        let mut waiting: IdVec<ExprId, _> =
            nodes.clone().map(|expr| (arena.children(expr).len(), Size(1))).collect();
        let leaves = nodes.filter(|&expr| matches!(arena.node(expr), Node::Apply(_, [])));
        let mut queue: BinaryHeap<_> = leaves.map(|leaf| Reverse((Size(1), leaf, leaf))).collect();

        let mut best = IdVec::<ExprId, Option<_>>::from(vec![None; arena.node_count()]);
        while let Some(Reverse((size, root, expr))) = queue.pop() {
            if best[expr].is_some() {
                continue;
            }
            best[expr] = Some((size, root));
            for &user in &users[expr] {
                if let Node::Apply(..) = arena.node(user) {
                    waiting[user] = (waiting[user].0 - 1, waiting[user].1 + size);
                    if waiting[user].0 == 0 {
                        queue.push(Reverse((waiting[user].1, user, user)));
                    }
                } else {
                    queue.push(Reverse((size, root, user)));
                }
            }
        }
        Self { system, best }
    }

    /// The size of a smallest tree of `expr`; saturated if it has none.
    pub(crate) fn size(&self, expr: ExprId) -> Size {
        self.best[expr].map_or(Size::SATURATED, |(size, _)| size)
    }

    pub(crate) fn example(&self, variable: VarId) -> Example {
        let right_side = self.system.right_sides[variable];
        match self.best[right_side] {
            Some((size, _)) if size > LARGEST_SHOWN => Example::TooLarge(size),
            _ => self.tree(right_side).map_or(Example::None, Example::Tree),
        }
    }

    /// A smallest tree of `expr`, however large.
    pub(crate) fn tree(&self, expr: ExprId) -> Option<Term> {
        let arena = &self.system.arena;
        let (mut preorder, mut stack) = (Vec::new(), vec![expr]);
        while let Some(expr) = stack.pop() {
            let Node::Apply(symbol, arguments) = arena.node(self.best[expr]?.1) else {
                return None;
            };
            preorder.push(arena.alphabet()[symbol].clone());
            stack.extend(arguments.iter().rev());
        }
        Term::from_preorder(preorder)
    }
}
