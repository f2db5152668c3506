//! Automata for words, read from the other end.

use tree_core::{Alphabet, Rank, SymbolId};

use super::engine::Pairs;
use crate::Automaton;

impl Automaton {
    /// Whether no rule has several children.
    pub(super) fn is_unary(&self) -> bool {
        self.children.iter().all(|(_, children)| children.len() <= 1)
    }

    /// The automaton for the trees of a unary one, upside down and on a new leaf. Each symbol keeps
    /// its id and becomes a letter, with its rank in front of its name.
    pub(super) fn mirrored(&self) -> Self {
        let mut alphabet = Alphabet::new();
        for (_, symbol) in self.alphabet.iter() {
            alphabet.insert(&format!("{} {}", symbol.rank(), symbol.name()), Rank(1));
        }
        let leaf = alphabet.insert("", Rank(0));
        let mut mirror = Self::over(alphabet);
        let states: Vec<_> = self.states().map(|_| mirror.add_numbered_state(false)).collect();
        let end = mirror.add_numbered_state(true);
        for state in self.final_states() {
            mirror.add_rule(leaf, [], states[state.index()]);
        }
        for rule in self.rules() {
            let target = rule.children.first().map_or(end, |child| states[child.index()]);
            mirror.add_rule(rule.symbol, [states[rule.target.index()]], target);
        }
        mirror
    }
}

/// The counterexample of a search on mirrored automata, as its symbols from the root.
pub(super) fn unmirrored(pairs: &Pairs) -> Vec<SymbolId> {
    let (mut symbols, mut pair) = (Vec::new(), pairs.rejected[0]);
    while let [child] = pairs.children[pair] {
        symbols.push(pairs.symbols[pair]);
        pair = child;
    }
    symbols.reverse();
    symbols
}
