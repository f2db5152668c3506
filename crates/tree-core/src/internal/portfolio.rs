//! Runs several methods for one problem within one budget.
//!
//! Each method is fast on inputs where another blows up, and nothing predicts which. So they are
//! tried in rounds, with a budget that grows from round to round. The total cost is then a small
//! multiple of that of the best method.

use std::fmt::Debug;

use super::Work;
use crate::monitor::record_method;
use crate::{Limit, LimitError};

/// How the budget of an attempt grows.
#[derive(Clone, Copy, Debug)]
pub struct Schedule {
    /// The budget in the first round, for any input.
    pub base: u64,
    /// What each unit of the input's size adds to that.
    pub per_size: u64,
    /// The factor from one round to the next.
    pub growth: u64,
    /// An attempt may use the remaining work divided by this. Only the last attempt gets all of it.
    pub parts: u64,
}

/// The scheduler. Every attempt counts against one total.
pub struct Portfolio<'a> {
    total: &'a mut Work,
    schedule: Schedule,
    /// The budget of an attempt in this round.
    budget: u64,
}

impl<'a> Portfolio<'a> {
    /// A portfolio in its first round, for an input of this size.
    pub fn new(total: &'a mut Work, schedule: Schedule, input_size: usize) -> Self {
        let budget = schedule.base + schedule.per_size * input_size as u64;
        Self { budget: budget.min(total.left() / schedule.parts).max(1), schedule, total }
    }

    fn largest_share(&self) -> u64 {
        self.total.left() / self.schedule.parts
    }

    /// Runs `method` once, with this round's budget.
    pub fn attempt<T>(&mut self, method: impl FnOnce(&mut Work) -> T) -> T {
        self.total.with_share(self.budget.min(self.largest_share()), method)
    }

    /// Tries `methods` in order, round after round, until `attempt` returns an answer for one.
    ///
    /// A method that runs out of work is tried again in the next round. One that returns `Ok(None)`
    /// or reaches another limit is dropped, and the others continue. All the remaining work goes to
    /// `main` once the budget outgrows its share, or to the last method in the list if `main` was
    /// dropped. A method that is the only one left gets it at once.
    ///
    /// # Errors
    ///
    /// If no method answers. The error is the limit that ended `main`, and otherwise that on work.
    pub fn run<M: Copy + Eq + Debug, T>(
        mut self,
        methods: &[M],
        main: M,
        mut attempt: impl FnMut(M, &mut Work) -> Result<Option<T>, LimitError>,
    ) -> Result<T, LimitError> {
        let (mut active, mut main_error) = (methods.to_vec(), None);
        while !active.is_empty() {
            for method in active.clone() {
                self.total.spend(0)?;
                let is_last_resort =
                    method == main || (!active.contains(&main) && active.last() == Some(&method));
                let is_last_attempt =
                    is_last_resort && (active.len() == 1 || self.budget > self.largest_share());
                let outcome = if is_last_attempt {
                    self.total.with_share(u64::MAX, |work| attempt(method, work))
                } else {
                    self.attempt(|work| attempt(method, work))
                };
                match outcome {
                    Ok(Some(answer)) => {
                        record_method(format_args!("{method:?}"));
                        return Ok(answer);
                    }
                    Err(error) if error.limit == Limit::Work && is_last_attempt => {
                        return Err(main_error.unwrap_or(error));
                    }
                    Err(error) if error.limit == Limit::Work => continue,
                    Err(error) if method == main => main_error = Some(error),
                    Err(_) | Ok(None) => {}
                }
                active.retain(|&other| other != method);
            }
            self.budget = self.budget.saturating_mul(self.schedule.growth);
        }
        Err(main_error.unwrap_or_else(|| self.total.exceeded()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Monitor;

    const SCHEDULE: Schedule = Schedule { base: 10, per_size: 0, growth: 4, parts: 4 };

    /// Method `i` needs `needs[i].0` steps, and then answers `i` unless it reaches `needs[i].1`.
    fn run(max: u64, needs: &[(usize, Option<Limit>)]) -> Result<usize, (Limit, u64)> {
        let (mut work, methods) = (Work::of(max), Vec::from_iter(0..needs.len()));
        let outcome = Portfolio::new(&mut work, SCHEDULE, 0).run(&methods, 0, |method, work| {
            work.spend(needs[method].0)?;
            needs[method].1.map_or(Ok(Some(method)), |limit| Err(LimitError::new(limit, 7)))
        });
        assert!(work.spent() <= max);
        outcome.map_err(|error| (error.limit, error.max))
    }

    #[test]
    fn the_cheapest_method_answers() {
        assert_eq!(run(u64::MAX, &[(1 << 40, None), (5_000, None), (50_000, None)]), Ok(1));
    }

    #[test]
    fn the_main_method_gets_the_remaining_work() {
        assert_eq!(run(10_000, &[(6_000, None), (6_000, None)]), Ok(0));
        assert_eq!(run(10_000, &[(10_000, None), (6_000, None)]), Err((Limit::Work, 10_000)));
    }

    #[test]
    fn a_limit_that_ends_one_method_leaves_its_work_to_the_others() {
        let too_many_states = (1, Some(Limit::States));
        assert_eq!(run(10_000, &[too_many_states, (9_999, None)]), Ok(1));
        assert_eq!(run(10_000, &[(9_000, None), too_many_states]), Ok(0));
        assert_eq!(run(10_000, &[too_many_states, (10_000, None)]), Err((Limit::States, 7)));
    }

    #[test]
    fn no_work_and_cancelled_work_are_errors() {
        assert_eq!(run(0, &[(1, None), (1, None)]), Err((Limit::Work, 0)));
        let (monitor, mut outcome) = (Monitor::new(), Ok(0));
        monitor.cancel();
        assert!(monitor.watch(|| outcome = run(u64::MAX, &[(1, None), (1, None)])).is_err());
        assert!(outcome.is_err());
    }
}
