//! Both solvers on random systems, against the least fixed point by definition.

#[path = "../../tree-expr/tests/common/mod.rs"]
mod common;

use std::collections::BTreeMap;

use proptest::prelude::*;
use tree_core::{Limit, Limits, Symbol};
use tree_eqsys::{Effort, Form, Method, Options, SolveError, Steps, System};

const BOUND: usize = 5;

fn settings() -> impl Iterator<Item = Options> {
    let solvers = [
        (Method::Paper, Effort::Default),
        (Method::Compact, Effort::Fast),
        (Method::Compact, Effort::Default),
    ];
    let forms = |(method, effort)| {
        [Form::Flat, Form::Shared].map(|f| Options::default().method(method).effort(effort).form(f))
    };
    solvers.into_iter().flat_map(forms)
}

/// The paper's flat form of five tangled equations can have millions of nodes.
fn is_too_long(system: &System, options: &Options) -> bool {
    let modest = options.clone().limits(Limits::default().with(Limit::Size, 20_000));
    options.method == Method::Paper && matches!(system.solve(&modest), Err(SolveError::Limit(_)))
}

/// The system after each step.
fn replay(steps: &Steps) -> Vec<System> {
    let mut equations: Vec<(tree_expr::VarId, String)> = Vec::new();
    let apply = |step: &tree_eqsys::Step| {
        if step.kind.variable().is_none() {
            equations.clear();
        }
        for equation in &step.changed {
            let text =
                steps.arena().equation_text(equation.variable, equation.right_side).to_string();
            match equations.iter_mut().find(|(variable, _)| *variable == equation.variable) {
                Some((_, old)) => *old = text,
                None => equations.push((equation.variable, text)),
            }
        }
        equations.iter().map(|(_, text)| format!("{text}\n")).collect::<String>().parse().unwrap()
    };
    steps.iter().map(apply).collect()
}

/// Five equations with no operators, which tangle into loops with several entries.
fn tangled() -> impl Strategy<Value = String> {
    let variable = || prop::sample::select(&["A", "B", "C", "D", "E"][..]);
    let summand = prop_oneof![
        1 => prop::sample::select(&["a", "b"][..]).prop_map(String::from),
        1 => variable().prop_map(String::from),
        3 => (prop::sample::select(&["g", "h"][..]), variable()).prop_map(|(f, x)| format!("{f}({x})")),
        2 => (variable(), variable()).prop_map(|(x, y)| format!("f({x}, {y})")),
    ];
    prop::array::uniform5(prop::collection::vec(summand, 1..5)).prop_map(|sides| {
        "ABCDE"
            .chars()
            .zip(sides)
            .map(|(x, side)| format!("{x} = {}\n", side.join(" + ")))
            .collect()
    })
}

fn any_system() -> impl Strategy<Value = System> {
    prop_oneof![2 => common::system(), 1 => tangled()].prop_map(|text| text.parse().unwrap())
}

proptest! {
    #[test]
    fn a_sound_system_gets_its_least_solution_and_any_other_is_refused(system in any_system()) {
        let (is_sound, least) = (system.check_sound(&Limits::default()).is_ok(), system.least_solution_up_to(BOUND));
        for options in settings().filter(|options| !is_too_long(&system, options)) {
            if !is_sound {
                prop_assert!(matches!(system.solve(&options), Err(SolveError::Unsound(_))));
                prop_assert!(matches!(system.expression(&options), Err(SolveError::Unsound(_))));
                continue;
            }
            let solved: System = system.solve(&options).unwrap().to_string().parse().unwrap();
            let found = solved.least_solution_up_to(BOUND);
            prop_assert!(!solved.dependency_graph().is_recursive());
            for (own, variable) in system.variables().zip(solved.variables()) {
                prop_assert_eq!(system.name(own), solved.name(variable));
                prop_assert_eq!(found.get(variable), least.get(own), "{:?}\n{}\n{}", options, system, solved);
                prop_assert!(options.form == Form::Shared || solved.dependency_graph().uses(variable).is_empty());
            }
            let goal: System = system.expression(&options).unwrap().to_string().parse().unwrap();
            prop_assert_eq!(goal.variables().len() == 0, options.form == Form::Flat);
            prop_assert_eq!(goal.language_up_to(BOUND), system.language_up_to(BOUND), "{:?}\n{}\n{}", options, system, goal);
        }
    }

    /// A leaf that shows in a small tree must be found. If none is found at all, marking it changes nothing.
    #[test]
    fn the_sound_check_finds_exactly_the_leaves(text in common::expression()) {
        let system: System = format!("X = b + g(X) .c b + {text}").parse().unwrap();
        let inner: System = text.parse().unwrap();
        let has_leaf = |bound| inner.language_up_to(bound).iter().any(|t| t.preorder().contains(&Symbol::constant("c")));
        if system.check_sound(&Limits::default()).is_ok() {
            prop_assert!(!has_leaf(7));
        } else {
            prop_assert!((1..=inner.size().0 as usize * 4).any(has_leaf));
        }
    }

    #[test]
    fn every_step_keeps_the_language_and_the_steps_reach_the_result(system in any_system()) {
        prop_assume!(system.check_sound(&Limits::default()).is_ok());
        let expected = system.language_up_to(4);
        for options in settings().filter(|options| !is_too_long(&system, options)) {
            let solution = system.expression(&options.clone().steps(true)).unwrap();
            prop_assert_eq!(solution.to_string(), system.expression(&options).unwrap().to_string());
            prop_assume!(solution.steps().unwrap().size().0 < 20_000);
            let stages = replay(solution.steps().unwrap());
            for stage in &stages {
                prop_assert_eq!(&stage.language_up_to(4), &expected, "{:?}\n{}", options, solution.steps().unwrap());
            }
            let last = stages.last().unwrap();
            let reached = last.arena().text(last.right_side(last.variables().next().unwrap()));
            prop_assert!(options.form == Form::Shared || reached.to_string() == solution.to_string());
        }
    }

    #[test]
    fn single_steps_keep_the_least_solution(system in any_system(), k in 0..3usize) {
        let k = system.variables().nth(k).unwrap();
        let languages = |s: &System| {
            let least = s.least_solution_up_to(BOUND);
            s.variables().map(|v| (v, least.get(v).clone())).collect::<BTreeMap<_, _>>()
        };
        let mut results = vec![system.substitute(k), system.split(k)];
        if let Ok(factorized) = system.factorize(k, "hole") {
            results.extend([factorized.contract(k).unwrap(), factorized]);
        }
        for result in results {
            prop_assert_eq!(languages(&result), languages(&system), "{}\n{}", system, result);
        }
    }

    /// With one solution, iterating from any start reaches it.
    #[test]
    fn without_an_unguarded_cycle_the_solution_is_the_only_one(system in any_system()) {
        prop_assume!(system.unguarded_cycle().is_none());
        let mut assignment = tree_expr::Assignment::new();
        system.variables().for_each(|v| assignment.set(v, "c d stray g(stray)".parse().unwrap()));
        for variable in (0..40).flat_map(|_| system.variables()) {
            assignment.set(variable, system.arena().language_up_to(system.right_side(variable), &assignment, 3));
        }
        let least = system.least_solution_up_to(3);
        prop_assert!(system.variables().all(|v| assignment.get(v) == least.get(v)), "{}", system);
    }
}

#[test]
fn a_solved_variable_under_an_operator_is_captured() {
    for text in [
        "X = g(Y) .c b + h(Y) + k(X)  Y = c + f(Y, c)",
        "X = f(Y, Y .c b)  Y = c + g(Y)",
        "X = f(Y .c b, Y)  Y = c + g(Y)",
    ] {
        let system: System = text.parse().unwrap();
        for options in settings() {
            assert_eq!(
                system.expression(&options).unwrap().system().language_up_to(7),
                system.language_up_to(7),
                "{text}"
            );
        }
    }
}

#[test]
fn a_sound_system_is_solved_even_if_its_grammar_is_astronomical() {
    let doublings: String = (0..60).map(|n| format!("X{n} = X{0} .c X{0}\n", n + 1)).collect();
    let system: System = format!("{doublings}X60 = c + g(c)").parse().unwrap();
    let solution = system.expression(&Options::default()).unwrap();
    // Lowering was given up, so the input's own equations are the result.
    assert_eq!(solution.form(), Form::Shared);
    assert!(solution.size() <= system.size());
    assert_eq!(solution.system().language_up_to(3).to_string(), "{c, g(c), g(g(c))}");
}
