//! The exact checks that every mesh must pass before it is called certified.
//!
//! They trust nothing about how exact cells, joins and edits placed their simplices. A simplex of a
//! regular cell that has no vertex from those rests on that cell's own proof: it is tested only
//! against the others, and for cracks.

use isotopy_mesh::{Mesh, Topology};
use isotopy_poly::Context;

use crate::Error;

/// Checks a mesh whose vertices from `first_regular` on were made by regular cells, and counts its
/// topology.
pub(crate) fn check(
    mesh: &Mesh,
    first_regular: usize,
    context: &Context,
) -> Result<Topology, Error> {
    context.report("checking", 0, 1);
    if let Some(defect) = mesh.defect_at(|vertex| vertex.index() < first_regular, context)? {
        return Err(Error::failed_check(defect));
    }
    // The labels may now be trusted: links were just checked at the other vertices, and a regular
    // cell's vertex is inside a disc.
    let topology = mesh.topology_trusting_labels();
    if topology.cracks() > 0 {
        return Err(Error::failed_check("it has a crack"));
    }
    context.report("checking", 1, 1);
    Ok(topology)
}
