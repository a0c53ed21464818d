//! Conditions on a point, their reduction to signs of polynomials, and the choice of strata.
//!
//! # Contract
//! A [`Condition`] joins relations between [`Expression`]s by *and*, *or* and *not*. Expressions
//! have quotients, absolute values, least and greatest values, real roots and [`Elementary`]
//! functions. A relation is false wherever a side is undefined, and so is its negation.
//!
//! A [`Formula`] says the same by the signs of square-free, coprime polynomials, its *factors*. So
//! the condition has one truth value on each stratum of their arrangement, and no false branch
//! comes in by squaring. Its [`Rule`] tells which factors still matter once some signs are known.
//! An [analytic](Condition::is_analytic) condition needs the signs of some smooth functions too.
//!
//! # Invariants
//! Everything is exact, or is proved by enclosures. Values are immutable, and results do not depend on what a cache holds.
//!
//! # Limits
//! They are in [`limits`]. Each root doubles the degree, or multiplies it by its index.
//!
//! ```
//! use isotopy_condition::{Comparison, Condition, Expression, Formula};
//! use isotopy_condition::poly::{Context, Poly};
//!
//! let context = Context::new();
//! let [z, disc] = ["z", "1-x^2-y^2"].map(|text| text.parse::<Poly>().map(Expression::from));
//! let dome = Condition::relation(z?, Comparison::Equal, disc?.root(2)?, &context)?;
//! let formula = Formula::new(&dome, &context)?;
//!
//! // A sphere and a plane decide it, and the lower half of the sphere is not in it.
//! assert_eq!(formula.factors().len(), 2);
//! assert!(formula.holds_at(&[0, 0, 1].map(Into::into))?);
//! assert!(!formula.holds_at(&[0, 0, -1].map(Into::into))?);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![cfg_attr(not(test), deny(clippy::disallowed_methods))]

mod analytic;
mod basis;
mod cases;
mod condition;
mod diagram;
mod elementary;
mod error;
mod expression;
mod formula;
mod kink;
pub mod limits;
mod nonnegative;
mod roots;
mod rule;
#[doc(hidden)]
pub mod strata;
mod surfaces;
#[cfg(test)]
mod tests;
mod tree;
mod zeros;

// The layers whose types appear in this crate's interface, so that it can be depended on alone.
pub use isotopy_interval as interval;
pub use isotopy_poly as poly;

pub use condition::{Comparison, Condition, Logic, Relation};
pub use elementary::Elementary;
pub use error::Error;
pub use expression::{Expression, Form};
pub use formula::Formula;
#[doc(hidden)]
pub use rule::Known;
pub use rule::Rule;
