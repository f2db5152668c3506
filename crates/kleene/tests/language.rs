//! What [`Language`] decides for every front end: the kind, names, limits and cancelling.
#![cfg(feature = "cli")]

use kleene::tree_core::{Rank, Symbol};
use kleene::{
    Bounds, Construction, DiagnosticKind, Error, ErrorKind, Fact, Form, Format, Input, Kind,
    Language, Limit, Limits, Method, Monitor, Notation, ReadOptions, SolveOptions,
};

fn regex(text: &str) -> Language {
    Language::read(Input::new(text).format(Format::Regex)).unwrap()
}

fn named(text: &str, name: &str) -> Input {
    Input::new(text).options(ReadOptions::default().automaton(name))
}

#[test]
fn words_are_deterministic_from_their_first_letter_whatever_their_leaf() {
    let text =
        "Final States p  Transitions x -> r  a(r) -> r  b(r) -> r  a(r) -> q  b(q) -> p  a(q) -> p";
    let trees: Language = text.parse().unwrap();
    let words = Language::read(Input::new(text).notation(Notation::Word)).unwrap();
    assert_eq!((trees.kind(), words.kind()), (Kind::Trees, Kind::Words));
    for (language, states) in [(&trees, 4), (&words, 3)] {
        let minimal = language.minimize().unwrap();
        let info = minimal.info().unwrap();
        assert_eq!(info.get("states"), Some(&Fact::Number(states)));
        assert_eq!(info.get("deterministic"), Some(&Fact::Flag(true)));
        assert!(minimal.is_equivalent(&trees).unwrap());
        assert_eq!(minimal.output_format(), Format::Timbuk);
    }
}

#[test]
fn a_symbol_that_branches_makes_trees_of_words() {
    let wider = regex("a*").with_symbols(&[Symbol::new("f", Rank(2))]).unwrap();
    assert_eq!((wider.kind(), wider.output_format()), (Kind::Trees, Format::Timbuk));
    let others = wider.complement().unwrap();
    assert_eq!(others.witness().unwrap().unwrap().to_string(), "f(nil, nil)");

    let asked = Language::read(Input::new("f(a, a)").notation(Notation::Word)).unwrap();
    assert_eq!((asked.kind(), asked.warnings()[0].kind), (Kind::Trees, DiagnosticKind::Note));
}

#[test]
fn a_name_that_matches_no_automaton_is_an_error() {
    let one = "Automaton one  Final States q  Transitions x -> q";
    let two = "(synth-fun f ((x Int)) Int ((S Int)) ((S Int (x))))
               (synth-fun g ((y Int)) Int ((S Int)) ((S Int (y))))";
    let pair = |a, b, name| Language::read_pair(named(a, name), named(b, name));
    let is_unknown = |error: Error| error.diagnostic().kind == DiagnosticKind::UnknownName;
    assert!(is_unknown(Language::read(named("x", "g")).unwrap_err()));
    // With the name `one`, the function of `two` would be a guess.
    for (a, b, name) in [("x", two, "gg"), (two, "x", "gg"), ("x", one, "g"), (one, two, "one")] {
        assert!(is_unknown(pair(a, b, name).unwrap_err()), "{a}, {b}, {name}");
    }
    for (other, name, is_equal) in [("x", "f", true), (one, "f", true), ("x", "g", false)] {
        let (a, b) = pair(other, two, name).unwrap();
        assert_eq!(a.is_equivalent(&b).unwrap(), is_equal);
    }
}

type Operation = fn(&Language, &Language) -> Result<String, Error>;

fn written(language: Language) -> Result<String, Error> {
    Ok(language.write(language.output_format())?.value.to_string())
}

fn verified() -> SolveOptions {
    SolveOptions::default().verify(true)
}

/// Each operation that can blow up, with an answer that does not depend on a budget.
const OPERATIONS: &[(&str, Operation)] = &[
    ("expression", |a, _| Ok(a.expression(&verified())?.is_verified().to_string())),
    ("equations", |a, _| {
        Ok(a.expression(&verified().form(Form::Equations))?.is_verified().to_string())
    }),
    ("paper", |a, _| Ok(a.solve(&verified().method(Method::Paper))?.is_verified().to_string())),
    ("regex", |a, _| Ok(a.regex(&verified())?.is_verified().to_string())),
    ("equivalence", |a, b| Ok(a.equivalence(b)?.holds().to_string())),
    ("inclusion", |a, b| Ok(a.inclusion(b)?.holds().to_string())),
    ("union", |a, b| written(a.union(b)?)),
    ("intersection", |a, b| written(a.intersection(b)?.minimize()?)),
    ("difference", |a, b| written(a.difference(b)?.minimize()?)),
    ("complement", |a, _| written(a.complement()?.minimize()?)),
    ("determinize", |a, _| written(a.determinize()?.complete()?)),
    ("reduce", |a, _| written(a.reduce()?.minimize()?)),
    ("construct", |a, _| written(a.construct(Construction::Position)?)),
    ("enumerate", |a, _| Ok(a.enumerate(None)?.next().unwrap()?.flat()?.to_string())),
    ("counts", |a, _| Ok(a.counts(Bounds::size(5..=5))?[0].to_string())),
    ("heights", |a, _| Ok(a.counts(Bounds::height(5..=5))?[0].to_string())),
    ("sample", |a, _| Ok(a.sample(Some(Bounds::size(5..=5)), 2, 0)?.value.len().to_string())),
];

#[test]
fn each_limit_at_its_extremes_gives_the_right_answer_or_names_the_limit() {
    let (a, b) = (regex("(a|b)*ab"), regex("a(a|b)*"));
    let limits = [Limit::Input, Limit::States, Limit::Rules, Limit::Rank, Limit::Size, Limit::Work];
    for (name, operation) in OPERATIONS {
        let expected = operation(&a, &b).unwrap();
        for (limit, max) in limits.into_iter().flat_map(|l| [(l, 0), (l, 1), (l, u64::MAX)]) {
            match operation(&a.with_limits(Limits::default().with(limit, max)), &b) {
                Ok(answer) => assert_eq!(answer, expected, "{name}, {limit:?} {max}"),
                Err(error) => assert!(
                    max < u64::MAX
                        && matches!(error.kind(), ErrorKind::Limit(e) if e.limit == limit),
                    "{name}, {limit:?} {max}: {error}"
                ),
            }
        }
    }
}

#[test]
fn each_operation_stops_when_it_is_cancelled() {
    let unlimited = Limits::default().with(Limit::Work, u64::MAX);
    let (a, b) = (regex("(a|b)*ab").with_limits(unlimited), regex("a(a|b)*"));
    for (name, operation) in OPERATIONS.iter().filter(|(name, _)| *name != "union") {
        let (monitor, mut outcome) = (Monitor::new(), None);
        monitor.cancel();
        assert!(monitor.watch(|| outcome = Some(operation(&a, &b))).is_err());
        assert!(outcome.unwrap().is_err(), "{name} ran to its end");
    }
}

/// The copies that would replace these chain rules are far more than the limit allows.
#[test]
fn a_grammar_of_precedences_is_not_expanded() {
    let n = 600;
    let levels =
        |line: fn(usize, usize) -> String| (0..n).map(|i| line(i, i + 1)).collect::<String>();
    let equations =
        levels(|i, j| format!("X{i} = X{j} + op{i}(X{i}, X{j})\n")) + &format!("X{n} = a");
    let rules = levels(|i, j| format!("X{i} -> X{j}\nX{i} -> op{i}(X{i} X{j})\n"));
    let grammar = format!("X0\n{rules}X{n} -> a\n");
    let limits = kleene::Limits::default().with(kleene::tree_core::Limit::Rules, 50_000);
    let read = |text: &str| {
        let options = kleene::ReadOptions::default().limits(limits);
        Language::read(kleene::Input::new(text).options(options)).unwrap()
    };
    let wider = read(&equations.replace("op7(X7, X8)", "op7(X7, X7)"));
    for language in [read(&equations), read(&grammar)] {
        assert!(language.is_equivalent(&read(&equations)).unwrap());
        assert!(language.inclusion(&wider).unwrap().holds());
        let answer = language.equivalence(&wider).unwrap().to_string();
        assert_eq!(answer, "no\nop7(a, op7(a, a))  # in B, not in A");
        assert_eq!(language.info().unwrap().get("finite").unwrap().to_string(), "no");
        assert!(language.automaton().is_err());
        let expanded = language.with_limits(Default::default());
        assert!(expanded.accepts(&expanded.parse_tree("op3(a, op9(a, a))").unwrap()).unwrap());
    }
}

/// With 600 levels, the chain rules are not expanded on reading.
#[test]
fn a_comparison_gives_one_answer_however_many_chain_rules_there_are() {
    for n in [3, 600] {
        let grammar = |leaf: &str| -> Language {
            let names: String = (0..=n).map(|i| format!("(X{i} Int)")).collect();
            let level = |i: usize| format!("(X{i} Int (X{j} (op X{i} X{j})))", j = i + 1);
            let levels: String = (0..n).map(level).collect();
            let text = format!("(synth-fun f () Int ({names}) ({levels} (X{n} Int ({leaf}))))");
            text.parse().unwrap()
        };
        let (seven, any) = (grammar("7"), grammar("(Constant Int)"));
        assert_eq!(seven.inclusion(&any).unwrap().to_string(), "yes", "{n} levels");

        let rootless: Language =
            r#"{"nodes": {"n": {"op": "a", "children": [], "eclass": "c"}}}"#.parse().unwrap();
        let error = rootless.inclusion(&grammar("7")).unwrap_err();
        assert!(error.to_string().contains("no root"), "{n} levels: {error}");
    }
}
