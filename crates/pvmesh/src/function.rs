//! Meshing the zeros of a function that the caller bounds.

use std::panic::AssertUnwindSafe;

use isotopy_interval::analytic::Taylor;
use isotopy_interval::{Bounds, Interval};
use isotopy_mesh::Mesh;
use isotopy_poly::Context;

use crate::error::Result;
use crate::local::along;
use crate::modelled::{Modeller, Smooth};
use crate::source::Source;
use crate::{Options, Seam, subdivision};

/// A real function of x, y and z that can bound itself on a cell.
///
/// The mesh is right if the bounds are true. They need not be tight, but those on the value and on
/// the first derivatives must shrink with the cell. One constant will do for the second derivatives.
pub trait Function: Send + Sync + 'static {
    /// Encloses a derivative on a closed box. It has the given order in each variable, and at most
    /// two in all. In the plane, z is zero.
    ///
    /// A box may be as small as a point, and may reach a few ulps past the one that is meshed.
    /// Finite bounds on the second derivatives promise that those are continuous throughout it. So
    /// where the function has a kink or a pole, give [`Interval::ENTIRE`] for them.
    fn enclose(&self, cell: [Interval; 3], orders: [u8; 3]) -> Interval;
}

/// Meshes the zeros of a function in a box, with the [contract](crate#contract) of this crate.
/// Triangles face the side where it is positive.
///
/// ```
/// use isotopy_pvmesh::interval::Interval;
/// use isotopy_pvmesh::poly::Context;
/// use isotopy_pvmesh::{Function, Options, mesh_function};
///
/// /// cos x + cos y + cos z
/// struct Schwarz;
///
/// impl Function for Schwarz {
///     fn enclose(&self, cell: [Interval; 3], orders: [u8; 3]) -> Interval {
///         let term = |axis: usize| match (orders[axis], orders.iter().sum::<u8>()) {
///             (0, 0) => cell[axis].cos(),
///             (1, 1) => -cell[axis].sin(),
///             (2, 2) => -cell[axis].cos(),
///             _ => Interval::ZERO,
///         };
///         term(0) + term(1) + term(2)
///     }
/// }
///
/// let mesh = mesh_function(Schwarz, &"-3,3,-3,3,-3,3".parse()?, &Options::new(), &Context::new())?;
/// assert_eq!(mesh.topology().betti(), [1, 5, 0]); // a sphere with six holes
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// Those of [`subdivide`](crate::subdivide), and [`Error::Undecided`](crate::Error::Undecided) where
/// the zeros are not proved to be smooth and transversal to the box.
pub fn mesh_function(
    function: impl Function,
    bounds: &Bounds,
    options: &Options,
    context: &Context,
) -> Result<Mesh> {
    let modeller = Modeller::new(
        Smooth::Given(AssertUnwindSafe(Box::new(function))),
        bounds.dimension(),
        options,
    )?;
    let sources = vec![Source::of_function(modeller)];
    subdivision::divide(sources, false, None, bounds, options, context)?
        .finish(Seam::new(), context)
}

/// The quadratic model of a function at `centre + halves·s`, from its second derivatives on the box.
///
/// Let the quadratic terms have the middles of those, and let S be the sum of how far all of them
/// may be from their middles. The rest r has no value or slope at the centre, and its second
/// derivatives add up to at most S. So its first ones add up to at most S, and |r| ≤ S/2.
pub(crate) fn quadratic_model(
    function: &dyn Function,
    [centre, halves]: [[Interval; 3]; 2],
    dimension: usize,
) -> Taylor {
    let side = |axis: usize| centre[axis] + halves[axis] * Interval::new(-1.0, 1.0);
    let cell = [0, 1, 2].map(|axis| if axis < dimension { side(axis) } else { Interval::ZERO });
    let mut terms = vec![([0; 3], function.enclose(centre, [0; 3]))];
    let mut remainder = Interval::ZERO;
    for a in 0..dimension {
        terms.push((along(a), function.enclose(centre, along(a)) * halves[a]));
        for b in 0..=a {
            let orders = [0, 1, 2].map(|axis| along(a)[axis] + along(b)[axis]);
            let weight = Interval::point(if a == b { 0.5 } else { 1.0 });
            let range = function.enclose(cell, orders) * halves[a] * halves[b] * weight;
            terms.push((orders, Interval::point(range.mid())));
            remainder = remainder + (range - Interval::point(range.mid())).abs();
        }
    }
    Taylor { terms, order: 2, remainder: remainder.hi() }
}
