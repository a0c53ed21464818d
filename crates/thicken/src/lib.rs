//! From a mesh of any set to a model that prints.
//!
//! # Contract
//! Let X be the set of a mesh: its simplices, and any solid or plane region that its
//! [pieces](mesh::Role::bounds_solid) bound. Scale X as the [`Design`] asks, and let M(s) be the
//! points within s of it, with closed cavities filled unless the design is hollow. For half the
//! wall r and the accuracy a, [`thicken`] returns the surface of a solid such that:
//!
//! 1. The solid holds M(r − a) and lies in M(r + a).
//! 2. The surface is a closed 2-manifold that faces outward and does not touch itself.
//! 3. Every coordinate is an `f32`, and the least on each axis is 0.
//!
//! With no wall, the model is the mesh's own solid, scaled and rounded, and 2 and 3 hold.
//!
//! # Invariants
//! These are proved on the finished surface, and the proof takes nothing from how that was made.
//! The result is the same, bit for bit, on any platform and any number of threads.
//!
//! # Limits
//! The model's topology is that of some solid between those two, and is not claimed to be X's. The
//! work grows as the model's area over the square of the wall.
//!
//! # Method
//! The scaled mesh is the *skeleton*, and the *skin* is where the distance from it is r. `grid`
//! covers the skin with tetrahedra, `divide` cuts them where two parts of the skeleton are equally
//! near, and `contour` cuts a *fine surface* out of the pieces. `fine` halves tetrahedra until
//! that surface stays in a `band` about the skin, and drops what is sealed in. `offset` simplifies
//! the rest and proves it, and `model` rounds it and checks that it is a manifold.
//!
//! ```
//! use isotopy_thicken::mesh::MeshParts;
//! use isotopy_thicken::{Design, thicken};
//!
//! let corners = vec![[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]];
//! let wire = MeshParts::new(2, [[-1.0, 2.0]; 3]).vertices(corners);
//! let wire = wire.edges(vec![[0, 1], [1, 2], [2, 0]]).build()?;
//!
//! let ring = thicken(&wire, &Design::new().length(20.0).wall(2.0))?;
//! assert_eq!(ring.betti(), [1, 1, 0]);
//! assert!((ring.size()[2] - 2.0).abs() < 0.2);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![cfg_attr(not(test), deny(clippy::disallowed_methods))]

mod band;
mod contour;
mod creases;
mod design;
mod divide;
mod error;
mod estimate;
mod fine;
mod grid;
mod model;
mod offset;
mod plan;
mod region;
mod shells;
mod skeleton;
#[cfg(test)]
mod tests;
mod unthickened;
mod witness;

// The layers whose types appear in this crate's interface, so that it can be depended on alone.
pub use isotopy_base as base;
pub use isotopy_mesh as mesh;

pub use design::Design;
pub use error::Error;
pub use model::Model;
#[doc(hidden)]
pub use model::write_surface;

use isotopy_geometry::Point;
use isotopy_mesh::Mesh;

use offset::Offset;
use plan::Plan;
use shells::{Shells, Surface};

/// Says whether a point is in the set, in the set's own coordinates. It is asked only of points
/// that are clear of the set's boundary.
#[doc(hidden)]
pub type Membership<'a> = dyn Fn(Point) -> bool + Sync + 'a;

/// Makes the model of a mesh. A plane one lies flat. Simplices may cross, unless they bound a solid.
///
/// # Errors
/// If the design is not possible, or the set is empty or one point; if there is no wall, and the
/// set lacks thickness somewhere; if the work would be too large, or is stopped.
pub fn thicken(mesh: &Mesh, design: &Design) -> Result<Model, Error> {
    let solid = Surface::of_solid(mesh)?;
    let shells = Shells::of(&solid);
    thicken_set(mesh, 0.0, &|point| shells.holds(point), design)
}

/// The distance within which a set must be meshed for [`thicken_set`], given a `rough` mesh that is
/// within a fortieth of its own longest side of the set.
///
/// # Errors
/// Those of [`thicken`] that can be foreseen.
#[doc(hidden)]
pub fn tolerance(rough: &Mesh, design: &Design) -> Result<f64, Error> {
    /// The tolerance is at most the rough mesh's longest side over this.
    const LEAST_SPAN: f64 = 160.0;
    /// The next mesh may be shorter than the rough one by twice the distance of each.
    const SHRINKAGE: f64 = 0.9;
    let plan = Plan::new(rough, design)?;
    if plan.radius == 0.0 {
        unthickened::check_solid(rough)?;
    } else {
        estimate::check(rough, &plan)?;
    }
    let span = (plan.length - 2.0 * plan.radius) / plan.scale;
    Ok((SHRINKAGE * plan.source_distance).min(span / LEAST_SPAN))
}

/// As [`thicken`], for a set whose boundary is within `distance` of the mesh, both ways. The
/// contract then holds for that set.
///
/// # Errors
/// As [`thicken`], and if the distance is over the [`tolerance`].
#[doc(hidden)]
pub fn thicken_set(
    mesh: &Mesh,
    distance: f64,
    is_in_set: &Membership,
    design: &Design,
) -> Result<Model, Error> {
    let plan = Plan::new(mesh, design)?;
    if !(0.0..=plan.source_distance).contains(&distance) {
        return Err(Error::check("the mesh of the set is too coarse"));
    }
    if plan.radius == 0.0 {
        return unthickened::model(mesh, &plan);
    }
    estimate::check(mesh, &plan)?;
    plan.context.report("thickening", 0, 1);
    let offset = Offset::new(mesh, is_in_set, &plan)?;
    if distance > 0.0
        && mesh.dimension() == 2
        && mesh.pieces().iter().any(|piece| piece.role().bounds_solid())
    {
        region::check(mesh, &offset.skeleton, is_in_set, &plan)?;
    }
    offset.model()
}
