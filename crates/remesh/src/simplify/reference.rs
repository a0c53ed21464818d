//! Distances proved against a fixed reference complex, so that errors do not add up.
//!
//! The reference has a bound on each simplex r. With T the tolerance, two things stay true.
//!
//! 1. Each point of the edited complex is within T − bound(r) of some r, and so within T of the
//!    true set.
//! 2. Each point of each r is within T − bound(r) of a simplex whose duty lists r. So each point
//!    of the true set is within T of the edited complex.
//!
//! Both also hold of the singular edges alone: where the source is one, only another may cover it.
//! So the labelled curves stay within T of the true ones, also where they lie in a flat sheet.
//!
//! An edit proves the first for its new simplices, and the second, afresh and in full, for every
//! r on the lists of its old ones.

use super::cover::Coverer;
use crate::complex::{Complex, Duty, NONE, Simplex};
use crate::patch::Patch;
use isotopy_geometry::{Extent, Point, greater};
use smallvec::smallvec;

pub(super) struct Reference {
    patch: Patch,
    /// The tolerance less twice the slack for rounding.
    limit: f64,
}

impl Reference {
    /// Takes the complex as it is now for the reference, each simplex covering itself.
    pub fn new(complex: &mut Complex, limit: f64) -> Self {
        let (vertices, simplices) = (complex.vertices.clone(), complex.simplices.clone());
        let own = |slot: u32| Duty { covers: smallvec![slot], anchor: slot };
        complex.duties = (0..simplices.len() as u32).map(own).collect();
        Self { patch: Patch::new(Extent::EMPTY, vertices, simplices, Vec::new()).frozen(), limit }
    }

    fn bound(&self, slot: u32) -> f64 {
        self.patch.simplex(slot).bound
    }
}

/// How far a source may be from a target, given the distance to spare. Negative rules it out.
fn allowed(source: &Simplex, target: &Simplex, spare: f64) -> f64 {
    if source.singular && !target.singular { f64::NEG_INFINITY } else { spare }
}

/// Proves edits of one patch.
pub(super) struct Prover<'a> {
    reference: &'a Reference,
    coverer: Coverer,
    /// The reference simplices to be covered again, each with a slot to start from.
    owed: Vec<(u32, u32)>,
    /// Slots, each with a reference simplex that it now covers.
    claims: Vec<(u32, u32)>,
    anchors: Vec<(u32, u32)>,
    /// The largest distance in any accepted proof, before the slack for rounding.
    pub proved: f64,
}

impl<'a> Prover<'a> {
    pub fn new(reference: &'a Reference) -> Self {
        let (coverer, owed, claims, anchors) = Default::default();
        Self { reference, coverer, owed, claims, anchors, proved: 0.0 }
    }

    /// The share of its allowance that a point near the simplex in `slot` uses, unless that is
    /// too much: a quick way to foresee how a proof will go.
    pub fn strain(&mut self, patch: &Patch, slot: u32, p: Point) -> Option<f64> {
        let (reference, start) = (self.reference, patch.duties[slot as usize].anchor);
        let (allowance, mut strain) = (|r| reference.limit - reference.bound(r), 0.0);
        let report = |r, gap: f64| strain = gap.sqrt() / allowance(r);
        self.coverer.cover(&[p], &reference.patch, start, allowance, report).then_some(strain)
    }

    /// Commits the patch's edits if their distance can be proved, and undoes them if not.
    pub fn settle(&mut self, patch: &mut Patch) -> bool {
        let frames = patch.reframe();
        let Some(distance) = self.prove(patch) else {
            frames.into_iter().for_each(|(slot, frame)| patch.frames[slot as usize] = frame);
            patch.undo();
            return false;
        };
        self.proved = greater(self.proved, distance);
        frames.iter().for_each(|&(slot, _)| patch.duties[slot as usize].covers.clear());
        for &(slot, r) in &self.claims {
            let covers = &mut patch.duties[slot as usize].covers;
            if !covers.contains(&r) {
                covers.push(r);
            }
        }
        self.anchors.iter().for_each(|&(slot, r)| patch.duties[slot as usize].anchor = r);
        patch.commit();
        true
    }

    fn prove(&mut self, patch: &Patch) -> Option<f64> {
        let (reference, mut distance) = (self.reference, 0.0);
        let spare = |r| reference.limit - reference.bound(r);
        let live = || patch.changed().filter(|&slot| patch.simplex(slot).ids[0] != NONE);
        self.anchors.clear();
        for slot in live() {
            let simplex = patch.simplex(slot);
            let source = &patch.corners(simplex.ids)[..simplex.len()];
            let mut anchor = patch.duties[slot as usize].anchor;
            let (start, mut first) = (anchor, true);
            let report = |r: u32, gap: f64| {
                distance = greater(distance, gap.sqrt() + reference.bound(r));
                if first && reference.patch.simplex(r).len() == source.len() {
                    (anchor, first) = (r, false);
                }
            };
            let allowance = |r| allowed(simplex, reference.patch.simplex(r), spare(r));
            self.coverer.cover(source, &reference.patch, start, allowance, report).then_some(())?;
            self.anchors.push((slot, anchor));
        }

        self.owed.clear();
        for slot in patch.changed() {
            let start = patch.heir(slot)?;
            self.owed.extend(patch.duties[slot as usize].covers.iter().map(|&r| (r, start)));
        }
        self.owed.sort_unstable();
        self.owed.dedup_by_key(|&mut (r, _)| r);
        self.claims.clear();
        for &(r, start) in &self.owed {
            let simplex = reference.patch.simplex(r);
            let source = &reference.patch.corners(simplex.ids)[..simplex.len()];
            let allowance = |slot| allowed(simplex, patch.simplex(slot), spare(r));
            let mut largest = 0.0;
            let report = |slot: u32, gap: f64| {
                largest = greater(largest, gap);
                self.claims.push((slot, r));
            };
            self.coverer.cover(source, patch, start, allowance, report).then_some(())?;
            distance = greater(distance, largest.sqrt() + simplex.bound);
        }
        Some(distance)
    }
}
