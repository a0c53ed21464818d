//! What can go wrong.

/// Why the pieces were not joined.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The exact decomposition of a cell stopped.
    #[error(transparent)]
    Exact(#[from] isotopy_curve2d::Error),
    /// The work was cancelled, or passed a limit.
    #[error(transparent)]
    Stopped(#[from] isotopy_poly::Error),
    /// An inner plane of the subdivision is special for the zero set. Other planes will do.
    #[error("a plane of the subdivision {0}")]
    Degenerate(&'static str),
    /// There are too few f64 values to keep the vertices in order.
    #[error("too few f64 values to keep the mesh apart near {axis} = {near:e}")]
    #[non_exhaustive]
    Resolution {
        /// The axis on which they ran out: `x`, `y` or `z`.
        axis: char,
        /// The coordinate at which they did.
        near: f64,
    },
    /// The pieces do not fit: the arguments do not belong together, or this library is at fault.
    #[error("the pieces do not fit: {0}")]
    Mismatch(&'static str),
}
