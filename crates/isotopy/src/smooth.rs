//! A finer mesh for a picture.

use isotopy_condition::Condition;
use isotopy_interval::Bounds;
use isotopy_mesh::{Format, Mesh, WriteOptions};

use crate::{Options, mesh_set};

/// A finer copy of a mesh of `condition` in `bounds`, which looks smooth in the picture that
/// `format` and `options` ask for. It has no normals.
///
/// It is `None` if the format is no picture or no finer mesh was found. Draw `mesh` itself then.
pub fn smoothed(
    mesh: &Mesh,
    condition: &Condition,
    bounds: &Bounds,
    format: Format,
    options: &WriteOptions,
) -> Option<Mesh> {
    if mesh.vertices().is_empty() || !matches!(format, Format::Svg | Format::Png | Format::Html) {
        return None;
    }
    let finer = Options::new().tolerance(bounds.diagonal() / 4000.0);
    Some(mesh_set(condition, bounds, &finer.context(options.given_context().clone())).ok()?.mesh)
}
