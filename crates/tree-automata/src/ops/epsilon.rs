//! Automata whose epsilon rules have not been replaced by copies of rules.

use tree_core::internal::{IdVec, Lists, Work, components, flow_order};
use tree_core::{LimitError, Limits};

use super::tries::{Trie, Tries};
use crate::automaton::RuleId;
use crate::reading::EpsilonAutomaton;
use crate::{Automaton, StateId};

/// The plain expansion is made if it takes at most this many steps, and this many more for each
/// unit of the input's size. That is some milliseconds, or about the time to read the input.
const PLAIN_STEPS: usize = 100_000;
const PLAIN_STEPS_PER_SIZE: usize = 8;

/// How the epsilon rules of an automaton are best replaced.
pub(crate) enum Expansion {
    /// Every rule is copied to every state that epsilon rules reach, since that makes few copies.
    Plain,
    /// These copies suffice, each a rule and its new target.
    Pruned(Vec<(RuleId, StateId)>),
    /// The copies are far more than the rules, as in a grammar with many levels of precedence.
    Large,
}

impl Automaton {
    /// The automaton with each of these rules also under another target.
    pub(crate) fn with_copies(
        mut self,
        copies: &[(RuleId, StateId)],
        limits: &Limits,
    ) -> Result<Self, LimitError> {
        let (mut work, mut children) = (Work::new(limits), Vec::new());
        for &(rule, target) in copies {
            self.children[rule].clone_into(&mut children);
            self.add_rule_within(self.heads[rule].0, &children, target, limits, &mut work)?;
        }
        Ok(self.without_repeats())
    }
}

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
    /// As [`Automaton::input_size`], with the epsilon rules.
    pub(crate) fn size(self) -> usize {
        self.rules.input_size() + self.epsilons.len()
    }

    /// Decides how to replace the epsilon rules, in about linear time.
    pub(crate) fn expansion(self) -> Expansion {
        if self.epsilons.is_empty() || self.has_few_copies() {
            return Expansion::Plain;
        }
        self.pruned_copies().map_or(Expansion::Large, Expansion::Pruned)
    }

    fn has_few_copies(self) -> bool {
        let (own, next) = (self.rules.rules_by_target(), self.epsilon_targets());
        let mut visitor = IdVec::<StateId, Option<StateId>>::from(vec![None; own.len()]);
        let (mut steps, mut stack) = (0, Vec::new());
        for (source, rules) in own.iter().filter(|(_, rules)| !rules.is_empty()) {
            stack.push(source);
            while let Some(state) = stack.pop() {
                if visitor[state].replace(source) != Some(source) {
                    steps += rules.len() * next[state].len();
                    stack.extend(&next[state]);
                }
            }
            if steps > PLAIN_STEPS + PLAIN_STEPS_PER_SIZE * self.size() {
                return false;
            }
        }
        true
    }

    /// For each state, those that epsilon rules reach from it. Empty if there is no epsilon rule.
    pub(super) fn epsilon_closures(
        self,
        sets: &mut Tries,
        work: &mut Work,
    ) -> Result<IdVec<StateId, Trie>, LimitError> {
        if self.epsilons.is_empty() {
            return Ok(IdVec::new());
        }
        let next = self.epsilon_targets();
        let mut closures = IdVec::from(vec![Trie::EMPTY; next.len()]);
        for (_, members) in components(&next).iter() {
            let mut closure = sets.of(members.iter().map(|member| member.index()));
            for &target in members.iter().flat_map(|&member| &next[member]) {
                closure = sets.union(closure, closures[target]);
                work.spend(sets.take_work())?;
            }
            for &member in members {
                closures[member] = closure;
            }
        }
        Ok(closures)
    }

    /// For each state its component and its place, as in [`flow_order`], from the leaves up.
    pub(super) fn upward_order(self) -> IdVec<StateId, (u32, u32)> {
        let rules = self.rules.rules();
        let leaves = rules.clone().filter(|rule| rule.children.is_empty()).map(|rule| rule.target);
        let edges =
            rules.flat_map(|rule| rule.children.iter().map(move |&child| (child, rule.target)));
        let above =
            Lists::group(self.rules.state_count(), edges.chain(self.epsilons.iter().copied()));
        flow_order(&above, leaves).into()
    }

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
