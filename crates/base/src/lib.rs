//! What every layer of Isotopy needs, and nothing of any one layer.
//!
//! # Contract
//! A [`Context`] lets a caller cancel, time and watch a long computation, which then ends with an
//! [`Error`]. [`power_of_two`] and [`ulp`] are exact, so proofs in different crates count the same
//! roundings.
//!
//! # Invariants
//! A context never changes a result; it can only replace the result by an error.
//!
//! # Limits
//! Work stops at its next call of [`Context::check`], not at once.
//!
//! ```
//! use isotopy_base::{Context, Error};
//!
//! let context = Context::new();
//! assert_eq!(context.check(), Ok(()));
//! context.clone().cancel();
//! assert_eq!(context.check(), Err(Error::Cancelled));
//! ```

#![cfg_attr(not(test), deny(clippy::disallowed_methods))]

mod clock;
mod context;
mod error;
mod float;
mod partition;
mod tag;

#[doc(hidden)]
pub use clock::Instant;
pub use context::Context;
pub use error::Error;
pub use float::{exponent, power_of_two, ulp};
#[doc(hidden)]
pub use partition::Partition;
#[doc(hidden)]
pub use tag::{Kind, Tag, Tags};
