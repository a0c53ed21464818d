//! The coordinates in which a scene is drawn, and the part of them that is in view.

use isotopy_geometry::{Point, add, direction, half_longest_side, length, scale, sub};

use crate::Scene;
use crate::normals::UP;

/// In space, no side of the box or of the view is drawn shorter than this share of the box's.
const THINNEST: f64 = 0.2;
/// The same for a measured object, which is stretched only if it would have no thickness at all.
const THINNEST_OBJECT: f64 = 1e-6;
/// A plane box keeps equal scales if its shape is within this ratio of a square's, or of the
/// picture's. Past it, a curve is too flat to be read.
const MOST_OBLONG: f64 = 4.0;
/// What is smaller than this as drawn is a speck: under a hundredth of the picture.
pub(crate) const SPECK: f64 = 0.02;
/// The view closes in on a surface whose diagonal is less than this share of the box's.
const SMALL: f64 = 0.55;
/// The share of the view that such a surface then fills.
const FILLED: f64 = 0.85;

/// Maps the box to one centred on the origin, with its longest side from −1 to 1.
pub(crate) struct Frame {
    bounds: [[f64; 2]; 3],
    /// Half of each side as drawn. One too thin to see is stretched.
    pub half: Point,
}

/// A box around the scene as drawn.
pub(crate) struct Focus {
    pub centre: Point,
    half: Point,
    /// Its diagonal, relative to the frame's.
    pub share: f64,
}

impl Focus {
    pub(crate) fn corners(&self) -> [Point; 8] {
        std::array::from_fn(|k| {
            [0, 1, 2].map(|i| self.centre[i] + [-1.0, 1.0][k >> i & 1] * self.half[i])
        })
    }
}

impl Frame {
    /// The frame for a picture whose sides are in the ratio of `size`.
    pub(crate) fn new(scene: &Scene, size: [u32; 2]) -> Self {
        let bounds = scene.bounds;
        let radius = half_longest_side(bounds);
        let mut half = bounds.map(|[lo, hi]| (hi / 2.0 - lo / 2.0) / radius);
        let [width, height] = size.map(f64::from);
        let is_like =
            |shape| (MOST_OBLONG.recip()..=MOST_OBLONG).contains(&(half[0] / half[1] / shape));
        if scene.unit.is_some() {
            half = half.map(|half| half.max(THINNEST_OBJECT));
        } else if scene.dimension == 3 {
            half = half.map(|half| half.max(THINNEST));
        } else if !is_like(1.0) && !is_like(width / height) {
            half = [width, height, 0.0].map(|side| side / width.max(height));
        }
        half[scene.dimension..].fill(0.0);
        Self { bounds, half }
    }

    /// The coordinate of the scene that is drawn at this one.
    pub(crate) fn actual(&self, axis: usize, drawn: f64) -> f64 {
        let [lo, hi] = self.bounds[axis];
        let share = (drawn / self.half[axis] + 1.0) / 2.0;
        lo * (1.0 - share) + hi * share
    }

    /// The length in the scene of a unit as drawn along an axis.
    pub(crate) fn squeeze(&self, axis: usize) -> f64 {
        let [lo, hi] = self.bounds[axis];
        (hi / 2.0 - lo / 2.0) / self.half[axis]
    }

    /// A point of the scene as drawn.
    #[inline]
    pub(crate) fn place(&self, p: Point) -> Point {
        [0, 1, 2].map(|i| {
            let [lo, hi] = self.bounds[i];
            // The length of a side may overflow.
            let shrink = if (hi - lo).is_finite() { 1.0 } else { 0.5 };
            let share = (p[i] * shrink - lo * shrink) / (hi * shrink - lo * shrink);
            // A vertex outside the box is drawn on it.
            if lo < hi { self.half[i] * (2.0 * share.clamp(0.0, 1.0) - 1.0) } else { 0.0 }
        })
    }

    /// The least and the greatest corner of a box, as drawn.
    pub(crate) fn corners(&self, extent: [[f64; 2]; 3]) -> [Point; 2] {
        [0, 1].map(|end| self.place(extent.map(|side| side[end])))
    }

    /// A unit normal of the scene as drawn.
    #[inline]
    pub(crate) fn normal(&self, n: [f32; 3]) -> Point {
        direction([0, 1, 2].map(|i| f64::from(n[i]) * self.squeeze(i))).unwrap_or(UP)
    }

    /// The part of the box as drawn that a picture should fit: all of it, unless a surface, or a
    /// set's curve in space, would look small in it.
    pub(crate) fn focus(&self, scene: &Scene) -> Focus {
        let extents = scene.components.iter().map(|component| component.extent);
        let hull =
            extents.reduce(|a, b| [0, 1, 2].map(|i| [a[i][0].min(b[i][0]), a[i][1].max(b[i][1])]));
        let [lo, hi] = self.corners(hull.unwrap_or(self.bounds));
        let reach = scale(sub(hi, lo), 0.5);
        let filled = length(reach) / length(self.half);
        // A speck is marked by a ring, and is better seen in its place in the box.
        let has_tubes = scene.dimension == 3 && scene.looks.is_some() && !scene.edges.is_empty();
        if (scene.triangles.is_empty() && !has_tubes) || !(SPECK..SMALL).contains(&filled) {
            return Focus { centre: [0.0; 3], half: self.half, share: 1.0 };
        }
        let half = [0, 1, 2].map(|i| reach[i].max(self.half[i] * (filled / FILLED).max(THINNEST)));
        Focus { centre: add(lo, reach), half, share: length(half) / length(self.half) }
    }

    /// The twelve edges of the box as drawn, four along each axis in turn.
    pub(crate) fn edges(&self) -> [[Point; 2]; 12] {
        std::array::from_fn(|k| {
            [-1.0, 1.0].map(|end| {
                let mut signs = [end, (k & 1) as f64 * 2.0 - 1.0, (k & 2) as f64 - 1.0];
                signs.rotate_right(k / 4);
                [0, 1, 2].map(|i| signs[i] * self.half[i])
            })
        })
    }
}
