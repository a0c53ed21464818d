//! Cells in which the set is a cone over its boundary, from an ordinary double point.
//!
//! Work in the cell's unit coordinates with the maximum norm. Let `A` be any matrix with
//! `‖A·H − I‖ ≤ κ < 1` for all Hessians `H` on the cell. Then `x − A·∇f(x)` contracts by `κ`, so `f`
//! has at most one critical point `p` there, and has one within `‖A·∇f(x)‖/(1 − κ)` of `x` if that
//! ball is in the cell (Krawczyk). Whether `f(p) = 0` is decided exactly.
//!
//! **The cone.** Suppose `f(p) = 0`, and put `y = x − p`. On the set,
//! `e = y·∇f = y·∇f − 2f = yᵀ(∫₀¹ (2s − 1)·H(p + sy) ds)·y`, so `|e| ≤ ½ρ‖y‖²`, where `ρ` is the sum
//! of the radii of the Hessian's entries. Let `c` be the row of `A`, with sign, at which `y` is
//! largest: then `c·∇f ≥ (1 − κ)‖y‖`. The vector `w = y − e·c/(c·∇f)` is tangent to the set, and
//! its coordinate `b` is within `K‖y‖` of that of `y`, with `K = ½ρ·maxₐ|Aₐᵦ|/(1 − κ)`. On the
//! boundary of the cell shrunk about `p` by `t`, `‖y‖ ≤ tR`, where `R` is the distance to the
//! farthest face. So if `K·R` is less than the distance from `p` to both faces across each axis
//! `b`, then `w` points out of every such shrunken cell. Being tangent and pointing out are convex
//! conditions, and off the set `y` itself will do, so a partition of unity gives a smooth field.
//! Its flow, timed by `t`, straightens the set into the cone over its boundary, by an isotopy that
//! fixes `p` and the cell's boundary.
//!
//! **Two factors in the plane.** If the cell is regular for both, and the same contraction proves
//! that they have one common zero, which is simple and inside, then the set is two arcs that cross
//! once: again a cone.

use isotopy_interval::Interval;
use isotopy_isolate::critical::{CriticalPoints, Verdict};
use isotopy_poly::Rational;
use isotopy_poly::malachite::rational::rational::arithmetic::traits::SimplestRationalInInterval;

use crate::Cell;
use crate::error::{Error, Result};
use crate::grid::{length, nearest};
use crate::judge::{Judge, Open};
use crate::patch::{Patch, WHOLE, along};
use crate::regular::regular_mask;

type Matrix<T> = [[T; 3]; 3];

/// An ordinary double point that needed no hard cell: a cone or a solitary point of a surface, or a
/// crossing or a solitary point of a curve.
#[derive(Clone, Debug, PartialEq)]
pub struct Node {
    pub(crate) cell: Cell,
    at: [f64; 3],
    enclosure: [[f64; 2]; 3],
}

impl Node {
    /// Its vertex in the mesh.
    pub fn at(&self) -> [f64; 3] {
        self.at
    }

    /// A box that holds the point and its vertex.
    pub fn enclosure(&self) -> [[f64; 2]; 3] {
        self.enclosure
    }
}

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

pub(crate) fn dot(row: [f64; 3], column: [Interval; 3]) -> Interval {
    (0..3).fold(Interval::ZERO, |sum, k| sum + Interval::point(row[k]) * column[k])
}

/// Equations on a cell: the gradient of one factor, or two factors in the plane.
enum System<'p, 'a> {
    Gradient(&'p Patch<'a>),
    Pair([&'p Patch<'a>; 2]),
}

/// A proof that a system has at most one zero on the cell.
struct Contraction {
    jacobian: Matrix<Interval>,
    inverse: Matrix<f64>,
    /// A lower bound on `1 − κ`.
    gain: f64,
}

impl<'p, 'a> System<'p, 'a> {
    fn of(open: &'p Open<'a>, dimension: usize) -> Option<Self> {
        match &open.live[..] {
            [one] => Some(Self::Gradient(one.patch.as_ref()?)),
            [a, b] if dimension == 2 => Some(Self::Pair([a.patch.as_ref()?, b.patch.as_ref()?])),
            _ => None,
        }
    }

    fn values(&self, point: [f64; 3]) -> [Interval; 3] {
        match self {
            Self::Gradient(f) => [0, 1, 2].map(|axis| f.at(point, along(axis))),
            Self::Pair([f, g]) => [f.at(point, [0; 3]), g.at(point, [0; 3]), Interval::ZERO],
        }
    }

    /// At a point, or on the whole cell.
    fn jacobian(&self, point: Option<[f64; 3]>) -> Matrix<Interval> {
        let row = |f: &Patch| {
            [0, 1, 2].map(|a| point.map_or_else(|| f.range(WHOLE, along(a)), |t| f.at(t, along(a))))
        };
        match self {
            Self::Gradient(f) => f.hessian(point),
            Self::Pair([f, g]) => [row(f), row(g), [Interval::ZERO; 3]],
        }
    }

    fn contraction(&self, n: usize) -> Option<Contraction> {
        let jacobian = self.jacobian(None);
        let inverse = inverse(&jacobian, n)?;
        let excess = |a: usize, b: usize| {
            dot(inverse[a], jacobian.map(|row| row[b])) - Interval::point(f64::from(a == b))
        };
        let row = |a| (0..n).map(|b| excess(a, b).magnitude()).sum::<f64>();
        let gain = 0.999 - (0..n).map(row).fold(0.0, f64::max);
        (gain > 0.05).then_some(Contraction { jacobian, inverse, gain })
    }

    /// Newton's method from `point`. Gives a point and a radius within which the zero is proved to
    /// lie, inside the cell.
    fn locate(
        &self,
        proof: &Contraction,
        mut point: [f64; 3],
        n: usize,
    ) -> Option<([f64; 3], f64)> {
        let mut approximate = proof.inverse;
        for round in 0..12 {
            let values = self.values(point);
            let steps = approximate.map(|row| dot(row, values).mid());
            if (0..n)
                .any(|axis| (point[axis] - steps[axis] - 0.5).abs() > [0.8, 0.55][round.min(1)])
            {
                return None;
            }
            point = [0, 1, 2].map(|axis| (point[axis] - steps[axis]).clamp(0.0, 1.0));
            if length(steps) < 1e-9 {
                break;
            }
            approximate = inverse(&self.jacobian(Some(point)), n)?;
        }
        let values = self.values(point);
        let step =
            proof.inverse.iter().map(|&row| dot(row, values).magnitude()).fold(0.0, f64::max);
        let radius = step / proof.gain * 1.001 + f64::EPSILON;
        point[..n].iter().all(|&t| radius < t && t + 2.0 * radius < 1.0).then_some((point, radius))
    }
}

impl Contraction {
    /// The inequality for the cone, for a critical point within `radius` of `point`.
    fn is_cone(&self, (point, radius): ([f64; 3], f64), n: usize) -> bool {
        let spread: f64 =
            self.jacobian.as_flattened().iter().map(|entry| entry.width() / 2.0).sum();
        let nearest = |axis: usize| point[axis].min(1.0 - point[axis]) - radius;
        let farthest = (0..n).map(|axis| 1.0 - nearest(axis)).fold(0.0, f64::max);
        (0..n).all(|b| {
            let column = self.inverse.iter().map(|row| row[b].abs()).fold(0.0, f64::max);
            spread / 2.0 * column / self.gain * farthest * 1.001 + 1e-9 < nearest(b)
        })
    }
}

/// Roughly where a critical point is: a cell, and a point in its unit coordinates.
#[derive(Clone, Copy)]
pub(crate) struct Focus(Cell, [f64; 3]);

impl Focus {
    /// Whether a cell of the next level has a child beside the point's, two levels down.
    pub fn is_beside(&self, cell: Cell, dimension: usize) -> bool {
        let Self(own, point) = self;
        let offset = |a: usize| (2 * own.index[a]).wrapping_sub(cell.index[a]) as i64 as f64;
        (0..dimension).all(|a| (offset(a) + 2.0 * point[a] - 0.5).abs() < 1.0)
    }
}

/// What a cell was found to hold.
pub(crate) enum Finding {
    Node(Node),
    /// Its one critical point is off the set, or cannot be proved to be on it.
    Hopeless,
    /// It has a critical point that may yet be proved a node, in a smaller cell.
    Near(Focus),
    Nothing,
}

impl<'a> Judge<'a> {
    /// Whether the cell's one live factor has a nonsingular Hessian throughout.
    pub fn is_morse(&self, open: &Open) -> bool {
        let n = self.grid.dimension();
        System::of(open, n).and_then(|system| system.contraction(n)).is_some()
    }

    /// Looks for a node in a cell that is not regular, and accepts it only if `is_surrounded`.
    pub fn find_node(
        &self,
        open: &mut Open<'a>,
        is_surrounded: impl Fn(&Open) -> bool,
        work: &mut u64,
    ) -> Result<Finding> {
        let n = self.grid.dimension();
        let is_candidate = open.live.iter().zip(open.patches()).all(|(live, patch)| {
            let has = self.source(live.factor).has;
            match open.live.len() {
                1 => !live.monotone.contains(&true),
                2 => n == 2 && regular_mask(patch, has, n).is_some(),
                _ => false,
            }
        });
        let locate = |open: &Open, start| {
            let system = System::of(open, n)?;
            let proof = system.contraction(n)?;
            let found = system.locate(&proof, start, n)?;
            Some((found, open.live.len() == 2 || proof.is_cone(found, n)))
        };
        if !is_candidate {
            return Ok(Finding::Nothing);
        }
        *work += self.source(open.live[0].factor).split_cost;
        let Some((mut found, is_cone)) = locate(open, [0.5; 3]) else {
            return Ok(Finding::Nothing);
        };
        // The gradient vanishes at p, so f(p) is within ½·Σ|H|·radius² of f at the point.
        let is_off = |open: &Open, (point, radius): ([f64; 3], f64)| {
            let Some(System::Gradient(patch)) = System::of(open, n) else { return false };
            let value = patch.at(point, [0; 3]).abs().lo();
            let curvature =
                || patch.hessian(None).as_flattened().iter().map(|h| h.magnitude()).sum::<f64>();
            value > 0.0 && value > curvature() * radius * radius
        };
        if is_off(open, found) {
            return Ok(Finding::Hopeless);
        } else if !is_cone || !is_surrounded(open) {
            return Ok(Finding::Near(Focus(open.cell, found.0)));
        }
        let allowed = 1e-12 * self.grid.bounds().diagonal() / self.grid.diameter(open.cell);
        if found.1 > allowed.min(1e-6) {
            for live in &mut open.live {
                self.sharpen(live, open.cell, work)?;
            }
            match locate(open, found.0) {
                Some((better, true)) if better.1 <= 100.0 * allowed => found = better,
                _ => return Ok(Finding::Nothing),
            }
        }
        let (point, radius) = found;
        let ranges = self.enclose(open.cell, point, radius)?;
        let enclosure = ranges
            .each_ref()
            .map(|[lo, hi]| Interval::from_rational(lo).hull(Interval::from_rational(hi)));
        let sides = self.grid.sides(open.cell);
        let is_within = |axis: usize| {
            let [lo, hi] = sides[axis];
            let margin = 4.0 * f64::EPSILON * lo.abs().max(hi.abs());
            lo + margin < enclosure[axis].lo() && enclosure[axis].hi() < hi - margin
        };
        if !(0..n).all(is_within) {
            return Ok(Finding::Nothing);
        }
        if let [live] = &open.live[..] {
            let source = self.source(live.factor);
            let test = || source.critical.get_or_init(|| CriticalPoints::new(&source.poly, n));
            if is_off(open, found) || test().vanishes(&enclosure, self.context)? != Verdict::Proved
            {
                return Ok(Finding::Hopeless);
            }
        }
        let mut node = Node { cell: open.cell, at: [0.0; 3], enclosure: [[0.0; 2]; 3] };
        for (axis, [lo, hi]) in ranges.iter().enumerate().take(n) {
            // A short fraction in the enclosure is most likely the coordinate itself.
            let simplest = Rational::simplest_rational_in_closed_interval(lo, hi);
            let is_short = *simplest.denominator_ref() < 1_u32 << 12;
            node.at[axis] = nearest(&if is_short { simplest } else { (lo + hi) >> 1_u32 });
            node.enclosure[axis] = [enclosure[axis].lo(), enclosure[axis].hi()];
        }
        Ok(Finding::Node(node))
    }

    /// The exact box within `radius` of a point in a cell's unit coordinates.
    fn enclose(&self, cell: Cell, point: [f64; 3], radius: f64) -> Result<[[Rational; 2]; 3]> {
        let bounds = self.grid.exact(cell)?;
        let exact = |x: f64| {
            Rational::try_from(x).map_err(|_| Error::Internal { what: "a node is not finite" })
        };
        let mut ranges: [[Rational; 2]; 3] = Default::default();
        for (axis, range) in ranges.iter_mut().enumerate().take(bounds.dimension()) {
            let width = bounds.hi(axis) - bounds.lo(axis);
            let centre = bounds.lo(axis) + &width * exact(point[axis])?;
            let reach = width * exact(radius)?;
            *range = [&centre - &reach, centre + reach];
        }
        Ok(ranges)
    }
}
