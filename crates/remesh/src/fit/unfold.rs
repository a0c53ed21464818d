//! Removing the folds that flips leave, whatever that does to the distance.

use isotopy_geometry::{dot, lerp, lesser, square, sub};
use smallvec::SmallVec;

use super::editor::{Editor, editable};
use super::facing::{Facing, spot};
use crate::complex::NONE;
use crate::link::{self, Link};
use crate::patch::{Patch, Step};
use crate::schedule;

impl Editor<'_> {
    /// Removes the apex of a triangle if it is so near the edge that is to be split as to be in the way.
    pub fn make_room(&mut self, patch: &mut Patch, [a, b]: [u32; 2], ids: [u32; 3]) -> bool {
        let apex = ids.into_iter().fold(a ^ b, |rest, id| rest ^ id);
        let to_ends = [a, b].map(|end| sub(patch.at(end), patch.at(apex)));
        let is_near = dot(to_ends[0], to_ends[1]) < 0.0
            || 9.0 * lesser(square(to_ends[0]), square(to_ends[1]))
                < square(sub(to_ends[0], to_ends[1]));
        let Some(link) = editable(patch, apex).filter(|_| is_near) else { return false };
        let old = Facing::of_star(patch, &link, spot(patch, apex), NONE);
        schedule::targets(patch, &link).into_iter().any(|(_, onto)| {
            Facing::of_star(patch, &link, spot(patch, onto), onto).folds <= old.folds
                && self.remove_anyway(patch, &link, onto)
        })
    }

    /// Flips a side of each triangle on an edge, if that gives it an apex much nearer to the middle of
    /// the edge. In a thin strip, a new vertex could not otherwise follow one on the other side.
    pub fn face_middle(&mut self, patch: &mut Patch, edge @ [a, b]: [u32; 2]) -> bool {
        let middle = lerp(patch.at(a), patch.at(b), 0.5);
        let mut is_changed = false;
        for slot in patch.around(edge) {
            let simplex = *patch.simplex(slot);
            if !simplex.is_triangle() || !simplex.has(a) || !simplex.has(b) {
                continue;
            }
            let distance = |id: u32| square(sub(patch.at(id), middle));
            let apex = simplex.ids.into_iter().fold(a ^ b, |rest, id| rest ^ id);
            let mut steps = simplex.ids.into_iter().filter_map(|id| link::flip(patch, slot, id));
            let step = steps.find(|step| {
                matches!(*step, Step::Flip { ids, slots }
                    if ids[2] != apex && 2.0 * distance(ids[3]) < distance(apex) && self.sweeper.may_flip(patch, ids, slots))
            });
            if let Some(step) = step {
                patch.apply(step);
                Self::commit(patch, f64::INFINITY, simplex.overhang);
                is_changed = true;
            }
        }
        is_changed
    }

    fn remove_anyway(&mut self, patch: &mut Patch, link: &Link, onto: u32) -> bool {
        let is_free = link.may_collapse(patch, onto)
            && self.sweeper.may_slide(patch, link, patch.at(onto), onto);
        if is_free {
            patch.apply(Step::Collapse { from: link.centre, onto });
            Self::commit(patch, f64::INFINITY, 0.0);
        }
        is_free
    }

    /// Collapses or moves a corner of a triangle, if that leaves fewer folds.
    pub fn unfold(&mut self, patch: &mut Patch, ids: [u32; 3]) -> bool {
        let links: SmallVec<[Link; 3]> = ids.iter().filter_map(|&id| editable(patch, id)).collect();
        let mut options = SmallVec::<[_; 16]>::new();
        for link in &links {
            let old = Facing::of_star(patch, link, spot(patch, link.centre), NONE);
            for (square, onto) in schedule::targets(patch, link) {
                let new = Facing::of_star(patch, link, spot(patch, onto), onto);
                options.extend((new.folds < old.folds).then_some((square, link, onto)));
            }
        }
        // The shortest edge loses least of the shape.
        options.sort_by(|a, b| a.0.total_cmp(&b.0));
        if links.iter().any(|link| self.relax(patch, link)) {
            return true;
        }
        options.into_iter().any(|(_, link, onto)| self.remove_anyway(patch, link, onto))
    }
}
