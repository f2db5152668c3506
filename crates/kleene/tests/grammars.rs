//! Equations as a grammar of S-expressions: how they are printed, and that they read back.

use kleene::tree_automata::Builder;
use kleene::tree_expr::Width;
use kleene::{Form, Format, Language, Limits, Notation, PrintOptions, SolveOptions};
use proptest::prelude::*;

fn equations() -> SolveOptions {
    SolveOptions::default().form(Form::Equations)
}

fn grammar(language: &Language, options: &SolveOptions, columns: usize) -> String {
    let mut printing = PrintOptions::default();
    (printing.notation, printing.width) = (Notation::Sexpr, Some(Width::Columns(columns)));
    language.expression(options).unwrap().write(&printing).unwrap().to_string()
}

fn reprinted(text: &str) -> String {
    match text.parse::<Language>() {
        Ok(language) => grammar(&language, &equations(), 40),
        Err(error) => error.to_string(),
    }
}

#[test]
fn a_grammar_is_printed_only_on_request() {
    let problem = "(synth-fun f ((x Int)) Int ((Start Int)) ((Start Int (x 0 (+ Start Start)))))";
    let language: Language = problem.parse().unwrap();
    assert_eq!(grammar(&language, &equations(), 100), "Start ::= x | 0 | (+ Start Start)\n");
    let usual = language.expression(&equations()).unwrap().to_string();
    assert_eq!(usual, r#"Start = x + "0" + "+"(Start, Start)"#);
    assert_eq!(
        grammar(&language, &equations().examples(true).origins(true), 100),
        "Start ::= x | 0 | (+ Start Start)  ; 0; stands for Start\n"
    );
}

#[test]
fn a_grammar_that_a_person_wrote_is_read() {
    let cases = [
        ("; lists\nS ::= nil\nS ::= (cons (b | a) S)", "S ::= nil | (cons (a | b) S)\n"),
        ("Ops ::= (| x Ops) | (|| x x)", "Ops ::= (|| x x) | (| x Ops)\n"),
        ("; none\nS ::= ∅", "; a grammar of S-expressions\nL ::= ∅\n"),
        (
            "<E> ::= (first <E>) | (second <E>) | (third <E>) | end",
            "E ::= end | (first E) | (second E)\n    | (third E)\n",
        ),
    ];
    for (text, expected) in cases {
        assert_eq!(reprinted(text), expected);
    }
}

#[test]
fn a_mistake_is_shown_at_its_place() {
    let cases = [
        ("E ::= (- E) | E + E | x", "expected `|` or the next rule, found `+`"),
        ("E ::= (- E) | f(E, E) | x", "expected a blank"),
        ("E ::= (- E) | a|b", "this may be one name or several alternatives"),
        ("E ::= (f a | b)", "expected `)`, found `|`"),
        ("E ::= (- E) |", "expected a term"),
        ("E ::= a | (E a)", "a nonterminal takes no arguments"),
    ];
    for (text, expected) in cases {
        assert!(reprinted(text).contains(expected), "{text}: {}", reprinted(text));
    }
    let mistyped: Language = "Start ::= x | (neg Strat) | (+ Start Start)".parse().unwrap();
    assert!(mistyped.warnings()[0].message.contains("`Strat`"));
}

#[test]
fn a_grammar_of_terms_is_still_read_as_one() {
    for text in ["E ::= x | f(E, E)", r#"E ::= "a" | b"#, "E ::= a  # not | (b)"] {
        assert_eq!(Format::detect(text), Ok(Format::Rtg), "{text}");
    }
}

#[cfg(feature = "serde")]
#[test]
fn a_class_has_the_name_that_let_gives_it() {
    let egraph = r#"{"nodes": {
        "one": {"op": "One", "eclass": "Math-0"},
        "neg": {"op": "Neg", "children": ["one"], "eclass": "Math-1"},
        "abs": {"op": "Abs", "children": ["neg"], "eclass": "Math-0"},
        "mul": {"op": "Mul", "children": ["neg", "neg"], "eclass": "Math-2"}},
      "root_eclasses": ["Math-2"],
      "class_data": {"Math-1": {"let": "$m1"}, "Math-2": {"let": "square"}}}"#;
    assert_eq!(
        grammar(&egraph.parse().unwrap(), &equations().origins(true), 100),
        "square ::= (Mul m1 m1)             ; stands for Math-2\n\
         m1     ::= (Neg (One | (Abs m1)))  ; stands for Math-1\n"
    );
}

/// A name made of what means something in a grammar, or at the start of another format.
fn name() -> impl Strategy<Value = String> {
    const PIECES: [&str; 30] = [
        "a",
        "Top",
        "::=",
        "∅",
        "|",
        "(",
        ")",
        ";",
        "\"",
        "\\",
        " ",
        "\n",
        "\r",
        "#",
        "%",
        "/*",
        "_",
        "as",
        "let",
        "Constant",
        "(_ bv0 8)",
        "Constant Int",
        "{",
        "<",
        "@NTA",
        "digraph",
        "Ops",
        "->",
        "\u{feff}",
        "0",
    ];
    prop::collection::vec(prop::sample::select(&PIECES[..]), 0..3)
        .prop_map(|pieces| pieces.concat())
}

proptest! {
    #[test]
    fn every_grammar_reads_back(names in prop::array::uniform6(name()), columns in 10..60usize) {
        let [f, g, a, b, top, inner] = &names;
        let mut builder = Builder::new();
        let top = builder.state(&format!("{top}top"));
        let [inner, leaf] = [&format!("{inner}inner"), "q"].map(|name| builder.state(name));
        builder.final_state(top);
        builder.rule(a, &[], leaf);
        builder.rule(b, &[], leaf);
        builder.rule(b, &[], inner);
        builder.rule(g, &[inner], inner);
        if columns % 3 > 0 {
            builder.rule(f, &[leaf, inner, inner], top);
        }
        builder.rule(a, &[], top);
        let language = Language::from(builder.finish(&Limits::default()).unwrap());
        let options = equations().examples(true).origins(true).steps(columns % 2 == 0);
        let text = grammar(&language, &options, columns);
        prop_assert_eq!(Format::detect(&text), Ok(Format::Sexpr), "{}", text);
        let read: Language = text.parse().map_err(|error| format!("{error}\n{text}")).unwrap();
        let same = read.automaton().unwrap().is_equivalent(language.automaton().unwrap(), &Limits::default());
        prop_assert_eq!(same, Ok(true), "{}", text);
    }
}
