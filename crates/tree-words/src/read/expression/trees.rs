//! From the tree of a regular expression to the rational expression with the same shape.

use tree_core::internal::IdVec;
use tree_expr::{Arena, ExprId, Expression};

use super::letters::Letters;
use super::lexer::Times;
use super::parser::{Node, NodeId, Tree};
use crate::END;

/// The letter `a` is `a(nil)`, a concatenation is a product at `nil`, and a star is a closure.
/// It is `None` if there is a variable or an assertion.
pub(super) fn expression(tree: &Tree, letters: &Letters<'_>) -> Option<Expression> {
    let mut arena = Arena::new();
    let end = arena.constant(END);
    let epsilon = arena.leaf(end);
    let concat = |arena: &mut Arena, left, right| match (left == epsilon, right == epsilon) {
        (true, _) => right,
        (_, true) => left,
        _ => arena.product(left, end, right),
    };
    let mut made: IdVec<NodeId, ExprId> = IdVec::new();
    for node in &tree.nodes {
        let expr = match node {
            Node::Variable(..) | Node::Assertion(_) => return None,
            Node::Class(class, _) => {
                let mut letters = letters.of(class).to_vec();
                letters.sort_by_cached_key(|letter| class.written_order(letter));
                let summands: Vec<_> =
                    letters.iter().map(|letter| arena.apply(letter, &[epsilon])).collect();
                arena.sum_of(summands)
            }
            Node::Union(branches) => arena.sum_of(branches.iter().map(|&branch| made[branch])),
            Node::Concat(factors) => {
                factors.iter().fold(epsilon, |left, &factor| concat(&mut arena, left, made[factor]))
            }
            &Node::Repeat(body, Times { min, max }) => {
                let mut rest = if max.is_none() { arena.closure(made[body], end) } else { epsilon };
                for done in (0..max.unwrap_or(min)).rev() {
                    rest = concat(&mut arena, made[body], rest);
                    if done >= min {
                        rest = arena.sum(rest, epsilon);
                    }
                }
                rest
            }
        };
        made.push(expr);
    }
    Expression::new(arena, made[tree.root])
}
