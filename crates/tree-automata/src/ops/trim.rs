//! Finds the useful states, and removes the others.

use std::borrow::Cow;

use tree_core::internal::{IdVec, Lists};

use crate::automaton::RuleId;
use crate::{Automaton, Rule, StateId};

/// This many passes over the rules find the productive states of most automata. They are faster
/// than indexing the rules, which saves a tenth of the time to read and summarise an automaton.
const PLAIN_PASSES: usize = 12;

impl Automaton {
    /// The automaton without the states and rules that no accepting run uses. The others keep
    /// their names and their order, and the alphabet stays whole.
    #[must_use]
    pub fn trim(&self) -> Self {
        self.trimmed().into_owned()
    }

    /// As [`trim`](Self::trim), without a copy if there is nothing to remove.
    pub(crate) fn trimmed(&self) -> Cow<'_, Self> {
        let useful = self.useful(&self.rules_by_target());
        if useful.contains(&false) {
            Cow::Owned(self.mapped(|state| useful[state].then_some(state), |_| true))
        } else {
            Cow::Borrowed(self)
        }
    }

    /// As [`trim`](Self::trim), for an automaton that is not needed afterwards.
    pub(super) fn into_trimmed(self) -> Self {
        match self.trimmed() {
            Cow::Owned(trimmed) => trimmed,
            Cow::Borrowed(_) => self,
        }
    }

    /// Which states some accepting run uses.
    pub(super) fn useful(&self, by_target: &Lists<StateId, RuleId>) -> IdVec<StateId, bool> {
        let productive = self.productive();
        let mut useful: IdVec<StateId, _> =
            self.states().map(|q| self.is_final(q) && productive[q]).collect();
        let mut stack: Vec<_> = self.states().filter(|&state| useful[state]).collect();
        let is_live = |children: &[StateId]| children.iter().all(|&child| productive[child]);
        while let Some(state) = stack.pop() {
            for children in by_target[state].iter().map(|&rule| &self.children[rule]) {
                if children.iter().any(|&child| !useful[child]) && is_live(children) {
                    stack.extend(
                        children.iter().filter(|&&c| !std::mem::replace(&mut useful[c], true)),
                    );
                }
            }
        }
        useful
    }

    /// The automaton with each state replaced by its `representative`, or removed if it has none,
    /// and with the rules that are `kept`. Merging states can make rules repeat.
    pub(crate) fn mapped(
        &self,
        representative: impl Fn(StateId) -> Option<StateId>,
        kept: impl Fn(RuleId) -> bool,
    ) -> Self {
        let mut result = Self { name: self.name.clone(), ..Self::over(self.alphabet.clone()) };
        let add = |state| {
            (representative(state) == Some(state))
                .then(|| result.add_state(self.state_name(state), false))
        };
        let own: IdVec<StateId, _> = self.states().map(add).collect();
        let images: IdVec<StateId, _> =
            self.states().map(|state| own[representative(state)?]).collect();
        for state in self.final_states().filter_map(|state| images[state]) {
            result.finals[state] = true;
        }
        for Rule { symbol, children, target } in
            self.heads.keys().filter(|&id| kept(id)).map(|id| self.rule(id))
        {
            if let Some(target) = images[target]
                && children.iter().all(|&child| images[child].is_some())
            {
                result.add_rule(symbol, children.iter().filter_map(|&child| images[child]), target);
            }
        }
        result
    }

    /// Which states some tree reaches.
    pub(crate) fn productive(&self) -> IdVec<StateId, bool> {
        let mut productive = IdVec::from(vec![false; self.state_count()]);
        for _ in 0..PLAIN_PASSES {
            let mut grew = false;
            for (id, &(_, target)) in self.heads.iter_enumerated() {
                if !productive[target] && self.children[id].iter().all(|&child| productive[child]) {
                    (productive[target], grew) = (true, true);
                }
            }
            if !grew || !productive.contains(&false) {
                return productive;
            }
        }
        let users = self.rules_by_child();
        let waiting = |rule: Rule<'_>| {
            rule.children.iter().filter(|&&child| !productive[child]).count() as u32
        };
        let mut missing: IdVec<RuleId, _> = self.rules().map(waiting).collect();
        let mut ready: Vec<_> = missing.keys().filter(|&rule| missing[rule] == 0).collect();
        while let Some(state) = ready.pop().map(|rule| self.heads[rule].1) {
            if !std::mem::replace(&mut productive[state], true) {
                for &rule in &users[state] {
                    missing[rule] -= 1;
                    if missing[rule] == 0 {
                        ready.push(rule);
                    }
                }
            }
        }
        productive
    }
}
