//! Which route verifies a result, and that no hint lets a wrong one through.

use proptest::prelude::*;
use tree_automata::internal::{Original, Route, Verdict, verify_through};
use tree_automata::{Automaton, Candidate, Difference};
use tree_core::Limit;
use tree_eqsys::{Form, Options, System};

use crate::common::{
    accepts, automaton_of, both_letters, each, limits, parse, same_language, using,
};

const PROVED: Verdict = Verdict { difference: None, route: Route::Checker };

/// A word automaton with scattered rules, whose subsets are far too many to list.
fn scattered(states: usize) -> Automaton {
    let rules = each(states, |i, j| {
        let [p, q, r] = [7 * i + 3, i * i + 1, 5 * i * i + 11 * i].map(|n| n % states);
        format!("a(q{i}) -> q{} a(q{p}) -> q{i} b(q{q}) -> q{i} b(q{i}) -> q{r}", j % states)
    });
    parse(&each(states / 3, |i, _| format!("q{}", 3 * i)), &format!("e -> q0 {rules}"))
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(64))]

    #[test]
    fn the_checker_proves_every_result(a in automaton_of(4)) {
        for form in [Form::Flat, Form::Shared, Form::Equations] {
            let (result, between) = a.expression(&Options::default().form(form)).unwrap().into_parts();
            prop_assert_eq!(verify_through(Original::Automaton(&a), &between, result.system(), &limits()), Ok(PROVED));
        }
    }

    /// As if a faulty reduction or minimisation had lost a rule, or had given any automaton at all.
    #[test]
    fn a_wrong_candidate_does_not_change_the_verdict(a in automaton_of(3), other in automaton_of(2)) {
        let larger = a.union(&other);
        for (input, wrong) in [(&larger, &a), (&a, &larger), (&a, &other)] {
            for candidate in [Candidate::Reduced, Candidate::Minimal] {
                let mut conversion = wrong.expression(&Options::default()).unwrap();
                (conversion.candidate, conversion.automaton) = (candidate, Some(wrong.clone()));
                let (_, between) = conversion.into_parts();
                let verify = |result: &Automaton| {
                    verify_through(Original::Automaton(input), &between, &result.to_system(), &limits()).unwrap()
                };
                prop_assert_eq!(verify(input), PROVED);
                let verdict = verify(wrong);
                prop_assert_eq!(verdict.route, Route::Checker);
                match verdict.difference {
                    None => prop_assert!(same_language(input, wrong)),
                    Some(Difference::OnlyFirst(t)) => prop_assert!(accepts(input, &t) && !accepts(wrong, &t)),
                    Some(Difference::OnlySecond(t)) => prop_assert!(!accepts(input, &t) && accepts(wrong, &t)),
                }
            }
        }
    }
}

#[test]
fn a_reduction_is_checked_by_its_evidence() {
    // Forty copies of the even numbers, of which one is left.
    let copies = |last: &str| {
        let copy = |i, _| format!("z -> e{i} s(e{i}) -> o{i} s(o{i}) -> e{i} f(e{i}, e0) -> top");
        parse("top", &format!("{} {last}", each(40, copy)))
    };
    let (a, larger) = (copies(""), copies("z -> o7"));
    for form in [Form::Flat, Form::Equations] {
        let (result, between) = a.expression(&Options::default().form(form)).unwrap().into_parts();
        let verify = |input| {
            verify_through(Original::Automaton(input), &between, result.system(), &limits())
        };
        assert_eq!(using(&["WithEvidence", "WithCertificate"], || verify(&a)), Ok(PROVED));
        // The same evidence is false for an automaton with one more rule.
        let difference = verify(&larger).unwrap().difference;
        assert!(matches!(difference, Some(Difference::OnlyFirst(t)) if !accepts(&a, &t)));
    }
}

#[test]
fn a_certificate_proves_what_the_subsets_cannot() {
    let a = scattered(150);
    let little = limits().with(Limit::Work, 20_000_000);
    for form in [Form::Equations, Form::Shared] {
        let result = a.expression(&Options::default().form(form)).unwrap().solution;
        let verify = || {
            verify_through(Original::Automaton(&a), &Default::default(), result.system(), &little)
        };
        assert_eq!(using(&["WithCertificate"], verify), Ok(PROVED));
    }
}

#[test]
fn a_chain_is_checked_by_its_subsets() {
    let n = 1_200;
    let steps = each(n, |i, j| format!("f(q{i}, p) -> q{i} f(q{i}, p) -> q{j}"));
    let stay_or_go = parse(&format!("q{n}"), &format!("x -> p e -> q0 {steps}"));
    let steps = each(n, |i, j| format!("f(q{i}, p) -> q{j}"));
    let verify = |top: &str| {
        let result = parse(top, &format!("x -> p e -> q0 {steps} f(q{n}, p) -> q{n}")).to_system();
        verify_through(Original::Automaton(&stay_or_go), &Default::default(), &result, &limits())
    };
    assert_eq!(using(&["Subsets"], || verify("q1200")), Ok(PROVED));
    assert!(matches!(verify("q5 q1200").unwrap().difference, Some(Difference::OnlySecond(_))));
}

#[test]
fn general_inclusion_decides_where_the_checker_stalls() {
    // Both accept the words of at least 24 letters, but the result's subsets remember them all.
    let steps = each(24, |i, j| format!("a(q{i}) -> q{j} b(q{i}) -> q{j}"));
    let a = parse("q24", &format!("end -> q0 {steps} a(q24) -> q24 b(q24) -> q24"));
    let result = parse("q24 r24", &both_letters(24)).to_system();
    let little = limits().with(Limit::Work, 10_000_000);
    let verdict = verify_through(Original::Automaton(&a), &Default::default(), &result, &little);
    assert_eq!(verdict, Ok(Verdict { difference: None, route: Route::Inclusion }));
}

#[test]
fn a_placeholder_with_two_meanings_keeps_both() {
    let a = parse("r", "a -> p  b -> q  x -> u  g(p) -> s  g(q) -> t  g(u) -> v  f(s, t) -> r");
    let verify = |text: &str| {
        let verdict = verify_through(
            Original::Automaton(&a),
            &Default::default(),
            &text.parse().unwrap(),
            &limits(),
        );
        verdict.unwrap().difference.is_none()
    };
    assert!(verify("L = f(D .x a, D .x b)  D = g(x)"));
    assert!(!verify("L = f(D .x a, D .x a)  D = g(x)"));
    let unbound: System = "L = f(D .x a, D)  D = g(x)".parse().unwrap();
    let same: System = "f(g(a), g(x))".parse().unwrap();
    assert_eq!(
        verify_through(Original::System(&same), &Default::default(), &unbound, &limits()),
        Ok(PROVED)
    );
}
