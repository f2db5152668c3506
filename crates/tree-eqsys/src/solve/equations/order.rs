//! The order in which equations, and the summands of each, are written.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use hashbrown::{HashMap, HashSet};
use tree_core::Size;
use tree_core::internal::{Component, IdVec};
use tree_expr::{Arena, ExprId, Node, VarId};

use super::Smallest;
use crate::System;

/// How the variables in a sum are sorted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum VariableOrder {
    /// By their smallest trees, while the equations have no order yet.
    BySize,
    /// As their equations are.
    AsDefined,
}

/// Sorts each sum of a system with no product or closure: constants, then variables, then the
/// applications grouped by symbol. Whatever has the smaller trees comes first, so a base case
/// precedes the recursive ones. Once the variables have an order, the arguments break ties.
pub(crate) fn with_summands_sorted(mut system: System, variables: VariableOrder) -> System {
    let smallest = Smallest::new(&system);
    let sizes: IdVec<ExprId, _> =
        ExprId::range(system.arena.node_count()).map(|expr| smallest.size(expr)).collect();
    let mut images: IdVec<ExprId, _> = sizes.keys().collect();
    let sorted = |arena: &mut Arena, images: &IdVec<ExprId, ExprId>, expr: ExprId| {
        if !matches!(arena.node(expr), Node::Sum(..)) {
            return images[expr];
        }
        let mut summands = arena.summands(expr);
        sort(&mut summands, arena, &sizes, variables);
        // Sorting can make two summands equal.
        let mut seen = HashSet::new();
        arena.sum_of(summands.into_iter().map(|s| images[s]).filter(|&s| seen.insert(s)))
    };
    let System { arena, right_sides, .. } = &mut system;
    for expr in arena.postorder(&right_sides.raw) {
        images[expr] = expr;
        if let Node::Apply(symbol, children @ [_, ..]) = arena.node(expr) {
            let mut children = children.to_vec();
            for child in &mut children {
                *child = sorted(arena, &images, *child);
            }
            images[expr] = arena.apply_symbol(symbol, &children);
        }
    }
    for right_side in right_sides {
        *right_side = sorted(arena, &images, *right_side);
    }
    system
}

fn sort(
    summands: &mut [ExprId],
    arena: &Arena,
    sizes: &IdVec<ExprId, Size>,
    variables: VariableOrder,
) {
    let mut least = HashMap::new();
    for &summand in summands.iter() {
        if let Node::Apply(symbol, _) = arena.node(summand) {
            let size = least.entry(symbol).or_insert(Size::SATURATED);
            *size = sizes[summand].min(*size);
        }
    }
    if variables == VariableOrder::AsDefined {
        let key = |&argument: &ExprId| match arena.node(argument) {
            Node::Apply(f, []) => (0, 0, name_order(arena.alphabet()[f].name())),
            Node::Var(variable) => (1, variable.index(), name_order("")),
            Node::Apply(f, _) => (2, 0, name_order(arena.alphabet()[f].name())),
            _ => (3, 0, name_order("")),
        };
        summands.sort_by(|&a, &b| {
            arena.children(a).iter().map(key).cmp(arena.children(b).iter().map(key))
        });
    }
    summands.sort_by_cached_key(|&summand| match arena.node(summand) {
        Node::Apply(symbol, children) => {
            let name = Some(name_order(arena.alphabet()[symbol].name()));
            (if children.is_empty() { 0 } else { 2 }, least[&symbol], name, sizes[summand])
        }
        Node::Var(variable) if variables == VariableOrder::AsDefined => {
            (1, Size(variable.index() as u64), None, sizes[summand])
        }
        _ => (1, sizes[summand], None, sizes[summand]),
    });
}

/// Words before numbers and signs, and `x2` before `x10`.
fn name_order(name: &str) -> (bool, &str, usize, &str) {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    (!name.starts_with(char::is_alphabetic), stem, name.len(), name)
}

/// The variables in the order in which they are best read. The first `kept` stay in place, and so
/// does the first in any case. The others follow by recursive group, each group before those that
/// it uses. Where that leaves a choice, auxiliary variables come last, and the first used first.
pub(crate) fn reading_order(
    system: &System,
    kept: usize,
    is_auxiliary: impl Fn(VarId) -> bool,
) -> Vec<VarId> {
    let (graph, first_uses) = (system.dependency_graph(), first_uses(system));
    let is_placed = |variable: VarId| variable.index() < kept.max(1);
    let rank = |&v: &VarId| (!is_placed(v), is_auxiliary(v), first_uses[v]);
    let used_by = |group: Component| {
        let used = graph.component(group).iter().flat_map(|&member| graph.uses(member));
        used.map(|&used| graph.component_of(used)).filter(move |&used| used != group)
    };
    let groups = || graph.numbered_components().map(|(group, _)| group);
    let mut users: IdVec<Component, usize> = groups().map(|_| 0).collect();
    for used in groups().flat_map(used_by) {
        users[used] += 1;
    }
    let entry = |group| Reverse((graph.component(group).iter().map(rank).min(), group));
    let mut ready: BinaryHeap<_> = groups().filter(|&group| users[group] == 0).map(entry).collect();
    let mut order: Vec<_> = system.variables().filter(|&variable| is_placed(variable)).collect();
    while let Some(Reverse((_, group))) = ready.pop() {
        let start = order.len();
        order.extend(graph.component(group).iter().filter(|&&member| !is_placed(member)));
        order[start..].sort_by_key(rank);
        for used in used_by(group) {
            users[used] -= 1;
            if users[used] == 0 {
                ready.push(entry(used));
            }
        }
    }
    order
}

/// The position of each variable in a walk from left to right that enters each at its first use.
fn first_uses(system: &System) -> IdVec<VarId, usize> {
    let arena = &system.arena;
    let mut positions = IdVec::<VarId, _>::from(vec![usize::MAX; system.right_sides.len()]);
    let mut is_seen = IdVec::<ExprId, _>::from(vec![false; arena.node_count()]);
    let (mut variables, mut next): (Vec<_>, _) = (system.variables().rev().collect(), 0);
    while let Some(variable) = variables.pop() {
        if positions[variable] != usize::MAX {
            continue;
        }
        (positions[variable], next) = (next, next + 1);
        let (mut stack, start) = (vec![system.right_sides[variable]], variables.len());
        while let Some(expr) = stack.pop() {
            if let Node::Var(used) = arena.node(expr) {
                variables.push(used);
            } else if !std::mem::replace(&mut is_seen[expr], true) {
                stack.extend(arena.children(expr).iter().rev());
            }
        }
        variables[start..].reverse();
    }
    positions
}
