//! Each rewrite, alone and with the others, against the meaning by definition.

mod common;

use proptest::prelude::*;
use tree_expr::{Assignment, Document, Expression, Rewrite};

use common::{BOUND, expression_over};

/// Random operands in the shapes that the rewrites look for, which chance alone seldom makes.
fn near_a_law() -> impl Strategy<Value = String> {
    const SHAPES: &[&str] = &[
        "A",
        "A + B + C",
        "A .c B",
        "A .c B + C .c B",
        "f(A, B) + f(C, B)",
        "g(A) + g(A + B) + C",
        "(A + B)*c .c 0",
        "(A*c + c + B)*c",
        "A .c B*c .c C",
        "(A*c .c d) .d B",
        "(g(c) + A) .c (g(c)*c .c A)",
        "(A + B) .c (A*c .c B)",
        "B + f(A, f(A, c)*c .c B)",
        "c + g(g(c)*c) + A",
        "f(A, B + f(A, c))*c .c B",
        "A*c .c B + A .c B + B",
        "(A .d B) .c C",
        "(A*d) .c C",
    ];
    let operand =
        || expression_over(&["a", "b", "c", "c", "d", "0", "X"], 3).prop_map(|e| format!("({e})"));
    (prop::sample::select(SHAPES), operand(), operand(), operand())
        .prop_map(|(shape, a, b, c)| shape.replace('A', &a).replace('B', &b).replace('C', &c))
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(4 * ProptestConfig::default().cases))]

    #[test]
    fn rewrites_keep_the_language_and_never_lengthen(text in near_a_law()) {
        let Document { mut arena, definitions, .. } = format!("X = {text}").parse().unwrap();
        let (x, expr) = definitions[0];
        let mut assignment = Assignment::new();
        assignment.set(x, "d g(c)".parse().unwrap());
        let expected = arena.language_up_to(expr, &assignment, BOUND);
        let mut results: Vec<_> = Rewrite::ALL.chunks(1).chain([Rewrite::ALL]).map(|r| (arena.simplify(expr, r), r)).collect();
        results.dedup_by_key(|(result, _)| *result);
        for (result, rewrites) in results {
            prop_assert!(arena.size(result) <= arena.size(expr));
            prop_assert_eq!(&arena.language_up_to(result, &assignment, BOUND), &expected, "{:?}: {}", rewrites, arena.text(result));
        }
    }
}

#[test]
fn each_rewrite_does_its_job_alone() {
    for (rewrite, text, expected) in [
        (Rewrite::Zero, "f(0, a) + 0 .c a + 0*c", "c"),
        (Rewrite::UnusedBinding, "f(a) .x g(b)", "f(a)"),
        (Rewrite::InlineBinding, "f(x, a) .x g(b)", "f(g(b), a)"),
        (Rewrite::InlineBinding, "f(x, x) .x g(b, b)", "f(x, x) .x g(b, b)"),
        (Rewrite::InlineBinding, "f(y, g(x)*x .x y) .y h(a, b)", "f(y, g(y)*y) .y h(a, b)"),
        (Rewrite::FuseBindings, "f(x) .x g(a) + h(x) .x g(a)", "(f(x) + h(x)) .x g(a)"),
        (Rewrite::Absorb, "f(a) + f(a + b) + h(a) + h(x)*x .x a", "f(a + b) + h(x)*x .x a"),
        (Rewrite::Absorb, "(g(c) + c)*c", "g(c)*c"),
        (Rewrite::MergeArguments, "f(a, c) + f(b, c)", "f(a + b, c)"),
        (Rewrite::SplitBase, "(h(x) + a)*x .x 0", "h(x)*x .x a"),
        (Rewrite::Reroll, "a + h(h(x)*x .x a)", "h(x)*x .x a"),
        (Rewrite::Reroll, "h(a + h(x))*x .x a", "h(x)*x .x a"),
        (Rewrite::Reroll, "(f(x, x) + a) .x f(x, x)*x .x a", "f(x, x)*x .x a"),
    ] {
        let (mut arena, root) = text.parse::<Expression>().unwrap().into_parts();
        let simplified = arena.simplify(root, &[rewrite]);
        assert_eq!(arena.text(simplified).to_string(), expected, "{rewrite:?}");
    }
}

#[test]
fn inlining_does_not_capture() {
    let simplified = "(f(x, y, y, y) .y g(a, a)) .x h(y)".parse::<Expression>().unwrap().simplify();
    assert_eq!(simplified.language_up_to(20).to_string(), "{f(h(y), g(a, a), g(a, a), g(a, a))}");
}
