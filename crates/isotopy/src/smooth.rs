//! A finer mesh for a picture.
//!
//! The default tolerance is about a pixel of a picture 1024 pixels wide, and the eye finds the
//! corners of such a polygon. So the set is meshed again, with the same proofs, to a part of a pixel.
//! Budgets count simplices, so the result does not depend on the speed of the machine.

#[cfg(test)]
mod tests;

use isotopy_condition::Condition;
use isotopy_interval::Bounds;
use isotopy_mesh::{Format, Mesh, WriteOptions};

use crate::{Options, Reason, mesh_set};

/// The tolerance in pixels at which no corner shows. A thin line shows them sooner than the outline
/// of a surface does, and a curve is cheap to mesh.
const CURVE_PIXELS: f64 = 1.0 / 16.0;
const SURFACE_PIXELS: f64 = 1.0 / 4.0;
/// A curve in an SVG or on a web page stays smooth when it is enlarged this many times.
const ZOOM: f64 = 8.0;

/// About the most triangles for a PNG 1024 pixels wide, and for a web page, which should open at
/// once. A surface that needs more has so much detail that its corners hardly show.
const PNG_TRIANGLES: f64 = 40_000.0;
const PAGE_TRIANGLES: f64 = 12_000.0;
/// The budget of a PNG grows as the square root of its magnification, up to that of 8192 pixels.
const MOST_ENLARGEMENT: f64 = 8.0;
/// A singular surface of a higher degree is not meshed again for a web page. Its time goes to exact
/// algebra, which the count of its triangles does not foretell.
const PAGE_DEGREE: u32 = 4;
/// Meshing gives up when its cells would take this many simplices. Before they are simplified they
/// take many times the final count.
const MOST_SIMPLICES: u64 = 1_000_000;

/// A mesh is not worth making unless its tolerance is this many times less than the default.
const LEAST_GAIN: f64 = 1.8;
/// If `f64` is too coarse for a tolerance, one this many times larger is tried, a few times.
const RETREAT: f64 = 8.0;
const ATTEMPTS: usize = 4;

/// A finer copy of a mesh of `condition` in `bounds`, made with the default tolerance, which looks
/// smooth in the picture that `format` and `options` ask for. It has no normals.
///
/// It is `None` if the format is no picture, if `mesh` is smooth enough, or if a finer one would
/// cost too much or cannot be made. Draw `mesh` itself then. Under a time limit, this takes at most
/// half of the time that is left.
///
/// ```
/// use isotopy::mesh::{Format, WriteOptions};
///
/// let circle = isotopy::parse_condition("x^2 + y^2 = 1")?;
/// let bounds = "-2,2,-2,2".parse()?;
/// let result = isotopy::mesh_set(&circle, &bounds, &isotopy::Options::new())?;
///
/// let options = WriteOptions::new().size(2048, 2048);
/// let finer = isotopy::smoothed(result.mesh(), &circle, &bounds, Format::Png, &options);
/// assert!(finer.is_some_and(|finer| finer.edges().len() > 2 * result.mesh().edges().len()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn smoothed(
    mesh: &Mesh,
    condition: &Condition,
    bounds: &Bounds,
    format: Format,
    options: &WriteOptions,
) -> Option<Mesh> {
    let is_picture = matches!(format, Format::Svg | Format::Png | Format::Html);
    let size = |mesh: &Mesh| mesh.triangles().len() + mesh.edges().len();
    if !is_picture || !format.supports(mesh.dimension()) || size(mesh) == 0 {
        return None;
    }
    let default = Options::new().checked_goal(bounds).ok()?.1?;
    let mut tolerance = tolerance(mesh, condition, format, options.pixel(mesh)?, default)?;

    let context = options.given_context().clone().with_half_the_time();
    let limits = Options::new().context(context).max_triangles(MOST_SIMPLICES);
    for _ in 0..ATTEMPTS {
        if LEAST_GAIN * tolerance > default {
            break;
        }
        match mesh_set(condition, bounds, &limits.clone().tolerance(tolerance)) {
            Ok(finer) => return Some(finer.mesh).filter(|finer| size(finer) > size(mesh)),
            Err(error) if error.reason() == Reason::Resolution => tolerance *= RETREAT,
            Err(_) => break,
        }
    }
    None
}

/// The tolerance for a picture in which a pixel has this length, within its budget.
fn tolerance(
    mesh: &Mesh,
    condition: &Condition,
    format: Format,
    pixel: f64,
    default: f64,
) -> Option<f64> {
    if mesh.dimension() == 2 {
        return Some(CURVE_PIXELS * pixel / if format == Format::Png { 1.0 } else { ZOOM });
    }
    let is_page = format == Format::Html;
    if is_page && !mesh.singular_vertices().is_empty() && degree(condition) > PAGE_DEGREE {
        return None;
    }
    let enlargement = (default / pixel).clamp(1.0, MOST_ENLARGEMENT);
    let budget = if is_page { PAGE_TRIANGLES } else { PNG_TRIANGLES * enlargement.sqrt() };
    // The count of triangles goes as the inverse of the tolerance.
    let affordable = default * mesh.triangles().len() as f64 / budget;
    Some((SURFACE_PIXELS * pixel).max(affordable))
}

/// The greatest degree of a polynomial in a condition.
fn degree(condition: &Condition) -> u32 {
    let sides = condition.relations().into_iter().flat_map(|relation| relation.sides());
    sides.flat_map(|side| side.polynomials()).map(|poly| poly.total_degree()).max().unwrap_or(0)
}
