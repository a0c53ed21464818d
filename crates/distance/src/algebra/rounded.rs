//! A polynomial with rounded coefficients, nested for Horner's rule.

use std::collections::BTreeMap;

use isotopy_geometry::{Point, dot, scale, square, sub, unit};
use isotopy_interval::Ball;

/// A positive multiple of a factor, in powers of the offset from an origin.
///
/// On each level the parts descend by the exponent of one variable. After a part is added, the sum
/// is multiplied by that variable `steps` times.
pub(crate) struct Rounded {
    pub(super) origin: Point,
    /// The total degree.
    pub degree: usize,
    /// By the exponent of x, then of y, then of z.
    pub(super) slabs: Nest<Nest<Nest<Coefficient>>>,
}

type Nest<T> = Vec<Part<T>>;

pub(super) struct Part<T> {
    pub inner: T,
    pub steps: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Coefficient {
    pub middle: f64,
    /// A bound on the size of the true coefficient.
    size: f64,
    /// A bound on its error, and on the error that Horner's rule adds in its name.
    error: f64,
}

/// A value with its first and second derivatives, none of them proved.
#[derive(Clone, Copy, Default)]
pub(crate) struct Jet {
    pub value: f64,
    pub gradient: Point,
    pub hessian: [Point; 3],
}

impl Jet {
    /// The second derivative in two directions.
    #[inline]
    pub fn bend(&self, a: Point, b: Point) -> f64 {
        dot(a, self.hessian.map(|row| dot(row, b)))
    }

    /// About the direction across `beside`, a unit vector or zero, in which it bends most. The search
    /// starts from a guess, which stands if it does not bend.
    pub fn stiffest(&self, guess: Point, beside: Point) -> Point {
        let turn = |way: Point| {
            let turned = self.hessian.map(|row| dot(row, way));
            sub(turned, scale(beside, dot(turned, beside)))
        };
        let size = self.hessian.as_flattened().iter().map(|x| x.abs()).sum::<f64>();
        let way = (0..3).fold(guess, |way, _| scale(turn(way), 1.0 / size));
        if square(way) > 1e-200 { unit(way) } else { guess }
    }

    #[inline]
    pub fn times(self, sign: f64) -> Self {
        let times = |row: Point| row.map(|x| sign * x);
        Self {
            value: sign * self.value,
            gradient: times(self.gradient),
            hessian: self.hessian.map(times),
        }
    }
}

/// Groups terms, which descend, by their exponent of one variable.
fn nest<T>(
    terms: &[([u32; 3], Coefficient)],
    axis: usize,
    inner: impl Fn(&[([u32; 3], Coefficient)]) -> T,
) -> Nest<T> {
    let runs: Vec<_> = terms.chunk_by(|a, b| a.0[axis] == b.0[axis]).collect();
    let exponent = |k: usize| runs.get(k).map_or(0, |run| run[0].0[axis]);
    (0..runs.len())
        .map(|k| Part { inner: inner(runs[k]), steps: exponent(k) - exponent(k + 1) })
        .collect()
}

impl Rounded {
    /// Terms are divided by two to this power, so that the largest is about one.
    pub(super) fn exponent(terms: &BTreeMap<[u32; 3], Ball>) -> i64 {
        terms.values().filter_map(Ball::midpoint_exponent).max().unwrap_or(0)
    }

    pub(super) fn new(terms: &BTreeMap<[u32; 3], Ball>, origin: Point) -> Self {
        let degree = terms.keys().map(|e| e.iter().sum::<u32>()).max().unwrap_or(0) as usize;
        let top = Self::exponent(terms);
        // For each degree, a product with a linear form rounds a term three times, and the sum that
        // follows once; two more sums join the levels. Each loses at most half of `EPSILON`.
        let relative = (2 * degree + 4) as f64 * f64::EPSILON;
        let round = |(&powers, ball): (&[u32; 3], &Ball)| {
            let range = ball.scaled(-top).to_interval();
            let size = range.magnitude();
            (
                powers,
                Coefficient { middle: range.mid(), size, error: range.width() + relative * size },
            )
        };
        let terms: Vec<_> = terms.iter().rev().map(round).collect();
        let slabs = nest(&terms, 0, |slab| nest(slab, 1, |row| nest(row, 2, |term| term[0].1)));
        Self { origin, degree, slabs }
    }

    /// Horner's rule in any algebra. `times` multiplies by a power of the variable of an axis.
    #[inline(always)]
    fn fold<T: Copy>(
        &self,
        zero: T,
        constant: impl Fn(T, &Coefficient) -> T,
        plus: impl Fn(T, T) -> T,
        times: impl Fn(T, usize, u32) -> T,
    ) -> T {
        let mut total = zero;
        for slab in &self.slabs {
            let mut plane = zero;
            for row in &slab.inner {
                let mut line = zero;
                for term in &row.inner {
                    line = times(constant(line, &term.inner), 2, term.steps);
                }
                plane = times(plus(plane, line), 1, row.steps);
            }
            total = times(plus(total, plane), 0, slab.steps);
        }
        total
    }

    /// About the values at several points.
    #[inline]
    pub fn values<const N: usize>(&self, points: &[Point; N]) -> [f64; N] {
        use std::array::from_fn;
        let offsets: [[f64; N]; 3] = from_fn(|a| from_fn(|k| points[k][a] - self.origin[a]));
        let product = |a: [f64; N], b: [f64; N]| from_fn(|k| a[k] * b[k]);
        self.fold(
            [0.0; N],
            |sum, coefficient| from_fn(|k| sum[k] + coefficient.middle),
            |a, b| from_fn(|k| a[k] + b[k]),
            |mut sum, axis, mut steps| {
                let mut power = offsets[axis];
                while steps > 1 {
                    if steps & 1 == 1 {
                        sum = product(sum, power);
                    }
                    (power, steps) = (product(power, power), steps >> 1);
                }
                if steps == 1 { product(sum, power) } else { sum }
            },
        )
    }

    pub fn jet(&self, at: Point) -> Jet {
        let at = sub(at, self.origin);
        // Names list the variables in which a part is differentiated.
        let (mut f, mut gradient, mut hessian) = (0.0, [0.0; 3], [0.0; 6]);
        for slab in &self.slabs {
            let [mut p, mut py, mut pz, mut pyy, mut pyz, mut pzz] = [0.0; 6];
            for row in &slab.inner {
                let [mut l, mut lz, mut lzz] = [0.0; 3];
                for term in &row.inner {
                    l += term.inner.middle;
                    let [w, dw, ddw] = power(at[2], term.steps);
                    [l, lz, lzz] = [l * w, lz * w + l * dw, lzz * w + 2.0 * lz * dw + l * ddw];
                }
                [p, pz, pzz] = [p + l, pz + lz, pzz + lzz];
                let [w, dw, ddw] = power(at[1], row.steps);
                [pyy, pyz, pzz] = [pyy * w + 2.0 * py * dw + p * ddw, pyz * w + pz * dw, pzz * w];
                [p, py, pz] = [p * w, py * w + p * dw, pz * w];
            }
            let ([fx, fy, fz], [fxx, fxy, fxz, fyy, fyz, fzz]) = (gradient, hessian);
            let [sum, fy, fz] = [f + p, fy + py, fz + pz];
            let [w, dw, ddw] = power(at[0], slab.steps);
            f = sum * w;
            gradient = [fx * w + sum * dw, fy * w, fz * w];
            let mixed = [fxx * w + 2.0 * fx * dw + sum * ddw, fxy * w + fy * dw, fxz * w + fz * dw];
            hessian =
                [mixed[0], mixed[1], mixed[2], (fyy + pyy) * w, (fyz + pyz) * w, (fzz + pzz) * w];
        }
        let [xx, xy, xz, yy, yz, zz] = hessian;
        Jet { value: f, gradient, hessian: [[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]] }
    }

    /// Bounds the error of Horner's rule, on numbers or on polynomials under the sum of the sizes of
    /// their coefficients, if each variable is off by at most `blur` and of size at most `reach`.
    ///
    /// Let A be the polynomial with the sizes of the coefficients. Changing the variables changes the
    /// result by at most `blur` times the sum of the partial derivatives of A at `reach`. Each term
    /// adds its own `error` times its monomial there. What underflows, at most 2⁻¹⁰⁷⁴ in each of
    /// fewer than 2⁴⁰ operations, is later multiplied by at most `degree` variables.
    pub fn error(&self, reach: Point, blur: f64) -> f64 {
        let [_, slope, error] = self.fold(
            [0.0; 3],
            |[size, slope, error], term| [size + term.size, slope, error + term.error],
            |a, b| [a[0] + b[0], a[1] + b[1], a[2] + b[2]],
            |[size, slope, error], axis, steps| {
                let [w, dw, _] = power(reach[axis], steps);
                [size * w, slope * w + size * dw, error * w]
            },
        );
        let growth = power(reach.into_iter().fold(1.0, f64::max), self.degree as u32)[0];
        // The factor covers the roundings here, and the products of two errors.
        1.01 * (error + blur * slope) + 1e-290 * growth
    }

    /// Whether it is positive or negative at a point, if that is proved.
    pub fn is_positive(&self, at: Point) -> Option<bool> {
        let (offset, [value]) = (sub(at, self.origin).map(f64::abs), self.values(&[at]));
        let blur = if self.origin == [0.0; 3] { 0.0 } else { 4.0 * f64::EPSILON };
        (value.abs() > self.error(offset.map(|x| x + blur), blur)).then_some(value > 0.0)
    }

    /// About the rounding error of a value at a point.
    pub fn noise(&self, at: Point) -> f64 {
        self.error(sub(at, self.origin).map(f64::abs), 0.0) / 8.0
    }
}

/// A power and its first two derivatives, by products alone, which round alike on every machine.
#[inline(always)]
fn power(x: f64, exponent: u32) -> [f64; 3] {
    match exponent {
        0 => [1.0, 0.0, 0.0],
        1 => [x, 1.0, 0.0],
        2 => [x * x, 2.0 * x, 2.0],
        _ => {
            let (mut lower, mut square, mut left) = (1.0, x, exponent - 2);
            while left > 0 {
                lower *= if left & 1 == 1 { square } else { 1.0 };
                (square, left) = (square * square, left >> 1);
            }
            let e = f64::from(exponent);
            [lower * x * x, e * lower * x, e * (e - 1.0) * lower]
        }
    }
}
