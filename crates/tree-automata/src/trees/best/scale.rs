//! Turns weights into whole numbers that add, and back.
//!
//! Sums of floats depend on their order, so trees of equal weight would not tie. Whole numbers have
//! no such noise. A cost is taken as the decimal that was written, in units of the finest digit of
//! any cost. A probability becomes its negative logarithm.

use num_bigint::{BigInt, Sign};

use crate::{Weight, Weighting};

/// A weight in the units of a [`Scale`]. Less is better.
pub(super) type Cost = BigInt;

/// The cost of the probability 0.1 is two to this power, which keeps a float's precision.
const DECADE_BITS: u32 = 52;

#[derive(Clone, Copy, Debug)]
pub(super) enum Scale {
    /// The unit is ten to this power.
    Decimal(i32),
    Logarithmic,
}

impl Scale {
    pub(super) fn new(weighting: Weighting, weights: impl Iterator<Item = f64>) -> Self {
        if weighting == Weighting::Probability {
            return Self::Logarithmic;
        }
        let fractions = weights.filter(|weight| weight.is_finite() && weight.fract() != 0.0);
        Self::Decimal(fractions.map(|weight| decimal(weight).1).min().unwrap_or(0))
    }

    /// Whether `weight` is a cost, or a probability, as this scale takes them.
    pub(super) fn admits(self, weight: f64) -> bool {
        match self {
            Self::Decimal(_) => weight > f64::NEG_INFINITY,
            Self::Logarithmic => (0.0..f64::INFINITY).contains(&weight),
        }
    }

    /// The cost of a weight that the scale admits, or `None` if that is infinite.
    pub(super) fn cost(self, weight: f64) -> Option<Cost> {
        match self {
            Self::Decimal(_) if weight.is_infinite() => None,
            Self::Decimal(_) if weight == 0.0 => Some(Cost::ZERO),
            Self::Decimal(unit) => {
                let (digits, power) = decimal(weight);
                let cost = Cost::from(10).pow(power.abs_diff(unit)) * digits;
                Some(if weight < 0.0 { -cost } else { cost })
            }
            Self::Logarithmic if weight == 0.0 => None,
            Self::Logarithmic => {
                let (digits, power) = decimal(weight);
                let cost = -(logarithm(digits) + (i64::from(power) << DECADE_BITS));
                // Rounding must not move a probability to the other side of 1.
                Some(Cost::from(match weight.total_cmp(&1.0) {
                    std::cmp::Ordering::Less => cost.max(1),
                    std::cmp::Ordering::Equal => 0,
                    std::cmp::Ordering::Greater => cost.min(-1),
                }))
            }
        }
    }

    /// The weight of a cost, which is infinite if it is `None`.
    pub(super) fn weight(self, cost: Option<&Cost>) -> Weight {
        /// More digits than a float has.
        const KEPT_DIGITS: usize = 30;
        /// The logarithms are exact to about fifteen digits, and sums of many lose a few.
        const SOUND_DIGITS: f64 = 1e12;
        match (self, cost) {
            (Self::Decimal(_), None) => f64::INFINITY.into(),
            (Self::Logarithmic, None) => 0.0.into(),
            (Self::Decimal(unit), Some(cost)) => {
                let digits = cost.to_string();
                let kept = &digits[..digits.len().min(KEPT_DIGITS)];
                let power = i128::from(unit) + (digits.len() - kept.len()) as i128;
                Weight::new(kept.parse().expect("digits are a number"), power)
            }
            (Self::Logarithmic, Some(cost)) => {
                let logarithm = -cost;
                let whole = &logarithm >> DECADE_BITS;
                let fraction = u64::try_from(logarithm - (&whole << DECADE_BITS)).unwrap_or(0);
                let significand = 10f64.powf(fraction as f64 / (1u64 << DECADE_BITS) as f64);
                let furthest = if whole.sign() == Sign::Minus { i128::MIN } else { i128::MAX };
                Weight::new(
                    (significand * SOUND_DIGITS).round() / SOUND_DIGITS,
                    i128::try_from(&whole).unwrap_or(furthest),
                )
            }
        }
    }
}

/// The digits and the power of ten of the shortest decimal for a finite float, without its sign.
fn decimal(number: f64) -> (u64, i32) {
    let text = format!("{:e}", number.abs());
    let (significand, power) = text.split_once('e').expect("a finite float has an exponent");
    let digits = significand.replace('.', "");
    let power: i32 = power.parse().expect("an exponent is a number");
    (digits.parse().expect("a float has at most 17 digits"), power + 1 - digits.len() as i32)
}

/// The decimal logarithm of a positive number, as the sum of those of its prime factors. Equal
/// products then have equal logarithms, so that 0.3 × 0.4 ties with 0.12.
fn logarithm(mut number: u64) -> i64 {
    /// This factors every number of up to six digits, and people type no longer ones.
    const LARGEST_DIVISOR: u64 = 1000;
    let rounded = |n: u64| ((n as f64).log10() * (1u64 << DECADE_BITS) as f64).round() as i64;
    let of_prime = |n: u64| if n == 5 { (1 << DECADE_BITS) - rounded(2) } else { rounded(n) };
    let (mut sum, mut divisor) = (0, 2);
    while divisor <= LARGEST_DIVISOR && divisor * divisor <= number {
        if number.is_multiple_of(divisor) {
            sum += of_prime(divisor);
            number /= divisor;
        } else {
            divisor += if divisor == 2 { 1 } else { 2 };
        }
    }
    sum + of_prime(number)
}
