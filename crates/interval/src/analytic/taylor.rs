//! A function on a cube, as a polynomial and a bound on the rest; and the table that stands for it.

use isotopy_base::{exponent, power_of_two};

use super::Powers;
use crate::Interval;
use crate::bernstein::{Shape, Table};

/// The sizes of a series are scaled to about one, by a power of two whose exponent is within this.
const MOST_EXPONENT: i64 = 1000;

/// A function p + r of variables within ±1, where p is a polynomial.
#[derive(Clone, Debug)]
pub struct Taylor {
    /// The terms of p, each with an enclosure of its coefficient.
    pub terms: Vec<(Powers, Interval)>,
    /// A number n of two or more, and a bound M. At every point |r| ≤ M, the sizes of r's first
    /// derivatives add up to at most n·M, and those of all its second ones to n(n − 1)·M. So it is
    /// for the remainder of Taylor's formula of the order n.
    pub order: u32,
    /// That bound.
    pub remainder: f64,
}

/// A table that stands for a positive multiple of a function.
#[derive(Clone, Debug)]
pub struct Tabulated<'a> {
    /// At each point of the unit cube, that multiple has the value and the first and second
    /// derivatives of *some* polynomial whose coefficients are within this table's error.
    pub table: Table<'a>,
    /// The multiple.
    pub scale: f64,
    /// The part of the table's error that comes from rounding, which no smaller cube would cure.
    pub noise: f64,
}

impl Taylor {
    /// The sum of the widths of the coefficients.
    pub fn noise(&self) -> f64 {
        self.terms.iter().map(|(_, term)| term.width()).sum()
    }

    /// The table on the unit cube, in t = (s + 1)/2, unless the function is beyond the range of
    /// `f64` there or has a term that the shape lacks. On each axis the shape must have the degree
    /// two or more, unless the function is a polynomial of no more than the shape's degree in that
    /// variable.
    ///
    /// **Claim.** An error of (1 + 2n²)·M is enough for r.
    ///
    /// 1. At a point t₀, let q be the Taylor polynomial of r of degree two. It fits the shape, and
    ///    p + q has the function's value and first and second derivatives there.
    /// 2. The Bernstein coefficients of a product of factors t − t₀ are within ±1.
    /// 3. Each derivative in t is twice that in s. So the coefficients of q are within
    ///    M + 2n·M + 4n(n − 1)·M/2.
    ///
    /// Whatever a test proves *at a point* for all the polynomials that the table allows therefore
    /// holds of the function: a sign, a bound on a derivative, the direction in which it crosses
    /// zero. The halves of the table keep that property. It says nothing outside the cube.
    pub fn tabulate<'a>(&self, shape: &'a Shape) -> Option<Tabulated<'a>> {
        let largest =
            self.terms.iter().fold(f64::MIN_POSITIVE, |most, t| t.1.magnitude().max(most));
        let scale =
            power_of_two(-exponent(largest.min(f64::MAX)).clamp(-MOST_EXPONENT, MOST_EXPONENT));
        let [nx, ny, nz] = shape.counts();
        let mut coefficients = vec![Interval::ZERO; nx * ny * nz];
        for &(powers, term) in &self.terms {
            let [i, j, k] = powers.map(usize::from);
            (i < nx && j < ny && k < nz).then_some(())?;
            coefficients[(i * ny + j) * nz + k] = term * Interval::point(scale);
        }
        let table = shape.table(&coefficients, [[-1.0, 1.0]; 3]);
        let noise = table.error();
        let weight = Interval::point(f64::from(1 + 2 * self.order * self.order));
        let rest = Interval::point(self.remainder) * weight * Interval::point(scale);
        let table = table.widened(rest.magnitude());
        table.error().is_finite().then_some(Tabulated { table, scale, noise })
    }
}
