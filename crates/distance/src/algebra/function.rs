//! An analytic function in the coordinates of a chart.
//!
//! It may be undefined in part of a region. It then has no series there, but may have one sign
//! wherever it is defined. The rule does not ask about it elsewhere, so it is taken to have that sign
//! throughout.

use isotopy_geometry::Point;
use isotopy_interval::analytic::{Analytic, Taylor};
use isotopy_interval::{Ball, Interval};

use super::Jet;
use crate::polygon::Flat;

/// The degree of a series. A higher one takes longer, and lets fewer pieces be halved.
const PLANE_DEGREE: usize = 4;
const SPACE_DEGREE: usize = 3;
/// The precision of a value where `f64` will not do.
const BITS: u64 = 256;

/// The function of u that is an analytic one at `centre + size·u`.
#[derive(Clone)]
pub(crate) struct Charted {
    pub function: Analytic,
    pub centre: Point,
    pub size: f64,
}

impl Charted {
    fn about(&self, at: Point) -> Point {
        [0, 1, 2].map(|i| self.centre[i] + self.size * at[i])
    }

    fn length(&self, local: f64) -> Interval {
        Interval::point(self.size) * Interval::point(local)
    }

    /// Encloses an open set about the box that reaches so far from a point on each axis.
    fn enclose(&self, at: Point, reach: Point) -> [Interval; 3] {
        [0, 1, 2].map(|i| {
            let spread = self.length(reach[i]) * Interval::new(-1.0, 1.0);
            let closed = Interval::point(self.centre[i]) + self.length(at[i]) + spread;
            Interval::new(closed.lo().next_down(), closed.hi().next_up())
        })
    }

    pub fn value(&self, at: Point) -> f64 {
        self.function.value(self.about(at))
    }

    pub fn jet(&self, at: Point) -> Jet {
        self.function.jet(self.about(at), self.size)
    }

    /// Errors seldom all add up, so this is an eighth of their bound.
    pub fn noise(&self, at: Point) -> f64 {
        self.function.range(&self.enclose(at, [0.0; 3])).width() / 8.0
    }

    /// Whether it is positive or negative wherever it is defined in a box, if that is proved.
    pub fn is_positive(&self, at: Point, reach: Point) -> Option<bool> {
        let range = self.function.range(&self.enclose(at, reach));
        (!range.contains_zero()).then_some(range.lo() > 0.0)
    }

    pub fn is_analytic(&self, centre: Point, half: f64) -> bool {
        self.function.gradient(self.enclose(centre, [half; 3])).is_some()
    }

    pub fn precisely(&self, at: Point) -> Option<Ball> {
        let exact = |x: f64| Ball::from_f64(x, BITS);
        let place =
            |i: usize| Some(&exact(self.centre[i])? + &(&exact(self.size)? * &exact(at[i])?));
        let inputs = [[place(0)?, place(1)?, place(2)?], [0; 3].map(Ball::from)];
        Some(self.function.precise_terms(inputs, 0, BITS)?.pop()?.1)
    }

    /// Its series on a rectangle, wherever that is within its error of position.
    pub fn on_rectangle(&self, flat: &Flat) -> Option<Taylor> {
        let centre = self.enclose(flat.centre, [flat.position_error; 3]);
        let axes = flat.axes.map(|axis| axis.map(|x| self.length(x)));
        self.function.on_plane(centre, axes, PLANE_DEGREE)
    }

    /// Its sign on a box that holds the rectangle, as for [`is_positive`](Self::is_positive).
    pub fn is_positive_about(&self, flat: &Flat) -> Option<bool> {
        let size = |x: f64| Interval::point(x.abs());
        let reach =
            |i: usize| size(flat.axes[0][i]) + size(flat.axes[1][i]) + size(flat.position_error);
        self.is_positive(flat.centre, [0, 1, 2].map(|i| reach(i).hi()))
    }

    /// Its series on a cube.
    pub fn on_cube(&self, centre: Point, half: f64) -> Option<Taylor> {
        self.function.on_box(self.enclose(centre, [0.0; 3]), [self.length(half); 3], SPACE_DEGREE)
    }
}
