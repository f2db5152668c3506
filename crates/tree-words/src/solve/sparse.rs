//! State elimination in a large automaton, in a fixed order, until a small one is left.

use std::collections::{BTreeMap, BTreeSet};

use tree_core::LimitError;

use super::algebra::Algebra;
use super::eliminate::{Degrees, Gnfa, MOST_SEARCHED};
use crate::regex::terms::{EMPTY, TermId, Terms};

/// The work of adding to an edge of a [`Graph`], whose maps are slow and large.
const EDGE_WORK: usize = 150;

/// Which state goes next. The states are numbered by their distance from the start.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Order {
    /// The one that adds the fewest letters.
    Cheapest,
    /// From the end backwards, which copies nothing in a chain whose states all lead to its start.
    Farthest,
    /// The same for the reversed words.
    Nearest,
}

impl Gnfa {
    /// Eliminates states until [`MOST_SEARCHED`] are left. An order by distance goes on to the end,
    /// so that it treats the copies of a repeated part alike. Gives up, with `None`, once the edges
    /// together are about to be heavier than `bound`, or the work has passed `deadline`.
    pub(super) fn reduce(
        &self,
        order: Order,
        bound: u64,
        deadline: u64,
        algebra: &mut Algebra,
    ) -> Result<Option<Self>, LimitError> {
        let kept = if order == Order::Cheapest { MOST_SEARCHED } else { 0 };
        if self.len <= kept {
            return Ok(Some(self.clone()));
        }
        let mut graph = Graph { states: vec![Links::default(); self.len + 1], weight: 0 };
        for &(from, term, to) in &self.edges {
            graph.add(from, term, to, algebra)?;
        }
        let rank = |graph: &Graph, state: usize| match order {
            Order::Cheapest => graph.states[state].growth(),
            Order::Farthest => -(state as i128),
            Order::Nearest => state as i128,
        };
        let mut ranks: Vec<_> = (0..=self.len).map(|state| rank(&graph, state)).collect();
        let mut queue: BTreeSet<_> = (0..self.len).map(|state| (ranks[state], state)).collect();
        while queue.len() > kept
            && let Some((least, state)) = queue.pop_first()
        {
            // Later eliminations add more than this one, so it predicts a hopeless case early.
            let steps = (queue.len() - kept) as u128;
            let future_growth =
                if order == Order::Cheapest { least.max(0) as u128 * steps } else { 0 };
            if graph.weight + future_growth > u128::from(bound)
                || algebra.work.has_reached(deadline.saturating_add(1))
            {
                algebra.work.spend(0)?;
                return Ok(None);
            }
            for other in graph.eliminate(state, algebra)? {
                if queue.remove(&(ranks[other], other)) {
                    ranks[other] = rank(&graph, other);
                    queue.insert((ranks[other], other));
                }
            }
        }
        let mut left: Vec<_> = queue.iter().map(|&(_, state)| state).chain([self.len]).collect();
        left.sort_unstable();
        let number = |state: usize| left.partition_point(|&other| other < state);
        let mut edges = Vec::new();
        for (from, links) in left.iter().map(|&state| &graph.states[state]).enumerate() {
            edges.extend(links.to.iter().map(|(&to, &term)| (from, term, number(to))));
            edges.push((from, links.self_loop, from));
        }
        Ok(Some(Self { len: left.len() - 1, edges }))
    }
}

/// The edges at a state of a [`Graph`].
#[derive(Clone)]
struct Links {
    from: BTreeSet<usize>,
    to: BTreeMap<usize, TermId>,
    self_loop: TermId,
    degrees: Degrees,
}

impl Default for Links {
    fn default() -> Self {
        Self {
            from: BTreeSet::new(),
            to: BTreeMap::new(),
            self_loop: EMPTY,
            degrees: Degrees::default(),
        }
    }
}

impl Links {
    fn growth(&self) -> i128 {
        Degrees { ins: self.from.len() as i128, outs: self.to.len() as i128, ..self.degrees }
            .growth()
    }
}

/// A large [`Gnfa`] as adjacency lists, so that an elimination touches only the neighbours.
struct Graph {
    states: Vec<Links>,
    weight: u128,
}

impl Graph {
    /// Replaces an edge, and gives what was on it.
    fn set(&mut self, from: usize, term: TermId, to: usize, terms: &Terms) -> TermId {
        let old = if from == to {
            Some(std::mem::replace(&mut self.states[from].self_loop, term))
        } else if term == EMPTY {
            self.states[to].from.remove(&from);
            self.states[from].to.remove(&to)
        } else {
            self.states[to].from.insert(from);
            self.states[from].to.insert(to, term)
        };
        let old = old.unwrap_or(EMPTY);
        let change = i128::from(terms.weight(term)) - i128::from(terms.weight(old));
        self.weight = self.weight.saturating_add_signed(change);
        if from == to {
            self.states[from].degrees.loop_weight += change;
        } else {
            self.states[from].degrees.out_weight += change;
            self.states[to].degrees.in_weight += change;
        }
        old
    }

    fn add(
        &mut self,
        from: usize,
        term: TermId,
        to: usize,
        algebra: &mut Algebra,
    ) -> Result<(), LimitError> {
        let links = &self.states[from];
        let old =
            if from == to { links.self_loop } else { links.to.get(&to).copied().unwrap_or(EMPTY) };
        let union = algebra.union(old, term);
        self.set(from, union, to, &algebra.terms);
        algebra.work.spend(EDGE_WORK)
    }

    /// Eliminates a state, and returns its neighbours.
    fn eliminate(&mut self, state: usize, algebra: &mut Algebra) -> Result<Vec<usize>, LimitError> {
        let Links { from, to, .. } = self.states[state].clone();
        let self_loop = self.set(state, EMPTY, state, &algebra.terms);
        let star = algebra.star(self_loop);
        for &target in to.keys() {
            self.set(state, EMPTY, target, &algebra.terms);
        }
        for &source in &from {
            let entry = self.set(source, EMPTY, state, &algebra.terms);
            for (&target, &exit) in &to {
                let path = algebra.concat(&[entry, star, exit]);
                self.add(source, path, target, algebra)?;
            }
        }
        Ok(from.into_iter().chain(to.into_keys()).collect())
    }
}
