//! One error type for every layer, sorted by what the caller can do about it.

#[cfg(test)]
mod tests;

use std::fmt::Display;

use isotopy_curve2d::Error as ExactError;
use isotopy_merge::Error as MergeError;
use isotopy_poly::Error as PolyError;
use isotopy_pvmesh::{Error as CellError, Obstacle};
use isotopy_thicken::Error as ModelError;

/// What kind of thing went wrong. A [`Reason`] tells more.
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

/// The cause of an [`Error`], for a program to act on.
///
/// ```
/// use isotopy::{Options, Reason};
///
/// let sphere = isotopy::parse("x^2 + y^2 + z^2 = 1")?;
/// let options = Options::new().eps(1e-6).max_triangles(1000);
/// let error = isotopy::mesh(&sphere, &"-2,2,-2,2,-2,2".parse()?, &options).unwrap_err();
/// assert!(matches!(error.reason(), Reason::TooManyTriangles { limit: 1000, .. }));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[doc(alias = "Cause")]
#[non_exhaustive]
pub enum Reason {
    /// The equation cannot be read, is zero, or mixes two number fields.
    Equation,
    /// The box is not valid, lacks an axis that the equation uses, or could not be chosen.
    Bounds,
    /// The tolerance or eps is not positive and finite.
    Distance,
    /// [`Context::cancel`](crate::Context::cancel) was called.
    Cancelled,
    /// The context's time limit passed.
    TimeLimit,
    /// The mesh would be larger than [`Options::max_triangles`](crate::Options::max_triangles).
    /// A larger distance or a smaller box takes fewer.
    #[non_exhaustive]
    TooManyTriangles {
        /// A rough count of its triangles, or of its edges in the plane.
        estimate: f64,
        /// The count allowed.
        limit: u64,
    },
    /// The box holds too few `f64` values for the distance, or to keep the vertices apart. They are
    /// denser near the origin.
    Resolution,
    /// Every set of cutting planes that was tried is special for the zero set. A slightly different
    /// box has other planes.
    SpecialPlanes,
    /// A search used all the steps or all the precision allowed to it. More time would not help.
    Budget,
    /// A degree, a number or a count in the work is larger than this library handles.
    TooLarge,
    /// A mesh failed its exact checks, and so was not returned. This is a fault in this library.
    FailedCheck,
    /// A state was reached that the proofs rule out. This is a fault in this library.
    Inconsistent,
    /// The length, the wall or the accuracy of a [`Design`](crate::Design) is not possible.
    Design,
    /// The set has no model: it is empty or one point, or it has no wall and lacks thickness.
    Unprintable,
    /// The set of an [analytic](crate::Condition::is_analytic) condition seems to be singular, to
    /// touch the box, or to reach a pole. No method is known to decide such a place. The message
    /// suggests a constant or a box that avoids it, if one was found.
    #[non_exhaustive]
    Undecided {
        /// A point at or near the trouble. In the plane its z is zero.
        near: [f64; 3],
    },
}

/// Why there is no certified mesh.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    reason: Reason,
    message: String,
    /// For [`Reason::Undecided`].
    pub(crate) obstacle: Option<Obstacle>,
}

impl Error {
    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        match self.reason {
            Reason::Equation
            | Reason::Bounds
            | Reason::Distance
            | Reason::Design
            | Reason::Unprintable => ErrorKind::Input,
            Reason::Cancelled
            | Reason::TimeLimit
            | Reason::TooManyTriangles { .. }
            | Reason::Resolution
            | Reason::SpecialPlanes
            | Reason::Budget
            | Reason::Undecided { .. }
            | Reason::TooLarge => ErrorKind::Limit,
            Reason::FailedCheck | Reason::Inconsistent => ErrorKind::Internal,
        }
    }

    /// The cause, which tells apart the errors of one [`kind`](Self::kind).
    // A method named `cause` would hide that of `std::error::Error`.
    #[doc(alias = "cause")]
    pub fn reason(&self) -> Reason {
        self.reason
    }

    pub(crate) fn new(reason: Reason, message: impl ToString) -> Self {
        Self { reason, message: message.to_string(), obstacle: None }
    }

    pub(crate) fn undecided(near: [f64; 3], obstacle: Obstacle) -> Self {
        Self { obstacle: Some(obstacle), ..Self::new(Reason::Undecided { near }, obstacle) }
    }

    /// The caller sees this only from the last set of planes, and the message is written for that.
    fn special_plane(cause: impl Display) -> Self {
        let message = format!("every choice of planes failed, as {cause}; move the box slightly");
        Self::new(Reason::SpecialPlanes, message)
    }

    pub(crate) fn failed_check(cause: impl Display) -> Self {
        let message = format!("the mesh failed its check, which is a bug in Isotopy: {cause}");
        Self::new(Reason::FailedCheck, message)
    }

    pub(crate) fn too_many_triangles(estimate: f64, limit: u64) -> Self {
        let message = format!(
            "the mesh would take about {estimate:.1e} triangles or edges, and the limit is \
             {limit}; try a larger distance, a tolerance in place of eps, or a smaller box"
        );
        Self::new(Reason::TooManyTriangles { estimate, limit }, message)
    }
}

fn reason_of(error: &PolyError) -> Reason {
    match error {
        PolyError::FieldMismatch | PolyError::Syntax { .. } => Reason::Equation,
        // The front door checks its arguments, so an invalid one came from another layer.
        PolyError::Invalid { .. } => Reason::Inconsistent,
        PolyError::Cancelled => Reason::Cancelled,
        PolyError::TimeLimit => Reason::TimeLimit,
        PolyError::Budget { .. } => Reason::Budget,
        _ => Reason::TooLarge,
    }
}

impl From<PolyError> for Error {
    fn from(error: PolyError) -> Self {
        Self::new(reason_of(&error), error)
    }
}

impl From<isotopy_interval::Error> for Error {
    fn from(error: isotopy_interval::Error) -> Self {
        match error {
            isotopy_interval::Error::Poly(error) => error.into(),
            _ => Self::new(Reason::Bounds, error),
        }
    }
}

impl From<isotopy_isolate::Error> for Error {
    fn from(error: isotopy_isolate::Error) -> Self {
        match error {
            isotopy_isolate::Error::Poly(error) => error.into(),
            _ => Self::new(Reason::Budget, error),
        }
    }
}

impl From<CellError> for Error {
    fn from(error: CellError) -> Self {
        match error {
            CellError::Poly(error) => error.into(),
            CellError::Degenerate { .. } => Self::special_plane(error),
            CellError::Undecided { near, obstacle, .. } => Self::undecided(near, obstacle),
            CellError::Resolution { .. } => Self::new(Reason::Resolution, error),
            CellError::TooManyTriangles { estimate, limit } => {
                Self::too_many_triangles(estimate, limit)
            }
            _ => Self::new(Reason::Inconsistent, error),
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
            MergeError::Resolution { .. } => Self::new(Reason::Resolution, error),
            _ => Self::new(Reason::Inconsistent, error),
        }
    }
}

impl From<isotopy_condition::Error> for Error {
    fn from(error: isotopy_condition::Error) -> Self {
        match error {
            isotopy_condition::Error::Poly(error) => error.into(),
            isotopy_condition::Error::Sign(error) => error.into(),
            _ => Self::new(Reason::Equation, error),
        }
    }
}

impl From<isotopy_solid::Error> for Error {
    fn from(error: isotopy_solid::Error) -> Self {
        match error {
            isotopy_solid::Error::Resolution => Self::new(Reason::Resolution, error),
            _ => Self::failed_check(error),
        }
    }
}

impl From<ModelError> for Error {
    fn from(error: ModelError) -> Self {
        let reason = match error {
            ModelError::Stopped(error) => return error.into(),
            ModelError::Unbounding(error) => return error.into(),
            ModelError::Setting { .. }
            | ModelError::WallTooThick { .. }
            | ModelError::TooFine { .. } => Reason::Design,
            ModelError::Empty
            | ModelError::OnePoint
            | ModelError::Thin { .. }
            | ModelError::Pinched { .. } => Reason::Unprintable,
            ModelError::TooManyTriangles { estimate, limit, .. } => {
                Reason::TooManyTriangles { estimate, limit }
            }
            ModelError::Undecided => Reason::Budget,
            ModelError::Resolution => Reason::Resolution,
            _ => Reason::FailedCheck,
        };
        Self::new(reason, error)
    }
}

impl From<isotopy_equation::Error> for Error {
    fn from(error: isotopy_equation::Error) -> Self {
        Self::new(error.interruption().as_ref().map_or(Reason::Equation, reason_of), error)
    }
}
