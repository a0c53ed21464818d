//! Labelled simplicial complexes: invariants, exact validation and file formats.
//!
//! # Contract
//! A [`Mesh`] is a complex of triangles, bare edges and bare points in a box, with its singular
//! set marked. [`Mesh::validate`] decides exactly, for any finite coordinates, whether it is
//! embedded and free of cracks. [`Mesh::topology`] and [`Mesh::singular_set`] give its invariants
//! by counting, and [`Mesh::write`] says what a file format could not keep. `Remesher` makes a
//! mesh lean, keeping its isotopy class and its labels, within a proved distance.
//!
//! # Invariants
//! Indices are in range and coordinates are finite. A vertex is on a face of the box exactly when
//! that coordinate equals the bound. No result depends on the number of threads.
//!
//! # Limits
//! At most 2³⁰ simplices of each kind. [`MeshParts::build`] does not look at geometry; the
//! invariants of a mesh that fails validation are those of its abstract complex.
//!
//! # Features
//! | name | default | adds |
//! |---|---|---|
//! | `pictures` | yes | writing SVG, PNG and HTML; without it they give [`WriteError::NoPictures`] |
//! | `3mf` | yes | writing 3MF; without it that gives [`WriteError::NoThreeMf`] |
//! | `remesh` | yes | `Remesher`, and the re-export `remesh` |
//! | `poly` | yes | the re-export `poly`; [`base`] has the same `Context` without it |
//! | `serde` | no | `Serialize` and `Deserialize` for [`Mesh`], [`MeshParts`], [`Piece`], [`Role`], [`SingularSet`] and its parts, and the ids of vertices, triangles and components |
//! | `mint` | no | vertices and normals as the types of `mint`, in and out |
//!
//! A stored mesh has a version, its arrays and its normals. The version is 1, or 2 for the mesh of
//! a set, which also has its creases, corners and pieces. It reads back exactly if the format keeps
//! floats exactly, for which `serde_json` needs its feature `float_roundtrip`.
//!
//! ```
//! use isotopy_mesh::{Format, MeshParts, WriteOptions};
//!
//! let tetrahedron = MeshParts::new(3, [[-1.0, 2.0]; 3])
//!     .vertices(vec![[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]])
//!     .triangles(vec![[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]])
//!     .build()?;
//! tetrahedron.validate()?;
//! assert_eq!(tetrahedron.topology().betti(), [1, 0, 1]);
//! assert_eq!(tetrahedron.topology().regions(), 2);
//!
//! let mut obj = Vec::new();
//! let losses = tetrahedron.write(Format::Obj, &WriteOptions::new(), &mut obj)?;
//! assert!(losses.is_empty());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![cfg_attr(not(test), deny(clippy::disallowed_methods))]

mod complex;
mod formats;
#[cfg(feature = "mint")]
mod interop;
mod labels;
mod normals;
mod pieces;
mod predicates;
#[cfg(feature = "remesh")]
mod remesher;
#[cfg(test)]
mod samples;
mod singular;
mod star;
#[cfg(feature = "serde")]
mod stored;
mod topology;
mod validate;

// The layers whose types appear in this crate's interface, so that it can be depended on alone.
pub use isotopy_base as base;
#[cfg(feature = "poly")]
pub use isotopy_poly as poly;
#[cfg(feature = "remesh")]
pub use isotopy_remesh as remesh;
#[cfg(feature = "mint")]
pub use mint;

pub use complex::{Error, Mesh, MeshParts};
pub use formats::{Format, Loss, SlicerNote, WriteError, WriteOptions};
#[cfg(feature = "pictures")]
#[doc(hidden)]
pub use isotopy_picture::Drawing;
#[cfg(feature = "pictures")]
pub use isotopy_picture::{Colour, ColourError};
pub use labels::{ComponentId, EdgeId, Faces, Label, Labels, TriangleId, VertexId};
pub use normals::Normals;
pub use pieces::{Piece, Role};
#[cfg(feature = "remesh")]
pub use remesher::Remesher;
pub use singular::{SingularArc, SingularPoint, SingularSet};
pub use star::Link;
#[doc(hidden)]
pub use topology::Filling;
pub use topology::{Component, Topology};
pub use validate::Defect;
