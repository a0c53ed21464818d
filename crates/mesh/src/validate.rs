//! Exact checks that a mesh is what the mesh of an algebraic set must be.

mod clashes;
mod links;
#[cfg(test)]
mod tests;

use crate::predicates::Simplex;
use crate::{Mesh, VertexId};
use rayon::prelude::*;

/// The first fault that [`Mesh::validate`] finds. Simplices are given by their vertices, and `at`
/// is the position of the first vertex named.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Defect {
    /// A vertex is outside the box, or a curve's is off the plane z = 0.
    #[error("vertex {} at {at:?} is outside the box", vertex.0)]
    Outside { vertex: VertexId, at: [f64; 3] },
    /// An edge has no length, or a triangle no area.
    #[error("simplex {:?} at {at:?} is degenerate", numbers(simplex))]
    Degenerate { simplex: Vec<VertexId>, at: [f64; 3] },
    /// A simplex is listed twice, or is listed as bare and is a face of another.
    #[error("simplex {:?} at {at:?} is listed twice, or as bare when it is not", numbers(simplex))]
    Duplicate { simplex: Vec<VertexId>, at: [f64; 3] },
    /// Two simplices meet outside their shared face.
    #[error("simplices {:?} and {:?} intersect near {at:?}", numbers(first), numbers(second))]
    Intersection { first: Vec<VertexId>, second: Vec<VertexId>, at: [f64; 3] },
    /// A vertex is in no simplex.
    #[error("vertex {} at {at:?} is in no simplex", vertex.0)]
    Unused { vertex: VertexId, at: [f64; 3] },
    /// A sheet or a curve stops at a vertex or an edge inside the box.
    #[error("there is a crack or a loose end at simplex {:?}, at {at:?}", numbers(simplex))]
    Crack { simplex: Vec<VertexId>, at: [f64; 3] },
    /// The two triangles on an edge that is not singular face opposite ways.
    #[error("the triangles on edge {:?} at {at:?} face opposite ways", numbers(simplex))]
    Orientation { simplex: Vec<VertexId>, at: [f64; 3] },
    /// The mesh is not a manifold at a vertex or an edge that is not labelled singular.
    #[error("simplex {:?} at {at:?} is singular but not labelled so", numbers(simplex))]
    Unlabelled { simplex: Vec<VertexId>, at: [f64; 3] },
    /// A pair of vertices that is labelled as a singular edge is not an edge.
    #[error("singular edge {:?} at {at:?} is not in the mesh", numbers(simplex))]
    NoSuchEdge { simplex: Vec<VertexId>, at: [f64; 3] },
}

fn numbers(simplex: &[VertexId]) -> Vec<u32> {
    simplex.iter().map(|v| v.0).collect()
}

fn typed(simplex: &[u32]) -> Vec<VertexId> {
    simplex.iter().copied().map(VertexId).collect()
}

impl Mesh {
    /// Checks all that [`Mesh::validate_embedding`] does, and then that every vertex is used, that
    /// there is no crack or loose end inside the box, that triangles face the same way across
    /// edges that are not singular, and that the singular labels cover every place where the mesh
    /// is not a manifold.
    pub fn validate(&self) -> Result<(), Defect> {
        self.validate_embedding()?;
        links::check(self)
    }

    /// Checks exactly that the vertices are in the box, that no simplex is degenerate or listed
    /// twice, and that no two meet except in a shared face.
    pub fn validate_embedding(&self) -> Result<(), Defect> {
        self.validate_embedding_until(&|| false)
    }

    /// Once `stop` returns true it gives up, and its answer means nothing.
    pub(crate) fn validate_embedding_until(
        &self,
        stop: &(dyn Fn() -> bool + Sync),
    ) -> Result<(), Defect> {
        let (vertices, bounds) = (self.vertices(), self.bounds());
        let outside = |p: &[f64; 3]| (0..3).any(|i| p[i] < bounds[i][0] || p[i] > bounds[i][1]);
        if let Some(v) = vertices.par_iter().position_first(outside) {
            return Err(Defect::Outside { vertex: VertexId(v as u32), at: vertices[v] });
        }
        let all = (0..self.simplex_count()).into_par_iter().map(|s| self.simplex(s));
        if let Some(ids) = all.find_first(|ids| Simplex::new(ids, vertices).is_degenerate()) {
            return Err(Defect::Degenerate { simplex: typed(ids), at: vertices[ids[0] as usize] });
        }
        let Some([a, b]) = clashes::first(self, stop) else { return Ok(()) };
        let (first, second) = (self.simplex(a.max(b)), self.simplex(a.min(b)));
        let at = vertices[first[0] as usize];
        Err(if first.iter().all(|v| second.contains(v)) {
            Defect::Duplicate { simplex: typed(first), at }
        } else {
            Defect::Intersection { first: typed(first), second: typed(second), at }
        })
    }

    fn simplex_count(&self) -> usize {
        self.triangles().len() + self.edges().len() + self.points().len()
    }

    /// The vertices of a listed simplex, counting the triangles, then bare edges, then bare points.
    #[inline]
    fn simplex(&self, index: usize) -> &[u32] {
        let Some(index) = index.checked_sub(self.triangles().len()) else {
            return &self.triangles()[index];
        };
        match index.checked_sub(self.edges().len()) {
            None => &self.edges()[index],
            Some(index) => std::slice::from_ref(&self.points()[index]),
        }
    }
}
