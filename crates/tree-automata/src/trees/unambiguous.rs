//! A graph in which each accepted tree has one derivation, so that derivations can be counted.
//!
//! Counting the trees of an ambiguous automaton is hard in general, and each way around that blows
//! up on inputs where another is quick. So they take turns, under growing budgets.

use tree_core::internal::Work;
use tree_core::{Limit, LimitError, Limits, Size};

use super::graph::{Graph, Measure, Useful};
use super::subsets::Upward;
use crate::Automaton;

/// The first round's budget lets the subset construction finish on a nearly deterministic automaton.
const FIRST_BUDGET: u64 = 100_000;
const FIRST_BUDGET_PER_WEIGHT: u64 = 128;
/// With this factor, all earlier rounds together cost a third of the last.
const GROWTH: u64 = 4;

/// Repeats `round` with more and more work until it succeeds. It tries up to `methods` things with
/// the budget that it is given, and these share what `limits` allow.
pub(super) fn in_rounds<T>(
    automaton: &Automaton,
    limits: &Limits,
    methods: u64,
    mut round: impl FnMut(&Limits) -> Result<T, LimitError>,
) -> Result<T, LimitError> {
    let most = limits.get(Limit::Work) / methods;
    let mut budget = FIRST_BUDGET + FIRST_BUDGET_PER_WEIGHT * automaton.input_size() as u64;
    loop {
        match round(&limits.with(Limit::Work, budget.min(most))) {
            Err(error) if error.limit == Limit::Work && budget >= most => {
                return Err(Work::new(limits).exceeded());
            }
            Err(error) if error.limit == Limit::Work => budget = budget.saturating_mul(GROWTH),
            outcome => return outcome,
        }
    }
}

/// An unambiguous graph for the accepted trees whose `measure` is at most `bound`.
pub(super) fn unambiguous(
    automaton: &Automaton,
    measure: Measure,
    bound: Size,
    limits: &Limits,
) -> Result<Useful, LimitError> {
    let useful = |graph| Useful::new(graph, bound);
    let own = useful(Graph::of(automaton, measure));
    if automaton.is_deterministic() {
        return Ok(own);
    }
    let mut may_be_unambiguous = true;
    let other = in_rounds(automaton, limits, 4, |limits| {
        let work = || Work::new(limits);
        if may_be_unambiguous {
            match own.ambiguity(work()) {
                Ok(None) => return Ok(None),
                outcome => may_be_unambiguous = outcome.is_err(),
            }
        }
        let minimal = || Some(useful(Graph::of(&automaton.minimize(limits).ok()?, measure)));
        // Words have a subset construction in each direction. For trees, merging the states that
        // simulate each other at least undoes copies.
        let from_above = || {
            if own.is_unary() {
                return own.downward(work()).ok().map(useful);
            }
            let reduced = useful(Graph::of(&automaton.reduce(limits).ok()?, measure));
            reduced.ambiguity(work()).ok()?.is_none().then_some(reduced)
        };
        let subsets = Upward::new(&own).graph(work()).map(useful);
        subsets.or_else(|error| minimal().or_else(from_above).ok_or(error)).map(Some)
    })?;
    Ok(other.unwrap_or(own))
}
