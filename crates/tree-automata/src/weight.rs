//! Costs and probabilities: what the numbers in a text mean, and the weight of a tree.

use std::fmt;

/// What the weights of rules are. A tree's weight is that of its best run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Weighting {
    /// Weights add, and the least is best. This is the default for e-graphs.
    Cost,
    /// Weights multiply, and the greatest is best. This is the default for Tiburon and Alto.
    Probability,
}

impl Weighting {
    /// The weight that changes nothing.
    pub(crate) fn neutral(self) -> f64 {
        match self {
            Self::Cost => 0.0,
            Self::Probability => 1.0,
        }
    }

    /// The better of two weights.
    pub(crate) fn better(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Cost => a.min(b),
            Self::Probability => a.max(b),
        }
    }
}

/// The cost or the probability of a tree, which may be far outside the range of an `f64`.
///
/// It displays with ten significant digits, as C's `%.10g` does.
///
/// ```
/// assert_eq!(tree_automata::Weight::from(0.1 + 0.2).to_string(), "0.3");
/// assert_eq!(tree_automata::Weight::from(2.5e-7).to_string(), "2.5e-07");
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Weight {
    significand: f64,
    /// The power of ten by which the significand is multiplied.
    exponent: i128,
}

impl Weight {
    pub(crate) fn new(significand: f64, exponent: i128) -> Self {
        Self { significand, exponent }
    }

    /// The nearest float. A very small probability gives 0.
    pub fn to_f64(self) -> f64 {
        format!("{}e{}", self.significand, self.exponent).parse().unwrap_or(self.significand)
    }
}

impl From<f64> for Weight {
    fn from(weight: f64) -> Self {
        Self::new(weight, 0)
    }
}

impl fmt::Display for Weight {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const DIGITS: usize = 10;
        /// A smaller power of ten is written with an exponent.
        const SMALLEST_PLAIN: i128 = -4;
        let scientific = format!("{:.*e}", DIGITS - 1, self.significand);
        let Some((digits, power)) = scientific.split_once('e') else {
            return f.write_str(&scientific);
        };
        let power = power.parse::<i128>().map_err(|_| fmt::Error)?.saturating_add(self.exponent);
        if self.significand == 0.0 {
            f.write_str("0")
        } else if (SMALLEST_PLAIN..DIGITS as i128).contains(&power) {
            let rounded: f64 = format!("{digits}e{power}").parse().map_err(|_| fmt::Error)?;
            write!(f, "{rounded}")
        } else {
            write!(f, "{}e{power:+03}", digits.trim_end_matches('0').trim_end_matches('.'))
        }
    }
}
