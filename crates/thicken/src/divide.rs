//! Where a segment crosses the skin, or a divide of the distance.
//!
//! A *divide* is where two parts of the skeleton are equally near. The distance has a kink there, and
//! the skin has a crease. A grid that ignores divides bridges a narrow gap here and there, and so
//! leaves handles and a ragged crease. Cut along them, it has a smooth distance in every piece.
//!
//! Nothing here is a proof. Both searches solve their equation for the simplices that are nearest to
//! the two ends, which is cheap, and start again if a third one turns out to be nearer.

use isotopy_geometry::{direction, dot, length, lerp, square, sub};

use crate::skeleton::{Probe, Skeleton};

/// The square of the least change in the gradient that makes a divide: an angle of 20°. The edges of
/// a smooth sheet's own mesh bend less.
const KINK: f64 = 0.12;
/// An edge is not searched if the gradients at its ends spread by more than this cosine along it, as
/// they do round a rod or through a sheet.
const SPREAD: f64 = 0.5;
/// A divide below this share of the radius is too deep in a wall to matter.
const BURIED: f64 = 0.25;
/// The least shares of an edge that are kept between an end and a divide, and an end and a crossing.
/// They keep the pieces far thicker than rounding.
const DIVIDE_MARGIN: f64 = 1e-3;
const CROSSING_MARGIN: f64 = 1e-3;
/// The most times that a search starts again, and the most steps towards one root.
const RESTARTS: usize = 5;
const STEPS: usize = 24;
/// A root is found once the value is within this share of the edge's length.
const CONVERGED: f64 = 1e-5;

/// Whether an edge could cross a divide that matters to the skin at `radius`. This is cheap.
#[inline]
pub(crate) fn is_possible(from: &Probe, to: &Probe, radius: f64) -> bool {
    let turn = sub(to.away(), from.away());
    if from.nearest == to.nearest || square(turn) < KINK {
        return false;
    }
    let step = sub(to.at, from.at);
    let span = length(step);
    dot(turn, step) < SPREAD * length(turn) * span && from.distance.min(to.distance) < radius + span
}

/// The point where such an edge crosses a divide, if it does.
pub(crate) fn find(skeleton: &Skeleton, from: &Probe, to: &Probe, radius: f64) -> Option<Probe> {
    let at = |t: f64| lerp(from.at, to.at, t);
    let precision = CONVERGED * length(sub(to.at, from.at));
    let mut bracket = [0.0, 1.0];
    let mut nearest = [from.nearest, to.nearest];
    let mut found = None;
    for _ in 0..RESTARTS {
        let excess =
            |t| skeleton.distance(at(t), nearest[0]) - skeleton.distance(at(t), nearest[1]);
        let t = root(excess, bracket, precision).clamp(DIVIDE_MARGIN, 1.0 - DIVIDE_MARGIN);
        let offsets = nearest.map(|id| skeleton.offset(at(t), id));
        let aways = [direction(offsets[0])?, direction(offsets[1])?];
        if square(sub(aways[0], aways[1])) < KINK {
            return None;
        }
        let probe = *found.insert(skeleton.probe(at(t), nearest[0]));
        if probe.distance >= length(offsets[0]).min(length(offsets[1])) - precision {
            break;
        }
        let side = usize::from(dot(probe.away(), aways[1]) > dot(probe.away(), aways[0]));
        (bracket[side], nearest[side]) = (t, probe.nearest);
    }
    found.filter(|divide| divide.distance > BURIED * radius)
}

/// The point where the segment from a probe below the skin to one above it crosses the skin.
pub(crate) fn crossing(skeleton: &Skeleton, below: &Probe, above: &Probe, radius: f64) -> Probe {
    let at = |t: f64| lerp(below.at, above.at, t);
    let precision = CONVERGED * length(sub(above.at, below.at));
    let mut start = 0.0;
    let mut probe = *below;
    for _ in 0..RESTARTS {
        let height = |t| {
            let own = skeleton.distance(at(t), probe.nearest);
            let is_alone = probe.nearest == above.nearest;
            (if is_alone { own } else { own.min(skeleton.distance(at(t), above.nearest)) }) - radius
        };
        let t = root(height, [start, 1.0], precision);
        start = t.clamp(CROSSING_MARGIN, 1.0 - CROSSING_MARGIN);
        probe = skeleton.probe(at(start), probe.nearest);
        // A few simplices are never nearer than all of them, so the guess errs only to one side.
        if start != t || probe.distance >= radius - 2.0 * precision {
            break;
        }
    }
    probe
}

/// About a root of a function that rises through zero in a bracket, by the Illinois rule. If it does
/// not, this is the end at which it is found not to.
fn root(f: impl Fn(f64) -> f64, mut bracket: [f64; 2], precision: f64) -> f64 {
    let mut values = bracket.map(&f);
    if values[0] >= 0.0 || values[1] <= 0.0 {
        return bracket[usize::from(values[0] < 0.0)];
    }
    let mut t = bracket[0];
    let mut last_side = None;
    for _ in 0..STEPS {
        t = bracket[0] + (bracket[1] - bracket[0]) * values[0] / (values[0] - values[1]);
        let value = f(t);
        if value.abs() <= precision {
            break;
        }
        let side = usize::from(value > 0.0);
        (bracket[side], values[side]) = (t, value);
        if last_side.replace(side) == Some(side) {
            values[1 - side] /= 2.0;
        }
    }
    t
}
