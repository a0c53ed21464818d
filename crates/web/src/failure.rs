//! Errors and warnings, as `IsotopyError` and `Remark` have them.

use std::ops::Range;

use isotopy::mesh::WriteError;
use isotopy::scene::Misfit;
use isotopy::{ErrorKind, Reason, equation};
use serde_json::{Value, json};

pub struct Remark {
    pub message: String,
    pub help: Option<String>,
    /// In UTF-16 units.
    pub span: Option<Range<usize>>,
}

impl Remark {
    pub fn new(message: impl ToString) -> Self {
        Self { message: message.to_string(), help: None, span: None }
    }

    pub fn to_json(&self) -> Value {
        let span = self.span.as_ref().map(|span| json!({ "start": span.start, "end": span.end }));
        json!({ "message": self.message, "help": self.help, "span": span })
    }
}

/// It has no span, since only the caller knows which text the warning is about.
impl From<&equation::Warning> for Remark {
    fn from(warning: &equation::Warning) -> Self {
        Self { help: warning.help().map(str::to_owned), ..Self::new(warning.message()) }
    }
}

pub struct Failure {
    pub kind: &'static str,
    pub reason: &'static str,
    pub remark: Remark,
}

impl Failure {
    pub fn input(reason: &'static str, message: impl ToString) -> Self {
        Self { kind: "input", reason, remark: Remark::new(message) }
    }

    pub fn option(message: impl ToString) -> Self {
        Self::input("option", message)
    }

    pub fn bug(message: impl ToString) -> Self {
        Self { kind: "internal", reason: "bug", remark: Remark::new(message) }
    }

    pub fn to_json(&self) -> Value {
        let mut object = self.remark.to_json();
        object["kind"] = self.kind.into();
        object["reason"] = self.reason.into();
        object
    }
}

impl From<isotopy::Error> for Failure {
    fn from(error: isotopy::Error) -> Self {
        let kind = match error.kind() {
            ErrorKind::Input => "input",
            ErrorKind::Limit => "limit",
            _ => return Self::bug(error),
        };
        let reason = match error.reason() {
            Reason::Equation => "equation",
            Reason::Bounds => "bounds",
            Reason::Distance => "distance",
            Reason::Design => "design",
            Reason::Unprintable => "unprintable",
            Reason::TimeLimit => "time-limit",
            Reason::TooManyTriangles { .. } => "too-many-triangles",
            Reason::Resolution => "resolution",
            Reason::SpecialPlanes => "special-planes",
            Reason::Budget => "budget",
            Reason::TooLarge => "too-large",
            Reason::Undecided { .. } => "undecided",
            _ => "other",
        };
        Self { kind, reason, remark: Remark::new(error) }
    }
}

/// It has no span, since only the caller knows which text the error is in.
impl From<equation::Error> for Failure {
    fn from(error: equation::Error) -> Self {
        let reason = match error.kind() {
            equation::ErrorKind::Interrupted => return isotopy::Error::from(error).into(),
            equation::ErrorKind::UnknownName => "unknown-name",
            equation::ErrorKind::LostExponent => "lost-exponent",
            _ => "equation",
        };
        let mut failure = Self::input(reason, error.message());
        failure.remark.help = error.help().map(str::to_owned);
        failure
    }
}

impl From<Misfit> for Failure {
    fn from(misfit: Misfit) -> Self {
        match misfit {
            Misfit::Side => Self::input("bounds", format!("for the box, {misfit}")),
            Misfit::Ball | Misfit::Radius => Self::input("ball", format!("for the ball, {misfit}")),
            Misfit::Centre(_) => Self::input("ball", misfit),
            _ => Self::input("bounds", misfit),
        }
    }
}

impl From<WriteError> for Failure {
    fn from(error: WriteError) -> Self {
        match error {
            WriteError::Stopped(cause) => isotopy::Error::from(cause).into(),
            WriteError::TooLarge { .. } => {
                Self { kind: "limit", reason: "too-large", remark: Remark::new(error) }
            }
            WriteError::Unsupported { .. } => Self::input("format", error),
            WriteError::Picture => Self::option(error),
            _ => Self::bug(error),
        }
    }
}
