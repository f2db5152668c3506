//! Shortens the first result in three stages. It tries other automata for the language, then other
//! elimination orders, and last a local search on the expressions.

use chacha20::ChaCha8Rng;
use hashbrown::{HashMap, HashSet};
use rand::{RngExt, SeedableRng};
use tree_core::LimitError;

use super::algebra::Algebra;
use super::dfa::Dfa;
use super::eliminate::Gnfa;
use super::judge::{Found, Judge, Runs};
use super::local_search::local_search;
use super::universal::{Subautomaton, Universal};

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

/// A result this many times as heavy as a safe one will not win, so its safety is not tested.
const MOST_TESTED: u64 = 2;

/// Which automata a walk goes through.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Walk {
    /// It starts from small ones, which are often ambiguous.
    Free,
    /// It starts from the minimal automaton, and moves only to those whose result is safe.
    Safe,
}

/// An automaton that was tried, with its best expression.
struct Candidate {
    automaton: Gnfa,
    runs: Runs,
    best: Found,
}

pub(super) struct RegexSearch {
    pub(super) algebra: Algebra,
    judge: Judge,
    random: ChaCha8Rng,
    letters: usize,
    pool: Vec<Candidate>,
}

impl RegexSearch {
    pub(super) fn new(algebra: Algebra, judge: Judge, letters: usize) -> Self {
        Self { algebra, judge, random: ChaCha8Rng::seed_from_u64(0), letters, pool: Vec::new() }
    }

    pub(super) fn best(&self) -> Option<Found> {
        self.pool.iter().map(|candidate| candidate.best).min()
    }

    /// The weight of the best result, if that is safe.
    pub(super) fn safe_weight(&self) -> Option<u64> {
        self.best().filter(|best| !best.is_unsafe).map(|best| self.algebra.terms.weight(best.term))
    }

    /// Solves an automaton in one greedy order. The automaton is dropped if the weight of the result
    /// is hopelessly far above `wanted`.
    pub(super) fn add_candidate(
        &mut self,
        automaton: Gnfa,
        runs: Runs,
        wanted: u64,
    ) -> Result<Option<Found>, LimitError> {
        let term = automaton.solve(1, wanted.checked_mul(MOST_GAIN), &mut self.algebra)?;
        let Some(term) = term else { return Ok(None) };
        let is_hopeless = self.algebra.terms.weight(term) > wanted.saturating_mul(MOST_TESTED);
        let best = if is_hopeless && !self.pool.is_empty() {
            self.judge.untested(term, runs, &self.algebra)
        } else {
            self.judge.test(term, runs, &mut self.algebra)
        };
        self.pool.push(Candidate { automaton, runs, best });
        Ok(Some(best))
    }

    /// `dfas` are the minimal automata of the words and of the reversed words, if they are small.
    pub(super) fn improve(
        &mut self,
        dfas: &[Option<Dfa>; 2],
        budget: u64,
    ) -> Result<(), LimitError> {
        let (mut start, share) = (self.algebra.work.spent(), budget * EXPLORED_BY / 100);
        self.explore(dfas, Walk::Free, start + share)?;
        let all = self.pool.iter().map(|candidate| candidate.best);
        if all.min_by_key(|found| found.cost).is_some_and(|shortest| shortest.is_unsafe) {
            // The second walk comes on top of the budget, so that the later stages keep theirs.
            let before = self.algebra.work.spent();
            self.explore(dfas, Walk::Safe, before + share)?;
            start += self.algebra.work.spent() - before;
        }
        self.widen(start + budget * WIDENED_BY / 100)?;
        self.rewrite(start + budget)
    }

    /// A random walk among the sub-automata of each universal automaton. It never moves to one with
    /// a longer expression.
    fn explore(
        &mut self,
        dfas: &[Option<Dfa>; 2],
        walk: Walk,
        deadline: u64,
    ) -> Result<(), LimitError> {
        let mut walks = Vec::new();
        for (dfa, is_reversed) in dfas.iter().zip([false, true]) {
            if let Some(dfa) = dfa {
                let universal = Universal::new(dfa, deadline, &mut self.algebra.work);
                walks.push((universal, is_reversed, None::<(u64, Subautomaton)>));
            }
        }
        let wanted = self.best().map_or(u64::MAX, |best| self.algebra.terms.weight(best.term));
        let (mut lengths, mut idle) = (HashMap::<Gnfa, u64>::new(), 0);
        for turn in (0..walks.len()).cycle() {
            if idle == IDLE_ROUNDS || self.algebra.work.has_reached(deadline) {
                break;
            }
            idle += 1;
            let (universal, is_reversed, current) = &mut walks[turn];
            let (random, work) = (&mut self.random, &mut self.algebra.work);
            let choice = match current {
                Some((_, choice))
                    if walk == Walk::Safe || !random.random_ratio(1, ROUNDS_PER_RESTART) =>
                {
                    universal.near(choice, random, work)
                }
                _ if walk == Walk::Safe => universal.minimal(),
                _ => universal.fresh(random, work),
            };
            let Some(automaton) = universal.to_gnfa(&choice, *is_reversed) else { continue };
            if self.algebra.work.has_reached(deadline) {
                break;
            }
            if !lengths.contains_key(&automaton) {
                idle = 0;
                let found = self.add_candidate(automaton.clone(), Runs::Unknown, wanted)?;
                let found = found.filter(|found| walk == Walk::Free || !found.is_unsafe);
                let length = found.map_or(u64::MAX, |found| found.cost.weight);
                lengths.insert(automaton.clone(), length);
            }
            let length = lengths[&automaton];
            if current.as_ref().is_none_or(|&(old, _)| length <= old) {
                *current = Some((length, choice));
            }
        }
        Ok(())
    }

    fn rank(&mut self) {
        self.pool.sort_by_key(|candidate| candidate.best);
    }

    /// Searches the orders of fewer and fewer automata with a wider and wider beam.
    fn widen(&mut self, deadline: u64) -> Result<(), LimitError> {
        let (mut beam, mut count, mut expected) = (FIRST_BEAM, FINALISTS, 0);
        loop {
            self.rank();
            for Candidate { automaton, runs, best } in self.pool.iter_mut().take(count) {
                let before = self.algebra.work.spent();
                if before + expected > deadline {
                    return Ok(());
                }
                let term = automaton.solve(beam, None, &mut self.algebra)?.unwrap_or(best.term);
                expected = self.algebra.work.spent() - before;
                if term != best.term {
                    *best = self.judge.test(term, *runs, &mut self.algebra).min(*best);
                }
            }
            // A beam that holds every set of states cannot gain by widening.
            if self
                .pool
                .iter()
                .take(count)
                .all(|candidate| beam.ilog2() as usize >= candidate.automaton.len)
            {
                return Ok(());
            }
            (beam, count) = (beam * WIDENING, count.div_ceil(WIDENING));
            expected *= WIDENING as u64;
        }
    }

    fn rewrite(&mut self, deadline: u64) -> Result<(), LimitError> {
        // A small change can make an unsafe expression safe.
        self.pool.sort_by_key(|candidate| candidate.best.cost);
        let mut seen = HashSet::new();
        let distinct = self.pool.iter_mut().filter(|candidate| seen.insert(candidate.best.term));
        for Candidate { best, .. } in distinct.take(LOCALLY_SEARCHED) {
            let start = best.term;
            let offer = |term, algebra: &mut Algebra| {
                let found = self.judge.test(term, Runs::Unknown, algebra);
                *best = found.min(*best);
                !found.is_unsafe
            };
            local_search(
                start,
                self.letters,
                deadline,
                &mut self.random,
                &mut self.algebra,
                offer,
            )?;
        }
        Ok(())
    }
}
