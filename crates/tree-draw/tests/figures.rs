//! Figures, as their SVG shows them.

use std::collections::BTreeSet;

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

/// Automata with loops, long lines back and merged rules.
fn automata(ranks: std::ops::Range<usize>, most_rules: usize) -> impl Strategy<Value = Automaton> {
    let state = || 0..NAMES.len();
    let rule = (state(), prop::collection::vec(state(), ranks), state());
    prop::collection::vec(rule, 0..most_rules).prop_map(|rules| {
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

/// The text inside an element, without its tags.
fn content(element: &str) -> String {
    let parts = element.split('<').filter_map(|part| Some(part.split_once('>')?.1));
    parts.collect::<String>().replace("&quot;", "\"")
}

/// Points along the curves of a `path` element, as x and y in turn.
fn points_along(path: &str) -> Vec<f64> {
    let (numbers, mut points) = (numbers(path, "d"), Vec::new());
    for curve in numbers.windows(8).step_by(6) {
        for t in (0..=200).map(|step| f64::from(step) / 200.0) {
            let u = 1.0 - t;
            let weights = [u * u * u, 3.0 * u * u * t, 3.0 * u * t * t, t * t * t];
            points.extend(
                [0, 1].map(|axis| (0..4).map(|n| weights[n] * curve[2 * n + axis]).sum::<f64>()),
            );
        }
    }
    points
}

/// The corners of a `text` element, in a narrow font.
fn text_corners(text: &str) -> [f64; 4] {
    let width: f64 = content(text).chars().map(|c| if c == '木' { 16.0 } else { 5.0 }).sum();
    let (x, y) = (numbers(text, "x")[0], numbers(text, "y")[0]);
    let left = match () {
        _ if text.contains(r#"anchor="end""#) => x - width,
        _ if text.contains(r#"anchor="middle""#) => x - width / 2.0,
        _ => x,
    };
    [left, y - 11.0, left + width, y + 2.0]
}

/// Reads each element's extent from the SVG itself.
fn assert_within_frame(figure: &Figure) {
    let svg = figure.svg().to_string();
    let [0.0, 0.0, right, bottom] = numbers(&svg, "viewBox")[..] else { panic!("{svg}") };
    // The first two lines are the frame and its ground, and the last one closes it.
    for element in svg.lines().skip(2).filter(|&line| line != "</svg>") {
        let one = |attribute| numbers(element, attribute)[0];
        let points = match element.split(' ').next().unwrap() {
            "<path" => points_along(element),
            "<polygon" => numbers(element, "points"),
            "<rect" => vec![one("x"), one("y"), one("x") + one("width"), one("y") + one("height")],
            "<text" => text_corners(element).to_vec(),
            _ => panic!("{element}"),
        };
        for point in points.chunks(2) {
            let is_inside = (1.0..right).contains(&point[0]) && (1.0..bottom).contains(&point[1]);
            assert!(is_inside, "{element} leaves {right} × {bottom}");
        }
    }
}

/// The texts that a line runs through, each with whether a patch of paper hides that line.
fn struck_texts(svg: &str) -> Vec<(String, bool)> {
    let paths = svg.lines().filter(|line| line.starts_with("<path"));
    let points: Vec<f64> = paths.flat_map(points_along).collect();
    let (mut struck, mut is_patched) = (Vec::new(), false);
    for element in svg.lines() {
        if element.starts_with("<rect") {
            is_patched = !element.contains("stroke");
        } else if element.starts_with("<text") {
            let [left, top, right, bottom] = text_corners(element);
            if points
                .chunks(2)
                .any(|p| (left..right).contains(&p[0]) && (top..bottom).contains(&p[1]))
            {
                struck.push((content(element), is_patched));
            }
        }
    }
    struck
}

/// A rule by its target, its symbol and its children.
type NamedRule = (String, String, Vec<String>);

/// The rules that the boxes of a picture in DOT spell out.
fn drawn_rules(dot: &str) -> BTreeSet<NamedRule> {
    let mut boxes: Vec<(String, Vec<String>)> = Vec::new();
    for row in dot.lines().filter(|line| line.contains("<td")) {
        let text = content(row);
        if row.contains("bgcolor") {
            boxes.push((text, Vec::new()));
            continue;
        }
        let rules = &mut boxes.last_mut().unwrap().1;
        match rules.last_mut() {
            Some(open) if open.ends_with([' ', '|']) => *open += text.trim_start(),
            _ => rules.push(text),
        }
    }
    let mut rules = BTreeSet::new();
    for (target, text) in boxes.iter().flat_map(|(q, rules)| rules.iter().map(move |r| (q, r))) {
        let (symbols, children) = text.trim_end_matches(')').split_once('(').unwrap_or((text, ""));
        let mut tuples = vec![Vec::new()];
        for options in children.split(", ").filter(|options| !options.is_empty()) {
            let extended = |tuple: &Vec<String>| {
                Vec::from_iter(options.split('|').map(|q| [tuple.clone(), vec![q.into()]].concat()))
            };
            tuples = tuples.iter().flat_map(extended).collect();
        }
        for symbol in symbols.trim_matches(['{', '}']).split(", ") {
            rules.extend(
                tuples.iter().map(|tuple| (target.clone(), symbol.replace('"', ""), tuple.clone())),
            );
        }
    }
    rules
}

/// The pairs of different states that a path of `arrows` joins.
fn joined(arrows: impl Iterator<Item = (usize, usize)>) -> BTreeSet<(usize, usize)> {
    let mut pairs: BTreeSet<_> = arrows.collect();
    for middle in 0..NAMES.len() {
        for (from, to) in (0..NAMES.len()).flat_map(|a| (0..NAMES.len()).map(move |b| (a, b))) {
            if pairs.contains(&(from, middle)) && pairs.contains(&(middle, to)) {
                pairs.insert((from, to));
            }
        }
    }
    pairs.retain(|(from, to)| from != to);
    pairs
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(ProptestConfig::default().cases / 3))]

    #[test]
    fn nothing_leaves_the_frame(automaton in automata(0..4, 20)) {
        let system = automaton.to_system();
        assert_within_frame(&Figure::of_automaton(&automaton));
        assert_within_frame(&Figure::of_dependencies(&system));
        assert_within_frame(&Figure::of_expressions(&system));
    }

    #[test]
    fn nothing_leaves_the_frame_of_a_word_automaton(automaton in automata(0..2, 20)) {
        let words = WordAutomaton::new(&automaton, FirstLetter::Root).unwrap();
        let figure = Figure::of_words(&words);
        assert_within_frame(&figure);
        let struck = struck_texts(&figure.svg().to_string());
        prop_assert!(struck.iter().all(|&(_, is_patched)| is_patched), "{struck:?}");
    }

    #[test]
    fn the_boxes_hold_exactly_the_rules(automaton in automata(0..3, 400)) {
        let name = |state| automaton.state_name(state).to_owned();
        let named = |rule: tree_automata::Rule<'_>| {
            let symbol = automaton.alphabet()[rule.symbol].name().to_owned();
            (name(rule.target), symbol, rule.children.iter().copied().map(name).collect())
        };
        let dot = Figure::of_automaton(&automaton).dot().to_string();
        prop_assert_eq!(drawn_rules(&dot), automaton.rules().map(named).collect());
    }

    #[test]
    fn the_arrows_join_what_the_rules_join(automaton in automata(0..4, 30)) {
        let dot = Figure::of_automaton(&automaton).dot().to_string();
        let number = |node: &str| node.trim()[1..].split(' ').next().unwrap().parse().unwrap();
        let arrows = dot.lines().filter_map(|line| line.split_once(" -> "));
        let uses = automaton.rules().flat_map(|rule| {
            rule.children.iter().map(move |child| (child.index(), rule.target.index()))
        });
        prop_assert_eq!(joined(arrows.map(|(from, to)| (number(from), number(to)))), joined(uses));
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
    let x = |text| numbers(svg.lines().find(|line| content(line) == text).unwrap(), "x")[0];
    assert!(x("p") < x("a, b") && x("a, b") < x("q"));
    assert_eq!(struck_texts(&svg), []);

    let tikz = figure.tikz().to_string();
    for line in [
        r"\node[state, final] (q) at",
        r"\draw[->] (p) to[bend left=20] node[letters, above] {$a,\, b$} (q);",
        r"\draw[->] (q) to[loop above] node[letters, above] {$c$} (q);",
    ] {
        assert!(tikz.contains(line), "{line} is not in {tikz}");
    }
}

#[test]
fn labels_stand_beside_the_lines_of_a_classroom_automaton() {
    // The binary numbers that 7 divides.
    let mut builder = Builder::new();
    let states: Vec<_> = (0..7).map(|n| builder.state(&format!("r{n}"))).collect();
    builder.rule("nil", &[], states[0]).final_state(states[0]);
    for (remainder, digit) in (0..14).map(|n| (n / 2, n % 2)) {
        builder.rule(&digit.to_string(), &[states[(2 * remainder + digit) % 7]], states[remainder]);
    }
    let automaton = builder.finish(&Limits::default()).unwrap();
    let words = WordAutomaton::new(&automaton, FirstLetter::Root).unwrap();
    assert_eq!(struck_texts(&Figure::of_words(&words).svg().to_string()), []);
}
