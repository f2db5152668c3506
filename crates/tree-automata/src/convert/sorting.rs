//! Sorts an automaton, so that what is found for it does not depend on the order of its lines.

use tree_core::internal::IdVec;
use tree_core::{Alphabet, SymbolId};
use tree_eqsys::internal::NameStyle;

use crate::{Automaton, StateId};

/// States are told apart by their rules down to this depth, and then by name. The names that a
/// reader gives to the inner nodes of a right side depend on the order of the lines, but few right
/// sides are deeper.
const DEPTH: usize = 8;

/// Combines two numbers into one that looks random, and is the same on every machine.
fn mix(hash: u64, value: u64) -> u64 {
    let product = (hash ^ value).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    product ^ (product >> 29)
}

impl Automaton {
    /// The same states and rules, in an order that their order here has no part in. Nor have names
    /// that only number the states, except between states whose rules look the same.
    pub(super) fn sorted(&self, style: NameStyle) -> Self {
        let mut symbols: Vec<_> = self.alphabet.iter().map(|(_, symbol)| symbol).collect();
        symbols.sort_unstable();
        let alphabet: Alphabet = symbols.into_iter().collect();
        let mut sorted = Self { name: self.name.clone(), ..Self::over(alphabet) };
        let symbols: IdVec<SymbolId, SymbolId> =
            self.symbols_in(&sorted).iter().flatten().copied().collect();

        let colors = self.colors(style);
        let mut order: Vec<_> = self.states().collect();
        order.sort_unstable_by_key(|&state| {
            (!self.is_final(state), colors[state], self.state_name(state))
        });
        let mut images: IdVec<StateId, StateId> = self.states().collect();
        for &state in &order {
            images[state] = sorted.add_state(self.state_name(state), self.is_final(state));
        }
        let (by_target, mut rules) = (self.rules_by_target(), Vec::new());
        let children = |rule| self.rule(rule).children.iter().map(|&child| images[child]);
        for state in order {
            rules.extend(
                by_target[state].iter().map(|&rule| (symbols[self.rule(rule).symbol], rule)),
            );
            rules.sort_unstable_by(|a, b| {
                a.0.cmp(&b.0).then_with(|| children(a.1).cmp(children(b.1)))
            });
            for (symbol, rule) in rules.drain(..) {
                sorted.add_rule(symbol, children(rule), images[state]);
            }
        }
        sorted
    }

    /// A hash of each state's meaningful name and of its rules, down to [`DEPTH`].
    fn colors(&self, style: NameStyle) -> IdVec<StateId, u64> {
        let of_text = |text: &str| text.bytes().map(u64::from).fold(0, mix);
        let symbols: IdVec<SymbolId, u64> =
            self.alphabet.iter().map(|(_, f)| of_text(f.name())).collect();
        let own = |state| {
            mix(style.kept(self.state_name(state)).map_or(0, of_text), self.is_final(state).into())
        };
        let mut colors: IdVec<StateId, u64> = self.states().map(own).collect();
        for _ in 0..DEPTH {
            let below = colors.clone();
            for rule in self.rules() {
                let hash = rule
                    .children
                    .iter()
                    .map(|&child| below[child])
                    .fold(mix(symbols[rule.symbol], 0), mix);
                colors[rule.target] = colors[rule.target].wrapping_add(hash);
            }
        }
        colors
    }
}
