//! The stage that grades a flat sheet, from the short edges of a curve to its own long ones.
//!
//! No distance asks for a vertex there, so without this each short edge would keep a sliver.

use isotopy_base::Error;
use isotopy_geometry::{square, sub};

use super::editor::Editor;
use super::facing::{FacingShape, set_point};
use crate::schedule;
use crate::submesh::Submesh;

/// The most passes in one round. Each halves the slivers once.
const PASSES: usize = 5;
/// The most triangles that are crossed in search of an edge to split.
const STEPS: usize = 64;
/// A triangle is flat if it has less deviation than this.
const FLAT: f64 = 0.05;
/// A sliver with a side below this many tolerances belongs to a thin feature, and stays.
const NARROW: f64 = 2.0;

impl Editor<'_> {
    /// Splits flat slivers, and evens out the triangles around them. Collapses come last, as they
    /// would undo a split that has not yet paid.
    pub fn grade(&mut self, submesh: &mut Submesh) -> Result<usize, Error> {
        if self.split_slivers(submesh, |_, _| true)? > 0 { self.polish(submesh) } else { Ok(0) }
    }

    /// Grades the triangles in the faces of the box, and must follow each halving of their rims.
    /// Left to the end, a cap would be all long slivers, which lie across zones and obstruct each
    /// other's edits. Other flat sheets do wait, as close sheets may yet have to be parted at them.
    pub fn grade_caps(&mut self, submesh: &mut Submesh) -> Result<(), Error> {
        let is_in_face = |submesh: &Submesh, slot: u32| {
            let ids = submesh.simplex(slot).vertices().iter();
            ids.fold(u8::MAX, |common, &id| common & submesh.faces(id)) != 0
        };
        self.split_slivers(submesh, is_in_face).map(drop)
    }

    /// Splits for the slivers in the chosen slots, and counts the splits.
    fn split_slivers(
        &mut self,
        submesh: &mut Submesh,
        is_chosen: impl Fn(&Submesh, u32) -> bool,
    ) -> Result<usize, Error> {
        let mut total = 0;
        for _ in 0..PASSES {
            self.context.check()?;
            submesh.index();
            let before = total;
            for slot in 0..submesh.simplices.len() as u32 {
                let side =
                    is_chosen(submesh, slot).then(|| self.side_to_grade(submesh, slot)).flatten();
                total +=
                    usize::from(side.is_some_and(|side| self.split(submesh, side, false).is_ok()));
            }
            if total == before {
                break;
            }
            schedule::flips(submesh, |submesh, slot, id| self.flip(submesh, slot, id));
            self.even_out(submesh);
        }
        Ok(total)
    }

    /// The edge to split for a triangle in the zone, if that is a flat sliver.
    ///
    /// Its own longest side will not do if the flat triangle beyond has a longer one. Along the rim
    /// of a disc, splitting that would put ever more vertices just beside the rim. So this goes on
    /// to ever longer sides, as in Rivara's longest-edge propagation.
    fn side_to_grade(&self, submesh: &Submesh, mut slot: u32) -> Option<[u32; 2]> {
        let simplex = submesh.simplex(slot);
        let ids = simplex.ids;
        if !(simplex.is_triangle() && ids.iter().all(|&id| submesh.is_inside(id)))
            || FacingShape::EMPTY.with(ids.map(|id| set_point(submesh, id))).slivers == 0
        {
            return None;
        }
        let size = |&[a, b]: &[u32; 2]| square(sub(submesh.at(a), submesh.at(b)));
        let sides = |slot: u32| {
            let ids = submesh.simplex(slot).ids;
            let mut sides = [0, 1, 2].map(|k| [ids[k], ids[(k + 1) % 3]]);
            sides.sort_by(|a, b| size(a).total_cmp(&size(b)));
            sides
        };
        let is_flat = |slot: u32| {
            let simplex = submesh.simplex(slot);
            let corners = simplex.ids.map(|id| &submesh.vertices[id as usize]);
            self.estimator.of_triangle(simplex.sheet, corners, |_| false).iter().all(|&s| s < FLAT)
        };
        let [shortest, _, mut longest] = sides(slot);
        if size(&shortest) <= (NARROW * self.estimator.tolerance).powi(2) || !is_flat(slot) {
            return None;
        }
        for _ in 0..STEPS {
            // A singular edge is a third simplex there.
            let [first, second] = submesh.around(longest)[..] else { break };
            let beyond = if first == slot { second } else { first };
            if !submesh.simplex(beyond).is_triangle() {
                break;
            }
            let [_, _, next] = sides(beyond);
            if size(&next) <= size(&longest) || !is_flat(beyond) {
                break;
            }
            (slot, longest) = (beyond, next);
        }
        Some(longest)
    }
}
