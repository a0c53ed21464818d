//! Names of the singular arcs of an equation.
//!
//! One enclosed point p of an arc tells about all of it.
//!
//! **Claim.** An arc that meets the faces of the box only at its ends lies in one irreducible
//! algebraic curve C.
//!
//! 1. The singular set is algebraic. Each irreducible curve in it has an even number of real
//!    half-branches at any point.
//! 2. At an inner point of the arc the singular set has two. So both belong to one curve.
//!
//! The multiplicity is the same at all but finitely many points of C, and no less at those. So are
//! the corank of the Hessian and the type of a cross-section. And C is a line if any piece of it is
//! straight.

use isotopy_interval::Interval;
use isotopy_mesh::{Mesh, SingularArc, VertexId};
use isotopy_poly::{Factors, Poly, Var};
use rustc_hash::FxHashMap;

use super::ArcKind;
use super::germ::{Germ, Germs, Region, guess, is_nonzero, region};
use crate::accuracy::Enclosure;

/// At most this many points of an arc are tried. One usually does, unless it is a special point.
const SAMPLES: usize = 6;

/// What edits keep of an arc: the bits of its ends, which they never move, and its half-sheets.
type Key = (Option<[[u64; 3]; 2]>, usize);

fn key(arc: &SingularArc) -> Key {
    (arc.ends().map(|ends| ends.map(bits)), arc.half_sheets())
}

fn bits(at: [f64; 3]) -> [u64; 3] {
    at.map(f64::to_bits)
}

/// The kinds of the arcs of a mesh, which can be looked up after it has been edited.
#[derive(Default)]
pub(crate) struct ArcNames(FxHashMap<Key, ArcKind>);

impl ArcNames {
    /// From a mesh as its cells made it, and enclosures of the points that its vertices stand for.
    pub fn new<'a>(
        mesh: &Mesh,
        enclosures: impl Iterator<Item = &'a Enclosure>,
        factors: &Factors,
    ) -> Self {
        let germs = Germs::new(factors, 3);
        let known: FxHashMap<_, _> = enclosures.map(|own| (bits(own.at), own.around)).collect();
        let mut kinds = FxHashMap::default();
        for arc in mesh.singular_set().arcs() {
            let mut kind = ArcKind::Unnamed;
            if keeps_off_faces(arc, mesh) {
                let regions =
                    arc.vertices().iter().filter_map(|&v| known.get(&bits(mesh[v])).copied());
                kind =
                    classify(&germs, &regions.map(region).collect::<Vec<_>>(), arc.half_sheets());
            }
            kinds.entry(key(arc)).and_modify(|own| *own = common(*own, kind)).or_insert(kind);
        }
        Self(kinds)
    }

    pub fn of(&self, arc: &SingularArc) -> ArcKind {
        self.0.get(&key(arc)).copied().unwrap_or(ArcKind::Unnamed)
    }
}

/// Whether an arc meets the faces of the box only at its ends. Elsewhere on a face, two curves may
/// meet and seem one, and half-sheets are cut off.
fn keeps_off_faces(arc: &SingularArc, mesh: &Mesh) -> bool {
    let share_face = |a: VertexId, b: VertexId| {
        (0..3).any(|k| mesh[a][k] == mesh[b][k] && mesh.bounds()[k].contains(&mesh[a][k]))
    };
    match *arc.vertices() {
        [a, b] => !share_face(a, b),
        [first, ref inner @ .., _] => {
            inner.iter().chain(arc.is_closed().then_some(&first)).all(|&v| !share_face(v, v))
        }
        _ => false,
    }
}

/// What is true of each of two arcs that edits leave no way to tell apart.
fn common(a: ArcKind, b: ArcKind) -> ArcKind {
    let weaker = |kind| match kind {
        ArcKind::Line(multiplicity) => ArcKind::Curve(multiplicity),
        ArcKind::CuspidalEdge => ArcKind::Curve(2),
        other => other,
    };
    match weaker(a) {
        _ if a == b => a,
        shared if shared == weaker(b) => shared,
        _ => ArcKind::Unnamed,
    }
}

/// The kind of an arc, from enclosures of some of its points.
///
/// 1. A plane across the arc at a general point cuts a curve that is singular, and has a
///    half-branch for each half-sheet. So the multiplicity is at least 2, and at least half their
///    number.
/// 2. It is at most the order of any derivative that is not zero at p.
/// 3. If the factors that vanish at p are planes, only lines are singular near p.
fn classify(germs: &Germs, regions: &[Region], half_sheets: usize) -> ArcKind {
    let least = (half_sheets as u32 / 2).max(2);
    let mut kind = ArcKind::Unnamed;
    for region in regions.iter().step_by(regions.len().div_ceil(SAMPLES).max(1)) {
        let germ = germs.of(germs.vanishing(region));
        if !germ.over(region).any_of_order(least, is_nonzero) {
            continue;
        } else if half_sheets == 2 && is_cuspidal(&germ, region) {
            return ArcKind::CuspidalEdge;
        } else if germ.is_flat || is_straight(&germ, region) {
            return ArcKind::Line(least);
        }
        kind = ArcKind::Curve(least);
    }
    kind
}

/// Whether an arc with two half-sheets is a cuspidal edge. The Hessian H at p must not be zero.
///
/// 1. The tangent is in the kernel of H. Were the rank 2 at a general point, the cross-section
///    would be a node or a solitary point, with 4 or 0 half-branches. So it is 1, also at p.
/// 2. So any row r of H is normal to the kernel, which holds r_i e_j − r_j e_i.
/// 3. Let the third derivative along that vector not be zero at p. Then it is not at the points of
///    the arc near p. Where the arc is smooth, with tangent t, differentiating H v = 0 along it
///    shows that the third derivative along t, v and v is zero for all v in the kernel. So on the
///    kernel the cubic terms depend only on the part of v across the arc.
/// 4. So a cross-section has a Hessian of rank 1, and cubic terms on its kernel: a cusp.
fn is_cuspidal(germ: &Germ, region: &Region) -> bool {
    let jet = germ.over(region);
    jet.hessian().0.iter().any(|row| {
        [[0, 1], [0, 2], [1, 2]].into_iter().any(|[i, j]| {
            let mut kernel = [Interval::ZERO; 3];
            kernel[j] = row[i];
            kernel[i] = -row[j];
            is_nonzero(jet.along(&[&kernel[..]; 3]))
        })
    })
}

/// Whether the arc is proved to lie in a line with rational coefficients.
fn is_straight(germ: &Germ, region: &Region) -> bool {
    let hessian = germ.over(region).hessian();
    (0..3).any(|axis| {
        // The tangent is in the kernel of the Hessian.
        let tangent = hessian.cofactors(axis);
        is_nonzero(tangent[axis]) && is_in_line(germ, region, axis, &tangent) == Some(true)
    })
}

/// Whether the arc lies in the line L that is guessed from an enclosure of p and of the tangent.
/// Say that `axis` is x, so that L gives y and z by x.
///
/// 1. Exact arithmetic shows that g_y and g_z vanish on L. They vanish on the arc too.
/// 2. Let B be a box around p and the point of L with the same x. Intervals show that every matrix
///    of second derivatives in y and z, with each entry taken anywhere in B, is invertible.
/// 3. By the mean value theorem (g_y, g_z) is then one-to-one on B for a fixed x. So p is on L.
/// 4. By the implicit function theorem g_y = g_z = 0 is a single curve near p. So the arc starts
///    from p along L.
fn is_in_line(germ: &Germ, region: &Region, axis: usize, tangent: &[Interval]) -> Option<bool> {
    let others = [(axis + 1) % 3, (axis + 2) % 3];
    let mut line = [axis; 3].map(|axis| Poly::var(Var::ALL[axis]));
    let mut around = *region;
    for other in others {
        let slope = tangent[other] / tangent[axis];
        let offset = guess(region[other] - slope * region[axis])?;
        let slope = guess(slope)?;
        let reached = Interval::from_rational(&slope) * region[axis];
        around[other] = around[other].hull(reached + Interval::from_rational(&offset));
        line[other] = line[other].scale(&slope) + Poly::constant(offset);
    }
    let vanishes = |other: usize| {
        let slope = germ.derivative([0, 1, 2].map(|k| u32::from(k == other)));
        slope.poly().compose(&line).is_zero()
    };
    let minor = germ.over(&around).hessian().cofactors(axis)[axis];
    Some(is_nonzero(minor) && others.into_iter().all(vanishes))
}
