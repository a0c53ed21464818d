//! The logarithm and the roots of an interval.

use std::f64::consts::SQRT_2;

use isotopy_base::{exponent, power_of_two};

use super::arctangent::odd_series;
use super::exponential::{LN_2, exp_parts, scaled};
use super::{around, increasing, odd_increasing};
use crate::Interval;

// In units of u: the errors that are proved below, and one more for `around`.
const LN_ERROR: f64 = 7.0;
const ROOT_ERROR: f64 = 8.0;

/// The least positive float.
const LEAST: f64 = f64::from_bits(1);

/// The factor between √½ and √2 and the power with `x = factor·2^power`, for finite `x > 0`.
#[inline]
fn split(x: f64) -> (f64, i64) {
    const FRACTION: u64 = (1 << 52) - 1;
    let (x, shift) = if x < f64::MIN_POSITIVE { (x * power_of_two(64), 64) } else { (x, 0) };
    let factor = f64::from_bits(x.to_bits() & FRACTION | 1f64.to_bits());
    let power = exponent(x) - shift;
    if factor > SQRT_2 { (0.5 * factor, power + 1) } else { (factor, power) }
}

/// `ln(factor·2^power)` within 5.2u, for parts in the ranges that [`split`] gives.
///
/// **Proof.** Let m be the factor. Then ln m = 2·artanh s, where s = (m − 1)/(m + 1) and |s| < 0.1716.
/// 1. The numerator is exact, so s has two roundings, which change artanh s by 2.05u. With the
///    1.08u of [`odd_series`], ln m is within 3.13u. If the power is zero, that is all.
/// 2. Otherwise the result is at least ln √2, and so at least |ln m|. The product with the first
///    part of ln 2 is exact, that with the second is off by 2⁻⁷⁴, and each sum loses u.
#[inline]
fn ln_of_parts(factor: f64, power: i64) -> f64 {
    let s = (factor - 1.0) / (factor + 1.0);
    let power = power as f64;
    power * LN_2[0] + (power * LN_2[1] + 2.0 * odd_series(s, s * s))
}

/// Encloses the logarithm of a finite `x > 0`.
#[inline]
fn ln_at(x: f64) -> Interval {
    if x == 1.0 {
        return Interval::ZERO;
    }
    let (factor, power) = split(x);
    around(ln_of_parts(factor, power), LN_ERROR)
}

/// Encloses the `n`-th root of `x > 0`, which may be ∞.
///
/// **Proof.** Write x = m·2^(qn + r) with |r| < n. The root is 2^q·eᵗ with t = ln(m·2ʳ)/n. Now
/// |t| < ln 2, so its relative error of 6.2u changes eᵗ by 4.3u. The exponential adds 2.6u.
fn root_at(x: f64, n: u32) -> Interval {
    if x == 1.0 {
        return Interval::ONE;
    }
    let (factor, power) = split(x.min(f64::MAX));
    let (quotient, remainder) = (power / i64::from(n), power % i64::from(n));
    let (factor, power) = exp_parts(ln_of_parts(factor, remainder) / f64::from(n));
    let root = scaled(around(factor, ROOT_ERROR), quotient + power);
    if x.is_finite() { root } else { Interval::new(root.lo(), x) }
}

impl Interval {
    /// The natural logarithms of the positive members.
    ///
    /// The lower end is −∞ if the interval reaches zero. An interval with no positive member counts
    /// as the one from zero to the least positive `f64`.
    pub fn ln(self) -> Self {
        let finite = |x: f64| x.clamp(LEAST, f64::MAX);
        let range = increasing(Self::new(finite(self.lo()), finite(self.hi())), ln_at);
        let lo = if self.lo() > 0.0 { range.lo() } else { f64::NEG_INFINITY };
        let hi = if self.hi().is_finite() { range.hi() } else { f64::INFINITY };
        Self::new(lo, hi)
    }

    /// The real `n`-th roots of the members. For even `n` a negative member counts as zero, and
    /// `n = 0` gives the whole line.
    pub fn root(self, n: u32) -> Self {
        match n {
            0 => Self::ENTIRE,
            1 => self,
            2 => self.sqrt(),
            _ => {
                let least = if n.is_multiple_of(2) { 0.0 } else { f64::NEG_INFINITY };
                let x = Self::new(self.lo().max(least), self.hi().max(least));
                odd_increasing(x, |x| root_at(x, n))
            }
        }
    }
}
