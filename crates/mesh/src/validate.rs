//! Exact checks that a mesh is what the mesh of an algebraic set must be.

mod clashes;
mod links;
#[cfg(test)]
mod tests;

pub(crate) use links::is_one_circle;

use crate::predicates::Simplex;
use crate::{Mesh, VertexId};
use isotopy_base::Context;
use rayon::prelude::*;

/// Says whether to give up a search.
type Stop<'a> = &'a (dyn Fn() -> bool + Sync);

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

/// The part of a mesh that is checked.
struct Scope {
    /// For each vertex, whether it is checked.
    vertices: Vec<bool>,
    /// The simplices at those vertices, ascending.
    simplices: Vec<u32>,
}

impl Mesh {
    /// Checks all that [`Mesh::validate_embedding`] does, and then that every vertex is used, that
    /// there is no crack or loose end inside the box, that triangles face the same way across
    /// edges that are not singular, and that the singular labels cover every place where the mesh
    /// is not a manifold. In [the mesh of a set](Mesh::is_of_set), creases and corners count as
    /// labels too, sheets and curves may end at any label, and a curve in space needs none.
    pub fn validate(&self) -> Result<(), Defect> {
        let scope = self.scope(|_| true);
        self.check_embedding(&scope, &|| false)?;
        links::check(self, &scope)
    }

    /// Runs the checks of [`Mesh::validate`] on the `chosen` vertices, the singular ones, and the
    /// simplices at either, and gives the first defect. Those simplices are tested against the
    /// whole mesh, but the rest of it costs little.
    ///
    /// # Errors
    /// Those of [`Context::check`].
    pub fn defect_at(
        &self,
        chosen: impl Fn(VertexId) -> bool + Sync,
        context: &Context,
    ) -> Result<Option<Defect>, isotopy_base::Error> {
        let scope = self.scope(chosen);
        let verdict = self.check_embedding(&scope, &|| context.check().is_err());
        // A context that has stopped stays so, and an unfinished search ends here.
        context.check()?;
        Ok(verdict.and_then(|()| links::check(self, &scope)).err())
    }

    /// Checks exactly that the vertices are in the box, that no simplex is degenerate or listed
    /// twice, and that no two meet except in a shared face.
    pub fn validate_embedding(&self) -> Result<(), Defect> {
        self.validate_embedding_until(&|| false)
    }

    /// Once `stop` returns true it gives up, and its answer means nothing.
    pub(crate) fn validate_embedding_until(&self, stop: Stop) -> Result<(), Defect> {
        self.check_embedding(&self.scope(|_| true), stop)
    }

    /// The chosen vertices and the singular ones.
    fn scope(&self, chosen: impl Fn(VertexId) -> bool + Sync) -> Scope {
        let mut vertices = self.labelled_flags();
        (0..).zip(&mut vertices).for_each(|(v, flag)| *flag |= chosen(VertexId(v)));
        let all = (0..self.simplex_count() as u32).into_par_iter().with_min_len(1 << 14);
        let is_in = |&s: &u32| self.simplex(s as usize).iter().any(|&v| vertices[v as usize]);
        let simplices =
            if vertices.contains(&true) { all.filter(is_in).collect() } else { Vec::new() };
        Scope { vertices, simplices }
    }

    fn check_embedding(&self, scope: &Scope, stop: Stop) -> Result<(), Defect> {
        let vertices = self.vertices();
        let bounds = self.bounds();
        let outside = |(p, &is_in): (&[f64; 3], &bool)| {
            is_in && (0..3).any(|i| p[i] < bounds[i][0] || p[i] > bounds[i][1])
        };
        if let Some(v) = vertices.iter().zip(&scope.vertices).position(outside) {
            return Err(Defect::Outside { vertex: VertexId(v as u32), at: vertices[v] });
        }
        let all = scope.simplices.par_iter().with_min_len(1 << 12);
        let all = all.map(|&s| self.simplex(s as usize));
        if let Some(ids) = all.find_first(|ids| Simplex::new(ids, vertices).is_degenerate()) {
            return Err(Defect::Degenerate { simplex: typed(ids), at: vertices[ids[0] as usize] });
        }
        let Some([a, b]) = clashes::first(self, &scope.simplices, stop) else { return Ok(()) };
        // The later one is no larger, so if either is a face of the other, it is `first`.
        let (first, second) = (self.simplex(a.max(b) as usize), self.simplex(a.min(b) as usize));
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
