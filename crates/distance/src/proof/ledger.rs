//! What is left to prove after a mesh has been changed in a few places.
//!
//! A *duty* is to clear a barrier, or to settle a triangle with its barriers. It has a box, which holds
//! them and all that is within the tolerance of the triangle.
//!
//! **Claim.** Let a duty's box miss those of the duties that were left undone last time, and be farther than
//! the tolerance from each simplex and neighbourhood that has come or gone since. Then it was done last
//! time, and that still holds.
//!
//! 1. Which barriers a simplex has depends only on the simplices that share a vertex with it, and the box of each
//!    barrier comes within the tolerance of such a vertex. So the duty was one last time too.
//! 2. Its proof used only the neighbourhoods that meet its box, and those are still there.

use std::sync::{Mutex, PoisonError};

use isotopy_geometry::{Extent, Tree};
use rayon::prelude::*;

use super::nearby::Neighbourhood;

/// The bits of a neighbourhood's corners and reach.
type Key = ([[u64; 3]; 3], u64);

/// The duties of one envelope, from one proof to the next.
#[derive(Default)]
pub(crate) struct Ledger {
    /// Sorted.
    keys: Vec<Key>,
    /// Duties are due only if they meet these boxes; or all are, the first time.
    changes: Option<Tree>,
    undone: Mutex<Vec<Extent>>,
    is_started: bool,
}

impl Ledger {
    /// Starts a proof that has these simplices and neighbourhoods, whose reach is at most the tolerance.
    /// The last must have been carried to its end.
    pub(super) fn start<'a>(
        &mut self,
        all: impl Iterator<Item = &'a Neighbourhood>,
        tolerance: f64,
    ) {
        let key =
            |own: &Neighbourhood| (own.corners.map(|p| p.map(f64::to_bits)), own.reach.to_bits());
        let mut keys: Vec<Key> = all.map(key).collect();
        keys.par_sort_unstable();
        let mut boxes =
            std::mem::take(self.undone.get_mut().unwrap_or_else(PoisonError::into_inner));
        if std::mem::replace(&mut self.is_started, true) {
            for [these, those] in [[&keys, &self.keys], [&self.keys, &keys]] {
                let changed = these.iter().filter(|key| those.binary_search(key).is_err());
                // The factor covers rounding.
                let extent = |key: &Key| {
                    Extent::of(&key.0.map(|p| p.map(f64::from_bits))).widened(1.01 * tolerance)
                };
                boxes.extend(changed.map(extent));
            }
            self.changes = Some(Tree::new(&boxes));
        }
        self.keys = keys;
    }

    /// Does a duty, unless it is known to be done. `work` tells whether it succeeded.
    pub(super) fn attend(&self, extent: Extent, work: impl FnOnce() -> bool) {
        let is_due = self.changes.as_ref().is_none_or(|changes| {
            let mut found = Vec::new();
            changes.search(&extent, &mut found);
            !found.is_empty()
        });
        if is_due && !work() {
            self.undone.lock().unwrap_or_else(PoisonError::into_inner).push(extent);
        }
    }
}
