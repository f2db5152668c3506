//! Union, intersection and difference. Each result is over the symbols of both operands.

use tree_core::internal::par::join;
use tree_core::internal::{IdVec, Named, Work};
use tree_core::{Alphabet, Limit, LimitError, Limits, Operation};

use super::product::Product;
use crate::ops::engine::Turns;
use crate::{Automaton, StateId};

/// Operands with more pairs of rules than this are reduced first. Smaller ones give the product
/// that a reader expects.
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
        let operands = [&left, &right];
        let top_down =
            |work: &mut Work| Ok(Product::top_down(operands, limits, work, |_, _| ())?.result);
        let mut turns = Turns::new(work, left.input_size() + right.input_size());
        loop {
            let product =
                match turns.main(|work| Ok(Product::bottom_up(operands, limits, work)?.result)) {
                    Ok(product) => product.or_else(|| turns.aside(top_down).ok()),
                    Err(error) => Some(turns.aside(top_down).map_err(|_| error)?),
                };
            if let Some(product) = product {
                return Ok(product.into_trimmed());
            }
            turns.next_round();
        }
    }

    /// A trimmed automaton for the trees that `self` accepts and `other` does not. It is
    /// [reduced](Self::reduce) where that is quick.
    ///
    /// # Errors
    ///
    /// If the work passes `limits`, or the states or rules of the result or of the minimal
    /// automaton that is subtracted: that of `other`, or else of the trees that both accept.
    pub fn difference(&self, other: &Self, limits: &Limits) -> Result<Self, LimitError> {
        Operation::Complement.run(|| {
            let alphabet = self.symbols_with(other);
            let left = self.reduced_if_quick(limits);
            let without = |subtracted: &Self, work: &mut Work| {
                left.outside(
                    &subtracted.minimal(limits, work)?.moved_to(alphabet.clone()),
                    limits,
                    work,
                )
            };
            // Only the trees of `self` matter, and there `other` may be far simpler.
            let narrowed =
                |work: &mut Work| match left.search_counterexample(other, limits, work)? {
                    None => Ok(Self::over(alphabet.clone())),
                    Some(_) => without(&left.intersected(other, limits, work)?, work),
                };
            let mut work = Work::new(limits);
            let mut turns = Turns::around_others(&mut work, left.input_size() + other.input_size());
            let result = loop {
                match turns.main(|work| without(other, work)) {
                    Ok(Some(result)) => break result,
                    Ok(None) => {}
                    Err(error) if error.limit == Limit::Work => return Err(error),
                    Err(_) => break narrowed(&mut work)?,
                }
                if let Ok(result) = turns.aside(narrowed) {
                    break result;
                }
                turns.next_round();
            };
            Ok(result.reduced_if_quick(limits))
        })
    }

    /// The symbols of `self`, with their ids, and then the others of `other`.
    pub(super) fn symbols_with(&self, other: &Self) -> Alphabet {
        self.alphabet.iter().chain(other.alphabet.iter()).map(|(_, symbol)| symbol).collect()
    }
}
