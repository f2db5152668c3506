//! Expressions as values: building, folding and comparing them, and ids that stray.

mod common;

use std::hash::{BuildHasher, RandomState};
use std::panic::{AssertUnwindSafe, catch_unwind};

use proptest::prelude::*;
use tree_core::{FiniteLanguage, Size};
use tree_expr::{Arena, Assignment, Document, Expression, Layer, Node, Rewrite};

fn parse(text: &str) -> Expression {
    text.parse().unwrap()
}

fn rebuilt(expression: &Expression) -> Expression {
    expression.fold(|layer: Layer<'_, Expression>| match layer {
        Layer::Zero => Expression::zero(),
        Layer::Apply(f, children) => Expression::apply(f.name(), children.iter().copied().cloned()),
        Layer::Sum(left, right) => left.clone() + right.clone(),
        Layer::Product(left, c, right) => left.clone().product(c.name(), right.clone()),
        Layer::Closure(body, c) => body.clone().closure(c.name()),
    })
}

/// The full binary tree of this height, in an arena that first got the `clutter`.
fn doubled(height: usize, leaf: &str, clutter: &str) -> Expression {
    let (mut arena, _) = parse(clutter).into_parts();
    let leaf = arena.apply(leaf, &[]);
    let root = (0..height).fold(leaf, |half, _| arena.apply("f", &[half, half]));
    Expression::new(arena, root).unwrap()
}

proptest! {
    #[test]
    fn folding_with_the_combinators_gives_the_expression_back(text in common::expression()) {
        let (expression, hasher) = (parse(&text), RandomState::new());
        let copy = rebuilt(&expression);
        prop_assert_eq!(copy.to_string(), expression.to_string());
        prop_assert_eq!(hasher.hash_one(&copy), hasher.hash_one(&expression));
        prop_assert_eq!(copy, expression);
    }

    #[test]
    fn expressions_are_equal_when_their_texts_are(texts in prop::array::uniform2(common::expression_over(&["a", "c"], 1))) {
        let [first, second] = texts.map(|text| parse(&text));
        prop_assert_eq!(first == second, first.to_string() == second.to_string());
    }
}

#[test]
fn shared_nodes_are_compared_and_folded_once() {
    let tree = doubled(200, "a", "0");
    assert_eq!(tree, doubled(200, "a", "g(b) + f(c, a)"));
    assert_ne!(tree, doubled(200, "b", "0"));
    let mut visits = 0;
    tree.fold(|_| visits += 1);
    assert_eq!(visits, 201);
}

#[test]
fn sizes_are_exact_until_they_saturate() {
    for height in [30, 31, 32, 62] {
        assert_eq!(doubled(height, "a", "0").size(), Size((2 << height) - 1));
    }
    assert_eq!(doubled(70, "a", "0").size(), Size::SATURATED);
}

#[test]
fn a_deep_expression_is_built_without_copying_it_at_each_step() {
    let cons = |rest, _| Expression::apply("cons", [Expression::leaf("a"), rest]);
    assert_eq!((0..100_000).fold(Expression::leaf("nil"), cons).size(), Size(200_001));
}

#[test]
fn documents_and_assignments_compare_by_what_they_say() {
    let document = |text: &str| text.parse::<Document>().unwrap();
    assert_eq!(document("X = f(Y)  Y = a"), document("X = (f(Y));\nY = a # the same"));
    for other in ["X = f(Y)  Y = b", "X = f(Z)  Z = a", "Y = a  X = f(Y)", "f(Y)"] {
        assert_ne!(document("X = f(Y)  Y = a"), document(other));
    }
    let (x, mut assignment) = (Arena::new().variable("X"), Assignment::new());
    assignment.set(x, "a".parse().unwrap());
    assert_ne!(assignment, Assignment::new());
    assignment.set(x, FiniteLanguage::new());
    assert_eq!(assignment, Assignment::new());
}

#[test]
fn an_id_of_another_arena_panics_at_the_call() {
    let [ours, theirs] = ["X = f(X, a)", "Y = g(Y, b)"].map(|t| t.parse::<Document>().unwrap());
    let [(x, own), (y, stray)] = [ours.definitions[0], theirs.definitions[0]];
    assert_eq!((x.index(), own.index()), (y.index(), stray.index()));
    let (child, listed) = (theirs.arena.children(stray)[1], theirs.arena.postorder(&[stray])[0]);
    let mut assignment = Assignment::new();
    assignment.set(y, "a".parse().unwrap());
    let calls: &[&dyn Fn(&mut Arena)] = &[
        &|arena| _ = arena.sum(own, stray),
        &|arena| _ = arena.sum_of([stray]),
        &|arena| _ = arena.apply("g", &[child]),
        &|arena| _ = arena.node(listed),
        &|arena| _ = arena.size(stray),
        &|arena| _ = arena.text(stray),
        &|arena| _ = arena.simplify(stray, Rewrite::ALL),
        &|arena| _ = arena.substitute(own, x, stray),
        &|arena| _ = arena.substitute_with(&[own], |_| Some(listed)),
        &|arena| _ = Arena::new().import(arena, &[stray]),
        &|arena| _ = Expression::new(arena.clone(), child),
        &|arena| _ = arena.var(y),
        &|arena| _ = arena.variable_name(y),
        &|arena| _ = arena.substitute(own, y, own),
        &|arena| _ = arena.split(own, y),
        &|arena| _ = arena.language_up_to(own, &assignment, 3),
    ];
    for (number, call) in calls.iter().enumerate() {
        let panic = catch_unwind(AssertUnwindSafe(|| call(&mut ours.arena.clone())));
        let message = panic.expect_err(&format!("call {number}")).downcast::<String>().unwrap();
        assert!(message.contains("belongs to another arena"), "call {number}: {message}");
    }
}

#[test]
fn a_clone_takes_the_ids_from_before_it_and_no_later_one() {
    let (mut arena, shared) = parse("a").into_parts();
    let mut clone = arena.clone();
    let (later, other) = (arena.apply("g", &[shared]), clone.apply("h", &[shared]));
    assert!(matches!(clone.node(other), Node::Apply(_, children) if children == [shared]));
    assert!(catch_unwind(|| clone.size(later)).is_err());
}
