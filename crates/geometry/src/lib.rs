//! Points, boxes and exact orientation tests in `f64`, as the other crates of Isotopy need them.
//!
//! # Contract
//! [`orient2d`] and [`orient3d`] give exact signs for all finite coordinates. A [`Tree`] never
//! misses a box. All else is rounded arithmetic, on whose errors proofs in other crates rely. With
//! u = 2⁻⁵³, and unless a result overflows or underflows:
//!
//! | function | error |
//! |---|---|
//! | [`add`], [`sub`], [`scale`] | each coordinate is correctly rounded, so within u times its size |
//! | [`dot`], [`square`] | 3.01u times the sum of the sizes of the three products |
//! | [`cross`] | 2.01u times the sum of the sizes of a coordinate's two products |
//! | [`length`] | 2.51u times the length |
//! | [`lerp`], for 0 ≤ t ≤ 1 | in each coordinate, 5.01u times the larger of the ends' sizes there |
//! | [`off_segment`], [`off_triangle`] | in each coordinate, 17u times the largest coordinate of any point, from the vector to *some* point of the simplex |
//! | [`clamp`], [`lesser`], [`greater`] | none |
//!
//! So the length of an offset from a simplex bounds the distance to it from above, up to rounding.
//! It is no bound from below.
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

#![cfg_attr(not(test), deny(clippy::disallowed_methods))]

mod extent;
mod orientation;
mod tree;
mod vector;

pub use extent::Extent;
#[doc(hidden)]
pub use extent::half_longest_side;
#[doc(hidden)]
pub use orientation::ray_crosses;
pub use orientation::{orient2d, orient2d_filter, orient3d, project};
pub use tree::Tree;
pub use vector::{
    Point, add, clamp, cross, dot, greater, length, lerp, lesser, main_axis, normal, off_segment,
    off_triangle, scale, square, sub, unit,
};
#[doc(hidden)]
pub use vector::{direction, single};
