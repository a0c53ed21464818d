//! Views of the box as drawn, whose longest side runs from −1 to 1.

use isotopy_geometry::{Point, add, cross, direction, dot, scale};

/// The distance from the eye to the centre of the box.
const DISTANCE: f64 = 7.5;

/// Maps space to pixel coordinates and a nearness, keeping lines straight.
#[derive(Clone, Copy)]
pub(super) struct Camera {
    /// Right, up, and towards the eye.
    axes: [Point; 3],
    /// The reciprocal of the eye's distance; 0 for a parallel view.
    perspective: f64,
    /// Pixels to a unit of length at the centre of the box.
    pub zoom: f64,
    origin: [f64; 2],
}

impl Camera {
    /// The eye, at an azimuth and elevation in degrees.
    pub(super) fn eye([azimuth, elevation]: [f64; 2]) -> Self {
        let (sa, ca) = libm::sincos(azimuth.to_radians());
        let (se, ce) = libm::sincos(elevation.to_radians());
        let axes = [[-sa, ca, 0.0], [-se * ca, -se * sa, ce], [ce * ca, ce * sa, se]];
        Self { axes, perspective: DISTANCE.recip(), zoom: 1.0, origin: [0.0; 2] }
    }

    /// A distant lamp, in a direction given on this camera's axes that is not straight up.
    pub(super) fn lamp(&self, towards: Point) -> Self {
        let back = self.turn_back(towards);
        let right = direction(cross(self.axes[1], back)).unwrap_or(self.axes[0]);
        Self {
            axes: [right, cross(back, right), back],
            perspective: 0.0,
            zoom: 1.0,
            origin: [0.0; 2],
        }
    }

    /// Zooms and shifts a new camera so that the points fill a range of columns or one of rows, and
    /// are in the middle of the other.
    pub(super) fn fitted(self, points: &[Point], room: [[f64; 2]; 2]) -> Self {
        let seen = ranges(points.iter().map(|&p| self.project(p)));
        let [across, down] = [0, 1].map(|i| (room[i][1] - room[i][0]) / (seen[i][1] - seen[i][0]));
        let zoom = across.min(down);
        let origin =
            [0, 1].map(|i| (room[i][0] + room[i][1] - zoom * (seen[i][0] + seen[i][1])) / 2.0);
        Self { zoom, origin, ..self }
    }

    /// Whether the eye is in front of a face of a box, which is at this coordinate, and looks the
    /// way of the sign of `outward`.
    pub(super) fn is_beyond(&self, axis: usize, face: f64, outward: f64) -> bool {
        (DISTANCE * self.axes[2][axis] - face) * outward > 0.0
    }

    /// A vector on the camera's axes.
    #[inline]
    pub(super) fn turn(&self, v: Point) -> Point {
        [dot(self.axes[0], v), dot(self.axes[1], v), dot(self.axes[2], v)]
    }

    /// The vector with these coordinates on the camera's axes.
    #[inline]
    pub(super) fn turn_back(&self, [x, y, z]: Point) -> Point {
        add(add(scale(self.axes[0], x), scale(self.axes[1], y)), scale(self.axes[2], z))
    }

    /// The column and row of a point, and its nearness: a depth that grows towards the eye, and is
    /// an affine function of column and row on any plane.
    #[inline]
    pub(super) fn project(&self, p: Point) -> Point {
        let [x, y, z] = self.turn(p);
        let gain = self.zoom / (1.0 - z * self.perspective);
        [self.origin[0] + gain * x, self.origin[1] - gain * y, gain * z]
    }

    /// How much larger than at the centre of the box things look at this nearness.
    pub(super) fn magnification(&self, nearness: f64) -> f64 {
        1.0 + nearness * self.perspective / self.zoom
    }

    /// The inverse of `project`, on the camera's axes.
    #[inline]
    pub(super) fn unproject(&self, [x, y, nearness]: [f32; 3]) -> [f32; 3] {
        let shrink = (self.zoom as f32 + nearness * self.perspective as f32).recip();
        let [left, top] = [self.origin[0] as f32, self.origin[1] as f32];
        [(x - left) * shrink, (top - y) * shrink, nearness * shrink]
    }
}

/// The least and the greatest column of some projected points, and the same of their rows.
pub(super) fn ranges(points: impl Iterator<Item = Point>) -> [[f64; 2]; 2] {
    points.fold([[f64::MAX, f64::MIN]; 2], |ranges, p| {
        [0, 1].map(|i| [ranges[i][0].min(p[i]), ranges[i][1].max(p[i])])
    })
}
