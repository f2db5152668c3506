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

/// The work of copying, trimming and indexing two automata to compare them, per unit of their size.
const COMPARING_WORK: usize = 60;
/// The depth of the branches that a fingerprint looks at.
const FINGERPRINT_DEPTH: usize = 6;

/// A function that [finds](find) names in `input`, within the budget of one candidate.
pub(super) fn in_input<'a>(
    input: Original<'a>,
    options: &Options,
) -> impl Fn(&dyn Fn() -> System, &[usize]) -> Vec<(usize, String)> + Sync + use<'a> {
    let limits =
        options.limits.at_most(Limit::Work, CandidateBudgets::of(options.effort).most_work);
    move |result, wanted| find(input, result, wanted, &limits).unwrap_or_default()
}

/// For each variable at the `wanted` positions of `result`, the name of a state or variable of
/// `input` with the same language, if there is one and its name is meaningful. The search ends when
/// the work of `limits` is spent.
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
    if wanted.is_empty() || !names.iter().any(|name| says_something(name)) {
        return None;
    }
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
    let mut found = Vec::new();
    for &position in wanted {
        let variable = variables[position];
        for &(name, state) in named.get(&ours[variable]).into_iter().flatten() {
            if work.spend(cost).is_err() {
                break;
            }
            let own = result.down_language(variable).trim();
            if own.is_equivalent(&input.down_language(state).trim(), &each) == Ok(true) {
                found.push((position, name.to_owned()));
                break;
            }
        }
    }
    Some(found)
}

/// For each state and each depth, a hashed set of the paths of that depth from the roots of its
/// trees. States with equal languages have equal fingerprints.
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
