//! The layout of a table, and the change from powers to the Bernstein basis.

use isotopy_base::{exponent, power_of_two};
use smallvec::SmallVec;

use super::{INFLATE, Table, UNDERFLOW, kernel};
use crate::Ball;
use crate::rounding::UNIT;

/// The most coefficients in a table, which then takes 8 MiB. The proof of [`INFLATE`] uses it.
const MOST_COEFFICIENTS: u64 = 1 << 20;
/// The greatest sum of a table's three degrees. It keeps the binomial coefficients, and the powers
/// of a number between a half and two, well inside the range of `f64`. The proof of [`INFLATE`]
/// uses it.
const MOST_DEGREES: u64 = 600;

/// A coefficient `(middle ± radius)·2^exponent`, with `|middle| + radius` at most about one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Term {
    pub powers: [u32; 3],
    pub middle: f64,
    pub radius: f64,
    pub exponent: i64,
}

impl Term {
    /// `None` for an exact zero.
    pub fn new(powers: [u32; 3], ball: &Ball) -> Option<Self> {
        let exponent = ball.midpoint_exponent().max(ball.radius_exponent())?;
        let range = ball.scaled(-exponent).to_interval();
        Some(Self { powers, middle: range.mid(), radius: range.width(), exponent })
    }
}

/// The least `k ≥ −1021` with `size ≤ 2^k`, for a finite `size` that is not negative.
pub(super) fn exponent_above(size: f64) -> i64 {
    exponent(size.next_down().max(f64::MIN_POSITIVE)) + 1
}

/// The distance between neighbouring coefficients along each axis.
pub(super) fn strides(counts: [usize; 3]) -> [usize; 3] {
    [counts[1] * counts[2], counts[2], 1]
}

/// What all tables of the same three degrees share.
#[derive(Debug)]
pub struct Shape {
    /// One more than the degree in each variable.
    pub(super) counts: [usize; 3],
    /// For each axis, NaN at the coefficients that are last along it and zero elsewhere.
    pub(super) masks: [Vec<f64>; 3],
    /// For each axis, the binomial coefficients of its degree.
    pub(super) binomials: [Vec<f64>; 3],
}

impl Shape {
    /// The shape with these degrees in x, y and z, unless it would have over 2²⁰ coefficients, or
    /// they add up to more than 600.
    pub fn new(degrees: [u32; 3]) -> Option<Self> {
        let degrees = degrees.map(u64::from);
        if degrees.iter().sum::<u64>() > MOST_DEGREES
            || degrees.iter().map(|degree| degree + 1).product::<u64>() > MOST_COEFFICIENTS
        {
            return None;
        }
        let counts = degrees.map(|degree| degree as usize + 1);
        let masks = [0, 1, 2].map(|axis| {
            let is_last = |q: usize| q / strides(counts)[axis] % counts[axis] + 1 == counts[axis];
            (0..counts.iter().product()).map(|q| if is_last(q) { f64::NAN } else { 0.0 }).collect()
        });
        let binomials = counts.map(|count| {
            let next = |binomial: &mut f64, k: usize| {
                Some(std::mem::replace(binomial, *binomial * (count - k) as f64 / k as f64))
            };
            (1..=count).scan(1.0, next).collect()
        });
        Some(Self { counts, masks, binomials })
    }

    /// One more than the degree in each variable.
    pub(crate) fn counts(&self) -> [usize; 3] {
        self.counts
    }

    /// The number of coefficients.
    pub(super) fn len(&self) -> usize {
        self.masks[0].len()
    }

    /// Where the coefficient of a monomial is stored.
    pub(super) fn place(&self, [i, j, k]: [u32; 3]) -> usize {
        (i as usize * self.counts[1] + j as usize) * self.counts[2] + k as usize
    }

    /// The powers of `base` up to the degree on an axis.
    pub(super) fn powers(&self, axis: usize, base: f64) -> SmallVec<[f64; 16]> {
        let powers = std::iter::successors(Some(1.0), |power| Some(power * base));
        powers.take(self.counts[axis]).collect()
    }

    /// The table that proves nothing.
    pub(super) fn unknown(&self) -> Table<'_> {
        Table::new(self, vec![0.0; self.len()], f64::INFINITY)
    }

    /// Bounds the error of [`change_basis`](Self::change_basis), relative to the sum of the terms'
    /// largest values on the box.
    ///
    /// **Claim.** Let `m` be the larger magnitude of a side's ends. A term `c·x^i·y^j·z^k` adds at
    /// most `|c|·m^i·m^j·m^k` to any coefficient, and that passes through at most `7d + 1`
    /// roundings for each axis of degree `d`.
    ///
    /// **Proof.**
    /// 1. A step of [`kernel::horner`] multiplies what the term has added so far by the ends, with
    ///    convex weights. The term takes part in as many steps as its power. That gives the size.
    /// 2. Each step rounds it five times: the weight, two products and two sums. The term is also
    ///    rounded once as it enters.
    /// 3. An end may be off by an ulp of `m`, which counts as two more roundings a step.
    pub(super) fn relative_error(&self) -> f64 {
        self.counts.iter().map(|&count| 7 * count - 6).sum::<usize>() as f64 * UNIT
    }

    /// From the coefficients of the monomials to those of the table on a box within `[-1, 1]³`.
    pub(super) fn change_basis(&self, mut values: Vec<f64>, sides: [[f64; 2]; 3]) -> Vec<f64> {
        let mut rotated = vec![0.0; values.len()];
        // Each axis in turn, last first, is made outermost and converted. That restores the layout.
        for (axis, count) in self.counts.into_iter().enumerate().rev().filter(|axis| axis.1 > 1) {
            kernel::rotate(&values, count, &mut rotated);
            kernel::horner(&rotated, count, sides[axis], &mut values);
        }
        values
    }

    /// The table of a sum of terms, after scaling each variable into `[-1, 1]` and the sum so that
    /// its largest coefficient is about one, all by powers of two.
    pub(super) fn convert(&self, terms: &[Term], sides: [[f64; 2]; 3]) -> Table<'_> {
        if !sides.as_flattened().iter().all(|end| end.is_finite()) {
            return self.unknown();
        }
        let reach = sides.map(|[a, b]| a.abs().max(b.abs()).max(f64::MIN_POSITIVE));
        let shifts = reach.map(exponent_above);
        // In two steps, as `2^-shift` itself may be below the normal numbers.
        let scaled = |x: f64, axis: usize| x * power_of_two(2 - shifts[axis]) * 0.25;
        // The binary order of a term once the variables are scaled.
        let exponent = |term: &Term| {
            term.exponent + (0..3).map(|a| i64::from(term.powers[a]) * shifts[a]).sum::<i64>()
        };
        let top = terms.iter().map(exponent).max().unwrap_or(0);
        let reaches = [0, 1, 2].map(|axis| self.powers(axis, scaled(reach[axis], axis)));
        let relative_error = self.relative_error();
        let mut values = vec![0.0; self.len()];
        let mut error = 0.0;
        for term in terms {
            let [i, j, k] = term.powers.map(|power| power as usize);
            let scale = power_of_two(exponent(term) - top);
            values[self.place(term.powers)] = term.middle * scale;
            let weight = scale * reaches[0][i] * reaches[1][j] * reaches[2][k];
            error += weight * (term.middle.abs() * relative_error + term.radius);
        }
        let sides = [0, 1, 2].map(|axis| sides[axis].map(|end| scaled(end, axis)));
        Table::new(self, self.change_basis(values, sides), error * INFLATE + UNDERFLOW)
    }
}
