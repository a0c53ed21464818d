//! Bounds on all the derivatives of one order together, throughout a region.
//!
//! Let g be a function of variables s within ±1, and let ‖g‖ₖ at a point be the sum of the sizes of
//! its Taylor coefficients of degree k there. A *majorant* of g is a power series M in one variable
//! with ‖g‖ₖ ≤ Mₖ at every point.
//!
//! **Claim.** Each step's majorant follows from those before.
//!
//! 1. The sum of majorants is one of the sum, and their product one of the product.
//! 2. Let Φⱼ bound φ⁽ʲ⁾/j! on the range of u, and let V be a majorant of u without its constant
//!    term. By 1 and Taylor's formula, ΣΦⱼVʲ is one of φ(u).
//! 3. Let Nⱼ be ‖g‖ⱼ at the centre, for j below n. Differentiating a monomial of degree j in all
//!    ways k times, with the factorials, gives coefficients that add up to C(j, k). So by Taylor's
//!    theorem with the integral remainder, ‖g‖ₖ ≤ ΣC(j, k)·Nⱼ + C(n, k)·Mₙ everywhere.
//!
//! The first two see no cancellation. The third does, so it is used to improve each operand of a
//! primitive.

use std::collections::BTreeMap;

use super::program::{MOST_DEGREE, Powers, degree_of};
use super::tape::{Step, Value};
use super::{Number, Primitive};
use crate::Interval;

const LENGTH: usize = MOST_DEGREE + 2;

/// Covers the rounding in one operation on majorants. Each bound is a sum of products of nonnegative
/// numbers, and no summand is rounded more than 200 times, which loses under 2⁻⁴⁵.
const INFLATE: f64 = 1.0 + 1e-12;
/// Covers what underflows in those products.
const UNDERFLOW: f64 = 1e-300;

fn inflated(bound: f64) -> f64 {
    bound * INFLATE + UNDERFLOW
}

const BINOMIALS: [[f64; LENGTH]; LENGTH] = {
    let (mut rows, mut n) = ([[0.0; LENGTH]; LENGTH], 0);
    while n < LENGTH {
        rows[n][0] = 1.0;
        let mut k = 1;
        while k <= n {
            rows[n][k] = rows[n - 1][k - 1] + rows[n - 1][k];
            k += 1;
        }
        n += 1;
    }
    rows
};

/// The range of a function, and its majorant. A bound that is NaN says nothing.
#[derive(Clone, Copy)]
pub(super) struct Majorant {
    pub range: Interval,
    pub sizes: [f64; LENGTH],
    /// The sizes from here on are zero, or are not wanted.
    length: usize,
}

impl Majorant {
    fn constant(range: Interval) -> Self {
        let mut sizes = [0.0; LENGTH];
        sizes[0] = range.magnitude();
        Self { range, sizes, length: 1 }
    }

    fn sum(&self, other: &Self, range: Interval) -> Self {
        let mut sum = Self { length: self.length.max(other.length), ..Self::constant(range) };
        (1..sum.length).for_each(|k| sum.sizes[k] = inflated(self.sizes[k] + other.sizes[k]));
        sum
    }

    /// Up to the degree `order`.
    fn product(&self, other: &Self, range: Interval, order: usize) -> Self {
        let length = (self.length + other.length - 1).min(order + 1);
        let mut product = Self { length, ..Self::constant(range) };
        for k in 1..length {
            let own = (k + 1).saturating_sub(other.length)..self.length.min(k + 1);
            product.sizes[k] = inflated(own.map(|j| self.sizes[j] * other.sizes[k - j]).sum());
        }
        product
    }

    /// Step 2, by Horner's rule, given the Φⱼ.
    fn compose(&self, weight: impl Fn(usize) -> f64, range: Interval, order: usize) -> Self {
        let mut sizes = [0.0; LENGTH];
        for j in (0..=order).rev() {
            // What is left is multiplied by Vʲ, so its higher terms are not wanted.
            for k in (1..=order - j).rev() {
                let terms = (1..self.length.min(k + 1)).map(|i| self.sizes[i] * sizes[k - i]);
                sizes[k] = inflated(terms.sum());
            }
            sizes[0] = inflated(weight(j));
        }
        sizes[0] = range.magnitude();
        Self { range, sizes, length: if self.length == 1 { 1 } else { order + 1 } }
    }

    /// Step 3, given the terms at the centre below the degree `order`, the constant one first.
    fn improve(&mut self, mut terms: impl Iterator<Item = (Powers, Interval)>, order: usize) {
        let Some((_, centre)) = terms.next() else { return };
        let mut norms = [0.0; LENGTH];
        terms.for_each(|(powers, term)| norms[degree_of(powers)] += term.magnitude());
        norms[order] = self.sizes[order];
        let bound =
            |k: usize| inflated((k.max(1)..=order).map(|j| BINOMIALS[j][k] * norms[j]).sum());
        let spread = Interval::new(-bound(0), bound(0));
        self.range = self.range.intersection(centre + spread).unwrap_or(self.range);
        self.sizes[0] = self.range.magnitude();
        (1..self.length.min(order)).for_each(|k| self.sizes[k] = self.sizes[k].min(bound(k)));
    }
}

/// A region, and the series that are known at its centre.
pub(super) struct Region<'a> {
    /// The range of each of x, y and z, and the sum of the sizes of its slopes.
    pub ranges: [Interval; 3],
    pub slopes: [f64; 3],
    /// The terms of a step below the degree `order`, as slots of `numbers`; or none.
    pub series: &'a [Vec<(Powers, u32)>],
    pub numbers: &'a [Interval],
    pub order: usize,
}

/// The majorant of the last step, unless some step is not proved analytic on the whole region.
pub(super) fn majorant(steps: &[Step], constants: &[Interval], on: &Region) -> Option<Majorant> {
    let order = on.order;
    let mut all = Vec::<Majorant>::with_capacity(steps.len());
    let mut primitives = BTreeMap::<(Primitive, Value), [Interval; LENGTH + 1]>::new();
    for (&step, series) in steps.iter().zip(on.series) {
        let range = || step.range(constants, &on.ranges, |value| all[value.0].range);
        let mut own = match step {
            Step::Constant(_) => Majorant::constant(range()),
            Step::Variable(axis) => {
                let mut own = Majorant { length: 2, ..Majorant::constant(range()) };
                own.sizes[1] = on.slopes[axis];
                own
            }
            Step::Sum(a, b) => all[a.0].sum(&all[b.0], range()),
            Step::Product(a, b) | Step::TimesLogarithm(a, b) => {
                all[a.0].product(&all[b.0], range(), order)
            }
            Step::Apply { primitive, order: shift, to } => {
                let mut outer = [Interval::ZERO; LENGTH + 1];
                match primitives.get(&(primitive, to)) {
                    Some(known) => outer = *known,
                    None => {
                        all[to.0].range.series(primitive, &mut outer[..order + 2]).then_some(())?
                    }
                }
                primitives.insert((primitive, to), outer);
                let weight = |j: usize| outer[j + shift].magnitude() * (1 + shift * j) as f64;
                all[to.0].compose(weight, outer[shift], order)
            }
        };
        // The majorant of a linear function is exact already.
        if own.length > 2 {
            own.improve(series.iter().map(|&(at, slot)| (at, on.numbers[slot as usize])), order);
        }
        all.push(own);
    }
    all.pop()
}
