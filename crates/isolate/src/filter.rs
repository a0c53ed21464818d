//! Roots in floating point alone, for a caller who knows in advance why they are not simple.
//!
//! The [`Solver`](crate::Solver) finds out at each point whether a root is multiple or at an end of
//! its range. Along a curve the answer is the same nearly everywhere, so it can be worked out once
//! ([`MultipleRoots`]) and divided out of each polynomial ([`Line`]). What is left is simple, and
//! enclosures prove it so. Every answer here is proved; `None` says only that `f64` could not tell.

mod line;
mod multiple;
mod polynomial;
#[cfg(test)]
mod tests;

pub use crate::grid::short_between;
pub use line::{Limits, Line, Section, Segment};
pub use multiple::MultipleRoots;
pub use polynomial::FloatPoly;
