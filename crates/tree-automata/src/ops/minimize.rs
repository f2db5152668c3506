//! Deterministic automata.

use std::borrow::Cow;

use tree_core::internal::{Named, Portfolio, Work, record_method};
use tree_core::{Limit, LimitError, Limits, Operation};

use super::{lower_bound, partition, refinement};
use crate::Automaton;
use crate::lhs_table::LhsTable;
use crate::ops::engine::{
    SCHEDULE, Saturation, Subsets, Successors, TrieSubsets, attempt_on_tries,
};

impl Automaton {
    /// The subset construction, on the trimmed automaton, with no state for the empty set.
    /// [`complete`](Self::complete) adds one.
    ///
    /// This can be exponential even where [`minimize`](Self::minimize) is quick.
    ///
    /// # Errors
    ///
    /// If the states, the rules or the work pass `limits`.
    pub fn determinize(&self, limits: &Limits) -> Result<Self, LimitError> {
        Operation::Determinization.run(|| {
            let (trimmed, mut work) = (self.trimmed(), Work::new(limits));
            if let Some(deterministic) = trimmed.of_chain_subsets(limits, &mut work) {
                return Ok(deterministic);
            }
            Subsets::with_budget(&trimmed, &LhsTable::new(&trimmed), &mut work, |subsets| {
                lower_bound::check(&trimmed, subsets, limits)?;
                trimmed.of_subsets(subsets, limits)
            })
        })
    }

    /// The subset construction, if the automaton is a long chain whose subsets are few.
    pub(crate) fn of_chain_subsets(&self, limits: &Limits, work: &mut Work) -> Option<Self> {
        if !self.has_long_chain() {
            return None;
        }
        let table = LhsTable::new(self);
        let subsets =
            |work: &mut Work| self.of_subsets(&mut TrieSubsets::new(self, &table, work), limits);
        attempt_on_tries(self.input_size(), work, subsets).inspect(|_| record_method("Tries"))
    }

    fn of_subsets(
        &self,
        subsets: &mut impl Successors,
        limits: &Limits,
    ) -> Result<Self, LimitError> {
        Saturation::new(self, subsets, limits, |_, set| set)?.to_automaton(self, subsets, limits)
    }

    /// The minimal deterministic automaton, with no sink state. [`complete`](Self::complete) adds
    /// one.
    ///
    /// It is canonical: automata with one language and one alphabet give the same symbols, states
    /// and rules in the same order. It is found even where the subset construction is far too
    /// large.
    ///
    /// # Errors
    ///
    /// If its states or rules, or the work, pass `limits`.
    pub fn minimize(&self, limits: &Limits) -> Result<Self, LimitError> {
        Ok(self.minimal(limits, &mut Work::new(limits))?.canonical())
    }

    /// The minimal automaton, in any order.
    /// The fastest method is usually the subset construction of the reduced automaton, followed by
    /// merging equivalent states. It alternates with [refinement], which builds nothing larger than
    /// the result, but needs a round for each step of the longest context that separates two
    /// states.
    pub(crate) fn minimal(&self, limits: &Limits, work: &mut Work) -> Result<Self, LimitError> {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        enum Method {
            SubsetsThenMerge,
            Refinement,
        }
        Operation::Minimization.run(|| {
            let mut input = self.trimmed();
            if input.is_deterministic() {
                return input.merged(work);
            }
            if let Some(deterministic) = input.of_chain_subsets(limits, work) {
                return deterministic.merged(work);
            }
            let mut portfolio = Portfolio::new(work, SCHEDULE, input.input_size());
            if let Ok(reduced) = portfolio.attempt(|work| input.reduced(work)) {
                input = Cow::Owned(reduced);
            }
            let table = LhsTable::new(&input);
            let methods = [Method::SubsetsThenMerge, Method::Refinement];
            portfolio.run(&methods, Method::Refinement, |method, work| {
                if method == Method::SubsetsThenMerge {
                    let deterministic = Subsets::with_budget(&input, &table, work, |subsets| {
                        input.of_subsets(subsets, limits)
                    })?;
                    return Ok(Some(Ok(deterministic.merged(work)?)));
                }
                let refined = Subsets::with_budget(&input, &table, work, |subsets| {
                    lower_bound::check(&input, subsets, limits)?;
                    refinement::minimal(&input, &table, subsets, limits)
                });
                match refined {
                    Err(error) if error.limit == Limit::Work => Err(error),
                    // If refinement has too many states or rules, so has the result. That is an
                    // answer.
                    answer => Ok(Some(answer)),
                }
            })?
        })
    }

    /// A trimmed deterministic automaton with its equivalent states merged.
    fn merged(&self, work: &mut Work) -> Result<Self, LimitError> {
        let representatives = partition::representatives(self, work)?;
        let on_representatives =
            |rule| self.children[rule].iter().all(|&child| representatives[child] == child);
        Ok(self.mapped(|state| Some(representatives[state]), on_representatives))
    }
}
