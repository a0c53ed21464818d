//! One error type for every layer, sorted by what the caller can do about it.

use std::fmt::Display;

use isotopy_curve2d::Error as ExactError;
use isotopy_merge::Error as MergeError;
use isotopy_poly::Error as PolyError;
use isotopy_pvmesh::Error as CellError;

/// What kind of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The equation, the box or an option is bad, or past a stated limit.
    Input,
    /// The work was cancelled or reached a limit: time, output size, a budget, or f64 resolution.
    Limit,
    /// A check of the work failed, which is a fault in this library.
    Internal,
}

/// Why there is no certified mesh.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
    retry: Option<Retry>,
}

/// Why other inner planes may succeed where these did not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Retry {
    /// One of them is special for the zero set.
    SpecialPlane,
    /// What was built on them failed a check. That is a fault of ours, which they may not share.
    FailedCheck,
}

impl Error {
    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    pub(crate) fn new(kind: ErrorKind, message: impl ToString) -> Self {
        Self { kind, message: message.to_string(), retry: None }
    }

    pub(crate) fn input(message: impl ToString) -> Self {
        Self::new(ErrorKind::Input, message)
    }

    fn special_plane(cause: impl Display) -> Self {
        let message = format!("every choice of planes failed, as {cause}; move the box slightly");
        Self { retry: Some(Retry::SpecialPlane), ..Self::new(ErrorKind::Limit, message) }
    }

    pub(crate) fn failed_check(cause: impl Display) -> Self {
        let message = format!("the mesh failed its check, which is a bug in Isotopy: {cause}");
        Self { retry: Some(Retry::FailedCheck), ..Self::new(ErrorKind::Internal, message) }
    }

    pub(crate) fn retry(&self) -> Option<Retry> {
        self.retry
    }
}

impl From<PolyError> for Error {
    fn from(error: PolyError) -> Self {
        match error {
            PolyError::FieldMismatch | PolyError::Syntax { .. } => Self::input(error),
            PolyError::Invalid { .. } => Self::new(ErrorKind::Internal, error),
            _ => Self::new(ErrorKind::Limit, error),
        }
    }
}

impl From<isotopy_interval::Error> for Error {
    fn from(error: isotopy_interval::Error) -> Self {
        match error {
            isotopy_interval::Error::Poly(error) => error.into(),
            _ => Self::input(error),
        }
    }
}

impl From<isotopy_isolate::Error> for Error {
    fn from(error: isotopy_isolate::Error) -> Self {
        match error {
            isotopy_isolate::Error::Poly(error) => error.into(),
            _ => Self::new(ErrorKind::Limit, error),
        }
    }
}

impl From<CellError> for Error {
    fn from(error: CellError) -> Self {
        match error {
            CellError::Poly(error) => error.into(),
            CellError::Degenerate { .. } => Self::special_plane(error),
            CellError::Resolution { .. } => Self::new(ErrorKind::Limit, error),
            CellError::TooManyTriangles { estimate, limit } => Self::new(
                ErrorKind::Limit,
                format!(
                    "the mesh would take about {estimate:.1e} triangles or edges, and the limit is \
                     {limit}; try a larger distance, a tolerance in place of eps, or a smaller box"
                ),
            ),
            _ => Self::new(ErrorKind::Internal, error),
        }
    }
}

impl From<MergeError> for Error {
    fn from(error: MergeError) -> Self {
        match error {
            MergeError::Stopped(error) | MergeError::Exact(ExactError::Algebra(error)) => {
                error.into()
            }
            MergeError::Exact(ExactError::Isolation(error)) => error.into(),
            MergeError::Degenerate(_) => Self::special_plane(error),
            MergeError::Mismatch(_) => Self::failed_check(error),
            MergeError::Resolution { .. } => Self::new(ErrorKind::Limit, error),
            _ => Self::new(ErrorKind::Internal, error),
        }
    }
}

impl From<isotopy_equation::Error> for Error {
    fn from(error: isotopy_equation::Error) -> Self {
        match error.kind() {
            isotopy_equation::ErrorKind::Interrupted => Self::new(ErrorKind::Limit, error),
            _ => Self::input(error),
        }
    }
}
