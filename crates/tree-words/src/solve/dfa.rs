//! A small minimal automaton, whose sets of states are machine words.

use tree_core::internal::Work;

use super::bits::{Bits, members};
use crate::nfa::Nfa;

/// A trim deterministic automaton that starts in state 0, with fewer states than a set has bits.
pub(super) struct Dfa {
    pub(super) letters: usize,
    pub(super) finals: Bits,
    /// By state, then by letter.
    next: Vec<Option<u8>>,
}

impl Dfa {
    /// `nfa` must be deterministic, with its states in breadth-first order.
    pub(super) fn new(nfa: &Nfa, letters: usize) -> Option<Self> {
        if nfa.len >= Bits::BITS as usize || nfa.edges.is_empty() {
            return None;
        }
        let mut next = vec![None; nfa.len * letters];
        for edge in &nfa.edges {
            next[edge.from.index() * letters + edge.letter.index()] = Some(edge.to.index() as u8);
        }
        Some(Self { letters, finals: nfa.finals.iter().map(|q| 1 << q.index()).sum(), next })
    }

    pub(super) fn len(&self) -> usize {
        self.next.len() / self.letters
    }

    pub(super) fn next(&self, state: usize, letter: usize) -> Option<usize> {
        self.next[state * self.letters + letter].map(usize::from)
    }

    /// The states from which `letter` leads into `set`.
    pub(super) fn before(&self, set: Bits, letter: usize) -> Bits {
        let leads_in =
            |&state: &usize| self.next(state, letter).is_some_and(|to| set >> to & 1 == 1);
        (0..self.len()).filter(leads_in).map(|state| 1 << state).sum()
    }

    /// The states to which `letter` leads from `set`, if it leads somewhere from each.
    pub(super) fn after(&self, set: Bits, letter: usize) -> Option<Bits> {
        members(set).try_fold(0, |image, state| Some(image | 1 << self.next(state, letter)?))
    }

    /// For each state, the states whose language includes its own.
    pub(super) fn supersets(&self, work: &mut Work) -> Vec<Bits> {
        let all = Bits::MAX >> (Bits::BITS as usize - self.len());
        let mut above: Vec<_> = (0..self.len())
            .map(|q| if self.finals >> q & 1 == 1 { self.finals } else { all })
            .collect();
        loop {
            let old = above.clone();
            work.charge(self.next.len() * self.len());
            for state in (0..self.len()).rev() {
                for letter in 0..self.letters {
                    if let Some(to) = self.next(state, letter) {
                        above[state] &= self.before(above[to], letter);
                    }
                }
            }
            if above == old {
                return above;
            }
        }
    }
}
