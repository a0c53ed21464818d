//! What the pictures of a mesh have in common: a frame, colours, and the marks drawn on it.

use super::{all_lines, all_points, text};
use crate::vector::{self, Vector};
use crate::{Mesh, SingularPoint, VertexId};
use std::fmt;

/// An sRGB colour.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Colour(pub [u8; 3]);

pub(super) const FRONT: Colour = Colour([0x4b, 0x9c, 0xdc]);
pub(super) const BACK: Colour = Colour([0xf7, 0xb5, 0x4a]);
pub(super) const SINGULAR: Colour = Colour([0xd9, 0x1e, 0x4b]);
pub(super) const CURVE: Colour = Colour([0x1b, 0x5f, 0xa8]);
pub(super) const TINY: Colour = Colour([0x0e, 0x9f, 0x6e]);
pub(super) const RIM: Colour = Colour([0x24, 0x38, 0x50]);
pub(super) const INK: Colour = Colour([0x4a, 0x55, 0x65]);
pub(super) const FRAME: Colour = Colour([0xae, 0xb7, 0xc3]);
pub(super) const GRID: Colour = Colour([0xe9, 0xec, 0xf1]);
pub(super) const PAPER: Colour = Colour([0xff; 3]);

impl Colour {
    /// Linear light, taking the transfer curve to be a square.
    pub(super) fn linear(self) -> [f32; 3] {
        self.0.map(|c| f32::from(c) * f32::from(c) / (255.0 * 255.0))
    }
}

impl fmt::Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{:02x}{:02x}{:02x}", self.0[0], self.0[1], self.0[2])
    }
}

/// Maps the box to one centred on the origin, with its longest side from −1 to 1.
pub(super) struct Frame {
    bounds: [[f64; 2]; 3],
    /// Half of each side as drawn. One too thin to see is stretched.
    pub half: Vector,
}

/// A box around the mesh as drawn.
pub(super) struct Focus {
    pub centre: Vector,
    half: Vector,
    /// Its diagonal, relative to the frame's.
    pub share: f64,
}

impl Focus {
    pub(super) fn corners(&self) -> [Vector; 8] {
        std::array::from_fn(|k| {
            [0, 1, 2].map(|i| self.centre[i] + [-1.0, 1.0][k >> i & 1] * self.half[i])
        })
    }
}

impl Frame {
    pub(super) fn new(mesh: &Mesh) -> Self {
        let (bounds, radius) = (mesh.bounds(), vector::radius(mesh.bounds()));
        let mut half = bounds.map(|[lo, hi]| ((hi / 2.0 - lo / 2.0) / radius).max(0.2));
        half[mesh.dimension()..].fill(0.0);
        Self { bounds, half }
    }

    #[inline]
    pub(super) fn place(&self, p: Vector) -> Vector {
        [0, 1, 2].map(|i| {
            let [lo, hi] = self.bounds[i];
            let shrink = if (hi - lo).is_finite() { 1.0 } else { 0.5 };
            let share = (p[i] * shrink - lo * shrink) / (hi * shrink - lo * shrink);
            // A vertex outside the box is drawn on it.
            if lo < hi { self.half[i] * (2.0 * share.clamp(0.0, 1.0) - 1.0) } else { 0.0 }
        })
    }

    /// A unit normal of the mesh as drawn.
    #[inline]
    pub(super) fn normal(&self, n: [f32; 3]) -> Vector {
        let squeeze = |i: usize| (self.bounds[i][1] / 2.0 - self.bounds[i][0] / 2.0) / self.half[i];
        vector::unit([0, 1, 2].map(|i| f64::from(n[i]) * squeeze(i))).unwrap_or([0.0, 0.0, 1.0])
    }

    /// The part of the box as drawn that a picture should fit: all of it, unless a surface would
    /// look small in it.
    pub(super) fn focus(&self, mesh: &Mesh) -> Focus {
        let topology = mesh.any_topology();
        let extents = topology.components().iter().map(|component| component.extent());
        let hull =
            extents.reduce(|a, b| [0, 1, 2].map(|i| [a[i][0].min(b[i][0]), a[i][1].max(b[i][1])]));
        let [lo, hi] =
            [0, 1].map(|end| self.place(hull.unwrap_or(self.bounds).map(|side| side[end])));
        let length = |v: Vector| vector::dot(v, v).sqrt();
        let reach = vector::scale(vector::sub(hi, lo), 0.5);
        let filled = length(reach) / length(self.half);
        // A speck is marked by a ring, and is better seen in its place in the box.
        if mesh.triangles().is_empty() || !(0.02..0.55).contains(&filled) {
            return Focus { centre: [0.0; 3], half: self.half, share: 1.0 };
        }
        let half = [0, 1, 2].map(|i| reach[i].max(self.half[i] * (filled / 0.85).max(0.2)));
        Focus { centre: vector::add(lo, reach), half, share: length(half) / length(self.half) }
    }

    /// The twelve edges of the box as drawn, four along each axis in turn.
    pub(super) fn edges(&self) -> [[Vector; 2]; 12] {
        std::array::from_fn(|k| {
            [-1.0, 1.0].map(|end| {
                let mut signs = [end, (k & 1) as f64 * 2.0 - 1.0, (k & 2) as f64 - 1.0];
                signs.rotate_right(k / 4);
                [0, 1, 2].map(|i| signs[i] * self.half[i])
            })
        })
    }
}

/// Why a point is marked.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Spot {
    /// An isolated singular point at which sheets or branches meet.
    Singular,
    /// A component that is one point.
    Solitary,
    /// A component too small to see.
    Tiny,
}

/// The lines and points that are drawn over the triangles.
pub(super) struct Marks {
    /// Bare edges that are not singular: all of a plane curve.
    pub curves: Vec<[u32; 2]>,
    pub singular: Vec<[u32; 2]>,
    /// Where sheets reach the faces of the box.
    pub rims: Vec<[u32; 2]>,
    pub spots: Vec<(Vector, Spot)>,
}

impl Marks {
    pub(super) fn new(mesh: &Mesh, frame: &Frame) -> Self {
        let (singular, curves) =
            all_lines(mesh).into_iter().partition(|&[a, b]| mesh.is_singular_edge(a, b));
        let faces = mesh.face_masks();
        let mut rims = Vec::new();
        for &[a, b, c] in mesh.triangles() {
            for [a, b, c] in [[a, b, c], [b, c, a], [c, a, b]] {
                if faces[a as usize] & faces[b as usize] & !faces[c as usize] != 0 {
                    rims.push([a, b]);
                }
            }
        }

        let kind = |k: usize| if k < mesh.points().len() { Spot::Solitary } else { Spot::Singular };
        let points = all_points(mesh).into_iter().enumerate();
        let mut spots: Vec<_> = points.map(|(k, v)| (mesh[VertexId(v)], kind(k))).collect();
        for component in mesh.any_topology().components().iter().filter(|c| c.dimension() > 0) {
            let [lo, hi] = [0, 1].map(|end| frame.place(component.extent().map(|side| side[end])));
            let mut sides = vector::sub(hi, lo);
            sides.sort_by(f64::total_cmp);
            // A needle is as hard to see as a speck, unless it is drawn as a line.
            if sides[2] < 0.02 || (component.dimension() == 2 && sides[1] < 0.004) {
                spots.push((component.extent().map(|[lo, hi]| lo.midpoint(hi)), Spot::Tiny));
            }
        }
        Self { curves, singular, rims, spots }
    }
}

/// A singular point's link, in words.
pub(super) fn describe(mesh: &Mesh, point: &SingularPoint) -> String {
    let link = point.link();
    let loose = if mesh.dimension() == 2 { ["branch", "branches"] } else { ["point", "points"] };
    let counts = [
        (link.circles(), ["circle", "circles"]),
        (link.arcs(), ["arc", "arcs"]),
        (link.points(), loose),
    ];
    let present = counts.iter().filter(|(count, _)| *count > 0);
    let words: Vec<_> =
        present.map(|&(n, noun)| format!("{n} {}", noun[usize::from(n > 1)])).collect();
    if words.is_empty() { "solitary".to_owned() } else { words.join(", ") }
}

impl Spot {
    /// What it is and where, in words.
    pub(super) fn caption(self, mesh: &Mesh, at: Vector) -> String {
        let name = match self {
            Self::Singular => "singular point",
            Self::Solitary => "isolated point",
            Self::Tiny => "small component",
        };
        format!("{name} at {}", text::position(mesh, at))
    }
}
