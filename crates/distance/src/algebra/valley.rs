//! Signs along the floor of a narrow, curved valley, such as a factor has beside a cuspidal edge.
//!
//! Rectangles small enough to fit such a valley would be far too many, so its floor is followed.
//!
//! **Claim.** Let F have ∂²F/∂t² ≥ m > 0 on the square, and let the curve t = c(s) stay in it. Put
//! φ(s) = F(s, c(s)) and ψ(s) = ∂F/∂t(s, c(s)). If φ > ψ²/2m throughout, F has no zero on the
//! square. If φ < 0 throughout, it has no multiple zero there.
//!
//! 1. By Taylor's theorem in t, F ≥ φ + ψ·d + m·d²/2, where d = t − c(s). That is least at
//!    d = −ψ/m, so F ≥ φ − ψ²/2m.
//! 2. Where ∂F/∂t vanishes, F is least for that s, and so at most φ. So if φ is negative, F and
//!    ∂F/∂t have no common zero.
//!
//! Any curve gives a proof. The one taken is a parabola through three points of the floor.

use isotopy_geometry::lesser;

use super::PlaneSeries;
use super::plane_series::{LARGEST_ERROR, MOST_DEGREE, ROUNDING, least_on_segment};

/// What was proved of a polynomial on the whole square.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Valley {
    /// It has no zero, and is positive or not.
    Signed(bool),
    /// It has no multiple zero.
    Smooth,
    /// Nothing, because rounding hides the sign on the floor.
    Noisy,
    /// Nothing.
    Unknown,
}

/// A polynomial in s, by ascending degree.
type Line = [f64; 2 * MOST_DEGREE + 1];

/// The floor is sampled at zero and at plus or minus this, which is about √3/2: Chebyshev's points
/// for a quadratic.
const SAMPLE: f64 = 0.866;
const NEWTON_STEPS: usize = 4;

/// The curve stays in the square if the sizes of its coefficients add up to at most one. Their
/// computed sum, which is rounded twice, must be below this.
const INSIDE: f64 = 0.99;

/// Covers the roundings in ψ²/2m, and the one in the difference that it is compared with. The bound
/// on ψ is a sum of 26 nonnegative numbers and is squared, so there are fewer than 64, of 2⁻⁵³
/// each. Those in the coefficients of φ and ψ, and in m, may cancel; [`ROUNDING`] covers them.
const INFLATE: f64 = 1.01;

/// Follows a valley that runs across t.
pub(crate) fn valley(series: &PlaneSeries) -> Valley {
    let degree = series.degree;
    // A derivative multiplies the error by at most this.
    let Some(gain) = series.true_degree.map(|degree| degree as f64) else { return Valley::Unknown };
    let error = series.error + ROUNDING * series.size();

    // The claim is about `sign` times the polynomial. For m, the term in t² must outweigh the
    // others.
    let sign = if series.get(0, 2) < 0.0 { -1.0 } else { 1.0 };
    let terms = (2..=degree).flat_map(|j| (0..=degree - j).map(move |i| (i, j))).skip(1);
    let others: f64 = terms.map(|(i, j)| (j * (j - 1)) as f64 * series.get(i, j).abs()).sum();
    let convexity = 2.0 * series.get(0, 2).abs() - others - gain * gain * error;
    let is_convex = convexity > 0.0 && error < LARGEST_ERROR;
    if !is_convex {
        return Valley::Unknown;
    }
    let [left, middle, right] = [-SAMPLE, 0.0, SAMPLE].map(|s| floor(series, s));
    let curve = [
        middle,
        (right - left) / (2.0 * SAMPLE),
        (right + left - 2.0 * middle) / (2.0 * SAMPLE * SAMPLE),
    ];
    // This also keeps errors from growing in the products below.
    let is_inside = curve.iter().map(|c| c.abs()).sum::<f64>() < INSIDE;
    if !is_inside {
        return Valley::Unknown;
    }

    // φ and ψ, by Horner's rule in t with its derivative.
    let [mut value, mut slope]: [Line; 2] = [[0.0; _]; 2];
    for j in (0..=degree).rev() {
        let below =
            |line: &Line, k: usize| (0..3.min(k + 1)).map(|n| curve[n] * line[k - n]).sum::<f64>();
        for k in (0..=2 * (degree - j)).rev() {
            slope[k] = below(&slope, k) + value[k];
            value[k] = below(&value, k) + series.get(k, j);
        }
    }
    let steepest = slope.iter().map(|c| c.abs()).sum::<f64>() + gain * error;
    if least(&value, sign) - error > INFLATE * steepest * (steepest / (2.0 * convexity)) {
        Valley::Signed(sign > 0.0)
    } else if least(&value, -sign) > error {
        Valley::Smooth
    } else if value[0].abs() < 2.0 * series.noise {
        Valley::Noisy
    } else {
        Valley::Unknown
    }
}

/// About where the derivative in t vanishes, by Newton's method.
fn floor(series: &PlaneSeries, s: f64) -> f64 {
    let mut column = [0.0; MOST_DEGREE + 1];
    for (j, own) in column.iter_mut().enumerate().take(series.degree + 1) {
        *own = (0..=series.degree - j).rev().fold(0.0, |sum, i| sum * s + series.get(i, j));
    }
    (0..NEWTON_STEPS).fold(0.0, |t, _| {
        let step = |(slope, bend), j: usize| (slope * t + j as f64 * column[j], bend * t + slope);
        let (slope, bend) = (1..=series.degree).rev().fold((0.0, 0.0), step);
        t - slope / bend
    })
}

/// A lower bound of `sign` times a polynomial on [−1, 1], up to rounding.
fn least(line: &Line, sign: f64) -> f64 {
    let half = |way: f64| least_on_segment([sign * line[0], way * line[1], sign * line[2]]).0;
    lesser(half(1.0), half(-1.0)) - line[3..].iter().map(|c| c.abs()).sum::<f64>()
}
