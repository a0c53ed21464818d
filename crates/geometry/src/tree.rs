//! A hierarchy of bounding boxes.
//!
//! The items are sorted once, so that neighbours in the order are neighbours in space, and grouped
//! by fours, level upon level. The order comes from medians, so the depth is logarithmic however
//! the items crowd. One layout serves two jobs, at two precisions:
//!
//! - [`Tree::new`] rounds its boxes to `f32`. That halves the memory which a search reads, and
//!   suits the many small searches and updates of an editor.
//! - [`Tree::exact`] keeps `f64`. It tells boxes apart at any scale, which a search for all the
//!   pairs that meet needs if it is not to become quadratic around a tiny feature.

mod branch;
mod near;
mod pairs;
#[cfg(test)]
mod tests;

use rayon::prelude::*;

use crate::{Extent, Point, add, main_axis, scale, sub};
use branch::{Branch, Coordinate, FAN, Key};

/// Work on more items than this is shared between threads, in an exact tree.
const SHARED: usize = 2048;
/// About so many points decide along which axis a run of items is halved.
const SAMPLE: usize = 16;
/// The place of an item that is not in the tree.
const ABSENT: u32 = u32::MAX;

/// Finds the numbered boxes that meet a given one.
pub struct Tree<C = f32> {
    /// What is subtracted from coordinates before they are rounded.
    origin: Point,
    /// The children of the branches of level 0 are the items, and those of branch i of each further
    /// level are branches `FAN * i ..` of the level below. The last level is the root alone.
    levels: Vec<Vec<Branch<C>>>,
    /// The items in order.
    items: Vec<u32>,
    /// The place of each item in that order. An exact tree is never updated, and has none.
    places: Vec<u32>,
}

impl Default for Tree {
    fn default() -> Self {
        Self { origin: [0.0; 3], levels: Vec::new(), items: Vec::new(), places: Vec::new() }
    }
}

impl Tree {
    /// A tree of the boxes that are not [`Extent::EMPTY`], each numbered by its place.
    pub fn new(extents: &[Extent]) -> Self {
        let live = (0..).zip(extents).filter(|(_, e)| **e != Extent::EMPTY);
        let items = in_order(live.map(|(item, e)| (add(e.lo, e.hi), item)).collect(), usize::MAX);
        let mut places = vec![ABSENT; extents.len()];
        (0..).zip(&items).for_each(|(place, &item)| places[item as usize] = place);
        // Rounding costs least near the origin, so that is put among the boxes.
        let origin = items.get(items.len() / 2).map_or([0.0; 3], |&item| extents[item as usize].lo);
        let branch = |items: &[u32]| Branch::new(items, |&i| key(&extents[i as usize], origin));
        Self { origin, levels: levels(items.chunks(FAN).map(branch).collect()), items, places }
    }

    /// How many items had a box when the tree was built.
    pub fn count(&self) -> usize {
        self.items.len()
    }

    /// Changes the box of an item that had one when the tree was built, and ignores any other.
    pub fn update(&mut self, item: u32, extent: &Extent) {
        let Some(&place) = self.places.get(item as usize).filter(|&&place| place != ABSENT) else {
            return;
        };
        let mut place = place as usize;
        let mut key = key(extent, self.origin);
        for level in &mut self.levels {
            let branch = &mut level[place / FAN];
            if branch.has(place % FAN, key) {
                return;
            }
            branch.set(place % FAN, key);
            place /= FAN;
            key = branch.hull();
        }
    }

    /// Appends every item whose box meets `query`, and perhaps others that come close.
    pub fn search(&self, query: &Extent, found: &mut Vec<u32>) {
        if self.items.is_empty() {
            return;
        }
        let limits = limits(query, self.origin);
        // The list holds the branches to visit on one level, then on the next, and last the items.
        let first = found.len();
        found.push(0);
        for level in self.levels.iter().rev() {
            let stop = found.len();
            for i in first..stop {
                let place = found[i];
                let mut hits = level.get(place as usize).map_or(0, |branch| branch.hits(&limits));
                while hits != 0 {
                    found.push(FAN as u32 * place + hits.trailing_zeros());
                    hits &= hits - 1;
                }
            }
            found.drain(first..stop);
        }
        // Only an unbounded query meets the unused places.
        while found[first..].last().is_some_and(|&place| place as usize >= self.items.len()) {
            found.pop();
        }
        found[first..].iter_mut().for_each(|place| *place = self.items[*place as usize]);
    }
}

impl Tree<f64> {
    /// A tree of some items that rounds nothing. Their boxes must be finite and not empty.
    #[doc(hidden)]
    pub fn exact(items: &[u32], extent: &(dyn Fn(u32) -> Extent + Sync)) -> Self {
        let origin = [0.0; 3];
        let centre = |&item: &u32| {
            let Extent { lo, hi } = extent(item);
            // Halved first, so that the sum cannot overflow.
            (add(scale(lo, 0.5), scale(hi, 0.5)), item)
        };
        let items = in_order(items.par_iter().with_min_len(SHARED).map(centre).collect(), SHARED);
        let branch = |items: &[u32]| Branch::new(items, |&item| key(&extent(item), origin));
        let lowest = items.par_chunks(FAN).with_min_len(SHARED / FAN).map(branch).collect();
        Self { origin, levels: levels(lowest), items, places: Vec::new() }
    }
}

/// The key of a box.
#[inline]
fn key<C: Coordinate>(extent: &Extent, origin: Point) -> Key<C> {
    let [a, b, c] = sub(extent.lo, origin);
    let [d, e, f] = sub(origin, extent.hi);
    [C::round(a), C::round(b), C::round(c), C::round(d), C::round(e), C::round(f)]
}

/// What the key of a box that meets `query` nowhere exceeds.
///
/// Closed boxes meet when each low corner is at most the other's high one. Subtracting the origin
/// and rounding are both monotone, so they keep those six inequalities, and no box is missed.
#[inline]
fn limits<C: Coordinate>(query: &Extent, origin: Point) -> Key<C> {
    key(&Extent { lo: query.hi, hi: query.lo }, origin)
}

/// The lowest level, and those above it. A tree without items has none.
fn levels<C: Coordinate>(lowest: Vec<Branch<C>>) -> Vec<Vec<Branch<C>>> {
    let above = |level: &Vec<Branch<C>>| {
        let parents = level.chunks(FAN).map(|children| Branch::new(children, Branch::hull));
        (level.len() > 1).then(|| parents.collect())
    };
    std::iter::successors((!lowest.is_empty()).then_some(lowest), above).collect()
}

/// The items, given with their centres, in the order of [`arrange`].
fn in_order(mut centres: Vec<(Point, u32)>, shared: usize) -> Vec<u32> {
    arrange(&mut centres, shared);
    centres.iter().map(|&(_, item)| item).collect()
}

/// Orders points so that each aligned run whose length is a power of two is compact. Runs longer
/// than `shared` use several threads, which changes nothing in the result.
fn arrange(centres: &mut [(Point, u32)], shared: usize) {
    let count = centres.len();
    if count <= FAN {
        return;
    }
    let sample = centres.iter().step_by(1 + count / SAMPLE);
    let extent = sample.fold(Extent::EMPTY, |all, &(p, _)| all.join(&Extent { lo: p, hi: p }));
    let axis = main_axis(sub(extent.hi, extent.lo));
    let half = count.next_power_of_two() / 2;
    centres.select_nth_unstable_by(half, |a, b| a.0[axis].total_cmp(&b.0[axis]));
    let (low, high) = centres.split_at_mut(half);
    if count > shared {
        rayon::join(|| arrange(low, shared), || arrange(high, shared));
    } else {
        arrange(low, shared);
        arrange(high, shared);
    }
}
