//! How far the surfaces of a set are from touching a box or a ball.
//!
//! A surface touches a face, an edge or a corner where its function is zero and is stationary along
//! that part. So Newton's method seeks the stationary points, and the *clearance* is the least
//! distance from one of them to the surface. Lengths are in half sides of the box.

use std::cmp::Ordering;

use isotopy_condition::{Formula, Rule};
use isotopy_geometry::{Point, add, cross, dot, length, scale, unit};
use isotopy_interval::Bounds;
use isotopy_interval::analytic::{Analytic, Tape};
use isotopy_poly::Context;

use crate::Error;
use crate::auto_box::view::Shape;

/// The starting points along an edge, and along each side of a face. The first is several to a
/// period in the plane, and the second in space, at the most periods that are shown.
const SEEDS: [usize; 2] = [96, 20];
/// Newton's method takes at most this many steps, none longer than the gap between seeds.
const STEPS: usize = 6;
/// A function counts as stationary where the sine of the angle between its level and the part is
/// below this.
const GRAZING: f64 = 0.02;
/// This share of the squared curvature is added to it, so that a step along a ridge is finite.
const DAMPING: f64 = 1e-6;

/// The surfaces of a formula, polynomial or not, in the order of its rule.
pub struct Surfaces<'a> {
    functions: Vec<Analytic>,
    rule: &'a Rule,
}

/// A face, an edge or a corner of the cube from −1 to 1: its coordinates, with zero for each that
/// varies. For a ball, a face stands for its shadow on the sphere.
type Part = Point;

/// The map from that cube to the box.
struct Frame {
    centre: Point,
    halves: Point,
    dimension: usize,
    shape: Shape,
}

impl<'a> Surfaces<'a> {
    pub fn new(formula: &'a Formula) -> Self {
        let factors = formula.factors().iter().map(|(factor, _)| {
            let mut tape = Tape::default();
            let value = tape.polynomial(factor);
            tape.finish(value)
        });
        Self {
            functions: factors.chain(formula.functions().to_vec()).collect(),
            rule: formula.rule(),
        }
    }

    pub fn count(&self) -> usize {
        self.functions.len()
    }

    /// The clearance of a box, or of the ball in it; 1 if nothing comes near.
    pub fn clearance(
        &self,
        bounds: &Bounds,
        shape: Shape,
        context: &Context,
    ) -> Result<f64, Error> {
        let (sides, dimension) = (bounds.rounded(), bounds.dimension());
        let frame = Frame {
            centre: sides.map(|[lo, hi]| lo.midpoint(hi)),
            halves: sides.map(|[lo, hi]| hi / 2.0 - lo / 2.0),
            dimension,
            shape,
        };
        let mut least: f64 = 1.0;
        for code in 1..3_usize.pow(dimension as u32) {
            let part: Part = [1, 3, 9].map(|place| [0.0, -1.0, 1.0][code / place % 3]);
            let varying: Vec<_> = (0..dimension).filter(|&axis| part[axis] == 0.0).collect();
            if shape == Shape::Ball && varying.len() + 1 < dimension {
                continue;
            }
            let count = SEEDS[usize::from(varying.len() == 2)];
            let gap = 2.0 / count as f64;
            for number in 0..count.pow(varying.len() as u32) {
                context.check()?;
                let mut seed = part;
                for (&axis, step) in varying.iter().zip([number % count, number / count]) {
                    seed[axis] = (step as f64 + 0.5) * gap - 1.0;
                }
                let each =
                    (0..self.count()).filter_map(|k| self.graze(k, &frame, &varying, seed, gap));
                least = each.fold(least, f64::min);
            }
        }
        Ok(least)
    }

    /// The distance to a surface from a stationary point near a seed, if the surface matters there.
    fn graze(
        &self,
        surface: usize,
        frame: &Frame,
        varying: &[usize],
        mut at: Point,
        gap: f64,
    ) -> Option<f64> {
        let halves = frame.halves;
        for _ in 0..STEPS {
            if frame.shape == Shape::Ball {
                at = unit(at);
            }
            let point = [0, 1, 2].map(|k| frame.centre[k] + halves[k] * at[k]);
            let jet = self.functions[surface].jet(point, 1.0);
            let slope = length([0, 1, 2].map(|k| jet.gradient[k] * halves[k]));
            let normal = [0, 1, 2].map(|k| jet.gradient[k] * halves[k] / slope);
            let distance = Some(jet.value.abs() / slope).filter(|&own| own < 2.0 * gap)?;
            let tangents = frame.tangents(varying, at);
            let [p, q] = tangents.map(|tangent| dot(tangent, normal));
            if libm::hypot(p, q) < GRAZING {
                return self.matters(surface, point).then_some(distance);
            }

            // The second derivatives along the part, to which a sphere adds its own curvature.
            let bend = if frame.shape == Shape::Ball { dot(normal, at) } else { 0.0 };
            let [a, b, c] = [(0, 0), (0, 1), (1, 1)].map(|(i, j)| {
                let [u, v] = [i, j].map(|own| [0, 1, 2].map(|k| tangents[own][k] * halves[k]));
                dot(u, jet.hessian.map(|row| dot(row, v))) / slope
                    - bend * dot(tangents[i], tangents[j])
            });
            let step = add_scaled(tangents, newton_step([a, b, c], [p, q]));
            at = add(at, scale(step, (gap / length(step)).min(1.0)));
            if frame.shape == Shape::Box {
                at = at.map(|own| own.clamp(-1.0, 1.0));
            }
        }
        None
    }

    /// Whether the sign of one function decides the rule at a point. Where another is zero too,
    /// rounding chooses its sign.
    fn matters(&self, surface: usize, point: Point) -> bool {
        let sign = |k: usize| {
            if self.functions[k].value(point) < 0.0 { Ordering::Less } else { Ordering::Greater }
        };
        let [below, on, above] = [Ordering::Less, Ordering::Equal, Ordering::Greater]
            .map(|own| self.rule.holds(|k| if k == surface { own } else { sign(k) }));
        below != on || on != above
    }
}

impl Frame {
    /// Two orthogonal unit vectors along a part, with zero for each that it lacks.
    fn tangents(&self, varying: &[usize], at: Point) -> [Point; 2] {
        let along = |place: usize| [0, 1, 2].map(|k| f64::from(varying.get(place) == Some(&k)));
        match (self.shape, self.dimension) {
            (Shape::Box, _) => [along(0), along(1)],
            (Shape::Ball, 2) => [[-at[1], at[0], 0.0], [0.0; 3]],
            (Shape::Ball, _) => {
                let first = unit(cross(at, along(0)));
                [first, cross(at, first)]
            }
        }
    }
}

fn add_scaled([u, v]: [Point; 2], [s, t]: [f64; 2]) -> Point {
    add(scale(u, s), scale(v, t))
}

/// The damped least-squares solution of H·step = −gradient, where H has the rows (a, b) and (b, c).
fn newton_step([a, b, c]: [f64; 3], [p, q]: [f64; 2]) -> [f64; 2] {
    let damping = DAMPING * (a * a + b * b + c * c);
    let [aa, ab, bb] = [a * a + b * b + damping, b * (a + c), b * b + c * c + damping];
    let [r, s] = [a * p + b * q, b * p + c * q];
    [ab * s - bb * r, ab * r - aa * s].map(|own| own / (aa * bb - ab * ab))
}
