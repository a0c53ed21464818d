//! What writing a mesh in `f64` costs: a part of every distance, and the exact places of singular
//! points.

use isotopy_interval::Bounds;
use isotopy_mesh::SingularSet;
use isotopy_pvmesh::Subdivision;

use crate::{Error, Reason};

/// The ulps by which the isotopy may move a point, beyond the diameter of its cell as written.
///
/// 1. It moves the written planes to the exact ones, by half an ulp on each axis: √3/2 in all.
/// 2. It absorbs the collars, which are one ulp thick.
/// 3. It keeps each exact cell in itself, and that is at most one ulp wider on each axis than as
///    written, which adds at most √3 to its diameter.
const ROUNDING_ULPS: f64 = 4.0;

/// The contract puts the vertex of an isolated singular point within this share of the box's
/// diagonal of it, or within [`SINGULAR_ULPS`] if that is more.
const SINGULAR_SHARE: f64 = 1e-9;
const SINGULAR_ULPS: f64 = 16.0;

/// Makes the computed comparison of a distance with the [`allowance`] imply the exact one.
///
/// In units of u = 2⁻⁵³, the distance has a relative error of 1 from its subtractions, at most 4
/// from each `hypot` if that is good to two ulps, and 1 from the product with this factor. The
/// allowance has under 8 from the diagonal, and 2 from its share. That is at most 20u, and this
/// factor adds 9000u.
const INFLATE: f64 = 1.0 + 1e-12;

/// Where a singular point is.
pub(crate) struct Enclosure {
    /// The coordinates of its vertex.
    pub at: [f64; 3],
    /// Bounds on each axis that hold the true point.
    pub around: [[f64; 2]; 3],
}

/// Where the vertices are of the curves along which two factors cross outside the hard cells.
pub(crate) fn crossings(cells: &Subdivision) -> Vec<Enclosure> {
    let enclose = |at: [f64; 3], radius: f64| Enclosure {
        at,
        around: at.map(|x| [(x - radius).next_down(), (x + radius).next_up()]),
    };
    let paths = cells.crossings().into_iter();
    paths.flat_map(|path| path.ends().map(|at| enclose(at, path.radius()))).collect()
}

/// The spacing of f64 values at the box's largest coordinate.
fn ulp(bounds: &Bounds) -> f64 {
    isotopy_base::ulp(bounds.rounded().as_flattened())
}

/// The part of any distance that goes to rounding.
pub(crate) fn rounding(bounds: &Bounds) -> f64 {
    ROUNDING_ULPS * ulp(bounds)
}

/// The part of a distance that is left for the diameter of a cell.
pub(crate) fn net_of_rounding(distance: f64, bounds: &Bounds) -> Result<f64, Error> {
    let net = (distance - rounding(bounds)).next_down();
    if net > 0.0 {
        return Ok(net);
    }
    let message = format!("a distance of {distance:e} is below the resolution of f64 in this box");
    Err(Error::new(Reason::Resolution, message))
}

/// How far the vertex of an isolated singular point may be from it. Edits do not move such a
/// vertex, and this is below any tolerance that is fitted, so the labels keep that distance too.
pub(crate) fn allowance(bounds: &Bounds) -> f64 {
    (SINGULAR_SHARE * bounds.diagonal()).max(SINGULAR_ULPS * ulp(bounds))
}

/// The enclosure of each isolated singular point, after checking that its vertex is near enough.
pub(crate) fn enclose(
    set: &SingularSet,
    known: &[Enclosure],
    bounds: &Bounds,
) -> Result<Vec<[[f64; 2]; 3]>, Error> {
    let allowed = allowance(bounds);
    let one = |at: [f64; 3]| {
        let Some(&Enclosure { around, .. }) = known.iter().find(|known| known.at == at) else {
            return Err(Error::new(Reason::Inconsistent, "a singular point has no enclosure"));
        };
        // The offset to the farthest corner of the enclosure.
        let [x, y, z] =
            [0, 1, 2].map(|axis| (at[axis] - around[axis][0]).max(around[axis][1] - at[axis]));
        if libm::hypot(libm::hypot(x, y), z) * INFLATE <= allowed {
            return Ok(around);
        }
        let message = format!("too few f64 values to place the singular point near {at:?}");
        Err(Error::new(Reason::Resolution, message))
    };
    set.points().iter().map(|point| one(point.at())).collect()
}
