//! Downward simulation, and the reduction by it.

use hashbrown::HashMap;
use tree_core::internal::{IdVec, Named, Portfolio, Work};
use tree_core::{LimitError, Limits, Operation, SymbolId};

use crate::automaton::RuleId;
use crate::lhs_table::{Lhs, LhsTable};
use crate::ops::engine::{BitSets, SCHEDULE, SetId, Subsets};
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

/// Up to this many rules of one symbol and target are compared pairwise. With more, each rule scans
/// the left sides that dominate it. Either method alone is quadratic on some automata.
const FEW_RULES: usize = 8;

/// For each state of `left`, the states of `right` that simulate it.
/// A simulator must be, for each rule of the state, in the successor of the children's simulators.
/// This is a greatest fixed point. A state's set starts as the states that its first tree reaches,
/// which are few, and then shrinks. A state that no tree reaches starts from `everything` if that
/// is given. Otherwise it gets no set, and the rules that use it are ignored.
fn simulators(
    left: &LhsTable,
    symbols: &IdVec<SymbolId, Option<SymbolId>>,
    right: &mut Subsets<'_>,
    mut everything: Option<SetId>,
) -> Result<IdVec<StateId, Option<SetId>>, LimitError> {
    let (users, mut missing) = left.users();
    let mut simulators = IdVec::<StateId, Option<SetId>>::from(vec![None; left.state_count()]);
    // The rules that use a state are revisited only when it leaves the queue, which batches
    // changes.
    let mut published = simulators.clone();
    let mut queue = Vec::new();
    let mut applied = IdVec::<Lhs, Option<SetId>>::from(vec![None; missing.len()]);
    let mut intersections: HashMap<(SetId, SetId), SetId> = HashMap::new();
    let mut left_sides: Vec<Lhs> = left.left_sides().filter(|&lhs| missing[lhs] == 0).collect();
    loop {
        for lhs in left_sides.drain(..) {
            right.spend(8 + 4 * left.children(lhs).len() + 2 * left.targets(lhs).len())?;
            let children = left.children(lhs).iter().filter_map(|&child| simulators[child]);
            let allowed =
                symbols[left.symbol(lhs)].map_or(SetId::EMPTY, |f| right.successor(f, children));
            if applied[lhs].replace(allowed) == Some(allowed) {
                continue;
            }
            for target in left.targets(lhs) {
                let before = simulators[target];
                simulators[target] =
                    Some(before.filter(|&set| set != allowed).map_or(allowed, |set| {
                        *intersections
                            .entry((set, allowed))
                            .or_insert_with(|| right.sets.intersection(set, allowed))
                    }));
                if simulators[target] != before && published[target] == before {
                    queue.push(target);
                }
            }
        }
        if queue.is_empty()
            && let Some(everything) = everything.take()
        {
            queue.extend(simulators.keys().filter(|&state| simulators[state].is_none()));
            for &state in queue.iter() {
                simulators[state] = Some(everything);
            }
        }
        if queue.is_empty() {
            return Ok(simulators);
        }
        // The larger half of the sets waits, since those are more likely to shrink again.
        // That saves over a tenth of the time to reduce the ARTMC automata.
        queue.sort_by_cached_key(|&state| simulators[state].map(|set| right.sets.count(set)));
        for state in queue.drain(..queue.len().div_ceil(2)) {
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
            let simulators = self.own_simulators(&table, &mut subsets)?;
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
            let found = simulators(&LhsTable::new(self), &self.symbols_in(other), subsets, None)?;
            let finals = subsets.set_of(other.final_states());
            let mut sets = self.final_states().filter_map(|state| found[state]);
            if !sets.all(|set| subsets.sets.meets(set, finals)) {
                return Ok(None);
            }
            let found = found.iter().map(|set| set.unwrap_or(SetId::EMPTY)).collect();
            Ok(Some(Simulation::new(std::mem::take(&mut subsets.sets), found)))
        })
    }

    fn own_simulators(
        &self,
        table: &LhsTable,
        subsets: &mut Subsets<'_>,
    ) -> Result<IdVec<StateId, SetId>, LimitError> {
        let everything = subsets.set_of(self.states());
        let symbols = self.alphabet.iter().map(|(symbol, _)| Some(symbol)).collect();
        Ok(simulators(table, &symbols, subsets, Some(everything))?.into_iter().flatten().collect())
    }

    /// A trimmed automaton for the same language, in which states that simulate each other are
    /// merged into the first of them, and a rule is dropped if another of its target dominates it.
    ///
    /// # Errors
    ///
    /// If the work passes `limits`.
    pub fn reduce(&self, limits: &Limits) -> Result<Self, LimitError> {
        Operation::Reduction.run(|| self.trimmed().reduced(&mut Work::new(limits)))
    }

    /// The reduction if it is quick to find, and otherwise the trimmed automaton.
    pub(crate) fn reduced_if_quick(&self, limits: &Limits) -> Self {
        let (trimmed, mut work) = (self.trimmed(), Work::new(limits));
        let reduced = Portfolio::new(&mut work, SCHEDULE, self.input_size())
            .attempt(|work| trimmed.reduced(work));
        reduced.unwrap_or_else(|_| trimmed.into_owned())
    }

    /// The reduction of a trimmed automaton.
    pub(crate) fn reduced(&self, work: &mut Work) -> Result<Self, LimitError> {
        let table = LhsTable::new(self);
        Subsets::with_budget(self, &table, work, |subsets| {
            let simulators = self.own_simulators(&table, subsets)?;
            // In a preorder, two states are equivalent exactly when they have the same simulators.
            let mut firsts = IdVec::<SetId, _>::from(vec![None; subsets.sets.len()]);
            let representatives: IdVec<StateId, StateId> = self
                .states()
                .map(|state| *firsts[simulators[state]].get_or_insert(state))
                .collect();
            // Most states are used only by dominated rules. Going from the final states down skips
            // them.
            let by_target = self.rules_by_target();
            let mut is_used = IdVec::from(vec![false; self.state_count()]);
            let mut is_kept = IdVec::from(vec![false; self.rules().len()]);
            let mut compared_at = IdVec::<Lhs, _>::from(vec![None; table.left_sides().len()]);
            let mut stack: Vec<_> = self.final_states().collect();
            while let Some(state) = stack.pop().map(|state| representatives[state]) {
                if std::mem::replace(&mut is_used[state], true) {
                    continue;
                }
                // Each rule with the left sides that dominate it. Of equivalent rules, the first
                // stays.
                let with_mask = |&id: &RuleId| {
                    let children = self.children[id].iter().map(|&child| simulators[child]);
                    (
                        self.heads[id].0,
                        subsets.enabled_by(self.heads[id].0, children.enumerate()),
                        id,
                    )
                };
                let mut rules: Vec<_> = by_target[state].iter().map(with_mask).collect();
                rules.sort_unstable();
                rules.dedup_by_key(|&mut (_, mask, _)| mask);
                for &(.., rule) in rules.iter() {
                    compared_at[table.lhs_of(rule)] = Some(state);
                }
                for group in rules.chunk_by(|a, b| a.0 == b.0) {
                    for &(_, mask, rule) in group {
                        let mut steps = 0;
                        is_kept[rule] = if group.len() <= FEW_RULES {
                            group.iter().all(|&(_, other, _)| {
                                other == mask || !subsets.is_within(other, mask)
                            })
                        } else {
                            let mut left_sides = subsets.left_sides(mask).inspect(|_| steps += 1);
                            left_sides.all(|lhs| {
                                lhs == table.lhs_of(rule) || compared_at[lhs] != Some(state)
                            })
                        };
                        subsets.spend(16 + steps / 2)?;
                        stack.extend(self.children[rule].iter().filter(|_| is_kept[rule]));
                    }
                }
            }
            let representative = |state| {
                Some(representatives[state]).filter(|&representative| is_used[representative])
            };
            Ok(self.mapped(representative, |rule| is_kept[rule]))
        })
    }
}
