//! The kinds of input. Each shape is drawn about the origin, at about unit size.
//!
//! Coefficients are few and small, so that coincidences are the rule: common points, tangencies,
//! shared factors and lines along the axes.

mod analytic;
mod known;
mod sets;

use fastrand::Rng;
use isotopy::Var;

use crate::case::{Case, rounded};
use crate::expected::Expected;
use crate::expression::{Expression, fraction, number};
use crate::placement::{self, Placement};

/// A kind of shape, and how it is put in a box. A seed chooses one case of it.
#[derive(Clone, Copy)]
pub struct Family {
    pub name: &'static str,
    shape: fn(&mut Draw) -> Expression,
    placement: Placement,
    /// The smallest `--eps` is the box's diagonal over this. It is low for shapes with close
    /// sheets, where the number of costly cells grows as its square.
    most_cells: f64,
}

pub const FAMILIES: [Family; 33] = [
    Family::new("layered", layered, Placement::Plain, 16.0),
    Family::new("tangent", tangent, Placement::Plain, 16.0),
    Family::new("crossing", crossing, Placement::Plain, 40.0),
    Family::new("transversal", transversal, Placement::Plain, 30.0),
    Family::new("nodal", nodal, Placement::Plain, 24.0),
    Family::new("valley", valley, Placement::Plain, 40.0),
    Family::new("singular", singular, Placement::Plain, 24.0),
    Family::new("edged", edged, Placement::Plain, 60.0),
    Family::new("edged-on-planes", edged, Placement::OnPlanes, 60.0),
    Family::new("edged-far", edged, Placement::Far, 60.0),
    Family::new("inlaid", inlaid, Placement::Plain, 60.0),
    Family::new("nearly", nearly, Placement::Plain, 16.0),
    Family::new("upright", upright, Placement::Plain, 30.0),
    Family::new("sparse", sparse, Placement::Generic, 40.0),
    Family::new("irrational", irrational, Placement::Plain, 16.0),
    Family::new("on-faces", any, Placement::OnFaces, 16.0),
    Family::new("on-planes", any, Placement::OnPlanes, 16.0),
    Family::new("far", any, Placement::Far, 16.0),
    Family::new("clipped", sets::clipped, Placement::Plain, 24.0),
    Family::new("solids", sets::solids, Placement::Plain, 24.0),
    Family::new("touching", sets::touching, Placement::Plain, 16.0),
    Family::new("roots", sets::roots, Placement::Plain, 16.0),
    Family::new("sets-on-faces", sets::any, Placement::OnFaces, 16.0),
    Family::new("sets-on-planes", sets::any, Placement::OnPlanes, 16.0),
    Family::new("sets-far", sets::any, Placement::Far, 16.0),
    Family::new("waves", analytic::waves, Placement::Generic, 24.0),
    Family::new("creased", analytic::creased, Placement::Generic, 16.0),
    Family::new("domains", analytic::domains, Placement::Generic, 16.0),
    Family::new("analytic-far", analytic::any, Placement::Far, 16.0),
    Family::new("disguised", analytic::disguised, Placement::Generic, 16.0),
    Family::new("balls", analytic::balls, Placement::Unit, 16.0),
    Family::new("known", known::smooth, Placement::Unit, 24.0),
    Family::new("undecidable", known::undecidable, Placement::Unit, 16.0),
];

/// Half the surfaces may have a tolerance this much finer, as fitting needs no cells of that size.
const FINER_TOLERANCE: f64 = 20.0;
/// The largest distance is the box's diagonal over this.
const FEWEST_CELLS: f64 = 2.5;
/// One case in this many is a plane curve.
const CASES_PER_CURVE: u8 = 6;
/// A shape whose terms cancel to a constant is drawn again, at most this often.
const MOST_DRAWS: usize = 100;

impl Family {
    const fn new(
        name: &'static str,
        shape: fn(&mut Draw) -> Expression,
        placement: Placement,
        most_cells: f64,
    ) -> Self {
        Self { name, shape, placement, most_cells }
    }

    pub fn case(self, seed: u64) -> Case {
        let mut rng = Rng::with_seed(seed).fork();
        let dimension = if rng.u8(..CASES_PER_CURVE) == 0 { 2 } else { 3 };
        let mut draw = Draw { rng, dimension, radicand: None, expected: Expected::Mesh };
        let is_wanted = |f: &Expression| {
            let condition = isotopy::parse_condition(&f.to_string());
            condition.is_ok_and(|own| own.as_equation().is_none_or(|f| f.total_degree() > 0))
        };
        let shapes = std::iter::repeat_with(|| (self.shape)(&mut draw));
        let f = shapes.take(MOST_DRAWS).find(is_wanted).expect("few shapes are constant");

        let rng = &mut draw.rng;
        let bounds = self.placement.bounds(rng, dimension);
        // A curve meets only about n of n² cells, so it can afford the square.
        let most = if dimension == 2 { self.most_cells.powi(2) } else { self.most_cells };
        let finest = if dimension == 3 && rng.bool() { FINER_TOLERANCE * most } else { most };
        let [eps, tolerance] = [most, finest].map(|most| {
            // Uniform on a logarithmic scale.
            let cells = FEWEST_CELLS * (most / FEWEST_CELLS).powf(rng.f64());
            rounded(bounds.diagonal() / cells, 3)
        });
        // A forced projection of a sparse surface is only slow.
        let axis = Var::ALL[rng.usize(..dimension)];
        let projection = (rng.bool() && self.placement != Placement::Generic).then_some(axis);
        // An analytic set has no other way to prove a crossing.
        let local_nodes = rng.u8(..4) > 0
            || isotopy::parse_condition(&f.to_string()).is_ok_and(|own| own.is_analytic());
        let case =
            Case { f, bounds, eps, tolerance, projection, local_nodes, expected: draw.expected };
        placement::place(case, self.placement, rng)
    }
}

/// Random parts of equations.
struct Draw {
    rng: Rng,
    dimension: usize,
    /// If there is one, some coefficients are its square root.
    radicand: Option<u32>,
    /// What is known of the last shape.
    expected: Expected,
}

impl Draw {
    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())].clone()
    }

    fn coefficient(&mut self) -> Expression {
        match self.radicand {
            Some(radicand) if self.rng.u8(..3) == 0 => Expression::SquareRoot(radicand),
            _ => fraction(self.pick(&[1, 1, -1, -1, 2, -2]), self.pick(&[1, 1, 1, 2, 3])),
        }
    }

    /// From a tenth down to far below the spacing of f64.
    fn tiny(&mut self) -> Expression {
        let exponent = self.pick(&[1, 2, 3, 3, 4, 6, 9, 12, 15, 17, 25]);
        fraction(self.pick(&[1, -1]), 1) * fraction(1, 10).pow(exponent)
    }

    /// The variables in a random order. In the plane the third is one of the other two.
    fn axes(&mut self) -> [Expression; 3] {
        let mut order = [0, 1, 2];
        self.rng.shuffle(&mut order[..self.dimension]);
        order.map(|axis| Expression::Variable(axis % self.dimension))
    }

    /// Half the time, `f` plus a small constant, which moves its zeros off the origin.
    fn offset(&mut self, f: Expression) -> Expression {
        if self.rng.bool() { f } else { f + fraction(self.pick(&[1, -1]), self.rng.i64(2..8)) }
    }

    /// A linear function whose zero set is often parallel to an axis, or through the origin.
    fn linear(&mut self) -> Expression {
        let [first, second, third] = self.axes();
        let others = [second, third].into_iter().take(self.rng.usize(..self.dimension));
        let through_origin = others.fold(first, |sum, axis| sum + self.coefficient() * axis);
        self.offset(through_origin)
    }

    /// A linear function with no likely coincidence.
    fn generic_linear(&mut self) -> Expression {
        let (axes, offset) = (self.axes(), fraction(self.rng.i64(-9..10), 23));
        let terms = axes.into_iter().take(self.dimension);
        terms.fold(offset, |sum, axis| sum + fraction(self.rng.i64(-13..14), 11) * axis)
    }

    /// In the order of the arms: a sphere, one off centre, a cylinder, a paraboloid or saddle, a
    /// saddle, a cone or hyperboloid, and a quadric made of random planes.
    fn quadric(&mut self) -> Expression {
        let [x, y, z] = self.axes();
        let radius = fraction(self.pick(&[1, 2, 3, 4]), 4);
        match self.rng.u8(..7) {
            0 => x.pow(2) + y.pow(2) + z.pow(2) - radius,
            1 => (x - fraction(1, 2)).pow(2) + self.offset(y).pow(2) + z.pow(2) - radius,
            2 => x.pow(2) + y.pow(2) - radius,
            3 => {
                let bowl = x.pow(2) + self.coefficient() * y.pow(2);
                self.offset(z - bowl)
            }
            4 => self.offset(x - y * z),
            5 => self.offset(x.pow(2) + y.pow(2) - z.pow(2)),
            _ => self.linear() * self.linear() + self.linear(),
        }
    }

    fn sheet(&mut self) -> Expression {
        if self.rng.bool() { self.linear() } else { self.quadric() }
    }

    /// Two times in three, `f` with another sheet through it.
    fn maybe_crossed(&mut self, f: Expression) -> Expression {
        if self.rng.u8(..3) == 0 { f } else { f * self.sheet() }
    }
}

/// Two or three close sheets, and another that crosses them.
fn layered(draw: &mut Draw) -> Expression {
    let (g, gap) = (draw.quadric(), draw.tiny());
    let pair = g.clone() * (g.clone() + gap.clone());
    let layers = if draw.rng.u8(..4) == 0 { pair * (g - gap) } else { pair };
    layers * draw.sheet()
}

/// Sheets that touch at points or along a curve, or cross at a tiny angle.
fn tangent(draw: &mut Draw) -> Expression {
    let (g, scale) = (draw.sheet(), if draw.rng.bool() { draw.tiny() } else { draw.coefficient() });
    let contact = match draw.rng.u8(..3) {
        0 => draw.linear(),
        1 => draw.linear().pow(2),
        _ => draw.linear().pow(2) + draw.linear().pow(2),
    };
    draw.maybe_crossed(g.clone() * (g + scale * contact))
}

/// Up to four sheets, or three through one curve.
fn crossing(draw: &mut Draw) -> Expression {
    let (g, h) = (draw.sheet(), draw.sheet());
    match draw.rng.u8(..4) {
        0 => g.clone() * h.clone() * (g + draw.coefficient() * h),
        1 => g * h * draw.linear() * draw.linear(),
        2 => g.pow(2) * h,
        _ => draw.maybe_crossed(g * h),
    }
}

/// Two or three sheets in general position, some of them squared or turned over.
fn transversal(draw: &mut Draw) -> Expression {
    let count = draw.rng.usize(2..4);
    let mut sheet = || {
        let sheet = draw.sheet() + draw.generic_linear() * fraction(1, 4);
        if draw.rng.u8(..5) == 0 { sheet.pow(2) } else { sheet * number(draw.pick(&[1, -1])) }
    };
    let first = sheet();
    (1..count).fold(first, |product, _| product * sheet())
}

/// Bent cones, some flat or sharp, and some with a tiny constant added, which makes a neck.
fn nodal(draw: &mut Draw) -> Expression {
    let (bent, scale) = (
        draw.sheet() + draw.generic_linear(),
        fraction(draw.pick(&[1, -1]), draw.pick(&[1, 1, 10, 100])),
    );
    let f = match draw.rng.u8(..3) {
        0 => {
            draw.generic_linear() * draw.generic_linear() * draw.generic_linear() * scale
                - bent.pow(2)
        }
        1 => draw.generic_linear() * bent - draw.generic_linear().pow(2) * scale,
        _ => draw.generic_linear().pow(2) + bent.pow(2) + draw.generic_linear().pow(2) * scale,
    };
    if draw.rng.bool() { f } else { f + draw.tiny() * fraction(1, 10_000) }
}

/// Two sheets of one factor, which fold into each other, cross or end in a cusp, and may be close.
fn valley(draw: &mut Draw) -> Expression {
    let floor = draw.sheet() + draw.generic_linear() * fraction(1, 4);
    let width = match draw.rng.u8(..5) {
        0 => draw.generic_linear() + number(2),
        1 => draw.quadric(),
        2 => draw.generic_linear().pow(2) * (draw.generic_linear() + number(1)),
        3 => draw.generic_linear().pow(3),
        _ => {
            draw.generic_linear().pow(2) + draw.generic_linear().pow(2)
                - fraction(draw.pick(&[1, -1]), 50)
        }
    };
    let f = floor.pow(2) - width * fraction(1, draw.pick(&[1, 10, 100, 1000]));
    if draw.rng.bool() { f } else { f * number(-1) }
}

/// Cusps, umbrellas, bare curves, nodes and their kin, on one factor.
fn singular(draw: &mut Draw) -> Expression {
    let (f, g, h) = (draw.sheet(), draw.linear(), draw.linear());
    match draw.rng.u8(..7) {
        0 => f.pow(2) - g.pow(3),
        1 => f.pow(2) - g.pow(2) * h,
        2 => f.pow(2) + draw.sheet().pow(2),
        3 => f * g - h.pow(draw.rng.u32(2..5)),
        4 => f.pow(2) - g.pow(2) * draw.quadric(),
        5 => f.pow(2) + g.pow(2) + draw.coefficient() * h.pow(draw.rng.u32(2..5)),
        _ => f.pow(2) - g.pow(3) * h,
    }
}

/// One factor that is singular along the whole curve in which two sheets meet, so that a fine mesh
/// has many curve cells: a cusp, sheets that cross or touch, a bare curve, or a triple root.
fn edged(draw: &mut Draw) -> Expression {
    draw.radicand = (draw.rng.u8(..8) == 0).then_some(2);
    let floor = draw.sheet();
    let floor =
        if draw.rng.bool() { floor } else { floor + draw.generic_linear() * fraction(1, 4) };
    let wall = if draw.rng.bool() { draw.generic_linear() } else { draw.sheet() };
    let f = match draw.rng.u8(..7) {
        0 | 1 => floor.pow(2) - draw.coefficient() * wall.pow(3),
        2 => floor.pow(2) - wall.pow(2) * (draw.linear() + number(2)),
        3 => floor.pow(2) - wall.pow(2) * number(draw.pick(&[3, -1])),
        4 => floor.pow(2) - draw.generic_linear().pow(draw.rng.u32(4..6)) * number(3),
        5 => floor.pow(3) - draw.linear().pow(2),
        _ => floor.pow(3) - draw.linear().pow(3) * (draw.linear() + number(2)),
    };
    f * number(draw.pick(&[1, -1]))
}

/// A bent singular curve in a sheet, where only its label shows it.
fn inlaid(draw: &mut Draw) -> Expression {
    let (sheet, bend) = (draw.linear(), draw.quadric());
    sheet.clone() * (sheet.pow(2) + bend.pow(2))
}

/// A singular shape plus a tiny constant, which makes it smooth.
fn nearly(draw: &mut Draw) -> Expression {
    let (f, g, h) = (draw.sheet(), draw.linear(), draw.linear());
    let singular = match draw.rng.u8(..4) {
        0 => f * g,
        1 => f * g - h.pow(2),
        2 => f.pow(2) + g.pow(2),
        _ => g.pow(2) - h.pow(2) * draw.linear(),
    };
    singular + draw.tiny()
}

/// A surface that holds a line along an axis.
fn upright(draw: &mut Draw) -> Expression {
    let [x, y, _] = draw.axes();
    let (x, y) = (x.pow(draw.rng.u32(1..3)), y.pow(draw.rng.u32(1..3)));
    let ruled = x * draw.sheet() + y * draw.linear();
    if draw.rng.bool() { ruled } else { ruled * draw.linear() }
}

/// A few terms of high degree, and a few of low.
fn sparse(draw: &mut Draw) -> Expression {
    let (axes, most) = (draw.axes(), draw.pick(&[14, 14, 24, 60]));
    let mut f = fraction(draw.rng.i64(1..10) * draw.pick(&[1, -1]), 11);
    for axis in &axes[..draw.dimension] {
        f = f + number(draw.pick(&[1, 3, 5, -1])) * axis.pow(draw.rng.u32(most / 2..=most));
        f = f + fraction(draw.pick(&[-7, -4, -2, 3]), 3) * axis.pow(draw.rng.u32(1..3));
    }
    let [x, y, z] = axes;
    if draw.rng.bool() { f } else { f + draw.coefficient() * x * y * z }
}

/// Any shape, with square roots among its coefficients.
fn irrational(draw: &mut Draw) -> Expression {
    draw.radicand = Some(draw.pick(&[2, 3, 5]));
    any(draw)
}

/// A shape of another family, or a quadric.
fn any(draw: &mut Draw) -> Expression {
    let shapes = [
        layered,
        tangent,
        crossing,
        transversal,
        nodal,
        valley,
        singular,
        nearly,
        upright,
        Draw::quadric,
    ];
    draw.pick(&shapes)(draw)
}
