//! Why the command stopped, and with which exit status.

use isotopy::{ErrorKind, Reason, equation};

/// Why the command stopped.
#[derive(Clone, Copy, PartialEq)]
pub enum Status {
    Other,
    BadInput,
    /// Any limit on the work but that on time.
    Limit,
    OutOfTime,
    /// The signal with this number, such as that of Ctrl-C.
    Signal(u8),
}

impl Status {
    /// The exit status.
    pub fn code(self) -> u8 {
        match self {
            Self::Other => 1,
            Self::BadInput => 2,
            Self::Limit | Self::OutOfTime => 3,
            // What a shell reports for a command that the signal killed.
            Self::Signal(number) => 128 + number,
        }
    }

    pub fn of(error: &isotopy::Error) -> Self {
        match (error.kind(), error.reason()) {
            (_, Reason::TimeLimit) => Self::OutOfTime,
            (ErrorKind::Input, _) => Self::BadInput,
            (ErrorKind::Limit, _) => Self::Limit,
            _ => Self::Other,
        }
    }
}

pub struct Failure {
    pub status: Status,
    pub message: String,
}

impl Failure {
    pub fn new(status: Status, message: impl ToString) -> Self {
        Self { status, message: message.to_string() }
    }

    pub fn input(message: impl ToString) -> Self {
        Self::new(Status::BadInput, message)
    }
}

impl From<isotopy::Error> for Failure {
    fn from(error: isotopy::Error) -> Self {
        Self::new(Status::of(&error), error)
    }
}

impl From<equation::Error> for Failure {
    fn from(error: equation::Error) -> Self {
        let option = match error.kind() {
            equation::ErrorKind::Interrupted => return isotopy::Error::from(error).into(),
            equation::ErrorKind::UnknownName => {
                "\nhelp: --set NAME=VALUE gives a parameter, and --vars u,v,w renames the variables"
            }
            equation::ErrorKind::LostExponent => "\nhelp: --short-powers reads every x2 as x^2",
            _ => "",
        };
        Self::input(format!("{error}{option}"))
    }
}
