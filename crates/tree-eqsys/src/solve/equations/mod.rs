//! The equations form: a grammar with a variable for each nonterminal that is used more than once,
//! and every other one written in its place.

mod examples;
mod names;

pub(crate) use examples::Example;
use hashbrown::HashSet;
pub use names::says_something;
use tree_core::internal::{IdVec, primed};
use tree_core::{Alphabet, Size};
use tree_expr::{Arena, ExprId, Node, VarId};

use super::compact::Reserved;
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
pub(super) struct Head {
    pub(super) name: Option<String>,
    pub(super) nonterminal: Option<Nonterminal>,
}

/// Which equations a tidied grammar is written as, in which order and under which names.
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
            if let Some(nonterminal) = head.nonterminal {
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
                heads.push(Head { name: None, nonterminal: Some(nonterminal) });
            }
            let first = stack.len();
            stack.extend(grammar.occurrences(nonterminal));
            stack[first..].reverse();
        }
        Self { grammar, alphabet, heads, variables }
    }

    /// Names the variables that have no name yet. A meaningful name from the input is preferred:
    /// that of the variable's origin, or else that of any state with the same language. Otherwise
    /// the name is made from the root symbols of the variable's trees.
    pub(super) fn name<'b>(
        &mut self,
        name_of: impl Fn(VarId) -> Option<&'b str>,
        namesakes: Namesakes<'_>,
        reserved: Reserved<'_>,
    ) {
        let grammar = self.grammar;
        let mut namer = names::Namer::new(self.alphabet, reserved);
        for head in &mut self.heads {
            if head.name.is_none()
                && let Some(origin) = head.nonterminal.and_then(|n| grammar.origin(n))
            {
                head.name = name_of(origin).filter(|name| says_something(name)).map(Into::into);
            }
            head.name = head.name.take().filter(|name| namer.claim(name));
        }
        let unnamed: Vec<_> =
            (0..self.heads.len()).filter(|&at| self.heads[at].name.is_none()).collect();
        let found = namesakes(&|| self.write(), &unnamed);
        for (at, name) in found {
            self.heads[at].name = Some(name).filter(|name| namer.claim(name));
        }
        let roots = names::root_symbols(grammar);
        for head in self.heads.iter_mut().filter(|head| head.name.is_none()) {
            head.name =
                Some(namer.name_after(head.nonterminal.map_or(&Default::default(), |n| &roots[n])));
        }
    }

    /// The system. A variable that has no name yet is named by its number.
    pub(super) fn write(&self) -> System {
        let mut arena = Arena::with_alphabet(self.alphabet.clone());
        let named: HashSet<&str> =
            self.heads.iter().filter_map(|head| head.name.as_deref()).collect();
        for (position, head) in self.heads.iter().enumerate() {
            let number = || primed(&position.to_string(), |name| named.contains(name));
            arena.variable(&head.name.clone().unwrap_or_else(number));
        }
        let right_side = |(position, head): (usize, &Head)| match head.nonterminal {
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
                            // The base cases come first.
                            operands.sort_by_key(|&summand| {
                                !matches!(arena.node(summand), Node::Apply(_, []))
                            });
                            arena.sum_of(operands)
                        }
                    });
                }
            }
        }
        values[0]
    }

    /// A smallest tree of each variable.
    pub(super) fn examples(&self) -> Vec<Example> {
        let smallest = examples::Smallest::new(self.grammar);
        let example = |head: &Head| smallest.example(head.nonterminal?, self.alphabet);
        self.heads.iter().map(|head| example(head).unwrap_or(Example::None)).collect()
    }
}

/// A callback that looks for names in the input. It gets a function that builds the system, and the
/// positions of the unnamed variables. For some of them, it returns the name of a state with
/// exactly that variable's language.
pub(crate) type Namesakes<'a> =
    &'a (dyn Fn(&dyn Fn() -> System, &[usize]) -> Vec<(usize, String)> + Sync);
