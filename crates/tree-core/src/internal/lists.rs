//! Many short lists in one vector.

use std::marker::PhantomData;
use std::ops::Index;

use super::Id;

/// The items that have this key, in a slice that is sorted by key.
#[inline]
pub fn equal_range<T, K: Ord>(items: &[T], key_of: impl Fn(&T) -> K, key: K) -> &[T] {
    let items = &items[items.partition_point(|item| key_of(item) < key)..];
    &items[..items.partition_point(|item| key_of(item) == key)]
}

/// One list for each id, stored end to end.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lists<I, T> {
    /// List `i` is `items[bounds[i]..bounds[i + 1]]`.
    bounds: Vec<u32>,
    items: Vec<T>,
    id: PhantomData<I>,
}

impl<I, T> Default for Lists<I, T> {
    fn default() -> Self {
        Self { bounds: vec![0], items: Vec::new(), id: PhantomData }
    }
}

impl<I: Id, T> Lists<I, T> {
    /// Sorts `pairs` into `len` lists by their id, keeping their order within each list.
    pub fn group(len: usize, pairs: impl Iterator<Item = (I, T)> + Clone) -> Self
    where
        T: Copy,
    {
        let mut bounds = vec![0u32; len + 2];
        let mut filler = None;
        pairs.clone().for_each(|(id, item)| {
            bounds[id.into() + 2] += 1;
            filler = Some(item);
        });
        for list in 2..bounds.len() {
            bounds[list] += bounds[list - 1];
        }
        let mut items = filler.map_or(Vec::new(), |item| vec![item; bounds[len + 1] as usize]);
        pairs.for_each(|(id, item)| {
            let next = &mut bounds[id.into() + 1];
            items[*next as usize] = item;
            *next += 1;
        });
        bounds.pop();
        Self { bounds, items, id: PhantomData }
    }

    /// Reserves capacity for this many more lists, and this many more items in all.
    pub fn reserve(&mut self, lists: usize, items: usize) {
        self.bounds.reserve(lists);
        self.items.reserve(items);
    }

    /// Appends a list and returns its id.
    #[inline]
    pub fn push(&mut self, list: impl IntoIterator<Item = T>) -> I {
        self.items.extend(list);
        self.bounds.push(u32::try_from(self.items.len()).expect("lists hold under 2^32 items"));
        I::from(self.len() - 1)
    }

    /// The number of lists.
    #[inline]
    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    /// Whether there is no list.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The items of all lists, in order.
    pub fn items(&self) -> &[T] {
        &self.items
    }

    /// Every id with its list, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (I, &[T])> + DoubleEndedIterator + Clone {
        (0..self.len()).map(I::from).map(|id| (id, &self[id]))
    }
}

impl<I: Id, T> Index<I> for Lists<I, T> {
    type Output = [T];

    #[inline]
    fn index(&self, id: I) -> &[T] {
        let index = id.into();
        &self.items[self.bounds[index] as usize..self.bounds[index + 1] as usize]
    }
}

impl<I: Id, T, L: IntoIterator<Item = T>> FromIterator<L> for Lists<I, T> {
    fn from_iter<V: IntoIterator<Item = L>>(lists: V) -> Self {
        let mut all = Self::default();
        for list in lists {
            all.push(list);
        }
        all
    }
}
