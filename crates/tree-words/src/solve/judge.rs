//! Decides which of two expressions for the language is the better result.

use super::algebra::Algebra;
use super::backtracking::Backtracking;
use crate::regex::counting::counted;
use crate::regex::terms::{Cost, TermId};

/// The work for one test of safety, apart from that for each node. It suffices for a loop of some
/// thousand letters, whose positions may pair up in any way.
const TEST_WORK: u64 = 100_000_000;
const TEST_WORK_PER_NODE: u64 = 200;

/// The work of finding the counted repeats, for each distinct subterm.
const COUNTING_WORK: usize = 150;

/// What is known of an automaton's runs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Runs {
    /// No word has two. Elimination keeps that, so every result is safe.
    Unambiguous,
    Unknown,
}

/// An expression for the language. The least is the best: within the limit on the size, then safe,
/// then easy to read.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Found {
    is_too_large: bool,
    /// Whether it is meant for an engine, and not known to be free of exponential backtracking.
    pub(super) is_unsafe: bool,
    /// The cost of `printed`.
    pub(super) cost: Cost,
    /// The expression as the search has it.
    pub(super) term: TermId,
    /// The same with its counted repeats, if the syntax has those.
    pub(super) printed: TermId,
}

pub(super) struct Judge {
    /// It is `None` for a syntax that no engine runs.
    backtracking: Option<Backtracking>,
    /// The limit on the size.
    largest: u64,
}

impl Judge {
    pub(super) fn new(is_for_engines: bool, largest: u64) -> Self {
        Self { backtracking: is_for_engines.then(Backtracking::default), largest }
    }

    /// `term` as it is, for one that is too long to win and so not worth a test.
    pub(super) fn untested(&self, term: TermId, runs: Runs, algebra: &Algebra) -> Found {
        Found {
            is_too_large: algebra.terms.size(term) > self.largest,
            is_unsafe: self.backtracking.is_some() && runs == Runs::Unknown,
            cost: algebra.terms.cost(term),
            term,
            printed: term,
        }
    }

    /// `term` with its repeats counted and its safety tested.
    pub(super) fn test(&mut self, term: TermId, runs: Runs, algebra: &mut Algebra) -> Found {
        let mut found = self.untested(term, runs, algebra);
        let Some(backtracking) = &mut self.backtracking else { return found };
        let Algebra { terms, work, .. } = algebra;
        work.charge(COUNTING_WORK * terms.subterms(term).len());
        found.printed = counted(term, terms);
        found.cost = terms.cost(found.printed);
        if found.is_unsafe && !found.is_too_large {
            let share = TEST_WORK_PER_NODE.saturating_mul(terms.size(term));
            let share = share.saturating_add(TEST_WORK).min(work.left() / 2);
            let is_safe = |work: &mut _| backtracking.is_safe(found.printed, terms, work);
            found.is_unsafe = !work.with_share(share, is_safe);
        }
        found
    }
}
