//! The automatic box: one that shows the shape.
//!
//! This is a choice of view, found in floating point. Nothing that is certified depends on it. It
//! is the same on every platform, since it takes from the system only what IEEE 754 fixes, and all
//! other functions from `libm`.

mod analytic;
mod endless;
mod hull;
mod scale;
mod search;
mod set;
mod survey;
#[cfg(test)]
mod tests;
mod view;

use isotopy_interval::Bounds;
use isotopy_poly::{Context, Poly};

use crate::{Error, Reason};
use endless::Traits;
use hull::Set;
use scale::Centred;
use survey::Survey;
use view::{BOUNDED_MARGIN, NEEDLE, Rounding, Shape, View};

pub use set::{fit_ball, fit_set_bounds};

/// The box of a shape that ends leaves the centre, or shrinks, only if that brings its half side
/// below this share. Otherwise symmetric bounds read better.
const TIGHTER: f64 = 0.85;
/// It never shrinks below this share, which a shape that is a single point would do without end.
const TIGHTEST: f64 = 0.125;
/// An endless curve that keeps within a band this many times narrower than its square gets a
/// rectangle.
const SLIVER: f64 = 5.0;
/// The short side of that rectangle, as a multiple of the width of the band.
const SLIVER_MARGIN: f64 = 1.05;
/// A width below this share of the box is that of a line along an axis, and is not stretched.
const NO_WIDTH: f64 = 1e-12;

/// A box with round bounds that shows the zero set of `f`, in the plane (`dimension` 2) or in
/// space (3).
///
/// A shape that ends is shown whole. Of any other, the box holds the singular points and the points
/// where the distance from its centre is stationary, as far as a numerical search finds them, and
/// unless they are remote from the rest. It is a square or a cube, but for a curve that would be a
/// sliver in a square. That parts of the zero set do not lie outside it is not proved.
///
/// # Errors
/// If `dimension` is not 2 or 3, the shape is beyond the range of `f64`, or `context` stops the
/// work.
pub fn fit_bounds(f: &Poly, dimension: usize, context: &Context) -> Result<Bounds, Error> {
    fit_equation(f, dimension, Shape::Box, context)
}

fn fit_equation(
    f: &Poly,
    dimension: usize,
    shape: Shape,
    context: &Context,
) -> Result<Bounds, Error> {
    f.check()?;
    check_dimension(dimension)?;
    let cube = |half: f64| View::cube(vec![0.0; dimension], half);
    if f.is_constant() {
        return cube(1.0).rounded(&Default::default(), Rounding::Coarse);
    }
    let centred = Centred::new(&f.square_free_part(context)?);
    let f = &centred.f;

    // A cone has no landmarks, and looks the same at every scale.
    let exponent = centred.log_scale.map_or(0.0, f64::round);
    let unit = libm::exp2(exponent);
    let survey = match centred.log_scale {
        Some(_) => Survey::new(f, exponent as i64, dimension, context)?,
        None => Survey::default(),
    };
    if let Some(end) = survey.end {
        let view = tightened(cube(BOUNDED_MARGIN * end * unit), f, shape, context)?;
        return view.rounded(&centred.centre, Rounding::TwoDigits);
    }

    let traits = Traits {
        dimension,
        scale: libm::exp2(centred.log_typical_scale().unwrap_or(0.0) - exponent),
        meets_centre: f.terms().all(|term| term.0 != [0; 3]),
    };
    let mut view = cube(endless::half_side(&survey, &traits, shape) * unit);
    if dimension == 2 && shape == Shape::Box {
        // The curve is measured in the square that will be shown.
        let square = view.rounded(&Default::default(), Rounding::Coarse)?;
        view = narrowed(cube(square.rounded()[0][1]), f, context)?;
    }
    view.rounded(&centred.centre, Rounding::Coarse)
}

/// A closer view of a shape that ends within a cube, if there is one.
fn tightened(cube: View, f: &Poly, shape: Shape, context: &Context) -> Result<View, Error> {
    let least = NO_WIDTH * cube.half();
    let Some(zeros) = Set::of_zeros(f, context) else { return Ok(cube) };
    let Some(hull) = zeros.hull(cube.sides()?, least)? else { return Ok(cube) };
    let view = zeros.frame(&hull, shape, least)?.times(BOUNDED_MARGIN);
    let share = view.half() / cube.half();
    let is_better = share > TIGHTEST && (share < TIGHTER || view.is_stretched());
    Ok(if is_better { view } else { cube })
}

/// A square about the origin, cut down on one axis if an endless curve is a sliver in it.
fn narrowed(mut square: View, f: &Poly, context: &Context) -> Result<View, Error> {
    let half = square.half();
    let Some(zeros) = Set::of_zeros(f, context) else { return Ok(square) };
    let Some(hull) = zeros.hull(square.sides()?, NO_WIDTH * half)? else { return Ok(square) };
    // A line shows nothing but its slope, which stretching hides.
    let narrow = half / if f.total_degree() == 1 { NEEDLE } else { SLIVER };
    let reaches = [0, 1].map(|axis| hull[axis][0].abs().max(hull[axis][1].abs()));
    for axis in [0, 1] {
        if (NO_WIDTH * half..narrow).contains(&reaches[axis]) && reaches[1 - axis] >= narrow {
            square.halves[axis] = SLIVER_MARGIN * reaches[axis];
        }
    }
    Ok(square)
}

fn check_dimension(dimension: usize) -> Result<(), Error> {
    if (2..=3).contains(&dimension) {
        return Ok(());
    }
    Err(Error::new(Reason::Bounds, format!("a box has two or three axes, not {dimension}")))
}
