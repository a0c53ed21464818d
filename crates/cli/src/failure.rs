//! Why the command stopped, and with which exit status.

use isotopy::{ErrorKind, equation};

pub const OTHER: u8 = 1;
pub const BAD_INPUT: u8 = 2;
pub const LIMIT: u8 = 3;
/// What a shell reports for a command stopped by Ctrl-C.
pub const INTERRUPTED: u8 = 130;

pub struct Failure {
    pub status: u8,
    pub message: String,
}

impl Failure {
    pub fn new(status: u8, message: impl ToString) -> Self {
        Self { status, message: message.to_string() }
    }

    pub fn input(message: impl ToString) -> Self {
        Self::new(BAD_INPUT, message)
    }
}

impl From<isotopy::Error> for Failure {
    fn from(error: isotopy::Error) -> Self {
        let status = match error.kind() {
            ErrorKind::Input => BAD_INPUT,
            ErrorKind::Limit => LIMIT,
            _ => OTHER,
        };
        Self::new(status, error)
    }
}

impl From<equation::Error> for Failure {
    fn from(error: equation::Error) -> Self {
        let option = match error.kind() {
            equation::ErrorKind::Interrupted => return Self::new(LIMIT, error.message()),
            equation::ErrorKind::UnknownName => {
                "\nhelp: --set NAME=VALUE gives a parameter, and --vars u,v,w renames the variables"
            }
            equation::ErrorKind::LostExponent => "\nhelp: --short-powers reads every x2 as x^2",
            _ => "",
        };
        Self::input(format!("{error}{option}"))
    }
}
