//! Meshes of implicit curves, surfaces and solids, with proved topology and distance.
//!
//! # Contract
//! Let S be the zero set of a polynomial in a closed box. [`mesh`](fn@mesh) returns a complex of
//! triangles, bare edges and bare points such that:
//!
//! 1. An isotopy of space carries it to S, and the box as written in f64 to the exact box, face to
//!    face. With [`Options::eps`] no point moves farther than that. With [`Options::tolerance`]
//!    the mesh and S are within that distance of each other.
//! 2. It is embedded as written in f64.
//! 3. Each isolated singular point has a labelled vertex within 10⁻⁹ of the box's diagonal, or
//!    16 ulps if that is more, and each singular curve is a labelled chain of edges. The labelled
//!    set and the true one are within the distance of each other.
//! 4. It is the same, bit for bit, on any number of threads.
//!
//! [`mesh_set`] does the same for the boundary S of a set that a [`Condition`] gives. The isotopy
//! then also carries what the mesh encloses to the set. Creases are labelled as singular curves
//! are. A condition may have sines, exponentials and logarithms, if its surfaces are smooth and cross
//! each other and the box at an angle.
//!
//! [`printable`](fn@printable) turns any such set into a model for a 3D printer.
//!
//! # Invariants
//! No tolerance decides a sign. Work runs on the caller's rayon pool.
//!
//! # Limits
//! Where the contract cannot be met there is an [`Error`], never a best effort. Its [`Reason`]
//! tells a program why.
//!
//! ```
//! let f = isotopy::parse("x^2 = y^2 z")?;
//! let options = isotopy::Options::new().eps(0.5);
//! let umbrella = isotopy::mesh(&f, &"-1,1,-1,1,-1,1".parse()?, &options)?;
//!
//! assert_eq!(umbrella.topology().betti(), [1, 0, 0]);
//! let mut sheets: Vec<_> = umbrella.singular_set().arcs().iter().map(|a| a.half_sheets()).collect();
//! sheets.sort();
//! assert_eq!(sheets, [0, 4]); // a bare handle and a double line
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Features
//! | feature | adds |
//! |---|---|
//! | `default` | all of [`mesh`](mod@mesh), with pictures: SVG, PNG and HTML |
//! | `serde` | `Serialize` and `Deserialize` for [`Mesh`] and [`Bounds`]; `Serialize` for [`Certified`], as its report |
//! | `mint` | a mesh's vertices and normals as the types of the `mint` crate |
//! | `inari` | interval arithmetic by the `inari` crate; on x86-64 it needs `-Ctarget-cpu=haswell` |

#![cfg_attr(not(test), deny(clippy::disallowed_methods))]

mod accuracy;
mod analytic;
mod auto_box;
mod certified;
mod check;
mod error;
#[doc(hidden)]
pub mod examples;
mod gradient;
mod json;
mod naming;
mod options;
mod pipeline;
mod printable;
mod save;
#[doc(hidden)]
pub mod scene;
mod set;
mod smooth;
mod summary;
mod tolerance;

pub use isotopy_condition as condition;
pub use isotopy_condition::Condition;
pub use isotopy_equation as equation;
pub use isotopy_equation::{parse, parse_condition};
pub use isotopy_interval::{Bounds, Error as BoundsError};
pub use isotopy_mesh as mesh;
pub use isotopy_mesh::{Mesh, SingularArc, SingularPoint, SingularSet, Topology};
pub use isotopy_poly as poly;
pub use isotopy_poly::{Context, Poly, Rational, Var};
pub use isotopy_thicken as thicken;
pub use isotopy_thicken::{Design, Model};

pub use auto_box::{fit_ball, fit_bounds, fit_set_bounds};
pub use certified::{Certified, Guarantee, Statistics};
pub use error::{Error, ErrorKind, Reason};
pub use naming::{ArcKind, PointKind};
pub use options::Options;
pub use pipeline::{mesh, topology};
pub use printable::{Printable, printable};
pub use save::{with_normals, with_set_normals};
pub use set::{BranchPoint, mesh_set};
pub use smooth::smoothed;
