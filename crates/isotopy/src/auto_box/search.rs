//! Numerical searches on a zero set: along rays, by Newton's method, and by walking.
//!
//! Lengths are in units of about the polynomial's scale. No threshold here is part of a proof: a
//! poor one gives a poor view, and the mesh in that view is certified all the same.

use isotopy_geometry::{Point, add, dot, length, scale, square, sub};
use isotopy_interval::horner::{Jet, Rounded};

/// The search covers distances from this to its reciprocal.
const NEAREST: f64 = 1e-6;

/// The ratio of the distances of two samples on a ray: there are 16 while the distance doubles.
const SAMPLE_RATIO: f64 = 1.044_273_782_427_413_8;
/// The samples on each side of the middle one, which cover the range of the search.
const SAMPLES: i32 = 320;
/// The halvings of a gap between samples, which leave about 10⁻¹⁰ of the distance.
const BISECTIONS: usize = 30;
/// A value below this share of the sizes of its terms may have its sign from rounding.
const SIGN_NOISE: f64 = 1e-12;

const NEWTON_STEPS: usize = 60;
/// A step of Newton's method is cut to the distance from the origin over this.
const DAMPING: f64 = 3.0;
/// A critical point is reached by a step below this share of its distance.
const CONVERGED: f64 = 1e-7;
/// A critical point is isolated if a search from this share of its distance away returns to within
/// a tenth of that. On a curve of critical points it would stay about as far away.
const NUDGE: f64 = 1e-2;
/// The direction of that nudge, which no likely curve is at right angles to.
const OBLIQUE: Point = [0.79, 0.52, 0.33];
/// A critical point looks singular if the zero set passes within this share of its distance. That
/// takes in the nodes that rounded coefficients have opened into necks, or shrunk into beads.
const NECK: f64 = 1e-2;

/// A point is too nearly singular to have a normal if its slope times its distance is below this
/// many times the rounding error of its value.
const LEAST_SLOPE: f64 = 1e7;
/// At a stationary point, the normal misses the origin by less than this share of the distance.
const NORMAL_MISS: f64 = 1e-6;
/// A stationary point misses the zero set by less than this share of the distance.
const SET_MISS: f64 = 1e-9;
/// And by less than this share of the radius of curvature. Beside a singular curve it does not, and
/// there the normal points every way.
const CURVED_MISS: f64 = 1e-3;
/// Raises the diagonal of Lagrange's equations, which would be singular on a surface of revolution:
/// that has whole circles of solutions.
const REGULARISATION: f64 = 1e-7;

const WALK_STEPS: usize = 3 * NEWTON_STEPS;
/// The longest step of a walk, as a share of the distance. It is halved where it gains nothing.
const LONGEST_STRIDE: f64 = 0.25;
/// A walk ends when its step is below this share of the distance.
const SHORTEST_STRIDE: f64 = 1e-3;
/// A step must multiply the distance by this, which is well above the error of a landing.
const LEAST_GAIN: f64 = 1.00001;
/// A step has landed on the zero set if it is within this share of its distance of it.
const LANDED: f64 = 1e-6;
const LANDING_STEPS: usize = 8;

pub struct Search {
    pub f: Rounded,
    pub dimension: usize,
}

impl Search {
    /// The points t·`through` at which the sign changes, as far as samples show. One sample is at
    /// t = 1.
    pub fn crossings(&self, through: Point) -> Vec<Point> {
        let line = self.f.on_ray(through);
        let sign = |t: f64| {
            let (value, size) =
                line.iter().rev().fold((0.0, 0.0), |(v, s), c| (v * t + c, s * t + c.abs()));
            (value.abs() > SIGN_NOISE * size).then_some(value > 0.0)
        };
        let first = (0..SAMPLES).fold(1.0, |t, _| t / SAMPLE_RATIO);
        let samples = std::iter::successors(Some(first), |t| Some(t * SAMPLE_RATIO));
        let samples = samples.take(2 * SAMPLES as usize + 1);
        let signs: Vec<_> = samples.filter_map(|t| Some((t, sign(t)?))).collect();
        let changes = signs.windows(2).filter(|pair| pair[0].1 != pair[1].1);
        let roots = changes.map(|pair| {
            let (mut lo, mut hi) = (pair[0].0, pair[1].0);
            for _ in 0..BISECTIONS {
                let middle = (lo + hi) / 2.0;
                *(if sign(middle) == Some(pair[0].1) { &mut lo } else { &mut hi }) = middle;
            }
            scale(through, hi)
        });
        roots.collect()
    }

    /// The critical point that Newton's method reaches from `p`.
    pub fn critical_point(&self, mut p: Point) -> Option<Point> {
        for _ in 0..NEWTON_STEPS {
            let jet = self.f.jet(p);
            let mut rows = System::default();
            for (i, row) in rows.iter_mut().enumerate().take(self.dimension) {
                row[..3].copy_from_slice(&jet.hessian[i]);
                row[RIGHT] = jet.gradient[i];
            }
            if square(jet.gradient) == 0.0
                || self.advance(&mut p, rows, self.dimension)? < CONVERGED
            {
                return Some(p);
            }
        }
        None
    }

    /// Whether a critical point is an isolated singular point, or would seem so in a picture.
    pub fn looks_singular(&self, p: Point) -> bool {
        let jet = self.f.jet(p);
        let is_near =
            jet.value.abs() <= NECK * NECK * square(p) * bend(&jet) / 2.0 + self.f.noise(p);
        let reach = NUDGE * length(p);
        let returns = |q: Point| length(sub(p, q)) < reach / 10.0;
        is_near && self.critical_point(self.nudged(p)).is_some_and(returns)
    }

    /// Whether the value at a point is zero, as far as rounding lets one tell.
    pub fn vanishes(&self, p: Point) -> bool {
        self.f.jet(p).value.abs() <= self.f.error(p.map(f64::abs), 0.0)
    }

    fn nudged(&self, p: Point) -> Point {
        let mut nudge = scale(OBLIQUE, NUDGE * length(p));
        nudge[self.dimension..].fill(0.0);
        add(p, nudge)
    }

    /// A smooth point of the zero set whose normal passes through the origin, reached from `p`.
    pub fn stationary_point(&self, mut p: Point) -> Option<Point> {
        let dimension = self.dimension;
        for _ in 0..NEWTON_STEPS {
            let jet = self.f.jet(p);
            let slope = length(jet.gradient);
            let radius = length(p);
            if slope * radius < LEAST_SLOPE * self.f.noise(p) {
                return None;
            }
            let normal = jet.gradient.map(|g| g / slope);
            let height = dot(p, normal);
            let sideways = sub(p, scale(normal, height));
            let gap = jet.value / slope;
            if length(sideways) < NORMAL_MISS * radius && gap.abs() < SET_MISS * radius {
                let curvature = bend(&jet) / slope;
                return (gap.abs() * curvature < CURVED_MISS).then_some(p);
            }
            // Lagrange's equations p = m grad f and f = 0, linearised.
            let mut rows = System::default();
            for i in 0..dimension {
                rows[i][..3].copy_from_slice(&scale(jet.hessian[i], -height / slope));
                rows[i][i] += 1.0 + REGULARISATION;
                rows[i][dimension] = normal[i];
                rows[i][RIGHT] = sideways[i];
                rows[dimension][i] = normal[i];
            }
            rows[dimension][RIGHT] = gap;
            self.advance(&mut p, rows, dimension + 1)?;
        }
        None
    }

    /// A point of a plane curve whose tangent is along an axis, reached from `p`. Stretching the
    /// axes does not hinder this search, as it does that for a stationary point.
    pub fn turning_point(&self, mut p: Point, axis: usize) -> Option<Point> {
        for _ in 0..NEWTON_STEPS {
            let jet = self.f.jet(p);
            let mut rows = System::default();
            rows[0][..3].copy_from_slice(&jet.gradient);
            rows[0][RIGHT] = jet.value;
            rows[1][..3].copy_from_slice(&jet.hessian[axis]);
            rows[1][RIGHT] = jet.gradient[axis];
            if self.advance(&mut p, rows, 2)? < CONVERGED {
                return Some(p);
            }
        }
        None
    }

    /// The point at which a walk along the zero set from `p` can get no farther from the origin;
    /// `None` if it passes `horizon`.
    pub fn walk_outwards(&self, mut p: Point, horizon: f64) -> Option<Point> {
        let land = |mut q: Point| {
            (0..LANDING_STEPS).find_map(|_| {
                let Jet { value, gradient, .. } = self.f.jet(q);
                q = [0, 1, 2].map(|i| q[i] - value * gradient[i] / square(gradient));
                (value.abs() < LANDED * length(gradient) * length(q)).then_some(q)
            })
        };
        let mut stride = LONGEST_STRIDE;
        for _ in 0..WALK_STEPS {
            let radius = length(p);
            if stride < SHORTEST_STRIDE || radius > horizon {
                break;
            }
            // The part of the position that is tangent to the set. Where there is none, as at the
            // vertex of a parabola, any way may lead outwards.
            let gradient = self.f.jet(p).gradient;
            let tangent = |v: Point| sub(v, scale(gradient, dot(v, gradient) / square(gradient)));
            let mut outward = tangent(p);
            if length(outward) < NORMAL_MISS * radius {
                outward = tangent(self.nudged(p));
            }
            match land([0, 1, 2].map(|i| p[i] + outward[i] * stride * radius / length(outward))) {
                Some(q) if length(q) > LEAST_GAIN * radius => {
                    p = q;
                    stride = (2.0 * stride).min(LONGEST_STRIDE);
                }
                _ => stride /= 2.0,
            }
        }
        (length(p) <= horizon).then_some(p)
    }

    /// Takes a damped step of Newton's method, by the first `size` equations of a system. Returns
    /// the length of the full step as a share of that of `p`, or `None` once `p` is out of range.
    fn advance(&self, p: &mut Point, rows: System, size: usize) -> Option<f64> {
        let solution = solve(rows, size);
        let step = [0, 1, 2].map(|axis| if axis < self.dimension { solution[axis] } else { 0.0 });
        let share = length(step) / length(*p);
        *p = sub(*p, scale(step, 1.0 / (DAMPING * share).max(1.0)));
        (NEAREST..1.0 / NEAREST).contains(&length(*p)).then_some(share)
    }
}

/// The size of the largest second derivative.
fn bend(jet: &Jet) -> f64 {
    jet.hessian.as_flattened().iter().fold(0.0, |most, entry| entry.abs().max(most))
}

/// Up to four linear equations, with their right sides in the column [`RIGHT`].
type System = [[f64; 5]; 4];
const RIGHT: usize = 4;

/// Solves the first `size` equations by Gauss–Jordan elimination. A singular system gives numbers
/// that are not finite.
fn solve(mut rows: System, size: usize) -> [f64; 4] {
    for i in 0..size {
        let larger = |a: usize, b: usize| if rows[b][i].abs() > rows[a][i].abs() { b } else { a };
        let best = (i..size).fold(i, larger);
        rows.swap(i, best);
        let pivot = rows[i];
        for row in (0..size).filter(|&row| row != i) {
            let ratio = rows[row][i] / pivot[i];
            rows[row].iter_mut().zip(pivot).for_each(|(entry, p)| *entry -= ratio * p);
        }
    }
    [0, 1, 2, 3].map(|i| rows[i][RIGHT] / rows[i][i])
}

/// The axes, then `count` directions that are spread evenly.
pub fn directions(dimension: usize, count: usize) -> impl Iterator<Item = Point> {
    /// π(3 − √5).
    const GOLDEN_ANGLE: f64 = 2.399_963_229_728_653;
    let axes = (0..2 * dimension)
        .map(|k| [0, 1, 2].map(|axis| if axis == k / 2 { [1.0, -1.0][k % 2] } else { 0.0 }));
    axes.chain((0..count).map(move |k| {
        let z = if dimension == 2 { 0.0 } else { (2 * k + 1) as f64 / count as f64 - 1.0 };
        let (sin, cos) = libm::sincos(GOLDEN_ANGLE * (k as f64 + 0.5));
        [cos * (1.0 - z * z).sqrt(), sin * (1.0 - z * z).sqrt(), z]
    }))
}
