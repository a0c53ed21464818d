//! Rewriting a polynomial in the coordinates in which a box is `[-1, 1]³`. All cancellation happens
//! here, so this is done with more bits than `f64` has.

use isotopy_base::power_of_two;
use isotopy_poly::{Context, Rational};

use super::expansion::FIRST_PRECISION;
use super::shape::{Term, exponent_above, strides};
use super::{Expansion, INFLATE, UNDERFLOW};
use crate::analytic;
use crate::rounding::UNIT;
use crate::{Ball, Bounds, DoubleDouble, Error, Interval};

/// The greatest error, relative to the largest coefficient, that double-double arithmetic may
/// leave: about forty good bits.
const LEAST_ACCURACY: f64 = 1e-12;
/// Balls with this many good bits, relative to the largest coefficient, lose less than rounding to
/// the 53 bits of `f64` will.
const ENOUGH_BITS: i64 = 56;

/// A polynomial in the coordinates of a box.
pub(super) struct Recentred {
    pub terms: Vec<Term>,
    /// Whether the terms have [`ENOUGH_BITS`], so that more precision would not help.
    pub is_accurate: bool,
}

/// The centre and half the length of a side. A plane box lies at z = 0.
fn centre_and_radius(bounds: &Bounds, axis: usize, precision: u64) -> [Ball; 2] {
    if axis >= bounds.dimension() {
        return [Ball::zero(), Ball::zero()];
    }
    let (lo, hi) = (bounds.lo(axis), bounds.hi(axis));
    [hi + lo, hi - lo].map(|twice: Rational| Ball::from_rational(&twice, precision).scaled(-1))
}

/// A side of a box, divided by the power of two that just brings it into `[-1, 1]`.
struct ScaledSide {
    exponent: i64,
    centre: DoubleDouble,
    radius: DoubleDouble,
}

impl ScaledSide {
    fn new(bounds: &Bounds, axis: usize) -> Self {
        let [centre, radius] = centre_and_radius(bounds, axis, FIRST_PRECISION);
        // A rough scaling comes first, to bring the side into the range of `f64`.
        let rough = centre.midpoint_exponent().max(radius.midpoint_exponent()).unwrap_or(0);
        let reach = centre.scaled(-rough).to_interval().abs() + radius.scaled(-rough).to_interval();
        let exponent = rough + exponent_above(reach.hi().max(0.5));
        let [centre, radius] =
            [centre, radius].map(|ball| DoubleDouble::from_midpoint(&ball.scaled(-exponent)));
        Self { exponent, centre, radius }
    }

    /// The larger magnitude of the two ends.
    fn reach(&self) -> f64 {
        self.centre.high().abs() + self.radius.high()
    }
}

/// The arithmetics in which a polynomial is shifted.
trait Coefficient: Clone {
    fn plus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
}

impl Coefficient for DoubleDouble {
    #[inline]
    fn plus(&self, other: &Self) -> Self {
        DoubleDouble::plus(*self, *other)
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        DoubleDouble::times(*self, *other)
    }
}

impl<N: analytic::Number> Coefficient for N {
    #[inline]
    fn plus(&self, other: &Self) -> Self {
        analytic::Number::plus(self, other)
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        analytic::Number::times(self, other)
    }
}

/// Replaces the variable of `axis` by `centre + radius·x` in a dense table, by Horner's rule.
/// A coefficient passes through at most three products and two sums for each degree.
/// `None` stands for an exact zero, on which no work is spent.
fn shift<T: Coefficient>(
    dense: &mut [Option<T>],
    counts: [usize; 3],
    axis: usize,
    [centre, radius]: [T; 2],
    context: &Context,
) -> Result<(), Error> {
    let count = counts[axis];
    let stride = strides(counts)[axis];
    let powers = std::iter::successors(Some(radius.clone()), |power| Some(power.times(&radius)));
    let scales: Vec<_> = powers.take(count - 1).collect();
    for slab in dense.chunks_exact_mut(count * stride) {
        for start in 0..stride {
            let at = |k: usize| start + k * stride;
            let Some(degree) = (0..count).rfind(|&k| slab[at(k)].is_some()) else { continue };
            context.check()?;
            // First x becomes centre + x, and then radius·x.
            for k in (0..degree).flat_map(|lowest| (lowest..degree).rev()) {
                if let Some(carry) = slab[at(k + 1)].as_ref().map(|above| above.times(&centre)) {
                    let sum = slab[at(k)].as_ref().map(|old| old.plus(&carry));
                    slab[at(k)] = Some(sum.unwrap_or(carry));
                }
            }
            for k in 1..=degree {
                slab[at(k)] = slab[at(k)].as_ref().map(|value| value.times(&scales[k - 1]));
            }
        }
    }
    Ok(())
}

impl Expansion {
    /// The entries of a dense table that are not exact zeros, each with its powers of x, y and z.
    fn present<T>(&self, dense: Vec<Option<T>>) -> impl Iterator<Item = ([u32; 3], T)> {
        let [_, ny, nz] = self.shape.counts;
        let powers =
            move |q: usize| [(q / (ny * nz)) as u32, (q / nz % ny) as u32, (q % nz) as u32];
        dense
            .into_iter()
            .enumerate()
            .filter_map(move |(q, value)| value.map(|value| (powers(q), value)))
    }

    /// The polynomial on a box, computed in double-double arithmetic; `None` if that leaves fewer
    /// than forty good bits.
    ///
    /// **Claim.** The errors of all new coefficients add up to at most `error`, besides the
    /// rounding of each to `f64`.
    ///
    /// **Proof.**
    /// 1. Each variable is scaled so that `m = |centre| + radius` is at most one and about a half
    ///    or more, and the polynomial so that its largest coefficient is about one. The degrees add
    ///    up to at most 600, so that term is above 2⁻⁶⁰² on the box, far from underflow.
    /// 2. What a term `c·x^i·y^j·z^k` adds to all new coefficients together is at most
    ///    `|c|·m^i·m^j·m^k`. It is perturbed once for `c`, and for each degree once for the centre
    ///    or radius and five times in [`shift`]. Each time costs at most
    ///    [`DoubleDouble::RELATIVE_ERROR`] of that size.
    /// 3. An underflow in Horner's rule is later multiplied by at most a power of `m`. One in a
    ///    power of the radius is multiplied by a coefficient that has been shifted but not scaled,
    ///    which has grown by at most `(1 + |centre|)^degree ≤ 2⁶⁰⁰`.
    pub(super) fn recentre_quickly(
        &self,
        bounds: &Bounds,
        context: &Context,
    ) -> Result<Option<Vec<Term>>, Error> {
        let Some(middles) = &self.middles else { return Ok(None) };
        let counts = self.shape.counts;

        // Step 1: scale the variables and the polynomial.
        let sides = [0, 1, 2].map(|axis| ScaledSide::new(bounds, axis));
        let exponent = |term: &Term| {
            let shifts = (0..3).map(|axis| i64::from(term.powers[axis]) * sides[axis].exponent);
            term.exponent + shifts.sum::<i64>()
        };
        let top = self.terms.iter().map(exponent).max().unwrap_or(0);
        let reaches = [0, 1, 2].map(|axis| self.shape.powers(axis, sides[axis].reach()));
        let mut dense = vec![None; self.shape.len()];
        // The sum over all terms of the bound in step 2.
        let mut size = 0.0;
        for (term, middle) in self.terms.iter().zip(middles) {
            let value = middle.scaled(power_of_two(exponent(term) - top));
            dense[self.shape.place(term.powers)] = Some(value);
            let reach = |axis: usize| reaches[axis][term.powers[axis] as usize];
            size += (0..3).fold(value.high().abs(), |size, axis| size * reach(axis));
        }
        for (axis, side) in sides.iter().enumerate() {
            shift(&mut dense, counts, axis, [side.centre, side.radius], context)?;
        }

        // Steps 2 and 3: bound the error.
        let roundings = 6 * counts.iter().sum::<usize>();
        let growth = |axis: usize| {
            let base = 1.0 + sides[axis].centre.high().abs();
            std::iter::repeat_n(base, counts[axis] - 1).product::<f64>()
        };
        let underflow = UNDERFLOW * (0..3).map(growth).fold(1.0, f64::max);
        let error = size * roundings as f64 * DoubleDouble::RELATIVE_ERROR * INFLATE + underflow;
        let largest = dense.iter().flatten().map(|value| value.high().abs()).fold(0.0, f64::max);
        if largest * LEAST_ACCURACY <= error {
            return Ok(None);
        }
        // Brings the largest coefficient back to about one, exactly.
        let scale = power_of_two(-exponent_above(largest));
        let term = |(powers, value): (_, DoubleDouble)| {
            let middle = value.high() * scale;
            // The constant, which is always present, reaches every coefficient with weight one.
            let shared = if powers == [0; 3] { error * scale } else { 0.0 };
            Term { powers, middle, radius: middle.abs() * UNIT + shared, exponent: 0 }
        };
        Ok(Some(self.present(dense).map(term).collect()))
    }

    /// Encloses the coefficients in y of a positive multiple of the polynomial at `p + scales·y`,
    /// for every point p of a small box. The largest is about one, and those that are left out are
    /// zero. Arguments that are not finite give the whole line.
    pub fn taylor(
        &self,
        around: [Interval; 3],
        scales: [f64; 3],
        context: &Context,
    ) -> Result<Vec<([u32; 3], Interval)>, Error> {
        let counts = self.shape.counts;
        // The long step, to the middle of the box, may cancel, so it is taken in balls.
        let mut balls = self.dense_balls(0);
        for axis in 0..3 {
            let [Some(centre), Some(scale)] =
                [around[axis].mid(), scales[axis]].map(|x| Ball::from_f64(x, FIRST_PRECISION))
            else {
                return Ok(self.present(vec![Some(Interval::ENTIRE); self.shape.len()]).collect());
            };
            shift(&mut balls, counts, axis, [centre, scale], context)?;
        }
        // Nothing cancels in the short step from the middle of the box to p.
        let top = balls.iter().flatten().filter_map(Ball::midpoint_exponent).max().unwrap_or(0);
        let round = |ball: Option<Ball>| Some(ball?.scaled(-top).to_interval());
        let mut ranges: Vec<_> = balls.into_iter().map(round).collect();
        for axis in 0..3 {
            let step = (around[axis] - Interval::point(around[axis].mid()))
                / Interval::point(scales[axis]);
            shift(&mut ranges, counts, axis, [step, Interval::ONE], context)?;
        }
        Ok(self.present(ranges).collect())
    }

    /// The coefficients as a dense table of balls of `FIRST_PRECISION << step` bits.
    fn dense_balls(&self, step: usize) -> Vec<Option<Ball>> {
        let coefficients = || self.evaluator.coefficients(FIRST_PRECISION << step);
        let balls = self.balls[step].get_or_init(coefficients);
        let mut dense = vec![None; self.shape.len()];
        for (&powers, ball) in self.evaluator.monomials().iter().zip(balls) {
            dense[self.shape.place(powers)] = Some(ball.clone());
        }
        dense
    }

    /// The polynomial on a box, computed in balls of `FIRST_PRECISION << step` bits.
    pub(super) fn recentre(
        &self,
        bounds: &Bounds,
        step: usize,
        context: &Context,
    ) -> Result<Recentred, Error> {
        let mut dense = self.dense_balls(step);
        for axis in 0..3 {
            let side = centre_and_radius(bounds, axis, FIRST_PRECISION << step);
            shift(&mut dense, self.shape.counts, axis, side, context)?;
        }
        let size = dense.iter().flatten().filter_map(Ball::midpoint_exponent).max();
        let error = dense.iter().flatten().filter_map(Ball::radius_exponent).max();
        let terms = self.present(dense).filter_map(|(powers, ball)| Term::new(powers, &ball));
        let is_accurate = error.map(|error| error.saturating_add(ENOUGH_BITS)) <= size;
        Ok(Recentred { terms: terms.collect(), is_accurate })
    }
}
