//! Finds the states or variables of one description that have the language of a variable of another.
//!
//! The subset construction of both together settles everything at once: two states have the same
//! language if they are in the same subsets. Where it is too large, pairs with equal fingerprints
//! are compared one by one.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::hash::BuildHasher;

use hashbrown::HashMap;
use tree_core::internal::{IdVec, Lists, Work};
use tree_core::{Limit, LimitError, Limits, Symbol, SymbolId};
use tree_eqsys::SolveError;

use crate::automaton::RuleId;
use crate::convert::verify::{Original, automaton_of_variables};
use crate::lhs_table::LhsTable;
use crate::ops::engine::{Saturation, Subsets};
use crate::{Automaton, StateId};

/// The work of copying, trimming and indexing two automata to compare them, per unit of their size.
const COMPARING_WORK: usize = 60;
/// The depth of the branches that a fingerprint looks at.
const FINGERPRINT_DEPTH: usize = 6;
/// The subset construction may take this fraction of the work, and so may each comparison.
const SHARE: u64 = 4;
/// It also stops after some tenths of a second, plus what a deterministic input of that size needs.
const SUBSETS_BASE: u64 = 60_000_000;
const SUBSETS_PER_SIZE: u64 = 1_000;

/// The languages of a description's states or variables, by position.
pub(super) struct Languages<'a> {
    automaton: Cow<'a, Automaton>,
    states: Vec<StateId>,
}

impl<'a> Languages<'a> {
    pub(super) fn of(description: Original<'a>, limits: &Limits) -> Result<Self, SolveError> {
        Ok(match description {
            Original::Automaton(a) => {
                Self { automaton: Cow::Borrowed(a), states: a.states().collect() }
            }
            Original::System(system) => {
                let (automaton, states) = automaton_of_variables(system, usize::MAX, limits)?;
                Self { automaton: Cow::Owned(automaton), states }
            }
        })
    }

    /// Only the languages at these positions.
    pub(super) fn only(mut self, positions: impl Iterator<Item = usize>) -> Self {
        self.states = positions.map(|position| self.states[position]).collect();
        self
    }

    /// The automaton of one language, in time that is linear in its own size.
    fn part(&self, position: usize, rules: &Lists<StateId, RuleId>) -> Automaton {
        let (whole, top) = (&*self.automaton, self.states[position]);
        let mut part = Automaton::default();
        let mut images: HashMap<_, _> = HashMap::from([(top, part.add_numbered_state(true))]);
        let (mut stack, mut children) = (vec![top], Vec::new());
        while let Some(state) = stack.pop() {
            for rule in rules[state].iter().map(|&rule| whole.rule(rule)) {
                for &child in rule.children {
                    children.push(*images.entry(child).or_insert_with(|| {
                        stack.push(child);
                        part.add_numbered_state(false)
                    }));
                }
                let symbol = &whole.alphabet[rule.symbol];
                let symbol = part.alphabet.insert(symbol.name(), symbol.rank());
                part.add_rule(symbol, children.drain(..), images[&state]);
            }
        }
        part
    }
}

/// What a language is among some others. An empty language is never matched.
#[derive(Clone, Default)]
pub(super) struct Match {
    /// The positions of those that are equal to it.
    pub(super) equal: Vec<usize>,
    /// If none is, those whose union it is, if that was asked for and found.
    pub(super) parts: Vec<usize>,
}

/// Whether a language may be matched with a union.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Unions {
    Wanted,
    Ignored,
}

/// The match of each of `ours` among `theirs`. If the work runs out, there is also the error, and
/// some matches are missing.
pub(super) fn matches(
    ours: &Languages<'_>,
    theirs: &Languages<'_>,
    unions: Unions,
    limits: &Limits,
) -> (Vec<Match>, Option<LimitError>) {
    let size = (ours.automaton.input_size() + theirs.automaton.input_size()) as u64;
    let budget = (SUBSETS_BASE + SUBSETS_PER_SIZE * size).min(limits.get(Limit::Work) / SHARE);
    let share = limits.at_most(Limit::Work, budget);
    let mut found = vec![Match::default(); ours.states.len()];
    let Ok([own, others]) = subsets_of_each([ours, theirs], &share) else {
        let error = compare_pairs(ours, theirs, &mut found, limits).err();
        return (found, error);
    };
    let mut by_subsets: HashMap<&[usize], Vec<usize>> = HashMap::new();
    // Each language is listed under its first subset, which any superset of it has too.
    let mut by_first: HashMap<usize, Vec<usize>> = HashMap::new();
    for (position, subsets) in others.iter().enumerate().filter(|(_, s)| !s.is_empty()) {
        by_subsets.entry(subsets).or_default().push(position);
        by_first.entry(subsets[0]).or_default().push(position);
    }
    for (found, subsets) in found.iter_mut().zip(&own) {
        if let Some(equal) = by_subsets.get(&subsets[..]) {
            found.equal.clone_from(equal);
        } else if unions == Unions::Wanted {
            let candidates = subsets.iter().filter_map(|first| by_first.get(first)).flatten();
            found.parts = cover(subsets, candidates.copied(), &others);
        }
    }
    (found, None)
}

/// For each language of both sides, the reachable subsets that hold its state, in order.
fn subsets_of_each(
    sides: [&Languages<'_>; 2],
    limits: &Limits,
) -> Result<[Vec<Vec<usize>>; 2], LimitError> {
    let mut both = Automaton::default();
    let offsets = sides.map(|Languages { automaton, .. }| {
        let offset = both.state_count();
        let image = |state: StateId| StateId::new(offset + state.index());
        let insert = |(_, f): (_, &Symbol)| both.alphabet.insert(f.name(), f.rank());
        let symbols: IdVec<SymbolId, _> = automaton.alphabet.iter().map(insert).collect();
        for _ in automaton.states() {
            both.add_numbered_state(false);
        }
        for rule in automaton.rules() {
            both.add_rule(
                symbols[rule.symbol],
                rule.children.iter().map(|&c| image(c)),
                image(rule.target),
            );
        }
        offset
    });
    let mut holders = vec![Vec::new(); both.state_count()];
    Subsets::with_budget(&both, &LhsTable::new(&both), &mut Work::new(limits), |subsets| {
        let saturation = Saturation::new(&both, subsets, limits, |_, set| set)?;
        for (number, &set) in saturation.representatives.iter().enumerate() {
            subsets.spend(size_of::<usize>() * subsets.sets.count(set) as usize)?;
            for state in subsets.sets.members::<StateId>(set) {
                holders[state.index()].push(number);
            }
        }
        Ok::<_, LimitError>(())
    })?;
    Ok([0, 1].map(|side| {
        sides[side]
            .states
            .iter()
            .map(|state| holders[offsets[side] + state.index()].clone())
            .collect()
    }))
}

/// Some `candidates` whose `sets` together are `whole`, none of them needless; none if there are no
/// such. All sets are sorted.
fn cover(
    whole: &[usize],
    candidates: impl Iterator<Item = usize>,
    sets: &[Vec<usize>],
) -> Vec<usize> {
    let is_inside = |&part: &usize| sets[part].iter().all(|item| whole.binary_search(item).is_ok());
    let mut parts: Vec<_> = candidates.filter(is_inside).collect();
    let mut counts: HashMap<usize, usize> = HashMap::new();
    for &item in parts.iter().flat_map(|&part| &sets[part]) {
        *counts.entry(item).or_default() += 1;
    }
    if counts.len() < whole.len() {
        return Vec::new();
    }
    // The smallest are dropped first, and of equal ones the last.
    parts.sort_by_key(|&part| (sets[part].len(), Reverse(part)));
    parts.retain(|&part| {
        let is_needed = sets[part].iter().any(|item| counts[item] == 1);
        if !is_needed {
            for &item in &sets[part] {
                *counts.entry(item).or_default() -= 1;
            }
        }
        is_needed
    });
    parts.sort_unstable();
    parts
}

/// Finds the equal languages by comparing those with equal fingerprints.
fn compare_pairs(
    ours: &Languages<'_>,
    theirs: &Languages<'_>,
    found: &mut [Match],
    limits: &Limits,
) -> Result<(), LimitError> {
    let [own_prints, other_prints] = [ours, theirs].map(|side| fingerprints(&side.automaton));
    let [own_rules, other_rules] = [ours, theirs].map(|side| side.automaton.rules_by_target());
    let mut alike: HashMap<_, Vec<usize>> = HashMap::new();
    for (position, &state) in theirs.states.iter().enumerate() {
        alike.entry(other_prints[state]).or_default().push(position);
    }
    alike.remove(&[0; FINGERPRINT_DEPTH]);
    let each = limits.at_most(Limit::Work, limits.get(Limit::Work) / SHARE);
    let (mut work, mut undecided) = (Work::new(limits), Ok(()));
    for (position, &state) in ours.states.iter().enumerate() {
        let Some(candidates) = alike.get(&own_prints[state]) else { continue };
        let own = ours.part(position, &own_rules);
        for &candidate in candidates {
            let other = theirs.part(candidate, &other_rules);
            work.spend(COMPARING_WORK * (own.input_size() + other.input_size()))?;
            match own.is_equivalent(&other, &each) {
                Ok(true) => found[position].equal.push(candidate),
                Ok(false) => {}
                Err(error) => {
                    work.spend(usize::try_from(error.max).unwrap_or(usize::MAX))?;
                    undecided = Err(error);
                }
            }
        }
    }
    undecided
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
