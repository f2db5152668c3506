//! The choice of a result with every budget nearly or wholly spent, and the verifier's own route.

mod common;
#[path = "../../tree-expr/tests/common/mod.rs"]
mod expressions;

use proptest::prelude::*;
use tree_automata::internal::{CandidateBudgets, Choice, Original, verify, verify_each};
use tree_automata::{Automaton, Candidate, Construction, Difference, Fate};
use tree_core::{Monitor, Size};
use tree_eqsys::internal::{Budgets, Selector};
use tree_eqsys::{Form, Options, Reason, System};

use common::{BOUND, automaton, language, limits};

/// The default budgets, each with one of them cut down.
fn starved() -> impl Iterator<Item = (Budgets, CandidateBudgets)> {
    let cuts: [fn(&mut Budgets, &mut CandidateBudgets); 10] = [
        |_, c| (c.most_work, c.least_work_per_size) = (600, 0),
        |_, c| (c.states.base, c.states.each) = (2, 0),
        |_, c| c.always_solved_size = 0,
        |b, _| (b.lowering_base, b.lowering_per_node) = (0, 0),
        |b, _| b.factoring.work = 300,
        |b, _| b.planning.work = 10,
        |b, _| b.auto_planning = 5,
        |b, _| b.largest_simplified = Size(0),
        |b, _| b.most_solved_apart = 0,
        |b, _| b.most_searched_apart = 0,
    ];
    cuts.into_iter().map(|cut| {
        let (mut solver, mut candidates) = (Budgets::DEFAULT, CandidateBudgets::DEFAULT);
        cut(&mut solver, &mut candidates);
        (solver, candidates)
    })
}

fn parse(rules: &str) -> Automaton {
    format!("Final States p Transitions {rules}").parse().unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(ProptestConfig::default().cases / 4))]

    #[test]
    fn a_spent_budget_never_changes_an_automatons_language(a in automaton()) {
        let (expected, options, names) = (language(&a), Options::default(), |name: &str| a.state(name).is_some());
        for (solver, budgets) in starved() {
            let selector = Selector { budgets: &solver, ..Selector::new(&options, &names) };
            prop_assert_eq!(&Choice { selector, budgets }.for_automaton(&a).unwrap().solution.system().language_up_to(BOUND), &expected);
        }
    }

    #[test]
    fn a_spent_budget_never_changes_a_systems_language(text in expressions::system()) {
        let (system, options): (System, _) = (text.parse().unwrap(), Options::default());
        prop_assume!(system.check_sound(&limits()).is_ok());
        let (least, names) = (system.least_solution_up_to(4), system.names());
        for (budgets, _) in starved() {
            let selector = Selector { budgets: &budgets, ..Selector::new(&options, &names) };
            prop_assert_eq!(selector.expression(&system).unwrap().system().language_up_to(4), system.language_up_to(4));
            let solved = selector.variables(&system).unwrap().into_system();
            let found = solved.least_solution_up_to(4);
            prop_assert!(system.variables().zip(solved.variables()).all(|(v, w)| least.get(v) == found.get(w)));
        }
    }
}

proptest! {
    /// The trees up to the bound, listed by definition, differ from the system's only beyond it.
    #[test]
    fn the_plain_route_has_the_trees_of_the_definition(text in prop_oneof![expressions::system(), expressions::expression()]) {
        let system: System = text.parse().unwrap();
        prop_assume!(system.check_sound(&limits()).is_ok());
        let direct = Automaton::from_system(&system, Construction::Direct, &limits()).unwrap();
        prop_assert_eq!(language(&direct), system.language_up_to(BOUND));
        prop_assert_eq!(verify(Original::Automaton(&direct), &system, &limits()), Ok(None));
    }

    #[test]
    fn the_verifier_disagrees_exactly_when_the_languages_differ(one in expressions::system(), other in expressions::system()) {
        let (one, other): (System, System) = (one.parse().unwrap(), other.parse().unwrap());
        prop_assume!(one.check_sound(&limits()).and(other.check_sound(&limits())).is_ok());
        let has = |system: &System, tree: &tree_core::Term| {
            Automaton::from_system(system, Construction::Direct, &limits()).unwrap().accepts(tree)
        };
        match verify(Original::System(&one), &other, &limits()).unwrap() {
            None => prop_assert_eq!(one.language_up_to(BOUND), other.language_up_to(BOUND)),
            Some(Difference::OnlyFirst(tree)) => prop_assert!(has(&one, &tree) && !has(&other, &tree)),
            Some(Difference::OnlySecond(tree)) => prop_assert!(!has(&one, &tree) && has(&other, &tree)),
        }
    }
}

#[test]
fn each_variable_is_verified_against_its_own_state() {
    let a = parse("a -> p  g(p) -> q  g(q) -> q");
    let check = |text: &str| {
        verify_each(Original::Automaton(&a), &text.parse().unwrap(), &limits())
            .map(|v| v.difference)
    };
    assert_eq!(check("p = a  q = g(x)*x .x g(p)"), Ok(None));
    assert_eq!(
        check("p = a  q = g(x)*x .x p"),
        Ok(Some((1, Difference::OnlySecond("a".parse().unwrap()))))
    );
    assert_eq!(check("p = a"), Ok(Some((1, Difference::OnlyFirst("g(a)".parse().unwrap())))));
}

#[test]
fn the_verifier_does_not_unfold_shared_nodes() {
    let mut arena = tree_expr::Arena::new();
    let leaf = arena.apply("a", &[]);
    let full = (0..100).fold(leaf, |below, _| arena.apply("f", &[below, below]));
    let system = System::new(arena, Vec::new(), full).unwrap();
    assert_eq!(verify(Original::System(&system), &system, &limits()), Ok(None));
}

#[test]
fn the_outcome_says_which_budget_ran_out() {
    let a = parse("a -> p  a -> q  g(q) -> p  h(p) -> q");
    let (options, budgets) = (Options::default(), Budgets { auto_planning: 5, ..Budgets::DEFAULT });
    let usual = Selector::new(&options, &|_| false);
    let selector = Selector { budgets: &budgets, ..usual };
    let solution =
        Choice { selector, budgets: CandidateBudgets::DEFAULT }.for_automaton(&a).unwrap().solution;
    assert_eq!(solution.form(), Form::Shared);
    assert_eq!(solution.reason().to_string(), "planning the flat form took over 5 steps");

    let mut budgets = CandidateBudgets::DEFAULT;
    (budgets.most_work, budgets.least_work_per_size) = (1, 0);
    let conversion = Choice { selector: usual, budgets }.for_automaton(&a).unwrap();
    assert_eq!(conversion.solution.reason(), Reason::Short);
    assert_eq!(
        conversion.fates[1..3],
        [Candidate::Reduced, Candidate::Minimal].map(|c| (c, Fate::OverBudget))
    );
}

#[test]
fn a_system_that_is_not_lowered_is_solved_as_written() {
    let (system, options): (System, _) =
        ("X = f(c, c) .c (a + Y)  Y = g(c)*c".parse().unwrap(), Options::default());
    let budgets = Budgets { lowering_base: 0, lowering_per_node: 0, ..Budgets::DEFAULT };
    let names = system.names();
    let selector = Selector { budgets: &budgets, ..Selector::of_system(&system, &options, &names) };
    let (solution, methods) =
        tree_core::internal::methods_used(|| selector.expression(&system).unwrap());
    assert_eq!(methods, ["OnlyAsWritten"]);
    assert_eq!(solution.system().language_up_to(BOUND), system.language_up_to(BOUND));
}

#[test]
fn a_monitor_hears_of_progress_and_cancels() {
    // The 20th node from the root is `a`: a million subsets, which the limits allow.
    let chain: String =
        (1..20).map(|i| format!("a(q{i}) -> q{0}  b(q{i}) -> q{0} ", i + 1)).collect();
    let a = parse(&format!("e -> q0  a(q0) -> q0  b(q0) -> q0  a(q0) -> q1 {chain} a(q20) -> p"));
    let (sender, reports) = std::sync::mpsc::channel();
    let itself = std::sync::Arc::new(std::sync::OnceLock::<Monitor>::new());
    let watched = itself.clone();
    let monitor = itself.get_or_init(|| {
        Monitor::with_progress(move |progress| {
            sender.send(progress).unwrap();
            watched.get().unwrap().cancel();
        })
    });
    let mut finished = true;
    assert!(monitor.watch(|| finished = a.determinize(&Default::default()).is_ok()).is_err());
    assert!(!finished);
    let endless = tree_core::Limits::default().with(tree_core::Limit::Work, u64::MAX);
    assert!(
        monitor
            .watch(|| finished = a.determinize(&endless).is_ok() || a.minimize(&endless).is_ok())
            .is_err()
    );
    assert!(!finished, "work with no limit is cancelled too");
    let reports: Vec<_> = reports.try_iter().collect();
    assert!(
        matches!(reports[..], [only] if 0 < only.work && only.work < only.max_work),
        "{reports:?}"
    );
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(ProptestConfig::default().cases / 15))]

    /// Large enough for uses to go straight to their loop.
    #[test]
    fn a_deep_nest_comes_back_equivalent(backs in prop::collection::vec(any::<(u16, bool)>(), 130..260)) {
        let step = |(i, &(back, skips)): (usize, &(u16, bool))| {
            let skip = if skips && i % 2 == 0 { format!("s{i}(q{}, side)", i + 1) } else { "a".into() };
            format!("e{i}(q{}) -> q{i}  b{i}(q{}) -> q{i}  {skip} -> q{i} ", i + 1, usize::from(back) % (i + 1))
        };
        let rules: String = backs.iter().enumerate().map(step).collect();
        let a = parse(&format!("a -> q{}  a -> side  g(side) -> side  top(q0) -> p {rules}", backs.len()));
        for form in [Form::Flat, Form::Shared] {
            let options = Options::default().form(form).effort(tree_eqsys::Effort::Fast).steps(true);
            let solution = a.expression(&options).unwrap().solution;
            prop_assert_eq!(verify(Original::Automaton(&a), solution.system(), &limits()), Ok(None));
        }
    }
}
