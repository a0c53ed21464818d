//! The functions of one variable from which all others are composed, and their Taylor coefficients.
//!
//! One set of formulas serves every arithmetic. They are accurate at a point, but may overestimate
//! on a wide interval, where `wide` narrows them.

mod arithmetic;
mod cos_root;
mod formulas;
#[cfg(test)]
mod tests;
mod wide;

use crate::elementary::clamped;
use crate::{Ball, Interval};

/// The most entries that a series may have.
const MAX_ENTRIES: usize = 12;
/// A ball is wide if its radius is over 2^this times the distance over which φ changes. Then
/// intervals lose none of its few good bits, and they overestimate less.
const WIDE_BALL: i64 = -16;

/// A function φ of one real variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Primitive {
    /// The sine.
    Sin,
    /// The exponential.
    Exp,
    /// The natural logarithm, analytic on positive numbers.
    Ln,
    /// The arctangent.
    Atan,
    /// The hyperbolic sine.
    Sinh,
    /// The hyperbolic tangent.
    Tanh,
    /// The reciprocal, analytic off zero.
    Recip,
    /// The real n-th root: analytic off zero for odd n, and on positive numbers for even n.
    Root(u32),
    /// The entire function w ↦ cos √w. Negative members of an enclosure may be ignored.
    CosRoot,
}

impl Primitive {
    /// Encloses φ at those members of `x` where it is defined (anything, if there are none). That of
    /// the logarithm has no lower end if `x` holds zero.
    pub fn range(self, x: Interval) -> Interval {
        match self {
            Self::Sin => x.sin(),
            Self::Exp => x.exp(),
            Self::Ln => x.ln(),
            Self::Atan => x.atan(),
            Self::Sinh => x.sinh(),
            Self::Tanh => x.tanh(),
            Self::Recip => reciprocals(x),
            Self::Root(n) => x.root(n),
            Self::CosRoot => x.sqrt().cos(),
        }
    }
}

/// The reciprocals of the nonzero members.
fn reciprocals(x: Interval) -> Interval {
    let of_sizes = |x: Interval| {
        let range = if x.lo() > 0.0 {
            Interval::ONE / x
        } else {
            let least = Interval::ONE / Interval::point(x.hi());
            Interval::new(least.lo(), f64::INFINITY)
        };
        clamped(range, 0.0, f64::INFINITY)
    };
    if x.lo() >= 0.0 {
        of_sizes(x)
    } else if x.hi() <= 0.0 {
        -of_sizes(-x)
    } else {
        Interval::ENTIRE
    }
}

/// An arithmetic for Taylor coefficients. [`Interval`] and [`Ball`] enclose; `f64` only estimates.
pub trait Number: Clone {
    /// The sum.
    fn plus(&self, other: &Self) -> Self;

    /// The product.
    fn times(&self, other: &Self) -> Self;

    /// Sets `out[j]` to φ⁽ʲ⁾(a)/j!, enclosed for every member a of `self`; `out` has 1 to 12 entries.
    /// False, with `out` unspecified, unless φ is analytic at every member.
    fn series(&self, primitive: Primitive, out: &mut [Self]) -> bool;
}

fn has_valid_length<T>(out: &[T]) -> bool {
    (1..=MAX_ENTRIES).contains(&out.len())
}

impl Number for f64 {
    #[inline]
    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn series(&self, primitive: Primitive, out: &mut [Self]) -> bool {
        has_valid_length(out)
            && self.is_finite()
            && formulas::series(self, primitive, out).is_some()
    }
}

impl Number for Interval {
    #[inline]
    fn plus(&self, other: &Self) -> Self {
        *self + *other
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        *self * *other
    }

    fn series(&self, primitive: Primitive, out: &mut [Self]) -> bool {
        has_valid_length(out) && wide::series(*self, primitive, out).is_some()
    }
}

impl Number for Ball {
    #[inline]
    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn series(&self, primitive: Primitive, out: &mut [Self]) -> bool {
        if !has_valid_length(out) {
            return false;
        }
        let size = self.size();
        let distance = match primitive {
            Primitive::Sin | Primitive::Exp | Primitive::Sinh | Primitive::Tanh => 0,
            Primitive::Ln | Primitive::Recip | Primitive::Root(_) => size,
            Primitive::Atan => size.max(0),
            Primitive::CosRoot => size.max(0) / 2,
        };
        let wide = self.radius_exponent().is_some_and(|k| k > distance + WIDE_BALL);
        if !wide && formulas::series(self, primitive, out).is_some() {
            return true;
        }
        let mut ranges = [Interval::ZERO; MAX_ENTRIES];
        let ranges = &mut ranges[..out.len()];
        let analytic = self.to_interval().series(primitive, ranges);
        // Balls reach sizes that floats do not.
        let in_range = analytic && ranges.iter().all(|range| range.magnitude().is_finite());
        if wide && !in_range && formulas::series(self, primitive, out).is_some() {
            return true;
        }
        for (entry, range) in out.iter_mut().zip(ranges) {
            let ends = [range.lo(), range.hi()].map(|end| Self::from_f64(end, self.precision()));
            *entry = match ends {
                [Some(lo), Some(hi)] => lo.hull(&hi),
                _ => Self::whole_line(),
            };
        }
        analytic
    }
}
