//! Bounds on whatever can blow up.

use std::fmt;
use std::iter::Sum;
use std::ops::Add;

use crate::Operation;
use crate::monitor::Scope;

/// A number of nodes. Addition saturates, since real expressions outgrow every integer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Size(pub u64);

impl Size {
    /// Stands for every size that does not fit in 64 bits.
    pub const SATURATED: Self = Self(u64::MAX);
}

impl Add for Size {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl Sum for Size {
    fn sum<I: Iterator<Item = Self>>(sizes: I) -> Self {
        sizes.fold(Self(0), Add::add)
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if *self == Self::SATURATED { f.pad("more than 10^19") } else { self.0.fmt(f) }
    }
}

/// A quantity that [`Limits`] bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// Bytes of one input text.
    Input,
    /// States of an automaton, or variables of a system.
    States,
    /// Rules of an automaton.
    Rules,
    /// The rank of a symbol.
    Rank,
    /// Nodes of a flat expression or of a tree.
    Size,
    /// Elementary steps of one operation. Work is counted, not timed, so that an answer does not
    /// depend on the machine.
    Work,
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Input => "the input's size in bytes",
            Self::States => "the number of states",
            Self::Rules => "the number of rules",
            Self::Rank => "the rank of a symbol",
            Self::Size => "the size of the result",
            Self::Work => "the work",
        })
    }
}

/// A bound for each [`Limit`]. An operation that would pass one fails, with no partial result.
///
/// ```
/// use tree_core::{Limit, Limits};
///
/// let limits = Limits::default().with(Limit::States, 100);
/// assert!(limits.check(Limit::States, 101).is_err());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits([u64; 6]);

impl Default for Limits {
    fn default() -> Self {
        Self([0; 6])
            .with(Limit::Input, 250_000_000)
            .with(Limit::States, 5_000_000)
            .with(Limit::Rules, 10_000_000)
            .with(Limit::Rank, 10_000)
            .with(Limit::Size, 20_000_000)
            .with(Limit::Work, 2_000_000_000)
    }
}

impl Limits {
    /// The largest value allowed.
    #[inline]
    pub fn get(&self, limit: Limit) -> u64 {
        self.0[limit as usize]
    }

    /// The same limits with one changed.
    #[must_use]
    pub fn with(mut self, limit: Limit, max: u64) -> Self {
        self.0[limit as usize] = max;
        self
    }

    /// The same limits with one lowered to `max`, unless it is lower already.
    #[doc(hidden)]
    #[must_use]
    pub fn at_most(self, limit: Limit, max: u64) -> Self {
        self.with(limit, max.min(self.get(limit)))
    }

    /// The default limits, with none on the size of a text or an automaton. They are for what is
    /// made from an automaton that is already held, and is about as large.
    #[doc(hidden)]
    pub fn for_any_automaton() -> Self {
        let sizes = [Limit::Input, Limit::States, Limit::Rules, Limit::Rank];
        sizes.into_iter().fold(Self::default(), |all, limit| all.with(limit, u64::MAX))
    }

    /// Fails if `value`, a count that may still be growing, is past the limit. `usize::MAX` stands
    /// for a count that has saturated, and is past every limit.
    ///
    /// # Errors
    ///
    /// If it is.
    #[inline]
    pub fn check(&self, limit: Limit, value: usize) -> Result<(), LimitError> {
        let max = self.get(limit);
        if value as u64 > max || value == usize::MAX {
            Err(LimitError::new(limit, max))
        } else {
            Ok(())
        }
    }

    /// Fails if `value`, a final count, is past the limit; the error reports the value. `u64::MAX`
    /// stands for a count that does not fit in 64 bits, and is past every limit.
    ///
    /// # Errors
    ///
    /// If it is.
    #[inline]
    pub fn check_total(&self, limit: Limit, value: u64) -> Result<(), LimitError> {
        let max = self.get(limit);
        if value > max || value == u64::MAX {
            Err(LimitError { needed: Some(value), ..LimitError::new(limit, max) })
        } else {
            Ok(())
        }
    }

    /// As [`check_total`](Self::check_total), for items that are about to be stored. Tables have
    /// 32-bit indices, so no limit allows more than 2³² − 1 of them.
    #[doc(hidden)]
    pub fn check_stored(&self, limit: Limit, value: u64) -> Result<(), LimitError> {
        self.at_most(limit, u32::MAX.into()).check_total(limit, value)
    }
}

/// An operation stopped because it would pass one of its [`Limits`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LimitError {
    /// The quantity that grew too large.
    pub limit: Limit,
    /// Its bound.
    pub max: u64,
    /// The value that it would have had, where that is known. Saturates.
    pub needed: Option<u64>,
    /// The innermost operation that was running.
    pub operation: Option<Operation>,
}

impl LimitError {
    #[cold]
    pub(crate) fn new(limit: Limit, max: u64) -> Self {
        Self { limit, max, needed: None, operation: Scope::current().operation }
    }
}

impl fmt::Display for LimitError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { limit, max, needed, operation } = *self;
        operation.map_or(Ok(()), |operation| write!(f, "while {operation}, "))?;
        let verb = if limit == Limit::Size { "would be" } else { "is" };
        match needed {
            Some(needed) => write!(f, "{limit} {verb} {}, past the limit of {max}", Size(needed)),
            None => write!(f, "{limit} passes the limit of {max}"),
        }
    }
}

impl std::error::Error for LimitError {}
