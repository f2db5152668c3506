//! A hash table of ids whose values live elsewhere.

use std::hash::{BuildHasher, Hash};

use hashbrown::hash_table::Entry;
use hashbrown::{DefaultHashBuilder, HashTable};

/// 32 bits of a value's hash. The table stores it, so that growing need not hash the values again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Digest(u32);

impl Digest {
    /// The table takes its bucket from a hash's low bits and its tag from the high ones.
    #[inline]
    fn spread(self) -> u64 {
        u64::from(self.0) << 32 | u64::from(self.0)
    }
}

/// Finds the id of a value.
#[derive(Clone)]
pub struct IdTable<I> {
    table: HashTable<(I, Digest)>,
    hasher: DefaultHashBuilder,
}

impl<I> Default for IdTable<I> {
    fn default() -> Self {
        Self::with_capacity(0)
    }
}

impl<I> IdTable<I> {
    /// An empty table with room for `len` ids.
    pub fn with_capacity(len: usize) -> Self {
        Self { table: HashTable::with_capacity(len), hasher: DefaultHashBuilder::default() }
    }
}

impl<I: Copy> IdTable<I> {
    /// The digest of a value.
    #[inline]
    pub fn digest(&self, value: impl Hash) -> Digest {
        Digest(self.hasher.hash_one(value) as u32)
    }

    /// The id with this digest for which `is_it` holds.
    #[inline]
    pub fn find(&self, digest: Digest, is_it: impl Fn(I) -> bool) -> Option<I> {
        self.table
            .find(digest.spread(), |&(id, other)| other == digest && is_it(id))
            .map(|&(id, _)| id)
    }

    /// As [`find`](Self::find). If there is no such id, it adds `new`.
    #[inline]
    pub fn find_or_add(&mut self, digest: Digest, is_it: impl Fn(I) -> bool, new: I) -> Option<I> {
        let is_entry = |&(id, other): &(I, Digest)| other == digest && is_it(id);
        match self.table.entry(digest.spread(), is_entry, |(_, digest)| digest.spread()) {
            Entry::Occupied(entry) => Some(entry.get().0),
            Entry::Vacant(entry) => {
                entry.insert((new, digest));
                None
            }
        }
    }

    /// Adds the id of a value that is not there.
    #[inline]
    pub fn add(&mut self, digest: Digest, id: I) {
        self.table.insert_unique(digest.spread(), (id, digest), |(_, digest)| digest.spread());
    }
}

/// Shows nothing, since the order of a hash table differs from run to run.
impl<I> std::fmt::Debug for IdTable<I> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("IdTable").finish_non_exhaustive()
    }
}
