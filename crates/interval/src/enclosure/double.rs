//! Midpoint-radius arithmetic with a [`DoubleDouble`] midpoint.
//!
//! The midpoint's operations state their own errors. Every radius ends with [`outward`], which
//! covers its own rounding and all underflow. Overflow makes the midpoint's low part NaN, and with
//! it the radius, which then fails every comparison.

use isotopy_base::power_of_two;
use isotopy_poly::{Integer, Rational};

use super::Enclosure;
use super::single::{MAX_SCALING, Single, log_above, outward};
use crate::Ball;
use crate::double_double::{DoubleDouble, exact_sum};

/// An [`Enclosure`] with about 106 bits and the range of `f64`.
#[derive(Clone, Copy, Debug)]
pub struct Double {
    mid: DoubleDouble,
    radius: f64,
}

impl Double {
    /// Encloses the numbers within `radius` of `mid`, where `radius` may have been rounded down.
    #[inline]
    fn around(mid: DoubleDouble, radius: f64) -> Self {
        // The product carries a NaN from the midpoint into the radius.
        Self { mid, radius: outward(radius + 0.0 * mid.low()) }
    }

    /// The same set of numbers.
    #[inline]
    pub fn from_single(single: &Single) -> Self {
        Self { mid: DoubleDouble::from_f64(single.mid), radius: single.radius }
    }

    /// Encloses `value`.
    pub fn from_rational(value: &Rational) -> Self {
        // A numerator and a denominator of up to two limbs need no long arithmetic: each half of a
        // limb is exact in `f64`.
        let convert = |limbs: &[u64]| {
            let limb = |limb: u64, shift: i64| {
                let half = |bits: u64, shift: i64| bits as u32 as f64 * power_of_two(shift);
                Self::around(exact_sum(half(limb >> 32, shift + 32), half(limb, shift)), 0.0)
            };
            match *limbs {
                [] => Some(Self::int(0)),
                [low] => Some(limb(low, 0)),
                [low, high] => Some(limb(high, 64).add(&limb(low, 0))),
                _ => None,
            }
        };
        let quick = || {
            let numerator = convert(value.numerator_ref().as_limbs_asc())?;
            let size = numerator.mul(&convert(value.denominator_ref().as_limbs_asc())?.recip()?);
            Some(if *value < 0u32 { Self { mid: -size.mid, ..size } } else { size })
        };
        quick().unwrap_or_else(|| Self::from_ball(&Ball::from_rational(value, 128)))
    }

    /// Encloses `ball`.
    pub fn from_ball(ball: &Ball) -> Self {
        let (mid, distance) = DoubleDouble::from_ball(ball);
        Self::around(mid, distance)
    }

    /// The radius, which is infinite or NaN after an overflow.
    #[doc(hidden)]
    #[inline]
    pub fn radius(&self) -> f64 {
        self.radius
    }

    /// Encloses this in `f64`.
    #[inline]
    pub fn to_single(&self) -> Single {
        Single { mid: self.mid.high(), radius: outward(self.radius + self.mid.low().abs()) }
    }

    /// Encloses this in a ball of the given precision; `None` if something overflowed.
    pub fn to_ball(&self, precision: u64) -> Option<Ball> {
        let ball = |x: f64| Ball::from_f64(x, precision);
        let mid = &ball(self.mid.high())? + &ball(self.mid.low())?;
        Some(&mid + &ball(self.radius)?.symmetric())
    }
}

impl Enclosure for Double {
    #[inline]
    fn int(value: i64) -> Self {
        Self::from_single(&Single::int(value))
    }

    #[inline]
    fn add(&self, other: &Self) -> Self {
        let (sum, error) = self.mid.plus_with_error(other.mid);
        Self::around(sum, self.radius + other.radius + error)
    }

    #[inline]
    fn sub(&self, other: &Self) -> Self {
        self.add(&Self { mid: -other.mid, ..*other })
    }

    #[inline]
    fn mul(&self, other: &Self) -> Self {
        let (product, error) = self.mid.times_with_error(other.mid);
        // Taking the high parts for the midpoints' sizes counts as one more rounding of the radius.
        let [a, b] = [self.mid.high().abs(), other.mid.high().abs()];
        let spread = a * other.radius + self.radius * (b + other.radius);
        Self::around(product, spread + error)
    }

    #[inline]
    fn scaled(&self, power: i64) -> Self {
        if power.abs() > MAX_SCALING {
            return Self::from_single(&Single::WHOLE_LINE);
        }
        let factor = power_of_two(power);
        Self::around(self.mid.scaled(factor), self.radius * factor)
    }

    #[inline]
    fn recip(&self) -> Option<Self> {
        // For a guess y, let e = 1 − x·y. Then 1/x = y·(1 + e + e²/(1 − e)), and if |e| ≤ 1/2 the
        // last term is at most 2e².
        let guess = Self::from_single(&Single::exact(1.0 / self.mid.high()));
        let error = Self::int(1).sub(&self.mul(&guess));
        let bound = error.symmetric().radius;
        let rest = Self { radius: outward(error.radius + 2.0 * bound * bound), ..error };
        (bound <= 0.5).then(|| guess.mul(&rest).add(&guess))
    }

    #[inline]
    fn midpoint(&self) -> Self {
        // The radius is zero, or NaN if the midpoint is not finite.
        Self { radius: 0.0 * (self.mid.high() + self.mid.low()).abs(), ..*self }
    }

    #[inline]
    fn symmetric(&self) -> Self {
        let size = self.mid.high().abs() + self.mid.low().abs();
        Self { mid: DoubleDouble::default(), radius: outward(size + self.radius) }
    }

    #[inline]
    fn is_positive(&self) -> Option<bool> {
        self.to_single().is_positive()
    }

    fn floor(&self) -> Option<Integer> {
        /// Numbers of this many bits, and sums of a few, fit an `i128`.
        const MAX_BITS: i64 = 120;
        if self.log_size() > MAX_BITS {
            return None;
        }
        // The integer parts of the two halves are exact, and so are the fractions that they leave.
        let [high, low] = [self.mid.high(), self.mid.low()];
        let [whole_high, whole_low] = [high as i128, low as i128];
        let fractions = (high - whole_high as f64) + (low - whole_low as f64);
        let floor = Single::rounded(fractions, self.radius).small_floor()?;
        Some(Integer::from(whole_high + whole_low + i128::from(floor)))
    }

    #[inline]
    fn log_size(&self) -> i64 {
        log_above(self.mid.high())
    }

    #[inline]
    fn log_radius(&self) -> i64 {
        log_above(self.radius)
    }
}
