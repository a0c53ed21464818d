//! Tolerance mode: a mesh from cells that are flat or small, which is then made lean.

mod projection;

use isotopy_interval::Bounds;
use isotopy_mesh::{Mesh, Remesher};
use isotopy_poly::{Context, Error, Factors};
use projection::Projection;

/// The share of the tolerance by which the mesh of a large cell may miss the set. What is left
/// goes to the remesher, so a smaller share costs more cells and gives fewer triangles.
const FLATNESS: f64 = 0.3;
/// The share that the diameter of any other cell may be. Exact cells are dear, and few triangles
/// of the result touch them, so they get most of it.
const DIAMETER: f64 = 0.8;

/// Asks the subdivision for cells that leave part of the tolerance unused.
///
/// The bound of a large cell grows by the diameter of a neighbour if a vertex from there cannot be
/// proved close to the set. That is rare, but may take it past the tolerance.
pub(crate) fn hopeful(cells: isotopy_pvmesh::Options, tolerance: f64) -> isotopy_pvmesh::Options {
    cells.flatness(FLATNESS * tolerance).diameter(DIAMETER * tolerance)
}

/// Asks for cells whose bounds are below the tolerance in any case.
pub(crate) fn certain(cells: isotopy_pvmesh::Options, tolerance: f64) -> isotopy_pvmesh::Options {
    cells.flatness(FLATNESS * tolerance).diameter((0.9 - FLATNESS) * tolerance)
}

/// Makes a mesh lean, given a bound on each simplex, and returns it with its proved distance from
/// the zero set.
pub(crate) fn simplify(
    mesh: &Mesh,
    distances: &[f64],
    factors: &Factors,
    bounds: &Bounds,
    tolerance: f64,
    context: &Context,
) -> Result<(Mesh, f64), Error> {
    let projection = Projection::new(factors, bounds);
    let project = |point, fixed| projection.project(point, fixed);
    Remesher::new(tolerance).projection(&project).run(mesh, distances, context)
}
