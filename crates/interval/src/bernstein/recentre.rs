//! Rewriting a polynomial in the coordinates in which a box is `[-1, 1]³`. All cancellation happens
//! here, so this is done with more bits than `f64` has.

use isotopy_poly::{Context, Rational};

use super::expansion::{Term, power_of_two, strides};
use super::twofold::{TWOFOLD_UNIT, Twofold};
use super::{Expansion, INFLATE, UNDERFLOW, UNIT};
use crate::{Ball, Bounds, Error};

/// The centre and half the length of a side. A plane box lies at z = 0.
fn centre_and_radius(bounds: &Bounds, axis: usize, precision: u64) -> [Ball; 2] {
    if axis >= bounds.dimension() {
        return [Ball::zero(), Ball::zero()];
    }
    let (lo, hi) = (bounds.lo(axis), bounds.hi(axis));
    [hi + lo, hi - lo].map(|twice: Rational| Ball::from_rational(&twice, precision).scaled(-1))
}

/// Replaces the variable of `axis` by `centre + radius·x` in a dense table, by Horner's rule.
/// A coefficient passes through at most three products and two sums for each degree.
fn shift<T: Clone>(
    dense: &mut [Option<T>],
    (counts, axis): ([usize; 3], usize),
    [centre, radius]: [T; 2],
    (times, plus): (impl Fn(&T, &T) -> T, impl Fn(&T, &T) -> T),
    context: &Context,
) -> Result<(), Error> {
    let (count, stride) = (counts[axis], strides(counts)[axis]);
    let powers = std::iter::successors(Some(radius.clone()), |power| Some(times(power, &radius)));
    let scales: Vec<_> = powers.take(count - 1).collect();
    for slab in dense.chunks_exact_mut(count * stride) {
        for start in 0..stride {
            let at = |k: usize| start + k * stride;
            let Some(degree) = (0..count).rfind(|&k| slab[at(k)].is_some()) else { continue };
            context.check()?;
            for k in (0..degree).flat_map(|lowest| (lowest..degree).rev()) {
                if let Some(carry) = slab[at(k + 1)].as_ref().map(|above| times(above, &centre)) {
                    let sum = slab[at(k)].as_ref().map(|old| plus(old, &carry));
                    slab[at(k)] = Some(sum.unwrap_or(carry));
                }
            }
            for k in 1..=degree {
                slab[at(k)] = slab[at(k)].as_ref().map(|value| times(value, &scales[k - 1]));
            }
        }
    }
    Ok(())
}

impl Expansion {
    fn place(&self, [i, j, k]: [u32; 3]) -> usize {
        (i as usize * self.counts[1] + j as usize) * self.counts[2] + k as usize
    }

    fn present<T>(&self, dense: Vec<Option<T>>) -> impl Iterator<Item = ([u32; 3], T)> {
        let [_, ny, nz] = self.counts;
        let powers =
            move |q: usize| [(q / (ny * nz)) as u32, (q / nz % ny) as u32, (q % nz) as u32];
        dense
            .into_iter()
            .enumerate()
            .filter_map(move |(q, value)| value.map(|value| (powers(q), value)))
    }

    /// In double-double arithmetic, unless that leaves fewer than forty good bits.
    ///
    /// Each variable is scaled so that `m = |centre| + radius < 1`, and the polynomial so that no
    /// coefficient is much above one. What a term `c·x^i·y^j·z^k` adds to all new coefficients
    /// together is at most `|c|·m^i·m^j·m^k`, and it is perturbed once for `c`, and for each degree
    /// once for the centre or radius and five times in [`shift`].
    pub(super) fn recentre_quickly(
        &self,
        bounds: &Bounds,
        context: &Context,
    ) -> Result<Option<Vec<Term>>, Error> {
        let sides = [0, 1, 2].map(|axis| {
            let [centre, radius] = centre_and_radius(bounds, axis, 128);
            let size = centre.midpoint_exponent().max(radius.midpoint_exponent()).unwrap_or(0) + 2;
            (size, [centre, radius].map(|ball| Twofold::new(&ball.scaled(-size))))
        });
        let exponent = |term: &Term| {
            term.exponent + (0..3).map(|a| i64::from(term.powers[a]) * sides[a].0).sum::<i64>()
        };
        let top = self.terms.iter().map(exponent).max().unwrap_or(0);
        let reaches =
            [0, 1, 2].map(|a| self.powers(a, sides[a].1[0].high.abs() + sides[a].1[1].high));
        let (mut dense, mut size) = (vec![None; self.masks[0].len()], 0.0);
        let Some(twofolds) = &self.twofolds else { return Ok(None) };
        for (term, value) in self.terms.iter().zip(twofolds) {
            let value = value.scaled(power_of_two(exponent(term) - top));
            dense[self.place(term.powers)] = Some(value);
            size +=
                (0..3).fold(value.high.abs(), |size, a| size * reaches[a][term.powers[a] as usize]);
        }
        for (axis, (_, side)) in sides.into_iter().enumerate() {
            let operations =
                (|a: &Twofold, b: &Twofold| a.times(*b), |a: &Twofold, b: &Twofold| a.plus(*b));
            shift(&mut dense, (self.counts, axis), side, operations, context)?;
        }
        let roundings = 6 * self.counts.iter().sum::<usize>();
        let error = size * roundings as f64 * TWOFOLD_UNIT * INFLATE + UNDERFLOW;
        let term = |(powers, value): (_, Twofold)| Term {
            powers,
            middle: value.high,
            radius: value.high.abs() * UNIT,
            exponent: 0,
        };
        let mut terms: Vec<_> = self.present(dense).map(term).collect();
        let is_accurate = terms.iter().any(|term| term.middle.abs() * 1e-12 > error);
        // The first term is the constant, which reaches every coefficient with weight one.
        terms.iter_mut().take(1).for_each(|constant| constant.radius += error);
        Ok(is_accurate.then_some(terms))
    }

    /// In balls of `128 << step` bits. Also tells whether that was enough.
    pub(super) fn recentre(
        &self,
        bounds: &Bounds,
        step: usize,
        context: &Context,
    ) -> Result<(Vec<Term>, bool), Error> {
        let precision = 128 << step;
        let balls = self.balls[step].get_or_init(|| self.evaluator.coefficients(precision));
        let mut dense = vec![None; self.masks[0].len()];
        for (&powers, ball) in self.evaluator.monomials().iter().zip(balls) {
            dense[self.place(powers)] = Some(ball.clone());
        }
        for axis in 0..3 {
            let side = centre_and_radius(bounds, axis, precision);
            let operations = (|a: &Ball, b: &Ball| a * b, |a: &Ball, b: &Ball| a + b);
            shift(&mut dense, (self.counts, axis), side, operations, context)?;
        }
        let size = dense.iter().flatten().filter_map(Ball::midpoint_exponent).max();
        let error = dense.iter().flatten().filter_map(Ball::radius_exponent).max();
        let terms = self.present(dense).filter_map(|(powers, ball)| Term::new(powers, &ball));
        Ok((terms.collect(), error.map(|error| error + 56) <= size))
    }
}
