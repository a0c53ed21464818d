//! The layout of a plane curve's picture, which SVG and PNG both draw. Lengths are in pixels,
//! with y downwards.

use super::scene::{self, Colour, Frame, Marks, Spot};
use super::text;
use crate::star::Stars;
use crate::{Mesh, VertexId};

/// The width of a character, as a share of the font's size.
pub(super) const ADVANCE: f64 = 0.6;

pub(super) enum Shape {
    /// Polylines, with round joins and ends.
    Lines { class: &'static str, paths: Vec<Vec<[f64; 2]>>, width: f64, colour: Colour },
    /// A circle, filled or not, with an outline.
    Dot {
        spot: Spot,
        caption: String,
        at: [f64; 2],
        radius: f64,
        fill: Option<Colour>,
        outline: (f64, Colour),
    },
    /// One line of text, centred vertically on `at`, with this share of it to the left.
    Text { text: String, at: [f64; 2], size: f64, share: f64 },
}

/// The shapes of the picture, from back to front. `heading` keeps room above for a line of text.
pub(super) fn shapes(mesh: &Mesh, size: [u32; 2], heading: bool) -> Vec<Shape> {
    let [width, height] = size.map(f64::from);
    let em = width.min(height) / 56.0;
    let (frame, bounds) = (Frame::new(mesh), mesh.bounds());
    let ticks = [0, 1].map(|axis| ticks(bounds[axis], 9.0 * frame.half[axis].sqrt()));
    let longest = ticks
        .each_ref()
        .map(|ticks| ticks.iter().map(|t| t.1.len()).max().unwrap_or(1) as f64 * ADVANCE * em);
    let (left, right) =
        (longest[1].max(longest[0] / 2.0) + 2.0 * em, (longest[0] / 2.0).max(1.5 * em) + em);
    let (top, bottom) = (if heading { 4.6 } else { 2.8 } * em, 3.0 * em);
    let room = [width - left - right, height - top - bottom];
    let zoom = (room[0] / frame.half[0]).min(room[1] / frame.half[1]) / 2.0;
    let pixel = |p: [f64; 3]| {
        let [x, y, _] = frame.place(p);
        [left + room[0] / 2.0 + zoom * x, top + room[1] / 2.0 - zoom * y]
    };
    let ([x0, y0], [x1, y1]) =
        (pixel(bounds.map(|side| side[0])), pixel(bounds.map(|side| side[1])));

    let (mut grid, mut axes, mut shapes) = (Vec::new(), Vec::new(), Vec::new());
    let mut label = |text: &str, at, share| {
        shapes.push(Shape::Text { text: text.to_owned(), at, size: em, share })
    };
    for (axis, ticks) in ticks.iter().enumerate() {
        let mut last = f64::NEG_INFINITY;
        for (value, text) in ticks {
            let [x, y] = pixel([*value; 3]);
            let line = if axis == 0 { vec![[x, y0], [x, y1]] } else { vec![[x0, y], [x1, y]] };
            if *value == 0.0 { &mut axes } else { &mut grid }.push(line);
            if axis == 1 {
                label(text, [x0 - 0.7 * em, y], 1.0);
            } else if x - last > longest[0] + em {
                label(text, [x, y0 + 1.3 * em], 0.5);
                last = x;
            }
        }
    }
    label("x", [x1 + 0.9 * em, y0], 0.0);
    label("y", [x0, y1 - 1.3 * em], 0.5);

    let marks = Marks::new(mesh, &frame);
    let trace = |edges: &[[u32; 2]]| {
        let place = |chain: Vec<u32>| chain.into_iter().map(|v| pixel(mesh[VertexId(v)])).collect();
        chains(edges, mesh.vertices().len()).into_iter().map(place).collect()
    };
    for (class, paths, width, colour) in [
        ("grid", grid, 0.06, scene::GRID),
        ("axes", axes, 0.08, scene::FRAME),
        ("box", vec![vec![[x0, y0], [x1, y0], [x1, y1], [x0, y1], [x0, y0]]], 0.08, scene::FRAME),
        ("curve", trace(&marks.curves), 0.17, scene::CURVE),
        ("singular", trace(&marks.singular), 0.17, scene::SINGULAR),
    ] {
        shapes.push(Shape::Lines { class, paths, width: width * em, colour });
    }
    for &(at, spot) in &marks.spots {
        let (radius, fill, outline) = match spot {
            Spot::Singular => (0.36, Some(scene::SINGULAR), (0.08 * em, scene::PAPER)),
            Spot::Solitary => (0.3, Some(scene::PAPER), (0.17 * em, scene::SINGULAR)),
            Spot::Tiny => (0.65, None, (0.11 * em, scene::TINY)),
        };
        let caption = spot.caption(mesh, at);
        shapes.push(Shape::Dot {
            spot,
            caption,
            at: pixel(at),
            radius: radius * em,
            fill,
            outline,
        });
    }
    shapes
}

/// At most about `count` round numbers in a range, with their labels.
fn ticks([lo, hi]: [f64; 2], count: f64) -> Vec<(f64, String)> {
    let least =
        (hi / count - lo / count).max(4.0 * f64::EPSILON * lo.abs().max(hi.abs())).max(1e-320);
    let exponent = least.log10().floor() as i32;
    // Parsing a decimal gives the nearest float to it, which prints as that decimal again.
    let value = |digits: i64| format!("{digits}e{exponent}").parse().unwrap_or(f64::NAN);
    let step = [1, 2, 5].into_iter().find(|&step| value(step) >= least).unwrap_or(10);
    let first = (lo / value(step)).floor() as i64;
    let values = (first..first + 16).map(|k| value(k * step)).filter(|x| (lo..=hi).contains(x));
    values.map(|x| (x, text::number(x))).collect()
}

/// Joins edges into polylines, which break at vertices that have other than two.
fn chains(edges: &[[u32; 2]], vertex_count: usize) -> Vec<Vec<u32>> {
    let ends = edges.as_flattened();
    let stars = Stars::new(ends, vertex_count, |v| Some(v as usize));
    let breaks = (0..ends.len()).filter(|&end| stars.at(ends[end] as usize).len() != 2);
    let mut walked = vec![false; edges.len()];
    let mut chains = Vec::new();
    for mut end in breaks.chain(0..ends.len()) {
        let mut chain = Vec::new();
        while !std::mem::replace(&mut walked[end / 2], true) {
            if chain.is_empty() {
                chain.push(ends[end]);
            }
            chain.push(ends[end ^ 1]);
            if let &[a, b] = stars.at(ends[end ^ 1] as usize) {
                end = if a as usize == end ^ 1 { b } else { a } as usize;
            }
        }
        chains.extend((!chain.is_empty()).then_some(chain));
    }
    chains
}
