//! Signs along the floor of a narrow, curved valley, such as a factor has beside a cuspidal edge.
//!
//! Rectangles small enough to fit such a valley would be far too many, so its floor is followed.
//!
//! **Claim.** Let F have ∂²F/∂t² ≥ m > 0 on the square, and let the curve t = c(s) stay in it. Put
//! φ(s) = F(s, c(s)) and ψ(s) = ∂F/∂t(s, c(s)).
//!
//! 1. By Taylor's theorem in t, F ≥ φ − ψ²/2m. So if that is positive, F has no zero.
//! 2. Where ∂F/∂t vanishes, F is least for that s, and so at most φ. So if φ is negative, F and
//!    ∂F/∂t have no common zero.

use isotopy_geometry::lesser;

use super::Series;
use super::series::{LARGEST_ERROR, MOST_DEGREE, ROUNDING, least_on_segment};

/// What was proved of a polynomial on the whole square.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Valley {
    /// It has no zero, and is positive or not.
    Signed(bool),
    /// It has no multiple zero.
    Smooth,
    /// Nothing, because rounding hides the sign on the floor.
    Noisy,
    Unknown,
}

/// A polynomial in s, by ascending degree.
type Line = [f64; 2 * MOST_DEGREE + 1];

/// Chebyshev's nodes for a quadratic are zero and plus or minus this.
const NODE: f64 = 0.866;

/// Follows a valley that runs across t.
pub(crate) fn valley(series: &Series) -> Valley {
    let (degree, gain) = (series.degree, series.true_degree as f64);
    let error = series.error + ROUNDING * series.size();
    let sign = if series.get(0, 2) < 0.0 { -1.0 } else { 1.0 };
    let terms = (2..=degree).flat_map(|j| (0..=degree - j).map(move |i| (i, j))).skip(1);
    let others: f64 = terms.map(|(i, j)| (j * (j - 1)) as f64 * series.get(i, j).abs()).sum();
    let convexity = 2.0 * series.get(0, 2).abs() - others - gain * gain * error;
    let is_convex = convexity > 0.0 && error < LARGEST_ERROR;
    if !is_convex {
        return Valley::Unknown;
    }
    let [left, middle, right] = [-NODE, 0.0, NODE].map(|s| floor(series, s));
    let curve = [
        middle,
        (right - left) / (2.0 * NODE),
        (right + left - 2.0 * middle) / (2.0 * NODE * NODE),
    ];
    // This also keeps errors from growing in the products below.
    let is_inside = curve.iter().map(|c| c.abs()).sum::<f64>() < 0.99;
    if !is_inside {
        return Valley::Unknown;
    }

    // Horner's rule in t, with its derivative.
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
    // The factor covers the roundings in this term.
    if least(&value, sign) - error > 1.01 * steepest * (steepest / (2.0 * convexity)) {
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
fn floor(series: &Series, s: f64) -> f64 {
    let mut column = [0.0; MOST_DEGREE + 1];
    for (j, own) in column.iter_mut().enumerate().take(series.degree + 1) {
        *own = (0..=series.degree - j).rev().fold(0.0, |sum, i| sum * s + series.get(i, j));
    }
    (0..4).fold(0.0, |t, _| {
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
