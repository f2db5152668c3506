//! Every operation under every limit at 0, 1 and its maximum, and under cancelling.

mod common;

use common::{nth_from_root, parse};
use tree_automata::internal::{Original, verify};
use tree_automata::{Automaton, Builder, Construction, Height, shortest_expression};
use tree_core::internal::cancelled_midway;
use tree_core::{Limit, LimitError, Limits, Monitor, Size, Term};
use tree_eqsys::{Effort, Form, Method, Options, SolveError, System};

const LIMITS: [Limit; 6] =
    [Limit::Input, Limit::States, Limit::Rules, Limit::Rank, Limit::Size, Limit::Work];

fn unlimited() -> Limits {
    LIMITS.into_iter().fold(Limits::default(), |limits, limit| limits.with(limit, u64::MAX))
}

/// A result, in a form that does not depend on the method that found it.
#[derive(Debug)]
enum Answer {
    Language(Automaton),
    Expression(System),
    Value(String),
}

impl Answer {
    fn normal_form(self) -> String {
        let limits = Limits::default();
        let automaton = match self {
            Self::Value(text) => return text,
            Self::Language(automaton) => automaton,
            Self::Expression(system) => {
                Automaton::from_system(&system, Construction::Direct, &limits).unwrap()
            }
        };
        automaton.minimize(&limits).unwrap().without_unused_symbols().to_string()
    }
}

fn value(value: impl std::fmt::Debug) -> Answer {
    Answer::Value(format!("{value:?}"))
}

fn limit_of(error: SolveError) -> LimitError {
    let SolveError::Limit(error) = error else { panic!("not a limit: {error}") };
    error
}

type Operation = Box<dyn Fn(&Automaton, &Automaton, &Limits) -> Result<Answer, LimitError>>;

/// Every public operation that takes limits, on one automaton or two.
fn operations() -> Vec<(String, Operation)> {
    use Answer::{Expression, Language};
    type Plain = fn(&Automaton, &Automaton, &Limits) -> Result<Answer, LimitError>;
    let plain: [(&str, Plain); 28] = [
        ("union", |a, b, l| a.union_within(b, l).map(Language)),
        ("intersection", |a, b, l| a.intersection(b, l).map(Language)),
        ("difference", |a, b, l| b.difference(a, l).map(Language)),
        ("complement", |a, _, l| a.complement(l).map(Language)),
        ("complete", |a, _, l| a.complete(l).map(Language)),
        ("determinize", |a, _, l| a.determinize(l).map(Language)),
        ("minimize", |a, _, l| a.minimize(l).map(Language)),
        ("reduce", |a, _, l| a.reduce(l).map(Language)),
        ("shorten", |a, _, l| a.shorten(l).map(Language)),
        ("simulation", |a, _, l| {
            let simulation = a.simulation(l)?;
            Ok(value(Vec::from_iter(a.states().map(|q| Vec::from_iter(simulation.simulators(q))))))
        }),
        ("is_included_in", |a, b, l| b.is_included_in(a, l).map(value)),
        ("is_equivalent", |a, b, l| a.is_equivalent(b, l).map(value)),
        ("inclusion_counterexample", |a, b, l| {
            Ok(value(b.inclusion_counterexample(a, l)?.map(|t| b.accepts(&t) && !a.accepts(&t))))
        }),
        ("equivalence_counterexample", |a, b, l| {
            Ok(value(a.equivalence_counterexample(b, l)?.is_some()))
        }),
        ("witness", |a, _, l| a.witness(l).map(value)),
        ("ambiguous_tree", |a, _, l| Ok(value(a.ambiguous_tree(l)?.map(|t| a.accepts(&t))))),
        ("shared_ambiguous_tree", |a, _, l| Ok(value(a.shared_ambiguous_tree(l)?.is_some()))),
        ("trees", |a, _, l| a.trees(l).take(9).collect::<Result<Vec<_>, _>>().map(value)),
        ("enumerate", |a, _, l| a.census(l).enumerate(9, Some(Size(4))).map(value)),
        ("counts", |a, _, l| a.census(l).counts(Size(0)..=Size(9)).map(value)),
        ("counts_by_height", |a, _, l| {
            a.census(l).counts_by_height(Height(0)..=Height(4)).map(value)
        }),
        ("total", |a, _, l| a.census(l).total().map(value)),
        ("sample", |a, _, l| {
            let is_right = |t: &Term| t.size() == 5 && a.accepts(t);
            Ok(value(a.census(l).sample(Size(5), 3, 0)?.iter().filter(|t| is_right(t)).count()))
        }),
        ("sample_shared", |a, _, l| Ok(value(a.census(l).sample_shared(None, 3, 0)?.len()))),
        ("finish", |_, _, l| {
            let mut builder = Builder::new();
            let [p, q] = ["p", "q"].map(|name| builder.state(name));
            builder.rule("a", &[], p).rule("f", &[q, q], p).epsilon(p, q).final_state(q);
            builder.finish(l).map(Language)
        }),
        ("verify", |a, _, l| {
            verify(Original::Automaton(a), &a.to_system(), l).map(value).map_err(limit_of)
        }),
        ("solve", |a, _, l| {
            let solution = a.solve(&Options::default().limits(*l)).map_err(limit_of)?;
            Ok(Expression(solution.into_system()))
        }),
        ("shortest_expression", |a, _, l| {
            let found = shortest_expression(&a.to_system(), &Options::default().limits(*l));
            Ok(Expression(found.map_err(limit_of)?.solution.into_system()))
        }),
    ];
    let mut all: Vec<(String, Operation)> = Vec::new();
    for (name, operation) in plain {
        all.push((name.into(), Box::new(operation)));
    }
    for construction in [
        Construction::Direct,
        Construction::Equation,
        Construction::Position,
        Construction::Follow,
        Construction::Continuation,
    ] {
        let build = move |a: &Automaton, _: &Automaton, l: &Limits| {
            Automaton::from_system(&a.to_system(), construction, l).map(Language).map_err(limit_of)
        };
        all.push((format!("{construction:?}"), Box::new(build)));
    }
    for form in [Form::Auto, Form::Flat, Form::Shared, Form::Equations] {
        for method in [Method::Compact, Method::Paper] {
            let solve = move |a: &Automaton, _: &Automaton, l: &Limits| {
                let options = Options::default().form(form).method(method).limits(*l);
                Ok(Expression(a.expression(&options).map_err(limit_of)?.solution.into_system()))
            };
            all.push((format!("expression {form:?} {method:?}"), Box::new(solve)));
        }
    }
    all
}

/// An ambiguous automaton, a deterministic one, one with a finite language, and an empty one.
fn small_automata() -> [Automaton; 4] {
    [
        parse("p q", "a -> p  a -> q  b -> q  g(p) -> q  g(q) -> q  f(p, q) -> p  f(q, q) -> p"),
        parse("p", "a -> p  g(p) -> q  g(q) -> p  f(q, p) -> p  f(p, p) -> q"),
        parse("r", "a -> p  a -> q  b -> q  f(p, q) -> r  f(q, p) -> r"),
        parse("p", "g(p) -> p"),
    ]
}

#[test]
fn an_extreme_limit_gives_the_right_answer_or_its_own_error() {
    let automata = small_automata();
    for (name, operation) in operations() {
        for (a, b) in automata.iter().zip(automata.iter().cycle().skip(1)) {
            let expected = operation(a, b, &Limits::default()).unwrap().normal_form();
            assert_eq!(operation(a, b, &unlimited()).unwrap().normal_form(), expected, "{name}");
            for (limit, max) in
                LIMITS.into_iter().flat_map(|limit| [0, 1, u64::MAX].map(|max| (limit, max)))
            {
                match operation(a, b, &Limits::default().with(limit, max)) {
                    Ok(answer) => {
                        assert_eq!(answer.normal_form(), expected, "{name}, {limit:?} {max}")
                    }
                    Err(error) => {
                        assert_eq!((error.limit, error.max), (limit, max), "{name}");
                        assert!(max < u64::MAX, "{name}: {error}");
                    }
                }
            }
        }
    }
}

#[test]
fn what_no_memory_can_hold_is_an_error_under_the_largest_limits() {
    let limits = unlimited();
    for height in [50, 100] {
        let doubling = common::each(height, |i, j| format!("f(q{i}, q{i}) -> q{j}"));
        let a = parse(&format!("q{height}"), &format!("a -> q0 {doubling}"));
        let errors = [
            a.witness(&limits).unwrap_err(),
            a.trees(&limits).next().unwrap().unwrap_err(),
            a.inclusion_counterexample(&parse("", ""), &limits).unwrap_err(),
            a.union(&a).ambiguous_tree(&limits).unwrap_err(),
        ];
        assert_eq!(errors.map(|error| error.limit), [Limit::Size; 4]);

        let children = vec!["p"; height].join(", ");
        let wide = parse("r", &format!("a -> p  b -> p  b -> r  f({children}) -> r"));
        for result in [wide.complete(&limits), wide.determinize(&limits)] {
            assert_eq!(result.unwrap_err().limit, Limit::Rules);
        }
    }

    let census = parse("q", "a -> q  g(q) -> q").census(&limits);
    for last in [1 << 50, u64::MAX] {
        let errors = [
            census.count(Size(last)).unwrap_err(),
            census.counts(Size(0)..=Size(last)).unwrap_err(),
            census.counts_by_height(Height(0)..=Height(last)).unwrap_err(),
            census.sample(Size(last), 1, 0).unwrap_err(),
        ];
        assert_eq!(errors.map(|error| error.limit), [Limit::Work; 4]);
    }

    let options = Options::default().form(Form::Flat).effort(Effort::Fast).limits(limits);
    assert_eq!(limit_of(clique(60).expression(&options).unwrap_err()).limit, Limit::Size);
}

/// Each state leads to every state, by a symbol of its own.
fn clique(states: usize) -> Automaton {
    let from = |i, _| common::each(states, |j, _| format!("s{i}_{j}(q{i}) -> q{j}"));
    parse("q0", &format!("e -> q0 {}", common::each(states, from)))
}

#[test]
fn cancelled_work_gives_the_right_answer_or_an_error() {
    let (monitor, [a, b, ..]) = (Monitor::new(), small_automata());
    monitor.cancel();
    for (name, operation) in operations() {
        for limits in [Limits::default(), unlimited()] {
            let mut outcome = None;
            assert!(monitor.watch(|| outcome = Some(operation(&a, &b, &limits))).is_err());
            match outcome.unwrap() {
                Ok(answer) => {
                    let expected = operation(&a, &b, &limits).unwrap().normal_form();
                    assert_eq!(answer.normal_form(), expected, "{name}");
                }
                Err(error) => assert_eq!(error.limit, Limit::Work, "{name}"),
            }
        }
    }
}

#[test]
fn long_work_stops_when_it_is_cancelled_under_the_largest_limits() {
    #[track_caller]
    fn stops<T>(task: impl FnOnce() -> Result<T, LimitError>) {
        assert_eq!(cancelled_midway(task).err().map(|error| error.limit), Some(Limit::Work));
    }
    let limits = &unlimited();
    let hard = parse("q40", &nth_from_root(40));
    let every = parse("t", "end -> t  a(t) -> t  b(t) -> t");
    stops(|| hard.determinize(limits));
    stops(|| hard.minimize(limits));
    stops(|| hard.complement(limits));
    stops(|| every.difference(&hard, limits));

    let long = common::every_word_in_disguise(40);
    stops(|| every.is_included_in(&long, limits));
    stops(|| every.inclusion_counterexample(&long, limits));

    let chain = parse("q6000", &common::each(6_000, |i, j| format!("e -> q{i}  a(q{i}) -> q{j}")));
    stops(|| chain.intersection(&chain, limits));
    stops(|| chain.simulation(limits));
    stops(|| chain.reduce(limits));
    stops(|| chain.shorten(limits));
    stops(|| {
        parse("p", &format!("a -> p  b -> q  f({}) -> p", ["p"; 19].join(", "))).complete(limits)
    });
    stops(|| {
        parse("r", &format!("a -> p  b -> p  b -> r  f({}) -> r", ["p"; 30].join(", ")))
            .determinize(limits)
    });

    let binary = parse("t", "a -> t  f(t, t) -> t");
    let census = binary.census(limits);
    stops(|| binary.trees(limits).try_for_each(|tree| tree.map(drop)));
    stops(|| census.count(Size(1_000_001)));
    stops(|| census.count_by_height(Height(60)));
    stops(|| census.sample(Size(101), usize::MAX, 0));

    let dense = clique(150);
    for effort in [Effort::Fast, Effort::Max] {
        let options = Options::default().form(Form::Flat).effort(effort).limits(*limits);
        stops(|| dense.expression(&options).map_err(limit_of));
    }
    let options = Options::default().method(Method::Paper).limits(*limits);
    stops(|| dense.expression(&options).map_err(limit_of));
}

#[test]
fn a_matcher_is_right_again_after_it_was_cancelled() {
    let even = parse("e", "z -> e  s(e) -> o  s(o) -> e");
    let (tree, monitor): (Term, _) = ("s(s(z))".parse().unwrap(), Monitor::new());
    monitor.cancel();
    let mut matcher = None;
    assert!(
        monitor
            .watch(|| matcher.insert(tree_automata::Matcher::new(&even)).accepts(&tree))
            .is_err()
    );
    assert!(matcher.unwrap().accepts(&tree));
}
