//! Taylor arithmetic for functions that are not polynomials.

mod primitive;

pub use primitive::{Number, Primitive};
