//! The tree automata that people hold under other names: e-graphs, SyGuS grammars and Alto's.
#![cfg(feature = "serde")]

mod exercise;
mod literals;

use std::io::Write;
use std::process::{Command, Stdio};

use kleene::tree_automata::WriteOptions;
use kleene::tree_core::DiagnosticKind;
use kleene::{Automaton, Description, Format, Limit, Limits, Parsed, ReadError, ReadOptions};
use proptest::prelude::*;

const EGRAPH: &str = r#"{"class_data": {"7": {"type": "Int"}}, "nodes": {
    "sum": {"op": "+", "children": ["old", "0"], "eclass": "7", "cost": 2.5},
    "old": {"op": "y", "eclass": "7", "subsumed": true, "note": [[1]]},
    "7": {"op": "x", "children": [], "eclass": "7"},
    "0": {"op": "7", "eclass": "z\u00e9ro"},
    "twin": {"op": "x", "eclass": "zéro"}},
    "root_eclasses": ["7"]}"#;

const VERSION_1: &str = "; The start is not first.
    (set-logic BV) (define-sort Byte (BitVec 8))
    (synth-fun f ((x (BitVec 8)) (b Bool) (y Byte)) Byte
      ((Test Bool ((InputVariable Bool)))
       (Start Byte ((Variable (BitVec 8)) (ite Test Start (bvnot (Constant (BitVec 8))))))))
    (check-synth)";

/// `S` is ambiguous, the two sizes of vectors cannot be told apart by their contexts, and no rule
/// gives the sort of `(bvand …)`.
const VERSION_2: &str = r#"(set-logic ALL)
    (define-sort Pair (T) (Array T T))
    (synth-fun none ((x Int)) Int)
    (synth-fun |f g| ((x Int) (|a b| (Pair Int)) (s String)) Int
      ((S Int) (T Int) (A (Array Int Int)) (V (_ BitVec 4)) (W (_ BitVec 8)))
      ((S Int (x T (+ S S) (+ x S) (select A 1) (ubv_to_int V) (ubv_to_int W)))
       (T Int (0 (str.len (str.++ s "a"";)")) (ubv_to_int (bvand #b01 #b11))))
       (A (Array Int Int) ((Variable (Array Int Int))))
       (V (_ BitVec 4) (#x1 ((_ extract  3 0) W)))
       (W (_ BitVec 8) ((_ bv2 8)))))
    (synth-inv inv ((n Int)) ((B Bool)) ((B Bool (true (< n 0)))))
    (constraint (forall ((p (Pair Int))) (= (|f g| 2 p "") 4)))
    (check-synth)"#;

const ALTO: &str = "/* marks */ S -> f('a b'°, S!) [1.0E-4] \"a b\" -> S S->g // why\n";

fn read(text: &str, options: &ReadOptions) -> Parsed<Automaton> {
    let parsed = Description::read(text, None, options).unwrap_or_else(|e| panic!("{e}\n{text}"));
    parsed.map(|description| description.to_automaton(&options.limits).unwrap().into_owned())
}

fn automaton(text: &str) -> Automaton {
    read(text, &ReadOptions::default()).value
}

fn assert_language(found: &Automaton, expected: &str) {
    let difference = found.equivalence_counterexample(&automaton(expected), &Limits::default());
    assert_eq!(difference, Ok(None), "{expected}");
}

fn sygus(automaton: &Automaton, problem: &str) -> Result<Parsed<String>, String> {
    let written = Format::Sygus.write(automaton, &WriteOptions::default().problem(problem, None));
    written.map(|text| text.map(|text| text.to_string())).map_err(|error| error.to_string())
}

#[test]
fn each_is_read_with_its_notes() {
    for (text, expected, notes) in [
        (EGRAPH, r#"C = x + "+"(C, "7" + x)"#, &["cheapest"][..]),
        (ALTO, "R = A + B  A = S  B = g + f(A, B)", &["cheapest"]),
        (VERSION_1, r#"S = x + y + ite(b, S, bvnot("Constant (_ BitVec 8)"))"#, &["templates"]),
        (
            VERSION_2,
            r##"S = x + "0" + "+"(S, S) + select("a b", "1") + "str.len"("str.++"(s, "\"a\"\";)\""))
                + ubv_to_int("#x1" + W + "(_ extract 3 0)"(W) + bvand("#b01", "#b11"))
                W = "(_ bv2 8)""##,
            &["the first of `f g`, `inv`"],
        ),
        (
            "(synth-fun f () L ((Start L ((nil) (as nil L) A)) (A L (nil))))",
            r#"nil + "(as nil L)""#,
            &["two ways"],
        ),
    ] {
        let Parsed { value, warnings, .. } = read(text, &ReadOptions::default());
        assert_language(&value, expected);
        assert_eq!(warnings.len(), notes.len(), "{warnings:?}");
        for (warning, words) in warnings.iter().zip(notes) {
            assert!(
                warning.kind == DiagnosticKind::Note && warning.message.contains(words),
                "{warning}"
            );
        }
    }
}

#[test]
fn a_function_and_a_root_are_chosen_by_name() {
    let options = ReadOptions::default;
    assert_language(&read(VERSION_2, &options().automaton("inv")).value, r#"true + "<"(n, "0")"#);
    assert_language(&read(VERSION_1, &options().state("Test")).value, "b");
    for roots in [r#""roots": ["7"]"#, r#""root_eclasses": ["sum"]"#] {
        let text = EGRAPH.replace(r#""root_eclasses": ["7"]"#, roots);
        let reason = &read(&text, &options()).warnings[0];
        assert_eq!(reason.kind, DiagnosticKind::Empty);
        assert!(reason.help.as_ref().unwrap().contains("`ReadOptions::state`"));
        let chosen = read(&text, &options().state("zéro"));
        assert_language(&chosen.value, r#""7" + x"#);
        assert_eq!(chosen.warnings.len(), 1);
    }
    let cut = read(&EGRAPH.replace(r#""+""#, r#""[...]""#), &options());
    assert!(cut.warnings[0].message.contains("cut the graph short"));
}

#[test]
fn errors_name_the_place_and_the_cause() {
    for (marked, cause) in [
        (r#"{"nodes": {"n": {"op": "f", "eclass": "c", "children": [^"c"]}}}"#, "no node `c`"),
        (r#"{"nodes": {"n": {"op": "f"^}}}"#, "missing field `eclass`"),
        (r#"{"nodes": {"n": {"op": ^null, "eclass": "c"}}}"#, "expected a string"),
        ("(synth-fun ^f ((x Int)) Int)", "no grammar"),
        ("(synth-fun f () Int ((Start Int ((^let ((z Int 0)) z)))))", "`let`"),
        ("(synth-fun f () Int ((Start Int (^()))))", "expected a term"),
        ("(synth-fun f () Int (^(Start Int)))", "expected a nonterminal"),
        ("(set-logic LIA) ^(synth-fun f ()", "never closed"),
        ("(set-logic LIA)^)", "expected a command"),
        ("^(set-logic LIA)", "no `synth-fun`"),
        ("^(declare-term-types ((E 0)) ((($x)))) (synth-fun f () E)", "SemGuS"),
    ] {
        let Err(ReadError::Invalid(error)) = marked.replace('^', "").parse::<Description>() else {
            panic!("{marked}")
        };
        assert!(error.message.contains(cause), "{marked}: {error}");
        assert_eq!(Some(error.labels[0].span.start()), marked.find('^'), "{marked}");
    }
}

#[test]
fn depth_and_size_meet_the_limits() {
    for text in [EGRAPH, VERSION_1, ALTO] {
        for limit in [Limit::Input, Limit::States, Limit::Rules, Limit::Rank] {
            let options = ReadOptions::default().limits(Limits::default().with(limit, 1));
            let result = Description::read(text, None, &options);
            assert!(
                matches!(result, Err(ReadError::Limit(e)) if e.limit == limit),
                "{limit:?} {text}"
            );
        }
    }
    let (open, close) = ("(- ".repeat(100_000), ")".repeat(100_000));
    let deep = format!("(synth-fun f () Int ((Start Int ({open}0{close}))))");
    assert_eq!(automaton(&deep).rules().len(), 100_001);
    let doubling: String =
        (0..80).map(|i| format!("(define-sort S{} () (P S{i} S{i}))", i + 1)).collect();
    let options = ReadOptions::default().limits(Limits::default().with(Limit::Work, 10_000_000));
    assert!(matches!(Description::read(&doubling, None, &options), Err(ReadError::Limit(_))));
}

#[test]
fn a_minimal_grammar_is_written_back_with_its_sorts() {
    let report = [VERSION_1, VERSION_2].map(|problem| {
        let minimal = automaton(problem).minimize(&Limits::default()).unwrap();
        let Parsed { value: text, warnings, .. } = sygus(&minimal, problem).unwrap();
        assert_eq!(automaton(&text).is_equivalent(&minimal, &Limits::default()), Ok(true));
        assert_eq!(warnings.len(), usize::from(problem == VERSION_1));
        text
    });
    insta::assert_snapshot!(report.concat());
    let others = automaton(VERSION_2).complement(&Limits::default()).unwrap();
    assert!(sygus(&others, VERSION_2).unwrap_err().contains("the sort `Int`"));
}

/// Everything that version 2 writes in another way.
const OLD_SYNTAX: &str = r#"(set-logic ALL) (set-options ((samples "0")))
    (define-sort Word (BitVec 4)) (define-sort Side (Enum (left right)))
    (define-fun zero () Int 0)
    (define-fun half ((w Word)) Word (let ((one (BitVec 4) #x1) (n Int -2)) (bvlshr w one)))
    (synth-fun f ((s String) (d Side)) Int
      ((Start Int (-1 (zero) (str.to.int s) (ite (= d Side::left) Start (str.len (int.to.str Start)))))))
    (synth-fun g ((w Word)) Word
      ((Start Word ((InputVariable Word) (bvadd (Constant Word) (half (Variable Word)))))))
    (declare-primed-var n Int) (declare-fun m () Int)
    (constraint (= (f "-1 int.to.str" Side::right) (+ (zero) -1.5 n! m)))
    (check-synth)"#;

fn rewritten(problem: &str) -> String {
    let minimal = automaton(problem).minimize(&Limits::default()).unwrap();
    sygus(&minimal, problem).unwrap().value
}

#[test]
fn version_1_is_written_as_version_2() {
    insta::assert_snapshot!(rewritten(OLD_SYNTAX));
}

/// The sort of a test is declared nowhere, and minimising tells the nine values of `D` apart.
fn nested(test: &str, parameters: &str) -> String {
    let chain = (0..9).fold("0".to_owned(), |rest, n| {
        format!("(ite {} (+ D {n}) {rest})", test.replace('N', &n.to_string()))
    });
    format!(
        "(set-logic ALL) (declare-datatype P ((pair (fst Int) (snd Int))))
        (define-fun odd ((n Int)) Bool (= (mod n 2) 1))
        (synth-fun f ({parameters}) Int ((S Int) (D Int)) ((S Int ({chain})) (D Int (0 1 2 3 4 5 6 7 8))))"
    )
}

fn nested_problems() -> [String; 4] {
    [
        nested("(< (* N D) x)", "(x Int)"),
        nested("(odd (fst (pair D N)))", ""),
        nested(
            "(bvult ((_ extract 2 0) (concat v ((_ int2bv 2) (- D N)))) #b101)",
            "(v (_ BitVec 2))",
        ),
        nested(
            r#"(str.in_re (str.at s (select a (- D N))) (re.range "a" "z"))"#,
            "(s String) (a (Array Int Int))",
        ),
    ]
}

#[test]
fn a_grammar_is_written_with_about_one_production_for_each_rule() {
    for problem in nested_problems() {
        let limits = Limits::default();
        let (minimal, text) = (automaton(&problem).minimize(&limits).unwrap(), rewritten(&problem));
        assert!(text.len() < problem.len() + 40 * minimal.rules().len(), "{text}");
        assert_eq!(automaton(&text).is_equivalent(&minimal, &limits), Ok(true));
    }
}

#[test]
fn alto_gets_its_keywords_quoted_and_at_least_one_rule() {
    let written =
        |text| Format::Alto.write(&automaton(text), &Default::default()).unwrap().value.to_string();
    let keywords = written("Final States feature Transitions interpretation -> feature");
    assert!(keywords.contains("\n'feature'! -> 'interpretation'\n"), "{keywords}");
    let empty = written("0");
    assert!(empty.contains("\nempty! -> empty(empty)\n"), "{empty}");
    let back = read(&empty, &ReadOptions::default());
    assert!(back.value.is_empty() && back.value.alphabet().is_empty() && back.warnings.is_empty());
}

fn cvc5(option: &str, text: &str) -> String {
    let mut command = Command::new("cvc5");
    command.args(["--lang=sygus2", option]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut solver = command.spawn().unwrap();
    solver.stdin.take().unwrap().write_all(text.as_bytes()).unwrap();
    String::from_utf8(solver.wait_with_output().unwrap().stdout).unwrap()
}

#[test]
#[ignore = "needs cvc5"]
fn cvc5_parses_what_is_written() {
    for problem in nested_problems().into_iter().chain([VERSION_1, OLD_SYNTAX].map(String::from)) {
        let text = rewritten(&problem);
        assert_eq!(cvc5("--parse-only", &text), "", "{text}");
    }
}

#[test]
#[ignore = "needs cvc5"]
fn cvc5_solves_a_problem_with_its_minimal_grammar() {
    // Older releases of cvc5 know the conversion only by this name.
    let problem = VERSION_2.replace("ubv_to_int", "bv2nat");
    let text = rewritten(&problem);
    let answer = cvc5("--tlimit=60000", &text);
    assert!(answer.contains("(define-fun |f g| ((x Int)"), "{text}\n{answer}");
}

proptest! {
    #[test]
    fn damaged_files_are_read_or_refused(
        text in prop::sample::select(&[EGRAPH, VERSION_1, VERSION_2, ALTO]),
        edits in prop::collection::vec((any::<prop::sample::Index>(), 0..4usize, "[()\\[\\]{}|\"';!°_ S0\n]{0,2}"), 1..3),
    ) {
        let mut bytes = text.as_bytes().to_vec();
        for (place, len, insertion) in edits {
            let start = place.index(bytes.len() + 1);
            bytes.splice(start..bytes.len().min(start + len), insertion.bytes());
        }
        exercise::exercise(&String::from_utf8_lossy(&bytes), None);
    }
}

#[test]
fn a_term_in_the_place_of_an_operator_is_refused() {
    for term in ["((g S))", "((lambda ((y Int)) y) S)"] {
        let text = format!("(synth-fun f () Int ((S Int)) ((S Int (0 {term}))))");
        let error = text.parse::<kleene::Description>().unwrap_err().to_string();
        assert!(error.contains("expected an operator"), "{error}");
    }
}
