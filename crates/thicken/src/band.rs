//! Proofs that a whole triangle keeps its distance from the skeleton.

use isotopy_geometry::{Extent, Point, add, cross, direction, dot, greater, lerp, lesser, normal};
use isotopy_geometry::{off_triangle, scale, square, sub};
use smallvec::{SmallVec, smallvec};

use crate::plan::Plan;
use crate::skeleton::{Corners, SimplexId, Skeleton};

/// The proof from above gives up on a piece that is shorter than this share of the band's width.
const LEAST_PIECE: f64 = 1.0 / 32.0;

/// The points whose distance from the skeleton is within some width of the skin's.
pub(crate) struct Band<'a> {
    skeleton: &'a Skeleton,
    /// The bounds, each moved inward by the slack, so that what follows may ignore rounding.
    least: f64,
    most: f64,
    least_piece: f64,
}

impl<'a> Band<'a> {
    /// The band whose width, to each side, is this share of the accuracy.
    pub fn new(skeleton: &'a Skeleton, plan: &Plan, share: f64) -> Self {
        let width = share * plan.accuracy;
        Self {
            skeleton,
            least: plan.radius - width + plan.slack,
            most: plan.radius + width - plan.slack,
            least_piece: LEAST_PIECE * width,
        }
    }

    /// Whether a triangle is proved to lie in the band. The `hint` should be near it.
    pub fn holds(&self, triangle: Corners, hint: SimplexId) -> bool {
        is_beyond(self.skeleton, &triangle, self.least) && self.is_within(triangle, hint)
    }

    /// **Claim.** If this returns true, each point of the triangle is within `most` of the skeleton.
    ///
    /// 1. The distance from one simplex is convex, so on a piece it is greatest at a corner.
    /// 2. The pieces that pass cover the triangle.
    ///
    /// It ends, since halving longest sides brings every piece below the least size.
    fn is_within(&self, triangle: Corners, hint: SimplexId) -> bool {
        let covers = |id, piece: &Corners| {
            piece.iter().all(|&p| square(self.skeleton.offset(p, id)) <= self.most * self.most)
        };
        let mut pieces: SmallVec<[_; 16]> = smallvec![(triangle, hint)];
        while let Some((mut piece, hint)) = pieces.pop() {
            if covers(hint, &piece) {
                continue;
            }
            let centre = scale(add(add(piece[0], piece[1]), piece[2]), 1.0 / 3.0);
            let centre = self.skeleton.probe(centre, hint);
            if centre.nearest != hint && covers(centre.nearest, &piece) {
                continue;
            }
            let side = |i: usize| square(sub(piece[(i + 1) % 3], piece[i]));
            let longest = (1..3).fold(0, |best, i| if side(i) > side(best) { i } else { best });
            if centre.distance > self.most || side(longest) < self.least_piece * self.least_piece {
                return false;
            }
            piece.rotate_left(longest);
            let [a, b, c] = piece;
            let middle = lerp(a, b, 0.5);
            pieces.extend([[a, middle, c], [middle, b, c]].map(|half| (half, centre.nearest)));
        }
        true
    }
}

/// Whether a triangle or a point is proved to be this far from the skeleton, up to rounding.
///
/// Two sets are as far apart as their shadows on any line. For two simplices the best line is along
/// the offset of a vertex from the other simplex, or across a side of each. The two normals come
/// first, as they usually do.
pub(crate) fn is_beyond(skeleton: &Skeleton, triangle: &Corners, distance: f64) -> bool {
    let up = |&[a, b, c]: &Corners| normal(a, b, c);
    let sides = |&[a, b, c]: &Corners| [sub(b, a), sub(c, b), sub(a, c)];
    let own_normal = direction(up(triangle));
    skeleton.all_near(&Extent::of(triangle), distance, |id| {
        let other = skeleton.corners(id);
        let parts = |line: Point| gap(triangle, other, line) >= distance;
        let parts_along = |vector: Point| direction(vector).is_some_and(parts);
        let across = |side| sides(other).into_iter().any(|second| parts_along(cross(side, second)));
        own_normal.is_some_and(parts)
            || parts_along(up(other))
            || triangle.iter().any(|&p| parts_along(skeleton.offset(p, id)))
            || other.iter().any(|&p| parts_along(off_triangle(p, *triangle)))
            || sides(triangle).into_iter().any(across)
    })
}

/// The gap between the shadows of two simplices along a unit vector. It is negative if they overlap.
#[inline]
fn gap(first: &Corners, second: &Corners, line: Point) -> f64 {
    let shadow = |&[a, b, c]: &Corners| {
        let [a, b, c] = [dot(a, line), dot(b, line), dot(c, line)];
        [lesser(a, lesser(b, c)), greater(a, greater(b, c))]
    };
    let ([first_low, first_high], [second_low, second_high]) = (shadow(first), shadow(second));
    greater(first_low - second_high, second_low - first_high)
}
