//! Exact topology of real algebraic surfaces in a box.
//!
//! # Contract
//! [`topology`] returns a complex of triangles, bare edges and bare points that is isotopic to the
//! zero set inside the closed box, face to face, with its singular points and curves labelled.
//! Any nonzero polynomial will do: repeated factors, vertical lines and sheets in faces included.
//! A [`Surface`] does the same for many boxes and projects only once.
//!
//! # Invariants
//! Every sign is exact. Coordinates are approximations that decide nothing; see [`Patch`].
//!
//! # Limits
//! The cost is that of the discriminant in z and of that curve's own discriminant, however small
//! the box. It grows quickly past degree 6 for dense polynomials.
//!
//! ```
//! use isotopy_poly::Context;
//!
//! // Whitney's umbrella is contractible, and half of its double line is a bare handle.
//! let umbrella = "x^2-y^2*z".parse()?;
//! let bounds = "-1,1,-1,1,-1,1".parse()?;
//! let patch = isotopy_surface3d::topology(&umbrella, &bounds, &Context::new())?;
//! assert_eq!(patch.euler(), 1);
//! assert!(!patch.edges().is_empty());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![cfg_attr(not(test), deny(clippy::disallowed_methods))]

// A module imports only those before it in this order, which is also the order of the work: local,
// projection, line, levels, decomposition, slabs, incidence, staircase, selection, signs, lift,
// curve_cell, surface.
mod boundary;
mod curve_cell;
mod decomposition;
mod incidence;
mod levels;
mod lift;
mod line;
mod local;
mod projection;
mod selection;
mod signs;
mod slabs;
mod staircase;
mod surface;
#[cfg(test)]
mod tests;

// The layers whose types appear in this crate's interface, so that it can be depended on alone.
pub use isotopy_curve2d as curve2d;
pub use isotopy_interval as interval;
pub use isotopy_isolate as isolate;
pub use isotopy_poly as poly;

pub use isotopy_curve2d::{Error, Patch};
pub use surface::{Surface, topology};
