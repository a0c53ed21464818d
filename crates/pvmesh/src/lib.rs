//! Certified meshing of implicit curves and surfaces by subdivision.
//!
//! # Contract
//! [`subdivide`] cuts a box into cells. In each the zero set is proved to be empty, one or two
//! discs (one arc in the plane), a part of a face of the box, a cone over an ordinary double point,
//! or a narrow neck that just misses being one. With [`Options::crossings`], two or three factors
//! may also cross there. The few cells that remain are *hard*. Given a mesh of those,
//! [`Subdivision::finish`] completes it to a mesh that is embedded as written in `f64`, and that an
//! isotopy carries to the set, keeping every cell in itself. [`mesh_smooth`] does both where no
//! cell is hard. [`mesh_function`] does so for any [`Function`] that can bound itself on a cell.
//!
//! # Invariants
//! Every sign is proved, by Bernstein coefficients, Taylor models or intervals with a derived error
//! bound. Heuristics choose only which cells to split. Hard cells that touch have one level, and no
//! cell beside them is smaller. The result does not depend on the number of threads or on the
//! processor.
//!
//! # Method
//! The crate is named after Plantinga and Vegter, *Isotopic approximation of implicit curves and
//! surfaces* (Symposium on Geometry Processing, 2004), who showed that subdivision with interval
//! tests can certify a mesh. They split a cell until f has no zero in it, or any two gradients in
//! it make an acute angle. The set may then still cross an edge twice, so their isotopy need not
//! keep to the cells.
//!
//! The test here asks less of the gradient: one partial derivative must have one sign, and only at
//! the zeros of f. It asks more of the boundary: the roots on each edge and the arcs on each face
//! must be known. So each cell keeps its own part of the isotopy, which bounds the distance and
//! lets cells meet exact ones. Their algorithm needs a smooth set; this one proves nodes, and
//! leaves the rest hard.
//!
//! # Reading the source
//! `descend` splits cells down to the diameter, and `cluster` goes on with those that are
//! unsettled. `policy` states when a cluster is split again and when it stays hard. `judge` decides
//! what one cell is, by the proofs in `regular`, `block`, `compound`, `node` and `face_cell`.
//! `assemble` makes one mesh of all cells.
//!
//! # Limits
//! Other singular curves and points, tangencies with the box, and features too thin
//! to be worth resolving are left in hard cells. No cell is narrower than 4,096 ulps.
//!
//! ```
//! use isotopy_poly::{Context, Poly};
//! use isotopy_pvmesh::{Options, mesh_smooth};
//!
//! let context = Context::new();
//! let torus: Poly = "(x^2 + y^2 + z^2 + 3)^2 - 16*(x^2 + y^2)".parse()?;
//! let bounds = "-4,4,-4,4,-2,2".parse()?;
//! let options = Options::new().diameter(0.25);
//! let mesh = mesh_smooth(&torus.factor(&context)?, &bounds, &options, &context)?;
//! assert_eq!(mesh.topology().betti(), [1, 2, 1]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![cfg_attr(not(test), deny(clippy::disallowed_methods))]

mod assemble;
mod block;
mod cell;
mod cluster;
mod coefficients;
mod compound;
mod cone;
mod cube;
mod descend;
mod error;
mod estimate;
mod evidence;
mod face_cell;
mod flatness;
mod function;
mod grid;
mod judge;
mod junction;
mod lattice;
mod leaf;
mod local;
mod modelled;
mod monotone;
mod node;
mod options;
mod policy;
mod probe;
mod regular;
mod root;
mod seam;
mod section;
mod series;
mod source;
mod sparse;
mod subdivision;
#[cfg(test)]
mod tests;
mod volume;

// The layers whose types appear in this crate's interface, so that it can be depended on alone.
pub use isotopy_interval as interval;
pub use isotopy_mesh as mesh;
pub use isotopy_poly as poly;

pub use cell::Cell;
pub use error::{Error, Obstacle};
#[doc(hidden)]
pub use evidence::Crossing;
pub use function::{Function, mesh_function};
pub use node::Node;
pub use options::Options;
pub use seam::Seam;
pub use subdivision::{Subdivision, mesh_smooth, subdivide};
#[doc(hidden)]
pub use {subdivision::subdivide_set, volume::volume};
