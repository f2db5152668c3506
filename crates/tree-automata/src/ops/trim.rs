//! Useful states, and what can be read off the rules.

use std::borrow::Cow;

use tree_core::Size;
use tree_core::internal::{IdVec, Lists};
use tree_eqsys::internal::components;

use crate::automaton::RuleId;
use crate::engine::Table;
use crate::{Automaton, Rule, StateId};

impl Automaton {
    /// The automaton without the states and rules that no accepting run uses. The others keep
    /// their names and their order, and the alphabet stays whole.
    #[must_use]
    pub fn trim(&self) -> Self {
        self.trimmed().into_owned()
    }

    /// As [`trim`](Self::trim), without a copy if there is nothing to remove.
    pub(crate) fn trimmed(&self) -> Cow<'_, Self> {
        let productive = self.productive();
        let by_target = self.rules_by_target();
        let mut useful: IdVec<StateId, _> =
            self.states().map(|q| self.is_final(q) && productive[q]).collect();
        let mut stack: Vec<_> = self.states().filter(|&state| useful[state]).collect();
        while let Some(state) = stack.pop() {
            for children in by_target[state].iter().map(|&rule| &self.children[rule]) {
                if children.iter().all(|&child| productive[child]) {
                    stack.extend(
                        children.iter().filter(|&&c| !std::mem::replace(&mut useful[c], true)),
                    );
                }
            }
        }
        if useful.contains(&false) {
            Cow::Owned(self.mapped(|state| useful[state].then_some(state), |_| true))
        } else {
            Cow::Borrowed(self)
        }
    }

    /// The automaton with each state replaced by its `leader`, or removed if it has none, and with
    /// the rules that are `kept`. Merging states can make rules repeat.
    pub(crate) fn mapped(
        &self,
        leader: impl Fn(StateId) -> Option<StateId>,
        kept: impl Fn(RuleId) -> bool,
    ) -> Self {
        let mut result = Self { name: self.name.clone(), ..Self::over(self.alphabet.clone()) };
        let add = |state| {
            (leader(state) == Some(state)).then(|| result.add_state(self.state_name(state), false))
        };
        let own: IdVec<StateId, _> = self.states().map(add).collect();
        let images: IdVec<StateId, _> = self.states().map(|state| own[leader(state)?]).collect();
        self.final_states()
            .filter_map(|state| images[state])
            .for_each(|state| result.finals[state] = true);
        for Rule { symbol, children, target } in
            self.heads.ids().filter(|&id| kept(id)).map(|id| self.rule(id))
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
        let users = self.rules_by_child();
        let mut missing: IdVec<RuleId, _> =
            self.rules().map(|rule| rule.children.len() as u32).collect();
        let mut ready: Vec<_> =
            self.rules().filter(|rule| rule.children.is_empty()).map(|r| r.target).collect();
        let mut productive = IdVec::filled(false, self.state_count());
        while let Some(state) = ready.pop() {
            if !std::mem::replace(&mut productive[state], true) {
                for &rule in &users[state] {
                    missing[rule] -= 1;
                    ready.extend((missing[rule] == 0).then(|| self.heads[rule].1));
                }
            }
        }
        productive
    }

    /// Whether no tree is accepted.
    pub fn is_empty(&self) -> bool {
        let productive = self.productive();
        !self.final_states().any(|state| productive[state])
    }

    /// Whether only finitely many trees are accepted.
    pub fn is_finite(&self) -> bool {
        self.largest_tree().is_some()
    }

    /// Whether no two rules have the same left side.
    pub fn is_deterministic(&self) -> bool {
        Table::new(self).sides().len() == self.rules().len()
    }

    /// The strongly connected components of the states, each after those that its rules use.
    pub fn components(&self) -> Vec<Vec<StateId>> {
        components(&self.dependencies()).iter().map(|(_, states)| states.to_vec()).collect()
    }

    /// For each state, the distinct children of its rules.
    fn dependencies(&self) -> Lists<StateId, StateId> {
        let mut last_user = IdVec::filled(None, self.state_count());
        let mut dependencies = Lists::default();
        for (state, rules) in self.rules_by_target().iter() {
            let children = rules.iter().flat_map(|&rule| self.children[rule].iter().copied());
            dependencies
                .push(children.filter(|&child| last_user[child].replace(state) != Some(state)));
        }
        dependencies
    }

    /// The size of the largest accepted tree: 0 if there is none, and `None` if sizes have no bound.
    pub(crate) fn largest_tree(&self) -> Option<Size> {
        let trimmed = self.trimmed();
        let by_target = trimmed.rules_by_target();
        let mut largest = IdVec::<StateId, Option<Size>>::filled(None, trimmed.state_count());
        for &state in components(&trimmed.dependencies()).items() {
            // On a cycle, the first state meets a child that has no size yet.
            let size = |&rule: &RuleId| {
                trimmed.children[rule].iter().map(|&c| largest[c]).sum::<Option<Size>>()
            };
            let sizes = by_target[state].iter().map(size).collect::<Option<Vec<_>>>()?;
            largest[state] = sizes.into_iter().max().map(|size| size + Size(1));
        }
        Some(trimmed.final_states().filter_map(|state| largest[state]).max().unwrap_or_default())
    }
}
