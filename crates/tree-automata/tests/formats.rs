//! The readers, on each form that files take.

mod common;

use std::collections::BTreeSet;

use tree_automata::{Automaton, Format, ReadOptions};
use tree_core::{DiagnosticKind, Limit, Parsed, ReadError, Symbol};

use common::limits;

fn read(format: Format, text: &str) -> Parsed<Automaton> {
    Automaton::read(text, format, &ReadOptions::default())
        .unwrap_or_else(|error| panic!("{error}\n{text}"))
}

/// Checks each text's trees of up to four nodes, and that its only warning is why it has none.
fn assert_languages(format: Format, cases: &[(&str, &str)]) {
    for (text, trees) in cases {
        let Parsed { value, warnings, .. } = read(format, text);
        assert_eq!(common::language_up_to(&value, 4), trees.parse().unwrap(), "{text}");
        let kinds = warnings.iter().map(|warning| warning.kind);
        let kinds: Vec<_> = kinds.filter(|&kind| kind != DiagnosticKind::Note).collect();
        let expected = value.is_empty().then_some(DiagnosticKind::Empty);
        assert_eq!(kinds, Vec::from_iter(expected), "{text}\n{warnings:?}");
    }
}

#[test]
fn timbuk_dialects() {
    assert_languages(
        Format::Timbuk,
        &[
            ("Ops\nAutomaton A\nStates\nFinal States q\nTransitions\na -> p\nf(p)->q", "f(a)"),
            (
                "Ops a:0 a:0\n f: 1\n g : 1\nAutomaton\nStates\n p:0\n q:0 p\nFinal\nStates q:0\nTransitions a() -> p f ( p )\n->\nq",
                "f(a)",
            ),
            (
                "Final States q Transitions f -> p  f(p) -> q  f(p, p) -> q  f(p) -> q",
                "f(f) f(f, f)",
            ),
            (
                "Final States 7 Transitions 0 -> q9223372036854775809  s(q9223372036854775809) -> [q_1|p_2]  s([q_1|p_2]) -> 7",
                "s(s(\"0\"))",
            ),
            (
                "Ops [0,0,1]:0 [1]:2\nFinal States 0\nTransitions\n[0,0,1] -> 1\n[1](1, 1) -> 0",
                "\"[1]\"(\"[0,0,1]\", \"[0,0,1]\")",
            ),
            ("States p q r Final States r Transitions q -> r  p -> q  r -> p  a -> p", "a"),
            ("Ops p:0 States p Final States r Transitions p -> r  a -> p", "p"),
            ("States q Final States Transitions a -> q", ""),
            ("Ops Automaton A States Final States q Transitions", ""),
            (
                "/* DFTA */ Final States q1 .\nTransitions .\n'it''s' -> q0.\n'a b'(q0) -> q1. % why\n1.5 -> q1.",
                "\"a b\"(it's) \"1.5\"",
            ),
            (
                "OPS A:0\r\nautomaton A\r\nSTATES q\r\nfinal states q\r\nTRANSITIONS\r\n\tA\u{a0}→ q \r\n",
                "A",
            ),
            (
                "Ops set:1 const:0\nStates set final rules\nFinal States rules\nTransitions\nconst -> set\nset(set) -> final\nfinal -> rules",
                "set(const)",
            ),
            (
                "Ops xsl:if:1 Final States q:1 Transitions a -> q:2  xsl:if(q:2) -> q:1",
                "\"xsl:if\"(a)",
            ),
            ("Transitions\na -> q;\nb -> p;\nFinal States: q, p", "a b"),
            (
                "Ops a:0 b:0\nConst c\nVars X\nTRS R\nb -> q\nf(X) ->\n X\nSet S\nb\nAutomaton A\nFinal States q\nTransitions\na -> q\n\
             Patterns\nf(_)\nEquations E\nRules\nb -> q\nApproximation P\nStates r\nRules\n[f(X) -> q] -> [b -> q]",
                "a",
            ),
        ],
    );
}

#[test]
fn any_run_that_libvata_takes_for_a_symbol_is_one() {
    for sign in
        ["%", ";", ".", "..", "=>", "<=>", "==>", "[", "]", "a.", "a%b", "'", "→", "|", "--"]
    {
        let symbol = Symbol::constant(sign);
        let trees = format!("{symbol} {symbol}({symbol}, {symbol})");
        let rules = format!(
            "Automaton A\nStates q\nFinal States q\nTransitions\n{sign} -> q\n{sign}(q,q) -> q\n"
        );
        let declared = format!("Ops {sign}:0 ]:1 {sign}:2\n{rules}");
        assert_languages(
            Format::Timbuk,
            &[(&declared, &trees), (&format!("Ops \n{rules}"), &trees)],
        );
    }
    let commented = "Ops a:0 % f:1\n%g:1\nFinal States q\nTransitions\n%f(q) -> q\n% a -> q\n%(see) -> the paper\nb -> q%why";
    assert_languages(Format::Timbuk, &[(commented, "b")]);
}

#[test]
fn an_arrow_between_brackets_is_part_of_a_declared_symbol() {
    let written = "Ops [a->b]:0 [a->b]:1\nFinal States q\nTransitions\n[a->b] -> p\n[a->b](p) -> q";
    assert_languages(Format::Timbuk, &[(written, r#""[a->b]"("[a->b]")"#)]);
}

#[test]
fn timbuk_as_people_type_it() {
    for finals in ["{p, q}", "= {p,q}", "={ p q }", ": {p, q}.", "= p, q"] {
        let rules = "Transitions a -> p  b -> q  c -> r  f(r) -> q";
        let texts = [
            format!("States = {{p, q, r}}\nFinal States {finals}\n{rules}"),
            format!("Final States{finals} {rules}"),
        ];
        let texts = texts.map(|text| text.replace("States :", "States:"));
        assert_languages(Format::Timbuk, &texts.each_ref().map(|text| (&**text, "a b f(c)")));
    }
    assert_languages(
        Format::Timbuk,
        &[
            ("States q Final States {} Transitions a -> q", ""),
            ("Final States {q} Transitions a -> {q}  b -> q  f(q) -> {q}", "a f(b)"),
            ("States a {a} =\nFinal States {a}\nTransitions b -> a", ""),
            ("Ops a:0 Final States q Transitions b -> q  f(q, a) -> q", "b f(b, a)"),
            ("Final States q Transitions a -> q  f(q, a) -> q", "a f(a, a)"),
        ],
    );
}

#[test]
fn vtf_forms() {
    assert_languages(
        Format::Vtf,
        &[
            (
                "# one\n@NTA\n%Root q\n%Root \"r s\"\n%Other x (\np a\nq f p # two\n\"r s\" g (p p)\nq b ( )",
                "b f(a) g(a, a)",
            ),
            (
                "@nta\r\n%states q:0 p:0\r\n%ALPHABET a:0 \"f g\":1\r\n%root q:0\r\n\r\np\ta\t()\r\nq \"f g\"(p)",
                "\"f g\"(a)",
            ),
            (
                "@NTA\n%Root p \\\n  q\\\r\n r\n%Other x \\\n y\np a\nq b\nr f (p \\\n q)",
                "a b f(a, b)",
            ),
            ("@NTA\n%Root q\nq a\nq f (q a)", "a f(a, a)"),
            // As release 0.2.0 wrote states whose names end in a backslash.
            ("@NTA\n%States \\ q\\\n%Root \\ q\\\nq\\ a ()\n\\ f (q\\)", "a f(a)"),
        ],
    );
}

#[test]
fn grammar_forms() {
    assert_languages(
        Format::Rtg,
        &[
            ("% one\nq\nq -> A (B(r) c) % two\nq -> r\nr -> \"d e\"", "\"d e\" A(B(\"d e\"), c)"),
            ("\"s t\"\n\"s t\" → p(\"(\"\")\" \"\"\")\n\"s t\"->p\np->x", r#"x p("(", ")", "\"")"#),
            ("q\nq -> f(q0 g(b))", "f(q0, g(b))"),
            ("s\ns -> f(dog \"s\")\ndog -> \"dog\"", "f(dog, s)"),
            ("s\ns -> f(n \"n\")\nn -> a\n\"n\" -> b", "f(a, b)"),
            (
                "@S\n@S -> @T # 1\n@T -> me@home # 1 @ 2\n@T -> C#(# a#b)#.5",
                r##""me@home" "C#"("#", "a#b")"##,
            ),
            ("q\nq -> a#0.0\nq -> f(b) # 0 @ 1\nq -> c # 1e-9", "c"),
            (
                "q\nq -> =>(a b) # 1\nq -> S(a , ,(,)) # 1\nq -> CD(1,000)",
                r#""=>"(a, b) CD("1,000")"#,
            ),
            ("q\nq -> |(| [a,b])\nq -> \"\\\"", r#""|"("|", "[a,b]") "\\""#),
            (
                "# why\nL\n// how\nL -> n | c(B, L) # a list\nB -> x| y |\n z",
                "n c(x, n) c(y, n) c(z, n)",
            ),
            ("<e> ::= n|f(<e>,g(n));\n  | m", "n m f(n, g(n)) f(m, g(n))"),
            ("S ->\n  | a\n  | f(T)\nT ->\n b\n |c", "a f(b) f(c)"),
            ("p,q -> f(r,s, p,q) | a\nr,s -> b", "a f(b, a)"),
        ],
    );
}

#[test]
fn doubtful_readings_give_one_warning() {
    for (format, text, trees, places) in [
        (
            Format::Timbuk,
            "Ops red:0 big:0 Final States q Transitions a -> p red(p, p) -> q big(p) -> q",
            "red(a, a) big(a)",
            &["red", "red:0"][..],
        ),
        (Format::Timbuk, "Final States q Transitions a -> p  p -> q", "a", &["p"]),
        (Format::Timbuk, "Automaton A Final States q", "", &["Automaton"]),
        (Format::Vtf, "@NTA\n%States q\nq a", "", &["@NTA"]),
        (Format::Rtg, "q\nq -> a # 0.5 @ 3\nq -> b @ 1", "a b", &["# 0.5 @ 3"]),
        (Format::Rtg, "q\nq -> f(a , b)", "f(a, \",\", b)", &[","]),
        (Format::Rtg, "q\nq1 -> a", "", &["q"]),
    ] {
        let Parsed { value, warnings, .. } = read(format, text);
        let [warning] = &warnings[..] else { panic!("{text}: {warnings:?}") };
        assert_eq!(
            warning.labels.iter().map(|label| &text[label.span.range()]).collect::<Vec<_>>(),
            places
        );
        assert_eq!(common::language(&value), trees.parse().unwrap(), "{text}");
    }
}

#[test]
fn one_of_several_automata_is_chosen_by_name() {
    for (format, text) in [
        (
            Format::Timbuk,
            "Ops z:0\nAutomaton A Final States q Transitions a -> q\nAutomaton B Final States p Transitions b -> p  q -> p",
        ),
        (Format::Vtf, "@NTA\n%Name A\n%Root q\nq a\n@NTA\n%Root p\n%Name B\np b\np q"),
    ] {
        let read = |options| {
            Automaton::read(text, format, &options).map(|a| common::language(&a.value).to_string())
        };
        assert_eq!(read(ReadOptions::default().automaton("A")).unwrap(), "{a}");
        assert_eq!(read(ReadOptions::default().automaton("B")).unwrap(), "{b, q}");
        for options in [ReadOptions::default(), ReadOptions::default().automaton("C")] {
            assert!(read(options).unwrap_err().to_string().contains("`A`, `B`"));
        }
    }
}

#[test]
fn errors_name_the_place_and_the_cause() {
    let timbuk = [
        "f(p,) -> q",
        "f(p q) -> q",
        "f(p -> q",
        "a => q",
        "a ->",
        "a ->\nb -> q",
        "f(g(p)) -> q",
        "'a -> q",
        "/* a",
        "a q",
    ];
    let timbuk = timbuk.map(|rule| (Format::Timbuk, format!("Final States q Transitions {rule}")));
    let others = [
        (Format::Timbuk, ""),
        (Format::Timbuk, "a -> q"),
        (Format::Timbuk, "States q Transitions a -> q"),
        (Format::Timbuk, "Final States q\na -> q"),
        (Format::Timbuk, "Ops f: two"),
        (Format::Timbuk, "Ops f:99999999999"),
        (Format::Vtf, "@NFA\nq a q"),
        (Format::Vtf, "q a"),
        (Format::Vtf, "@NTA\nq"),
        (Format::Vtf, "@NTA\nq f p r"),
        (Format::Vtf, "@NTA\nq f (p, r)"),
        (Format::Vtf, "@NTA\nq f (p"),
        (Format::Rtg, "q r\nq -> a"),
        (Format::Timbuk, "Final States q Transitions q -> f(q)"),
        (Format::Timbuk, "Ops a:0 TRS R a -> a SRegexp E [a, *|*]"),
        (Format::Timbuk, "Constants\nc := 1\nTransitions"),
        (Format::Alto, "q! -> f(p q)"),
        (Format::Alto, "q! -> a [x]"),
        (Format::Alto, "q! a"),
        (Format::Rtg, "q\nq => a"),
        (Format::Rtg, "q\nq -> f(a"),
        (Format::Rtg, "q\nq -> a b"),
    ];
    let report = |(format, text): (Format, String)| match Automaton::read(
        &text,
        format,
        &ReadOptions::default(),
    ) {
        Err(ReadError::Invalid(e)) => format!(
            "{format:?} {text:?}\n  {:?}: {}\n  help: {:?}\n",
            e.labels[0].span.range(),
            e.message,
            e.help
        ),
        other => panic!("{text}: {other:?}"),
    };
    let all = timbuk.into_iter().chain(others.map(|(format, text)| (format, text.to_owned())));
    insta::assert_snapshot!(all.map(report).collect::<String>());
}

#[test]
fn each_limit_holds_in_each_format() {
    let automaton =
        read(Format::Timbuk, "Final States q Transitions a -> p  b -> r  f(p, q, r) -> q").value;
    for format in [Format::Timbuk, Format::Vtf, Format::Rtg, Format::Alto] {
        let text = automaton.display(format).unwrap().to_string();
        for limit in [Limit::Input, Limit::States, Limit::Rules, Limit::Rank] {
            let result = Automaton::read(
                &text,
                format,
                &ReadOptions::default().limits(limits().with(limit, 2)),
            );
            assert!(
                matches!(result, Err(ReadError::Limit(error)) if error.limit == limit),
                "{format:?} {limit:?}"
            );
        }
    }
}

#[test]
fn a_long_chain_of_epsilon_rules_takes_the_work_of_its_result() {
    let (len, middle) = (50_000, 20_000);
    let chain: String = (0..len).map(|i| format!("q{i} -> q{} a -> q{i} ", i + 1)).collect();
    let text = format!("Ops a:0 b:0 Final States q{len} Transitions {chain} b -> q{middle}");
    // Following the chain from each state would take len² / 2 steps.
    let options = ReadOptions::default().limits(limits().with(Limit::Work, 100 * len));
    let automaton = Automaton::read(&text, Format::Timbuk, &options).unwrap().value;
    let rules: BTreeSet<_> = (automaton.rules())
        .map(|r| format!("{} {}", automaton.alphabet()[r.symbol], automaton.state_name(r.target)))
        .collect();
    let all = (0..=len).map(|i| format!("a q{i}"));
    let expected: BTreeSet<_> = all.chain((middle..=len).map(|i| format!("b q{i}"))).collect();
    assert!(rules == expected && automaton.rules().len() == expected.len());
}
