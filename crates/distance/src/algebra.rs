//! A factor in floating point: at points, and with proved bounds on plane polygons.

mod precise;
mod rounded;
mod series;
#[cfg(test)]
mod tests;
mod valley;

pub(crate) use precise::Precise;
pub(crate) use rounded::{Jet, Rounded};
pub(crate) use series::{Series, middle};
pub(crate) use valley::{Valley, valley};
