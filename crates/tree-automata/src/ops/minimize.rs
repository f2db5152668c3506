//! Deterministic automata.

use std::borrow::Cow;

use tree_core::internal::{Named, Work};
use tree_core::{Limit, LimitError, Limits, Operation};

use super::{lower_bound, partition, refinement};
use crate::Automaton;
use crate::lhs_table::LhsTable;
use crate::ops::engine::{Saturation, Subsets, Turns};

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
            let trimmed = self.trimmed();
            Subsets::with_budget(
                &trimmed,
                &LhsTable::new(&trimmed),
                &mut Work::new(limits),
                |subsets| {
                    lower_bound::check(&trimmed, subsets, limits)?;
                    trimmed.of_subsets(subsets, limits)
                },
            )
        })
    }

    fn of_subsets(&self, subsets: &mut Subsets<'_>, limits: &Limits) -> Result<Self, LimitError> {
        Saturation::new(self, subsets, limits, |_, set| set)?.to_automaton(self, subsets, limits)
    }

    /// The minimal deterministic automaton, with no sink state. [`complete`](Self::complete) adds one.
    ///
    /// It is canonical: automata with one language and one alphabet give the same symbols, states
    /// and rules in the same order. It is found even where the subset construction is far too large.
    ///
    /// # Errors
    ///
    /// If its states or rules, or the work, pass `limits`.
    pub fn minimize(&self, limits: &Limits) -> Result<Self, LimitError> {
        Ok(self.minimal(limits, &mut Work::new(limits))?.canonical())
    }

    /// The minimal automaton, in any order.
    ///
    /// The subset construction of the reduced automaton is seldom much larger, and is the quickest
    /// way there. It takes turns with refinement, which builds nothing larger than the result, but
    /// needs a round for each step of the longest context that tells two states apart.
    pub(super) fn minimal(&self, limits: &Limits, work: &mut Work) -> Result<Self, LimitError> {
        Operation::Minimization.run(|| {
            let mut input = self.trimmed();
            if input.is_deterministic() {
                return input.merged(work);
            }
            let mut turns = Turns::new(work, input.input_size());
            input = turns.aside(|work| input.reduced(work)).map_or(input, Cow::Owned);
            let table = LhsTable::new(&input);
            let mut may_fit = true;
            loop {
                if may_fit {
                    let by_subsets = |work: &mut Work| {
                        Subsets::with_budget(&input, &table, work, |s| input.of_subsets(s, limits))?
                            .merged(work)
                    };
                    match turns.aside(by_subsets) {
                        Ok(minimal) => return Ok(minimal),
                        Err(error) => may_fit = error.limit == Limit::Work,
                    }
                }
                let refine = |subsets: &mut Subsets<'_>| {
                    lower_bound::check(&input, subsets, limits)?;
                    refinement::minimal(&input, &table, subsets, limits)
                };
                if let Some(minimal) =
                    turns.main(|work| Subsets::with_budget(&input, &table, work, refine))?
                {
                    return Ok(minimal);
                }
                turns.next_round();
            }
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
