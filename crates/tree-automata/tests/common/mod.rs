//! Random automata, and the plain references that the operations are held against.
#![allow(dead_code)]

use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::*;
use tree_automata::{Automaton, Builder, StateId};
use tree_core::{FiniteLanguage, Limits, Rank, Symbol, Term};

/// Ranks 0 to 3, one name at two ranks, and names that the solvers would like for themselves.
pub(crate) const SYMBOLS: [(&str, usize); 8] =
    [("a", 0), ("0", 0), ("x1", 0), ("g", 1), ("x", 1), ("f", 2), ("g", 2), ("t", 3)];

/// Trees up to this size are compared.
pub(crate) const BOUND: usize = 5;

pub(crate) fn limits() -> Limits {
    Limits::default()
}

/// Up to `states` states. Empty languages and useless states are common.
pub(crate) fn automaton_of(states: usize) -> impl Strategy<Value = Automaton> {
    (1..=states)
        .prop_flat_map(|len| {
            let rule = (0..SYMBOLS.len(), prop::array::uniform4(0..len));
            (
                prop::collection::vec(rule, 0..=4 * len + 2),
                prop::collection::vec(prop::bool::weighted(0.45), len),
            )
        })
        .prop_map(|(rules, finals)| {
            let mut builder = Builder::new();
            let states: Vec<_> =
                (0..finals.len()).map(|n| builder.state(&format!("q{n}"))).collect();
            for (&state, _) in states.iter().zip(finals).filter(|&(_, is_final)| is_final) {
                builder.final_state(state);
            }
            for (symbol, chosen) in rules {
                let ((name, rank), chosen) = (SYMBOLS[symbol], chosen.map(|n| states[n]));
                builder.rule(name, &chosen[1..=rank], chosen[0]);
            }
            builder.finish(&limits()).unwrap()
        })
}

pub(crate) fn automaton() -> impl Strategy<Value = Automaton> {
    automaton_of(4)
}

/// The states that `symbol` reaches from these sets, rule by rule.
pub(crate) fn step(
    automaton: &Automaton,
    symbol: &Symbol,
    children: &[BTreeSet<StateId>],
) -> BTreeSet<StateId> {
    let applies = |rule: &tree_automata::Rule<'_>| {
        automaton.alphabet()[rule.symbol] == *symbol
            && rule.children.iter().zip(children).all(|(q, set)| set.contains(q))
    };
    automaton.rules().filter(applies).map(|rule| rule.target).collect()
}

pub(crate) fn accepts(automaton: &Automaton, term: &Term) -> bool {
    term.fold(|symbol, children| step(automaton, symbol, children))
        .iter()
        .any(|&state| automaton.is_final(state))
}

/// The accepted trees up to `bound`, as the least fixed point of the rules.
pub(crate) fn language_up_to(automaton: &Automaton, bound: usize) -> FiniteLanguage {
    let mut down = vec![FiniteLanguage::new(); automaton.states().len()];
    for rule in (0..bound).flat_map(|_| automaton.rules()) {
        let children: Vec<_> = rule.children.iter().map(|child| &down[child.index()]).collect();
        let trees =
            FiniteLanguage::apply_up_to(automaton.alphabet()[rule.symbol].name(), &children, bound);
        down[rule.target.index()] = down[rule.target.index()].union(&trees);
    }
    automaton
        .final_states()
        .fold(FiniteLanguage::new(), |all, state| all.union(&down[state.index()]))
}

pub(crate) fn language(automaton: &Automaton) -> FiniteLanguage {
    language_up_to(automaton, BOUND)
}

/// A state of the plain subset construction, run on several automata at once.
pub(crate) type Sets = Vec<BTreeSet<StateId>>;

/// The whole deterministic product of some automata: every reachable state, and every move.
pub(crate) struct Product {
    pub(crate) states: Vec<Sets>,
    pub(crate) moves: BTreeMap<(Symbol, Vec<usize>), usize>,
}

impl Product {
    /// Over the symbols of the first automaton and of the second.
    pub(crate) fn new(automata: &[&Automaton]) -> Self {
        let symbols: BTreeSet<_> =
            automata.iter().take(2).flat_map(|a| a.alphabet().iter()).map(|(_, f)| f).collect();
        let mut product = Self { states: Vec::new(), moves: BTreeMap::new() };
        loop {
            let known = product.states.len();
            for &symbol in &symbols {
                let Rank(rank) = symbol.rank();
                for number in 0..known.pow(rank as u32) {
                    let tuple: Vec<_> =
                        (0..rank).map(|i| number / known.pow(i as u32) % known).collect();
                    let Self { states, moves } = &mut product;
                    moves.entry((symbol.clone(), tuple)).or_insert_with_key(|(_, tuple)| {
                        let own = |i: usize| {
                            tuple.iter().map(|&child| states[child][i].clone()).collect::<Vec<_>>()
                        };
                        let target: Sets = automata
                            .iter()
                            .enumerate()
                            .map(|(i, a)| step(a, symbol, &own(i)))
                            .collect();
                        states.iter().position(|state| *state == target).unwrap_or_else(|| {
                            states.push(target);
                            states.len() - 1
                        })
                    });
                }
            }
            if product.states.len() == known {
                return product;
            }
        }
    }
}

/// Every combination of verdicts that some tree, of any size, gets from the automata.
pub(crate) fn verdicts<const N: usize>(automata: [&Automaton; N]) -> BTreeSet<[bool; N]> {
    let verdict = |sets: &Sets| {
        std::array::from_fn(|i| sets[i].iter().any(|&state| automata[i].is_final(state)))
    };
    Product::new(&automata).states.iter().map(verdict).collect()
}

pub(crate) fn same_language(a: &Automaton, b: &Automaton) -> bool {
    verdicts([a, b]).iter().all(|[a, b]| a == b)
}

pub(crate) fn parse(finals: &str, rules: &str) -> Automaton {
    format!("Final States {finals} Transitions {rules}").parse().unwrap()
}

/// The rules for each `i` below `len`, given with `i + 1`.
pub(crate) fn each(len: usize, rules: impl Fn(usize, usize) -> String) -> String {
    (0..len).map(|i| rules(i, i + 1) + " ").collect()
}

/// The words whose `n`-th node from the root is `a`, as the trees of `q{n}`.
pub(crate) fn nth_from_root(n: usize) -> String {
    let steps = each(n - 1, |i, j| format!("a(q{j}) -> q{0} b(q{j}) -> q{0}", i + 2));
    format!("end -> any a(any) -> any b(any) -> any a(any) -> q1 {steps}")
}

/// Also those where it is `b`, as `r{n}`. An inclusion check meets 2ⁿ incomparable sets of these.
pub(crate) fn both_letters(n: usize) -> String {
    let steps = each(n - 1, |i, j| format!("a(r{j}) -> r{0} b(r{j}) -> r{0}", i + 2));
    format!("{} b(any) -> r1 {steps}", nth_from_root(n))
}

/// Accepts every word over `a` and `b`, which no method can show quickly: `c` keeps the sets apart.
pub(crate) fn every_word_in_disguise(n: usize) -> Automaton {
    let short = each(n - 1, |i, j| format!("a(s{i}) -> s{j} b(s{i}) -> s{j}"));
    let finals = format!("{} q{n} r{n} top", each(n, |i, _| format!("s{i}")));
    parse(&finals, &format!("{} end -> s0 {short} c(q{n}, s0) -> top", both_letters(n)))
}

/// The result of `task`, which must have used each of these methods.
#[track_caller]
pub(crate) fn using<T>(methods: &[&str], task: impl FnOnce() -> T) -> T {
    let (result, used) = tree_core::internal::methods_used(task);
    let is_used = |method: &&str| used.iter().any(|other| other == method);
    assert!(methods.iter().all(is_used), "expected {methods:?}, but these ran: {used:?}");
    result
}
