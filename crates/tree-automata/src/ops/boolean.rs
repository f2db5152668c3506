//! Union, intersection and difference. Each result is over the symbols of both operands.

use tree_core::internal::par::join;
use tree_core::internal::{IdVec, Named, Portfolio, Work};
use tree_core::{Alphabet, Limit, LimitError, Limits, Operation};

use super::product::Product;
use crate::ops::engine::SCHEDULE;
use crate::{Automaton, StateId};

/// Operands with more pairs of rules than this are reduced first. Smaller ones are not,
/// so that a small example gives the textbook product.
const LARGEST_UNREDUCED: usize = 1_000_000;

impl Automaton {
    /// The two automata side by side. A state of `other` is primed if `self` has its name.
    /// [`union_within`](Self::union_within) also takes limits.
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        let mut union =
            Self { name: String::new(), alphabet: self.symbols_with(other), ..self.fork() };
        let symbols = other.symbols_in(&union);
        let add = |state| union.add_state(other.state_name(state), other.is_final(state));
        let states: IdVec<StateId, StateId> = other.states().map(add).collect();
        for rule in other.rules() {
            union.add_rule(
                symbols[rule.symbol].expect("the union has every symbol"),
                rule.children.iter().map(|&child| states[child]),
                states[rule.target],
            );
        }
        union
    }

    /// The [`union`](Self::union), if it fits.
    ///
    /// # Errors
    ///
    /// If its states or rules, or the work of copying them, would pass `limits`.
    pub fn union_within(&self, other: &Self, limits: &Limits) -> Result<Self, LimitError> {
        Operation::Union.run(|| {
            let sum = |count: fn(&Self) -> usize| (count(self) + count(other)) as u64;
            limits.check_total(Limit::States, sum(Self::state_count))?;
            limits.check_total(Limit::Rules, sum(|operand| operand.rules().len()))?;
            limits.check_total(Limit::Work, sum(Self::input_size))?;
            Ok(self.union(other))
        })
    }

    /// The trimmed product automaton, for the trees that both accept.
    ///
    /// If the product could be large, it is that of the [reduced](Self::reduce) automata.
    ///
    /// # Errors
    ///
    /// If the states or rules of the product, or the work, pass `limits`.
    pub fn intersection(&self, other: &Self, limits: &Limits) -> Result<Self, LimitError> {
        Operation::Intersection.run(|| self.intersected(other, limits, &mut Work::new(limits)))
    }

    fn intersected(
        &self,
        other: &Self,
        limits: &Limits,
        work: &mut Work,
    ) -> Result<Self, LimitError> {
        let is_large = self.rules().len().saturating_mul(other.rules().len()) > LARGEST_UNREDUCED;
        let prepared = |operand: &Self| {
            if is_large { operand.reduced_if_quick(limits) } else { operand.trim() }
        };
        let (left, right) =
            join(|| prepared(self), || prepared(other).moved_to(self.symbols_with(other)));
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        enum Method {
            BottomUpProduct,
            TopDownProduct,
        }
        let methods = [Method::BottomUpProduct, Method::TopDownProduct];
        let portfolio = Portfolio::new(work, SCHEDULE, left.input_size() + right.input_size());
        portfolio.run(&methods, Method::BottomUpProduct, |method, work| {
            let product = match method {
                Method::BottomUpProduct => Product::bottom_up([&left, &right], limits, work)?,
                Method::TopDownProduct => {
                    Product::top_down([&left, &right], limits, work, |_, _| ())?
                }
            };
            Ok(Some(product.result.into_trimmed()))
        })
    }

    /// A trimmed automaton for the trees that `self` accepts and `other` does not. It is
    /// [reduced](Self::reduce) where that is quick.
    ///
    /// # Errors
    /// If the work, or the states or rules of the result, pass `limits`. They also bound the
    /// minimal automaton that is subtracted, which is that of `other` or that of the intersection.
    pub fn difference(&self, other: &Self, limits: &Limits) -> Result<Self, LimitError> {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        enum Method {
            SubtractWhole,
            /// Only the trees of `self` matter, and on those `other` may be far simpler.
            SubtractIntersection,
        }
        Operation::Complement.run(|| {
            let alphabet = self.symbols_with(other);
            let left = self.reduced_if_quick(limits);
            let without = |subtracted: &Self, work: &mut Work| {
                let minimal = subtracted.minimal(limits, work)?.moved_to(alphabet.clone());
                left.without_trees_of(&minimal, limits, work).map(Some)
            };
            // Both methods run portfolios of their own, whose attempts get only a part of the
            // budget.
            let size = SCHEDULE.parts as usize * (left.input_size() + other.input_size());
            let methods = [Method::SubtractWhole, Method::SubtractIntersection];
            let mut work = Work::new(limits);
            let portfolio = Portfolio::new(&mut work, SCHEDULE, size);
            let result = portfolio.run(&methods, Method::SubtractWhole, |method, work| {
                if method == Method::SubtractWhole {
                    without(other, work)
                } else if left.search_counterexample(other, limits, work)?.is_some() {
                    without(&left.intersected(other, limits, work)?, work)
                } else {
                    Ok(Some(Self::over(alphabet.clone())))
                }
            })?;
            Ok(result.reduced_if_quick(limits))
        })
    }

    /// The symbols of `self`, with their ids, and then the others of `other`.
    pub(super) fn symbols_with(&self, other: &Self) -> Alphabet {
        self.alphabet.iter().chain(other.alphabet.iter()).map(|(_, symbol)| symbol).collect()
    }
}
