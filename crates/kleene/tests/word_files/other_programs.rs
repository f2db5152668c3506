//! JFLAP 8, JFLAP's grammars, and the DOT of people and of other programs.

use super::{alphabet, reads, refuses};

fn arrow(label: &str) -> String {
    format!("digraph {{ i [shape=point] q [shape=doublecircle] i -> p p -> q [label={label}] }}")
}

#[test]
fn labels_that_people_write() {
    for label in ["a|b", "a | b", "a+b", "a or b", "a ∪ b", "a,b"] {
        reads(&arrow(&format!("\"{label}\"")), "a|b", &["a choice of 2"]);
    }
    reads(&arrow(r#""'+', ',', '('""#), "[+,(]", &["in the quotes", "a choice of 3"]);
    for label in ["0-3", "[0-3]", "0..3", "0, ..., 3", "0-1|2-3", "[0-12-3]", "0 – 3"] {
        reads(&arrow(&format!("\"{label}\"")), "[0-3]", &["of the range"]);
    }
    for label in ["eps", "\\lambda", "$\\varepsilon$", "Epsilon"] {
        reads(&arrow(&format!("\"{label}\"")), "()", &["the empty word"]);
    }
    for label in ["ɛ", "\"<eps>\"", "<&#949;>", "<<i>&epsilon;</i>>"] {
        reads(&arrow(label), "()", &[]);
    }
    for label in ["a*", "a b", "!a", "other", "{a,b}", "9-0"] {
        reads(&arrow(&format!("\"{label}\"")), &format!("<{label}>"), &["as one letter"]);
    }
    for (label, letter) in [("SYN+ACK", "<SYN+ACK>"), ("log-in", "<log-in>"), ("|", "\\|")] {
        reads(&arrow(&format!("\"{label}\"")), letter, &[]);
    }
    reads(&arrow("\"(,),,\""), "[(),]", &["a choice of 3"]);
    reads(&arrow("\" ,a\""), "[ a]", &["a choice of 2"]);
    reads(&arrow("a] q -> q [label=\"Σ\"] q -> q [label=b"), "a[ab]*", &["2 of the diagram's"]);
    reads(&arrow("\"Σ - {a}\"] q -> q [label=b"), "b+", &["1 of the diagram's"]);
    reads(&arrow("\"[^a]\"] q -> q [label=b"), "b+", &["1 of the diagram's"]);
    reads(&arrow("aa] q -> q [label=a"), "<aa>a*", &["`aa` is read as one letter"]);
    reads(&arrow("e] q -> q [label=0"), "e0*", &["`e` is read as one letter"]);
    reads(&arrow("a, dir=both"), "a(aa)*", &[]);
    reads(&arrow("\"\", taillabel=a"), "a", &[]);
    refuses(&arrow("\"a → b, R\""), "Turing");
}

#[test]
fn starts_that_people_draw() {
    let graph = |body: &str| format!("digraph {{ q [shape=doublecircle] {body} -> q [label=a] }}");
    let marked = reads(&graph("Start -> p p"), "a", &[]);
    assert_eq!(marked.automaton().unwrap().states().len(), 2);
    reads(&graph("start"), "a", &["because of its name"]);
    reads(&graph("p [style=bold] p"), "a", &["because it is bold"]);
    reads(&graph("qi -> p p"), "a", &["with no label"]);
    refuses(&graph("p"), "no start marker");
    refuses(&graph("p [style=bold] q [style=bold] p"), "no start marker");
}

#[test]
fn pyformlang_has_one_symbol_on_an_edge() {
    let graph = |label: &str| {
        format!(
            "digraph {{ \"p|r\" [is_start=True, peripheries=1] \"q/s\" [is_start=False, peripheries=2]
             \"p|r\" -> \"q/s\" [key=0, label=\"{label}\"] }}"
        )
    };
    reads(&graph("ɛ"), "()", &[]);
    for letter in ["a,b", "a/b", "0-9", "eps"] {
        reads(&graph(letter), &format!("<{letter}>"), &[]);
    }
    reads(&graph(" "), "[ ]", &[]);
    reads(&graph("?").replace("\"?\"", "<b>"), r"<<b\>>", &[]);
    refuses(&graph(r#"\"a\" -> [\"b\"]"#), "transducer");
    refuses(&graph(r#"\"a\" -> \"Z\" / []"#), "pushdown");
}

#[test]
fn mata_lists_symbols_and_intervals() {
    let graph = |attributes: &str| {
        format!(
            "digraph finiteAutomaton {{ 1 [shape=doublecircle]; 0 -> {{1 }} {attributes};
             node [shape=none, label=\"\"]; i0 -> 0; }}"
        )
    };
    let label = |label: &str| graph(&format!("[label=\"{label}\"]"));
    reads(&label("7,[9-11],<eps>"), "7|9|<10>|<11>|()", &[]);
    reads(&label("<32>,+,,,[--/],[[-]],|"), r"[ +,\-./\[\\\]|]", &[]);
    reads(&label("4294967295"), "()", &[]);
    reads(&graph("[label=\"a,...\", tooltip=\"a,b,&lt;eps&gt;\"]"), "[ab]?", &[]);
    refuses(&graph(""), "without its letters");
    refuses(&label("[0-99999999999999]"), "limit");
    refuses(&label("a").replace("shape=doublecircle", "label=\"1:0\""), "transducer");
}

#[test]
fn openfst_acceptors_are_read() {
    let graph = |first: &str, second: &str| {
        format!(
            "digraph FST {{ 3 [label=\"3\", style=bold] 3 -> 1 [label=\"{first}\"]
             1 [label=\"1\", shape=doublecircle, style=solid] 1 -> 1 [label=\"{second}\"] }}"
        )
    };
    reads(&graph("<eps>", "a,b"), "<a,b>*", &[]);
    reads(&graph("a:a", ":::"), "a:*", &[]);
    reads(&graph("a/0.5", "b/Infinity"), "a", &["weights are dropped"]);
    reads(&graph("0:0", "1:1"), "1*", &["no symbol table"]);
    reads(&graph("0", "a"), "0a*", &[]);
    refuses(&graph("a:a", "a:<eps>"), "transducer");
}

#[test]
fn logics_and_trees_are_refused_by_name() {
    refuses(&arrow("X").replace("digraph", "digraph MONA_DFA"), "MONA");
    for caption in ["\"[Büchi]\"", "<Inf(<font color=\"blue\">0</font>)>", "\"t\\n[all]\""] {
        refuses(&arrow("a").replace('{', &format!("{{ label={caption}")), "infinite words");
    }
    refuses("digraph { I [style=invis] I -> 0 0 -> 0 [label=\"a & !b\"] }", "Spot");
    let trees: kleene::Language = "f(a, g(a))".parse().unwrap();
    refuses(&trees.write(kleene::Format::Dot).unwrap().value.to_string(), "picture of trees");
}

fn grammar(productions: &str) -> String {
    let production = |production: &str| {
        let (left, right) = production.split_once('>').unwrap();
        format!("<production><left>{left}</left><right>{right}</right></production>")
    };
    let productions: String = productions.split(' ').map(production).collect();
    format!("<structure><type>grammar</type>{productions}</structure>")
}

#[test]
fn right_linear_grammars_are_read() {
    reads(&grammar("S>abS S>A A>cd A> >"), "(ab)*(cd)?", &[]);
    reads(&grammar("A>aS S>λ"), "a", &["the start variable is `A`", "the empty word"]);
    reads(&grammar("S>a|b"), r"a\|b", &["3 letters in a row"]);
    refuses(&grammar("S>Sa S>b"), "left-linear");
    refuses(&grammar("S>aSb S>"), "context-free");
    refuses(&grammar("S>aA A>Sb A>"), "context-free");
    refuses(&grammar("S>aA aA>b"), "unrestricted");
}

fn structure(kind: &str, body: &str) -> String {
    format!("<structure type='{kind}'>{body}</structure>")
}

fn symbols(kind: &str, names: &[&str]) -> String {
    structure(
        kind,
        &names.iter().map(|name| format!("<symbol>{name}</symbol>")).collect::<String>(),
    )
}

#[test]
fn jflap_8_is_read() {
    let state = |tag: &str, id: u8| format!("<{tag}><name>s{id}</name><id>{id}</id></{tag}>");
    let automaton = |input: &str| {
        let transition = format!("{}<input>{input}</input>{}", state("to", 2), state("from", 7));
        let parts = [
            structure("transition_set", &format!("<fsa_trans>{transition}</fsa_trans>")),
            structure("start_state", &state("state", 7)),
            symbols("input_alph", &["a", "ab", "abc", "cd"]),
            structure("final_states", &state("state", 2)),
            structure("state_set", &(state("state", 7) + &state("state", 2))),
        ];
        let graph = structure("state_point_map", "") + &structure("fsa", &parts.concat());
        structure("editor_panel", &structure("transition_graph", &graph))
    };
    assert_eq!(alphabet(&reads(&automaton("aa"), "aa", &[])), ["a", "ab", "abc", "cd"]);
    reads(&automaton("abcd"), "<ab><cd>", &[]);
    reads(&automaton(""), "()", &[]);
    refuses(&automaton("a").replace("'fsa'", "'moore_machine'"), "Moore");
    refuses(&automaton("a").replace("start_state", "x"), "no initial state");

    let productions = "<production><rhs/><lhs>x</lhs></production>\
                       <production><rhs>Ax</rhs><lhs>Top</lhs></production>";
    let parts = [
        symbols("terminal_alph", &["A"]),
        symbols("variable_alph", &["x", "Top"]),
        structure("start_var", "<value>Top</value>"),
        structure("production_set", productions),
    ];
    reads(&structure("grammar", &parts.concat()), "A", &[]);
    let parts = symbols("input_alph", &["a", "b"]) + &structure("exp", "<exp>a*+!</exp>");
    assert_eq!(alphabet(&reads(&structure("regex", &parts), "a*", &[])), ["a", "b"]);
}
