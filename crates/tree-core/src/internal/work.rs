//! Counts work against a budget.

use crate::{Limit, LimitError, Limits};

/// A budget of elementary steps. One step is a few nanoseconds, or one byte that stays allocated
/// for the operation's length, so the budget bounds time and memory together.
#[derive(Clone, Debug)]
pub struct Work {
    spent: u64,
    max: u64,
}

impl Work {
    /// The whole budget that `limits` allow.
    pub fn new(limits: &Limits) -> Self {
        Self::of(limits.get(Limit::Work))
    }

    /// A budget of `max` steps.
    pub fn of(max: u64) -> Self {
        Self { spent: 0, max }
    }

    /// Counts steps, and fails once the budget is passed.
    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<(), LimitError> {
        self.charge(steps);
        if self.is_spent() { Err(self.exceeded()) } else { Ok(()) }
    }

    /// Counts steps and leaves the failure to a later [`spend`](Self::spend).
    #[inline]
    pub fn charge(&mut self, steps: usize) {
        self.spent = self.spent.saturating_add(steps as u64);
    }

    /// The error for passing this budget.
    pub fn exceeded(&self) -> LimitError {
        LimitError::new(Limit::Work, self.max)
    }

    /// Whether the budget is passed.
    #[inline]
    pub fn is_spent(&self) -> bool {
        self.spent > self.max
    }

    /// The steps counted so far.
    pub fn spent(&self) -> u64 {
        self.spent
    }
}
