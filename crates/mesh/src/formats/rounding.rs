//! What rounding to `f32` does to a mesh.

use super::{Format, Loss, WriteError};
use crate::{Mesh, MeshParts};
use isotopy_base::Context;
use isotopy_geometry::{single, sub};
use rayon::prelude::*;

/// Raises the length of a vertex's shift to a bound on it.
///
/// A number and its nearest `f32` have an exact difference in `f64`. Of the three calls of `hypot`,
/// the first is exact, and the others err by at most one `EPSILON` of their results on any common
/// platform. With half of one for this product, that is 2.5 of the 8 allowed.
const INFLATE: f64 = 1.0 + 8.0 * f64::EPSILON;
/// The same for a shift so short that it is subnormal, where each error is at most one least step.
const UNDERFLOW: f64 = f64::from_bits(4);

/// Rounds the simplices that the format keeps, and validates them exactly if anything moved.
pub(super) fn losses(
    mesh: &Mesh,
    format: Format,
    context: &Context,
) -> Result<Vec<Loss>, WriteError> {
    let rounded: Vec<_> = mesh.vertices().par_iter().map(|&p| single(p).map(f64::from)).collect();
    let shift = |(&p, &q): (&[f64; 3], &[f64; 3])| sub(p, q).into_iter().fold(0.0, libm::hypot);
    let farthest = rounded.par_iter().zip(mesh.vertices()).map(shift).reduce(|| 0.0, f64::max);
    if farthest == 0.0 {
        return Ok(Vec::new());
    }
    let mut losses = vec![Loss::Rounded(farthest * INFLATE + UNDERFLOW)];
    // The file has no box, so the rounded mesh gets one that holds everything.
    let mut parts = MeshParts::new(3, [[f64::MIN, f64::MAX]; 3]);
    parts = parts.vertices(rounded).triangles(mesh.triangles().to_vec());
    if !matches!(format, Format::Stl | Format::ThreeMf) {
        parts = parts.edges(mesh.edges().to_vec()).points(mesh.points().to_vec());
    }
    let what = "coordinates beyond the range of f32";
    let rounded = parts.build().map_err(|_| WriteError::TooLarge { format, what })?;
    let verdict = rounded.validate_embedding_until(&|| context.check().is_err());
    // A context that has stopped stays so, and an unfinished search ends here.
    context.check()?;
    losses.extend(verdict.err().map(|_| Loss::NotEmbedded));
    Ok(losses)
}
