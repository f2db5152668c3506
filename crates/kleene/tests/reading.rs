//! Reading any format: detection, encodings, JSON, the frozen files, and damaged input.
#![cfg(feature = "serde")]

mod common;
mod exercise;
#[path = "../../tree-expr/tests/common/mod.rs"]
mod expressions;

use std::collections::BTreeSet;

use kleene::tree_automata::Builder;
use kleene::{Description, Expression, Format, Limits, Options, System, Term, decode};
use proptest::prelude::*;

fn read(bytes: &[u8]) -> Description {
    decode(bytes.to_vec()).unwrap().value.parse().unwrap()
}

fn minimal(description: &Description) -> String {
    let limits = Limits::default();
    description.to_automaton(&limits).unwrap().minimize(&limits).unwrap().to_string()
}

/// What each release wrote, in each format, with awkward names.
fn frozen() -> Vec<(String, String)> {
    let files = common::fixtures("frozen").into_iter().flat_map(|version| {
        common::fixtures(&format!("frozen/{}", version.file_name().unwrap().display()))
    });
    // The tests of words and of Python open theirs, and the empty language has a test of its own.
    files
        .filter(|path| !path.ends_with("empty.auto"))
        .filter(|path| path.extension().is_none_or(|extension| extension != "pickle"))
        .filter(|path| !path.file_name().unwrap().display().to_string().starts_with("words"))
        .map(|path| {
            (
                path.file_name().unwrap().display().to_string(),
                std::fs::read_to_string(path).unwrap(),
            )
        })
        .collect()
}

#[test]
fn the_files_of_every_release_open_whole() {
    for (name, text) in frozen() {
        let description = read(text.as_bytes());
        let expected = match name.as_str() {
            "term.json" => "été",
            "constants.tmb" => r#""Constant Int except 7 8""#,
            "automaton.auto" => r#"("pair, [1]"(x, "0" + it's) + States(x))*x .x été"#,
            "problem.sy" => {
                r##"("(_ rotate_left 1)"(x) + bvor(x, "Constant (_ BitVec 4)"))*x .x ("#x0" + "été 1")"##
            }
            "operators.tmb" | "operators.rtg" => r#"("=>"(x, x) + "a@b"(x))*x .x (";" + "*")"#,
            _ => r#"("pair, [1]"(x, "0" + "it's \"so\"") + States(x))*x .x été"#,
        };
        let expected: System = expected.parse().unwrap();
        assert_eq!(description.verify(&expected, &Limits::default()), Ok(None), "{name}");
        let has_alphabet =
            !["problem.sy", "grammar.sexpr", "constants.tmb"].contains(&name.as_str());
        if let (Description::Automaton(automaton), true) = (description, has_alphabet) {
            assert!(
                automaton.alphabet().find("unused", kleene::tree_core::Rank(3)).is_some(),
                "{name}"
            );
        }
    }
}

#[test]
fn altos_frozen_empty_language_has_no_tree_and_no_symbol() {
    let text = include_str!("../../../fixtures/frozen/0.2.2/empty.auto");
    let Description::Automaton(automaton) = read(text.as_bytes()) else { panic!("no automaton") };
    assert!(automaton.is_empty() && automaton.alphabet().is_empty());
}

#[test]
fn a_frozen_leaf_for_literals_keeps_its_meaning() {
    let text = include_str!("../../../fixtures/frozen/0.2.2/constants.tmb");
    let left: kleene::Language = text.parse().unwrap();
    let has = |literal: &str| literal.parse::<kleene::Language>().unwrap().is_included_in(&left);
    assert_eq!(["7", "8", "9"].map(|literal| has(literal).unwrap()), [false, false, true]);
}

#[test]
fn the_way_a_file_is_saved_changes_nothing() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    for (name, text) in frozen() {
        let marked = format!("\u{feff}{text}");
        let variants = [
            marked.clone().into_bytes(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(&text, u16::to_le_bytes),
            utf16(&text, u16::to_be_bytes),
            marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
            text.chars().map(|c| u8::try_from(c).unwrap()).collect(),
            text.replace('\n', "\r\n").into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            (text.replace('\n', "\r") + "\n").into_bytes(),
            format!("\n\n{}", text.replace('\n', " \t\n\n\t")).into_bytes(),
            text.replace(" -> ", "\t→\t").into_bytes(),
            text.trim_end().as_bytes().to_vec(),
        ];
        for (number, bytes) in variants.iter().enumerate() {
            assert_eq!(
                minimal(&read(bytes)),
                minimal(&read(text.as_bytes())),
                "{name}, variant {number}"
            );
        }
    }
    // A carriage return in a name is written as it is.
    assert_eq!(decode(b"f(\"a\rb\")\n".to_vec()).unwrap().value, "f(\"a\rb\")\n");
    assert_eq!(decode(b"caf\xe9".to_vec()).unwrap().warnings.len(), 1);
}

#[test]
fn the_format_is_detected_from_the_content() {
    for (text, format) in [
        ("% why\n/* and\nhow */ ops a:0", Format::Timbuk),
        ("Final States q .", Format::Timbuk),
        ("Ops +:2 Final States q", Format::Timbuk),
        ("Ops =a:0", Format::Timbuk),
        ("Ops * : 2\nFinal States q", Format::Timbuk),
        ("Transitions\na -> q\nFinal States q", Format::Timbuk),
        ("# why\n@NTA", Format::Vtf),
        ("% why\nq\n\n% how\nq -> a", Format::Rtg),
        ("States\nStates -> a", Format::Rtg),
        ("% TYPE RTG\n//s\n//s -> a\n", Format::Rtg),
        ("\"a \\\" b\"\n\"a \\\" b\"→c", Format::Rtg),
        ("a", Format::Rte),
        ("States", Format::Rte),
        ("States = Final(States) + Ops", Format::Rte),
        ("Ops .c Final", Format::Rte),
        ("a # x -> y\n+ \"->\"", Format::Rte),
        (" {}", Format::Json),
        (r#"{"class_data": {}, "nodes" : {}}"#, Format::Egraph),
        (r#"{"nodes": ["zero"], "kind": "expression"}"#, Format::Json),
        ("; why\n(check-synth)", Format::Sygus),
        ("( set-logic LIA )", Format::Sygus),
        ("(set + logic)", Format::Rte),
        ("// why\n'a b'° -> f", Format::Alto),
        ("States -> f(A!, B)", Format::Alto),
        ("A -> a [0.5]", Format::Alto),
        ("@S\n@S -> a", Format::Rtg),
        ("Const ::= a", Format::Rtg),
        ("S -> f(S S)\nS -> a", Format::Rtg),
        ("S -> a\n | f(S)", Format::Rtg),
        ("S -> a |\n b", Format::Rtg),
        ("Numbers\nk := 1", Format::Timbuk),
        ("Numbers\n+ k", Format::Rte),
        ("<?xml version=\"1.0\"?>", Format::Jflap),
        ("// why\ndigraph g { a -> b }", Format::Dot),
        ("# why\n@NFA-explicit", Format::Mata),
        ("digraph + a", Format::Rte),
    ] {
        assert_eq!(Format::detect(text), Ok(format), "{text}");
    }
    assert_eq!(
        Format::detect("a -> q").unwrap_err().kind,
        kleene::tree_core::DiagnosticKind::Ambiguous
    );
}

#[test]
fn json_is_validated() {
    let symbols = r#""symbols": [{"name": "a", "rank": 0}, {"name": "f", "rank": 1}]"#;
    let expression = |nodes, root| {
        format!(
            r#"{{"kind": "expression", "version": 1, {symbols}, "nodes": [{nodes}], "root": {root}}}"#
        )
    };
    let system = |names, sides| {
        format!(
            r#"{{"kind": "system", "version": 1, {symbols}, "variables": [{names}], "nodes": ["zero"], "right_sides": [{sides}], "goal": 0}}"#
        )
    };
    let automaton = |states, finals, rule| {
        format!(
            r#"{{"kind": "automaton", "version": 1, "name": "A", {symbols}, "states": [{states}], "final_states": [{finals}], "rules": [{rule}]}}"#
        )
    };
    for (json, cause) in [
        (expression(r#"{"sum": [0, 0]}"#, 0), "not an earlier node"),
        (expression(r#""zero""#, 1), "no node 1"),
        (expression(r#"{"variable": 0}"#, 0), "no variable 0"),
        (expression(r#"{"apply": {"symbol": 1, "children": []}}"#, 0), "has rank 1"),
        (expression(r#""zero", {"closure": {"body": 0, "constant": 1}}"#, 1), "has rank 1"),
        (system(r#""X""#, ""), "1 variables and 0 right sides"),
        (system(r#""X", "X""#, "0, 0"), "listed twice"),
        (system(r#""a""#, "0"), "both a variable and a symbol"),
        (automaton(r#""q""#, "1", ""), "no state 1"),
        (automaton(r#""q""#, "", r#"{"symbol": 2, "children": [], "target": 0}"#), "no symbol 2"),
        (automaton(r#""q""#, "", r#"{"symbol": 0, "children": [0], "target": 0}"#), "has rank 0"),
        (
            r#"{"kind": "term", "version": 1, "preorder": [{"name": "f", "rank": 1}]}"#.into(),
            "exactly one tree",
        ),
        (r#"{"kind": "term"}"#.into(), "missing field `version`"),
    ] {
        let error = json.parse::<Description>().unwrap_err().to_string();
        assert!(error.contains(cause), "{json}: {error}");
    }
}

#[test]
fn json_keeps_sharing() {
    let (mut arena, mut root) = "a".parse::<Expression>().unwrap().into_parts();
    (0..200).for_each(|_| root = arena.apply("f", &[root, root]));
    let json = serde_json::to_string(&Expression::new(arena, root).unwrap()).unwrap();
    let description: Description = json.parse().unwrap();
    assert!(json.len() < 20_000);
    assert!(description.to_automaton(&Limits::default()).unwrap().states().len() < 210);
    assert!(description.expression(&Options::default()).unwrap().solution.size().0 < 1000);
}

fn exercise(text: &str) {
    let formats = Format::ALL.iter().copied().map(Some);
    formats.chain([None]).for_each(|format| exercise::exercise(text, format));
}

proptest! {
    #[test]
    fn json_reads_back(text in expressions::system(), name in any::<String>()) {
        fn again<T: serde::Serialize + serde::de::DeserializeOwned>(value: &T) -> T {
            serde_json::from_str(&serde_json::to_string(value).unwrap()).unwrap()
        }
        let system: System = text.parse().unwrap();
        prop_assert_eq!(again(&system).to_string(), system.to_string());
        let term = Term::node(&name, &[Term::leaf(&name), Term::leaf("0")]);
        prop_assert_eq!(&again(&term), &term);
        prop_assert_eq!(again(&Expression::from(&term)).to_string(), term.to_string());
        let mut builder = Builder::new();
        let states = BTreeSet::from([builder.state(&name), builder.state("q")]).into_iter().collect::<Vec<_>>();
        builder.name(&name).rule(&name, &states, states[0]).rule("0", &[], states[0]).final_state(states[0]);
        let automaton = builder.finish(&Limits::default()).unwrap();
        prop_assert_eq!(again(&automaton).to_string(), automaton.to_string());
    }
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(10 * ProptestConfig::default().cases))]

    #[test]
    fn damaged_files_are_read_or_refused(
        (_, text) in prop::sample::select(frozen()),
        edits in prop::collection::vec((any::<prop::sample::Index>(), 0..6usize, "[(),:.;*+=#%@\"'\\[\\]0-9 \n→é-]{0,2}|->|States|Final"), 1..5),
    ) {
        let mut bytes = text.into_bytes();
        for (place, len, insertion) in edits {
            let start = place.index(bytes.len() + 1);
            bytes.splice(start..bytes.len().min(start + len), insertion.bytes());
        }
        decode(bytes).iter().for_each(|decoded| exercise(&decoded.value));
    }
}
