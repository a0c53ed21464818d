//! The neck of a plane curve: two branches that all but cross, or a tiny oval.
//!
//! The [claim for the quadric](super) holds in the plane too. The curve is taken as the section of a
//! surface that bends along z without crossing zero, so its branches are caps and its oval is a tube.
//!
//! **Claim.** Two disjoint arcs with the four ends of the branches lie in the cell as those do, if
//! each cuts off a part of the boundary on which f does not have the sign of `c`.
//!
//! 1. The branches of a hyperbola do that, since its centre is between them.
//! 2. Disjoint arcs across a disc are determined by their ends, up to an isotopy that fixes those.

use isotopy_geometry::{Point, orient3d};

use super::{Kind, Neck};
use crate::junction::Arc;

impl Neck {
    /// As [`fill`](Self::fill), with edges in place of triangles.
    pub fn fill_in_plane(
        &self,
        arcs: &[Arc],
        known: &[Point],
    ) -> Option<(Vec<Point>, Vec<[u32; 2]>)> {
        let first = known.len() as u32;
        let above = [self.centre[0], self.centre[1], 1.0];
        match (self.kind, arcs.len()) {
            (Kind::Empty, 0) => Some(Default::default()),
            (Kind::Tube, 0) => {
                let [a, b, c] = self.waist;
                let edges = [[0, 1], [1, 2], [2, 0]].map(|ends| ends.map(|end| first + end));
                (orient3d(a, b, c, above) != 0).then(|| (self.waist.to_vec(), edges.to_vec()))
            }
            (Kind::Caps, 4) => {
                // The ends in order around the cell, from its lowest corner.
                let turn = |arc: &Arc| {
                    let [x, y, _] = known[arc.ends[0] as usize];
                    [(3, -y), (1, y), (0, x), (2, -x)][usize::from(arc.face) % 4]
                };
                let mut ends = arcs.to_vec();
                ends.sort_by(|a, b| {
                    turn(a).0.cmp(&turn(b).0).then(turn(a).1.total_cmp(&turn(b).1))
                });
                ends.rotate_left(usize::from(!self.has_sign_of_corner));

                // A line through the centre must part the two arcs.
                let along = self.waist.into_iter().find(|&point| point != self.centre)?;
                let side = |point: Point| orient3d(self.centre, along, above, point);
                let mut edges = Vec::new();
                for pair in ends.chunks(2) {
                    let [a, b] = [pair[0].ends[0], pair[1].ends[0]];
                    let is_own = |pole: Point| {
                        [a, b].iter().all(|&end| side(known[end as usize]) == side(pole))
                    };
                    let pole = first + self.poles.into_iter().position(is_own)? as u32;
                    edges.extend([[a, pole], [pole, b]]);
                }
                let are_parted =
                    side(self.poles[0]) * side(self.poles[1]) == -1 && edges[0][1] != edges[2][1];
                are_parted.then(|| (self.poles.to_vec(), edges))
            }
            _ => None,
        }
    }
}
