//! Where a shape sits relative to the box, the planes of the subdivision, and the grid of f64.

use fastrand::Rng;
use isotopy::{Bounds, Context, Poly, Rational};

use crate::case::{Case, rounded};
use crate::expression::{Expression, number};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Placement {
    /// In a cube about the origin.
    Plain,
    /// In the box from −1 to 1.
    Unit,
    /// In a box that is tangent to nothing but by chance.
    Generic,
    /// With faces of the box through its special points.
    OnFaces,
    /// With its origin on inner planes of the subdivision for `--eps`.
    OnPlanes,
    /// Scaled by a power of ten, and far from the origin.
    Far,
}

impl Placement {
    /// The box, before the shape is moved.
    pub fn bounds(self, rng: &mut Rng, dimension: usize) -> Bounds {
        // Lengths are in hundredths.
        let half_side = [100, 100, 150, 200][rng.usize(..4)];
        let side = |_| {
            let (lo, hi) = match self {
                Self::Unit => (-100, 100),
                Self::Generic => (-rng.i32(101..160), rng.i32(101..160)),
                Self::OnFaces => {
                    [(0, 100), (-100, 0), (-50, 50), (-100, 100), (0, 50)][rng.usize(..5)]
                }
                _ => (-half_side, half_side),
            };
            (Rational::from_signeds(lo, 100), Rational::from_signeds(hi, 100))
        };
        Bounds::new((0..dimension).map(side)).expect("the sides ascend")
    }
}

/// Moves a case's shape, and perhaps its box.
pub fn place(case: Case, placement: Placement, rng: &mut Rng) -> Case {
    let axes = 0..case.bounds.dimension();
    let from = |axis: usize, origin: &Rational| Expression::Variable(axis) - number(origin.clone());
    match placement {
        Placement::OnPlanes => {
            let cell = cell_at_origin(&case);
            // A bit for each axis along which the origin moves to a face of that cell; at least
            // one.
            let chosen = rng.usize(1..1 << axes.end);
            let image = |axis: usize| match chosen >> axis & 1 {
                1 => from(axis, if rng.bool() { cell.lo(axis) } else { cell.hi(axis) }),
                _ => Expression::Variable(axis),
            };
            Case { f: case.f.substitute(&axes.map(image).collect::<Vec<_>>()), ..case }
        }
        Placement::Far => {
            let exponent = [-30, -6, -1, 0, 3, 30][rng.usize(..6)];
            let scale: Rational = format!("1{}", "0".repeat(i32::unsigned_abs(exponent) as usize))
                .parse()
                .expect("digits are a number");
            let scale = if exponent < 0 { Rational::from(1) / scale } else { scale };
            // Far from the origin, f64 has fewer values across the box.
            let shift = |_| Rational::from([0, 7, -1000, 100_000][rng.usize(..4)]) * &scale;
            let origin: Vec<Rational> = axes.clone().map(shift).collect();
            let image = |axis| number(Rational::from(1) / &scale) * from(axis, &origin[axis]);
            let side = |axis: usize| {
                let moved = |end: &Rational| end * &scale + &origin[axis];
                (moved(case.bounds.lo(axis)), moved(case.bounds.hi(axis)))
            };
            let [eps, tolerance] =
                [case.eps, case.tolerance].map(|d| rounded(d * 10f64.powi(exponent), 3));
            Case {
                f: case.f.substitute(&axes.clone().map(image).collect::<Vec<_>>()),
                bounds: Bounds::new(axes.map(side)).expect("the scale is positive"),
                eps,
                tolerance,
                ..case
            }
        }
        _ => case,
    }
}

/// A cell of the first subdivision for the case's `--eps`. Its planes depend only on the box and
/// the distance, so any polynomial that leaves a hard cell will show them.
fn cell_at_origin(case: &Case) -> Bounds {
    let point = if case.bounds.dimension() == 2 { "x^2+y^2" } else { "x^2+y^2+z^2" };
    let point: Poly = point.parse().expect("it is a polynomial");
    let context = Context::new();
    // The point is a node, and stays in a hard cell only if nodes are not looked for.
    let options = isotopy_pvmesh::Options::new().diameter(case.eps).nodes(false);
    let factors = point.factor(&context).expect("a quadric can be factored");
    let cells = isotopy_pvmesh::subdivide(&factors, &case.bounds, &options, &context);
    let cells = cells.expect("a point can be subdivided");
    cells.cell_bounds(cells.hard_cells()[0])
}
