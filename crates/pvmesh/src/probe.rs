//! Cheap guesses at whether splitting a cluster will ever settle it.
//!
//! They work on copies of the cells, and prove nothing. The [`policy`](crate::policy) says when
//! they run and what follows from them.

use isotopy_interval::Interval;

use crate::Cell;
use crate::error::Result;
use crate::judge::{Judge, Unsettled, Verdict};
use crate::local::{WHOLE, along, face_parts};
use crate::node::{dot, inverse};
use crate::policy::{Probe, cost, effort};
use crate::source::Source;

/// 2³² over the golden ratio. Its multiples fall into no short pattern.
const GOLDEN: u32 = 2_654_435_769;

/// A narrower range is mostly the allowance for underflow, and says nothing of the factor.
const NARROWEST_RANGE: f64 = 1e-280;

/// Whether some factor of a plane curve seems to have a singular point that is no node, if that
/// takes no more than `most` nanoseconds to tell. Cells are slow to show one, since its branches
/// run close together.
pub(crate) fn has_cusp(judge: &Judge, most: u64) -> Result<bool> {
    for poly in judge.sources.iter().filter_map(Source::poly) {
        let is_quick = cost::cusp_test(poly).is_some_and(|cost| cost <= most);
        if is_quick && !poly.seems_nodal(judge.context)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// How nearly the set lies in a face of the box that a cell is on: between −1 and 0.
fn tangency(judge: &Judge, unsettled: &Unsettled) -> f64 {
    let faces = (0..2 * judge.grid.dimension() as u8)
        .filter(|face| judge.grid.is_on(unsettled.cell, (usize::from(face / 2), face & 1 == 1)));
    let on_face = |face: u8| {
        unsettled.locals().map(move |local| {
            -local.range(face_parts(face), [0; 3]).magnitude() / local.range(WHOLE, [0; 3]).width()
        })
    };
    faces.flat_map(on_face).fold(-1.0, f64::max)
}

/// At most `count` items, spread evenly but with no fixed stride, as cells come in patterns.
pub(crate) fn sample<T>(items: &[T], count: usize) -> impl Iterator<Item = &T> {
    let runs = items.chunks(items.len().div_ceil(count).max(1));
    runs.zip(0_u32..).map(|(run, k)| &run[(k.wrapping_mul(GOLDEN) >> 12) as usize % run.len()])
}

/// How far a cell is from having a partial derivative of one sign, or from losing one of several
/// factors. It is ½ if each range is centred on zero, and between −1 and 0 if one misses zero.
fn suspicion(unsettled: &Unsettled) -> f64 {
    let balance = |range: Interval| match range.width() {
        width if width > NARROWEST_RANGE && width.is_finite() => {
            range.hi().min(-range.lo()) / width
        }
        _ => 0.5,
    };
    let locals = unsettled.locals();
    let least = if unsettled.live.len() > 1 {
        locals.map(|local| balance(local.range(WHOLE, [0; 3]))).fold(0.5, f64::min)
    } else {
        let partials =
            locals.flat_map(|local| [0, 1, 2].map(|axis| local.range(WHOLE, along(axis))));
        partials.map(balance).fold(0.5, f64::min)
    };
    least.max(-1.0)
}

/// Whether some cell stays unsettled down to the probe's level, away from any nondegenerate
/// critical point. The search is depth first, from the most suspicious cells, and soon gives up.
pub(crate) fn looks_singular<'a>(
    judge: &Judge<'a>,
    cells: &[Unsettled<'a>],
    probe: Probe,
    work: &mut u64,
) -> Result<bool> {
    // The most suspicious comes last, and so is on top of the stack.
    let by_suspicion = |cells: Vec<Unsettled<'a>>| {
        let rank = |unsettled| (suspicion(&unsettled).max(tangency(judge, &unsettled)), unsettled);
        let mut ranked: Vec<_> = cells.into_iter().map(rank).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        ranked.into_iter().map(|(_, unsettled)| unsettled)
    };
    let mut starts: Vec<_> = sample(cells, effort::PROBE_STARTS).cloned().collect();
    starts.iter_mut().try_for_each(|unsettled| judge.prepare(unsettled, work))?;
    let mut stack: Vec<_> = by_suspicion(starts).collect();
    let start = stack.last().cloned();
    let levels = probe.level.saturating_sub(cells[0].cell.level);
    let mut splits = effort::PROBE_SPLITS_PER_LEVEL * levels + effort::PROBE_SPARE_SPLITS;
    while let Some(mut unsettled) = stack.pop().filter(|_| splits > 0) {
        if !matches!(judge.settle(&mut unsettled, work)?, Verdict::Unsettled) {
            continue;
        }
        let is_deep = unsettled.cell.level >= probe.level;
        let is_tested = is_deep || unsettled.cell.level.is_multiple_of(effort::PROBE_TEST_PERIOD);
        // A nondegenerate critical point is a node, a neck or off the set. Splitting settles those.
        if is_tested && suspicion(&unsettled) > 0.0 && judge.is_nondegenerate(&unsettled) {
            return Ok(false);
        }
        if is_deep {
            return Ok(true);
        }
        splits -= 1;
        stack.extend(by_suspicion(judge.split(&mut unsettled, work)?));
    }
    match start {
        Some(unsettled) if probe.tries_newton => {
            follows_to_cusp(judge, &unsettled, probe.level, work)
        }
        _ => Ok(false),
    }
}

/// Whether splitting a cluster would leave no fewer cells unsettled, to judge by a sample.
pub(crate) fn grows<'a>(
    judge: &Judge<'a>,
    cells: &[Unsettled<'a>],
    work: &mut u64,
) -> Result<bool> {
    let before = sample(cells, effort::GROWTH_SAMPLE).count();
    let mut after = 0;
    for unsettled in sample(cells, effort::GROWTH_SAMPLE) {
        for mut child in judge.split(&mut unsettled.clone(), work)? {
            after += usize::from(matches!(judge.settle(&mut child, work)?, Verdict::Unsettled));
            if after >= before {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

/// As [`looks_singular`], along Newton's method for the gradient. This finds the tip of a needle,
/// where the cells give no hint of which way it lies.
fn follows_to_cusp(judge: &Judge, start: &Unsettled, depth: u32, work: &mut u64) -> Result<bool> {
    let [live] = &start.live[..] else { return Ok(false) };
    let source = judge.source(live.factor);
    let mut cell = start.cell;
    let n = judge.grid.dimension();
    for _ in 0..effort::NEWTON_STEPS_PER_LEVEL * depth {
        *work += source.costs.newton_step();
        let local = source.local(judge.grid, cell, judge.context)?;
        let Some(inverse) = inverse(&local.hessian(Some([0.5; 3])), n) else { break };
        let gradient = [0, 1, 2].map(|axis| local.at([0.5; 3], along(axis)));
        let steps = inverse.map(|row| dot(row, gradient).mid());
        let is_near = steps.iter().all(|step| step.abs() < 1.0);
        if is_near && (cell.level >= depth || cell.level.is_multiple_of(effort::NEWTON_TEST_PERIOD))
        {
            let mut unsettled = judge.unjudged(cell);
            if !matches!(judge.settle(&mut unsettled, work)?, Verdict::Unsettled)
                || judge.is_nondegenerate(&unsettled)
            {
                return Ok(false);
            } else if cell.level >= depth {
                return Ok(true);
            }
        }
        // Move to the cell that the step lands in: one level down if the step was short.
        let level = cell.level + u32::from(is_near);
        let index = [0, 1, 2].map(|axis| {
            let place =
                (cell.index[axis] as f64 + 0.5 - steps[axis]) * if is_near { 2.0 } else { 1.0 };
            (place as u64).min(judge.grid.end(axis, level).saturating_sub(1))
        });
        cell = Cell { level, index };
    }
    Ok(false)
}
