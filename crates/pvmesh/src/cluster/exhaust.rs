//! Splitting clusters until none is left, where no algebra could take over.
//!
//! That ends wherever the surfaces are smooth and transversal. Elsewhere it must fail soon, and say
//! why. About a point the cells stay few, and become too small. Along a curve they multiply, which a
//! [forecast] shows long before they would fill the memory. Nothing here affects what is proved.

use rayon::prelude::*;

use super::diagnose::diagnose;
use super::split::{Split, Splitter};
use super::{Cluster, Outcome, touching};
use crate::error::{Error, Result};
use crate::judge::{Judge, Unsettled, Verdict};
use crate::policy::effort;
use crate::probe::sample;

/// The most cells that may be unsettled at once. They take a few gigabytes.
const MOST_CELLS: u64 = 8_000_000;
/// A forecast follows this many cells of each level.
const FORECAST_SAMPLE: usize = 128;
/// It is made in each round that has more cells than the last, and at least this many. It then
/// costs no more than the round does.
const FORECAST_FROM: usize = 16 * FORECAST_SAMPLE;
/// It ends well once a level has less than this many times the cells of the last but one. Where two
/// curves touch, they double in two levels.
const GROWTH: f64 = 1.3;
/// Clusters that outlast this many rounds are suspect. A few are then taken to the end before the
/// rest, since small cells are slow and one failure is enough.
const SHARED_ROUNDS: u32 = 8;

/// Settles all the unsettled cells of the base level.
pub(crate) fn exhaust<'a>(judge: &Judge<'a>, cells: Vec<Unsettled<'a>>) -> Result<Outcome> {
    let clusters = touching::components(cells).into_iter();
    let clusters = clusters.map(|cells| Cluster { cells, ..Cluster::default() }).collect();
    let mut outcome = Outcome::default();
    let mut suspects = rounds(judge, clusters, SHARED_ROUNDS, &mut outcome)?.into_iter();
    let mut batch = 1;
    while suspects.len() > 0 {
        // Each round goes down a level, and levels are finite.
        rounds(judge, suspects.by_ref().take(batch).collect(), u32::MAX, &mut outcome)?;
        batch *= 2;
    }
    Ok(outcome)
}

/// Splits some clusters at most `count` times, and gives those that remain.
fn rounds<'a>(
    judge: &Judge<'a>,
    mut clusters: Vec<Cluster<'a>>,
    count: u32,
    outcome: &mut Outcome,
) -> Result<Vec<Cluster<'a>>> {
    let table_bytes = judge.sources.iter().map(|source| source.local_size()).max().unwrap_or(0);
    let limit = judge.options.max_triangles;
    let mut before = 0;
    for _ in 0..count {
        let cells: Vec<_> = clusters.iter().flat_map(|cluster| &cluster.cells).collect();
        let is_stuck = |own: &&Cluster| !own.cells.iter().all(|own| judge.grid.can_split(own.cell));
        if cells.is_empty() {
            break;
        } else if let Some(stuck) = clusters.iter().find(is_stuck) {
            return Err(diagnose(judge, &stuck.cells)?);
        } else if (outcome.leaves.len() + outcome.compounds.len()) as u64 > limit {
            return Err(Error::TooManyTriangles { estimate: limit as f64, limit });
        } else if cells.len() > before.max(FORECAST_FROM) {
            forecast(judge, &cells)?;
        }
        before = cells.len();

        let keeps_tables = effort::keeps_tables(cells.len(), table_bytes);
        let splitter = Splitter { judge, policy: None, keeps_tables };
        let splits = std::mem::take(&mut clusters).into_par_iter();
        // The errors are gathered too, so that the first in order is the one that is told.
        for split in splits.map(|own| splitter.split(own, &mut 0)).collect::<Vec<_>>() {
            let Split::Done { settled, children, .. } = split? else {
                return Err(Error::Internal { what: "a cluster dropped out with no policy" });
            };
            outcome.append(settled);
            clusters.extend(children);
        }
    }
    Ok(clusters)
}

/// Fails if splitting some cells seems to lead to too many that are unsettled.
///
/// It follows a sample down, as in Knuth, *Estimating the Efficiency of Backtrack Programs*. That
/// estimate is unbiased, so it seldom passes a limit that the true count is far below.
fn forecast<'a>(judge: &Judge<'a>, cells: &[&Unsettled<'a>]) -> Result<()> {
    let limit = judge.options.max_triangles.min(MOST_CELLS) as f64;
    let mut estimate = cells.len() as f64;
    let mut kept: Vec<_> = sample(cells, FORECAST_SAMPLE).map(|&own| own.clone()).collect();
    let mut last_growth = GROWTH;
    // Each round goes down a level, and levels are finite.
    while estimate <= limit && kept.iter().all(|own| judge.grid.can_split(own.cell)) {
        let size = kept.len() as f64;
        let unsettled_children = |mut parent: Unsettled<'a>| {
            let mut rest = Vec::new();
            for mut child in judge.split(&mut parent, &mut 0)? {
                if matches!(judge.settle(&mut child, &mut 0)?, Verdict::Unsettled) {
                    rest.push(child);
                }
            }
            Ok(rest)
        };
        let children = kept.into_par_iter().map(unsettled_children).collect::<Result<Vec<_>>>()?;
        let children: Vec<_> = children.into_iter().flatten().collect();
        let growth = children.len() as f64 / size;
        if growth * std::mem::replace(&mut last_growth, growth) < GROWTH {
            return Ok(());
        }
        estimate *= growth;
        kept = sample(&children, FORECAST_SAMPLE).cloned().collect();
    }
    Err(diagnose(judge, &kept)?)
}
