//! The follow automaton.

use hashbrown::HashMap;
use tree_core::internal::IdVec;

use crate::{Automaton, StateId};

/// The quotient of a trimmed position automaton by equal Follow sets.
///
/// A rule's left side is a constant, or an occurrence with its own positions as the children. So
/// the left sides of a state's rules are its Follow set.
pub(super) fn quotient(positions: &Automaton) -> Automaton {
    let (by_target, mut firsts) = (positions.rules_by_target(), HashMap::new());
    let representative = |state: StateId| {
        let rules = by_target[state].iter().map(|&id| positions.rule(id));
        let mut follow = Vec::from_iter(rules.map(|rule| (rule.symbol, rule.children.first())));
        follow.sort_unstable();
        *firsts.entry(follow).or_insert(state)
    };
    let representatives: IdVec<StateId, _> = positions.states().map(representative).collect();
    positions.mapped(|state| Some(representatives[state]), |_| true).without_repeats()
}
