//! Sine, cosine and tangent of an interval.

use std::f64::consts::FRAC_2_PI;

use isotopy_base::power_of_two;

use super::{clamped, inverse_factorials, nearest_integer, polynomial};
use crate::rounding::UNIT;
use crate::{Ball, Interval};

/// Three floats whose sum is within 2⁻¹²¹ of π/2. The first is a multiple of 2⁻³², the first two
/// have at most 33 bits, and the last is below 2⁻⁶⁷.
pub(super) const HALF_PI: [f64; 3] =
    [1.5707963267341256, 6.077100506303966e-11, 2.0222662487959506e-21];
/// Up to here the number of quarter turns has at most 20 bits. Beyond, balls reduce the argument.
const MODERATE: f64 = power_of_two(20);
/// Bits of a reduction by balls. It only decides how narrow results are: 64 may cancel.
const REDUCTION_BITS: u64 = 128;
/// An interval wider than this holds a whole period.
const OVER_A_PERIOD: f64 = 6.3;
/// Within this distance h of a point, the term h²/2 of Taylor's formula is below u/256.
const NARROW: f64 = power_of_two(-30);
/// One evaluation serves an interval whose width is under this part of the sine and the cosine.
/// Nearer to a zero, its result would not be tight relative to the end that is nearer to zero.
const CLEAR_OF_ZEROS: f64 = 1.0 / 64.0;
/// Covers the 4.95u of [`Angle::sin_cos`], u/256 for curvature, and u for rounding an end.
const ERROR: f64 = 6.0 * UNIT;
/// Covers, in width times slope, the 4.95u of the slope and five roundings.
const INFLATE: f64 = 1.0 + 12.0 * UNIT;

const SINE: [f64; 8] = inverse_factorials(3, 2);
const COSINE: [f64; 8] = inverse_factorials(2, 2);

/// The number `quarters·π/2 + r`, where `|r − rest| ≤ 2.001u·|rest| + slack/2` and `|rest| < 0.7855`.
#[derive(Clone, Copy)]
struct Angle {
    /// Known modulo 2⁶⁴.
    quarters: i64,
    rest: f64,
    slack: f64,
}

impl Angle {
    /// Reduces a finite `x`.
    ///
    /// **Proof**, for moderate x, with k quarters and `HALF_PI` = [a, b, c]. For k = 0 all is exact.
    /// 1. k is within 1/2 + 2⁻³² of 2x/π, so |r| < 0.7854. The products ka and kb fit 53 bits.
    /// 2. As |x| > 1/2, x − ka is a multiple of 2⁻⁵³. It is below one, so it is exact.
    /// 3. The next difference loses u·(|rest| + |kc|), the product kc loses u·|kc|, and the last
    ///    difference u·|rest|. With the error of the constant, all that is not relative to the rest
    ///    is at most |k|·(2·2⁻¹²⁰ + 2⁻¹²¹) < |k|·2⁻¹¹⁸.
    #[inline(always)]
    fn new(x: f64) -> Self {
        if x.abs() > MODERATE {
            return Self::huge(x);
        }
        let (k, quarters) = nearest_integer(x * FRAC_2_PI);
        let rest = x - k * HALF_PI[0] - k * HALF_PI[1] - k * HALF_PI[2];
        Self { quarters, rest, slack: k.abs() * power_of_two(-117) + f64::MIN_POSITIVE }
    }

    #[cold]
    fn huge(x: f64) -> Self {
        let exact = |x: f64| Ball::from_f64(x, REDUCTION_BITS).expect("the number is finite");
        let (quarters, ball) = exact(x).quarter_turns().expect("every float is within the budget");
        let rough = ball.to_f64();
        let rest = rough + (&ball - &exact(rough)).to_f64();
        Self { quarters, rest, slack: 2.0 * (&ball - &exact(rest)).to_interval().magnitude() }
    }

    /// The sine and the cosine, each within `4.95u·|itself| + slack/2`.
    ///
    /// **Proof.** Let r be the rest and z = r² < 0.6171, so that |sin r| > 0.9·|r| and cos r > 0.707.
    /// 1. The sine's polynomial is at most 1/6 and is off by 0.54u. Its product with rz has three
    ///    more roundings, so is off by 1.04u·|r|·z < 0.72u·|sin r|. The series is cut at 0.01u.
    /// 2. The cosine's is at most 1/2 and is off by 1.66u. Its product with z has two more roundings,
    ///    so is off by 2.66u·z < 2.33u·cos r. The series is cut at 0.03u.
    /// 3. The last difference adds u to each. The error 2.001u·|r| of the rest adds 2.01u to the
    ///    sine, as r·cot r ≤ 1, and 1.58u to the cosine, as r·tan r < 0.786.
    /// 4. If a product underflows, the sine is r and the cosine 1, which are within u.
    #[inline(always)]
    fn sin_cos(self) -> (f64, f64) {
        let r = self.rest;
        let z = r * r;
        let sin = r - r * z * polynomial(-z, &SINE);
        let cos = 1.0 - z * polynomial(-z, &COSINE);
        // A table, since a branch on the quadrant would often be mispredicted.
        let cycle = [sin, cos, -sin, -cos];
        let quadrant = (self.quarters & 3) as usize;
        (cycle[quadrant], cycle[(quadrant + 1) & 3])
    }

    /// Encloses a value of [`Self::sin_cos`] plus anything between zero and `drift`.
    #[inline(always)]
    fn enclose(self, value: f64, drift: f64) -> Interval {
        let error = value.abs() * ERROR + self.slack;
        let (fall, rise) = if drift < 0.0 { (drift, 0.0) } else { (0.0, drift) };
        clamped(Interval::between(value + (fall - error), value + (rise + error)), -1.0, 1.0)
    }

    /// Encloses the sine and the cosine.
    #[inline(always)]
    fn enclosures(self) -> (Interval, Interval) {
        let (sin, cos) = self.sin_cos();
        (self.enclose(sin, 0.0), self.enclose(cos, 0.0))
    }
}

/// What decides the ranges of the circular functions on an interval shorter than about a period.
struct Arc {
    /// The sine and the cosine at each end.
    ends: [(Interval, Interval); 2],
    /// Bit j is set if a member may be j quarter turns, modulo whole turns.
    passes: u8,
}

impl Arc {
    /// `None` if `x` holds a whole period.
    #[inline(always)]
    fn new(x: Interval) -> Option<Self> {
        if x.hi() - x.lo() > OVER_A_PERIOD {
            return None;
        }
        let (start, end) = (Angle::new(x.lo()), Angle::new(x.hi()));
        // The multiple of π/2 that is nearest to an end is left out only if it is surely outside.
        let first = start.quarters.wrapping_add(i64::from(start.rest > start.slack));
        let last = end.quarters.wrapping_sub(i64::from(end.rest < -end.slack));
        let count = last.wrapping_sub(first).wrapping_add(1).clamp(0, 4);
        let run = ((1u8 << count) - 1) << (first & 3);
        let at = |x: f64, angle: Angle| {
            if x == 0.0 { (Interval::ZERO, Interval::ONE) } else { angle.enclosures() }
        };
        Some(Self { ends: [at(x.lo(), start), at(x.hi(), end)], passes: (run | run >> 4) & 0b1111 })
    }

    /// The range of a wave that has the values `ends`, and its crest at `crest` quarter turns.
    #[inline]
    fn wave(&self, ends: Interval, crest: u8) -> Interval {
        let passes = |quarter: u8| self.passes >> quarter & 1 == 1;
        let lo = if passes(crest + 2) { -1.0 } else { ends.lo() };
        let hi = if passes(crest) { 1.0 } else { ends.hi() };
        Interval::between(lo, hi)
    }
}

impl Interval {
    /// The sines of the members.
    #[inline]
    pub fn sin(self) -> Self {
        self.sin_cos().0
    }

    /// The cosines of the members.
    #[inline]
    pub fn cos(self) -> Self {
        self.sin_cos().1
    }

    /// The sines and the cosines of the members, for the price of one.
    ///
    /// ```
    /// use isotopy_interval::Interval;
    ///
    /// // The sine has a maximum between 1 and 2, and the cosine a zero.
    /// let (sin, cos) = Interval::new(1.0, 2.0).sin_cos();
    /// assert!(sin.lo() > 0.84 && sin.hi() == 1.0);
    /// assert!(cos.contains_zero());
    /// ```
    pub fn sin_cos(self) -> (Self, Self) {
        let width = (self.hi() - self.lo()) * INFLATE;
        if width <= NARROW {
            // For 0 ≤ t ≤ h, sin(a + t) = sin a·cos t + cos a·sin t. The first term is within
            // |sin a|·h²/2 of sin a, and the second lies between zero and h·cos a. Likewise the cosine.
            let angle = Angle::new(self.lo());
            let (sin, cos) = angle.sin_cos();
            if width < CLEAR_OF_ZEROS * (sin * cos).abs() {
                return (angle.enclose(sin, width * cos), angle.enclose(cos, -width * sin));
            }
        }
        let Some(arc) = Arc::new(self) else {
            return (Self::new(-1.0, 1.0), Self::new(-1.0, 1.0));
        };
        let [start, end] = arc.ends;
        (arc.wave(start.0.hull(end.0), 1), arc.wave(start.1.hull(end.1), 0))
    }

    /// The tangents of the members; the whole line if there is a pole among them.
    pub fn tan(self) -> Self {
        const POLES: u8 = 0b1010;
        let Some(arc) = Arc::new(self).filter(|arc| arc.passes & POLES == 0) else {
            return Self::ENTIRE;
        };
        let [start, end] =
            arc.ends.map(|(sin, cos)| if sin == Self::ZERO { sin } else { sin / cos });
        start.hull(end)
    }
}
