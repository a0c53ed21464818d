//! Rust errors as the package's exceptions.

use isotopy::mesh::WriteError;
use isotopy::{ErrorKind, Reason, equation};
use pyo3::import_exception;
use pyo3::prelude::*;

import_exception!(isotopy._errors, EquationError);
import_exception!(isotopy._errors, InputError);
import_exception!(isotopy._errors, InternalError);
import_exception!(isotopy._errors, LimitError);

/// An exception that is not raised yet. Making one needs no GIL.
pub struct Failure {
    exception: PyErr,
    /// For the attribute `LimitError.reason`.
    reason: Option<&'static str>,
}

impl Failure {
    fn new(exception: PyErr) -> Self {
        Self { exception, reason: None }
    }

    pub fn input(message: impl ToString) -> Self {
        Self::new(InputError::new_err(message.to_string()))
    }

    fn limit(reason: Option<Reason>, message: impl ToString) -> Self {
        Self { exception: LimitError::new_err(message.to_string()), reason: reason.and_then(name) }
    }

    pub fn internal(message: impl ToString) -> Self {
        Self::new(InternalError::new_err(message.to_string()))
    }
}

/// Python's name for the reason of a limit. A cancellation has none, as it is a
/// `KeyboardInterrupt`.
fn name(reason: Reason) -> Option<&'static str> {
    Some(match reason {
        Reason::TimeLimit => "time_limit",
        Reason::TooManyTriangles { .. } => "too_many_triangles",
        Reason::Resolution => "resolution",
        Reason::SpecialPlanes => "special_planes",
        Reason::Budget => "budget",
        Reason::TooLarge => "too_large",
        Reason::Undecided { .. } => "undecided",
        _ => return None,
    })
}

impl From<Failure> for PyErr {
    fn from(Failure { exception, reason }: Failure) -> Self {
        let Some(reason) = reason else { return exception };
        // An attribute is pickled with the exception, and leaves its `args` as they are.
        let outcome = Python::attach(|py| exception.value(py).setattr("reason", reason));
        outcome.err().unwrap_or(exception)
    }
}

impl From<isotopy::Error> for Failure {
    fn from(error: isotopy::Error) -> Self {
        match error.kind() {
            ErrorKind::Input => Self::input(error),
            ErrorKind::Limit => Self::limit(Some(error.reason()), error),
            _ => Self::internal(error),
        }
    }
}

impl From<equation::Error> for Failure {
    fn from(error: equation::Error) -> Self {
        if let Some(cause) = error.interruption() {
            return Self::limit(Some(isotopy::Error::from(cause).reason()), error.message());
        }
        let (line, column) = error.location().map(|place| (place.line(), place.column())).unzip();
        Self::new(EquationError::new_err((error.to_string(), line, column)))
    }
}

impl From<WriteError> for Failure {
    fn from(error: WriteError) -> Self {
        match error {
            WriteError::Stopped(cause) => isotopy::Error::from(cause).into(),
            WriteError::TooLarge { .. } => Self::limit(Some(Reason::TooLarge), error),
            WriteError::Picture => {
                Self::input("`size` must be from 16 to 8192 pixels each way, and `camera` finite")
            }
            _ => Self::limit(None, error),
        }
    }
}
