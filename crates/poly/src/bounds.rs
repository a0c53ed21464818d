//! Proved bounds on the degrees and the coefficients of a subresultant.
//!
//! Measure the coefficients a_i and b_i of the two polynomials by a *size*: their degree in some
//! other variable, or the logarithm of a norm. Let u = n − j and v = m − j for the degrees m and n.
//!
//! **Claim.** Let size(a_i) + w·i ≤ α and size(b_i) + w·i ≤ β for all i, for some real weight w.
//! Then a coefficient of S_j(a, b) has size at most u·α + v·β + w·(Σs − Σc), where s runs over the
//! shifts of its rows and c over the powers of its columns.
//!
//! **Proof.**
//! 1. The coefficient is a minor whose entry in the row x^s · a and the column of x^c is a_(c−s).
//!    There are u rows of a and v of b.
//! 2. Scale each row to add −w·s to its sizes, and each column to add w·c. That adds w·(Σc − Σs) to
//!    the size of the minor, and leaves the rows with sizes of at most α and β.
//! 3. The size of a determinant is at most the sum of those of its rows. For degrees that is plain;
//!    for norms it is Hadamard's inequality, with α and β taken from the rows' Euclidean lengths.
//!
//! Every w gives a true bound, and the bound is convex in w, so a search finds a good one.

use isotopy_base::power_of_two;
use malachite::base::num::logic::traits::SignificantBits;

use crate::monomial::Slot;
use crate::{Integer, Poly};

/// Covers the rounding in [`Minors::bound`], relative to R·(m + 1)·(n + 1) for the largest size R.
///
/// 1. The weight is at most R in absolute value, and so α and β are at most R·(m + 1) and R·(n +
///    1). Also |Σs − Σc| ≤ m·n. So each of the three terms of the bound is at most that product.
/// 2. Each term passes through fewer than sixteen roundings, each of which loses at most 2⁻⁵³ of
///    that product for each term that it holds. That is under 2⁻⁴⁷ in all.
const ROUNDING: f64 = power_of_two(-46);

/// Covers what else [`Minors::bits`] loses, in the system's `log2` and `exp2` and in sums of
/// powers.
///
/// Those functions are trusted to within 2⁻³⁰, where good ones err by 2⁻⁴⁷. A sum of fewer than 2³⁰
/// powers is within 2⁻²³ relatively, so [`log_sum`] is within 2⁻²². A row takes it twice, and there
/// are at most 2¹⁸ rows. That makes an eighth of a bit.
const LOG_MARGIN: f64 = 1.0;

/// How near to the best the search brings a bound on a degree, and one on bits. Both only affect
/// the time: each degree costs a point of the grid, and each 62 bits a prime.
const DEGREE_TOLERANCE: f64 = 0.25;
const BITS_TOLERANCE: f64 = 8.0;
/// The budget of that search, which is about as many halvings as `f64` can tell apart.
const MAX_HALVINGS: usize = 50;

/// At least log₂ |value|, up to rounding.
pub(crate) fn log2(value: &Integer) -> f64 {
    match *value.unsigned_abs_ref().as_limbs_asc() {
        [] => f64::NEG_INFINITY,
        [limb] => libm::log2(limb as f64),
        _ => value.significant_bits() as f64,
    }
}

/// log₂ Σ 2^size.
fn log_sum(sizes: impl Iterator<Item = f64> + Clone) -> f64 {
    let largest = sizes.clone().fold(f64::NEG_INFINITY, f64::max);
    largest + libm::log2(sizes.map(|size| libm::exp2(size - largest)).sum())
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
        let weight = self.best_weight(&sizes, DEGREE_TOLERANCE);
        let bound = self.bound(sizes.each_ref().map(|s| heaviest(s, weight)), weight);
        (bound + rounding_margin(&sizes)) as usize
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
        let weight = self.best_weight(&sizes, BITS_TOLERANCE);
        let length = |sizes: &Vec<f64>| {
            log_sum(sizes.iter().zip(0..).map(|(size, i)| 2.0 * (size + weight * f64::from(i))))
                / 2.0
        };
        let bound = self.bound(sizes.each_ref().map(length), weight);
        bound.max(0.0) + rounding_margin(&sizes) + LOG_MARGIN
    }

    /// The bound of the claim, for the worst of the coefficients that are kept.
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
        let reach = largest(sizes);
        let step = tolerance / (2 * sizes[0].len() * sizes[1].len()) as f64;
        let (mut lo, mut hi) = (-reach, reach);
        for _ in 0..MAX_HALVINGS {
            if hi - lo <= step {
                break;
            }
            let middle = (lo + hi) / 2.0;
            *(if cost(middle) < cost(middle + step) { &mut hi } else { &mut lo }) = middle;
        }
        hi
    }
}

/// The largest size, and at least zero.
fn largest(sizes: &Sizes) -> f64 {
    sizes.iter().flatten().fold(0.0, |largest: f64, &size| largest.max(size))
}

/// What must be added to a computed [`Minors::bound`] to make it true. See [`ROUNDING`].
fn rounding_margin(sizes: &Sizes) -> f64 {
    ROUNDING * largest(sizes) * sizes[0].len() as f64 * sizes[1].len() as f64
}

/// The greatest of size(a_i) + w·i.
fn heaviest(sizes: &[f64], weight: f64) -> f64 {
    let weighted = sizes.iter().zip(0..).map(|(size, i)| size + weight * f64::from(i));
    weighted.fold(f64::NEG_INFINITY, |a, b| if b > a { b } else { a })
}
