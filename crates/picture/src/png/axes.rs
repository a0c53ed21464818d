//! Where the rulers and their numbers go, for one camera. `axes.js` does the same in the viewer.

use isotopy_geometry::Point;

use super::camera::Camera;
use crate::Colour;
use crate::font::{self, Label};
use crate::rulers::{Rulers, Scale};

/// Lengths in ems: a tick, the distance from a ruler to its numbers, and the least gap between two
/// labels.
const TICK: f64 = 0.3;
const OFFSET: f64 = 0.6;
const GAP: f64 = 0.3;
/// A ruler that looks shorter than this, in ems, is left out.
const SHORTEST: f64 = 2.0;
/// Breaks the tie between two edges that are equally low, or equally far left.
const TIE: f64 = 0.01;

#[derive(Default)]
pub(super) struct Axes {
    /// The rulers and their ticks, as the camera projects them.
    pub lines: Vec<[Point; 2]>,
    pub labels: Vec<Label>,
}

impl Axes {
    pub(super) fn new(rulers: &Rulers, camera: &Camera, em: f64, colour: Colour) -> Self {
        let mut axes = Self::default();
        // Where two rulers meet, the first keeps its number.
        for axis in [2, 0, 1] {
            let Some(ruler) = Ruler::new(rulers, axis, camera, em, colour) else { continue };
            axes.lines.push(rulers.sides[axis].map(|c| ruler.point(c)));

            let numbers = |scale: &Scale| {
                Vec::from_iter(scale.iter().map(|(c, text)| ruler.label(text, *c, OFFSET * em)))
            };
            let has_room = |scale: &&Scale| {
                numbers(scale).array_windows().all(|[a, b]| !collide(a, b, 2.0 * GAP * em))
            };
            let mut depth: f64 = 0.0;
            if let Some(scale) = rulers.scales[axis].iter().find(has_room) {
                for (&(c, _), number) in scale.iter().zip(numbers(scale)) {
                    let [x, y, z] = ruler.point(c);
                    let [dx, dy] = ruler.outward.map(|d| d * TICK * em);
                    axes.lines.push([[x, y, z], [x + dx, y + dy, z]]);
                    depth = depth.max(ruler.depth(&number.text));
                    axes.add(number, em);
                }
            }
            let [lo, hi] = rulers.sides[axis];
            let distance = (OFFSET + 2.0 * GAP) * em + depth;
            axes.add(ruler.label(&rulers.names[axis], lo.midpoint(hi), distance), em);
        }
        axes
    }

    /// Adds a label, unless it would touch another.
    fn add(&mut self, label: Label, em: f64) {
        if self.labels.iter().all(|other| !collide(other, &label, GAP * em)) {
            self.labels.push(label);
        }
    }
}

/// Whether two labels are nearer than `gap` both across and down.
fn collide(a: &Label, b: &Label, gap: f64) -> bool {
    a.extent().into_iter().zip(b.extent()).all(|(a, b)| a[0] < b[1] + gap && b[0] < a[1] + gap)
}

/// The edge that carries the numbers of an axis.
struct Ruler<'a> {
    camera: &'a Camera,
    axis: usize,
    /// Its middle.
    middle: Point,
    /// The unit vector in the picture that is across it, and away from the box.
    outward: [f64; 2],
    em: f64,
    colour: Colour,
}

impl<'a> Ruler<'a> {
    /// Of the edges on the outline of the box, which nothing in it can cover, the lowest; or for z
    /// the leftmost. There is none for an axis that points at the eye.
    fn new(
        rulers: &Rulers,
        axis: usize,
        camera: &'a Camera,
        em: f64,
        colour: Colour,
    ) -> Option<Self> {
        let centre = rulers.sides.map(|[lo, hi]| lo.midpoint(hi));
        let others = [(axis + 1) % 3, (axis + 2) % 3];
        let middle_on_outline = |ends: [usize; 2]| {
            let mut middle = centre;
            let [first, second] = [0, 1].map(|k| {
                let other = others[k];
                middle[other] = rulers.sides[other][ends[k]];
                camera.is_beyond(other, middle[other], middle[other] - centre[other])
            });
            (first != second).then_some(middle)
        };
        let merit = |middle: &Point| {
            let [x, y, _] = camera.project(*middle);
            if axis == 2 { TIE * y - x } else { y - TIE * x }
        };
        let middles = [[0, 0], [0, 1], [1, 0], [1, 1]].into_iter().filter_map(middle_on_outline);
        let middle = middles.max_by(|a, b| merit(a).total_cmp(&merit(b)))?;

        let mut ruler = Self { camera, axis, middle, outward: [0.0; 2], em, colour };
        let [a, b] = rulers.sides[axis].map(|c| ruler.point(c));
        let across = [a[1] - b[1], b[0] - a[0]];
        let length = libm::hypot(across[0], across[1]);
        let inside = camera.project(centre);
        let side = (across[0] * (a[0] - inside[0]) + across[1] * (a[1] - inside[1])).signum();
        ruler.outward = across.map(|c| side * c / length);
        (length >= SHORTEST * em).then_some(ruler)
    }

    /// Where the camera sees its point with this coordinate.
    fn point(&self, coordinate: f64) -> Point {
        let mut point = self.middle;
        point[self.axis] = coordinate;
        self.camera.project(point)
    }

    /// How much room a text takes in the outward direction.
    fn depth(&self, text: &str) -> f64 {
        self.em * (font::width(text) * self.outward[0].abs() + self.outward[1].abs())
    }

    /// A text beside a point of the ruler, which comes just within `distance` of the ruler.
    fn label(&self, text: &str, coordinate: f64, distance: f64) -> Label {
        let point = self.point(coordinate);
        let at = [0, 1].map(|i| point[i] + self.outward[i] * (distance + self.depth(text) / 2.0));
        Label::centred(text, at, self.em, self.colour)
    }
}
