//! The direct construction: the system's grammar, with its lone nonterminals followed.

use tree_core::internal::{IdVec, Work};
use tree_core::{Alphabet, Limit, LimitError, Limits, SymbolId};
use tree_eqsys::System;
use tree_eqsys::internal::{Grammar, Nonterminal, lower};

use crate::{Automaton, StateId};

/// The automaton of a sound system.
pub(super) fn build(system: &System, limits: &Limits) -> Result<Automaton, LimitError> {
    let mut work = Work::new(limits);
    let (grammar, alphabet) = grammar(system, &mut work)?;
    let symbols = system.arena().alphabet().iter().map(|(_, f)| alphabet.find(f.name(), f.rank()));
    let symbols: IdVec<SymbolId, _> = symbols.collect();
    let mut automaton = Automaton::over(alphabet);

    // A root that only lists other nonterminals lists the final states.
    let listed: Option<Vec<_>> = grammar.alternatives(Grammar::ROOT).map(|a| a.unit()).collect();
    let mut queue = listed.unwrap_or(vec![Grammar::ROOT]);
    let mut states =
        IdVec::<Nonterminal, Option<StateId>>::filled(None, grammar.nonterminals().len());
    let add = |automaton: &mut Automaton, nonterminal, is_final| match grammar.origin(nonterminal) {
        Some(variable) if automaton.state(system.name(variable)).is_none() => {
            automaton.add_state(system.name(variable), is_final)
        }
        _ => automaton.add_numbered_state(is_final),
    };
    queue.iter().for_each(|&nonterminal| {
        states[nonterminal] = Some(add(&mut automaton, nonterminal, true))
    });
    let mut visitor = IdVec::filled(None, states.len());
    let (mut stack, mut children) = (Vec::new(), Vec::new());
    while let Some(target) = queue.pop() {
        let state = states[target].expect("it was given a state when it was queued");
        stack.push(target);
        while let Some(nonterminal) = stack.pop() {
            if visitor[nonterminal].replace(target) == Some(target) {
                continue;
            }
            for alternative in grammar.alternatives(nonterminal) {
                work.spend(16 + 4 * alternative.arguments.len())?;
                let Some(symbol) = alternative.symbol.and_then(|symbol| symbols[symbol]) else {
                    stack.extend(alternative.unit());
                    continue;
                };
                children.extend(alternative.arguments.iter().map(|&argument| {
                    *states[argument].get_or_insert_with(|| {
                        queue.push(argument);
                        add(&mut automaton, argument, false)
                    })
                }));
                automaton.add_rule(symbol, children.drain(..), state);
            }
            limits.check(Limit::States, automaton.state_count())?;
            limits.check(Limit::Rules, automaton.rules().len())?;
        }
    }
    Ok(automaton.without_repeats())
}

/// The tidied grammar of a sound system, and the alphabet of its trees.
pub(super) fn grammar(system: &System, work: &mut Work) -> Result<(Grammar, Alphabet), LimitError> {
    let grammar = lower(system, work)?;
    let used =
        grammar.nonterminals().flat_map(|n| grammar.alternatives(n)).filter_map(|a| a.symbol);
    Ok((grammar.tidied(), super::alphabet_of(system, used)))
}
