//! Figures, as their SVG shows them.

use proptest::prelude::*;
use tree_automata::{Automaton, Builder};
use tree_core::Limits;
use tree_draw::Figure;
use tree_words::{FirstLetter, WordAutomaton};

fn chain(length: usize) -> Automaton {
    let mut builder = Builder::new();
    let states: Vec<_> = (0..length).map(|n| builder.state(&format!("q{n}"))).collect();
    builder.rule("nil", &[], states[0]).final_state(states[length - 1]);
    for &[below, above] in states.array_windows() {
        builder.rule("f", &[below], above);
    }
    builder.finish(&Limits::default()).unwrap()
}

/// The shorter chain is laid out in layers, whose recursion would not fit the caller's stack.
#[test]
fn no_chain_overflows_the_stack() {
    let draw = || {
        for length in [400, 50_000] {
            let automaton = chain(length);
            for figure in
                [Figure::of_automaton(&automaton), Figure::of_dependencies(&automaton.to_system())]
            {
                let svg = figure.svg().to_string();
                assert!(svg.matches("<polygon").count() >= length - 1 && !svg.contains("NaN"));
            }
        }
    };
    std::thread::Builder::new().stack_size(64 << 10).spawn(draw).unwrap().join().unwrap();
}

/// Names of several widths.
const NAMES: [&str; 6] = ["a", "f", "q10", "木木木", "a_rather_long_name_indeed", ""];

/// Automata with loops, long lines back, and often enough rules to be crowded.
fn automata(ranks: std::ops::Range<usize>) -> impl Strategy<Value = Automaton> {
    let state = || 0..NAMES.len();
    let rule = (state(), prop::collection::vec(state(), ranks), state());
    prop::collection::vec(rule, 0..20).prop_map(|rules| {
        let mut builder = Builder::new();
        let states = NAMES.map(|name| builder.state(&format!("{name}'")));
        builder.final_state(states[0]).final_state(states[4]);
        for (symbol, children, target) in rules {
            let children: Vec<_> = children.into_iter().map(|child| states[child]).collect();
            builder.rule(NAMES[symbol], &children, states[target]);
        }
        builder.finish(&Limits::default()).unwrap()
    })
}

/// The numbers in an attribute of an element.
fn numbers(element: &str, attribute: &str) -> Vec<f64> {
    let value = element.split_once(&format!(" {attribute}=\"")).map_or("", |(_, rest)| rest);
    let words = value.split('"').next().unwrap().split([' ', ',', 'M', 'C']);
    words.filter(|word| !word.is_empty()).map(|word| word.parse().unwrap()).collect()
}

/// Reads each element's extent from the SVG itself. A curve lies among its control points.
fn assert_within_frame(figure: &Figure) {
    let svg = figure.svg().to_string();
    let [0.0, 0.0, right, bottom] = numbers(&svg, "viewBox")[..] else { panic!("{svg}") };
    // The first two lines are the frame and its ground, and the last one closes it.
    for element in svg.lines().skip(2).filter(|&line| line != "</svg>") {
        let one = |attribute| numbers(element, attribute)[0];
        let points = match element.split(' ').next().unwrap() {
            "<path" => numbers(element, "d"),
            "<polygon" => numbers(element, "points"),
            "<rect" => vec![one("x"), one("y"), one("x") + one("width"), one("y") + one("height")],
            "<text" => {
                let text = element.split(['>', '<']).nth(2).unwrap();
                let half: f64 = text.chars().map(|c| if c == '木' { 7.0 } else { 4.3 }).sum();
                vec![one("x") - half, one("y") - 13.0, one("x") + half, one("y") + 4.0]
            }
            _ => panic!("{element}"),
        };
        for point in points.chunks(2) {
            let is_inside = (1.0..right).contains(&point[0]) && (1.0..bottom).contains(&point[1]);
            assert!(is_inside, "{element} leaves {right} × {bottom}");
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(ProptestConfig::default().cases / 3))]

    #[test]
    fn nothing_leaves_the_frame(automaton in automata(0..4)) {
        let system = automaton.to_system();
        assert_within_frame(&Figure::of_automaton(&automaton));
        assert_within_frame(&Figure::of_dependencies(&system));
        assert_within_frame(&Figure::of_expressions(&system));
    }

    #[test]
    fn nothing_leaves_the_frame_of_a_word_automaton(automaton in automata(0..2)) {
        let words = WordAutomaton::new(&automaton, FirstLetter::Root).unwrap();
        assert_within_frame(&Figure::of_words(&words));
    }
}

#[test]
fn nothing_leaves_the_frame_of_plain_rows() {
    assert_within_frame(&Figure::of_automaton(&chain(3000)));
}

#[test]
fn a_word_automaton_is_drawn_in_reading_direction() {
    let automaton =
        "Final States p  Transitions a(q) -> p  b(q) -> p  c(q) -> q  d(p) -> q  nil -> q";
    let words = WordAutomaton::new(&automaton.parse().unwrap(), FirstLetter::Root).unwrap();
    let figure = Figure::of_words(&words);
    let dot = figure.dot().to_string();
    for line in [
        r#"n0 [label="p", shape=circle]"#,
        r#"n1 [label="q", shape=doublecircle]"#,
        r#"__start0 [label="", shape=none]"#,
        "__start0 -> n0;",
        r#"n0 -> n1 [label="a, b"]"#,
        r#"n1 -> n1 [label="c"]"#,
        r#"n1 -> n0 [label="d"]"#,
    ] {
        assert!(dot.contains(line), "{line} is not in {dot}");
    }
    let svg = figure.svg().to_string();
    let x = |text| numbers(svg.lines().find(|line| line.contains(text)).unwrap(), "x")[0];
    assert!(x(">p<") < x(">a, b<") && x(">a, b<") < x(">q<"));
}
