//! Joins the exact and the smooth pieces of a zero set into one embedded complex.
//!
//! # Contract
//! A subdivision leaves some cells *hard*. [`Merge`] decomposes each of them exactly, joins them to
//! one another, and gives them f64 coordinates, as a seam that the subdivision completes to a mesh.
//! An isotopy that keeps each cell within a few ulps of itself carries that mesh to the zero set.
//! [`embed`] gives coordinates to a single exact patch.
//!
//! # Invariants
//! Joining is combinatorial, and coordinates come last. No geometric predicate is evaluated. The
//! source of the module `join` opens with the proof that the result is embedded.
//!
//! # Limits
//! An inner plane of the subdivision that meets the set in a special way is
//! [`Error::Degenerate`]; subdivide again with another attempt. A cell with too few f64 values to
//! keep its vertices apart is [`Error::Resolution`].
//!
//! ```
//! use isotopy_poly::{Context, Poly};
//! use isotopy_pvmesh::{Options, subdivide};
//!
//! let context = Context::new();
//! let factors = "z*(x^2+z^2-1)".parse::<Poly>()?.factor(&context)?;
//! let bounds = "-2,2,-2,2,-2,2".parse()?;
//! let cells = subdivide(&factors, &bounds, &Options::new().diameter(1.0), &context)?;
//! let (seam, _) = isotopy_merge::Merge::new(&cells, &factors).run(&context)?;
//! // A plane through a cylinder makes two tubes.
//! assert_eq!(cells.finish(seam, &context)?.topology().betti(), [1, 2, 0]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![cfg_attr(not(test), deny(clippy::disallowed_methods))]

mod agreement;
mod assembly;
mod collar;
mod error;
mod frame;
mod join;
mod merge;
mod orders;
mod samples;
mod stitch;
#[cfg(test)]
mod tests;
mod trace;

// The layers whose types appear in this crate's interface, so that it can be depended on alone.
pub use isotopy_curve2d as curve2d;
pub use isotopy_poly as poly;
pub use isotopy_pvmesh as pvmesh;

pub use assembly::{Enclosure, embed};
pub use error::Error;
pub use merge::Merge;
#[doc(hidden)]
pub use samples::Samples;
