//! Inclusion and equivalence.

use std::borrow::Cow;
use std::cell::LazyCell;

use tree_core::internal::par::join;
use tree_core::internal::{IdVec, Named, Portfolio, Schedule, Work, record_method};
use tree_core::{LimitError, Limits, Operation, Size, SymbolId, Term};

use super::checker::{Failure, check_inclusion};
use super::mirror::unmirrored;
use super::product::Product;
use crate::Automaton;
use crate::lhs_table::LhsTable;
use crate::ops::engine::{BitSets, Pairs, SCHEDULE, Subsets, UpwardSearch, attempt_on_tries};

/// A tree in one of two languages and not in the other.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Difference {
    /// It is in the first only.
    OnlyFirst(Term),
    /// It is in the second only.
    OnlySecond(Term),
}

/// The methods that decide inclusion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Method {
    /// Simulation on the pairs of states below the final ones. It can only prove inclusion.
    TopDownSimulation,
    /// Simulation on all pairs, without building the product.
    FullSimulation,
    /// Minimises the right side for the antichain search. It gives no answer itself.
    MinimizeRight,
    Antichains,
    /// For words: the antichain search from the other end.
    MirroredAntichains,
    /// For words: simulation from the other end.
    MirroredSimulation,
}

/// Words are often easy from one end only, so the first end gets less before the other is tried.
const WORD_SCHEDULE: Schedule = Schedule { base: SCHEDULE.base / SCHEDULE.growth, ..SCHEDULE };

/// A counterexample that has not been written out, as each method finds it.
pub(super) enum Counterexample {
    Pairs(Pairs),
    /// The symbols of a unary tree, from the root.
    Word(Vec<SymbolId>),
    Failure(Failure),
}

/// The pairs of an antichain search that found a counterexample.
fn antichain_search(
    (left, left_table): (&Automaton, &LhsTable),
    (right, right_table): (&Automaton, &LhsTable),
    work: &mut Work,
) -> Result<Option<Pairs>, LimitError> {
    let pairs = Subsets::with_budget(right, right_table, work, |subsets| {
        let finals = subsets.set_of(right.final_states());
        let rejects = |sets: &BitSets, p, set| left.is_final(p) && !sets.meets(set, finals);
        UpwardSearch::new(left, left_table, right).run(subsets, 1, rejects)
    })?;
    Ok((!pairs.rejected.is_empty()).then_some(pairs))
}

/// The antichain search on two mirrored automata.
fn mirrored_search(
    [left, right]: &[Automaton; 2],
    work: &mut Work,
) -> Result<Option<Counterexample>, LimitError> {
    let tables = [left, right].map(LhsTable::new);
    let pairs = antichain_search((left, &tables[0]), (right, &tables[1]), work)?;
    Ok(pairs.map(|pairs| Counterexample::Word(unmirrored(&pairs))))
}

impl Automaton {
    /// A tree that `self` accepts and `other` does not; `None` if `other` includes `self`.
    ///
    /// The answer is exact. The antichain search decides most pairs at once. Where it stalls, as
    /// on automata that are nearly equal, it alternates with simulation and with minimising
    /// `other`. Words are also read from the other end.
    ///
    /// # Errors
    ///
    /// If the work of all those together, or the size of the tree, passes `limits`.
    pub fn inclusion_counterexample(
        &self,
        other: &Self,
        limits: &Limits,
    ) -> Result<Option<Term>, LimitError> {
        let search = self.search_counterexample(other, limits, &mut Work::new(limits))?;
        let tree = |found| match found {
            Counterexample::Pairs(pairs) => {
                let root = pairs.rejected[0];
                let node = |pair| (pairs.symbols[pair], &pairs.children[pair]);
                self.unfold(root, Size(pairs.sizes[root]), node, limits)
            }
            Counterexample::Word(symbols) => {
                limits.check_stored(tree_core::Limit::Size, symbols.len() as u64)?;
                let preorder: Vec<_> = symbols.iter().map(|&f| self.alphabet[f].clone()).collect();
                Ok(Term::from_preorder(preorder).expect("only the last symbol is a constant"))
            }
            Counterexample::Failure(failure) => failure.tree(self, limits),
        };
        Operation::Inclusion.run(|| search.map(tree).transpose())
    }

    /// `None` if `other` includes `self`.
    pub(super) fn search_counterexample(
        &self,
        other: &Self,
        limits: &Limits,
        work: &mut Work,
    ) -> Result<Option<Counterexample>, LimitError> {
        Operation::Inclusion.run(|| {
            let size = self.input_size() + other.input_size();
            let is_in_chain = other.has_long_chain();
            if is_in_chain && let Some(answer) = self.search_in_chain(other, limits, work) {
                return Ok(answer);
            }
            let (left_table, right_table) = (LhsTable::new(self), LhsTable::new(other));
            let search = |right: &Self, table: &LhsTable, work: &mut Work| {
                Ok(antichain_search((self, &left_table), (right, table), work)?
                    .map(Counterexample::Pairs))
            };
            let are_words = self.is_unary() && other.is_unary();
            let schedule = if are_words { WORD_SCHEDULE } else { SCHEDULE };
            let first_search = |work: &mut Work| search(other, &right_table, work);
            if let Ok(answer) = Portfolio::new(work, schedule, size).attempt(first_search) {
                return Ok(answer);
            }
            if !is_in_chain && let Some(answer) = self.search_in_subsets(other, limits, work) {
                return Ok(answer);
            }
            let mut methods = vec![
                Method::TopDownSimulation,
                Method::FullSimulation,
                Method::MinimizeRight,
                Method::Antichains,
            ];
            if are_words {
                methods.insert(0, Method::MirroredAntichains);
                methods.insert(3, Method::MirroredSimulation);
            }
            let mirrors = LazyCell::new(|| [self.mirrored(), other.mirrored()]);
            let mut minimal: Option<(Self, LhsTable)> = None;
            // Both simulations give the same verdict, and neither is needed beside a minimal right
            // side.
            let mut needs_simulation = true;
            Portfolio::new(work, schedule, size).run(
                &methods,
                Method::Antichains,
                |method, work| {
                    let is_simulated = match method {
                        Method::Antichains => {
                            return match &minimal {
                                Some((right, table)) => search(right, table, work).map(Some),
                                None => search(other, &right_table, work).map(Some),
                            };
                        }
                        Method::MirroredAntichains => {
                            return mirrored_search(&mirrors, work).map(Some);
                        }
                        Method::MirroredSimulation => {
                            return Ok(mirrors[0].simulation_by(&mirrors[1], work)?.map(|_| None));
                        }
                        Method::MinimizeRight => {
                            let right = other.minimal(limits, work)?;
                            let table = LhsTable::new(&right);
                            minimal = Some((right, table));
                            record_method("MinimizeRight");
                            false
                        }
                        _ if !needs_simulation => false,
                        Method::TopDownSimulation => {
                            self.is_simulated_top_down(other, limits, work)?
                        }
                        Method::FullSimulation => self.simulation_by(other, work)?.is_some(),
                    };
                    needs_simulation = false;
                    // A simulation answers that there is no counterexample.
                    Ok(if is_simulated { Some(None) } else { None })
                },
            )
        })
    }

    /// Tries the methods that take about linear time if `other` is a long chain. `None` if they fail.
    fn search_in_chain(
        &self,
        other: &Self,
        limits: &Limits,
        work: &mut Work,
    ) -> Option<Option<Counterexample>> {
        let size = self.input_size() + other.input_size();
        let linear = (SCHEDULE.per_size * size as u64).min(work.left() / SCHEDULE.parts);
        let are_words = self.is_unary() && other.is_unary();
        if are_words {
            let mirrors = [self.mirrored(), other.mirrored()];
            if mirrors[1].is_deterministic()
                && let Ok(answer) = work.with_share(linear, |work| mirrored_search(&mirrors, work))
            {
                return Some(answer);
            }
        }
        // The subsets of a chain of trees can have far more rules than it has, so they come last.
        if are_words && let Some(answer) = self.search_in_subsets(other, limits, work) {
            return Some(answer);
        }
        if work.with_share(linear, |work| self.is_simulated_top_down(other, limits, work))
            == Ok(true)
        {
            return Some(None);
        }
        let check = |work: &mut Work| check_inclusion(self.into(), other.into(), None, work);
        if let Some(failure) = attempt_on_tries(size, work, check) {
            record_method("Tries");
            return Some(failure.map(Counterexample::Failure));
        }
        if are_words { None } else { self.search_in_subsets(other, limits, work) }
    }

    /// The search on the subset automata of long chains. It is linear even where each
    /// state of `self` meets many subsets of `other`, as in `(a|aa){n}`. `None` if it fails.
    fn search_in_subsets(
        &self,
        other: &Self,
        limits: &Limits,
        work: &mut Work,
    ) -> Option<Option<Counterexample>> {
        let left = self.of_chain_subsets(limits, work)?;
        let right = if other.is_deterministic() {
            Cow::Borrowed(other)
        } else {
            Cow::Owned(other.of_chain_subsets(limits, work)?)
        };
        let tables = [&left, &*right].map(LhsTable::new);
        let linear = SCHEDULE.per_size * (left.input_size() + right.input_size()) as u64;
        let search =
            |work: &mut Work| antichain_search((&left, &tables[0]), (&right, &tables[1]), work);
        let pairs = work.with_share(linear.min(work.left() / SCHEDULE.parts), search).ok()?;
        record_method("ChainSubsets");
        Some(pairs.map(Counterexample::Pairs))
    }

    /// Whether `other` simulates `self`, using only the pairs that lie below a final pair. That is
    /// linear for automata that are deterministic from the root, however large the whole relation.
    fn is_simulated_top_down(
        &self,
        other: &Self,
        limits: &Limits,
        work: &mut Work,
    ) -> Result<bool, LimitError> {
        let (left, right) = (self.trimmed(), other.clone().moved_to(self.symbols_with(other)));
        // For each rule of its left state, a pair has the obligation that some product rule matches
        // it. An obligation is the pair and its number of remaining matches, and fails at zero.
        let (mut obligations, mut answered) = (Vec::new(), IdVec::new());
        let Product { result, pairs, .. } =
            Product::top_down([&left, &right], limits, work, |pair, answers| {
                answered.extend(std::iter::repeat_n(Some(obligations.len()), answers));
                obligations.push((pair, answers));
            })?;
        let (users, mut holds) = (result.rules_by_child(), IdVec::from(vec![true; pairs.len()]));
        let mut failed: Vec<_> = obligations
            .iter()
            .filter(|obligation| obligation.1 == 0)
            .map(|obligation| obligation.0)
            .collect();
        while let Some(pair) = failed.pop() {
            if std::mem::replace(&mut holds[pair], false) {
                for obligation in users[pair].iter().filter_map(|&rule| answered[rule].take()) {
                    let (owner, matches) = &mut obligations[obligation];
                    *matches -= 1;
                    if *matches == 0 {
                        failed.push(*owner);
                    }
                }
            }
        }
        let mut is_simulated = IdVec::from(vec![false; left.state_count()]);
        for pair in result.final_states().filter(|&pair| holds[pair]) {
            is_simulated[pairs[pair][0]] = true;
        }
        Ok(left.final_states().all(|state| is_simulated[state]))
    }

    /// A tree that exactly one of the two accepts; `None` if they have the same language.
    ///
    /// # Errors
    ///
    /// If one of the two inclusions passes `limits`, and the other finds no tree.
    pub fn equivalence_counterexample(
        &self,
        other: &Self,
        limits: &Limits,
    ) -> Result<Option<Difference>, LimitError> {
        let (first, second) = join(
            || self.inclusion_counterexample(other, limits),
            || other.inclusion_counterexample(self, limits),
        );
        // One direction's counterexample decides, even if the other reached a limit.
        match (first, second) {
            (Ok(Some(term)), _) => Ok(Some(Difference::OnlyFirst(term))),
            (_, Ok(Some(term))) => Ok(Some(Difference::OnlySecond(term))),
            (first, second) => first.and(second).map(|_| None),
        }
    }

    /// Whether `other` accepts every tree that `self` does.
    ///
    /// # Errors
    ///
    /// If the work passes `limits`.
    pub fn is_included_in(&self, other: &Self, limits: &Limits) -> Result<bool, LimitError> {
        Ok(self.search_counterexample(other, limits, &mut Work::new(limits))?.is_none())
    }

    /// Whether the two accept the same trees.
    ///
    /// # Errors
    ///
    /// If one of the two inclusions passes `limits`, and the other holds or passes them too.
    pub fn is_equivalent(&self, other: &Self, limits: &Limits) -> Result<bool, LimitError> {
        match join(|| self.is_included_in(other, limits), || other.is_included_in(self, limits)) {
            (Ok(false), _) | (_, Ok(false)) => Ok(false),
            (first, second) => first.and(second),
        }
    }
}
