//! What the boundary of a set encloses.
//!
//! # Contract
//! A mesh whose pieces [bound a solid](mesh::Role::bounds_solid) stands for a set: the mesh itself,
//! with all that is behind those pieces. [`topology`](fn@topology) gives the invariants of that
//! set.
//!
//! For the other crates of Isotopy, this one also adds the *caps* that close a solid at the faces
//! of its box, and turns the tags of a mesh into its labels.
//!
//! # Invariants
//! Every geometric question is put to an exact predicate. No vertex is moved, and only corners of
//! the box are added.
//!
//! # Limits
//! The mesh must be [valid](mesh::Mesh::validate). In the plane or in a face of the box, no
//! coordinate but zero may be below 10⁻⁹⁹ of the box's largest.
//!
//! ```
//! use isotopy_solid::mesh::{MeshParts, Piece, Role};
//!
//! // The edges run anticlockwise, so the region is inside them.
//! let triangle = MeshParts::new(2, [[-2.0, 2.0]; 3])
//!     .vertices(vec![[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]])
//!     .edges(vec![[0, 1], [1, 2], [2, 0]])
//!     .pieces(vec![Piece::new(Role::Boundary, vec![0])], vec![], vec![0; 3])
//!     .build()?;
//! assert_eq!(triangle.topology().betti(), [1, 1, 0]);
//! assert_eq!(isotopy_solid::topology(&triangle)?.betti(), [1, 0, 0]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![cfg_attr(not(test), deny(clippy::disallowed_methods))]

mod caps;
mod features;
mod labels;
#[cfg(test)]
mod tests;
mod tiling;
mod topology;

// The layer whose types appear in this crate's interface, so that it can be depended on alone.
pub use isotopy_mesh as mesh;

pub use topology::topology;
#[doc(hidden)]
pub use {caps::close, labels::labelled, topology::tiles};

/// Why a mesh is not taken for the boundary of a set.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// It is not embedded, or its solid pieces are not closed or do not all face outward.
    #[error("the mesh does not bound a set: {0}")]
    Unbounding(&'static str),
    /// Its coordinates differ too much in size.
    #[error("a vertex is too near zero, for the size of the box, to be triangulated exactly")]
    Resolution,
    /// The result would not be a mesh.
    #[error(transparent)]
    Mesh(#[from] isotopy_mesh::Error),
}

/// The ends of an edge in ascending order.
fn ascending([a, b]: [u32; 2]) -> [u32; 2] {
    [a.min(b), a.max(b)]
}

/// The sides of a triangle, in its direction.
fn sides([a, b, c]: [u32; 3]) -> [[u32; 2]; 3] {
    [[a, b], [b, c], [c, a]]
}
