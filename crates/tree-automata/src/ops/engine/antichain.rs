//! For each state of one automaton, the minimal sets of states of another.

use hashbrown::HashMap;
use smallvec::SmallVec;
use tree_core::internal::IdVec;

use super::bits::Word;
use super::{BitSets, SetId};
use crate::StateId;

tree_core::define_id! {
    /// A pair that was found. Its children were found before it.
    pub(crate) struct Pair;
}

/// Up to this many sets of one state are kept in a list and scanned. Further sets go into a hash
/// index, so that a state with very many sets does not take quadratic time.
const SCANNED: usize = 24;

pub(super) type Entry = (SetId, Pair);

#[derive(Clone, Default)]
struct Antichain {
    scanned: SmallVec<[Entry; 2]>,
    has_indexed: bool,
    /// The sets that have been expanded. A long list may hold some that are no longer minimal.
    expanded: SmallVec<[Entry; 2]>,
    /// The length at which those are next removed from a long list.
    next_clearing: u32,
}

pub(super) struct Antichains {
    by_state: IdVec<StateId, Antichain>,
    /// The indexed sets, each under the position of one of its words, with that word's bits. Every
    /// superset also has a word at that position. A set is not removed when a smaller one is found.
    indexed: HashMap<(StateId, u32), Vec<(u64, SetId)>>,
    /// The work done since it was last taken.
    pub(super) work: usize,
}

impl Antichains {
    pub(super) fn new(states: usize) -> Self {
        let by_state = IdVec::from(vec![Antichain::default(); states]);
        Self { by_state, indexed: HashMap::new(), work: 0 }
    }

    /// Whether `state` has a subset of `set`, other than `except`.
    #[inline]
    pub(super) fn covers(
        &mut self,
        sets: &BitSets,
        state: StateId,
        set: SetId,
        except: Option<SetId>,
    ) -> bool {
        let Antichain { scanned, has_indexed, .. } = &self.by_state[state];
        let is_below = |known: SetId| Some(known) != except && sets.is_subset(known, set);
        self.work += 4 + 3 * scanned.len();
        let has_indexed_below = |&Word { index, bits }: &Word| {
            let indexed = self.indexed.get(&(state, index)).map_or(&[][..], Vec::as_slice);
            self.work += 4 + indexed.len() / 2;
            indexed.iter().any(|&(own, known)| own & !bits == 0 && is_below(known))
        };
        scanned.iter().any(|&(known, _)| is_below(known))
            || (*has_indexed && sets[set].iter().any(has_indexed_below))
    }

    /// Adds a set that is not [covered](Self::covers).
    pub(super) fn insert(&mut self, sets: &BitSets, state: StateId, (set, pair): Entry) {
        let own = &mut self.by_state[state];
        own.scanned.retain(|&mut (known, _)| !sets.is_subset(set, known));
        if own.scanned.len() < SCANNED {
            return own.scanned.push((set, pair));
        }
        let bucket_len = |word: &&Word| self.indexed.get(&(state, word.index)).map_or(0, Vec::len);
        let word =
            sets[set].iter().min_by_key(bucket_len).expect("the empty set replaces all others");
        self.indexed.entry((state, word.index)).or_default().push((word.bits, set));
        self.work += 32 + 4 * sets[set].len();
        own.has_indexed = true;
    }

    /// Marks an entry as expanded and returns true, unless a smaller set was found after it.
    pub(super) fn expand(&mut self, sets: &BitSets, state: StateId, entry: Entry) -> bool {
        let own = &self.by_state[state];
        let is_minimal = own.scanned.contains(&entry)
            || (own.has_indexed && !self.covers(sets, state, entry.0, Some(entry.0)));
        if is_minimal {
            let mut expanded = std::mem::take(&mut self.by_state[state].expanded);
            if expanded.len() <= SCANNED {
                expanded.retain(|&mut (set, _)| !sets.is_subset(entry.0, set));
            } else if expanded.len() >= self.by_state[state].next_clearing as usize {
                expanded.retain(|&mut (set, _)| !self.covers(sets, state, set, Some(set)));
                self.by_state[state].next_clearing = (expanded.len() + expanded.len() / 2) as u32;
            }
            expanded.push(entry);
            self.by_state[state].expanded = expanded;
        }
        is_minimal
    }

    #[inline]
    pub(super) fn expanded(&self, state: StateId) -> &[Entry] {
        &self.by_state[state].expanded
    }
}
