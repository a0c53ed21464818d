//! Exact topology of plane algebraic curves in a rectangle.
