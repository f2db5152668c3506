//! Which nodes of a grammar are productive, which means that they have a tree, and why others are
//! not.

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
                if *count == 0 {
                    ready.push(*target);
                }
            }
        }
    }
    productive
}

/// For each unproductive node, the unproductive children of its rules.
pub(super) fn blockers<'a, I: Id + 'a>(
    rules: impl Iterator<Item = (I, &'a [I])> + Clone,
    productive: &[bool],
) -> Lists<usize, usize> {
    let edges = rules.flat_map(|(target, children)| {
        children.iter().map(move |&child| (target.into(), child.into()))
    });
    Lists::group(productive.len(), edges.filter(|&(from, to)| !productive[from] && !productive[to]))
}

/// The strongly connected groups of nodes that are blocked only by each other. Each has no base
/// case.
pub(super) fn closed_cycles(blockers: &Lists<usize, usize>) -> Vec<Vec<usize>> {
    let components = components(blockers);
    let mut component_of = vec![0; blockers.len()];
    for (number, (_, nodes)) in components.iter().enumerate() {
        nodes.iter().for_each(|&node| component_of[node] = number);
    }
    let is_closed = |node: &usize| {
        let blockers = &blockers[*node];
        !blockers.is_empty()
            && blockers.iter().all(|&other| component_of[other] == component_of[*node])
    };
    let closed = components.iter().filter(|(_, nodes)| nodes.iter().all(is_closed));
    let mut groups: Vec<_> = closed.map(|(_, nodes)| nodes.to_vec()).collect();
    groups.iter_mut().for_each(|nodes| nodes.sort_unstable());
    groups.sort_unstable();
    groups
}

/// The `roots`, and the nodes that block them directly or indirectly.
pub(super) fn needed(blockers: &Lists<usize, usize>, mut roots: Vec<usize>) -> Vec<bool> {
    let mut needed = vec![false; blockers.len()];
    while let Some(node) = roots.pop() {
        if !std::mem::replace(&mut needed[node], true) {
            roots.extend(&blockers[node]);
        }
    }
    needed
}
