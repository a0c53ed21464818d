//! The patch of a *curve cell*: one in which a single factor f is live, and its sheets come
//! together only along a singular curve, over one smooth arc of the plane, its *shadow*.
//!
//! A fine mesh has hundreds of such cells along each cuspidal edge or double curve. They are cut
//! into columns, rows and stacks as any other, but in `f64` enclosures, with no algebra of their
//! own: what is special about them is known for [the whole surface](loci). Whenever an enclosure
//! leaves anything in doubt there is no answer, and the cell is decomposed exactly.
//!
//! The plane curves are the shadow g, and the level curves of f at the bottom and the top.
//! [`plane`] proves that each has one sign on each plane cell of its map.
//!
//! **Claim.** Over each plane cell, the roots of f in the closed range of z are continuous and
//! distinct, each has one multiplicity, and just the multiple ones are singular. So the
//! [`Patch`] is isotopic to the surface, as it is for an exact decomposition.
//!
//! 1. f is not zero on a whole vertical line. Both level curves would pass through its foot, which
//!    would be a vertex of the map, and the [`Line`](isotopy_isolate::filter::Line) over it would
//!    have no answer.
//! 2. So near a multiple root r in the cell, f is a unit times a monic polynomial W in z, whose
//!    roots all tend to r (Weierstrass). The zeros of the discriminant of W are the germ of a
//!    complex curve, as f is square-free, and on it the discriminant of f is zero too.
//! 3. Let h be any factor of that discriminant but g. [`Loci::shadow`] has shown that either h is
//!    not zero at r, or a polynomial is not zero there that vanishes at all but finitely many
//!    multiple roots over h. So no branch of the germ lies in h, and r is over g.
//! 4. The shadow is smooth, so the discriminant of W is a unit times a power of g. The roots of W
//!    are then series in a fractional power of g (Abhyankar and Jung), and their differences, which
//!    divide the discriminant and are zero at r, are units times positive powers of it. So over g
//!    they are all one root, which is analytic along the shadow. W is real, so over a real point
//!    that root is its own conjugate.
//! 5. A simple root continues too. Roots enter or leave the range only over the level curves. So
//!    the roots over a plane cell are as they are over its sample.
//! 6. At the sample, each multiple root was found as a simple root of a polynomial whose roots
//!    over g are singular. So it is singular near the sample, and being analytic, over the whole
//!    plane cell. A simple root is not singular.

mod lift;
mod loci;
mod plan;
mod plane;
mod sample;
#[cfg(test)]
mod tests;

use std::sync::OnceLock;

use isotopy_curve2d::Patch;
use isotopy_interval::enclosure::{Double, Single};
use isotopy_isolate::Solver;
use isotopy_isolate::filter::FloatPoly;

pub(crate) use loci::Loci;
use loci::{Branch, Shadow, cached};
use plane::Plane;

use crate::local::LocalSurface;

/// A box, and what is known of the factor in it.
struct Cell<'a> {
    solver: &'a Solver,
    f: &'a FloatPoly,
    /// `None` if the cell holds no multiple root.
    shadow: Option<Shadow<'a>>,
    /// The bounds on each axis, and the same in `f64`.
    bounds: [[Double; 2]; 3],
    near: [[Single; 2]; 3],
}

impl Cell<'_> {
    /// About the length of its sides along an axis.
    fn width(&self, axis: usize) -> f64 {
        self.near[axis][1].mid() - self.near[axis][0].mid()
    }
}

/// The patch of the one factor of `local`, if enclosures can prove it.
pub(crate) fn patch(local: &LocalSurface, loci: &OnceLock<Option<Loci>>) -> Option<Patch> {
    let (solver, &[factor]) = (local.solver, &local.factors[..]) else { return None };
    let loci = cached(loci, || Loci::new(solver, &factor.poly))?;
    let ends = |axis| [local.bounds.lo(axis), local.bounds.hi(axis)].map(Double::from_rational);
    let bounds = [0, 1, 2].map(ends);
    let near = bounds.map(|side| side.map(|end| end.to_single()));
    let shadow = loci.shadow(solver, &near).ok()?;
    let cell = Cell { solver, f: &loci.float, shadow, bounds, near };
    let plane = Plane::new(&cell, loci.turns(solver)?)?;
    lift::patch(&cell, &plane, factor.odd && local.negated)
}
