//! Wavefront OBJ. Coordinates are the shortest decimals that read back exactly.

use super::{Sink, WriteError, WriteOptions, all_lines, all_points, text};
use crate::{Label, Mesh};
use rayon::prelude::*;

const FACE_NAMES: [&str; 6] = ["x_low", "x_high", "y_low", "y_high", "z_low", "z_high"];

pub(super) fn write(
    mesh: &Mesh,
    options: &WriteOptions,
    sink: &mut Sink,
) -> Result<(), WriteError> {
    writeln!(sink, "# Written by Isotopy")?;
    for line in options.comment_lines() {
        // A backslash at the end would join the next line to the comment.
        writeln!(sink, "# {line}{}", if line.trim_end().ends_with('\\') { " #" } else { "" })?;
    }
    writeln!(sink, "# box {}", text::bounds(mesh))?;

    sink.records(mesh.vertices().len(), |v, line| vector(line, b"v", mesh.vertices()[v]))?;
    let normals = mesh.normals().filter(|_| !mesh.triangles().is_empty());
    if let Some(directions) = normals.map(|normals| normals.directions()) {
        sink.records(directions.len(), |n, line| vector(line, b"vn", directions[n]))?;
    }

    let labels = mesh.labels();
    let triangles = mesh.triangles();
    grouped(sink, triangles.len(), &|t| labels.simplex(&triangles[t]), |t, line| {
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
    grouped(sink, edges.len(), &|e| labels.simplex(&edges[e]), |e, line| {
        element(line, b'l', &edges[e])
    })?;
    let points = all_points(mesh);
    grouped(sink, points.len(), &|p| labels.simplex(&[points[p]]), |p, line| {
        element(line, b'p', &[points[p]])
    })
}

/// Writes elements sorted by label, with a `g` line before each run.
fn grouped(
    sink: &mut Sink,
    count: usize,
    label: &(dyn Fn(usize) -> Option<Label> + Sync),
    encode: impl Fn(usize, &mut Vec<u8>) + Sync,
) -> Result<(), WriteError> {
    let group = |i| label(i).map(|l| (l.component().0, l.faces().bits(), l.is_singular()));
    // Neighbours in the list mostly share a label, so it is the runs that are sorted.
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
        if let Some((component, faces, singular)) = same[0].0 {
            write!(sink, "g component_{component}{}", if singular { " singular" } else { "" })?;
            for (_, name) in FACE_NAMES.iter().enumerate().filter(|(bit, _)| faces >> bit & 1 == 1)
            {
                write!(sink, " {name}")?;
            }
            sink.bytes(b"\n")?;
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
