//! The commands on trees: in the notation of their input, by weight, root by root and within bounds.

mod common;

use std::collections::BTreeSet;

use common::{Sandbox, workspace};

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    for (name, fixture) in [("double.json", "egraph/double.json"), ("sums.sy", "sygus/sums.sy")] {
        sandbox.write(name, std::fs::read(workspace().join("fixtures").join(fixture)).unwrap());
    }
    sandbox
}

#[test]
fn what_is_printed_is_taken_back() {
    let sandbox = sandbox();
    let odd = r#"{"nodes": {"a": {"op": "lib l4", "eclass": "c", "children": []},
        "b": {"op": "|", "eclass": "c", "children": ["a", "d"]},
        "c": {"op": "Constant", "eclass": "c", "children": ["a"]},
        "d": {"op": "()", "eclass": "d", "children": []}}, "root_eclasses": ["c"]}"#;
    sandbox.write("odd.json", odd);
    assert_eq!(
        sandbox.output("enumerate odd.json -n 4"),
        "|lib l4|\n(Constant |lib l4|)\n(Constant (Constant |lib l4|))\n(| |lib l4| |()|)\n"
    );
    for input in ["double.json", "sums.sy", "odd.json", "paper.tmb --notation sexpr"] {
        let trees = sandbox.output(&format!("enumerate {input}"));
        assert_eq!(sandbox.pipe(&format!("accepts {input} -"), trees).stdout, "yes\n".repeat(20));
    }
}

#[test]
fn s_expressions() {
    let sandbox = sandbox();
    sandbox.write("sexprs", "(* x 2) ; accepted\n(* 2 2)\n(/ x 2)").write("terms", "\"*\"(x, 2)");
    insta::assert_snapshot!(sandbox.transcript(&[
        "witness double.json --notation term",
        "accepts double.json --trees sexprs --run",
        "accepts double.json --trees terms",
        "accepts double.json --trees terms --notation term",
        "accepts paper.tmb --trees sexprs",
        "sample double.json --size 3 --form shared",
    ]));
}

#[test]
fn a_word_with_two_runs_is_shown_as_a_word() {
    let has_a = "@NFA-explicit\n%Initial p\n%Final q\np a p\np b p\np a q\nq a q\nq b q\n";
    let info = Sandbox::new().pipe("info -", has_a).stdout;
    assert!(
        info.starts_with("kind: word automaton\n") && info.contains("deterministic: no"),
        "{info}"
    );
    assert!(info.ends_with("ambiguous: yes\ntwo runs on: aa\n"), "{info}");
}

#[test]
fn words_go_by_length() {
    let sandbox = Sandbox::new();
    sandbox.write("words", "ab\n\nba\nac\n");
    insta::assert_snapshot!(sandbox.transcript(&[
        "witness regex:(ab)*",
        "witness regex:<go>+<stop>",
        "enumerate regex:(a|b)*b --max-size 2",
        "count regex:(a|b)*b --size 0..3",
        "count regex:(a|b)*b --length 10",
        "count regex:(a|b)*b",
        "count regex:(a|b){0,3}",
        "sample regex:(ab)* --size 4",
        "sample regex:(ab)* --size 3",
        "accepts regex:(ab)* abab",
        "accepts regex:(ab)* --trees words --run",
        "info regex:(a|b)*a(a|b)*",
        "enumerate regex:ab --notation term",
    ]));
}

/// An e-graph with a node for each `id op class cost children…`.
fn egraph(nodes: &[&str], rest: &str) -> String {
    let node = |line: &&str| {
        let words: Vec<_> = line.split(' ').collect();
        let [id, op, class, cost] = words[..4] else { unreachable!() };
        let children = &words[4..];
        format!(
            r#""{id}": {{"op": "{op}", "eclass": "{class}", "cost": {cost}, "children": {children:?}}}"#
        )
    };
    format!(
        "{{\"nodes\": {{\n{}\n}},\n{rest}}}",
        Vec::from_iter(nodes.iter().map(node)).join(",\n")
    )
}

#[test]
fn the_best_trees() {
    let sandbox = Sandbox::new();
    let nodes = ["v v V 2", "m mul M 8 v v", "s shift M 1.5 a a", "a add A 1 v v", "n neg N 1 a"];
    sandbox.write("costs.json", egraph(&nodes, r#""root_eclasses": ["M", "N", "M"]"#));
    sandbox.write("gain.json", egraph(&["v v V 2", "k keep K -3 v"], r#""root_eclasses": ["K"]"#));
    sandbox.write("loop.json", egraph(&["v v V 2", "k keep V -3 v"], r#""root_eclasses": ["V"]"#));
    sandbox.write(
        "chain.rtg",
        "s\ns -> t # 0.5\ns -> g(t) # 0.6\nt -> a # 0.4\ns -> a # 0.1\ns -> z # 0\n",
    );
    sandbox.write("parse.auto", "S! -> f(A) [0.25]\nA -> a\nA -> b [0]\nS -> g(S) [4]\n");
    insta::assert_snapshot!(sandbox.transcript(&[
        "witness costs.json --state M",
        "enumerate costs.json --state M --best --stats",
        "witness costs.json --best --each-root --stats",
        "witness gain.json --best",
        "witness loop.json --best",
        "enumerate loop.json --best --size 1..3",
        "witness gain.json --best --weights probability",
        "enumerate chain.rtg --best",
        "enumerate chain.rtg --best --weights cost",
        "witness parse.auto --best",
        "enumerate parse.auto --best --without-symbols g",
        "enumerate regex:ab* --best -n 2",
    ]));
}

#[test]
fn roots_are_separate_programs() {
    let sandbox = Sandbox::new();
    let apart = ["x x X 1", "y y X 1", "z z Z 1"];
    let named = r#""class_data": {"Z": {"let": "$last"}, "X": {"let": "$first, $same"}}"#;
    let reordered = r#""class_data": {"X": {"let": "$same, $first"}, "Z": {"let": "$last"}}"#;
    let both = r#""root_eclasses": ["X", "Z"]"#;
    sandbox.write("xy.json", egraph(&apart, both));
    sandbox.write("yz.json", egraph(&["x x X 1", "y y Z 1", "z z Z 1"], both));
    let merged = egraph(&["x x X 1", "y y X 1", "z z X 1"], r#""root_eclasses": ["X", "X"]"#);
    sandbox.write("xyz.json", merged);
    sandbox.write("one.json", egraph(&apart, r#""root_eclasses": ["X"]"#));
    sandbox.write("none.json", egraph(&apart, r#""root_eclasses": []"#));
    sandbox.write("let.json", egraph(&apart, named)).write("tel.json", egraph(&apart, reordered));
    insta::assert_snapshot!(sandbox.transcript(&[
        "count xy.json",
        "count xy.json --each-root",
        "count xy.json --each-root --size 1..2",
        "witness let.json --each-root",
        "witness let.json --state same",
        "witness let.json --state lsat",
        "witness paper.tmb --each-root",
        "equiv xy.json yz.json --each-root",
        "equiv xy.json xy.json --each-root",
        "incl xy.json xyz.json --each-root",
        "equiv xy.json one.json --each-root",
        "equiv let.json tel.json --each-root",
        "incl none.json one.json",
    ]));
}

#[test]
fn nodes_that_are_no_terms() {
    let sandbox = Sandbox::new();
    let nodes = ["n 7 I 1", "l Num E 1 n", "h height I 1 l", "d [...] D null", "w Wrap E 1 d"];
    let rest = r#""root_eclasses": ["E"], "class_data": {"I": {"type": "i64"}}"#;
    sandbox.write("rows.json", egraph(&nodes, rest));
    insta::assert_snapshot!(sandbox.transcript(&[
        "enumerate rows.json -n 2",
        "count rows.json --without-symbols height",
        "count rte:a+b+f(a) --without-symbols a,c",
        "witness regex:ab|c --without-symbols a,c",
    ]));
}

#[test]
fn every_command_takes_the_same_bounds() {
    let sandbox = Sandbox::new();
    sandbox.write("t.rte", "T = a + g(T) + f(T, T)");
    for bounds in
        ["t.rte --size 4", "t.rte --size 2..4", "t.rte --height 3", "regex:a*b? --length 1..3"]
    {
        let listed = sandbox.output(&format!("enumerate {bounds}"));
        let counts = sandbox.output(&format!("count {bounds}"));
        let counts = counts.lines().map(|row| row.rsplit('\t').next().unwrap().parse::<usize>());
        assert_eq!(listed.lines().count(), counts.map(Result::unwrap).sum(), "{bounds}");
        let drawn = sandbox.output(&format!("sample {bounds} -n 300"));
        assert_eq!(BTreeSet::from_iter(drawn.lines()), BTreeSet::from_iter(listed.lines()));
    }
    insta::assert_snapshot!(sandbox.transcript(&[
        "enumerate t.rte --size 31 -n 1",
        "enumerate t.rte --height 3..9 --max-size 3",
        "count t.rte --max-size 5",
        "sample t.rte --size 30000000",
        "enumerate t.rte --height 30000000",
        "sample regex:(aa)* --length 3..3",
        "sample rte:f(a) --height 3..5",
    ]));
}
