//! Bounds on functions that are built from polynomials and elementary functions.
//!
//! A [`Tape`] records such a function, and gives an [`Analytic`]. That has ranges on any box, and on
//! a box where it is analytic a [`Taylor`] model: its series at the centre, with a bound on the rest.
//!
//! The crates of Isotopy share this module. It is not for others, and may change.

mod function;
mod majorant;
mod primitive;
mod program;
mod signs;
mod tape;
mod taylor;
#[cfg(test)]
mod tests;

pub use function::Analytic;
pub use primitive::{Number, Primitive};
pub use program::{MOST_DEGREE, Powers};
pub use tape::{Tape, Value};
pub use taylor::{Tabulated, Taylor};
