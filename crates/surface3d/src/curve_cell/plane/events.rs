//! The abscissae at which one curve of a curve cell does something by itself.
//!
//! A level curve has a multiple root in y only where the discriminant of f in y is zero at that
//! level. So every turning point is found, and every point where the singular curve passes through
//! the level, though the level curve's own discriminant is never computed. The shadow has no
//! multiple root in y, unless it is upright.
//!
//! A level curve of degree 1 in y has no discriminant, and may hold a whole segment along y. It then
//! leaves by both sides at one x. Two such events cannot be parted, so the cell is refused.

use isotopy_interval::enclosure::{Double, Enclosure, Single};
use isotopy_isolate::filter::{FloatPoly, Line, Segment};

use super::{LEVELS, SHADOW};
use crate::curve_cell::loci::Roots;
use crate::curve_cell::{Branch, Cell};

/// What is known to happen in a column. It is proved that nothing else does.
#[derive(Clone, Copy)]
pub(super) enum Event<'a> {
    None,
    /// A curve meets the lower (0) or the upper (1) side of the footprint.
    Exit {
        curve: usize,
        side: usize,
    },
    /// A level curve is over a factor of the discriminant in y, with these multiple roots.
    Turn {
        curve: usize,
        roots: &'a Roots,
    },
    /// Two curves meet inside the footprint.
    Crossing([usize; 2]),
    /// The column lies in the shadow.
    Upright,
}

impl Event<'_> {
    /// The curve, if it is the event of one that is not upright.
    pub fn curve(&self) -> Option<usize> {
        match *self {
            Self::Exit { curve, .. } | Self::Turn { curve, .. } => Some(curve),
            _ => None,
        }
    }
}

/// All events but crossings, ascending by their midpoints. None is at an end of the range of x.
pub(super) fn events<'a>(cell: &Cell<'a>, turns: &'a [Branch]) -> Option<Vec<(Double, Event<'a>)>> {
    let context = cell.solver.context();
    let zero = Double::int(0);
    // Calls `found` with each root in x, if all are simple.
    let roots =
        |poly: &FloatPoly, y: Double, z: Double, found: &mut dyn FnMut(Double) -> Option<()>| {
            let through = [Single::int(0), y.to_single(), z.to_single()];
            let segment = Segment { axis: 0, through, range: cell.near[0] };
            let line = Line::new(poly, None, segment, [false; 2], context)?;
            let mut inner = line.sections().iter().filter(|section| section.multiplicity > 0);
            inner.try_for_each(|root| found(poly.polish(0, [zero, y, z], root.at)?))
        };
    let mut events = Vec::new();
    let mut add = |x, event| {
        events.push((x, event));
        Some(())
    };
    for curve in [LEVELS[0], LEVELS[1], SHADOW] {
        let Some((poly, z)) = cell.curve(curve) else { continue };
        for side in 0..2 {
            roots(poly, cell.bounds[1][side], z, &mut |x| add(x, Event::Exit { curve, side }))?;
        }
    }
    if let Some(shadow) = cell.shadow.filter(|shadow| shadow.is_upright) {
        roots(shadow.curve, zero, zero, &mut |x| add(x, Event::Upright))?;
    }
    for (curve, branch) in turns.iter().flat_map(|branch| LEVELS.map(|level| (level, branch))) {
        roots(branch.float.as_ref()?, zero, cell.bounds[2][curve], &mut |x| {
            // The multiple root may be outside the range, or not real.
            let through = [x.to_single(), Single::int(0), cell.near[2][curve]];
            let segment = Segment { axis: 1, through, range: cell.near[1] };
            match Line::new(cell.f, None, segment, [false; 2], context) {
                Some(_) => Some(()),
                None => add(x, Event::Turn { curve, roots: branch.roots(cell.solver)? }),
            }
        })?;
    }
    events.sort_by(|a, b| a.0.to_single().mid().total_cmp(&b.0.to_single().mid()));
    Some(events)
}
