//! Finds a short nondeterministic grammar behind a minimal automaton.
//!
//! A minimal automaton for "contains `ab`" has an edge back for each mismatch, and no removal of
//! rules turns it into the obvious grammar. But the trees of each nonterminal of that grammar reach
//! only a certain set of its states. Here the states are `0` (no progress), `1` (a `b` on top) and
//! `2` (found):
//!
//! ```text
//! {2}       = a({2}) + b({2}) + a({1, 2})
//! {1, 2}    = b({0, 1, 2})
//! {0, 1, 2} = a({0, 1, 2}) + b({0, 1, 2}) + nil
//! ```
//! So the nonterminals here *are* such [sets](state_sets), and a production is added only if the
//! automaton maps its arguments into its target. Any grammar of such productions, a [hypothesis],
//! derives only trees of the language. The task is to derive all of them with few productions:
//!
//! 1. An inclusion check gives trees that the hypothesis lacks, and they join a [sample].
//! 2. A [repair] adds productions, as general as possible, until the sample is derived. It then
//!    removes those that the sample does not need.
//! 3. Once the hypothesis is complete, a local [search](mod@search) makes a random [change] and
//!    repairs it. The result is judged by the solver's own measure, and kept only after an
//!    inclusion check. This is related to reduction by saturation and pruning (Almeida, Holík and
//!    Mayr), and of residual automata (Carme, Gilleron, Lemay, Terlutte and Tommasi), but it builds
//!    neither in full.

mod change;
mod hypothesis;
mod repair;
mod sample;
mod search;
mod state_sets;
mod steps;

pub(crate) use hypothesis::Objective;
use search::{LocalSearch, Scored};
use tree_core::internal::{Named, par};
use tree_core::{Limit, LimitError, Limits, Operation};
use tree_eqsys::internal::Grammar;

use super::budgets::{CandidateBudgets, Shortening};
use crate::Automaton;

impl Automaton {
    /// A small nondeterministic automaton for the same language, with no more states, rules and
    /// children in all than its [reduction](Self::reduce).
    ///
    /// This is a search, of about a second at most, which can invent states and rules. It finds
    /// the obvious automaton for "contains this pattern" behind the minimal one. The result is the
    /// same on every run, and need not be the smallest there is.
    ///
    /// ```
    /// use tree_automata::{Automaton, Construction};
    /// use tree_core::Limits;
    ///
    /// let limits = Limits::default();
    /// let text = "(a(x) + b(x))*x .x a(b(a(b(b((a(x) + b(x))*x .x nil)))))";
    /// let obvious = Automaton::from_system(&text.parse()?, Construction::Direct, &limits)?;
    /// let minimal = obvious.minimize(&limits)?;
    /// let short = minimal.shorten(&limits)?;
    /// assert_eq!((minimal.rules().len(), short.rules().len()), (13, 10));
    /// assert!(short.is_equivalent(&minimal, &limits)?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the reduction reaches a limit. When the search does, it gives the best that it has found.
    pub fn shorten(&self, limits: &Limits) -> Result<Self, LimitError> {
        let reduced = self.reduce(limits)?;
        let budget = Shortening { searches: 1, ..CandidateBudgets::MAX.shortening };
        let limits = limits.at_most(Limit::Work, budget.improving);
        let found = search(&reduced, Objective::Automaton, budget, &limits).map(|(found, _)| found);
        Ok(found.ok().filter(|found| found.input_size() < reduced.input_size()).unwrap_or(reduced))
    }
}

/// The best that the searches find for the language of `automaton`: a trimmed automaton, and its
/// tidied grammar with the sums kept. It fails if every search reaches a limit before it has a
/// complete hypothesis.
pub(crate) fn search(
    automaton: &Automaton,
    objective: Objective,
    budget: Shortening,
    limits: &Limits,
) -> Result<(Automaton, Grammar), LimitError> {
    let minimal = automaton.minimize(limits)?;
    limits
        .at_most(Limit::States, budget.most_states)
        .check(Limit::States, minimal.state_count())?;
    let search = |seed| LocalSearch::new(&minimal, objective, seed, limits)?.run(budget);
    let results = Operation::Reduction.run(|| par::map((0..budget.searches).collect(), search));
    let size = |result: &Result<Scored, _>| result.as_ref().map(|found| found.size).map_err(drop);
    let hypothesis = results.into_iter().min_by_key(size).expect("there is a search")?.hypothesis;
    let found = hypothesis.to_automaton(minimal.alphabet()).trim();
    limits.check(Limit::States, found.state_count())?;
    limits.check(Limit::Rules, found.rules().len())?;
    Ok((found, hypothesis.to_grammar()))
}
