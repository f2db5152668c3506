//! A graph with a cost on each hyperedge, and the best derivation of each of its nodes.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use num_bigint::Sign;
use tree_core::internal::{IdVec, Lists, Work, components};
use tree_core::{LimitError, Size};

use super::scale::Cost;
use crate::trees::graph::{Graph, Hyperedge, Node, Shape};

/// What derivations are ordered by. With the size, a cycle of cost zero still makes a tree worse.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Key {
    pub(super) cost: Cost,
    /// Signed, since a difference of keys is a key too.
    pub(super) size: i128,
}

impl Key {
    pub(super) fn plus(&self, other: &Self) -> Self {
        Self { cost: &self.cost + &other.cost, size: self.size + other.size }
    }

    pub(super) fn minus(&self, other: &Self) -> Self {
        Self { cost: &self.cost - &other.cost, size: self.size - other.size }
    }

    /// The bytes of a key, and the steps to compute it.
    pub(super) fn work(&self) -> usize {
        size_of::<Self>() + self.cost.bits() as usize / 8
    }
}

/// The best derivation of each node that has one: its key, and the hyperedge at its top.
pub(super) type Least = IdVec<Node, Option<(Key, Hyperedge)>>;

#[derive(Debug)]
pub(super) struct CostGraph {
    pub(super) graph: Graph,
    /// A hyperedge of infinite cost has `None`, and no derivation uses it.
    pub(super) costs: IdVec<Hyperedge, Option<Cost>>,
}

impl CostGraph {
    /// The key of a derivation by `edge`, from that of each part at its position, 0 or 1.
    #[inline]
    pub(super) fn key<'a>(
        &self,
        edge: Hyperedge,
        of_part: impl Fn(Node, usize) -> Option<&'a Key>,
    ) -> Option<Key> {
        let parts = self.graph.shape(edge).try_map(of_part)?;
        let size = i128::from(parts.symbol().is_some());
        let mut key = Key { cost: self.costs[edge].clone()?, size };
        for part in parts.parts() {
            key.cost += &part.cost;
            key.size += part.size;
        }
        key.size = key.size.min(Size::SATURATED.0.into());
        Some(key)
    }

    /// The key of the best derivation by `edge`, as far as `least` knows its parts.
    #[inline]
    pub(super) fn least_by(&self, edge: Hyperedge, least: &Least) -> Option<Key> {
        self.key(edge, |part, _| Some(&least[part].as_ref()?.0))
    }

    /// The best derivations of the nodes that the root uses. If there is a cycle of negative cost
    /// among them, the inner error has its hyperedges.
    pub(super) fn least(
        &self,
        work: &mut Work,
    ) -> Result<Result<Least, Vec<Hyperedge>>, LimitError> {
        let mut least = self.knuth(work)?;
        if self.costs.iter().flatten().any(|cost| cost.sign() == Sign::Minus)
            && let Some(cycle) = self.improve(&mut least, work)?
        {
            return Ok(Err(cycle));
        }
        Ok(Ok(least))
    }

    /// Knuth's generalisation of Dijkstra's algorithm. With negative costs it still finds some
    /// derivation for each node that has one.
    fn knuth(&self, work: &mut Work) -> Result<Least, LimitError> {
        let graph = &self.graph;
        let mut least: Least = vec![None; graph.len()].into();
        let mut offers: Least = least.clone();
        let mut queue = BinaryHeap::new();
        let is_leaf = |&edge: &Hyperedge| matches!(graph.shape(edge), Shape::Leaf(_));
        let mut ready: Vec<_> = graph.edges.keys().filter(is_leaf).collect();
        loop {
            while let Some(edge) = ready.pop() {
                let node = graph.edges[edge].0;
                if least[node].is_some() {
                    continue;
                }
                let Some(key) = self.least_by(edge, &least) else { continue };
                work.spend(key.work())?;
                let offer = (key, edge);
                if graph.edges_of[node].len() == 1 {
                    least[node] = Some(offer);
                    ready.extend(&graph.uses[node]);
                } else if offers[node].as_ref().is_none_or(|best| offer < *best) {
                    queue.push((Reverse(offer.0.clone()), node));
                    offers[node] = Some(offer);
                }
            }
            let Some((_, node)) = queue.pop() else { return Ok(least) };
            if least[node].is_none() {
                least[node] = offers[node].take();
                ready.extend(&graph.uses[node]);
            }
        }
    }

    /// Improves the derivations in rounds, as Bellman and Ford do, until they are the best. If
    /// their top hyperedges come to form a cycle, its cost is negative, and it is returned.
    fn improve(
        &self,
        least: &mut Least,
        work: &mut Work,
    ) -> Result<Option<Vec<Hyperedge>>, LimitError> {
        let graph = &self.graph;
        let edges = self.used_edges(least);
        let mut is_used: IdVec<Node, _> = vec![false; graph.len()].into();
        for &edge in &edges {
            is_used[graph.edges[edge].0] = true;
        }
        loop {
            let mut has_improved = false;
            for &edge in &edges {
                let key = self.least_by(edge, least).expect("a used hyperedge has a derivation");
                work.spend(key.work())?;
                let best = &mut least[graph.edges[edge].0];
                if best.as_ref().is_some_and(|(best, _)| key < *best) {
                    *best = Some((key, edge));
                    has_improved = true;
                }
            }
            if !has_improved {
                return Ok(None);
            }
            work.spend(size_of::<Key>() * graph.len())?;
            let top = |node: Node| Some(least[node].as_ref().filter(|_| is_used[node])?.1);
            let parts = |node| top(node).into_iter().flat_map(|edge| graph.shape(edge).parts());
            let parts: Lists<Node, Node> = least.keys().map(parts).collect();
            for (_, members) in components(&parts).iter() {
                if members.len() > 1 || parts[members[0]].contains(&members[0]) {
                    return Ok(Some(members.iter().filter_map(|&node| top(node)).collect()));
                }
            }
        }
    }

    /// The hyperedges that some derivation of the root uses. Outside of cycles each comes after
    /// those of its parts, so that one round settles them.
    fn used_edges(&self, least: &Least) -> Vec<Hyperedge> {
        let graph = &self.graph;
        let mut is_seen: IdVec<Node, _> = vec![false; graph.len()].into();
        let (mut edges, mut stack) = (Vec::new(), vec![(Node::ROOT, false)]);
        while let Some((node, has_parts_listed)) = stack.pop() {
            let own = graph.edges_of[node].iter().copied();
            let own = own.filter(|&edge| self.least_by(edge, least).is_some());
            if has_parts_listed {
                edges.extend(own);
            } else if !std::mem::replace(&mut is_seen[node], true) {
                stack.push((node, true));
                stack.extend(own.flat_map(|edge| graph.shape(edge).parts()).map(|p| (p, false)));
            }
        }
        edges
    }
}
