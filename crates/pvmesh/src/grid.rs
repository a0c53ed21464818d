//! The planes of the subdivision, exact and as written.
//!
//! A *written* coordinate is the `f64` that stands for an exact one in the mesh.
//!
//! People put singular points and planes on round numbers and diagonals, so the grid avoids both. A
//! side of length `e` is cut into `m` steps of length `e·Q/P`, with `P = m·Q − J`; the first is
//! shorter, `e·(Q − J)/P`. Each axis has its own prime `Q`, and a `P` that shares no odd factor
//! with the others'. `J` is even, and as a rule is chosen so that `Q − J` is coprime to `P`.
//!
//! **Claim.** The point at a fraction `r` of the side is then on a plane of some level only if
//! `Q − J` divides the numerator of `r`, or `Q` divides that of `1 − r`.
//!
//! 1. In the first step the planes of level `l` are at `r = k·(Q − J)/(2ˡ·P)`.
//! 2. In the others they are at `1 − r = k·Q/(2ˡ·P)`.
//! 3. `Q − J` and `Q` are odd and coprime to `P`, so neither cancels.
//!
//! Nothing rests on this: a plane that is special for the input leaves a cell hard or gives an
//! error.

use isotopy_base::power_of_two;
use isotopy_interval::{Bounds, DoubleDouble, Interval};
use isotopy_poly::Rational;
use isotopy_poly::malachite::base::num::arithmetic::traits::CoprimeWith;
use isotopy_poly::malachite::base::num::conversion::traits::RoundingFrom;
use isotopy_poly::malachite::base::rounding_modes::RoundingMode;

use crate::error::{Error, Result};
use crate::{Cell, Options};

/// The values of `Q`. Each attempt takes the next three.
const PRIMES: [u64; 19] =
    [101, 103, 107, 109, 113, 127, 131, 137, 139, 149, 151, 157, 163, 167, 173, 179, 181, 191, 193];

/// The fewest f64 values across a cell.
const ULPS: f64 = 4096.0;

/// The greatest `J`, in percent of `Q`. These too change with the axis and the attempt.
const SHORTENINGS: [u64; 5] = [19, 31, 25, 35, 22];
/// A side that is longer than this many diameters is shortened by a tenth of `Q` less, since a
/// short first step wastes cells.
const LONG_SIDE: f64 = 4.0;
/// The odd part of `P` must exceed this, so that no plane is at a fraction with a small
/// denominator.
const SMALL_DENOMINATOR: u64 = 40;

/// The bounds of the box must be within this, so that sums of a few coordinates are finite.
const LARGEST_BOUND: f64 = 1e300;
/// A smaller bound is treated as this one, so that an ulp of it is far from underflow.
const SMALLEST_BOUND: f64 = 1e-270;
/// A side counts as at most this many diameters, so that its square is finite. It is refused later.
const LONGEST_SPAN: f64 = 1e150;
/// Near zero, cells may go this many levels below the deepest that suits the whole box. They are
/// then 2⁻⁴⁶ of the box's bounds, and [`Number::plus`] still gives their planes to an ulp.
const LEVELS_NEAR_ZERO: u32 = 6;

/// How fine the root grid may be.
struct RootGrid {
    /// The longest side gets at least this many steps. With more, the cells of the base level come
    /// closer to the diameter.
    fewest_steps: f64,
    /// It is not made finer for the sake of a short side if it would have more cells than this.
    most_cells: f64,
}

const UNIFORM: RootGrid = RootGrid { fewest_steps: 6.0, most_cells: 16384.0 };
/// With a flatness, cells may stay large, so the root grid is coarser.
const ADAPTIVE: RootGrid = RootGrid { fewest_steps: 2.4, most_cells: 512.0 };
/// Each side gets two steps at least. One that needs fewer than this is cut finer than it need be.
const SHORT_SIDE_STEPS: f64 = 1.5;

/// Covers the relative error of a short distance that was computed in a cell's unit coordinates. It
/// is multiplied or divided by a rounded width, and may be the [`length`] of three such products:
/// under sixteen roundings in all, or 2⁻⁴⁹.
const DISTANCE_INFLATE: f64 = 1.001;

/// A rational, and its value to about 106 bits.
#[derive(Clone, Debug)]
struct Number {
    exact: Rational,
    close: DoubleDouble,
}

impl Number {
    fn new(exact: Rational) -> Self {
        Self { close: DoubleDouble::from_rational(&exact), exact }
    }

    /// `self + times·step`, for a bound of the box and a plane within it. That is true to half an
    /// ulp and 2⁻¹⁰¹·R, where R is the box's largest bound. For the distance is at most 2R, so in
    /// units of 2⁻¹⁰⁶·R [`DoubleDouble::plus_multiple`] loses 18, and its arguments are off by 3.
    #[inline]
    fn plus(&self, times: f64, step: &Self) -> f64 {
        self.close.plus_multiple(times, step.close)
    }
}

/// One side of the box, cut into the steps of the root grid.
#[derive(Clone, Debug)]
struct Side {
    steps: u64,
    ends: [Number; 2],
    rounded: [f64; 2],
    /// The length of the first step, and of each other.
    lengths: [Number; 2],
}

/// A box cut into a root grid, and that into cells of every level.
#[derive(Clone, Debug)]
pub(crate) struct Grid {
    bounds: Bounds,
    sides: Vec<Side>,
    /// The first level whose cells are within the diameter.
    pub base: u32,
    /// The last level whose cells are [`ULPS`] wide, if any, and the axis that limits it.
    deepest: (Option<u32>, usize),
}

/// The nearest `f64`.
pub(crate) fn nearest(value: &Rational) -> f64 {
    f64::rounding_from(value, RoundingMode::Nearest).0
}

/// The Euclidean length, by operations that round alike on every platform.
pub(crate) fn length(vector: [f64; 3]) -> f64 {
    let largest = vector.iter().fold(f64::MIN_POSITIVE, |largest, x| x.abs().max(largest));
    vector.iter().map(|x| (x / largest) * (x / largest)).sum::<f64>().sqrt() * largest
}

/// The base level, for sides measured in diameters. The longest gets enough steps that their
/// number can be fitted to the diameter, and the shortest is not cut finer than it need be.
fn base_level(spans: &[f64], options: &Options) -> u32 {
    let RootGrid { fewest_steps, most_cells } =
        if options.flatness.is_some() { ADAPTIVE } else { UNIFORM };
    // The cells along each side, if each were a cube with the diameter as its diagonal.
    let counts: Vec<_> = spans.iter().map(|span| span * (spans.len() as f64).sqrt()).collect();
    let steps =
        |level: u32| counts.iter().map(move |count| count * power_of_two(-i64::from(level)));
    let mut level = 0;
    while steps(level + 1).any(|count| count >= fewest_steps) {
        level += 1;
    }
    while level > 0
        && steps(level).any(|count| count < SHORT_SIDE_STEPS)
        && steps(level - 1).map(|count| count.max(1.0) + 1.0).product::<f64>() <= most_cells
    {
        level -= 1;
    }
    level
}

impl Grid {
    pub fn new(bounds: &Bounds, options: &Options) -> Result<Self> {
        let dimension = bounds.dimension();
        let rounded = bounds.rounded();
        let reach = rounded.map(|[lo, hi]| lo.abs().max(hi.abs()).max(SMALLEST_BOUND));
        if let Some(axis) = reach.iter().position(|&reach| reach > LARGEST_BOUND) {
            return Err(Error::Resolution { axis: ['x', 'y', 'z'][axis] });
        }
        let extents: Vec<_> = (0..dimension).map(|a| bounds.hi(a) - bounds.lo(a)).collect();
        // Rounding the planes widens a cell by at most an ulp.
        let diameter = options.diameter * (1.0 - 4.0 / ULPS);
        let span = |extent| (Interval::from_rational(extent).hi() / diameter).min(LONGEST_SPAN);
        let spans: Vec<_> = extents.iter().map(span).collect();
        let base = base_level(&spans, options);

        // Short sides go first, and leave to the others what they do not use of the diameter.
        let mut order: Vec<_> = (0..dimension).collect();
        order.sort_by(|&a, &b| spans[a].total_cmp(&spans[b]));
        // What is left of the diameter's square, and the product of the odd parts of each `P` so
        // far.
        let mut room = 1.0;
        let mut used = 1;
        let mut sides = Vec::new();
        for (done, &axis) in order.iter().enumerate() {
            let turn = options.attempt as usize % (PRIMES.len() * SHORTENINGS.len());
            let q = PRIMES[(3 * turn + axis) % PRIMES.len()];
            let most = (q * SHORTENINGS[(turn + axis) % SHORTENINGS.len()] / 200) * 2;
            let most = if spans[axis] > LONG_SIDE { most - q / 20 * 2 } else { most };
            // Enough steps that a cell of the base level takes no more than its share of the room.
            let span = spans[axis] * power_of_two(-i64::from(base));
            let wanted = span / (room / (dimension - done) as f64).sqrt();
            let steps = ((wanted + most as f64 / q as f64).ceil() as u64).max(2);
            let odd = |j: u64| (steps * q - j) >> (steps * q - j).trailing_zeros();
            let suits = |&j: &u64| {
                odd(j) > SMALL_DENOMINATOR
                    && odd(j).coprime_with(used)
                    && odd(j).coprime_with(q - j)
            };
            let j = (1..=most / 2).rev().map(|half| 2 * half).find(suits).unwrap_or(most);
            let p = steps * q - j;
            used *= odd(j);
            room -= (span * q as f64 / p as f64) * (span * q as f64 / p as f64);
            let part = |n: u64| Number::new(&extents[axis] * Rational::from_unsigneds(n, p));
            let ends = [bounds.lo(axis), bounds.hi(axis)].map(|end| Number::new(end.clone()));
            let lengths = [part(q - j), part(q)];
            sides.push((axis, Side { steps, ends, rounded: rounded[axis], lengths }));
        }
        sides.sort_by_key(|side| side.0);
        let sides: Vec<_> = sides.into_iter().map(|side| side.1).collect();
        let deepest = (0..dimension).map(|axis| {
            let ulps = sides[axis].lengths[0].close.high() / (reach[axis] * f64::EPSILON);
            (((ulps / ULPS) as u64).checked_ilog2(), axis)
        });
        let deepest = deepest.min().unwrap_or((None, 0));
        Ok(Self { bounds: bounds.clone(), sides, base, deepest })
    }

    /// The grid of the same box whose only root cell is that box.
    pub fn undivided(mut self) -> Self {
        for side in &mut self.sides {
            let extent = Number::new(&side.ends[1].exact - &side.ends[0].exact);
            (side.steps, side.lengths) = (1, [extent.clone(), extent]);
        }
        self
    }

    pub fn bounds(&self) -> &Bounds {
        &self.bounds
    }

    pub fn dimension(&self) -> usize {
        self.sides.len()
    }

    /// The deepest level that may be used anywhere in the box, which must be no less than `needed`.
    pub fn deepest(&self, needed: u32) -> Result<u32> {
        let error = Error::Resolution { axis: ['x', 'y', 'z'][self.deepest.1] };
        self.deepest.0.filter(|&deepest| deepest >= needed).ok_or(error)
    }

    /// Whether the children of a cell are still [`ULPS`] wide. Near zero that is so below the
    /// deepest level.
    pub fn can_split(&self, cell: Cell) -> bool {
        let deepest = self.deepest.0.unwrap_or(0);
        let is_wide = |([lo, hi], width): ([f64; 2], f64)| {
            width >= 2.0 * ULPS * f64::EPSILON * lo.abs().max(hi.abs())
        };
        cell.level < deepest
            || (cell.level < deepest + LEVELS_NEAR_ZERO
                && self.sides(cell).into_iter().zip(self.widths(cell)).all(is_wide))
    }

    /// The cells of level 0.
    pub fn roots(&self) -> Vec<Cell> {
        let [mx, my, mz] = [0, 1, 2].map(|axis| self.end(axis, 0).max(1));
        let cell = |n| Cell { level: 0, index: [n / (my * mz), n / mz % my, n % mz] };
        (0..mx * my * mz).map(cell).collect()
    }

    /// The index of the upper face of the box.
    pub fn end(&self, axis: usize, level: u32) -> u64 {
        self.sides.get(axis).map_or(0, |side| side.steps.saturating_mul(1 << level.min(63)))
    }

    /// Whether a cell touches the lower or upper face of the box across an axis.
    pub fn is_on(&self, cell: Cell, (axis, upper): (usize, bool)) -> bool {
        cell.index[axis] + 1 == if upper { self.end(axis, cell.level) } else { 1 }
    }

    /// A plane as written. It depends on the plane alone, not on the level that names it, and is
    /// within an ulp of the larger bound of any cell that has it.
    pub fn plane(&self, axis: usize, level: u32, index: u64) -> f64 {
        let Some(side) = self.sides.get(axis) else { return 0.0 };
        let place = index as f64 * power_of_two(-i64::from(level.min(1000)));
        if index == 0 || place >= side.steps as f64 {
            side.rounded[usize::from(index > 0)]
        } else if place < 1.0 {
            side.ends[0].plus(place, &side.lengths[0])
        } else {
            side.ends[1].plus(place - side.steps as f64, &side.lengths[1])
        }
    }

    /// The planes of a cell as written.
    pub fn sides(&self, cell: Cell) -> [[f64; 2]; 3] {
        [0, 1, 2].map(|a| [0, 1].map(|up| self.plane(a, cell.level, cell.index[a] + up)))
    }

    /// The exact widths of a cell, rounded to nearest.
    pub fn widths(&self, cell: Cell) -> [f64; 3] {
        [0, 1, 2].map(|axis| {
            let later = usize::from(cell.index[axis] >> cell.level > 0);
            let step = self.sides.get(axis).map_or(0.0, |side| side.lengths[later].close.high());
            step * power_of_two(-i64::from(cell.level))
        })
    }

    /// A bound on the distance between any two points of the cell, exact or as written.
    pub fn diameter(&self, cell: Cell) -> f64 {
        length(self.widths(cell)) * (1.0 + 2.0 / ULPS)
    }

    /// A bound on the distance from a point in a cell's unit coordinates to its written form.
    ///
    /// On each axis let `R` be the larger bound of the box, so that a width is at most `2R`. In
    /// units of `εR`:
    ///
    /// 1. The written planes are off by 1, and so is a convex combination of them.
    /// 2. [`inside`] adds 1 for the difference, 1 for the product and ½ for the sum. If it moves
    ///    the result off a plane, the error is at most 5 in all.
    /// 3. The way back, to `(x − lo)/width`, has 1 each for the plane, the difference, the rounded
    ///    width and the quotient.
    /// 4. Either way, two more roundings of a unit coordinate, as in `t ± margin`, add 1 each.
    ///
    /// That is under 8, and the sum over the axes exceeds the Euclidean length.
    pub fn rounding(&self) -> f64 {
        let reach = |side: &Side| side.rounded[0].abs().max(side.rounded[1].abs());
        self.sides.iter().map(|side| reach(side) * 8.0 * f64::EPSILON).sum()
    }

    /// A bound on the distance from a written point to the set, if that was proved in unit
    /// coordinates to be `within` some distance.
    pub fn written_distance(&self, within: f64) -> f64 {
        within * DISTANCE_INFLATE + self.rounding()
    }

    /// The largest share of a side of the cell that one ulp of its coordinates may be.
    pub fn ulp_share(&self, cell: Cell) -> f64 {
        let sides = self.sides(cell).into_iter().zip(self.widths(cell));
        let shares = sides.map(|([lo, hi], width)| f64::EPSILON * lo.abs().max(hi.abs()) / width);
        shares.fold(0.0, f64::max)
    }

    pub fn centre(&self, cell: Cell) -> [f64; 3] {
        self.sides(cell).map(|[lo, hi]| lo + (hi - lo) / 2.0)
    }

    /// The exact cell.
    pub fn exact(&self, cell: Cell) -> Result<Bounds> {
        let axes = self.sides.iter().zip(cell.index).map(|(side, index)| {
            let later = index >> cell.level > 0;
            let width = &side.lengths[usize::from(later)].exact >> cell.level;
            let from = if later { side.steps << cell.level } else { 0 };
            let offset = Rational::from(index) - Rational::from(from);
            let lo = &side.ends[usize::from(later)].exact + offset * &width;
            let hi = &lo + width;
            (lo, hi)
        });
        Bounds::new(axes).map_err(|_| Error::Internal { what: "a cell is far outside the box" })
    }
}

/// The written coordinate at a fraction `t` of a side, strictly between its ends.
#[inline]
pub(crate) fn inside([lo, hi]: [f64; 2], t: f64) -> f64 {
    // Keeping ulps of the larger end away leaves no subnormal gap beside a plane at zero.
    let margin = lo.abs().max(hi.abs()) * f64::EPSILON;
    (lo + t * (hi - lo)).max(lo + margin).min(hi - margin)
}

/// Bounds on the exact coordinates at a range of fractions of a side, from its written planes and
/// its rounded width.
///
/// The lower plane is off by an ulp of the larger bound, the width (at most twice that bound) by
/// two of its own, and the product and two sums by half of theirs. The slack is more than that, so
/// the bounds hold an open set about those coordinates.
#[inline]
pub(crate) fn between([lo, hi]: [f64; 2], width: f64, fractions: [f64; 2]) -> [f64; 2] {
    let slack = 8.0 * f64::EPSILON * lo.abs().max(hi.abs());
    let [a, b] = fractions.map(|t| lo + t * width);
    [a - slack, b + slack]
}
