//! A web page that holds the scene and a WebGL viewer, and loads nothing.
//!
//! The caller's text goes only into the page's markup, escaped. The script reads only numbers,
//! and the names of the axes from that markup.

mod arrays;
mod drawing;
mod settings;

use std::io::Write;

use base64::prelude::{BASE64_STANDARD, Engine};
use isotopy_base::Context;
use isotopy_geometry::single;
use rayon::prelude::*;

use crate::frame::Frame;
use crate::marks::{Marks, Spot};
use crate::palette::Palette;
use crate::picture::Sink;
use crate::scene::LandmarkKind;
use crate::text::{self, markup};
use crate::{Error, Landmark, Picture, Scene};

pub use drawing::Drawing;

/// Records that one thread encodes at a time. A multiple of three makes whole groups of three
/// bytes, so that only the last run is padded.
const RUN: usize = 3 * 4096;
/// Runs that are held in memory together.
const BATCH: usize = 16;

/// Past this, the text of the triangles is longer than the longest string a browser can hold.
const MAX_TRIANGLES: usize = 30_000_000;

const HEAD: &str = include_str!("html/head.html");
const STYLE: &str = include_str!("html/style.css");
const STAGE: &str = include_str!("html/stage.html");
/// They are joined into one, in this order.
const SCRIPTS: [&str; 6] = [
    include_str!("html/shaders.js"),
    include_str!("html/renderer.js"),
    include_str!("html/camera.js"),
    include_str!("html/axes.js"),
    include_str!("html/stage.js"),
    include_str!("html/viewer.js"),
];

/// The viewer fits the box into a square, whatever the shape of the window.
const SQUARE: [u32; 2] = [1, 1];

pub(crate) fn write(scene: &Scene, picture: &Picture, sink: &mut Sink) -> Result<(), Error> {
    if scene.triangles.len().max(scene.edges.len() * 2) > MAX_TRIANGLES {
        return Err(Error::TooLarge { what: "more than 30 million triangles" });
    }
    let palette = Palette::new(picture);
    let frame = Frame::new(scene, SQUARE);
    // The singular set is always there, for its button to show.
    let marks = Marks::new(scene, &frame, &palette, true);
    let is_set = scene.looks.is_some();
    let names = if is_set { ["Plane set", "Set"] } else { ["Plane curve", "Surface"] };
    let title =
        markup(if picture.title.is_empty() { names[scene.dimension - 2] } else { &picture.title });
    write!(sink, "{HEAD}<title>{title}</title>\n<style>\n{STYLE}</style>\n</head>\n")?;
    stage(scene, picture, &palette, sink)?;

    writeln!(sink, "<aside id=\"panel\">\n<h1>{title}</h1>")?;
    let block = |id, text| format!("<pre id=\"{id}\">\n{}</pre>", markup(text));
    let captions = [picture.shown_equation(), &picture.equation];
    if let Some(shown) = captions.into_iter().find(|text| !text.is_empty()) {
        let heading = if is_set { "Condition" } else { "Equation" };
        writeln!(sink, "<h2>{heading}</h2>\n{}", block("equation", shown))?;
        if shown != picture.equation && !picture.equation.is_empty() {
            let expanded = block("expanded", &picture.equation);
            writeln!(sink, "<details><summary>As it was read</summary>{expanded}</details>")?;
        }
    }
    if !picture.report.is_empty() {
        writeln!(sink, "<h2>Report</h2>\n{}", block("report", &picture.report))?;
    }
    places(scene, &frame, &marks, sink)?;
    writeln!(sink, "</aside>")?;

    let settings = settings::json(scene, picture, &frame, &marks, &palette);
    writeln!(sink, r#"<script type="application/json" id="scene">{settings}</script>"#)?;
    arrays::write(scene, &frame, &marks, &mut Embedded { sink, context: &picture.context })?;
    let script = SCRIPTS.join("\n");
    Ok(write!(sink, "<script>\n\"use strict\";\n{script}</script>\n</body>\n</html>\n")?)
}

/// Opens the body, and writes the canvases with their controls in their first state.
fn stage(
    scene: &Scene,
    picture: &Picture,
    palette: &Palette,
    sink: &mut Sink,
) -> Result<(), Error> {
    let kind = if scene.dimension == 2 { "curve" } else { "surface" };
    write!(sink, "<body class=\"{kind}{}\"", if picture.compact { " compact closed" } else { "" })?;
    for axis in 0..3 {
        write!(sink, " data-axis{axis}=\"{}\"", markup(&scene.axis_name(axis)))?;
    }
    if picture.background.is_some() {
        let Palette { paper, ink, frame, .. } = *palette;
        let rule = frame.over(paper, 0.5);
        write!(sink, " style=\"--near: {paper}; --far: {paper}; --label: {ink}; --rule: {rule}; ")?;
        write!(sink, "--ruler: {frame}\"")?;
    }
    let checked = |is_on| if is_on { " checked" } else { "" };
    let stage = STAGE.replace(" {box}", checked(picture.shows_box));
    Ok(write!(sink, ">\n{}", stage.replace(" {singular}", checked(picture.shows_singular)))?)
}

/// The lists of places that a click flies to.
fn places(scene: &Scene, frame: &Frame, marks: &Marks, sink: &mut Sink) -> Result<(), Error> {
    let small = |at| Landmark { kind: LandmarkKind::SmallComponent, at, note: String::new() };
    let [mut points, mut arcs, mut specks] = [Vec::new(), Vec::new(), Vec::new()];
    for landmark in scene.landmarks.iter().cloned().chain(marks.spots(Spot::Tiny).map(small)) {
        let position = |at| text::position(scene, at);
        let (list, name) = match landmark.kind {
            LandmarkKind::SingularPoint => (&mut points, position(landmark.at)),
            LandmarkKind::SingularCurve { ends: None } => (&mut arcs, "closed".to_owned()),
            LandmarkKind::SingularCurve { ends: Some(ends) } => {
                (&mut arcs, ends.map(position).join(" to "))
            }
            LandmarkKind::SmallComponent => (&mut specks, position(landmark.at)),
        };
        let at = single(frame.place(landmark.at));
        let note = markup(&landmark.note);
        list.push(format!(
            "<li><button data-at=\"{at:?}\">{name} <span>{note}</span></button></li>"
        ));
    }
    for (id, heading, list) in [
        ("points", "Singular points", points),
        ("arcs", "Singular curves", arcs),
        ("specks", "Small components", specks),
    ] {
        if !list.is_empty() {
            writeln!(sink, "<h2>{heading} <span>{}</span></h2>", list.len())?;
            writeln!(sink, "<ol id=\"{id}\">\n{}\n</ol>", list.join("\n"))?;
        }
    }
    Ok(())
}

/// Writes each array in Base64, in an element that the browser does not run.
struct Embedded<'a, 'b> {
    sink: &'a mut Sink<'b>,
    context: &'a Context,
}

impl arrays::Store for Embedded<'_, '_> {
    fn array(
        &mut self,
        name: &str,
        count: usize,
        encode: impl Fn(usize, &mut Vec<u8>) + Sync,
    ) -> Result<(), Error> {
        let Self { sink, context } = self;
        write!(sink, r#"<script type="application/octet-stream" id="data-{name}">"#)?;
        let encode_run = |&start: &usize| {
            let mut bytes = Vec::new();
            (start..count.min(start + RUN)).for_each(|k| encode(k, &mut bytes));
            BASE64_STANDARD.encode(bytes)
        };
        let starts: Vec<usize> = (0..count).step_by(RUN).collect();
        for batch in starts.chunks(BATCH) {
            context.check()?;
            let texts: Vec<String> = batch.par_iter().map(encode_run).collect();
            texts.iter().try_for_each(|text| sink.write_all(text.as_bytes()))?;
        }
        Ok(writeln!(sink, "</script>")?)
    }
}
