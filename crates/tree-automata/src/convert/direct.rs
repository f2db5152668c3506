//! The direct construction: the system's grammar, with its unit productions eliminated.

use tree_core::internal::{IdVec, Named, Work};
use tree_core::{Alphabet, Limit, LimitError, Limits, Operation, SymbolId};
use tree_eqsys::internal::{Grammar, Nonterminal, lower};
use tree_eqsys::{SolveError, System};
use tree_expr::{ExprId, Operator};

use crate::automaton::rule_cost;
use crate::ops::epsilon::Expansion;
use crate::reading::EpsilonAutomaton;
use crate::{Automaton, StateId};

/// What becomes of a unit production.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Units {
    Eliminated,
    /// It is an epsilon rule.
    Kept,
}

/// Eliminating the unit productions is tried first, with this much work, and this much more for each
/// node of the grammar. That allows a few copies of each rule.
const BASE_WORK: u64 = 4_000_000;
const WORK_PER_SIZE: u64 = 400;

/// The grammar of a system, and the alphabet of its automaton.
struct Lowered<'a> {
    system: &'a System,
    grammar: Grammar,
    alphabet: Alphabet,
    symbols: IdVec<SymbolId, Option<SymbolId>>,
}

/// The automaton of a sound system.
pub(crate) fn build(system: &System, limits: &Limits) -> Result<Automaton, LimitError> {
    let mut work = Work::new(limits);
    let lowered = Lowered::new(system, &mut work)?;
    let linear = lowered.in_linear_time(limits, &mut work)?;
    if linear.epsilons.is_empty() {
        return Ok(linear.rules);
    }
    Ok(lowered.automaton(Units::Eliminated, limits, &mut work)?.rules)
}

/// As `build`, but with epsilon rules if the copies that replace them would be far more.
///
/// # Errors
///
/// If the system is not sound, or a limit is reached.
pub fn automaton_in_linear_time(
    system: &System,
    limits: &Limits,
) -> Result<EpsilonAutomaton, SolveError> {
    system.check_sound(limits)?;
    let work = &mut Work::new(limits);
    Ok(Operation::Construction.run(|| Lowered::new(system, work)?.in_linear_time(limits, work))?)
}

impl<'a> Lowered<'a> {
    fn new(system: &'a System, work: &mut Work) -> Result<Self, LimitError> {
        let raw = lower(system, work)?;
        let (alphabet, symbols) = alphabet(system, &raw);
        Ok(Self { system, grammar: raw.tidied(), alphabet, symbols })
    }

    fn in_linear_time(
        &self,
        limits: &Limits,
        work: &mut Work,
    ) -> Result<EpsilonAutomaton, LimitError> {
        let alternatives = self.grammar.nonterminals().flat_map(|n| self.grammar.alternatives(n));
        let size: usize = alternatives.map(|alternative| 1 + alternative.arguments.len()).sum();
        let budget = BASE_WORK + WORK_PER_SIZE * size as u64;
        if let Ok(plain) =
            work.with_share(budget, |work| self.automaton(Units::Eliminated, limits, work))
        {
            return Ok(plain);
        }
        let kept = self.automaton(Units::Kept, limits, work)?;
        match kept.unexpanded().expansion() {
            Expansion::Plain => self.automaton(Units::Eliminated, limits, work),
            Expansion::Pruned(copies) => {
                let rules = kept.rules.with_copies(&copies, limits)?.trim();
                Ok(EpsilonAutomaton { rules, epsilons: Vec::new() })
            }
            Expansion::Large => Ok(kept),
        }
    }

    fn automaton(
        &self,
        units: Units,
        limits: &Limits,
        work: &mut Work,
    ) -> Result<EpsilonAutomaton, LimitError> {
        let Self { system, grammar, symbols, .. } = self;
        let (mut automaton, mut epsilons) = (Automaton::over(self.alphabet.clone()), Vec::new());

        // A root that only lists other nonterminals lists the final states.
        let listed: Option<Vec<_>> =
            grammar.alternatives(Grammar::ROOT).map(|a| a.unit()).collect();
        let mut queue = listed.unwrap_or(vec![Grammar::ROOT]);
        let mut states =
            IdVec::<Nonterminal, Option<StateId>>::from(vec![None; grammar.nonterminals().len()]);
        let add =
            |automaton: &mut Automaton, nonterminal, is_final| match grammar.origin(nonterminal) {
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
                    let symbol = alternative.symbol.and_then(|symbol| symbols[symbol]);
                    if symbol.is_none() && units == Units::Eliminated {
                        stack.extend(alternative.unit());
                        continue;
                    }
                    children.extend(alternative.arguments.iter().map(|&argument| {
                        *states[argument].get_or_insert_with(|| {
                            queue.push(argument);
                            add(&mut automaton, argument, false)
                        })
                    }));
                    match symbol {
                        Some(symbol) => automaton.add_rule(symbol, children.drain(..), state),
                        None => epsilons.extend(children.drain(..).map(|source| (source, state))),
                    }
                }
                limits.check(Limit::States, automaton.state_count())?;
                limits.check(Limit::Rules, automaton.rules().len())?;
            }
        }
        Ok(EpsilonAutomaton { rules: automaton.without_repeats(), epsilons })
    }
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
