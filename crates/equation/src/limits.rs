//! The largest equations that are read.
//!
//! The limits hold for every intermediate result, and are checked before the work that would pass
//! them, so a refusal is quick and takes little memory.

/// Total degree.
pub const DEGREE: u32 = 1000;

/// Terms after expansion: enough for a dense surface of degree 64.
pub const TERMS: usize = 50_000;

/// Bits in a numerator, or in the common denominator: about 19,700 decimal digits.
pub const COEFFICIENT_BITS: u64 = 65_536;

/// Depth of brackets, powers and function calls.
pub const NESTING: usize = 100;

/// Bytes of text, as typed and after expansion.
pub const TEXT_BYTES: usize = 4 << 20;

/// Degree of the number field that holds all the coefficients.
pub const FIELD_DEGREE: u32 = isotopy_isolate::number::MAX_DEGREE;

/// Work spent on expansion, in products of two small terms.
pub const WORK: u64 = 6_000_000;
