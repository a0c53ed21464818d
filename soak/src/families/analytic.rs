//! The kinds of analytic condition that have no known topology, or that of an algebraic one.
//!
//! A coincidence is a reason to refuse these. So their constants have denominators that nothing else
//! has, unless a refusal is allowed.

use super::{Draw, sets};
use crate::expected::Expected;
use crate::expression::Expression::{self, Call, Join, Relation};
use crate::expression::{call, fraction, number};

impl Draw {
    /// A linear function whose zeros pass through no corner of a box.
    fn plane(&mut self) -> Expression {
        self.generic_linear() + fraction(1, 29)
    }

    /// A function of a plane, whose size is at most one.
    fn ripple(&mut self) -> Expression {
        let name = self.pick(&["sin", "sin", "cos", "cos", "tanh"]);
        call(name, number(self.rng.i32(1..4)) * self.plane())
    }

    /// A constant and two or three terms.
    fn wave(&mut self) -> Expression {
        let term = |draw: &mut Self| match draw.rng.u8(..8) {
            0 => draw.ripple() * draw.ripple(),
            1 => call(draw.pick(&["exp", "sinh", "atan"]), draw.plane() * fraction(1, 2)),
            2 => call("sin", draw.quadric() + draw.plane()),
            _ => draw.ripple(),
        };
        let constant = fraction(2 * self.rng.i64(-8..8) + 1, 34);
        (0..self.rng.u8(2..4)).fold(constant, |sum, _| sum + self.coefficient() * term(self))
    }

    /// The square of the distance from the origin.
    pub fn square(&self) -> Expression {
        Expression::Sum((0..self.dimension).map(|axis| Expression::Variable(axis).pow(2)).collect())
    }

    /// A rising function of `f` that has its sign, and whose form does not show that.
    pub fn disguise(&mut self, f: Expression) -> Expression {
        let other = match self.rng.u8(..5) {
            0 => call("exp", f.clone()) - number(1),
            1 => fraction(1, 2) * call("sin", f.clone()),
            2 => call("atan", f.clone()),
            3 => call("tanh", f.clone()),
            _ => fraction(1, 2) * call("ln", f.pow(2) + number(1)),
        };
        f + other
    }

    /// The same set, with each side in disguise. A few have one that the product sees through.
    fn disguise_sides(&mut self, condition: Expression) -> Expression {
        match condition {
            Join(word, members) => {
                Join(word, members.into_iter().map(|member| self.disguise_sides(member)).collect())
            }
            Relation(sign, side) => match self.rng.u8(..9) {
                0 => call("atan", *side).is(sign),
                1 => (*side * (self.ripple() + number(2))).is(sign),
                _ => self.disguise(*side).is(sign),
            },
            side => self.disguise_sides(side.is("=")),
        }
    }
}

/// One smooth surface, or a side of it.
pub fn waves(draw: &mut Draw) -> Expression {
    let wave = draw.wave();
    draw.relation(wave)
}

/// Surfaces that cross: in a product, at a crease, or as the sides of two or three relations.
pub fn creased(draw: &mut Draw) -> Expression {
    let (f, g) = (draw.wave(), draw.plane() + draw.ripple() * fraction(1, 3));
    let sides = match draw.rng.u8(..9) {
        0 => vec![f * g],
        1 => vec![Call(draw.pick(&["min", "max"]), vec![f, g])],
        2 => vec![call("abs", f) + g - fraction(1, 2)],
        3 => vec![call("abs", g) - fraction(1, draw.pick(&[3, 7]))],
        4 => vec![f, draw.square() - fraction(5, 7)],
        5 => vec![f, g, draw.plane()],
        6 | 7 => vec![call("sin", call("abs", g) * number(2)) * draw.coefficient() + f],
        _ => vec![f, g],
    };
    draw.joined(sides)
}

/// Poles and edges of domains, which the set keeps clear of or crosses at an angle.
pub fn domains(draw: &mut Draw) -> Expression {
    let inner = if draw.rng.bool() { draw.plane() } else { draw.plane() + draw.ripple() };
    let height = draw.plane() + draw.ripple() * fraction(1, 3);
    let side = match draw.rng.u8(..6) {
        0 => call("ln", inner) - height * fraction(1, 2),
        1 => call("tan", inner) * fraction(1, 2) - height,
        2 => height * call("/", inner) - number(1),
        3 => call("cbrt", inner) - height,
        // At the pole this jumps between values that the ripple never has.
        4 => call("atan", call("/", inner)) - draw.ripple(),
        // As a solid, this would be tangent to the edge of its domain.
        _ => return (call("sqrt", inner) - height).is("="),
    };
    draw.relation(side)
}

/// An algebraic condition in disguise. Some are singular, and some all but are.
pub fn disguised(draw: &mut Draw) -> Expression {
    let neck = |draw: &mut Draw| {
        let [x, ..] = draw.axes();
        draw.square() - number(4) * draw.coefficient() * x.pow(2) + draw.tiny()
    };
    let kinked = |draw: &mut Draw| {
        let side = call("abs", draw.plane()) + draw.sheet();
        draw.relation(side)
    };
    let algebraic = draw.pick(&[sets::solids, sets::solids, neck, Draw::quadric, kinked])(draw);
    draw.expected = Expected::Twin { algebraic: algebraic.clone(), is_generic: false };
    draw.disguise_sides(algebraic)
}

/// A part of the unit ball, which touches every face of the unit box.
pub fn balls(draw: &mut Draw) -> Expression {
    let side = draw.sheet() + draw.plane() * fraction(1, 4);
    let cut = draw.relation(side);
    let ball = (draw.square() - number(1)).is(draw.pick(&["<=", "<=", "<", "="]));
    let algebraic = Join("and", vec![cut.clone(), ball.clone()]);
    draw.expected = Expected::Twin { algebraic, is_generic: true };
    Join("and", vec![draw.disguise_sides(cut), ball])
}

/// A generic condition of another family.
pub fn any(draw: &mut Draw) -> Expression {
    draw.pick(&[waves, creased, domains])(draw)
}
