//! Lets several methods take turns at one question, within one budget.
//!
//! Each is quick where another blows up, and nothing tells beforehand which. So each is tried with
//! a budget that grows from round to round, and the whole costs a small multiple of the best.

use tree_core::internal::Work;
use tree_core::{Limit, LimitError};

/// The first round allows a tenth of a second, and enough for any method that is linear.
const FIRST_BUDGET: u64 = 20_000_000;
const FIRST_BUDGET_PER_WEIGHT: u64 = 400;
/// A try starts from nothing. With this growth, the earlier ones waste a seventh of the last.
const GROWTH: u64 = 8;
/// No try but the main method's last takes more than one such part of what is left.
const PARTS: u64 = 4;

/// The steps that `work` still allows.
pub(crate) fn work_left(work: &Work) -> u64 {
    work.left()
}

pub(crate) struct Turns<'a> {
    total: &'a mut Work,
    /// What a try may spend in this round.
    budget: u64,
}

impl<'a> Turns<'a> {
    /// The first round, for inputs of this weight.
    pub(crate) fn new(total: &'a mut Work, input_size: usize) -> Self {
        let budget = FIRST_BUDGET + FIRST_BUDGET_PER_WEIGHT * input_size as u64;
        Self { budget: budget.min(work_left(total) / PARTS).max(1), total }
    }

    /// As [`new`](Self::new), for methods that share their budget out in turns of their own.
    pub(crate) fn around_others(total: &'a mut Work, input_size: usize) -> Self {
        Self::new(total, PARTS as usize * input_size)
    }

    pub(crate) fn next_round(&mut self) {
        self.budget = self.budget.saturating_mul(GROWTH);
    }

    /// Tries the method that has the last word; `None` if it is to have another try.
    pub(crate) fn main<T>(
        &mut self,
        method: impl FnOnce(&mut Work) -> Result<T, LimitError>,
    ) -> Result<Option<T>, LimitError> {
        if self.budget > work_left(self.total) / PARTS {
            return method(self.total).map(Some);
        }
        match self.aside(method) {
            Err(error) if error.limit == Limit::Work => Ok(None),
            result => result.map(Some),
        }
    }

    /// Tries another method.
    pub(crate) fn aside<T>(
        &mut self,
        method: impl FnOnce(&mut Work) -> Result<T, LimitError>,
    ) -> Result<T, LimitError> {
        self.total.with_share(self.budget.min(self.total.left() / PARTS), method)
    }
}
