//! Interned sparse bit sets: only the words that are not zero are stored, so the cost of a set
//! depends on its members and not on the number of states.

use std::ops::Index;

use tree_core::internal::{Id, Interner};

/// The bits for 64 consecutive numbers. At least one is set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(C, packed(4))]
pub(crate) struct Word {
    pub(crate) index: u32,
    pub(crate) bits: u64,
}

impl Word {
    #[inline]
    pub(crate) fn of(member: usize) -> Self {
        Self { index: (member / 64) as u32, bits: 1 << (member % 64) }
    }

    /// The positions of the bits that are set, in order.
    #[inline]
    pub(crate) fn ones(mut bits: u64) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || {
            let bit = (bits != 0).then(|| bits.trailing_zeros())?;
            bits &= bits - 1;
            Some(bit as usize)
        })
    }
}

tree_core::define_id! {
    /// A set of states, or of contexts.
    pub(crate) struct SetId;
}

impl SetId {
    pub(crate) const EMPTY: Self = Self::new(0);
}

/// A family of sets. The first is the empty one.
#[derive(Clone, Debug)]
pub(crate) struct BitSets<I = SetId> {
    sets: Interner<I, Word>,
    buffer: Vec<Word>,
    /// The work done since it was last taken.
    work: usize,
}

impl<I: Id> Default for BitSets<I> {
    fn default() -> Self {
        let mut sets = Interner::default();
        sets.insert(&[]);
        Self { sets, buffer: Vec::new(), work: 0 }
    }
}

impl<I: Id + Eq> BitSets<I> {
    pub(crate) fn len(&self) -> usize {
        self.sets.len()
    }

    /// The set of these words, which are in order.
    #[inline]
    pub(crate) fn insert(&mut self, words: impl IntoIterator<Item = Word>) -> I {
        self.buffer.clear();
        self.buffer.extend(words);
        self.insert_buffer()
    }

    #[inline]
    fn insert_buffer(&mut self) -> I {
        if self.buffer.is_empty() {
            return I::from(0);
        }
        let (id, is_new) = self.sets.insert(&self.buffer);
        self.work += 4 + self.buffer.len() + if is_new { 16 + 8 * self.buffer.len() } else { 0 };
        id
    }

    pub(crate) fn intersection(&mut self, a: I, b: I) -> I {
        self.buffer.clear();
        let (a, b) = (&self.sets[a], &self.sets[b]);
        let (few, many) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        self.work += 2 + few.len();
        if many.len() <= STRIDE * few.len() {
            // The longer set is scanned, not bisected.
            self.work += many.len() / 4;
        }
        self.buffer.extend(common(few, many));
        self.insert_buffer()
    }

    pub(crate) fn meets(&self, a: I, b: I) -> bool {
        let (few, many) = if self[a].len() <= self[b].len() { (a, b) } else { (b, a) };
        common(&self[few], &self[many]).next().is_some()
    }

    #[inline]
    pub(crate) fn is_subset(&self, part: I, whole: I) -> bool {
        let mut rest = &self[whole];
        part == whole || self[part].iter().all(|word| word.bits & !seek(&mut rest, word.index) == 0)
    }

    #[inline]
    pub(crate) fn contains(&self, set: I, member: impl Id) -> bool {
        let wanted = Word::of(member.into());
        seek(&mut &self[set], wanted.index) & wanted.bits != 0
    }

    pub(crate) fn count(&self, set: I) -> u32 {
        self[set].iter().map(|word| word.bits.count_ones()).sum()
    }

    /// The members, in order.
    #[inline]
    pub(crate) fn members<M: Id>(&self, set: I) -> impl Iterator<Item = M> {
        self[set].iter().flat_map(|&Word { index, bits }| {
            Word::ones(bits).map(move |bit| M::from(index as usize * 64 + bit))
        })
    }

    pub(crate) fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }
}

impl<I: Id> Index<I> for BitSets<I> {
    type Output = [Word];

    #[inline]
    fn index(&self, id: I) -> &[Word] {
        &self.sets[id]
    }
}

/// Skipping more words than this is quicker by bisection.
const STRIDE: usize = 16;

/// Advances `words` past `index`, and returns the bits there. It bisects over long distances, so a
/// small set is compared with a large one in time nearly linear in the small one.
#[inline]
fn seek(words: &mut &[Word], index: u32) -> u64 {
    if words.get(STRIDE).is_some_and(|word| word.index < index) {
        *words = &words[words.partition_point(|word| word.index < index)..];
    }
    while let [first, rest @ ..] = *words
        && first.index <= index
    {
        *words = rest;
        if first.index == index {
            return first.bits;
        }
    }
    0
}

/// The words of the intersection.
#[inline]
fn common<'a>(few: &'a [Word], mut many: &'a [Word]) -> impl Iterator<Item = Word> + 'a {
    few.iter().filter_map(move |&Word { index, bits }| {
        let bits = bits & seek(&mut many, index);
        (bits != 0).then_some(Word { index, bits })
    })
}
