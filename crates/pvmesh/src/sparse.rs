//! Term-by-term bounds, for polynomials of high degree with few terms.
//!
//! Powers of such degrees leave the range of `f64`, so numbers carry their own exponents.

use isotopy_interval::bernstein::Part;
use isotopy_interval::{Evaluator, Interval};
use isotopy_poly::Poly;

use crate::grid::two_to;

/// `mantissa·2^exponent`, with the mantissa zero or of magnitude in `[1, 2)`.
#[derive(Clone, Copy, Debug)]
struct Wide {
    mantissa: f64,
    exponent: i64,
}

impl Wide {
    const ZERO: Self = Self { mantissa: 0.0, exponent: i64::MIN / 4 };
    const ONE: Self = Self { mantissa: 1.0, exponent: 0 };

    /// Exact, for finite `value`.
    fn new(value: f64, exponent: i64) -> Self {
        const FIELD: u64 = 0x7ff << 52;
        match (value.to_bits() & FIELD) >> 52 {
            0 if value == 0.0 => Self::ZERO,
            0 => Self::new(value * two_to(64), exponent - 64),
            biased => Self {
                mantissa: f64::from_bits(value.to_bits() & !FIELD | 1023 << 52),
                exponent: exponent + biased as i64 - 1023,
            },
        }
    }

    fn times(self, other: Self) -> Self {
        Self::new(self.mantissa * other.mantissa, self.exponent + other.exponent)
    }

    /// Within `power` roundings.
    fn power(mut self, mut power: u32) -> Self {
        let mut product = Self::ONE;
        while power > 0 {
            if power & 1 == 1 {
                product = product.times(self);
            }
            (self, power) = (self.times(self), power / 2);
        }
        product
    }

    /// In units of `2^unit`: zero below 2⁻⁹⁰⁰, and infinite above 2⁹⁰⁰.
    fn relative_to(self, unit: i64) -> f64 {
        match self.exponent - unit {
            _ if self.mantissa == 0.0 => 0.0,
            ..-900 => 0.0,
            900.. => self.mantissa * f64::INFINITY,
            shift => self.mantissa * two_to(shift),
        }
    }

    fn is_below(self, other: Self) -> bool {
        let unit = self.exponent.max(other.exponent);
        self.relative_to(unit) < other.relative_to(unit)
    }
}

/// The least and the greatest.
fn hull<const N: usize>(values: [Wide; N]) -> [Wide; 2] {
    values.into_iter().fold([values[0]; 2], |[lo, hi], x| {
        [if x.is_below(lo) { x } else { lo }, if hi.is_below(x) { x } else { hi }]
    })
}

/// A running sum, and that of the absolute values, in units of the largest term so far.
#[derive(Clone, Copy)]
struct Sum {
    value: f64,
    size: f64,
    unit: i64,
}

impl Sum {
    const ZERO: Self = Self { value: 0.0, size: 0.0, unit: Wide::ZERO.exponent };

    fn add(&mut self, term: Wide) {
        if term.exponent > self.unit {
            let scale = Wide { mantissa: 1.0, exponent: self.unit }.relative_to(term.exponent);
            *self =
                Self { value: self.value * scale, size: self.size * scale, unit: term.exponent };
        }
        self.value += term.relative_to(self.unit);
        self.size += term.relative_to(self.unit).abs();
    }
}

/// A polynomial as a list of terms.
#[derive(Debug)]
pub(crate) struct Sparse {
    terms: Vec<([u32; 3], Wide)>,
    /// Bounds the error of a sum of terms, relative to the sum of their absolute values: each has
    /// its coefficient's error, a rounding for each degree and each term, and at most thirty for
    /// derivatives and widths. What underflows is below 2⁻⁹⁰⁰ of the largest.
    error: f64,
}

impl Sparse {
    pub fn new(poly: &Poly) -> Self {
        let evaluator = Evaluator::new(poly);
        let (mut terms, mut error) = (Vec::new(), 0.0_f64);
        for (&powers, ball) in evaluator.monomials().iter().zip(evaluator.coefficients(128)) {
            let exponent = ball.midpoint_exponent().unwrap_or(0);
            let range = ball.scaled(-exponent).to_interval();
            error = error.max(range.width() / range.mid().abs());
            terms.push((powers, Wide::new(range.mid(), exponent)));
        }
        let roundings = f64::from(poly.total_degree()) + terms.len() as f64 + 32.0;
        Self { terms, error: 2.0 * error + roundings * f64::EPSILON }
    }

    pub fn len(&self) -> usize {
        self.terms.len()
    }

    /// The polynomial on a cell with these written sides and exact widths.
    pub fn on(&self, sides: [[f64; 2]; 3], widths: [f64; 3]) -> Terms<'_> {
        let mut terms = Terms { poly: self, sides, widths, unit: 0 };
        let [lo, hi] = terms.bounds([[0.0, 1.0]; 3], [0; 3]);
        terms.unit = lo.exponent.max(hi.exponent);
        terms
    }
}

/// A sparse polynomial on a cell, over `2^unit`, as a function on the unit cube.
#[derive(Clone, Debug)]
pub(crate) struct Terms<'a> {
    poly: &'a Sparse,
    sides: [[f64; 2]; 3],
    widths: [f64; 3],
    unit: i64,
}

pub(crate) fn region(parts: [Part; 3]) -> [[f64; 2]; 3] {
    parts.map(|part| [f64::from(part == Part::High), f64::from(part != Part::Low)])
}

impl Terms<'_> {
    fn coordinate(&self, axis: usize, t: f64) -> f64 {
        self.sides[axis][0] + t * self.widths[axis]
    }

    /// Lower and upper bounds on a derivative over a box within the unit cube.
    fn bounds(&self, region: [[f64; 2]; 3], orders: [u8; 3]) -> [Wide; 2] {
        let ends = [0, 1, 2].map(|axis| {
            // The lower plane is off by an ulp of the larger bound, the width (at most twice that
            // bound) by two of its own, and the product and two sums by half of theirs.
            let [lo, hi] = self.sides[axis];
            let slack = 8.0 * f64::EPSILON * lo.abs().max(hi.abs());
            let [a, b] = region[axis].map(|t| self.coordinate(axis, t));
            [a - slack, b + slack].map(|end| Wide::new(end, 0))
        });
        let mut sums = [Sum::ZERO; 2];
        for &(powers, coefficient) in &self.poly.terms {
            if (0..3).any(|axis| powers[axis] < u32::from(orders[axis])) {
                continue;
            }
            let mut range = [coefficient; 2];
            for axis in (0..3).filter(|&axis| powers[axis] > 0) {
                let power = powers[axis] - u32::from(orders[axis]);
                let mut factor = hull(ends[axis].map(|end| end.power(power)));
                if power > 0
                    && power % 2 == 0
                    && ends[axis][0].mantissa * ends[axis][1].mantissa < 0.0
                {
                    factor[0] = Wide::ZERO;
                }
                for k in power + 1..=powers[axis] {
                    let step = Wide::new(self.widths[axis], 0).times(Wide::new(f64::from(k), 0));
                    factor = factor.map(|end| end.times(step));
                }
                range = hull([0, 1, 2, 3].map(|k| range[k / 2].times(factor[k % 2])));
            }
            sums[0].add(range[0]);
            sums[1].add(range[1]);
        }
        [(sums[0], -self.poly.error), (sums[1], self.poly.error)]
            .map(|(sum, error)| Wide::new(sum.value + error * sum.size, sum.unit))
    }

    /// Whether a derivative is positive or negative throughout a region, if that is proved.
    pub fn sign(&self, region: [[f64; 2]; 3], orders: [u8; 3]) -> Option<bool> {
        let [lo, hi] = self.bounds(region, orders);
        (lo.mantissa > 0.0 || hi.mantissa < 0.0).then_some(lo.mantissa > 0.0)
    }

    pub fn range(&self, region: [[f64; 2]; 3], orders: [u8; 3]) -> Interval {
        let [lo, hi] = self.bounds(region, orders).map(|end| end.relative_to(self.unit));
        Interval::new(lo, hi) + Interval::new(-1e-270, 1e-270)
    }

    /// Roughly the value over the sum of the terms' sizes: continuous, and zero with the value.
    pub fn residual(&self, point: [f64; 3]) -> f64 {
        let place = [0, 1, 2].map(|axis| Wide::new(self.coordinate(axis, point[axis]), 0));
        let mut sum = Sum::ZERO;
        for &(powers, coefficient) in &self.poly.terms {
            let present = (0..3).filter(|&axis| powers[axis] > 0);
            sum.add(present.fold(coefficient, |term, a| term.times(place[a].power(powers[a]))));
        }
        sum.value / sum.size.max(1.0)
    }
}
