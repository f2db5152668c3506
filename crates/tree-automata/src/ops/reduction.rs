//! The reduction by downward simulation.

use hashbrown::HashMap;
use tree_core::internal::{IdVec, Named, Portfolio, Work, record_method};
use tree_core::{LimitError, Limits, Operation};

use super::engine::{SCHEDULE, SetId, Subsets, Successors, TRIE_WORK_PER_SIZE, TrieSubsets};
use super::simulation::Worklist;
use crate::automaton::RuleId;
use crate::lhs_table::{Lhs, LhsTable};
use crate::{Automaton, StateId};

/// Up to this many rules of one symbol and target are compared pairwise. With more, each rule scans
/// the left sides that dominate it. Either method alone is quadratic on some automata.
const FEW_RULES: usize = 8;

/// The evidence is kept if it has at most this many pairs for each unit of the input's size. On a
/// chain it would be quadratic.
const PAIRS_PER_SIZE: usize = 4;

/// A reduced automaton, and why it has the language of its input.
#[derive(Clone, Debug)]
pub(crate) struct Reduction {
    pub(crate) automaton: Automaton,
    pub(crate) evidence: Option<Evidence>,
}

/// Two simulations, each as pairs of a state of the input and a state of its reduction.
#[derive(Clone, Debug)]
pub(crate) struct Evidence {
    /// The second state simulates the first.
    pub(crate) simulated: Vec<(StateId, StateId)>,
    /// The first state was merged into the second, and so simulates it.
    pub(crate) merged: Vec<(StateId, StateId)>,
}

impl Reduction {
    /// Changes the evidence about `input` to be about `other`, which has its states under the same
    /// names.
    pub(crate) fn relate_to(&mut self, input: &Automaton, other: &Automaton) {
        let Some(Evidence { simulated, merged }) = &mut self.evidence else { return };
        if !std::ptr::eq(input, other) {
            let same: IdVec<StateId, _> =
                input.states().map(|state| other.state(input.state_name(state))).collect();
            for (state, _) in simulated.iter_mut().chain(merged) {
                *state = same[*state].expect("the other automaton has every state");
            }
        }
    }
}

impl Automaton {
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
        Ok(self.reduction(work)?.automaton)
    }

    /// As [`reduced`](Self::reduced), with the evidence.
    pub(crate) fn reduction(&self, work: &mut Work) -> Result<Reduction, LimitError> {
        let table = LhsTable::new(self);
        let on_tries = |work: &mut Work| {
            let subsets = &mut TrieSubsets::new(self, &table, work);
            self.reduction_on(&table, subsets, Worklist::upwards(self))
        };
        // Bit sets take quadratic work on a chain, so none is held back for them.
        let linear = TRIE_WORK_PER_SIZE * self.input_size() as u64;
        if self.has_long_chain()
            && let Ok(reduction) = work.with_share(linear, on_tries)
        {
            record_method("Tries");
            return Ok(reduction);
        }
        work.spend(1)?;
        Subsets::with_budget(self, &table, work, |subsets| {
            self.reduction_on(&table, subsets, Worklist::by_size())
        })
    }

    fn reduction_on(
        &self,
        table: &LhsTable,
        subsets: &mut impl Successors,
        queue: Worklist,
    ) -> Result<Reduction, LimitError> {
        let simulators = self.own_simulators(table, subsets, queue)?;
        // In a preorder, two states are equivalent exactly when they have the same simulators.
        let mut firsts = HashMap::new();
        let representatives: IdVec<StateId, StateId> =
            self.states().map(|state| *firsts.entry(simulators[state]).or_insert(state)).collect();
        // Most states are used only by dominated rules. Going from the final states down skips them.
        let by_target = self.rules_by_target();
        let mut is_used = IdVec::from(vec![false; self.state_count()]);
        let mut is_kept = IdVec::from(vec![false; self.rules().len()]);
        let mut compared_at = IdVec::<Lhs, _>::from(vec![None; table.left_sides().len()]);
        let mut stack: Vec<_> = self.final_states().collect();
        while let Some(state) = stack.pop().map(|state| representatives[state]) {
            if std::mem::replace(&mut is_used[state], true) {
                continue;
            }
            // Each rule with the left sides that dominate it. Of equivalent rules, the first stays.
            let with_mask = |&id: &RuleId| {
                let children = self.children[id].iter().map(|&child| simulators[child]);
                (self.heads[id].0, subsets.enabled_by_all(self.heads[id].0, children), id)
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
                        let mut others = group.iter().map(|&(_, other, _)| other);
                        others.all(|other| other == mask || !subsets.is_within(other, mask))
                    } else {
                        let mut left_sides = subsets.left_sides(mask).inspect(|_| steps += 1);
                        left_sides
                            .all(|lhs| lhs == table.lhs_of(rule) || compared_at[lhs] != Some(state))
                    };
                    subsets.spend(16 + steps / 2)?;
                    if is_kept[rule] {
                        stack.extend(&self.children[rule]);
                    }
                }
            }
        }
        let representative = |state| Some(representatives[state]).filter(|&first| is_used[first]);
        Ok(Reduction {
            automaton: self.mapped(representative, |rule| is_kept[rule]),
            evidence: self.evidence(subsets, &simulators, representative),
        })
    }

    /// The evidence for the automaton that keeps each state's `representative`, unless it is large.
    fn evidence(
        &self,
        subsets: &mut impl Successors,
        simulators: &IdVec<StateId, SetId>,
        representative: impl Fn(StateId) -> Option<StateId>,
    ) -> Option<Evidence> {
        let kept: Vec<_> = self.states().filter(|&q| representative(q) == Some(q)).collect();
        let renumbered = |state| StateId::new(kept.partition_point(|&other| other < state));
        let all_kept = subsets.set_of(kept.iter().copied());
        let (mut simulated, mut merged) = (Vec::new(), Vec::new());
        for state in self.states() {
            let larger = subsets.intersection(simulators[state], all_kept);
            simulated.extend(subsets.members(larger).map(|other| (state, renumbered(other))));
            merged.extend(representative(state).map(|first| (state, renumbered(first))));
            if simulated.len() > PAIRS_PER_SIZE * self.input_size() {
                return None;
            }
        }
        Some(Evidence { simulated, merged })
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::ops::epsilon::tests::{automaton, plainly_expanded};

    proptest! {
        #[test]
        fn tries_and_bit_sets_give_one_reduction(written in automaton()) {
            let (a, work) = (plainly_expanded(&written).trim(), &mut Work::unlimited());
            let table = LhsTable::new(&a);
            let on_bit_sets = a.reduced(work).unwrap();
            let subsets = &mut TrieSubsets::new(&a, &table, work);
            let on_tries = a.reduction_on(&table, subsets, Worklist::upwards(&a)).unwrap();
            prop_assert_eq!(on_tries.automaton, on_bit_sets);
        }
    }
}
