//! The invariants of a set X, from a mesh B of its boundary.
//!
//! X is the disjoint union of B and an open set U. So it is enough to know the components of U, the
//! components of B that each one joins, and the Euler characteristic of U.

mod links;
mod shells;

use isotopy_base::Partition;
use isotopy_mesh::{Filling, Mesh, Topology, VertexId};

use crate::tiling::Tiling;
use crate::{Error, ascending, sides};

/// The invariants of the set that a valid mesh bounds.
///
/// [`Topology::component_of`] then names components of the set. A mesh with no piece that bounds a
/// solid is its own set.
///
/// # Errors
/// If those pieces are not closed or do not face outward, or past the [limit](crate#limits) on
/// coordinates.
pub fn topology(mesh: &Mesh) -> Result<Topology, Error> {
    let boundary = mesh.topology_trusting_labels();
    let fillings = if mesh.dimension() == 2 {
        in_plane(mesh, &boundary)?
    } else {
        let tagged = |k: usize| Some(mesh.tags()?.triangles[k].kind.bounds_solid());
        let is_solid = |k| tagged(k).unwrap_or_else(|| has_role(mesh, mesh.triangle_pieces(), k));
        let triangles = mesh.triangles().iter().enumerate().filter(|&(k, _)| is_solid(k));
        shells::fillings(mesh, &triangles.map(|(_, &ids)| ids).collect::<Vec<_>>(), &boundary)?
    };
    let filled = boundary.filled(&fillings, mesh.dimension());
    filled.ok_or(Error::Unbounding("it encloses less than its pieces say"))
}

/// Whether a simplex has a piece that bounds a solid.
fn has_role(mesh: &Mesh, pieces: &[u32], simplex: usize) -> bool {
    pieces.get(simplex).is_some_and(|&k| mesh.pieces()[k as usize].role().bounds_solid())
}

/// For each component, the filling that adds nothing to it.
fn unfilled(boundary: &Topology) -> Vec<Filling> {
    (0..boundary.components().len()).map(|outer| Filling { outer, ..Filling::default() }).collect()
}

fn component(boundary: &Topology, vertex: u32) -> Result<usize, Error> {
    let found = boundary.component_of(VertexId::new(vertex));
    found.map(|id| id.index()).ok_or(Error::Unbounding("it is open"))
}

/// A plane region, in tiles.
struct Region {
    tiling: Tiling,
    /// For each tile, whether it is in the region.
    filled: Vec<bool>,
    /// The edges that bound it, each with its ends ascending, and in order.
    borders: Vec<[u32; 2]>,
}

impl Region {
    /// What is on the left of the edges that bound a solid, if there are any.
    fn of(mesh: &Mesh) -> Result<Option<Self>, Error> {
        let tagged = |&edge| Some(mesh.tags()?.get(edge)?.kind.bounds_solid());
        let is_solid =
            |k, edge| tagged(edge).unwrap_or_else(|| has_role(mesh, mesh.edge_pieces(), k));
        let edges = mesh.edges().iter().enumerate().filter(|&(k, edge)| is_solid(k, edge));
        let edges: Vec<_> = edges.map(|(_, &edge)| edge).collect();
        let Some(&first) = edges.first() else { return Ok(None) };
        let tiling = Tiling::new(mesh)?;
        let inward = Error::Unbounding("an edge has the region on its right");
        let mut borders: Vec<_> = edges.iter().copied().map(ascending).collect();
        borders.sort_unstable();
        let is_border = |edge| borders.binary_search(&ascending(edge)).is_ok();
        let filled =
            tiling.fill((tiling.left_of(first).ok_or(inward.clone())?, true), is_border)?;
        if !edges.iter().all(|&edge| tiling.left_of(edge).is_some_and(|tile| filled[tile])) {
            return Err(inward);
        }
        Ok(Some(Self { tiling, filled, borders }))
    }
}

/// Triangles on the vertices of a valid plane mesh that tile the region which it bounds.
///
/// # Errors
/// As [`topology`].
pub fn tiles(mesh: &Mesh) -> Result<Vec<[u32; 3]>, Error> {
    let Some(Region { tiling, filled, .. }) = Region::of(mesh)? else { return Ok(Vec::new()) };
    let tiles = tiling.triangles.into_iter().zip(filled).filter(|&(_, is_filled)| is_filled);
    let tiles: Vec<_> = tiles.map(|(tile, _)| tile).collect();
    let is_closed = tiles.as_flattened().iter().all(|&v| (v as usize) < mesh.vertices().len());
    is_closed.then_some(tiles).ok_or(Error::Unbounding("it is open"))
}

/// The fillings of a plane mesh.
///
/// U is the union of the filled tiles and of the open edges between two of them.
fn in_plane(mesh: &Mesh, boundary: &Topology) -> Result<Vec<Filling>, Error> {
    let mut fillings = unfilled(boundary);
    let Some(Region { tiling, filled, borders }) = Region::of(mesh)? else { return Ok(fillings) };
    let is_border = |edge| borders.binary_search(&ascending(edge)).is_ok();

    let mut interiors = Partition::new(filled.len());
    let mut joined = Partition::new(fillings.len());
    let tiles = || (0..).zip(&tiling.triangles).filter(|&(tile, _)| filled[tile as usize]);
    for (tile, &ids) in tiles() {
        let own = component(boundary, ids[0])?;
        fillings[own].euler += 1;
        for side @ [a, b] in sides(ids) {
            joined.join(own as u32, component(boundary, a)? as u32);
            if !is_border(side) {
                let other = tiling.left_of([b, a]).ok_or(Error::Unbounding("it is open"))?;
                interiors.join(tile, other as u32);
                fillings[own].euler -= i64::from(a < b);
            }
        }
    }
    // Of the components that are joined, the outer one reaches farthest.
    let reach = |k: usize| boundary.components()[k].extent()[0][1];
    let mut outers: Vec<usize> = (0..fillings.len()).collect();
    for k in 0..fillings.len() {
        let outer = &mut outers[joined.root(k as u32) as usize];
        *outer = if reach(k) > reach(*outer) { k } else { *outer };
    }
    for (k, filling) in (0..).zip(&mut fillings) {
        filling.outer = outers[joined.root(k) as usize];
    }
    for (_, ids) in tiles().filter(|&(tile, _)| interiors.root(tile) == tile) {
        fillings[component(boundary, ids[0])?].interiors += 1;
    }
    Ok(fillings)
}
