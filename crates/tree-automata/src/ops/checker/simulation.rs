//! The shortest proof: each state has one fact, which is its set in the certificate.

use hashbrown::HashMap;
use tree_core::LimitError;
use tree_core::internal::{IdVec, Work};

use super::{Certificate, Right};
use crate::ops::tries::Trie;
use crate::{Automaton, StateId};

/// Whether every tree of a state of `left` provably reaches all the states that `certificate` lists
/// for it, and those of a final state include a final one. Then `right` includes `left`.
///
/// It is so if each rule leads from the sets of its children to all of the set of its target. That
/// takes one pass over the rules.
pub(crate) fn is_simulation(
    left: &Automaton,
    right: &Automaton,
    certificate: &Certificate,
    work: &mut Work,
) -> Result<bool, LimitError> {
    let mut is_listed = IdVec::<StateId, _>::from(vec![false; right.state_count()]);
    for &state in certificate.items() {
        is_listed[state] = true;
    }
    let symbols = left.symbols_in(right);
    let mut right = Right::new(right.into(), |state| is_listed[state], work)?;
    let set_of = |(_, states): (_, &[StateId])| right.sets.of(states.iter().map(|q| q.index()));
    let sets: IdVec<StateId, Trie> = certificate.iter().map(set_of).collect();
    let starts: Vec<_> = symbols.iter().map(|f| right.sets.of(f.map(|f| f.index()))).collect();
    let mut extensions = HashMap::new();
    for rule in left.rules().filter(|rule| sets[rule.target] != Trie::EMPTY) {
        let mut prefixes = starts[rule.symbol.index()];
        for &child in rule.children {
            let known = extensions.entry((prefixes, sets[child]));
            prefixes = *known.or_insert_with(|| right.extend(prefixes, sets[child]));
        }
        let reached = right.targets(prefixes);
        if !right.sets.is_subset(sets[rule.target], reached) {
            return Ok(false);
        }
        work.spend(8 + 16 * rule.children.len() + right.sets.take_work())?;
    }
    Ok(left.final_states().all(|state| right.has_final(sets[state])))
}
