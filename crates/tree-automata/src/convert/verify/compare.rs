//! Compares the automata of an input and a result: by the checker, or else by general inclusion.

use std::borrow::Cow;
use std::fmt;

use tree_core::internal::par::join;
use tree_core::internal::{Named, Portfolio, Schedule, Work};
use tree_core::{Limit, LimitError, Limits, Operation};

use super::certificate::{self, Certificates};
use crate::ops::checker::{accept_same_trees, check_inclusion, is_simulation};
use crate::ops::engine::TRIE_WORK_PER_SIZE;
use crate::ops::epsilon::Unexpanded;
use crate::ops::reduction::{Evidence, Reduction};
use crate::{Automaton, Candidate, Difference};

/// The first round is enough for a certificate that gives each state a few partners.
const SCHEDULE: Schedule = Schedule { base: 4_000_000, per_size: 600, growth: 8, parts: 2 };

/// On a long chain a certificate can have quadratic size, so the methods that need none go first.
/// Their sets differ little from each other, so each takes only a few new paths of trie nodes. The
/// first round has enough work for that.
const CHAIN_SCHEDULE: Schedule = Schedule { per_size: 1_000, growth: 4, ..SCHEDULE };
/// After that, general inclusion is the better hope. The checker stops at this much work for each
/// unit of the two automata's size.
const CHAIN_WORK_PER_SIZE: u64 = 3 * TRIE_WORK_PER_SIZE;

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

/// The automata through which the solver went from its input to its result. Each is easier to
/// compare with the next than the input is with the result. They are only hints, and are checked.
#[derive(Clone, Debug, Default)]
pub struct Intermediates {
    pub(crate) reduction: Option<Reduction>,
    /// What was solved, unless that was the input or its reduction.
    pub(crate) solved: Option<(Candidate, Automaton)>,
}

impl Intermediates {
    /// Those that are worth a link of their own, each with any evidence for that link. A certificate
    /// for the result also covers a reduction, and the minimisation of a deterministic automaton.
    fn links(&self, input: Unexpanded<'_>) -> Vec<(&Automaton, Option<&Evidence>)> {
        let mut links = Vec::new();
        if let Some(Reduction { automaton, evidence }) = &self.reduction
            && (self.solved.is_some()
                || evidence.is_some() && 2 * automaton.input_size() < input.size())
        {
            links.push((automaton, evidence.as_ref()));
        }
        if let Some((candidate, automaton)) = &self.solved {
            let is_covered = *candidate == Candidate::Minimal
                && links.is_empty()
                && input.epsilons.is_empty()
                && input.rules.is_deterministic();
            if !is_covered {
                links.push((automaton, None));
            }
        }
        links
    }
}

/// Compares `input` with `result`.
pub(super) fn compare(
    input: Unexpanded<'_>,
    result: Unexpanded<'_>,
    intermediates: &Intermediates,
    limits: &Limits,
) -> Result<Verdict, LimitError> {
    let share = limits.at_most(Limit::Work, limits.get(Limit::Work) / PART_OF_WORK);
    let between = intermediates.links(input);
    let links = between.iter().map(|&(automaton, evidence)| (automaton.into(), evidence));
    let (mut outcome, mut last) = (Ok(None), input);
    for (next, evidence) in links.chain([(result, None)]) {
        if outcome == Ok(None) {
            outcome = check_equivalence(last, next, evidence, &share);
        }
        last = next;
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
            _ => check_equivalence(input, result, None, &share),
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

/// The checker's verdict on two automata, with a certificate or without. There may be `evidence`
/// that `second` is the reduction of `first`.
fn check_equivalence(
    first: Unexpanded<'_>,
    second: Unexpanded<'_>,
    evidence: Option<&Evidence>,
    limits: &Limits,
) -> Result<Option<Difference>, LimitError> {
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    enum Method {
        WithEvidence,
        WithCertificate,
        WithoutCertificate,
        Subsets,
    }
    let (mut work, size) = (Work::new(limits), first.size() + second.size());
    let (mut methods, mut schedule) =
        (vec![Method::WithCertificate, Method::WithoutCertificate], SCHEDULE);
    if evidence.is_some() {
        methods.insert(0, Method::WithEvidence);
    } else if first.rules.has_distant_states() {
        methods.reverse();
        if has_few_symbols(first) {
            methods.insert(0, Method::Subsets);
        }
        schedule = CHAIN_SCHEDULE;
        work = Work::new(&limits.at_most(Limit::Work, CHAIN_WORK_PER_SIZE * size as u64));
    }
    let attempt = |method, work: &mut Work| {
        if method == Method::WithoutCertificate {
            return check_both_ways([first, second], None, limits, work).map(Some);
        }
        if method == Method::Subsets {
            // If they differ, the next method finds a tree.
            return Ok(accept_same_trees([first, second], work)?.then_some(None));
        }
        let (a, b) = (expanded(first, limits, work)?, expanded(second, limits, work)?);
        let certificates = match evidence {
            Some(evidence) if method == Method::WithEvidence => certificate::of(&a, &b, evidence),
            _ => certificate::find(&a, &b, work)?,
        };
        let Some(certificates) = certificates else { return Ok(None) };
        let sides = [&*a, &*b].map(Unexpanded::from);
        match check_both_ways(sides, Some(&certificates), limits, work)? {
            None => Ok(Some(None)),
            // The fault may be the certificate's.
            Some(Difference::OnlyFirst(tree) | Difference::OnlySecond(tree)) => {
                Ok(difference_on(tree, sides[0], sides[1], limits)?.map(Some))
            }
        }
    };
    let portfolio = Portfolio::new(&mut work, schedule, size);
    Operation::Inclusion.run(|| portfolio.run(&methods, Method::WithoutCertificate, attempt))
}

/// Whether each subset may try every symbol, and still take about linear time.
fn has_few_symbols(automaton: Unexpanded<'_>) -> bool {
    automaton.rules.alphabet().len() * automaton.rules.state_count() <= 2 * automaton.size()
}

/// A tree on which the proof of one of the two inclusions fails. With `certificates`, neither side
/// has epsilon rules.
fn check_both_ways(
    [first, second]: [Unexpanded<'_>; 2],
    certificates: Option<&Certificates>,
    limits: &Limits,
    work: &mut Work,
) -> Result<Option<Difference>, LimitError> {
    let prove = |side: usize, left: Unexpanded<'_>, right: Unexpanded<'_>, work: &mut Work| {
        let Some(Certificates { sides, are_simulations }) = certificates else {
            return check_inclusion(left, right, None, work);
        };
        if are_simulations[side] && is_simulation(left.rules, right.rules, &sides[side], work)? {
            return Ok(None);
        }
        check_inclusion(left, right, Some(&sides[side]), work)
    };
    let mut other_work = work.clone();
    let outcomes =
        join(|| prove(0, first, second, work), || prove(1, second, first, &mut other_work));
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
