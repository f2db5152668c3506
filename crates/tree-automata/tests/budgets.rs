//! The far side of each budget and threshold, against the plain references.

mod common;

use std::sync::{Arc, Mutex};

use common::{
    Product, accepts, automaton_of, both_letters, each, limits, nth_from_root, parse,
    same_language, using, verdicts,
};
use proptest::prelude::*;
use tree_core::{Limit, LimitError, Limits, Monitor, Operation, Rank, Symbol};

/// Budgets from too little for anything to enough for everything. In between, the first
/// attempt fails and the other methods run.
fn budgets() -> impl Iterator<Item = Limits> {
    let work = std::iter::successors(Some(200), |work| Some(work * 5 / 4));
    work.take_while(|&work| work < 400_000).map(|work| limits().with(Limit::Work, work))
}

/// What `task` gives, and the reports of its progress.
fn watched<T>(task: impl FnOnce() -> T) -> (T, Vec<tree_core::Progress>) {
    let reports = Arc::new(Mutex::new(Vec::new()));
    let heard = reports.clone();
    let result =
        Monitor::with_progress(move |progress| heard.lock().unwrap().push(progress)).watch(task);
    (result.unwrap(), std::mem::take(&mut reports.lock().unwrap()))
}

/// The distinct results of an operation under every budget. It may fail only for want of work.
fn results<T: PartialEq>(operation: impl Fn(&Limits) -> Result<T, LimitError>) -> Vec<T> {
    let mut results = Vec::new();
    for limits in budgets() {
        match operation(&limits) {
            Ok(result) if !results.contains(&result) => results.push(result),
            Ok(_) => {}
            Err(error) => {
                assert_eq!((error.limit, error.max), (Limit::Work, limits.get(Limit::Work)))
            }
        }
    }
    results
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(64))]

    #[test]
    fn inclusion_under_every_budget(a in automaton_of(4), b in automaton_of(2)) {
        for b in [b.union(&a), b] {
            let holds = !verdicts([&a, &b]).contains(&[true, false]);
            for tree in results(|limits| a.inclusion_counterexample(&b, limits)) {
                prop_assert_eq!(tree.is_none(), holds);
                prop_assert!(tree.is_none_or(|tree| accepts(&a, &tree) && !accepts(&b, &tree)));
            }
        }
    }

    #[test]
    fn products_under_every_budget(a in automaton_of(3), b in automaton_of(2)) {
        for both in results(|limits| a.intersection(&b, limits)) {
            prop_assert!(verdicts([&a, &b, &both]).iter().all(|&[a, b, both]| both == (a && b)));
        }
        let few_states = (1..4).filter_map(|max| a.difference(&b, &limits().with(Limit::States, max)).ok());
        for only in results(|limits| a.difference(&b, limits)).into_iter().chain(few_states) {
            prop_assert!(verdicts([&a, &b, &only]).iter().all(|&[a, b, only]| only == (a && !b)));
        }
    }

    /// With room for the minimal automaton and no more, a larger subset construction has to stop.
    #[test]
    fn minimizing_under_every_budget(a in automaton_of(5)) {
        let Ok(deterministic) = a.determinize(&limits().with(Limit::Rules, 5_000)) else { return Ok(()) };
        let minimal = deterministic.minimize(&limits()).unwrap();
        let tight = limits().with(Limit::States, minimal.states().len() as u64);
        prop_assert_eq!(&a.minimize(&tight).unwrap(), &minimal);
        prop_assert!(results(|limits| a.minimize(limits)).iter().all(|other| *other == minimal));
    }

    #[test]
    fn completing_gives_every_left_side_one_rule(a in automaton_of(3)) {
        let minimal = a.minimize(&limits()).unwrap();
        let complete = minimal.complete(&limits()).unwrap();
        let states = complete.states().len();
        let sides: usize = a.alphabet().iter().map(|(_, f)| states.pow(f.rank().0 as u32)).sum();
        prop_assert!(complete.is_deterministic() && same_language(&a, &complete));
        prop_assert_eq!(complete.rules().len(), sides);
        prop_assert_eq!(states, Product::new(&[&minimal]).states.len());
        prop_assert_eq!(&complete.complete(&limits()).unwrap(), &complete);
    }

    #[test]
    fn the_alphabet_changes_the_complement_and_not_the_language(a in automaton_of(3)) {
        let wide = a.with_symbols(&[Symbol::constant("c"), Symbol::new("h", Rank(1))]);
        prop_assert!(same_language(&a, &wide) && wide.alphabet().len() == a.alphabet().len() + 2);
        prop_assert!(wide.complement(&limits()).unwrap().accepts(&"h(c)".parse().unwrap()));
        prop_assert_eq!(wide.without_unused_symbols(), a);
    }

    /// Chains of `g` give one state of the left side more sets than are scanned.
    #[test]
    fn long_antichains(len in 30..60usize, hub: bool, marks in prop::collection::vec(0..60usize, 0..3)) {
        let every = parse("t", "a -> t g(t) -> t");
        let chain = each(len, |i, j| format!("g(q{i}) -> q{}", j % len));
        let finals = each(len, |i, _| if marks.contains(&i) { String::new() } else { format!("q{i}") });
        let extra = if hub { "a -> u g(u) -> v g(v) -> u g(q20) -> u" } else { "" };
        let right = parse(&finals, &format!("a -> q0 {chain} {extra}"));
        let first = marks.iter().filter(|&&mark| mark < len).min();
        let tree = every.inclusion_counterexample(&right, &limits()).unwrap();
        prop_assert_eq!(tree.is_some(), first.is_some());
        prop_assert!(tree.is_none_or(|tree| !accepts(&right, &tree)));
    }

    /// Many leaves give each position more groups, and each state more rules, than are all tried.
    #[test]
    fn many_leaves(
        rules in prop::collection::vec((0..14usize, 0..14usize, 0..14usize), 10..30),
        shared in prop::collection::vec((0..14usize, 0..14usize), 0..4),
    ) {
        let leaves = each(14, |i, _| format!("c{i} -> p{i}"))
            + &each(shared.len(), |i, _| format!("c{} -> p{}", shared[i].0, shared[i].1));
        let with = |rules: &[(usize, usize, usize)]| {
            let rule = |i: usize, _| format!("f(p{}, p{}) -> r{}", rules[i].0 / 2 * 2, rules[i].1, rules[i].2 % 2);
            let flipped = |i: usize, _| format!("f(p{}, p{}) -> r0", rules[i].2, rules[i].0);
            parse("r0", &format!("{leaves} {} {} g(r1) -> r0", each(rules.len(), rule), each(rules.len(), flipped)))
        };
        let (a, b) = (with(&rules), with(&rules[5..]));
        let (both, only) = (a.intersection(&b, &limits()).unwrap(), a.difference(&b, &limits()).unwrap());
        for [a, b, both, only, same] in verdicts([&a, &b, &both, &only, &a.determinize(&limits()).unwrap()]) {
            prop_assert_eq!([both, only, same], [a && b, a && !b, a]);
        }
    }
}

/// A budget under which the search alone gives up, since it is exponential here.
fn small() -> Limits {
    limits().with(Limit::Work, 3_000_000)
}

#[test]
fn each_fallback_of_inclusion_decides_a_pair() {
    // The rule with two children keeps these from being read as words.
    let right = parse("q24 r24", &(both_letters(24) + " f(any, any) -> q24"));
    assert_eq!(using(&["TopDownSimulation"], || right.is_included_in(&right, &small())), Ok(true));
    // The whole simulation: with many copies there are too many pairs of final states.
    let copies = (0..5).fold(right.clone(), |all, _| all.union(&all));
    let few_pairs = limits().with(Limit::Work, 30_000_000).with(Limit::States, 1_000);
    assert_eq!(using(&["FullSimulation"], || copies.is_included_in(&copies, &few_pairs)), Ok(true));
    // Minimising the right side, whose hard part is idle. No one state simulates `p`.
    let hard = format!(
        "{} g(q24) -> top g(r24) -> top x -> p y -> p h(p) -> top f(any, any) -> top",
        both_letters(24)
    );
    let idle = hard.replace("y -> p", "y -> s h(s) -> top g(any) -> top");
    let (hard, idle) = (parse("top", &hard), parse("top", &idle));
    assert_eq!(
        using(&["MinimizeRight", "Antichains"], || hard.is_included_in(&idle, &small())),
        Ok(true)
    );
}

#[test]
fn inclusion_spends_its_budget_once() {
    let left = parse("t", "end -> t a(t) -> t b(t) -> t");
    let right = common::every_word_in_disguise(24);
    let max = 20_000_000;
    let (result, reports) =
        watched(|| left.is_included_in(&right, &limits().with(Limit::Work, max)));
    assert_eq!(result.map_err(|error| (error.limit, error.max)), Err((Limit::Work, max)));
    // A report comes after each million steps, whichever method takes them, and as each one starts.
    assert!((15..=30).contains(&reports.len()), "{reports:?}");
    assert!(reports.is_sorted_by_key(|report| report.work.min(report.max_work)));
}

#[test]
fn refinement_minimizes_where_the_subsets_blow_up() {
    // Every word is accepted, but the subsets remember the last 24 letters.
    let a = parse("any q24", &nth_from_root(24));
    let minimal = using(&["Refinement"], || a.minimize(&small())).unwrap();
    assert_eq!(Ok(minimal), parse("t", "end -> t a(t) -> t b(t) -> t").minimize(&limits()));
}

#[test]
fn difference_falls_back_on_the_trees_of_its_left_side() {
    let hard = parse("q30", &nth_from_root(30));
    assert!(
        using(&["SubtractIntersection"], || hard.difference(&hard, &small())).unwrap().is_empty()
    );
    let only_a = parse("t", "end -> t a(t) -> t");
    let short = using(&["SubtractIntersection"], || only_a.difference(&hard, &small())).unwrap();
    for [a, hard, short] in
        verdicts([&only_a, &hard.intersection(&only_a, &limits()).unwrap(), &short])
    {
        assert_eq!(short, a && !hard);
    }
}

#[test]
fn a_product_that_is_large_from_below_is_built_from_above() {
    let chain = |n| parse(&format!("q{n}"), &each(n, |i, j| format!("e -> q{i} a(q{i}) -> q{j}")));
    let few = limits().with(Limit::States, 1_000);
    let both = using(&["TopDownProduct"], || chain(300).intersection(&chain(200), &few)).unwrap();
    assert_eq!(both.minimize(&limits()), chain(200).minimize(&limits()));

    // Too many states end the first method at once, and the second needs most of the work.
    let dense = each(64, |i, _| format!("f(d{}, d{}) -> d0", i / 8, i % 8))
        + &each(8, |i, _| format!("c -> d{i}"));
    let (left, right) =
        (chain(300).union(&parse("d0", &dense)), chain(200).union(&parse("d0", &dense)));
    let tight = few.with(Limit::Work, 700_000);
    let both = using(&["TopDownProduct"], || left.intersection(&right, &tight)).unwrap();
    assert_eq!(both.minimize(&limits()), right.minimize(&limits()));
}

#[test]
fn wide_gaps_are_covered_by_blocks() {
    let wide =
        parse("q150", &("e -> q0 ".to_owned() + &each(150, |i, j| format!("s{i}(q{i}) -> q{j}"))));
    let complement = using(&["Blocks"], || wide.complement(&limits())).unwrap();
    assert!(complement.rules().len() < 150 * 150 / 4);
    // Both are unary, so a tree's states depend only on its class and its root.
    let minimal = complement.minimize(&limits()).unwrap();
    let complete = wide.complete(&limits()).unwrap();
    let swapped =
        complete.states().filter(|&q| !complete.is_final(q)).map(|q| complete.state_name(q));
    let text = complete.to_string();
    let expected =
        parse(&swapped.collect::<Vec<_>>().join(" "), text.split_once("Transitions").unwrap().1);
    assert_eq!(minimal, expected.minimize(&limits()).unwrap());
    let every = wide.union(&complement).minimize(&limits()).unwrap();
    assert_eq!(every.difference(&wide, &limits()).unwrap().minimize(&limits()).unwrap(), minimal);
}

#[test]
fn a_plain_bound_stops_at_once_and_never_wrongly() {
    let wrapped = format!(
        "{} root(q31, any) -> top",
        nth_from_root(31).replace("end -> any", "end -> z c(z) -> any")
    );
    for hopeless in [parse("q31", &nth_from_root(31)), parse("top", &wrapped)] {
        // So little work could not reach the limit on states.
        let little = limits().with(Limit::Work, 40_000_000);
        for operation in [tree_automata::Automaton::minimize, tree_automata::Automaton::determinize]
        {
            let result = using(&["LowerBound"], || operation(&hopeless, &little));
            assert_eq!(result.unwrap_err().limit, Limit::States);
        }
    }
    for n in 2..8 {
        let (a, exact) =
            (parse(&format!("q{n}"), &nth_from_root(n)), limits().with(Limit::States, 1 << n));
        assert_eq!(a.determinize(&exact).unwrap().states().len(), 1 << n);
        assert!(a.determinize(&exact.with(Limit::States, (1 << n) - 1)).is_err());
    }
}

#[test]
fn a_limit_names_its_operation() {
    let (a, none) = (parse("q4", &nth_from_root(4)), limits().with(Limit::Work, 0));
    let minimal = a.minimize(&limits()).unwrap();
    let rules = limits().with(Limit::Rules, minimal.rules().len() as u64);
    let errors = [
        (a.union_within(&a, &limits().with(Limit::States, 9)).map(drop), Operation::Union),
        (a.union_within(&a, &limits().with(Limit::Rules, 19)).map(drop), Operation::Union),
        (a.intersection(&a, &none).map(drop), Operation::Intersection),
        (minimal.complement(&rules).map(drop), Operation::Complement),
        (a.determinize(&none).map(drop), Operation::Determinization),
        (a.minimize(&none).map(drop), Operation::Minimization),
        (a.reduce(&none).map(drop), Operation::Reduction),
        (a.is_included_in(&a, &none).map(drop), Operation::Inclusion),
    ];
    for (result, operation) in errors {
        assert_eq!(result.unwrap_err().operation, Some(operation));
    }
    assert_eq!(a.union_within(&a, &limits().with(Limit::States, 10)), Ok(a.union(&a)));
}

/// The sets are the suffixes of a chain, and most of their words repeat from one to the next.
#[test]
fn long_sets_cost_their_words() {
    let n = 4_000;
    let a = parse(&format!("q{n}"), &each(n, |i, j| format!("e -> q{i} a(q{i}) -> q{j}")));
    let finals = each(n, |_, j| format!("q{j}"));
    let same =
        parse(&finals, &("e -> q0 ".to_owned() + &each(n, |i, j| format!("a(q{i}) -> q{j}"))));
    assert_eq!(a.determinize(&limits()).unwrap().minimize(&limits()), same.minimize(&limits()));
}

#[test]
fn words_are_also_compared_from_the_other_end() {
    let (left, right) = (parse("q24 r24", &both_letters(24)), both_letters(24));
    let tree = |finals| {
        let right = parse(finals, &right.replace("a(q1) -> q2", "a(q1) -> r2"));
        using(&["MirroredAntichains"], || left.inclusion_counterexample(&right, &small())).unwrap()
    };
    assert_eq!(tree("q24 r24"), None);
    let longer = parse("top", &format!("{right} c(q24) -> top"));
    let word = using(&["MirroredAntichains"], || longer.inclusion_counterexample(&left, &small()));
    assert!(word.unwrap().is_some_and(|word| accepts(&longer, &word) && !accepts(&left, &word)));
}

/// Work that is ample for a linear method on `n` steps of a chain.
fn linear(n: usize) -> Limits {
    limits().with(Limit::Work, 100_000 * n as u64)
}

#[test]
fn the_subsets_of_a_chain_share_their_parts() {
    let n = 1_500;
    let steps = each(n, |i, j| format!("f(p, q{i}) -> q{j}"));
    let at_least = parse(&format!("q{n}"), &format!("x -> p e -> q0 f(p, q{n}) -> q{n} {steps}"));
    let stays = each(n, |i, _| format!("f(p, q{i}) -> q{i}"));
    let stay_or_go = parse(&format!("q{n}"), &format!("x -> p e -> q0 {stays} {steps}"));
    let minimal = using(&["Tries"], || stay_or_go.minimize(&linear(n)));
    assert_eq!(minimal, at_least.minimize(&limits()));
    assert!(using(&["Tries"], || at_least.is_included_in(&stay_or_go, &linear(n))).unwrap());
    let shorter = at_least.down_language(at_least.state("q1400").unwrap());
    let tree = shorter.inclusion_counterexample(&stay_or_go, &linear(n)).unwrap().unwrap();
    assert_eq!(tree.size(), 2 * 1_400 + 1);
}

#[test]
fn a_chain_is_reduced_in_one_sweep() {
    let n = 1_500;
    // Each state simulates all before it, and none can be dropped.
    let steps = each(n, |i, j| format!("e -> q{i} a(q{i}) -> q{j}"));
    let at_most = parse(&format!("q{n}"), &steps);
    let reduced =
        using(&["Tries"], || at_most.reduce(&limits().with(Limit::Work, 5_000 * n as u64)));
    assert_eq!(reduced.unwrap().rules().len(), 2 * n);
    let steps = each(n, |i, j| format!("a(q{i}) -> q{i} a(q{i}) -> q{j}"));
    let stay_or_go = parse(&format!("q{n}"), &format!("e -> q0 {steps}"));
    // Only the first state keeps its loop.
    assert_eq!(stay_or_go.reduce(&linear(n)).unwrap().rules().len(), n + 2);
}

#[test]
fn chains_whose_states_are_in_many_subsets_are_compared_by_those() {
    let n = 1_500;
    let steps = each(n, |i, j| format!("a(q{i}) -> q{j} a(q{i}) -> m{i} a(m{i}) -> q{j}"));
    let one_or_two = parse(&format!("q{n}"), &format!("e -> q0 {steps}"));
    let steps = each(2 * n, |i, j| format!("a(q{i}) -> q{j}"));
    let from = |least: usize| {
        let finals = each(2 * n + 1 - least, |i, _| format!("q{}", least + i));
        parse(&finals, &format!("e -> q0 {steps}"))
    };
    let little = limits().with(Limit::Work, 20_000 * n as u64);
    let missing = |least| {
        using(&["ChainSubsets"], || one_or_two.inclusion_counterexample(&from(least), &little))
    };
    assert_eq!(missing(n), Ok(None));
    assert_eq!(missing(n + 1).unwrap().map(|tree| tree.size()), Some(n + 1));
}

#[test]
fn a_chain_of_epsilon_rules_gives_few_copies() {
    let n = 1_200;
    let steps = each(n, |i, j| format!("a(q{i}) -> m{j} b(m{j}) -> q{j}"));
    let finals = each(n + 1, |i, _| format!("q{i}"));
    let expected = parse(&finals, &format!("e -> q0 {steps}")).minimize(&limits());
    let skips = each(n, |i, j| format!("q{i} -> q{j}"));
    let read = parse(&format!("q{n}"), &format!("e -> q0 {steps} {skips}"));
    let equations = each(n, |i, j| format!("X{i} = X{j} + b(a(X{j}))")) + &format!("X{n} = e");
    let system = equations.parse().unwrap();
    let built = tree_automata::Automaton::from_system(&system, Default::default(), &linear(n));
    for automaton in [read, built.unwrap()] {
        assert!(automaton.rules().len() < 5 * n);
        assert_eq!(automaton.minimize(&linear(n)), expected);
    }
}
