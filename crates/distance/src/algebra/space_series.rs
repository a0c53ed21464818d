//! A factor on a cube, as a polynomial in three coordinates within ±1.

use isotopy_geometry::{Point, dot, greater, length, lesser, scale, square, sub};
use isotopy_interval::horner::{self, OFFSET_ERROR};
use smallvec::SmallVec;

use super::plane_series::LARGEST_ERROR;
use super::{Charted, Rounded};

/// A factor of a higher degree is not expanded.
const MOST_DEGREE: usize = 32;
/// Exceeds the rounding error of a bound, relative to the sum of the sizes of the coefficients.
/// There are under 2¹⁶ of those, and none goes through more than 2¹⁷ operations.
const ROUNDING: f64 = (1 << 18) as f64 * f64::EPSILON;

/// **Meaning.** The differences between these coefficients and the exact ones add up to at most
/// `error`. For an analytic function, that bounds the difference between their values.
pub(crate) struct SpaceSeries {
    /// That of uⁱvʲwᵏ is at `(i·side + j)·side + k`.
    coefficients: Vec<f64>,
    side: usize,
    error: f64,
}

/// A [`SpaceSeries`] as an affine function of one sign at the origin, and a rest.
pub(crate) struct Affine {
    value: f64,
    gradient: Point,
    /// For each degree k from two up, a number whose product with |u|ᵏ bounds how far the terms of
    /// that degree go against that sign.
    rest: SmallVec<[f64; 12]>,
    /// This includes the rounding in [`sign`](Self::sign).
    error: f64,
}

/// The exponents of the three variables.
const AXES: [[usize; 3]; 3] = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];

/// The symmetric matrix of the quadratic terms, given the coefficient of each monomial.
fn quadratic(get: impl Fn([usize; 3]) -> f64) -> [Point; 3] {
    let product = |i: usize, j: usize| get([0, 1, 2].map(|k| AXES[i][k] + AXES[j][k]));
    [0, 1, 2].map(|i| [0, 1, 2].map(|j| product(i, j) / if i == j { 1.0 } else { 2.0 }))
}

/// A bound on how negative a quadratic form is on the unit ball.
///
/// Gershgorin's discs give one. So they do after a square has been taken away, which leaves next to
/// nothing of the form across a tangency. That bound is used only if it is the lesser, and the
/// square is then no larger than the form.
fn dip(form: [Point; 3]) -> f64 {
    let by_discs = |form: [Point; 3]| {
        let row = |i: usize| form[i][(i + 1) % 3].abs() + form[i][(i + 2) % 3].abs() - form[i][i];
        // A sum keeps any NaN, which would otherwise be lost.
        (0..3).map(row).fold(0.0, greater) + 0.0 * form.as_flattened().iter().sum::<f64>()
    };
    let k = (0..3).fold(0, |best, i| if form[i][i] > form[best][best] { i } else { best });
    let rest = [0, 1, 2].map(|i| sub(form[i], scale(form[k], form[k][i] / form[k][k])));
    let [whole, less] = [form, rest].map(by_discs);
    if form[k][k] > 0.0 && less < whole { less } else { whole }
}

impl SpaceSeries {
    /// Expands a factor at `centre + half·(u, v, w)`, unless its degree is too high or it is not
    /// analytic there.
    pub fn new(factor: &Rounded, centre: Point, half: f64) -> Option<Self> {
        match factor {
            Rounded::Polynomial(poly) => Self::of_polynomial(poly, centre, half),
            Rounded::Function(function) => Self::of_function(function, centre, half),
        }
    }

    /// A function that has one sign on the cube stands as its quotient by its own size.
    fn of_function(function: &Charted, centre: Point, half: f64) -> Option<Self> {
        if let Some(is_positive) = function.is_positive(centre, [half; 3]) {
            let coefficients = vec![if is_positive { 1.0 } else { -1.0 }];
            return Some(Self { coefficients, side: 1, error: 0.0 });
        }
        let taylor = function.on_cube(centre, half)?;
        let side = taylor.order as usize;
        let mut coefficients = vec![0.0; side.pow(3)];
        for &(powers, term) in &taylor.terms {
            let [i, j, k] = powers.map(usize::from);
            coefficients[(i * side + j) * side + k] = term.mid();
        }
        Some(Self {
            coefficients,
            side,
            error: (taylor.noise() + taylor.remainder) * (1.0 + ROUNDING),
        })
    }

    /// By Horner's rule.
    fn of_polynomial(poly: &horner::Rounded, centre: Point, half: f64) -> Option<Self> {
        let side = Some(poly.degree().max(1) + 1).filter(|&side| side <= MOST_DEGREE + 1)?;
        let centre = poly.offset(centre);
        // Multiplies by a variable, whose exponent is the place of a block of this length.
        // Only the first `used` coefficients may be other than zero.
        let multiply = |all: &mut [f64], used: &mut usize, block: usize, at: f64, times: u32| {
            for _ in 0..times {
                *used += block;
                (block..*used).rev().for_each(|k| all[k] = at * all[k] + half * all[k - block]);
                all[..block].iter_mut().for_each(|c| *c *= at);
            }
        };
        let add = |sum: &mut [f64], part: &mut [f64]| {
            sum.iter_mut().zip(part).for_each(|(own, c)| *own += std::mem::take(c));
        };
        let [mut total, mut plane, mut line] = [3, 2, 1].map(|axes| vec![0.0; side.pow(axes)]);
        let mut in_total = side * side;
        for slab in poly.slabs() {
            let mut in_plane = side;
            for row in &slab.inner {
                let mut in_line = 1;
                for term in &row.inner {
                    line[0] += term.inner.middle;
                    multiply(&mut line, &mut in_line, 1, centre[2], term.steps);
                }
                add(&mut plane, &mut line[..in_line]);
                multiply(&mut plane, &mut in_plane, side, centre[1], row.steps);
            }
            add(&mut total, &mut plane[..in_plane]);
            multiply(&mut total, &mut in_total, side * side, centre[0], slab.steps);
        }
        let error = poly.error(centre.map(|c| c.abs() + half + OFFSET_ERROR), OFFSET_ERROR);
        Some(Self { coefficients: total, side, error })
    }

    fn get(&self, [i, j, k]: [usize; 3]) -> f64 {
        let side = self.side;
        if i.max(j).max(k) < side { self.coefficients[(i * side + j) * side + k] } else { 0.0 }
    }

    /// The series by itself.
    pub fn affine(&self) -> Affine {
        Affine::new(self.side, |powers| self.get(powers), self.whole_error())
    }

    /// A series that equals this one wherever another, on the same cube, is zero.
    ///
    /// It is this one less the other's product with an affine function. Any would do. The one that
    /// is chosen leaves no linear or quadratic term across the other's zeros.
    pub fn modulo(&self, other: &Self) -> Affine {
        let [own, slope] = [self, other].map(|series| AXES.map(|powers| series.get(powers)));
        let across = scale(slope, 1.0 / square(slope));
        let weight = dot(own, across);
        let form = quadratic(|powers| self.get(powers) - weight * other.get(powers));
        let turned = form.map(|row| dot(row, across));
        let weights = sub(scale(turned, 2.0), scale(slope, dot(turned, across)));
        let get = |powers: [usize; 3]| {
            let lowered = |axis: usize| [0, 1, 2].map(|k| powers[k] - AXES[axis][k]);
            let axes = (0..3).filter(|&axis| powers[axis] > 0);
            let product: f64 = axes.map(|axis| weights[axis] * other.get(lowered(axis))).sum();
            self.get(powers) - (weight * other.get(powers) + product)
        };
        let gain = weight.abs() + weights.iter().map(|x| x.abs()).sum::<f64>();
        let error = self.whole_error() + gain * other.whole_error();
        Affine::new(self.side.max(other.side + 1), get, error)
    }

    /// Its error, with the rounding of any bound that is made from it.
    fn whole_error(&self) -> f64 {
        self.error + ROUNDING * self.coefficients.iter().map(|c| c.abs()).sum::<f64>()
    }
}

impl Affine {
    /// From the coefficients of a polynomial whose degree is below `side`.
    fn new(side: usize, get: impl Fn([usize; 3]) -> f64, error: f64) -> Self {
        let value = get([0; 3]);
        let size = |degree: usize| {
            let powers =
                (0..=degree).flat_map(|i| (0..=degree - i).map(move |j| [i, j, degree - i - j]));
            powers.map(|powers| get(powers).abs()).sum::<f64>()
        };
        let bend = dip(quadratic(|powers| value.signum() * get(powers)));
        let rest = [bend].into_iter().chain((3..side).map(size)).collect();
        Self { value, gradient: AXES.map(&get), rest, error }
    }

    /// Whether it is positive or negative within `reach` of the hull of some points, if that is
    /// proved. All of that must be within `radius` of the origin, which must be at most one.
    ///
    /// The affine part is least at one of the points, less `reach` times its slope.
    pub fn sign(&self, points: &[Point], reach: f64, radius: f64) -> Option<bool> {
        let sign = self.value.signum();
        let values = points.iter().map(|&p| sign * (self.value + dot(self.gradient, p)));
        let rest = self.rest.iter().rev().fold(0.0, |sum, size| sum * radius + size);
        // The second term exceeds a slope whose square underflows.
        let slope = length(self.gradient) + 1e-150;
        let margin = reach * slope + rest * radius * radius + self.error;
        (margin < LARGEST_ERROR && values.fold(f64::INFINITY, lesser) > margin)
            .then_some(sign > 0.0)
    }
}
