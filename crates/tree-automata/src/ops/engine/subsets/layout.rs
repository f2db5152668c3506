//! Gives each left side its bit, and each state the bits that it enables.

use std::borrow::Cow;

use hashbrown::HashMap;
use tree_core::internal::{IdVec, Lists, Work};

use super::{FIRST_TARGETS, Slot, Subsets};
use crate::lhs_table::{Lhs, LhsTable};
use crate::ops::engine::bits::Word;
use crate::ops::engine::scratch::Images;
use crate::ops::engine::{BitSets, Scratch};
use crate::{Automaton, StateId};

impl<'a> Subsets<'a> {
    pub(crate) fn new(automaton: &Automaton, table: &'a LhsTable, work: Work) -> Self {
        Self::with(automaton, Cow::Borrowed(table), work)
    }

    /// As [`new`](Self::new), and may own the table.
    pub(crate) fn with(automaton: &Automaton, table: Cow<'a, LhsTable>, mut work: Work) -> Self {
        work.charge(4 * automaton.input_size());
        let by_symbol = table.left_sides().map(|lhs| (table.symbol(lhs), lhs));
        let by_symbol = Lists::group(automaton.alphabet().len(), by_symbol);
        let (mut masks, mut symbols, mut slots) =
            (BitSets::default(), IdVec::default(), IdVec::default());
        let mut left_sides = Vec::with_capacity(table.left_sides().len());
        let (mut mask_words, mut words) = (Vec::new(), Vec::new());
        let mut occurrences: Vec<(StateId, Word)> =
            Vec::with_capacity(2 * table.left_sides().len());
        let mut latest = IdVec::<StateId, usize>::from(vec![usize::MAX; table.state_count()]);
        for (symbol, group) in by_symbol.iter() {
            let first_word = mask_words.len() as u32;
            let all = (first_word..).zip(group.chunks(64));
            let all =
                all.map(|(index, chunk)| Word { index, bits: u64::MAX >> (64 - chunk.len()) });
            symbols.push((Slot::new(slots.len()), masks.insert(all)));
            for position in 0..group.first().map_or(0, |&lhs| table.children(lhs).len()) {
                for (bit, &lhs) in group.iter().enumerate() {
                    let (state, word) =
                        (table.children(lhs)[position], Word::of(64 * words.len() + bit));
                    match occurrences.get_mut(latest[state]) {
                        Some((_, last)) if last.index == word.index => last.bits |= word.bits,
                        _ => {
                            latest[state] = occurrences.len();
                            occurrences.push((state, word));
                        }
                    }
                }
                let slot = slots.push_and_get_key((symbol, position));
                words.extend(
                    (first_word..).take(group.len().div_ceil(64)).map(|index| (slot, index)),
                );
            }
            for chunk in group.chunks(64) {
                let has_more = |&lhs: &Lhs| u64::from(table.targets(lhs).len() > FIRST_TARGETS);
                let further = chunk.iter().rev().fold(0, |bits, lhs| bits << 1 | has_more(lhs));
                mask_words.push((left_sides.len(), further));
                left_sides.extend(chunk.iter().map(|&lhs| {
                    let targets = table.target_numbers(lhs);
                    (lhs, std::array::from_fn(|at| targets[at.min(targets.len() - 1)]))
                }));
            }
        }
        Self {
            sets: BitSets::default(),
            work,
            masks,
            left_sides,
            mask_words,
            symbols,
            slots,
            enabled_by_state: Lists::group(table.state_count(), occurrences.iter().copied()),
            enabled_by_set: Vec::new(),
            enabled: Vec::new(),
            meets: HashMap::new(),
            images_of_sets: Images::default(),
            images_of_masks: Images::default(),
            successors: Vec::new(),
            state_scratch: Scratch::new(table.state_count()),
            lhs_scratch: Scratch::new(64 * words.len()),
            words,
            table,
        }
    }

    /// Runs `task` on the subsets of `automaton`, and counts what it spends in `work`.
    pub(crate) fn with_budget<T>(
        automaton: &Automaton,
        table: &'a LhsTable,
        work: &mut Work,
        task: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let mut subsets = Self::new(automaton, table, work.clone());
        let result = task(&mut subsets);
        *work = subsets.work;
        result
    }
}
