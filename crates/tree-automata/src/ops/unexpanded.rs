//! What can be done with an automaton whose epsilon rules are too costly to replace.

use tree_core::internal::{IdVec, Named};
use tree_core::{LimitError, Limits, Operation, Term};
use tree_eqsys::System;

use super::checker::check_inclusion;
use crate::reading::EpsilonAutomaton;
use crate::{Automaton, Builder, StateId};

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
            let work = &mut tree_core::internal::Work::new(limits);
            let failure = check_inclusion(self.unexpanded(), other.unexpanded(), None, work)?;
            failure.map(|failure| failure.tree(&self.rules, limits)).transpose()
        })
    }
}
