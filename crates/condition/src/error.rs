//! What can go wrong.

use crate::limits;

/// Why a condition cannot be built or reduced.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Past [`limits::RELATIONS`].
    #[error("there are more relations than the limit of {}", limits::RELATIONS)]
    Relations,
    /// Past [`limits::ROOTS`].
    #[error("the indices of the roots multiply to more than the limit of {}", limits::ROOTS)]
    Roots,
    /// Past [`limits::CASES`].
    #[error("abs, min and max make more cases than the limit of {}", limits::CASES)]
    Cases,
    /// Past [`limits::FACTORS`].
    #[error("the condition depends on more polynomials than the limit of {}", limits::FACTORS)]
    Factors,
    /// Past [`limits::SIZE`] or [`limits::DEPTH`].
    #[error("the condition is too long, or is nested too deeply")]
    Size,
    /// Past [`limits::WORK`], [`limits::DEGREE`] or [`limits::STEPS`].
    #[error("reducing the condition to polynomials passes the limit on work")]
    Work,
    /// The answer depends on whether an analytic function is exactly zero, which cannot be proved.
    #[error("an analytic function is zero at that point, or too nearly so to tell")]
    Undecided,
    /// An argument is not valid.
    #[error("{0}")]
    Invalid(&'static str),
    /// The exact algebra stopped.
    #[error(transparent)]
    Poly(#[from] isotopy_poly::Error),
    /// An exact sign could not be found.
    #[error(transparent)]
    Sign(#[from] isotopy_isolate::Error),
}
