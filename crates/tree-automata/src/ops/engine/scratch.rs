//! Reusable buffers for the union of many sets, in time proportional to what is added.

use tree_core::internal::Id;

use super::bits::Word;

/// A dense set in which a union is collected.
#[derive(Debug)]
pub(crate) struct Scratch {
    words: Vec<u64>,
    /// One bit for each word that is not zero.
    used: Vec<u64>,
    /// The positions in `used` that are not zero.
    touched: Vec<u32>,
    /// A byte for each member, once [`Marks`] needs them. All are 0 between uses.
    bytes: Vec<u8>,
}

/// Adds members to a [`Scratch`] by their numbers.
pub(super) struct Marks<'a> {
    scratch: &'a mut Scratch,
    /// Whether there are enough members to set a byte for each and pack the bytes afterwards. That
    /// saves over a tenth of the time of inclusion and reduction on the ARTMC automata.
    is_dense: bool,
}

impl Marks<'_> {
    #[inline(always)]
    pub(super) fn set(&mut self, members: &[u32]) {
        if self.is_dense {
            let bytes = &mut self.scratch.bytes[..];
            for &member in members.iter() {
                bytes[member as usize] = 1;
            }
        } else {
            for &member in members.iter() {
                self.scratch.insert(member as usize);
            }
        }
    }

    pub(super) fn finish(self) {
        /// Multiplying by this gathers the lowest bits of eight bytes in the highest byte.
        const GATHER: u64 = 0x0102_0408_1020_4080;
        if self.is_dense {
            let mut bytes = std::mem::take(&mut self.scratch.bytes);
            let words = (0..).zip(bytes.as_chunks::<64>().0).map(|(index, chunk)| {
                let eights =
                    chunk.as_chunks().0.iter().rev().map(|&eight| u64::from_le_bytes(eight));
                Word {
                    index,
                    bits: eights
                        .fold(0, |bits, eight| bits << 8 | eight.wrapping_mul(GATHER) >> 56),
                }
            });
            for word in words.filter(|word| word.bits != 0) {
                self.scratch.add(word);
            }
            bytes.fill(0);
            self.scratch.bytes = bytes;
        }
    }
}

impl Scratch {
    /// An empty set for members below `len`.
    pub(crate) fn new(len: usize) -> Self {
        let words = len.div_ceil(64);
        Self {
            words: vec![0; words],
            used: vec![0; words.div_ceil(64)],
            touched: Vec::new(),
            bytes: Vec::new(),
        }
    }

    #[inline]
    pub(crate) fn add(&mut self, Word { index, bits }: Word) {
        self.words[index as usize] |= bits;
        let used = &mut self.used[index as usize / 64];
        if *used == 0 {
            self.touched.push(index / 64);
        }
        *used |= 1 << (index % 64);
    }

    /// Prepares to add about `count` members.
    #[inline]
    pub(super) fn marks(&mut self, count: usize) -> Marks<'_> {
        /// Packing a word takes as long as setting this many bits.
        const PACKING: usize = 5;
        let is_dense = count >= PACKING * self.words.len();
        if is_dense {
            self.bytes.resize(64 * self.words.len(), 0);
        }
        Marks { scratch: self, is_dense }
    }

    #[inline]
    pub(crate) fn insert(&mut self, member: impl Id) {
        self.add(Word::of(member.into()));
    }

    /// The words, in order. The set is empty once they have all been taken.
    pub(crate) fn drain(&mut self) -> impl Iterator<Item = Word> {
        self.touched.sort_unstable_by(|a, b| b.cmp(a));
        std::iter::from_fn(|| {
            let group = *self.touched.last()?;
            let used = &mut self.used[group as usize];
            let index = group * 64 + used.trailing_zeros();
            *used &= *used - 1;
            if *used == 0 {
                self.touched.pop();
            }
            Some(Word { index, bits: std::mem::take(&mut self.words[index as usize]) })
        })
    }
}

/// Caches the image of each word of a long set. Successive long sets tend to differ in a few words,
/// so the cost is then per word and not per member. It triples the speed of determinising a long
/// chain that can be entered at every state.
#[derive(Debug, Default)]
pub(super) struct Images {
    /// For each word index, the bits last seen, and their image once they have been seen twice.
    recent: Vec<(u64, Option<Vec<Word>>)>,
}

impl Images {
    /// A set of fewer words is quicker to go through member by member.
    pub(super) const LONG: usize = 48;

    /// Adds the `image` of each member of `set` to `scratch`, and returns the work.
    pub(super) fn add<I: Iterator<Item = Word>>(
        &mut self,
        set: &[Word],
        scratch: &mut Scratch,
        image: impl Fn(usize, usize) -> I,
    ) -> usize {
        let mut work = 0;
        for &Word { index, bits } in set {
            let index = index as usize;
            self.recent.resize(self.recent.len().max(index + 1), (0, None));
            let words = Word::ones(bits).flat_map(|bit| image(index, bit));
            let (last, known) = &mut self.recent[index];
            if std::mem::replace(last, bits) != bits {
                *known = None;
                work += words.map(|word| scratch.add(word)).count();
                continue;
            }
            let known = known.get_or_insert_with(|| {
                let mut words: Vec<_> = words.collect();
                work += 4 * words.len();
                words.sort_unstable_by_key(|word| word.index);
                let merged = |same: &[Word]| Word {
                    bits: same.iter().fold(0, |bits, word| bits | word.bits),
                    ..same[0]
                };
                words.chunk_by(|a, b| a.index == b.index).map(merged).collect()
            });
            work += 1 + known.len();
            for &word in known.iter() {
                scratch.add(word);
            }
        }
        work
    }
}
