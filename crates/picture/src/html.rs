//! A web page that holds the scene and a WebGL viewer, and loads nothing.
//!
//! The caller's text goes only into the page's markup, escaped. The script reads only numbers,
//! and the names of the axes from that markup.

mod settings;

use std::io::Write;

use base64::prelude::{BASE64_STANDARD, Engine};
use isotopy_base::Context;
use isotopy_geometry::{Point, length, single, sub};
use rayon::prelude::*;

use crate::chains::chains;
use crate::frame::Frame;
use crate::marks::{Marks, Spot, Stroke};
use crate::normals::Normals;
use crate::palette::Palette;
use crate::picture::Sink;
use crate::scene::LandmarkKind;
use crate::text::{self, markup};
use crate::{Error, Landmark, Picture, Scene};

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
const SCRIPTS: [&str; 5] = [
    include_str!("html/shaders.js"),
    include_str!("html/renderer.js"),
    include_str!("html/camera.js"),
    include_str!("html/axes.js"),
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
    geometry(scene, &frame, &marks, &picture.context, sink)?;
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

/// The arrays that `renderer.js` draws, under the names and in the layouts that it reads.
fn geometry(
    scene: &Scene,
    frame: &Frame,
    marks: &Marks,
    context: &Context,
    sink: &mut Sink,
) -> Result<(), Error> {
    let at = |v: u32| frame.place(scene.at(v));

    // WebGL has one normal a vertex, so there is a record for each normal: a position in `f32`, a
    // direction in `i16`, and padding to 20 bytes.
    let normals = Normals::of(scene);
    let owners = normals.owners(scene);
    let count = if scene.triangles.is_empty() { 0 } else { normals.directions.len() };
    array(sink, context, "vertices", count, |n, record| {
        let vertex =
            n.checked_sub(scene.vertices.len()).map_or(n as u32, |further| owners[further]);
        record.extend_from_slice(bytes(at(vertex)).as_flattened());
        let normal = frame.normal(normals.directions[n]);
        let normal = normal.map(|c| ((c * f64::from(i16::MAX)) as i16).to_le_bytes());
        record.extend_from_slice(normal.as_flattened());
        record.extend([0; 2]);
    })?;
    // The triangles of one look are drawn together.
    let mut order: Vec<u32> = (0..scene.triangles.len() as u32).collect();
    order.sort_by_key(|&t| scene.place_of_look(t as usize));
    array(sink, context, "triangles", order.len(), |k, record| {
        let t = order[k] as usize;
        record.extend_from_slice(normals.corners[t].map(u32::to_le_bytes).as_flattened());
    })?;

    let lines = |edges: &[[u32; 2]]| Vec::from_iter(edges.iter().map(|edge| edge.map(at)));
    for (k, Stroke { is_dashed, edges, .. }) in marks.strokes.iter().enumerate() {
        let list = if *is_dashed { with_lengths(edges, at) } else { lines(edges) };
        pairs(sink, context, &format!("stroke{k}"), &list)?;
    }
    let spots = |kind| marks.spots(kind).map(|at| [frame.place(at); 2]).collect();
    let lists: [(_, Vec<[Point; 2]>); 9] = [
        ("box", frame.edges().to_vec()),
        ("rims", lines(&marks.rims)),
        ("outline", lines(&marks.outline)),
        ("singular", lines(&marks.singular)),
        // What stays of the singular edges when the singular set is hidden.
        ("whiskers", lines(&marks.singular_bare)),
        ("nodes", spots(Spot::Singular)),
        ("solitary", spots(Spot::Solitary)),
        ("dots", spots(Spot::Plain)),
        ("tiny", spots(Spot::Tiny)),
    ];
    lists.iter().try_for_each(|(name, list)| pairs(sink, context, name, list))
}

/// Edges in the plane, with the length along their chain in place of z. It says where dashes fall.
fn with_lengths(edges: &[[u32; 2]], at: impl Fn(u32) -> Point) -> Vec<[Point; 2]> {
    let mut list = Vec::new();
    for chain in chains(edges) {
        let mut start = 0.0;
        for ends in chain.array_windows() {
            let [a, b] = ends.map(&at);
            let end = start + length(sub(b, a));
            list.push([[a[0], a[1], start], [b[0], b[1], end]]);
            start = end;
        }
    }
    list
}

fn bytes(p: Point) -> [[u8; 4]; 3] {
    single(p).map(f32::to_le_bytes)
}

/// Writes lines or points, which are both pairs of positions.
fn pairs(sink: &mut Sink, context: &Context, name: &str, list: &[[Point; 2]]) -> Result<(), Error> {
    array(sink, context, name, list.len(), |k, record| {
        record.extend(list[k].map(bytes).as_flattened().as_flattened())
    })
}

/// Writes records in Base64, in an element that the browser does not run.
fn array(
    sink: &mut Sink,
    context: &Context,
    name: &str,
    count: usize,
    encode: impl Fn(usize, &mut Vec<u8>) + Sync,
) -> Result<(), Error> {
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
