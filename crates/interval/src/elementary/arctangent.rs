//! The arctangent of an interval.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4};

use super::{around, odd_increasing, polynomial};
use crate::Interval;

/// In units of u: the 6.1u that is proved below, and one more for `around`.
const ERROR: f64 = 8.0;

/// The floats nearest to atan(j/8).
pub(super) const EIGHTHS: [f64; 9] = [
    0.0,
    0.12435499454676144,
    0.24497866312686414,
    0.35877067027057225,
    0.4636476090008061,
    0.5585993153435624,
    0.6435011087932844,
    0.7188299996216245,
    FRAC_PI_4,
];

/// 1/3, 1/5 and so on.
const INVERSE_ODDS: [f64; 10] = {
    let mut entries = [0.0; 10];
    let mut i = 0;
    while i < entries.len() {
        entries[i] = 1.0 / (2 * i + 3) as f64;
        i += 1;
    }
    entries
};

/// `artanh t` if `z` is the rounded `t²`, and `atan t` if it is `−t²`; within 1.08u for `|t| < 0.1716`.
///
/// **Proof.** The polynomial is below 0.34 and is off by 1.04u. Its product with tz has three more
/// roundings, so is off by 2.06u·|tz| < 0.061u·|t|. The series is cut at 0.006u·|t|, the result is at
/// least 0.99·|t|, and the sum loses u.
#[inline(always)]
pub(super) fn odd_series(t: f64, z: f64) -> f64 {
    t + t * z * polynomial(z, &INVERSE_ODDS)
}

/// `atan x` within 3.3u, for `0 ≤ x ≤ 1`.
///
/// **Proof.** With c = ⌊8x⌋/8, atan x = atan c + atan t, where t = (x − c)/(1 + xc) ≤ 1/8.
/// 1. If c = 0, then t = x exactly, and the only error is that of the series.
/// 2. Otherwise x − c is exact, as c ≤ x ≤ 2c, and xc ≤ 1. So t is within 2.5u, and atan t within 3.6u.
/// 3. That term is at most half of the sum, the other is within u, and the sum loses u.
#[inline]
fn up_to_one(x: f64) -> f64 {
    let eighths = (8.0 * x) as u8;
    let c = f64::from(eighths) / 8.0;
    let t = (x - c) / (1.0 + x * c);
    EIGHTHS[usize::from(eighths)] + odd_series(t, -t * t)
}

impl Interval {
    /// The arctangents of the members.
    pub fn atan(self) -> Self {
        odd_increasing(self, |x| {
            // Above one, the result is at least π/4, and so at least the angle that is subtracted.
            // That is within 4.3u, the constant is off by 0.71u of π/4, and the difference loses u.
            around(if x <= 1.0 { up_to_one(x) } else { FRAC_PI_2 - up_to_one(1.0 / x) }, ERROR)
        })
    }
}
