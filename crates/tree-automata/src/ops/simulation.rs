//! Downward simulation.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use hashbrown::HashMap;
use tree_core::internal::{IdVec, Named, Work};
use tree_core::{LimitError, Limits, Operation, SymbolId};

use super::epsilon::Unexpanded;
use crate::lhs_table::{Lhs, LhsTable};
use crate::ops::engine::{BitSets, SetId, Subsets, Successors};
use crate::{Automaton, StateId};

/// The greatest downward simulation of an automaton.
///
/// `q` simulates `p` if for each rule `f(p1, …, pn) -> p` there is a rule `f(q1, …, qn) -> q` in
/// which each `qi` simulates `pi`. Every tree that reaches `p` then reaches `q`.
#[derive(Clone, Debug)]
pub struct Simulation {
    sets: BitSets,
    simulators: IdVec<StateId, SetId>,
    counts: IdVec<StateId, u32>,
}

/// Two simulations are equal if they relate the same pairs of state numbers.
impl PartialEq for Simulation {
    fn eq(&self, other: &Self) -> bool {
        let others = other.simulators.iter().map(|&set| &other.sets[set]);
        self.simulators.iter().map(|&set| &self.sets[set]).eq(others)
    }
}

impl Eq for Simulation {}

impl Simulation {
    /// Whether `q` simulates `p`.
    ///
    /// # Panics
    ///
    /// If no state has the number of `p`.
    #[inline]
    pub fn is_simulated_by(&self, p: StateId, q: StateId) -> bool {
        self.sets.contains(self.simulators[p], q)
    }

    /// The states that simulate `p`, in order. `p` is one of them.
    ///
    /// # Panics
    ///
    /// If no state has the number of `p`.
    pub fn simulators(&self, p: StateId) -> impl Iterator<Item = StateId> {
        self.sets.members(self.simulators[p])
    }

    /// The number of states that simulate `p`.
    pub(crate) fn count(&self, p: StateId) -> usize {
        self.counts[p] as usize
    }

    fn new(sets: BitSets, simulators: IdVec<StateId, SetId>) -> Self {
        Self { counts: simulators.iter().map(|&set| sets.count(set)).collect(), sets, simulators }
    }
}

/// The states whose set has changed since the rules that use them were last visited.
pub(super) enum Worklist {
    /// The half with the smaller sets goes first, since the others are more likely to shrink again.
    /// That saves over a tenth of the time to reduce the ARTMC automata.
    BySize { waiting: Vec<StateId>, counts: HashMap<SetId, usize> },
    /// One state at a time, in sweeps from the leaves up. A change then crosses a chain in one
    /// sweep, and not in one round for each link.
    Upwards {
        order: IdVec<StateId, (u32, u32)>,
        waiting: BinaryHeap<Reverse<(Turn, StateId)>>,
        now: Turn,
    },
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Turn {
    component: u32,
    sweep: u32,
    place: u32,
}

impl Worklist {
    pub(super) fn by_size() -> Self {
        Self::BySize { waiting: Vec::new(), counts: HashMap::new() }
    }

    pub(super) fn upwards(automaton: &Automaton) -> Self {
        let order = Unexpanded::from(automaton).upward_order();
        Self::Upwards { order, waiting: BinaryHeap::new(), now: Turn::default() }
    }

    fn is_empty(&self) -> bool {
        match self {
            Self::BySize { waiting, .. } => waiting.is_empty(),
            Self::Upwards { waiting, .. } => waiting.is_empty(),
        }
    }

    #[inline]
    fn push(&mut self, state: StateId) {
        match self {
            Self::BySize { waiting, .. } => waiting.push(state),
            Self::Upwards { order, waiting, now } => {
                let (component, place) = order[state];
                let mut turn = Turn { component, sweep: 0, place };
                if component == now.component {
                    turn.sweep = now.sweep + u32::from(place < now.place);
                }
                waiting.push(Reverse((turn, state)));
            }
        }
    }

    /// Moves the states that go next to `batch`.
    fn take(
        &mut self,
        sets: &IdVec<StateId, Option<SetId>>,
        engine: &mut impl Successors,
        batch: &mut Vec<StateId>,
    ) {
        match self {
            Self::BySize { waiting, counts } => {
                engine.work().charge(4 * waiting.len());
                let mut count = |set| *counts.entry(set).or_insert_with(|| engine.count(set));
                waiting.sort_by_cached_key(|&state| sets[state].map(&mut count));
                batch.extend(waiting.drain(..waiting.len().div_ceil(2)));
            }
            Self::Upwards { waiting, now, .. } => {
                if let Some(Reverse((turn, state))) = waiting.pop() {
                    *now = turn;
                    batch.push(state);
                }
            }
        }
    }
}

/// For each state of `left`, the states of `right` that simulate it.
/// A simulator must be, for each rule of the state, in the successor of the children's simulators.
/// This is a greatest fixed point. A state's set starts as the states that its first tree reaches,
/// which are few, and then shrinks. A state that no tree reaches starts from `everything` if that
/// is given. Otherwise it gets no set, and the rules that use it are ignored.
fn simulators(
    left: &LhsTable,
    symbols: &IdVec<SymbolId, Option<SymbolId>>,
    right: &mut impl Successors,
    mut queue: Worklist,
    mut everything: Option<SetId>,
) -> Result<IdVec<StateId, Option<SetId>>, LimitError> {
    let (users, mut missing) = left.users();
    let mut simulators = IdVec::<StateId, Option<SetId>>::from(vec![None; left.state_count()]);
    // The rules that use a state are revisited only when it leaves the queue, which batches
    // changes.
    let mut published = simulators.clone();
    let mut batch = Vec::new();
    let mut applied = IdVec::<Lhs, Option<SetId>>::from(vec![None; missing.len()]);
    let mut intersections: HashMap<(SetId, SetId), SetId> = HashMap::new();
    let mut left_sides: Vec<Lhs> = left.left_sides().filter(|&lhs| missing[lhs] == 0).collect();
    loop {
        for lhs in left_sides.drain(..) {
            right.spend(8 + 4 * left.children(lhs).len() + 2 * left.targets(lhs).len())?;
            let children = left.children(lhs).iter().filter_map(|&child| simulators[child]);
            let allowed = symbols[left.symbol(lhs)].map_or(SetId::EMPTY, |symbol| {
                let mask = right.enabled_by_all(symbol, children);
                right.targets(mask)
            });
            if applied[lhs].replace(allowed) == Some(allowed) {
                continue;
            }
            for target in left.targets(lhs) {
                let before = simulators[target];
                simulators[target] =
                    Some(before.filter(|&set| set != allowed).map_or(allowed, |set| {
                        *intersections
                            .entry((set, allowed))
                            .or_insert_with(|| right.intersection(set, allowed))
                    }));
                if simulators[target] != before && published[target] == before {
                    queue.push(target);
                }
            }
        }
        if queue.is_empty()
            && let Some(everything) = everything.take()
        {
            for (state, set) in simulators.iter_mut_enumerated().filter(|(_, set)| set.is_none()) {
                *set = Some(everything);
                queue.push(state);
            }
        }
        if queue.is_empty() {
            return Ok(simulators);
        }
        queue.take(&simulators, right, &mut batch);
        for state in batch.drain(..) {
            let is_first = std::mem::replace(&mut published[state], simulators[state]).is_none();
            for &lhs in &users[state] {
                missing[lhs] -= u32::from(is_first);
                if missing[lhs] == 0 {
                    left_sides.push(lhs);
                }
            }
        }
        left_sides.sort_unstable();
        left_sides.dedup();
    }
}

impl Automaton {
    /// The greatest downward simulation on the states.
    ///
    /// # Errors
    ///
    /// If the work passes `limits`. The relation can hold every pair of states.
    pub fn simulation(&self, limits: &Limits) -> Result<Simulation, LimitError> {
        Operation::Reduction.run(|| {
            let table = LhsTable::new(self);
            let mut subsets = Subsets::new(self, &table, Work::new(limits));
            let simulators = self.own_simulators(&table, &mut subsets, Worklist::by_size())?;
            Ok(Simulation::new(subsets.sets, simulators))
        })
    }

    /// The greatest simulation of the states that have a tree by those of `other`; `None` unless a
    /// final state simulates each such final state.
    pub(crate) fn simulation_by(
        &self,
        other: &Self,
        work: &mut Work,
    ) -> Result<Option<Simulation>, LimitError> {
        Subsets::with_budget(other, &LhsTable::new(other), work, |subsets| {
            let (table, symbols) = (LhsTable::new(self), self.symbols_in(other));
            let found = simulators(&table, &symbols, subsets, Worklist::by_size(), None)?;
            let finals = subsets.set_of(other.final_states());
            let mut sets = self.final_states().filter_map(|state| found[state]);
            if !sets.all(|set| subsets.sets.meets(set, finals)) {
                return Ok(None);
            }
            let found = found.iter().map(|set| set.unwrap_or(SetId::EMPTY)).collect();
            Ok(Some(Simulation::new(std::mem::take(&mut subsets.sets), found)))
        })
    }

    /// For each state, the states that simulate it.
    pub(super) fn own_simulators(
        &self,
        table: &LhsTable,
        subsets: &mut impl Successors,
        queue: Worklist,
    ) -> Result<IdVec<StateId, SetId>, LimitError> {
        let everything = subsets.set_of(self.states());
        let symbols = self.alphabet.iter().map(|(symbol, _)| Some(symbol)).collect();
        let found = simulators(table, &symbols, subsets, queue, Some(everything))?;
        Ok(found.into_iter().flatten().collect())
    }
}
