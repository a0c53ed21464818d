//! Exact polynomials in three variables: gcd, factors, resultants and subresultants.
//!
//! # Contract
//! A [`Poly`] is an element of K\[x, y, z\], where K is ℚ or a real number field ℚ(θ). Every
//! result is exact. Modular algorithms stop at a proved coefficient bound or after a verifying
//! division, never because an answer looks stable.
//!
//! # Invariants
//! Values are immutable and canonical: equal polynomials over one field compare and hash equal,
//! and a polynomial whose coefficients are all rational lies over ℚ, however it was made. Results
//! do not depend on the number of threads.
//!
//! # Limits
//! Exponents are at most [`Poly::MAX_DEGREE`], and fields have degree at most
//! [`Field::MAX_DEGREE`]. Operators cannot fail, so one that passes the first limit, or mixes two
//! different proper fields, gives a *poisoned* value on which [`Poly::check`] and every other
//! fallible call return the error. Dense tables that would not fit in memory are an
//! [`Error::Limit`]. Factoring has a fixed budget, past which factors are coprime but may be
//! reducible.
//!
//! ```
//! use isotopy_poly::{Context, Poly, Var};
//!
//! // Seen from above, a torus has the outline of two circles.
//! let torus: Poly = "(x^2 + y^2 + z^2 + 3)^2 - 16*(x^2 + y^2)".parse()?;
//! let context = Context::new();
//! let factors = torus.discriminant(Var::Z, &context)?.factor(&context)?;
//! let outline: Vec<String> = factors.iter().map(|(factor, _)| factor.to_string()).collect();
//! assert_eq!(outline, ["x^2 + y^2", "x^2 + y^2 - 9", "x^2 + y^2 - 1"]);
//! # Ok::<(), isotopy_poly::Error>(())
//! ```

#![cfg_attr(not(test), deny(clippy::disallowed_methods))]

mod bounds;
mod cofactor;
mod deflate;
mod divide;
mod factor;
mod factors;
mod field;
mod gcd;
mod minors;
mod modular;
mod monomial;
mod nodal;
mod poly;
mod reconstruct;
mod resultant;
mod ring;
mod square_free;
mod subresultant;
mod substitute;
mod text;
mod univariate;

pub use factors::Factors;
pub use field::Field;
pub use isotopy_base::{Context, Error};
pub use malachite;
pub use malachite::{Integer, Natural, Rational};
pub use monomial::Var;
pub use poly::Poly;
pub use square_free::coprime_basis;
pub use subresultant::Subresultants;

/// The result of a fallible call of this crate.
pub type Result<T, E = Error> = std::result::Result<T, E>;
