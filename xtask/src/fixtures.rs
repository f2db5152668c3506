//! Generates `fixtures/`. The folder `fixtures/frozen` is left alone: it holds what releases wrote.

use std::fs;

use anyhow::{Result, ensure};
use kleene::{Automaton, Format, Input, Language};

use crate::{families, files_below, workspace};

/// The automata that are given by their rules: a path, a comment, the final states and the rules.
const AUTOMATA: [(&str, &str, &str, &str); 4] = [
    (
        "paper/automaton.tmb",
        "The automaton of the last example of Guellouma, Mignot, Cherroun and Ziadi.",
        "Automaton paper States 1 2 3 4 Final States 1 3",
        "f(1, 1) -> 1  f(2, 4) -> 1  b -> 2  f(2, 4) -> 2  a -> 3  h(4) -> 3  a -> 4  h(3) -> 4",
    ),
    (
        "simple/even-lists.tmb",
        "Lists of bits whose length is even.",
        "Automaton even_lists Final States even",
        "nil -> even  cons(bit, odd) -> even  cons(bit, even) -> odd  on -> bit  off -> bit",
    ),
    (
        "simple/true-formulas.tmb",
        "Boolean formulas whose value is true.",
        "Automaton true_formulas Final States T",
        "true -> T  false -> F  not(F) -> T  not(T) -> F
         and(T, T) -> T  and(T, F) -> F  and(F, T) -> F  and(F, F) -> F
         or(T, T) -> T  or(T, F) -> T  or(F, T) -> T  or(F, F) -> F",
    ),
    (
        "simple/red-black.tmb",
        "The colours of a red-black tree: a black root, and no red node with a red child.\n\
         % That all branches have equally many black nodes is not a regular property.",
        "Automaton red_black Final States B",
        "leaf -> B  red(B, B) -> R
         black(B, B) -> B  black(B, R) -> B  black(R, B) -> B  black(R, R) -> B",
    ),
];

/// The systems: a path, a comment and the equations.
const SYSTEMS: [(&str, &str, &str); 2] = [
    (
        "paper/system-x.rte",
        "The recursive system X of Guellouma, Mignot, Cherroun and Ziadi.",
        "E1 = f(E1, E1) + f(E2, E4)  E2 = b + f(E2, E4)  E3 = a + h(E4)  E4 = a + h(E3)",
    ),
    (
        "paper/system-y.rte",
        "Their system Y, which does not recurse and is not closed.",
        "E1 = f(E2, E3) + f(E2, E3)  E2 = b + f(E4, E4)  E3 = a + h(E4)  E4 = a + f(a, b)*b .b a",
    ),
];

/// An e-graph for `(x + 0) * 2`, in the order in which rewriting finds its nodes: a class, an
/// operator and the classes of the children.
const EGRAPH: [(&str, &str, &[&str]); 9] = [
    ("same", "x", &[]),
    ("zero", "0", &[]),
    ("two", "2", &[]),
    ("same", "+", &["same", "zero"]),
    ("double", "*", &["same", "two"]),
    ("double", "*", &["two", "same"]),
    ("double", "+", &["same", "same"]),
    ("one", "1", &[]),
    ("double", "<<", &["same", "one"]),
];

/// The first `len` nodes of [`EGRAPH`] as egraph-serialize writes them, where a child is a node.
fn egraph(len: usize) -> String {
    let id = |class: &str| EGRAPH.iter().position(|node| node.0 == class).unwrap_or_default();
    let node = |(number, (class, op, children)): (usize, &(&str, &str, &[&str]))| {
        let children: Vec<_> = children.iter().map(|child| format!("n{}", id(child))).collect();
        format!(
            r#"    "n{number}": {{"op": {op:?}, "children": {children:?}, "eclass": {class:?}}}"#
        )
    };
    let nodes = Vec::from_iter(EGRAPH[..len].iter().enumerate().map(node)).join(",\n");
    format!("{{\n  \"nodes\": {{\n{nodes}\n  }},\n  \"root_eclasses\": [\"double\"]\n}}\n")
}

/// Two programs over `x + y`, with costs under which the larger term of each is the cheaper.
const COSTS: &str = r#"{
  "nodes": {
    "n0": {"op": "x", "children": [], "eclass": "x", "cost": 1},
    "n1": {"op": "y", "children": [], "eclass": "y", "cost": 1},
    "n2": {"op": "2", "children": [], "eclass": "two", "cost": 0},
    "n3": {"op": "+", "children": ["n0", "n1"], "eclass": "sum", "cost": 1},
    "n4": {"op": "*", "children": ["n3", "n2"], "eclass": "twice", "cost": 8},
    "n5": {"op": "+", "children": ["n3", "n3"], "eclass": "twice", "cost": 1},
    "n6": {"op": "pow", "children": ["n3", "n2"], "eclass": "square", "cost": 20},
    "n7": {"op": "*", "children": ["n3", "n3"], "eclass": "square", "cost": 8}
  },
  "root_eclasses": ["twice", "square"]
}
"#;

const SYGUS: &str = "\
; Two grammars for sums: one adds an atom at either end, and the other adds any two sums.
(set-logic LIA)
(synth-fun ends ((x Int)) Int
  ((Sum Int) (Atom Int))
  ((Sum Int (Atom (+ Sum Atom) (+ Atom Sum)))
   (Atom Int (x 1))))
(synth-fun any ((x Int)) Int
  ((Sum Int))
  ((Sum Int (x 1 (+ Sum Sum)))))
(declare-var x Int)
(constraint (= (ends x) (+ (* 2 x) 1)))
(constraint (= (any x) (ends x)))
(check-synth)
";

/// An exercise, "the words with an even number of `a`", and three answers of which one is right.
const JFLAP: [(&str, &str); 4] = [
    ("words/even.jff", "E = aO + bE + ε \n O = aE + bO"),
    ("words/class/1.jff", "A = aB + bA + ε \n B = aC + bB \n C = aB + bC + ε"),
    ("words/class/2.jff", "A = aB + bA + ε \n B = aA"),
    ("words/class/3.jff", "A = aB + bA + ε \n B = aA + bB + ε"),
];

const EPSILON_MOVE: &str = r#"// Any number of a, and then any number of b.
digraph {
  start [shape=point];
  q [shape=doublecircle];
  start -> p;
  p -> p [label="a"];
  p -> q [label="ε"];
  q -> q [label="b"];
}
"#;

/// Each fixture's path below `fixtures/`, and its text.
fn generate() -> Result<Vec<(String, String)>> {
    let mut files = vec![
        ("egraph/double.json".to_owned(), egraph(EGRAPH.len())),
        ("egraph/double-early.json".to_owned(), egraph(EGRAPH.len() - 2)),
        ("egraph/costs.json".to_owned(), COSTS.to_owned()),
        ("sygus/sums.sy".to_owned(), SYGUS.to_owned()),
        ("words/sorted.dot".to_owned(), EPSILON_MOVE.to_owned()),
    ];
    for (path, equations) in JFLAP {
        let words = Language::read(Input::new(equations).format(Format::Textbook))?;
        files.push((path.to_owned(), words.write(Format::Jflap)?.value.to_string()));
    }
    for (path, comment, header, rules) in AUTOMATA {
        let automaton: Automaton = format!("{header} Transitions {rules}").parse()?;
        files.push((path.to_owned(), format!("% {comment}\n{automaton}")));
    }
    for (path, comment, equations) in SYSTEMS {
        files.push((
            path.to_owned(),
            format!("# {comment}\n{}\n", equations.parse::<kleene::System>()?),
        ));
    }
    let families = [
        families::chain(6),
        families::cycle(6),
        families::ladder(8),
        families::clique(4),
        families::components(3, 5, 1),
        families::random(5, 14, 2),
        families::nth_from_root(4),
        families::multiples(5),
    ];
    files.extend(families.map(|automaton| {
        (format!("families/{}.tmb", automaton.name().replace('_', "-")), automaton.to_string())
    }));
    Ok(files)
}

pub(crate) fn run(check: bool) -> Result<()> {
    let root = workspace().join("fixtures");
    let files = generate()?;
    let mut stale = Vec::new();
    for (name, text) in &files {
        let path = root.join(name);
        if fs::read_to_string(&path).ok().as_ref() != Some(text) {
            stale.push(name.clone());
            if !check {
                path.parent().map(fs::create_dir_all).transpose()?;
                fs::write(path, text)?;
            }
        }
    }
    let mut strays = files_below(&root)?;
    strays.retain(|path| {
        !path.starts_with(root.join("frozen"))
            && files.iter().all(|(name, _)| *path != root.join(name))
    });
    ensure!(
        strays.is_empty(),
        "xtask does not generate {strays:?}; add them to xtask/src/fixtures.rs or remove them"
    );
    ensure!(
        !check || stale.is_empty(),
        "stale fixtures: {}; run `cargo xtask fixtures`",
        stale.join(", ")
    );
    println!("{} fixtures, {} rewritten", files.len(), stale.len());
    Ok(())
}
