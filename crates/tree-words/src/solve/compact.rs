//! The compact method for words: which automata it tries, and its budgets.

use std::collections::BTreeMap;

use hashbrown::HashMap;
use tree_automata::Automaton;
use tree_core::internal::Work;
use tree_core::{Limit, LimitError, Limits, Size};
use tree_eqsys::Effort;

use super::algebra::Algebra;
use super::dfa::Dfa;
use super::eliminate::{Gnfa, MOST_SEARCHED};
use super::judge::{Judge, Runs};
use super::options::RegexOptions;
use super::paper::still_growing;
use super::search::RegexSearch;
use super::sparse::Order;
use crate::nfa::{Edge, Letter, Nfa, numbered};
use crate::regex::nesting::shallow;
use crate::regex::terms::{CLASS_WEIGHT, EPSILON, Kind, Parts, TermId, Terms, letter_width};
use crate::regex::tokens::LARGEST_UNION;
use crate::{CharSet, FirstLetter, Syntax, WordAutomaton};

/// The work that the search may spend beyond one elimination of each automaton.
fn budget(effort: Effort) -> u64 {
    match effort {
        Effort::Fast => 0,
        // Some seconds.
        Effort::Max => 1_000_000_000,
        // A quarter of a second, after which results for small automata rarely improve.
        _ => 80_000_000,
    }
}

/// The work per edge for an optional pass over an automaton, such as minimising it or trying
/// another elimination order. It grows with the input, so that a large automaton can still be
/// minimised.
const WORK_PER_EDGE: u64 = 2000;

/// A minimal automaton with more than this many times the input's states gives no shorter result.
const MOST_GROWTH: u64 = 4;
/// A minimal automaton of up to this many states is tried whatever the size of the input.
const FEW_STATES: u64 = 128;

/// If no result is safe, minimal automata of this many more states are tried, with this much more
/// work. One that determinising has blown up further has no expression within any usual limit.
const FALLBACK_STATES: u64 = 20_000;
const FALLBACK_WORK: u64 = 200_000_000;

/// An elimination is abandoned once its edges are together this many times as wide as the best
/// result. Factoring seldom shrinks them by that much.
const MOST_SHRINKING: u64 = 4;

/// The result in an arena of its own, and whether it may backtrack exponentially.
pub(super) fn solve(
    words: &WordAutomaton,
    options: &RegexOptions,
) -> Result<(Terms, TermId, bool), LimitError> {
    let (limits, is_for_engines) = (&options.limits, options.syntax != Syntax::Textbook);
    let budget = budget(options.effort).min(limits.get(Limit::Work) / 2);
    let (nfa, classes) = by_classes(&words.nfa.trimmed());
    let widths = (classes.iter())
        .map(|class| class.iter().map(|letter| letter_width(&words.letters[letter.index()])).sum());
    // Names make no class, so each of them is read, as is each letter of a textbook's union.
    let has_names = words.letters.iter().any(|letter| CharSet::of_letter(letter).is_none());
    let has_classes = is_for_engines && !has_names;
    let terms = Terms::new(widths, if has_classes { CLASS_WEIGHT } else { LARGEST_UNION });
    let algebra = Algebra::new(terms, is_for_engines, Work::new(limits));
    let judge = Judge::new(is_for_engines, limits.get(Limit::Size));
    let mut search = RegexSearch::new(algebra, judge, classes.len());
    let variants = |states: u64, work: u64| {
        let limits = limits.at_most(Limit::States, MOST_GROWTH * nfa.len as u64 + states);
        let work = work + WORK_PER_EDGE * nfa.edges.len() as u64;
        Variants::of(&nfa, classes.len(), &limits.at_most(Limit::Work, work))
    };
    let Variants { reduced, forward, backward } = match options.effort {
        Effort::Fast => Variants::default(),
        _ => variants(FEW_STATES, budget / 4),
    };
    let has_minimal = forward.is_some() && backward.is_some();
    let dfas = [&forward, &backward].map(|nfa| Dfa::new(nfa.as_ref()?, classes.len()));
    let automata = [Some(nfa.clone()), reduced, forward, backward.as_ref().map(Nfa::reversed)];
    let mut automata: Vec<_> = automata.into_iter().flatten().collect();
    automata.sort_by_key(|nfa| nfa.edges.len());
    automata.dedup();
    add_candidates(&automata, &mut search, limits)?;
    let Some(first) = search.best() else {
        // Every elimination was abandoned, because it would have passed the size limit.
        let too_large = limits.check_total(Limit::Size, Size::SATURATED.0).map_err(still_growing);
        return Err(too_large.expect_err("a saturated size passes every limit"));
    };
    if budget > 0 {
        // If the search reaches the work limit, the best result so far still stands.
        let _ = search.improve(&dfas, budget);
    }
    if search.safe_weight().is_none() && !has_minimal {
        let Variants { forward, backward, .. } = variants(FALLBACK_STATES, FALLBACK_WORK);
        let mut automata =
            Vec::from_iter(forward.into_iter().chain(backward.map(|b| b.reversed())));
        automata.sort_by_key(|nfa| nfa.edges.len());
        // The unsafe result still stands if these reach the work limit.
        let _ = add_candidates(&automata, &mut search, limits);
    }
    let best = search.best().unwrap_or(first);
    let mut terms = search.algebra.terms;
    limits.check_total(Limit::Size, terms.size(best.printed))?;
    let term = if is_for_engines { shallow(best.printed, &mut terms) } else { best.printed };
    let (terms, term) = expand_classes(&terms, term, &classes, &words.letters);
    limits.check_total(Limit::Size, terms.size(term))?;
    Ok((terms, term, best.is_unsafe))
}

/// Reduces each automaton to a searchable size by each fixed elimination order, and adds what is
/// left to the search. `automata` has the smallest first.
fn add_candidates(
    automata: &[Nfa],
    search: &mut RegexSearch,
    limits: &Limits,
) -> Result<(), LimitError> {
    let largest = limits.get(Limit::Size);
    let orders = [Order::Cheapest, Order::Farthest, Order::Nearest];
    let attempts = orders.iter().flat_map(|&order| automata.iter().map(move |nfa| (order, nfa)));
    for (position, (order, nfa)) in attempts.enumerate() {
        let edges = (nfa.edges.len() + nfa.len) as u64;
        let best = search.safe_weight();
        let bound = best.map_or(largest, |best| best.saturating_mul(MOST_SHRINKING).min(largest));
        let bound = bound.max(MOST_SHRINKING * edges);
        let deadline = search.algebra.work.spent().saturating_add(WORK_PER_EDGE * edges);
        // Another order helps a large automaton only if the result has more letters than edges.
        let is_promising = order == Order::Cheapest
            || best.is_some_and(|best| best > edges || nfa.len <= MOST_SEARCHED);
        // Only the first attempt is needed for a result, so only it may reach the limit.
        if position > 0 && (!is_promising || deadline > limits.get(Limit::Work) / 2) {
            continue;
        }
        let deadline = if position == 0 { u64::MAX } else { deadline };
        if let Some(small) = Gnfa::of(nfa).reduce(order, bound, deadline, &mut search.algebra)? {
            let is_unambiguous = nfa.is_deterministic() || nfa.reversed().is_deterministic();
            let runs = if is_unambiguous { Runs::Unambiguous } else { Runs::Unknown };
            search.add_candidate(small, runs, bound)?;
        }
    }
    Ok(())
}

/// The automaton with one letter for each class of letters that have the same edges.
fn by_classes(nfa: &Nfa) -> (Nfa, Vec<Vec<Letter>>) {
    let mut edges_of: BTreeMap<Letter, Vec<_>> = BTreeMap::new();
    for edge in &nfa.edges {
        edges_of.entry(edge.letter).or_default().push((edge.from, edge.to));
    }
    let (mut numbers, mut classes, mut edges) =
        (HashMap::new(), Vec::<Vec<Letter>>::new(), Vec::new());
    for (&own, pairs) in &edges_of {
        let letter = *numbers.entry(pairs).or_insert(Letter::new(classes.len()));
        if letter.index() == classes.len() {
            classes.push(Vec::new());
            edges.extend(pairs.iter().map(|&(from, to)| Edge { from, letter, to }));
        }
        classes[letter.index()].push(own);
    }
    (Nfa { edges, ..nfa.clone() }.sorted(), classes)
}

/// Copies `root` into a new arena, with each class replaced by the union of its letters, and the
/// branches in alphabetical order.
fn expand_classes(
    terms: &Terms,
    root: TermId,
    classes: &[Vec<Letter>],
    letters: &[String],
) -> (Terms, TermId) {
    let mut own = Terms::over(letters);
    let mut copies = HashMap::new();
    let mut first_letters: HashMap<TermId, TermId> = HashMap::new();
    for term in terms.subterms(root) {
        let (kind, mut parts): (_, Parts) = match terms.kind(term) {
            Kind::Letter => (
                Kind::Union,
                classes[Terms::letter(term).index()].iter().map(|&l| Terms::of_letter(l)).collect(),
            ),
            kind => (kind, terms.parts(term).iter().map(|part| copies[part]).collect()),
        };
        let first_letter = |term: &TermId| *first_letters.get(term).unwrap_or(term);
        if kind == Kind::Union {
            parts = parts.iter().flat_map(|&part| own.all_branches(part)).collect();
            parts.sort_by_key(|part| (*part == EPSILON, first_letter(part), own.size(*part)));
        }
        let copy = own.node(kind, &parts);
        if let Some(letter) = parts.first().map(first_letter) {
            first_letters.insert(copy, letter);
        }
        copies.insert(term, copy);
    }
    (own, copies[&root])
}

/// Other automata for the language, as far as they are found within the limits.
#[derive(Default)]
struct Variants {
    /// By simulation, in both directions.
    reduced: Option<Nfa>,
    /// The minimal automaton.
    forward: Option<Nfa>,
    /// The minimal automaton of the reversed words.
    backward: Option<Nfa>,
}

impl Variants {
    fn of(nfa: &Nfa, letters: usize, limits: &Limits) -> Self {
        // Names that sort as their numbers do.
        let names: Vec<_> = (0..letters).map(|letter| format!("{letter:010}")).collect();
        type Operation = fn(&Automaton, &Limits) -> Result<Automaton, LimitError>;
        // Tree automata run from the leaf up, so the first letter is put at the leaf.
        let apply = |operation: Operation, nfa: &Nfa| {
            let trees = operation(&nfa.reversed().to_automaton(&names, numbered), limits).ok()?;
            Some(WordAutomaton::new(&trees, FirstLetter::Leaf).ok()?.nfa.trimmed())
        };
        let forward = apply(Automaton::minimize, nfa);
        // A long path, as a counted repeat gives, already has one letter for each state. Simulation
        // and the reversed subsets would take quadratic time on it, and gain nothing.
        let is_long_path = |dfa: &Nfa| dfa.len as u64 > FEW_STATES && dfa.edges.len() <= dfa.len;
        if forward.as_ref().is_some_and(is_long_path) {
            return Self { forward, ..Self::default() };
        }
        let merged = apply(Automaton::reduce, &nfa.reversed());
        let reduced = merged.and_then(|nfa| apply(Automaton::reduce, &nfa.reversed()));
        let small = reduced.as_ref().unwrap_or(nfa);
        let forward = forward.or_else(|| apply(Automaton::minimize, reduced.as_ref()?));
        let backward = apply(Automaton::minimize, &small.reversed());
        Self { reduced, forward, backward }
    }
}
