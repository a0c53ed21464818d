//! The stage that splits edges until every simplex fits.

use isotopy_base::Error;
use isotopy_geometry::{square, sub};

use super::editor::{Editor, rim_normal, sheets_on};
use super::estimator::{base, tightening};
use super::facing::{FacingShape, set_point};
use super::split::Refusal;
use crate::complex::{NONE, Simplex};
use crate::schedule;
use crate::submesh::Submesh;

/// The most passes in one round.
const PASSES: usize = 16;
/// A zone that has grown past this many simplices waits to be cut again.
const FULL: usize = 4 * super::ZONE;
/// A side is split in place of the longest if it has more deviation and this share of its square.
const LONG_ENOUGH: f64 = 0.4;
/// A triangle whose sides are below this many tolerances is near enough, if its corners are.
const SHORT: f64 = 1.6;
/// The same for one at which the caller's proof has failed.
const SHORTEST: f64 = 0.4;
/// A simplex is left as it is once each of its vertices has seen this many splits fail.
const MOST_FAILED_SPLITS: u8 = 8;
/// After this many, a vertex may be left short of the set.
const STOP_SHORT_AFTER: u8 = 2;
/// The longest side needs no split if its deviation is below this share of what is allowed.
const STRAIGHT: f64 = 0.25;
/// A side is split to help another only if it has more than this share of that one's square.
const WORTH_HELPING: f64 = 1.0 / 16.0;

/// An edge to be split, and the simplex that asks for it.
struct Request {
    /// The square of its length. Long edges go first.
    square: f64,
    edge: [u32; 2],
    slot: u32,
    /// What the slot held. If an earlier split changes that, the request lapses.
    ids: [u32; 3],
}

/// The fewest failed splits at any of these vertices.
fn failed_splits(submesh: &Submesh, ids: &[u32]) -> u8 {
    ids.iter().map(|&id| submesh.vertices[id as usize].failed_splits).min().unwrap_or(0)
}

impl Editor<'_> {
    /// Splits until every simplex in the zone fits, or has been given up. Counts those that asked.
    pub fn refine(&mut self, submesh: &mut Submesh) -> Result<usize, Error> {
        // Curves go first. A sheet that was refined beside a coarse one would be in its way.
        Ok(self.refine_some(submesh, true)? + self.refine_some(submesh, false)?)
    }

    fn refine_some(&mut self, submesh: &mut Submesh, only_curves: bool) -> Result<usize, Error> {
        let mut total = 0;
        for _ in 0..PASSES {
            self.context.check()?;
            submesh.index();
            schedule::flips(submesh, |submesh, slot, id| self.flip(submesh, slot, id));
            self.advance_left_short(submesh);
            let is_due =
                |submesh: &Submesh, slot: u32| !only_curves || submesh.simplex(slot).singular;
            let slots = 0..submesh.simplices.len() as u32;
            let mut requests: Vec<_> = slots
                .filter_map(|slot| is_due(submesh, slot).then(|| self.examine(submesh, slot))?)
                .collect();
            requests.sort_by(|a, b| b.square.total_cmp(&a.square));
            let mut count = 0;
            for request in requests {
                if submesh.simplex(request.slot).ids == request.ids {
                    count += usize::from(self.serve(submesh, &request));
                }
            }
            total += count;
            if only_curves && count > 0 {
                self.grade_caps(submesh)?;
            }
            if count == 0 || submesh.simplices.len() > FULL {
                break;
            }
        }
        Ok(total)
    }

    /// Splits an edge, or does something else that may help. False if it must wait for another
    /// zone.
    fn serve(&mut self, submesh: &mut Submesh, &Request { edge, slot, ids, .. }: &Request) -> bool {
        let simplex = *submesh.simplex(slot);
        let is_folded = simplex.is_triangle()
            && FacingShape::EMPTY.with(ids.map(|id| set_point(submesh, id))).folds > 0;
        let may_stop_short = failed_splits(submesh, &edge) >= STOP_SHORT_AFTER;
        // Splitting a fold would only refine it, so it is undone first if it can be.
        if !(is_folded && self.unfold(submesh, ids)) {
            let mut outcome = self.split(submesh, edge, false);
            if matches!(outcome, Err(Refusal::Blocked | Refusal::Folds(_)))
                && (self.face_middle(submesh, edge) || may_stop_short)
            {
                outcome = self.split(submesh, edge, may_stop_short);
            }
            match outcome {
                Ok(()) => return true,
                Err(Refusal::Outside) => return false,
                Err(Refusal::Blocked) => {}
                Err(Refusal::Lost) => self.split_beside(submesh, edge, simplex.ids),
                Err(Refusal::Folds(triangle)) => {
                    if !self.make_room(submesh, edge, triangle) {
                        self.split_beside(submesh, edge, triangle);
                    }
                }
            }
        }
        // The edge is still whole. Counting that is what ends the search at a hopeless place.
        for &id in simplex.vertices() {
            let vertex = &mut submesh.vertices[id as usize];
            vertex.failed_splits = vertex.failed_splits.saturating_add(1);
        }
        true
    }

    /// Splits another side of a triangle, the longer first.
    fn split_beside(&mut self, submesh: &mut Submesh, [a, b]: [u32; 2], ids: [u32; 3]) {
        if ids[2] == NONE {
            return;
        }
        let apex = Simplex::apex(ids, [a, b]);
        let size = |end: u32| square(sub(submesh.at(end), submesh.at(apex)));
        let mut sides = [a, b].map(|end| (size(end), end));
        sides.sort_by(|p, q| q.0.total_cmp(&p.0));
        let least = (square(sub(submesh.at(a), submesh.at(b))) * WORTH_HELPING)
            .max((SHORT * self.estimator.tolerance).powi(2));
        sides
            .into_iter()
            .any(|(size, end)| size > least && self.split(submesh, [end, apex], false).is_ok());
    }

    /// Measures a simplex in the zone, unless it is known to fit.
    fn examine(&self, submesh: &mut Submesh, slot: u32) -> Option<Request> {
        let simplex = *submesh.simplex(slot);
        let ids = simplex.ids;
        if simplex.fits
            || ids[0] == NONE
            || !simplex.vertices().iter().all(|&id| submesh.is_inside(id))
        {
            return None;
        }
        let vertex = |id: u32| &submesh.vertices[id as usize];
        let side = |k: usize| [ids[k], ids[(k + 1) % simplex.len()]];
        let size = |k: usize| square(sub(submesh.at(side(k)[0]), submesh.at(side(k)[1])));
        let strictness = simplex.vertices().iter().map(|&id| vertex(id).strictness).min();
        let allowed = 1.0 / tightening(strictness.unwrap_or(0));
        // Its deviation, the side that a split should take, and the tolerance that applies.
        let (deviation, chosen, tolerance) = if simplex.is_triangle() {
            let is_singular =
                |k| submesh.around(side(k)).iter().any(|&s| submesh.simplex(s).singular);
            let mut deviations =
                self.estimator.of_triangle(simplex.sheet, ids.map(vertex), is_singular);
            for (k, deviation) in deviations.iter_mut().enumerate().take(3) {
                let of_rim = |through| {
                    self.estimator.of_rim(simplex.sheet, side(k).map(|id| submesh.at(id)), through)
                };
                *deviation = rim_normal(submesh, side(k)).and_then(of_rim).unwrap_or(*deviation);
            }
            let most = |key: &dyn Fn(usize) -> f64| {
                (1..3).fold(0, |best, k| if key(k) > key(best) { k } else { best })
            };
            let (longest, worst) = (most(&size), most(&|k| deviations[k]));
            // Along a cylinder, only the short sides need splitting.
            let is_alone = deviations[longest] < STRAIGHT * allowed && deviations[worst] > allowed;
            let is_long = size(worst) >= LONG_ENOUGH * size(longest);
            let chosen =
                if (is_long || is_alone) && !simplex.failed_proof { worst } else { longest };
            (deviations[worst].max(deviations[3]), chosen, self.estimator.tolerance)
        } else if simplex.singular {
            let [a, b] = side(0).map(vertex);
            (
                self.estimator.of_curve(
                    &sheets_on(submesh, side(0)),
                    [a, b].map(base),
                    a.faces & b.faces,
                    allowed,
                ),
                0,
                self.estimator.curve_tolerance,
            )
        } else {
            (0.0, 0, f64::INFINITY)
        };
        // A side that is short enough, or that has failed often enough, is left whatever its
        // deviation.
        let square = size(chosen);
        let least = tolerance
            * if simplex.failed_proof { SHORTEST } else { (SHORT * allowed).max(SHORTEST) };
        let fits = deviation <= allowed && !simplex.failed_proof
            || square <= least * least
            || failed_splits(submesh, simplex.vertices()) >= MOST_FAILED_SPLITS;
        submesh.simplices[slot as usize].fits = fits;
        (!fits).then(|| Request { square, edge: side(chosen), slot, ids })
    }
}
