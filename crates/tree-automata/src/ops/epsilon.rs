//! Automata whose epsilon rules have not been replaced by copies of rules.

use tree_core::internal::{IdVec, Lists, Work};
use tree_core::{LimitError, Limits};

use crate::reading::EpsilonAutomaton;
use crate::{Automaton, StateId};

/// An automaton and its epsilon rules, if it has any.
#[derive(Clone, Copy)]
pub(crate) struct Unexpanded<'a> {
    pub(crate) rules: &'a Automaton,
    /// Each `(source, target)`: a tree that reaches the source reaches the target too.
    pub(crate) epsilons: &'a [(StateId, StateId)],
}

impl<'a> From<&'a Automaton> for Unexpanded<'a> {
    fn from(rules: &'a Automaton) -> Self {
        Self { rules, epsilons: &[] }
    }
}

impl EpsilonAutomaton {
    pub(crate) fn unexpanded(&self) -> Unexpanded<'_> {
        Unexpanded { rules: &self.rules, epsilons: &self.epsilons }
    }
}

impl Unexpanded<'_> {
    /// The targets of each state's epsilon rules.
    pub(crate) fn epsilon_targets(self) -> Lists<StateId, StateId> {
        Lists::group(self.rules.state_count(), self.epsilons.iter().copied())
    }

    /// The sources of the epsilon rules that lead to each state.
    pub(crate) fn epsilon_sources(self) -> Lists<StateId, StateId> {
        let reversed = self.epsilons.iter().map(|&(source, target)| (target, source));
        Lists::group(self.rules.state_count(), reversed)
    }

    /// An automaton with the same states, in which those that are final or a child have a copy of
    /// every rule that epsilon rules bring them. The other states have no rule.
    pub(crate) fn copied(self, limits: &Limits, work: &mut Work) -> Result<Automaton, LimitError> {
        let (own, sources) = (self.rules.rules_by_target(), self.epsilon_sources());
        let mut is_used = self.rules.finals.clone();
        for &child in self.rules.children.items() {
            is_used[child] = true;
        }
        let mut result = self.rules.mapped(Some, |_| false);
        let mut visitor = IdVec::<StateId, Option<StateId>>::from(vec![None; own.len()]);
        let mut stack = Vec::new();
        for target in is_used.keys().filter(|&state| is_used[state]) {
            stack.push(target);
            while let Some(state) = stack.pop() {
                if visitor[state].replace(target) == Some(target) {
                    continue;
                }
                work.spend(2 + 2 * sources[state].len())?;
                stack.extend(&sources[state]);
                for rule in own[state].iter().map(|&id| self.rules.rule(id)) {
                    result.add_rule_within(rule.symbol, rule.children, target, limits, work)?;
                }
            }
        }
        Ok(result.without_repeats())
    }
}

#[cfg(test)]
pub(crate) mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::Builder;

    pub(crate) const STATES: usize = 5;

    pub(crate) fn automaton() -> impl Strategy<Value = EpsilonAutomaton> {
        const SYMBOLS: [(&str, usize); 6] =
            [("a", 0), ("b", 0), ("g", 1), ("g", 1), ("f", 2), ("t", 3)];
        let rules =
            prop::collection::vec((0..SYMBOLS.len(), prop::array::uniform4(0..STATES)), 0..12);
        let epsilons = prop::collection::vec((0..STATES, 0..STATES), 0..6);
        (rules, epsilons, prop::array::uniform2(0..STATES)).prop_map(|(rules, epsilons, finals)| {
            let mut builder = Builder::new();
            let states: Vec<_> = (0..STATES).map(|n| builder.state(&format!("q{n}"))).collect();
            builder.final_state(states[finals[0]]).final_state(states[finals[1]]);
            for (symbol, chosen) in rules {
                let ((name, rank), chosen) = (SYMBOLS[symbol], chosen.map(|n| states[n]));
                builder.rule(name, &chosen[1..=rank], chosen[0]);
            }
            let epsilons = epsilons.into_iter().map(|(p, q)| (states[p], states[q])).collect();
            EpsilonAutomaton { rules: builder.finish(&Limits::default()).unwrap(), epsilons }
        })
    }

    /// Copies rules along epsilon rules until every path has been followed.
    pub(crate) fn plainly_expanded(automaton: &EpsilonAutomaton) -> Automaton {
        let mut result = automaton.rules.clone();
        for &(source, target) in (0..STATES).flat_map(|_| &automaton.epsilons) {
            for rule in result.clone().rules().filter(|rule| rule.target == source) {
                result.add_rule(rule.symbol, rule.children.iter().copied(), target);
            }
            result = result.without_repeats();
        }
        result
    }
}
