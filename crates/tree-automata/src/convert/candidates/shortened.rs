//! The candidate that a search invents.

use std::borrow::Cow;

use tree_eqsys::Form;
use tree_eqsys::internal::Contest;

use super::{Candidate, Entered, Fate, Rival};
use crate::Automaton;
use crate::convert::AutomatonSource;
use crate::convert::shorten::{Objective, search};

/// The best of the searches for a short grammar of a trimmed automaton, if any is made.
pub(super) fn enter(automaton: &Automaton, contest: &Contest<'_>) -> Option<Rival<Entered>> {
    let budget = contest.budgets.shortening;
    let limits = contest.budgets.rival_limits(contest.options.limits, automaton.input_size())?;
    let (states, rules) = (automaton.state_count(), automaton.rules().len());
    // Determinism costs rules where a state has several ways on.
    let is_promising = || {
        states as u64 <= budget.most_states && rules >= 2 * states && automaton.is_deterministic()
    };
    if !budget.is_for_any_input && !is_promising() {
        return None;
    }
    let objective = match contest.options.form {
        Form::Equations | Form::Shared => Objective::Equations,
        _ => Objective::Flat,
    };
    let entered = search(automaton, objective, budget, &limits).map(|(automaton, grammar)| {
        (AutomatonSource::of(Cow::Owned(automaton)), vec![contest.enter_as_it_is(grammar, true)])
    });
    Some((Candidate::Shortened, entered.map_err(|_| Fate::OverBudget)))
}
