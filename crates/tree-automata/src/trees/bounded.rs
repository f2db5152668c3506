//! Restricts a graph to the trees whose size or height lies in a range.
//!
//! Each node of the result is a node of the graph with a range. The ranges of a hyperedge's parts
//! are chosen so that each derivation within the bound has exactly one counterpart.

use std::ops::RangeInclusive;

use hashbrown::HashMap;
use tree_core::internal::{IdVec, Work};
use tree_core::{LimitError, Size};

use super::SharedTerm;
use super::graph::{Graph, Hyperedge, Measure, Node, Shape};
use super::subsets::EDGE_COST;

/// The end of a range that has none.
const OPEN: u64 = Size::SATURATED.0;

/// The trees of some sizes or heights, both counted in nodes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Bound {
    /// The number of nodes.
    Size(RangeInclusive<u64>),
    /// The number of nodes on a longest branch.
    Height(RangeInclusive<u64>),
}

impl Bound {
    pub(super) fn measure(&self) -> Measure {
        match self {
            Self::Size(_) => Measure::Nodes,
            Self::Height(_) => Measure::Height,
        }
    }

    pub(super) fn contains(&self, tree: &SharedTerm) -> bool {
        match self {
            Self::Size(sizes) => sizes.contains(&tree.size().0),
            Self::Height(heights) => heights.contains(&tree.height()),
        }
    }
}

/// The trees of a node whose measure is from `first` to `last`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Slice {
    node: Node,
    first: u64,
    last: u64,
}

struct Restriction<'a> {
    graph: &'a Graph,
    /// The measure of the largest tree of each node.
    largest: IdVec<Node, u64>,
    slices: IdVec<Node, Slice>,
    known: HashMap<Slice, Node>,
    edges: Vec<(Node, Shape<Node>)>,
    origins: IdVec<Hyperedge, Hyperedge>,
    work: &'a mut Work,
}

impl Graph {
    /// The graph of the trees within `bound`, measured in nodes, and the hyperedge of this graph
    /// that each of its hyperedges stands for. This graph must have the measure of the bound.
    pub(super) fn within(
        &self,
        bound: &Bound,
        work: &mut Work,
    ) -> Result<(Self, IdVec<Hyperedge, Hyperedge>), LimitError> {
        let (Bound::Size(range) | Bound::Height(range)) = bound;
        let (slices, known, edges, origins) = Default::default();
        let largest = self.largest();
        let mut restriction =
            Restriction { graph: self, largest, slices, known, edges, origins, work };
        let root = restriction.slice(Node::ROOT, *range.start(), *range.end());
        restriction.slices.extend(root);
        let mut done = 0;
        while done < restriction.slices.len() {
            let node = Node::new(done);
            for &edge in &self.edges_of[restriction.slices[node].node] {
                restriction.expand(node, edge)?;
            }
            done += 1;
        }
        Ok((Self::new(done.max(1), restriction.edges, Measure::Nodes), restriction.origins))
    }

    /// The measure of the largest tree of each node, or [`OPEN`] if the node is on or above a cycle.
    fn largest(&self) -> IdVec<Node, u64> {
        let is_live = |edge: &&Hyperedge| self.least_by(**edge).is_some();
        let mut missing: IdVec<Node, usize> = vec![0; self.len()].into();
        for (edge, &(node, shape)) in self.edges.iter_enumerated() {
            if self.least_by(edge).is_some() {
                shape.each_part(|_, _| missing[node] += 1);
            }
        }
        let mut largest: IdVec<Node, u64> = vec![OPEN; self.len()].into();
        let mut ready: Vec<_> = missing.keys().filter(|&node| missing[node] == 0).collect();
        while let Some(node) = ready.pop() {
            let measure = |&edge| self.measure.of(self.shape(edge).map(|part| Size(largest[part])));
            let most = self.edges_of[node].iter().filter(is_live).map(measure).max();
            largest[node] = most.unwrap_or_default().0;
            for &edge in self.uses[node].iter().filter(is_live) {
                let user = self.edges[edge].0;
                missing[user] -= 1;
                if missing[user] == 0 {
                    ready.push(user);
                }
            }
        }
        largest
    }
}

/// The end of a range once `used` is taken from it.
fn remainder(last: u64, used: u64) -> u64 {
    if last == OPEN { OPEN } else { last.saturating_sub(used) }
}

impl Restriction<'_> {
    /// The slice with its range cut to the node's trees, unless nothing is left.
    fn slice(&self, node: Node, first: u64, last: u64) -> Option<Slice> {
        let first = first.max(self.graph.smallest[node]?.0.0);
        let last = last.min(self.largest[node]);
        (first <= last).then_some(Slice { node, first, last })
    }

    /// Adds to `node` the hyperedges for those trees of `edge` that are in its slice.
    fn expand(&mut self, node: Node, edge: Hyperedge) -> Result<(), LimitError> {
        let Slice { first, last, .. } = self.slices[node];
        self.work.spend(1)?;
        if self.graph.least_by(edge).is_none_or(|least| least.0 > last) {
            return Ok(());
        }
        let (left, right) = match self.graph.shape(edge) {
            Shape::Leaf(_) if first > 1 => return Ok(()),
            Shape::Leaf(_) | Shape::Same(_) => return self.add(node, edge, [(first, last); 2]),
            Shape::Apply(..) => return self.add(node, edge, [(first - 1, remainder(last, 1)); 2]),
            Shape::Pair(left, right) => (left, right),
        };
        if self.graph.measure == Measure::Height {
            // Either the left part is high enough, or it is not and the right one is.
            self.add(node, edge, [(first, last), (0, last)])?;
            return self.add(node, edge, [(0, first - 1), (first, last)]);
        }
        let (right_least, right_largest) = (self.graph.least(right).0, self.largest[right]);
        let mut size = self.graph.least(left).0.max(first.saturating_sub(right_largest));
        let most = self.largest[left].min(remainder(last, right_least));
        // With a left part of these sizes every right part fits, so one hyperedge takes them all.
        let free = first.saturating_sub(right_least)..=remainder(last, right_largest).min(most);
        while size <= most {
            let end = if free.contains(&size) { *free.end() } else { size };
            let rest = (first.saturating_sub(size), remainder(last, size));
            self.add(node, edge, [(size, end), rest])?;
            let Some(next) = end.checked_add(1) else { break };
            size = next;
        }
        Ok(())
    }

    /// Adds `edge` to `node`, with each part cut to its range.
    fn add(
        &mut self,
        node: Node,
        edge: Hyperedge,
        ranges: [(u64, u64); 2],
    ) -> Result<(), LimitError> {
        self.work.spend(EDGE_COST)?;
        let cut = |part, side: usize| self.slice(part, ranges[side].0, ranges[side].1);
        let Some(parts) = self.graph.shape(edge).try_map(cut) else { return Ok(()) };
        let shape = parts.map(|slice| {
            *self.known.entry(slice).or_insert_with(|| {
                self.work.charge(2 * EDGE_COST);
                self.slices.push_and_get_key(slice)
            })
        });
        self.edges.push((node, shape));
        self.origins.push(edge);
        Ok(())
    }
}
