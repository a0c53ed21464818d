//! Edits of a labelled complex in a box, each proved to be an isotopy.
//!
//! # Contract
//! Every split, collapse, flip and move is proved by exact predicates to be an ambient isotopy of
//! the box, ending in a complex that is embedded as written. Singular curves and the faces and
//! edges of the box keep their own vertices. Isolated singular points, and the ends and junctions
//! of curves, do not move. Triangles keep their orientation.
//!
//! | | starts from | distance from the true set |
//! |---|---|---|
//! | [`Fit`] | a mesh of any size | estimated by a [`Guide`]; the caller must prove it |
//! | [`simplify`](fn@simplify) | a finer mesh with proved distances | proved for each edit |
//!
//! # Invariants
//! Floating point proposes each edit. One whose proofs do not all succeed is not made, so the
//! complex is valid at every step. The result is the same for any number of threads.
//!
//! # Limits
//! The input must be embedded, which is not checked. Edits are made one at a time, so sheets that
//! are very close block many of each other's.
//!
//! # How an edit is made
//! Space is cut into *zones*, and the *submesh* of each is edited by one thread. An edit is
//! proposed for the shape or size of its triangles. `link` then checks that it keeps the complex's
//! type, and `sweep` that it runs into nothing. `simplify` also proves its distance, where `fit`
//! estimates it.
//!
//! ```
//! use isotopy_remesh::{Arrays, simplify};
//!
//! // A straight line in 100 edges.
//! let mut line = Arrays::new(2, [[0.0, 100.0], [-1.0, 1.0], [0.0, 0.0]]);
//! line.vertices = (0..=100).map(|i| [f64::from(i), 0.0, 0.0]).collect();
//! line.edges = (0..100).map(|i| [i, i + 1]).collect();
//! let (lean, _) = simplify(line, &[0.0; 100], 0.01, None, &Default::default())?;
//! assert_eq!(lean.edges.len(), 1);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![cfg_attr(not(test), deny(clippy::disallowed_methods))]

mod apart;
mod arrays;
mod complex;
mod fit;
mod frame;
mod link;
mod schedule;
mod shape;
mod simplify;
mod space;
mod submesh;
mod sweep;
#[cfg(test)]
mod tests;
mod zones;

// The layers whose types appear in this crate's interface, so that it can be depended on alone.
pub use isotopy_base as base;
#[cfg(feature = "poly")]
pub use isotopy_poly as poly;

pub use arrays::Arrays;
pub use fit::{Fit, Guide};
pub use simplify::{Projection, simplify};
