//! A point in every pocket between the parts of a skeleton, in space or in its plane.
//!
//! Write d for the distance from the skeleton. A point is *deep* if d exceeds one bound, and *clear*
//! if it exceeds a lower one. A *pocket* is a bounded component of the deep points.
//!
//! **Claim.** Each pocket is joined by clear points to a *witness*.
//!
//! 1. On its closure d is greatest at some point p, which is deep, and is a local maximum.
//! 2. So p is in the box of the skeleton, outside which d grows away from that box.
//! 3. The search halves a cube or a square about that box, and drops only those with no deep point
//!    or no local maximum. So p is in one that is not dropped. That one is clear throughout, and its
//!    centre is a witness.

use isotopy_geometry::{Extent, Point, add, direction, dot, length, off_segment, scale, sub};
use rayon::prelude::*;

use crate::Error;
use crate::band::is_beyond;
use crate::grid::HALF_DIAGONAL;
use crate::plan::Plan;
use crate::skeleton::{Probe, SimplexId, Skeleton};

/// The most halvings. After 40 a cube is smaller than the slack.
const HALVINGS: usize = 40;
/// The most cubes that may wait at once, with the witnesses. That is about 100 MB.
const MOST_CUBES: usize = 2_000_000;
/// The most directions that are tried as a way up from a cube.
const DIRECTIONS: usize = 8;
/// The cubes that are halved between looks at the context.
const BATCH: usize = 2048;

pub(crate) struct Search<'a> {
    pub skeleton: &'a Skeleton,
    pub plan: &'a Plan<'a>,
    /// 3, or 2 to stay in the plane z = 0, where the skeleton must then be.
    pub axes: usize,
    pub clear: f64,
    pub deep: f64,
}

enum Verdict {
    Dropped,
    Witness,
    Unknown,
}

/// A simplex that may be the nearest to some point of a cube.
struct Candidate {
    id: SimplexId,
    /// The vector to the cube's centre from its nearest point, to within the error.
    offset: Point,
    error: f64,
}

impl Search<'_> {
    pub fn witnesses(&self) -> Result<Vec<Probe>, Error> {
        let mut witnesses = Vec::new();
        // The skeleton is shorter than the model by a wall, which is far more than its rounding.
        let mut side = self.plan.length;
        let middle = self.corner([0.0; 3], side - 2.0 * self.plan.radius, u8::MAX);
        let mut centres = vec![self.skeleton.probe(middle, 0)];
        for _ in 0..HALVINGS {
            side /= 2.0;
            let child = |parent: &Probe, number: u8| {
                let centre =
                    self.skeleton.probe(self.corner(parent.at, side, number), parent.nearest);
                (centre, self.judge(&centre, side))
            };
            let numbers = 0..1 << self.axes;
            for batch in std::mem::take(&mut centres).chunks(BATCH) {
                self.plan.context.check()?;
                let children =
                    batch.par_iter().flat_map_iter(|cube| numbers.clone().map(|n| child(cube, n)));
                for (centre, verdict) in children.collect::<Vec<_>>() {
                    match verdict {
                        Verdict::Dropped => {}
                        Verdict::Witness => witnesses.push(centre),
                        Verdict::Unknown => centres.push(centre),
                    }
                }
                if centres.len() + witnesses.len() > MOST_CUBES {
                    return Err(Error::Undecided);
                }
            }
            if centres.is_empty() {
                return Ok(witnesses);
            }
        }
        Err(Error::Undecided)
    }

    /// The corner of a cube that has a bit of `number` for each axis on which it is the higher.
    fn corner(&self, centre: Point, side: f64, number: u8) -> Point {
        let step = |axis| if axis < self.axes { f64::from(number >> axis & 1) - 0.5 } else { 0.0 };
        add(centre, scale([0, 1, 2].map(step), side))
    }

    fn judge(&self, centre: &Probe, side: f64) -> Verdict {
        let reach = HALF_DIAGONAL * side + self.plan.slack;
        if centre.distance + reach <= self.deep {
            return Verdict::Dropped;
        } else if centre.distance <= reach {
            return Verdict::Unknown;
        }
        let candidates = self.candidates(centre, reach);
        let clear = self.clear + reach;
        if has_no_peak(centre, &candidates, reach) || self.is_squeezed(centre, &candidates, side) {
            Verdict::Dropped
        } else if centre.distance > clear && is_beyond(self.skeleton, &[centre.at; 3], clear) {
            Verdict::Witness
        } else {
            Verdict::Unknown
        }
    }

    /// **Claim.** These include each simplex that is nearest to a point within `reach` of the centre
    /// c, and their errors hold.
    ///
    /// 1. Such a simplex is within d(c) + 2·`reach` of c.
    /// 2. Let v be the vector to c from its nearest point, w that from any other, and m ≤ |v|. As the
    ///    simplex is convex, |w − v|² ≤ |w|² − m².
    fn candidates(&self, centre: &Probe, reach: f64) -> Vec<Candidate> {
        let (skeleton, slack) = (self.skeleton, self.plan.slack);
        let range = centre.distance + 2.0 * reach;
        let mut candidates = Vec::new();
        skeleton.all_near(&Extent::of(&[centre.at]), range, |id| {
            let offset = skeleton.offset(centre.at, id);
            let line = direction(offset).unwrap_or([0.0; 3]);
            let shadows = skeleton.corners(id).map(|corner| dot(sub(centre.at, corner), line));
            let least = (shadows.into_iter().fold(f64::INFINITY, f64::min) - slack).max(0.0);
            let most = length(offset) + slack;
            if least <= range {
                let error = ((most - least) * (most + least)).sqrt() + slack;
                candidates.push(Candidate { id, offset, error });
            }
            true
        });
        candidates
    }

    /// Whether a cube is proved to have no deep point, by simplices on two sides of it. The mean of
    /// the distances from them is at least d, and is convex, so it is greatest at a corner.
    fn is_squeezed(&self, centre: &Probe, candidates: &[Candidate], side: f64) -> bool {
        let opposite = candidates.iter().filter(|other| dot(other.offset, centre.away()) < 0.0);
        let opposite = opposite.min_by(|a, b| length(a.offset).total_cmp(&length(b.offset)));
        opposite.is_some_and(|other| {
            (0..1 << self.axes).map(|number| self.corner(centre.at, side, number)).all(|corner| {
                let [a, b] =
                    [centre.nearest, other.id].map(|id| self.skeleton.distance(corner, id));
                a.midpoint(b) + self.plan.slack <= self.deep
            })
        })
    }
}

/// **Claim.** If this returns true, d has no local maximum within `reach` of the centre c.
///
/// 1. Let v(p) be the vector to a point p from the nearest point of a candidate. As that is convex, v
///    changes no faster than p does.
/// 2. So if a unit vector u has u·v(c) above `reach`, then u·v(p) > 0 for each p within reach.
/// 3. If that holds of all the candidates, going from p along u leads away from every nearest
///    simplex, and d grows. In the plane, u is in that plane, as all the offsets are.
fn has_no_peak(centre: &Probe, candidates: &[Candidate], reach: f64) -> bool {
    // The best u points to the nearest point of the offsets' hull, which Gilbert's method approaches.
    let mut nearest = scale(centre.away(), centre.distance);
    for _ in 0..DIRECTIONS {
        let Some(up) = direction(nearest) else { return false };
        let rise = |candidate: &Candidate| dot(candidate.offset, up) - candidate.error;
        let Some(worst) = candidates.iter().min_by(|a, b| rise(a).total_cmp(&rise(b))) else {
            return false;
        };
        if rise(worst) > reach {
            return true;
        }
        nearest = off_segment(nearest, sub(nearest, worst.offset));
    }
    false
}
