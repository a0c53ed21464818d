//! Points, boxes and exact orientation tests in `f64`, as the other crates of Isotopy need them.
//!
//! # Contract
//! [`orient2d`] and [`orient3d`] give exact signs for all finite coordinates. A [`Tree`] never
//! misses a box. All else is plain rounded arithmetic.
//!
//! # Invariants
//! Results have the same bits on every platform.
//!
//! # Limits
//! Squares of lengths may overflow or underflow; callers scale their coordinates first.
//!
//! ```
//! use isotopy_geometry::orient2d;
//!
//! // One ulp above the diagonal.
//! assert_eq!(orient2d([12.0, 12.0], [24.0, 24.0], [0.5, 0.5_f64.next_up()]), 1);
//! ```

mod extent;
mod orientation;
mod tree;
mod vector;

pub use extent::Extent;
pub use orientation::{orient2d, orient2d_filter, orient3d, project};
pub use tree::Tree;
pub use vector::{
    Point, add, clamp, cross, dot, greater, length, lerp, lesser, main_axis, normal, off_segment,
    off_triangle, scale, square, sub, unit,
};
