//! The ladder of midpoint-radius arithmetics that every numerical step climbs.
//!
//! A step is written once, for any [`Real`], and tried at rising [`Tier`]s until it proves its
//! answer. Each tier encloses the truth, and the enclosures converge as the tier grows.

mod big;
mod double;
mod single;

use isotopy_interval::Ball;
use isotopy_poly::{Integer, Rational};
use smallvec::SmallVec;

use crate::refine::Sample;

pub(crate) use double::Double;
pub(crate) use single::Single;

/// A working precision: `f64`, then double-double, then balls of 192, 448, 960, … bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Tier(pub u8);

impl Tier {
    pub const SINGLE: Self = Self(0);
    pub const DOUBLE: Self = Self(1);
    pub const BALL: Self = Self(2);
    pub const COUNT: usize = 15;

    /// This tier and all above it.
    pub fn upward(self) -> impl Iterator<Item = Self> {
        (self.0..Self::COUNT as u8).map(Self)
    }

    pub fn bits(self) -> i64 {
        if self < Self::BALL { 53 << self.0 } else { (64 << self.0) - 64 }
    }
}

/// Evaluates `$body` with `$real` naming the arithmetic of `$tier`.
macro_rules! at_tier {
    ($tier:expr, $real:ident => $body:expr) => {
        match $tier.0 {
            0 => {
                type $real = $crate::real::Single;
                $body
            }
            1 => {
                type $real = $crate::real::Double;
                $body
            }
            _ => {
                type $real = isotopy_interval::Ball;
                $body
            }
        }
    };
}
pub(crate) use at_tier;

/// The exponent of zero. Sums of a few exponents do not overflow.
pub(crate) const NOTHING: i64 = -(1 << 56);

/// The coefficients of a polynomial in one variable, ascending.
pub(crate) type Dense<T> = SmallVec<[T; 7]>;

/// A number of any tier.
#[derive(Clone, Debug)]
pub(crate) enum Number {
    Single(Single),
    Double(Double),
    Ball(Box<Ball>),
}

/// A list of numbers of one tier.
pub(crate) enum Numbers {
    Single(Vec<Single>),
    Double(Vec<Double>),
    Ball(Vec<Ball>),
}

/// An enclosure of a real number. Each operation encloses the exact result for all members.
pub(crate) trait Real: Clone {
    /// Exactly this integer, which is below 2⁵³ in size.
    fn int(value: i64) -> Self;
    fn from_rational(value: &Rational, tier: Tier) -> Self;
    fn from_ball(ball: &Ball, tier: Tier) -> Self;
    fn from_number(number: &Number, tier: Tier) -> Self;
    fn into_number(self) -> Number;
    fn wrap(list: Vec<Self>) -> Numbers;
    /// The list that [`wrap`](Self::wrap) was given.
    fn unwrap(list: &Numbers) -> &[Self];

    fn add(&self, other: &Self) -> Self;
    fn sub(&self, other: &Self) -> Self;
    fn mul(&self, other: &Self) -> Self;
    /// The product with `2^power`.
    fn scaled(&self, power: i64) -> Self;
    /// `None` if zero is a member, or nearly.
    fn recip(&self) -> Option<Self>;
    /// The midpoint, with no radius.
    fn midpoint(&self) -> Self;
    /// Encloses `t·x` for all members `x` and `|t| ≤ 1`.
    fn symmetric(&self) -> Self;

    /// Whether all members are positive or all negative; `None` if neither is proved.
    fn is_positive(&self) -> Option<bool>;
    /// The floor of all members, if it is proved that they share one.
    fn floor(&self) -> Option<Integer>;
    /// About the least `k` with `|midpoint| < 2^k`.
    fn size(&self) -> i64;
    /// The least `k` with `radius < 2^k`.
    fn noise(&self) -> i64;

    /// Exact numbers that probably lie just either side of a root of `p`, which rises or falls
    /// through zero from `a` to `b`. A tier offers them if it has a quick unproved method.
    #[inline]
    fn propose(_p: &[Self], _a: &Sample<Self>, _b: &Sample<Self>) -> Option<[Self; 2]> {
        None
    }

    /// The same number, such that results computed from it have the precision of `tier`.
    #[inline]
    fn at_precision(self, _tier: Tier) -> Self {
        self
    }

    /// `self·factor + term`.
    #[inline]
    fn mul_add(&self, factor: &Self, term: &Self) -> Self {
        self.mul(factor).add(term)
    }

    /// Roughly the quotient of the midpoints, with no radius. It only ever proposes.
    fn ratio(&self, divisor: &Self) -> Option<Self> {
        Some(self.mul(&divisor.midpoint().recip()?).midpoint())
    }

    /// Encloses both, and all between: `(a + b)/2 + t·(a − b)/2` for `|t| ≤ 1`.
    #[inline]
    fn hull(&self, other: &Self) -> Self {
        self.add(other).add(&self.sub(other).symmetric()).scaled(-1)
    }

    /// Whether every member is proved to be below every member of `other`.
    #[inline]
    fn is_below(&self, other: &Self) -> bool {
        other.sub(self).is_positive() == Some(true)
    }

    /// `self·x^exponent`.
    #[inline]
    fn times_power(self, x: &Self, exponent: u32) -> Self {
        let (mut product, mut square, mut rest) = (self, x.clone(), exponent);
        loop {
            if rest & 1 == 1 {
                product = product.mul(&square);
            }
            rest >>= 1;
            if rest == 0 {
                return product;
            }
            square = square.mul(&square);
        }
    }
}

/// The value of `p` at `x`.
#[inline]
pub(crate) fn horner<T: Real>(p: &[T], x: &T) -> T {
    let Some((top, rest)) = p.split_last() else { return T::int(0) };
    rest.iter().rev().fold(top.clone(), |sum, c| sum.mul_add(x, c))
}

pub(crate) fn derivative<T: Real>(p: &[T]) -> Dense<T> {
    p.iter().zip(0..).skip(1).map(|(c, i)| c.mul(&T::int(i))).collect()
}

/// The quotient of `p` by `divisor`, whose last coefficient must be proved nonzero.
pub(crate) fn quotient<T: Real>(p: &[T], divisor: &[T]) -> Option<Dense<T>> {
    let (lead, lower) = divisor.split_last()?;
    let inverse = lead.recip()?;
    // Only the coefficients from the divisor's degree up reach the quotient.
    let mut q: Dense<T> = p.get(lower.len()..)?.iter().cloned().collect();
    for i in (0..q.len()).rev() {
        q[i] = q[i].mul(&inverse);
        for (j, c) in (0..i).rev().zip(lower.iter().rev()) {
            q[j] = q[j].sub(&q[i].mul(c));
        }
    }
    Some(q)
}
