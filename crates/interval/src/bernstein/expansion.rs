//! From a polynomial to its table on a box.

use std::sync::OnceLock;

use isotopy_poly::{Context, Poly, Var};
use smallvec::SmallVec;

use super::twofold::Twofold;
use super::{INFLATE, Table, UNDERFLOW, UNIT, kernel};
use crate::{Ball, Bounds, Error, Evaluator};

/// The most coefficients in a table, and the greatest sum of its three degrees.
const MOST_COEFFICIENTS: u64 = 1 << 20;
const MOST_DEGREES: u64 = 600;

/// [`Expansion::precise`] tries the precisions `128 << k` for `k` below this.
const PRECISIONS: usize = 8;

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

/// 2^exponent for an exponent below 1024, or zero where that is not a normal number.
pub(super) fn power_of_two(exponent: i64) -> f64 {
    if exponent < -1022 { 0.0 } else { f64::from_bits(((exponent + 1023) as u64) << 52) }
}

/// The Bernstein coefficients of degree `count - 1` on `[a, b]` of each power of x in turn.
///
/// Multiplying by x takes coefficients `c` of degree `n - 1` to `((n-i)·a·c[i] + i·b·c[i-1]) / n`,
/// and raising the degree is the same with `a = b = 1`. An entry passes through `count - 1` such
/// steps of at most four roundings each, all with convex weights, so the entries for `x^k` are
/// within `4·(count - 1)` relative roundings of `max(|a|, |b|)^k`.
fn power_matrix(count: usize, [a, b]: [f64; 2]) -> Vec<f64> {
    let mut matrix = vec![0.0; count * count];
    matrix[0] = 1.0;
    let mut weights = vec![0.0; count];
    for n in 1..count {
        for (i, weight) in weights[..=n].iter_mut().enumerate() {
            *weight = i as f64 / n as f64;
        }
        matrix.copy_within((n - 1) * count..n * count, n * count);
        for (power, column) in matrix.chunks_exact_mut(count).enumerate().take(n + 1) {
            let (a, b) = if power == n { (a, b) } else { (1.0, 1.0) };
            for i in (1..=n).rev() {
                column[i] = weights[n - i] * a * column[i] + weights[i] * b * column[i - 1];
            }
            column[0] *= a;
        }
    }
    matrix
}

/// A polynomial over any field, prepared for making [`Table`]s.
#[derive(Debug)]
pub struct Expansion {
    pub(super) evaluator: Evaluator,
    /// One more than the degree in each variable.
    pub(super) counts: [usize; 3],
    /// For each axis, NaN at the coefficients that are last along it and zero elsewhere.
    pub(super) masks: [Vec<f64>; 3],
    pub(super) binomials: [Vec<f64>; 3],
    pub(super) terms: Vec<Term>,
    /// The middle of each term to 106 bits, if all are known that well.
    pub(super) twofolds: Option<Vec<Twofold>>,
    pub(super) balls: [OnceLock<Vec<Ball>>; PRECISIONS],
}

impl Expansion {
    /// Prepares `poly`, unless a table would have over 2²⁰ coefficients, or its degrees in x, y
    /// and z add up to more than 600.
    pub fn new(poly: &Poly) -> Option<Self> {
        let degrees = Var::ALL.map(|var| u64::from(poly.degree(var)));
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
        let evaluator = Evaluator::new(poly);
        let balls = evaluator.coefficients(128);
        let pairs = evaluator.monomials().iter().zip(&balls);
        let terms = pairs.filter_map(|(&powers, ball)| Term::new(powers, ball)).collect();
        let twofold = |ball: &Ball| {
            let size = ball.midpoint_exponent()?;
            (ball.radius_exponent() < Some(size - 120)).then(|| Twofold::new(&ball.scaled(-size)))
        };
        let twofolds = balls.iter().map(twofold).collect();
        let mut expansion = Self {
            evaluator,
            counts,
            masks,
            binomials,
            terms,
            twofolds,
            balls: Default::default(),
        };
        expansion.balls[0] = balls.into();
        Some(expansion)
    }

    /// The table on a box, computed in `f64`. Its error is relative to the polynomial's largest
    /// term there. It holds for every box whose bounds differ from these by at most an ulp of
    /// the larger on their axis. A table for bounds that are not finite proves nothing.
    pub fn rounded(&self, sides: [[f64; 2]; 3]) -> Table<'_> {
        self.convert(&self.terms, sides)
    }

    /// The table on a box, computed with as many bits as cancellation needs, up to 16,384. Its
    /// error is relative to the polynomial's own size there. A plane box lies at z = 0.
    pub fn precise(&self, bounds: &Bounds, context: &Context) -> Result<Table<'_>, Error> {
        let mut terms = self.recentre_quickly(bounds, context)?;
        for step in 0..PRECISIONS {
            if terms.is_none() {
                let (found, is_accurate) = self.recentre(bounds, step, context)?;
                terms = (is_accurate || step + 1 == PRECISIONS).then_some(found);
            }
        }
        Ok(self.convert(&terms.unwrap_or_default(), [[-1.0, 1.0]; 3]))
    }

    /// The powers of `base` up to the degree on an axis.
    pub(super) fn powers(&self, axis: usize, base: f64) -> SmallVec<[f64; 16]> {
        let powers = std::iter::successors(Some(1.0), |power| Some(power * base));
        powers.take(self.counts[axis]).collect()
    }

    /// Changes the basis, after scaling each variable into `[-1, 1]` and the polynomial so that
    /// its largest coefficient is about one, all by powers of two.
    ///
    /// Error: let `m` be the larger magnitude of a side's ends. A term `c·x^i·y^j·z^k` adds at most
    /// `|c|·m^i·m^j·m^k` to any coefficient. For each axis of degree `d`, that is perturbed by
    /// `2d` roundings for the ends, `4d` in [`power_matrix`], and `d + 1` in the sum of products.
    fn convert(&self, terms: &[Term], sides: [[f64; 2]; 3]) -> Table<'_> {
        let size = self.masks[0].len();
        let mut source = vec![0.0; size];
        let reach = sides.map(|[a, b]| a.abs().max(b.abs()).max(f64::MIN_POSITIVE));
        if !sides.as_flattened().iter().all(|end| end.is_finite()) {
            return Table::new(self, source, f64::INFINITY);
        }
        let shifts = reach.map(|m| (m.to_bits() >> 52) as i64 - 1022);
        let scaled = |x: f64, axis: usize| x * power_of_two(2 - shifts[axis]) * 0.25;
        let exponent = |term: &Term| {
            term.exponent + (0..3).map(|a| i64::from(term.powers[a]) * shifts[a]).sum::<i64>()
        };
        let top = terms.iter().map(exponent).max().unwrap_or(0);
        let reaches = [0, 1, 2].map(|axis| self.powers(axis, scaled(reach[axis], axis)));
        let strides = strides(self.counts);
        let roundings = self.counts.iter().map(|&count| 7 * count - 6).sum::<usize>() as f64;
        let mut error = 0.0;
        for term in terms {
            let [i, j, k] = term.powers.map(|power| power as usize);
            let scale = power_of_two(exponent(term) - top);
            source[i * strides[0] + j * strides[1] + k] = term.middle * scale;
            let weight = scale * reaches[0][i] * reaches[1][j] * reaches[2][k];
            error += weight * (term.middle.abs() * roundings * UNIT + term.radius);
        }
        let mut target = vec![0.0; size];
        for (axis, count) in self.counts.into_iter().enumerate().rev().filter(|axis| axis.1 > 1) {
            let matrix = power_matrix(count, sides[axis].map(|end| scaled(end, axis)));
            kernel::rotate(&source, count, &mut target);
            kernel::transform(&target, &matrix, count, &mut source);
        }
        Table::new(self, source, error * INFLATE + UNDERFLOW)
    }
}

/// The distance between neighbouring coefficients along each axis.
pub(super) fn strides(counts: [usize; 3]) -> [usize; 3] {
    [counts[1] * counts[2], counts[2], 1]
}
