//! The equations form: a grammar with a variable for each nonterminal that is used more than once,
//! and every other one written in its place.

mod examples;
mod nesting;
mod order;

pub(crate) use examples::{Example, Smallest};
use hashbrown::HashSet;
pub(super) use nesting::with_tall_parts_named;
pub(super) use order::{VariableOrder, reading_order, with_summands_sorted};
use tree_core::internal::IdVec;
use tree_core::{Alphabet, Size};
use tree_expr::{Arena, ExprId, VarId};

use super::grammar::{Alternative, Grammar, Nonterminal};
use crate::System;

/// The size of a tidied grammar in the equations form.
pub(crate) fn equations_size(grammar: &Grammar) -> Size {
    let in_place = needs_variable(grammar).iter().filter(|&&needs| !needs).count();
    // Written in place, a definition takes the node of its occurrence.
    Size((grammar.written_size() - in_place) as u64)
}

/// Which nonterminals get an equation of their own. Every cycle has one, because the nonterminal at
/// which it is entered is used at least twice.
fn needs_variable(grammar: &Grammar) -> IdVec<Nonterminal, bool> {
    let uses = grammar.uses();
    let needs = |n| n == Grammar::ROOT || (uses[n] > 1 && !grammar.is_leaf(n));
    grammar.nonterminals().map(needs).collect()
}

/// The left side of an equation. Without a nonterminal, the right side is `0`.
pub(super) type Head = Option<Nonterminal>;

/// Which equations a tidied grammar is written as.
pub(super) struct Outline<'a> {
    grammar: &'a Grammar,
    alphabet: &'a Alphabet,
    heads: Vec<Head>,
    /// The first equation of each nonterminal that has one.
    variables: IdVec<Nonterminal, Option<VarId>>,
}

impl<'a> Outline<'a> {
    /// The equations of `heads`, and then those that they need, depth first in the order of use.
    pub(super) fn new(grammar: &'a Grammar, alphabet: &'a Alphabet, mut heads: Vec<Head>) -> Self {
        let needs = needs_variable(grammar);
        let mut variables = IdVec::<Nonterminal, _>::from(vec![None; grammar.len()]);
        let mut stack = Vec::new();
        for (position, head) in heads.iter().enumerate().rev() {
            if let Some(nonterminal) = *head {
                stack.push(nonterminal);
                variables[nonterminal] = Some(VarId::new(position));
            }
        }
        let mut is_seen = IdVec::<Nonterminal, _>::from(vec![false; grammar.len()]);
        while let Some(nonterminal) = stack.pop() {
            if std::mem::replace(&mut is_seen[nonterminal], true) {
                continue;
            }
            if needs[nonterminal] && variables[nonterminal].is_none() {
                variables[nonterminal] = Some(VarId::new(heads.len()));
                heads.push(Some(nonterminal));
            }
            let first = stack.len();
            stack.extend(grammar.occurrences(nonterminal));
            stack[first..].reverse();
        }
        Self { grammar, alphabet, heads, variables }
    }

    /// The variable of the input that each equation stands for, if any.
    pub(super) fn origins(&self) -> impl Iterator<Item = Option<VarId>> {
        self.heads.iter().map(|&head| self.grammar.origin(head?))
    }

    /// The system, in which each variable is named by its number.
    pub(super) fn write(&self) -> System {
        let mut arena = Arena::with_alphabet(self.alphabet.clone());
        for position in 0..self.heads.len() {
            arena.variable(&position.to_string());
        }
        let right_side = |(position, head): (usize, &Head)| match *head {
            None => arena.zero(),
            Some(n) => match self.variables[n].filter(|first| first.index() != position) {
                Some(first) => arena.var(first),
                None => self.right_side(n, &mut arena),
            },
        };
        let right_sides: Vec<_> = self.heads.iter().enumerate().map(right_side).collect();
        let goal = arena.var(VarId::new(0));
        System::from_parts(arena, right_sides, goal)
    }

    /// The sum of a nonterminal's alternatives. Each nonterminal without a variable is inlined. If
    /// it is itself a summand, its summands are spliced into the sum, so that no brackets are
    /// needed.
    fn right_side(&self, top: Nonterminal, arena: &mut Arena) -> ExprId {
        enum Task<'a> {
            Summands(Nonterminal),
            Summand(Alternative<'a>),
            Argument(Nonterminal),
            /// Replaces the values from this position on by the symbol over them, or by their sum.
            Join(Option<tree_core::SymbolId>, usize),
        }
        let (mut tasks, mut values) = (vec![Task::Join(None, 0), Task::Summands(top)], Vec::new());
        while let Some(task) = tasks.pop() {
            match task {
                Task::Summands(n) => {
                    tasks.extend(self.grammar.alternatives(n).rev().map(Task::Summand))
                }
                Task::Summand(Alternative { symbol: None, arguments: &[n] })
                | Task::Argument(n)
                    if let Some(variable) = self.variables[n] =>
                {
                    values.push(arena.var(variable))
                }
                Task::Summand(Alternative { symbol: None, arguments }) => {
                    tasks.push(Task::Summands(arguments[0]))
                }
                Task::Summand(Alternative { symbol, arguments }) => {
                    tasks.push(Task::Join(symbol, values.len()));
                    tasks.extend(arguments.iter().rev().map(|&n| Task::Argument(n)));
                }
                Task::Argument(n) => {
                    tasks.extend([Task::Join(None, values.len()), Task::Summands(n)])
                }
                Task::Join(symbol, first) => {
                    let mut operands = values.split_off(first);
                    values.push(match symbol {
                        Some(f) => arena.apply_symbol(f, &operands),
                        None => {
                            // Nonterminals that are written in place can bring the same summand.
                            let mut seen = HashSet::new();
                            operands.retain(|&summand| seen.insert(summand));
                            arena.sum_of(operands)
                        }
                    });
                }
            }
        }
        values[0]
    }
}
