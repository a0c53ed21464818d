//! Rounded arithmetic on points of space. Proofs count its roundings, so each function does just
//! the operations that it shows, and none is fused.

/// A point or a vector.
pub type Point = [f64; 3];

/// The sum.
#[inline]
pub fn add(a: Point, b: Point) -> Point {
    [a[0] + b[0], a[1] + b[1], a[2] + b[2]]
}

/// The difference.
#[inline]
pub fn sub(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

/// A multiple.
#[inline]
pub fn scale(a: Point, factor: f64) -> Point {
    [a[0] * factor, a[1] * factor, a[2] * factor]
}

/// The scalar product, summed in the order of the axes.
#[inline]
pub fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// The vector product.
#[inline]
pub fn cross(a: Point, b: Point) -> Point {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

/// The square of the length.
#[inline]
pub fn square(a: Point) -> f64 {
    dot(a, a)
}

/// The length.
#[inline]
pub fn length(a: Point) -> f64 {
    square(a).sqrt()
}

/// The vector of length about 1 in the same direction, or zero if `a` is too short to have one.
#[inline]
pub fn unit(a: Point) -> Point {
    let square = square(a);
    if square > 1e-290 { scale(a, 1.0 / square.sqrt()) } else { [0.0; 3] }
}

/// Twice the vector area of a triangle.
#[inline]
pub fn normal(a: Point, b: Point, c: Point) -> Point {
    cross(sub(b, a), sub(c, a))
}

/// The point at a fraction `t` of the way from `a` to `b`.
#[inline]
pub fn lerp(a: Point, b: Point, t: f64) -> Point {
    add(a, scale(sub(b, a), t))
}

/// The nearest number in [0, 1]; 0 for NaN.
#[inline]
pub fn clamp(t: f64) -> f64 {
    if t > 0.0 { lesser(t, 1.0) } else { 0.0 }
}

/// The vector to `w` from about the nearest point of the segment from the origin to `e`.
/// However ill-conditioned the choice of that point is, it is a point of the segment.
#[inline]
pub fn off_segment(w: Point, e: Point) -> Point {
    sub(w, scale(e, clamp(dot(w, e) / square(e))))
}

/// The vector to `p` from about the nearest point of a triangle, which may be degenerate. Its
/// weights are clamped, so that is a point of the triangle however ill-conditioned the choice is.
#[inline]
pub fn off_triangle(p: Point, [a, b, c]: [Point; 3]) -> Point {
    let (w, e, f) = (sub(p, a), sub(b, a), sub(c, a));
    let up = cross(e, f);
    let (s, t, area) = (dot(cross(w, f), up), dot(cross(e, w), up), square(up));
    let shorter = |u: Point, v: Point| if square(v) < square(u) { v } else { u };
    if s > 0.0 && t > 0.0 && s + t < area {
        let s = clamp(s / area);
        let inside = sub(sub(w, scale(e, s)), scale(f, lesser(clamp(t / area), 1.0 - s)));
        // The weights in a sliver are mostly noise, and one of its sides is as good.
        if area > 1e-12 * square(e) * square(f) {
            return inside;
        }
    }
    shorter(shorter(off_segment(w, e), off_segment(w, f)), off_segment(sub(w, e), sub(f, e)))
}

/// The axis of the largest component.
#[inline]
pub fn main_axis(a: Point) -> usize {
    let [x, y, z] = [a[0].abs(), a[1].abs(), a[2].abs()];
    if x > y && x > z { 0 } else { 2 - usize::from(y > z) }
}

/// `f64::min` without its care for NaN, which costs several instructions.
#[inline]
pub fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// The same for `f64::max`.
#[inline]
pub fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}
