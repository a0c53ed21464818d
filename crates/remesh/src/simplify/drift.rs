//! Cheap bounds on the Hausdorff distance between the simplices before and after one edit.
//!
//! Each is the length of vectors between true points of the two, so it is right up to the
//! rounding that `Space::slack` allows for.

use crate::link::Link;
use crate::patch::Patch;
use isotopy_geometry::{
    Point, add, clamp, cross, dot, greater, lesser, off_segment, scale, square, sub, unit,
};

/// How far a collapse moves the star. `enough` is a bound that is not worth improving.
///
/// Sliding the centre moves no point farther than the centre goes. For a better bound, first
/// slide a centre that is on a curve to the new edge; then each sheet has the boundary that it
/// will have after the collapse, and [`between_cones`] applies. Either bound is at least
/// the distance from the centre to the new edge, which is as far as the curve moves.
pub(super) fn collapse(patch: &Patch, link: &Link, onto: u32, enough: f64) -> f64 {
    let origin = patch.at(onto);
    let centre = sub(patch.at(link.centre), origin);
    let slide = square(centre).sqrt();
    if slide <= enough {
        return slide;
    }
    let off_curve = match link.ends {
        Some([a, b]) => off_segment(centre, sub(patch.at(a ^ b ^ onto), origin)),
        None => [0.0; 3],
    };
    let apex = sub(centre, off_curve);
    let across = |(rim, area)| between_cones(patch, rim, (apex, slide), onto, unit(area));
    // An ear has become the new edge itself.
    let sheets = link.sheets().filter(|(rim, _)| rim.len() > 1).map(across);
    lesser(slide, square(off_curve).sqrt() + sheets.fold(0.0, greater))
}

/// Bounds the distance between two cones over `rim` with the same boundary: one from vertex
/// `onto`, the other from `apex`, which is given relative to that vertex and was computed from
/// vectors at most `size` long.
///
/// If all their triangles look anticlockwise along some direction, each casts as its shadow the
/// points that the common boundary winds around. So every point of one has a point of the other
/// on the same line of sight, and both are in any slab that holds the vertices.
fn between_cones(
    patch: &Patch,
    rim: &[[u32; 2]],
    (apex, size): (Point, f64),
    onto: u32,
    normal: Point,
) -> f64 {
    let origin = patch.at(onto);
    let height = dot(apex, normal);
    let (mut lo, mut hi, mut reach) = (lesser(height, 0.0), greater(height, 0.0), size * size);
    // The least area of a shadow along the normal, and along each axis turned to agree with it.
    let (mut least, mut least_along) = (f64::INFINITY, [f64::INFINITY; 3]);
    let signs = normal.map(f64::signum);
    let mut include = |area: Point| {
        least = lesser(least, dot(area, normal));
        (0..3).for_each(|i| least_along[i] = lesser(least_along[i], area[i] * signs[i]));
    };
    for side in rim {
        let [a, b] = [sub(patch.at(side[0]), origin), sub(patch.at(side[1]), origin)];
        include(cross(sub(a, apex), sub(b, apex)));
        if !side.contains(&onto) {
            include(cross(a, b));
        }
        for p in [a, b] {
            let height = dot(p, normal);
            (lo, hi, reach) = (lesser(lo, height), greater(hi, height), greater(reach, square(p)));
        }
    }
    // All vectors are at most 2√reach long and right to a few units of 2⁻⁵³√reach, so an area
    // is right to 2⁻⁴⁶ reach. The slant below magnifies the error of a height at most 16 times.
    let certain = reach / (1u64 << 45) as f64 + 1e-280;
    if least > certain {
        return hi - lo;
    }
    let usable = (0..3).filter(|&i| least_along[i] > certain && normal[i].abs() > 1.0 / 16.0);
    usable.map(|i| (hi - lo) / normal[i].abs()).fold(f64::INFINITY, lesser)
}

/// How far flipping the diagonal from ab to cd moves the two triangles.
///
/// Before and after, they are the cone over the same quadrilateral from any point of their
/// diagonal. So the distance between the diagonals is a bound.
pub(crate) fn flip([a, b, c, d]: [Point; 4]) -> f64 {
    let (old, new, start) = (sub(b, a), sub(d, c), sub(c, a));
    let across = cross(new, cross(old, new));
    let on_old = scale(old, clamp(dot(start, across) / dot(old, across)));
    let candidates = [
        off_segment(sub(on_old, start), new),
        off_segment(start, old),
        off_segment(add(start, new), old),
    ];
    candidates.map(square).into_iter().fold(f64::INFINITY, lesser).sqrt()
}
