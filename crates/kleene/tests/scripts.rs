//! What scripts and teachers rely on: JSON, grading, the extension of `-o`, help and `-q`.
#![cfg(feature = "cli")]

mod common;

use common::Sandbox;
use serde_json::{Value, json};

const ROOTS: &str = "Final States q p  Transitions a -> p  f(p) -> q  g(q) -> q";

#[test]
fn answers_are_json_on_request() {
    let sandbox = Sandbox::new();
    sandbox.write("roots.tmb", ROOTS).write("words", "ab\nb\n");
    let parsed = |arguments: &str| -> Value {
        serde_json::from_str(&sandbox.run(&format!("{arguments} --to json")).stdout).unwrap()
    };
    let trees = json!([{"tree": "ab", "answer": true}, {"tree": "b", "answer": false}]);
    let roots = json!([{"root": "q", "count": "infinite"}, {"root": "p", "count": 1}]);
    let counts = json!([{"length": 1, "count": 2}, {"length": 2, "count": 4}]);
    for (arguments, expected) in [
        ("equiv re:a+ re:aa*", json!({"answer": true})),
        ("incl re:\"|a re:a", json!({"answer": false, "counterexample": "\"", "in": "A"})),
        ("accepts re:ab* --trees words", json!({"answer": false, "trees": trees})),
        ("count re:[ab]{3}", json!({"count": 8})),
        ("count re:[ab]* --length 1..2", json!({"counts": counts})),
        ("count roots.tmb --each-root", json!({"roots": roots})),
        ("enumerate re:\\\\? -n 3", json!(["", "\\"])),
        ("sample rte:f(a) -n 2", json!(["f(a)", "f(a)"])),
        ("sample rte:f(a) --size 5", json!([])),
    ] {
        assert_eq!(parsed(arguments), expected, "{arguments}");
    }
    let (info, lines) = (parsed("info paper.tmb"), sandbox.output("info paper.tmb"));
    assert_eq!(info.as_object().unwrap().len(), lines.lines().count());
    assert_eq!((&info["final states"], &info["finite"]), (&json!(2), &json!(false)));
    let huge = sandbox.output("count re:[ab]{100} --to json");
    assert_eq!(huge, "{\"count\": 1267650600228229401496703205376}\n");
}

#[test]
fn a_class_is_graded_file_by_file() {
    let sandbox = Sandbox::new();
    sandbox.output("minimize re:(ab)* -o model.jff");
    sandbox.output("automaton re:|a(ba)*b -o right.dot");
    sandbox.output("automaton re:(ab|c)* -o wrong.mata");
    sandbox.write("broken.jff", "<structure><type>fa</type><automaton>").write("typed", "(ab)*\n");
    insta::assert_snapshot!(
        sandbox
            .shell(
                "exec 2>&1; all='right.dot wrong.mata broken.jff missing typed'
         kleene equiv model.jff $all; echo exit $?
         kleene -q incl model.jff right.dot wrong.mata; echo exit $?
         kleene -q equiv model.jff right.dot wrong.mata missing --to json; echo exit $?
         kleene equiv broken.jff right.dot wrong.mata; echo exit $?"
            )
            .stdout
    );
    let ran = sandbox.run("equiv re:a re:a re:a|\\t");
    assert_eq!((ran.exit, &*ran.stdout), (1, "re:a\tyes\t\nre:a|\\t\tno\t\\t  # in B, not in A\n"));
}

#[test]
fn the_extension_chooses_the_format() {
    let sandbox = Sandbox::new();
    for (command, file, format) in [
        ("minimize re:ab*", "min.jff", "jflap"),
        ("union re:a re:b", "both.TMB", "timbuk"),
        ("trim paper.tmb", "paper.auto", "alto"),
        ("trim paper.tmb", "paper.txt", "timbuk"),
        ("trim paper.tmb", "paper.rte", "timbuk"),
        ("expr paper.tmb", "e.tex", "latex"),
        ("solve paper.tmb", "e.json", "json"),
        ("expr paper.tmb", "e.jff", "text"),
        ("regex re:a|bc", "r.tex", "latex"),
        ("regex re:a|bc", "r.textbook", "textbook"),
        ("info paper.tmb", "i.json", "json"),
        ("witness paper.tmb", "w.json", "json"),
        ("draw paper.tmb", "d.tex", "tikz"),
        ("draw paper.tmb", "d.txt", "dot"),
    ] {
        let ran = sandbox.run(&format!("{command} -o {file}"));
        assert_eq!((ran.exit, &*ran.stderr), (0, ""), "{command} -o {file}");
        assert_eq!(sandbox.read(file), sandbox.output(&format!("{command} --to {format}")));
    }
    sandbox.output("expr paper.tmb --to text -o e.tex");
    assert_eq!(sandbox.read("e.tex"), sandbox.output("expr paper.tmb"));
}

/// These commands wrote their usual format in release 0.2.1.
#[test]
fn an_extension_whose_format_cannot_hold_the_result_gives_a_warning() {
    let sandbox = Sandbox::new();
    for (command, file) in [
        ("trim paper.tmb", "trees.jff"),
        ("expr paper.tmb --form equations --examples", "e.tex"),
        ("witness paper.tmb --form shared", "w.json"),
    ] {
        let ran = sandbox.run(&format!("{command} -o {file} --strict"));
        assert!(ran.stderr.starts_with("warning: the result is written as"), "{}", ran.stderr);
        assert_eq!(sandbox.read(file), sandbox.output(command));
    }
}

#[test]
fn a_line_break_ends_a_file_and_is_part_of_an_argument() {
    let ran = Sandbox::new().shell("echo a | kleene equiv - 're:a\n' --from re --to json");
    assert!(ran.stdout.starts_with(r#"{"answer": false"#), "{}", ran.stdout);
}

#[test]
fn short_help_has_the_commands_own_options_and_an_example() {
    let sandbox = Sandbox::new();
    for command in sandbox.commands() {
        let [short, long] =
            ["-h", "--help"].map(|flag| sandbox.output(&format!("{command} {flag}")));
        assert!(short.lines().count() < 25 && short.contains("Example: kleene "), "{short}");
        let options = |help: &str| -> Vec<String> {
            let lines = help.lines().map(str::trim).filter(|line| line.starts_with('-'));
            let names =
                lines.filter_map(|line| line.split(' ').find(|word| word.starts_with("--")));
            names.map(String::from).take_while(|name| name != "--help").collect()
        };
        assert_eq!(options(&short), options(&long), "{short}");
        assert!(long.contains("--max-work") && !short.contains("--max-work"));
    }
}

#[test]
fn quiet_drops_notes_and_ignored_options_get_a_warning() {
    insta::assert_snapshot!(Sandbox::new().transcript(&[
        "count re:a*",
        "count re:a* -q",
        "expr rte:a --verify -q",
        "count rte:a -q --weights cost --strict",
        "witness rte:a --weights cost --alphabet ab --whole-labels",
        "equiv rte:a(nil) re:a --alphabet ab",
        "regex re:a --notation word --form equations --effort max",
        "expr rte:a --notation sexpr --method paper --effort max",
        "expr rte:a --to json --width 20",
        "trim rte:0 -q --max-size 3 --to rtg",
        "paper.tmb",
        "re:(a|b)*",
        "exrp paper.tmb",
    ]));
}
