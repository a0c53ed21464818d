//! Enclosures of π and the elementary functions.
//!
//! For an [`Interval`], a short polynomial in `f64` gives each function at a point, with an error
//! that is bounded beside its code. Only sums, products, quotients and square roots are used, each
//! rounded to nearest as IEEE 754 prescribes. Rust never fuses or reorders them, so the bytes are
//! the same on every platform. A [`Ball`](crate::Ball) sums Taylor series in its own arithmetic.
//!
//! In the proofs u = 2⁻⁵³, and the figures are rounded up by enough to cover terms in u².

mod arctangent;
mod ball;
mod circular;
mod exponential;
mod logarithm;
#[cfg(test)]
pub(crate) mod tests;

use crate::Interval;
use crate::rounding::UNIT;

/// `Σ cᵢ·zⁱ`, by Horner's rule on the even and the odd terms, which a processor overlaps.
///
/// **Claim.** If z and each cᵢ carry one rounding, the error is at most `3u·Σ (i + 1)·|cᵢ·zⁱ|`.
///
/// **Proof.** Count the roundings that reach each term.
/// 1. The square carries three. So term 2j has 3j from it, j from products, j + 2 from sums and one
///    from its coefficient: 5j + 3.
/// 2. Term 2j + 1 has two more, from z and the product with it. Both counts are at most 3(i + 1).
/// 3. An underflow loses under 2⁻¹⁰⁷⁴, which is nothing beside u·|c₀| in any of our polynomials.
#[inline(always)]
fn polynomial<const N: usize>(z: f64, coefficients: &[f64; N]) -> f64 {
    const { assert!(N >= 2 && N.is_multiple_of(2)) };
    let square = z * z;
    let mut even = coefficients[N - 2];
    let mut odd = coefficients[N - 1];
    for j in (0..N / 2 - 1).rev() {
        even = even * square + coefficients[2 * j];
        odd = odd * square + coefficients[2 * j + 1];
    }
    even + z * odd
}

/// `1/first!`, `1/(first + step)!` and so on. Factorials up to 22! are exact in `f64`, so each entry
/// is rounded once.
const fn inverse_factorials<const N: usize>(first: usize, step: usize) -> [f64; N] {
    assert!(first + step * (N - 1) <= 22);
    let mut entries = [0.0; N];
    let mut factorial = 1.0;
    let mut n = 0;
    let mut i = 0;
    while i < N {
        while n < first + step * i {
            n += 1;
            factorial *= n as f64;
        }
        entries[i] = 1.0 / factorial;
        i += 1;
    }
    entries
}

/// The integer nearest to `x`, in both types, for `|x| < 2³¹`.
#[inline(always)]
fn nearest_integer(x: f64) -> (f64, i64) {
    // Floats near 1.5·2⁵² are one apart, so the sum rounds to an integer, which its low bits hold.
    const SHIFT: f64 = (3u64 << 51) as f64;
    let sum = x + SHIFT;
    (sum - SHIFT, i64::from(sum.to_bits() as i32))
}

/// Contains every number within `(units − 1.01)·u·|value|` of the finite `value`. The last unit
/// pays for rounding the ends, and `MIN_POSITIVE` for an underflow in the error.
#[inline(always)]
fn around(value: f64, units: f64) -> Interval {
    let error = value.abs() * (units * UNIT) + f64::MIN_POSITIVE;
    Interval::between(value - error, value + error)
}

/// The range on `x` of an increasing function, given its enclosure `at` a point or an infinite end.
#[inline(always)]
fn increasing(x: Interval, at: impl Fn(f64) -> Interval) -> Interval {
    let first = at(x.lo());
    if x.lo() == x.hi() { first } else { Interval::new(first.lo(), at(x.hi()).hi()) }
}

/// The range on `x` of an odd increasing function, given its enclosure `at` a positive point or ∞.
#[inline(always)]
fn odd_increasing(x: Interval, at: impl Fn(f64) -> Interval) -> Interval {
    increasing(x, |end| {
        if end == 0.0 {
            return Interval::ZERO;
        }
        let size = clamped(at(end.abs()), 0.0, f64::INFINITY);
        if end < 0.0 { -size } else { size }
    })
}

/// An enclosure, narrowed by the knowledge that what it encloses lies between `least` and `most`.
#[inline(always)]
pub(crate) fn clamped(x: Interval, least: f64, most: f64) -> Interval {
    // No end is NaN, so plain comparisons do, and they are faster than `max` and `min`.
    let lo = if x.lo() > least { x.lo() } else { least };
    let hi = if x.hi() < most { x.hi() } else { most };
    Interval::between(lo, hi)
}
