//! Gives equal slices one id.

use std::hash::{BuildHasher, Hash};
use std::ops::Index;

use hashbrown::hash_table::Entry;
use hashbrown::{DefaultHashBuilder, HashTable};

use super::{Id, Lists};

/// A set of slices, numbered in the order in which they were added.
#[derive(Clone, Debug)]
pub struct Interner<I, T> {
    lists: Lists<I, T>,
    /// Each id with half of its hash, so that growing the table reads no slice.
    table: HashTable<(I, u32)>,
    hasher: DefaultHashBuilder,
}

impl<I, T> Default for Interner<I, T> {
    fn default() -> Self {
        Self { lists: Lists::default(), table: HashTable::new(), hasher: Default::default() }
    }
}

/// The table takes its bucket from a hash's low bits and its tag from the high ones.
#[inline]
fn spread(half: u32) -> u64 {
    u64::from(half) << 32 | u64::from(half)
}

impl<I: Id, T: Copy + Eq + Hash> Interner<I, T> {
    /// An empty set with room for `len` slices.
    pub fn with_capacity(len: usize) -> Self {
        Self { table: HashTable::with_capacity(len), ..Self::default() }
    }

    /// The id of `slice`, and whether it is new.
    #[inline]
    pub fn insert(&mut self, slice: &[T]) -> (I, bool) {
        let half = self.hasher.hash_one(slice) as u32;
        let lists = &mut self.lists;
        let matches = |&(id, stored): &(I, u32)| stored == half && lists[id] == *slice;
        match self.table.entry(spread(half), matches, |&(_, half)| spread(half)) {
            Entry::Occupied(entry) => (entry.get().0, false),
            Entry::Vacant(entry) => {
                (entry.insert((lists.push(slice.iter().copied()), half)).get().0, true)
            }
        }
    }

    /// The id of `slice`, if it was added.
    #[inline]
    pub fn find(&self, slice: &[T]) -> Option<I> {
        let half = self.hasher.hash_one(slice) as u32;
        let matches = |&(id, stored): &(I, u32)| stored == half && self.lists[id] == *slice;
        self.table.find(spread(half), matches).map(|&(id, _)| id)
    }

    /// The number of slices.
    #[inline]
    pub fn len(&self) -> usize {
        self.lists.len()
    }

    /// Whether there is no slice.
    pub fn is_empty(&self) -> bool {
        self.lists.is_empty()
    }
}

impl<I: Id, T> Index<I> for Interner<I, T> {
    type Output = [T];

    #[inline]
    fn index(&self, id: I) -> &[T] {
        &self.lists[id]
    }
}
