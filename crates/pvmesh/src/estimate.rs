//! Refusing at once a mesh that would be far too large, before the memory for it is spent.

use isotopy_base::power_of_two;

use crate::cube::rims;
use crate::error::{Error, Result};
use crate::flatness;
use crate::judge::{Judge, Unsettled};
use crate::policy::Probe;
use crate::policy::effort::{ESTIMATE_CELLS, ESTIMATE_PROBE, ESTIMATE_TRIALS, HARD_CELL_TRIANGLES};
use crate::probe::{grows, looks_singular};
use crate::regular::regular_mask;

/// Extrapolates the size of the mesh from the first level with enough cells on the set.
pub(crate) fn refuse_if_huge(judge: &Judge) -> Result<()> {
    let grid = judge.grid;
    let limit = judge.options.max_triangles;
    let dimension = grid.dimension();
    let growth = |level: u32| power_of_two(i64::from(grid.base - level));
    // A grid line has no more roots than the degree, and each root brings about two triangles. If
    // that is within the limit for the lines along all three axes, no closer look is needed.
    let across = (0..dimension).map(|axis| grid.end(axis, 0)).max().unwrap_or(0) as f64 * growth(0);
    // A function has no degree, but is meshed with about one root on an edge at most.
    let degrees = judge.sources.iter().map(|source| source.poly().map(|poly| poly.total_degree()));
    let degree: f64 = degrees.map(|degree| degree.map_or(across, f64::from)).sum();
    let lines = if dimension == 3 { across * across } else { across };
    if 6.0 * degree * lines <= limit as f64 {
        return Ok(());
    }
    let mut level = 0;
    let work = &mut 0;
    let mut cells: Vec<_> = grid.roots().into_iter().map(|cell| judge.unjudged(cell)).collect();
    let mut estimate;
    loop {
        let mut alive = 0;
        estimate = 0.0;
        for unsettled in &mut cells {
            judge.context.check()?;
            judge.prepare(unsettled, work)?;
            alive += usize::from(!unsettled.live.is_empty());
            estimate += simplices_below(judge, unsettled, growth(level));
            unsettled.drop_cheap_tables();
        }
        if alive >= ESTIMATE_CELLS || level >= grid.base.min(grid.deepest(0)?) {
            break;
        }
        let children = cells.iter_mut().map(|unsettled| judge.split(unsettled, work));
        cells = children.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect();
        level += 1;
    }
    if dimension == 3 && estimate <= limit as f64 && judge.is_algebraic() {
        estimate += hard_cells_below(judge, cells, level)? * HARD_CELL_TRIANGLES as f64;
    }
    if estimate > limit as f64 { Err(Error::TooManyTriangles { estimate, limit }) } else { Ok(()) }
}

/// About how many hard cells will follow a singular curve. Only cells that are not regular are
/// split on; if they keep multiplying and look singular, they double with each level.
fn hard_cells_below<'a>(
    judge: &Judge<'a>,
    mut cells: Vec<Unsettled<'a>>,
    mut level: u32,
) -> Result<f64> {
    let work = &mut 0;
    let deepest = judge.grid.base.min(judge.grid.deepest(0)?);
    let is_plain = |unsettled: &Unsettled| match &unsettled.live[..] {
        [] => true,
        [live] => {
            let source = judge.source(live.factor);
            source.face.is_some()
                || unsettled
                    .locals()
                    .all(|local| regular_mask(local, source.depends_on, 3).is_some())
        }
        _ => false,
    };
    let mut trials = 0;
    loop {
        let mut rest = Vec::new();
        for mut unsettled in cells {
            judge.prepare(&mut unsettled, work)?;
            if !is_plain(&unsettled) {
                rest.push(unsettled);
            }
        }
        if rest.len() >= ESTIMATE_CELLS {
            let probe = Probe { level: deepest.min(level + ESTIMATE_PROBE), tries_newton: false };
            if looks_singular(judge, &rest, probe, work)? && grows(judge, &rest, work)? {
                // The cells may yet grow fewer for their length, so this errs low.
                return Ok(
                    rest.len() as f64 * power_of_two(i64::from(judge.grid.base - level)) / 2.0
                );
            }
            trials += 1;
        }
        if trials == ESTIMATE_TRIALS || rest.is_empty() || level >= deepest {
            return Ok(0.0);
        }
        let children = rest.iter_mut().map(|unsettled| judge.split(unsettled, work));
        cells = children.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect();
        level += 1;
    }
}

/// About how many simplices a cell that is `growth` times the diameter will have.
fn simplices_below(judge: &Judge, unsettled: &Unsettled, growth: f64) -> f64 {
    let dimension = judge.grid.dimension();
    let each = unsettled.live.iter().filter_map(|live| {
        let local = live.local.as_ref()?;
        let mask = local.corners().filter(|&mask| mask != 0 && mask != u8::MAX)?;
        let mut growth = growth;
        if let Some(flatness) = judge.options.flatness {
            regular_mask(local, judge.source(live.factor).depends_on, dimension)?;
            let rim = rims(dimension)[usize::from(mask)].as_ref()?;
            let bound = flatness::distance(local, rim, judge.grid.widths(unsettled.cell));
            // The distance falls with the square of the size, so splitting may stop sooner.
            growth = growth.min((bound.min(judge.grid.diameter(unsettled.cell)) / flatness).sqrt());
        }
        Some(if dimension == 3 { 2.0 * growth * growth } else { growth })
    });
    each.sum()
}
