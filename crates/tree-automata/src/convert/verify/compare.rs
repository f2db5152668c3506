//! Compares the automata of an input and a result: by the checker, or else by general inclusion.

use std::borrow::Cow;
use std::fmt;

use tree_core::internal::par::join;
use tree_core::internal::{Named, Portfolio, Schedule, Work};
use tree_core::{Limit, LimitError, Limits, Operation};

use super::certificate;
use crate::ops::checker::{Certificate, check_inclusion};
use crate::ops::epsilon::Unexpanded;
use crate::{Automaton, Candidate, Difference};

/// The first round is enough for a certificate that gives each state a few partners.
const SCHEDULE: Schedule = Schedule { base: 4_000_000, per_size: 600, growth: 8, parts: 2 };

/// The checker may use the work divided by this on one pair of automata. Where it needs more, general
/// inclusion is the better hope, since that has more methods.
const PART_OF_WORK: u64 = 2;

/// How a result was compared with its input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    /// By the checker, which shares no simulation, minimisation or search with the solver.
    Checker,
    /// By the general test of inclusion, since the checker did not decide.
    Inclusion,
}

impl fmt::Display for Route {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Checker => "the independent checker",
            Self::Inclusion => "general inclusion",
        })
    }
}

/// The outcome of a verification.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Verdict<D = Difference> {
    /// A tree that only one of the input and the result has.
    pub difference: Option<D>,
    /// How that was decided.
    pub route: Route,
}

impl<D> Verdict<D> {
    /// The same verdict, with the difference in other terms.
    pub fn map<E>(self, f: impl FnOnce(D) -> E) -> Verdict<E> {
        Verdict { difference: self.difference.map(f), route: self.route }
    }
}

/// Compares `input` with `result`. The automaton that was `solved` is only a hint.
pub(super) fn compare(
    input: Unexpanded<'_>,
    result: Unexpanded<'_>,
    solved: Option<&(Candidate, Automaton)>,
    limits: &Limits,
) -> Result<Verdict, LimitError> {
    let share = limits.at_most(Limit::Work, limits.get(Limit::Work) / PART_OF_WORK);
    let between = intermediates(input, solved, &share);
    let mut chain = vec![input];
    chain.extend(between.iter().map(|automaton| Unexpanded::from(&**automaton)));
    chain.push(result);
    let mut outcome = Ok(None);
    for link in chain.windows(2) {
        if outcome == Ok(None) {
            outcome = check_equivalence(link[0], link[1], &share);
        }
    }
    // A wrong intermediate automaton says nothing about the result.
    if !between.is_empty() && outcome != Ok(None) {
        outcome = match outcome {
            Ok(Some(Difference::OnlyFirst(tree) | Difference::OnlySecond(tree)))
                if let Ok(Some(difference)) =
                    difference_on(tree.clone(), input, result, limits) =>
            {
                Ok(Some(difference))
            }
            _ => check_equivalence(input, result, &share),
        };
    }
    if let Ok(difference) = outcome {
        return Ok(Verdict { difference, route: Route::Checker });
    }
    let work = &mut Work::new(limits);
    let (input, result) = (expanded(input, limits, work)?, expanded(result, limits, work)?);
    let difference = input.equivalence_counterexample(&result, limits)?;
    Ok(Verdict { difference, route: Route::Inclusion })
}

/// The automata through which the solver went from the input to the result. Each is easier to
/// compare with the next than the input is with the result. Reduction alone needs none, since a
/// certificate covers it.
fn intermediates<'a>(
    input: Unexpanded<'_>,
    solved: Option<&'a (Candidate, Automaton)>,
    limits: &Limits,
) -> Vec<Cow<'a, Automaton>> {
    let Some((_, solved)) = solved.filter(|(candidate, _)| *candidate != Candidate::Reduced) else {
        return Vec::new();
    };
    let mut automata = Vec::new();
    if let Ok(input) = expanded(input, limits, &mut Work::new(limits))
        && input.state_count() > solved.state_count()
        && !input.is_deterministic()
    {
        automata.push(Cow::Owned(input.reduced_if_quick(limits)));
    }
    automata.push(Cow::Borrowed(solved));
    automata
}

/// The checker's verdict on two automata, with a certificate or without.
fn check_equivalence(
    first: Unexpanded<'_>,
    second: Unexpanded<'_>,
    limits: &Limits,
) -> Result<Option<Difference>, LimitError> {
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    enum Method {
        WithCertificate,
        WithoutCertificate,
    }
    let mut work = Work::new(limits);
    let portfolio = Portfolio::new(&mut work, SCHEDULE, first.size() + second.size());
    let methods = [Method::WithCertificate, Method::WithoutCertificate];
    let attempt = |method, work: &mut Work| {
        if method == Method::WithoutCertificate {
            return check_both_ways([first, second], [None, None], limits, work).map(Some);
        }
        let (a, b) = (expanded(first, limits, work)?, expanded(second, limits, work)?);
        let Some([forth, back]) = certificate::find(&a, &b, work)? else { return Ok(None) };
        let sides = [&*a, &*b].map(Unexpanded::from);
        match check_both_ways(sides, [Some(&forth), Some(&back)], limits, work)? {
            None => Ok(Some(None)),
            // The fault may be the certificate's.
            Some(Difference::OnlyFirst(tree) | Difference::OnlySecond(tree)) => {
                Ok(difference_on(tree, sides[0], sides[1], limits)?.map(Some))
            }
        }
    };
    Operation::Inclusion.run(|| portfolio.run(&methods, Method::WithoutCertificate, attempt))
}

/// A tree on which the proof of one of the two inclusions fails.
fn check_both_ways(
    [first, second]: [Unexpanded<'_>; 2],
    [forth, back]: [Option<&Certificate>; 2],
    limits: &Limits,
    work: &mut Work,
) -> Result<Option<Difference>, LimitError> {
    let mut other_work = work.clone();
    let outcomes = join(
        || check_inclusion(first, second, forth, work),
        || check_inclusion(second, first, back, &mut other_work),
    );
    work.charge(other_work.spent().saturating_sub(work.spent()) as usize);
    match outcomes {
        (Ok(Some(failure)), _) => {
            Ok(Some(Difference::OnlyFirst(failure.tree(first.rules, limits)?)))
        }
        (_, Ok(Some(failure))) => {
            Ok(Some(Difference::OnlySecond(failure.tree(second.rules, limits)?)))
        }
        (forth, back) => forth.and(back).map(|_| None),
    }
}

/// `tree` as a difference, if exactly one of the two accepts it.
fn difference_on(
    tree: tree_core::Term,
    first: Unexpanded<'_>,
    second: Unexpanded<'_>,
    limits: &Limits,
) -> Result<Option<Difference>, LimitError> {
    let accepts = |side| Ok(expanded(side, limits, &mut Work::new(limits))?.accepts(&tree));
    Ok(match (accepts(first)?, accepts(second)?) {
        (true, false) => Some(Difference::OnlyFirst(tree)),
        (false, true) => Some(Difference::OnlySecond(tree)),
        _ => None,
    })
}

fn expanded<'a>(
    automaton: Unexpanded<'a>,
    limits: &Limits,
    work: &mut Work,
) -> Result<Cow<'a, Automaton>, LimitError> {
    if automaton.epsilons.is_empty() {
        return Ok(Cow::Borrowed(automaton.rules));
    }
    Operation::Construction.run(|| automaton.copied(limits, work).map(Cow::Owned))
}
