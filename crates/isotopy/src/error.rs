//! One error type for every layer, sorted by what the caller can do about it.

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
    /// Whether other inner planes may succeed.
    degenerate: bool,
}

impl Error {
    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    pub(crate) fn new(kind: ErrorKind, message: impl ToString) -> Self {
        Self { kind, message: message.to_string(), degenerate: false }
    }

    pub(crate) fn input(message: impl ToString) -> Self {
        Self::new(ErrorKind::Input, message)
    }

    fn degenerate(message: impl ToString) -> Self {
        Self { degenerate: true, ..Self::new(ErrorKind::Limit, message) }
    }

    pub(crate) fn is_degenerate(&self) -> bool {
        self.degenerate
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
            CellError::Degenerate { .. } => Self::degenerate(error),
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
            MergeError::Degenerate(_) => Self::degenerate(error),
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
