//! Approximate gradients, for shading. They decide nothing.
//!
//! They are the middles of intervals, whose widths tell where a gradient is only rounding error, as
//! it is beside a singular curve.

#[cfg(test)]
mod tests;

use isotopy_geometry::{Point, add, cross, direction, length, normal, scale, sub};
use isotopy_interval::analytic::Analytic;
use isotopy_interval::{Evaluator, Interval};
use isotopy_mesh::Mesh;
use isotopy_poly::{Factors, Poly, Var};

/// A gradient is used if its largest component is this many times the width of each. Its direction
/// is then off by a few degrees at most.
const CLEAR: f64 = 8.0;

/// A factor is taken to be singular at a point where its gradient is this many times smaller than
/// in the middle of a triangle there. A false branch of a root may cross a smooth sheet in this
/// way.
const VANISHING: f64 = 1000.0;

/// What a right angle between a triangle and a factor counts for, in lengths of the triangle. It is
/// small, because the normal of a thin triangle says less than the places of its corners.
const TILT_WEIGHT: f64 = 0.25;

/// The mesh with normals from the gradients of some factors and functions, on whose zeros it lies.
pub(crate) fn shaded(mesh: &Mesh, factors: &Factors, functions: &[Analytic]) -> Mesh {
    let functions = functions.iter().cloned().map(Factor::Function);
    let factors: Vec<_> = factors.iter().map(|(p, _)| Factor::new(p)).chain(functions).collect();
    if !mesh.is_of_set() {
        return mesh.with_normals(|point| of_nearest(&factors, point));
    }
    mesh.with_sheet_normals(|point, t| {
        of_sheet(&factors, point, mesh.triangles()[t].map(|v| mesh.vertices()[v as usize]))
    })
}

/// The gradient of the factor whose zero set seems nearest. In the mesh of an equation every factor
/// is a sheet, and where two meet no vertex is asked about.
fn of_nearest(factors: &[Factor], point: Point) -> Option<Point> {
    let estimate = |factor: &Factor| {
        let slope = factor.slope(point);
        let value = if factors.len() > 1 { factor.value(point).mid().abs() } else { 0.0 };
        ((value / slope.size).abs(), slope)
    };
    factors.iter().map(estimate).min_by(|a, b| a.0.total_cmp(&b.0))?.1.clear()
}

/// The gradient, at a point of a triangle, of the factor on which that triangle lies.
///
/// In a set, other factors may vanish at the point too: across a crease, or as the false branch or
/// the radicand of a root. But one that crosses the sheet is far from some part of the triangle,
/// and one that is near all of it is tangent, and has the same normal.
fn of_sheet(factors: &[Factor], point: Point, triangle @ [a, b, c]: [Point; 3]) -> Option<Point> {
    let size = [sub(a, b), sub(b, c), sub(c, a)].map(length).into_iter().fold(0.0, f64::max);
    let middle = scale(add(add(a, b), c), 1.0 / 3.0);
    let misfit = |factor: &Factor| {
        let distances = triangle.map(|corner| factor.distance(corner, &factor.slope(corner)));
        let slope = factor.slope(middle);
        let normals = direction(slope.scaled).zip(direction(normal(a, b, c)));
        let tilt = normals.map_or(1.0, |(own, flat)| length(cross(own, flat)));
        distances.iter().sum::<f64>() + factor.distance(middle, &slope) + TILT_WEIGHT * size * tilt
    };

    // Mostly one factor is much nearer than the rest, and then no more is measured.
    let measure = |factor| {
        let slope = Factor::slope(factor, point);
        (factor, factor.distance(point, &slope), slope)
    };
    let mut near: Vec<_> = factors.iter().map(measure).collect();
    let least = near.iter().map(|&(_, distance, _)| distance).fold(f64::INFINITY, f64::min);
    near.retain(|&(_, distance, _)| distance <= least + size);
    if near.len() > 1 {
        near.iter_mut().for_each(|(factor, distance, _)| *distance = misfit(factor));
    }
    let (factor, _, slope) = near.into_iter().min_by(|a, b| a.1.total_cmp(&b.1))?;
    slope.clear().filter(|_| VANISHING * slope.size > factor.slope(middle).size)
}

enum Factor {
    /// A polynomial, and then its three derivatives.
    Polynomial(Box<[Evaluator; 4]>),
    Function(Analytic),
}

/// The gradient of a factor at a point.
struct Slope {
    /// The magnitude of its largest component.
    size: f64,
    /// The gradient over that.
    scaled: Point,
    /// Whether rounding leaves its direction known.
    is_clear: bool,
}

impl Slope {
    fn clear(&self) -> Option<Point> {
        self.is_clear.then_some(self.scaled)
    }
}

impl Factor {
    fn new(p: &Poly) -> Self {
        let [x, y, z] = Var::ALL.map(|var| p.derivative(var));
        Self::Polynomial(Box::new([p, &x, &y, &z].map(Evaluator::new)))
    }

    fn value(&self, point: Point) -> Interval {
        match self {
            Self::Polynomial(all) => all[0].over(&point.map(Interval::point)),
            Self::Function(function) => Interval::point(function.value(point)),
        }
    }

    fn slope(&self, point: Point) -> Slope {
        let slopes = match self {
            Self::Polynomial(all) => [1, 2, 3].map(|k| all[k].over(&point.map(Interval::point))),
            // The mesh of a function has no singular point, so its gradient is never mere rounding.
            Self::Function(function) => function.jet(point, 1.0).gradient.map(Interval::point),
        };
        let size = slopes.iter().map(|s| s.mid().abs()).fold(0.0, f64::max);
        let is_clear = slopes.iter().all(|s| CLEAR * s.width() < size);
        Slope { size, scaled: slopes.map(|s| s.mid() / size), is_clear }
    }

    /// About how far its zeros are from a point: the length of a step of Newton's method.
    fn distance(&self, point: Point, slope: &Slope) -> f64 {
        let value = self.value(point);
        let step = value.mid().abs() / slope.size / length(slope.scaled);
        match step {
            _ if value.contains_zero() && value.width().is_finite() => 0.0,
            _ if step.is_nan() => f64::INFINITY,
            _ => step,
        }
    }
}
