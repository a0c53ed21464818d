//! What plain files leave out. They hold geometry alone, for readers that fail on our labels, or
//! that split a vertex for each of its normals.

use super::Loss;
use crate::Mesh;

/// The labels that the mesh has, as losses. Components and faces of the box are not among them,
/// as they can be read off the geometry.
pub(super) fn lost_labels(mesh: &Mesh) -> impl Iterator<Item = Loss> {
    let labels = [
        (Loss::SingularLabels, !mesh.singular_vertices().is_empty()),
        (Loss::CreaseLabels, !mesh.creases().is_empty()),
        // The ends of creases are corners, and go with them.
        (Loss::CornerLabels, mesh.creases().is_empty() && !mesh.corners().is_empty()),
        (Loss::PieceLabels, mesh.pieces().len() > 1),
    ];
    labels.into_iter().filter(|&(_, is_present)| is_present).map(|(loss, _)| loss)
}
