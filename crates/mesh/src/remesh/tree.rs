//! A hierarchy of bounding boxes whose items may change their boxes.

use super::vector::{Extent, Point, add, main_axis, sub};

/// Children to a node.
const FAN: usize = 4;

/// A complete tree. Level 0 holds the items' boxes, and entry i of each further level bounds
/// entries `FAN * i ..` of the level below.
#[derive(Default)]
pub(super) struct Tree {
    levels: Vec<Vec<Extent>>,
    /// The item at each place of level 0.
    items: Vec<u32>,
    /// The place of each item.
    places: Vec<u32>,
}

impl Tree {
    pub fn new(extents: &[Extent]) -> Self {
        let live = (0..).zip(extents).filter(|(_, e)| **e != Extent::EMPTY);
        let mut centres: Vec<_> = live.map(|(item, e)| (add(e.lo, e.hi), item)).collect();
        arrange(&mut centres);
        let items: Vec<u32> = centres.iter().map(|&(_, item)| item).collect();
        let mut places = vec![u32::MAX; extents.len()];
        (0..).zip(&items).for_each(|(place, &item)| places[item as usize] = place);
        let mut levels = Vec::new();
        let mut level: Vec<_> = items.iter().map(|&item| extents[item as usize]).collect();
        loop {
            level.resize(level.len().max(1).next_multiple_of(FAN), Extent::EMPTY);
            let above: Vec<_> = level.chunks(FAN).map(hull).collect();
            levels.push(level);
            if above.len() == 1 {
                return Self { levels, items, places };
            }
            level = above;
        }
    }

    /// How many items had a box when the tree was built.
    pub fn len(&self) -> usize {
        self.items.len()
    }

    /// Changes the box of an item that had one when the tree was built.
    pub fn update(&mut self, item: u32, mut extent: Extent) {
        let mut place = self.places[item as usize] as usize;
        for level in &mut self.levels {
            if level[place] == extent {
                return;
            }
            level[place] = extent;
            place /= FAN;
            extent = hull(&level[FAN * place..][..FAN]);
        }
    }

    /// Appends every item whose box meets `query`.
    pub fn search(&self, query: &Extent, found: &mut Vec<u32>) {
        self.descend(self.levels.len() - 1, 0, query, found);
    }

    fn descend(&self, level: usize, first: usize, query: &Extent, found: &mut Vec<u32>) {
        let children = &self.levels[level][first..first + FAN];
        let mut hits = (0..FAN).fold(0u32, |all, i| all | u32::from(children[i].meets(query)) << i);
        while hits != 0 {
            let place = first + hits.trailing_zeros() as usize;
            hits &= hits - 1;
            match level {
                0 => found.push(self.items[place]),
                _ => self.descend(level - 1, FAN * place, query, found),
            }
        }
    }
}

#[inline]
fn hull(extents: &[Extent]) -> Extent {
    extents.iter().fold(Extent::EMPTY, Extent::join)
}

/// Orders points so that each aligned run whose length is a power of two is compact.
fn arrange(centres: &mut [(Point, u32)]) {
    if centres.len() <= FAN {
        return;
    }
    let sample = centres.iter().step_by(1 + centres.len() / 16);
    let extent = sample.fold(Extent::EMPTY, |all, &(p, _)| all.join(&Extent { lo: p, hi: p }));
    let axis = main_axis(sub(extent.hi, extent.lo));
    let half = centres.len().next_power_of_two() / 2;
    centres.select_nth_unstable_by(half, |a, b| a.0[axis].total_cmp(&b.0[axis]));
    let (low, high) = centres.split_at_mut(half);
    arrange(low);
    arrange(high);
}
