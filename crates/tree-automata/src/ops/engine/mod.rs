//! The machinery under the operations: the subset construction, on demand and memoised.

mod antichain;
mod bits;
mod saturation;
mod scratch;
mod subsets;
mod turns;
mod upward_search;

pub(crate) use bits::{BitSets, SetId};
pub(crate) use saturation::Saturation;
pub(crate) use scratch::Scratch;
pub(crate) use subsets::{Mask, Subsets};
pub(crate) use turns::{Turns, work_left};
pub(crate) use upward_search::{Pair, Pairs, UpwardSearch};
