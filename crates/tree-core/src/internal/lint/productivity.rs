//! Which nodes of a grammar have a tree, and where the want of one starts.

use crate::internal::{Id, Lists, components};

/// Which of `len` nodes have a tree, in linear time.
pub(super) fn productive<'a, I: Id + 'a>(
    len: usize,
    rules: impl Iterator<Item = (I, &'a [I])> + Clone,
) -> Vec<bool> {
    let numbered = rules.clone().zip(0u32..);
    let uses = numbered.flat_map(|((_, children), rule)| children.iter().map(move |&c| (c, rule)));
    let users = Lists::group(len, uses);
    let mut missing: Vec<_> =
        rules.map(|(target, children)| (target, children.len() as u32)).collect();
    let leaves = missing.iter().filter(|&&(_, count)| count == 0).map(|&(target, _)| target);
    let (mut ready, mut productive): (Vec<_>, _) = (leaves.collect(), vec![false; len]);
    while let Some(node) = ready.pop() {
        if !std::mem::replace(&mut productive[node.into()], true) {
            for &rule in &users[node] {
                let (target, count) = &mut missing[rule as usize];
                *count -= 1;
                ready.extend((*count == 0).then_some(*target));
            }
        }
    }
    productive
}

/// For each node with no tree, the children with no tree that its rules wait for.
pub(super) fn waits<'a, I: Id + 'a>(
    rules: impl Iterator<Item = (I, &'a [I])> + Clone,
    productive: &[bool],
) -> Lists<usize, usize> {
    let edges = rules.flat_map(|(target, children)| {
        children.iter().map(move |&child| (target.into(), child.into()))
    });
    Lists::group(productive.len(), edges.filter(|&(from, to)| !productive[from] && !productive[to]))
}

/// The groups of nodes that wait for each other and for nothing else. Each lacks a base case.
pub(super) fn deadlocks(waits: &Lists<usize, usize>) -> Vec<Vec<usize>> {
    let components = components(waits);
    let mut component_of = vec![0; waits.len()];
    for (number, (_, nodes)) in components.iter().enumerate() {
        nodes.iter().for_each(|&node| component_of[node] = number);
    }
    let is_closed = |node: &usize| {
        let waits = &waits[*node];
        !waits.is_empty() && waits.iter().all(|&other| component_of[other] == component_of[*node])
    };
    let closed = components.iter().filter(|(_, nodes)| nodes.iter().all(is_closed));
    let mut groups: Vec<_> = closed.map(|(_, nodes)| nodes.to_vec()).collect();
    groups.iter_mut().for_each(|nodes| nodes.sort_unstable());
    groups.sort_unstable();
    groups
}

/// The nodes that `roots` wait for, directly or not, and the roots themselves.
pub(super) fn awaited(waits: &Lists<usize, usize>, mut roots: Vec<usize>) -> Vec<bool> {
    let mut awaited = vec![false; waits.len()];
    while let Some(node) = roots.pop() {
        if !std::mem::replace(&mut awaited[node], true) {
            roots.extend(&waits[node]);
        }
    }
    awaited
}
