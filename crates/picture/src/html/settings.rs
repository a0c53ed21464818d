//! The numbers that the scripts of a page read. `renderer.js` gives their types, as `Scene`.

use isotopy_geometry::single;

use crate::frame::{Focus, Frame};
use crate::marks::Marks;
use crate::palette::{self, Palette};
use crate::rulers::Rulers;
use crate::{Colour, Picture, Scene};

pub(super) fn json(
    scene: &Scene,
    picture: &Picture,
    frame: &Frame,
    marks: &Marks,
    palette: &Palette,
) -> String {
    let Focus { centre, share, .. } = frame.focus(scene);
    let is_dark = picture.background.map_or("null".to_owned(), |_| palette.is_dark.to_string());
    let curve = |number| {
        let [on_light, on_dark] = [false, true].map(|is_dark| palette.curve_on(number, is_dark));
        [("onLight", light(on_light)), ("onDark", light(on_dark))]
    };
    let strokes = marks.strokes.iter().map(|stroke| {
        object(curve(stroke.colour).into_iter().chain([
            ("isDashed", stroke.is_dashed.to_string()),
            ("number", stroke.colour.to_string()),
        ]))
    });
    let landmarks =
        scene.landmarks.iter().map(|landmark| format!("{:?}", single(frame.place(landmark.at))));
    let colours = [
        ("region", palette.front(0)),
        ("singular", palette.singular),
        ("frame", palette.frame),
        ("cap", palette::CAP),
        ("tiny", palette::TINY),
        ("rim", palette::RIM),
    ];
    object([
        ("half", format!("{:?}", frame.half)),
        ("bounds", format!("{:?}", scene.bounds)),
        ("view", format!("{:?}", picture.view)),
        ("centre", format!("{centre:?}")),
        ("share", format!("{share:?}")),
        ("isFlat", (scene.dimension == 2).to_string()),
        ("isSet", scene.looks.is_some().to_string()),
        ("isDark", is_dark),
        ("colours", object(colours.map(|(name, colour)| (name, light(colour))))),
        ("regionOpacity", format!("{:?}", palette::REGION_OPACITY)),
        ("curve", object(curve(0))),
        ("strokes", list(strokes)),
        ("sheets", sheets(scene, marks, palette)),
        ("landmarks", list(landmarks)),
        ("rulers", if scene.dimension == 3 { rulers(scene, frame) } else { "[]".to_owned() }),
    ])
}

/// For each look that has triangles, their count and colours.
fn sheets(scene: &Scene, marks: &Marks, palette: &Palette) -> String {
    let looks = scene.all_looks();
    let mut counts = vec![0; looks.len()];
    (0..scene.triangles.len()).for_each(|t| counts[scene.place_of_look(t)] += 1);
    let sheets = looks.iter().zip(counts).zip(scene.sides(&marks.strokes, palette));
    list(sheets.filter(|&((_, count), _)| count > 0).map(|((look, count), [back, front])| {
        object([
            ("count", count.to_string()),
            ("number", look.colour().map_or("null".to_owned(), |number| number.to_string())),
            ("front", light(front)),
            ("back", light(back)),
            ("isBoundary", look.is_boundary().to_string()),
        ])
    }))
}

fn rulers(scene: &Scene, frame: &Frame) -> String {
    let Rulers { sides, scales, .. } = Rulers::new(scene, frame);
    list(sides.iter().zip(scales).map(|(side, scales)| {
        let tick = |(at, number): &(f64, String)| format!(r#"[{at:?},"{number}"]"#);
        let scales = scales.iter().map(|scale| list(scale.iter().map(tick)));
        object([("side", format!("{side:?}")), ("scales", list(scales))])
    }))
}

fn light(colour: Colour) -> String {
    format!("{:?}", colour.linear())
}

fn list(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", Vec::from_iter(items).join(","))
}

fn object(fields: impl IntoIterator<Item = (&'static str, String)>) -> String {
    let fields = fields.into_iter().map(|(name, value)| format!(r#""{name}":{value}"#));
    format!("{{{}}}", Vec::from_iter(fields).join(","))
}
