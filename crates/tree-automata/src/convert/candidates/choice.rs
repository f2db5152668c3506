//! Finds the candidates, drops those that are not worth solving, and passes the rest to the solver.

use std::borrow::Cow;

use tree_core::internal::{Named, Work, par};
use tree_core::{LimitError, Limits, Operation};
use tree_eqsys::internal::{Input, Prepared, Selector, Source};
use tree_eqsys::{Form, System};

use super::outcome::{Candidate, Conversion, Fate};
use crate::Automaton;
use crate::convert::budgets::CandidateBudgets;
use crate::convert::to_system::AutomatonSource;
use crate::convert::{direct, shorten};
use crate::ops::reduction::{Evidence, Reduction};

/// Finds another automaton for the language of a trimmed one, with any evidence that it has that
/// language.
type Finder = fn(&Automaton, &Limits) -> Result<(Automaton, Option<Evidence>), LimitError>;

/// The candidates that an operation gives. Each starts from the last one that was found, since
/// that is usually smaller than the input. Of two equally good results, the earlier one is kept.
const ALTERNATIVES: [(Candidate, Finder); 2] = [
    (Candidate::Reduced, |automaton, limits| {
        let found = Operation::Reduction.run(|| automaton.reduction(&mut Work::new(limits)))?;
        Ok((found.automaton, found.evidence))
    }),
    (Candidate::Minimal, |automaton, limits| Ok((automaton.minimize(limits)?, None))),
];

/// A candidate other than the input, or the reason that it is not solved.
type Alternative<T> = (Candidate, Result<T, Fate>);

/// An automaton that the solver has factored and planned.
type PreparedAutomaton = (AutomatonSource<'static>, Prepared);

/// The compact method on all candidates.
pub struct Choice<'a> {
    /// The solver.
    pub selector: Selector<'a>,
    /// What may be spent on finding candidates.
    pub budgets: CandidateBudgets,
}

impl Choice<'_> {
    /// The best result for an automaton.
    pub fn for_automaton(&self, automaton: &Automaton) -> Result<Conversion, LimitError> {
        /// An input with at most this many rules for each state is seldom outclassed, so a second
        /// thread prepares it while the alternatives are found. That never changes the result.
        const SPARSE: usize = 4;

        let input = AutomatonSource::of(automaton.trimmed());
        let trimmed = input.automaton();
        let prepare_input = || self.selector.prepare(Input::Grammar(input.grammar()));
        if self.limits(trimmed.input_size()).is_none() {
            return self.best((&input, Ok(prepare_input()?)), Vec::new(), None);
        }
        let is_sparse = trimmed.rules().len() <= SPARSE * trimmed.state_count();
        let others = || {
            let (alternatives, reduction) = self.find_alternatives(trimmed, Some(Candidate::Input));
            let fate = self.outclassed(trimmed, &alternatives);
            let late = || (fate.is_none() && !is_sparse).then(prepare_input);
            (fate, reduction, par::join(late, || self.prepare(trimmed, alternatives)))
        };
        let ((fate, mut reduction, (late, alternatives)), early) =
            par::join(others, || is_sparse.then(prepare_input));
        let prepared = match fate {
            Some(fate) => Err(fate),
            None => Ok(early.or(late).expect("one of the two prepared the input")?),
        };
        if let Some(reduction) = &mut reduction {
            reduction.relate_to(trimmed, automaton);
        }
        self.best((&input, prepared), alternatives, reduction)
    }

    /// The best result for a sound system.
    pub(super) fn for_system(&self, system: &System) -> Result<Conversion, LimitError> {
        let alternatives = || {
            let automaton =
                direct::build(system, &self.limits(system.arena().node_count())?).ok()?;
            let (alternatives, reduction) = self.find_alternatives(&automaton, None);
            // The evidence is about this automaton, which the verification does not use.
            let reduction = reduction.map(|reduction| Reduction { evidence: None, ..reduction });
            Some((self.prepare(&automaton, alternatives), reduction))
        };
        let (input, alternatives) =
            par::join(|| self.selector.prepare(Input::System(system)), alternatives);
        let (alternatives, reduction) = alternatives.unwrap_or_default();
        self.best((system, Ok(input?)), alternatives, reduction)
    }

    fn limits(&self, input_size: usize) -> Option<Limits> {
        self.budgets.limits(self.selector.options.limits, input_size)
    }

    /// The [`ALTERNATIVES`] of a trimmed automaton, and its reduction if that differs from it.
    /// `own` is the candidate that it is itself, if any.
    fn find_alternatives(
        &self,
        automaton: &Automaton,
        own: Option<Candidate>,
    ) -> (Vec<Alternative<Automaton>>, Option<Reduction>) {
        let Some(limits) = self.limits(automaton.input_size()) else { return (Vec::new(), None) };
        let mut reduction = None;
        let looks_same = |a: &Automaton, b: &Automaton| {
            (a.state_count(), a.rules().len()) == (b.state_count(), b.rules().len())
                && a.is_deterministic() == b.is_deterministic()
        };
        let mut alternatives: Vec<Alternative<Automaton>> = Vec::new();
        for (candidate, find) in ALTERNATIVES {
            let mut earlier = Vec::from_iter(own.map(|own| (own, automaton)));
            earlier.extend(
                alternatives.iter().filter_map(|(c, found)| Some((*c, found.as_ref().ok()?))),
            );
            let start = earlier.last().map_or(automaton, |&(_, last)| last);
            let found = match find(start, &limits) {
                Ok((found, evidence)) => {
                    let same = earlier.iter().find(|(_, other)| looks_same(other, &found));
                    if same.is_none() && candidate == Candidate::Reduced {
                        reduction = Some(Reduction { automaton: found.clone(), evidence });
                    }
                    same.map_or(Ok(found), |&(other, _)| Err(Fate::Same(other)))
                }
                Err(_) => Err(Fate::OverBudget),
            };
            alternatives.push((candidate, found));
        }
        for at in 0..alternatives.len() {
            if let Ok(found) = &alternatives[at].1
                && let Some(fate) = self.outclassed(found, &alternatives[at + 1..])
            {
                alternatives[at].1 = Err(fate);
            }
        }
        (alternatives, reduction)
    }

    /// [`Fate::Outclassed`] if one of `alternatives` is so much smaller that `large` is not solved.
    fn outclassed(
        &self,
        large: &Automaton,
        alternatives: &[Alternative<Automaton>],
    ) -> Option<Fate> {
        // The size as equations, plus one. A result in that form is never longer than its input.
        let as_equations = |a: &Automaton| {
            a.input_size() + a.rules().len() + 2 * a.final_states().count() - 2 * a.state_count()
        };
        let outclasses = |small: &Automaton| {
            large.input_size() > self.budgets.always_solved_size.max(small.input_size())
                && large.state_count() > 2 * small.state_count()
                && (self.selector.options.form != Form::Equations
                    || as_equations(small) <= as_equations(large))
        };
        let (smaller, _) =
            alternatives.iter().find(|(_, found)| found.as_ref().is_ok_and(outclasses))?;
        Some(Fate::Outclassed(*smaller))
    }

    /// Prepares the `alternatives` of a trimmed automaton, and adds its shortened grammar.
    fn prepare(
        &self,
        automaton: &Automaton,
        alternatives: Vec<Alternative<Automaton>>,
    ) -> Vec<Alternative<PreparedAutomaton>> {
        let prepare_one = |found: Automaton| {
            let source = AutomatonSource::of(Cow::Owned(found));
            let prepared = self.selector.prepare(Input::Grammar(source.grammar()));
            Ok((source, prepared.map_err(|_| Fate::OverBudget)?))
        };
        let (mut prepared, shortened) = par::join(
            || {
                par::map(alternatives, |(candidate, found)| {
                    (candidate, found.and_then(prepare_one))
                })
            },
            || self.shortened(automaton),
        );
        prepared.extend(shortened);
        prepared
    }

    /// The short grammar that a search finds for a trimmed automaton; `None` if no search is made.
    fn shortened(&self, automaton: &Automaton) -> Option<Alternative<PreparedAutomaton>> {
        let (budget, limits) = (self.budgets.shortening, self.limits(automaton.input_size())?);
        let (states, rules) = (automaton.state_count(), automaton.rules().len());
        // Determinism forces extra rules only where states have several rules each.
        let is_promising = || {
            states as u64 <= budget.most_states
                && rules >= 2 * states
                && automaton.is_deterministic()
        };
        if !budget.is_for_any_input && !is_promising() {
            return None;
        }
        let objective = match self.selector.options.form {
            Form::Equations | Form::Shared => shorten::Objective::Equations,
            _ => shorten::Objective::Flat,
        };
        let prepared =
            shorten::search(automaton, objective, budget, &limits).and_then(|(found, grammar)| {
                Ok((
                    AutomatonSource::of(Cow::Owned(found)),
                    self.selector.prepare(Input::Factored(grammar))?,
                ))
            });
        Some((Candidate::Shortened, prepared.map_err(|_| Fate::OverBudget)))
    }

    /// Picks the shortest result among the input and the alternatives. A candidate that already has
    /// a fate is skipped.
    fn best(
        &self,
        (source, input): (&dyn Source, Result<Prepared, Fate>),
        mut alternatives: Vec<Alternative<PreparedAutomaton>>,
        reduction: Option<Reduction>,
    ) -> Result<Conversion, LimitError> {
        let skipped = Prepared::default();
        let mut inputs = vec![(source, input.as_ref().unwrap_or(&skipped))];
        let mut fates = vec![(Candidate::Input, input.as_ref().err().copied())];
        for (candidate, alternative) in &alternatives {
            match alternative {
                Ok((source, prepared)) => inputs.push((source, prepared)),
                Err(_) => inputs.push((source, &skipped)),
            }
            fates.push((*candidate, alternative.as_ref().err().copied()));
        }
        let selection = self.selector.best(&inputs)?;
        let fates: Vec<_> = std::iter::zip(fates, selection.sizes)
            .map(|((candidate, fate), size)| {
                (candidate, fate.or(size.map(Fate::Solved)).unwrap_or(Fate::Longer))
            })
            .collect();
        let chosen =
            selection.chosen.checked_sub(1).and_then(|at| alternatives.swap_remove(at).1.ok());
        Ok(Conversion {
            solution: selection.solution,
            candidate: fates[selection.chosen].0,
            reduction: reduction.filter(|_| chosen.is_some()),
            automaton: chosen.map(|(source, _)| source.into_automaton()),
            fates,
        })
    }
}
