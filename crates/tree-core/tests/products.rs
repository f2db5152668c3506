//! The paper's lemmas and corollaries on products, and the laws that look alike and do not hold.

use proptest::prelude::*;
use tree_core::{Language, Symbol, Term};

const BOUND: usize = 9;

fn language(text: &str) -> Language {
    text.parse().unwrap()
}

fn product(left: &Language, c: &str, right: &Language) -> Language {
    left.product_up_to(&Symbol::constant(c), right, BOUND)
}

fn closure(body: &Language, c: &str) -> Language {
    body.closure_up_to(&Symbol::constant(c), BOUND)
}

fn term(leaves: &'static [&'static str]) -> impl Strategy<Value = Term> {
    prop::sample::select(leaves).prop_map(Term::leaf).prop_recursive(2, 4, 2, |inner| {
        prop::collection::vec(inner, 1..=2).prop_map(|children| Term::node("f", &children))
    })
}

fn over(leaves: &'static [&'static str]) -> impl Strategy<Value = Language> {
    prop::collection::vec(term(leaves), 0..=3).prop_map(Language::from_iter)
}

fn any() -> impl Strategy<Value = Language> {
    over(&["a", "b", "c"])
}

/// The lemmas are on single trees, and their corollaries on languages.
fn tree_or_language(leaves: &'static [&'static str]) -> impl Strategy<Value = Language> {
    prop_oneof![term(leaves).prop_map(Language::from), over(leaves)]
}

/// The product of one tree, word for word as it is defined.
fn by_definition(tree: &Term, c: &str, right: &Language) -> Language {
    if *tree == Term::leaf(c) {
        return right.clone();
    }
    let mut tuples = vec![Vec::new()];
    for child in tree.children() {
        let options = by_definition(&child, c, right);
        let extended = |tuple: &Vec<Term>| {
            options.iter().map(|t| [tuple.clone(), vec![t.clone()]].concat()).collect::<Vec<_>>()
        };
        tuples = tuples.iter().flat_map(extended).collect();
    }
    tuples.iter().map(|children| Term::node(tree.root().name(), children)).collect()
}

proptest! {
    #[test]
    fn the_product_is_its_definition(left in any(), right in any()) {
        let expected = left.iter().fold(Language::new(), |all, t| all.union(&by_definition(t, "a", &right)));
        prop_assert_eq!(&left.product(&Symbol::constant("a"), &right), &expected);
        prop_assert_eq!(product(&left, "a", &right), expected.up_to(BOUND));
    }

    #[test]
    fn a_product_distributes_over_a_union_on_its_left(l1 in any(), l2 in any(), l3 in any()) {
        prop_assert_eq!(product(&l1.union(&l2), "c", &l3), product(&l1, "c", &l3).union(&product(&l2, "c", &l3)));
    }

    #[test]
    fn a_product_is_associative(l1 in tree_or_language(&["a", "c"]), l2 in tree_or_language(&["b", "c"]), l3 in any()) {
        prop_assert_eq!(product(&l1, "c", &product(&l2, "c", &l3)), product(&product(&l1, "c", &l2), "c", &l3));
    }

    #[test]
    fn a_product_keeps_inclusion(left in tree_or_language(&["a", "c"]), small in any(), more in any()) {
        prop_assert!(product(&left, "c", &small).is_subset(&product(&left, "c", &small.union(&more))));
    }

    #[test]
    fn a_product_distributes_over_another(
        l1 in tree_or_language(&["a", "b", "c"]), l2 in tree_or_language(&["a", "b", "c"]), l3 in tree_or_language(&["b", "c"]),
    ) {
        prop_assert_eq!(
            product(&product(&l1, "a", &l2), "b", &l3),
            product(&product(&l1, "b", &l3), "a", &product(&l2, "b", &l3))
        );
    }

    #[test]
    fn two_products_commute(
        l1 in tree_or_language(&["a", "b", "c"]), l2 in tree_or_language(&["a", "c"]), l3 in tree_or_language(&["b", "c"]),
    ) {
        prop_assert_eq!(product(&product(&l1, "a", &l2), "b", &l3), product(&product(&l1, "b", &l3), "a", &l2));
    }

    #[test]
    fn a_product_passes_into_a_closure(l1 in any(), l2 in over(&["b", "c"])) {
        prop_assert_eq!(product(&closure(&l1, "a"), "b", &l2), closure(&product(&l1, "b", &l2), "a"));
    }

    #[test]
    fn the_closure_is_the_union_of_the_iterated_products(body in term(&["a", "c"]).prop_map(Language::from)) {
        // A tree of n turns has more than n nodes.
        let c = Symbol::constant("c");
        prop_assert_eq!(body.closure_up_to(&c, 3), body.iterated_product(&c, 2).up_to(3));
        prop_assert_eq!(closure(&body.union(&language("c")), "c"), closure(&body, "c"));
    }

    #[test]
    fn ardens_lemma_gives_the_least_solution(a in any(), b in any()) {
        let step = |l: &Language| product(&a, "c", l).union(&b);
        let least = std::iter::successors(Some(Language::new()), |l| Some(step(l)).filter(|next| next != l)).last();
        prop_assert_eq!(Some(product(&closure(&a, "c"), "c", &b)), least);
    }

    #[test]
    fn ardens_solution_is_the_only_one_without_the_tree_c(a in any(), b in any(), start in any()) {
        prop_assume!(!a.contains(&Term::leaf("c")));
        let reached = (0..=BOUND).fold(start, |l, _| product(&a, "c", &l).union(&b));
        prop_assert_eq!(reached, product(&closure(&a, "c"), "c", &b));
    }
}

#[test]
fn iterated_products_start_from_the_constant() {
    let power = |n| language("h(c)").iterated_product(&Symbol::constant("c"), n);
    assert_eq!(power(0), language("c"));
    assert_eq!(power(2), language("c h(c) h(h(c))"));
    assert_eq!(closure(&Language::new(), "c"), language("c"));
}

#[test]
fn a_product_does_not_distribute_over_a_union_on_its_right() {
    let pair = language("f(c, c)");
    let mixed: Term = "f(a, b)".parse().unwrap();
    assert!(product(&pair, "c", &language("a b")).contains(&mixed));
    assert!(
        !product(&pair, "c", &language("a"))
            .union(&product(&pair, "c", &language("b")))
            .contains(&mixed)
    );
}

#[test]
fn a_product_by_nothing_is_not_nothing() {
    assert_eq!(product(&language("a g(c)"), "c", &Language::new()), language("a"));
}

#[test]
fn products_on_two_constants_are_not_associative() {
    let [pair, b, c] = ["f(a, b)", "b", "c"].map(language);
    assert_eq!(product(&product(&pair, "a", &b), "b", &c), language("f(c, c)"));
    assert_eq!(product(&pair, "a", &product(&b, "b", &c)), language("f(c, b)"));
}
