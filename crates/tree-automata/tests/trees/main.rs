//! Membership, listing, counting and sampling, against the plain references.

mod best;
#[path = "../common/mod.rs"]
mod common;
mod plain;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use common::{automaton, automaton_of, language_up_to, limits};
use num_bigint::BigUint;
use plain::{any_automaton, first_run, is_ambiguous, plain_counts, plain_heights, runs, unary};
use proptest::prelude::*;
use tree_automata::{Automaton, Count, Height, Matcher};
use tree_core::{Limit, Limits, Size};

fn parse(rules: &str) -> Automaton {
    format!("Final States q0 Transitions {rules}").parse().unwrap()
}

fn texts(counts: Vec<Count>) -> Vec<String> {
    counts.iter().map(Count::to_string).collect()
}

proptest! {
    #[test]
    fn trees_come_in_order_and_once(a in any_automaton()) {
        let listed: Vec<_> = a.trees(&limits()).up_to(Size(6)).map(Result::unwrap).collect();
        prop_assert_eq!(listed, Vec::from_iter(language_up_to(&a, 6).iter().cloned()));
        let minimal = a.minimize(&limits()).unwrap();
        prop_assert!(a.trees(&limits()).take(200).eq(minimal.trees(&limits()).take(200)));
    }

    #[test]
    fn counts_by_size(a in any_automaton(), first in 0..14usize, len in 1..4usize) {
        let (census, expected) = (a.census(&limits()), plain_counts(&a, first + len));
        let counts = census.counts(Size(first as u64)..=Size((first + len - 1) as u64));
        prop_assert_eq!(&texts(counts.unwrap())[..], &expected[first..]);
        let samples = census.sample(Size(first as u64), 4, 0).unwrap();
        prop_assert_eq!(samples.len(), if expected[first] == "0" { 0 } else { 4 });
        prop_assert!(samples.iter().all(|tree| tree.size() == first && common::accepts(&a, tree)));
    }

    #[test]
    fn a_multiplicity_counts_as_copies_of_the_symbol(a in any_automaton()) {
        let copies = |symbol: &tree_core::Symbol| 1 + (symbol.rank().0 as u64 + 1) % 3;
        let mut builder = tree_automata::Builder::new();
        let states: Vec<_> = a.states().map(|q| builder.state(a.state_name(q))).collect();
        for state in a.final_states() {
            builder.final_state(states[state.index()]);
        }
        for rule in a.rules() {
            let children: Vec<_> = rule.children.iter().map(|q| states[q.index()]).collect();
            let symbol = &a.alphabet()[rule.symbol];
            for copy in 0..copies(symbol) {
                builder.rule(&format!("{symbol}{copy}"), &children, states[rule.target.index()]);
            }
        }
        let plain = builder.finish(&limits()).unwrap().census(&limits());
        let census = a.census(&limits()).with_multiplicities(copies);
        prop_assert_eq!(census.counts(Size(0)..=Size(9)), plain.counts(Size(0)..=Size(9)));
        prop_assert_eq!(census.count(Size(151)), plain.count(Size(151)));
        prop_assert_eq!(census.count_by_height(Height(3)), plain.count_by_height(Height(3)));
        prop_assert_eq!(census.total(), plain.total());
    }

    /// Near the least budget that is enough, whichever method is cheapest gives the answer.
    #[test]
    fn a_tight_budget_changes_the_method_and_not_the_answer(a in any_automaton()) {
        let budgets = || (0..).map(|step| limits().with(Limit::Work, (200.0 * 1.2f64.powi(step)) as u64));
        let count = budgets().find_map(|limits| a.census(&limits).count(Size(8)).ok()).unwrap();
        prop_assert_eq!(count.to_string(), plain_counts(&a, 9).remove(8));
        let tree = budgets().find_map(|limits| a.ambiguous_tree(&limits).ok()).unwrap();
        prop_assert_eq!(tree.is_some(), is_ambiguous(&a));
        prop_assert!(tree.is_none_or(|tree| runs(&a, &tree) > 1));
    }

    #[test]
    fn counts_by_height(a in any_automaton(), first in 0..6usize, len in 1..3usize) {
        let heights = Height(first as u64)..=Height((first + len - 1) as u64);
        let counts = a.census(&limits()).counts_by_height(heights).unwrap();
        prop_assert_eq!(&texts(counts)[..], &plain_heights(&a, first + len)[first..]);
    }

    #[test]
    fn the_total_of_a_finite_language(a in any_automaton()) {
        let heights = plain_heights(&a, 7).into_iter().map(|count| count.parse::<BigUint>().unwrap());
        let expected = a.is_finite().then(|| heights.sum::<BigUint>().to_string());
        prop_assert_eq!(a.census(&limits()).total().unwrap().map(|total| total.to_string()), expected);
    }

    #[test]
    fn ambiguity_is_shown_by_a_tree(a in prop_oneof![automaton_of(6), unary()]) {
        let tree = a.ambiguous_tree(&limits()).unwrap();
        prop_assert_eq!(tree.is_some(), is_ambiguous(&a));
        prop_assert!(tree.is_none_or(|tree| runs(&a, &tree) > 1));
    }

    #[test]
    fn one_matcher_answers_for_many_trees(a in automaton(), other in automaton()) {
        let mut matcher = Matcher::new(&a);
        for tree in language_up_to(&a, 4).iter().chain(language_up_to(&other, 4).iter()) {
            prop_assert_eq!(matcher.accepts(tree), common::accepts(&a, tree));
            let output = tree.fold(|symbol, children| common::step(&a, symbol, children));
            prop_assert_eq!(matcher.output(tree), Vec::from_iter(output));
            prop_assert_eq!(matcher.run(tree).map(|run| run.states().to_vec()), first_run(&a, tree, None));
        }
    }
}

#[test]
fn a_matcher_can_outlive_its_maker_and_change_threads() {
    let mut matcher = Matcher::new(Arc::new(parse("a -> q0 g(q0) -> q0")));
    let asking =
        std::thread::spawn(move || ["g(a)", "g(b)"].map(|t| matcher.accepts(&t.parse().unwrap())));
    assert_eq!(asking.join().unwrap(), [true, false]);
}

#[test]
fn a_large_count_gives_its_digits() {
    let words = parse("e -> q0 a(q0) -> q0 b(q0) -> q0").census(&limits());
    assert_eq!(words.count(Size(74)).unwrap().to_bytes_le(), [0, 0, 0, 0, 0, 0, 0, 0, 0, 2]);
}

/// Words whose `n`-th letter from the root is `a`, in states whose names start with `q`.
fn nth_from_root(q: &str, n: usize) -> String {
    let steps = (1..n).map(|i| format!("a({q}{i}) -> {q}{0} b({q}{i}) -> {q}{0} ", i - 1));
    format!(
        "{} a(any) -> {q}{} e -> any a(any) -> any b(any) -> any ",
        String::from_iter(steps),
        n - 1
    )
}

fn quick() -> Limits {
    limits().with(Limit::Work, 20_000_000)
}

#[test]
fn an_unambiguous_automaton_needs_no_subsets() {
    let a = parse(&nth_from_root("q", 31));
    assert_eq!(common::using(&["TopDownPairs"], || a.ambiguous_tree(&quick())), Ok(None));
    assert_eq!(
        common::using(&["AlreadyUnambiguous"], || a.census(&quick()).count(Size(64))),
        Ok(Count::from(1 << 62))
    );
    let samples = a.census(&quick()).sample(Size(100), 20, 0).unwrap();
    assert!(samples.len() == 20 && samples.iter().all(|tree| tree.preorder()[30].name() == "a"));
    assert_eq!(a.trees(&quick()).next().unwrap().unwrap().size(), 32);
}

#[test]
fn ambiguity_is_found_and_removed_where_the_subsets_blow_up() {
    let either = parse(&nth_from_root("q", 31)).union(&parse(&nth_from_root("q", 30)));
    assert_eq!(runs(&either, &either.ambiguous_tree(&quick()).unwrap().unwrap()), 2);
    assert_eq!(
        common::using(&["TopDownSubsets"], || either.census(&quick()).count(Size(64))),
        Ok(Count::from(3 << 61))
    );

    let with_pairs = parse(&(nth_from_root("q", 31) + "f(end, end) -> any e -> end"));
    let twice = with_pairs.union(&with_pairs).census(&quick());
    assert_eq!(common::using(&["Reduce"], || twice.count(Size(64))), Ok(Count::from(5 << 60)));

    // The minimal automaton has one state. The subsets remember each `a`, and the reduced
    // automaton is still ambiguous.
    let every = parse("e -> q0 a(q0) -> q0 b(q0) -> q0 f(q0, q0) -> q0");
    let census = parse(&nth_from_root("q", 31)).union(&every).census(&limits());
    let counts = common::using(&["Minimize"], || census.counts(Size(0)..=Size(70)));
    assert_eq!(texts(counts.unwrap()), plain_counts(&every, 71));
}

#[test]
fn wide_windows_are_counted_by_remainders() {
    let a = parse("a -> q0 b -> p g(q0) -> p f(q0, p) -> q0 f(p, p) -> p t(p, q0, p) -> q0");
    assert_eq!(
        texts(
            common::using(&["Remainders"], || a.census(&limits()).counts(Size(0)..=Size(299)))
                .unwrap()
        ),
        plain_counts(&a, 300)
    );

    let catalan = (0..1000u32).fold(BigUint::from(1u8), |c, n| c * (4 * n + 2) / (n + 2));
    let binary = parse("a -> q0 f(q0, q0) -> q0").census(&quick());
    assert_eq!(binary.count(Size(2001)).unwrap().to_string(), catalan.to_string());
    assert_eq!(binary.count(Size(1_000_000)), Ok(Count::default()));
    for size in [1_000_001, u64::MAX - 2, u64::MAX] {
        assert_eq!(binary.count(Size(size)).unwrap_err().limit, Limit::Work);
    }
}

#[test]
fn every_tree_is_drawn_equally_often() {
    let ambiguous =
        parse("a -> q0 a -> p g(p) -> p g(q0) -> q0 g(p) -> q0 f(q0, q0) -> q0 f(p, q0) -> q0");
    let finite = parse("a -> p b -> p a -> r g(p) -> r f(p, r) -> q0 f(r, r) -> q0 c -> q0");
    for (a, size, trees) in [(ambiguous, Some(Size(6)), 21), (finite, None, 13)] {
        let mut drawn = BTreeMap::new();
        for tree in a.census(&limits()).sample_shared(size, 1000 * trees, 1).unwrap() {
            *drawn.entry(tree.to_term(&limits()).unwrap()).or_insert(0) += 1;
        }
        assert!(
            drawn.len() == trees && drawn.values().all(|n| (880..1120).contains(n)),
            "{drawn:?}"
        );
    }
}

/// Full binary trees of this height, of which the leftmost leaf may be any of `a`, `g(a)`, ….
fn doubling(height: usize) -> Automaton {
    let level = |i| format!("f(q{i}, p{i}) -> q{0} f(p{i}, p{i}) -> p{0} ", i - 1);
    let last = height - 1;
    parse(&format!(
        "{} a -> p{last} a -> q{last} g(q{last}) -> q{last}",
        String::from_iter((1..height).map(level))
    ))
}

#[test]
fn huge_trees_are_counted_listed_and_drawn_with_their_parts_shared() {
    let (a, smallest) = (doubling(50), (1 << 50) - 1);
    let census = a.census(&quick());
    assert_eq!(
        texts(census.counts(Size(smallest - 1)..=Size(smallest + 1)).unwrap()),
        ["0", "1", "1"]
    );
    let listed: Vec<_> =
        a.trees(&quick()).shared().take(3).map(|tree| tree.unwrap().size().0).collect();
    assert_eq!(listed, [smallest, smallest + 1, smallest + 2]);
    let drawn = census.sample_shared(Some(Size(smallest)), 1, 0).unwrap();
    assert_eq!(drawn[0].to_string(), a.shared_witness().unwrap().to_string());
    assert_eq!(drawn[0].parts().len(), 49);

    for a in [a, doubling(80)] {
        let mut trees = a.trees(&limits());
        assert_eq!(trees.next().unwrap().unwrap_err().limit, Limit::Size);
        assert!(trees.next().is_none());
    }
    assert_eq!(doubling(80).shared_witness().unwrap().size(), Size::SATURATED);
}

#[test]
fn shared_parts_take_no_name_of_a_symbol() {
    let tree = parse("T1 -> r T(r) -> p f(p, p) -> q0").shared_witness().unwrap();
    assert_eq!(tree.to_string(), "T' = f(T1', T1')\nT1' = T(T1)");
}

#[test]
fn the_work_is_linear_on_long_automata() {
    const LEN: usize = 5000;
    let families = [
        "a(q{j}) -> q{i} b(q{i}) -> q{i}",
        "a(q{j}) -> q{i} a(q{i}) -> q{i}",
        "a(q{j}) -> q{i} b(q{j}) -> q{n}",
        "f(p, q{j}) -> q{i} a -> p b -> p",
        "a(q{j}) -> q{i} a(r{j}) -> q{i} a(r{j}) -> r{i} d -> r{n}",
        "v{i} -> p{i} cons(p{i}, z) -> l{i} cons(p{i}, l{i}) -> l{i} box(l{i}) -> q0 nil -> z",
    ];
    let linear = limits().with(Limit::Work, 4000 * LEN as u64);
    for family in families {
        let rules = |i: usize| {
            let numbers = [("{i}", i), ("{j}", i + 1), ("{n}", LEN)];
            numbers
                .iter()
                .fold(format!("{family} "), |text, (name, n)| text.replace(name, &n.to_string()))
        };
        let a = parse(&format!("e -> q{LEN} {}", String::from_iter((0..LEN).map(rules))));
        let trees: Vec<_> = a.trees(&linear).take(2).map(Result::unwrap).collect();
        let (tree, census) = (&trees[1], a.census(&linear));
        assert!(trees[0] < *tree && a.run(tree).is_some(), "{family}");
        assert_ne!(census.count(Size(tree.size() as u64)).unwrap(), Count::default(), "{family}");
        assert_ne!(census.count_by_height(Height(tree.height() as u64)).unwrap(), Count::default());
        assert!(a.accepts(&census.sample(Size(tree.size() as u64), 1, 0).unwrap()[0]), "{family}");
        assert_eq!(
            a.ambiguous_tree(&linear).unwrap().is_some(),
            [families[1], families[4]].contains(&family),
            "{family}"
        );
    }
}

#[test]
fn a_rule_of_high_rank_is_listed_one_child_at_a_time() {
    let a = parse(&format!(
        "a -> p b -> p a -> r w({}) -> q0 w({}) -> q0",
        ["p"; 2000].join(", "),
        ["r"; 2000].join(", ")
    ));
    let trees: BTreeSet<_> = a.trees(&quick()).take(10).map(Result::unwrap).collect();
    assert_eq!(trees.len(), 10);
    assert_eq!(
        a.census(&quick()).total().unwrap().unwrap().to_string(),
        (BigUint::from(1u8) << 2000u32).to_string()
    );
}

#[test]
fn a_run_is_found_from_the_root_where_the_sets_are_large() {
    // Any state can end a word, so the set of a leaf holds them all.
    let step = |i| format!("e -> q{i} a(q{0}) -> q{i} a(dead) -> q{i} b(q{0}) -> q{i} ", i + 1);
    let a = parse(&(String::from_iter((0..50_000).map(step)) + "c(q0) -> dead"));
    let mut matcher = Matcher::new(&a);
    for (tree, run) in
        [("a(b(e))", Some("q0 q1 q2")), ("a(c(e))", Some("q0 dead q0")), ("b(c(e))", None)]
    {
        let tree = tree.parse().unwrap();
        let names =
            |run: tree_automata::Run<'_>| Vec::from_iter(run.nodes().map(|node| node.1)).join(" ");
        assert_eq!(matcher.run(&tree).map(names).as_deref(), run);
        assert_eq!(
            common::using(&["TopDownRun"], || Matcher::new(&a).accepts(&tree)),
            run.is_some()
        );
    }
}

#[test]
fn a_shared_tree_is_matched_without_writing_it_out() {
    for height in [2, 100] {
        let tree = doubling(height).shared_witness().unwrap();
        assert!(Matcher::new(doubling(height)).accepts_shared(&tree));
        assert!(!Matcher::new(doubling(height + 1)).accepts_shared(&tree));
        assert!(!Matcher::new(parse("z -> q0")).accepts_shared(&tree));
    }
}

/// The table is filled for the minimal automaton, which has the symbols in another order.
#[test]
fn samples_are_accepted_whatever_the_order_of_the_symbols() {
    let mut builder = tree_automata::Builder::new();
    let states: Vec<_> = (0..30).map(|number| builder.state(&format!("q{number}"))).collect();
    builder.rule("z", &[], states[0]);
    for (i, &left) in states.iter().enumerate() {
        builder.final_state(left);
        for (j, &right) in states.iter().enumerate() {
            builder.rule("y", &[left, right], states[(i + j + 1) % states.len()]);
        }
    }
    let a = builder.finish(&limits()).unwrap();
    let samples = a.census(&limits()).sample(Size(1001), 2, 0).unwrap();
    assert!(samples.len() == 2 && samples.iter().all(|tree| a.accepts(tree)));
}
