//! A graph in which each accepted tree has one derivation, so that derivations can be counted.
//!
//! Counting the trees of an ambiguous automaton is hard in general. Each method of removing the
//! ambiguity blows up on inputs where another is fast, so they run as a portfolio.

use tree_core::internal::{Portfolio, Work};
use tree_core::{LimitError, Limits, Size};

use super::ambiguity::SCHEDULE;
use super::graph::{Graph, Measure, Useful};
use super::subsets::Upward;
use crate::Automaton;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Method {
    /// Checks whether the automaton is unambiguous as it is.
    AlreadyUnambiguous,
    BottomUpSubsets,
    Minimize,
    /// The subset construction from the root, which only words have.
    TopDownSubsets,
    /// Merges the states that simulate each other, which at least removes copies.
    Reduce,
}

/// An unambiguous graph for the trees of a trimmed automaton whose `measure` is at most `bound`.
pub(super) fn unambiguous(
    automaton: &Automaton,
    measure: Measure,
    bound: Size,
    limits: &Limits,
) -> Result<Useful, LimitError> {
    let useful = |automaton: &Automaton| Useful::new(Graph::of(automaton, measure), bound);
    let own = useful(automaton);
    if automaton.is_deterministic() {
        return Ok(own);
    }
    let last = if own.is_unary() { Method::TopDownSubsets } else { Method::Reduce };
    let methods = [Method::AlreadyUnambiguous, Method::BottomUpSubsets, Method::Minimize, last];
    let mut work = Work::new(limits);
    // The subsets of a long chain take linear work, but more than the first rounds allow. They are
    // not worth it if the bound leaves only a small part of the chain.
    if own.is_unary() && 2 * own.graph.edges.len() > automaton.rules().len() {
        let mut first_round = Portfolio::new(&mut work, SCHEDULE, automaton.input_size());
        if automaton.has_long_chain()
            && !matches!(first_round.attempt(|work| own.ambiguity(work)), Ok(None))
            && let Some(deterministic) = automaton.of_chain_subsets(limits, &mut work)
        {
            return Ok(useful(&deterministic));
        }
    }
    let portfolio = Portfolio::new(&mut work, SCHEDULE, automaton.input_size());
    // The answer is another graph, or `None` to keep the automaton's own.
    let answer = portfolio.run(&methods, last, |method, work| {
        let other = match method {
            Method::AlreadyUnambiguous => {
                return Ok(if own.ambiguity(work)?.is_none() { Some(None) } else { None });
            }
            Method::BottomUpSubsets => Useful::new(Upward::new(&own).graph(work)?, bound),
            Method::Minimize => useful(&automaton.minimal(limits, work)?.canonical()),
            Method::TopDownSubsets => Useful::new(own.downward(work)?, bound),
            Method::Reduce => {
                let reduced = useful(&automaton.reduced(work)?);
                if reduced.ambiguity(work)?.is_some() {
                    return Ok(None);
                }
                reduced
            }
        };
        Ok(Some(Some(other)))
    });
    // The error names the caller's operation, whichever method ran last.
    Ok(answer.map_err(|_| work.exceeded())?.unwrap_or(own))
}
