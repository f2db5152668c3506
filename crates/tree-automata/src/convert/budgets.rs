//! The budgets for finding other automata to solve. None of them is a limit: when one runs out, a
//! result is still found, and may be longer.

use tree_core::{Limit, Limits};
use tree_eqsys::Effort;

/// An amount that grows with the input.
#[derive(Clone, Copy, Debug)]
pub struct Allowance {
    /// What any input gets.
    pub base: u64,
    /// What each node, state, rule or child of the input adds.
    pub each: u64,
}

impl Allowance {
    fn of(self, input_size: usize) -> u64 {
        self.base + self.each * input_size as u64
    }
}

/// The budget of the search for a short grammar. Finding its first grammar may take as much work
/// as finding any other candidate.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shortening {
    /// Whether the search runs on any input, or only on a deterministic one with many rules.
    pub(super) is_for_any_input: bool,
    /// The most states that the minimal automaton may have.
    pub(super) most_states: u64,
    /// The number of searches, each with its own seed.
    pub(super) searches: u64,
    /// The work that each search spends on improving its first grammar.
    pub(super) improving: u64,
    /// A search stops after this many changes for each summand have brought no gain.
    pub(super) patience: usize,
}

/// What may be spent on the candidates other than the input.
#[derive(Clone, Copy, Debug)]
pub struct CandidateBudgets {
    /// The work of finding one candidate.
    work: Allowance,
    /// The upper bound on that work, however large the input.
    pub most_work: u64,
    /// No search starts with less than this much work for each unit of the input's size.
    pub least_work_per_size: u64,
    /// The states of a candidate.
    pub states: Allowance,
    rules: Allowance,
    /// An automaton up to this size is solved even if another has under half its states.
    pub always_solved_size: usize,
    pub(super) shortening: Shortening,
}

impl CandidateBudgets {
    /// Some milliseconds for each candidate.
    pub const DEFAULT: Self = Self {
        // About ten times the work of reading the input, and at most a tenth of a second.
        work: Allowance { base: 12_000_000, each: 400 },
        most_work: 40_000_000,
        // Indexing and trimming the input take this much before any search starts.
        least_work_per_size: 60,
        // An automaton that is far larger than the input does not give a shorter result.
        states: Allowance { base: 500, each: 1 },
        rules: Allowance { base: 20_000, each: 4 },
        // The smaller automaton can give the longer result, and this size takes a millisecond.
        always_solved_size: 1_000,
        // The first grammar takes quadratic time in the states. If there is an obvious grammar, it
        // is usually that one or a few changes away. If there is none, a gain takes far more work.
        shortening: Shortening {
            is_for_any_input: false,
            most_states: 400,
            searches: 1,
            improving: 2_000_000,
            patience: 8,
        },
    };

    /// Some seconds for each candidate, and every automaton that is found is solved.
    pub(super) const MAX: Self = Self {
        work: Allowance { base: 2_000_000_000, each: 0 },
        most_work: 2_000_000_000,
        states: Allowance { base: 10_000, each: 1 },
        rules: Allowance { base: 1_000_000, each: 4 },
        always_solved_size: usize::MAX,
        // Each search takes about a second, and two seeds can end several percent apart.
        shortening: Shortening {
            is_for_any_input: true,
            most_states: 2_000,
            searches: 4,
            improving: 150_000_000,
            patience: 150,
        },
        ..Self::DEFAULT
    };

    pub(super) fn of(effort: Effort) -> Self {
        match effort {
            Effort::Fast => Self { most_work: 0, ..Self::DEFAULT },
            Effort::Max => Self::MAX,
            _ => Self::DEFAULT,
        }
    }

    /// `limits`, lowered for finding one candidate; `None` if no search could finish within them.
    pub(super) fn limits(&self, limits: Limits, input_size: usize) -> Option<Limits> {
        let work = self.work.of(input_size).min(self.most_work);
        if work == 0 || work < self.least_work_per_size * input_size as u64 {
            return None;
        }
        let limits =
            limits.at_most(Limit::Work, work).at_most(Limit::States, self.states.of(input_size));
        Some(limits.at_most(Limit::Rules, self.rules.of(input_size)))
    }
}
