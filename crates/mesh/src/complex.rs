//! The complex, as flat arrays, and its builder.

use crate::pieces::SetLabels;
use crate::{Normals, Topology};
use isotopy_base::Tags;
use rayon::prelude::*;
use std::sync::{Arc, OnceLock};

/// Stands for a missing index.
pub(crate) const NONE: u32 = u32::MAX;

/// The most simplices of one kind, so that the corners of triangles can be numbered in 32 bits.
const MAX_COUNT: usize = 1 << 30;

/// Why arrays do not describe a mesh.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The dimension is neither 2 nor 3.
    #[error("a mesh has dimension 2 or 3, not {0}")]
    Dimension(usize),
    /// A side of the box is empty or not finite.
    #[error("the bounds on axis {0} are not finite and increasing")]
    Bounds(usize),
    /// A vertex has a coordinate that is infinite or NaN.
    #[error("vertex {0} is not finite")]
    NotFinite(u32),
    /// An index is past the last vertex.
    #[error("vertex {0} does not exist")]
    Index(u32),
    /// A simplex lists one vertex twice.
    #[error("a simplex lists vertex {0} twice")]
    Repeated(u32),
    /// A plane curve was given triangles.
    #[error("a plane curve has no triangles")]
    TrianglesInPlane,
    /// There are more than 2³⁰ simplices of one kind.
    #[error("a mesh holds at most 2^30 simplices of each kind")]
    TooLarge,
    /// A triangle or a bare edge has no piece, or one that does not exist.
    #[error("the pieces do not match the triangles and the bare edges")]
    Pieces,
}

/// The arrays from which a [`Mesh`] is built. Any that is not given is empty.
///
/// Each array is set by the method of its name, and read by the one that begins with `get_`.
#[derive(Clone, Debug)]
#[must_use]
pub struct MeshParts {
    pub(crate) dimension: usize,
    pub(crate) bounds: [[f64; 2]; 3],
    pub(crate) vertices: Vec<[f64; 3]>,
    pub(crate) triangles: Vec<[u32; 3]>,
    pub(crate) edges: Vec<[u32; 2]>,
    pub(crate) points: Vec<u32>,
    pub(crate) singular_vertices: Vec<u32>,
    pub(crate) singular_edges: Vec<[u32; 2]>,
    pub(crate) set: Option<SetLabels>,
    pub(crate) tags: Option<Tags>,
}

impl MeshParts {
    /// An empty plane curve (`dimension` 2) or surface (3) in a box, given as `[low, high]` on
    /// each axis. The third side of a plane box is taken to be `[0, 0]`.
    pub fn new(dimension: usize, mut bounds: [[f64; 2]; 3]) -> Self {
        if dimension == 2 {
            bounds[2] = [0.0; 2];
        }
        Self {
            dimension,
            bounds,
            vertices: Vec::new(),
            triangles: Vec::new(),
            edges: Vec::new(),
            points: Vec::new(),
            singular_vertices: Vec::new(),
            singular_edges: Vec::new(),
            set: None,
            tags: None,
        }
    }

    /// Sets the coordinates, into which all the other arrays are indices.
    pub fn vertices(self, vertices: Vec<[f64; 3]>) -> Self {
        Self { vertices, ..self }
    }

    /// Sets the triangles, each anticlockwise as seen from its front.
    pub fn triangles(self, triangles: Vec<[u32; 3]>) -> Self {
        Self { triangles, ..self }
    }

    /// Sets the bare edges: those that are sides of no triangle.
    pub fn edges(self, edges: Vec<[u32; 2]>) -> Self {
        Self { edges, ..self }
    }

    /// Sets the bare points: the vertices of no edge or triangle.
    pub fn points(self, points: Vec<u32>) -> Self {
        Self { points, ..self }
    }

    /// Sets the vertices of the singular set, in any order; repeats are ignored.
    pub fn singular_vertices(self, singular_vertices: Vec<u32>) -> Self {
        Self { singular_vertices, ..self }
    }

    /// Sets the edges of the singular set, bare or not, in any order and direction; repeats are
    /// ignored. Their ends count as singular vertices.
    pub fn singular_edges(self, singular_edges: Vec<[u32; 2]>) -> Self {
        Self { singular_edges, ..self }
    }

    /// The dimension that was given.
    pub fn get_dimension(&self) -> usize {
        self.dimension
    }

    /// The box, as `[low, high]` on each axis.
    pub fn get_bounds(&self) -> [[f64; 2]; 3] {
        self.bounds
    }

    /// The coordinates.
    pub fn get_vertices(&self) -> &[[f64; 3]] {
        &self.vertices
    }

    /// The triangles.
    pub fn get_triangles(&self) -> &[[u32; 3]] {
        &self.triangles
    }

    /// The bare edges.
    pub fn get_edges(&self) -> &[[u32; 2]] {
        &self.edges
    }

    /// The bare points.
    pub fn get_points(&self) -> &[u32] {
        &self.points
    }

    /// The singular vertices as they were set. Only [`build`](Self::build) sorts them, and adds the
    /// ends of the singular edges.
    pub fn get_singular_vertices(&self) -> &[u32] {
        &self.singular_vertices
    }

    /// The singular edges as they were set. Only [`build`](Self::build) sorts them.
    pub fn get_singular_edges(&self) -> &[[u32; 2]] {
        &self.singular_edges
    }

    /// Drops the vertices of no triangle, bare edge or bare point, with their singular labels.
    /// The rest keep their order. Indices that were out of range stay so.
    pub fn without_unused_vertices(mut self) -> Self {
        // Used vertices are marked with 0, and then given their new numbers.
        let mut renumbered = vec![NONE; self.vertices.len()];
        let mut lists =
            [self.triangles.as_flattened_mut(), self.edges.as_flattened_mut(), &mut self.points];
        for &v in lists.iter().flat_map(|list| list.iter()) {
            if let Some(slot) = renumbered.get_mut(v as usize) {
                *slot = 0;
            }
        }
        let mut count = 0;
        for (old, slot) in renumbered.iter_mut().enumerate().filter(|(_, slot)| **slot == 0) {
            self.vertices[count] = self.vertices[old];
            *slot = count as u32;
            count += 1;
        }
        self.vertices.truncate(count);
        // Renumbers an index, and says whether to keep it.
        let renumber = |v: &mut u32| {
            let new = renumbered.get(*v as usize);
            *v = *new.unwrap_or(v);
            new != Some(&NONE)
        };
        for v in lists.iter_mut().flat_map(|list| list.iter_mut()) {
            renumber(v);
        }
        self.singular_vertices.retain_mut(renumber);
        self.singular_edges.retain_mut(|[a, b]| renumber(a) && renumber(b));
        if let Some(SetLabels { creases, corners, .. }) = &mut self.set {
            corners.retain_mut(renumber);
            creases.retain_mut(|[a, b]| renumber(a) && renumber(b));
        }
        self
    }

    /// Checks the box, the indices and that coordinates are finite, in one pass.
    /// Geometry is left to [`Mesh::validate`].
    pub fn build(mut self) -> Result<Mesh, Error> {
        self.check()?;
        sort_labels(&mut self.singular_edges, &mut self.singular_vertices);
        if let Some(SetLabels { creases, corners, .. }) = &mut self.set {
            sort_labels(creases, corners);
        }
        Ok(Mesh { parts: Arc::new(self), topology: Arc::default(), normals: None })
    }

    fn check(&self) -> Result<(), Error> {
        if !matches!(self.dimension, 2 | 3) {
            return Err(Error::Dimension(self.dimension));
        }
        let proper = |&[lo, hi]: &[f64; 2]| lo.is_finite() && hi.is_finite() && lo < hi;
        if let Some(axis) = self.bounds[..self.dimension].iter().position(|side| !proper(side)) {
            return Err(Error::Bounds(axis));
        }
        if self.dimension == 2 && !self.triangles.is_empty() {
            return Err(Error::TrianglesInPlane);
        }
        let count = self.vertices.len();
        if count.max(self.triangles.len()).max(self.edges.len()) > MAX_COUNT {
            return Err(Error::TooLarge);
        }
        let vertices = self.vertices.par_iter().with_min_len(1 << 16);
        if let Some(v) = vertices.position_first(|p| !p.iter().all(|c| c.is_finite())) {
            return Err(Error::NotFinite(v as u32));
        }
        check_simplices(&self.triangles, count)?;
        check_simplices(&self.edges, count)?;
        check_simplices(&self.singular_edges, count)?;
        if let Some(SetLabels { creases, corners, .. }) = &self.set {
            check_simplices(creases, count)?;
            check_simplices(corners.as_chunks::<1>().0, count)?;
        }
        self.check_pieces()?;
        check_simplices(self.points.as_chunks::<1>().0, count)?;
        check_simplices(self.singular_vertices.as_chunks::<1>().0, count)
    }
}

/// Sorts some labelled edges and vertices, and adds the ends of those to these.
fn sort_labels(edges: &mut Vec<[u32; 2]>, vertices: &mut Vec<u32>) {
    edges.iter_mut().for_each(|edge| edge.sort_unstable());
    edges.sort_unstable();
    edges.dedup();
    vertices.extend(edges.as_flattened());
    vertices.sort_unstable();
    vertices.dedup();
}

fn check_simplices<const N: usize>(simplices: &[[u32; N]], count: usize) -> Result<(), Error> {
    let fault = |simplex: &[u32; N]| {
        (0..N).find_map(|i| match simplex[i] {
            v if v as usize >= count => Some(Error::Index(v)),
            v if simplex[..i].contains(&v) => Some(Error::Repeated(v)),
            _ => None,
        })
    };
    let first = simplices.par_chunks(1 << 16).find_map_first(|run| run.iter().find_map(fault));
    first.map_or(Ok(()), Err)
}

/// A simplicial complex in a box: triangles, bare edges and bare points, with its singular set
/// marked. Clones share the arrays.
///
/// A vertex lies on a face of the box exactly when that coordinate equals the bound.
#[derive(Clone, Debug)]
pub struct Mesh {
    pub(crate) parts: Arc<MeshParts>,
    /// As counted without trusting the labels, and with.
    pub(crate) topology: Arc<[OnceLock<Topology>; 2]>,
    pub(crate) normals: Option<Arc<Normals>>,
}

impl Mesh {
    /// 2 for a plane curve, which lies in z = 0 and has no triangles; 3 for a surface.
    pub fn dimension(&self) -> usize {
        self.parts.dimension
    }

    /// The box, as `[low, high]` on each axis.
    pub fn bounds(&self) -> [[f64; 2]; 3] {
        self.parts.bounds
    }

    /// The coordinates, into which all the other arrays are indices.
    pub fn vertices(&self) -> &[[f64; 3]] {
        &self.parts.vertices
    }

    /// The triangles, each anticlockwise as seen from its front.
    pub fn triangles(&self) -> &[[u32; 3]] {
        &self.parts.triangles
    }

    /// The bare edges: those that are sides of no triangle.
    pub fn edges(&self) -> &[[u32; 2]] {
        &self.parts.edges
    }

    /// The bare points: the vertices of no edge or triangle.
    pub fn points(&self) -> &[u32] {
        &self.parts.points
    }

    /// Every vertex of the singular set, ascending.
    pub fn singular_vertices(&self) -> &[u32] {
        &self.parts.singular_vertices
    }

    /// Every edge of the singular set, bare or not, ascending, with its lower index first.
    pub fn singular_edges(&self) -> &[[u32; 2]] {
        &self.parts.singular_edges
    }

    pub(crate) fn is_singular_vertex(&self, v: u32) -> bool {
        self.singular_vertices().binary_search(&v).is_ok()
    }

    pub(crate) fn is_singular_edge(&self, a: u32, b: u32) -> bool {
        self.singular_edges().binary_search(&[a.min(b), a.max(b)]).is_ok()
    }

    /// For each vertex, whether it is singular.
    pub(crate) fn singular_flags(&self) -> Vec<bool> {
        let mut flags = vec![false; self.vertices().len()];
        self.singular_vertices().iter().for_each(|&v| flags[v as usize] = true);
        flags
    }

    /// Gives the arrays back for editing. They are copied only if a clone shares them.
    pub fn into_parts(self) -> MeshParts {
        Arc::unwrap_or_clone(self.parts)
    }
}
