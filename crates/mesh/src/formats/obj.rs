//! Wavefront OBJ. Coordinates are the shortest decimals that read back exactly.

use super::lists::other_corners;
use super::{Loss, Sink, WriteError, WriteOptions, all_lines, all_points, plain, text};
use crate::{Label, Mesh};
use rayon::prelude::*;
use std::io;

const FACE_NAMES: [&str; 6] = ["x_low", "x_high", "y_low", "y_high", "z_low", "z_high"];

/// What a `g` line says. Groups are written in the order of these fields.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Group {
    component: u32,
    is_crease: bool,
    piece: Option<u32>,
    faces: u8,
    is_singular: bool,
}

impl Group {
    fn new(label: Label, piece: Option<&u32>) -> Self {
        Self {
            component: label.component().0,
            is_crease: label.is_crease(),
            piece: piece.copied(),
            faces: label.faces().bits(),
            is_singular: label.is_singular(),
        }
    }

    /// Writes the `g` line, for elements that are points or not.
    fn write(self, mesh: &Mesh, is_points: bool, sink: &mut Sink) -> io::Result<()> {
        write!(sink, "g component_{}", self.component)?;
        if self.is_singular {
            write!(sink, " singular")?;
        }
        if self.is_crease {
            write!(sink, " {}", if is_points { "corner" } else { "crease" })?;
        }
        if let Some(k) = self.piece {
            write!(sink, " piece_{k} {}", text::piece(&mesh.pieces()[k as usize]))?;
        }
        for (_, name) in FACE_NAMES.iter().enumerate().filter(|(bit, _)| self.faces >> bit & 1 == 1)
        {
            write!(sink, " {name}")?;
        }
        sink.bytes(b"\n")
    }
}

/// Writes the comments and the vertices.
fn begin(mesh: &Mesh, options: &WriteOptions, sink: &mut Sink) -> Result<(), WriteError> {
    writeln!(sink, "# Written by Isotopy")?;
    for line in options.comment_lines() {
        // Some readers decode the file by the locale, and fail on UTF-8.
        let line = if options.plain { text::ascii(&line) } else { line };
        // A backslash at the end would join the next line to the comment.
        writeln!(sink, "# {line}{}", if line.trim_end().ends_with('\\') { " #" } else { "" })?;
    }
    writeln!(sink, "# box {}", text::bounds(mesh))?;
    sink.records(mesh.vertices().len(), |v, line| vector(line, b"v", mesh.vertices()[v]))
}

/// Writes each simplex once, with no groups and no normals.
pub(super) fn write_plain(
    mesh: &Mesh,
    options: &WriteOptions,
    sink: &mut Sink,
) -> Result<Vec<Loss>, WriteError> {
    begin(mesh, options, sink)?;
    sink.records(mesh.triangles().len(), |t, line| element(line, b'f', &mesh.triangles()[t]))?;
    sink.records(mesh.edges().len(), |e, line| element(line, b'l', &mesh.edges()[e]))?;
    sink.records(mesh.points().len(), |p, line| element(line, b'p', &[mesh.points()[p]]))?;
    Ok(plain::lost_labels(mesh).collect())
}

pub(super) fn write(
    mesh: &Mesh,
    options: &WriteOptions,
    sink: &mut Sink,
) -> Result<(), WriteError> {
    begin(mesh, options, sink)?;
    let normals = mesh.normals().filter(|_| !mesh.triangles().is_empty());
    if let Some(directions) = normals.map(|normals| normals.directions()) {
        sink.records(directions.len(), |n, line| vector(line, b"vn", directions[n]))?;
    }

    let labels = mesh.labels();
    let triangles = mesh.triangles();
    let group = |ids: &[u32], piece: Option<&u32>| Some(Group::new(labels.simplex(ids)?, piece));
    let of_triangle = |t: usize| group(&triangles[t], mesh.triangle_pieces().get(t));
    grouped(sink, mesh, false, triangles.len(), &of_triangle, |t, line| {
        let Some(normals) = normals else { return element(line, b'f', &triangles[t]) };
        line.push(b'f');
        for (v, n) in triangles[t].into_iter().zip(normals.corners()[t]) {
            let mut buffer = itoa::Buffer::new();
            let digits = buffer.format(v + 1).as_bytes();
            line.push(b' ');
            line.extend_from_slice(digits);
            line.extend_from_slice(b"//");
            if n == v { line.extend_from_slice(digits) } else { index(line, n) }
        }
        line.push(b'\n');
    })?;
    let edges = all_lines(mesh);
    let of_edge = |e: usize| group(&edges[e], mesh.edge_pieces().get(e));
    grouped(sink, mesh, false, edges.len(), &of_edge, |e, line| element(line, b'l', &edges[e]))?;
    let points = [all_points(mesh), other_corners(mesh)].concat();
    let of_point = |p: usize| group(&[points[p]], None);
    grouped(sink, mesh, true, points.len(), &of_point, |p, line| element(line, b'p', &[points[p]]))
}

/// Writes elements sorted by group, with a `g` line before each run.
fn grouped(
    sink: &mut Sink,
    mesh: &Mesh,
    is_points: bool,
    count: usize,
    group: &(dyn Fn(usize) -> Option<Group> + Sync),
    encode: impl Fn(usize, &mut Vec<u8>) + Sync,
) -> Result<(), WriteError> {
    // Neighbours in the list mostly share a group, so it is the runs that are sorted.
    let starts = (0..count).into_par_iter().filter(|&i| i == 0 || group(i) != group(i - 1));
    let starts: Vec<usize> = starts.collect();
    let ends = starts.iter().copied().skip(1).chain([count]);
    let mut runs: Vec<_> =
        starts.iter().zip(ends).map(|(&start, end)| (group(start), start, end)).collect();
    runs.par_sort_unstable();
    let order: Vec<u32> =
        runs.iter().flat_map(|&(_, start, end)| start as u32..end as u32).collect();

    let mut rest = &order[..];
    for same in runs.chunk_by(|a, b| a.0 == b.0) {
        if let Some(group) = same[0].0 {
            group.write(mesh, is_points, sink)?;
        }
        let members;
        (members, rest) = rest.split_at(same.iter().map(|&(_, start, end)| end - start).sum());
        sink.records(members.len(), |i, line| encode(members[i] as usize, line))?;
    }
    Ok(())
}

fn vector(line: &mut Vec<u8>, tag: &[u8], coordinates: [impl zmij::Float; 3]) {
    line.extend_from_slice(tag);
    for c in coordinates {
        line.push(b' ');
        line.extend_from_slice(zmij::Buffer::new().format_finite(c).as_bytes());
    }
    line.push(b'\n');
}

fn element(line: &mut Vec<u8>, tag: u8, ids: &[u32]) {
    line.push(tag);
    for &v in ids {
        line.push(b' ');
        index(line, v);
    }
    line.push(b'\n');
}

fn index(line: &mut Vec<u8>, from_zero: u32) {
    line.extend_from_slice(itoa::Buffer::new().format(from_zero + 1).as_bytes());
}
