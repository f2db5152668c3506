//! Subset constructions on a graph, for the trees within its bound. Each gives a graph in which a
//! tree has one derivation.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use tree_core::internal::{IdVec, Interner, Work};
use tree_core::{LimitError, Size};

use super::graph::{Graph, Node, Shape, Useful};

/// The bytes of a hyperedge and of its entries in a graph's indexes, and the steps to fill those.
pub(super) const EDGE_COST: usize = 64;
/// The steps to find one member of a set, and to sort it into place.
const MEMBER_COST: usize = 16;

/// Shows that two hyperedges of `node` derive a common tree. Those trees are the ones of `common`
/// in `graph`, which is not the graph of `node`.
pub(super) struct Ambiguity {
    pub(super) node: Node,
    pub(super) graph: Graph,
    pub(super) common: Node,
}

/// The construction from the leaves up. Sets are expanded in the order of their smallest trees,
/// so a member that no tree within the bound can use is recognised and left out. Two sets are
/// combined only if a hyperedge uses both, so on a deterministic graph this is linear.
pub(super) struct Upward<'a> {
    useful: &'a Useful,
    /// The nodes of the new graph. The first set is empty, and stands for the new root.
    sets: Interner<Node, Node>,
    edges: Vec<(Node, Shape<Node>)>,
    /// The measure of the smallest tree of each set, so far.
    least: IdVec<Node, Size>,
    queue: BinaryHeap<Reverse<(Size, Node)>>,
    /// For each node, the sets expanded so far that contain it, in order.
    holders: IdVec<Node, Vec<Node>>,
}

impl<'a> Upward<'a> {
    pub(super) fn new(useful: &'a Useful) -> Self {
        let mut sets = Interner::default();
        sets.insert(&[]);
        let (least, holders) = (vec![Size(0)].into(), vec![Vec::new(); useful.graph.len()].into());
        Self { useful, sets, edges: Vec::new(), least, queue: BinaryHeap::new(), holders }
    }

    pub(super) fn graph(mut self, work: &mut Work) -> Result<Graph, LimitError> {
        self.search(false, work)?;
        Ok(Graph::new(self.sets.len(), self.edges, self.useful.graph.measure))
    }

    /// Runs the construction until two hyperedges of a node derive the same tree.
    pub(super) fn ambiguity(mut self, work: &mut Work) -> Result<Option<Ambiguity>, LimitError> {
        Ok(self.search(true, work)?.map(|(shape, node)| {
            let common = Node::new(self.sets.len());
            self.edges.push((common, shape));
            let graph = Graph::new(self.sets.len() + 1, self.edges, self.useful.graph.measure);
            Ambiguity { node, graph, common }
        }))
    }

    fn search(
        &mut self,
        stops_at_ambiguity: bool,
        work: &mut Work,
    ) -> Result<Option<(Shape<Node>, Node)>, LimitError> {
        let leaves = self.useful.graph.edges.iter().filter(|(_, s)| matches!(s, Shape::Leaf(_)));
        let mut found: Vec<_> = leaves.map(|&(node, shape)| (shape, node)).collect();
        let mut members = Vec::new();
        loop {
            found.sort_unstable();
            if stops_at_ambiguity
                && let Some(&[twice, _]) = found.array_windows().find(|[a, b]| a == b)
            {
                return Ok(Some(twice));
            }
            found.dedup();
            for group in found.chunk_by(|a, b| a.0 == b.0) {
                work.spend(EDGE_COST)?;
                members.clear();
                members.extend(group.iter().map(|&(_, node)| node));
                self.add(group[0].0, &members);
            }
            found.clear();
            let mut queued = std::iter::from_fn(|| self.queue.pop());
            let Some(Reverse((_, set))) = queued.find(|&Reverse((n, set))| n == self.least[set])
            else {
                return Ok(None);
            };
            self.expand(set, &mut found, work)?;
        }
    }

    fn least_by(&self, shape: Shape<Node>) -> Size {
        self.useful.graph.measure.of(shape.map(|set| self.least[set]))
    }

    fn add(&mut self, shape: Shape<Node>, members: &[Node]) {
        if members == [Node::ROOT] {
            return self.edges.push((Node::ROOT, shape));
        }
        let (size, (set, is_new)) = (self.least_by(shape), self.sets.insert(members));
        self.edges.push((set, shape));
        if is_new {
            self.least.push(size);
        }
        if is_new || size < self.least[set] {
            self.least[set] = size;
            self.queue.push(Reverse((size, set)));
        }
    }

    /// Finds each shape whose parts are `set` and earlier sets, with each node that derives it.
    fn expand(
        &mut self,
        set: Node,
        found: &mut Vec<(Shape<Node>, Node)>,
        work: &mut Work,
    ) -> Result<(), LimitError> {
        let Useful { graph, bound, .. } = self.useful;
        for &member in &self.sets[set] {
            self.holders[member].push(set);
        }
        for &member in &self.sets[set] {
            for &edge in &graph.uses[member] {
                let ((node, shape), before) = (graph.edges[edge], found.len());
                let fits = |&shape: &_| self.least_by(shape) + self.useful.context(node) <= *bound;
                let mut add = |shapes: &mut dyn Iterator<Item = Shape<Node>>| {
                    found.extend(shapes.take_while(fits).map(|shape| (shape, node)));
                };
                if let Shape::Pair(left, right) = shape {
                    if left == member {
                        add(&mut self.holders[right].iter().map(|&other| Shape::Pair(set, other)));
                    }
                    if right == member {
                        let others = self.holders[left].iter().filter(|&&other| other != set);
                        add(&mut others.map(|&other| Shape::Pair(other, set)));
                    }
                } else {
                    add(&mut std::iter::once(shape.map(|_| set)));
                }
                work.spend(4 + MEMBER_COST * (found.len() - before))?;
            }
        }
        Ok(())
    }
}

impl Useful {
    /// Whether no symbol has two children, as in words.
    pub(super) fn is_unary(&self) -> bool {
        !self.graph.edges.iter().any(|(_, shape)| matches!(shape, Shape::Pair(..)))
    }

    /// The construction from the root down, which is right only for a graph that
    /// [is unary](Self::is_unary).
    pub(super) fn downward(&self, work: &mut Work) -> Result<Graph, LimitError> {
        let graph = &self.graph;
        let mut sets = Interner::<Node, Node>::default();
        sets.insert(&[Node::ROOT]);
        // Sets are taken in the order of their depth.
        let mut depths: IdVec<Node, _> = vec![Size(0)].into();
        let (mut edges, mut shapes, mut next) = (Vec::new(), Vec::new(), 0);
        while next < sets.len() {
            let set = Node::new(next);
            let fits =
                |&&edge: &_| graph.least_by(edge).is_some_and(|n| depths[set] + n <= self.bound);
            shapes.clear();
            for &member in &sets[set] {
                work.spend(MEMBER_COST * graph.edges_of[member].len())?;
                shapes.extend(
                    graph.edges_of[member].iter().filter(fits).map(|&edge| graph.shape(edge)),
                );
            }
            shapes.sort_unstable();
            shapes.dedup();
            for group in shapes.chunk_by(|a, b| a.label() == b.label()) {
                work.spend(EDGE_COST)?;
                let parts: Vec<_> = group.iter().flat_map(|shape| shape.parts()).collect();
                edges.push((set, group[0].map(|_| sets.insert(&parts).0)));
                depths.resize(sets.len(), graph.measure.of(group[0].map(|_| depths[set])));
            }
            next += 1;
        }
        Ok(Graph::new(sets.len(), edges, graph.measure))
    }
}
