//! Bernstein coefficients of a polynomial on a box, in `f64` with a proved error bound.
//!
//! On the unit cube a polynomial is a convex combination of its Bernstein coefficients, and each
//! derivative is one of their differences. These bounds tighten with the square of the box's size.
//! Where the degree is too high for a [`Table`], a [`Model`] has a small one and a remainder.
//!
//! ```
//! use isotopy_interval::bernstein::{Expansion, Part};
//! use isotopy_interval::Bounds;
//!
//! let hyperbola = Expansion::new(&"x^2 - 2*x*y + y^2/2 + 1/8".parse()?).expect("a small table");
//! let bounds: Bounds = "1,1.25,0,0.25".parse()?;
//! let table = hyperbola.rounded(bounds.intervals().map(|side| [side.lo(), side.hi()]));
//! assert!(table.range([Part::All; 3], [0, 0, 0]).lo() > 0.0); // no zero in the box
//! assert!(table.range([Part::All; 3], [0, 1, 0]).hi() < 0.0); // falling in y
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod expansion;
mod kernel;
mod line;
mod model;
mod recentre;
mod shape;
mod table;
#[cfg(test)]
mod tests;
mod twofold;

pub use expansion::Expansion;
pub use line::Line;
pub use model::Model;
pub use shape::Shape;
pub use table::{Part, Table};

/// The relative error of one rounding to nearest.
const UNIT: f64 = f64::EPSILON / 2.0;

/// Covers every underflow in the making of a table: there are fewer than 2⁴⁰ operations, each loses
/// at most 2⁻¹⁰²², and no later step multiplies by more than one.
const UNDERFLOW: f64 = 1e-290;

/// Covers the second-order terms of an error bound, and the rounding in computing it.
const INFLATE: f64 = 1.001;
