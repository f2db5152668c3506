//! Trees with two accepting runs.
//! Two runs on one tree diverge at some highest position, where they take different hyperedges of
//! one graph node. So a graph whose hyperedges are all useful is ambiguous exactly when two
//! hyperedges of a node derive a common tree.

use hashbrown::HashMap;
use tree_core::internal::{Interner, Lists, Portfolio, Schedule, Work, equal_range};
use tree_core::{Alphabet, LimitError, Limits, Size, Term};

use super::SharedTerm;
use super::graph::{Graph, Measure, Node, Shape, Useful};
use super::store::Store;
use super::subsets::{Ambiguity, EDGE_COST, Upward};
use crate::Automaton;

/// The budgets for finding ambiguity, and for removing it.
pub(super) const SCHEDULE: Schedule = Schedule {
    // The first round lets the subset construction finish on a nearly deterministic automaton.
    base: 100_000,
    per_size: 128,
    // With this factor, all earlier rounds together cost a third of the last.
    growth: 4,
    parts: 4,
};

impl Automaton {
    /// An accepted tree with two accepting runs; `None` if the automaton is unambiguous.
    ///
    /// This takes linear time if the automaton is deterministic in either direction, and at worst
    /// quadratic time.
    ///
    /// # Errors
    ///
    /// If the search passes the limit on work, or the tree passes the limit on size.
    pub fn ambiguous_tree(&self, limits: &Limits) -> Result<Option<Term>, LimitError> {
        self.shared_ambiguous_tree(limits)?.map(|tree| tree.to_term(limits)).transpose()
    }

    /// As [`ambiguous_tree`](Self::ambiguous_tree), for a tree of any size.
    ///
    /// # Errors
    ///
    /// If the search passes the limit on work.
    pub fn shared_ambiguous_tree(&self, limits: &Limits) -> Result<Option<SharedTerm>, LimitError> {
        if self.is_deterministic() {
            return Ok(None);
        }
        let useful = Useful::new(Graph::of(self, Measure::Nodes), Size::SATURATED);
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        enum Method {
            BottomUpSubsets,
            TopDownPairs,
        }
        // Neither method is the likelier to succeed, so the first may use half of the work.
        let (mut work, schedule) = (Work::new(limits), Schedule { parts: 2, ..SCHEDULE });
        let portfolio = Portfolio::new(&mut work, schedule, self.input_size());
        let methods = [Method::BottomUpSubsets, Method::TopDownPairs];
        let ambiguity =
            portfolio.run(&methods, Method::TopDownPairs, |method, work| match method {
                Method::BottomUpSubsets => Upward::new(&useful).ambiguity(work).map(Some),
                Method::TopDownPairs => useful.ambiguity(work).map(Some),
            })?;
        Ok(ambiguity.map(|ambiguity| useful.ambiguous_tree(&ambiguity, &self.alphabet)))
    }
}

impl Useful {
    /// Searches the product of the graph with itself, from the top down, for a tree with two runs.
    pub(super) fn ambiguity(&self, work: &mut Work) -> Result<Option<Ambiguity>, LimitError> {
        let graph = &self.graph;
        work.spend(4 * graph.edges.len())?;
        let mut sorted: Vec<_> = graph.edges.iter().copied().collect();
        sorted.sort_unstable();
        let shapes = Lists::group(graph.len(), sorted.into_iter());
        // The product's nodes are the graph's own, then one for each pair. A node paired with
        // itself stands for the trees that two different hyperedges of it both derive.
        let mut pairs = Interner::<usize, Node>::default();
        for (node, own) in shapes.iter() {
            if own.array_windows().any(|[a, b]| a.label() == b.label()) {
                pairs.insert(&[node, node]);
            }
        }
        let (goals, mut edges, mut next) = (pairs.len(), Vec::new(), 0);
        let product = |pair: usize| Node::new(graph.len() + pair);
        while next < pairs.len() {
            let (a, b) = (pairs[next][0], pairs[next][1]);
            let (a, b) = if shapes[a].len() <= shapes[b].len() { (a, b) } else { (b, a) };
            work.spend(8 * shapes[a].len())?;
            for &own in &shapes[a] {
                let others = equal_range(&shapes[b], |shape| shape.label(), own.label());
                work.spend(EDGE_COST * others.len())?;
                for other in others.iter().filter(|&&other| a != b || own < other) {
                    let mut partners = other.parts();
                    let shape = own.map(|x| match partners.next() {
                        Some(y) if x != y => product(pairs.insert(&[x.min(y), x.max(y)]).0),
                        _ => x,
                    });
                    edges.push((product(next), shape));
                }
            }
            next += 1;
        }
        if goals == 0 {
            return Ok(None);
        }
        edges.extend(graph.edges.iter());
        let both = Graph::new(graph.len() + pairs.len(), edges, graph.measure);
        let size = |goal: usize| {
            Some((both.smallest[product(goal)]?.0 + self.context(pairs[goal][0]), goal))
        };
        let smallest = (0..goals).filter_map(size).min().filter(|&(size, _)| size <= self.bound);
        Ok(smallest.map(|(_, goal)| Ambiguity {
            node: pairs[goal][0],
            graph: both,
            common: product(goal),
        }))
    }

    /// A smallest common tree of `clash`, in the smallest context of its node.
    fn ambiguous_tree(&self, ambiguity: &Ambiguity, alphabet: &Alphabet) -> SharedTerm {
        let mut store = Store::new(Work::unlimited());
        let mut tree = store.smallest(&ambiguity.graph, ambiguity.common, &mut HashMap::new());
        let (mut node, mut known) = (ambiguity.node, HashMap::new());
        while let Some((_, edge)) = self.contexts[node].filter(|_| node != Node::ROOT) {
            let (parent, shape) = self.graph.edges[edge];
            let mut smallest = |part| store.smallest(&self.graph, part, &mut known);
            let shape = match shape {
                Shape::Pair(left, right) if left == node => Shape::Pair(tree, smallest(right)),
                Shape::Pair(left, _) => Shape::Pair(smallest(left), tree),
                _ => shape.map(|_| tree),
            };
            (node, tree) = (parent, store.add(shape));
        }
        store.export(tree, alphabet)
    }
}
