//! Finds the trees of every node in the order of their best derivations, with one agenda.
//!
//! This is an A* search, as in the algorithm of Björklund, Drewes and Jonsson for the N best trees.
//! Each node keeps a list of its trees. A *candidate* is a hyperedge with a place in the list of each
//! part. Its priority is its key in the best context of its node, so a node only ever gets a tree that
//! is part of the root's next one. The first derivation of a tree is its best, and later ones are
//! dropped.
//!
//! [`Trees`](crate::Trees) asks each node for its next tree instead. That relies on the derivations of
//! one tree being consecutive, which they are not if they differ in cost.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::convert::Infallible;

use hashbrown::{HashMap, HashSet};
use tree_core::LimitError;
use tree_core::internal::{IdVec, Work};

use super::least::{CostGraph, Key, Least};
use super::scale::Cost;
use crate::trees::graph::{Hyperedge, Node, Shape};
use crate::trees::store::{Choice, Store, Value};

/// A node, and a place in its list.
pub(super) type Item = (Node, u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    edge: Hyperedge,
    places: [u32; 2],
}

#[derive(Debug)]
pub(super) struct Search {
    graph: CostGraph,
    /// The first tree of each list.
    least: Least,
    /// Those of the first trees that have been built.
    built: HashMap<Node, Value>,
    /// Empty until a second tree is asked for.
    lists: IdVec<Node, List>,
    /// Each candidate with its priority and the rank of its node.
    agenda: BinaryHeap<Reverse<(Key, u32, Candidate)>>,
    /// The trees in the lists, but for the first ones.
    listed: HashSet<(Node, Value)>,
}

#[derive(Clone, Debug, Default)]
struct List {
    /// The key of the node's best context.
    context: Key,
    /// Greater than the rank of the node above it in that context. Ties go to the lower rank, so
    /// that a new tree rises to the root before its node gets another.
    rank: u32,
    /// The trees after the first.
    later: Vec<(Value, Key, Candidate)>,
    /// The candidates that need the next tree of this list.
    waiting: Vec<Candidate>,
}

impl Search {
    pub(super) fn new(graph: CostGraph, least: Least) -> Self {
        let (built, lists, agenda, listed) = Default::default();
        Self { graph, least, built, lists, agenda, listed }
    }

    /// The key of an item, if it has been found.
    pub(super) fn key(&self, (node, place): Item) -> Option<&Key> {
        match place.checked_sub(1) {
            None => Some(&self.least[node].as_ref()?.0),
            Some(at) => Some(&self.lists.get(node)?.later.get(at as usize)?.1),
        }
    }

    /// The tree of an item that has been found.
    pub(super) fn tree(&mut self, (node, place): Item, store: &mut Store) -> Value {
        if let Some(at) = place.checked_sub(1) {
            return self.lists[node].later[at as usize].0;
        }
        if let Some(&tree) = self.built.get(&node) {
            return tree;
        }
        let Ok(tree) = store.grow(node, &mut self.built, |node, _| {
            let (_, edge) = self.least[node].as_ref().expect("the node has a tree");
            Ok::<_, Infallible>(Choice { shape: self.graph.graph.shape(*edge), is_forced: true })
        });
        tree
    }

    /// The cost of the best derivations of `items`, with each distinct subtree counted once.
    pub(super) fn shared_cost(&mut self, mut items: Vec<Item>, store: &mut Store) -> Cost {
        let (mut cost, mut counted) = (Cost::ZERO, HashSet::new());
        while let Some(item @ (node, place)) = items.pop() {
            store.work.charge(size_of::<Key>());
            let candidate = match place.checked_sub(1) {
                Some(at) => self.lists[node].later[at as usize].2,
                None => {
                    let (_, edge) = self.least[node].as_ref().expect("the node has a tree");
                    Candidate { edge: *edge, places: [0, 0] }
                }
            };
            let parts = self.parts(candidate);
            // A chain rule makes no subtree of its own.
            let chain_rule = matches!(parts, Shape::Same(_)).then_some(candidate.edge);
            if counted.insert((self.tree(item, store), chain_rule)) {
                cost += self.graph.costs[candidate.edge].as_ref().expect("the hyperedge is used");
                items.extend(parts.parts());
            }
        }
        cost
    }

    /// Searches until the root's list has a tree at `place`, and returns whether it does.
    pub(super) fn reach(&mut self, place: u32, store: &mut Store) -> Result<bool, LimitError> {
        if place > 0 && self.lists.is_empty() {
            self.start(&mut store.work)?;
        }
        while self.key((Node::ROOT, place)).is_none() {
            let Some(Reverse((priority, _, candidate))) = self.agenda.pop() else {
                return Ok(false);
            };
            let (node, parts) = (self.graph.graph.edges[candidate.edge].0, self.parts(candidate));
            let shape = parts.map(|part| self.tree(part, store));
            let tree = store.add(shape);
            if tree != self.tree((node, 0), store) && self.listed.insert((node, tree)) {
                let list = &mut self.lists[node];
                store.work.spend(2 * priority.work())?;
                list.later.push((tree, priority.minus(&list.context), candidate));
                for waiting in std::mem::take(&mut list.waiting) {
                    self.offer(waiting, &mut store.work)?;
                }
            }
            // The left part advances only while the right one is at place 0, so that each candidate
            // is reached once.
            for (side, (part, place)) in parts.parts().enumerate() {
                if side == 1 || candidate.places[1] == 0 {
                    let mut next = candidate;
                    next.places[side] += 1;
                    if self.key((part, place + 1)).is_some() {
                        self.offer(next, &mut store.work)?;
                    } else {
                        self.lists[part].waiting.push(next);
                    }
                }
            }
        }
        Ok(true)
    }

    /// Finds the best context of each node that the root uses, by Dijkstra's algorithm on the key of
    /// the best derivation of the root that passes through the node. Offers the first candidates.
    fn start(&mut self, work: &mut Work) -> Result<(), LimitError> {
        let len = self.graph.graph.len();
        work.spend(len * size_of::<List>())?;
        self.lists = vec![List::default(); len].into();
        let mut queue = BinaryHeap::new();
        queue.extend(self.key((Node::ROOT, 0)).map(|key| Reverse((key.clone(), Node::ROOT))));
        let mut rank = 0;
        while let Some(Reverse((through, node))) = queue.pop() {
            if self.lists[node].rank > 0 {
                continue;
            }
            rank += 1;
            let context = through.minus(self.key((node, 0)).expect("the node has a tree"));
            for &edge in &self.graph.graph.edges_of[node] {
                let Some(key) = self.graph.least_by(edge, &self.least) else { continue };
                let priority = context.plus(&key);
                work.spend(3 * priority.work())?;
                for part in self.graph.graph.shape(edge).parts() {
                    if self.lists[part].rank == 0 {
                        queue.push(Reverse((priority.clone(), part)));
                    }
                }
                self.agenda.push(Reverse((priority, rank, Candidate { edge, places: [0, 0] })));
            }
            self.lists[node] = List { context, rank, ..List::default() };
        }
        Ok(())
    }

    /// Puts a candidate whose parts have been found on the agenda.
    fn offer(&mut self, candidate: Candidate, work: &mut Work) -> Result<(), LimitError> {
        let Candidate { edge, places } = candidate;
        let key = self.graph.key(edge, |part, side| self.key((part, places[side])));
        let list = &self.lists[self.graph.graph.edges[edge].0];
        let priority = list.context.plus(&key.expect("the parts have been found"));
        work.spend(2 * priority.work())?;
        self.agenda.push(Reverse((priority, list.rank, candidate)));
        Ok(())
    }

    fn parts(&self, Candidate { edge, places }: Candidate) -> Shape<Item> {
        let shape = self.graph.graph.shape(edge);
        shape.try_map(|part, side| Some((part, places[side]))).expect("each part has a place")
    }
}
