//! Properties of an automaton that take linear time to find.

use tree_core::Size;
use tree_core::internal::{IdVec, Lists, components};

use crate::automaton::RuleId;
use crate::{Automaton, Rule, StateId};

/// Facts on an automaton that take one pass to find. See [`Automaton::summary`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// The states that some accepting run uses.
    pub useful_states: usize,
    /// The rules that some accepting run uses.
    pub useful_rules: usize,
    /// The number of [components](Automaton::components).
    pub components: usize,
    /// The number of states in the largest of them.
    pub largest_component: usize,
    /// Whether no two rules have the same left side.
    pub is_deterministic: bool,
    /// Whether no tree is accepted.
    pub is_empty: bool,
    /// Whether only finitely many trees are accepted.
    pub is_finite: bool,
}

impl Automaton {
    /// Several facts at once, which is quicker than asking for each.
    pub fn summary(&self) -> Summary {
        let by_target = self.rules_by_target();
        let (dependencies, useful) = (self.dependencies(&by_target), self.useful(&by_target));
        let components = components(&dependencies);
        let largest_component =
            components.iter().map(|(_, states)| states.len()).max().unwrap_or(0);
        let trimmed = useful
            .contains(&false)
            .then(|| self.mapped(|state| useful[state].then_some(state), |_| true));
        let is_acyclic = largest_component <= 1
            && dependencies.iter().all(|(state, used)| !used.contains(&state));
        let used = trimmed.as_ref().unwrap_or(self);
        Summary {
            useful_states: used.state_count(),
            useful_rules: used.rules().len(),
            components: components.len(),
            largest_component,
            is_deterministic: self.is_deterministic(),
            is_empty: used.state_count() == 0,
            is_finite: is_acyclic || trimmed.as_ref().is_some_and(Self::is_finite),
        }
    }

    /// Whether no tree is accepted.
    pub fn is_empty(&self) -> bool {
        let productive = self.productive();
        !self.final_states().any(|state| productive[state])
    }

    /// Whether only finitely many trees are accepted.
    pub fn is_finite(&self) -> bool {
        self.summary().is_finite
    }

    /// Whether no two rules have the same left side.
    pub fn is_deterministic(&self) -> bool {
        self.repeats(|rule| Rule { target: StateId::new(0), ..rule }).next().is_none()
    }

    /// The strongly connected components of the states, each after those that its rules use.
    pub fn components(&self) -> Vec<Vec<StateId>> {
        components(&self.dependencies(&self.rules_by_target()))
            .iter()
            .map(|(_, states)| states.iter().map(|&state| state.sealed(self.origin.seal)).collect())
            .collect()
    }

    /// For each state, the distinct children of its rules.
    fn dependencies(&self, by_target: &Lists<StateId, RuleId>) -> Lists<StateId, StateId> {
        let mut last_user = IdVec::from(vec![None; self.state_count()]);
        let mut dependencies = Lists::default();
        for (state, rules) in by_target.iter() {
            let children = rules.iter().flat_map(|&rule| self.children[rule].iter().copied());
            dependencies
                .push(children.filter(|&child| last_user[child].replace(state) != Some(state)));
        }
        dependencies
    }

    /// The size of the largest accepted tree: 0 if there is none, and `None` if sizes have no
    /// bound.
    pub(crate) fn largest_tree(&self) -> Option<Size> {
        let trimmed = self.trimmed();
        let by_target = trimmed.rules_by_target();
        let mut largest = IdVec::<StateId, Option<Size>>::from(vec![None; trimmed.state_count()]);
        for &state in components(&trimmed.dependencies(&by_target)).items() {
            // On a cycle, the first state has a child with no size yet, and the result is `None`.
            let size = |&rule: &RuleId| {
                trimmed.children[rule].iter().map(|&c| largest[c]).sum::<Option<Size>>()
            };
            let sizes = by_target[state].iter().map(size).collect::<Option<Vec<_>>>()?;
            largest[state] = sizes.into_iter().max().map(|size| size + Size(1));
        }
        Some(trimmed.final_states().filter_map(|state| largest[state]).max().unwrap_or_default())
    }
}
