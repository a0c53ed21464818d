//! The order in which edits are tried within a patch.

use crate::complex::NONE;
use crate::link::Link;
use crate::patch::Patch;
use isotopy_geometry::{lesser, square, sub};
use smallvec::SmallVec;

/// The bits of `Vertex::pending`.
pub(crate) const COLLAPSE: u8 = 1;
pub(crate) const FLIP: u8 = 2;
pub(crate) const MOVE: u8 = 4;

/// The vertices of the block at which an edit of this kind is pending.
pub(crate) fn pending(patch: &Patch, kind: u8) -> Vec<u32> {
    let is_due = |&id: &u32| {
        patch.vertices[id as usize].pending & kind != 0
            && !patch.star(id).is_empty()
            && patch.is_inside(id)
    };
    (0..patch.vertices.len() as u32).filter(is_due).collect()
}

/// The link of a vertex, if it may be edited now. The edit stops being pending, unless it is only
/// the edge of the block that is in the way.
pub(crate) fn take(patch: &mut Patch, id: u32, kind: u8) -> Option<Link> {
    let link = Link::of(patch, id);
    if link.as_ref().is_some_and(|link| !link.is_inside(patch)) {
        return None;
    }
    patch.vertices[id as usize].pending &= !kind;
    link
}

/// Offers pending vertices to `collapse`, those with the shortest edges first, and counts its
/// successes. The neighbours of a removed vertex wait for the next pass, so that sizes grow evenly.
pub(crate) fn collapses(
    patch: &mut Patch,
    mut collapse: impl FnMut(&mut Patch, &Link) -> bool,
) -> usize {
    let key = |id: u32| {
        let others = patch.star(id).iter().flat_map(|&slot| patch.simplex(slot).ids);
        let lengths = others
            .filter(|&other| other != id && other != NONE)
            .map(|other| square(sub(patch.at(other), patch.at(id))));
        lengths.fold(f64::INFINITY, lesser).to_bits() >> 32 << 32 | u64::from(id)
    };
    let mut queue: Vec<u64> = pending(patch, COLLAPSE).into_iter().map(key).collect();
    queue.sort_unstable();
    let mut resting = vec![false; patch.vertices.len()];
    let mut count = 0;
    for id in queue.into_iter().map(|key| key as u32) {
        if !resting[id as usize]
            && let Some(link) = take(patch, id, COLLAPSE)
            && collapse(patch, &link)
        {
            link.neighbours.iter().for_each(|&other| resting[other as usize] = true);
            count += 1;
        }
    }
    count
}

/// Offers the edges at pending vertices to `flip`, as a triangle and the vertex that the edge
/// leaves, and counts its successes.
pub(crate) fn flips(
    patch: &mut Patch,
    mut flip: impl FnMut(&mut Patch, u32, u32) -> bool,
) -> usize {
    let mut count = 0;
    for id in pending(patch, FLIP) {
        let (mut next, mut complete) = (0, true);
        patch.vertices[id as usize].pending &= !FLIP;
        while let Some(&slot) = patch.star(id).get(next) {
            next += 1;
            if patch.simplex(slot).is_triangle() {
                let [b, c] = patch.simplex(slot).after(id);
                complete &= patch.is_inside(b) && patch.is_inside(c);
                count += usize::from(flip(patch, slot, id));
            }
        }
        patch.vertices[id as usize].pending |= if complete { 0 } else { FLIP };
    }
    count
}

/// The vertices onto which the centre might collapse, nearest first, with the squares of their
/// distances.
pub(crate) fn targets(patch: &Patch, link: &Link) -> SmallVec<[(f64, u32); 16]> {
    let measured = |&id: &u32| (square(sub(patch.at(id), patch.at(link.centre))), id);
    let mut targets: SmallVec<[_; 16]> = link.targets().iter().map(measured).collect();
    targets.sort_unstable_by_key(|&(length, id)| (length.to_bits(), id));
    targets
}
