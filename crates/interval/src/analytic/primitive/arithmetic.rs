//! What the formulas for Taylor coefficients ask of floats, intervals and balls.

use std::cmp::Ordering;

use isotopy_base::power_of_two;

use super::{Number, reciprocals};
use crate::rounding::{down, up};
use crate::{Ball, Interval};

/// A term below this does not show in a sum of floats that starts with one.
const NEGLIGIBLE: f64 = power_of_two(-60);

/// Integers that are passed in are below 2⁵³ in size. A function gives `None` where it is not
/// analytic, and for a ball also where it is over budget.
pub(super) trait Arithmetic: Number {
    fn integer(value: i64) -> Self;
    fn negated(&self) -> Self;
    /// The quotient by a positive integer.
    fn over(&self, divisor: u64) -> Self;
    fn squared(&self) -> Self {
        self.times(self)
    }
    /// An interval that holds all members.
    fn bounds(&self) -> Interval;
    /// Whether this term is too small to show in a sum that starts with one.
    fn is_negligible(&self) -> bool;
    /// Encloses all numbers that are no larger in size than some member. An estimate gives zero.
    fn as_error(&self) -> Self;

    fn recip(&self) -> Option<Self>;
    fn sin_cos(&self) -> (Self, Self);
    fn exp(&self) -> Option<Self>;
    fn ln(&self) -> Option<Self>;
    fn atan(&self) -> Self;
    fn sinh_cosh(&self) -> Option<(Self, Self)>;
    /// The hyperbolic tangent and secant.
    fn tanh_sech(&self) -> Option<(Self, Self)>;
    /// The `n`-th root, for `n ≥ 1`, and positive members if `n` is even.
    fn root(&self, n: u32) -> Option<Self>;
    fn is_positive(&self) -> bool;
}

impl Arithmetic for f64 {
    fn integer(value: i64) -> Self {
        value as f64
    }

    fn negated(&self) -> Self {
        -self
    }

    fn over(&self, divisor: u64) -> Self {
        self / divisor as f64
    }

    fn bounds(&self) -> Interval {
        Interval::point(*self)
    }

    fn is_negligible(&self) -> bool {
        self.abs() < NEGLIGIBLE
    }

    fn as_error(&self) -> Self {
        0.0
    }

    fn recip(&self) -> Option<Self> {
        (*self != 0.0).then(|| 1.0 / self)
    }

    fn sin_cos(&self) -> (Self, Self) {
        libm::sincos(*self)
    }

    fn exp(&self) -> Option<Self> {
        Some(libm::exp(*self))
    }

    fn ln(&self) -> Option<Self> {
        (*self > 0.0).then(|| libm::log(*self))
    }

    fn atan(&self) -> Self {
        libm::atan(*self)
    }

    fn sinh_cosh(&self) -> Option<(Self, Self)> {
        Some((libm::sinh(*self), libm::cosh(*self)))
    }

    fn tanh_sech(&self) -> Option<(Self, Self)> {
        Some((libm::tanh(*self), 1.0 / libm::cosh(*self)))
    }

    fn root(&self, n: u32) -> Option<Self> {
        Some(match n {
            2 => self.sqrt(),
            3 => libm::cbrt(*self),
            _ => libm::pow(self.abs(), 1.0 / f64::from(n)).copysign(*self),
        })
    }

    fn is_positive(&self) -> bool {
        *self > 0.0
    }
}

impl Arithmetic for Interval {
    fn integer(value: i64) -> Self {
        Self::point(value as f64)
    }

    fn negated(&self) -> Self {
        -*self
    }

    #[inline]
    fn over(&self, divisor: u64) -> Self {
        if divisor == 1 {
            return *self;
        }
        Self::new(down(self.lo() / divisor as f64), up(self.hi() / divisor as f64))
    }

    fn squared(&self) -> Self {
        self.sqr()
    }

    fn bounds(&self) -> Interval {
        *self
    }

    fn is_negligible(&self) -> bool {
        self.magnitude() < NEGLIGIBLE
    }

    fn as_error(&self) -> Self {
        self.hull(-*self)
    }

    fn recip(&self) -> Option<Self> {
        (!self.contains_zero()).then(|| reciprocals(*self))
    }

    fn sin_cos(&self) -> (Self, Self) {
        Self::sin_cos(*self)
    }

    fn exp(&self) -> Option<Self> {
        Some(Self::exp(*self))
    }

    fn ln(&self) -> Option<Self> {
        self.is_positive().then(|| Self::ln(*self))
    }

    fn atan(&self) -> Self {
        Self::atan(*self)
    }

    fn sinh_cosh(&self) -> Option<(Self, Self)> {
        Some((self.sinh(), self.cosh()))
    }

    fn tanh_sech(&self) -> Option<(Self, Self)> {
        Some((self.tanh(), reciprocals(self.cosh())))
    }

    fn root(&self, n: u32) -> Option<Self> {
        Some(Self::root(*self, n))
    }

    fn is_positive(&self) -> bool {
        self.lo() > 0.0
    }
}

impl Arithmetic for Ball {
    fn integer(value: i64) -> Self {
        Self::from(value)
    }

    fn negated(&self) -> Self {
        -self
    }

    fn over(&self, divisor: u64) -> Self {
        if divisor == 1 { self.clone() } else { self.divided(divisor) }
    }

    fn bounds(&self) -> Interval {
        self.to_interval()
    }

    fn is_negligible(&self) -> bool {
        self.size() < -(self.precision() as i64) - 16
    }

    fn as_error(&self) -> Self {
        self.symmetric()
    }

    fn recip(&self) -> Option<Self> {
        Self::recip(self)
    }

    fn sin_cos(&self) -> (Self, Self) {
        Self::sin_cos(self)
    }

    fn exp(&self) -> Option<Self> {
        Self::exp(self)
    }

    fn ln(&self) -> Option<Self> {
        Self::ln(self)
    }

    fn atan(&self) -> Self {
        Self::atan(self)
    }

    fn sinh_cosh(&self) -> Option<(Self, Self)> {
        Self::sinh_cosh(self)
    }

    fn tanh_sech(&self) -> Option<(Self, Self)> {
        let (sinh, cosh) = Self::sinh_cosh(self)?;
        let sech = Self::recip(&cosh)?;
        Some((&sinh * &sech, sech))
    }

    fn root(&self, n: u32) -> Option<Self> {
        Self::root(self, n)
    }

    fn is_positive(&self) -> bool {
        self.sign() == Some(Ordering::Greater)
    }
}
