//! Random expressions and systems, as text. The tests of the crates above use these too.
#![allow(dead_code)]

use proptest::prelude::*;
use proptest::sample::select;

/// Trees up to this size are compared.
pub(crate) const BOUND: usize = 6;

/// An expression over `atoms`. Few constants serve both as leaves and in operators, so capture,
/// escape and nested closures on one constant are all common.
pub(crate) fn expression_over(atoms: &'static [&'static str], depth: u32) -> BoxedStrategy<String> {
    let grow = |inner: BoxedStrategy<String>| {
        let (c, pair) = (select(&["c", "c", "d", "a"][..]), (inner.clone(), inner.clone()));
        prop_oneof![
            3 => inner.clone().prop_map(|e| format!("g({e})")),
            2 => pair.clone().prop_map(|(l, r)| format!("f({l}, {r})")),
            5 => pair.clone().prop_map(|(l, r)| format!("({l} + {r})")),
            2 => (pair.clone(), c.clone()).prop_map(|((l, r), c)| format!("({l} .{c} {r})")),
            1 => (inner, c.clone()).prop_map(|(e, c)| format!("{e}*{c}")),
            2 => (pair, c).prop_map(|((l, r), c)| format!("({l}*{c} .{c} {r})")),
        ]
    };
    select(atoms).prop_map(String::from).prop_recursive(depth, 24, 2, grow).boxed()
}

pub(crate) fn expression() -> BoxedStrategy<String> {
    expression_over(&["a", "b", "c", "c", "d", "0"], 5)
}

/// Three equations with products and closures. Some are unsound.
pub(crate) fn system() -> impl Strategy<Value = String> {
    let side = || expression_over(&["a", "b", "b", "c", "d", "0", "X", "Y", "Z"], 3);
    [side(), side(), side(), side()]
        .prop_map(|[x, y, z, base]| format!("X = {x}  Y = {y} + {base}  Z = {z}"))
}
