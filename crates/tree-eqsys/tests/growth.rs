//! How the size of a result grows with the shape of the dependency graph.

use proptest::prelude::*;
use tree_core::{Limit, Limits};
use tree_eqsys::{Effort, Form, Method, Options, SolveError, StepKind, System};

fn system(len: usize, right_side: impl Fn(usize) -> String) -> System {
    (0..len).map(|i| format!("X{i} = {}\n", right_side(i))).collect::<String>().parse().unwrap()
}

fn assert_linear(system: &System) {
    for effort in [Effort::Fast, Effort::Default] {
        let size =
            system.expression(&Options::default().form(Form::Flat).effort(effort)).unwrap().size();
        let shared = system
            .expression(&Options::default().form(Form::Shared).effort(effort))
            .unwrap()
            .size();
        assert!(shared.0 <= 4 * system.size().0, "{shared} from {}", system.size());
        assert!(
            size.0 <= system.size().0 + 4 * system.variables().len() as u64,
            "{size} from {}",
            system.size()
        );
    }
}

fn ladder(rungs: usize) -> System {
    system(rungs, |i| {
        if i + 1 == rungs { "a".into() } else { format!("f(X{0}, X{0}) + g(X{i})", i + 1) }
    })
}

fn clique(len: usize) -> System {
    system(len, |i| (0..len).map(|j| format!("e{i}_{j}(X{j}) + ")).collect::<String>() + "a")
}

#[test]
fn a_ladder_doubles_under_substitution_and_stays_linear_under_binding() {
    let size = |rungs| {
        ladder(rungs).expression(&Options::default().method(Method::Paper)).unwrap().size().0
    };
    assert!((3..12).all(|rungs| size(rungs + 1) > 2 * size(rungs)));
    assert_linear(&ladder(12));
    assert_linear(&ladder(2000));
}

#[test]
fn a_deep_nest_of_loops_stays_linear() {
    let len = 20_000;
    assert_linear(&system(len, |i| {
        format!("a + up(X{}) + down(X{})", i.saturating_sub(1), (i + 1).min(len - 1))
    }));
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(ProptestConfig::default().cases / 6))]

    /// A random tree, with edges back to ancestors and across to later siblings, is reducible.
    #[test]
    fn a_reducible_graph_stays_linear(choices in prop::collection::vec(any::<[u8; 3]>(), 2..220)) {
        let parent = |i: usize| i.saturating_sub(1 + usize::from(choices[i][0]) % 4);
        assert_linear(&system(choices.len(), |i| {
            let ancestor = (0..choices[i][1] % 6).fold(i, |at, _| parent(at));
            let later = (i + 1..choices.len()).filter(|&j| parent(j) == i || (parent(j) == parent(i) && choices[j][2] % 2 == 0));
            later.map(|j| format!("f(X{j}, X{j}) + ")).collect::<String>() + &format!("a + g(X{ancestor})")
        }));
    }
}

#[test]
fn a_clique_of_200_is_polynomial_in_the_shared_form() {
    let clique = clique(200);
    let solution = clique.expression(&Options::default()).unwrap();
    assert_eq!(solution.form(), Form::Shared);
    assert!(solution.size().0 < clique.size().0 + 2 * 200 * 200);
}

#[test]
fn a_flat_form_past_the_limit_is_refused_with_its_exact_size() {
    let unrolled: System = "X = a + h(a + h(X))".parse().unwrap();
    // The first is shortened after it is planned, and the last is too large to be built first.
    for (system, effort) in
        [(unrolled, Effort::Default), (clique(7), Effort::Fast), (clique(16), Effort::Fast)]
    {
        let within = |max| {
            Options::default()
                .form(Form::Flat)
                .effort(effort)
                .limits(Limits::default().with(Limit::Size, max))
        };
        for solve in [System::expression, System::solve] {
            let size = solve(&system, &within(u64::MAX)).unwrap().size().0;
            assert_eq!(solve(&system, &within(size)).unwrap().size().0, size);
            let error = solve(&system, &within(size - 1)).unwrap_err();
            assert!(
                matches!(error, SolveError::Limit(error) if error.limit == Limit::Size && error.needed == Some(size))
            );
        }
    }
}

#[test]
fn the_papers_method_stops_at_the_work_limit() {
    let options = Options::default()
        .method(Method::Paper)
        .limits(Limits::default().with(Limit::Work, 50_000_000));
    assert!(
        matches!(clique(40).expression(&options), Err(SolveError::Limit(error)) if error.limit == Limit::Work)
    );
}

#[test]
fn a_long_chain_needs_no_stack() {
    let len = 100_000;
    let chain =
        system(len, |i| if i + 1 == len { "a".into() } else { format!("g(X{i}) + h(X{})", i + 1) });
    for form in [Form::Flat, Form::Shared] {
        let solution = chain.expression(&Options::default().form(form)).unwrap();
        assert_eq!(solution.to_string().parse::<System>().unwrap().size(), solution.size());
    }
}

/// Loops nested `len` deep. Each variable leads to the next one and back to a far earlier one, and
/// also uses one variable from outside the loops.
fn resets(len: usize) -> System {
    system(2 * len, |i| match i {
        _ if i >= len => format!("c{i}(a)"),
        _ if i + 1 == len => "a".into(),
        _ => format!("f(X{}, X{}) + back(X{})", i + 1, len + i, i / 2),
    })
}

#[test]
fn a_deep_nest_that_uses_its_outer_loops_takes_linear_work() {
    for len in [300, 3000] {
        let limits = Limits::default().with(Limit::Work, 1500 * len as u64);
        for form in [Form::Flat, Form::Shared] {
            let options = Options::default().form(form).effort(Effort::Fast).limits(limits);
            let solution = resets(len).expression(&options).unwrap();
            assert!(solution.size().0 < 12 * len as u64, "{}", solution.size());
        }
    }
}

#[test]
fn the_steps_of_a_long_system_grow_as_its_result_does() {
    let loops = |len| {
        system(len, |i| {
            format!("g(X{i}) + h({})", if i + 1 < len { format!("X{}", i + 1) } else { "a".into() })
        })
    };
    for (system, form) in
        [(loops(5000), Form::Flat), (resets(5000), Form::Flat), (resets(5000), Form::Shared)]
    {
        let options = Options::default().form(form).effort(Effort::Fast);
        let solution = system.expression(&options.clone().steps(true)).unwrap();
        assert_eq!(solution.system(), system.expression(&options).unwrap().system());
        let steps = solution.steps().unwrap();
        assert!(steps.size().0 < 10 * solution.size().0);
        let is_assembled = steps.iter().any(|step| matches!(step.kind, StepKind::Assemble(_)));
        assert_eq!(is_assembled, form == Form::Flat);
    }
}

#[test]
fn a_two_way_ring_is_bisected_and_stays_quadratic() {
    let len = 200;
    let ring = system(len, |i| format!("a + l(X{}) + r(X{})", (i + len - 1) % len, (i + 1) % len));
    let options = Options::default().form(Form::Flat).effort(Effort::Fast);
    assert!(ring.expression(&options).unwrap().size().0 < (len * len) as u64);
}
