//! Analytic conditions whose answer in the box from −1 to 1 is known from mathematics.

use std::f64::consts::PI;

use super::Draw;
use crate::expected::{Expected, Invariants};
use crate::expression::Expression::{self, Sum, Variable};
use crate::expression::{call, fraction, number};

/// Exceeds the rounding in a formula for a volume.
const VOLUME_ERROR: f64 = 1e-12;
/// A level is ten to the minus one of these off that of the nodes.
const EXPONENTS: [u32; 7] = [1, 3, 6, 9, 15, 25, 100];

/// The Betti numbers and the regions of the sets where a function is zero, at most zero, and at
/// least zero.
type Topologies = [([usize; 3], usize); 3];

impl Draw {
    /// One of the three sets of `f`. The volume is that where it is negative.
    fn one_of(&mut self, f: Expression, all: Topologies, volume: Option<f64>) -> Expression {
        let whole = f64::from(1 << self.dimension);
        let (sign, (betti, regions), volume) = match self.rng.u8(..4) {
            0 => (self.pick(&["<=", "<"]), all[1], volume),
            1 => (self.pick(&[">=", ">"]), all[2], volume.map(|below| whole - below)),
            _ => ("=", all[0], None),
        };
        let volume = volume.map(|volume| [volume - VOLUME_ERROR, volume + VOLUME_ERROR]);
        self.expected = Expected::Known(Invariants { betti, regions, volume });
        f.is(sign)
    }

    /// An angle of under a fifth.
    fn phase(&mut self) -> Expression {
        fraction(self.rng.i64(-6..7), 31)
    }

    /// `f` after two shears. Each moves one coordinate by up to an eighth, by a function of the
    /// others. So they keep the topology and the volume of a shape that is that far inside the box.
    fn bend(&mut self, mut f: Expression) -> Expression {
        let first = self.rng.usize(..self.dimension);
        for moved in [first, (first + 1) % self.dimension] {
            let others = (0..self.dimension).filter(|&axis| axis != moved);
            let angle = others.fold(self.phase(), |sum, axis| {
                sum + number(self.pick(&[-3, -1, 2, 4])) * Variable(axis)
            });
            let mut images = [0, 1, 2].map(Variable);
            let step = fraction(1, 8) * call(self.pick(&["sin", "cos", "tanh"]), angle);
            images[moved] = Variable(moved) + step;
            f = f.substitute(&images);
        }
        f
    }

    /// The sum of the cosines of about `frequency` times each of the first variables.
    fn cosines(&mut self, count: usize, frequency: i32) -> Expression {
        let term = |axis| call("cos", number(frequency) * Variable(axis) + self.phase());
        Sum((0..count).map(term).collect())
    }

    /// Schwarz's P surface or its plane kin, with a node at the angle ±π on each axis. The faces are
    /// at about ±4, so the function is positive about the centre and beyond each node.
    fn nodal_lattice(&mut self) -> Expression {
        self.cosines(self.dimension, 4) - number(self.dimension - 2)
    }
}

fn ellipsoid(draw: &mut Draw) -> Expression {
    let tenths: Vec<_> = (0..draw.dimension).map(|_| draw.rng.i32(1..9)).collect();
    let term = |(axis, &own): (usize, &i32)| (fraction(10, own.into()) * Variable(axis)).pow(2);
    let f = draw.bend(Sum(tenths.iter().enumerate().map(term).collect()) - number(1));
    let (hollow, ball) =
        if draw.dimension == 2 { ([1, 1, 0], PI) } else { ([1, 0, 1], PI * 4.0 / 3.0) };
    let volume = tenths.iter().fold(ball, |volume, &own| volume * f64::from(own) / 10.0);
    draw.one_of(f, [(hollow, 2), ([1, 0, 0], 1), (hollow, 1)], Some(volume))
}

/// An annulus or a torus about a circle of radius ½.
fn ring(draw: &mut Draw) -> Expression {
    if draw.dimension == 2 {
        // The squares of its radii are 2/9 apart.
        let f = draw.bend((draw.square() - fraction(1, 4)).pow(2) - fraction(1, 81));
        draw.one_of(f, [([2, 2, 0], 3), ([1, 1, 0], 2), ([2, 1, 0], 1)], Some(PI * 2.0 / 9.0))
    } else {
        // The radius of its tube is ¼.
        let [x, y, _] = draw.axes();
        let f = draw.bend((draw.square() + fraction(3, 16)).pow(2) - x.pow(2) - y.pow(2));
        draw.one_of(f, [([1, 2, 1], 2), ([1, 1, 0], 1), ([1, 1, 1], 1)], Some(PI * PI / 16.0))
    }
}

/// The graph of a function whose size is under one. The gentlest have creases.
fn graph(draw: &mut Draw) -> Expression {
    let (last, frequency) = (draw.dimension - 1, draw.rng.i32(1..7));
    let inner = number(draw.pick(&[1, 2, -3])) * draw.cosines(last, frequency);
    let inner = if frequency <= 2 { call("abs", inner - fraction(1, 3)) } else { inner };
    let height = fraction(3, 5) * call(draw.pick(&["sin", "atan", "tanh"]), inner);
    draw.one_of(Variable(last) - height, [([1, 0, 0], 2), ([1, 0, 0], 1), ([1, 0, 0], 1)], None)
}

/// The graph of a tangent. Its angle runs to within 0.3 of ±3n, and so passes 2n poles.
fn tangent(draw: &mut Draw) -> Expression {
    let ([x, y, z], n) = (draw.axes(), draw.rng.usize(1..4));
    let angle = number(3 * n) * x + draw.phase();
    let angle = if draw.dimension == 2 { angle } else { angle + fraction(1, 10) * z };
    let betti = [2 * n + 1, 0, 0];
    let solid = (betti, 2 * n + 1);
    draw.one_of(y - fraction(1, 4) * call("tan", angle), [(betti, 2 * n + 2), solid, solid], None)
}

/// A level just off that of the nodes. Above it they part a blob from a cap on each face, and
/// below it they are necks between those.
fn lattice(draw: &mut Draw) -> Expression {
    let (gap, is_above) = (fraction(1, 10).pow(draw.pick(&EXPONENTS)), draw.rng.bool());
    let all = match (draw.dimension, is_above) {
        (2, true) => [([5, 1, 0], 6), ([1, 1, 0], 5), ([5, 0, 0], 1)],
        (2, false) => [([4, 0, 0], 5), ([4, 0, 0], 1), ([1, 0, 0], 4)],
        (_, true) => [([7, 0, 1], 8), ([1, 0, 1], 7), ([7, 0, 0], 1)],
        (_, false) => [([1, 5, 0], 2), ([1, 5, 0], 1), ([1, 0, 0], 1)],
    };
    let f = if is_above { draw.nodal_lattice() - gap } else { draw.nodal_lattice() + gap };
    draw.one_of(f, all, None)
}

/// A smooth set with known invariants.
pub fn smooth(draw: &mut Draw) -> Expression {
    draw.pick(&[ellipsoid, ring, graph, tangent, lattice, lattice])(draw)
}

/// In the order of the arms: nodes, a bent cone, a solitary point, and a graph that touches the box.
/// The least change of a constant changes the topology of each.
pub fn undecidable(draw: &mut Draw) -> Expression {
    draw.expected = Expected::Refusal;
    let ([x, ..], last) = (draw.axes(), draw.dimension - 1);
    let sign = draw.pick(&["=", "=", "<="]);
    let square = draw.square();
    let algebraic = match draw.rng.u8(..4) {
        0 => return draw.nodal_lattice().is(sign),
        1 => square - number(3) * x.pow(2),
        2 => square,
        _ => return (number(last) * Variable(last) - draw.cosines(last, 1)).is(sign),
    };
    let f = draw.disguise(algebraic);
    draw.bend(f).is(sign)
}
