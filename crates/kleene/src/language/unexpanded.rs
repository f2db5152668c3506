//! Languages whose epsilon rules would take far more copies of rules than they have rules, such as
//! a grammar with many levels of precedence. The copies are made only if an operation needs them.

use std::borrow::Cow;

use tree_automata::Difference;
use tree_automata::internal::automaton_in_linear_time;
use tree_automata::reading::EpsilonAutomaton;
use tree_core::internal::par;
use tree_core::{Alphabet, Limit, LimitError, Limits};

use super::alignment::split_sets;
use super::{Language, Representations};
use crate::{Description, Error};

/// Comparing without the copies may use a quarter of the work limit. If that is not enough, the
/// general route decides.
const PART_OF_WORK: u64 = 4;

/// What a comparison asks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Question {
    Inclusion,
    Equivalence,
}

/// Two operands with their epsilon rules, and the limits for comparing them so.
struct Operands<'a> {
    automata: [Cow<'a, EpsilonAutomaton>; 2],
    limits: Limits,
}

impl Operands<'_> {
    /// Runs `test` for each inclusion that `question` needs: the first in the second, and then the
    /// converse. One that is not needed gives `holds`.
    fn inclusions<T: Send>(
        &self,
        question: Question,
        holds: T,
        test: impl Fn(&EpsilonAutomaton, &EpsilonAutomaton, &Limits) -> Result<T, LimitError> + Sync,
    ) -> (Result<T, LimitError>, Result<T, LimitError>) {
        let [a, b] = &self.automata;
        match question {
            Question::Inclusion => (test(a, b, &self.limits), Ok(holds)),
            Question::Equivalence => {
                par::join(|| test(a, b, &self.limits), || test(b, a, &self.limits))
            }
        }
    }
}

impl Language {
    /// The automaton with its epsilon rules, if replacing them would be costly.
    pub(super) fn unexpanded(&self) -> Result<Option<&EpsilonAutomaton>, Error> {
        let Representations { description, expanded, unexpanded } = &*self.content.0;
        let Description::System(system) = description else { return Ok(None) };
        if let Some(known) = self.annotations.deferred().or(unexpanded.get()) {
            return Ok(Some(known));
        }
        if expanded.get().is_some() || self.notation().is_for_words() {
            return Ok(None);
        }
        let built = self.blame(automaton_in_linear_time(system, &self.limits))?;
        if built.epsilons.is_empty() {
            expanded.get_or_init(|| built.rules);
            return Ok(None);
        }
        Ok(Some(unexpanded.get_or_init(|| built)))
    }

    /// The alphabet of its automaton, for which no copies are made.
    pub(super) fn alphabet(&self) -> Result<&Alphabet, Error> {
        Ok(match self.unexpanded()? {
            Some(written) => written.rules.alphabet(),
            None => self.automaton()?.alphabet(),
        })
    }

    /// Compares two languages without replacing their epsilon rules. The inner option is a tree
    /// that shows a difference. The outer one is `None` if the general route must decide.
    pub(super) fn compare_unexpanded(
        &self,
        other: &Self,
        question: Question,
    ) -> Result<Option<Option<Difference>>, Error> {
        let Some(operands) = self.unexpanded_operands(other)? else { return Ok(None) };
        Ok(match operands.inclusions(question, None, EpsilonAutomaton::inclusion_counterexample) {
            (Ok(Some(tree)), _) => Some(Some(Difference::OnlyFirst(tree))),
            (_, Ok(Some(tree))) => Some(Some(Difference::OnlySecond(tree))),
            (Ok(None), Ok(None)) => Some(None),
            _ => None,
        })
    }

    /// As [`compare_unexpanded`](Self::compare_unexpanded), without building a tree.
    pub(super) fn decide_unexpanded(
        &self,
        other: &Self,
        question: Question,
    ) -> Result<Option<bool>, Error> {
        let Some(operands) = self.unexpanded_operands(other)? else { return Ok(None) };
        Ok(match operands.inclusions(question, true, EpsilonAutomaton::is_included_in) {
            (Ok(false), _) | (_, Ok(false)) => Some(false),
            (Ok(true), Ok(true)) => Some(true),
            _ => None,
        })
    }

    /// `None` unless one of the two languages has costly epsilon rules.
    ///
    /// Every comparison starts here, so this is also where an e-graph with no root is refused.
    fn unexpanded_operands<'a>(&'a self, other: &'a Self) -> Result<Option<Operands<'a>>, Error> {
        self.require_root()?;
        other.require_root()?;
        let is_built = self.content.automaton().and(other.content.automaton()).is_some();
        if is_built || self.notation().is_for_words() || other.notation().is_for_words() {
            return Ok(None);
        }
        let (first, second) = par::join(|| self.unexpanded(), || other.unexpanded());
        let (first, second) = (first?, second?);
        if first.or(second).is_none() {
            return Ok(None);
        }
        let operand = |language: &Self, written| -> Result<_, Error> {
            Ok(match written {
                Some(written) => Cow::Borrowed(written),
                None => {
                    let rules = language.automaton()?.clone();
                    Cow::Owned(EpsilonAutomaton { rules, epsilons: Vec::new() })
                }
            })
        };
        let [a, b] = [operand(self, first)?, operand(other, second)?];
        // Symbols that stand for overlapping sets need the general route, which splits them.
        let split = split_sets([self, other], [&a.rules, &b.rules], &self.limits)?;
        if split.iter().any(Option::is_some) {
            return Ok(None);
        }
        let limits = self.limits.at_most(Limit::Work, self.limits.get(Limit::Work) / PART_OF_WORK);
        Ok(Some(Operands { automata: [a, b], limits }))
    }
}
