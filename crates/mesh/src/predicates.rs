//! Geometric predicates that are exact for all finite `f64` coordinates.

mod simplex;
#[cfg(test)]
mod tests;

pub(crate) use simplex::Simplex;
