//! The syntax, in both directions.

mod common;

use proptest::prelude::*;
use tree_core::Size;
use tree_expr::{Document, Expression, Width};

fn parse(text: &str) -> Expression {
    text.parse().unwrap()
}

fn laid_out(expression: &Expression, columns: usize) -> String {
    expression.arena().text(expression.root()).width(Width::Columns(columns)).to_string()
}

proptest! {
    #[test]
    fn text_reads_back_as_the_same_nodes(text in common::expression(), columns in 1..60usize) {
        let expression = parse(&text);
        for printed in [expression.to_string(), laid_out(&expression, columns)] {
            let (mut arena, root) = expression.clone().into_parts();
            let read = parse(&printed);
            prop_assert_eq!(arena.import(read.arena(), &[read.root()]), [root], "{}", printed);
        }
    }

    #[test]
    fn any_name_reads_back(name in any::<String>()) {
        let mut arena = tree_expr::Arena::new();
        let c = arena.constant(&name);
        let leaf = arena.leaf(c);
        let body = arena.apply(&name, &[leaf]);
        let root = arena.closure(body, c);
        let read = parse(&arena.text(root).to_string());
        prop_assert_eq!(arena.import(read.arena(), &[read.root()]), [root]);
    }
}

#[test]
fn precedence_and_input_spellings() {
    for (text, printed) in [
        ("a + ((h(x)*x) .x a)", "a + h(x)*x .x a"),
        ("(a .c b) .d e", "a .c b .d e"),
        ("a .c (b .d e)", "a .c (b .d e)"),
        ("(a + b)*c*d", "(a + b)*c*d"),
        ("a() | ∅ ·c \"b\" # a comment", "a + 0 .c b"),
        ("\"0\" + 00 + f\n(a)", "\"0\" + 00 + f(a)"),
    ] {
        assert_eq!(parse(text).to_string(), printed);
    }
}

#[test]
fn size_counts_the_nodes_as_written() {
    assert_eq!(parse("h(x)*x .x a").size(), Size(5));
    let (mut arena, mut root) = parse("a").into_parts();
    for _ in 0..100 {
        root = arena.apply("f", &[root, root]);
    }
    assert_eq!((arena.size(root), arena.node_count()), (Size::SATURATED, 101));
}

#[test]
fn a_name_is_a_variable_exactly_when_it_has_an_equation() {
    let Document { arena, definitions, .. } = "X = f(Y, Z); Y = a".parse().unwrap();
    let variables = arena.variables_in(definitions[0].1);
    assert_eq!(variables.iter().map(|&v| arena.variable_name(v)).collect::<Vec<_>>(), ["Y"]);
}

#[test]
fn errors_name_the_place_and_the_cause() {
    let texts = [
        "",
        "f(a,)",
        "f(a",
        "a b",
        "a +",
        "a . b",
        "a . f(b, c)",
        "f(a) . (b)",
        "h(x)*",
        "h(x)* + a",
        "0(a)",
        "a ^ b",
        "\"open",
        "\"\\n\"",
        "X = a  X = b",
        "X = X(a)",
        "X = a .X b",
        "X =\nY = a",
        "X = a*\nY = b",
        "a = b = c",
        "a;",
    ];
    let report = |text: &str| {
        let error = text.parse::<Document>().unwrap_err();
        format!(
            "{text:?}\n  {:?}: {}\n  help: {:?}\n",
            error.labels[0].span.range(),
            error.message,
            error.help
        )
    };
    insta::assert_snapshot!(texts.map(report).concat());
}

#[test]
fn a_layout_shows_each_binding_and_loop() {
    let text = "root(left, right) .left (red(left, left) + black(right, left) + black(left, right))*left .left leaf \
                .right (cons(a, cons(b, cons(c, cons(d, cons(e, nil))))) + pair(first + second, third + fourth))";
    insta::assert_snapshot!([100, 44].map(|columns| laid_out(&parse(text), columns)).join("\n\n"));
}

#[test]
fn latex_is_in_the_papers_notation_and_keeps_names_as_text() {
    let Document { arena, definitions, .. } =
        r#"E1 = f(x1, E1)*x1 .x1 nil + x'*x' + "a_%""#.parse().unwrap();
    assert_eq!(
        arena.latex(definitions[0].1).to_string(),
        r"f(x_{1},\allowbreak \mathbb{E}_{1})^{*_{x_{1}}} \cdot_{x_{1}} \mathit{nil} + x'{}^{*_{x'}} + \texttt{a{\symbol{95}}{\symbol{37}}}"
    );
}

#[test]
fn no_depth_overflows_the_stack() {
    let depth = 40_000;
    for (open, close) in
        [("h(", ")"), ("(", ")"), ("b + (", ")"), ("(", " .c b)*c"), ("f(", ", a)")]
    {
        let expression = parse(&format!("{}c{}", open.repeat(depth), close.repeat(depth)));
        assert_eq!(parse(&expression.to_string()).size(), expression.size());
        assert_eq!(parse(&laid_out(&expression, 80)).size(), expression.size());
        assert!(expression.clone().simplify().size() <= expression.size());
    }
}
