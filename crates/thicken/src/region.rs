//! The check that the tiles of a plane region are where the true region is.
//!
//! Close boundaries do not show that. A disc and a thin ring that is cut through have them.

use isotopy_mesh::Mesh;

use crate::band::is_beyond;
use crate::plan::{PLANE_CLEAR, PLANE_DEEP, Plan};
use crate::skeleton::Skeleton;
use crate::witness::Search;
use crate::{Error, Membership};

/// Let the edges and points of a plane mesh, its *rim*, be nearer than [`PLANE_CLEAR`] accuracies to
/// the boundary of a set X, both ways.
///
/// **Claim.** If this passes, each point of the plane that is over [`PLANE_DEEP`] accuracies from the
/// rim is in the skeleton just if it is in X.
///
/// 1. Neither boundary has a point that is clear of the rim. So along a path of such points, neither
///    membership changes.
/// 2. From a deep point such a path leads to a witness, where they agree, or far away, where both are
///    false.
pub(crate) fn check(
    mesh: &Mesh,
    skeleton: &Skeleton,
    is_in_set: &Membership,
    plan: &Plan,
) -> Result<(), Error> {
    let [clear, deep] = [PLANE_CLEAR, PLANE_DEEP].map(|share| share * plan.accuracy);
    let rim = Skeleton::with_triangles(mesh, &[], plan);
    for witness in (Search { skeleton: &rim, plan, axes: 2, clear, deep }).witnesses()? {
        plan.context.check()?;
        // Being clear of the rim, it is in a tile or is clear of all.
        let agrees = match is_in_set(plan.unplace(witness.at)) {
            true => skeleton.probe(witness.at, 0).distance < clear / 2.0,
            false => is_beyond(skeleton, &[witness.at; 3], clear / 2.0),
        };
        if !agrees {
            return Err(Error::check("the mesh does not enclose the region"));
        }
    }
    Ok(())
}
