//! The choice among the round boxes near a view, of one that the set crosses cleanly.

use isotopy_condition::{Condition, Formula};
use isotopy_interval::{Bounds, Interval};
use isotopy_poly::{Context, Rational};
use isotopy_pvmesh::Obstacle;

use super::clearance::Surfaces;
use crate::auto_box::set::ball_in;
use crate::auto_box::view::{Rounding, Shape, View};
use crate::pipeline::Run;
use crate::{Error, Guarantee, Options};

/// A box with this clearance is good enough: its least sliver is some pixels wide.
const CLEAR: f64 = 0.01;
/// The sizes that are tried after the roundest box, as multiples of it.
const GROWTHS: [f64; 4] = [1.1, 1.2, 1.3, 1.4];
/// A symmetric set may meet the corners of every cube about its centre. So the centre is then moved
/// by these shares of the half side. They differ by a step of rounding at least, and y, which is
/// the height of a plane graph, stays.
const SHIFTS: [f64; 3] = [0.1, 0.0, 0.2];
/// The most boxes in which the topology is tried.
const MOST_TRIALS: usize = 4;
/// A trial may take this many simplices, and so many unsettled cells.
const TRIAL_SIZE: u64 = 50_000;

/// The first round box that is clear of tangencies, or else the clearest.
pub fn clear_box(
    view: &View,
    (condition, formula): (&Condition, &Formula),
    shape: Shape,
    context: &Context,
) -> Result<Bounds, Error> {
    let surfaces = Surfaces::new(formula);
    let mut trials = 0..MOST_TRIALS;
    // The clearance takes one surface at a time, so it misses a curve in which two of them meet.
    let mut is_refused = |bounds: &Bounds| {
        surfaces.count() > 1
            && trials.next().is_some()
            && is_blamed(condition, bounds, shape, context)
    };
    let roundest = view.rounded(&Default::default(), Rounding::Coarse)?;
    let mut best = (f64::NEG_INFINITY, roundest.clone());
    for candidate in candidates(&roundest) {
        let Ok(bounds) = candidate.rounded(&Default::default(), Rounding::TwoDigits) else {
            continue;
        };
        let mut clearance = surfaces.clearance(&bounds, shape, context)?;
        if clearance >= CLEAR && is_refused(&bounds) {
            clearance = 0.0;
        }
        if clearance > best.0 {
            best = (clearance, bounds);
        }
        if clearance >= CLEAR {
            break;
        }
    }
    context.check()?;
    Ok(best.1)
}

fn candidates(roundest: &Bounds) -> Vec<View> {
    let sides = &roundest.rounded()[..roundest.dimension()];
    let exact = |axis: usize| (roundest.hi(axis) - roundest.lo(axis)) / Rational::from(2);
    let view = View {
        centre: sides.iter().map(|[lo, hi]| lo.midpoint(*hi)).collect(),
        halves: (0..sides.len()).map(|k| Interval::from_rational(&exact(k)).lo()).collect(),
    };
    let mut moved = view.clone();
    for ((at, half), shift) in moved.centre.iter_mut().zip(&view.halves).zip(SHIFTS) {
        *at += shift * half;
    }
    let mut all = vec![view.clone()];
    for &growth in &GROWTHS {
        // The sides of a rectangle need not grow together.
        for axis in (0..sides.len()).rev().filter(|_| view.is_stretched()) {
            let mut longer = view.clone();
            longer.halves[axis] *= growth;
            all.push(longer);
        }
        all.push(view.times(growth));
    }
    all.extend(GROWTHS.map(|growth| moved.times(growth)));
    all
}

/// Whether the topology cannot be proved, and the fault may be that of the box or the ball. Any
/// other failure is left for the meshing to report.
fn is_blamed(condition: &Condition, bounds: &Bounds, shape: Shape, context: &Context) -> bool {
    let trial = || -> Result<(), Error> {
        let mut condition = condition.clone();
        if shape == Shape::Ball {
            let (centre, radius) = ball_in(bounds);
            condition = condition.and(Condition::ball(&centre, &radius)?)?;
        }
        let options = Options::new().context(context.clone()).max_triangles(TRIAL_SIZE);
        let formula = Formula::new(&condition, context)?;
        let run = Run::new(bounds, &options);
        crate::analytic::certify(run, &condition, &formula, (Guarantee::Topology, None)).map(drop)
    };
    match trial().err().and_then(|error| error.obstacle) {
        Some(Obstacle::Tangency) => true,
        Some(Obstacle::Contact) => shape == Shape::Ball,
        _ => false,
    }
}
