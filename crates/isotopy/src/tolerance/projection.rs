//! Newton's method onto the zero set. It proposes places for vertices, and decides nothing.

use isotopy_interval::{Bounds, Interval};
use isotopy_poly::malachite::base::num::arithmetic::traits::{Abs, Pow};
use isotopy_poly::{Factors, Poly, Rational, Var};
use std::collections::BTreeMap;

/// A step this short, in units of the box, leaves an error of about one rounding.
const CONVERGED: f64 = 1e-12;
const MAX_STEPS: usize = 10;

/// The factors in coordinates u, where a point is `centre + size * u`.
pub(super) struct Projection {
    centre: [f64; 3],
    size: f64,
    factors: Vec<Factor>,
}

/// A polynomial with rounded coefficients, the largest of them ±1.
struct Factor {
    /// In descending order of the exponents of x, then y.
    rows: Vec<Row>,
}

/// The terms with given exponents of x and y, in descending order of the exponent of z.
struct Row {
    exponents: [u32; 2],
    terms: Vec<(u32, f64)>,
}

impl Projection {
    pub fn new(factors: &Factors, bounds: &Bounds) -> Self {
        let sides = bounds.rounded();
        let reach =
            sides.iter().map(|[lo, hi]| hi / 2.0 - lo / 2.0).fold(f64::MIN_POSITIVE, f64::max);
        let size = f64::from_bits(reach.to_bits() >> 52 << 52);
        // Moving the origin makes a polynomial dense, so it is only done for a distant box.
        let centre =
            sides.map(|[lo, hi]| if lo.max(-hi) > 2.0 * size { lo / 2.0 + hi / 2.0 } else { 0.0 });
        let exact = |x: f64| Rational::try_from(x).unwrap_or_default();
        let change = Var::ALL.map(|var| {
            Poly::constant(exact(centre[var.index()])) + Poly::var(var).scale(&exact(size))
        });
        let factors = factors.iter().map(|(factor, _)| Factor::new(&factor.compose(&change)));
        Self { centre, size, factors: factors.collect() }
    }

    /// A zero near `point` of the factor that seems nearest, with the `fixed` coordinates kept.
    pub fn project(&self, point: [f64; 3], fixed: [bool; 3]) -> Option<[f64; 3]> {
        let mut u = [0, 1, 2].map(|i| (point[i] - self.centre[i]) / self.size);
        let length = |step: [f64; 3]| step[0].abs() + step[1].abs() + step[2].abs();
        let steps = self.factors.iter().filter_map(|factor| Some((factor, factor.step(u, fixed)?)));
        let (factor, mut step) = steps.min_by(|a, b| length(a.1).total_cmp(&length(b.1)))?;
        for _ in 0..MAX_STEPS {
            (0..3).for_each(|i| u[i] -= step[i]);
            if length(step) < CONVERGED {
                let back =
                    |i: usize| if fixed[i] { point[i] } else { self.centre[i] + self.size * u[i] };
                return Some([0, 1, 2].map(back));
            }
            step = factor.step(u, fixed)?;
        }
        None
    }
}

impl Factor {
    fn new(poly: &Poly) -> Self {
        let (theta, _) = poly.field().bracket(128);
        let mut exact = BTreeMap::<[u32; 3], Rational>::new();
        for (exponents, power, coefficient) in poly.terms() {
            *exact.entry(exponents).or_default() +=
                Rational::from(coefficient) * (&theta).pow(u64::from(power));
        }
        let largest = exact.values().map(Abs::abs).max().filter(|largest| *largest != 0u32);
        let largest = largest.unwrap_or_else(|| 1u32.into());
        let mut rows = Vec::<Row>::new();
        for ([x, y, z], coefficient) in exact.into_iter().rev() {
            let term = (z, Interval::from_rational(&(coefficient / &largest)).mid());
            match rows.last_mut() {
                Some(row) if row.exponents == [x, y] => row.terms.push(term),
                _ => rows.push(Row { exponents: [x, y], terms: vec![term] }),
            }
        }
        Self { rows }
    }

    /// Newton's step, to be subtracted from `u`, along the gradient in the free coordinates.
    fn step(&self, u: [f64; 3], fixed: [bool; 3]) -> Option<[f64; 3]> {
        let (mut value, mut slope) = (0.0, [0.0; 3]);
        for row in &self.rows {
            let [[x, dx], [y, dy]] = [0, 1].map(|i| power(u[i], row.exponents[i]));
            let (mut z, mut dz) = (0.0, 0.0);
            for &(exponent, coefficient) in &row.terms {
                let [own, derivative] = power(u[2], exponent);
                (z, dz) = (z + coefficient * own, dz + coefficient * derivative);
            }
            value += x * y * z;
            slope = [slope[0] + dx * y * z, slope[1] + x * dy * z, slope[2] + x * y * dz];
        }
        let slope = [0, 1, 2].map(|i| if fixed[i] { 0.0 } else { slope[i] });
        let ratio = value / (slope[0] * slope[0] + slope[1] * slope[1] + slope[2] * slope[2]);
        ratio.is_finite().then(|| slope.map(|s| ratio * s))
    }
}

/// A power and its derivative, by products alone, which round alike on every machine.
#[inline]
fn power(x: f64, exponent: u32) -> [f64; 2] {
    let Some(mut left) = exponent.checked_sub(1) else { return [1.0, 0.0] };
    let (mut lower, mut square) = (1.0, x);
    while left > 0 {
        lower *= if left & 1 == 1 { square } else { 1.0 };
        (square, left) = (square * square, left >> 1);
    }
    [lower * x, lower * f64::from(exponent)]
}

#[cfg(test)]
mod tests {
    use super::*;
    use isotopy_poly::Context;

    fn projection(equation: &str, bounds: &str) -> Projection {
        let factors = equation.parse::<Poly>().unwrap().factor(&Context::new()).unwrap();
        Projection::new(&factors, &bounds.parse().unwrap())
    }

    #[test]
    fn reaches_the_nearest_factor_and_keeps_fixed_coordinates() {
        let onto = projection("z^2*(x^2+y^2+z^2-25)", "-6,6,-6,6,-6,6");
        assert_eq!(onto.project([1.0, 2.0, 0.1], [false; 3]), Some([1.0, 2.0, 0.0]));
        let [x, y, z] = onto.project([3.0, 0.0, 4.1], [true, false, false]).unwrap();
        assert!(x == 3.0 && y == 0.0 && (z - 4.0).abs() < 1e-15);
        assert_eq!(onto.project([3.0, 0.0, 4.1], [true; 3]), None);
    }

    #[test]
    fn is_accurate_in_a_distant_box() {
        let onto = projection("(x-10^9)^2+y^2-1/4", "999999999,1000000001,-1,1");
        let [x, y, _] = onto.project([1e9, 0.52, 0.0], [false, false, true]).unwrap();
        assert!(x == 1e9 && (y - 0.5).abs() < 1e-15);
    }
}
