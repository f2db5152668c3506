//! The three kinds of number that a table can hold.

use num_bigint::BigUint;
use tree_core::internal::{IdVec, Work};
use tree_core::{LimitError, SymbolId};

/// How many different symbols each symbol stands for.
pub(super) type Multiplicities = IdVec<SymbolId, u64>;

pub(super) fn gcd(mut a: u64, mut b: u64) -> u64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

pub(super) trait Arithmetic {
    type Number: Clone;
    const ZERO: Self::Number;

    fn one(&self) -> Self::Number;

    fn add(&self, sum: &mut Self::Number, more: &Self::Number);

    fn scale(&self, number: &Self::Number, factor: u64) -> Self::Number;

    /// The sum of the products of `left`, forwards, and `right`, backwards.
    fn convolve(
        &self,
        left: &[Self::Number],
        right: &[Self::Number],
        work: &mut Work,
    ) -> Result<Self::Number, LimitError>;

    /// The bytes that a number holds on the heap.
    fn bytes(_: &Self::Number) -> usize {
        0
    }
}

/// Whole numbers of any length.
pub(super) struct Exact;

/// Adding takes a step for this many bytes.
pub(super) const BYTES_ADDED_PER_STEP: usize = 32;

impl Exact {
    pub(super) fn multiply(
        a: &BigUint,
        b: &BigUint,
        work: &mut Work,
    ) -> Result<BigUint, LimitError> {
        const ALLOCATION: usize = 16;
        let [a_words, b_words] = [a, b].map(|number| number.bits().div_ceil(64) as usize);
        let (short, long) = (a_words.min(b_words), a_words.max(b_words));
        // Long numbers are multiplied in about n^1.5 operations on words, two to a step.
        let per_word = short.min(6 * short.isqrt());
        work.spend(if short == 0 { 1 } else { ALLOCATION + long.saturating_mul(per_word) / 2 })?;
        Ok(a * b)
    }
}

impl Arithmetic for Exact {
    type Number = BigUint;
    const ZERO: BigUint = BigUint::ZERO;

    fn one(&self) -> BigUint {
        BigUint::from(1u8)
    }

    fn add(&self, sum: &mut BigUint, more: &BigUint) {
        *sum += more;
    }

    fn scale(&self, number: &BigUint, factor: u64) -> BigUint {
        number * factor
    }

    fn convolve(
        &self,
        left: &[BigUint],
        right: &[BigUint],
        work: &mut Work,
    ) -> Result<BigUint, LimitError> {
        left.iter().zip(right.iter().rev()).map(|(a, b)| Self::multiply(a, b, work)).sum()
    }

    fn bytes(number: &BigUint) -> usize {
        number.bits().div_ceil(8) as usize
    }
}

/// Remainders of division by this number, which has at most [`Modulo::BITS`] bits.
#[derive(Clone, Copy)]
pub(super) struct Modulo(pub(super) u64);

impl Modulo {
    const BITS: u32 = 59;
    /// A sum of this many products of remainders fits in 128 bits.
    const UNREDUCED: usize = 1 << (128 - 2 * Self::BITS);
    pub(super) const PRODUCTS_PER_STEP: usize = 8;

    /// Pairwise coprime moduli, largest first.
    pub(super) fn coprime() -> impl Iterator<Item = Self> {
        let mut product = BigUint::from(1u8);
        let is_new = move |&modulus: &u64| {
            let rest = u64::try_from(&product % modulus).expect("a remainder is below its modulus");
            let is_coprime = gcd(modulus, rest) == 1;
            product *= if is_coprime { modulus } else { 1 };
            is_coprime
        };
        (1..1 << Self::BITS).rev().filter(is_new).map(Self)
    }

    /// How many of those moduli determine a number of this many bits.
    pub(super) fn needed(bits: u64) -> usize {
        bits.div_ceil(u64::from(Self::BITS) - 1) as usize
    }
}

impl Arithmetic for Modulo {
    type Number = u64;
    const ZERO: u64 = 0;

    fn one(&self) -> u64 {
        1
    }

    #[inline]
    fn add(&self, sum: &mut u64, more: &u64) {
        *sum += more;
        *sum -= if *sum >= self.0 { self.0 } else { 0 };
    }

    fn scale(&self, number: &u64, factor: u64) -> u64 {
        (u128::from(*number) * u128::from(factor) % u128::from(self.0)) as u64
    }

    #[inline]
    fn convolve(&self, left: &[u64], right: &[u64], work: &mut Work) -> Result<u64, LimitError> {
        const DIVISION: usize = 8;
        work.spend(DIVISION + left.len() / Self::PRODUCTS_PER_STEP)?;
        let mut sum = 0;
        for (left, right) in left.chunks(Self::UNREDUCED).zip(right.rchunks(Self::UNREDUCED)) {
            let pairs = left.iter().zip(right.iter().rev());
            let products: u128 = pairs.map(|(&a, &b)| u128::from(a) * u128::from(b)).sum();
            self.add(&mut sum, &((products % u128::from(self.0)) as u64));
        }
        Ok(sum)
    }
}

/// Numbers rounded to 53 bits. Only sums, products and quotients of floats are taken, which give
/// the same result on every machine.
pub(super) struct Rounded;

/// A float whose exponent has room for any count. The mantissa is 0, or from 1 up to 2.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Float {
    mantissa: f64,
    exponent: i64,
}

impl Float {
    pub(super) const ONE: Self = Self { mantissa: 1.0, exponent: 0 };
    const BIAS: i64 = 1023;
    const FRACTION_BITS: u32 = 52;

    /// `value`, which is 0 or at least 1, times two to the `exponent`.
    #[inline]
    fn new(value: f64, exponent: i64) -> Self {
        if value == 0.0 {
            return Rounded::ZERO;
        }
        let own = (value.to_bits() >> Self::FRACTION_BITS) as i64 - Self::BIAS;
        // The cap keeps a product with zero below every count.
        Self { mantissa: value * Self::power(-own), exponent: (exponent + own).min(1 << 59) }
    }

    /// Two to the `exponent`, or 0 if that is too small to matter.
    #[inline]
    fn power(exponent: i64) -> f64 {
        f64::from_bits(((exponent + Self::BIAS).max(0) as u64) << Self::FRACTION_BITS)
    }

    pub(super) fn is_zero(self) -> bool {
        self.mantissa == 0.0
    }

    /// The product, with a mantissa below 4.
    #[inline]
    pub(super) fn times(self, other: Self) -> Self {
        Self { mantissa: self.mantissa * other.mantissa, exponent: self.exponent + other.exponent }
    }

    /// The number over two to the `exponent`.
    #[inline]
    fn scaled(self, exponent: i64) -> f64 {
        self.mantissa * Self::power(self.exponent - exponent)
    }

    /// This number divided by `whole`, which is not 0.
    pub(super) fn share_of(self, whole: Self) -> f64 {
        self.scaled(whole.exponent) / whole.mantissa
    }

    /// An upper bound on the bits of the exact number, with one extra for rounding errors.
    pub(super) fn bits(self) -> u64 {
        self.exponent.max(0) as u64 + 2
    }
}

impl Arithmetic for Rounded {
    type Number = Float;
    const ZERO: Float = Float { mantissa: 0.0, exponent: -(1 << 61) };

    fn one(&self) -> Float {
        Float::ONE
    }

    #[inline]
    fn add(&self, sum: &mut Float, more: &Float) {
        let exponent = sum.exponent.max(more.exponent);
        *sum = Float::new(sum.scaled(exponent) + more.scaled(exponent), exponent);
    }

    fn scale(&self, number: &Float, factor: u64) -> Float {
        Float::new(number.mantissa * factor as f64, number.exponent)
    }

    #[inline]
    fn convolve(
        &self,
        left: &[Float],
        right: &[Float],
        work: &mut Work,
    ) -> Result<Float, LimitError> {
        work.spend(left.len())?;
        let products = left.iter().zip(right.iter().rev()).map(|(a, &b)| a.times(b));
        let exponent = products.clone().map(|product| product.exponent).max().unwrap_or(0);
        Ok(Float::new(products.map(|product| product.scaled(exponent)).sum(), exponent))
    }
}
