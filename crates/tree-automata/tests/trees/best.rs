//! The best trees, and trees within bounds, against references that go through every small tree.

use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::*;
use tree_automata::internal::{Bound, WeightedTerm};
use tree_automata::reading::Annotated;
use tree_automata::{Automaton, Format, ReadOptions, Weight, Weighting};
use tree_core::{ReadError, Term};

use crate::common::{language_up_to, limits};
use crate::plain::any_automaton;

const STATES: usize = 4;
/// The references know every tree up to this size.
const SMALL: usize = 6;
/// A rule with no symbol is a chain rule.
const SYMBOLS: [(&str, usize); 7] =
    [("a", 0), ("b", 0), ("a", 0), ("g", 1), ("f", 2), ("h", 3), ("", 1)];

/// A symbol, its children, the target, and the cost in tenths; `None` is infinite.
type Rule = (&'static str, Vec<usize>, usize, Option<i64>);

fn rules(lowest: i64) -> impl Strategy<Value = Vec<Rule>> {
    let cost = prop::option::weighted(0.95, lowest..5i64);
    let rule = (0..SYMBOLS.len(), prop::array::uniform4(0..STATES), cost);
    let rule = rule.prop_map(|(symbol, states, cost)| {
        let (name, rank) = SYMBOLS[symbol];
        (name, states[..rank].to_vec(), states[3], cost)
    });
    prop::collection::vec(rule, 1..16)
}

fn read(rules: &[Rule], weighting: Weighting, weight: impl Fn(Option<i64>) -> String) -> Annotated {
    let mut text = String::from("q0\n");
    for state in 0..STATES {
        text += &format!("q{state} -> q{state}\n");
    }
    for (symbol, children, target, cost) in rules {
        let children = Vec::from_iter(children.iter().map(|q| format!("q{q}"))).join(" ");
        let right = match *symbol {
            "" => children,
            _ if children.is_empty() => symbol.to_string(),
            _ => format!("{symbol}({children})"),
        };
        text += &format!("q{target} -> {right} # {}\n", weight(*cost));
    }
    let options = ReadOptions::default().weighting(weighting);
    Automaton::read_annotated(&text, Format::Rtg, &options).unwrap().value
}

fn with_costs(rules: &[Rule]) -> Annotated {
    read(rules, Weighting::Cost, |cost| {
        cost.map_or("inf".into(), |n| (n as f64 / 10.0).to_string())
    })
}

/// The least cost of `tree` at `q0`, or `i64::MAX` if that is infinite.
fn cost(rules: &[Rule], tree: &Term) -> i64 {
    let costs = tree.fold(|symbol, below: &[[Option<i64>; STATES]]| {
        let mut costs = [None::<i64>; STATES];
        for _ in 0..=STATES {
            for (name, children, target, own) in rules {
                let parts = match *name {
                    "" => costs[children[0]],
                    _ if *name != symbol.name() => continue,
                    _ => children.iter().zip(below).map(|(&q, costs)| costs[q]).sum(),
                };
                let offer = parts.zip(*own).map(|(parts, own)| parts + own);
                costs[*target] = costs[*target].into_iter().chain(offer).min();
            }
        }
        costs
    });
    costs[0].unwrap_or(i64::MAX)
}

/// Whether the least cost at `q0` still falls long after any bounded one has settled.
fn is_unbounded(rules: &[Rule]) -> bool {
    let mut costs = [f64::INFINITY; STATES];
    let mut after = |rounds: usize| {
        for (_, children, target, own) in std::iter::repeat_n(rules, rounds).flatten() {
            let parts: f64 = children.iter().map(|&q| costs[q]).sum();
            costs[*target] = costs[*target].min(parts + own.map_or(f64::INFINITY, |n| n as f64));
        }
        costs[0]
    };
    after(300) != after(20) || after(0) < -1e9
}

fn best(
    read: &Annotated,
    bound: Option<Bound>,
    count: usize,
) -> Result<Vec<WeightedTerm>, ReadError> {
    let weights = read.annotations.weights.as_ref().unwrap();
    let trees = read.automaton.best_trees(weights, bound, &limits())?;
    Ok(trees.take(count).map(Result::unwrap).collect())
}

/// Checks that `listed` are the first of the trees that are `wanted`, and all of them if it is shorter
/// than `count`.
fn check(
    rules: &[Rule],
    automaton: &Automaton,
    (listed, count): (&[WeightedTerm], usize),
    wanted: impl Fn(&Term) -> bool,
    weight: impl Fn(i64) -> f64,
) {
    let (mut keys, mut seen) = (Vec::new(), BTreeSet::new());
    for best in listed {
        let tree = best.tree.to_term(&limits()).unwrap();
        let cost = cost(rules, &tree);
        assert_eq!(best.weight.to_string(), Weight::from(weight(cost)).to_string(), "{tree}");
        keys.push((cost, tree.size()));
        assert!(wanted(&tree) && automaton.accepts(&tree) && seen.insert(tree));
    }
    assert!(keys.is_sorted(), "{keys:?}");
    for tree in language_up_to(automaton, SMALL).iter().filter(|tree| wanted(tree)) {
        let is_due = listed.len() < count || (cost(rules, tree), tree.size()) < keys[count - 1];
        assert!(!is_due || seen.contains(tree), "{tree} is missing");
    }
}

fn tenths(cost: i64) -> f64 {
    if cost == i64::MAX { f64::INFINITY } else { cost as f64 / 10.0 }
}

fn bound() -> impl Strategy<Value = Bound> {
    prop_oneof![
        (0..7u64, 0..4u64).prop_map(|(first, more)| Bound::Size(first..=first + more)),
        (0..4u64, 0..2u64).prop_map(|(first, more)| Bound::Height(first..=first + more)),
    ]
}

fn is_within(bound: &Bound, tree: &Term) -> bool {
    match bound {
        Bound::Size(sizes) => sizes.contains(&(tree.size() as u64)),
        Bound::Height(heights) => heights.contains(&(tree.height() as u64)),
    }
}

proptest! {
    #[test]
    fn the_cheapest_trees_come_first(rules in prop_oneof![rules(0), rules(-1)]) {
        let read = with_costs(&rules);
        let listed = best(&read, None, 40);
        prop_assert_eq!(listed.is_err(), is_unbounded(&rules));
        if let Ok(listed) = listed {
            check(&rules, &read.automaton, (&listed, 40), |_| true, tenths);
            let weights = read.annotations.weights.as_ref().unwrap();
            let root = Vec::from_iter(read.automaton.final_states());
            let of_root = read.automaton.best_of_states(weights, &root, &limits()).unwrap();
            let key = |best: &WeightedTerm| (best.weight.to_string(), best.tree.size());
            prop_assert_eq!(of_root.trees[0].as_ref().map(key), listed.first().map(key));
        }
    }

    /// Powers of 0.6 have factors 2, 3 and 5, and tie exactly where their exponents do.
    #[test]
    fn the_most_probable_trees_come_first(mut rules in rules(0)) {
        rules.retain(|rule| rule.3.is_some());
        let powers = ["1", "0.6", "0.36", "0.216", "0.1296"];
        let read = read(&rules, Weighting::Probability, |n| powers[n.unwrap() as usize].into());
        let listed = best(&read, None, 40).unwrap();
        check(&rules, &read.automaton, (&listed, 40), |_| true, |cost| 0.6f64.powi(cost as i32));
    }

    #[test]
    fn the_cheapest_trees_within_a_bound(mut rules in rules(-1), bound in bound()) {
        rules.retain(|rule| !rule.0.is_empty() || rule.3.is_none_or(|cost| cost >= 0));
        let read = with_costs(&rules);
        let listed = best(&read, Some(bound.clone()), 40).unwrap();
        check(&rules, &read.automaton, (&listed, 40), |tree| is_within(&bound, tree), tenths);
    }

    #[test]
    fn trees_within_a_bound_come_in_order(a in any_automaton(), bound in bound()) {
        let listed = a.trees_within(&bound, &limits()).unwrap().map(Result::unwrap);
        let listed: Vec<_> = listed.take_while(|tree| tree.size() <= SMALL).collect();
        let all = language_up_to(&a, SMALL);
        let within = all.iter().filter(|tree| is_within(&bound, tree));
        prop_assert_eq!(listed, Vec::from_iter(within.cloned()));
    }

    #[test]
    fn samples_within_a_bound_are_uniform(a in any_automaton(), bound in bound()) {
        const FEW: usize = 12;
        const EACH: usize = 100;
        let all = a.trees_within(&bound, &limits()).unwrap().take(FEW + 1);
        let all: Vec<_> = all.map(Result::unwrap).collect();
        let mut drawn = BTreeMap::<Term, usize>::new();
        for tree in a.census(&limits()).sample_within(Some(&bound), EACH * all.len().max(1), 7).unwrap() {
            *drawn.entry(tree.to_term(&limits()).unwrap()).or_default() += 1;
        }
        prop_assert!(drawn.keys().all(|tree| is_within(&bound, tree) && a.accepts(tree)));
        if all.len() <= FEW {
            prop_assert!(drawn.keys().eq(&all));
            prop_assert!(drawn.values().all(|&times| times.abs_diff(EACH) < EACH / 2), "{drawn:?}");
        }
    }
}

/// Forty levels with two leaves of equal cost below them have more ties than could be listed.
#[test]
fn ties_do_not_hold_up_the_list() {
    let mut text = String::from("q40\nq0 -> a # 0.3\nq0 -> b # 0.3\n");
    for level in 0..40 {
        text += &format!("q{} -> f(p{level} q0) # 0.7\np{level} -> q{level} # 0.9\n", level + 1);
    }
    let read = Automaton::read_annotated(&text, Format::Rtg, &Default::default()).unwrap().value;
    let listed = best(&read, None, 500).unwrap();
    assert_eq!(listed.len(), 500);
    assert!(listed.iter().all(|best| best.weight.to_string() == listed[0].weight.to_string()));
}

#[test]
fn weights_keep_their_digits_over_any_range() {
    let weights = |text: &str, weighting| {
        let options = ReadOptions::default().weighting(weighting);
        let read = Automaton::read_annotated(text, Format::Rtg, &options).unwrap().value;
        let listed = best(&read, None, 3).unwrap().into_iter();
        Vec::from_iter(listed.map(|best| format!("{} {}", best.tree, best.weight))).join("; ")
    };
    let far_apart = "q\nq -> f(p) # 1e300\np -> b # 2e-9\np -> a # 3e-9\nq -> c # 1234567.891";
    assert_eq!(weights(far_apart, Weighting::Cost), "c 1234567.891; f(b) 1e+300; f(a) 1e+300");
    let tiny = "q\nq -> f(q) # 2.5e-300\nq -> a # 0.0001";
    assert_eq!(weights(tiny, Weighting::Probability), "a 0.0001; f(a) 2.5e-304; f(f(a)) 6.25e-604");
}
