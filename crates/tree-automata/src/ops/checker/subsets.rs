//! The plain subset construction, on both automata at once.
//!
//! A chain such as `(a|aa){n}` has n subsets, but n² facts, since each state is in many subsets.

use hashbrown::HashSet;
use tree_core::internal::Work;
use tree_core::{LimitError, Symbol, SymbolId};

use super::Right;
use crate::ops::epsilon::Unexpanded;
use crate::ops::tries::Trie;

/// The bytes of a pair of sets, on the stack and in the index.
const PAIR_COST: usize = 48;

/// A set for each of the two automata.
type Pair = [Trie; 2];

const EMPTY: Pair = [Trie::EMPTY; 2];

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Found {
    /// The states that some tree reaches.
    States(Pair),
    /// The prefixes that some tree can end, as the child at a position.
    Child(usize, Pair),
    /// The prefixes that a symbol of `rank` reaches with some trees as its first `len` children.
    Prefixes { len: usize, rank: usize, sets: Pair },
}

/// What has been found for one position among the children.
struct Position {
    /// All prefixes that end at this position.
    all: Pair,
    children: Vec<Pair>,
    /// For each set of prefixes that ends before it, the rank, and all that are one child longer.
    before: Vec<(usize, Pair)>,
}

/// Whether two automata accept the same trees.
pub(crate) fn accept_same_trees(
    automata: [Unexpanded<'_>; 2],
    work: &mut Work,
) -> Result<bool, LimitError> {
    let mut sides =
        [Right::new(automata[0], |_| true, work)?, Right::new(automata[1], |_| true, work)?];
    let alphabets = automata.map(|automaton| automaton.rules.alphabet());
    let mut symbols: Vec<&Symbol> =
        alphabets.iter().flat_map(|alphabet| alphabet.iter()).map(|(_, symbol)| symbol).collect();
    symbols.sort_unstable();
    let mut pending = Vec::new();
    for symbol in symbols {
        let own = alphabets.map(|alphabet| alphabet.find(symbol.name(), symbol.rank()));
        let sets = [0, 1].map(|side| sides[side].sets.of(own[side].map(SymbolId::index)));
        pending.push(Found::Prefixes { len: 0, rank: symbol.rank().0, sets });
    }
    let mut positions = Vec::new();
    let mut all = [0, 1].map(|side| sides[side].sets.of(0..alphabets[side].len()));
    while all != EMPTY {
        all = [0, 1].map(|side| sides[side].longer(all[side]));
        positions.push(Position { all, children: Vec::new(), before: Vec::new() });
    }
    let meet = |sides: &mut [Right; 2], a: Pair, b: Pair| {
        [0, 1].map(|side| sides[side].sets.intersection(a[side], b[side]))
    };
    let mut seen = HashSet::new();
    while let Some(found) = pending.pop() {
        work.spend(PAIR_COST + sides[0].sets.take_work() + sides[1].sets.take_work())?;
        let (Found::States(sets) | Found::Child(_, sets) | Found::Prefixes { sets, .. }) = found;
        if sets == EMPTY || !seen.insert(found) {
            continue;
        }
        match found {
            Found::States(_) => {
                if sides[0].has_final(sets[0]) != sides[1].has_final(sets[1]) {
                    return Ok(false);
                }
                let ending = [0, 1].map(|side| sides[side].ending_with(sets[side]));
                for (at, position) in positions.iter().enumerate() {
                    pending.push(Found::Child(at, meet(&mut sides, position.all, ending)));
                }
            }
            Found::Child(at, _) => {
                positions[at].children.push(sets);
                for &(rank, longer) in &positions[at].before {
                    let sets = meet(&mut sides, longer, sets);
                    pending.push(Found::Prefixes { len: at + 1, rank, sets });
                }
            }
            Found::Prefixes { len, rank, .. } if len == rank => {
                pending.push(Found::States([0, 1].map(|side| sides[side].targets(sets[side]))));
            }
            Found::Prefixes { len, rank, .. } => {
                let longer = [0, 1].map(|side| sides[side].longer(sets[side]));
                positions[len].before.push((rank, longer));
                for &child in &positions[len].children {
                    let sets = meet(&mut sides, longer, child);
                    pending.push(Found::Prefixes { len: len + 1, rank, sets });
                }
            }
        }
    }
    Ok(true)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::ops::epsilon::tests::{automaton, plainly_expanded};

    proptest! {
        #[test]
        fn the_answer_is_that_of_equivalence(a in automaton(), b in automaton(), dropped in 0..12usize) {
            let (plain, work) = (plainly_expanded(&a), &mut Work::unlimited());
            let smaller = plain.mapped(Some, |rule| rule.index() != dropped);
            let other = plainly_expanded(&b);
            for (written, expanded) in [(b.unexpanded(), &other), ((&smaller).into(), &smaller)] {
                let expected = plain.is_equivalent(expanded, &Default::default());
                prop_assert_eq!(accept_same_trees([a.unexpanded(), written], work), expected);
            }
        }
    }
}
