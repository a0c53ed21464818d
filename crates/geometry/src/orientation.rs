//! Signs of determinants, in three stages: a floating-point filter, Shewchuk's adaptive
//! expansions where they cannot underflow or overflow, and long integers elsewhere.

mod exact;

use robust::{Coord, Coord3D};

/// Exceeds Shewchuk's relative bounds (3 + 16u)u and (7 + 56u)u, with u = 2⁻⁵³ ("Adaptive
/// precision floating-point arithmetic and fast robust geometric predicates", §4.3 and §4.4),
/// with room to spare for rounding the bound itself.
const RELATIVE: f64 = 4.5 * f64::EPSILON;
/// Far exceeds the error, at most 2⁻¹⁰⁷⁵, of each product that underflows. Sums that underflow are
/// exact.
const ABSOLUTE: f64 = 1e-300;

/// The point seen along an axis. The other two axes stay in cyclic order, so [`orient2d`] of
/// a projected triangle is the sign of that component of its normal.
#[inline]
pub fn project(p: [f64; 3], axis: usize) -> [f64; 2] {
    match axis {
        0 => [p[1], p[2]],
        1 => [p[2], p[0]],
        _ => [p[0], p[1]],
    }
}

/// The sign of `orient2d` if plain arithmetic proves it nonzero, and otherwise 0.
#[inline]
pub fn orient2d_filter(a: [f64; 2], b: [f64; 2], c: [f64; 2]) -> i8 {
    let (left, right) = ((a[0] - c[0]) * (b[1] - c[1]), (a[1] - c[1]) * (b[0] - c[0]));
    // An overflow makes the bound infinite or NaN, and both comparisons fail.
    let bound = RELATIVE * (left.abs() + right.abs()) + ABSOLUTE;
    i8::from(left - right > bound) - i8::from(right - left > bound)
}

/// The sign of det(b − a, c − a): 1 if a, b, c turn anticlockwise, 0 if they are collinear.
#[inline]
pub fn orient2d(a: [f64; 2], b: [f64; 2], c: [f64; 2]) -> i8 {
    match orient2d_filter(a, b, c) {
        0 => orient2d_slow([a, b, c]),
        sign => sign,
    }
}

/// Whether a ray along x crosses a triangle, from a point that is moved by ε along y and ε² along
/// z. The answer holds for a triangle that does not have the point.
#[doc(hidden)]
pub fn ray_crosses(point: [f64; 3], [a, b, c]: [[f64; 3]; 3]) -> bool {
    let side = |ends: [[f64; 3]; 2]| {
        let [a, b] = ends.map(|end| project(end, 0));
        let order = |p: f64, q: f64| i8::from(p > q) - i8::from(p < q);
        let terms = [orient2d(a, b, project(point, 0)), order(a[1], b[1]), order(b[0], a[0])];
        terms.into_iter().find(|&sign| sign != 0).unwrap_or(0)
    };
    // The ray passes through a triangle that faces its way from behind.
    let behind = -orient3d(a, b, c, point);
    behind != 0 && [[a, b], [b, c], [c, a]].map(side) == [behind; 3]
}

#[inline(never)]
fn orient2d_slow(points: [[f64; 2]; 3]) -> i8 {
    if is_moderate(points.as_flattened()) {
        let [a, b, c] = points.map(|[x, y]| Coord { x, y });
        return sign(robust::orient2d(a, b, c));
    }
    // The turn of a triangle in z = 0 is the side of it on which a point at z = 1 lies.
    let [a, b, c] = points.map(|[x, y]| [x, y, 0.0]);
    exact::orient3d([a, b, c, [a[0], a[1], 1.0]])
}

/// The sign of det(b − a, c − a, d − a): 1 if d is in front of the triangle a, b, c (which it
/// sees anticlockwise), 0 if the four are coplanar.
#[inline]
pub fn orient3d(a: [f64; 3], b: [f64; 3], c: [f64; 3], d: [f64; 3]) -> i8 {
    let [u, v, w] = [b, c, d].map(|p| [p[0] - a[0], p[1] - a[1], p[2] - a[2]]);
    let (mut det, mut permanent, mut gain) = (0.0, 0.0, 1.0);
    for (i, j, k) in [(0, 1, 2), (1, 2, 0), (2, 0, 1)] {
        let (left, right) = (u[j] * v[k], u[k] * v[j]);
        det += w[i] * (left - right);
        permanent += w[i].abs() * (left.abs() + right.abs());
        // An underflow in `left` or `right` is then multiplied by w[i].
        gain += w[i].abs();
    }
    if det.abs() > RELATIVE * permanent + ABSOLUTE * gain {
        return sign(det);
    }
    orient3d_slow([a, b, c, d])
}

#[inline(never)]
fn orient3d_slow(points: [[f64; 3]; 4]) -> i8 {
    // Points in a face of a cell are the commonest coplanar ones.
    if (0..3).any(|axis| points.iter().all(|p| p[axis] == points[0][axis])) {
        return 0;
    }
    if is_moderate(points.as_flattened()) {
        let [a, b, c, d] = points.map(|[x, y, z]| Coord3D { x, y, z });
        return -sign(robust::orient3d(a, b, c, d));
    }
    exact::orient3d(points)
}

/// Whether expansions of degree three in these numbers neither underflow nor overflow.
///
/// Each is 0 or between 2⁻²⁰⁰ and 2²⁰⁰ in size, and so a multiple of 2⁻²⁵². Every part of an
/// expansion is then a multiple of 2⁻⁷⁵⁶ below 2⁶⁴⁰, and an error bound is at least 2⁻¹⁰⁶ of one.
fn is_moderate(coordinates: &[f64]) -> bool {
    coordinates.iter().all(|&x| x == 0.0 || (1e-60..1e60).contains(&x.abs()))
}

#[inline]
fn sign(x: f64) -> i8 {
    i8::from(x > 0.0) - i8::from(x < 0.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use malachite::Rational;

    fn orient3d_rational(points: [[f64; 3]; 4]) -> i8 {
        let [a, b, c, d] = points.map(|p| p.map(|x| Rational::try_from(x).unwrap()));
        let [u, v, w] = [b, c, d].map(|p| [0, 1, 2].map(|i| &p[i] - &a[i]));
        let term = |i: usize, j: usize, k: usize| &w[i] * (&u[j] * &v[k] - &u[k] * &v[j]);
        (term(0, 1, 2) + term(1, 2, 0) + term(2, 0, 1)).cmp(&Rational::default()) as i8
    }

    #[test]
    fn long_integers_agree_with_rationals() {
        let mut signs = [0; 3];
        for seed in 0..3000 {
            let mut rng = fastrand::Rng::with_seed(seed);
            // Few distinct numbers, so that the largest terms often cancel.
            let any =
                std::iter::repeat_with(|| f64::from_bits(rng.u64(..))).filter(|x| x.is_finite());
            let mut pool: Vec<f64> = any.take(3).collect();
            pool.extend([0.0, 5e-324, f64::MIN_POSITIVE, f64::MAX, f64::MIN, pool[0].next_down()]);
            rng.shuffle(&mut pool);
            let count = rng.usize(2..6);
            let points = [0; 4].map(|_| [0; 3].map(|_| pool[rng.usize(..count)]));
            let expected = orient3d_rational(points);
            assert_eq!(exact::orient3d(points), expected, "{points:?}");
            signs[(expected + 1) as usize] += 1;
        }
        assert!(signs.iter().all(|&count| count > 300), "{signs:?}");
    }

    #[test]
    fn orientations_follow_the_right_hand() {
        let (o, x, y, z) = ([0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]);
        assert_eq!(orient3d(o, x, y, z), 1);
        assert_eq!(orient3d_rational([o, x, y, z]), 1);
        assert_eq!(orient2d(project(o, 0), project(y, 0), project(z, 0)), 1);
    }

    #[test]
    fn orientations_are_exact_at_every_scale() {
        let scales =
            [5e-324, 1e-310, 1e-200, 1e-108, 1e-59, 1e-20, 0.1, 1.0, 1e59, 1e103, 1e200, 4e307];
        for seed in 0..4000 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let mut scale = [0; 3].map(|_| scales[rng.usize(..scales.len())]);
            if rng.bool() {
                scale = [scale[0]; 3];
            }
            let mut points = [0; 4].map(|_| scale.map(|s| s * f64::from(rng.i32(-3..4))));
            if rng.bool() {
                points[3] = [0, 1, 2].map(|i| 0.3 * points[0][i] + 0.7 * points[1][i]);
            }
            let [a, b, c, d] = points;
            assert_eq!(orient3d(a, b, c, d), orient3d_rational(points), "{points:?}");
            let [p, q, r] = [a, b, d].map(|v| [v[0], v[1], 0.0]);
            let expected = orient3d_rational([p, q, r, [0.0, 0.0, 1.0]]);
            assert_eq!(
                orient2d(project(a, 2), project(b, 2), project(d, 2)),
                expected,
                "{points:?}"
            );
        }
    }
}
