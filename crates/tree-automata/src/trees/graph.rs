//! An automaton as a hypergraph, with its rules binarised: each hyperedge has at most two *parts*.
//!
//! The rule `f(p, q, r) -> s` becomes `[pq] = Pair(p, q)`, `[pqr] = Pair([pq], r)` and
//! `s = Apply(f, [pqr])`. A node thus stands for trees or for *rows*, which are sequences of trees,
//! and a rule of rank 100 is a hundred small hyperedges. Derivations of the root and accepting runs
//! correspond one to one.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use hashbrown::HashMap;
use tree_core::internal::{IdVec, Lists, components};
use tree_core::{Size, SymbolId};

use crate::ops::epsilon::Unexpanded;
use crate::{Automaton, StateId};

tree_core::define_id! {
    /// A set of trees, or of rows of trees.
    pub(super) struct Node;
}

tree_core::define_id! {
    /// A production of a node: one way to derive its trees from those of other nodes.
    pub(super) struct Hyperedge;
}

impl Node {
    /// The accepted trees. No hyperedge has it as a part. Only its hyperedges are [`Shape::Same`],
    /// but for epsilon rules that were kept.
    pub(super) const ROOT: Self = Self::new(0);

    /// The node of a state, in the graph of its automaton.
    #[inline]
    pub(super) fn of(state: StateId) -> Self {
        Self::new(1 + state.index())
    }

    /// The inverse of [`of`](Self::of).
    pub(super) fn state(self) -> StateId {
        StateId::new(self.index() - 1)
    }
}

/// How a tree or a row is made of its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Shape<T> {
    Leaf(SymbolId),
    /// A symbol above the row of its children.
    Apply(SymbolId, T),
    /// A row, and one more tree.
    Pair(T, T),
    /// The part itself, as in an epsilon rule.
    Same(T),
}

impl<T: Copy> Shape<T> {
    #[inline]
    pub(super) fn symbol(self) -> Option<SymbolId> {
        match self {
            Self::Leaf(symbol) | Self::Apply(symbol, _) => Some(symbol),
            Self::Pair(..) | Self::Same(_) => None,
        }
    }

    #[inline]
    pub(super) fn parts(self) -> impl Iterator<Item = T> + Clone {
        let (first, second) = match self {
            Self::Leaf(_) => (None, None),
            Self::Apply(_, part) | Self::Same(part) => (Some(part), None),
            Self::Pair(left, right) => (Some(left), Some(right)),
        };
        first.into_iter().chain(second)
    }

    #[inline]
    pub(super) fn map<U>(self, mut convert: impl FnMut(T) -> U) -> Shape<U> {
        match self {
            Self::Leaf(symbol) => Shape::Leaf(symbol),
            Self::Apply(symbol, part) => Shape::Apply(symbol, convert(part)),
            Self::Pair(left, right) => Shape::Pair(convert(left), convert(right)),
            Self::Same(part) => Shape::Same(convert(part)),
        }
    }

    /// Converts each part, given with its position, 0 or 1. It is `None` if any conversion is.
    #[inline]
    pub(super) fn try_map<U>(self, convert: impl Fn(T, usize) -> Option<U>) -> Option<Shape<U>> {
        Some(match self {
            Self::Leaf(symbol) => Shape::Leaf(symbol),
            Self::Apply(symbol, part) => Shape::Apply(symbol, convert(part, 0)?),
            Self::Pair(left, right) => Shape::Pair(convert(left, 0)?, convert(right, 1)?),
            Self::Same(part) => Shape::Same(convert(part, 0)?),
        })
    }

    /// Calls `visit` with each distinct part, and with the other part if there are two.
    #[inline]
    pub(super) fn each_part(self, mut visit: impl FnMut(T, Option<T>))
    where
        T: Eq,
    {
        match self {
            Self::Leaf(_) => {}
            Self::Apply(_, part) | Self::Same(part) => visit(part, None),
            Self::Pair(left, right) => {
                visit(left, Some(right));
                if left != right {
                    visit(right, Some(left));
                }
            }
        }
    }

    /// The shape without its parts.
    pub(super) fn label(self) -> Shape<()> {
        self.map(|_| ())
    }
}

/// What "small" means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Measure {
    Nodes,
    Height,
}

impl Measure {
    /// The measure of a whole, from those of its parts.
    #[inline]
    pub(super) fn of(self, shape: Shape<Size>) -> Size {
        match (shape, self) {
            (Shape::Leaf(_), _) => Size(1),
            (Shape::Apply(_, row), _) => row + Size(1),
            (Shape::Pair(left, right), Self::Nodes) => left + right,
            (Shape::Pair(left, right), Self::Height) => left.max(right),
            (Shape::Same(part), _) => part,
        }
    }
}

/// For each node, a least measure and the first hyperedge that attains it.
pub(super) type Least = IdVec<Node, Option<(Size, Hyperedge)>>;

#[derive(Clone, Debug)]
pub(super) struct Graph {
    pub(super) measure: Measure,
    pub(super) edges: IdVec<Hyperedge, (Node, Shape<Node>)>,
    pub(super) edges_of: Lists<Node, Hyperedge>,
    /// The hyperedges that have a node as a part, each once.
    pub(super) uses: Lists<Node, Hyperedge>,
    /// A smallest tree of each node that has one.
    pub(super) smallest: Least,
    /// The nodes that have a tree. Each comes after the parts of all its trees with the fewest
    /// nodes, unless such a part is the source of an epsilon rule.
    pub(super) order: Vec<Node>,
}

impl Graph {
    pub(super) fn of(automaton: &Automaton, measure: Measure) -> Self {
        let (len, edges) =
            Self::edges_for(automaton, automaton.rules().len(), automaton.final_states());
        Self::new(len, edges, measure)
    }

    /// As [`of`](Self::of), with a [`Shape::Same`] for each epsilon rule. These form no cycle, since
    /// the states on one share a node.
    pub(super) fn with_epsilons(automaton: Unexpanded<'_>, measure: Measure) -> Self {
        let Unexpanded { rules, epsilons } = automaton;
        if epsilons.is_empty() {
            return Self::of(rules, measure);
        }
        let (len, mut edges) = Self::edges_for(rules, rules.rules().len(), rules.final_states());
        let mut merged: IdVec<Node, Node> = Node::range(len).collect();
        for (_, members) in components(&automaton.epsilon_targets()).iter() {
            for &member in members {
                merged[Node::of(member)] = Node::of(members[0]);
            }
        }
        edges.extend(epsilons.iter().map(|&(p, q)| (Node::of(q), Shape::Same(Node::of(p)))));
        for (node, shape) in &mut edges {
            (*node, *shape) = (merged[*node], shape.map(|part| merged[part]));
        }
        edges.retain(|&(node, shape)| shape != Shape::Same(node));
        Self::new(len, edges, measure)
    }

    /// The number of nodes, and the hyperedges, for the first `rules` rules and these `roots`. The
    /// hyperedges that have a symbol are in the order of their rules.
    pub(super) fn edges_for(
        automaton: &Automaton,
        rules: usize,
        roots: impl Iterator<Item = StateId>,
    ) -> (usize, Vec<(Node, Shape<Node>)>) {
        let node = |state: &StateId| Node::of(*state);
        let mut len = 1 + automaton.state_count();
        let mut edges = Vec::with_capacity(automaton.input_size() - automaton.state_count());
        let mut rows = HashMap::with_capacity(edges.capacity() / 3);
        for rule in automaton.rules().take(rules) {
            let row = rule.children.iter().map(node).reduce(|left, right| {
                *rows.entry((left, right)).or_insert_with(|| {
                    edges.push((Node::new(len), Shape::Pair(left, right)));
                    len += 1;
                    Node::new(len - 1)
                })
            });
            let shape = row.map_or(Shape::Leaf(rule.symbol), |row| Shape::Apply(rule.symbol, row));
            edges.push((node(&rule.target), shape));
        }
        edges.extend(roots.map(|state| (Node::ROOT, Shape::Same(node(&state)))));
        (len, edges)
    }

    pub(super) fn new(len: usize, edges: Vec<(Node, Shape<Node>)>, measure: Measure) -> Self {
        let mut graph = Self::indexed(len, edges, measure);
        graph.smallest = vec![None; len].into();
        graph.find_smallest();
        graph
    }

    /// The graph without its smallest trees, for a search that has its own order.
    pub(super) fn indexed(len: usize, edges: Vec<(Node, Shape<Node>)>, measure: Measure) -> Self {
        let numbered = || Hyperedge::range(edges.len()).zip(&edges);
        let edges_of = Lists::group(len, numbered().map(|(edge, &(node, _))| (node, edge)));
        let mut uses = Vec::with_capacity(2 * edges.len());
        for (edge, (_, shape)) in numbered() {
            shape.each_part(|part, _| uses.push((part, edge)));
        }
        let (uses, smallest) = (Lists::group(len, uses.iter().copied()), Least::new());
        Self { measure, edges: edges.into(), edges_of, uses, smallest, order: Vec::new() }
    }

    pub(super) fn len(&self) -> usize {
        self.edges_of.len()
    }

    #[inline]
    pub(super) fn shape(&self, edge: Hyperedge) -> Shape<Node> {
        self.edges[edge].1
    }

    /// The measure of a smallest tree of a node that has trees.
    #[inline]
    pub(super) fn least(&self, node: Node) -> Size {
        self.smallest[node].expect("the node has a tree").0
    }

    /// The measure of a smallest tree that `edge` makes, if it makes any.
    #[inline]
    pub(super) fn least_by(&self, edge: Hyperedge) -> Option<Size> {
        let least = |part: Node| Some(self.smallest[part]?.0);
        Some(self.measure.of(self.shape(edge).try_map(|part, _| least(part))?))
    }

    /// Finds the smallest trees, by Knuth's generalisation of Dijkstra's algorithm.
    fn find_smallest(&mut self) {
        let mut offers: Least = vec![None; self.len()].into();
        let mut queue = BinaryHeap::new();
        let is_leaf = |&edge: &Hyperedge| matches!(self.shape(edge), Shape::Leaf(_));
        let mut ready: Vec<_> = Hyperedge::range(self.edges.len()).filter(is_leaf).collect();
        loop {
            let node = if let Some(edge) = ready.pop() {
                let Some(size) = self.least_by(edge) else { continue };
                let node = self.edges[edge].0;
                if self.smallest[node].is_some() || offers[node].is_some_and(|o| o <= (size, edge))
                {
                    continue;
                }
                offers[node] = Some((size, edge));
                // A node with one hyperedge skips the queue, which saves a tenth of the time to
                // find a smallest tree. Among nodes of equal size, the root comes last.
                if self.edges_of[node].len() > 1 {
                    queue.push((Reverse(size), node));
                    continue;
                }
                node
            } else if let Some((_, node)) = queue.pop() {
                node
            } else {
                return;
            };
            if self.smallest[node].is_none() {
                self.smallest[node] = offers[node];
                self.order.push(node);
                ready.extend(&self.uses[node]);
            }
        }
    }
}

/// A graph with only the hyperedges that some accepted tree within a bound uses.
#[derive(Debug)]
pub(super) struct Useful {
    pub(super) graph: Graph,
    pub(super) bound: Size,
    /// For each used node, the measure of its smallest context in an accepted tree, and the
    /// hyperedge just above it there. The root's hyperedge is a dummy.
    pub(super) contexts: Least,
}

impl Useful {
    pub(super) fn new(mut graph: Graph, bound: Size) -> Self {
        let mut contexts: Least = vec![None; graph.len()].into();
        contexts[Node::ROOT] = Some((Size(0), Hyperedge::new(0)));
        let mut queue = BinaryHeap::from([Reverse((Size(0), Node::ROOT))]);
        let (mut is_used, mut single_use) = (vec![false; graph.edges.len()], Vec::new());
        while let Some((around, node)) = single_use.pop().or_else(|| Some(queue.pop()?.0)) {
            if contexts[node].is_some_and(|(least, _)| least < around) {
                continue;
            }
            for &edge in &graph.edges_of[node] {
                if graph.least_by(edge).is_none_or(|size| around + size > bound) {
                    continue;
                }
                is_used[edge.index()] = true;
                let shape = graph.shape(edge);
                shape.each_part(|part, sibling| {
                    let size = match sibling {
                        Some(sibling) if graph.measure == Measure::Nodes => {
                            around + graph.least(sibling)
                        }
                        _ => around + Size(shape.symbol().is_some().into()),
                    };
                    if contexts[part].is_none_or(|(least, _)| size < least) {
                        contexts[part] = Some((size, edge));
                        match graph.uses[part].len() {
                            1 => single_use.push((size, part)),
                            _ => queue.push(Reverse((size, part))),
                        }
                    }
                });
            }
        }
        if !is_used.contains(&false) {
            return Self { graph, bound, contexts };
        }
        let (len, mut edges) = (graph.len(), Vec::from(std::mem::take(&mut graph.edges)));
        let mut is_used = is_used.into_iter();
        edges.retain(|_| is_used.next() == Some(true));
        Self::new(Graph::new(len, edges, graph.measure), bound)
    }

    /// The measure of the smallest context of a used node.
    #[inline]
    pub(super) fn context(&self, node: Node) -> Size {
        self.contexts[node].expect("the node is used").0
    }
}
