//! Languages whose epsilon rules would take far more copies of rules than they have rules, such as
//! a grammar with many levels of precedence. The copies are made only if an operation needs them.

use std::borrow::Cow;

use tree_automata::Difference;
use tree_automata::internal::automaton_in_linear_time;
use tree_automata::reading::EpsilonAutomaton;
use tree_core::Limit;
use tree_core::internal::par;

use super::Language;
use super::alignment::split_sets;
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

impl Language {
    /// The automaton with its epsilon rules, if replacing them would be costly.
    pub(super) fn unexpanded(&self) -> Result<Option<Cow<'_, EpsilonAutomaton>>, Error> {
        let Description::System(system) = self.description() else { return Ok(None) };
        if let Some(written) = self.annotations.deferred() {
            return Ok(Some(Cow::Borrowed(written)));
        }
        if self.notation().is_for_words() {
            return Ok(None);
        }
        let built = self.blame(automaton_in_linear_time(system, &self.limits))?;
        if built.epsilons.is_empty() {
            self.content.0.1.get_or_init(|| built.rules);
            return Ok(None);
        }
        Ok(Some(Cow::Owned(built)))
    }

    /// Compares two languages without replacing their epsilon rules. The inner option is a tree
    /// that shows a difference. The outer one is `None` if the general route must decide.
    ///
    /// Every comparison starts here, so this is also where an e-graph with no root is refused.
    pub(super) fn compare_unexpanded(
        &self,
        other: &Self,
        question: Question,
    ) -> Result<Option<Option<Difference>>, Error> {
        self.require_root()?;
        other.require_root()?;
        let is_built = self.content.automaton().and(other.content.automaton()).is_some();
        if is_built || self.notation().is_for_words() || other.notation().is_for_words() {
            return Ok(None);
        }
        let (first, second) = par::join(|| self.unexpanded(), || other.unexpanded());
        let plain = |language: &Self| -> Result<_, Error> {
            let rules = language.automaton()?.clone();
            Ok(Cow::Owned(EpsilonAutomaton { rules, epsilons: Vec::new() }))
        };
        let (a, b) = match (first?, second?) {
            (None, None) => return Ok(None),
            (a, b) => (a.map_or_else(|| plain(self), Ok)?, b.map_or_else(|| plain(other), Ok)?),
        };
        // Symbols that stand for overlapping sets need the general route, which splits them.
        let split = split_sets([self, other], [&a.rules, &b.rules], &self.limits)?;
        if split.iter().any(Option::is_some) {
            return Ok(None);
        }
        let limits = self.limits.at_most(Limit::Work, self.limits.get(Limit::Work) / PART_OF_WORK);
        let converse = || match question {
            Question::Inclusion => Ok(None),
            Question::Equivalence => b.inclusion_counterexample(&a, &limits),
        };
        Ok(match par::join(|| a.inclusion_counterexample(&b, &limits), converse) {
            (Ok(Some(tree)), _) => Some(Some(Difference::OnlyFirst(tree))),
            (_, Ok(Some(tree))) => Some(Some(Difference::OnlySecond(tree))),
            (Ok(None), Ok(None)) => Some(None),
            _ => None,
        })
    }
}
