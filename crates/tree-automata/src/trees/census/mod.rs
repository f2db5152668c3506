//! Counts and samples the accepted trees: takes an unambiguous graph, finds the [`windows`] of
//! sizes that matter, and fills them in a [`table`].

mod count;
mod heights;
mod numbers;
mod sampling;
mod table;
mod windows;

use std::ops::RangeInclusive;

use tree_core::internal::{Named, Work};
use tree_core::{Limit, LimitError, Limits, Operation, Size, Symbol, Term};

pub use self::count::Count;
use self::numbers::Multiplicities;
use self::sampling::Sampler;
use self::windows::Windows;
use super::SharedTerm;
use crate::Automaton;
use crate::trees::bounded::Bound;
use crate::trees::graph::{Graph, Measure, Node, Useful};
use crate::trees::store::Store;
use crate::trees::unambiguous::unambiguous;

/// The number of nodes on a longest branch of a tree, as [`Term::height`] gives it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Height(pub u64);

/// An automaton made ready to count its trees. See [`Automaton::census`].
///
/// It counts distinct trees, however many runs each has.
///
/// ```
/// use tree_automata::{Automaton, Height};
/// use tree_core::Size;
///
/// let binary: Automaton = "Final States t  Transitions a -> t  f(t, t) -> t".parse()?;
/// let census = binary.census(&Default::default());
/// assert_eq!(census.count(Size(9))?.to_u64(), Some(14));
/// assert_eq!(census.count_by_height(Height(4))?.to_u64(), Some(21));
/// assert_eq!(census.total()?, None);
/// assert_eq!(census.enumerate(2, None)?[1].to_string(), "f(a, a)");
/// assert_eq!(census.sample(Size(9), 3, 0)?.len(), 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Census {
    automaton: Automaton,
    /// The size of the largest accepted tree, if the language is finite.
    largest: Option<Size>,
    multiplicities: Multiplicities,
    limits: Limits,
}

impl Automaton {
    /// Prepares to count, list and sample the accepted trees within `limits`.
    pub fn census(&self, limits: &Limits) -> Census {
        // Some graphs come from the minimal automaton, whose symbols are sorted. Sorting them here
        // gives each symbol one id in every graph.
        let mut sorted: Vec<_> = self.alphabet.iter().map(|(_, symbol)| symbol).collect();
        sorted.sort_unstable();
        let automaton = self.trim().moved_to(sorted.into_iter().collect());
        let multiplicities = vec![1; automaton.alphabet.len()].into();
        Census { largest: automaton.largest_tree(), automaton, multiplicities, limits: *limits }
    }
}

impl Census {
    /// Counts each symbol as this many different ones, at least 1. Samples are then uniform once the
    /// caller has chosen uniformly among those at each node.
    #[doc(hidden)]
    #[must_use]
    pub fn with_multiplicities(mut self, of: impl Fn(&Symbol) -> u64) -> Self {
        self.multiplicities = self.automaton.alphabet.iter().map(|(_, f)| of(f).max(1)).collect();
        self
    }

    /// The number of accepted trees with exactly `size` nodes.
    ///
    /// # Errors
    ///
    /// If counting passes [`Limit::Work`].
    pub fn count(&self, size: Size) -> Result<Count, LimitError> {
        Ok(self.counts(size..=size)?.remove(0))
    }

    /// The [`count`](Self::count) of each of these sizes, at about the cost of the last.
    ///
    /// # Errors
    ///
    /// If counting passes [`Limit::Work`].
    pub fn counts(&self, sizes: RangeInclusive<Size>) -> Result<Vec<Count>, LimitError> {
        let (first, last) = (sizes.start().0, sizes.end().0);
        let (mut counts, mut work) = self.zeros(first, last)?;
        let windows = Operation::Counting.run(|| self.windows(Some(sizes)))?;
        let mut found = Operation::Counting.run(|| windows.count(&mut work))?;
        let start = windows.of[Node::ROOT].start;
        for (size, count) in (first..=last).zip(&mut counts) {
            if let Some(excess) = windows.excess(Size(size)) {
                count.0 = std::mem::take(&mut found[excess - start]);
            }
        }
        Ok(counts)
    }

    /// The number of accepted trees with exactly this height.
    ///
    /// # Errors
    ///
    /// If counting passes [`Limit::Work`].
    pub fn count_by_height(&self, height: Height) -> Result<Count, LimitError> {
        Ok(self.counts_by_height(height..=height)?.remove(0))
    }

    /// The [count](Self::count_by_height) of each of these heights, at about the cost of the last.
    ///
    /// # Errors
    ///
    /// If counting passes [`Limit::Work`].
    pub fn counts_by_height(
        &self,
        heights: RangeInclusive<Height>,
    ) -> Result<Vec<Count>, LimitError> {
        let (first, last) = (heights.start().0, heights.end().0);
        let (mut counts, mut work) = self.zeros(first, last)?;
        let found =
            Operation::Counting.run(|| {
                unambiguous(&self.automaton, Measure::Height, Size(last), &self.limits)?
                    .count_heights(first, &self.multiplicities, &mut work)
            })?;
        // No tree has the height 0.
        let rest = counts.iter_mut().skip((first == 0).into());
        for (count, n) in rest.zip(found) {
            count.0 = n;
        }
        Ok(counts)
    }

    /// The number of all accepted trees; `None` if there are infinitely many.
    ///
    /// # Errors
    ///
    /// If counting passes [`Limit::Work`].
    pub fn total(&self) -> Result<Option<Count>, LimitError> {
        let total = || {
            let counts = self.windows(None)?.count(&mut Work::new(&self.limits))?;
            Ok(Count(counts.into_iter().sum()))
        };
        self.largest.map(|_| Operation::Counting.run(total)).transpose()
    }

    /// The first `count` of the automaton's [`trees`](Automaton::trees). There are fewer if the
    /// language, or its part of at most `max_size` nodes, has fewer.
    ///
    /// # Errors
    ///
    /// If the search passes [`Limit::Work`], or a tree passes [`Limit::Size`].
    pub fn enumerate(&self, count: usize, max_size: Option<Size>) -> Result<Vec<Term>, LimitError> {
        let trees = self.automaton.trees(&self.limits);
        trees.up_to(max_size.unwrap_or(Size::SATURATED)).take(count).collect()
    }

    /// `count` accepted trees of exactly `size` nodes, each drawn uniformly and independently;
    /// none if there is no such tree. The same seed gives the same trees.
    ///
    /// # Errors
    ///
    /// If sampling passes [`Limit::Work`], or a tree passes [`Limit::Size`].
    pub fn sample(&self, size: Size, count: usize, seed: u64) -> Result<Vec<Term>, LimitError> {
        let mut work = Work::new(&self.limits);
        let trees = self.sample_shared(Some(size), count, seed)?;
        trees.iter().map(|tree| tree.write_out(&self.limits, &mut work)).collect()
    }

    /// As [`sample`](Self::sample), for trees of any size. With no `size` they are drawn from the
    /// whole language if that is finite, and otherwise there are none.
    ///
    /// # Errors
    ///
    /// If sampling passes [`Limit::Work`].
    pub fn sample_shared(
        &self,
        size: Option<Size>,
        count: usize,
        seed: u64,
    ) -> Result<Vec<SharedTerm>, LimitError> {
        self.sample_within(size.map(|size| Bound::Size(size.0..=size.0)).as_ref(), count, seed)
    }

    /// As [`sample_shared`](Self::sample_shared), with every tree within `bound` equally likely.
    ///
    /// # Errors
    ///
    /// If sampling passes [`Limit::Work`].
    #[doc(hidden)]
    pub fn sample_within(
        &self,
        bound: Option<&Bound>,
        count: usize,
        seed: u64,
    ) -> Result<Vec<SharedTerm>, LimitError> {
        let mut trees = Vec::new();
        if bound.is_none() && self.largest.is_none() {
            return Ok(trees);
        }
        Operation::Sampling.run(|| {
            let mut store = Store::new(Work::new(&self.limits));
            let windows = match bound {
                None => self.windows(None)?,
                Some(Bound::Size(sizes)) => {
                    self.windows(Some(Size(*sizes.start())..=Size(*sizes.end())))?
                }
                Some(bound @ Bound::Height(heights)) => {
                    let last = Size(*heights.end());
                    let useful = unambiguous(&self.automaton, Measure::Height, last, &self.limits)?;
                    let (finite, _) = useful.graph.within(bound, &mut store.work)?;
                    Windows::new(Useful::new(finite, Size::SATURATED), None, &self.multiplicities)
                }
            };
            if windows.of[Node::ROOT].is_empty() {
                return Ok(trees);
            }
            let mut sampler = Sampler::new(&windows, seed, &mut store.work)?;
            while trees.len() < count
                && let Some(tree) = sampler.draw(&mut store)?
            {
                trees.push(store.export(tree, &self.automaton.alphabet));
                store.work.spend(0)?;
            }
            Ok(trees)
        })
    }

    /// A zero for each number from `first` to `last`, and the work that is left.
    fn zeros(&self, first: u64, last: u64) -> Result<(Vec<Count>, Work), LimitError> {
        let len = last.checked_sub(first).map_or(0, |more| more.saturating_add(1));
        let (len, mut work) = (usize::try_from(len).unwrap_or(usize::MAX), Work::new(&self.limits));
        let bytes = len.saturating_mul(size_of::<Count>());
        work.spend(bytes)?;
        Work::check_table(bytes)?;
        Ok((vec![Count::default(); len], work))
    }

    /// The windows for these sizes, or for all trees of a finite language.
    fn windows(&self, sizes: Option<RangeInclusive<Size>>) -> Result<Windows, LimitError> {
        /// If filling the table takes more steps than this, as many are first spent on minimising.
        const LARGE_TABLE: usize = 4_000_000;
        /// A large table is filled for about this many moduli, or with numbers of this many words.
        const USUAL_MODULI: usize = 4;
        /// The work of minimising an easy automaton, for each unit of its size.
        const MINIMIZING_PER_SIZE: usize = 200;
        let last = sizes.as_ref().map_or(Size::SATURATED, |sizes| *sizes.end());
        let useful = unambiguous(&self.automaton, Measure::Nodes, last, &self.limits)?;
        let (end, least) =
            (last.min(self.largest.unwrap_or(last)), useful.graph.smallest[Node::ROOT]);
        let width = least.map_or(0, |(least, _)| end.0 - least.0);
        if sizes.is_some() && (end == Size::SATURATED || width > Windows::WIDEST) {
            return Err(Work::new(&self.limits).exceeded());
        }
        let own = Windows::new(useful, sizes.as_ref(), &self.multiplicities);
        let cost = |windows: &Windows| windows.cost().steps().saturating_mul(USUAL_MODULI);
        let steps = cost(&own);
        if steps > LARGE_TABLE.max(MINIMIZING_PER_SIZE * self.automaton.input_size())
            && let Ok(minimal) =
                self.automaton.minimize(&self.limits.at_most(Limit::Work, steps as u64))
        {
            let useful = Useful::new(Graph::of(&minimal, Measure::Nodes), last);
            let other = Windows::new(useful, sizes.as_ref(), &self.multiplicities);
            return Ok(if cost(&other) < steps { other } else { own });
        }
        Ok(own)
    }
}
