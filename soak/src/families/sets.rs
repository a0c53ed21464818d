//! The kinds of condition.

use super::{Draw, crossing, nodal, singular, upright, valley};
use crate::expression::Expression::{self, Call, Join};
use crate::expression::{call, fraction, number};

const INEQUALITIES: [&str; 4] = ["<=", "<", ">=", ">"];

impl Draw {
    fn inequality(&mut self, f: Expression) -> Expression {
        f.is(self.pick(&INEQUALITIES))
    }

    /// Any relation, though seldom `!=`.
    pub fn relation(&mut self, f: Expression) -> Expression {
        match self.rng.u8(..12) {
            0 => f.is("!="),
            1..5 => f.is("="),
            _ => self.inequality(f),
        }
    }

    /// Some relations on these sides, joined in a random tree.
    pub fn joined(&mut self, sides: Vec<Expression>) -> Expression {
        let mut relations: Vec<_> = sides.into_iter().map(|f| self.relation(f)).collect();
        self.rng.shuffle(&mut relations);
        let join = |a, b| Join(self.pick(&["and", "and", "or"]), vec![a, b]);
        relations.into_iter().reduce(join).expect("there are sides")
    }
}

/// A singular surface, or the solid on one side of it, cut by a sheet that often passes through its
/// singular points.
pub fn clipped(draw: &mut Draw) -> Expression {
    let shape =
        draw.pick(&[singular, singular, crossing, nodal, valley, upright, Draw::quadric])(draw);
    let (shape, cut) =
        (if draw.rng.bool() { shape.is("=") } else { draw.relation(shape) }, draw.sheet());
    Join("and", vec![shape, draw.relation(cut)])
}

/// One to four sheets, half the time in general position.
pub fn solids(draw: &mut Draw) -> Expression {
    let (count, is_generic) = (draw.pick(&[1, 2, 2, 3, 3, 4]), draw.rng.bool());
    let side = |k: usize| {
        let sheet = if k < 2 { draw.sheet() } else { draw.linear() };
        if is_generic { sheet + draw.generic_linear() * fraction(1, 4) } else { sheet }
    };
    let sides = (0..count).map(side).collect();
    draw.joined(sides)
}

/// Sides that touch at a point or along a curve, share a factor or a curve, or have no sheet.
pub fn touching(draw: &mut Draw) -> Expression {
    let (g, h) = (draw.sheet(), draw.linear());
    let mut sides = match draw.rng.u8(..6) {
        0 => vec![g.clone(), g + draw.coefficient() * h.pow(2)],
        1 => vec![g.clone(), g + draw.coefficient() * (h.pow(2) + draw.linear().pow(2))],
        2 => vec![g.clone() * h, g * draw.linear()],
        3 => vec![g.clone(), h.clone(), g + draw.coefficient() * h],
        4 => vec![g.pow(2) + h.pow(2), draw.sheet()],
        _ => vec![g.pow(2) * h, draw.sheet()],
    };
    sides.extend((draw.rng.u8(..3) == 0).then(|| draw.linear()));
    draw.joined(sides)
}

/// Roots, quotients and cases, sometimes nested.
pub fn roots(draw: &mut Draw) -> Expression {
    let (f, g, h) = (draw.sheet(), draw.linear(), draw.linear());
    let side = match draw.rng.u8(..9) {
        0 => call("sqrt", f) - g,
        1 => call("sqrt", g) + draw.coefficient() * call("sqrt", h) - number(1),
        2 => call("abs", f) + draw.coefficient() * call("abs", g) - fraction(1, 2),
        3 => Call(draw.pick(&["min", "max"]), vec![f, g, h]),
        4 => f * call("/", g) - h,
        5 => call("cbrt", f) - g,
        6 => call("sqrt", call("abs", g)) - h,
        7 => call("sqrt", g.pow(2)) + draw.coefficient() * g + draw.pick(&[number(0), h]),
        _ => call("sqrt", g.pow(2) + h.pow(2)) - draw.linear(),
    };
    let cut = (draw.rng.u8(..3) == 0).then(|| draw.sheet());
    draw.joined([side].into_iter().chain(cut).collect())
}

/// A condition of another family.
pub fn any(draw: &mut Draw) -> Expression {
    draw.pick(&[clipped, solids, solids, touching, roots])(draw)
}
