//! The symbol that all trees of a variable start with, if there is one.

use hashbrown::HashSet;
use tree_core::internal::{IdVec, Lists, components};
use tree_expr::{ExprId, Node, Operator, VarId};

use crate::System;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Roots<'a> {
    None,
    One(&'a str),
    /// Several symbols, or a placeholder that may stand for any.
    Several,
}

impl Roots<'_> {
    fn join(self, other: Self) -> Self {
        match (self, other) {
            (Self::None, roots) | (roots, Self::None) => roots,
            _ if self == other => self,
            _ => Self::Several,
        }
    }
}

pub(super) fn only_roots(system: &System) -> IdVec<VarId, Option<&str>> {
    let arena = &system.arena;
    let constant = |expr| arena.node(expr).operator().and_then(Operator::constant);
    let placeholders: HashSet<_> = ExprId::range(arena.node_count()).filter_map(constant).collect();
    let (mut roots, mut units) = (IdVec::<VarId, _>::new(), Lists::<VarId, VarId>::default());
    for &right_side in &system.right_sides {
        let (mut own, mut used, mut stack) = (Roots::None, Vec::new(), vec![right_side]);
        while let Some(expr) = stack.pop().filter(|_| own != Roots::Several) {
            match arena.node(expr) {
                Node::Zero => {}
                Node::Var(variable) => used.push(variable),
                Node::Apply(symbol, _) if !placeholders.contains(&symbol) => {
                    own = own.join(Roots::One(arena.alphabet()[symbol].name()));
                }
                Node::Sum(..) => stack.extend(arena.summands(expr)),
                Node::Product(left, c, base) => match arena.node(left) {
                    Node::Closure(body, d) if c == d => stack.extend([body, base]),
                    _ => stack.push(left),
                },
                Node::Apply(..) | Node::Closure(..) => own = Roots::Several,
            }
        }
        roots.push(own);
        units.push(used);
    }
    for (_, members) in components(&units).iter() {
        let reached = members.iter().chain(members.iter().flat_map(|&member| &units[member]));
        let all = reached.fold(Roots::None, |all, &variable| all.join(roots[variable]));
        for &member in members {
            roots[member] = all;
        }
    }
    let only = |roots| if let Roots::One(symbol) = roots { Some(symbol) } else { None };
    roots.into_iter().map(only).collect()
}
