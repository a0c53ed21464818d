//! The mesh of the hard cells, as it is handed over.

use crate::Cell;
use crate::error::{Error, Result};

/// A mesh of the set in the hard cells, and how it meets their edges and faces.
///
/// Its vertices keep their numbers in the finished mesh, and its simplices come first.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Seam {
    pub(crate) vertices: Vec<[f64; 3]>,
    pub(crate) triangles: Vec<[u32; 3]>,
    pub(crate) edges: Vec<[u32; 2]>,
    pub(crate) points: Vec<u32>,
    pub(crate) singular_vertices: Vec<u32>,
    pub(crate) singular_edges: Vec<[u32; 2]>,
    /// The start of an edge, as the cell of which it is the lowest corner; its axis; the vertex.
    pub(crate) roots: Vec<(Cell, usize, u32)>,
    pub(crate) arcs: Vec<(Cell, usize, bool, [u32; 2])>,
}

impl Seam {
    /// The empty seam, for a subdivision with no hard cells.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the coordinates.
    pub fn vertices(self, vertices: Vec<[f64; 3]>) -> Self {
        Self { vertices, ..self }
    }

    /// Sets the triangles.
    pub fn triangles(self, triangles: Vec<[u32; 3]>) -> Self {
        Self { triangles, ..self }
    }

    /// Sets the edges that are in no triangle.
    pub fn edges(self, edges: Vec<[u32; 2]>) -> Self {
        Self { edges, ..self }
    }

    /// Sets the vertices that are in no edge.
    pub fn points(self, points: Vec<u32>) -> Self {
        Self { points, ..self }
    }

    /// Sets the vertices in the singular set.
    pub fn singular_vertices(self, singular_vertices: Vec<u32>) -> Self {
        Self { singular_vertices, ..self }
    }

    /// Sets the edges in the singular set, bare or not.
    pub fn singular_edges(self, singular_edges: Vec<[u32; 2]>) -> Self {
        Self { singular_edges, ..self }
    }

    /// The number of its vertices, which are the first of the finished mesh.
    pub fn vertex_count(&self) -> usize {
        self.vertices.len()
    }

    /// Notes a vertex strictly inside the grid edge that runs along `axis` from the corner `start`.
    /// Every root on an edge between a hard cell and another kind must be noted.
    pub fn edge_root(&mut self, level: u32, axis: usize, start: [u64; 3], vertex: u32) {
        self.roots.push((Cell { level, index: start }, axis, vertex));
    }

    /// Notes a mesh edge, in either direction, that lies in a face of a hard cell of a surface.
    /// Every such edge in a face between a hard cell and another kind must be noted.
    pub fn arc(&mut self, cell: Cell, axis: usize, upper: bool, ends: [u32; 2]) {
        self.arcs.push((cell, axis, upper, ends));
    }

    pub(crate) fn check(&self, dimension: usize) -> Result<()> {
        let is_vertex = |id: u32| (id as usize) < self.vertices.len();
        let is_place = |cell: Cell, axis: usize| axis < dimension && cell.level < 64;
        let fits =
            self.roots.iter().all(|&(start, axis, id)| is_place(start, axis) && is_vertex(id))
                && (self.arcs.iter()).all(|&(cell, axis, _, ends)| {
                    is_place(cell, axis) && ends.into_iter().all(is_vertex)
                });
        let what = "the seam names a vertex, an axis or a level that does not exist";
        if fits { Ok(()) } else { Err(Error::Invalid { what }) }
    }
}
