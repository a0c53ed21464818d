//! Searches of an exact tree by distance.

use super::branch::{FAN, Key};
use super::{Tree, limits};
use crate::Extent;

impl Tree<f64> {
    /// Visits each item whose box is nearer to `query` than the root of `square_reach`, roughly the
    /// nearest first. A visit returns the square of the reach from then on, so zero ends the search.
    ///
    /// The square of a distance is found to within 6u of itself, unless it underflows.
    #[doc(hidden)]
    pub fn visit_near(&self, query: &Extent, square_reach: f64, mut visit: impl FnMut(u32) -> f64) {
        if let Some(root) = self.levels.len().checked_sub(1) {
            self.visit_below(root, 0, &limits(query, self.origin), square_reach, &mut visit);
        }
    }

    /// Returns the square of the reach that is left.
    fn visit_below(
        &self,
        level: usize,
        place: usize,
        limits: &Key<f64>,
        mut square_reach: f64,
        visit: &mut impl FnMut(u32) -> f64,
    ) -> f64 {
        let mut gaps = self.levels[level][place].square_gaps(limits);
        loop {
            let closer = |i: usize, j: usize| if gaps[j] < gaps[i] { j } else { i };
            let next = closer(closer(0, 1), closer(2, 3));
            // A missing child is infinitely far, as is one that has had its turn.
            if std::mem::replace(&mut gaps[next], f64::INFINITY) < square_reach {
                let child = FAN * place + next;
                square_reach = match level {
                    0 => visit(self.items[child]),
                    _ => self.visit_below(level - 1, child, limits, square_reach, visit),
                };
            } else {
                return square_reach;
            }
        }
    }
}
