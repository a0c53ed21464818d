//! Exact topology of real plane algebraic curves in a rectangle.
//!
//! # Contract
//! [`topology`] returns a graph that is isotopic to the curve inside the closed rectangle, side
//! to side, with its singular points labelled. [`PlaneMap`] is the cylindrical decomposition
//! behind it, triangulated, and [`Stack`] is one line of such a decomposition.
//!
//! # Invariants
//! Every sign is exact. Coordinates are approximations that decide nothing: a [`Patch`] is
//! embedded by any coordinates that keep the order of its indices.
//!
//! # Limits
//! The cost is that of the curve's discriminant, however small the rectangle.
//!
//! ```
//! use isotopy_poly::Context;
//!
//! // A nodal cubic: one loop and two tails that meet at the origin.
//! let cubic = "x^3+x^2-y^2".parse()?;
//! let graph = isotopy_curve2d::topology(&cubic, &"-2,2,-2,2".parse()?, &Context::new())?;
//! assert_eq!(graph.euler(), 0);
//! let nodes: Vec<_> = graph.vertices().iter().filter(|v| v.is_singular()).collect();
//! assert_eq!(nodes.len(), 1);
//! assert_eq!(nodes[0].at(), [0.0; 3]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![cfg_attr(not(test), deny(clippy::disallowed_methods))]

mod approach;
mod error;
mod events;
mod graph;
mod map;
mod patch;
mod stack;
#[cfg(test)]
mod tests;

// The layers whose types appear in this crate's interface, so that it can be depended on alone.
pub use isotopy_interval as interval;
pub use isotopy_isolate as isolate;
pub use isotopy_poly as poly;

pub use error::Error;
#[doc(hidden)]
pub use graph::boundary;
pub use graph::{patch, topology};
#[doc(hidden)]
pub use map::PlaneCell as Node;
pub use map::{PlaneCell, PlaneMap};
#[doc(hidden)]
pub use patch::Special;
pub use patch::{Faces, Patch, Vertex};
pub use stack::Stack;
