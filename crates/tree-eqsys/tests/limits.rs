//! Every limit at its extremes, and cancelling, in every method, form and effort.

use tree_core::internal::cancelled_midway;
use tree_core::{Limit, Limits, Monitor};
use tree_eqsys::{Effort, Form, Method, Options, Solution, SolveError, System};

type Solver = fn(&System, &Options) -> Result<Solution, SolveError>;
const SOLVERS: [Solver; 2] = [System::expression, System::solve];
const LIMITS: [Limit; 6] =
    [Limit::Input, Limit::States, Limit::Rules, Limit::Rank, Limit::Size, Limit::Work];

fn every_setting() -> Vec<Options> {
    let mut settings = Vec::new();
    for form in [Form::Auto, Form::Flat, Form::Shared, Form::Equations] {
        for steps in [false, true] {
            let options = Options::default().form(form).steps(steps);
            settings.extend(
                [Effort::Fast, Effort::Default, Effort::Max]
                    .map(|effort| options.clone().effort(effort)),
            );
            settings.push(options.method(Method::Paper));
        }
    }
    settings
}

fn unlimited() -> Limits {
    LIMITS.iter().fold(Limits::default(), |limits, &limit| limits.with(limit, u64::MAX))
}

fn clique(len: usize) -> System {
    let sum = |i| (0..len).map(|j| format!(" + e{i}_{j}(X{j})")).collect::<String>();
    (0..len).map(|i| format!("X{i} = a{}\n", sum(i))).collect::<String>().parse().unwrap()
}

/// Its grammar has 2^`len` nonterminals.
fn doublings(len: usize) -> System {
    let equations: String = (0..len).map(|n| format!("X{n} = X{0} .c X{0}\n", n + 1)).collect();
    format!("{equations}X{len} = c + g(c)").parse().unwrap()
}

fn limit_of<T>(result: Result<T, SolveError>) -> Option<Limit> {
    match result {
        Err(SolveError::Limit(error)) => Some(error.limit),
        _ => None,
    }
}

#[test]
fn an_extreme_limit_gives_the_right_language_or_its_own_error() {
    for text in ["X = a + f(X, X)", "X = a + g(X) .c Y  Y = b"] {
        let system: System = text.parse().unwrap();
        let expected = system.language_up_to(5);
        for (limit, max) in
            LIMITS.into_iter().flat_map(|limit| [0, 1, u64::MAX].map(|max| (limit, max)))
        {
            let limits = Limits::default().with(limit, max);
            for (options, solve) in
                every_setting().iter().flat_map(|options| SOLVERS.map(|solve| (options, solve)))
            {
                // The longest search is slow, so it runs only under the limits that solving reads.
                if options.effort == Effort::Max
                    && (options.steps || !matches!(limit, Limit::Size | Limit::Work))
                {
                    continue;
                }
                match solve(&system, &options.clone().limits(limits)) {
                    Ok(solution) => {
                        assert_eq!(solution.system().language_up_to(5), expected);
                        assert!(
                            solution.form() != Form::Flat
                                || solution.size().0 <= limits.get(Limit::Size)
                        );
                        assert!(limit != Limit::Work || max > 1, "{options:?} did no work");
                    }
                    error => assert!(
                        max <= 1 && limit_of(error) == Some(limit),
                        "{limit:?} {max} {options:?}"
                    ),
                }
            }
        }
    }
}

#[test]
fn a_size_that_overflows_passes_the_largest_limit() {
    let options = Options::default().form(Form::Flat).effort(Effort::Fast).limits(unlimited());
    assert_eq!(limit_of(clique(70).expression(&options)), Some(Limit::Size));
    let options = options.limits(Limits::default().with(Limit::Size, u64::MAX));
    for method in [Method::Compact, Method::Paper] {
        assert_eq!(
            limit_of(doublings(70).expression(&options.clone().method(method))),
            Some(Limit::Size)
        );
    }
}

#[test]
fn a_flat_form_that_would_fill_the_memory_is_refused_by_the_work_limit() {
    let limits = Limits::default().with(Limit::Size, u64::MAX);
    let options = Options::default().form(Form::Flat).effort(Effort::Fast).limits(limits);
    assert_eq!(limit_of(clique(40).expression(&options)), Some(Limit::Work));
}

#[test]
fn no_setting_gives_a_result_once_it_is_cancelled() {
    let monitor = Monitor::new();
    monitor.cancel();
    let (plain, with_operators) = (clique(3), "X = a + g(X) .c b".parse::<System>().unwrap());
    let watched = monitor.watch(|| {
        assert_eq!(limit_of(with_operators.check_sound(&unlimited())), Some(Limit::Work));
        for options in every_setting() {
            for solve in SOLVERS {
                assert_eq!(
                    limit_of(solve(&plain, &options.clone().limits(unlimited()))),
                    Some(Limit::Work),
                    "{options:?}"
                );
            }
        }
    });
    assert!(watched.is_err());
}

/// No limit can be reached here, so an error about the work shows that cancelling stopped it.
#[test]
fn cancelling_stops_each_stage_under_the_largest_limits() {
    let ring = |i: usize| format!("X{i} = a + f(X{}) + g(X{})\n", 2 * i % 2001, (2 * i + 1) % 2001);
    let tangle: System = (0..2001).map(ring).collect::<String>().parse().unwrap();
    let fast = Options::default().effort(Effort::Fast).limits(unlimited());
    for (stage, system, options) in [
        ("lowering", doublings(60), fast.clone().form(Form::Equations)),
        ("planning", tangle.clone(), fast.clone().form(Form::Flat)),
        ("the shared form", tangle, fast.clone().form(Form::Shared)),
        ("writing", clique(40), fast.clone().form(Form::Flat)),
        ("writing steps", clique(40), fast.clone().form(Form::Flat).steps(true)),
        ("substituting", clique(40), fast.clone().method(Method::Paper)),
    ] {
        assert_eq!(
            limit_of(cancelled_midway(|| system.expression(&options))),
            Some(Limit::Work),
            "{stage}"
        );
    }
}

#[test]
fn cancelling_stops_the_search_for_a_cover() {
    let rule = |n: usize| format!(" + f(X{}, X{})", n * n % 13, (n * n * n + n / 5) % 13);
    let equation =
        |i: usize| format!("X{i} = a{i}{}\n", (20 * i..20 * i + 20).map(rule).collect::<String>());
    let system: System = (0..13).map(equation).collect::<String>().parse().unwrap();
    let options = Options::default().form(Form::Equations).effort(Effort::Max).limits(unlimited());
    let finished = system.expression(&options).unwrap();
    assert!(cancelled_midway(|| system.expression(&options)).unwrap().size() > finished.size());
}

#[test]
fn cancelling_stops_the_simplifier() {
    let expression: tree_expr::Expression = "a + 0".parse().unwrap();
    assert_eq!(expression.clone().simplify().to_string(), "a");
    let monitor = Monitor::new();
    monitor.cancel();
    assert!(monitor.watch(|| assert_eq!(expression.simplify().to_string(), "a + 0")).is_err());
}
