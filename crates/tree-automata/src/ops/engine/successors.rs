//! What the subset construction and the simulation need of a family of sets.

use tree_core::internal::Work;
use tree_core::{LimitError, SymbolId};

use super::{Mask, SetId, Subsets};
use crate::StateId;
use crate::lhs_table::Lhs;

/// The successor function on sets of states. [`Subsets`] explains the terms.
pub(crate) trait Successors {
    fn all(&self, symbol: SymbolId) -> Mask;
    fn left_sides(&self, mask: Mask) -> impl Iterator<Item = Lhs>;
    fn enabled(&mut self, set: SetId) -> Vec<(SymbolId, usize, Mask)>;
    /// The left sides of `symbol` that have a state of each of `children` at its position.
    fn enabled_by_all(&mut self, symbol: SymbolId, children: impl Iterator<Item = SetId>) -> Mask;
    fn meet(&mut self, a: Mask, b: Mask) -> Mask;
    fn is_within(&mut self, part: Mask, whole: Mask) -> bool;
    fn targets(&mut self, mask: Mask) -> SetId;
    fn set_of(&mut self, states: impl Iterator<Item = StateId>) -> SetId;
    fn members(&self, set: SetId) -> impl Iterator<Item = StateId>;
    fn count(&self, set: SetId) -> usize;
    fn intersection(&mut self, a: SetId, b: SetId) -> SetId;
    fn meets(&mut self, a: SetId, b: SetId) -> bool;
    fn spend(&mut self, steps: usize) -> Result<(), LimitError>;
    fn work(&mut self) -> &mut Work;
}

impl Successors for Subsets<'_> {
    fn all(&self, symbol: SymbolId) -> Mask {
        Subsets::all(self, symbol)
    }

    fn left_sides(&self, mask: Mask) -> impl Iterator<Item = Lhs> {
        Subsets::left_sides(self, mask)
    }

    fn enabled(&mut self, set: SetId) -> Vec<(SymbolId, usize, Mask)> {
        Subsets::enabled(self, set).collect()
    }

    #[inline]
    fn enabled_by_all(&mut self, symbol: SymbolId, children: impl Iterator<Item = SetId>) -> Mask {
        self.enabled_by(symbol, children.enumerate())
    }

    fn meet(&mut self, a: Mask, b: Mask) -> Mask {
        Subsets::meet(self, a, b)
    }

    fn is_within(&mut self, part: Mask, whole: Mask) -> bool {
        Subsets::is_within(self, part, whole)
    }

    #[inline]
    fn targets(&mut self, mask: Mask) -> SetId {
        Subsets::targets(self, mask)
    }

    fn set_of(&mut self, states: impl Iterator<Item = StateId>) -> SetId {
        Subsets::set_of(self, states)
    }

    fn members(&self, set: SetId) -> impl Iterator<Item = StateId> {
        self.sets.members(set)
    }

    fn count(&self, set: SetId) -> usize {
        self.sets.count(set) as usize
    }

    fn intersection(&mut self, a: SetId, b: SetId) -> SetId {
        self.sets.intersection(a, b)
    }

    fn meets(&mut self, a: SetId, b: SetId) -> bool {
        self.sets.meets(a, b)
    }

    #[inline]
    fn spend(&mut self, steps: usize) -> Result<(), LimitError> {
        Subsets::spend(self, steps)
    }

    fn work(&mut self) -> &mut Work {
        &mut self.work
    }
}
