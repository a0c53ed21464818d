//! Binary little-endian PLY. Every record of an element has one size, as some readers assume.

use super::{Loss, Sink, WriteError, WriteOptions, all_lines, plain, text};
use crate::{Label, Mesh};
use std::borrow::Cow;
use std::io;

const POSITION: &str = "property double x\nproperty double y\nproperty double z\n";
const INDICES: &str = "property list uchar int vertex_indices\n";
const LABEL: &str = "property uchar singular\nproperty uchar box_faces\nproperty int component\n";
const NORMAL: &str = "property float nx\nproperty float ny\nproperty float nz\n";

/// Writes the header as far as the box.
fn begin(mesh: &Mesh, options: &WriteOptions, sink: &mut Sink) -> io::Result<()> {
    write!(sink, "ply\nformat binary_little_endian 1.0\ncomment Written by Isotopy\n")?;
    for line in options.comment_lines() {
        // Some readers look for this word anywhere in a line.
        writeln!(sink, "comment {}", text::ascii(&line).replace("end_header", "end\\u{5f}header"))?;
    }
    writeln!(sink, "comment box {}", text::bounds(mesh))
}

/// Writes coordinates and faces alone.
///
/// meshio refuses any other element, and trimesh refuses faces of different lengths. So bare edges
/// are faces of two vertices if there is no triangle, and are otherwise left out.
pub(super) fn write_plain(
    mesh: &Mesh,
    options: &WriteOptions,
    sink: &mut Sink,
) -> Result<Vec<Loss>, WriteError> {
    let mut losses = Vec::new();
    let mut parts = Cow::Borrowed(&*mesh.parts);
    if !mesh.triangles().is_empty() && !mesh.edges().is_empty() {
        losses.push(Loss::BareEdges(mesh.edges().len()));
        parts = Cow::Owned(parts.into_owned().edges(Vec::new()).without_unused_vertices());
    }
    losses.extend(plain::lost_labels(mesh));
    let (length, indices) = match parts.triangles.is_empty() {
        true => (2, parts.edges.as_flattened()),
        false => (3, parts.triangles.as_flattened()),
    };
    let faces = indices.len() / length;

    begin(mesh, options, sink)?;
    write!(sink, "element vertex {}\n{POSITION}", parts.vertices.len())?;
    writeln!(sink, "element face {faces}\n{INDICES}end_header")?;
    sink.records(parts.vertices.len(), |v, record| {
        record.extend_from_slice(parts.vertices[v].map(f64::to_le_bytes).as_flattened());
    })?;
    sink.records(faces, |f, record| {
        record.push(length as u8);
        record.extend(indices[f * length..][..length].iter().flat_map(|v| v.to_le_bytes()));
    })?;
    Ok(losses)
}

pub(super) fn write(
    mesh: &Mesh,
    options: &WriteOptions,
    sink: &mut Sink,
) -> Result<(), WriteError> {
    let vertices = mesh.vertices();
    let triangles = mesh.triangles();
    let lines = all_lines(mesh);
    let normals = mesh.normals().filter(|_| !triangles.is_empty());
    // PLY has one normal a vertex. The corners that differ from it get an element of their own.
    let corners = normals.map_or(&[][..], |normals| normals.corners().as_flattened());
    let split: Vec<usize> =
        (0..corners.len()).filter(|&c| corners[c] != triangles.as_flattened()[c]).collect();

    begin(mesh, options, sink)?;
    for (k, piece) in mesh.pieces().iter().enumerate() {
        writeln!(sink, "comment piece_{k} {}", text::piece(piece))?;
    }
    // The properties that only a set has come last in their elements.
    let is_of_set = mesh.is_of_set();
    let if_set = |properties| if is_of_set { properties } else { "" };
    writeln!(sink, "element vertex {}", vertices.len())?;
    write!(sink, "{POSITION}")?;
    writeln!(sink, "{}{LABEL}property uchar bare", if normals.is_some() { NORMAL } else { "" })?;
    write!(sink, "{}", if_set("property uchar corner\n"))?;
    write!(
        sink,
        "element face {}\n{INDICES}{LABEL}{}",
        triangles.len(),
        if_set("property int piece\n")
    )?;
    if !lines.is_empty() {
        writeln!(sink, "element edge {}\nproperty int vertex1\nproperty int vertex2", lines.len())?;
        writeln!(sink, "{LABEL}property uchar bare")?;
        write!(sink, "{}", if_set("property uchar crease\nproperty int piece\n"))?;
    }
    if !split.is_empty() {
        write!(
            sink,
            "element corner {}\nproperty int face\nproperty uchar index\n{NORMAL}",
            split.len()
        )?;
    }
    writeln!(sink, "end_header")?;

    let labels = mesh.labels();
    let normal = |n: usize, record: &mut Vec<u8>| {
        if let Some(normals) = normals {
            record.extend_from_slice(normals.directions()[n].map(f32::to_le_bytes).as_flattened());
        }
    };
    let mut bare = vec![0; vertices.len()];
    mesh.points().iter().for_each(|&v| bare[v as usize] = 1);
    sink.records(vertices.len(), |v, record| {
        record.extend_from_slice(vertices[v].map(f64::to_le_bytes).as_flattened());
        normal(v, record);
        label(labels.simplex(&[v as u32]), Label::is_singular, record);
        record.push(bare[v]);
        if is_of_set {
            record.push(u8::from(mesh.is_corner(v as u32)));
        }
    })?;
    sink.records(triangles.len(), |t, record| {
        record.push(3);
        record.extend_from_slice(triangles[t].map(u32::to_le_bytes).as_flattened());
        label(labels.simplex(&triangles[t]), Label::touches_singular, record);
        if is_of_set {
            piece(mesh.triangle_pieces().get(t), record);
        }
    })?;
    sink.records(lines.len(), |e, record| {
        record.extend_from_slice(lines[e].map(u32::to_le_bytes).as_flattened());
        label(labels.simplex(&lines[e]), Label::is_singular, record);
        record.push(u8::from(e < mesh.edges().len()));
        if is_of_set {
            record.push(u8::from(mesh.is_crease(lines[e][0], lines[e][1])));
            piece(mesh.edge_pieces().get(e), record);
        }
    })?;
    sink.records(split.len(), |k, record| {
        record.extend(((split[k] / 3) as u32).to_le_bytes());
        record.push((split[k] % 3) as u8);
        normal(corners[split[k]] as usize, record);
    })
}

/// The place of a piece, or −1 for none.
fn piece(place: Option<&u32>, record: &mut Vec<u8>) {
    record.extend(place.map_or(-1, |&k| k as i32).to_le_bytes());
}

#[inline]
fn label(label: Option<Label>, singular: impl Fn(Label) -> bool, record: &mut Vec<u8>) {
    let [a, b, c, d] = label.map_or(-1, |label| label.component().0 as i32).to_le_bytes();
    let faces = label.map_or(0, |label| label.faces().bits());
    record.extend_from_slice(&[u8::from(label.is_some_and(singular)), faces, a, b, c, d]);
}
