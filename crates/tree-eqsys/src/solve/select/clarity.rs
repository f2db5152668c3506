//! Which of two flat expressions of one size is easier to read.

use hashbrown::HashMap;
use tree_core::SymbolId;
use tree_expr::Node;

use crate::System;

/// Counts what slows a reader down: loops with no base case, `A*x .x 0`, and definitions of a name
/// after its first.
pub(super) fn reading_obstacles(result: &System) -> usize {
    let arena = result.arena();
    let is_closure_on = |expr, c| matches!(arena.node(expr), Node::Closure(_, d) if d == c);
    let (mut definitions, mut empty_bases) = (HashMap::<SymbolId, usize>::new(), 0);
    for expr in arena.postorder(&[result.goal()]) {
        match arena.node(expr) {
            Node::Closure(_, c) => *definitions.entry(c).or_default() += 1,
            Node::Product(left, c, right) => {
                let last =
                    if let Node::Product(_, _, last) = arena.node(left) { last } else { left };
                // A loop's products are counted with its closure.
                if !is_closure_on(last, c) && !is_closure_on(right, c) {
                    *definitions.entry(c).or_default() += 1;
                }
                empty_bases += usize::from(arena.node(right) == Node::Zero);
            }
            _ => {}
        }
    }
    empty_bases + definitions.values().map(|count| count - 1).sum::<usize>()
}
