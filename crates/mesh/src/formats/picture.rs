//! A [`Mesh`] as a scene of the picture crate.

use super::palette::colour_numbers;
use super::{Format, WriteError, WriteOptions, all_lines, all_points};
use crate::{Mesh, Role, SingularArc, SingularPoint};
use isotopy_picture::{Drawing, Error, Landmark, Look, Scene};
use std::io::{self, Write};

/// Writes SVG, PNG or HTML.
pub(super) fn write(
    mesh: &Mesh,
    format: Format,
    options: &WriteOptions,
    out: &mut dyn Write,
) -> Result<(), WriteError> {
    let picture = options.picture();
    let written = with_scene(mesh, options, |scene| match format {
        Format::Svg => picture.svg(&scene, out),
        Format::Png => picture.png(&scene, out),
        _ => picture.html(&with_landmarks(mesh, scene), out),
    });
    written.map_err(|error| write_error(error, format))
}

impl Mesh {
    /// What its web page would draw, for the viewer's scripts in another page. The landmarks are
    /// the singular points, and then the singular arcs.
    #[doc(hidden)]
    pub fn drawing(&self, options: &WriteOptions) -> Result<Drawing, WriteError> {
        with_scene(self, options, |scene| options.picture().drawing(&with_landmarks(self, scene)))
            .map_err(|error| write_error(error, Format::Html))
    }
}

fn with_landmarks<'a>(mesh: &Mesh, scene: Scene<'a>) -> Scene<'a> {
    let set = mesh.singular_set();
    let points = set.points().iter().map(|point| point_landmark(mesh, point));
    let arcs = set.arcs().iter().map(|arc| arc_landmark(mesh, arc));
    points.chain(arcs).fold(scene, Scene::landmark)
}

fn write_error(error: Error, format: Format) -> WriteError {
    match error {
        Error::Io(error) => WriteError::Io(error),
        Error::Stopped(error) => WriteError::Stopped(error),
        Error::View => WriteError::Picture,
        Error::TooLarge { what } => WriteError::TooLarge { format, what },
        // A built mesh is a valid scene, and its dimension has been checked against the format.
        other => WriteError::Io(io::Error::other(other)),
    }
}

/// Calls `draw` with the scene of a mesh, which borrows from this call. It has no landmarks.
pub(super) fn with_scene<T>(
    mesh: &Mesh,
    options: &WriteOptions,
    draw: impl FnOnce(Scene) -> T,
) -> T {
    let mut singular_edges = all_lines(mesh);
    singular_edges.retain(|&[a, b]| mesh.is_singular_edge(a, b));
    let points = all_points(mesh);
    // The bare points of an equation are drawn as singular. Those of a set are so only if listed.
    let singular_points = if mesh.is_of_set() {
        points.into_iter().filter(|&v| mesh.is_singular_vertex(v)).collect()
    } else {
        points[mesh.points().len()..].to_vec()
    };
    let looks = looks(mesh);
    let all_first;
    // With no normals and no labels to part them, the picture finds the sharp edges by itself.
    let is_labelled = mesh.is_of_set() || !mesh.singular_vertices().is_empty();
    let is_shaded = !mesh.triangles().is_empty() && (is_labelled || mesh.normals().is_some());
    let normals = is_shaded.then(|| mesh.shading());

    let [x, y, z] = mesh.bounds();
    let empty = match mesh.dimension() {
        2 => Scene::plane([x, y], mesh.vertices()),
        _ => Scene::space([x, y, z], mesh.vertices()),
    };
    let mut scene = empty
        .triangles(mesh.triangles())
        .edges(mesh.edges())
        .singular_edges(&singular_edges)
        .creases(mesh.creases())
        .points(mesh.points())
        .singular_points(&singular_points);
    if !looks.is_empty() {
        scene = scene.looks(&looks, mesh.triangle_pieces(), mesh.edge_pieces());
    } else if mesh.is_of_set() {
        // Without pieces, all of a set is thin.
        all_first = [mesh.triangles().len(), mesh.edges().len()].map(|count| vec![0; count]);
        scene = scene.looks(&[Look::Thin(0)], &all_first[0], &all_first[1]);
    }
    if let Some(normals) = &normals {
        scene = scene.normals(normals.directions(), normals.corners());
    }
    for component in mesh.any_topology().components() {
        scene = scene.component(component.dimension(), component.extent());
    }
    if let Some(unit) = &options.unit {
        scene = scene.unit(unit);
    }
    draw(scene)
}

/// How each piece is drawn.
fn looks(mesh: &Mesh) -> Vec<Look> {
    let pieces = mesh.pieces().iter().zip(colour_numbers(mesh));
    let looks = pieces.map(|(piece, colour)| match (piece.role(), colour) {
        (Role::Thin, Some(colour)) => Look::Thin(colour),
        (Role::Boundary, Some(colour)) => Look::Boundary(colour),
        (Role::StrictBoundary, Some(colour)) => Look::StrictBoundary(colour),
        (Role::Cap, _) | (_, None) => Look::Cap,
    });
    looks.collect()
}

/// A singular point, with its link in words.
fn point_landmark(mesh: &Mesh, point: &SingularPoint) -> Landmark {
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
    let note = if words.is_empty() { "solitary".to_owned() } else { words.join(", ") };
    Landmark::singular_point(point.at()).note(note)
}

/// A singular arc, at its middle vertex, with the count of its half-sheets.
fn arc_landmark(mesh: &Mesh, arc: &SingularArc) -> Landmark {
    let note = match arc.half_sheets() {
        0 => "bare".to_owned(),
        1 => "1 half-sheet".to_owned(),
        count => format!("{count} half-sheets"),
    };
    let middle = mesh[arc.vertices()[arc.vertices().len() / 2]];
    Landmark::singular_curve(middle, arc.ends()).note(note)
}
