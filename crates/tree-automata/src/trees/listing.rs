//! Lists the accepted trees in order, lazily.
//!
//! This is the lazy search for the k best of Huang and Chiang. Each node keeps a list of the trees
//! that it has produced, and a frontier of candidates. A candidate is a hyperedge with a *place* in
//! the list of each part. Only the last candidate taken adds its successors to the frontier, and
//! that may need one more tree from each part.
//!
//! Replacing a part by a later one gives a later tree in the order of [`Term`]. That order is
//! total, so all derivations of one tree leave a frontier consecutively, and all but the first are
//! dropped there. An ambiguous automaton therefore needs no subsets.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::iter::FusedIterator;

use smallvec::SmallVec;
use tree_core::internal::{IdVec, Named, Work};
use tree_core::{Alphabet, Limit, LimitError, Limits, Operation, Size, Term};

use super::SharedTerm;
use super::bounded::Bound;
use super::graph::{Graph, Hyperedge, Measure, Node, Shape};
use super::store::{Store, Value};
use crate::Automaton;
use crate::ops::epsilon::Unexpanded;

/// The bytes of a candidate, and the steps of its passage through a frontier.
const CANDIDATE_COST: usize = 32;

/// The accepted trees in the order of [`Term`], each once. See [`Automaton::trees`].
///
/// It owns its data. The search keeps what it has found, so one budget of [`Limit::Work`] covers
/// the whole of it. It ends after an error.
#[derive(Debug)]
pub struct Trees {
    alphabet: Alphabet,
    graph: Graph,
    store: Store,
    lists: IdVec<Node, List>,
    limits: Limits,
    max_size: Size,
    /// How many trees were returned; `None` once the list has ended.
    given: Option<usize>,
}

#[derive(Clone, Debug, Default)]
struct List {
    trees: SmallVec<[Value; 4]>,
    /// Made when the second tree is asked for.
    frontier: Option<Box<Frontier>>,
}

#[derive(Clone, Debug, Default)]
struct Frontier {
    /// The candidates of the current size, the next one last.
    now: Vec<Candidate>,
    later: BinaryHeap<Reverse<Candidate>>,
    /// The candidate whose successors are still to be added.
    taken: Option<Candidate>,
    is_exhausted: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    size: Size,
    edge: Hyperedge,
    places: [u32; 2],
    shape: Shape<Value>,
}

impl Automaton {
    /// The accepted trees, smallest first and with no repeats, found as they are asked for. Trees
    /// of one size come in the order of [`Term`], so the list depends only on the language.
    ///
    /// ```
    /// use tree_automata::Automaton;
    ///
    /// let binary: Automaton = "Final States t  Transitions a -> t  f(t, t) -> t".parse()?;
    /// let third = binary.trees(&Default::default()).nth(2).expect("there is no end")?;
    /// assert_eq!(third.to_string(), "f(a, f(a, a))");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn trees(&self, limits: &Limits) -> Trees {
        self.trees_of(Graph::of(self, Measure::Nodes), limits)
    }

    /// Those of the [`trees`](Self::trees) that are within `bound`. The others are never listed, so
    /// their number does not matter.
    ///
    /// # Errors
    ///
    /// If restricting the automaton passes [`Limit::Work`].
    #[doc(hidden)]
    pub fn trees_within(&self, bound: &Bound, limits: &Limits) -> Result<Trees, LimitError> {
        Unexpanded::from(self).trees_within(bound, limits)
    }

    fn trees_of(&self, graph: Graph, limits: &Limits) -> Trees {
        Trees {
            alphabet: self.alphabet.clone(),
            store: Store::new(Work::new(limits)),
            lists: vec![List::default(); graph.len()].into(),
            graph,
            limits: *limits,
            max_size: Size::SATURATED,
            given: Some(0),
        }
    }
}

impl Unexpanded<'_> {
    pub(crate) fn trees_within(self, bound: &Bound, limits: &Limits) -> Result<Trees, LimitError> {
        let graph = Graph::with_epsilons(self, bound.measure());
        let within = |bound: &Bound| {
            let (graph, _) =
                Operation::Listing.run(|| graph.within(bound, &mut Work::new(limits)))?;
            Ok(self.rules.trees_of(graph, limits))
        };
        let Bound::Size(sizes) = bound else { return within(bound) };
        // The list goes by size, so only the start of the range needs another graph.
        let (first, last) = (*sizes.start(), Size(*sizes.end()));
        if graph.smallest[Node::ROOT].is_none_or(|(least, _)| first <= least.0) {
            return Ok(self.rules.trees_of(graph, limits).up_to(last));
        }
        Ok(within(&Bound::Size(first..=Size::SATURATED.0))?.up_to(last))
    }
}

impl Trees {
    /// Ends the list before the first tree with more than `size` nodes.
    #[must_use]
    pub fn up_to(self, size: Size) -> Self {
        Self { max_size: size, ..self }
    }

    /// The rest of the list, with no tree written out, so that [`Limit::Size`] does not apply.
    pub fn shared(mut self) -> impl Iterator<Item = Result<SharedTerm, LimitError>> {
        std::iter::from_fn(move || self.next_as(|tree, _| Ok(tree)))
    }

    fn next_as<T>(
        &mut self,
        convert: impl FnOnce(SharedTerm, &mut Work) -> Result<T, LimitError>,
    ) -> Option<Result<T, LimitError>> {
        let given = self.given.take()?;
        let tree = self.find(given).transpose()?;
        let tree = tree.and_then(|tree| convert(tree, &mut self.store.work));
        self.given = tree.is_ok().then_some(given + 1);
        Some(tree)
    }

    /// The tree at `place`, which is the first that has not been found.
    fn find(&mut self, place: usize) -> Result<Option<SharedTerm>, LimitError> {
        Operation::Listing.run(|| if place == 0 { self.start() } else { self.advance() })?;
        let tree = self.lists[Node::ROOT].trees.get(place).copied();
        let Some(tree) = tree.filter(|&tree| self.store.size(tree) <= self.max_size) else {
            return Ok(None);
        };
        // Sizes that do not fit in 64 bits cannot be put in order.
        let fitting = self.limits.with(Limit::Size, Size::SATURATED.0 - 1);
        fitting.check_total(Limit::Size, self.store.size(tree).0)?;
        Ok(Some(self.store.export(tree, &self.alphabet)))
    }

    /// Finds the first tree of every node.
    fn start(&mut self) -> Result<(), LimitError> {
        let Self { alphabet, graph, store, lists, .. } = self;
        let mut pending: Vec<_> = graph.order.iter().rev().copied().collect();
        while let Some(&node) = pending.last() {
            // The sources of its epsilon rules may have trees as small as its own, so they go first.
            let waiting = pending.len();
            if lists[node].trees.is_empty() {
                for &edge in &graph.edges_of[node] {
                    if let Shape::Same(source) = graph.shape(edge)
                        && lists[source].trees.is_empty()
                        && graph.least_by(edge) == Some(graph.least(node))
                    {
                        pending.push(source);
                    }
                }
            }
            if pending.len() > waiting {
                continue;
            }
            pending.pop();
            if !lists[node].trees.is_empty() {
                continue;
            }
            store.work.spend(size_of::<List>())?;
            let mut first = None;
            for &edge in &graph.edges_of[node] {
                if let Some(Candidate { size, shape, .. }) =
                    candidate(graph, store, lists, edge, [0, 0])
                    && size == graph.least(node)
                    && first.is_none_or(|first| store.compare(shape, first, alphabet).is_lt())
                {
                    first = Some(shape);
                }
            }
            lists[node].trees.extend(first.map(|shape| store.add(shape)));
        }
        Ok(())
    }

    /// Finds one more tree of the root, if there is one.
    /// A part is only asked for the successor of a proper piece of the asking node's last tree, or
    /// along an epsilon rule. So the requests cannot form a cycle.
    fn advance(&mut self) -> Result<(), LimitError> {
        let Self { alphabet, graph, store, lists, .. } = self;
        let mut asked = vec![Node::ROOT];
        while let Some(&node) = asked.last() {
            store.work.spend(8)?;
            if let Some(part) = awaited(graph, lists, node) {
                asked.push(part);
                continue;
            }
            let mut frontier = lists[node].frontier.take().unwrap_or_else(|| {
                let edges = &graph.edges_of[node];
                store.work.charge(size_of::<Frontier>() + CANDIDATE_COST * edges.len());
                let firsts =
                    edges.iter().filter_map(|&w| candidate(graph, store, lists, w, [0, 0]));
                Box::new(Frontier { later: firsts.map(Reverse).collect(), ..Frontier::default() })
            });
            if let Some(taken) = frontier.taken {
                for (_, places) in successors(graph, taken) {
                    if let Some(next) = candidate(graph, store, lists, taken.edge, places) {
                        frontier.add(next, store, alphabet);
                    }
                }
            }
            frontier.take(store, alphabet);
            let tree = frontier.taken.map(|taken| store.add(taken.shape));
            let list = &mut lists[node];
            if tree.as_ref() != list.trees.last() {
                list.trees.extend(tree);
                asked.pop();
            }
            list.frontier = Some(frontier);
        }
        Ok(())
    }
}

/// The candidate with its parts at these places, if their lists are that long.
fn candidate(
    graph: &Graph,
    store: &Store,
    lists: &IdVec<Node, List>,
    edge: Hyperedge,
    places: [u32; 2],
) -> Option<Candidate> {
    let at = |part: Node, side: usize| lists[part].trees.get(places[side] as usize).copied();
    let shape = store.plain(graph.shape(edge).try_map(at)?);
    Some(Candidate { size: store.size_of(shape), edge, places, shape })
}

/// The successors of a candidate: the part that advances with its new place, and both places. The
/// left part advances only while the right one is at place 0, so each candidate is reached once.
fn successors(graph: &Graph, from: Candidate) -> impl Iterator<Item = ((Node, usize), [u32; 2])> {
    let [left, right] = from.places;
    let moves = [(left + 1, [left + 1, right]), (right + 1, [left, right + 1])];
    let moves = graph.shape(from.edge).parts().zip(moves).skip((right > 0).into());
    moves.map(|(part, (place, places))| ((part, place as usize), places))
}

/// A part that must find another tree before `node` can go on.
fn awaited(graph: &Graph, lists: &IdVec<Node, List>, node: Node) -> Option<Node> {
    let is_awaited = |&(part, place): &(Node, usize)| {
        let List { trees, frontier } = &lists[part];
        place == trees.len() && frontier.as_ref().is_none_or(|frontier| !frontier.is_exhausted)
    };
    let taken = lists[node].frontier.as_ref()?.taken?;
    successors(graph, taken).map(|(new, _)| new).find(is_awaited).map(|(part, _)| part)
}

impl Frontier {
    fn add(&mut self, new: Candidate, store: &mut Store, alphabet: &Alphabet) {
        store.work.charge(CANDIDATE_COST);
        if self.taken.is_some_and(|taken| taken.size < new.size) {
            return self.later.push(Reverse(new));
        }
        // Its place is nearly always the end, so an exponential search starts there. With many
        // symbols, that saves over a quarter of the time of listing.
        let mut is_later =
            |other: &Candidate| store.compare(other.shape, new.shape, alphabet).is_gt();
        let (mut start, mut step) = (self.now.len(), 1);
        while start > 0 && !is_later(&self.now[start - 1]) {
            (start, step) = (start.saturating_sub(step), 2 * step);
        }
        let end = self.now.len().min(start + step / 2);
        let place = start + self.now[start..end].partition_point(is_later);
        store.work.charge((self.now.len() - place) / 4);
        self.now.insert(place, new);
    }

    fn take(&mut self, store: &mut Store, alphabet: &Alphabet) {
        if self.now.is_empty() {
            while let Some(&Reverse(next)) = self.later.peek()
                && self.now.first().is_none_or(|first| first.size == next.size)
            {
                self.later.pop();
                self.now.push(next);
            }
            self.now.sort_by(|a, b| store.compare(b.shape, a.shape, alphabet));
        }
        self.taken = self.now.pop();
        self.is_exhausted = self.taken.is_none();
    }
}

impl Iterator for Trees {
    type Item = Result<Term, LimitError>;

    fn next(&mut self) -> Option<Self::Item> {
        let limits = self.limits;
        self.next_as(|tree, work| tree.write_out(&limits, work))
    }
}

impl FusedIterator for Trees {}
