//! The subset construction for long chains, whose subsets are large and differ in few states.

use tree_core::internal::{IdVec, Lists, Work};
use tree_core::{LimitError, SymbolId};

use super::{Mask, SetId, Successors};
use crate::lhs_table::{Lhs, LhsTable};
use crate::ops::tries::{Relation, Trie, Tries};
use crate::{Automaton, StateId};

/// Below this many states, a bit set is a few words, and faster than a trie.
const FEWEST_STATES: usize = 1_000;
/// A chain is at least this long. In a random automaton, no two states are nearly so far apart.
const SHORTEST_CHAIN: usize = 100;
/// A chain has at most this many rules for each state and letter.
const DENSEST: usize = 4;
/// A state that occurs this many times as often as the average one is no link of a chain.
const HUB: usize = 16;
/// Each position takes a table with an entry for each state.
const HIGHEST_RANK: usize = 16;
/// The work that a method on tries gets for each unit of the input's size. A subset that differs
/// from an earlier one in a few states takes a few paths of new nodes.
pub(crate) const TRIE_WORK_PER_SIZE: u64 = 4_000;

/// Runs a method on tries, within its budget and at most half of the work that is left.
pub(crate) fn attempt_on_tries<T>(
    input_size: usize,
    work: &mut Work,
    method: impl FnOnce(&mut Work) -> Result<T, LimitError>,
) -> Option<T> {
    work.with_share((TRIE_WORK_PER_SIZE * input_size as u64).min(work.left() / 2), method).ok()
}

impl Automaton {
    /// Whether the automaton is nondeterministic and has distant states. Tries then tend to beat bit
    /// sets.
    pub(crate) fn has_long_chain(&self) -> bool {
        self.has_distant_states() && !self.is_deterministic()
    }

    /// Whether some states are far apart, whichever way the rules are followed.
    pub(crate) fn has_distant_states(&self) -> bool {
        let (len, ranks) = (self.state_count(), || self.alphabet.iter().map(|(_, f)| f.rank().0));
        if len < FEWEST_STATES
            || self.rules().len() > DENSEST * len * ranks().filter(|&rank| rank == 1).count().max(1)
            || ranks().any(|rank| rank > HIGHEST_RANK)
        {
            return false;
        }
        let links = self.rules().flat_map(|rule| {
            rule.children
                .iter()
                .flat_map(move |&child| [(child, rule.target), (rule.target, child)])
        });
        let neighbours = Lists::group(len, links);
        let most = HUB * neighbours.items().len() / len;
        let mut is_seen: IdVec<StateId, _> =
            neighbours.iter().map(|(_, n)| n.len() > most).collect();
        let mut found = Vec::new();
        for start in self.states() {
            let mut next = found.len();
            if !std::mem::replace(&mut is_seen[start], true) {
                found.push((start, 0));
            }
            while let Some(&(state, distance)) = found.get(next) {
                if distance == SHORTEST_CHAIN {
                    return true;
                }
                next += 1;
                for &other in &neighbours[state] {
                    if !std::mem::replace(&mut is_seen[other], true) {
                        found.push((other, distance + 1));
                    }
                }
            }
        }
        false
    }
}

/// As [`Subsets`](super::Subsets), with tries. A set or a mask has the number of its trie.
pub(crate) struct TrieSubsets<'a> {
    table: &'a LhsTable,
    sets: Tries,
    /// The left sides of each symbol. A mask holds their positions among the items.
    left_sides: Lists<SymbolId, Lhs>,
    all: IdVec<SymbolId, Trie>,
    /// For each position, the left sides that have each state there.
    enabled: Vec<Relation>,
    targets: Relation,
    work: &'a mut Work,
}

impl<'a> TrieSubsets<'a> {
    pub(crate) fn new(automaton: &Automaton, table: &'a LhsTable, work: &'a mut Work) -> Self {
        let by_symbol = table.left_sides().map(|lhs| (table.symbol(lhs), lhs));
        let left_sides = Lists::group(automaton.alphabet().len(), by_symbol);
        let (mut sets, numbered) = (Tries::new(), left_sides.items().iter().copied().enumerate());
        let (mut all, mut start) = (IdVec::new(), 0);
        for (_, group) in left_sides.iter() {
            all.push(sets.of(start..start + group.len()));
            start += group.len();
        }
        let mut enabled = Vec::new();
        for position in
            0..table.left_sides().map(|lhs| table.children(lhs).len()).max().unwrap_or(0)
        {
            let uses = numbered
                .clone()
                .filter_map(|(at, lhs)| Some((*table.children(lhs).get(position)?, at)));
            let uses = Lists::group(table.state_count(), uses);
            enabled.push(uses.iter().map(|(_, uses)| sets.of(uses.iter().copied())).collect());
        }
        let targets =
            numbered.map(|(_, lhs)| sets.of(table.targets(lhs).map(StateId::index))).collect();
        Self { table, sets, left_sides, all, enabled, targets, work }
    }
}

impl Successors for TrieSubsets<'_> {
    fn all(&self, symbol: SymbolId) -> Mask {
        Mask::new(self.all[symbol].index())
    }

    fn left_sides(&self, mask: Mask) -> impl Iterator<Item = Lhs> {
        self.sets.members(Trie::new(mask.index())).map(|at| self.left_sides.items()[at])
    }

    fn enabled(&mut self, set: SetId) -> Vec<(SymbolId, usize, Mask)> {
        let (mut found, left_sides) = (Vec::new(), self.left_sides.items());
        for (position, relation) in self.enabled.iter_mut().enumerate() {
            let (enabled, mut from) = (self.sets.image(relation, Trie::new(set.index())), 0);
            while let Some(at) = self.sets.first_from(enabled, from) {
                let symbol = self.table.symbol(left_sides[at]);
                let mask = self.sets.intersection(enabled, self.all[symbol]);
                found.push((symbol, position, Mask::new(mask.index())));
                from = left_sides.partition_point(|&lhs| self.table.symbol(lhs) <= symbol);
            }
        }
        found.sort_unstable();
        found
    }

    fn meet(&mut self, a: Mask, b: Mask) -> Mask {
        Mask::new(self.sets.intersection(Trie::new(a.index()), Trie::new(b.index())).index())
    }

    fn enabled_by_all(&mut self, symbol: SymbolId, children: impl Iterator<Item = SetId>) -> Mask {
        let mut mask = self.all[symbol];
        // A symbol with no left side may have more positions than there are relations.
        for (relation, set) in self.enabled.iter_mut().zip(children) {
            let enabled = self.sets.image(relation, Trie::new(set.index()));
            mask = self.sets.intersection(mask, enabled);
        }
        Mask::new(mask.index())
    }

    fn is_within(&mut self, part: Mask, whole: Mask) -> bool {
        self.sets.is_subset(Trie::new(part.index()), Trie::new(whole.index()))
    }

    fn members(&self, set: SetId) -> impl Iterator<Item = StateId> {
        self.sets.members(Trie::new(set.index())).map(StateId::new)
    }

    fn count(&self, set: SetId) -> usize {
        self.sets.len(Trie::new(set.index()))
    }

    fn intersection(&mut self, a: SetId, b: SetId) -> SetId {
        SetId::new(self.sets.intersection(Trie::new(a.index()), Trie::new(b.index())).index())
    }

    fn targets(&mut self, mask: Mask) -> SetId {
        SetId::new(self.sets.image(&mut self.targets, Trie::new(mask.index())).index())
    }

    fn set_of(&mut self, states: impl Iterator<Item = StateId>) -> SetId {
        SetId::new(self.sets.of(states.map(StateId::index)).index())
    }

    fn meets(&mut self, a: SetId, b: SetId) -> bool {
        self.intersection(a, b) != SetId::EMPTY
    }

    fn spend(&mut self, steps: usize) -> Result<(), LimitError> {
        self.work.spend(steps + self.sets.take_work())
    }

    fn work(&mut self) -> &mut Work {
        self.work
    }
}
