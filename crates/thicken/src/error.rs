//! Why there is no model.

use std::fmt::Display;

use isotopy_geometry::Point;

/// Why there is no model. Lengths are in millimetres, and places in the set's own coordinates.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Error {
    /// The length, the wall or the accuracy is out of range.
    #[error("the {name} must be {range}, not {value}")]
    #[non_exhaustive]
    Setting { name: &'static str, range: &'static str, value: f64 },
    /// The wall leaves no room for the set.
    #[error(
        "a wall of {wall} mm leaves no room in a model {length} mm long; make the wall thinner, \
         or the model longer"
    )]
    #[non_exhaustive]
    WallTooThick { wall: f64, length: f64 },
    /// The accuracy or the wall is too fine for `f32`.
    #[error(
        "files to print hold f32 numbers, which are too coarse for that {name} in a model of this \
         length; make it at least {least:.1e} mm"
    )]
    #[non_exhaustive]
    TooFine { name: &'static str, least: f64 },
    /// The work would pass [`Design::max_triangles`](crate::Design::max_triangles).
    #[error(
        "the model would take about {estimate:.1e} triangles to build, and the limit is {limit}; \
         make the {name} larger, or the model shorter"
    )]
    #[non_exhaustive]
    TooManyTriangles { name: &'static str, estimate: f64, limit: u64 },
    /// The search for cavities, or for the parts of a plane region, ran out of steps.
    #[error(
        "a gap in the set is, over a wide area, too near the least width that stays open for that to \
         be decided; change the wall or the accuracy a little, or fill the cavities"
    )]
    Undecided,
    /// The set is empty.
    #[error("the set is empty in this box, so there is nothing to print; try another box")]
    Empty,
    /// The set is one point.
    #[error("the set is one point in this box, so it has no scale; try another box or equation")]
    OnePoint,
    /// The set is too small for its distance from the origin, or too small or large for `f64`.
    #[error("the set cannot be scaled accurately in f64; move it nearer the origin, or rescale it")]
    Resolution,
    /// There is no wall, and the set is a sheet, a curve or a point here.
    #[error(
        "the set has no thickness at {}, where it is {what}; give it a wall, or write an \
         inequality that is solid throughout",
        place(at)
    )]
    #[non_exhaustive]
    Thin { at: [f64; 3], what: &'static str },
    /// There is no wall, and the solid touches itself here, or does once it is rounded to `f32`.
    #[error(
        "the solid has no thickness at {}, where it touches itself or has a part too small for a \
         file to hold; give it a wall",
        place(at)
    )]
    #[non_exhaustive]
    Pinched { at: [f64; 3] },
    /// The mesh does not bound a solid or a region, though its pieces say so.
    #[error(transparent)]
    Unbounding(#[from] isotopy_solid::Error),
    /// The context was cancelled, or a time limit or a budget ran out.
    #[error(transparent)]
    Stopped(#[from] isotopy_base::Error),
    /// A model failed its checks, and so was not returned. This is a fault in this library.
    #[error("the model failed its check, which is a bug in Isotopy: {why}")]
    #[non_exhaustive]
    FailedCheck { why: String },
}

impl Error {
    pub(crate) fn check(why: impl Display) -> Self {
        Self::FailedCheck { why: why.to_string() }
    }
}

/// A point, to five digits of its largest coordinate.
fn place(at: &Point) -> String {
    const DIGITS: usize = 5;
    let largest = at.iter().fold(0.0, |most, x| x.abs().max(most));
    let [x, y, z] = at.map(|x| {
        let x = if x.abs() * 1e5 < largest { 0.0 } else { x + 0.0 };
        // Reading the digits back drops trailing zeros.
        let short: f64 = format!("{x:.0$e}", DIGITS - 1).parse().unwrap_or(x);
        if short == 0.0 || (1e-4..1e9).contains(&short.abs()) {
            format!("{short}")
        } else {
            format!("{short:e}")
        }
    });
    format!("({x}, {y}, {z})")
}
