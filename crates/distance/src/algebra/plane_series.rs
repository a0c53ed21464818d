//! A factor on a plane rectangle, as a polynomial in two coordinates s and t within ±1.
//!
//! It comes from the factor itself, and is cut off at a fixed degree. The `Series` of the `pvmesh`
//! crate has three variables, comes from a cell's Bernstein table, and keeps every term.

use isotopy_geometry::{greater, lesser};
use isotopy_interval::horner::{self, OFFSET_ERROR};

use super::{Charted, Rounded};
use crate::polygon::Flat;

/// A factor of up to this degree is expanded in full.
pub(super) const MOST_DEGREE: usize = 12;
/// Any other is cut off here, and the rest of it is bounded.
const CUT_DEGREE: usize = 7;
const LENGTH: usize = start(MOST_DEGREE + 1);

/// Exceeds the rounding error of any bound in this module or in `valley`, relative to the sum of
/// the sizes of the coefficients. None takes a coefficient through more than 128 operations, or
/// forms a value above four times that sum.
pub(super) const ROUNDING: f64 = 256.0 * f64::EPSILON;

/// Makes the computed bound on what was cut off a true one.
///
/// That bound is a sum of products of nonnegative numbers. For each degree of the factor, a summand
/// is rounded at most 12 times in a product with a linear form, and once in the sum that follows.
/// So it falls short by a factor of at most (1 + 2⁻⁵³)^(13·degree + 4), which is below 1.0001 for
/// any degree that fits in 32 bits.
const INFLATE: f64 = 1.01;

/// While an error is below this, the coefficients are too small for any bound to overflow.
pub(super) const LARGEST_ERROR: f64 = 1e280;

/// Where the terms of a total degree start. They ascend by the exponent of t.
const fn start(degree: usize) -> usize {
    degree * (degree + 1) / 2
}

/// A polynomial in s and t, with a bound on its error.
///
/// **Meaning.** Move the rectangle by any vector within its `position_error` on each axis. The
/// exact polynomial there has a total degree of at most `true_degree`, and the differences between
/// its coefficients and these add up to at most `error`.
///
/// An analytic function has no degree. Its *values* are within `error` of this polynomial's, and
/// nothing is known of its derivatives.
#[derive(Clone)]
pub(crate) struct PlaneSeries {
    /// Those past `degree` mean nothing.
    coefficients: [f64; LENGTH],
    pub(super) degree: usize,
    pub(super) true_degree: Option<usize>,
    pub error: f64,
    /// The part of the error that comes from rounding, which no smaller rectangle would cure.
    pub noise: f64,
}

/// A proved lower bound, and a place where the polynomial seems least.
pub(crate) struct Lowest {
    pub bound: f64,
    pub at: [f64; 2],
}

impl PlaneSeries {
    const ZERO: Self =
        Self { coefficients: [0.0; LENGTH], degree: 0, true_degree: None, error: 0.0, noise: 0.0 };

    /// Expands a factor.
    pub fn new(factor: &Rounded, flat: &Flat) -> Self {
        match factor {
            Rounded::Polynomial(poly) => Self::of_polynomial(poly, flat),
            Rounded::Function(function) => Self::of_function(function, flat),
        }
    }

    /// A function that has a sign but no useful series stands as its quotient by its own size.
    fn of_function(function: &Charted, flat: &Flat) -> Self {
        let mut series = Self { error: f64::INFINITY, ..Self::ZERO };
        if let Some(taylor) = function.on_rectangle(flat) {
            for &([i, j, _], term) in &taylor.terms {
                series.degree = series.degree.max(usize::from(i + j));
                series.coefficients[start(usize::from(i + j)) + usize::from(j)] = term.mid();
            }
            series.noise = taylor.noise();
            series.error = INFLATE * (series.noise + taylor.remainder);
        }
        let is_useful = series.error < series.coefficients[0].abs();
        if let Some(is_positive) = (!is_useful).then(|| function.is_positive_about(flat)).flatten()
        {
            series = Self::ZERO;
            series.coefficients[0] = if is_positive { 1.0 } else { -1.0 };
        }
        series
    }

    /// By Horner's rule, in which x, y and z are linear forms in s and t.
    fn of_polynomial(poly: &horner::Rounded, flat: &Flat) -> Self {
        let centre = poly.offset(flat.centre);
        let forms = [0, 1, 2].map(|a| [centre[a], flat.axes[0][a], flat.axes[1][a]]);
        let cut = if poly.degree() <= MOST_DEGREE { MOST_DEGREE } else { CUT_DEGREE };
        let [mut total, mut plane, mut line] = [Self::ZERO; 3];
        for slab in poly.slabs() {
            plane.clear();
            for row in &slab.inner {
                line.clear();
                for term in &row.inner {
                    line.coefficients[0] += term.inner.middle;
                    (0..term.steps).for_each(|_| line.multiply(forms[2], cut));
                }
                plane.add(&line, 1.0);
                (0..row.steps).for_each(|_| plane.multiply(forms[1], cut));
            }
            total.add(&plane, 1.0);
            (0..slab.steps).for_each(|_| total.multiply(forms[0], cut));
        }
        let position_error = flat.position_error + OFFSET_ERROR;
        let reach = forms.map(|[c, s, t]| c.abs() + s.abs() + t.abs() + position_error);
        total.noise = poly.error(reach, position_error);
        total.error = INFLATE * total.error + total.noise;
        total.true_degree = Some(poly.degree());
        total
    }

    fn clear(&mut self) {
        (self.coefficients[0], self.degree, self.error) = (0.0, 0, 0.0);
    }

    #[inline]
    fn terms(&self) -> &[f64] {
        &self.coefficients[..start(self.degree + 1)]
    }

    /// The coefficient of sⁱtʲ.
    #[inline]
    pub fn get(&self, i: usize, j: usize) -> f64 {
        if i + j <= self.degree { self.coefficients[start(i + j) + j] } else { 0.0 }
    }

    /// The sum of the sizes of the coefficients.
    pub(super) fn size(&self) -> f64 {
        self.terms().iter().map(|c| c.abs()).sum()
    }

    #[inline]
    fn add(&mut self, other: &Self, weight: f64) {
        if other.degree > self.degree {
            self.coefficients[start(self.degree + 1)..start(other.degree + 1)].fill(0.0);
            self.degree = other.degree;
        }
        self.coefficients.iter_mut().zip(other.terms()).for_each(|(sum, c)| *sum += weight * c);
        self.error += weight.abs() * other.error;
    }

    /// Multiplies by `c + u·s + v·t`. What would pass the degree `cut` goes into the error.
    #[inline]
    fn multiply(&mut self, [c, u, v]: [f64; 3], cut: usize) {
        let degree = self.degree;
        if degree < cut {
            // Nothing has been cut off yet, so there is no error to multiply.
            self.degree += 1;
            self.coefficients[start(degree + 1)..start(degree + 2)].fill(0.0);
        } else {
            let top: f64 = self.terms()[start(degree)..].iter().map(|c| c.abs()).sum();
            self.error = self.error * c.abs() + (self.error + top) * (u.abs() + v.abs());
        }
        // From the highest degree down, so that each row reads the one below before that changes.
        for k in (1..=self.degree).rev() {
            let (lower, row) = self.coefficients[start(k - 1)..start(k + 1)].split_at_mut(k);
            let mut previous = 0.0;
            for (own, &below) in row.iter_mut().zip(&*lower) {
                *own = c * *own + (u * below + v * previous);
                previous = below;
            }
            row[k] = c * row[k] + v * previous;
        }
        self.coefficients[0] *= c;
    }

    /// The derivative in a direction whose two sizes add up to at most one. It multiplies the sum
    /// of the sizes of any polynomial's coefficients by at most the degree.
    pub fn derivative(&self, [a, b]: [f64; 2]) -> Self {
        let gain = self.true_degree.map_or(f64::INFINITY, |degree| degree as f64);
        let error = gain * (self.error + ROUNDING * self.size());
        let noise = gain * self.noise;
        let mut slope = Self { degree: self.degree.max(1) - 1, error, noise, ..*self };
        for k in 0..=slope.degree {
            for j in 0..=k {
                let [in_s, in_t] = [self.get(k - j + 1, j), self.get(k - j, j + 1)];
                slope.coefficients[start(k) + j] =
                    a * (k - j + 1) as f64 * in_s + b * (j + 1) as f64 * in_t;
            }
        }
        slope
    }

    /// This plus a multiple of another.
    pub fn plus(&self, weight: f64, other: &Self) -> Self {
        let mut sum = self.clone();
        sum.add(other, weight);
        sum.error += ROUNDING * (self.size() + weight.abs() * other.size());
        sum.noise += weight.abs() * other.noise;
        sum.true_degree = self.true_degree.zip(other.true_degree).map(|(a, b)| a.max(b));
        sum
    }

    /// About the value at a point.
    pub fn at(&self, [s, t]: [f64; 2]) -> f64 {
        let in_s =
            |j: usize| (0..=self.degree - j).rev().fold(0.0, |sum, i| sum * s + self.get(i, j));
        (0..=self.degree).rev().fold(0.0, |sum, j| sum * t + in_s(j))
    }

    /// How much the terms of at least this degree vary with s, and with t.
    pub fn variation(&self, least_degree: usize) -> [f64; 2] {
        let mut sums = [0.0; 2];
        for k in least_degree..=self.degree {
            for j in 0..=k {
                let size = self.get(k - j, j).abs();
                sums = [sums[0] + (k - j) as f64 * size, sums[1] + j as f64 * size];
            }
        }
        sums
    }

    /// About the sign in the middle of a polygon, as ±1.
    pub fn likely_sign(&self, corners: &[[f64; 2]]) -> f64 {
        let [s, t] = middle(corners);
        let value = self.get(0, 0)
            + s * (self.get(1, 0) + s * self.get(2, 0) + t * self.get(1, 1))
            + t * (self.get(0, 1) + t * self.get(0, 2));
        if value < 0.0 { -1.0 } else { 1.0 }
    }

    /// Whether the exact polynomial is proved to have no zero on the hull of the corners.
    pub fn is_nonzero(&self, corners: &[[f64; 2]]) -> bool {
        self.lowest(self.likely_sign(corners), corners).bound > 0.0
    }

    /// Bounds `sign` times the exact polynomial from below, on the hull of some points within ±1.
    ///
    /// A barrier clears the set by a fraction of the sag of its triangle, and the sag is quadratic.
    /// So the quadratic part is minimised exactly, and each higher monomial is within ±1.
    pub fn lowest(&self, sign: f64, corners: &[[f64; 2]]) -> Lowest {
        let terms = self.terms();
        let mut quadratic = [0.0; 6];
        quadratic.iter_mut().zip(terms).for_each(|(own, c)| *own = sign * c);
        let higher: f64 = terms.iter().skip(6).map(|c| c.abs()).sum();
        let lower: f64 = quadratic[1..].iter().map(|c| c.abs()).sum();
        let margin = higher + self.error + ROUNDING * (quadratic[0].abs() + lower + higher);
        // The constant term often outweighs all others, and then nothing need be minimised. A NaN
        // or an infinity in any coefficient reaches the margin, and then proves nothing.
        if quadratic[0] - lower - margin > 0.0 {
            return Lowest { bound: quadratic[0] - lower - margin, at: corners[0] };
        }
        let Lowest { bound, at } = least_of_quadratic(quadratic, corners);
        Lowest {
            bound: if margin < LARGEST_ERROR { bound - margin } else { f64::NEG_INFINITY },
            at,
        }
    }
}

/// The mean of some points.
pub(crate) fn middle(corners: &[[f64; 2]]) -> [f64; 2] {
    [0, 1].map(|i| corners.iter().map(|corner| corner[i]).sum::<f64>() / corners.len() as f64)
}

/// The least value of `a + b·x + c·x²` on [0, 1], and its place.
#[inline]
pub(super) fn least_on_segment([a, b, c]: [f64; 3]) -> (f64, f64) {
    if b < 0.0 && -b < 2.0 * c {
        let x = -b / (2.0 * c);
        (a + x * b / 2.0, x)
    } else if b + c < 0.0 {
        (a + b + c, 1.0)
    } else {
        (a, 0.0)
    }
}

/// A lower bound, up to [`ROUNDING`], on a quadratic on the hull of some points.
///
/// 1. Unless it is strictly convex, it is least on the boundary of the hull, and so on a segment
///    between two of the points.
/// 2. If it is, it lies above its tangent plane at any point, and that plane is least at one of the
///    points. The better of two is taken: at the least point of the segments, and at the critical
///    one.
/// 3. Where rounding misjudges the convexity, a change of a few ulps in the mixed coefficient would
///    make the judgement true.
fn least_of_quadratic([c, cs, ct, css, cst, ctt]: [f64; 6], corners: &[[f64; 2]]) -> Lowest {
    let value = |[s, t]: [f64; 2]| c + s * (cs + s * css + t * cst) + t * (ct + t * ctt);
    let slope = |[s, t]: [f64; 2]| [cs + 2.0 * s * css + t * cst, ct + s * cst + 2.0 * t * ctt];
    let mut lowest = Lowest { bound: value(corners[0]), at: corners[0] };
    for (k, &p) in corners.iter().enumerate().skip(1) {
        let (base, [gs, gt]) = (value(p), slope(p));
        for q in &corners[..k] {
            let [s, t] = [q[0] - p[0], q[1] - p[1]];
            let (bound, x) =
                least_on_segment([base, gs * s + gt * t, s * (s * css + t * cst) + t * t * ctt]);
            if bound < lowest.bound {
                lowest = Lowest { bound, at: [p[0] + x * s, p[1] + x * t] };
            }
        }
    }
    // Scaling keeps the determinant from underflowing.
    let size = greater(css, ctt);
    let [ss, st, tt] = [css / size, cst / size, ctt / size];
    let determinant = 4.0 * ss * tt - st * st;
    if !(css > 0.0 && ctt > 0.0 && determinant > 0.0) {
        return lowest;
    }
    let tangent = |p: [f64; 2]| {
        let [gs, gt] = slope(p);
        let rises = corners.iter().map(|q| gs * (q[0] - p[0]) + gt * (q[1] - p[1]));
        Lowest { bound: value(p) + rises.fold(f64::INFINITY, lesser), at: p }
    };
    let critical =
        [ct * st - 2.0 * cs * tt, cs * st - 2.0 * ct * ss].map(|x| x / size / determinant);
    let on_side = tangent(lowest.at);
    match critical.iter().all(|x| x.abs() <= 1.0).then(|| tangent(critical)) {
        Some(inside) if inside.bound > on_side.bound => inside,
        _ => on_side,
    }
}
