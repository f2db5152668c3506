//! The direct construction: the system's grammar, with its unit productions eliminated.

use tree_core::internal::{IdVec, Work};
use tree_core::{Alphabet, Limit, LimitError, Limits, SymbolId};
use tree_eqsys::System;
use tree_eqsys::internal::{Grammar, Nonterminal, lower};
use tree_expr::{ExprId, Operator};

use crate::automaton::rule_cost;
use crate::{Automaton, StateId};

/// The automaton of a sound system.
pub(crate) fn build(system: &System, limits: &Limits) -> Result<Automaton, LimitError> {
    let mut work = Work::new(limits);
    let ((alphabet, symbols), grammar) =
        lower(system, &mut work).map(|raw| (alphabet(system, &raw), raw.tidied()))?;
    let mut automaton = Automaton::over(alphabet);

    // A root that only lists other nonterminals lists the final states.
    let listed: Option<Vec<_>> = grammar.alternatives(Grammar::ROOT).map(|a| a.unit()).collect();
    let mut queue = listed.unwrap_or(vec![Grammar::ROOT]);
    let mut states =
        IdVec::<Nonterminal, Option<StateId>>::from(vec![None; grammar.nonterminals().len()]);
    let add = |automaton: &mut Automaton, nonterminal, is_final| match grammar.origin(nonterminal) {
        Some(variable) if automaton.state(system.name(variable)).is_none() => {
            automaton.add_state(system.name(variable), is_final)
        }
        _ => automaton.add_numbered_state(is_final),
    };
    for &nonterminal in queue.iter() {
        states[nonterminal] = Some(add(&mut automaton, nonterminal, true));
    }
    let mut visitor = IdVec::from(vec![None; states.len()]);
    let (mut stack, mut children) = (Vec::new(), Vec::new());
    while let Some(target) = queue.pop() {
        let state = states[target].expect("it was given a state when it was queued");
        stack.push(target);
        while let Some(nonterminal) = stack.pop() {
            if visitor[nonterminal].replace(target) == Some(target) {
                continue;
            }
            for alternative in grammar.alternatives(nonterminal) {
                work.spend(rule_cost(alternative.arguments.len()))?;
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

/// The alphabet of the automaton, and the id there of each symbol of `system`. An operator's
/// constant is left out unless the grammar still uses it.
pub(super) fn alphabet(
    system: &System,
    grammar: &Grammar,
) -> (Alphabet, IdVec<SymbolId, Option<SymbolId>>) {
    let arena = system.arena();
    let mut is_kept = IdVec::from(vec![true; arena.alphabet().len()]);
    let constant = |expr| arena.node(expr).operator().and_then(Operator::constant);
    for c in ExprId::range(arena.node_count()).filter_map(constant) {
        is_kept[c] = false;
    }
    let used =
        grammar.nonterminals().flat_map(|n| grammar.alternatives(n)).filter_map(|a| a.symbol);
    for symbol in used {
        is_kept[symbol] = true;
    }
    let mut alphabet = Alphabet::new();
    let ids = arena
        .alphabet()
        .iter()
        .map(|(id, f)| is_kept[id].then(|| alphabet.insert(f.name(), f.rank())))
        .collect();
    (alphabet, ids)
}
