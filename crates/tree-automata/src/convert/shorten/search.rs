//! The local search: change a draft, repair it, and go on from it unless it is much longer.

use std::borrow::Cow;

use chacha20::ChaCha8Rng;
use hashbrown::HashMap;
use rand::{RngExt, SeedableRng};
use tree_core::internal::Work;
use tree_core::{Limit, LimitError, Limits, Size};
use tree_eqsys::internal::{Contest, Shortening, equations_size, planned_size};
use tree_eqsys::{Effort, Options};

use super::hypothesis::{Draft, Production};
use super::repair::Taste;
use super::sample::{Sample, Tree};
use super::state_sets::Classes;
use super::{Aim, steps};
use crate::convert::Equations;
use crate::lhs_table::Table;
use crate::ops::engine::{self, Subsets};
use crate::{Automaton, StateId};

/// The chance, in percent, that the search takes a draft that is longer by one more node. That
/// lets it leave a local minimum; from 10 to 50 it does about as well.
const LENIENCE: u32 = 30;

/// The missing trees that one inclusion check collects. Later ones mostly repeat a fault.
const TREES_A_CHECK: usize = 4;

/// How much longer a draft's estimate may be than that allows, since the simplifier may save more
/// on it: the `.x y` of a loop.
const SAVING: Size = Size(2);

/// A complete draft.
#[derive(Clone)]
pub(super) struct Found {
    pub(super) draft: Draft,
    /// The size of its result.
    pub(super) size: Size,
    /// The same before the simplifier, which is quicker to find.
    estimate: Size,
}

pub(super) struct Search<'a> {
    pub(super) classes: Classes<'a>,
    pub(super) sample: Sample,
    /// For a production, the tree that last needed it.
    pub(super) witnesses: HashMap<Production, Tree>,
    pub(super) random: ChaCha8Rng,
    pub(super) work: Work,
    pub(super) aim: Aim,
    /// The minimal automaton, as the solver's source of symbols.
    source: Equations<'a>,
    /// The smallest automaton known for the language, against which drafts are checked.
    reference: (Automaton, Table),
}

impl<'a> Search<'a> {
    pub(super) fn new(
        minimal: &'a Automaton,
        aim: Aim,
        seed: u64,
        limits: &Limits,
    ) -> Result<Self, LimitError> {
        let mut work = Work::new(limits);
        Ok(Self {
            classes: Classes::new(minimal, &mut work)?,
            sample: Sample::default(),
            witnesses: HashMap::new(),
            random: ChaCha8Rng::seed_from_u64(seed),
            work,
            aim,
            source: Equations::of(Cow::Borrowed(minimal)),
            reference: (minimal.clone(), Table::new(minimal)),
        })
    }

    /// The shortest complete draft that is found. It fails only if the first one is not.
    pub(super) fn run(mut self, budget: Shortening, limits: &Limits) -> Result<Found, LimitError> {
        let root = self.classes.set_of(self.reference.0.final_states().map(StateId::index));
        let mut draft = Draft::new(root, []);
        while !self.is_complete(&draft)? {
            let old = draft.clone();
            self.repair(&mut draft, &old, Taste::PLAIN)?;
        }
        let estimate = self.estimate(&draft)?;
        let mut current = self.judged(draft, estimate);
        let (mut best, mut idle) = (current.clone(), 0);
        self.refer_to(&best.draft);
        let left = limits.get(Limit::Work).saturating_sub(self.work.spent());
        self.work = Work::of(left.min(budget.polishing));
        while idle < budget.patience * best.draft.productions().len() {
            let Ok(next) = self.step(&current) else { break };
            (current, idle) = (next.unwrap_or(current), idle + 1);
            if current.size < best.size {
                (best, idle) = (current.clone(), 0);
                self.refer_to(&best.draft);
            }
        }
        Ok(best)
    }

    /// Another draft near this one, if one try finds one that is short enough.
    fn step(&mut self, old: &Found) -> Result<Option<Found>, LimitError> {
        let mut slack = Size(0);
        while self.random.random_ratio(LENIENCE, 100) {
            slack = slack + Size(1);
        }
        let saving = if self.aim == Aim::Flat { SAVING } else { Size(0) };
        let mut draft = self.changed(&old.draft)?;
        let taste = Taste::random(self.aim, &mut self.random);
        loop {
            self.repair(&mut draft, &old.draft, taste)?;
            if draft == old.draft {
                return Ok(None);
            }
            let estimate = self.estimate(&draft)?;
            if estimate > old.estimate + slack + saving {
                return Ok(None);
            }
            if self.is_complete(&draft)? {
                let found = self.judged(draft, estimate);
                return Ok((found.size <= old.size + slack).then_some(found));
            }
        }
    }

    /// Makes a complete draft the reference, if checks against it are cheaper.
    fn refer_to(&mut self, draft: &Draft) {
        let automaton = draft.to_automaton(self.reference.0.alphabet());
        if automaton.weight() < self.reference.0.weight() {
            let table = Table::new(&automaton);
            self.reference = (automaton, table);
        }
    }

    /// Writes and simplifies a flat expression for a complete draft, where that is the aim.
    fn judged(&mut self, draft: Draft, estimate: Size) -> Found {
        let options = Options::default();
        let contest = Contest::new(&options, &|_| false);
        let mut size = estimate;
        if self.aim == Aim::Flat && estimate <= contest.budgets.largest_simplified {
            self.work.charge(steps::WRITING * estimate.0 as usize);
            let entrants = [contest.enter_as_it_is(draft.to_grammar(), true)];
            size = contest.decide(&[(&self.source, &entrants)]).map_or(size, |d| d.solution.size());
        }
        Found { draft, size, estimate }
    }

    fn estimate(&mut self, draft: &Draft) -> Result<Size, LimitError> {
        let grammar = draft.to_grammar();
        self.work.spend(steps::MEASURING * grammar.written_size())?;
        match self.aim {
            Aim::Equations => Ok(equations_size(&grammar)),
            Aim::Flat | Aim::Automaton => planned_size(&grammar, Effort::Fast, &mut self.work),
        }
    }

    /// Decides whether `draft` has every tree of the language. The sample gets some that it lacks.
    fn is_complete(&mut self, draft: &Draft) -> Result<bool, LimitError> {
        let (reference, table) = &self.reference;
        let automaton = draft.to_automaton(reference.alphabet());
        let indexed = automaton.weight() + automaton.alphabet().len();
        self.work.spend(steps::INDEXING * indexed + reference.weight())?;
        let own_table = Table::new(&automaton);
        let mut subsets = Subsets::new(&automaton, &own_table, self.work.clone());
        let finals = subsets.set_of(automaton.final_states());
        let search = engine::Search::new(reference, table, &automaton);
        let pairs = search.run(&mut subsets, TREES_A_CHECK, |sets, state, set| {
            reference.is_final(state) && !sets.meets(set, finals)
        })?;
        self.work = subsets.work;
        self.sample.add(&pairs, &mut self.classes, &mut self.work);
        Ok(pairs.rejected.is_empty())
    }
}
