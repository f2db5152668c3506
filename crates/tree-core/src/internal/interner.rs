//! Gives equal slices one id.

use std::hash::Hash;
use std::ops::Index;

use super::{Id, IdTable, Lists};

/// A set of slices, numbered in the order in which they were added.
#[derive(Clone, Debug)]
pub struct Interner<I, T> {
    lists: Lists<I, T>,
    table: IdTable<I>,
}

impl<I, T> Default for Interner<I, T> {
    fn default() -> Self {
        Self { lists: Lists::default(), table: IdTable::default() }
    }
}

impl<I: Id, T: Copy + Eq + Hash> Interner<I, T> {
    /// An empty set with room for `len` slices.
    pub fn with_capacity(len: usize) -> Self {
        Self { lists: Lists::default(), table: IdTable::with_capacity(len) }
    }

    /// The id of `slice`, and whether it is new.
    #[inline]
    pub fn insert(&mut self, slice: &[T]) -> (I, bool) {
        let digest = self.table.digest(slice);
        if let Some(id) = self.table.find(digest, |id| self.lists[id] == *slice) {
            return (id, false);
        }
        let id = self.lists.push(slice.iter().copied());
        self.table.add(digest, id);
        (id, true)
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
