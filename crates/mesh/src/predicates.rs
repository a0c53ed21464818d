//! Geometric predicates that are exact for all finite `f64` coordinates.

mod orientation;
mod simplex;
#[cfg(test)]
mod tests;

pub(crate) use orientation::{orient2d, orient2d_filter, orient3d, project};
pub(crate) use simplex::Simplex;
