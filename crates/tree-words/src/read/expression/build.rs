//! From the tree of an expression to transitions.
//!
//! Each node adds paths between two given states, and only concatenations and loops add states. A
//! loop never returns to the given states, so the branches of a union can share them.

use tree_automata::StateId;
use tree_core::{Diagnostic, Limit, LimitError, ReadError, Span};

use super::letters::Letters;
use super::lexer::Times;
use super::parser::{Node, NodeId, Tree};
use crate::read::builder::NfaBuilder;

/// Where a path leads.
#[derive(Clone, Copy)]
enum Target {
    State(StateId),
    /// The end of the word.
    End,
}

pub(super) struct Construction<'a, 'b> {
    builder: &'a mut NfaBuilder<'b>,
    /// The final state that last letters lead to, once one does.
    end: Option<StateId>,
    pending: Vec<(NodeId, StateId, Target)>,
}

impl<'a, 'b> Construction<'a, 'b> {
    pub(super) fn new(builder: &'a mut NfaBuilder<'b>) -> Self {
        Self { builder, end: None, pending: Vec::new() }
    }

    /// Adds paths that accept the words of `tree` from the state `start`.
    pub(super) fn add(
        &mut self,
        tree: &Tree,
        letters: &Letters<'_>,
        start: StateId,
    ) -> Result<(), ReadError> {
        let limits = &self.builder.options.limits;
        limits.check_total(Limit::States, tree.expanded_size(|_| 1))?;
        limits.check_total(
            Limit::Rules,
            tree.expanded_size(|class| letters.of(class).len() as u64),
        )?;
        for letter in &letters.all {
            self.builder.letter(letter);
        }
        self.pending.push((tree.root, start, Target::End));
        while let Some((node, from, to)) = self.pending.pop() {
            match (&tree.nodes[node], to) {
                (Node::Class(class, _), _) => {
                    letters.of(class).iter().try_for_each(|c| self.step(from, c, to))?;
                }
                (Node::Assertion(assertion), _) => self.step(from, &assertion.letter(), to)?,
                (&Node::Variable(state, _), Target::End) => {
                    self.epsilon(from, Target::State(state))?
                }
                (&Node::Variable(_, span), _) => {
                    let message =
                        "the equation is not right-linear: something can follow this variable";
                    let help = "a variable must come last in its summand, and not inside a star";
                    return Err(Diagnostic::new(message).at(span, "").with_help(help).into());
                }
                (Node::Union(branches), _) => {
                    self.pending.extend(branches.iter().rev().map(|&branch| (branch, from, to)));
                }
                (Node::Concat(factors), _) => self.concat(tree, factors, from, to)?,
                (&Node::Repeat(body, times), _) => self.repeat(body, times, from, to)?,
            }
        }
        Ok(())
    }

    fn step(&mut self, from: StateId, letter: &str, to: Target) -> Result<(), LimitError> {
        let to = match (to, self.end) {
            (Target::State(state), _) | (Target::End, Some(state)) => state,
            (Target::End, None) => {
                let end = *self.end.insert(self.builder.new_state("end", Span::default())?);
                self.builder.make_final(end);
                end
            }
        };
        self.builder.transition(from, Some(letter), to)
    }

    fn epsilon(&mut self, from: StateId, to: Target) -> Result<(), LimitError> {
        match to {
            Target::State(to) => self.builder.transition(from, None, to)?,
            Target::End => self.builder.make_final(from),
        }
        Ok(())
    }

    /// Adds the paths of `node` from `from` to a new state, which it returns.
    fn advance(&mut self, node: NodeId, from: StateId) -> Result<StateId, LimitError> {
        let next = self.builder.unnamed_state()?;
        self.pending.push((node, from, Target::State(next)));
        Ok(next)
    }

    fn concat(
        &mut self,
        tree: &Tree,
        factors: &[NodeId],
        mut from: StateId,
        to: Target,
    ) -> Result<(), LimitError> {
        // `aX` is one transition to the state of `X`.
        let (factors, to) =
            match (factors.split_last().map(|(&last, rest)| (&tree.nodes[last], rest)), to) {
                (Some((&Node::Variable(state, _), rest)), Target::End) => {
                    (rest, Target::State(state))
                }
                _ => (factors, to),
            };
        let Some((&last, before)) = factors.split_last() else { return self.epsilon(from, to) };
        for &factor in before {
            from = self.advance(factor, from)?;
        }
        self.pending.push((last, from, to));
        Ok(())
    }

    fn repeat(
        &mut self,
        body: NodeId,
        Times { min, max }: Times,
        mut from: StateId,
        to: Target,
    ) -> Result<(), LimitError> {
        for done in 0..max.unwrap_or(min.saturating_sub(1)) {
            if done >= min {
                self.epsilon(from, to)?;
            }
            from = self.advance(body, from)?;
        }
        if max.is_none() {
            let head = self.builder.unnamed_state()?;
            self.epsilon(from, Target::State(head))?;
            if min == 0 {
                self.pending.push((body, head, Target::State(head)));
                from = head;
            } else {
                from = self.advance(body, head)?;
                self.epsilon(from, Target::State(head))?;
            }
        }
        self.epsilon(from, to)
    }
}
