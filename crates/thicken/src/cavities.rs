//! A point in every cavity that a hollow model must leave empty.
//!
//! Write d for the distance from the skeleton. A point is *deep* if d exceeds the radius by [`DEEP`]
//! accuracies, and *clear* if by [`PROVED`] accuracies. No clear point is on the finished surface.
//!
//! **Claim.** Each bounded component of the deep points is joined by clear points to a *witness*.
//!
//! 1. On its closure d is greatest at some point p, which is deep, and is a local maximum.
//! 2. So p is in the box of the skeleton, outside which d grows away from that box.
//! 3. The search halves that box's cube, and drops only cubes with no deep point or no local
//!    maximum. So p is in a cube that is not dropped. That cube is clear throughout, and its centre
//!    is a witness.

use isotopy_base::Error::Budget;
use isotopy_geometry::{Extent, Point, add, direction, dot, length, off_segment, scale, sub};
use rayon::prelude::*;

use crate::Error;
use crate::band::is_beyond;
use crate::grid::HALF_DIAGONAL;
use crate::plan::{DEEP, PROVED, Plan};
use crate::skeleton::{Probe, Skeleton};

/// The most halvings. After 40 a cube is smaller than the slack.
const LEVELS: usize = 40;
/// The most directions that are tried as a way up from a cube.
const DIRECTIONS: usize = 8;
/// The cubes that are judged between looks at the context.
const BATCH: usize = 1 << 14;

enum Verdict {
    Dropped,
    Witness,
    Unknown,
}

pub(crate) fn witnesses(skeleton: &Skeleton, plan: &Plan) -> Result<Vec<Probe>, Error> {
    let mut witnesses = Vec::new();
    // The skeleton is shorter than the model by a wall, which is far more than its rounding.
    let mut side = plan.length;
    let mut centres = vec![skeleton.probe([side / 2.0 - plan.radius; 3], 0)];
    for _ in 0..LEVELS {
        side /= 2.0;
        let child = |parent: &Probe, number: u8| {
            let step = [0, 1, 2].map(|axis| (f64::from(number >> axis & 1) - 0.5) * side);
            let centre = skeleton.probe(add(parent.at, step), parent.nearest);
            (centre, judge(skeleton, plan, &centre, HALF_DIAGONAL * side + plan.slack))
        };
        for batch in std::mem::take(&mut centres).chunks(BATCH / 8) {
            plan.context.check()?;
            let children = batch.par_iter().flat_map_iter(|cube| (0..8).map(|n| child(cube, n)));
            for (centre, verdict) in children.collect::<Vec<_>>() {
                match verdict {
                    Verdict::Dropped => {}
                    Verdict::Witness => witnesses.push(centre),
                    Verdict::Unknown => centres.push(centre),
                }
            }
        }
        if centres.is_empty() {
            return Ok(witnesses);
        } else if (centres.len() + witnesses.len()) as u64 > plan.max_triangles {
            break;
        }
    }
    Err(Budget { what: "the search for cavities" }.into())
}

/// Judges the ball about a centre. The `reach` exceeds its radius by the slack.
fn judge(skeleton: &Skeleton, plan: &Plan, centre: &Probe, reach: f64) -> Verdict {
    let clear = plan.radius + PROVED * plan.accuracy + reach;
    if centre.distance + reach <= plan.radius + DEEP * plan.accuracy {
        Verdict::Dropped
    } else if centre.distance > clear && is_beyond(skeleton, &[centre.at; 3], clear) {
        Verdict::Witness
    } else if centre.distance > reach && has_no_peak(skeleton, centre, reach, plan.slack) {
        Verdict::Dropped
    } else {
        Verdict::Unknown
    }
}

/// **Claim.** If this returns true, d has no local maximum within `reach` of the centre c.
///
/// 1. A simplex that is nearest to such a point p is within d(c) + 2·`reach` of c.
/// 2. Let v(p) be the vector to p from the nearest point of that simplex. As the simplex is convex,
///    v changes no faster than p does.
/// 3. Let w be the vector to c from any point of the simplex, and m at most the distance between
///    them. By convexity again, |w − v(c)|² ≤ |w|² − m².
/// 4. So if a unit vector u has u·w above `reach` plus that error, then u·v(p) > 0. Going from p
///    along u leads away from every nearest simplex, and d grows.
fn has_no_peak(skeleton: &Skeleton, centre: &Probe, reach: f64, slack: f64) -> bool {
    let range = centre.distance + 2.0 * reach;
    let mut offsets: Vec<(Point, f64)> = Vec::new();
    skeleton.all_near(&Extent::of(&[centre.at]), range, |id| {
        let offset = skeleton.offset(centre.at, id);
        let line = direction(offset).unwrap_or([0.0; 3]);
        let shadows = skeleton.corners(id).map(|corner| dot(sub(centre.at, corner), line));
        let least = (shadows.into_iter().fold(f64::INFINITY, f64::min) - slack).max(0.0);
        let most = length(offset) + slack;
        if least <= range {
            offsets.push((offset, ((most - least) * (most + least)).sqrt() + slack));
        }
        true
    });
    // The best u points to the nearest point of the offsets' hull, which Gilbert's method approaches.
    let mut nearest = scale(centre.away(), centre.distance);
    for _ in 0..DIRECTIONS {
        let Some(up) = direction(nearest) else { return false };
        let rise = |&(offset, error): &(Point, f64)| dot(offset, up) - error;
        let Some(worst) = offsets.iter().min_by(|a, b| rise(a).total_cmp(&rise(b))) else { break };
        if rise(worst) > reach {
            return true;
        }
        nearest = off_segment(nearest, sub(nearest, worst.0));
    }
    false
}
