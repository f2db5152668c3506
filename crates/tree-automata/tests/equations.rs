//! The equations form: its language, its size and its layout.

mod common;
#[path = "../../tree-expr/tests/common/mod.rs"]
mod expressions;

use proptest::prelude::*;
use tree_automata::{Automaton, Construction, shortest_expression};
use tree_core::Term;
use tree_eqsys::{Effort, Form, Method, Options, Solution, System};
use tree_expr::Width;

use common::{BOUND, automaton, automaton_of, language, limits, same_language};

fn options() -> Options {
    Options::default().form(Form::Equations)
}

fn of_automaton(text: &str, options: &Options) -> Solution {
    text.parse::<Automaton>().unwrap().expression(options).unwrap().solution
}

fn of_system(text: &str) -> String {
    shortest_expression(&text.parse().unwrap(), &options()).unwrap().solution.to_string()
}

/// What a reader gets from the text, which must give no warning and hold no operator but `+`.
fn read_back(solution: &Solution) -> System {
    let text = solution.text(Width::Columns(30)).to_string();
    let read = System::read(&text, &limits()).unwrap();
    assert_eq!(&read.value, solution.system(), "{text}");
    assert!(read.value.closedness().bounded.is_empty(), "{text}");
    assert!(read.warnings.is_empty() || text.contains("= 0"), "{text}\n{:?}", read.warnings);
    read.value
}

fn direct(system: &System) -> Automaton {
    Automaton::from_system(system, Construction::Direct, &limits()).unwrap()
}

proptest! {
    #[test]
    fn equations_have_the_automatons_trees_and_are_no_longer_than_its_own(a in prop_oneof![automaton(), automaton_of(9)]) {
        for effort in [Effort::Fast, Effort::Default] {
            let solution = a.expression(&options().effort(effort).examples(true)).unwrap().solution;
            let result = read_back(&solution);
            prop_assert_eq!(result.language_up_to(4), common::language_up_to(&a, 4));
            prop_assert!(a.is_equivalent(&direct(&result), &limits()).unwrap(), "{}\n{}", a, result);
            prop_assert!(result.size() <= a.trim().to_system().size(), "{}\n{}", a, result);
        }
    }

    #[test]
    fn a_kept_name_keeps_its_language_and_an_example_is_a_smallest_tree(a in automaton()) {
        let a: Automaton = a.to_string().replace('q', "Kind").parse().unwrap();
        let solution = a.expression(&options().examples(true)).unwrap().solution;
        for (variable, line) in solution.system().variables().zip(solution.to_string().lines()) {
            let own = direct(&solution.system().clone().with_goal(variable));
            let state = a.state(solution.system().name(variable));
            prop_assert!(state.is_none_or(|q| same_language(&a.down_language(q), &own)), "{}\n{}", a, solution);
            let trimmed = a.trim();
            let namesake = trimmed.states().any(|q| same_language(&trimmed.down_language(q), &own));
            prop_assert!(state.is_some() || !namesake || own.is_empty(), "{}\n{}", a, solution);

            let example = line.split_once("# ").unwrap().1.parse::<Term>().ok();
            prop_assert!(example.iter().all(|tree| own.accepts(tree)));
            prop_assert_eq!(example.map(|tree| tree.size()), own.witness(&limits()).unwrap().map(|tree| tree.size()));
        }
        prop_assert_eq!(solution.system().language_up_to(BOUND), language(&a));
    }

    #[test]
    fn a_system_gets_equations_for_its_goal_and_for_each_variable(text in expressions::system()) {
        let system: System = text.parse().unwrap();
        prop_assume!(system.check_sound(&limits()).is_ok());
        let least = system.least_solution_up_to(BOUND);
        let goal = read_back(&shortest_expression(&system, &options().steps(true)).unwrap().solution);
        prop_assert_eq!(goal.language_up_to(BOUND), system.language_up_to(BOUND));
        let found = goal.least_solution_up_to(BOUND);
        for variable in goal.variables() {
            let own = system.variable(goal.name(variable));
            prop_assert!(own.is_none_or(|own| least.get(own) == found.get(variable)), "{}\n{}", system, goal);
        }

        let each: System = system.solve(&options()).unwrap().to_string().parse().unwrap();
        let found = each.least_solution_up_to(BOUND);
        for (own, variable) in system.variables().zip(each.variables()) {
            prop_assert_eq!((system.name(own), least.get(own)), (each.name(variable), found.get(variable)));
        }
    }
}

#[test]
fn names_that_say_something_stay() {
    let rose =
        "Tree = leaf + node(Forest) + node(cons(Tree, Forest))  Forest = nil + cons(Tree, Forest)";
    assert_eq!(of_system(rose), "Tree   = leaf + node(Forest)\nForest = nil + cons(Tree, Forest)");
    assert_eq!(of_system("q17 = nil + cons(3, q17)  3 = on + off"), "L = nil + cons(off + on, L)");
    // Under the product, `Leafy` has other trees than its own.
    assert_eq!(
        of_system("Top = f(Leafy, Leafy) .c b  Leafy = c + g(Leafy)"),
        "Top = f(A, A)\nA   = b + g(A)"
    );
}

#[test]
fn long_sums_break_before_the_plus() {
    let rules: String =
        ["alpha", "beta", "gamma", "delta"].map(|f| format!("{f}(Word) -> Word ")).concat();
    let text = format!("Final States Top Transitions pair(Word, Word) -> Top  end -> Word {rules}");
    let solution = of_automaton(&text, &options().method(Method::Paper).examples(true));
    assert_eq!(
        solution.text(Width::Columns(44)).to_string(),
        "Top  = pair(Word, Word)\n     # pair(end, end)\n\
         Word = end + alpha(Word) + beta(Word)\n     + delta(Word) + gamma(Word)  # end"
    );
}

#[test]
fn a_deep_chain_needs_no_stack() {
    let rules: String = (0..50_000).map(|i| format!("g(q{i}) -> q{} ", i + 1)).collect();
    let text = format!("Final States q50000 Transitions a -> q0 {rules}");
    let solution = of_automaton(&text, &options().effort(Effort::Fast).examples(true));
    assert!((50_001..50_500).contains(&solution.size().0), "{}", solution.size());
    let text = solution.to_string();
    assert!(text.lines().next().unwrap().ends_with("# a smallest tree has 50001 nodes"));
}

#[test]
fn a_summand_that_two_states_bring_is_written_once() {
    let text = "Final States q0 q1  Transitions a -> q0  a -> q1  b -> q1";
    assert_eq!(of_automaton(text, &options().effort(Effort::Fast)).to_string(), "L = a + b");
}

#[test]
fn wrapped_arguments_hang_under_the_first() {
    let system =
        "Top = node(pair(first, second) + pair(third, fourth), rest(fifth, sixth, seventh))";
    let solution = shortest_expression(&system.parse().unwrap(), &options()).unwrap().solution;
    let lines = [
        "Top = node(pair(first, second)",
        "           + pair(third, fourth),",
        "           rest(fifth, sixth,",
        "                seventh))",
    ];
    assert_eq!(solution.text(Width::Columns(34)).to_string(), lines.join("\n"));
}

#[test]
fn a_deep_part_is_named_before_it_drifts_to_the_right() {
    let deep = (0..20).fold("leaf".to_owned(), |inner, at| format!("level{at}({inner}, side{at})"));
    let solution = deep.parse::<System>().unwrap().expression(&options()).unwrap();
    let text = solution.text(Width::Columns(100)).to_string();
    assert!(solution.system().variables().len() > 1 && solution.size().0 <= 43, "{text}");
}

#[test]
fn summands_of_one_size_follow_the_order_of_the_equations() {
    let sum = of_system("Top = f(Q, P) + g(P) + f(P, Q)  P = a + g(P)  Q = b + g(Q)");
    assert!(sum.starts_with("Top = g(P) + f(P, Q) + f(Q, P)"), "{sum}");
}

/// The most lines that one summand of the equations takes.
fn tallest_summand(text: &str) -> usize {
    let (mut depth, mut lines, mut most) = (0, 0, 0);
    for line in text.lines() {
        lines = if depth == 0 { 1 } else { lines + 1 };
        most = most.max(lines);
        depth = depth + line.matches('(').count() - line.matches(')').count();
    }
    most
}

/// A tree of sums and applications with long names, in which no part repeats.
fn nested() -> impl Strategy<Value = String> {
    let leaf = "[a-z]{2,12}";
    leaf.prop_recursive(9, 400, 4, move |inner| {
        let sum = prop::collection::vec(inner, 1..3).prop_map(|summands| summands.join(" + "));
        (leaf, prop::collection::vec(sum, 1..4))
            .prop_map(|(symbol, arguments)| format!("{symbol}({})", arguments.join(", ")))
    })
}

proptest! {
    #[test]
    fn no_summand_takes_over_eight_lines(text in nested()) {
        let system: System = text.parse().unwrap();
        let solution = system.expression(&options().effort(Effort::Fast)).unwrap();
        let written = solution.text(Width::Columns(100)).to_string();
        prop_assert!(tallest_summand(&written) <= 8, "{}", written);
        prop_assert!(written.lines().all(|line| line.len() <= 100), "{}", written);
        let read: System = written.parse().unwrap();
        prop_assert!(direct(&read).is_equivalent(&direct(&system), &limits()).unwrap());
    }

    #[test]
    fn a_recursive_group_is_together_and_before_what_it_uses(a in automaton_of(9)) {
        let result = a.expression(&options()).unwrap().solution.into_system();
        let graph = result.dependency_graph();
        for group in graph.components() {
            let (first, last) = (group[0].index(), group[group.len() - 1].index());
            prop_assert_eq!(last + 1 - first, group.len(), "{}", result);
            let mut used = group.iter().flat_map(|&variable| graph.uses(variable));
            prop_assert!(used.all(|used| used.index() >= first), "{}", result);
        }
    }
}

#[test]
fn white_space_never_outweighs_the_text() {
    let shapes =
        [("a(nil + ", ")"), ("f(", ", a)"), ("f(g(a) + h(b), a + b + ", ")"), ("g(", " + a)")];
    for (open, close) in shapes {
        let system: System = format!("{}a{}", open.repeat(300), close.repeat(300)).parse().unwrap();
        for form in [Form::Flat, Form::Shared, Form::Equations] {
            let solution = system.expression(&options().form(form).effort(Effort::Fast)).unwrap();
            let text = solution.text(Width::Columns(100)).to_string();
            assert!(2 * text.matches([' ', '\n']).count() <= text.len(), "{form}\n{text}");
            assert!(text.lines().all(|line| line.len() <= 100), "{form}\n{text}");
            assert_eq!(&text.parse::<System>().unwrap(), solution.system());
            assert!(form != Form::Equations || tallest_summand(&text) <= 8, "{text}");
            assert!(
                form != Form::Equations || solution.size().0 * 100 <= system.size().0 * 105,
                "{text}"
            );
        }
    }
}
