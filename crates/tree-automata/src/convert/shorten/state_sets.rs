//! Sets of states of the minimal automaton, and which rules between them are sound.

use fixedbitset::FixedBitSet;
use hashbrown::HashMap;
use smallvec::SmallVec;
use tree_core::internal::{IdVec, Lists, Work};
use tree_core::{LimitError, SymbolId};

use super::steps;
use crate::automaton::RuleId;
use crate::{Automaton, Rule, StateId};

tree_core::define_id! {
    /// A set of states of the minimal automaton. As a nonterminal it is an upper bound: it
    /// derives only trees that reach those states. The first sets are the single states, in order.
    pub(super) struct Bound;
}

pub(super) type Arguments = SmallVec<[Bound; 4]>;

pub(super) struct StateSets<'a> {
    minimal: &'a Automaton,
    /// Each set with its number of members.
    sets: IdVec<Bound, (FixedBitSet, usize)>,
    ids: HashMap<FixedBitSet, Bound>,
    /// A symbol has a slot for each child and then one for the target. This is its first.
    slots: IdVec<SymbolId, usize>,
    /// The rules by slot, and then by the state that they have there.
    rules: Lists<usize, RuleId>,
    /// The cached results of [`Self::hole`].
    holes: HashMap<(SymbolId, Arguments, usize), Bound>,
}

/// The children of a rule, and then its target.
fn places(rule: Rule<'_>) -> impl Iterator<Item = StateId> + Clone {
    rule.children.iter().copied().chain([rule.target])
}

impl<'a> StateSets<'a> {
    pub(super) fn new(minimal: &'a Automaton, work: &mut Work) -> Result<Self, LimitError> {
        let (states, mut count) = (minimal.state_count(), 0);
        let first_slot = |(_, symbol): (_, &tree_core::Symbol)| {
            count += symbol.rank().0 + 1;
            count - symbol.rank().0 - 1
        };
        let slots: IdVec<SymbolId, _> = minimal.alphabet.iter().map(first_slot).collect();
        // The bytes of the index, and of the single states as sets, which are kept twice.
        let index = size_of::<u32>()
            .saturating_mul(count.saturating_mul(states).saturating_add(minimal.input_size()));
        work.spend(index.saturating_add(states.saturating_mul(2 * states.div_ceil(8))))?;
        let entries = minimal.heads.keys().flat_map(|id| {
            let rule = minimal.rule(id);
            let slots = slots[rule.symbol]..;
            slots.zip(places(rule)).map(move |(slot, state)| (slot * states + state.index(), id))
        });
        let rules = Lists::group(count * states, entries);
        let (sets, ids, holes) = Default::default();
        let mut state_sets = Self { minimal, sets, ids, slots, rules, holes };
        for state in 0..states {
            state_sets.set_of([state]);
        }
        Ok(state_sets)
    }

    pub(super) fn set_of(&mut self, states: impl IntoIterator<Item = usize>) -> Bound {
        let mut set = FixedBitSet::with_capacity(self.minimal.state_count());
        set.extend(states);
        *self
            .ids
            .entry(set)
            .or_insert_with_key(|set| self.sets.push_and_get_key((set.clone(), set.count_ones(..))))
    }

    pub(super) fn union(&mut self, a: Bound, b: Bound) -> Bound {
        self.set_of(Vec::from_iter(self.sets[a].0.union(&self.sets[b].0)))
    }

    pub(super) fn intersection(&mut self, a: Bound, b: Bound) -> Bound {
        self.set_of(Vec::from_iter(self.sets[a].0.intersection(&self.sets[b].0)))
    }

    pub(super) fn meets(&self, a: Bound, b: Bound) -> bool {
        !self.sets[a].0.is_disjoint(&self.sets[b].0)
    }

    pub(super) fn len(&self, set: Bound) -> usize {
        self.sets[set].1
    }

    #[inline]
    pub(super) fn is_subset(&self, part: Bound, whole: Bound) -> bool {
        if part.index() < self.minimal.state_count() {
            self.sets[whole].0.contains(part.index())
        } else {
            self.sets[part].0.is_subset(&self.sets[whole].0)
        }
    }

    /// The states that `symbol` reaches from these sets.
    pub(super) fn image(&mut self, symbol: SymbolId, children: &[Bound], work: &mut Work) -> Bound {
        let sets = children.iter().copied().chain([Bound::new(0)]).collect();
        self.hole(symbol, sets, children.len(), work)
    }

    /// The largest argument at `position` with which `symbol(children)` has only trees of `target`.
    pub(super) fn widest(
        &mut self,
        symbol: SymbolId,
        children: &[Bound],
        position: usize,
        target: Bound,
        work: &mut Work,
    ) -> Bound {
        let mut sets: Arguments = children.iter().copied().chain([target]).collect();
        sets[position] = Bound::new(0);
        self.hole(symbol, sets, position, work)
    }

    /// The states that can fill the slot `hole` of `symbol`, when the other slots hold `sets`. A
    /// state fits the target slot if some choice of children reaches it. It fits a child slot if
    /// every choice of the other children leads into the target set.
    fn hole(&mut self, symbol: SymbolId, sets: Arguments, hole: usize, work: &mut Work) -> Bound {
        let key = (symbol, sets, hole);
        work.charge(steps::LOOK_UP + key.1.len());
        if let Some(&known) = self.holes.get(&key) {
            return known;
        }
        let (sets, states, target) = (&key.1, self.minimal.state_count(), key.1.len() - 1);
        let siblings = (0..target).filter(|&slot| slot != hole);
        let narrowest = siblings.clone().min_by_key(|&slot| self.len(sets[slot]));
        let fits = |slot: usize, state| slot == hole || self.sets[sets[slot]].0.contains(state);
        let (pivot, mut counts) = (narrowest.unwrap_or(target), vec![0usize; states]);
        for state in (0..states).filter(|&state| fits(pivot, state)) {
            let rules = &self.rules[(self.slots[symbol] + pivot) * states + state];
            work.charge(rules.len() * sets.len());
            for rule in rules.iter().map(|&id| self.minimal.rule(id)) {
                if places(rule).enumerate().all(|(slot, state)| fits(slot, state.index())) {
                    counts[rule.children.get(hole).unwrap_or(&rule.target).index()] += 1;
                }
            }
        }
        // The automaton is deterministic, so each choice of children has one rule at most.
        let choices = siblings.map(|slot| self.len(sets[slot])).fold(1, usize::saturating_mul);
        let needed = if hole == target { 1 } else { choices };
        work.charge(steps::ITEM + size_of_val(&sets[..]) + states);
        let set = self.set_of((0..states).filter(|&state| counts[state] >= needed));
        self.holes.insert(key, set);
        set
    }
}
