//! Exact topology of algebraic surfaces in a box.
