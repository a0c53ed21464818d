//! How far from the origin a zero set has features, by rays and Newton's method.
//!
//! Beyond the last stationary value of the distance from the origin, the zero set meets every
//! sphere in the same way, so nothing new is to be seen there.

use isotopy_poly::malachite::base::num::arithmetic::traits::UnsignedAbs;
use isotopy_poly::{Context, Integer, Poly};

use crate::Error;

type Vector = [f64; 3];

/// Rays are followed from this fraction of the polynomial's scale to its reciprocal.
const NEAREST: f64 = 1e-6;

const NEWTON_STEPS: usize = 60;

/// The margin round a shape that ends, and round the features of one that goes on.
const MARGINS: (f64, f64) = (1.15, 1.6);

pub fn log2(value: &Integer) -> f64 {
    value.unsigned_abs().approx_ln() / std::f64::consts::LN_2
}

/// A polynomial in floating point.
pub struct Function {
    terms: Vec<([i32; 3], f64)>,
    degree: usize,
}

#[derive(Default)]
struct Jet {
    value: f64,
    /// The sum of the sizes of the terms, against which a value is small or not.
    size: f64,
    gradient: Vector,
    hessian: [Vector; 3],
}

fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn norm(a: Vector) -> f64 {
    dot(a, a).sqrt()
}

impl Function {
    /// A multiple of f(2^exponent x).
    pub fn new(f: &Poly, exponent: i64) -> Self {
        let size = |e: [u32; 3], c| log2(c) + exponent as f64 * f64::from(e[0] + e[1] + e[2]);
        let largest = f.terms().map(|(e, _, c)| size(e, c)).fold(f64::MIN, f64::max);
        let signed = |e, c: &Integer, size: f64| (e, if *c < 0u32 { -size } else { size });
        let terms = f
            .terms()
            .map(|(e, _, c)| signed(e.map(|n| n as i32), c, (size(e, c) - largest).exp2()));
        Self { terms: terms.collect(), degree: f.total_degree() as usize }
    }

    fn jet(&self, p: Vector) -> Jet {
        let mut jet = Jet::default();
        for &(exponents, c) in &self.terms {
            // Each variable's power, with its first and second derivatives.
            let powers = [0, 1, 2].map(|axis| match (exponents[axis], p[axis]) {
                (0, _) => [1.0, 0.0, 0.0],
                (1, x) => [x, 1.0, 0.0],
                (n, x) => {
                    let (low, n) = (x.powi(n - 2), f64::from(n));
                    [low * x * x, n * low * x, n * (n - 1.0) * low]
                }
            });
            let derivative = |by: &[usize]| {
                (0..3)
                    .fold(c, |v, axis| v * powers[axis][by.iter().filter(|&&b| b == axis).count()])
            };
            jet.value += derivative(&[]);
            jet.size += derivative(&[]).abs();
            for i in 0..3 {
                jet.gradient[i] += derivative(&[i]);
                (0..3).for_each(|j| jet.hessian[i][j] += derivative(&[i, j]));
            }
        }
        jet
    }

    /// The points t `through` at which the sign changes, as far as samples show; one is at t = 1.
    fn crossings(&self, through: Vector) -> Vec<Vector> {
        let mut line = vec![0.0; self.degree + 1];
        for &(e, c) in &self.terms {
            line[(e[0] + e[1] + e[2]) as usize] +=
                (0..3).fold(c, |v, axis| v * through[axis].powi(e[axis]));
        }
        // A sign that rounding could have changed is no sign.
        let sign = |t: f64| {
            let (value, size) =
                line.iter().rev().fold((0.0, 0.0), |(v, s), c| (v * t + c, s * t + c.abs()));
            (value.abs() > 1e-12 * size).then_some(value > 0.0)
        };
        let steps = (-NEAREST.log2() * 16.0) as i32;
        let samples = (-steps..=steps).map(|k| (f64::from(k) / 16.0).exp2());
        let signs: Vec<_> = samples.filter_map(|t| Some((t, sign(t)?))).collect();
        let changes = signs.windows(2).filter(|pair| pair[0].1 != pair[1].1);
        let roots = changes.map(|pair| {
            let (mut lo, mut hi) = (pair[0].0, pair[1].0);
            for _ in 0..30 {
                let middle = (lo + hi) / 2.0;
                *(if sign(middle) == Some(pair[0].1) { &mut lo } else { &mut hi }) = middle;
            }
            through.map(|x| x * hi)
        });
        roots.collect()
    }

    /// A nondegenerate critical point that Newton's method reaches from `p`.
    fn critical_point(&self, mut p: Vector, dimension: usize) -> Option<Vector> {
        let mut previous = f64::INFINITY;
        for _ in 0..NEWTON_STEPS {
            let jet = self.jet(p);
            let rows =
                (0..dimension).map(|i| [&jet.hessian[i][..dimension], &[jet.gradient[i]]].concat());
            let (step, spread) = solve(rows.collect())?;
            let length = advance(&mut p, &step[..dimension])?;
            // Only at a nondegenerate point do the steps shrink faster than geometrically.
            if length < 1e-7 && length < previous / 100.0 {
                return (spread > 1e-6).then_some(p);
            }
            previous = length;
        }
        None
    }

    /// A smooth point of the zero set whose normal passes through the origin, reached from `p`.
    fn stationary_point(&self, mut p: Vector, dimension: usize) -> Option<Vector> {
        for _ in 0..NEWTON_STEPS {
            let jet = self.jet(p);
            let (slope, radius) = (norm(jet.gradient), norm(p));
            if slope * radius < 1e-5 * jet.size {
                return None;
            }
            let normal = jet.gradient.map(|g| g / slope);
            let (height, gap) = (dot(p, normal), jet.value / slope);
            let sideways = [0, 1, 2].map(|i| p[i] - height * normal[i]);
            if norm(sideways) < 1e-6 * radius && gap.abs() < 1e-9 * radius {
                return Some(p);
            }
            // Lagrange's equations p = m grad f and f = 0, linearised. The diagonal is raised a
            // little because a surface of revolution has whole circles of solutions.
            let entry = |i: usize, j: usize| if i == j { 1.0 + 1e-7 } else { 0.0 } - height * jet.hessian[i][j] / slope;
            let row =
                |i| (0..dimension).map(|j| entry(i, j)).chain([normal[i], sideways[i]]).collect();
            let last = [&normal[..dimension], &[0.0, gap]].concat();
            let (step, _) = solve((0..dimension).map(row).chain([last]).collect())?;
            advance(&mut p, &step[..dimension])?;
        }
        None
    }

    /// The point at which a walk outwards along the zero set from `p` ends, at a tip or a summit;
    /// `None` if it passes `horizon`.
    fn summit(&self, mut p: Vector, horizon: f64) -> Option<Vector> {
        let land = |mut q: Vector| {
            (0..8).find_map(|_| {
                let Jet { value, gradient, .. } = self.jet(q);
                q = [0, 1, 2].map(|i| q[i] - value * gradient[i] / dot(gradient, gradient));
                (value.abs() < 1e-6 * norm(gradient) * norm(q)).then_some(q)
            })
        };
        let mut stride = 0.25;
        for _ in 0..3 * NEWTON_STEPS {
            if stride < 1e-3 || norm(p) > horizon {
                break;
            }
            let (gradient, radius) = (self.jet(p).gradient, norm(p));
            let outward =
                [0, 1, 2].map(|i| p[i] - gradient[i] * dot(p, gradient) / dot(gradient, gradient));
            match land([0, 1, 2].map(|i| p[i] + outward[i] * stride * radius / norm(outward))) {
                Some(q) if norm(q) > 1.00001 * radius => {
                    (p, stride) = (q, (2.0 * stride).min(0.25))
                }
                _ => stride /= 2.0,
            }
        }
        (norm(p) <= horizon).then_some(p)
    }
}

/// Moves `p` against `step`, by no more than a third of its radius; returns the step's relative
/// length, or `None` once `p` is out of range.
fn advance(p: &mut Vector, step: &[f64]) -> Option<f64> {
    let length = step.iter().map(|s| s * s).sum::<f64>().sqrt() / norm(*p);
    p.iter_mut().zip(step).for_each(|(x, s)| *x -= s / (3.0 * length).max(1.0));
    (NEAREST..1.0 / NEAREST).contains(&norm(*p)).then_some(length)
}

/// The solution of an augmented system, and the ratio of its least pivot to its greatest.
fn solve(mut rows: Vec<Vec<f64>>) -> Option<(Vec<f64>, f64)> {
    let n = rows.len();
    for i in 0..n {
        let best = (i..n).max_by(|&a, &b| rows[a][i].abs().total_cmp(&rows[b][i].abs()))?;
        rows.swap(i, best);
        let pivot = rows[i].clone();
        for row in (0..n).filter(|&row| row != i) {
            let ratio = rows[row][i] / pivot[i];
            rows[row].iter_mut().zip(&pivot).for_each(|(entry, p)| *entry -= ratio * p);
        }
    }
    let pivots = (0..n).map(|i| rows[i][i].abs());
    let spread = pivots.clone().fold(f64::INFINITY, f64::min) / pivots.fold(0.0, f64::max);
    Some(((0..n).map(|i| rows[i][n] / rows[i][i]).collect(), spread))
}

/// The axes, then directions spread evenly by the golden angle.
fn directions(dimension: usize, count: usize) -> impl Iterator<Item = Vector> {
    let axes = (0..2 * dimension)
        .map(|k| [0, 1, 2].map(|axis| if axis == k / 2 { [1.0, -1.0][k % 2] } else { 0.0 }));
    axes.chain((0..count).map(move |k| {
        let z = if dimension == 2 { 0.0 } else { (2 * k + 1) as f64 / count as f64 - 1.0 };
        let (sin, cos) = (2.399_963_229_728_653 * (k as f64 + 0.5)).sin_cos();
        [cos * (1.0 - z * z).sqrt(), sin * (1.0 - z * z).sqrt(), z]
    }))
}

/// The half side of a box about the origin that shows the zero set of `f`.
pub fn reach(f: &Function, dimension: usize, context: &Context) -> Result<f64, Error> {
    let count = (20_000 / f.terms.len()).clamp(4, 100);
    let (mut crossings, mut features) = (Vec::new(), 0f64);
    let mut critical: Vec<Vector> = Vec::new();
    for (k, direction) in directions(dimension, count).enumerate() {
        context.check()?;
        crossings.extend(f.crossings(direction));
        // Every small closed component surrounds a critical point, so rays are aimed at those too.
        let start = direction.map(|x| x * [1.0, 0.3, 3.0][k % 3]);
        let is_new = |p: &Vector| {
            critical.iter().all(|q| norm([0, 1, 2].map(|i| p[i] - q[i])) > 1e-6 * norm(*p))
        };
        if let Some(p) = f.critical_point(start, dimension).filter(is_new) {
            let jet = f.jet(p);
            if jet.value.abs() < 1e-11 * jet.size {
                features = features.max(norm(p));
            }
            crossings.extend(f.crossings(p));
            critical.push(p);
        }
    }
    let starts = crossings.iter().step_by(crossings.len() / (3 * count) + 1);
    for &start in starts.clone() {
        context.check()?;
        features = features.max(f.stationary_point(start, dimension).map_or(0.0, norm));
    }
    let (mut end, horizon) = (Some(features), 50.0 * features.max(1.0));
    for &start in starts {
        context.check()?;
        let summit = f.summit(start, horizon);
        // A walk may stall at a singular curve, so on an endless shape only a smooth summit counts.
        features =
            features.max(summit.and_then(|p| f.stationary_point(p, dimension)).map_or(0.0, norm));
        end = end.zip(summit).map(|(end, p)| end.max(norm(p)).max(features));
    }
    Ok(match end {
        Some(end) if end > 0.0 => MARGINS.0 * end,
        _ if features > 0.0 => MARGINS.1 * features,
        _ => 2.0,
    })
}
