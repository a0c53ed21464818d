//! The Hausdorff distance between a mesh and the zero set of a polynomial, proved against the
//! polynomial itself.
//!
//! # Contract
//! Let S be the zero set in a box in space, and let some [`Evidence`] about it be true. If
//! [`ZeroSet::doubts`] finds none, then every point of the mesh is within the tolerance of S, and
//! every point of S within it of the mesh. So are the singular edges and the singular curves.
//! [`ZeroSet::fit`] edits a coarse mesh, by isotopies, until that is proved.
//!
//! # Invariants
//! Every sign comes with a derived bound on its rounding error. The proof takes nothing from how
//! the mesh was made. Results do not depend on the number of threads.
//!
//! # Limits
//! It says nothing of topology. It gives up, with doubts, on a bare edge that is not singular, and
//! on a mesh that uses more than about nine tenths of the tolerance, or a quarter of it on a
//! singular curve. Without an [oracle](Evidence::oracle), so it does on a sheet thinner than the
//! resolution of `f64`, and where the values of a factor span more than its range, as they may at
//! degrees near a thousand. The singular edges may be at most a million tolerances long in all.
//!
//! ```
//! use isotopy_distance::mesh::MeshParts;
//! use isotopy_distance::poly::{Context, Poly};
//! use isotopy_distance::{Evidence, ZeroSet};
//!
//! let context = Context::new();
//! let bowl = "10*z - x^2 - y^2".parse::<Poly>()?.factor(&context)?;
//! let mut evidence = Evidence::new();
//! evidence.point([0.0; 3], 0.0);
//! let set = ZeroSet::new(&bowl, &"-1,1,-1,1,-1,1".parse()?, evidence)?;
//!
//! // The bowl rises from 0 to 0.2, so this square is 0.1 from it.
//! let corners = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]].map(|[x, y]| [x, y, 0.1]);
//! let square = MeshParts::new(3, [[-1.0, 1.0]; 3])
//!     .vertices(corners.to_vec())
//!     .triangles(vec![[0, 1, 2], [0, 2, 3]])
//!     .build()?;
//! assert!(set.doubts(&square, 0.15, &context)?.is_empty());
//! assert!(!set.doubts(&square, 0.09, &context)?.is_empty());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![cfg_attr(not(test), deny(clippy::disallowed_methods))]

mod algebra;
mod chart;
mod evidence;
mod guide;
mod polygon;
mod projection;
mod proof;
#[cfg(test)]
mod tests;
mod zero_set;

// The layers whose types appear in this crate's interface, so that it can be depended on alone.
pub use isotopy_interval as interval;
pub use isotopy_mesh as mesh;
pub use isotopy_poly as poly;

pub use evidence::{Contents, Evidence};
#[doc(hidden)]
pub use projection::Projection;
pub use zero_set::{Fitted, ZeroSet};
