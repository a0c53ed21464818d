//! A hierarchy of bounding boxes whose items may change their boxes.

use crate::{Extent, Point, add, main_axis, sub};

/// Children to a node.
const FAN: usize = 4;

/// A box as its low corner and the negative of its high one, relative to the tree's origin and
/// rounded to `f32`. Rounding is monotone, so closed boxes that meet still do.
type Key = [f32; 6];

/// The keys of the children, laid out so that all are compared at once.
#[derive(Clone, Copy)]
struct Node([[f32; FAN]; 6]);

/// Finds the numbered boxes that meet a given one.
#[derive(Default)]
pub struct Tree {
    origin: Point,
    /// The tree is complete. The children of the nodes of level 0 are the items, and those of node
    /// i of each further level are nodes `FAN * i ..` of the level below.
    levels: Vec<Vec<Node>>,
    /// The items in order.
    items: Vec<u32>,
    /// The place of each item in that order.
    places: Vec<u32>,
}

impl Tree {
    /// A tree of the boxes that are not [`Extent::EMPTY`], each numbered by its place.
    pub fn new(extents: &[Extent]) -> Self {
        let live = (0..).zip(extents).filter(|(_, e)| **e != Extent::EMPTY);
        let mut centres: Vec<_> = live.map(|(item, e)| (add(e.lo, e.hi), item)).collect();
        arrange(&mut centres);
        let items: Vec<u32> = centres.iter().map(|&(_, item)| item).collect();
        let mut places = vec![u32::MAX; extents.len()];
        (0..).zip(&items).for_each(|(place, &item)| places[item as usize] = place);
        let origin = items.get(items.len() / 2).map_or([0.0; 3], |&item| extents[item as usize].lo);
        let mut tree = Self { origin, levels: Vec::new(), items, places };
        let mut keys: Vec<_> = tree.items.iter().map(|&i| tree.key(&extents[i as usize])).collect();
        while keys.len() > 1 || tree.levels.is_empty() {
            let mut level = vec![Node([[f32::INFINITY; FAN]; 6]); keys.len().div_ceil(FAN).max(1)];
            keys.iter().enumerate().for_each(|(i, &key)| level[i / FAN].set(i % FAN, key));
            keys = level.iter().map(Node::hull).collect();
            tree.levels.push(level);
        }
        tree
    }

    /// How many items had a box when the tree was built.
    pub fn count(&self) -> usize {
        self.items.len()
    }

    /// Changes the box of an item that had one when the tree was built, and ignores any other.
    pub fn update(&mut self, item: u32, extent: &Extent) {
        let Some(&place) = self.places.get(item as usize).filter(|&&place| place != u32::MAX)
        else {
            return;
        };
        let (mut place, mut key) = (place as usize, self.key(extent));
        for level in &mut self.levels {
            let node = &mut level[place / FAN];
            if node.0.iter().zip(key).fold(true, |all, (row, k)| all & (row[place % FAN] == k)) {
                return;
            }
            node.set(place % FAN, key);
            (place, key) = (place / FAN, node.hull());
        }
    }

    /// Appends every item whose box meets `query`, and perhaps others that come close.
    pub fn search(&self, query: &Extent, found: &mut Vec<u32>) {
        if self.items.is_empty() {
            return;
        }
        let limits = self.key(&Extent { lo: query.hi, hi: query.lo });
        // The list holds the nodes to visit on one level, then on the next, and last the items.
        let first = found.len();
        found.push(0);
        for level in self.levels.iter().rev() {
            let stop = found.len();
            for i in first..stop {
                let place = found[i];
                let mut hits = level.get(place as usize).map_or(0, |node| node.hits(&limits));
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

    #[inline]
    fn key(&self, extent: &Extent) -> Key {
        let ([a, b, c], [d, e, f]) = (sub(extent.lo, self.origin), sub(self.origin, extent.hi));
        [a as f32, b as f32, c as f32, d as f32, e as f32, f as f32]
    }
}

impl Node {
    #[inline]
    fn set(&mut self, child: usize, key: Key) {
        self.0.iter_mut().zip(key).for_each(|(row, k)| row[child] = k);
    }

    #[inline]
    fn hull(&self) -> Key {
        let lesser = |a: f32, b: f32| if a < b { a } else { b };
        std::array::from_fn(|i| {
            let [a, b, c, d] = self.0[i];
            lesser(lesser(a, b), lesser(c, d))
        })
    }

    /// One bit for each child whose key is nowhere above the limits.
    #[inline]
    fn hits(&self, limits: &Key) -> u32 {
        let mut bits = [1, 2, 4, 8];
        for (row, &limit) in self.0.iter().zip(limits) {
            (0..FAN).for_each(|i| bits[i] &= u32::from(row[i] <= limit).wrapping_neg());
        }
        bits[0] | bits[1] | bits[2] | bits[3]
    }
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
