//! Rust errors as the package's exceptions.

use isotopy::{ErrorKind, equation};
use pyo3::{PyErr, import_exception};

import_exception!(isotopy._errors, EquationError);
import_exception!(isotopy._errors, InputError);
import_exception!(isotopy._errors, InternalError);
import_exception!(isotopy._errors, LimitError);

/// An exception that is not raised yet. Making one needs no GIL.
pub struct Failure(PyErr);

impl Failure {
    pub fn input(message: impl ToString) -> Self {
        Self(InputError::new_err(message.to_string()))
    }

    pub fn limit(message: impl ToString) -> Self {
        Self(LimitError::new_err(message.to_string()))
    }

    pub fn internal(message: impl ToString) -> Self {
        Self(InternalError::new_err(message.to_string()))
    }
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        failure.0
    }
}

impl From<isotopy::Error> for Failure {
    fn from(error: isotopy::Error) -> Self {
        match error.kind() {
            ErrorKind::Input => Self::input(error),
            ErrorKind::Limit => Self::limit(error),
            _ => Self::internal(error),
        }
    }
}

impl From<equation::Error> for Failure {
    fn from(error: equation::Error) -> Self {
        if error.kind() == equation::ErrorKind::Interrupted {
            return Self::limit(error.message());
        }
        let (line, column) = error.location().map(|place| (place.line(), place.column())).unzip();
        Self(EquationError::new_err((error.to_string(), line, column)))
    }
}
