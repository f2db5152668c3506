//! The local search: change a hypothesis, repair it, and continue from it unless it is much longer.

use std::borrow::Cow;

use chacha20::ChaCha8Rng;
use hashbrown::HashMap;
use rand::{RngExt, SeedableRng};
use tree_core::internal::Work;
use tree_core::{LimitError, Limits, Size};
use tree_eqsys::internal::{Input, Selector};
use tree_eqsys::{Effort, Form, Options};

use super::hypothesis::{Hypothesis, Objective};
use super::repair::{Learner, RepairCosts};
use super::sample::Sample;
use super::state_sets::StateSets;
use super::steps;
use crate::convert::budgets::Shortening;
use crate::convert::to_system::AutomatonSource;
use crate::lhs_table::LhsTable;
use crate::ops::engine::{self, Subsets};
use crate::{Automaton, StateId};

/// The chance, in percent, that the search takes a hypothesis that is longer by one more node. That
/// lets it leave a local minimum; from 10 to 50 it does about as well.
const UPHILL_CHANCE: u32 = 30;

/// The missing trees that one inclusion check collects. Further ones mostly lack the same
/// production.
const TREES_PER_CHECK: usize = 4;

/// A tolerance on the estimated size. The simplifier may save this much more on one hypothesis than
/// on another, by removing the `.x y` of a loop.
const SAVING: Size = Size(2);

/// A hypothesis that derives the whole language, with its size.
#[derive(Clone)]
pub(super) struct Scored {
    pub(super) hypothesis: Hypothesis,
    /// The size of its result.
    pub(super) size: Size,
    /// The same before the simplifier, which is quicker to find.
    estimate: Size,
}

pub(super) struct LocalSearch<'a> {
    learner: Learner<'a>,
    /// The minimal automaton, as the solver's source of symbols.
    source: AutomatonSource<'a>,
    /// The smallest automaton known for the language, against which hypotheses are checked.
    reference: (Automaton, LhsTable),
}

impl<'a> LocalSearch<'a> {
    pub(super) fn new(
        minimal: &'a Automaton,
        objective: Objective,
        seed: u64,
        limits: &Limits,
    ) -> Result<Self, LimitError> {
        let mut work = Work::new(limits);
        let learner = Learner {
            state_sets: StateSets::new(minimal, &mut work)?,
            sample: Sample::default(),
            witnesses: HashMap::new(),
            random: ChaCha8Rng::seed_from_u64(seed),
            work,
            objective,
        };
        Ok(Self {
            learner,
            source: AutomatonSource::of(Cow::Borrowed(minimal)),
            reference: (minimal.clone(), LhsTable::new(minimal)),
        })
    }

    /// The shortest complete hypothesis that is found. It fails only if the first one is not.
    pub(super) fn run(mut self, budget: Shortening) -> Result<Scored, LimitError> {
        let root =
            self.learner.state_sets.set_of(self.reference.0.final_states().map(StateId::index));
        let mut hypothesis = Hypothesis::new(root, []);
        while !self.is_complete(&hypothesis)? {
            let old = hypothesis.clone();
            self.learner.repair(&mut hypothesis, &old, RepairCosts::PLAIN)?;
        }
        let estimate = self.estimate(&hypothesis)?;
        let mut current = self.scored(hypothesis, estimate);
        let (mut best, mut idle) = (current.clone(), 0);
        self.refer_to(&best.hypothesis);
        self.learner.work = Work::of(self.learner.work.left().min(budget.improving));
        while idle < budget.patience * best.hypothesis.productions().len() {
            let Ok(next) = self.step(&current) else { break };
            (current, idle) = (next.unwrap_or(current), idle + 1);
            if current.size < best.size {
                (best, idle) = (current.clone(), 0);
                self.refer_to(&best.hypothesis);
            }
        }
        Ok(best)
    }

    /// Makes one random change and repairs it. Returns the result if it is complete and short
    /// enough.
    fn step(&mut self, old: &Scored) -> Result<Option<Scored>, LimitError> {
        let mut slack = Size(0);
        while self.learner.random.random_ratio(UPHILL_CHANCE, 100) {
            slack = slack + Size(1);
        }
        let saving = if self.learner.objective == Objective::Flat { SAVING } else { Size(0) };
        let mut hypothesis = self.learner.changed(&old.hypothesis)?;
        let costs = RepairCosts::random(self.learner.objective, &mut self.learner.random);
        loop {
            self.learner.repair(&mut hypothesis, &old.hypothesis, costs)?;
            if hypothesis == old.hypothesis {
                return Ok(None);
            }
            let estimate = self.estimate(&hypothesis)?;
            if estimate > old.estimate + slack + saving {
                return Ok(None);
            }
            if self.is_complete(&hypothesis)? {
                let found = self.scored(hypothesis, estimate);
                return Ok((found.size <= old.size + slack).then_some(found));
            }
        }
    }

    /// Makes a complete hypothesis the reference, if checks against it are cheaper.
    fn refer_to(&mut self, hypothesis: &Hypothesis) {
        let automaton = hypothesis.to_automaton(self.reference.0.alphabet());
        if automaton.input_size() < self.reference.0.input_size() {
            let table = LhsTable::new(&automaton);
            self.reference = (automaton, table);
        }
    }

    /// Finds the exact size of a complete hypothesis. For a flat result, that writes and simplifies
    /// it.
    fn scored(&mut self, hypothesis: Hypothesis, estimate: Size) -> Scored {
        let options = Options::default();
        let selector = Selector::new(&options, &|_| false);
        let mut size = estimate;
        if self.learner.objective == Objective::Flat
            && estimate <= selector.budgets.largest_simplified
        {
            self.learner.work.charge(steps::WRITING * estimate.0 as usize);
            let prepared = selector.prepare(Input::Factored(hypothesis.to_grammar()));
            if let Ok(best) =
                prepared.and_then(|prepared| selector.best(&[(&self.source, &prepared)]))
            {
                size = best.solution.size();
            }
        }
        Scored { hypothesis, size, estimate }
    }

    fn estimate(&mut self, hypothesis: &Hypothesis) -> Result<Size, LimitError> {
        let grammar = hypothesis.to_grammar();
        self.learner.work.spend(steps::MEASURING * grammar.written_size())?;
        let form = if self.learner.objective == Objective::Equations {
            Form::Equations
        } else {
            Form::Flat
        };
        let options = Options::default().form(form).effort(Effort::Fast);
        Selector::new(&options, &|_| false).estimate(&grammar, &mut self.learner.work)
    }

    /// Decides whether `hypothesis` has every tree of the language. If not, some missing trees are
    /// added to the sample.
    fn is_complete(&mut self, hypothesis: &Hypothesis) -> Result<bool, LimitError> {
        let (reference, table) = &self.reference;
        let automaton = hypothesis.to_automaton(reference.alphabet());
        let indexed = automaton.input_size() + automaton.alphabet().len();
        self.learner.work.spend(steps::INDEXING * indexed + reference.input_size())?;
        let own_table = LhsTable::new(&automaton);
        let mut subsets = Subsets::new(&automaton, &own_table, self.learner.work.clone());
        let finals = subsets.set_of(automaton.final_states());
        let search = engine::UpwardSearch::new(reference, table, &automaton);
        let pairs = search.run(&mut subsets, TREES_PER_CHECK, |sets, state, set| {
            reference.is_final(state) && !sets.meets(set, finals)
        })?;
        self.learner.work = subsets.work;
        self.learner.sample.add(&pairs, &mut self.learner.state_sets, &mut self.learner.work);
        Ok(pairs.rejected.is_empty())
    }
}
