//! Guesses at what exact algebra would cost, and at whether it can be avoided. A wrong guess
//! changes which cells are hard, and so the time taken, but never the topology.

use isotopy_poly::Var;

use crate::error::Result;
use crate::judge::{Judge, Open, Verdict};
use crate::patch::{Source, WHOLE, along};

/// Estimated nanoseconds for the projection that the first hard cell brings on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Algebra {
    /// Were the factors dense.
    pub at_worst: u64,
    /// Allowing for few terms.
    pub likely: u64,
}

impl Algebra {
    pub fn of(sources: &[Source], dimension: usize) -> Self {
        let (mut at_worst, mut likely) = (0.0, 0.0);
        for Source { poly, .. } in sources {
            let power = |x: f64, n: usize| std::iter::repeat_n(x, n).product::<f64>();
            let (d, field) = (f64::from(poly.total_degree()), poly.field().degree() as f64);
            let size = field * field * (1.0 + poly.bits() as f64 / 100.0);
            let worst =
                if dimension == 3 { 3e7 * power(d / 4.0, 10) } else { 4e5 * power(d / 8.0, 4) };
            let dense = (1..=dimension).map(|k| (d + k as f64) / k as f64).product::<f64>();
            let share = (poly.term_count() as f64 / field / dense).min(1.0);
            let least =
                Var::ALL[..dimension].iter().map(|&var| poly.degree(var)).min().unwrap_or(0);
            at_worst += worst * size;
            likely += worst * size * power(share, 3) * power(f64::from(least.max(1)) / d, 2);
        }
        Self { at_worst: at_worst as u64, likely: likely as u64 }
    }
}

/// How far a cell is from having a partial derivative of one sign: between 0 and ½.
fn suspicion(open: &Open) -> f64 {
    let balance = |range: isotopy_interval::Interval| match range.width() {
        width if width > 1e-280 && width.is_finite() => range.hi().min(-range.lo()) / width,
        _ => 0.5,
    };
    let patches = open.patches();
    let least = if open.live.len() > 1 {
        patches.map(|patch| balance(patch.range(WHOLE, [0; 3]))).fold(0.5, f64::min)
    } else {
        let partials =
            patches.flat_map(|patch| [0, 1, 2].map(|axis| patch.range(WHOLE, along(axis))));
        partials.map(balance).fold(0.5, f64::min)
    };
    least.max(-1.0)
}

/// Whether some cell stays unsettled down to level `depth`, away from any nondegenerate critical
/// point. The search is depth first, from the most suspicious cells, and soon gives up.
pub(crate) fn persists<'a>(
    judge: &Judge<'a>,
    cells: &[Open<'a>],
    depth: u32,
    work: &mut u64,
) -> Result<bool> {
    let by_suspicion = |cells: Vec<Open<'a>>| {
        let mut ranked: Vec<_> = cells.into_iter().map(|open| (suspicion(&open), open)).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        ranked.into_iter().map(|(_, open)| open)
    };
    let mut sample: Vec<_> = cells.iter().step_by(cells.len().div_ceil(24)).cloned().collect();
    sample.iter_mut().try_for_each(|open| judge.prepare(open, work))?;
    let mut stack: Vec<_> = by_suspicion(sample).collect();
    let mut splits = 5 * depth.saturating_sub(cells[0].cell.level) + 10;
    while let Some(mut open) = stack.pop().filter(|_| splits > 0) {
        if !matches!(judge.settle(&mut open, work)?, Verdict::Open) {
            continue;
        }
        let level = open.cell.level;
        if (level >= depth || level % 3 == 0) && suspicion(&open) > 0.0 && judge.is_morse(&open) {
            return Ok(false);
        }
        if level >= depth {
            return Ok(true);
        }
        splits -= 1;
        stack.extend(by_suspicion(judge.split(&mut open, work)?));
    }
    Ok(false)
}
