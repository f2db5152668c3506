//! Finds the certificates for an automaton and a result that was solved from it. Nothing here is
//! trusted.
//!
//! Solving regroups rules: `a(p) + a(q)` becomes `a(p + q)`. So each state of the result stands for
//! some states of the automaton, and simulates each of them. That relation is the certificate for
//! both inclusions: a tree of a state reaches every state of the result that stands for it, and a
//! tree of a state of the result reaches one of the states that it stands for.

use hashbrown::HashSet;
use tree_core::LimitError;
use tree_core::internal::{Lists, Work, equal_range};

use crate::ops::checker::Certificate;
use crate::ops::reduction::Evidence;
use crate::{Automaton, StateId};

/// The certificates that a second automaton includes a first one, and the converse.
pub(super) struct Certificates {
    pub(super) sides: [Certificate; 2],
    /// Whether each is meant to be a simulation, which is quicker to check.
    pub(super) are_simulations: [bool; 2],
}

/// The certificates in the `evidence` of a reduction. `None` if it is about other automata.
pub(super) fn of(
    automaton: &Automaton,
    reduced: &Automaton,
    Evidence { simulated, merged }: &Evidence,
) -> Option<Certificates> {
    let lens = [automaton, reduced].map(Automaton::state_count);
    let exist = |(p, q): &(StateId, StateId)| p.index() < lens[0] && q.index() < lens[1];
    if !simulated.iter().chain(merged).all(exist) {
        return None;
    }
    let sides = [
        Lists::group(lens[0], simulated.iter().copied()),
        Lists::group(lens[1], merged.iter().map(|&(p, q)| (q, p))),
    ];
    Some(Certificates { sides, are_simulations: [true, true] })
}

/// The certificates that `result` includes `automaton`, and the converse. `None` if `result` does
/// not simulate `automaton`.
///
/// The simulation is cut down to the pairs that lie below a pair of final states. Otherwise a state
/// that accepts everything would stand for all states.
pub(super) fn find(
    automaton: &Automaton,
    result: &Automaton,
    work: &mut Work,
) -> Result<Option<Certificates>, LimitError> {
    let Some(simulation) = automaton.simulation_by(result, work)? else { return Ok(None) };
    let (rules, symbols) = (automaton.rules_by_target(), automaton.symbols_in(result));
    let mut sorted: Vec<_> = result.rules().collect();
    sorted.sort_unstable_by_key(|rule| (rule.symbol, rule.children));
    let answers = Lists::group(result.state_count(), sorted.iter().map(|rule| (rule.target, rule)));

    let mut pairs: Vec<(StateId, StateId)> = Vec::new();
    for p in automaton.final_states() {
        work.spend(simulation.count(p))?;
        pairs.extend(simulation.simulators(p).filter(|&q| result.is_final(q)).map(|q| (p, q)));
    }
    let mut seen: HashSet<_> = pairs.iter().copied().collect();
    let (mut next, mut matches) = (0, Vec::new());
    while let Some(&(p, q)) = pairs.get(next) {
        next += 1;
        work.spend(48 + 8 * rules[p].len())?;
        for rule in rules[p].iter().map(|&id| automaton.rule(id)) {
            let Some(&first) = rule.children.first() else { continue };
            let candidates = equal_range(&answers[q], |r| Some(r.symbol), symbols[rule.symbol]);
            if candidates.len() <= simulation.count(first) {
                matches.extend(candidates);
            } else {
                work.spend(4 * simulation.count(first))?;
                for child in simulation.simulators(first) {
                    matches.extend(equal_range(candidates, |r| r.children[0], child));
                }
            }
            work.spend(4 * matches.len() * rule.children.len())?;
            for answer in matches.drain(..) {
                let answer: &crate::Rule<'_> = answer;
                let children =
                    std::iter::zip(rule.children, answer.children).map(|(&p, &q)| (p, q));
                if children.clone().all(|(p, q)| simulation.is_simulated_by(p, q)) {
                    pairs.extend(children.filter(|&pair| seen.insert(pair)));
                }
            }
        }
    }
    let sides = [
        Lists::group(automaton.state_count(), pairs.iter().copied()),
        Lists::group(result.state_count(), pairs.iter().map(|&(p, q)| (q, p))),
    ];
    Ok(Some(Certificates { sides, are_simulations: [true, false] }))
}
