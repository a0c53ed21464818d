//! Rounded arithmetic on points of space.

pub(super) use crate::vector::{Vector as Point, add, cross, dot, scale, sub};

/// The square of the length.
#[inline]
pub(super) fn square(a: Point) -> f64 {
    dot(a, a)
}

/// The vector of length about 1 in the same direction, or zero if `a` is too short to have one.
#[inline]
pub(super) fn unit(a: Point) -> Point {
    let square = square(a);
    if square > 1e-290 { scale(a, 1.0 / square.sqrt()) } else { [0.0; 3] }
}

/// Twice the vector area of a triangle.
#[inline]
pub(super) fn normal(a: Point, b: Point, c: Point) -> Point {
    cross(sub(b, a), sub(c, a))
}

#[inline]
pub(super) fn lerp(a: Point, b: Point, t: f64) -> Point {
    add(a, scale(sub(b, a), t))
}

/// The nearest number in [0, 1]; 0 for NaN.
#[inline]
pub(super) fn clamp(t: f64) -> f64 {
    if t > 0.0 { lesser(t, 1.0) } else { 0.0 }
}

/// The vector to `w` from about the nearest point of the segment from the origin to `e`.
/// However ill-conditioned the choice of that point is, it is a point of the segment.
#[inline]
pub(super) fn off_segment(w: Point, e: Point) -> Point {
    sub(w, scale(e, clamp(dot(w, e) / square(e))))
}

/// The axis of the largest component.
#[inline]
pub(super) fn main_axis(a: Point) -> usize {
    let [x, y, z] = [a[0].abs(), a[1].abs(), a[2].abs()];
    if x > y && x > z { 0 } else { 2 - usize::from(y > z) }
}

/// `f64::min` without its care for NaN, which costs several instructions.
#[inline]
pub(super) fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline]
pub(super) fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// A closed box with sides along the axes.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Extent {
    pub lo: Point,
    pub hi: Point,
}

impl Extent {
    pub const EMPTY: Self = Self { lo: [f64::INFINITY; 3], hi: [f64::NEG_INFINITY; 3] };

    #[inline]
    pub fn of(points: &[Point]) -> Self {
        points.iter().fold(Self::EMPTY, |all, &p| all.join(&Self { lo: p, hi: p }))
    }

    #[inline]
    pub fn join(mut self, other: &Self) -> Self {
        for i in 0..3 {
            self.lo[i] = lesser(self.lo[i], other.lo[i]);
            self.hi[i] = greater(self.hi[i], other.hi[i]);
        }
        self
    }

    #[inline]
    pub fn meets(&self, other: &Self) -> bool {
        (0..3).fold(true, |all, i| all & (self.lo[i] <= other.hi[i]) & (other.lo[i] <= self.hi[i]))
    }

    /// Membership of the half-open box, without its upper faces.
    #[inline]
    pub fn holds(&self, p: Point) -> bool {
        (0..3).all(|i| self.lo[i] <= p[i] && p[i] < self.hi[i])
    }
}
