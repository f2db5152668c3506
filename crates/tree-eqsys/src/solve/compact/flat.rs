//! Writes a plan as one expression, in time proportional to its size.

use smallvec::SmallVec;
use tree_core::internal::{IdVec, Work};
use tree_core::{LimitError, SymbolId};
use tree_expr::{Arena, ExprId, Node};

use super::measure::{Entry, Half, Measured};
use crate::arden;
use crate::solve::grammar::{Alternative, Grammar, Nonterminal};

/// The work of writing one alternative, and the bytes of each node that is added to the arena.
const ALTERNATIVE_WORK: usize = 8;
const NODE_WORK: usize = 32;

pub(super) type Placeholders = IdVec<Nonterminal, Option<SymbolId>>;

/// The sum of `alternatives`, with each nonterminal written as `value` gives it.
pub(super) fn sum<'a>(
    arena: &mut Arena,
    alternatives: impl Iterator<Item = Alternative<'a>>,
    value: impl Fn(Nonterminal) -> ExprId,
) -> ExprId {
    let mut sum = None;
    for Alternative { symbol, arguments } in alternatives {
        let arguments: SmallVec<[ExprId; 4]> = arguments.iter().map(|&used| value(used)).collect();
        let summand = symbol.map_or_else(|| arguments[0], |f| arena.apply_symbol(f, &arguments));
        sum = Some(sum.map_or(summand, |left| arena.sum(left, summand)));
    }
    sum.unwrap_or_else(|| arena.zero())
}

/// `user .c definition`. If the definition is a loop on `c`, the product is associated to the left,
/// which saves a pair of brackets.
pub(super) fn bind(arena: &mut Arena, user: ExprId, c: SymbolId, definition: ExprId) -> ExprId {
    match arena.node(definition) {
        Node::Product(closure, d, base)
            if d == c && matches!(arena.node(closure), Node::Closure(_, e) if e == c) =>
        {
            let looped = arena.product(user, c, closure);
            arena.product(looped, c, base)
        }
        _ => arena.product(user, c, definition),
    }
}

/// A definition whose scope is being written, from its last entry to its first.
struct Frame<'a> {
    /// `None` for the outermost scope.
    entry: Option<Entry>,
    waiting: &'a [Entry],
    /// The lengths of `shadowed` and `bound` when this frame was pushed.
    marks: (usize, usize),
}

/// The flat expression of a plan. It can be exponentially large, so writing it spends `work`.
pub(super) fn write(
    arena: &mut Arena,
    grammar: &Grammar,
    plan: &Measured,
    placeholders: &Placeholders,
    work: &mut Work,
) -> Result<ExprId, LimitError> {
    work.require(usize::try_from(plan.size().0).unwrap_or(usize::MAX))?;
    let placeholder = |n: Nonterminal| placeholders[n].expect("what is bound has a placeholder");
    // How each nonterminal is written in the current scope, and the outer values to restore.
    let mut values = IdVec::<Nonterminal, Option<ExprId>>::from(vec![None; grammar.len()]);
    let mut shadowed: Vec<(Nonterminal, Option<ExprId>)> = Vec::new();
    let mut bound: Vec<(SymbolId, ExprId)> = Vec::new();
    let mut frames =
        vec![Frame { entry: None, waiting: plan.scope(plan.outermost()), marks: (0, 0) }];
    loop {
        let frame = frames.last_mut().expect("the outermost frame returns");
        if let Some(&entry) = frame.waiting.split_off_last() {
            let marks = (shadowed.len(), bound.len());
            frames.push(Frame { entry: Some(entry), waiting: plan.scope(entry.definition), marks });
            if plan.is_loop(entry.definition) {
                let leaf = arena.leaf(placeholder(entry.nonterminal));
                shadowed.push((entry.nonterminal, values[entry.nonterminal].replace(leaf)));
            }
            continue;
        }
        let Frame { entry, marks, .. } = frames.pop().expect("there is a frame");
        let value = |n: Nonterminal| values[n].expect("a scope binds what its users need");
        let mut bind_scope = |arena: &mut Arena, body| {
            bound.drain(marks.1..).rev().fold(body, |user, (c, expr)| bind(arena, user, c, expr))
        };
        let Some(entry @ Entry { nonterminal, .. }) = entry else {
            return Ok(bind_scope(arena, value(Grammar::ROOT)));
        };
        let nodes_before = arena.node_count();
        let mut expr = if plan.is_loop(entry.definition) {
            let recursive = sum(arena, plan.alternatives(grammar, entry, Half::Recursive), value);
            let (body, base) = (
                bind_scope(arena, recursive),
                sum(arena, plan.alternatives(grammar, entry, Half::Base), value),
            );
            arden(arena, body, placeholder(nonterminal), base)
        } else {
            sum(arena, grammar.alternatives(nonterminal), value)
        };
        let (alternatives, added) =
            (grammar.alternatives(nonterminal).len(), arena.node_count() - nodes_before);
        work.spend(ALTERNATIVE_WORK * alternatives + NODE_WORK * added)?;
        for (hidden, value) in shadowed.drain(marks.0..).rev() {
            values[hidden] = value;
        }
        if !entry.is_inlined {
            bound.push((placeholder(nonterminal), expr));
            expr = arena.leaf(placeholder(nonterminal));
        }
        shadowed.push((nonterminal, values[nonterminal].replace(expr)));
    }
}
