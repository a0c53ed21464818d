//! π and the elementary functions of a ball, at its working precision.
//!
//! Each is an identity, or a series with a bound on its tail, evaluated in ball arithmetic. Floats
//! only propose where to expand. The results are meant for narrow balls: on a wide one they are
//! true, but loose or `None`.

#[cfg(test)]
mod tests;

use std::cmp::Ordering;
use std::f64::consts::{FRAC_2_PI, LN_2};
use std::sync::OnceLock;

use isotopy_poly::Integer;
use isotopy_poly::malachite::base::num::conversion::traits::{RoundingFrom, WrappingFrom};
use isotopy_poly::malachite::base::rounding_modes::RoundingMode;

use crate::Ball;

/// The budget: no function is computed to more bits than this.
const MAX_PRECISION: u64 = 1 << 14;
/// Extra bits that absorb the roundings of a series and of the doublings after it.
const GUARD: u64 = 64;
/// An angle may have this many bits before the point, as each costs a bit of π.
const MAX_ANGLE_BITS: i64 = 1 << 13;
/// An exponent may have this many bits before the point, as each costs a guard bit.
const MAX_EXPONENT_BITS: i64 = 48;
/// Below this many bits, a float finds the number of quarter turns to within 1/2 + 2⁻²⁰.
const FLOAT_ANGLE_BITS: i64 = 30;
/// π is kept at this precision and at its doublings, up to what the largest angle needs.
const LEAST_PI_BITS: u64 = 256;
const PI_LEVELS: usize = 8;
/// The size of the whole line, and minus that of zero. It is beyond that of any other ball.
const FAR: i64 = 1 << 62;

/// The sums of `xᵏ/k!` over `k ≥ 1`, apart by k modulo 4, for `|x| ≤ 1`.
///
/// From the second on, each term is at most half of the one before. So all that follow a term add up
/// to no more than its size.
fn exponential_sums(x: &Ball) -> [Ball; 4] {
    let bits = x.precision();
    let negligible = x.negligible_size();
    let mut sums = [Ball::zero(), x.clone(), Ball::zero(), Ball::zero()];
    let mut term = x.clone();
    for k in 2..bits {
        term = (&term * x).divided(k);
        sums[k as usize % 4] = &sums[k as usize % 4] + &term;
        if term.size() <= negligible {
            break;
        }
    }
    let tail = term.symmetric();
    sums.map(|sum| &sum + &tail)
}

/// `t + t·z/3 + t·z²/5 + …` for `|z| ≤ 1/2`, given the product with z as `times_z`. That is atan t
/// for z = −t², and artanh t for z = t². The tail is at most the last power, as above.
fn odd_series(t: &Ball, times_z: impl Fn(&Ball) -> Ball) -> Ball {
    let bits = t.precision();
    let negligible = t.negligible_size();
    let mut sum = t.clone();
    let mut power = t.clone();
    for k in 1..bits {
        power = times_z(&power);
        sum = &sum + &power.divided(2 * k + 1);
        if power.size() <= negligible {
            break;
        }
    }
    &sum + &power.symmetric()
}

/// π = 16·atan(1/5) − 4·atan(1/239), which is Machin's formula.
fn machin(precision: u64) -> Ball {
    let one = Ball::from(1).with_precision(precision);
    let arccotangent = |n: u64| odd_series(&one.divided(n), |power| -&power.divided(n * n));
    &arccotangent(5).scaled(4) - &arccotangent(239).scaled(2)
}

#[doc(hidden)]
impl Ball {
    /// π at a working precision, and right to that many bits up to 2¹⁵.
    pub fn pi(precision: u64) -> Self {
        static LEVELS: [OnceLock<Ball>; PI_LEVELS] = [const { OnceLock::new() }; PI_LEVELS];
        // The level depends only on the request, so the result does not depend on earlier ones.
        let last = PI_LEVELS - 1;
        let level = (0..last).find(|level| LEAST_PI_BITS << level >= precision).unwrap_or(last);
        LEVELS[level]
            .get_or_init(|| machin((LEAST_PI_BITS << level) + GUARD))
            .with_precision(precision)
    }

    /// The sine and the cosine; [−1, 1] for a ball that is wide or beyond 2⁸¹⁹².
    pub fn sin_cos(&self) -> (Self, Self) {
        let one = Self::from(1);
        let Some((quarters, rest)) = self.quarter_turns() else {
            let any = one.with_precision(self.precision()).symmetric();
            return (any.clone(), any);
        };
        let halvings = rest.halvings();
        let [fourth, first, second, third] = exponential_sums(&rest.scaled(-halvings));
        let mut sin = &first - &third;
        // 1 − cos, which unlike the cosine loses nothing when the angle is doubled.
        let mut versine = &second - &fourth;
        for _ in 0..halvings {
            (sin, versine) = ((&sin * &(&one - &versine)).scaled(1), (&sin * &sin).scaled(1));
        }
        let sin = sin.with_precision(self.precision());
        let cos = (&one - &versine).with_precision(self.precision());
        match quarters & 3 {
            0 => (sin, cos),
            1 => (cos, -&sin),
            2 => (-&sin, -&cos),
            _ => (-&cos, sin),
        }
    }

    /// The exponential; `None` beyond about ±2⁴⁷.
    pub fn exp(&self) -> Option<Self> {
        Some(self.guarded().exp_unrounded()?.with_precision(self.precision()))
    }

    /// The hyperbolic sine and cosine; `None` for a ball that is wide or beyond about ±2⁴⁷.
    pub fn sinh_cosh(&self) -> Option<(Self, Self)> {
        let x = self.guarded();
        let (sinh, cosh) = if x.size() <= 0 {
            let [fourth, first, second, third] = exponential_sums(&x);
            (&first + &third, &Self::from(1) + &(&second + &fourth))
        } else {
            let rising = x.exp_unrounded()?.scaled(-1);
            let falling = rising.recip()?.scaled(-2);
            (&rising - &falling, &rising + &falling)
        };
        Some((sinh.with_precision(self.precision()), cosh.with_precision(self.precision())))
    }

    /// The natural logarithm; `None` unless the ball is positive and well clear of zero, and its
    /// exponential is within budget.
    pub fn ln(&self) -> Option<Self> {
        Some(self.guarded().ln_unrounded()?.with_precision(self.precision()))
    }

    /// The arctangent; [−2, 2] for a wide ball.
    pub fn atan(&self) -> Self {
        let angle = self.guarded().atan_unrounded();
        angle.unwrap_or_else(|| Self::from(2).symmetric()).with_precision(self.precision())
    }

    /// The real `n`-th root; `None` if `n` is zero, if it is even and the ball negative, or if the
    /// absolute value has no [`ln`](Self::ln).
    pub fn root(&self, n: u32) -> Option<Self> {
        match self.sign()? {
            _ if n == 0 => None,
            Ordering::Equal => Some(self.clone()),
            Ordering::Less if n.is_multiple_of(2) => None,
            Ordering::Less => Some(-&(-self).root(n)?),
            Ordering::Greater => {
                let root = self.guarded().ln_unrounded()?.divided(n.into()).exp_unrounded()?;
                Some(root.with_precision(self.precision()))
            }
        }
    }
}

impl Ball {
    /// A `k` with `|x| < 2ᵏ` for all members. It is far from overflow, so it may be added to.
    pub(crate) fn size(&self) -> i64 {
        self.midpoint_exponent().max(self.radius_exponent()).map_or(-FAR, |k| k.min(FAR) + 1)
    }

    /// The size at which a series that starts with this ball may stop.
    fn negligible_size(&self) -> i64 {
        (self.size() - self.precision() as i64).max(-FAR)
    }

    /// The same number at the precision of intermediate results.
    fn guarded(&self) -> Self {
        self.with_precision(self.precision().min(MAX_PRECISION) + GUARD)
    }

    /// How often to halve this ball before summing a series. It ends up below one, and the
    /// doublings that follow cost about as much as the terms.
    fn halvings(&self) -> i64 {
        (self.size() + self.precision().isqrt() as i64 / 2).max(0)
    }

    /// An integer k, modulo 2⁶⁴, and `self − k·π/2` with guard bits, whose midpoint is below 0.7855
    /// in size. `None` if the ball is huge, or its radius is one or more.
    pub(super) fn quarter_turns(&self) -> Option<(i64, Self)> {
        let size = self.size();
        if size > MAX_ANGLE_BITS || self.radius_exponent().is_some_and(|k| k > 0) {
            return None;
        }
        let x = self.guarded();
        let precision = x.precision() + size.max(0) as u64;
        let half_pi = Self::pi(precision).scaled(-1);
        let quarters = if size <= FLOAT_ANGLE_BITS {
            Integer::from((x.to_f64() * FRAC_2_PI).round() as i64)
        } else {
            let (quotient, _) = (&x.midpoint() * &half_pi.recip()?).midpoint().to_rationals();
            Integer::rounding_from(quotient, RoundingMode::Nearest).0
        };
        let rest = &x - &(&half_pi * &Self::from_integer(&quarters, precision));
        Some((i64::wrapping_from(&quarters), rest.with_precision(x.precision())))
    }

    fn exp_unrounded(&self) -> Option<Self> {
        if self.size() > MAX_EXPONENT_BITS {
            return None;
        }
        // Each squaring doubles the relative error, so it is given one more bit.
        let halvings = self.halvings();
        let x = self.with_precision(self.precision() + (halvings as u64).saturating_sub(GUARD / 2));
        let sums = exponential_sums(&x.scaled(-halvings));
        let small = sums.iter().fold(Self::from(1), |total, sum| &total + sum);
        Some((0..halvings).fold(small, |power, _| &power * &power))
    }

    /// For any y, ln x = y + 2·artanh t with t = (x − eʸ)/(x + eʸ). A good guess makes t tiny.
    fn ln_unrounded(&self) -> Option<Self> {
        if self.sign()? != Ordering::Greater {
            return None;
        }
        // A number near one is not scaled, so that its small logarithm is not a difference.
        let power = Some(self.midpoint_exponent()?).filter(|k| k.abs() > 1).unwrap_or(0);
        let guess = libm::log(self.scaled(-power).to_f64()) + power as f64 * LN_2;
        let guess = Self::from_f64(guess, self.precision())?;
        let near = guess.exp_unrounded()?;
        let t = &(self - &near) * &(self + &near).recip()?;
        let square = &t * &t;
        (t.size() < 0).then(|| &guess + &odd_series(&t, |power| power * &square).scaled(1))
    }

    /// For |y| < 2, atan x = y + atan t with t = (x·cos y − sin y)/(cos y + x·sin y), if the divisor
    /// is positive: it has the sign of cos(atan x − y), and that angle is below 3π/2 in size.
    fn atan_unrounded(&self) -> Option<Self> {
        let guess = Self::from_f64(libm::atan(self.to_f64()), self.precision())?;
        let (sin, cos) = guess.sin_cos();
        let divisor = &cos + &(self * &sin);
        let t = &(&(self * &cos) - &sin) * &divisor.recip()?;
        let square = -&(&t * &t);
        (divisor.sign()? == Ordering::Greater
            && t.size() < 0
            && guess.midpoint_exponent() <= Some(1))
        .then(|| &guess + &odd_series(&t, |power| power * &square))
    }
}
