//! The arcs on the faces of a cell, from the roots on its edges.
//!
//! Where a factor is monotone along one axis of a face, its arcs there are graphs over disjoint
//! ranges of the other axis. So the roots, sorted along that, are their ends in pairs.
//!
//! An *ear* is an arc with both ends on one edge. It needs a vertex inside the face, and must be the
//! only arc there, so that any place for that will do.

use smallvec::SmallVec;

use super::Sheet;
use super::edges::Root;
use crate::cube::{edge_start, walk};
use crate::monotone::is_monotone;
use crate::patch::face_parts;

/// An arc of one factor in a face.
#[derive(Clone, Copy)]
pub(super) struct Arc {
    pub face: u8,
    /// An axis of the face along which the factor is monotone.
    pub across: usize,
    /// The numbers of two roots.
    pub ends: [usize; 2],
}

pub(super) type Arcs = SmallVec<[Arc; 12]>;

/// For each face, an axis along which a factor is monotone there, or none if it has no zero there.
pub(super) type Directions = [Option<usize>; 6];

pub(super) fn directions(sheet: &Sheet) -> Option<Directions> {
    let mut found = [None; 6];
    for (face, found) in (0..).zip(&mut found) {
        let (parts, axes) = (face_parts(face), [1, 2].map(|turn| usize::from(face / 2 + turn) % 3));
        *found = axes.into_iter().find(|&axis| sheet.monotone[axis]);
        if found.is_none() && sheet.patch.sign(parts, [0; 3]).is_none() {
            *found = Some(axes.into_iter().find(|&axis| is_monotone(sheet.patch, parts, axis))?);
        }
    }
    Some(found)
}

/// The arcs of all factors, by face.
pub(super) fn arcs(roots: &[Root], directions: &[Directions]) -> Option<Arcs> {
    let mut arcs = Arcs::new();
    for face in 0..6 {
        let (first, edges) = (arcs.len(), walk(face).map(|step| step.0));
        for (sheet, directions) in directions.iter().enumerate() {
            let Some(across) = directions[usize::from(face)] else { continue };
            let axis = 3 - across - usize::from(face / 2);
            let is_own = |&k: &usize| roots[k].sheet == sheet && edges.contains(&roots[k].edge);
            let mut ends: SmallVec<[usize; 8]> = (0..roots.len()).filter(is_own).collect();
            // The edges across the face come first and last, and have at most one root each.
            let place = |k: usize| match edge_start(roots[k].edge) {
                (own, _) if own == axis => Ok(roots[k].t),
                (_, start) => Err(if start[axis] == 0 { -1.0 } else { 2.0 }),
            };
            let key = |k: usize| place(k).unwrap_or_else(|side| side);
            ends.sort_by(|&a, &b| key(a).total_cmp(&key(b)));
            let is_before = |&a: &usize, &b: &usize| {
                place(a).is_err() || place(b).is_err() || roots[a].precedes(&roots[b])
            };
            let (pairs, []) = ends.as_chunks() else { return None };
            if pairs.len() > 1 && !ends.is_sorted_by(is_before) {
                return None;
            }
            arcs.extend(pairs.iter().map(|&ends| Arc { face, across, ends }));
        }
        if arcs.len() > first + 1 && arcs[first..].iter().any(|arc| arc.is_ear(roots)) {
            return None;
        }
    }
    Some(arcs)
}

impl Arc {
    pub fn is_ear(&self, roots: &[Root]) -> bool {
        roots[self.ends[0]].edge == roots[self.ends[1]].edge
    }

    /// Whether the ends of two arcs of a face alternate around it.
    pub fn interleaves(&self, other: &Self, roots: &[Root]) -> bool {
        let turn = |k: usize| {
            let steps = walk(self.face).into_iter().enumerate();
            let mut own = steps.filter(|(_, (edge, _))| *edge == roots[k].edge);
            own.next().map(|(side, (_, forward))| (side, if forward { k } else { usize::MAX - k }))
        };
        let [a, b] = self.ends.map(turn);
        let [c, d] = other.ends.map(|end| a.min(b) < turn(end) && turn(end) < a.max(b));
        c != d
    }
}

/// Numbers the rims from zero, in the order of their first roots, and gives that of each root.
pub(super) fn rims(arcs: &[Arc], count: usize) -> SmallVec<[u8; 8]> {
    let mut rims: SmallVec<[u8; 8]> = SmallVec::from_elem(u8::MAX, count);
    let mut number = 0;
    while let Some(first) = rims.iter().position(|&rim| rim == u8::MAX) {
        let mut next = Some(first);
        while let Some(root) = next {
            rims[root] = number;
            let onward =
                arcs.iter().filter(|arc| arc.ends.contains(&root)).flat_map(|arc| arc.ends);
            next = onward.into_iter().find(|&end| rims[end] == u8::MAX);
        }
        number += 1;
    }
    rims
}
