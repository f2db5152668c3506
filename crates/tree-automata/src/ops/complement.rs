//! The complement.

use tree_core::internal::{Lists, Work};
use tree_core::{Limit, LimitError, Limits};

use crate::automaton::rule_cost;
use crate::{Automaton, StateId};

impl Automaton {
    /// A trimmed automaton for the trees over the alphabet that are not accepted.
    ///
    /// It is the minimal automaton with a sink and the final states swapped. Listing every tuple
    /// that leads to the sink would be exponential in the rank, so once the first children settle
    /// it, the rest are a state that accepts every tree. The result is therefore not deterministic.
    pub fn complement(&self, limits: &Limits) -> Result<Self, LimitError> {
        let minimal = self.minimize(limits)?;
        let mut result = minimal.clone();
        result.finals.iter_mut().for_each(|is_final| *is_final = !*is_final);
        let (sink, any) = (result.add_numbered_state(true), result.add_numbered_state(false));
        let classes = StateId::range(sink.index() + 1);
        let mut work = Work::new(limits);
        let by_symbol =
            Lists::group(minimal.alphabet.len(), minimal.rules().map(|r| (r.symbol, r.children)));
        for (symbol, sides) in by_symbol.iter() {
            let rank = minimal.alphabet[symbol].rank().0;
            let mut add = |start: &[StateId], next: Option<StateId>, target| {
                let children = start.iter().copied().chain(next).chain(std::iter::repeat(any));
                result.add_rule(symbol, children.take(rank), target);
                limits.check(Limit::Rules, result.heads.len())?;
                work.spend(rule_cost(rank))
            };
            add(&[], None, any)?;
            if sides.is_empty() {
                add(&[], None, sink)?;
            }
            let mut sides = sides.to_vec();
            sides.sort_unstable();
            // The sides that share their first `position` children, as in a trie.
            let mut nodes = if sides.is_empty() { Vec::new() } else { vec![&sides[..]] };
            for position in 0..rank {
                for node in std::mem::take(&mut nodes) {
                    let mut branches = node.chunk_by(|a, b| a[position] == b[position]).peekable();
                    for class in classes.clone() {
                        match branches.next_if(|branch| branch[0][position] == class) {
                            Some(branch) => nodes.push(branch),
                            None => add(&node[0][..position], Some(class), sink)?,
                        }
                    }
                }
            }
        }
        Ok(result.trim())
    }
}
