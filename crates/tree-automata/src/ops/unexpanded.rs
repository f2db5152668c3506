//! What can be done with an automaton whose epsilon rules are too costly to replace.

use tree_core::internal::{IdVec, Named, Work};
use tree_core::{LimitError, Limits, Operation, Term};
use tree_eqsys::System;

use super::checker::{Right, check_inclusion};
use crate::reading::EpsilonAutomaton;
use crate::trees::bounded::Bound;
use crate::{Automaton, Builder, SharedTerm, StateId, Trees};

impl EpsilonAutomaton {
    /// The automaton with copies of rules in the place of the epsilon rules.
    ///
    /// # Errors
    ///
    /// If the rules or the work pass `limits`.
    pub fn expanded(&self, limits: &Limits) -> Result<Automaton, LimitError> {
        Builder { automaton: self.rules.clone(), epsilons: self.epsilons.clone() }.finish(limits)
    }

    /// As [`Automaton::to_system`], where an epsilon rule makes its source a summand of its target.
    pub fn to_system(&self) -> System {
        let system = self.rules.to_system();
        let mut arena = system.arena().clone();
        let variables: IdVec<StateId, _> = system.variables().collect();
        let mut right_sides = Vec::new();
        for (state, sources) in self.unexpanded().epsilon_sources().iter() {
            let mut sum = system.right_side(variables[state]);
            for &source in sources {
                let summand = arena.var(variables[source]);
                sum = arena.sum_without_zero(sum, summand);
            }
            right_sides.push(sum);
        }
        System::new(arena, right_sides, system.goal()).expect("the variables are the same")
    }

    /// Whether only finitely many trees are accepted: no useful cycle has a rule with a symbol.
    pub fn is_finite(&self) -> bool {
        let (marked, epsilon) = self.with_epsilon_symbol();
        let trimmed = marked.trim();
        let mut component_of = IdVec::<StateId, usize>::from(vec![0; trimmed.state_count()]);
        for (component, states) in trimmed.components().into_iter().enumerate() {
            for state in states {
                component_of[state] = component;
            }
        }
        let epsilon = trimmed.alphabet().find(&epsilon, tree_core::Rank(1));
        trimmed.rules().filter(|rule| Some(rule.symbol) != epsilon).all(|rule| {
            rule.children.iter().all(|&child| component_of[child] != component_of[rule.target])
        })
    }

    /// As [`Automaton::shared_witness`].
    pub fn shared_witness(&self) -> Option<SharedTerm> {
        self.unexpanded().shared_witness()
    }

    /// As [`Automaton::trees_within`].
    ///
    /// # Errors
    ///
    /// If restricting the automaton passes the limit on work.
    pub fn trees_within(&self, bound: &Bound, limits: &Limits) -> Result<Trees, LimitError> {
        self.unexpanded().trees_within(bound, limits)
    }

    /// Whether it accepts each of `trees`. The rules are indexed once.
    ///
    /// # Errors
    ///
    /// If the work passes `limits`.
    pub fn accepts_each(
        &self,
        trees: &[SharedTerm],
        limits: &Limits,
    ) -> Result<Vec<bool>, LimitError> {
        let work = &mut Work::new(limits);
        let mut sets = Right::new(self.unexpanded(), |_| true, work)?;
        trees.iter().map(|tree| sets.accepts(&self.rules.alphabet, tree, work)).collect()
    }

    /// As [`Automaton::inclusion_counterexample`], with one method that follows the epsilon rules.
    ///
    /// # Errors
    ///
    /// If the work or the size of the tree passes `limits`.
    pub fn inclusion_counterexample(
        &self,
        other: &Self,
        limits: &Limits,
    ) -> Result<Option<Term>, LimitError> {
        Operation::Inclusion.run(|| {
            let work = &mut Work::new(limits);
            let failure = check_inclusion(self.unexpanded(), other.unexpanded(), None, work)?;
            failure.map(|failure| failure.tree(&self.rules, limits)).transpose()
        })
    }

    /// As [`Automaton::is_included_in`], with the same method.
    ///
    /// # Errors
    ///
    /// If the work passes `limits`.
    pub fn is_included_in(&self, other: &Self, limits: &Limits) -> Result<bool, LimitError> {
        let work = &mut Work::new(limits);
        let check = || check_inclusion(self.unexpanded(), other.unexpanded(), None, work);
        Ok(Operation::Inclusion.run(check)?.is_none())
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::ops::epsilon::tests::{automaton, plainly_expanded};

    proptest! {
        #[test]
        fn the_trees_are_those_of_the_expansion(
            written in automaton(),
            other in automaton(),
            first in 0..6u64,
        ) {
            let (plain, limits) = (plainly_expanded(&written), &Limits::default());
            let listed = |trees: Trees| trees.take(30).collect::<Result<Vec<_>, _>>().unwrap();
            for bound in [Bound::Size(first..=u64::MAX), Bound::Height(first..=first + 1)] {
                let own = listed(written.trees_within(&bound, limits).unwrap());
                prop_assert_eq!(own, listed(plain.trees_within(&bound, limits).unwrap()));
            }
            let witness = written.shared_witness().map(|tree| tree.to_term(limits).unwrap());
            prop_assert!(witness.iter().all(|tree| plain.accepts(tree)));
            prop_assert_eq!(witness.map(|t| t.size()), plain.witness(limits).unwrap().map(|t| t.size()));
            let mut terms = listed(plain.trees(limits));
            terms.extend(listed(plainly_expanded(&other).trees(limits)));
            let trees: Vec<_> = terms.iter().map(SharedTerm::from).collect();
            prop_assert_eq!(written.accepts_each(&trees, limits), Ok(plain.accepts_each(&terms)));
        }
    }
}
