//! A guess at why some cells cannot be settled.

use isotopy_geometry::{cross, dot, length, unit};

use crate::error::{Error, Obstacle, Result};
use crate::judge::{Judge, Unsettled};
use crate::local::{LocalFactor, along};
use crate::probe::sample;

/// The most cells that are looked at.
const SAMPLE: usize = 256;
/// The box is blamed if one in this many of them is on it.
const ON_BOX_ONE_IN: usize = 4;
/// Surfaces plainly cross if their unit normals span this much area or volume.
const PLAIN_CROSSING: f64 = 0.01;

/// Whether the live factors of a cell plainly cross, in a way that a cell can hold.
fn cross_plainly(unsettled: &Unsettled, dimension: usize) -> bool {
    let normal = |local: &LocalFactor| unit([0, 1, 2].map(|a| local.at([0.5; 3], along(a)).mid()));
    let spanned = match unsettled.locals().map(normal).collect::<Vec<_>>()[..] {
        [a, b] => length(cross(a, b)),
        [a, b, c] if dimension == 3 => dot(cross(a, b), c).abs(),
        _ => 0.0,
    };
    spanned > PLAIN_CROSSING && !unsettled.needs_sample()
}

/// The error for some unsettled cells, with the likeliest obstacle and one place.
pub(super) fn diagnose<'a>(judge: &Judge<'a>, cells: &[Unsettled<'a>]) -> Result<Error> {
    let grid = judge.grid;
    let mut cells: Vec<_> = sample(cells, SAMPLE).cloned().collect();
    cells.iter_mut().try_for_each(|own| judge.settle(own, &mut 0).map(drop))?;
    let is_on_box = |own: &Unsettled| {
        (0..2 * grid.dimension()).any(|face| grid.is_on(own.cell, (face / 2, face % 2 == 1)))
    };
    let on_box = cells.iter().filter(|own| is_on_box(own)).count();
    let of_function = |local: &LocalFactor| match local {
        LocalFactor::Rough { is_smooth: false, .. } => Some(Obstacle::Domain),
        LocalFactor::Rough { .. } => Some(Obstacle::Oscillation),
        LocalFactor::Modelled(own) if own.is_loose() => Some(Obstacle::Oscillation),
        _ => None,
    };
    let of_shape = |own: &Unsettled| match &own.live[..] {
        [live] if !live.monotone.contains(&true) => Some(Obstacle::Singular),
        _ if is_on_box(own) && ON_BOX_ONE_IN * on_box >= cells.len() => Some(Obstacle::Tangency),
        [_, _, ..] if !cross_plainly(own, grid.dimension()) => Some(Obstacle::Contact),
        _ => None,
    };
    let obstacle =
        |own: &Unsettled| own.locals().filter_map(of_function).min().or_else(|| of_shape(own));
    let found = cells.iter().filter_map(|own| Some((obstacle(own)?, own.cell))).min();
    Ok(match (found, cells.first()) {
        (Some((obstacle, cell)), _) => Error::Undecided { near: grid.centre(cell), obstacle },
        // What is smooth and transversal can be held up only by the planes of the grid.
        (None, Some(own)) => Error::Degenerate { near: grid.centre(own.cell) },
        (None, None) => Error::Internal { what: "a cluster has no cells" },
    })
}
