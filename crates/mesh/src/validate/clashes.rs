//! The search for two simplices that intersect, in a tree of bounding boxes.
//!
//! Boxes hold the coordinates themselves, so a pair that is skipped is truly disjoint. The tree
//! splits at medians, and so stays shallow around features of any size.

use super::Stop;
use crate::Mesh;
use crate::predicates::Simplex;
use rayon::prelude::*;
use smallvec::SmallVec;

/// Simplices in a leaf.
const LEAF: usize = 8;
/// Subtrees with more leaves than this are shared between threads.
const PARALLEL: usize = 256;
/// Simplices outside the tree are first tried this many at a time. Neighbours in the list tend to
/// be neighbours in space, so one box rules out most runs.
const RUN: usize = 128;

#[derive(Clone, Copy)]
struct Extent {
    lo: [f64; 3],
    hi: [f64; 3],
}

impl Extent {
    const EMPTY: Self = Self { lo: [f64::INFINITY; 3], hi: [f64::NEG_INFINITY; 3] };

    #[inline]
    fn around(mut self, other: Self) -> Self {
        for i in 0..3 {
            self.lo[i] = if other.lo[i] < self.lo[i] { other.lo[i] } else { self.lo[i] };
            self.hi[i] = if other.hi[i] > self.hi[i] { other.hi[i] } else { self.hi[i] };
        }
        self
    }

    #[inline]
    fn with(self, p: [f64; 3]) -> Self {
        self.around(Self { lo: p, hi: p })
    }

    #[inline]
    fn meets(&self, other: &Self) -> bool {
        (0..3).fold(true, |all, i| all & (self.lo[i] <= other.hi[i]) & (other.lo[i] <= self.hi[i]))
    }
}

/// A simplex, and its box.
#[derive(Clone, Copy)]
struct Item {
    extent: Extent,
    simplex: usize,
}

impl Item {
    /// The place by which it is sorted along an axis.
    #[inline]
    fn centre(&self, axis: usize) -> f64 {
        self.extent.lo[axis] / 2.0 + self.extent.hi[axis] / 2.0
    }
}

fn around(items: &[Item]) -> Extent {
    items.iter().fold(Extent::EMPTY, |all, item| all.around(item.extent))
}

/// A subtree: its items, and the boxes of its nodes in preorder.
#[derive(Clone, Copy)]
struct Tree<'a> {
    items: &'a [Item],
    nodes: &'a [Extent],
}

/// How many items and nodes go to the first child of a node with so many items.
fn first_half(items: usize) -> (usize, usize) {
    let leaves = items.div_ceil(LEAF) / 2;
    (leaves * LEAF, 2 * leaves - 1)
}

impl Tree<'_> {
    fn children(self) -> Option<[Self; 2]> {
        (self.items.len() > LEAF).then(|| {
            let (items, nodes) = first_half(self.items.len());
            let (items, nodes) = (self.items.split_at(items), self.nodes[1..].split_at(nodes));
            [Self { items: items.0, nodes: nodes.0 }, Self { items: items.1, nodes: nodes.1 }]
        })
    }

    /// Whether the box of some leaf meets another.
    fn meets(self, other: &Extent) -> bool {
        self.nodes[0].meets(other)
            && self.children().is_none_or(|[a, b]| a.meets(other) || b.meets(other))
    }
}

type Pair = Option<[usize; 2]>;

struct Search<'a> {
    mesh: &'a Mesh,
    stop: Stop<'a>,
}

/// Two listed simplices that clash, or of which one is a face of the other. At least one is among
/// the `chosen`, which ascend and are not degenerate.
pub(super) fn first(mesh: &Mesh, chosen: &[u32], stop: Stop) -> Pair {
    let search = Search { mesh, stop };
    let mut items: Vec<Item> = chosen.par_iter().map(|&s| search.item(s as usize)).collect();
    let mut nodes = vec![Extent::EMPTY; (2 * items.len().div_ceil(LEAF)).checked_sub(1)?];
    search.build(&mut items, &mut nodes);
    let tree = Tree { items: &items, nodes: &nodes };
    search.within(tree).or_else(|| {
        let runs = (0..mesh.simplex_count()).into_par_iter().step_by(RUN).with_min_len(64);
        runs.find_map_first(|start| search.run_against(start, chosen, tree))
    })
}

impl Search<'_> {
    #[inline]
    fn item(&self, simplex: usize) -> Item {
        let corners = self.mesh.simplex(simplex).iter().map(|&v| self.mesh.vertices()[v as usize]);
        Item { extent: corners.fold(Extent::EMPTY, Extent::with), simplex }
    }

    /// Tests the simplices of one run that are not chosen against the tree of those that are.
    fn run_against(&self, start: usize, chosen: &[u32], tree: Tree) -> Pair {
        let run = start..(start + RUN).min(self.mesh.simplex_count());
        let [from, to] = [run.start, run.end].map(|s| chosen.partition_point(|&c| c < s as u32));
        let own = &chosen[from..to];
        let others = run.filter(|&s| own.binary_search(&(s as u32)).is_err());
        let others: SmallVec<[Item; RUN]> = others.map(|s| self.item(s)).collect();
        if !tree.meets(&around(&others)) || (self.stop)() {
            return None;
        }
        others
            .chunks(LEAF)
            .find_map(|items| self.between(tree, Tree { items, nodes: &[around(items)] }))
    }

    /// Runs two tasks, in parallel if they are large. The first one's answer has priority.
    fn either(
        &self,
        items: usize,
        a: impl FnOnce() -> Pair + Send,
        b: impl FnOnce() -> Pair + Send,
    ) -> Pair {
        if items <= PARALLEL * LEAF {
            return a().or_else(b);
        }
        if (self.stop)() {
            return None;
        }
        let (a, b) = rayon::join(a, b);
        a.or(b)
    }

    fn build(&self, items: &mut [Item], nodes: &mut [Extent]) {
        let count = items.len();
        if count <= LEAF {
            nodes[0] = around(items);
            return;
        }
        let sample = items.iter().step_by(1 + count / 64);
        let spread = sample
            .fold(Extent::EMPTY, |all, item| all.with([0, 1, 2].map(|axis| item.centre(axis))));
        let [x, y, z] = [0, 1, 2].map(|i| spread.hi[i] - spread.lo[i]);
        let axis = if x >= y && x >= z { 0 } else { 2 - usize::from(y >= z) };
        let (middle, split) = first_half(count);
        items.select_nth_unstable_by(middle, |a, b| a.centre(axis).total_cmp(&b.centre(axis)));
        let (items, below) = (items.split_at_mut(middle), nodes[1..].split_at_mut(split));
        let half = |items: &mut [Item], nodes: &mut [Extent]| {
            self.build(items, nodes);
            None
        };
        self.either(count, || half(items.0, below.0), || half(items.1, below.1));
        nodes[0] = nodes[1].around(nodes[1 + split]);
    }

    fn within(&self, tree: Tree) -> Pair {
        let count = tree.items.len();
        let Some([a, b]) = tree.children() else { return self.leaves(tree, tree, true) };
        self.either(count, || self.within(a), || self.within(b)).or_else(|| self.between(a, b))
    }

    fn between(&self, a: Tree, b: Tree) -> Pair {
        if !a.nodes[0].meets(&b.nodes[0]) {
            return None;
        }
        let (large, small) = if a.items.len() < b.items.len() { (b, a) } else { (a, b) };
        let Some([p, q]) = large.children() else { return self.leaves(a, b, false) };
        self.either(small.items.len(), || self.between(p, small), || self.between(q, small))
    }

    fn leaves(&self, a: Tree, b: Tree, same: bool) -> Pair {
        let is_face = |p: &[u32], q: &[u32]| p.len() < q.len() && p.iter().all(|v| q.contains(v));
        let simplex = |ids| Simplex::new(ids, self.mesh.vertices());
        for (i, ours) in a.items.iter().enumerate().filter(|a| a.1.extent.meets(&b.nodes[0])) {
            let ids = self.mesh.simplex(ours.simplex);
            let candidates = if same { &b.items[..i] } else { b.items };
            for theirs in candidates.iter().filter(|theirs| ours.extent.meets(&theirs.extent)) {
                let others = self.mesh.simplex(theirs.simplex);
                if is_face(ids, others)
                    || is_face(others, ids)
                    || simplex(ids).clashes(&simplex(others))
                {
                    return Some([ours.simplex, theirs.simplex]);
                }
            }
        }
        None
    }
}
