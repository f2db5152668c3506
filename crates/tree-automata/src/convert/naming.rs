//! Finds the input's names for the variables of the equations form, by comparing languages.

use std::borrow::Cow;
use std::hash::BuildHasher;

use hashbrown::HashMap;
use tree_core::internal::{IdVec, Work};
use tree_core::{Limit, Limits, Symbol};
use tree_eqsys::internal::says_something;
use tree_eqsys::{Options, System};

use super::budgets::CandidateBudgets;
use crate::convert::verify::{Original, automaton_of_variables};
use crate::{Automaton, StateId};

/// A comparison copies, trims and indexes both automata: this much work for each unit of weight.
const COMPARING_WORK: usize = 60;
/// The depth of the branches that a fingerprint looks at.
const FINGERPRINT_DEPTH: usize = 6;

/// The search for the names of `input`, within the budget of another automaton.
pub(super) fn in_input<'a>(
    input: Original<'a>,
    options: &Options,
) -> impl Fn(&dyn Fn() -> System, &[usize]) -> Vec<(usize, String)> + Sync + use<'a> {
    let limits =
        options.limits.at_most(Limit::Work, CandidateBudgets::of(options.effort).most_work);
    move |result, wanted| find(input, result, wanted, &limits).unwrap_or_default()
}

/// For variables at the `wanted` positions of `result`, a name that says something, of a state or
/// variable of `input` with the same language. The search ends when the work of `limits` is spent.
fn find(
    input: Original<'_>,
    result: &dyn Fn() -> System,
    wanted: &[usize],
    limits: &Limits,
) -> Option<Vec<(usize, String)>> {
    let names: Vec<_> = match input {
        Original::Automaton(a) => a.states().map(|state| a.state_name(state)).collect(),
        Original::System(s) => s.variables().map(|variable| s.name(variable)).collect(),
    };
    wanted.first().and(names.iter().find(|name| says_something(name)))?;
    let (input, states) = match input {
        Original::Automaton(a) => (Cow::Borrowed(a), a.states().collect()),
        Original::System(s) => {
            automaton_of_variables(s, usize::MAX, limits).ok().map(|(a, q)| (Cow::Owned(a), q))?
        }
    };
    let (result, variables) = automaton_of_variables(&result(), usize::MAX, limits).ok()?;

    let (theirs, ours) = (fingerprints(&input), fingerprints(&result));
    let mut named: HashMap<_, Vec<(&str, StateId)>> = HashMap::new();
    for (name, state) in names.into_iter().zip(states).filter(|(name, _)| says_something(name)) {
        named.entry(theirs[state]).or_default().push((name, state));
    }
    let (mut work, cost) =
        (Work::new(limits), COMPARING_WORK * (input.input_size() + result.input_size()));
    let each = limits.at_most(Limit::Work, limits.get(Limit::Work) / 8);
    let namesake = |&position: &usize| {
        let variable = variables[position];
        let (name, _) =
            named.get(&ours[variable])?.iter().take_while(|_| work.spend(cost).is_ok()).find(
                |(_, state)| {
                    let own = result.down_language(variable).trim();
                    own.is_equivalent(&input.down_language(*state).trim(), &each) == Ok(true)
                },
            )?;
        Some((position, (*name).to_owned()))
    };
    Some(wanted.iter().filter_map(namesake).collect())
}

/// For each state and each depth, a bit for each branch of that depth that its trees start with.
/// States with one language have one fingerprint.
fn fingerprints(automaton: &Automaton) -> IdVec<StateId, [u64; FINGERPRINT_DEPTH]> {
    let hash = |symbol: &Symbol| {
        std::hash::BuildHasherDefault::<std::hash::DefaultHasher>::default().hash_one(symbol) as u32
    };
    let hashes: Vec<_> = automaton.alphabet().iter().map(|(_, symbol)| hash(symbol)).collect();
    let productive = automaton.productive();
    let mut prints =
        IdVec::<StateId, _>::from(vec![[0u64; FINGERPRINT_DEPTH]; automaton.state_count()]);
    for depth in 0..FINGERPRINT_DEPTH {
        for rule in automaton.rules().filter(|rule| rule.children.iter().all(|&c| productive[c])) {
            let hash = hashes[rule.symbol.index()];
            let below = |(position, &child): (u32, &StateId)| {
                prints[child][depth - 1].rotate_left(hash.rotate_left(position) ^ position)
            };
            let bits = match depth {
                0 => 1u64.rotate_left(hash),
                _ => (0..).zip(rule.children).map(below).fold(0, |all, bits| all | bits),
            };
            prints[rule.target][depth] |= bits;
        }
    }
    prints
}
