//! Binary STL.

use super::rounding;
use super::{Format, Loss, Sink, WriteError, WriteOptions, text};
use crate::Mesh;
use isotopy_base::Context;
use isotopy_geometry::{direction, normal, single};

/// What is lost to a format that, like STL, holds only triangles in `f32`.
pub(super) fn losses(
    mesh: &Mesh,
    format: Format,
    context: &Context,
) -> Result<Vec<Loss>, WriteError> {
    let mut losses = rounding::losses(mesh, format, context)?;
    let [edges, points] = [mesh.edges().len(), mesh.points().len()];
    let dropped = [
        (Loss::BareEdges(edges), edges),
        (Loss::BarePoints(points), points),
        (Loss::SingularLabels, mesh.singular_vertices().len()),
        (Loss::CreaseLabels, mesh.creases().len()),
    ];
    losses.extend(dropped.into_iter().filter(|&(_, count)| count > 0).map(|(loss, _)| loss));
    Ok(losses)
}

pub(super) fn write(
    mesh: &Mesh,
    options: &WriteOptions,
    sink: &mut Sink,
) -> Result<Vec<Loss>, WriteError> {
    let losses = losses(mesh, Format::Stl, &options.context)?;
    // The header never begins with "solid", which would announce the text form.
    let header = text::ascii(&format!("Isotopy {}", options.comment_lines().join(" ")));
    write!(sink, "{header:80.80}")?;
    sink.bytes(&(mesh.triangles().len() as u32).to_le_bytes())?;
    sink.records(mesh.triangles().len(), |t, record| {
        let [a, b, c] = mesh.triangles()[t].map(|v| mesh.vertices()[v as usize]);
        let normal = direction(normal(a, b, c)).unwrap_or_default();
        for p in [normal, a, b, c] {
            record.extend_from_slice(single(p).map(f32::to_le_bytes).as_flattened());
        }
        record.extend([0; 2]);
    })?;
    Ok(losses)
}
