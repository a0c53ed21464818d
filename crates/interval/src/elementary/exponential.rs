//! The exponential and the hyperbolic functions of an interval.

use std::f64::consts::LOG2_E;

use isotopy_base::power_of_two;

use super::{
    around, clamped, increasing, inverse_factorials, nearest_integer, odd_increasing, polynomial,
};
use crate::Interval;

/// Two floats whose sum is within 2⁻⁸⁶ of ln 2: a multiple of 2⁻³², and one below 2⁻³³.
pub(super) const LN_2: [f64; 2] = [0.6931471806019545, -4.2009150726810846e-11];
/// Beyond ± this, exp, sinh and cosh are above every float or below every positive one, so the
/// enclosure at the limit holds further out too.
const LIMIT: f64 = 750.0;
/// A factor near one times a power of two up to this size is a normal number.
const SAFE_POWER: i64 = 1000;
/// From this power of two on, e⁻ˣ is under 2⁻¹⁰⁰ of eˣ, and any such amount may stand in for it.
const ONE_SIDED: i64 = 60;

// In units of u: the errors that are proved below, and one more for `around`.
const EXP_ERROR: f64 = 4.0;
const SINH_COSH_ERROR: f64 = 6.0;
const TANH_ERROR: f64 = 9.0;

const EXPONENTIAL: [f64; 12] = inverse_factorials(2, 1);
const HYPERBOLIC_SINE: [f64; 10] = inverse_factorials(3, 2);

/// A factor y and a power k such that `y·2ᵏ` is within a relative 2.6u of `eˣ`, for `|x| ≤ LIMIT`.
///
/// **Proof.** Let `LN_2` = [a, b].
/// 1. The product ka is exact. So is x − ka: unless k = 0, it is a multiple of 2⁻⁵⁴ below 1/2.
/// 2. So |r| < 0.3466, and r is within u·|r| + 2⁻⁷⁴ of x − k·ln 2. That changes eʳ by 0.35u.
/// 3. The polynomial is below 0.564 and is off by 1.9u. Its product with r² has two more roundings,
///    so is off by 3.03u·r² < 0.37u. The series is cut at 0.04u, and adding r loses 0.42u.
/// 4. As eʳ > 0.707, step 3 is a relative 1.18u. Adding one loses u more.
#[inline(always)]
pub(super) fn exp_parts(x: f64) -> (f64, i64) {
    let (k, power) = nearest_integer(x * LOG2_E);
    let r = x - k * LN_2[0] - k * LN_2[1];
    (1.0 + (r + r * r * polynomial(r, &EXPONENTIAL)), power)
}

/// Encloses `factor·2^power`, for a factor between 1/4 and 4 and a power below 2000 in size.
#[inline(always)]
pub(super) fn scaled(factor: Interval, power: i64) -> Interval {
    if power.abs() <= SAFE_POWER {
        let scale = power_of_two(power);
        return Interval::between(factor.lo() * scale, factor.hi() * scale);
    }
    // Only the second product can round, and one step outward makes up for it.
    let end = |x: f64| x * power_of_two(power / 2) * power_of_two(power - power / 2);
    Interval::new(end(factor.lo()).next_down().max(0.0), end(factor.hi()).next_up())
}

#[inline(always)]
fn exp_at(x: f64) -> Interval {
    if x == 0.0 {
        return Interval::ONE;
    }
    let (factor, power) = exp_parts(x.clamp(-LIMIT, LIMIT));
    scaled(around(factor, EXP_ERROR), power)
}

/// `sinh x` within 2.1u, for `0 ≤ x < 1`.
///
/// **Proof.** The polynomial is below 0.176 and is off by 0.56u. Its product with x³ has three more
/// roundings, so is off by 1.09u·x, which covers the cut of the series. The sum loses u.
#[inline]
fn small_sinh(x: f64) -> f64 {
    let z = x * x;
    x + x * z * polynomial(z, &HYPERBOLIC_SINE)
}

/// The hyperbolic sine and cosine of a number x ≥ 0, in units of `2^power`.
///
/// **Claim.** The cosine is within 4.2u. For x ≥ 1 the sine is within 4.6u, and their rounded
/// quotient within 4.8u of tanh x.
///
/// **Proof.**
/// 1. The error of [`exp_parts`] amounts to moving x by 2.6u. That changes cosh by a relative 2.6u,
///    and for x ≥ 1, sinh by 2.6u·coth 1 < 3.42u and tanh by 2.6u·2/sinh 2 < 1.44u.
/// 2. The falling term is rounded once. It is at most half of the cosine, and for x ≥ 1, under 0.16
///    of either. The sum, the difference and the quotient each lose u.
struct Hyperbolic {
    sinh: f64,
    cosh: f64,
    power: i64,
}

impl Hyperbolic {
    #[inline]
    fn new(x: f64) -> Self {
        let (rising, power) = exp_parts(x.min(LIMIT));
        let falling = power_of_two(-2 * power.min(ONE_SIDED)) / rising;
        Self { sinh: rising - falling, cosh: rising + falling, power: power - 1 }
    }
}

impl Interval {
    /// The exponentials of the members. The lower end is never negative.
    pub fn exp(self) -> Self {
        increasing(self, exp_at)
    }

    /// The hyperbolic sines of the members.
    pub fn sinh(self) -> Self {
        odd_increasing(self, |x| {
            if x < 1.0 {
                return around(small_sinh(x), SINH_COSH_ERROR);
            }
            let Hyperbolic { sinh, power, .. } = Hyperbolic::new(x);
            scaled(around(sinh, SINH_COSH_ERROR), power)
        })
    }

    /// The hyperbolic cosines of the members. The lower end is never below one.
    pub fn cosh(self) -> Self {
        increasing(self.abs(), |x| {
            if x == 0.0 {
                return Self::ONE;
            }
            let Hyperbolic { cosh, power, .. } = Hyperbolic::new(x);
            clamped(scaled(around(cosh, SINH_COSH_ERROR), power), 1.0, f64::INFINITY)
        })
    }

    /// The hyperbolic tangents of the members, within [−1, 1].
    pub fn tanh(self) -> Self {
        odd_increasing(self, |x| {
            let Hyperbolic { sinh, cosh, power } = Hyperbolic::new(x);
            // Below one, the quotient is within 2.1u + 4.2u + u.
            let tanh =
                if x < 1.0 { small_sinh(x) / (cosh * power_of_two(power)) } else { sinh / cosh };
            clamped(around(tanh, TANH_ERROR), 0.0, 1.0)
        })
    }
}
