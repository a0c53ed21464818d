//! Proved bounds on the volume of a set, or on its area in the plane.
//!
//! They come from a subdivision of their own, and take nothing from any mesh.
//!
//! **Claim.** Each cell's share of the set is between the bounds that [`share`] gives.
//!
//! 1. Zeros of factors have no volume, so only the rule for strict signs counts.
//! 2. Where no factor matters, the share is 0 or 1. Where several do, it is between those.
//! 3. Where one does, it is [between](between_planes) two parallel affine functions. So the
//!    set lies between two half-spaces, whose shares of a cube have a closed form.
//!
//! Both the gap between those planes and the volume of the cells along a crease fall with the
//! square of the cells' size. So the work is about that of a mesh with the same accuracy.

use isotopy_condition::Formula;
use isotopy_geometry::{greater, lesser};
use isotopy_interval::{Bounds, Interval};
use isotopy_poly::Context;
use rayon::prelude::*;
use smallvec::SmallVec;

use crate::Options;
use crate::error::Result;
use crate::grid::Grid;
use crate::judge::{Judge, Unsettled};
use crate::local::{LocalFactor, WHOLE, along};
use crate::subdivision::sources;

/// A slope below this share of the largest is counted as an error. The closed form divides by the
/// slopes, and so loses at most the square of this in accuracy.
const LEAST_SLOPE: f64 = 1e-4;

/// Exceeds the rounding in a coefficient less an affine function, as a share of the largest
/// coefficient. A slope is at most twice that, so no value is over four times it, and there are
/// under 16 roundings.
const ROUNDING: f64 = 64.0 * f64::EPSILON;

/// Bounds on the volume of the part of a set in a box. They are at most `gap` apart, unless that
/// would take more than about `most` cells at once, or cells too small for `f64`.
///
/// # Errors
/// As [`subdivide`](crate::subdivide).
#[doc(hidden)]
pub fn volume(
    formula: &Formula,
    bounds: &Bounds,
    gap: f64,
    most: usize,
    context: &Context,
) -> Result<[f64; 2]> {
    let options = Options::new();
    let grid = Grid::new(bounds, &options)?;
    let sources = sources(formula.factors(), formula.functions(), bounds, &options)?;
    let rule = formula.within(bounds).rule().solid();
    let judge = Judge::new(&grid, &sources, false, &options, context).with_rule(Some(&rule));

    let roots = grid.roots().into_iter().map(|cell| measure(&judge, judge.unjudged(cell)));
    let mut open = roots.collect::<Result<Vec<_>>>()?;
    let mut settled = Interval::ZERO;
    // Each round splits cells that can be split, and levels are finite.
    loop {
        let decided = open.extract_if(.., |(unsettled, _)| unsettled.live.is_empty());
        settled = decided.fold(settled, |sum, (_, volume)| sum + volume);
        let total = open.iter().fold(settled, |sum, (_, volume)| sum + *volume);
        // The cells that have at least half their part of the gap hold at least half of it.
        let least = total.width() / (2 * open.len()) as f64;
        let is_due = |(unsettled, volume): &mut (Unsettled, Interval)| {
            volume.width() >= least && grid.can_split(unsettled.cell)
        };
        let is_done = total.width() <= gap || open.len() > most;
        let due: Vec<_> = open.extract_if(.., is_due).collect();
        if is_done || due.is_empty() {
            return Ok([total.lo().max(0.0), total.hi()]);
        }
        let children = due.into_par_iter().map(|(mut unsettled, _)| {
            let children = judge.children(&mut unsettled, &mut 0)?;
            children.into_iter().map(|child| measure(&judge, child)).collect::<Result<Vec<_>>>()
        });
        let children = children.collect::<Result<Vec<_>>>()?;
        open.extend(children.into_iter().flatten());
    }
}

/// A cell, with bounds on the volume of the set in it.
fn measure<'a>(
    judge: &Judge<'a>,
    mut unsettled: Unsettled<'a>,
) -> Result<(Unsettled<'a>, Interval)> {
    judge.prepare(&mut unsettled, &mut 0)?;
    let dimension = judge.grid.dimension();
    // A width is the leading part of a far more accurate number, so it is within an ulp.
    let widths =
        judge.grid.widths(unsettled.cell).map(|w| Interval::new(w.next_down(), w.next_up()));
    let volume =
        widths[..dimension].iter().fold(share(&unsettled), |product, &width| product * width);
    unsettled.drop_cheap_tables();
    Ok((unsettled, volume))
}

/// Bounds on the share of a prepared cell that is in the set.
fn share(unsettled: &Unsettled) -> Interval {
    let unit = Interval::new(0.0, 1.0);
    let Some(rule) = unsettled.rule else { return unit };
    let share = match (rule.constant(), rule.sheet(), unsettled.locals().next()) {
        (Some(is_true), ..) => Interval::point(f64::from(u8::from(is_true))),
        // A sheet faces away from the set.
        (_, Some(tag), Some(local)) if tag.is_reversed => Interval::ONE - negative_share(local),
        (_, Some(_), Some(local)) => negative_share(local),
        _ => unit,
    };
    share.intersection(unit).unwrap_or(unit)
}

/// Slopes s, and an interval such that a factor is within it of Σ sₖ·(xₖ − ½) on the unit cube. No
/// slope is tiny beside the others, unless it is zero.
fn between_planes(local: &LocalFactor) -> ([f64; 3], Interval) {
    let without_tiny = |slopes: [f64; 3]| {
        let largest = slopes.iter().fold(0.0, |most, slope| slope.abs().max(most));
        slopes.map(|slope| if slope.abs() >= LEAST_SLOPE * largest { slope } else { 0.0 })
    };
    let Some(table) = local.table() else {
        // By the mean value theorem.
        let gradient = [0, 1, 2].map(|axis| local.range(WHOLE, along(axis)));
        let slopes = without_tiny(gradient.map(Interval::mid));
        let spread =
            |k: usize| (gradient[k] - Interval::point(slopes[k])) * Interval::new(-0.5, 0.5);
        return (slopes, local.at([0.5; 3], [0; 3]) + spread(0) + spread(1) + spread(2));
    };
    // The Bernstein coefficients of an affine function are its values at evenly spaced points. So
    // those of the difference are known, and it lies between the least and the greatest of them.
    let (counts @ [_, ny, nz], all) = (table.counts(), table.coefficients());
    let rise = |axis: usize| {
        let corner = |c: usize| [0, 1, 2].map(|a| (c >> a & 1) * (counts[a] - 1));
        let value = |c: usize| {
            let [i, j, k] = corner(c);
            all[(i * ny + j) * nz + k]
        };
        (0..8).map(|c| value(c | 1 << axis) - value(c & !(1 << axis))).sum::<f64>() / 8.0
    };
    let slopes = without_tiny([0, 1, 2].map(rise));
    let [x, y, z] = [0, 1, 2].map(|axis| {
        let last = (counts[axis] - 1).max(1) as f64;
        (0..counts[axis])
            .map(|k| slopes[axis] * (k as f64 / last - 0.5))
            .collect::<SmallVec<[_; 16]>>()
    });
    let (mut least, mut most) = (f64::INFINITY, f64::NEG_INFINITY);
    for (row, level) in all.chunks(nz).zip(x.iter().flat_map(|x| y.iter().map(move |y| x + y))) {
        for rest in row.iter().zip(&z).map(|(c, z)| c - (level + z)) {
            (least, most) = (lesser(least, rest), greater(most, rest));
        }
    }
    let error = table.error() + ROUNDING * table.magnitude();
    (slopes, Interval::new(least, most) + Interval::new(-error, error))
}

/// Bounds on the share of a cell where a factor is negative.
fn negative_share(local: &LocalFactor) -> Interval {
    let (slopes, offset) = between_planes(local);
    // Mirroring the cube changes no share, so the slopes may be taken positive.
    let scale = Interval::point(slopes.iter().fold(0.0, |most, slope| slope.abs().max(most)));
    let slopes = slopes.into_iter().filter(|&slope| slope != 0.0);
    let slopes: SmallVec<[_; 3]> =
        slopes.map(|slope| Interval::point(slope.abs()) / scale).collect();
    let offset = offset / scale;
    if slopes.is_empty() || !offset.width().is_finite() {
        return Interval::new(0.0, 1.0);
    }
    let half = slopes.iter().fold(Interval::ZERO, |sum, &slope| sum + slope * Interval::point(0.5));
    let [low, high] =
        [offset.hi(), offset.lo()].map(|end| below(&slopes, half - Interval::point(end)));
    Interval::new(low.lo().min(high.hi()), high.hi())
}

/// The share of the unit cube where Σ sₖ·xₖ is below a height, for positive slopes. It is a sum
/// over the corners, by inclusion and exclusion of the simplices that the plane cuts from their
/// orthants.
fn below(slopes: &[Interval], height: Interval) -> Interval {
    let mut sum = Interval::ZERO;
    for corner in 0..1_u32 << slopes.len() {
        let own = (0..slopes.len()).filter(|k| corner >> k & 1 == 1);
        let depth = own.fold(height, |depth, k| depth - slopes[k]);
        let term =
            Interval::new(depth.lo().max(0.0), depth.hi().max(0.0)).powi(slopes.len() as u32);
        sum = if corner.count_ones() % 2 == 0 { sum + term } else { sum - term };
    }
    (1..).zip(slopes).fold(sum, |sum, (k, &slope)| sum / (slope * Interval::point(f64::from(k))))
}
