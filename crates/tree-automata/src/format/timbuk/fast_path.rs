//! Reads the rules that are written `f(p, q) -> r` with ordinary names. Nearly all are, and this
//! loop takes a fraction of the general reader's time. It leaves anything else to that reader.

use tree_core::{Span, SymbolId};

use super::lexer::ORDINARY;
use super::pending::PendingAutomaton;
use crate::StateId;

/// A run of bytes up to the next blank or punctuation, all of which lie below `0` in ASCII.
#[derive(Clone, Copy)]
struct Word {
    start: usize,
    end: usize,
    /// The bytes themselves if there are fewer than sixteen, and otherwise 0.
    packed: u128,
}

impl Word {
    /// Sixteen bytes are tested at once, so that a name's length costs no mispredicted branch.
    #[inline(always)]
    fn at(bytes: &[u8], start: usize) -> Option<Self> {
        const EACH_BYTE: u128 = u128::MAX / 0xff;
        let chunk = u128::from_le_bytes(*bytes.get(start..)?.first_chunk()?);
        let below_zero =
            chunk.wrapping_sub(EACH_BYTE * u128::from(b'0')) & !chunk & (EACH_BYTE * 0x80);
        if below_zero == 0 {
            let len = bytes[start..].iter().position(|&byte| byte < b'0')?;
            return Some(Self { start, end: start + len, packed: 0 });
        }
        let len = below_zero.trailing_zeros() as usize / 8;
        (len > 0).then_some(Self {
            start,
            end: start + len,
            packed: chunk & ((1 << (8 * len)) - 1),
        })
    }

    /// The word, if it is an ordinary name.
    fn name(self, text: &str) -> Option<&str> {
        text.get(self.start..self.end)
            .filter(|name| name.bytes().all(|byte| ORDINARY[usize::from(byte)]))
    }
}

/// A direct-mapped cache from short names to their ids.
struct Cache<T, const SLOTS: usize>(Vec<(u128, T)>);

impl<T: Copy, const SLOTS: usize> Cache<T, SLOTS> {
    fn new(filler: T) -> Self {
        Self(vec![(0, filler); SLOTS])
    }

    #[inline(always)]
    fn get(
        &mut self,
        word: Word,
        fits: impl Fn(T) -> bool,
        find: impl FnOnce() -> Option<T>,
    ) -> Option<T> {
        const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;
        let mixed = (word.packed as u64 ^ (word.packed >> 61) as u64).wrapping_mul(GOLDEN_RATIO);
        let slot = &mut self.0[(mixed >> (64 - SLOTS.ilog2())) as usize];
        if word.packed == 0 || slot.0 != word.packed || !fits(slot.1) {
            *slot = (word.packed, find()?);
        }
        Some(slot.1)
    }
}

/// The caches of the fast path, for one automaton.
pub(super) struct FastPath {
    states: Cache<StateId, 512>,
    symbols: Cache<(SymbolId, usize), 128>,
    children: Vec<StateId>,
}

impl FastPath {
    pub(super) fn new() -> Self {
        Self {
            states: Cache::new(StateId::new(0)),
            symbols: Cache::new((SymbolId::new(0), 0)),
            children: Vec::new(),
        }
    }

    /// Reads up to `most` rules from `at` on, and returns where it stopped.
    pub(super) fn read(
        &mut self,
        text: &str,
        mut at: usize,
        pending: &mut PendingAutomaton<'_>,
        most: usize,
    ) -> usize {
        for _ in 0..most {
            let Some(end) = self.rule(text, at, pending) else { break };
            at = end;
            while matches!(text.as_bytes().get(at), Some(b'\n' | b'\r' | b' ')) {
                at += 1;
            }
        }
        at
    }

    /// Adds the rule at `at`, and returns its end. If it gives up half way, the states that it has
    /// added are those that the general reader would add first.
    #[inline(always)]
    fn rule(&mut self, text: &str, at: usize, pending: &mut PendingAutomaton<'_>) -> Option<usize> {
        /// A rule with more children goes to the general reader, which checks the rank as it reads.
        const WIDEST: usize = 64;
        let bytes = text.as_bytes();
        let after_space = |at: usize| at + usize::from(bytes.get(at) == Some(&b' '));
        let mut state = |word: Word| {
            self.states.get(word, |_| true, || Some(pending.builder.inner.state(word.name(text)?)))
        };
        let symbol = Word::at(bytes, at)?;
        let (mut end, mut separator) = (symbol.end, b'(');
        self.children.clear();
        while bytes[end] == separator && self.children.len() < WIDEST {
            let child = Word::at(bytes, after_space(end + 1))
                .filter(|child| matches!(bytes[child.end], b',' | b')'))?;
            self.children.push(state(child)?);
            (end, separator) = (child.end, b',');
        }
        let (arrow, rank) = (after_space(end + 1), self.children.len());
        if rank == 0 || bytes[end] != b')' || bytes.get(arrow..arrow + 2)? != b"->" {
            return None;
        }
        let last = Word::at(bytes, after_space(arrow + 2))
            .filter(|last| matches!(bytes[last.end], b'\n' | b'\r' | b' '))?;
        let target = state(last)?;
        let find = || {
            Some((
                pending.symbol(symbol.name(text)?, rank, Span::new(symbol.start, symbol.end)),
                rank,
            ))
        };
        let (symbol, _) = self.symbols.get(symbol, |(_, known)| known == rank, find)?;
        pending.builder.rule(symbol, &self.children, target);
        Some(last.end)
    }
}
