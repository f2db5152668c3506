//! The paper's notions on expressions with variables.

mod common;

use proptest::prelude::*;
use tree_core::{FiniteLanguage, SymbolId};
use tree_expr::{Arena, Assignment, Document, ExprId, Operator, VarId};

use common::{BOUND, expression, expression_over};

/// The arena, the variable `X`, and the two expressions.
fn with_variable(first: &str, second: &str) -> (Arena, VarId, ExprId, ExprId) {
    let Document { arena, definitions, .. } =
        format!("X = {first}  Other = {second}").parse().unwrap();
    (arena, definitions[0].0, definitions[0].1, definitions[1].1)
}

fn assigning(variable: VarId, language: FiniteLanguage) -> Assignment {
    let mut assignment = Assignment::new();
    assignment.set(variable, language);
    assignment
}

fn open() -> BoxedStrategy<String> {
    expression_over(&["a", "b", "c", "0", "X", "X"], 4)
}

proptest! {
    #[test]
    fn substituting_an_equal_keeps_the_language(first in open(), second in expression()) {
        let (mut arena, x, expr, value) = with_variable(&first, &second);
        let assignment = assigning(x, arena.language_up_to(value, &Assignment::new(), BOUND));
        let substituted = arena.substitute(expr, x, value);
        prop_assert!(arena.variables_in(substituted).is_empty());
        prop_assert_eq!(arena.language_up_to(substituted, &assignment, BOUND), arena.language_up_to(expr, &assignment, BOUND));
    }

    #[test]
    fn the_halves_of_a_split_add_up(text in open()) {
        let (mut arena, x, expr, _) = with_variable(&text, "a");
        let (recursive, rest) = arena.split(expr, x);
        let sum = arena.sum(recursive, rest);
        let assignment = assigning(x, "b g(c)".parse().unwrap());
        prop_assert!(arena.variables_in(rest).is_empty());
        prop_assert!(arena.summands(recursive).iter().all(|&s| arena.variables_in(s) == [x] || arena.text(s).to_string() == "0"));
        prop_assert_eq!(arena.language_up_to(sum, &assignment, BOUND), arena.language_up_to(expr, &assignment, BOUND));
    }

    /// The proposition on Γ-equivalence: `b` is no operator's constant.
    #[test]
    fn a_variable_factors_out_if_no_operator_reaches_its_leaves(text in open()) {
        let (mut arena, x, expr, hole) = with_variable(&text, "hole");
        let (opened, c, variable) = (arena.substitute(expr, x, hole), arena.constant("hole"), arena.var(x));
        let factored = arena.product(opened, c, variable);
        let assignment = assigning(x, "b g(b)".parse().unwrap());
        prop_assert_eq!(arena.language_up_to(factored, &assignment, BOUND), arena.language_up_to(expr, &assignment, BOUND));
    }


}

#[test]
fn a_variable_does_not_behave_like_a_constant() {
    let (arena, x, product, factored) = with_variable("X .a b", "(c .a b) .c X");
    let assignment = assigning(x, "a".parse().unwrap());
    assert_eq!(arena.language_up_to(product, &assignment, BOUND).to_string(), "{b}");
    assert_eq!(arena.language_up_to(factored, &assignment, BOUND).to_string(), "{a}");
}

#[test]
fn op_lists_the_operators() {
    let (mut arena, _, expr, _) = with_variable("f(a + b)*c .d X", "a");
    let (c, d) = (arena.constant("c"), arena.constant("d"));
    assert_eq!(
        Vec::from_iter(arena.operators(expr)),
        [Operator::Sum, Operator::Product(d), Operator::Closure(c)]
    );
}

#[test]
fn closedness_is_as_the_paper_defines_it() {
    let classes = |text| {
        let (arena, _, expr, _) = with_variable(text, "0");
        let closedness = arena.closedness(&[expr]);
        let names = |set: &std::collections::BTreeSet<SymbolId>| {
            set.iter().map(|&c| arena.alphabet()[c].name()).collect::<String>()
        };
        (names(&closedness.bounded), names(&closedness.free), closedness.is_closed())
    };
    assert_eq!(classes("f(a, b)*b .b a"), ("b".into(), "a".into(), true));
    assert_eq!(classes("b + f(a, b)*b .b a"), ("b".into(), "a".into(), false));
    // Both operands are the scope, although `c` escapes from the right one.
    assert_eq!(classes("g(X) .c c"), ("c".into(), String::new(), true));
}
