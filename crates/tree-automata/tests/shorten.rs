//! The search for a short automaton keeps the language, and finds the obvious one.

mod common;

use common::{automaton, automaton_of, language, limits, same_language};
use proptest::prelude::*;
use proptest::sample::select;
use tree_automata::{Automaton, Candidate, Construction, Fate};
use tree_core::Limit;
use tree_eqsys::{Effort, Form, Options, System};

fn direct(system: &System) -> Automaton {
    Automaton::from_system(system, Construction::Direct, &limits()).unwrap()
}

fn minimal(text: &str) -> Automaton {
    direct(&text.parse().unwrap()).minimize(&limits()).unwrap()
}

fn input_size(automaton: &Automaton) -> usize {
    automaton.states().len() + automaton.rules().map(|r| 1 + r.children.len()).sum::<usize>()
}

fn containing_word(letters: &str, word: &str) -> String {
    let any = Vec::from_iter(letters.chars().map(|letter| format!("{letter}(x)"))).join(" + ");
    let opened: String = word.chars().map(|letter| format!("{letter}(")).collect();
    format!("({any})*x .x {opened}({any})*x .x nil{}", ")".repeat(word.len()))
}

fn containing_subtree(pattern: &str) -> String {
    format!("(g(x) + f(x, t) + f(t, x))*x .x {pattern} .t (g(t) + f(t, t))*t .t (a + b)")
}

fn obvious() -> impl Strategy<Value = String> {
    let pattern =
        select(&["a", "b", "t"][..]).prop_map(String::from).prop_recursive(3, 8, 2, |inner| {
            let pair = (inner.clone(), inner.clone()).prop_map(|(l, r)| format!("f({l}, {r})"));
            prop_oneof![inner.prop_map(|below| format!("g({below})")), pair]
        });
    prop_oneof![
        "[ab]{1,20}".prop_map(|word| containing_word("ab", &word)),
        "[a-d]{1,10}".prop_map(|word| containing_word("abcd", &word)),
        pattern.prop_map(|pattern| containing_subtree(&pattern)),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(ProptestConfig::default().cases / 3))]

    /// The budgets end the search before its first draft, in the middle, and late.
    #[test]
    fn shortening_keeps_the_language(a in automaton(), work in select(&[20_000, 200_000, 1_000_000][..])) {
        let short = a.shorten(&limits().with(Limit::Work, work)).unwrap();
        prop_assert_eq!(language(&short), language(&a), "{}", short);
        prop_assert!(same_language(&a, &short), "{}", short);
        prop_assert!(input_size(&short) <= input_size(&a.reduce(&limits()).unwrap()));
    }

    /// With little work for all else, the search's result is often the one that is written.
    #[test]
    fn a_shortened_grammar_has_the_language(a in automaton_of(3), form in select(&[Form::Auto, Form::Equations, Form::Shared][..])) {
        let a = a.minimize(&limits()).unwrap();
        let options = Options::default().form(form).effort(Effort::Max).limits(limits().with(Limit::Work, 500_000));
        let result = a.expression(&options).unwrap();
        prop_assert!(same_language(&a, &direct(&result.solution.to_string().parse().unwrap())), "{}", result.solution);
        prop_assert!(result.automaton.is_none_or(|solved| same_language(&a, &solved)));
    }

    #[test]
    fn the_obvious_size_comes_back_from_the_minimal_automaton(text in obvious()) {
        let (minimal, obvious) = (minimal(&text), text.parse::<System>().unwrap().size());
        let found = minimal.expression(&Options::default()).unwrap().solution;
        prop_assert!(found.size().0 <= obvious.0 + 1, "{}", found);
        prop_assert!(minimal.is_equivalent(&direct(found.system()), &limits()).unwrap(), "{}", found);
    }
}

#[test]
fn the_obvious_expressions_themselves_come_back() {
    for (text, size) in [
        (containing_word("ab", "ababb"), 20),
        (containing_word("ab", "aababaab"), 23),
        (containing_subtree("f(f(g(t), g(t)), b)"), 31),
    ] {
        let result = minimal(&text).expression(&Options::default()).unwrap();
        assert_eq!((result.candidate, result.solution.size().0), (Candidate::Shortened, size));
    }
}

#[test]
fn the_search_is_not_about_patterns() {
    // The fifth letter from the root is `a`: a state for each word of five letters.
    let any = "(a(x) + b(x))";
    let minimal = minimal(&format!("{any} .x {any} .x {any} .x {any} .x a({any}*x .x nil)"));
    let short = minimal.shorten(&limits().with(Limit::Work, 2_000_000)).unwrap();
    assert_eq!((minimal.states().len(), short.states().len()), (32, 6));
}

#[test]
fn a_search_without_the_work_for_a_draft_leaves_the_others() {
    let minimal = minimal(&containing_word("abcd", "abacabad"));
    let tight = limits().with(Limit::Work, 20_000);
    assert_eq!(minimal.shorten(&tight).unwrap(), minimal.reduce(&tight).unwrap());
    let result = minimal.expression(&Options::default().limits(tight)).unwrap();
    assert!(result.fates.contains(&(Candidate::Shortened, Fate::OverBudget)), "{:?}", result.fates);
}
