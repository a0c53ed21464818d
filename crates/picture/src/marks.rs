//! The lines and points that are drawn over the triangles.

use std::collections::{BTreeMap, BTreeSet};

use isotopy_geometry::{Point, sub};

use crate::frame::{Frame, SPECK};
use crate::palette::Palette;
use crate::{Look, Scene, text};

/// A surface is a needle, too thin to see, if two sides of its box as drawn are below this.
const NEEDLE: f64 = 0.004;

/// Why a point is marked.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Spot {
    /// An isolated singular point at which sheets or branches meet.
    Singular,
    /// A component that is one point.
    Solitary,
    /// One that is not singular, or is not to be marked so.
    Plain,
    /// A component too small to see.
    Tiny,
}

/// Bare edges that are drawn alike.
pub(crate) struct Stroke {
    /// A place in the palette.
    pub colour: usize,
    pub is_dashed: bool,
    pub edges: Vec<[u32; 2]>,
}

pub(crate) struct Marks {
    /// Bare edges that are neither singular nor caps: all of a plane curve.
    pub strokes: Vec<Stroke>,
    /// The singular edges, and those of them that are bare.
    pub singular: Vec<[u32; 2]>,
    pub singular_bare: Vec<[u32; 2]>,
    /// In the plane, the edges that have a region on their left.
    pub outline: Vec<[u32; 2]>,
    /// Where sheets reach the faces of the box, and the creases.
    pub rims: Vec<[u32; 2]>,
    pub spots: Vec<(Point, Spot)>,
}

impl Marks {
    /// Unless it `shows_singular`, the marks are those of a scene in which nothing is singular.
    pub fn new(scene: &Scene, frame: &Frame, palette: &Palette, shows_singular: bool) -> Self {
        let (mut spots, singular_edges) = if shows_singular {
            (points(scene), scene.singular_edges)
        } else {
            (scene.points.iter().map(|&v| (scene.at(v), Spot::Plain)).collect(), &[][..])
        };
        for component in scene.components.iter().filter(|c| c.dimension > 0) {
            let [lo, hi] = frame.corners(component.extent);
            let mut sides = sub(hi, lo);
            sides.sort_by(f64::total_cmp);
            // A needle is as hard to see as a speck, unless it is drawn as a line.
            if sides[2] < SPECK || (component.dimension == 2 && sides[1] < NEEDLE) {
                spots.push((component.extent.map(|[lo, hi]| lo.midpoint(hi)), Spot::Tiny));
            }
        }

        let ascending = |[a, b]: [u32; 2]| [a.min(b), a.max(b)];
        let mut singular: Vec<_> = singular_edges.iter().copied().map(ascending).collect();
        singular.sort_unstable();
        let mut strokes: BTreeMap<_, Vec<_>> = BTreeMap::new();
        let (mut singular_bare, mut outline) = (Vec::new(), Vec::new());
        for (e, &edge) in scene.edges.iter().enumerate() {
            let look = scene.look_of_edge(e);
            if scene.dimension == 2 && look.is_boundary() {
                outline.push(edge);
            }
            if singular.binary_search(&ascending(edge)).is_ok() {
                singular_bare.push(edge);
            } else if let Some(colour) = look.colour() {
                let is_dashed = scene.dimension == 2 && matches!(look, Look::StrictBoundary(_));
                strokes.entry((palette.place(colour), is_dashed)).or_default().push(edge);
            }
        }
        let stroke = |((colour, is_dashed), edges)| Stroke { colour, is_dashed, edges };
        let strokes = strokes.into_iter().map(stroke).collect();

        let mut rims = if scene.unit.is_some() { Vec::new() } else { rims(scene) };
        if !scene.creases.is_empty() {
            // The border of a cap is both. Drawn twice, it would look heavier on the web page.
            rims = rims.iter().chain(scene.creases).copied().map(ascending).collect();
            rims.sort_unstable();
            rims.dedup();
        }
        Self { strokes, singular: singular_edges.to_vec(), singular_bare, outline, rims, spots }
    }

    /// The points that are marked for one reason.
    pub fn spots(&self, kind: Spot) -> impl Iterator<Item = Point> {
        self.spots.iter().filter(move |&&(_, spot)| spot == kind).map(|&(at, _)| at)
    }
}

/// The isolated points, and then the other singular points.
fn points(scene: &Scene) -> Vec<(Point, Spot)> {
    let spot = |kind| move |&v: &u32| (scene.at(v), kind);
    if scene.looks.is_none() {
        let isolated = scene.points.iter().map(spot(Spot::Solitary));
        return isolated.chain(scene.singular_points.iter().map(spot(Spot::Singular))).collect();
    }
    let [isolated, singular] =
        [scene.points, scene.singular_points].map(|list| BTreeSet::from_iter(list.iter().copied()));
    let plain = isolated.difference(&singular).map(spot(Spot::Plain));
    let solitary = isolated.intersection(&singular).map(spot(Spot::Solitary));
    plain.chain(solitary).chain(singular.difference(&isolated).map(spot(Spot::Singular))).collect()
}

/// The sides of triangles that lie in a face of the box in which their triangle does not.
fn rims(scene: &Scene) -> Vec<[u32; 2]> {
    let [x, y, z] = scene.bounds;
    let on = |c: f64, [lo, hi]: [f64; 2]| u8::from(c == lo) | u8::from(c == hi) << 1;
    let mask = |p: &Point| on(p[0], x) | on(p[1], y) << 2 | on(p[2], z) << 4;
    let faces: Vec<u8> = scene.vertices.iter().map(mask).collect();
    let mut rims = Vec::new();
    for &[a, b, c] in scene.triangles {
        for [a, b, c] in [[a, b, c], [b, c, a], [c, a, b]] {
            if faces[a as usize] & faces[b as usize] & !faces[c as usize] != 0 {
                rims.push([a, b]);
            }
        }
    }
    rims
}

impl Spot {
    /// What it is and where, in words.
    pub fn caption(self, scene: &Scene, at: Point) -> String {
        let name = match self {
            Self::Singular => "singular point",
            Self::Solitary | Self::Plain => "isolated point",
            Self::Tiny => "small component",
        };
        format!("{name} at {}", text::position(scene, at))
    }
}
