//! The names of variables: in the equations form, the shared form and the steps.

mod common;

use proptest::prelude::*;
use tree_automata::internal::{Origin, Original, origins};
use tree_automata::{Automaton, Construction, shortest_expression};
use tree_core::{Limit, Limits};
use tree_eqsys::{Effort, Form, Method, Options, Step, StepKind, Steps, System};
use tree_expr::{Arena, Node};

use common::{automaton, automaton_of, limits, nth_from_root, parse};

fn options() -> Options {
    Options::default().form(Form::Equations)
}

fn names(system: &System) -> Vec<&str> {
    system.variables().map(|variable| system.name(variable)).collect()
}

/// The names in the equations of a system, joined by blanks.
fn names_for(text: &str) -> String {
    let options = options().effort(Effort::Fast);
    names(shortest_expression(&text.parse().unwrap(), &options).unwrap().solution.system())
        .join(" ")
}

fn language_of(system: &System, name: &str) -> Automaton {
    let rooted = system.clone().with_goal(system.variable(name).unwrap());
    Automaton::from_system(&rooted, Construction::Direct, &limits()).unwrap()
}

fn same(a: &Automaton, b: &Automaton) -> bool {
    a.is_equivalent(b, &limits()).unwrap()
}

/// The system that a step states.
fn stated(steps: &Steps, step: &Step) -> System {
    let equations =
        step.changed.iter().map(|e| steps.arena().equation_text(e.variable, e.right_side));
    equations.map(|equation| format!("{equation}\n")).collect::<String>().parse().unwrap()
}

#[test]
fn each_rule_gives_its_name() {
    let cases = [
        ("0", "L"),
        ("q = top(p, p, r, r)  p = red(x) + red(p)  r = y + h(r)", "L Red A"),
        ("q = top(p, p, r, r)  p = red(x) + red(p)  r = red(y, y) + red(r, r)", "L Red1 Red2"),
        (r#""<F>" = top("<e>", "<e>")  "<e>" = x + g("<e>")"#, "F e"),
        ("X1 = top(X2, X2)  X2 = x + g(X2)", "X1 X2"),
        // A single letter or a numbered symbol is no word, and `A` and `B` would look like symbols.
        ("q = top(p, p, r, r)  p = g(a) + g(p)  r = b7(a) + b7(r)", "L C D"),
        ("q = top(p, p)  p = bot(bot2) + bot(p)", "L A"),
        ("q = top(p, p)  p = multiplication(x) + multiplication(p)", "L Mult"),
        ("q = L(p, p)  p = Add(x) + Add(p)", "Result AddTree"),
        (
            r#"q = top(p, p)  p = "str.substring_from"(x) + "str.substring_from"(p)"#,
            "L StrSubstring",
        ),
    ];
    for (system, expected) in cases {
        assert_eq!(names_for(system), expected, "{system}");
    }
}

#[test]
fn the_steps_start_with_the_results_own_equation() {
    for text in ["S = skip + if(E, S)  E = x + not(E)", "S = f(a, S) + f(b, S) + c"] {
        let options = Options::default().steps(true);
        let solution = shortest_expression(&text.parse().unwrap(), &options).unwrap().solution;
        let steps = solution.steps().unwrap();
        for step in [steps.iter().next().unwrap(), steps.iter().last().unwrap()] {
            assert_eq!(steps.arena().variable_name(step.changed[0].variable), "S", "{steps}");
        }
    }
}

#[test]
fn a_class_is_named_after_a_short_smallest_term() {
    let rules = "x -> c1  2 -> c2  0 -> c3  '+'(c1, c3) -> c1  '*'(c3, c1) -> c3  pow(c1, c2) -> c4
        '+'(c3, c4) -> c4  '*'(c2, c2) -> c5  '+'(c5, c3) -> c5  pair(c4, c4, c5, c5) -> c6";
    let mut options = options();
    options.states_are_eclasses = true;
    let result = parse("c6", rules).expression(&options).unwrap().solution;
    assert_eq!(names(result.system()), ["L", "Pow_x_2", "Mul_two_two", "X", "Zero"]);
}

#[test]
fn origins_are_found_where_there_are_too_many_subsets() {
    let a = parse("q24", &nth_from_root(24));
    let result = a.expression(&options().effort(Effort::Fast)).unwrap().solution.into_system();
    let limits = Limits::default().with(Limit::Work, 4_000_000);
    let found = origins(Original::Automaton(&a), &result, &limits).unwrap();
    assert_eq!(found[0], Origin::Each(vec!["q24"]));
    assert!(found.contains(&Origin::Each(vec!["any"])));
}

/// The lines of an automaton's rules and its final states, in one order and in another.
fn in_two_orders() -> impl Strategy<Value = [Automaton; 2]> {
    let lists = automaton_of(9).prop_flat_map(|a| {
        let text = a.to_string();
        let rules: Vec<_> =
            text.lines().filter(|line| line.contains("->")).map(String::from).collect();
        let finals: Vec<_> = a.final_states().map(|state| a.state_name(state).to_owned()).collect();
        let shuffled = (Just(finals.clone()).prop_shuffle(), Just(rules.clone()).prop_shuffle());
        (Just((finals, rules)), shuffled)
    });
    lists.prop_map(|(one, other)| {
        [one, other].map(|(finals, rules)| parse(&finals.join(" "), &rules.join("\n")))
    })
}

proptest! {
    #[test]
    fn the_order_of_the_lines_changes_nothing([one, other] in in_two_orders()) {
        for options in [options(), options().effort(Effort::Fast), options().form(Form::Shared)] {
            let [one, other] = [&one, &other].map(|a| a.expression(&options).unwrap().solution.to_string());
            prop_assert_eq!(one, other);
        }
    }

    #[test]
    fn the_order_of_the_equations_changes_nothing(a in automaton_of(9)) {
        let text = a.to_system().to_string();
        let mut lines: Vec<_> = text.lines().collect();
        lines[1..].reverse();
        let solved = |text: &str| shortest_expression(&text.parse().unwrap(), &options()).unwrap().solution.to_string();
        prop_assert_eq!(solved(&text), solved(&lines.join("\n")));
    }

    #[test]
    fn a_new_name_is_short_and_no_symbols_in_any_case(a in automaton_of(9)) {
        let each = a.solve(&options().form(Form::Shared)).unwrap();
        let results = [Form::Equations, Form::Shared].map(|form| a.expression(&options().form(form)).unwrap().solution);
        for result in results.iter().chain([&each]) {
            for name in names(result.system()).into_iter().filter(|name| a.state(name).is_none()) {
                prop_assert!(name.len() <= 12 && name.chars().all(char::is_alphanumeric), "{}", result);
                prop_assert!(a.alphabet().iter().all(|(_, f)| !f.name().eq_ignore_ascii_case(name)), "{}", result);
            }
        }
    }

    #[test]
    fn the_origins_are_the_states_with_that_language(a in prop_oneof![automaton(), automaton_of(7)]) {
        let result = a.expression(&options()).unwrap().solution.into_system();
        let found = origins(Original::Automaton(&a), &result, &limits()).unwrap();
        let down = |name: &&str| a.down_language(a.state(name).unwrap());
        let union = |names: &[&str]| names.iter().map(down).fold(Automaton::default(), |all, one| all.union(&one));
        for (name, origin) in names(&result).into_iter().zip(found) {
            let own = language_of(&result, name);
            let mut inside: Vec<_> = a.states().map(|state| a.state_name(state)).collect();
            inside.retain(|state| down(state).is_included_in(&own, &limits()).unwrap());
            let equal: Vec<_> = inside.iter().copied().filter(|state| same(&down(state), &own)).collect();
            match origin {
                Origin::Each(states) => prop_assert_eq!(states, equal),
                Origin::Union(states) => prop_assert!(equal.is_empty() && same(&union(&states), &own)),
                Origin::None => prop_assert!(own.is_empty() || !same(&union(&inside), &own)),
            }
        }
    }

    #[test]
    fn the_steps_their_automaton_and_the_equations_have_one_set_of_names(a in automaton_of(6)) {
        let equations = a.expression(&options()).unwrap().solution.into_system();
        for form in [Form::Flat, Form::Equations, Form::Shared] {
            let conversion = a.expression(&options().form(form).steps(true)).unwrap();
            let (steps, solved) = (conversion.solution.steps().unwrap(), conversion.solved_automaton(&a));
            let answer = if form == Form::Shared { conversion.solution.system() } else { &equations };
            prop_assert_eq!(conversion.solution.to_string(), a.expression(&options().form(form)).unwrap().solution.to_string());
            for step in steps.iter().filter(|step| step.kind.variable().is_none()) {
                let system = stated(steps, step);
                for name in names(&system) {
                    let own = language_of(&system, name);
                    let is_own = |other: &&str| same(&language_of(answer, other), &own);
                    prop_assert!(answer.variable(name).is_none() || is_own(&name), "{}\n{}", steps, answer);
                    prop_assert!(solved.state(name).is_none_or(|q| same(&solved.down_language(q), &own)), "{}\n{}", steps, solved);
                    // A name of the equations is left out only if another variable has it already.
                    if form != Form::Shared && answer.variable(name).is_none() && !own.is_empty() {
                        let mut namesakes = names(answer).into_iter().filter(is_own);
                        prop_assert!(namesakes.all(|other| steps.arena().find_variable(other).is_some()), "{}\n{}", steps, answer);
                    }
                }
            }
        }
    }

    #[test]
    fn a_substitution_regroups_nothing_and_ardens_lemma_shows_its_parts(a in automaton()) {
        for method in [Method::Compact, Method::Paper] {
            let solution = a.expression(&Options::default().method(method).steps(true)).unwrap().solution;
            let steps = solution.steps().unwrap();
            let mut arena: Arena = steps.arena().clone();
            let mut current = std::collections::HashMap::new();
            for step in steps {
                prop_assert_eq!(steps.arden_parts(step).is_some(), matches!(step.kind, StepKind::Contract(_)));
                if let Some(parts) = steps.arden_parts(step) {
                    let variable = step.kind.variable().unwrap();
                    let (recursive, rest) = arena.split(current[&variable], variable);
                    let itself = arena.var(variable);
                    prop_assert_eq!((arena.node(recursive), rest), (Node::Product(parts.a, parts.constant, itself), parts.b));
                }
                for equation in &step.changed {
                    if let StepKind::Substitute(variable) = step.kind {
                        let (before, after) = (current[&equation.variable], equation.right_side);
                        prop_assert_eq!(arena.substitute(before, variable, current[&variable]), after, "{}", steps);
                    }
                    current.insert(equation.variable, equation.right_side);
                }
            }
        }
    }
}
