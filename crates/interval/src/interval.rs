//! Closed intervals with `f64` ends, rounded outward.
//!
//! Every operation that rounds is left to a back end, which the `inari` feature chooses. The others
//! are exact, or only pick a member.

#[cfg(feature = "inari")]
mod ieee;
#[cfg(not(feature = "inari"))]
mod portable;

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use isotopy_poly::Rational;
use isotopy_poly::malachite::base::num::conversion::traits::RoundingFrom;
use isotopy_poly::malachite::base::rounding_modes::RoundingMode;

#[cfg(feature = "inari")]
use ieee as back_end;
#[cfg(not(feature = "inari"))]
use portable as back_end;

/// A nonempty closed interval of real numbers, possibly unbounded.
///
/// Every operation returns an interval that contains the exact result for all members of its
/// operands. No end is ever NaN.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    lo: f64,
    hi: f64,
}

impl Interval {
    /// The number zero.
    pub const ZERO: Self = Self { lo: 0.0, hi: 0.0 };
    /// The number one.
    pub const ONE: Self = Self { lo: 1.0, hi: 1.0 };
    /// The two floats on either side of π.
    pub const PI: Self = Self { lo: std::f64::consts::PI, hi: std::f64::consts::PI.next_up() };
    /// The whole real line.
    pub const ENTIRE: Self = Self { lo: f64::NEG_INFINITY, hi: f64::INFINITY };

    /// The interval from `lo` to `hi`, or the whole line if they do not bound a real number.
    #[inline]
    pub fn new(lo: f64, hi: f64) -> Self {
        if lo <= hi && lo < f64::INFINITY && hi > f64::NEG_INFINITY {
            Self { lo, hi }
        } else {
            Self::ENTIRE
        }
    }

    /// As [`new`](Self::new), without its checks, for ends that are proved to bound a real number.
    #[inline]
    pub(crate) fn between(lo: f64, hi: f64) -> Self {
        debug_assert!(lo <= hi && lo < f64::INFINITY && hi > f64::NEG_INFINITY);
        Self { lo, hi }
    }

    /// The single number `x`, or the whole line if `x` is not finite.
    #[inline]
    pub fn point(x: f64) -> Self {
        Self::new(x, x)
    }

    /// The narrowest interval that contains `value`.
    pub fn from_rational(value: &Rational) -> Self {
        let (near, order) = f64::rounding_from(value, RoundingMode::Nearest);
        match order {
            Ordering::Equal => Self::point(near),
            Ordering::Less => Self::new(near, near.next_up()),
            Ordering::Greater => Self::new(near.next_down(), near),
        }
    }

    /// The lower end.
    #[inline]
    pub fn lo(self) -> f64 {
        self.lo
    }

    /// The upper end.
    #[inline]
    pub fn hi(self) -> f64 {
        self.hi
    }

    /// A finite member near the middle.
    #[inline]
    pub fn mid(self) -> f64 {
        let (lo, hi) = (self.lo.max(f64::MIN), self.hi.min(f64::MAX));
        (0.5 * lo + 0.5 * hi).max(lo).min(hi)
    }

    /// An upper bound on the width; zero for a single number.
    #[inline]
    pub fn width(self) -> f64 {
        if self.lo == self.hi { 0.0 } else { back_end::width(self) }
    }

    /// The largest absolute value of a member.
    #[inline]
    pub fn magnitude(self) -> f64 {
        self.hi.max(-self.lo)
    }

    /// Whether `x` is a member.
    #[inline]
    pub fn contains(self, x: f64) -> bool {
        self.lo <= x && x <= self.hi
    }

    /// Whether zero is a member.
    #[inline]
    pub fn contains_zero(self) -> bool {
        self.contains(0.0)
    }

    /// The sign that all members share, if they do.
    #[inline]
    pub fn sign(self) -> Option<Ordering> {
        if self.lo > 0.0 {
            Some(Ordering::Greater)
        } else if self.hi < 0.0 {
            Some(Ordering::Less)
        } else {
            (self.lo == self.hi).then_some(Ordering::Equal)
        }
    }

    /// The absolute values of the members.
    #[inline]
    pub fn abs(self) -> Self {
        Self { lo: self.lo.max(-self.hi).max(0.0), hi: self.magnitude() }
    }

    /// The squares of the members.
    #[inline]
    pub fn sqr(self) -> Self {
        back_end::sqr(self)
    }

    /// The `exponent`-th powers of the members, with `0⁰ = 1`.
    pub fn powi(self, exponent: u32) -> Self {
        match exponent {
            0 => Self::ONE,
            1 => self,
            _ if exponent.is_multiple_of(2) => self.powi(exponent / 2).sqr(),
            _ => {
                // An odd power is increasing, so only the ends matter.
                let end = |x: f64| {
                    let x = Self::point(x);
                    x.abs().powi(exponent - 1) * x
                };
                if self.lo >= 0.0 || self.hi <= 0.0 {
                    self.powi(exponent - 1) * self
                } else {
                    Self { lo: end(self.lo).lo, hi: end(self.hi).hi }
                }
            }
        }
    }

    /// The square roots of the members, a negative member counting as zero.
    #[inline]
    pub fn sqrt(self) -> Self {
        back_end::sqrt(Self { lo: self.lo.max(0.0), hi: self.hi.max(0.0) })
    }

    /// The narrowest interval that contains both.
    #[inline]
    pub fn hull(self, other: Self) -> Self {
        Self { lo: self.lo.min(other.lo), hi: self.hi.max(other.hi) }
    }

    /// The common members, if there are any.
    #[inline]
    pub fn intersection(self, other: Self) -> Option<Self> {
        let (lo, hi) = (self.lo.max(other.lo), self.hi.min(other.hi));
        (lo <= hi).then_some(Self { lo, hi })
    }
}

impl Neg for Interval {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self { lo: -self.hi, hi: -self.lo }
    }
}

impl Add for Interval {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        back_end::add(self, other)
    }
}

impl Sub for Interval {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Interval {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        back_end::mul(self, other)
    }
}

impl Div for Interval {
    type Output = Self;
    /// The whole line if the divisor contains zero.
    #[inline]
    fn div(self, other: Self) -> Self {
        if other.contains_zero() {
            return Self::ENTIRE;
        }
        back_end::div(self, other)
    }
}
