//! Outward-rounded intervals, big balls and range bounds of polynomials over boxes.
//!
//! # Contract
//! Every [`Interval`] and [`Ball`] that an operation returns contains the exact result for all
//! members of its operands, whatever overflows or underflows on the way. An [`Evaluator`] encloses
//! the values of a polynomial, with rational or algebraic coefficients, on a box or at a point.
//!
//! # Invariants
//! An interval is never empty and has no NaN end. A [`Bounds`] is exact and has an interior.
//! Results are the same on every platform, for [`Interval::sin`] and its kin too: their error bounds
//! are proved here, and the system's maths library is never called. By default nothing changes the
//! rounding mode or needs a CPU flag.
//!
//! # Limits
//! Enclosures are true, not tightest: each interval operation may give away two ulps. An elementary
//! function may give away a relative 2⁻⁴⁸, or 2⁻¹⁰²⁰ near zero.
//!
//! # Features
//! With `inari`, the arithmetic of [`Interval`] is done by that crate's IEEE 1788 intervals, and
//! each sum, difference, product, quotient, square and square root is the narrowest possible. On
//! x86-64 it needs `RUSTFLAGS=-Ctarget-cpu=haswell`. Balls and the coefficients of Bernstein tables
//! carry their own error bounds with either back end.
//!
//! ```
//! use isotopy_interval::{Bounds, Evaluator};
//!
//! // The unit sphere misses this box.
//! let sphere = Evaluator::new(&"x^2 + y^2 + z^2 - 1".parse()?);
//! let bounds: Bounds = "-1/3,1/3,-0.5,0.5,0,0.7".parse()?;
//! assert!(sphere.over(&bounds.intervals()).hi() < 0.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![cfg_attr(not(test), deny(clippy::disallowed_methods))]

#[doc(hidden)]
pub mod analytic;
mod ball;
pub mod bernstein;
mod bounds;
mod double_double;
mod elementary;
#[doc(hidden)]
pub mod enclosure;
mod error;
mod evaluator;
#[doc(hidden)]
pub mod horner;
mod interval;
mod rounding;
#[cfg(test)]
mod tests;

// The layers whose types appear in this crate's interface, so that it can be depended on alone.
pub use isotopy_poly as poly;

pub use ball::Ball;
pub use bounds::Bounds;
#[doc(hidden)]
pub use double_double::DoubleDouble;
pub use error::Error;
pub use evaluator::Evaluator;
pub use interval::Interval;
