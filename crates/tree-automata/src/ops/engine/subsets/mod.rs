//! The successor function on sets of states.
//!
//! Each left side of a symbol is a bit. At a given position, a set of states *enables* the left
//! sides that have one of its states there. The successor of `f(S1, …, Sn)` is then the targets of
//! the intersection of n masks. Sets that enable the same left sides share all later work, so no
//! rank ever leads to a list of all tuples.

mod layout;

use std::borrow::Cow;
use std::ops::Range;

use hashbrown::HashMap;
use smallvec::SmallVec;
use tree_core::internal::{IdVec, Lists, Work};
use tree_core::{LimitError, SymbolId};

use super::bits::Word;
use super::scratch::Images;
use super::{BitSets, Scratch, SetId};
use crate::StateId;
use crate::lhs_table::{Lhs, LhsTable};

tree_core::define_id! {
    /// A set of left sides of one symbol.
    pub(crate) struct Mask;
}

impl Mask {
    pub(crate) const EMPTY: Self = Self::new(0);
}

tree_core::define_id! {
    /// A symbol and one of its positions.
    pub(crate) struct Slot;
}

/// This many targets of each left side are stored inline and added without a branch. Few left sides
/// have more. It saves a tenth of the time of inclusion and reduction on the ARTMC automata.
const FIRST_TARGETS: usize = 4;

pub(crate) struct Subsets<'a> {
    pub(crate) table: Cow<'a, LhsTable>,
    pub(crate) sets: BitSets,
    pub(crate) work: Work,
    masks: BitSets<Mask>,
    /// The left sides by symbol, and the first targets of each, padded by repeating the last.
    left_sides: Vec<(Lhs, [u32; FIRST_TARGETS])>,
    /// For each word of a mask, where its left sides start, and which of them have further targets.
    /// A symbol's bits start at a word.
    mask_words: Vec<(usize, u64)>,
    /// Each symbol's first slot, and the mask of all its left sides.
    symbols: IdVec<SymbolId, (Slot, Mask)>,
    slots: IdVec<Slot, (SymbolId, usize)>,
    /// For each state, the left sides that it enables, as one bit set with the slots' masks end to
    /// end.
    enabled_by_state: Lists<StateId, Word>,
    /// For each word of such a bit set, its slot and its index in a mask.
    words: Vec<(Slot, u32)>,
    enabled_by_set: Vec<Option<Range<u32>>>,
    enabled: Vec<(Slot, Mask)>,
    meets: HashMap<(Mask, Mask), Mask>,
    successors: Vec<Option<SetId>>,
    state_scratch: Scratch,
    lhs_scratch: Scratch,
    images_of_sets: Images,
    images_of_masks: Images,
}

impl Subsets<'_> {
    /// Counts `steps` and the work of the sets, and fails if the budget is spent.
    #[inline]
    pub(crate) fn spend(&mut self, steps: usize) -> Result<(), LimitError> {
        self.work.spend(steps + self.sets.take_work() + self.masks.take_work())
    }

    pub(crate) fn set_of(&mut self, states: impl IntoIterator<Item = StateId>) -> SetId {
        for state in states {
            self.state_scratch.insert(state);
        }
        self.sets.insert(self.state_scratch.drain())
    }

    pub(crate) fn union(&mut self, a: SetId, b: SetId) -> SetId {
        for &word in self.sets[a].iter().chain(&self.sets[b]) {
            self.state_scratch.add(word);
        }
        self.sets.insert(self.state_scratch.drain())
    }

    /// All left sides of a symbol.
    #[inline]
    pub(crate) fn all(&self, symbol: SymbolId) -> Mask {
        self.symbols[symbol].1
    }

    pub(crate) fn is_within(&self, part: Mask, whole: Mask) -> bool {
        self.masks.is_subset(part, whole)
    }

    /// The left sides in `mask`, in order.
    pub(crate) fn left_sides(&self, mask: Mask) -> impl Iterator<Item = Lhs> {
        self.masks[mask].iter().flat_map(|word| {
            let left_sides = &self.left_sides[self.mask_words[word.index as usize].0..];
            Word::ones(word.bits).map(|bit| left_sides[bit].0)
        })
    }

    /// Each symbol and position at which `set` enables a left side, with the left sides that it
    /// enables.
    pub(crate) fn enabled(&mut self, set: SetId) -> impl Iterator<Item = (SymbolId, usize, Mask)> {
        let range = self.enabled_range(set);
        self.enabled[range]
            .iter()
            .map(|&(slot, mask)| (self.slots[slot].0, self.slots[slot].1, mask))
    }

    /// The left sides of `symbol` that have a state of `set` at `position`.
    #[inline]
    pub(crate) fn mask(&mut self, set: SetId, symbol: SymbolId, position: usize) -> Mask {
        let (first, all) = self.symbols[symbol];
        if all == Mask::EMPTY {
            return all;
        }
        let (slot, range) = (Slot::new(first.index() + position), self.enabled_range(set));
        let enabled = &self.enabled[range];
        enabled
            .binary_search_by_key(&slot, |&(slot, _)| slot)
            .map_or(Mask::EMPTY, |at| enabled[at].1)
    }

    #[inline]
    fn enabled_range(&mut self, set: SetId) -> Range<usize> {
        let range = match self.enabled_by_set.get(set.index()) {
            Some(Some(range)) => range.clone(),
            _ => self.find_enabled(set),
        };
        range.start as usize..range.end as usize
    }

    #[inline(never)]
    fn find_enabled(&mut self, set: SetId) -> Range<u32> {
        if self.sets[set].len() < Images::LONG {
            let mut count = 0;
            for state in self.sets.members::<StateId>(set) {
                count += 2 + self.enabled_by_state[state].len();
                for &word in &self.enabled_by_state[state] {
                    self.lhs_scratch.add(word);
                }
            }
            self.work.charge(count / 2);
        } else {
            let image =
                |index, bit| self.enabled_by_state[StateId::new(64 * index + bit)].iter().copied();
            self.work.charge(self.images_of_sets.add(
                &self.sets[set],
                &mut self.lhs_scratch,
                image,
            ));
        }
        let start = self.enabled.len();
        let place = |word: Word| {
            let (slot, index) = self.words[word.index as usize];
            (slot, Word { index, bits: word.bits })
        };
        let words: SmallVec<[_; 16]> = self.lhs_scratch.drain().map(place).collect();
        for group in words.chunk_by(|a, b| a.0 == b.0) {
            self.enabled.push((group[0].0, self.masks.insert(group.iter().map(|&(_, word)| word))));
        }
        self.work.charge(16 + 8 * (self.enabled.len() - start));
        self.enabled_by_set.resize(self.sets.len(), None);
        self.enabled_by_set[set.index()].insert(start as u32..self.enabled.len() as u32).clone()
    }

    /// The left sides in both masks.
    #[inline]
    pub(crate) fn meet(&mut self, a: Mask, b: Mask) -> Mask {
        let (a, b) = (a.min(b), a.max(b));
        if a == Mask::EMPTY || a == b {
            return a;
        }
        *self.meets.entry((a, b)).or_insert_with(|| {
            self.work.charge(24);
            self.masks.intersection(a, b)
        })
    }

    /// The targets of the left sides in `mask`.
    #[inline]
    pub(crate) fn targets(&mut self, mask: Mask) -> SetId {
        match self.successors.get(mask.index()) {
            Some(&Some(set)) => set,
            _ => self.find_targets(mask),
        }
    }

    #[inline(never)]
    fn find_targets(&mut self, mask: Mask) -> SetId {
        let work = if self.masks[mask].len() < Images::LONG {
            self.mark_targets(mask)
        } else {
            let image = |index: usize, bit: usize| {
                let (lhs, _) = self.left_sides[self.mask_words[index].0 + bit];
                self.table.targets(lhs).map(|target| Word::of(target.index()))
            };
            self.images_of_masks.add(&self.masks[mask], &mut self.state_scratch, image)
        };
        self.work.charge(work);
        self.successors.resize(self.masks.len(), None);
        *self.successors[mask.index()].insert(self.sets.insert(self.state_scratch.drain()))
    }

    /// Adds the targets of the left sides in `mask` to the scratch set, and returns the work.
    fn mark_targets(&mut self, mask: Mask) -> usize {
        let (count, mut further) = (self.masks.count(mask) as usize, 0);
        let mut marks = self.state_scratch.marks(FIRST_TARGETS * count);
        for &Word { index, bits } in &self.masks[mask] {
            let (start, has_more) = self.mask_words[index as usize];
            for bit in Word::ones(bits) {
                marks.set(&self.left_sides[start + bit].1);
            }
            for bit in Word::ones(bits & has_more) {
                let targets =
                    &self.table.target_numbers(self.left_sides[start + bit].0)[FIRST_TARGETS..];
                further += targets.len();
                marks.set(targets);
            }
        }
        marks.finish();
        count + further / 2
    }

    /// The left sides of `symbol` that `children`, given with their positions, all enable.
    #[inline]
    pub(crate) fn enabled_by(
        &mut self,
        symbol: SymbolId,
        children: impl Iterator<Item = (usize, SetId)>,
    ) -> Mask {
        let mut masks = None;
        for (position, set) in children {
            let mask = self.mask(set, symbol, position);
            masks = Some(masks.map_or(mask, |others| self.meet(others, mask)));
        }
        masks.unwrap_or(self.all(symbol))
    }

    /// The states that `symbol` reaches from children in these sets.
    #[inline]
    pub(crate) fn successor(
        &mut self,
        symbol: SymbolId,
        children: impl IntoIterator<Item = SetId>,
    ) -> SetId {
        let mask = self.enabled_by(symbol, children.into_iter().enumerate());
        self.targets(mask)
    }

    /// The states that, put at `position` among `children`, let `symbol` reach a state of `goal`.
    pub(crate) fn predecessors(
        &mut self,
        symbol: SymbolId,
        children: &[SetId],
        position: usize,
        goal: SetId,
    ) -> SetId {
        let others = children.iter().copied().enumerate().filter(|&(other, _)| other != position);
        let mask = self.enabled_by(symbol, others);
        let left_sides: Vec<_> = self.left_sides(mask).collect();
        self.work.charge(4 * left_sides.len());
        for lhs in left_sides {
            if self.table.targets(lhs).any(|target| self.sets.contains(goal, target)) {
                self.state_scratch.insert(self.table.children(lhs)[position]);
            }
        }
        self.sets.insert(self.state_scratch.drain())
    }
}
