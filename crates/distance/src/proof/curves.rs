//! Proof that every point of the singular edges is near a singular point.
//!
//! The singular curves are known to lie within some distance of those edges. So they lie in *beads*:
//! balls of one radius R about points that are spaced along the edges. An arc from a to b must pass
//! every bead on its way, but where edges meet or come close, it is not plain which way that is.
//!
//! **Claim.** Measure height along the chord from a to b, and take a height h between theirs. Keep
//! the beads that meet the arc's box and reach h or higher. Then the arc has a point at height h, in
//! a kept bead that is joined to one that holds b by a chain of overlapping kept beads.
//!
//! Take the last point of the arc at that height. From there on it stays higher, so it passes only
//! through kept beads, and from one to the next only where they overlap.

use std::cell::OnceCell;

use isotopy_geometry::{
    Extent, Point, Tree, dot, greater, length, lerp, lesser, square, sub, unit,
};
use isotopy_poly::{Context, Error};

use super::nearby::{Nearby, Neighbourhood};
use crate::evidence::Arc;

/// The most space between beads, as a share of the tolerance.
const SPACING: f64 = 0.12;
/// Beads that are at most this share of the tolerance from a singular point are gathered into runs.
const CLOSE: f64 = 0.45;
/// The most beads on all edges together.
const MOST_BEADS: f64 = 1e6 / SPACING;
/// Where more beads than this are level with one, those that overlap it are found by a tree.
const CROWD: usize = 64;

/// Whether edges of this total length have few enough beads.
pub(crate) fn are_short_enough(length: f64, tolerance: f64) -> bool {
    length / (SPACING * tolerance) <= MOST_BEADS
}

/// The beads on some edges, each with a proved distance from its centre to a singular point.
pub(super) struct Beads<'a> {
    edges: &'a Nearby,
    /// For each edge, the distance of each of its beads. The first and last are at its ends.
    distances: Vec<Vec<f64>>,
    tolerance: f64,
}

struct Bead {
    centre: Point,
    height: f64,
    edge: usize,
    number: usize,
    /// Whether it is kept, and joined to the end of the arc.
    is_joined: bool,
}

impl<'a> Beads<'a> {
    pub fn new(edges: &'a Nearby, count: usize, tolerance: f64) -> Self {
        let on_edge = |edge: u32| {
            let [a, b, _] = edges.get(edge).corners;
            vec![f64::INFINITY; (length(sub(b, a)) / (SPACING * tolerance)) as usize + 2]
        };
        Self { edges, distances: (0..count as u32).map(on_edge).collect(), tolerance }
    }

    fn centre(&self, edge: usize, number: usize) -> Point {
        let [a, b, _] = self.edges.get(edge as u32).corners;
        lerp(a, b, number as f64 / (self.distances[edge].len() - 1) as f64)
    }

    /// The beads that meet the box of an arc, and perhaps others, from the highest down.
    fn near(&self, arc: &Arc, up: Point, radius: f64) -> Vec<Bead> {
        let extent = arc.within.widened(radius + arc.ends[0].radius);
        let (mut edges, mut beads) = (Vec::new(), Vec::new());
        self.edges.search(&extent, &mut edges);
        for edge in edges.into_iter().map(|edge| edge as usize) {
            // Each coordinate is monotone along the edge, so those beads are consecutive.
            let [a, b, _] = self.edges.get(edge as u32).corners;
            let (mut first, mut stop) = (0, self.distances[edge].len());
            for axis in 0..3 {
                let (sign, ends) = match b[axis] >= a[axis] {
                    true => (1.0, [extent.lo[axis], extent.hi[axis]]),
                    false => (-1.0, [-extent.hi[axis], -extent.lo[axis]]),
                };
                let place = |number: usize| sign * self.centre(edge, number)[axis];
                first = first_where(first, stop, |number| place(number) >= ends[0]);
                stop = first_where(first, stop, |number| place(number) > ends[1]);
            }
            beads.extend((first..stop).map(|number| {
                let centre = self.centre(edge, number);
                Bead {
                    centre,
                    height: dot(sub(centre, arc.ends[0].at), up),
                    edge,
                    number,
                    is_joined: false,
                }
            }));
        }
        beads.sort_by(|a, b| b.height.total_cmp(&a.height));
        beads
    }

    /// Lowers the distances of the beads that an arc passes, if it stays within `thickness` of the
    /// edges. Where a curve joins ours at one end, only the view from the other can tell them apart.
    pub fn follow(&mut self, arc: &Arc, thickness: f64, context: &Context) -> Result<(), Error> {
        // Each of its points is within half a space of a bead along an edge, and within the thickness
        // across it. The factor covers rounding, here and in every comparison with the radius.
        let radius = 1.001 * length([thickness, SPACING * self.tolerance / 2.0, 0.0]);
        self.follow_forward(arc, radius, context)?;
        self.follow_forward(&Arc { ends: [arc.ends[1], arc.ends[0]], ..*arc }, radius, context)
    }

    fn follow_forward(&mut self, arc: &Arc, radius: f64, context: &Context) -> Result<(), Error> {
        let [start, end] = arc.ends;
        let chord = sub(end.at, start.at);
        let mut beads = self.near(arc, unit(chord), radius);
        let (mut kept, mut top) = (0, 0);
        let mut chain =
            Chain { radius, tree: OnceCell::new(), waiting: Vec::new(), found: Vec::new() };
        for k in 0..beads.len() {
            if k % 1024 == 0 {
                context.check()?;
            }
            let Bead { centre, height, edge, number, .. } = beads[k];
            let to_ends = arc.ends.map(|end| length(sub(centre, end.at)) + end.radius);
            let mut distance = lesser(to_ends[0], to_ends[1]);
            // The margin exceeds the rounding of the heights.
            let margin = start.radius + radius / 1000.0;
            if margin < height && height < length(chord) - margin {
                while kept < beads.len() && beads[kept].height >= height - radius {
                    let holds_end = length(sub(beads[kept].centre, end.at)) <= radius + end.radius;
                    chain.keep(&mut beads, kept, holds_end);
                    kept += 1;
                }
                while beads[top].height > height + radius {
                    top += 1;
                }
                let farthest = |bead: &Bead| {
                    let rise = (bead.height - height) * (bead.height - height);
                    let aside = greater(square(sub(bead.centre, centre)) - rise, 0.0).sqrt();
                    aside + greater(radius * radius - rise, 0.0).sqrt()
                };
                // A bead that is not joined, or is level with one far away, gains nothing.
                let level = if beads[k].is_joined { &beads[top..kept] } else { &[] };
                let mut passed = level.iter().filter(|bead| bead.is_joined).map(farthest);
                let most = passed.try_fold(0.0, |most, own| {
                    (own <= self.tolerance).then_some(greater(most, own))
                });
                if let Some(most) = most.filter(|_| !level.is_empty()) {
                    distance = lesser(distance, most + margin);
                }
            }
            let known = &mut self.distances[edge][number];
            *known = known.min(distance);
        }
        Ok(())
    }

    /// Each point of an edge is within half a space of a bead, which may be this far from the curves.
    fn allowed(&self) -> f64 {
        self.tolerance * (1.0 - SPACING / 2.0)
    }

    /// The beads that are not proved to be near enough to the curves.
    pub fn doubts(&self) -> impl Iterator<Item = Point> {
        self.distances.iter().enumerate().flat_map(move |(edge, distances)| {
            let far =
                (0..distances.len()).filter(move |&number| distances[number] > self.allowed());
            far.map(move |number| self.centre(edge, number))
        })
    }

    /// Lists neighbourhoods of the edges that are within the tolerance of the curves.
    pub fn settle(&self, settled: &mut Vec<Neighbourhood>) {
        let allowed = self.allowed();
        for (edge, distances) in self.distances.iter().enumerate() {
            let is_close = |distance: &f64| *distance <= CLOSE * self.tolerance;
            let mut first = 0;
            for run in distances.chunk_by(|a, b| is_close(a) == is_close(b)) {
                let [a, b] = [first, first + run.len() - 1].map(|number| self.centre(edge, number));
                let reach = allowed - run.iter().copied().fold(0.0, greater);
                settled
                    .extend((reach > 0.0).then_some(Neighbourhood { corners: [a, b, b], reach }));
                first += run.len();
            }
        }
    }
}

/// The first number of a range at which a condition holds, if it holds from there on; or its stop.
fn first_where(mut first: usize, mut stop: usize, holds: impl Fn(usize) -> bool) -> usize {
    while first < stop {
        let middle = first.midpoint(stop);
        (first, stop) = if holds(middle) { (first, middle) } else { (middle + 1, stop) };
    }
    first
}

/// Finds which beads are joined, as one after another is kept.
struct Chain {
    radius: f64,
    tree: OnceCell<Tree>,
    waiting: Vec<usize>,
    found: Vec<u32>,
}

impl Chain {
    /// Lists the beads up to number `last` that overlap one of them.
    fn find(&mut self, beads: &[Bead], k: usize, last: usize) {
        let reach = 2.0 * self.radius;
        let is_level = |&other: &usize| (beads[other].height - beads[k].height).abs() <= reach;
        let level = (0..k).rev().take_while(is_level).chain((k + 1..=last).take_while(is_level));
        self.found.clear();
        self.found.extend(level.take(CROWD).map(|other| other as u32));
        if self.found.len() == CROWD {
            let extent = |bead: &Bead| Extent::of(&[bead.centre]);
            let tree =
                self.tree.get_or_init(|| Tree::new(&beads.iter().map(extent).collect::<Vec<_>>()));
            self.found.clear();
            tree.search(&extent(&beads[k]).widened(reach), &mut self.found);
        }
        self.found.retain(|&other| {
            other as usize <= last
                && square(sub(beads[other as usize].centre, beads[k].centre)) <= reach * reach
        });
    }

    /// Marks the bead that is now kept as joined, if it is, with all that are joined through it.
    fn keep(&mut self, beads: &mut [Bead], last: usize, holds_end: bool) {
        self.find(beads, last, last);
        if holds_end || self.found.iter().any(|&other| beads[other as usize].is_joined) {
            beads[last].is_joined = true;
            self.spread(beads);
            while let Some(k) = self.waiting.pop() {
                self.find(beads, k, last);
                self.spread(beads);
            }
        }
    }

    /// Joins the beads that were found.
    fn spread(&mut self, beads: &mut [Bead]) {
        let is_new = |&k: &usize| !std::mem::replace(&mut beads[k].is_joined, true);
        self.waiting.extend(self.found.iter().map(|&k| k as usize).filter(is_new));
    }
}
