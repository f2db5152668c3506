//! Recognises a system in which each placeholder has one meaning, as in the shared form.
//!
//! There a definition is used under many products, and building it once for each would take cubic
//! time or more. But suppose that every operator on a constant puts the same node in its place, and
//! that no such constant is left unbound. Then all copies of a node unfold in the same way, so one
//! copy will do.

use hashbrown::{HashMap, HashSet};
use tree_core::internal::{IdVec, Work};
use tree_core::{LimitError, SymbolId};
use tree_eqsys::System;
use tree_expr::{Arena, ExprId, Node};

/// Whether all operators on a constant bind it to the same node. The system must not recurse.
pub(super) fn have_one_meaning(
    system: &System,
    roots: &[ExprId],
    work: &mut Work,
) -> Result<bool, LimitError> {
    let arena = system.arena();
    let mut meanings = IdVec::<SymbolId, Option<ExprId>>::from(vec![None; arena.alphabet().len()]);
    let (mut cores, mut seen, mut stack) = (HashMap::new(), HashSet::new(), roots.to_vec());
    while let Some(expr) = stack.pop() {
        if !seen.insert(expr) {
            continue;
        }
        work.spend(16)?;
        let binding = match arena.node(expr) {
            Node::Var(variable) => {
                stack.push(system.right_side(variable));
                continue;
            }
            Node::Product(left, c, base) if let Some(body) = loop_body(arena, left, c) => {
                stack.extend([body, base]);
                Some((c, expr))
            }
            node => {
                stack.extend(arena.children(expr));
                match node {
                    Node::Product(_, c, right) => Some((c, core(system, right, &mut cores, work)?)),
                    Node::Closure(_, c) => Some((c, expr)),
                    _ => None,
                }
            }
        };
        if let Some((c, meaning)) = binding
            && *meanings[c].get_or_insert(meaning) != meaning
        {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The `A` of `left .c B`, if `left` is `A*c`. Such a product is one loop.
fn loop_body(arena: &Arena, left: ExprId, c: SymbolId) -> Option<ExprId> {
    match arena.node(left) {
        Node::Closure(body, d) if d == c => Some(body),
        _ => None,
    }
}

/// The node whose vertex `expr` has: what is left after following variables and left operands.
fn core(
    system: &System,
    expr: ExprId,
    known: &mut HashMap<ExprId, ExprId>,
    work: &mut Work,
) -> Result<ExprId, LimitError> {
    if let Some(&core) = known.get(&expr) {
        return Ok(core);
    }
    let (arena, mut core) = (system.arena(), expr);
    loop {
        work.spend(2)?;
        core = match arena.node(core) {
            Node::Var(variable) => system.right_side(variable),
            Node::Product(left, c, _) if loop_body(arena, left, c).is_none() => left,
            _ => break,
        };
    }
    known.insert(expr, core);
    Ok(core)
}
