//! Real roots, algebraic points and exact signs, in up to three variables.
//!
//! # Contract
//! Over a real algebraic [`Point`], [`Solver::fibre`] finds every distinct real root of any
//! polynomials in a closed range, in order and with multiplicities, and [`Solver::sign`] gives the
//! exact sign of any polynomial. Coefficients may lie in a real number field. Leading coefficients
//! may vanish, and roots may be multiple, shared, at an end of the range or arbitrarily close.
//! [`Solver::compare`] orders any two points exactly, however each is described.
//!
//! # Invariants
//! No tolerance decides anything: enclosures prove that a number is not zero, and only exact
//! algebra proves that it is. Samples of gaps and approximations depend on the mathematical input
//! alone, not on caches or threads.
//!
//! # Limits
//! The working precision ends at about a million bits. Past that there is an error, never a shorter
//! list. All the polynomials that meet at one point must lie over one field. Proving a zero at an
//! isolated point of space takes resultants of resultants, so pass factors rather than products.
//!
//! ```
//! use isotopy_isolate::Solver;
//! use isotopy_poly::{Context, Var};
//!
//! // A line touches a circle at (1/√2, 1/√2), where the second equation has a double root.
//! let solver = Solver::new(&Context::new());
//! let system = ["x^2 + y^2 - 1".parse()?, "(x + y)^2 - 2".parse()?];
//! let points = solver.solve(&system, &"0,1,0,1".parse()?)?;
//! assert_eq!(points.len(), 1);
//! assert!(solver.sign(&"x - y".parse()?, &points[0])?.is_eq());
//! let y = solver.approximate(&points[0], Var::Y, 50)?;
//! approx::assert_abs_diff_eq!(y, 0.5f64.sqrt(), epsilon = 1e-14);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![cfg_attr(not(test), deny(clippy::disallowed_methods))]

mod compare;
pub mod critical;
mod descartes;
mod eliminate;
mod error;
mod evaluate;
mod fibre;
#[doc(hidden)]
pub mod filter;
mod grid;
mod line;
mod locus;
mod memo;
pub mod number;
mod point;
mod prepared;
mod rational;
mod real;
mod refine;
mod roots;
mod sign;
mod solver;
mod system;
#[cfg(test)]
mod tests;

// The layers whose types appear in this crate's interface, so that it can be depended on alone.
pub use isotopy_interval as interval;
pub use isotopy_poly as poly;

pub use error::{Error, Result};
pub use fibre::{Fibre, Root};
pub use point::Point;
pub use solver::Solver;
