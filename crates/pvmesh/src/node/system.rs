//! Square systems of equations on a cell, with one zero that is proved by contraction.
//!
//! Work in the cell's unit coordinates with the maximum norm. Let `F` be the gradient of a factor,
//! or as many factors as there are axes, and let `A` be any matrix with `‖A·J − I‖ ≤ κ < 1` for all
//! Jacobians `J` of `F` on the cell.
//!
//! **Claim (Krawczyk).** `F` has at most one zero `p` in the cell. It has one within
//! `‖A·F(x)‖/(1 − κ)` of `x` if that ball is in the cell.
//!
//! 1. By the mean value theorem `x − A·F(x)` contracts by `κ`. Its fixed points are the zeros of
//!    `F`.
//! 2. It maps that ball into itself, so Banach's theorem applies.
//!
//! **Claim (the inequality for the cone).** Put `y = x − p`, and let `R` be the distance from `p`
//! to the farthest face. Suppose that at each point of the set some tangent vector `w` has its
//! coordinate `b` within `Kᵦ‖y‖` of that of `y`. If `Kᵦ·R` is less than the distance `dᵦ` from `p`
//! to the nearer face across `b`, for each axis `b`, the set is [a cone](super).
//!
//! 1. On the boundary of the cell shrunk about `p` by `t`, `‖y‖ ≤ tR`.
//! 2. On a face of it across `b`, `|yᵦ| ≥ t·dᵦ > Kᵦ‖y‖`. So `wᵦ` has the sign of `yᵦ`, and `w`
//!    points out.
//!
//! **Claim (a double point).** If `F = ∇f` and `f(p) = 0`, one can take
//! `Kᵦ = ½ρ·maxₐ|Aₐᵦ|/(1 − κ)`, where `ρ` is the sum of the radii of the Hessian's entries.
//!
//! 1. On the set, `e = y·∇f = y·∇f − 2f = yᵀ(∫₀¹ (2s − 1)·H(p + sy) ds)·y`.
//! 2. A constant matrix adds nothing to that integral, and `∫₀¹ |2s − 1| ds = ½`. So
//!    `|e| ≤ ½ρ‖y‖²`.
//! 3. Let `c` be the row of `A`, with sign, at which `y` is largest. Then `c·∇f ≥ (1 − κ)‖y‖`.
//! 4. The vector `w = y − e·c/(c·∇f)` has `w·∇f = 0`, and by 2 and 3 is that close to `y`.
//!
//! **Claim (three factors).** If `F` is three factors, one can take `Kᵦ = 2κ/(1 − κ)`.
//!
//! 1. The vector `w = J⁻¹F` has `w·∇f = f` for each factor, so it is tangent to each at its zeros.
//! 2. `F = J̄·y` for a mean Jacobian `J̄`. So `w − y = (A·J)⁻¹·A(J̄ − J)·y`.
//! 3. The first matrix has a norm of at most `1/(1 − κ)`, and the second of at most `2κ`.
//!
//! **Two factors in the plane** need no such bound if the cell is regular for both. With one simple
//! common zero inside, they are two arcs that cross once.

use isotopy_interval::Interval;
use smallvec::SmallVec;

use super::jet::jet;
use crate::grid::length;
use crate::local::{LocalFactor, WHOLE, along};

/// Newton's method gives up after this many steps.
const NEWTON_STEPS: usize = 10;
/// Newton's method converges quadratically, so a step below this share of the cell is the last.
const SETTLED: f64 = 1e-7;
/// Newton's method gives up if it goes this far from the middle of the cell: in its first step,
/// which may overshoot, and in any later one.
const FARTHEST: [f64; 2] = [0.8, 0.55];

/// Stands for the 1 in `1 − κ`, so that the computed difference is a lower bound. `κ` is a sum of
/// three magnitudes and is below 1. Its two additions and the subtraction each lose at most 2⁻⁵³.
const ALMOST_ONE: f64 = 0.999;
/// With `1 − κ` below this, the bounds that divide by it are too weak to be of use.
const LEAST_GAIN: f64 = 0.05;
/// Covers the relative error of a bound that is made of nonnegative numbers by sums, products and
/// quotients. Krawczyk's radius takes 3 roundings. `Kᵦ·R` takes under 32: 10 to add up `ρ`, 6 in
/// what a neck adds to that, 4 in `R`, and 5 more. That is under 2⁻⁴⁸.
const INFLATE: f64 = 1.001;
/// Covers the absolute errors in the inequality for the cone. [`Zero::depth`] is off by at most
/// 2⁻⁵³. Underflow takes at most 2⁻¹⁰⁷⁰ from `ρ`, which is then multiplied by an entry of `A`,
/// below 2¹⁰²⁴, and divided by twice [`LEAST_GAIN`] or more. Together that is under 10⁻¹².
const SLACK: f64 = 1e-9;

pub(super) type Matrix<T> = [[T; 3]; 3];

/// The inverse of the midpoint of the leading `n` by `n` block, padded with zeros.
pub(crate) fn inverse(matrix: &Matrix<Interval>, n: usize) -> Option<Matrix<f64>> {
    let scale = matrix.as_flattened().iter().map(|entry| entry.mid().abs()).fold(0.0, f64::max);
    let m = |a: usize, b: usize| match (a % 3, b % 3) {
        (a, b) if a < n && b < n => matrix[a][b].mid() / scale,
        (a, b) => f64::from(a == b),
    };
    let cofactor = |a, b| m(a + 1, b + 1) * m(a + 2, b + 2) - m(a + 1, b + 2) * m(a + 2, b + 1);
    let determinant: f64 = (0..3).map(|b| m(0, b) * cofactor(0, b)).sum();
    let entry = |a, b| if a < n && b < n { cofactor(b, a) / determinant / scale } else { 0.0 };
    let inverse = [0, 1, 2].map(|a| [0, 1, 2].map(|b| entry(a, b)));
    inverse.as_flattened().iter().all(|entry| entry.is_finite()).then_some(inverse)
}

/// Encloses the scalar product.
pub(crate) fn dot(row: [f64; 3], column: [Interval; 3]) -> Interval {
    (0..3).fold(Interval::ZERO, |sum, k| sum + Interval::point(row[k]) * column[k])
}

/// Equations on a cell: the gradient of one factor, or as many factors as there are axes.
pub(super) struct System<'p, 'a> {
    pub locals: SmallVec<[&'p LocalFactor<'a>; 3]>,
    pub dimension: usize,
}

/// A proof that a system has at most one zero on the cell.
pub(super) struct Contraction {
    pub jacobian: Matrix<Interval>,
    pub inverse: Matrix<f64>,
    /// A lower bound on `1 − κ`.
    gain: f64,
}

/// A zero of a system, which is proved to be within `radius` of `point` and inside the cell.
pub(super) struct Zero {
    pub point: [f64; 3],
    pub radius: f64,
    pub proof: Contraction,
}

impl System<'_, '_> {
    /// Encloses `F` at a point.
    fn values(&self, point: [f64; 3]) -> [Interval; 3] {
        [0, 1, 2].map(|k| match self.locals[..] {
            [f] => f.at(point, along(k)),
            _ => self.locals.get(k).map_or(Interval::ZERO, |f| f.at(point, [0; 3])),
        })
    }

    /// Encloses `J` at a point, or on the whole cell.
    fn jacobian(&self, point: Option<[f64; 3]>) -> Matrix<Interval> {
        let row = |f: &&LocalFactor| {
            [0, 1, 2].map(|a| point.map_or_else(|| f.range(WHOLE, along(a)), |t| f.at(t, along(a))))
        };
        match self.locals[..] {
            [f] => f.hessian(point),
            _ => [0, 1, 2].map(|k| self.locals.get(k).map_or([Interval::ZERO; 3], row)),
        }
    }

    /// The proof that there is at most one zero, with the inverse of the middle Jacobian as `A`.
    pub fn contraction(&self) -> Option<Contraction> {
        let jacobian = self.jacobian(None);
        let n = self.dimension;
        let inverse = inverse(&jacobian, n)?;
        let excess = |a: usize, b: usize| {
            dot(inverse[a], jacobian.map(|row| row[b])) - Interval::point(f64::from(a == b))
        };
        let row = |a| (0..n).map(|b| excess(a, b).magnitude()).sum::<f64>();
        let gain = ALMOST_ONE - (0..n).map(row).fold(0.0, f64::max);
        (gain > LEAST_GAIN).then_some(Contraction { jacobian, inverse, gain })
    }

    /// Newton's method from `point`, if it stays about in the cell and settles there.
    pub fn newton(&self, mut point: [f64; 3]) -> Option<[f64; 3]> {
        for round in 0..NEWTON_STEPS {
            let (values, jacobian) = match self.locals[..] {
                [local] if let Some(table) = local.table() => {
                    let (gradient, hessian) = jet(table, point);
                    (gradient.map(Interval::point), hessian.map(|row| row.map(Interval::point)))
                }
                _ => (self.values(point), self.jacobian(Some(point))),
            };
            let inverse = inverse(&jacobian, self.dimension)?;
            let steps = inverse.map(|row| dot(row, values).mid());
            let is_far =
                |axis: usize| (point[axis] - steps[axis] - 0.5).abs() > FARTHEST[round.min(1)];
            if (0..self.dimension).any(is_far) {
                return None;
            }
            point = [0, 1, 2].map(|axis| (point[axis] - steps[axis]).clamp(0.0, 1.0));
            if length(steps) < SETTLED {
                return Some(point);
            }
        }
        None
    }

    /// The one zero in the cell, if that is proved, searching from `start`.
    pub fn locate(&self, start: [f64; 3]) -> Option<Zero> {
        let proof = self.contraction()?;
        let point = self.newton(start)?;
        let values = self.values(point);
        let step =
            proof.inverse.iter().map(|&row| dot(row, values).magnitude()).fold(0.0, f64::max);
        // The last term covers underflow, and keeps the radius from being zero.
        let radius = step / proof.gain * INFLATE + f64::EPSILON;
        let is_inside =
            point[..self.dimension].iter().all(|&t| radius < t && t + 2.0 * radius < 1.0);
        is_inside.then_some(Zero { point, radius, proof })
    }

    /// Whether the inequality for the cone holds, with `spread` added to `ρ`.
    pub fn is_cone(&self, zero: &Zero, spread: f64) -> bool {
        let Contraction { jacobian, inverse, gain } = &zero.proof;
        let radii = jacobian.as_flattened().iter().map(|entry| entry.width() / 2.0);
        let spread = spread + radii.sum::<f64>();
        let axes = 0..self.dimension;
        let farthest = axes.clone().map(|axis| 1.0 - zero.depth(axis)).fold(0.0, f64::max);
        // `Kᵦ` of the claims.
        let deviation = |b: usize| match self.locals.len() {
            1 => spread / 2.0 * inverse.iter().map(|row| row[b].abs()).fold(0.0, f64::max) / gain,
            2 => 0.0,
            _ => 2.0 * (1.0 - gain) / gain,
        };
        axes.into_iter().all(|b| deviation(b) * farthest * INFLATE + SLACK < zero.depth(b))
    }

    /// Whether the first factor may vanish at the point that Newton's method was tending to.
    pub fn seems_to_vanish(&self, point: [f64; 3]) -> bool {
        let local = self.locals[0];
        local.at(point, [0; 3]).abs().lo() <= SETTLED * SETTLED * local.range(WHOLE, [0; 3]).width()
    }

    /// Encloses the value of the one factor at a zero of its gradient. That is within
    /// ½·Σ|H|·radius² of the value at the point. Leaving out the ½ covers the rounding.
    pub fn critical_value(&self, zero: &Zero) -> Option<Interval> {
        let [local] = self.locals[..] else { return None };
        let curvature: f64 = zero.proof.jacobian.as_flattened().iter().map(|h| h.magnitude()).sum();
        let error = curvature * zero.radius * zero.radius + f64::MIN_POSITIVE;
        Some(local.at(zero.point, [0; 3]) + Interval::new(-error, error))
    }
}

impl Zero {
    /// A lower bound on its distance from the faces across an axis, but for one rounding.
    pub fn depth(&self, axis: usize) -> f64 {
        self.point[axis].min(1.0 - self.point[axis]) - self.radius
    }
}
