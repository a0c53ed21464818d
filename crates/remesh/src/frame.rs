//! A simplex prepared for measuring distances to it.

use isotopy_geometry::{Point, clamp, cross, dot, lesser, off_segment, scale, square, sub};

/// A triangle, or a segment or point with its missing sides zero.
#[derive(Clone, Copy, Default)]
pub(crate) struct Frame {
    origin: Point,
    sides: [Point; 2],
    /// The gradients of the barycentric coordinates of corners 1 and 2.
    duals: [Point; 2],
    /// The distance from each corner to the face opposite.
    pub heights: [f64; 3],
}

impl Frame {
    pub fn new([origin, b, c]: [Point; 3], is_triangle: bool) -> Self {
        let sides @ [e, f] = [sub(b, origin), sub(c, origin)];
        let normal = cross(e, f);
        let size = if is_triangle { square(normal) } else { square(e) };
        if size < 1e-200 {
            return Self { origin, sides, ..Self::default() };
        }
        let (duals, heights) = if is_triangle {
            let duals = [cross(f, normal), cross(normal, e)].map(|d| scale(d, 1.0 / size));
            (duals, [sub(f, e), f, e].map(|side| (size / square(side)).sqrt()))
        } else {
            ([scale(e, 1.0 / size), [0.0; 3]], [size.sqrt(), size.sqrt(), 0.0])
        };
        Self { origin, sides, duals, heights }
    }

    /// Roughly, the barycentric coordinates of the foot of the perpendicular from `p`.
    #[inline]
    pub fn weights(&self, p: Point) -> [f64; 3] {
        let w = sub(p, self.origin);
        let [s, t] = [dot(w, self.duals[0]), dot(w, self.duals[1])];
        [1.0 - s - t, s, t]
    }

    /// The square of the distance from `p` to some point of the simplex, about the nearest.
    /// Wrong `weights` only make that point a worse choice.
    #[inline]
    pub fn gap(&self, p: Point, [r, s, t]: [f64; 3]) -> f64 {
        let (w, [e, f]) = (sub(p, self.origin), self.sides);
        // Corners made by cutting along a side are on it but for rounding.
        if lesser(r, lesser(s, t)) >= -1e-12 {
            let (s, t) = (clamp(s), clamp(t));
            let t = lesser(t, 1.0 - s);
            return square(sub(sub(w, scale(e, s)), scale(f, t)));
        }
        let mut least = f64::INFINITY;
        if r < 0.0 {
            least = square(off_segment(sub(w, e), sub(f, e)));
        }
        if s < 0.0 {
            least = lesser(least, square(off_segment(w, f)));
        }
        if t < 0.0 {
            least = lesser(least, square(off_segment(w, e)));
        }
        least
    }
}
