//! Closing the gap between two samplings of the curve on a face.

use std::cmp::Ordering;

use crate::assembly::Assembly;
use crate::trace::{Bundle, Skeleton};

impl Assembly {
    /// Across a vertical face, each cell takes the other's vertices.
    ///
    /// Keys are the same points. Between keys the curve is a bundle of parallel arcs, so the two
    /// cells' stations may be interleaved in any way; the way nearest the truth is taken. A station
    /// added to a cell lies on a side of its plane map, where it splits one plane triangle in two,
    /// and its stack has the order of the sections over that side. So the patch stays embedded.
    pub fn share(&mut self, a: &Skeleton, b: &Skeleton) {
        for (a, b) in a.keys.iter().zip(&b.keys) {
            self.identify(a.id, b.id);
        }
        for (a, b) in a.bundles.iter().zip(&b.bundles) {
            let pair = [a, b];
            let mut reached = [0, 0];
            let mut previous = a.lines[0].ids[0];
            while let Some(next) = self.nearer(pair, reached) {
                let side = usize::from(next == Ordering::Greater);
                reached[side] += 1;
                reached[1] += usize::from(next == Ordering::Equal);
                for (own, other) in pair[side].lines.iter().zip(&pair[1 - side].lines) {
                    let (vertex, behind) =
                        (own.ids[reached[side]], &other.ids[reached[1 - side]..]);
                    match next {
                        Ordering::Equal => self.identify(vertex, behind[0]),
                        _ => self.splits.entry([behind[0], behind[1]]).or_default().push(vertex),
                    }
                }
                let station = pair[side].lines[0].ids[reached[side]];
                self.orders[a.axis].order(previous, station);
                previous = station;
            }
        }
    }

    /// Compares the next inner stations of two bundles; `None` when neither has one.
    fn nearer(&self, pair: [&Bundle; 2], reached: [usize; 2]) -> Option<Ordering> {
        let next = [0, 1].map(|side| {
            let ids = &pair[side].lines[0].ids;
            (reached[side] + 2 < ids.len())
                .then(|| self.orders[pair[side].axis].target(ids[reached[side] + 1]))
        });
        match next {
            [None, None] => None,
            [a, b] => Some(a.unwrap_or(f64::INFINITY).total_cmp(&b.unwrap_or(f64::INFINITY))),
        }
    }

    /// Across a horizontal face, a thin strip joins the curve `low` to the curve `high`.
    ///
    /// Keys are joined to keys, and all arcs of a bundle by one monotone staircase of rungs. A
    /// horizontal slice of the strip then has one station for each rung of the staircase, at a
    /// weighted mean of two stations. Means keep the order of stations and the order within each,
    /// so every slice is an embedded copy of the curve, and the strip is a product.
    pub fn zip(&mut self, low: &Skeleton, high: &Skeleton) {
        for (a, b) in low.keys.iter().zip(&high.keys) {
            self.edges.extend(a.alone.then_some([a.id, b.id]));
            self.singular_edges.extend(a.vertex.is_singular().then_some([a.id, b.id]));
        }
        for (low, high) in low.bundles.iter().zip(&high.bundles) {
            let mut reached = [0, 0];
            // Both sides leave their first key before either gets to its last. Otherwise two arcs
            // with the same ends would share a rung.
            while let Some(order) = self.nearer([low, high], reached) {
                self.climb(low, high, &mut reached, usize::from(order == Ordering::Greater));
            }
            self.climb(low, high, &mut reached, 0);
            self.climb(low, high, &mut reached, 1);
        }
    }

    /// One step of a staircase, on the low side (0) or the high one (1).
    fn climb(&mut self, low: &Bundle, high: &Bundle, reached: &mut [usize; 2], side: usize) {
        for (low, high) in low.lines.iter().zip(&high.lines) {
            let (a, b) = (low.ids[reached[0]], high.ids[reached[1]]);
            let next = [low, high][side].ids[reached[side] + 1];
            self.triangles.push(if low.forward { [a, b, next] } else { [b, a, next] });
        }
        reached[side] += 1;
    }
}
