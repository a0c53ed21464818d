//! Pictures of curves, surfaces, regions and solids: PNG, SVG, and a web page with a viewer.
//!
//! # Contract
//! A [`Scene`] says what to draw, by borrowing flat arrays. A [`Picture`] says how, and writes it.
//! The two sides of a triangle have two colours, and what has no area is drawn with a width, so
//! that it shows. Text is escaped as each format requires. No file refers to another.
//! With [`Scene::looks`], pieces have their own colours, and plane regions are filled.
//!
//! # Invariants
//! The bytes do not depend on the number of threads. Arrays that do not fit together are an
//! [`Error`], which is found before anything is written.
//!
//! # Limits
//! A picture proves nothing. Coordinates are rounded, a box that is far from a square or a cube is
//! stretched, and a vertex outside the box is drawn on it. A PNG sets text from left to right in
//! DejaVu Sans, with an empty box for a character that the font lacks.
//!
//! ```
//! use isotopy_picture::{Picture, Scene};
//!
//! // Two lines that cross at vertex 0.
//! let vertices = [[0, 0], [1, 1], [-1, -1], [1, -1], [-1, 1]].map(|[x, y]| [x, y, 0].map(f64::from));
//! let scene = Scene::plane([[-1.0, 1.0]; 2], &vertices)
//!     .edges(&[[0, 1], [0, 2], [0, 3], [0, 4]])
//!     .singular_points(&[0]);
//!
//! let mut svg = Vec::new();
//! Picture::new().equation("x^2 = y^2").svg(&scene, &mut svg)?;
//! assert!(String::from_utf8(svg)?.contains("singular point at (0, 0)"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![cfg_attr(not(test), deny(clippy::disallowed_methods))]

mod chains;
mod colour;
mod error;
mod font;
mod frame;
mod heading;
mod html;
mod looks;
mod marks;
mod normals;
mod palette;
mod picture;
mod plot;
mod png;
mod rulers;
mod scene;
mod svg;
#[cfg(test)]
mod tests;
mod text;
mod ticks;

// The layer whose types appear in this crate's interface, so that it can be depended on alone.
pub use isotopy_base as base;

pub use colour::{Colour, ColourError};
pub use error::Error;
#[doc(hidden)]
pub use html::Drawing;
pub use looks::Look;
pub use picture::Picture;
pub use scene::{Landmark, Scene};
