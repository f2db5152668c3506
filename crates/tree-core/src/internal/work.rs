//! Counts work against a budget.

use crate::monitor::Scope;
use crate::{Limit, LimitError, Limits};

/// The steps between two checks of the [`Monitor`](crate::Monitor): a few milliseconds.
const REPORT_EVERY: u64 = 1 << 20;

/// The most bytes that one table may take, whatever the budget. Asking for far more would abort
/// the process.
const LARGEST_TABLE: u64 = 1 << 36;

/// A budget of elementary steps. One step is a few nanoseconds, or one byte that stays allocated
/// until the operation ends, so the budget bounds time and memory together.
///
/// Any budget can be cancelled, also one of `u64::MAX`. It then counts as spent.
#[derive(Clone, Debug)]
pub struct Work {
    spent: u64,
    max: u64,
    is_cancelled: bool,
    /// The count at which the monitor is checked next.
    next_report: u64,
    /// Below this count, no report is due and the budget is not spent.
    next_check: u64,
}

impl Work {
    /// The whole budget that `limits` allow.
    pub fn new(limits: &Limits) -> Self {
        Self::of(limits.get(Limit::Work))
    }

    /// A budget of `max` steps.
    pub fn of(max: u64) -> Self {
        Self { spent: 0, max, is_cancelled: false, next_report: 0, next_check: 0 }
    }

    /// A budget that only cancelling ends.
    pub fn unlimited() -> Self {
        Self::of(u64::MAX)
    }

    /// Counts steps, and fails if the budget is then [spent](Self::is_spent).
    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<(), LimitError> {
        self.spent = self.spent.saturating_add(steps as u64);
        if self.spent >= self.next_check && self.check() { Err(self.exceeded()) } else { Ok(()) }
    }

    /// Counts steps and leaves the failure to a later [`spend`](Self::spend).
    #[inline]
    pub fn charge(&mut self, steps: usize) {
        self.spent = self.spent.saturating_add(steps as u64);
        if self.spent >= self.next_check {
            self.check();
        }
    }

    /// Reports to the monitor if that is due, and returns whether the budget is spent.
    #[cold]
    fn check(&mut self) -> bool {
        if self.spent >= self.next_report {
            let scope = Scope::current();
            if self.spent >= REPORT_EVERY && !scope.is_cancelled() {
                scope.report(self.spent, self.max);
            }
            self.is_cancelled |= scope.is_cancelled();
            self.next_report = self.spent.saturating_add(REPORT_EVERY);
        }
        self.next_check =
            if self.is_cancelled { 0 } else { self.next_report.min(self.max.saturating_add(1)) };
        self.is_spent()
    }

    /// Fails unless `steps` more would fit. It counts nothing.
    pub fn require(&self, steps: usize) -> Result<(), LimitError> {
        if steps as u64 > self.left() { Err(self.exceeded()) } else { Ok(()) }
    }

    /// Fails if a table of so many bytes is too large to allocate under any budget.
    pub fn check_table(bytes: usize) -> Result<(), LimitError> {
        Self::of(LARGEST_TABLE).require(bytes)
    }

    /// Runs `task` with at most `share` of the steps that are left, and counts what it spends.
    pub fn with_share<T>(&mut self, share: u64, task: impl FnOnce(&mut Self) -> T) -> T {
        // The task continues this count, so that reported progress only goes up.
        let max = self.spent + share.min(self.left());
        let mut part = Self { max, next_check: 0, ..self.clone() };
        let result = task(&mut part);
        // A task that fails may have counted steps that it never took.
        *self = Self { spent: part.spent.min(max), max: self.max, next_check: 0, ..part };
        self.next_report = self.next_report.min(self.spent.saturating_add(REPORT_EVERY));
        result
    }

    /// The error for passing this budget.
    pub fn exceeded(&self) -> LimitError {
        LimitError::new(Limit::Work, self.max)
    }

    /// Whether the budget is passed or cancelled. A count that has saturated passes every budget.
    #[inline]
    pub fn is_spent(&self) -> bool {
        self.spent > self.max || self.spent == u64::MAX || self.is_cancelled
    }

    /// Whether the monitor has cancelled, as of the last check.
    pub fn is_cancelled(&self) -> bool {
        self.is_cancelled
    }

    /// Whether the count has reached `deadline`, or the budget is spent.
    #[inline]
    pub fn has_reached(&self, deadline: u64) -> bool {
        self.spent >= deadline || self.is_spent()
    }

    /// The steps counted so far.
    pub fn spent(&self) -> u64 {
        self.spent
    }

    /// The steps that are still allowed.
    pub fn left(&self) -> u64 {
        if self.is_spent() { 0 } else { self.max.min(u64::MAX - 1) - self.spent }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Monitor;

    #[test]
    fn a_budget_allows_exactly_its_steps() {
        for max in [0, 1, 3 * REPORT_EVERY] {
            let mut work = Work::of(max);
            assert_eq!((work.spend(max as usize), work.left()), (Ok(()), 0));
            assert_eq!(work.spend(1).map_err(|error| error.max), Err(max));
        }
    }

    #[test]
    fn a_saturated_count_passes_the_largest_budget() {
        let mut work = Work::unlimited();
        assert!(work.require(usize::MAX).is_err() && Work::check_table(1 << 40).is_err());
        assert!(work.spend(usize::MAX).is_err());
    }

    #[test]
    fn cancelling_a_share_cancels_the_largest_budget() {
        let (monitor, mut work) = (Monitor::new(), Work::unlimited());
        let watched = monitor.watch(|| {
            work.spend(1).unwrap();
            monitor.cancel();
            work.with_share(u64::MAX, |share| share.spend(REPORT_EVERY as usize)).unwrap_err();
        });
        assert!(watched.is_err() && work.spend(0).is_err() && work.has_reached(u64::MAX));
    }
}
