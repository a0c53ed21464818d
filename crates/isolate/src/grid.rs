//! Rational and floating-point numbers near a coordinate.
//!
//! Enclosures depend on what was refined before. So whatever must be reproducible is defined by the
//! *index* of a number x on the grid of step `2^-k`, which is `⌊x·2^k + OFFSET⌋`, decided exactly.

use std::ops::Range;

use isotopy_interval::Ball;
use isotopy_interval::enclosure::{Enclosure, Single};
use isotopy_poly::malachite::base::num::arithmetic::traits::Floor;
use isotopy_poly::malachite::base::num::conversion::traits::RoundingFrom;
use isotopy_poly::malachite::base::rounding_modes::RoundingMode;
use isotopy_poly::{Integer, Poly, Rational, Var};

use crate::point::{Definition, Point};
use crate::prepared::{Prepared, dimension};
use crate::real::{Real, Tier, at_tier, horner};
use crate::{Error, Result, Solver};

/// The offset is `OFFSET / 2^OFFSET_BITS`: nearly a half, so that the index is nearly the nearest
/// grid point, but not quite, so that round numbers are never ties.
const OFFSET: i64 = 0x7d_5a6b;
const OFFSET_BITS: i64 = 24;

/// No request for more bits than this can be met.
const MOST_BITS: i64 = 1 << 21;

/// For steps within `2^±SAFE_BITS`, the product with any `i64` is a normal `f64`, and so is exact.
const SAFE_BITS: i64 = 900;

/// A gap is sampled on a grid where the indices of its ends differ by at least this.
const LEAST_STEPS: i64 = 4;

/// The side of the first cube that [`Solver::clearance`] tries is `2^-FIRST_CUBE` either way.
const FIRST_CUBE: i64 = 12;
/// How many cubes it tries at each tier.
const CUBES_PER_TIER: usize = 8;

/// The grids among which a gap of this `width` first spans [`LEAST_STEPS`], coarsest first; `None`
/// if the width is not known well enough to say.
///
/// With k its `log_size`, the width is known to within `2^(k − 4)`. So it is less than 2.25 steps
/// of the grid before the first, and more than 12 of the last.
#[inline]
fn grids_for<T: Real>(width: &T) -> Option<Range<i64>> {
    let size = width.log_size();
    (width.log_radius() < size - 3).then(|| 2 - size..6 - size)
}

fn offset() -> Rational {
    Rational::from(OFFSET) >> OFFSET_BITS
}

/// `x·2^bits + OFFSET`.
#[inline]
fn on_grid<T: Real>(x: &T, bits: i64) -> T {
    x.scaled(bits).add(&T::int(OFFSET).scaled(-OFFSET_BITS))
}

/// [`Solver::between`], where `f64` decides the indices: an index, and the bits of its grid.
#[inline]
fn quickly_between([below, above]: [Single; 2]) -> Option<(i64, i64)> {
    for bits in grids_for(&above.sub(&below))? {
        let (a, b) = (on_grid(&below, bits).small_floor()?, on_grid(&above, bits).small_floor()?);
        if b - a >= LEAST_STEPS {
            return Some(((a + b) >> 1, bits));
        }
    }
    None
}

/// The sample that a [`Fibre`](crate::Fibre) has in the gap between two numbers, exactly; `None`
/// unless their enclosures decide it, and prove the first lower.
pub fn short_between(ends: [Single; 2]) -> Option<Single> {
    let (index, bits) = quickly_between(ends).filter(|found| found.1.abs() < SAFE_BITS)?;
    Some(Single::exact(index as f64 * isotopy_base::power_of_two(-bits)))
}

/// An end of a gap: a rational with its enclosure, or the last coordinate of a point.
pub(crate) enum Place<'a> {
    Rational(&'a Rational, Single),
    Point(&'a Point),
}

impl Solver {
    #[inline]
    fn place<T: Real>(&self, place: &Place, tier: Tier) -> Result<T> {
        match place {
            Place::Rational(_, near) if tier == Tier::SINGLE => {
                Ok(T::of_number(&near.into_number(), tier))
            }
            Place::Rational(value, _) => Ok(T::of_rational(value, tier)),
            Place::Point(point) => self.enclose(point.last(), tier),
        }
    }

    /// The index of a place on the grid of step `2^-bits`.
    fn index(&self, place: &Place, bits: i64) -> Result<Integer> {
        for tier in [Tier::SINGLE, Tier::DOUBLE] {
            if let Some(index) =
                at_tier!(tier, T => on_grid(&self.place::<T>(place, tier)?, bits).floor())
            {
                return Ok(index);
            }
        }
        let exact = |value: &Rational| Ok(((value << bits) + offset()).floor());
        let point = match *place {
            Place::Rational(value, _) => return exact(value),
            Place::Point(point) => point,
        };
        if let Definition::Rational(value) = &point.last().definition {
            return exact(value);
        }
        for tier in Tier::BALL.upward() {
            let ball = on_grid(&self.enclose::<Ball>(point.last(), tier)?, bits);
            // Once the ball is well under a step wide it holds at most one boundary between
            // indices. The coordinate may be exactly there, so that is left to the exact
            // comparison.
            if ball.log_radius() < -4 {
                let (lo, hi) = ball.to_rationals();
                let (lo, hi) = (lo.floor(), hi.floor());
                let tie = || point.base().extend(&((Rational::from(&hi) - offset()) >> bits));
                return Ok(if lo == hi || self.compare_over_base(&tie(), point)?.is_gt() {
                    lo
                } else {
                    hi
                });
            }
        }
        Err(Error::Precision { what: "rounding a coordinate" })
    }

    /// A short dyadic number near the middle of the gap between two places, the first being lower.
    ///
    /// It is the mean of their indices on the coarsest grid where those differ by [`LEAST_STEPS`].
    ///
    /// **Claim.** It lies strictly inside the gap, and depends only on the two numbers.
    ///
    /// **Proof.**
    /// 1. An index is within one step of its number, and the mean is two or more from each index.
    /// 2. The indices differ by less than w + 1, where w is the gap's width in steps. So no grid
    ///    with w ≤ 3 will do, and the search of [`grids_for`] starts early enough, whatever the
    ///    enclosures. They differ by more than w − 1, so it ends late enough.
    pub(crate) fn between(&self, below: &Place, above: &Place) -> Result<Rational> {
        let near = [self.place(below, Tier::SINGLE)?, self.place(above, Tier::SINGLE)?];
        if let Some((index, bits)) = quickly_between(near) {
            return Ok(Rational::from(index) >> bits);
        }
        for tier in Tier::SINGLE.upward() {
            let grids = at_tier!(tier, T => {
                grids_for(&self.place::<T>(above, tier)?.sub(&self.place::<T>(below, tier)?))
            });
            for bits in grids.into_iter().flatten() {
                let (a, b) = (self.index(below, bits)?, self.index(above, bits)?);
                if &b - &a >= LEAST_STEPS {
                    return Ok(Rational::from((a + b) >> 1u32) >> bits);
                }
            }
            self.context().check()?;
        }
        Err(Error::Precision { what: "sampling a gap" })
    }

    /// The point that ends with the coordinate `var`, and `bits` brought into a safe range.
    fn request<'a>(&self, point: &'a Point, var: Var, bits: i64) -> Result<(&'a Point, i64)> {
        if var.index() >= point.dimension() {
            return Err(Error::invalid("the point lacks that coordinate"));
        } else if bits > MOST_BITS {
            return Err(Error::Precision { what: "so many bits" });
        }
        Ok((point.prefix(var.index() + 1), bits.max(-MOST_BITS)))
    }

    /// A multiple of `2^-bits` within `2^-bits` of a coordinate, rounded to the nearest `f64`.
    ///
    /// It is a monotone function of the coordinate's value, whatever the point's description.
    ///
    /// # Errors
    /// If the point lacks the coordinate, or the work is stopped.
    pub fn approximate(&self, point: &Point, var: Var, bits: i64) -> Result<f64> {
        let (point, bits) = self.request(point, var, bits)?;
        let step = || isotopy_base::power_of_two(-bits);
        let near = self.enclose::<Single>(point.last(), Tier::SINGLE)?;
        if let Some(index) = on_grid(&near, bits).small_floor().filter(|_| bits.abs() < SAFE_BITS) {
            return Ok(index as f64 * step());
        }
        let index = self.index(&Place::Point(point), bits)?;
        Ok(match i64::try_from(&index) {
            // The conversion rounds to nearest, and the product is exact.
            Ok(index) if bits.abs() < SAFE_BITS => index as f64 * step(),
            _ => f64::rounding_from(&(Rational::from(index) >> bits), RoundingMode::Nearest).0,
        })
    }

    /// A closed interval at most `2^-bits` wide that contains a coordinate.
    ///
    /// # Errors
    /// If the point lacks the coordinate, or the work is stopped.
    pub fn bracket(&self, point: &Point, var: Var, bits: i64) -> Result<(Rational, Rational)> {
        let (point, bits) = self.request(point, var, bits)?;
        if let Some(value) = point.rational(var) {
            return Ok((value.clone(), value.clone()));
        }
        let index = self.index(&Place::Point(point), bits + 1)?;
        let end = |side: i32| Rational::from(&index + Integer::from(side)) >> (bits + 1);
        Ok((end(-1), end(1)))
    }

    /// Some `k` such that `poly` has no zero within `2^-k` of `point` in the maximum norm.
    ///
    /// Which `k` it is may depend on what was asked about the point before.
    ///
    /// # Errors
    /// If `poly` is zero at the point or has a variable that it lacks, or the work is stopped.
    pub fn clearance(&self, poly: &Poly, point: &Point) -> Result<i64> {
        if self.sign(poly, point)?.is_eq() {
            return Err(Error::invalid("the polynomial is zero at the point"));
        } else if dimension(poly) == 0 {
            return Ok(0);
        }
        let p = self.prepare(poly);
        for tier in Tier::SINGLE.upward() {
            self.context().check()?;
            if let Some(bits) = at_tier!(tier, T => self.clearance_at::<T>(&p, point, tier)?) {
                return Ok(bits);
            }
        }
        Err(Error::Precision { what: "a distance from a zero set" })
    }

    /// Evaluates on shrinking cubes, each sized by how badly the last one failed.
    fn clearance_at<T: Real>(
        &self,
        p: &Prepared,
        point: &Point,
        tier: Tier,
    ) -> Result<Option<i64>> {
        let value = self.value::<T>(p, point, tier)?;
        // No cube can succeed unless the value itself is well clear of its own error.
        if value.log_radius() > value.log_size() - 4 {
            return Ok(None);
        }
        let mut centre = [T::int(0), T::int(0), T::int(0)];
        for (number, slot) in (1..=p.dimension).zip(&mut centre) {
            *slot = self.enclose(point.prefix(number).last(), tier)?;
        }
        let mut bits = FIRST_CUBE;
        for _ in 0..CUBES_PER_TIER {
            let reach = T::int(1).scaled(-bits).symmetric();
            let [x, y, z] = centre.each_ref().map(|c| c.add(&reach));
            let range = horner(&p.in_z(&p.rows_at(&x, tier).collect::<Vec<_>>(), &y), &z);
            if range.is_positive().is_some() {
                return Ok(Some(bits));
            }
            // The range shrinks about in step with the cube, so aim at a quarter of the value.
            bits += (range.log_radius() - value.log_size() + 2).clamp(1, MOST_BITS);
        }
        Ok(None)
    }
}
