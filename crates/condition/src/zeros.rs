//! When the zeros of a factor are too thin to change the closure of an analytic set.
//!
//! A mesh of such a set is proved only where its surfaces cross each other and the box at an angle.
//! So a pole or a face that takes nothing from the closure is better not asked about.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use isotopy_interval::analytic::Analytic;
use isotopy_interval::{Bounds, Interval};

use crate::diagram::{Diagrams, Id};

/// The most boxes in which a function is tested for vanishing throughout.
const MOST_BOXES: usize = 100_000;
/// A box is sampled at these shares of its sides, which no simple function favours.
const SAMPLE: [f64; 3] = [0.381_966, 0.585_786, 0.732_051];

/// The diagram in which a factor always has the sign that it has `beside` its zeros, if that only
/// adds points, and adds some.
///
/// **Claim.** Let the set of the new diagram be meshed. It is then that of the old one if the factor
/// is a face of the box; or if it is square-free and nowhere negative, and each part of the set has
/// at most one dimension fewer than the box.
///
/// 1. The two differ only on the zeros of the factor, so it is enough that those are nowhere dense
///    in each part of the new set.
/// 2. The parts of a set that was meshed cross the faces at an angle, so none lies in one.
/// 3. The zeros of the other kind of factor are all singular, so they have at least two dimensions
///    fewer than the box.
pub(crate) fn filled_in(
    diagrams: &Diagrams,
    root: Id,
    factor: usize,
    beside: Ordering,
) -> Option<(Diagrams, Id)> {
    let matters = diagrams.forks().iter().any(|fork| fork.factor == factor);
    (matters && diagrams.implies(root, factor, &[Equal], beside))
        .then(|| diagrams.extract(root, &|other, sign| if other == factor { beside } else { sign }))
}

/// Whether a diagram can be false on the zeros of a factor and true for both its other signs. A
/// [`Rule`](crate::Rule) closes such a gap, which is right only if those zeros have no interior.
pub(crate) fn may_be_gap(diagrams: &Diagrams, root: Id, factor: usize) -> bool {
    !diagrams.implies(root, factor, &[Less, Greater], Equal)
}

/// A point near which a function is not proved to have zeros with no interior, if the box has one.
///
/// A function that is analytic on a box, and is not zero at one of its points, vanishes on no open
/// part of it. Where it is not analytic it must have a sign.
pub(crate) fn not_proved_thin(function: &Analytic, bounds: &Bounds) -> Option<[f64; 3]> {
    let mut pending = vec![bounds.intervals()];
    for _ in 0..MOST_BOXES {
        let region = pending.pop()?;
        let sample = [0, 1, 2].map(|axis| {
            let (lo, hi) = (region[axis].lo(), region[axis].hi());
            Interval::point((lo + SAMPLE[axis] * (hi - lo)).max(lo).min(hi))
        });
        if !function.range(&region).contains_zero()
            || function.gradient(region).is_some() && !function.range(&sample).contains_zero()
        {
            continue;
        }
        let wider = |a: usize, b: usize| if region[b].width() > region[a].width() { b } else { a };
        let axis = wider(wider(0, 1), 2);
        let side = region[axis];
        for half in [Interval::new(side.lo(), side.mid()), Interval::new(side.mid(), side.hi())] {
            pending.push([0, 1, 2].map(|own| if own == axis { half } else { region[own] }));
        }
    }
    pending.pop().map(|region| region.map(Interval::mid))
}
