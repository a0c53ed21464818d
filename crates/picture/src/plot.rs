//! The layout of a plane curve's picture, which SVG and PNG both draw. Lengths are in pixels,
//! with y downwards.

use crate::chains::{chains, loops};
use crate::font::{self, Label};
use crate::frame::Frame;
use crate::heading::Heading;
use crate::marks::{Marks, Spot};
use crate::palette::{self, Palette};
use crate::ticks::{Tick, ticks};
use crate::{Colour, Picture, Scene};

/// About the most numbered lines across the longer side of the box.
const TICKS: f64 = 9.0;
/// The least room for each, in units of the font's size.
const TICK_SPACING: f64 = 2.5;
/// The lengths of a dash and of the gap after it, in units of the font's size. Round ends take the
/// line's width from the gap.
const DASHES: [f64; 2] = [0.55, 0.55];

pub(crate) enum Shape {
    /// What some loops wind around.
    Region {
        loops: Vec<Vec<[f64; 2]>>,
        colour: Colour,
    },
    /// Polylines, with round joins and ends. They may have dashes, and gaps, of two lengths.
    Lines {
        class: &'static str,
        paths: Vec<Vec<[f64; 2]>>,
        width: f64,
        colour: Colour,
        dashes: Option<[f64; 2]>,
    },
    /// A circle, filled or not, with an outline.
    Dot {
        spot: Spot,
        caption: String,
        at: [f64; 2],
        radius: f64,
        fill: Option<Colour>,
        outline: (f64, Colour),
    },
    Text(Label),
}

/// The shapes of the picture, from back to front.
pub(crate) fn shapes(scene: &Scene, picture: &Picture, palette: &Palette) -> Vec<Shape> {
    let heading = Heading::new(picture, palette);
    let plot = Plot::new(scene, picture, heading.height);
    let marks = Marks::new(scene, &plot.frame, palette, picture.shows_singular);
    let em = plot.em;
    let mut shapes = Vec::from_iter(heading.labels.into_iter().map(Shape::Text));
    if plot.is_numbered {
        shapes.extend(plot.numbers(palette.ink).into_iter().map(Shape::Text));
    }

    let place = |chain: Vec<u32>| chain.into_iter().map(|v| plot.pixel(scene.at(v))).collect();
    let trace = |edges: &[[u32; 2]]| chains(edges).into_iter().map(place).collect();
    if !marks.outline.is_empty() {
        let loops = loops(&marks.outline).into_iter().map(place).collect();
        shapes.push(Shape::Region { loops, colour: palette.region() });
    }
    if picture.shows_box {
        shapes.extend(plot.grid(palette));
    }
    let curve = |class, edges, colour, dashes| Shape::Lines {
        class,
        paths: trace(edges),
        width: 0.17 * em,
        colour,
        dashes,
    };
    for stroke in &marks.strokes {
        let class = if stroke.is_dashed { "curve strict" } else { "curve" };
        let dashes = stroke.is_dashed.then(|| DASHES.map(|length| length * em));
        shapes.push(curve(class, &stroke.edges, palette.curve(stroke.colour), dashes));
    }
    shapes.push(curve("singular", &marks.singular, palette.singular, None));
    for &(at, spot) in &marks.spots {
        let (radius, fill, outline) = match spot {
            Spot::Singular => (0.36, Some(palette.singular), (0.08 * em, palette.paper)),
            Spot::Solitary => (0.3, Some(palette.paper), (0.17 * em, palette.singular)),
            Spot::Plain => (0.36, Some(palette.curve(0)), (0.08 * em, palette.paper)),
            Spot::Tiny => (0.65, None, (0.11 * em, palette::TINY)),
        };
        let caption = spot.caption(scene, at);
        shapes.push(Shape::Dot {
            spot,
            caption,
            at: plot.pixel(at),
            radius: radius * em,
            fill,
            outline,
        });
    }
    shapes
}

/// Where the box is in the picture, and its ticks.
struct Plot<'a> {
    scene: &'a Scene<'a>,
    frame: Frame,
    em: f64,
    ticks: [Vec<Tick>; 2],
    is_numbered: bool,
    /// The pixel at the middle of the box.
    middle: [f64; 2],
    /// Pixels to a unit as drawn.
    zoom: f64,
}

impl<'a> Plot<'a> {
    /// Fits the box below a heading of this height.
    fn new(scene: &'a Scene<'a>, picture: &Picture, heading: f64) -> Self {
        let [width, height] = picture.size.map(f64::from);
        let em = font::em(picture.size);
        let frame = Frame::new(scene, picture.size);
        // The middle and the zoom, given the margins on the left, right, top and bottom in ems.
        let fit = |margins: [f64; 4]| {
            let [left, right, top, bottom] = margins.map(|margin| margin * em);
            let room = [width - left - right, height - heading - top - bottom];
            let zoom = (room[0] / frame.half[0]).min(room[1] / frame.half[1]) / 2.0;
            ([left + room[0] / 2.0, heading + top + room[1] / 2.0], zoom)
        };
        let bare = fit([1.5; 4]);
        let ticks = [0, 1].map(|axis| {
            let most = 2.0 * frame.half[axis] * bare.1 / (TICK_SPACING * em);
            ticks(scene.bounds[axis], (TICKS * frame.half[axis].sqrt()).min(most).max(2.0))
        });

        // The margins leave room for the widest label on each axis, unless that is half the picture.
        let widest = ticks.each_ref().map(|ticks| widest(ticks));
        let names = [0, 1].map(|axis| font::width(&scene.axis_name(axis)));
        let left = widest[1].max(widest[0] / 2.0).max(names[1] / 2.0) + 2.0;
        let right = (widest[0] / 2.0).max(names[0] + 0.9) + 1.0;
        let has_room = font::has_text(picture.size) && (left + right) * em < width / 2.0;
        let is_numbered = picture.shows_box && has_room;
        let (middle, zoom) = if is_numbered { fit([left, right, 2.5, 3.0]) } else { bare };
        Self { scene, frame, em, ticks, is_numbered, middle, zoom }
    }

    fn pixel(&self, point: [f64; 3]) -> [f64; 2] {
        let [x, y, _] = self.frame.place(point);
        [self.middle[0] + self.zoom * x, self.middle[1] - self.zoom * y]
    }

    /// The pixels at the least and the greatest corner of the box.
    fn corners(&self) -> [[f64; 2]; 2] {
        [0, 1].map(|end| self.pixel(self.scene.bounds.map(|side| side[end])))
    }

    /// A line at each tick, and the box.
    fn grid(&self, palette: &Palette) -> [Shape; 3] {
        let [[x0, y0], [x1, y1]] = self.corners();
        let (mut grid, mut axes) = (Vec::new(), Vec::new());
        for (axis, ticks) in self.ticks.iter().enumerate() {
            for &(value, _) in ticks {
                let [x, y] = self.pixel([value; 3]);
                let line = if axis == 0 { vec![[x, y0], [x, y1]] } else { vec![[x0, y], [x1, y]] };
                if value == 0.0 { &mut axes } else { &mut grid }.push(line);
            }
        }
        let outline = vec![vec![[x0, y0], [x1, y0], [x1, y1], [x0, y1], [x0, y0]]];
        let lines = |class, paths, width: f64, colour| Shape::Lines {
            class,
            paths,
            width: width * self.em,
            colour,
            dashes: None,
        };
        [
            lines("grid", grid, 0.06, palette.grid),
            lines("axes", axes, 0.08, palette.frame),
            lines("box", outline, 0.08, palette.frame),
        ]
    }

    /// The numbers and names of the axes. A number that would touch the one before is left out.
    fn numbers(&self, colour: Colour) -> Vec<Label> {
        let [[x0, y0], [x1, y1]] = self.corners();
        let em = self.em;
        let label =
            |text: &str, at, share| Label { text: text.into(), at, share, size: em, colour };
        let mut labels = Vec::new();
        for (axis, spacing) in [widest(&self.ticks[0]) + 1.0, 1.2].into_iter().enumerate() {
            let mut last = f64::NEG_INFINITY;
            for (value, text) in &self.ticks[axis] {
                let at @ [x, y] = self.pixel([*value; 3]);
                if (at[axis] - last).abs() > spacing * em {
                    last = at[axis];
                    labels.push(match axis {
                        0 => label(text, [x, y0 + 1.3 * em], 0.5),
                        _ => label(text, [x0 - 0.7 * em, y], 1.0),
                    });
                }
            }
        }
        labels.push(label(&self.scene.axis_name(0), [x1 + 0.9 * em, y0], 0.0));
        labels.push(label(&self.scene.axis_name(1), [x0, y1 - 1.3 * em], 0.5));
        labels
    }
}

/// The width of the widest number, in ems.
fn widest(ticks: &[Tick]) -> f64 {
    ticks.iter().map(|(_, text)| font::width(text)).fold(0.0, f64::max)
}
