//! Bounds on each term by itself.
//!
//! They are only of first order in the size of the cell. But they need no cell to be small, and
//! they hold however many orders of magnitude a power runs through.

use super::Sparse;
use super::wide::{Sum, Wide, hull};
use crate::grid::between;

/// A sparse polynomial on a cell, as a function on the unit cube.
#[derive(Clone, Debug)]
pub(super) struct Terms<'a> {
    pub poly: &'a Sparse,
    /// As written.
    pub sides: [[f64; 2]; 3],
    /// The exact widths, within two ulps.
    pub widths: [f64; 3],
}

impl Terms<'_> {
    fn coordinate(&self, axis: usize, t: f64) -> f64 {
        self.sides[axis][0] + t * self.widths[axis]
    }

    /// Lower and upper bounds on a derivative over a box within the unit cube.
    pub fn bounds(&self, region: [[f64; 2]; 3], orders: [u8; 3]) -> [Wide; 2] {
        let ends = [0, 1, 2].map(|axis| {
            between(self.sides[axis], self.widths[axis], region[axis]).map(|end| Wide::new(end, 0))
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
