//! Plain floating-point vectors, for normals and pictures. Nothing exact depends on them.

pub(crate) use isotopy_geometry::{Point as Vector, add, cross, dot, scale, sub};

/// The direction of a vector of any size, unless it is zero or not finite.
#[inline]
pub(crate) fn unit(a: Vector) -> Option<Vector> {
    let square = dot(a, a);
    if (1e-200..1e200).contains(&square) {
        return Some(scale(a, square.sqrt().recip()));
    }
    let largest = a[0].abs().max(a[1].abs()).max(a[2].abs());
    let a = a.map(|c| c / largest);
    let square = dot(a, a);
    square.is_finite().then(|| scale(a, square.sqrt().recip()))
}

/// Half the longest side of a box, kept large enough to divide by.
pub(crate) fn radius(bounds: [[f64; 2]; 3]) -> f64 {
    bounds.iter().map(|[lo, hi]| hi / 2.0 - lo / 2.0).fold(f64::MIN_POSITIVE, f64::max)
}
