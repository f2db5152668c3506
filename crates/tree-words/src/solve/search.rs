//! Shortens the first result in three stages. It tries other automata for the language, then other
//! elimination orders, and last a local search on the expressions.

use chacha20::ChaCha8Rng;
use hashbrown::{HashMap, HashSet};
use rand::{RngExt, SeedableRng};
use tree_core::LimitError;

use super::algebra::Algebra;
use super::dfa::Dfa;
use super::eliminate::Gnfa;
use super::local_search::local_search;
use super::universal::{Subautomaton, Universal};
use crate::regex::terms::TermId;

/// The first two stages end at the latest when these percentages of the budget are spent.
const EXPLORED_BY: u64 = 40;
const WIDENED_BY: u64 = 75;

/// Exploring ends after this many rounds in a row that find no new automaton.
const IDLE_ROUNDS: usize = 200;
/// One round in this many starts afresh, since a walk by small changes gets stuck.
const ROUNDS_PER_RESTART: u32 = 8;

/// How many automata get the first beam search. Each later round has a beam [`WIDENING`] times as
/// wide, for that many times fewer automata, so that all rounds cost about the same.
const FINALISTS: usize = 16;
const FIRST_BEAM: usize = 4;
const WIDENING: usize = 3;

/// An automaton is dropped if its greedy result is this many times as wide as the best one.
const MOST_GAIN: u64 = 20;

/// How many of the best expressions get a local search. A longer one often ends up shortest.
const LOCALLY_SEARCHED: usize = 30;

pub(super) struct RegexSearch {
    pub(super) algebra: Algebra,
    random: ChaCha8Rng,
    letters: usize,
    /// The automata that were tried, each with its best expression.
    pool: Vec<(TermId, Gnfa)>,
}

impl RegexSearch {
    pub(super) fn new(algebra: Algebra, letters: usize) -> Self {
        Self { algebra, random: ChaCha8Rng::seed_from_u64(0), letters, pool: Vec::new() }
    }

    pub(super) fn best(&self) -> Option<TermId> {
        self.pool.iter().map(|&(term, _)| term).min_by_key(|&term| self.algebra.terms.cost(term))
    }

    /// Solves an automaton in one greedy order, and returns the width of the result. The automaton
    /// is dropped if that is hopelessly far above `wanted`.
    pub(super) fn add_candidate(
        &mut self,
        automaton: Gnfa,
        wanted: u64,
    ) -> Result<u64, LimitError> {
        let term = automaton.solve(1, wanted.checked_mul(MOST_GAIN), &mut self.algebra)?;
        let Some(term) = term else { return Ok(u64::MAX) };
        self.pool.push((term, automaton));
        Ok(self.algebra.terms.width(term))
    }

    /// `dfas` are the minimal automata of the words and of the reversed words, if they are small.
    pub(super) fn improve(
        &mut self,
        dfas: &[Option<Dfa>; 2],
        budget: u64,
    ) -> Result<(), LimitError> {
        let start = self.algebra.work.spent();
        self.explore(dfas, start + budget * EXPLORED_BY / 100)?;
        self.widen(start + budget * WIDENED_BY / 100)?;
        self.rewrite(start + budget)
    }

    /// A random walk among the sub-automata of each universal automaton. It never moves to one with
    /// a longer expression.
    fn explore(&mut self, dfas: &[Option<Dfa>; 2], deadline: u64) -> Result<(), LimitError> {
        let mut walks = Vec::new();
        for (dfa, is_reversed) in dfas.iter().zip([false, true]) {
            if let Some(dfa) = dfa {
                let universal = Universal::new(dfa, deadline, &mut self.algebra.work);
                walks.push((universal, is_reversed, None::<(u64, Subautomaton)>));
            }
        }
        let wanted = self.best().map_or(u64::MAX, |best| self.algebra.terms.width(best));
        let (mut widths, mut idle) = (HashMap::<Gnfa, u64>::new(), 0);
        for turn in (0..walks.len()).cycle() {
            if idle == IDLE_ROUNDS || self.algebra.work.has_reached(deadline) {
                break;
            }
            idle += 1;
            let (universal, is_reversed, current) = &mut walks[turn];
            let (random, work) = (&mut self.random, &mut self.algebra.work);
            let choice = match current {
                Some((_, choice)) if !random.random_ratio(1, ROUNDS_PER_RESTART) => {
                    universal.near(choice, random, work)
                }
                _ => universal.fresh(random, work),
            };
            let Some(automaton) = universal.to_gnfa(&choice, *is_reversed) else { continue };
            if self.algebra.work.has_reached(deadline) {
                break;
            }
            if !widths.contains_key(&automaton) {
                idle = 0;
                widths.insert(automaton.clone(), self.add_candidate(automaton.clone(), wanted)?);
            }
            let width = widths[&automaton];
            if current.as_ref().is_none_or(|&(old, _)| width <= old) {
                *current = Some((width, choice));
            }
        }
        Ok(())
    }

    fn rank(&mut self) {
        self.pool.sort_by_key(|&(term, _)| self.algebra.terms.cost(term));
    }

    /// Searches the orders of fewer and fewer automata with a wider and wider beam.
    fn widen(&mut self, deadline: u64) -> Result<(), LimitError> {
        let (mut beam, mut count, mut expected) = (FIRST_BEAM, FINALISTS, 0);
        loop {
            self.rank();
            for (best, automaton) in self.pool.iter_mut().take(count) {
                let before = self.algebra.work.spent();
                if before + expected > deadline {
                    return Ok(());
                }
                let term = automaton.solve(beam, None, &mut self.algebra)?.unwrap_or(*best);
                expected = self.algebra.work.spent() - before;
                *best = std::cmp::min_by_key(*best, term, |&term| self.algebra.terms.cost(term));
            }
            // A beam that holds every set of states cannot gain by widening.
            if self
                .pool
                .iter()
                .take(count)
                .all(|(_, automaton)| beam.ilog2() as usize >= automaton.len)
            {
                return Ok(());
            }
            (beam, count) = (beam * WIDENING, count.div_ceil(WIDENING));
            expected *= WIDENING as u64;
        }
    }

    fn rewrite(&mut self, deadline: u64) -> Result<(), LimitError> {
        self.rank();
        let mut seen = HashSet::new();
        for (term, _) in
            self.pool.iter_mut().filter(|(term, _)| seen.insert(*term)).take(LOCALLY_SEARCHED)
        {
            *term =
                local_search(*term, self.letters, deadline, &mut self.random, &mut self.algebra)?;
        }
        Ok(())
    }
}
