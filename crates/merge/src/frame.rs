//! The choice of the axis to project along. Exact work calls it z, whatever the world calls it.

use isotopy_interval::Bounds;
use isotopy_poly::malachite::base::num::arithmetic::traits::Gcd;
use isotopy_poly::{Context, Factors, Poly, Var};
use isotopy_pvmesh::Cell;
use isotopy_surface3d::{Error, Surface};
use rustc_hash::FxHashSet;

/// Hard cells are flat across an axis if they have this many times fewer planes there.
const FLAT: usize = 3;
/// Up to this degree, a surface's discriminant and a curve's own are quick.
const LOW_DEGREE: u32 = 8;

/// In the cost of an axis, a degree of the discriminant outweighs this many of the stacks over it.
const DISCRIMINANT_WEIGHT: u64 = 4;

/// A permutation: the world's axis for each of the frame's.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame([usize; 3]);

impl Frame {
    pub const IDENTITY: Self = Self([0, 1, 2]);

    /// The frame with the cheapest projection of `factors`, along `forced` if that is given.
    pub fn choose(factors: &[&Poly], forced: Option<Var>) -> Self {
        let frames = [[0, 1, 2], [1, 0, 2], [2, 0, 1], [0, 2, 1], [1, 2, 0], [2, 1, 0]];
        let allowed = frames.into_iter().filter(|f| forced.is_none_or(|var| var.index() == f[2]));
        let costs = [0, 1, 2].map(|axis| factors.iter().map(|p| cost(p, axis)).sum::<u64>());
        Self(allowed.min_by_key(|f| (costs[f[2]], costs[f[1]])).unwrap_or([0, 1, 2]))
    }

    /// This frame, or one that sees flat hard cells face on, if the discriminants of the `live`
    /// factors have only small factors there. Each plane across the projection brings a level
    /// curve, and its resultants with all the others.
    ///
    /// A new frame comes with the surface in it, which has those discriminants already.
    pub fn or_face_on(
        self,
        factors: &Factors,
        live: &[&Poly],
        cells: &[Cell],
        context: &Context,
    ) -> Result<(Self, Option<Surface>), Error> {
        let planes = [0, 1, 2].map(|axis| {
            let layers = cells.iter().map(|cell| (cell.level(), cell.index()[axis]));
            layers.collect::<FxHashSet<_>>().len() + 1
        });
        let axis = (0..3).min_by_key(|&axis| planes[axis]).unwrap_or(2);
        let degree: u32 = live.iter().map(|factor| factor.total_degree()).sum();
        if FLAT * planes[axis] > planes[self.world(2)] || degree > LOW_DEGREE {
            return Ok((self, None));
        }
        let frame = Self::choose(live, Some(Var::ALL[axis]));
        let variables = frame.to_world(Var::ALL);
        let surface = Surface::new(&factors.permute(variables), context);
        for factor in live {
            if surface.branch_degree(&factor.permute(variables))? > LOW_DEGREE {
                return Ok((self, None));
            }
        }
        Ok((frame, Some(surface)))
    }

    /// A box of the world, in this frame.
    pub fn bounds(self, world: &Bounds) -> Option<Bounds> {
        let axes = (0..world.dimension()).map(|axis| self.world(axis));
        Bounds::new(axes.map(|axis| (world.lo(axis).clone(), world.hi(axis).clone()))).ok()
    }

    /// The frame with the cheapest projection for a plane curve, which is projected along the
    /// frame's y.
    pub fn choose_in_plane(factors: &[&Poly], forced: Option<Var>) -> Self {
        let costs = [0, 1].map(|axis| factors.iter().map(|p| cost(p, axis)).sum::<u64>());
        match forced {
            Some(Var::X) => Self([1, 0, 2]),
            None if costs[0] < costs[1] => Self([1, 0, 2]),
            _ => Self::IDENTITY,
        }
    }

    /// The world's axis for one of the frame's.
    pub fn world(self, axis: usize) -> usize {
        self.0[axis]
    }

    pub fn to_world<T: Copy>(self, local: [T; 3]) -> [T; 3] {
        let mut world = local;
        (0..3).for_each(|axis| world[self.0[axis]] = local[axis]);
        world
    }

    pub fn to_local<T: Copy>(self, world: [T; 3]) -> [T; 3] {
        self.0.map(|axis| world[axis])
    }

    /// Whether the permutation is odd, so that triangles must be turned over.
    pub fn is_mirrored(self) -> bool {
        (self.0[0] + 1) % 3 != self.0[1]
    }
}

/// A guess at the degree of the curves that projecting `p` along an axis gives.
///
/// A polynomial in a power of the variable counts by its degree in that power, since its
/// discriminant is a power of the smaller one's times the constant term.
fn cost(p: &Poly, axis: usize) -> u64 {
    let step = p.terms().fold(0_u32, |step, term| step.gcd(term.0[axis])).max(1);
    let degree = u64::from(p.degree(Var::ALL[axis]));
    // The degree in the other two variables.
    let others = p.terms().map(|term| term.0.iter().sum::<u32>() - term.0[axis]).max().unwrap_or(0);
    (degree / u64::from(step)).saturating_sub(1) * u64::from(others) * DISCRIMINANT_WEIGHT + degree
}

#[cfg(test)]
mod tests {
    use isotopy_pvmesh::{Options, subdivide};

    use super::*;

    #[test]
    fn a_flat_band_of_hard_cells_is_seen_face_on() {
        let context = Context::new();
        // Both are cheapest along z. The first is singular on a circle in x = 0, the second on one
        // aslant.
        for (f, axis) in
            [("(y^2 + z^2 - 1)^2 - x^2 - x^3", 0), ("(y^2 + z^2 - 1)^2 - (x - y)^2 - (x - y)^3", 2)]
        {
            let f: Poly = f.parse().unwrap();
            let (factors, bounds) =
                (f.factor(&context).unwrap(), "-2,2,-2,2,-2,2".parse().unwrap());
            let cells = subdivide(&factors, &bounds, &Options::new().diameter(0.2), &context);
            let frame = Frame::choose(&[&f], None);
            assert_eq!(frame.world(2), 2);
            let (frame, _) =
                frame.or_face_on(&factors, &[&f], cells.unwrap().hard_cells(), &context).unwrap();
            assert_eq!(frame.world(2), axis, "{f}");
        }
    }
}
