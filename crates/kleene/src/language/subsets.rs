//! The subset construction as a textbook shows it, with each state named after its subset.

use std::collections::HashSet;

use tree_automata::{Automaton, Builder, StateId};
use tree_core::internal::{Lists, Work, primed};
use tree_core::{LimitError, Limits};

use super::{Kind, Language, symbols};
use crate::Error;

impl Language {
    /// As [`determinize`](Self::determinize), with each state named after its subset, as `{p,q}`.
    ///
    /// The subsets are closed under moves on the empty word, and keep the states that no accepted
    /// tree uses. So there may be more of them.
    pub fn determinize_with_subset_names(&self) -> Result<Self, Error> {
        if self.kind == Kind::Trees {
            return Ok(self.derived(subsets(self.automaton()?, &self.limits)?));
        }
        let forwards = self.epsilon_nfa()?.reading_forwards(&self.limits)?;
        self.directed(|_| subsets(&forwards, &self.limits))
    }
}

fn subsets(automaton: &Automaton, limits: &Limits) -> Result<Automaton, LimitError> {
    // If every state is final, the construction drops none as useless.
    let all_final = automaton.states().map(|state| (automaton.state_name(state).to_owned(), true));
    let deterministic = with_states(automaton, all_final, limits)?.determinize(limits)?;
    let mut taken = HashSet::new();
    let states = members(&deterministic, automaton, limits)?.into_iter().map(|subset| {
        let names: Vec<_> = subset.iter().map(|&state| automaton.state_name(state)).collect();
        // Names with commas in them can make two subsets look alike.
        let name = primed(&format!("{{{}}}", names.join(",")), |name| taken.contains(name));
        taken.insert(name.clone());
        (name, subset.iter().any(|&state| automaton.is_final(state)))
    });
    with_states(&deterministic, states, limits)
}

/// The states of `original` that each state of its subset automaton stands for, in order.
fn members(
    deterministic: &Automaton,
    original: &Automaton,
    limits: &Limits,
) -> Result<Vec<Vec<StateId>>, LimitError> {
    let by_symbol =
        Lists::group(original.alphabet().len(), original.rules().map(|rule| (rule.symbol, rule)));
    let mut work = Work::new(limits);
    // No subset is empty, so an empty list is one that is still unknown.
    let mut subsets = vec![Vec::new(); deterministic.states().len()];
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        work.spend(deterministic.rules().len())?;
        for rule in deterministic.rules() {
            let is_known = |state: &StateId| !subsets[state.index()].is_empty();
            if is_known(&rule.target) || !rule.children.iter().all(is_known) {
                continue;
            }
            let symbol = &deterministic.alphabet()[rule.symbol];
            let id = original.alphabet().find(symbol.name(), symbol.rank());
            let candidates = &by_symbol[id.expect("the construction adds no symbol")];
            work.spend(candidates.len() * (1 + rule.children.len()))?;
            let mut subset = Vec::new();
            for candidate in candidates {
                let mut pairs = candidate.children.iter().zip(rule.children);
                if pairs.all(|(child, set)| subsets[set.index()].binary_search(child).is_ok()) {
                    subset.push(candidate.target);
                }
            }
            subset.sort_unstable();
            subset.dedup();
            subsets[rule.target.index()] = subset;
            has_changed = true;
        }
    }
    Ok(subsets)
}

/// `automaton` with a new name for each state, and whether it is final.
fn with_states(
    automaton: &Automaton,
    states: impl Iterator<Item = (String, bool)>,
    limits: &Limits,
) -> Result<Automaton, LimitError> {
    let (mut builder, mut ids) = (Builder::new(), Vec::new());
    builder.name(automaton.name());
    for (name, is_final) in states {
        let state = builder.state(&name);
        if is_final {
            builder.final_state(state);
        }
        ids.push(state);
    }
    for symbol in symbols(automaton) {
        builder.symbol(symbol.name(), symbol.rank());
    }
    for rule in automaton.rules() {
        let children: Vec<_> = rule.children.iter().map(|child| ids[child.index()]).collect();
        builder.rule(automaton.alphabet()[rule.symbol].name(), &children, ids[rule.target.index()]);
    }
    builder.finish(limits)
}
