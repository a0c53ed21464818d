//! A factor in floating point: at points, and with proved bounds on plane polygons and on balls.

mod factor;
mod function;
mod plane_series;
mod space_series;
#[cfg(test)]
mod tests;
mod valley;

pub(crate) use factor::{Precise, Rounded};
pub(crate) use function::Charted;
pub(crate) use isotopy_interval::horner::Jet;
pub(crate) use plane_series::{PlaneSeries, middle};
pub(crate) use space_series::SpaceSeries;
pub(crate) use valley::{Valley, valley};
