//! Cells in which the set is one disc, or one arc in the plane.
//!
//! A closed cell is *regular* for a factor `f` if
//!
//! - (a) `f` is [monotone](crate::monotone) on it along some axis;
//! - (b) `f` is nonzero at its corners, and has at most one root on each edge, a simple one;
//! - (c) on each face, `f` has no zero or is monotone along an axis of the face, and at most two
//!   edges have a root.
//!
//! **Claim.** The set in a regular cell is empty or one unknotted disc, whose boundary is the
//! [rim](crate::cube) that the corners' signs determine. Any other such disc whose rim meets the
//! same edges and faces is its image under an isotopy of the cell that keeps each of them in
//! itself.
//!
//! 1. By (c) the curve on a face is smooth. It has no closed loop, since that would somewhere run
//!    along the axis. So by (b) it is one arc between the two roots, or empty.
//! 2. The arcs close into rims that the corners' signs determine. Two rims would cut off opposite
//!    corners, so that `f` would rise along one edge of each axis and fall along another, against
//!    (a).
//! 3. By (a) the set is a graph over a compact part of a face, bounded by the image of the one rim.
//!    So it is an unknotted disc, or is empty if there is no rim.
//! 4. A point of an edge, an arc across a face and an unknotted disc across a cell are each unique
//!    up to an isotopy that fixes the boundary. Build these for edges first, then faces, then
//!    cells, smallest first. Then neighbours agree on what they share.

use isotopy_interval::bernstein::Part;

use crate::coefficients::Signs;
use crate::cube::{edge_signs, edge_start, rims};
use crate::local::{LocalFactor, WHOLE, along, end, face_parts};
use crate::monotone::is_monotone;

/// The axes along which the factor is monotone throughout the closed cell.
pub(crate) fn monotone_axes(
    local: &LocalFactor,
    depends_on: [bool; 3],
    known: [bool; 3],
) -> [bool; 3] {
    [0, 1, 2].map(|axis| known[axis] || (depends_on[axis] && is_monotone(local, WHOLE, axis)))
}

/// Whether a factor with nonzero ends on an edge has at most one root on it, counted with
/// multiplicity. `mask` has the signs of the corners.
pub(crate) fn is_simple_edge(local: &LocalFactor, mask: u8, edge: u8) -> bool {
    let (axis, start) = edge_start(edge);
    if let Some(table) = local.table() {
        let line = table.line(axis, start.map(f64::from));
        let signs = Signs::of(line.coefficients(), table.error());
        return signs.show_no_root() || signs.show_one_root();
    }
    let mut parts = start.map(end);
    parts[axis] = Part::All;
    // A strictly convex or concave function has at most two roots, counted with multiplicity, and
    // an odd number if its ends have opposite signs.
    let [lower, upper] = edge_signs(mask, edge);
    let changes_sign = lower != upper;
    (!changes_sign && local.sign(parts, [0; 3]).is_some())
        || local.sign(parts, along(axis)).is_some()
        || (changes_sign && local.sign(parts, along(axis).map(|order| 2 * order)).is_some())
}

/// Decides conditions (b) and (c), given nonzero corners with the signs of `mask`.
pub(crate) fn has_plain_boundary(
    local: &LocalFactor,
    mask: u8,
    depends_on: [bool; 3],
    monotone: [bool; 3],
    dimension: usize,
) -> bool {
    let is_plain_edge = |edge: u8| {
        let (axis, start) = edge_start(edge);
        !depends_on[axis]
            || monotone[axis]
            || (dimension == 2 && start[2] == 1)
            || is_simple_edge(local, mask, edge)
    };
    let is_plain_face = |face: u8| {
        let parts = face_parts(face);
        let axes = [1, 2].map(|turn| usize::from(face / 2 + turn) % 3);
        axes.iter().any(|&axis| monotone[axis])
            || local.sign(parts, [0; 3]).is_some()
            || axes.iter().any(|&axis| is_monotone(local, parts, axis))
    };
    rims(dimension)[usize::from(mask)].is_some()
        && (0..12).all(is_plain_edge)
        && (dimension == 2 || (0..6).all(is_plain_face))
}

/// The mask of the positive corners, if the cell is regular for the factor.
pub(crate) fn regular_mask(
    local: &LocalFactor,
    depends_on: [bool; 3],
    dimension: usize,
) -> Option<u8> {
    let monotone = monotone_axes(local, depends_on, [false; 3]);
    let mask = monotone.contains(&true).then(|| local.corners())??;
    has_plain_boundary(local, mask, depends_on, monotone, dimension).then_some(mask)
}
