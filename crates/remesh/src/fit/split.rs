//! Putting a new vertex of the set on an edge, when other simplices may be in its way.
//!
//! Two sheets that are closer than the sag of their triangles would cross. Where one blocks another,
//! both are *spread*: their vertices are lifted a little off the set, away from each other, and their
//! triangles are made small enough to fit between. A vertex that cannot yet reach its place is
//! *stranded* on the way, and goes on later.

use isotopy_geometry::{Point, add, dot, length, lerp, normal, scale, sub, unit};

use super::editor::{CURVE_ERROR, Editor, Goal, editable, rim_normal, sheets_on};
use super::facing::{Facing, spot};
use super::gauge::base;
use crate::complex::{NONE, Vertex};
use crate::link::Link;
use crate::patch::{Patch, Step};

/// The shares of the way to its place at which a vertex is tried, when something is in its way.
const SHORT_OF: [f64; 3] = [0.75, 0.4, 0.1];
/// The strictness at which the sag of a triangle is less than the gap between spread sheets.
const SPREAD_STRICTNESS: u8 = 2;

/// The setbacks after which sheets with some room between them are spread.
const SPREAD_AFTER: u8 = 5;

/// Sheets all but touch if each would be lifted by this share of the gap.
const TIGHT: f64 = 0.49;

/// Why an edge was not split.
#[derive(Clone, Copy, Debug)]
pub(super) enum Refusal {
    /// It is not wholly in the block.
    Outside,
    /// The guide found no point of the set.
    Lost,
    /// Half of this triangle would be folded over.
    Folds([u32; 3]),
    Blocked,
}

impl Editor<'_> {
    /// Puts a vertex of the set on an edge; or, if it `may_strand` one, as near to the set as it can.
    pub fn split(
        &mut self,
        patch: &mut Patch,
        edge: [u32; 2],
        may_strand: bool,
    ) -> Result<(), Refusal> {
        let slots = patch.around(edge);
        let simplices = || slots.iter().map(|&slot| patch.simplex(slot));
        if !simplices().flat_map(|simplex| simplex.vertices()).all(|&id| patch.is_inside(id)) {
            return Err(Refusal::Outside);
        }
        let [a, b] = edge.map(|id| patch.vertices[id as usize]);
        let (middle, faces) = (lerp(a.at, b.at, 0.5), a.faces & b.faces);
        let (reach, along) = (length(sub(b.at, a.at)), unit(sub(b.at, a.at)));
        let singular = simplices().any(|simplex| simplex.singular);
        // An edge may be gone since it was chosen.
        let sheet = simplices().next().ok_or(Refusal::Lost)?.sheet;
        let is_spread = a.is_spread || b.is_spread;
        let goal = if singular {
            let error = CURVE_ERROR * self.gauge.curve_tolerance;
            let sheets = sheets_on(patch, edge);
            let found = self.gauge.onto_curve(&sheets, middle, along, faces, reach, error);
            found.map(|at| self.gauge.lifted_curve(&sheets, at, along, faces, is_spread))
        } else if let Some(through) = rim_normal(patch, edge)
            && let Some(at) = self.gauge.onto_rim(sheet, [a.at, b.at], 0.5, through)
        {
            Some(Goal { at, up: self.gauge.normal(sheet, at), lift: [0.0; 3] })
        } else {
            // The normals at the ends cancel across a thin part, and those of the triangles then decide.
            let normals = simplices().map(|simplex| patch.corners(simplex.ids));
            let own = normals.map(|[p, q, r]| unit(normal(p, q, r))).fold([0.0; 3], add);
            let up = add(scale(own, 0.125), add(spot(patch, edge[0])[1], spot(patch, edge[1])[1]));
            let up = unit(sub(up, scale(along, dot(up, along))));
            let found = self.gauge.onto_sheet(sheet, middle, up, faces, reach);
            found.map(|spot| self.gauge.lifted(sheet, spot, faces, is_spread))
        };
        // Halves that are as long as the whole would be no progress.
        let is_between =
            |goal: &Goal| [a, b].iter().all(|end| length(sub(goal.at, end.at)) < 0.95 * reach);
        let goal = goal.filter(is_between).ok_or(Refusal::Lost)?;
        if !patch.block.holds(goal.at) {
            return Err(Refusal::Outside);
        }
        let folded = |to: Point| {
            let mut triangles =
                simplices().filter(|simplex| simplex.is_triangle()).map(|simplex| simplex.ids);
            triangles.find(|ids| {
                let with = |end: u32| {
                    ids.map(|id| if id == end { [to, goal.up] } else { spot(patch, id) })
                };
                let halves = Facing::EMPTY.with(with(edge[0])).with(with(edge[1]));
                halves.worst <= 0.0 && !(may_strand && Facing::EMPTY.with(with(NONE)).worst <= 0.0)
            })
        };
        let mut to = goal.at;
        let fold = folded(to);
        if fold.is_some() || !self.sweeper.may_split(patch, edge, &slots, to) {
            let lift =
                if fold.is_none() { self.gauge.lift(sheet, [goal.base(), goal.up]) } else { 0.0 };
            let is_layered = lift != 0.0 || goal.lift != [0.0; 3];
            // Spreading takes more triangles, so it is put off unless the sheets all but touch.
            let is_tight = lift.abs() > TIGHT && !a.singular && !b.singular;
            let spreads =
                is_layered && (is_spread || is_tight || a.setbacks.min(b.setbacks) >= SPREAD_AFTER);
            let blockers: Vec<u32> = self.sweeper.obstacles().filter(|_| spreads).collect();
            let shares = SHORT_OF
                .into_iter()
                .filter(|_| may_strand && (is_layered || !(a.stranded && b.stranded)));
            let is_free = |&to: &Point| {
                self.gauge.space.admits(to, faces)
                    && folded(to).is_none()
                    && self.sweeper.may_split(patch, edge, &slots, to)
            };
            let short = shares.map(|share| lerp(middle, goal.at, share)).find(is_free);
            blockers.into_iter().for_each(|id| spread(patch, id));
            to = short.ok_or(fold.map_or(Refusal::Blocked, Refusal::Folds))?;
        }

        let mut vertex = Vertex { singular, ..Vertex::new(to, faces) };
        goal.record(&mut vertex);
        vertex.strictness = a.strictness.min(b.strictness);
        vertex.setbacks = a.setbacks.min(b.setbacks);
        vertex.is_spread = a.is_spread && b.is_spread;
        if goal.lift != [0.0; 3] {
            // To wait for the other sheet is no failure.
            (vertex.is_spread, vertex.setbacks) = (true, vertex.setbacks.saturating_sub(2));
            vertex.strictness = vertex.strictness.max(SPREAD_STRICTNESS);
        }
        let id = patch.split(edge, vertex);
        patch.commit();
        for k in 0..patch.star(id).len() {
            let slot = patch.star(id)[k];
            let simplex = &mut patch.simplices[slot as usize];
            (simplex.fits, simplex.is_doubted) = (false, false);
        }
        Ok(())
    }

    /// Moves each stranded vertex toward its place.
    pub fn free_stranded(&mut self, patch: &mut Patch) {
        for id in 0..patch.vertices.len() as u32 {
            if patch.vertices[id as usize].stranded
                && let Some(link) = editable(patch, id)
            {
                self.approach(patch, &link);
            }
        }
    }

    /// Moves a stranded vertex as far toward its place as it can go.
    fn approach(&mut self, patch: &mut Patch, link: &Link) {
        let Vertex { at, faces, .. } = patch.vertices[link.centre as usize];
        let Some(goal) = self.place(patch, link, base(&patch.vertices[link.centre as usize]))
        else {
            return;
        };
        let old = Facing::of_star(patch, link, spot(patch, link.centre), NONE);
        let is_free = |&to: &Point| {
            self.gauge.space.admits(to, faces)
                && (old.worst <= 0.0
                    || Facing::of_star(patch, link, [to, goal.up], NONE).worst > 0.0)
                && self.sweeper.may_slide(patch, link, to, NONE)
        };
        let is_far = length(sub(goal.at, at)) > self.gauge.tolerance / 4.0;
        let short = SHORT_OF[..2].iter().filter(|_| is_far).map(|&share| lerp(at, goal.at, share));
        let Some(to) = std::iter::once(goal.at).chain(short).find(is_free) else { return };
        patch.apply(Step::Move { vertex: link.centre, to });
        goal.record(&mut patch.vertices[link.centre as usize]);
        patch.relabel(|simplex| simplex.fits = false);
        patch.commit();
    }
}

/// Asks a vertex in the block to keep clear of a close sheet.
fn spread(patch: &mut Patch, id: u32) {
    if patch.is_inside(id) && !patch.vertices[id as usize].is_spread {
        let vertex = &mut patch.vertices[id as usize];
        (vertex.is_spread, vertex.stranded) = (true, true);
        vertex.strictness = vertex.strictness.max(SPREAD_STRICTNESS);
        for k in 0..patch.star(id).len() {
            let slot = patch.star(id)[k];
            patch.simplices[slot as usize].fits = false;
        }
    }
}
