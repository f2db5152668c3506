//! The machinery under the operations: the subset construction, on demand and memoised.

mod antichain;
mod bits;
mod chains;
mod saturation;
mod scratch;
mod subsets;
mod successors;
mod upward_search;

pub(crate) use antichain::Pair;
pub(crate) use bits::{BitSets, SetId};
pub(crate) use chains::{TRIE_WORK_PER_SIZE, TrieSubsets, attempt_on_tries};
pub(crate) use saturation::Saturation;
pub(crate) use scratch::Scratch;
pub(crate) use subsets::{Mask, Subsets};
pub(crate) use successors::Successors;
use tree_core::internal::Schedule;
pub(crate) use upward_search::{Pairs, UpwardSearch};

/// The budgets of an operation that has several methods.
pub(super) const SCHEDULE: Schedule = Schedule {
    // The first round allows a tenth of a second, and enough for any method that is linear.
    base: 20_000_000,
    per_size: 400,
    // Each attempt starts from scratch. With this growth, the earlier ones waste a seventh of the
    // last.
    growth: 8,
    parts: 4,
};
