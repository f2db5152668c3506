//! Each operation against a plain reference.

mod common;

use std::collections::{BTreeMap, BTreeSet};

use common::{
    BOUND, Product, accepts, automaton, automaton_of, language, limits, same_language, verdicts,
};
use proptest::prelude::*;
use tree_automata::{Automaton, Builder, Difference, StateId};
use tree_core::{Limit, Size, Term};

/// The number of classes of the subset construction, by Moore's algorithm, without the dead one.
fn minimal_states(automaton: &Automaton) -> usize {
    let Product { states, moves } = Product::new(&[automaton]);
    let is_final = |state: usize| states[state][0].iter().any(|&q| automaton.is_final(q));
    let mut classes: Vec<_> = (0..states.len()).map(|state| usize::from(is_final(state))).collect();
    let mut is_live: Vec<_> = (0..states.len()).map(is_final).collect();
    for _ in 0..states.len() {
        let mut rows: Vec<_> = classes.iter().map(|&class| (class, BTreeMap::new())).collect();
        for ((symbol, tuple), &target) in &moves {
            for (position, &child) in tuple.iter().enumerate() {
                rows[child]
                    .1
                    .insert((symbol, &tuple[..position], &tuple[position + 1..]), classes[target]);
                is_live[child] |= is_live[target];
            }
        }
        classes =
            rows.iter().map(|row| rows.iter().position(|other| other == row).unwrap()).collect();
    }
    classes
        .iter()
        .zip(is_live)
        .filter(|&(_, is_live)| is_live)
        .map(|(class, _)| class)
        .collect::<BTreeSet<_>>()
        .len()
}

fn counts(automaton: &Automaton) -> (usize, usize) {
    (automaton.states().len(), automaton.rules().len())
}

proptest! {
    #[test]
    fn membership_and_runs(a in automaton(), other in automaton()) {
        for tree in language(&a.union(&other)).iter().take(60) {
            prop_assert_eq!(a.accepts(tree), accepts(&a, tree));
            prop_assert_eq!(a.output(tree), Vec::from_iter(tree.fold(|f, children| common::step(&a, f, children))));
            let Some(run) = a.run(tree) else {
                prop_assert!(!accepts(&a, tree));
                continue;
            };
            let mut states = run.states().iter().rev();
            let root = tree.fold(|f, children| {
                let state = *states.next().unwrap();
                assert!(common::step(&a, f, children).contains(&state));
                BTreeSet::from([state])
            });
            prop_assert!(a.is_final(*root.first().unwrap()));
        }
    }

    #[test]
    fn trimming_keeps_the_language_and_only_useful_states(a in automaton()) {
        let trimmed = a.trim();
        prop_assert!(same_language(&a, &trimmed));
        prop_assert_eq!(a.is_empty(), !verdicts([&a]).contains(&[true]));
        let mut reached: BTreeSet<_> = trimmed.final_states().collect();
        for rule in trimmed.states().flat_map(|_| trimmed.rules()) {
            reached.extend(rule.children.iter().filter(|_| reached.contains(&rule.target)).collect::<Vec<_>>());
        }
        prop_assert!(trimmed.states().all(|q| reached.contains(&q) && verdicts([&trimmed.down_language(q)]).contains(&[true])));
    }

    #[test]
    fn inclusion_and_equivalence(a in automaton_of(3), b in automaton_of(3)) {
        for b in [b.union(&a.reduce(&limits()).unwrap()), b] {
            let expected = verdicts([&a, &b]);
            let tree = a.inclusion_counterexample(&b, &limits()).unwrap();
            prop_assert_eq!(tree.is_some(), expected.contains(&[true, false]));
            prop_assert!(tree.is_none_or(|tree| accepts(&a, &tree) && !accepts(&b, &tree)));
            match a.equivalence_counterexample(&b, &limits()).unwrap() {
                None => prop_assert!(expected.iter().all(|[a, b]| a == b)),
                Some(Difference::OnlyFirst(tree)) => prop_assert!(accepts(&a, &tree) && !accepts(&b, &tree)),
                Some(Difference::OnlySecond(tree)) => prop_assert!(!accepts(&a, &tree) && accepts(&b, &tree)),
            }
        }
    }

    #[test]
    fn boolean_operations(a in automaton_of(3), b in automaton_of(2)) {
        let (both, only) = (a.intersection(&b, &limits()).unwrap(), a.difference(&b, &limits()).unwrap());
        for [x, y, union, both, only] in verdicts([&a, &b, &a.union(&b), &both, &only]) {
            prop_assert_eq!([union, both, only], [x || y, x && y, x && !y]);
        }
        prop_assert_eq!(counts(&both.to_string().parse().unwrap()), counts(&both), "a rule repeats");
    }

    #[test]
    fn the_complement_has_exactly_the_other_trees(a in automaton()) {
        prop_assert!(verdicts([&a, &a.complement(&limits()).unwrap()]).iter().all(|[a, b]| a != b));
    }

    #[test]
    fn determinizing_is_the_subset_construction(a in automaton()) {
        let deterministic = a.determinize(&limits()).unwrap();
        let sets = Product::new(&[&a.trim()]).states.iter().filter(|sets| !sets[0].is_empty()).count();
        prop_assert!(deterministic.is_deterministic() && same_language(&a, &deterministic));
        prop_assert_eq!(deterministic.states().len(), sets);
    }

    #[test]
    fn minimizing_is_minimal_and_canonical(a in automaton()) {
        let minimal = a.minimize(&limits()).unwrap();
        prop_assert!(minimal.is_deterministic() && same_language(&a, &minimal));
        prop_assert_eq!(minimal.states().len(), minimal_states(&a));
        for same in [a.determinize(&limits()).unwrap(), a.reduce(&limits()).unwrap().union(&minimal).union(&a)] {
            prop_assert_eq!(same.minimize(&limits()).unwrap().to_string(), minimal.to_string());
        }
    }

    /// Larger automata, with no room for surplus subsets, so that refinement takes many rounds.
    #[test]
    fn both_ways_to_minimize_agree(a in automaton_of(7)) {
        let Ok(deterministic) = a.determinize(&limits().with(Limit::Rules, 20_000)) else { return Ok(()) };
        let minimal = deterministic.minimize(&limits()).unwrap();
        let subsets = a.reduce(&limits()).unwrap().determinize(&limits()).unwrap();
        if subsets.states().len() == minimal.states().len() || a.trim().is_deterministic() { return Ok(()); }
        let tight = limits().with(Limit::States, minimal.states().len() as u64);
        prop_assert_eq!(common::using(&["Refinement"], || a.minimize(&tight)).unwrap(), minimal);
    }

    #[test]
    fn simulation_is_the_greatest_fixed_point(a in automaton_of(6)) {
        let mut relation: BTreeSet<_> = a.states().flat_map(|p| a.states().map(move |q| (p, q))).collect();
        for _ in 0..relation.len() {
            let before = relation.clone();
            relation.retain(|&(p, q)| a.rules().filter(|r| r.target == p).all(|low| a.rules().any(|high| {
                (high.target, high.symbol) == (q, low.symbol) && low.children.iter().zip(high.children).all(|(&p, &q)| before.contains(&(p, q)))
            })));
        }
        let simulation = a.simulation(&limits()).unwrap();
        let found: BTreeSet<_> = a.states().flat_map(|p| simulation.simulators(p).map(move |q| (p, q))).collect();
        prop_assert_eq!(found, relation);
    }

    #[test]
    fn reducing_keeps_the_language_and_merges_copies(a in automaton()) {
        let reduced = a.reduce(&limits()).unwrap();
        prop_assert!(same_language(&a, &reduced));
        // Nothing is left to merge or to drop, and every state that is left has its old trees.
        let simulation = reduced.simulation(&limits()).unwrap();
        for p in reduced.states() {
            prop_assert!(simulation.simulators(p).all(|q| p == q || !simulation.is_simulated_by(q, p)));
            let old = a.state(reduced.state_name(p)).unwrap();
            prop_assert!(same_language(&a.down_language(old), &reduced.down_language(p)));
        }
        for (low, high) in reduced.rules().flat_map(|low| reduced.rules().map(move |high| (low, high))) {
            let is_below = low.children.iter().zip(high.children).all(|(&p, &q)| simulation.is_simulated_by(p, q));
            prop_assert!(low == high || (low.symbol, low.target) != (high.symbol, high.target) || !is_below);
        }
        prop_assert_eq!(&reduced.trim(), &reduced);
        prop_assert_eq!(counts(&a.union(&a).reduce(&limits()).unwrap()), counts(&reduced));
    }

    #[test]
    fn trees_are_counted_listed_and_sampled(a in automaton(), seed: u64, can_minimize: bool) {
        let expected = language(&a);
        // With one state allowed, minimising fails and the sets of the automaton itself are counted.
        let census = a.census(&if can_minimize { limits() } else { limits().with(Limit::States, 1) });
        prop_assert_eq!(census.enumerate(usize::MAX, Some(Size(BOUND as u64))).unwrap(), Vec::from_iter(expected.iter().cloned()));
        for size in 0..=BOUND {
            let count = expected.iter().filter(|tree| tree.size() == size).count();
            prop_assert_eq!(census.count(Size(size as u64)).unwrap().to_u64(), Some(count as u64));
            let samples = census.sample(Size(size as u64), 3, seed).unwrap();
            prop_assert_eq!(samples.len(), if count == 0 { 0 } else { 3 });
            prop_assert!(samples.iter().all(|tree| tree.size() == size && expected.contains(tree)));
        }
        let witness = a.witness(&limits()).unwrap();
        prop_assert_eq!(witness.is_none(), a.is_empty());
        prop_assert!(witness.as_ref().is_none_or(|tree| accepts(&a, tree)));
        prop_assert_eq!(witness.map(|t| t.size()).filter(|&size| size <= BOUND), expected.iter().next().map(Term::size));
    }

    /// A language is infinite exactly when it has a tree that is higher than the number of states.
    #[test]
    fn finiteness(a in automaton()) {
        let mut at_least = a.states().filter(|&q| !a.down_language(q).is_empty()).collect::<BTreeSet<_>>();
        let productive = at_least.clone();
        for _ in a.states() {
            let live = a.rules().filter(|rule| rule.children.iter().all(|q| productive.contains(q)));
            at_least = live.filter(|rule| rule.children.iter().any(|q| at_least.contains(q))).map(|rule| rule.target).collect();
        }
        prop_assert_eq!(a.is_finite(), !at_least.iter().any(|&q| a.is_final(q)));
    }
}

fn parse(rules: &str) -> Automaton {
    format!("Final States q0 Transitions {rules}").parse().unwrap()
}

fn nth_from_root(n: usize) -> Automaton {
    let steps: String =
        (1..n).map(|i| format!("a(q{i}) -> q{0} b(q{i}) -> q{0} ", i - 1)).collect();
    parse(&format!("{steps} a(any) -> q{} end -> any a(any) -> any b(any) -> any", n - 1))
}

#[test]
fn samples_are_uniform_over_trees_and_not_over_runs() {
    // `g(g(a))` has many runs, and the other three trees of size 3 have one each.
    let ambiguous = parse("a -> q0 g(q0) -> q0 h(q0) -> q0 a -> p g(p) -> p g(p) -> q0");
    let census = ambiguous.census(&limits());
    let mut drawn: BTreeMap<Term, usize> = BTreeMap::new();
    census
        .sample(Size(3), 4000, 1)
        .unwrap()
        .into_iter()
        .for_each(|tree| *drawn.entry(tree).or_default() += 1);
    assert!(
        drawn.len() == 4 && drawn.values().all(|count| (900..1100).contains(count)),
        "{drawn:?}"
    );
    assert_eq!(census.sample(Size(9), 5, 7), census.sample(Size(9), 5, 7));
    assert_ne!(census.sample(Size(9), 5, 7), census.sample(Size(9), 5, 8));
}

#[test]
fn counts_are_exact_beyond_64_bits() {
    let catalan_50 = "1978261657756160653623774456";
    assert_eq!(
        parse("a -> q0 f(q0, q0) -> q0").census(&limits()).count(Size(101)).unwrap().to_string(),
        catalan_50
    );
}

#[test]
fn a_high_rank_is_never_listed_in_full() {
    let wide = |state: &str| format!("w({}) -> q0 ", [state; 40].join(", "));
    let a = parse(&format!("a -> p a -> r b -> s c -> t {}{}{}", wide("p"), wide("r"), wide("s")));
    assert_eq!(counts(&a.minimize(&limits()).unwrap()), (3, 4));
    assert!(a.intersection(&a.complement(&limits()).unwrap(), &limits()).unwrap().is_empty());
    assert_eq!(a.census(&limits()).count(Size(41)).unwrap().to_u64(), Some(2));
}

#[test]
fn of_many_rules_with_one_target_the_dominated_ones_go() {
    // `p{i}` has one leaf, and `r{i}` has the same and another. Only the even ones have an `r`.
    let rules = (0..20).map(|i| match i % 2 {
        0 => format!("c{i} -> p{i} g(p{i}) -> q0 c{i} -> r{i} d{i} -> r{i} g(r{i}) -> q0 "),
        _ => format!("c{i} -> p{i} g(p{i}) -> q0 "),
    });
    let a = parse(&rules.collect::<String>());
    let reduced = a.reduce(&limits()).unwrap();
    assert!(same_language(&a, &reduced));
    assert_eq!(counts(&reduced), (1 + 20, 10 * 3 + 10 * 2));
}

#[test]
fn large_operands_are_reduced_before_their_product_is_built() {
    let copies = |rules: &str| (0..9).fold(parse(rules), |all, _| all.union(&all));
    let (even, third) = (
        copies("z -> q0 s(q0) -> q1 s(q1) -> q0"),
        copies("z -> q0 s(q0) -> q1 s(q1) -> q2 s(q2) -> q0"),
    );
    let both = even.intersection(&third, &limits().with(Limit::Rules, 100)).unwrap();
    assert_eq!(
        common::language_up_to(&both, 14).iter().map(Term::size).collect::<Vec<_>>(),
        [1, 7, 13]
    );
}

#[test]
fn what_blows_up_stops_at_a_limit() {
    let (a, few) = (nth_from_root(24), limits().with(Limit::States, 500));
    for result in [a.determinize(&few), a.minimize(&few), a.complement(&few)] {
        assert_eq!(result.unwrap_err().limit, Limit::States);
    }
    assert_eq!(nth_from_root(8).minimize(&few).unwrap().states().len(), 256);
    assert!(a.is_equivalent(&a, &few).unwrap());
    let doubling = parse(
        &((1..80).map(|i| format!("f(q{i}, q{i}) -> q{} ", i - 1)).collect::<String>()
            + "a -> q79"),
    );
    assert_eq!(doubling.witness(&limits()).unwrap_err().limit, Limit::Size);
    assert_eq!(doubling.is_included_in(&parse(""), &limits()), Ok(false));
}

#[test]
fn equality_is_of_names_and_rules() {
    let a = parse("a -> q0 g(q0) -> p");
    assert_eq!(a, a.to_string().parse().unwrap());
    for other in ["a -> q0 g(q0) -> r", "a -> q0 h(q0) -> p", "a -> q0 g(p) -> p", "a -> q0"] {
        assert_ne!(a, parse(other));
    }
    assert_ne!(a, a.down_language(a.state("p").unwrap()));
    let simulation = |rules| parse(rules).simulation(&limits()).unwrap();
    assert_eq!(simulation("a -> q0 b -> p"), simulation("c -> q0 g(q0) -> p"));
    assert_ne!(simulation("a -> q0 b -> p"), simulation("a -> q0 a -> p"));
}

/// Which of the builder's four ways to take a state panic on `state`.
fn refusals(builder: &Builder, state: StateId) -> [bool; 4] {
    let calls: [fn(&mut Builder, StateId, StateId); 4] = [
        |builder, _, state| _ = builder.final_state(state),
        |builder, own, state| _ = builder.rule("g", &[state], own),
        |builder, own, state| _ = builder.rule("g", &[own], state),
        |builder, own, state| _ = builder.epsilon(own, state),
    ];
    calls.map(|call| {
        let mut builder = builder.clone();
        let own = builder.state("p");
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| call(&mut builder, own, state)))
            .is_err()
    })
}

#[test]
fn a_foreign_id_panics_even_in_range() {
    let (mut one, mut other) = (Builder::new(), Builder::new());
    let (own, foreign) = (one.state("p"), other.state("q"));
    assert_eq!((refusals(&one, own), refusals(&one, foreign)), ([false; 4], [true; 4]));
    let read = parse("g(q0) -> q0");
    assert_eq!(refusals(&one, read.rules().next().unwrap().children[0]), [true; 4]);

    let mut copy = one.clone();
    let (later, copied) = (one.state("r"), copy.state("s"));
    assert_eq!((refusals(&copy, later), refusals(&one, copied)), ([true; 4], [true; 4]));

    one.rule("a", &[], own);
    let built = one.finish(&limits()).unwrap();
    assert_eq!(built.state("p"), Some(own));
    assert!(built.union(&read).down_language(own).accepts(&"a".parse().unwrap()));
    assert!(std::panic::catch_unwind(|| built.down_language(foreign)).is_err());
}
