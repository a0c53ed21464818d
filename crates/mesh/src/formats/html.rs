//! A web page that holds the mesh and a WebGL viewer, and loads nothing.
//!
//! The caller's text goes only into the page's markup, escaped. The script reads only numbers.

use super::rounding::single;
use super::scene::{self, Focus, Frame, Marks, Spot};
use super::text::{self, markup};
use super::{Format, Sink, WriteError, WriteOptions};
use crate::vector::Vector;
use crate::{Mesh, VertexId};
use base64::prelude::{BASE64_STANDARD, Engine};

/// Past this, the text of the triangles is longer than the longest string a browser can hold.
const MAX_TRIANGLES: usize = 30_000_000;

const HEAD: &str = include_str!("html/head.html");
const STYLE: &str = include_str!("html/style.css");
const STAGE: &str = include_str!("html/stage.html");
const SCRIPTS: [&str; 3] = [
    include_str!("html/renderer.js"),
    include_str!("html/camera.js"),
    include_str!("html/viewer.js"),
];

pub(super) fn write(
    mesh: &Mesh,
    options: &WriteOptions,
    sink: &mut Sink,
) -> Result<(), WriteError> {
    if mesh.triangles().len().max(mesh.edges().len() * 2) > MAX_TRIANGLES {
        return Err(WriteError::TooLarge {
            format: Format::Html,
            what: "more than 30 million triangles",
        });
    }
    let frame = Frame::new(mesh);
    let marks = Marks::new(mesh, &frame);
    let kind = if mesh.dimension() == 2 { "curve" } else { "surface" };
    let title = markup(if options.title.is_empty() {
        ["Plane curve", "Surface"][mesh.dimension() - 2]
    } else {
        &options.title
    });
    write!(sink, "{HEAD}<title>{title}</title>\n<style>\n{STYLE}</style>\n</head>\n")?;
    write!(
        sink,
        "<body class=\"{kind}{}\">\n{STAGE}",
        if options.compact { " compact closed" } else { "" }
    )?;
    writeln!(sink, "<aside id=\"panel\">\n<h1>{title}</h1>")?;
    for (id, heading, text) in
        [("equation", "Equation", &options.equation), ("report", "Report", &options.report)]
    {
        if !text.is_empty() {
            writeln!(sink, "<h2>{heading}</h2>\n<pre id=\"{id}\">\n{}</pre>", markup(text))?;
        }
    }
    places(mesh, &frame, &marks, sink)?;
    writeln!(sink, "</aside>")?;

    let Focus { centre, share, .. } = frame.focus(mesh);
    let colours = [
        ("front", scene::FRONT),
        ("back", scene::BACK),
        ("singular", scene::SINGULAR),
        ("curve", scene::CURVE),
        ("tiny", scene::TINY),
        ("rim", scene::RIM),
        ("frame", scene::FRAME),
    ];
    let colours =
        colours.map(|(name, colour)| format!(r#""{name}":{:?}"#, colour.linear())).join(",");
    writeln!(
        sink,
        r#"<script type="application/json" id="scene">{{"half":{:?},"bounds":{:?},"view":{:?},"centre":{centre:?},"share":{share:?},"colours":{{{colours}}}}}</script>"#,
        frame.half,
        mesh.bounds(),
        options.view,
    )?;
    geometry(mesh, &frame, &marks, sink)?;
    Ok(write!(
        sink,
        "<script>\n\"use strict\";\n{}</script>\n</body>\n</html>\n",
        SCRIPTS.join("\n")
    )?)
}

/// The lists of places that a click flies to.
fn places(mesh: &Mesh, frame: &Frame, marks: &Marks, sink: &mut Sink) -> Result<(), WriteError> {
    let set = mesh.singular_set();
    let place = |at: Vector, note: String| (at, text::position(mesh, at), note);
    let points = set.points().iter().map(|point| place(point.at(), scene::describe(mesh, point)));
    let arcs = set.arcs().iter().map(|arc| {
        let name = arc.ends().map_or("closed".to_owned(), |ends| {
            ends.map(|end| text::position(mesh, end)).join(" to ")
        });
        let note = match arc.half_sheets() {
            0 => "bare".to_owned(),
            1 => "1 half-sheet".to_owned(),
            count => format!("{count} half-sheets"),
        };
        (mesh[arc.vertices()[arc.vertices().len() / 2]], name, note)
    });
    let tiny = marks
        .spots
        .iter()
        .filter(|spot| spot.1 == Spot::Tiny)
        .map(|spot| place(spot.0, String::new()));
    let lists: [(_, _, Vec<_>); 3] = [
        ("points", "Singular points", points.collect()),
        ("arcs", "Singular curves", arcs.collect()),
        ("specks", "Small components", tiny.collect()),
    ];
    for (id, heading, list) in lists.iter().filter(|list| !list.2.is_empty()) {
        writeln!(sink, "<h2>{heading} <span>{}</span></h2>\n<ol id=\"{id}\">", list.len())?;
        for (at, name, note) in list {
            let at = single(frame.place(*at));
            writeln!(
                sink,
                "<li><button data-at=\"{at:?}\">{name} <span>{note}</span></button></li>"
            )?;
        }
        writeln!(sink, "</ol>")?;
    }
    Ok(())
}

/// The arrays that the script draws. Lines and points are both pairs of positions.
fn geometry(mesh: &Mesh, frame: &Frame, marks: &Marks, sink: &mut Sink) -> Result<(), WriteError> {
    let bytes = |p: Vector| single(p).map(f32::to_le_bytes);
    let at = |v: u32| frame.place(mesh[VertexId(v)]);
    let normals = mesh.shading();
    let count = if mesh.triangles().is_empty() { 0 } else { normals.directions().len() };
    array(sink, "vertices", count, |n, record| {
        record.extend_from_slice(bytes(at(normals.vertex_of(n) as u32)).as_flattened());
        let normal =
            frame.normal(normals.directions()[n]).map(|c| ((c * 32767.0) as i16).to_le_bytes());
        record.extend_from_slice(normal.as_flattened());
        record.extend([0; 2]);
    })?;
    array(sink, "triangles", mesh.triangles().len(), |t, record| {
        record.extend_from_slice(normals.corners()[t].map(u32::to_le_bytes).as_flattened());
    })?;
    let lines = |edges: &[[u32; 2]]| edges.iter().map(|edge| edge.map(at)).collect();
    let spots = |kind| {
        marks
            .spots
            .iter()
            .filter(|spot| spot.1 == kind)
            .map(|spot| [frame.place(spot.0); 2])
            .collect()
    };
    let lists: [(_, Vec<[Vector; 2]>); 8] = [
        ("box", frame.edges().to_vec()),
        ("rims", lines(&marks.rims)),
        ("curves", lines(&marks.curves)),
        ("creases", lines(&marks.singular)),
        ("whiskers", lines(if mesh.dimension() == 3 { mesh.edges() } else { &[] })),
        ("nodes", spots(Spot::Singular)),
        ("solitary", spots(Spot::Solitary)),
        ("tiny", spots(Spot::Tiny)),
    ];
    lists.iter().try_for_each(|(name, list)| {
        array(sink, name, list.len(), |k, record| {
            record.extend(list[k].map(bytes).as_flattened().as_flattened())
        })
    })
}

/// Writes records in Base64, in an element that the browser does not run.
fn array(
    sink: &mut Sink,
    name: &str,
    count: usize,
    encode: impl Fn(usize, &mut Vec<u8>) + Sync,
) -> Result<(), WriteError> {
    write!(sink, r#"<script type="application/octet-stream" id="data-{name}">"#)?;
    // Three records make whole groups of three bytes, so only the last run is padded.
    sink.runs(count.div_ceil(3), &|run, text| {
        let mut bytes = Vec::new();
        (3 * run.start..count.min(3 * run.end)).for_each(|k| encode(k, &mut bytes));
        text.extend_from_slice(BASE64_STANDARD.encode(bytes).as_bytes());
    })?;
    Ok(writeln!(sink, "</script>")?)
}
