//! A numbering of a deterministic automaton that depends only on its shape.

use tree_core::internal::IdVec;
use tree_core::{Alphabet, SymbolId};

use crate::automaton::RuleId;
use crate::{Automaton, StateId};

impl Automaton {
    /// The trimmed deterministic automaton with its symbols sorted, and its states numbered as
    /// a breadth-first search from the constants reaches them. A rule applies once all its children
    /// have numbers, and rules that become ready together go in the order of symbols and children.
    pub(crate) fn canonical(&self) -> Self {
        let mut sorted: Vec<_> = self.alphabet.iter().map(|(_, symbol)| symbol).collect();
        sorted.sort_unstable();
        let mut result = Self::over(sorted.into_iter().collect::<Alphabet>());
        let symbols: IdVec<SymbolId, SymbolId> =
            self.symbols_in(&result).iter().flatten().copied().collect();
        let users = self.rules_by_child();
        let mut missing: IdVec<RuleId, _> = self.rules().map(|rule| rule.children.len()).collect();
        let mut ready: Vec<_> = missing.keys().filter(|&rule| missing[rule] == 0).collect();
        let mut numbers = IdVec::<StateId, Option<StateId>>::from(vec![None; self.state_count()]);
        let mut order = Vec::new();
        for next in 0.. {
            let children = |rule: RuleId| self.children[rule].iter().map(|&child| numbers[child]);
            let symbol = |rule: RuleId| symbols[self.heads[rule].0];
            ready.sort_unstable_by(|&a, &b| {
                symbol(a).cmp(&symbol(b)).then_with(|| children(a).cmp(children(b)))
            });
            for rule in ready.drain(..).map(|id| self.rule(id)) {
                let target = *numbers[rule.target].get_or_insert_with(|| {
                    order.push(rule.target);
                    result.add_numbered_state(self.is_final(rule.target))
                });
                result.add_rule(
                    symbols[rule.symbol],
                    rule.children.iter().filter_map(|&c| numbers[c]),
                    target,
                );
            }
            let Some(&state) = order.get(next) else { break };
            for &rule in &users[state] {
                missing[rule] -= 1;
                if missing[rule] == 0 {
                    ready.push(rule);
                }
            }
        }
        result
    }
}
