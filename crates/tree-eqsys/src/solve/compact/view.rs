//! A grammar written as equations again.

use tree_core::internal::{IdVec, primed};
use tree_expr::{Arena, ExprId, VarId};

use super::names::is_taken;
use super::source::{Reserved, Source};
use crate::System;
use crate::solve::grammar::{Alternative, Grammar, Nonterminal};

/// A grammar as named equations. A nonterminal that was introduced only to hold an argument gets no
/// equation, and is inlined.
pub(super) struct NamedGrammar {
    pub(super) arena: Arena,
    pub(super) variables: IdVec<Nonterminal, Option<VarId>>,
    pub(super) right_sides: IdVec<VarId, ExprId>,
    /// A name that no variable and nothing in the input has, in case the result needs an equation.
    pub(super) spare_name: String,
    /// How each nonterminal is written where it is used.
    references: IdVec<Nonterminal, Option<ExprId>>,
}

impl NamedGrammar {
    /// `arena` must have the symbols of `source`, and no variable. Every cycle of the grammar must
    /// contain the root, or a nonterminal that `needs_name`.
    pub(super) fn new(
        source: &dyn Source,
        grammar: &Grammar,
        mut arena: Arena,
        taken: Reserved<'_>,
        needs_name: impl Fn(Nonterminal) -> bool,
    ) -> Self {
        let mut numbers = (1..).map(|number| format!("N{number}")).filter(|name| !taken(name));
        let mut named: Vec<_> = grammar.nonterminals().collect();
        named.retain(|&n| {
            n == Grammar::ROOT
                || grammar.origin(n).is_some()
                || (needs_name(n) && !grammar.is_leaf(n))
        });
        // The root, then the input's variables in their order, then the new ones.
        named
            .sort_by_key(|&n| (n != Grammar::ROOT, grammar.origin(n).is_none(), grammar.origin(n)));
        let mut variables = IdVec::from(vec![None; grammar.len()]);
        let mut references = IdVec::from(vec![None; grammar.len()]);
        for &nonterminal in &named {
            let preferred = match grammar.origin(nonterminal) {
                Some(variable) => Some(source.name(variable).to_owned()),
                None => (nonterminal == Grammar::ROOT).then(|| primed("L", taken)),
            };
            let is_free = |name: &String| !is_taken(&arena, &|_| false, name);
            let name =
                preferred.into_iter().chain(&mut numbers).find(is_free).expect("numbers never end");
            let variable = arena.variable(&name);
            variables[nonterminal] = Some(variable);
            references[nonterminal] = Some(arena.var(variable));
        }
        let spare_name = primed("L", |name| is_taken(&arena, taken, name));
        let right_sides = IdVec::default();
        let mut view = Self { arena, variables, right_sides, spare_name, references };
        for nonterminal in named {
            view.write_unnamed_below(grammar, nonterminal);
            let right_side = view.sum(grammar.alternatives(nonterminal));
            view.right_sides.push(right_side);
        }
        view
    }

    fn write_unnamed_below(&mut self, grammar: &Grammar, top: Nonterminal) {
        let mut stack: Vec<_> = grammar.occurrences(top).map(|used| (used, false)).collect();
        while let Some((nonterminal, is_ready)) = stack.pop() {
            if is_ready {
                self.references[nonterminal] = Some(self.sum(grammar.alternatives(nonterminal)));
            } else if self.references[nonterminal].is_none() {
                stack.push((nonterminal, true));
                stack.extend(grammar.occurrences(nonterminal).map(|used| (used, false)));
            }
        }
    }

    /// The sum of some of the grammar's alternatives.
    pub(super) fn sum<'a>(
        &mut self,
        alternatives: impl Iterator<Item = Alternative<'a>>,
    ) -> ExprId {
        let reference = |n: Nonterminal| self.references[n].expect("arguments are written first");
        super::flat::sum(&mut self.arena, alternatives, reference)
    }

    pub(super) fn into_system(mut self) -> System {
        let goal = self.arena.var(VarId::new(0));
        System::from_parts(self.arena, self.right_sides.iter().copied(), goal)
    }
}
