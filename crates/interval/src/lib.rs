//! Outward-rounded intervals, big balls and range bounds of polynomials over boxes.
//!
//! # Contract
//! Every [`Interval`] and [`Ball`] that an operation returns contains the exact result for all
//! members of its operands, whatever overflows or underflows on the way. An [`Evaluator`] encloses
//! the values of a polynomial, with rational or algebraic coefficients, on a box or at a point.
//!
//! # Invariants
//! An interval is never empty and has no NaN end. A [`Bounds`] is exact and has an interior.
//! Results are the same on every platform: nothing changes the rounding mode or needs a CPU flag.
//!
//! # Limits
//! Enclosures are true, not tightest: each interval operation may give away two ulps.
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

mod ball;
pub mod bernstein;
mod bounds;
mod error;
mod evaluator;
#[cfg(feature = "inari")]
mod ieee;
mod interval;
#[cfg(test)]
mod tests;

// The layers whose types appear in this crate's interface, so that it can be depended on alone.
pub use isotopy_poly as poly;

pub use ball::Ball;
pub use bounds::Bounds;
pub use error::Error;
pub use evaluator::Evaluator;
pub use interval::Interval;
