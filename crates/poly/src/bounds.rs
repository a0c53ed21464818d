//! Proved bounds on the degrees and the coefficients of a subresultant.
//!
//! A coefficient of S_j(a, b) is a minor whose entry in the row x^s · a and the column of x^c is
//! a_(c−s). Measure entries by degree, or by the logarithm of a norm, and let size(a_i) + w·i ≤ α
//! and size(b_i) + w·i ≤ β for some real weight w. Scaling row s by −w·s and column c by w·c
//! bounds the minor by (n − j)α + (m − j)β + w(Σs − Σc). Every w gives a true bound, and the
//! bound is convex in w, so a search finds a good one. The sums stay below 2^40, where the
//! rounding of `f64` is far less than the margins added here.

use malachite::base::num::logic::traits::SignificantBits;

use crate::monomial::Slot;
use crate::{Integer, Poly};

/// At least log₂ |value|, up to rounding.
pub(crate) fn log2(value: &Integer) -> f64 {
    match *value.unsigned_abs_ref().as_limbs_asc() {
        [] => f64::NEG_INFINITY,
        [limb] => (limb as f64).log2(),
        _ => value.significant_bits() as f64,
    }
}

/// log₂ Σ 2^size.
fn log_sum(sizes: impl Iterator<Item = f64> + Clone) -> f64 {
    let largest = sizes.clone().fold(f64::NEG_INFINITY, f64::max);
    largest + sizes.map(|size| (size - largest).exp2()).sum::<f64>().log2()
}

/// The last `keep` coefficients of S_`index`(a, b) with respect to `main`.
#[derive(Clone, Copy)]
pub(crate) struct Minors<'a> {
    pub pair: [&'a Poly; 2],
    pub main: Slot,
    pub index: usize,
    pub keep: usize,
}

/// The sizes of the coefficients of a and of b; −∞ for those that are zero.
type Sizes = [Vec<f64>; 2];

impl Minors<'_> {
    /// How many rows hold a, and how many hold b.
    pub fn rows(&self) -> [usize; 2] {
        [1, 0].map(|other| self.pair[other].extent(self.main) - 1 - self.index)
    }

    /// A bound on the degree in `slot`, with θ not reduced.
    pub fn degree(&self, slot: Slot) -> usize {
        let sizes = self.pair.map(|f| {
            let mut sizes = vec![f64::NEG_INFINITY; f.extent(self.main)];
            for (m, _) in f.raw() {
                sizes[m.get(self.main)] = sizes[m.get(self.main)].max(m.get(slot) as f64);
            }
            sizes
        });
        let weight = self.best_weight(&sizes, 0.25);
        (self.bound(sizes.each_ref().map(|s| heaviest(s, weight)), weight) + 0.01) as usize
    }

    /// A bound on log₂ of the coefficients, for the numerators of a and b, with θ not reduced.
    ///
    /// A coefficient of a polynomial is at most its maximum on the unit torus. There each entry
    /// is at most its 1-norm, and Hadamard's inequality applies to the scaled rows.
    pub fn bits(&self) -> f64 {
        let sizes = self.pair.map(|f| {
            let mut terms: Vec<_> =
                f.raw().iter().map(|(m, c)| (m.get(self.main), log2(c))).collect();
            terms.sort_by_key(|term| term.0);
            let mut sizes = vec![f64::NEG_INFINITY; f.extent(self.main)];
            for group in terms.chunk_by(|a, b| a.0 == b.0) {
                sizes[group[0].0] = log_sum(group.iter().map(|term| term.1));
            }
            sizes
        });
        let weight = self.best_weight(&sizes, 8.0);
        let length = |sizes: &Vec<f64>| {
            log_sum(sizes.iter().zip(0..).map(|(size, i)| 2.0 * (size + weight * f64::from(i))))
                / 2.0
        };
        self.bound(sizes.each_ref().map(length), weight).max(0.0) + 1.0
    }

    fn bound(&self, [alpha, beta]: [f64; 2], weight: f64) -> f64 {
        let [u, v] = self.rows().map(|rows| rows as f64);
        let j = self.index as f64;
        // The columns are j + 1 to j + u + v − 1, and that of the coefficient wanted.
        let balance = -u * v - j * (u + v - 1.0);
        let last = if weight < 0.0 { j } else { j + 1.0 - self.keep as f64 };
        u * alpha + v * beta + weight * (balance - last)
    }

    /// A weight whose bound is within about `tolerance` of the least.
    fn best_weight(&self, sizes: &Sizes, tolerance: f64) -> f64 {
        let cost = |w: f64| self.bound(sizes.each_ref().map(|s| heaviest(s, w)), w);
        let reach = sizes.iter().flatten().fold(0.0, |reach: f64, &size| reach.max(size));
        let step = tolerance / (2 * sizes[0].len() * sizes[1].len()) as f64;
        let (mut lo, mut hi) = (-reach, reach);
        for _ in 0..50 {
            if hi - lo <= step {
                break;
            }
            let middle = (lo + hi) / 2.0;
            *(if cost(middle) < cost(middle + step) { &mut hi } else { &mut lo }) = middle;
        }
        hi
    }
}

fn heaviest(sizes: &[f64], weight: f64) -> f64 {
    let weighted = sizes.iter().zip(0..).map(|(size, i)| size + weight * f64::from(i));
    weighted.fold(f64::NEG_INFINITY, |a, b| if b > a { b } else { a })
}
