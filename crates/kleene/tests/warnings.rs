//! What is said of a doubtful input, and that nothing is said of a sound one.
#![cfg(feature = "cli")]

mod common;

use common::Sandbox;
use kleene::tree_core::DiagnosticKind::{self, Doubtful, Empty, NoEffect};
use kleene::{Description, Diagnostic, Format, Limit, Limits, ReadError, ReadOptions};

fn warnings(text: &str) -> Vec<Diagnostic> {
    let parsed = Description::read(text, None, &ReadOptions::default());
    parsed.unwrap_or_else(|error| panic!("{text}: {error}")).warnings
}

/// Each text has one warning: of this kind, at the place after `^`, and with these words in its help.
fn assert_warns(cases: &[(&str, DiagnosticKind, &str)]) {
    for &(marked, kind, advice) in cases {
        let all = warnings(&marked.replace('^', ""));
        let all: Vec<_> = all.iter().filter(|w| w.kind != DiagnosticKind::Note).collect();
        let [warning] = &all[..] else { panic!("{marked}: {all:#?}") };
        let place = warning.labels.first().map(|label| label.span.start());
        assert_eq!((warning.kind, place), (kind, marked.find('^')), "{marked}: {warning:?}");
        assert!(warning.help.as_deref().unwrap_or("").contains(advice), "{marked}: {warning:?}");
    }
}

#[test]
fn a_part_with_no_effect_is_shown_in_every_format() {
    assert_warns(&[
        ("Final States ^Done Transitions a -> done", Empty, "`done`"),
        ("Final States p ^[q] Transitions a -> p  b -> q", NoEffect, "`q`"),
        (
            "Final States q\nTransitions\na -> q\nf(q, q) -> item\ng(^itme, item) -> q",
            NoEffect,
            "`item`",
        ),
        ("Final States tree Transitions a -> tree  f(tree) -> ^tre", NoEffect, "`tree`"),
        ("Final States q Transitions g(p) -> ^q  f(q) -> p  h(q) -> q", Empty, "base case"),
        ("@NTA\n%Root q\nq a\nq f (^p)", NoEffect, "add its rule"),
        ("@NTA\n%Root ^q,\nq a", Empty, "`q`"),
        ("S\nS -> a | f(T)\n^T -> g(h(T))", NoEffect, "base case"),
        ("S\nS -> a\n^Spare -> b", NoEffect, "use it"),
        ("S! -> a  S -> f(^T)", NoEffect, "add its rule"),
        ("(synth-fun f () Int ((S Int)) ((^S Int ((+ S 1)))))", Empty, "base case"),
        ("X = a + f(Y)  ^Y = g(Z)  Z = h(Y, X)", NoEffect, "base case"),
        ("^X = f(X)", Empty, "base case"),
        ("N = s(N) + ^0 + z", NoEffect, "`\"0\"`"),
        ("N = Zero + one + s(N)  ^Zero = 0", NoEffect, "`\"0\"`"),
        ("Final States q Transitions ^q -> a  q -> b", Empty, "round"),
        ("a(b|c)^*d", NoEffect, "`Format::Regex`"),
        ("s(s(^0))", Empty, "`\"0\"`"),
        ("s(x)*x .x ^0", Empty, "`\"0\"`"),
        ("X = f(x) .x X", Empty, "base case"),
        ("f(x) ^.y a", NoEffect, "`x`"),
        ("g(f(x) .x a) ^.x b", NoEffect, "`a`"),
        ("X = Y^*c  Y = f(d)  Z = c", NoEffect, "leaf to replace"),
        ("(a|b)^*a", NoEffect, "`Format::Regex`"),
        ("E = n + ^E + E", NoEffect, "union"),
        ("E = f(E) + ^E + g(n)", NoEffect, "union"),
        ("E = n + (m + ^E)", NoEffect, "union"),
        ("S = f(N + ^N)  N = n + s(N)", NoEffect, "union"),
        ("E = n | f(E) ^+ g(E)", Doubtful, "one sign"),
    ]);
}

#[test]
fn a_name_that_is_likely_a_typo_is_shown() {
    assert_warns(&[
        ("Tree = leaf + node(^tree, Tree)", Doubtful, "`Tree`"),
        ("Tree = leaf + node(^Tere, Tree)", Doubtful, "`Tree`"),
        ("L = nil + cons(a, ^l)", Doubtful, "`L`"),
        ("S = f(A, ^B)  A = a", Doubtful, "missing"),
        ("X = ^aX + nil", Doubtful, "`a(X)`"),
        ("<e> ::= n | neg(^e)", Doubtful, "`<e>`"),
        ("List\nList -> nil | cons(^Item, List)", Doubtful, "missing"),
        ("e\ne -> n\ne -> ^e+e", Doubtful, "before its children"),
        ("e\ne -> n | ^neg（e）", Doubtful, "before its children"),
        ("e\ne -> n | ^m;", Doubtful, "leave"),
        ("e\ne -> ^yes|no", Doubtful, "alternative"),
        (
            "Final States l Transitions a -> i  nil -> l  f(i) -> l  ^[i|l] -> l",
            Doubtful,
            "before its children",
        ),
        ("Ops nil:0 cons:1 Final States l Transitions nil -> l  ^cnos(l) -> l", Doubtful, "`cons`"),
        ("(synth-fun f () Int ((Start Int (0 (- ^Strat)))))", Doubtful, "`Start`"),
    ]);
}

#[test]
fn a_typo_in_a_word_automaton_is_shown() {
    let jflap = |state: &str, read: &str| {
        format!(
            "<structure><type>fa</type><state id='0'><initial/><final/></state>{state}<transition><from>0</from><to>1</to>{read}</transition></structure>"
        )
    };
    let dot = |body: &str| {
        format!(
            "digraph {{ __start0 -> go; halt [shape=doublecircle]; go -> halt [label=a]; {body} }}"
        )
    };
    assert_warns(&[
        ("@NFA-explicit\n%Initial go\n%Final halt\ngo a halt\ngo b ^hlat", NoEffect, "`halt`"),
        ("@NFA\n%Initial go\n%Final go\ngo a go\n^og b go", NoEffect, "`go`"),
        ("@NFA\n%Initial go\n%Final go\n%^Fianl go\ngo a go", NoEffect, "`Final`"),
        ("@NTA\n%Root q\n%^Rot p\nq a", NoEffect, "`Root`"),
        (&dot("go -> ^hlat [label=b]"), NoEffect, "`halt`"),
        (&dot("halt -> go [^lable=b]"), NoEffect, "`label`"),
        (&dot("go [shape=^doublecirle]"), NoEffect, "`doublecircle`"),
        (&jflap("^<state id='1'/>", ""), NoEffect, "make it final"),
        (&jflap("<state id='1'><final/></state>", "^<raed>a</raed>"), NoEffect, "`read`"),
    ]);
    for (text, words) in [
        ("Even = a Odd + ε\nOdd = a Evne + b", "`Evne` has no equation"),
        ("q0 = aq1 + b\nq1 = aq7", "`q7` has no equation"),
        ("X = a\nY = bX", "`Y` is never reached"),
    ] {
        let all = Description::read(text, Some(Format::Textbook), &ReadOptions::default())
            .unwrap()
            .warnings;
        assert!(matches!(&all[..], [only] if only.message.contains(words)), "{text}: {all:?}");
    }
}

#[test]
fn a_typo_is_shown_in_a_file_that_kleene_wrote() {
    let sandbox = Sandbox::new();
    // The state `qspare` is useless, which is no mistake until the file is edited.
    for spare in ["", "%States qspare\nqspare b qlist"] {
        sandbox.write(
            "a.mata",
            format!("@NFA\n%Initial qlist\n%Final qlist\nqlist a qitem\nqitem b qlist\n{spare}"),
        );
        for format in ["timbuk", "vtf", "rtg", "alto", "mata", "jflap", "dot"] {
            let written = sandbox.output(&format!("automaton a.mata --to {format}"));
            assert_eq!(warnings(&written.replace('\n', "\r\n")), [], "{written}");
            let (right, wrong) = match format {
                "jflap" => ("<read>a</read>", "<raed>a</raed>"),
                "dot" => ("-> n", "-> m"),
                _ => ("qlist", "qlsit"),
            };
            let (before, after) = written.rsplit_once(right).unwrap();
            let edited = format!("{before}{wrong}{after}");
            assert_eq!(sandbox.pipe("info - --strict", &edited).exit, 2, "{edited}");
        }
    }
}

#[test]
fn a_reading_that_the_formats_tool_does_not_share_is_shown() {
    assert_warns(&[
        ("q\nq -> \"^\\rho\"", Doubtful, "backslash"),
        ("@NTA\n%Root q\nq \"a^\\\\b\"", Doubtful, "backslash"),
        ("q\nq -> f(a^, b) # 0.5", Doubtful, "quotes"),
        ("q\nq -> f(^*)", Doubtful, "quotes"),
        ("q\nq -> f(a ^\"a\")", Doubtful, "one way"),
        ("Ops\nStates 1 2\nFinal States 2\nTransitions\nx -> 1\n^1 -> 2", Doubtful, "`()`"),
        ("Ops\nFinal States q\nTransitions\na -> q\n^%eax -> q", Doubtful, "blank"),
        ("Automaton A Final States q Transitions a -> q\n^Regexp R a", NoEffect, "`Automaton`"),
    ]);
}

#[test]
fn what_is_not_read_is_named() {
    for (text, words) in [
        ("Final States q\nTransitions\nq -> a\nq -> f(q, q)", "top-down"),
        ("Final States q\nTransitions\nq(f(x)) -> f(q(x))", "top-down"),
        ("Constants\nc := 1\nRoot States 0\nTransitions\n[c] -> 0", "AutoQ"),
        ("Ops a:0\nVars X\nTRS R\nX -> a\nRegexp E\na", "`Regexp`"),
        ("(a|b)*", "regular expression for words"),
        ("[0-9]+", "regular expression for words"),
        ("X = a X + b", "regular expression for words"),
        ("S\nS -> a S b", "grammar for words"),
    ] {
        let Err(ReadError::Invalid(error)) = text.parse::<Description>() else { panic!("{text}") };
        assert!(format!("{error} {:?}", error.help).contains(words), "{text}: {error:?}");
    }
}

#[test]
fn sound_inputs_are_quiet() {
    for text in [
        "0",
        "Y = a + f(0)  X = 0",
        "Red = red(black, Black)  Black = black(Red, Red) + leaf",
        "F = f(A, G)  G = g(G) + b",
        "f(a + g(x))*x .x 0",
        "a + ∅",
        "A = f(a, B)  B = b + g(B)",
        "List = Nil + cons(a, List)  Nil = nil",
        "B = T + F + and(B, C)  C = not(B) + or(T, F)",
        "X = Y .c b  Y = f(Z)  Z = c + g(Z)",
        "Tree = leaf + node(\"tree\", Tere())",
        "States q spare Final States q Transitions a -> q  b -> spare  c -> sink  f(sink) -> sink",
        "Ops a:0 States p q Final States q Transitions a -> p  p -> q",
        "S\nS -> np(Dog)\nDog -> dog",
        "E = n | f(E + m, E)",
        // The checksum must stay the same in every release.
        "// Alto tree automaton, written by kleene\n\
         s -> b\n\
         q! -> a\n\
         // kleene wrote this, and will not warn of it unless it changes: a2827059",
        "X = (X + c) .c a + b",
        "@NFA\n%Initial p\n%Final p\np a p\np b trap\ntrap a trap",
    ] {
        assert_eq!(warnings(text), [], "{text}");
    }
}

#[test]
fn what_kleene_writes_is_quiet() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "untidy.tmb",
        "Ops u:2 States r Final States q r Transitions a -> q  f(p) -> q  g(q) -> t  g(l) -> l",
    );
    let commands = [
        "automaton untidy.tmb",
        "complement untidy.tmb",
        "determinize untidy.tmb",
        "difference paper.tmb paper.tmb",
    ];
    let automata = commands
        .iter()
        .flat_map(|c| ["timbuk", "vtf", "rtg", "alto"].map(|to| format!("{c} --to {to}")));
    let expressions = [
        "expr paper.tmb",
        "expr paper.tmb --method paper --steps",
        "solve paper.tmb --form shared",
        "solve untidy.tmb",
    ];
    for command in automata.chain(expressions.map(String::from)) {
        let written = sandbox.output(&command);
        assert_eq!(warnings(&written), [], "{command}\n{written}");
    }
    for path in common::fixtures("frozen/0.2.0") {
        assert_eq!(warnings(&std::fs::read_to_string(&path).unwrap()), [], "{path:?}");
    }
}

#[test]
fn many_of_one_kind_are_a_few_and_a_count() {
    let rules: String = (0..5000).map(|i| format!("f(missing{i}) -> q\n")).collect();
    let all = warnings(&format!("Final States q Transitions a -> q\n{rules}"));
    assert_eq!(all.len(), 3);
    assert!(all[2].message.ends_with("(and 4997 more of this kind)"));
}

#[test]
fn brackets_in_comments_and_names_have_no_depth() {
    let options = ReadOptions::default().limits(Limits::default().with(Limit::States, 2));
    assert!(Description::read("# ((((\nf(g(\"(((\"))", None, &options).is_ok());
    let deep = Description::read("# ))))\nf(g(h(a)))", None, &options);
    assert!(matches!(deep, Err(ReadError::Limit(_))));
}

#[test]
fn strict_makes_warnings_errors_and_leaves_notes() {
    let sandbox = Sandbox::new();
    let ran = sandbox.pipe("witness - --strict", "N = 0 + s(N) + z");
    assert_eq!((ran.exit, &*ran.stdout), (2, ""));
    assert!(ran.stderr.starts_with("error: `0` is the empty language"), "{}", ran.stderr);
    let ran = sandbox.pipe("witness - --strict", "q\nq -> a # 0.5");
    assert_eq!((ran.exit, &*ran.stdout), (0, "a\n"));
    assert!(ran.stderr.starts_with("note: weights"), "{}", ran.stderr);
}

#[test]
fn an_expression_for_words_takes_its_letters_from_the_option_or_the_other_input() {
    let sandbox = Sandbox::new();
    sandbox.write("all.vtf", "@NFA\n%Initial q\n%Final q\nq a q\nq b q");
    assert_eq!(sandbox.output("equiv regex:.* all.vtf --from vtf"), "yes\n");
    assert_eq!(sandbox.output("equiv textbook:b(a+b) regex:[^a]."), "yes\n");
    assert_eq!(sandbox.run("equiv regex:.* all.vtf --alphabet abc").exit, 1);
    assert_eq!(sandbox.output("count regex:."), "1112063\n");
    assert!(sandbox.run("witness a+ --from regex").stderr.contains("'regex:a+'"));
    let ran = sandbox.pipe("trim -", "@NFA\n%Initial p\n%Final q\nq a p");
    assert!(ran.stderr.contains("no final state can be reached"), "{}", ran.stderr);
}

#[test]
fn a_state_is_chosen_on_any_command_and_judged_in_place_of_the_finals() {
    let sandbox = Sandbox::new();
    sandbox
        .write("a.tmb", "Final States\nTransitions a -> p  f(p) -> q")
        .write("b.rte", "X = f(Y)  Y = a");
    let ran = sandbox.run("witness a.tmb --state q");
    assert_eq!((&*ran.stdout, &*ran.stderr), ("f(a)\n", ""));
    assert_eq!(sandbox.output("equiv a.tmb b.rte --state p --state Y"), "yes\n");
    assert_eq!(sandbox.output("equiv a.tmb b.rte --state q --state="), "yes\n");
    assert_eq!(sandbox.output("equiv rte:f(a) b.rte --from auto"), "yes\n");
    assert!(
        sandbox.run("count b.rte --size 1 --state y").stderr.contains("the nearest name is `Y`")
    );
}
