//! The model of a solid with no wall.

use isotopy_mesh::{Defect, Mesh, VertexId};

use crate::Error;
use crate::model::{Model, Rounded};
use crate::plan::Plan;
use crate::shells::{Shells, Surface};

/// Refuses a mesh with any part that does not bound a solid in space.
pub(crate) fn check_solid(mesh: &Mesh) -> Result<(), Error> {
    let is_thin = |&(triangle, _): &(usize, _)| {
        let piece = mesh.triangle_pieces().get(triangle);
        !piece.is_some_and(|&k| mesh.pieces()[k as usize].role().bounds_solid())
    };
    let sheets = mesh.triangles().iter().enumerate().filter(is_thin).map(|(_, ids)| &ids[..]);
    let curves = mesh.edges().iter().map(|ids| &ids[..]);
    let curve = if mesh.dimension() == 2 { "flat" } else { "a curve" };
    let mut thin = (sheets.map(|ids| (ids, "a sheet")))
        .chain(curves.map(|ids| (ids, curve)))
        .chain(mesh.points().chunks(1).map(|ids| (ids, "a point")));
    match thin.next() {
        Some((ids, what)) => Err(Error::Thin { at: mesh[VertexId::new(ids[0])], what }),
        None => Ok(()),
    }
}

pub(crate) fn model(mesh: &Mesh, plan: &Plan) -> Result<Model, Error> {
    check_solid(mesh)?;
    plan.context.report("checking the model", 0, 1);
    let mut surface = Surface::of(mesh);
    if !plan.is_hollow {
        let stays = Shells::of(&surface).nesting().staying(|air| air.is_none());
        surface.retain(&stays);
    }
    let unplaced = surface.vertices.clone();
    surface.vertices.iter_mut().for_each(|vertex| *vertex = plan.place(*vertex));
    let rounded = Rounded::new(surface, plan)?.map_err(|defect| match defect {
        Defect::Degenerate { at, .. }
        | Defect::Duplicate { at, .. }
        | Defect::Intersection { at, .. }
        | Defect::Unlabelled { at, .. } => {
            // The place is named by the vertex of the set itself, which has no rounding to show.
            let is_there = |&vertex: &[f64; 3]| Rounded::point(plan.place(vertex), plan) == at;
            Error::Pinched { at: unplaced.into_iter().find(is_there).unwrap_or(plan.unplace(at)) }
        }
        _ => Error::check(defect),
    })?;
    rounded.model(&Shells::of(&rounded.surface).nesting(), mesh.triangles().len(), plan)
}
