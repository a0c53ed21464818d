//! The proof that a mesh M and the zero set S are within a tolerance T of each other.
//!
//! **S is near M.** Let V be M thickened by a polytope that lies in the ball of radius T.
//!
//! 1. Some [barriers](envelope) cover the boundary of V.
//! 2. Each point of a barrier that is in the box is [no zero](barrier), or is interior to V. So S
//!    misses the boundary of V, and each component of S is inside V or outside it.
//! 3. The evidence has a point of each component, and all are inside.
//!
//! **The singular curves are near the singular edges** in the same way, with a thinner V about those
//! edges, singular points in place of zeros, and the end of each arc for a point.
//!
//! **The singular edges are near the curves,** as the arcs must [pass them](curves) to get from one
//! end to the other.
//!
//! **M is near S.** A factor has opposite signs on the two barriers of a triangle, or on other
//! [carriers]; or the triangle lies in a face of the box that is part of S. A bare edge must be
//! singular, and a bare point beside a point of the evidence.

mod barrier;
mod carriers;
mod curves;
mod envelope;
mod ledger;
mod nearby;
mod polytope;

use isotopy_geometry::{Extent, Point, add, length, lerp, sub};
use isotopy_mesh::Mesh;
use isotopy_poly::{Context, Error};
use rayon::prelude::*;
use smallvec::SmallVec;

use crate::chart::Chart;
use crate::evidence::{Arc, Evidence};
use crate::polygon::{BLUR, Polygon};
use barrier::{Cleared, Search};
use carriers::Carriers;
use curves::Beads;
pub(crate) use curves::are_short_enough;
use envelope::{Envelope, FaceSet, Hinge};
pub(crate) use ledger::Ledger;
use nearby::{Nearby, Neighbourhood};

/// Every distance that is compared with a reach has this share of the tolerance to spare.
const SPARE: f64 = 1e-3;
/// The least tolerance, in the chart, for which that exceeds all rounding, even in the thinner V.
pub(crate) const FINEST: f64 = 32.0 * BLUR / SPARE;
/// The radius of the thinner V, as a share of the tolerance. Where curves meet, the distance from
/// the edges back to them is proved only to about three times this.
const THICKNESS: f64 = 0.22;
/// Simplices for one task. It gives up after so many doubts.
const CHUNK: usize = 128;
const MOST_DOUBTS: usize = 32;
/// The most beads that are listed as doubts.
const MOST_BEADS: usize = 4096;

/// The shares of the tolerance that a mesh, and its singular edges, may use if a proof is to succeed.
pub(crate) fn usable() -> [f64; 2] {
    [polytope::FINE.inradius, THICKNESS * polytope::COARSE.inradius]
}

/// An envelope, what is known to be inside it, and the box in which its barriers matter.
#[derive(Clone, Copy)]
struct Walls<'a> {
    envelope: Envelope,
    interior: &'a Nearby,
    within: Extent,
    ledger: &'a Ledger,
}

struct Proof<'a> {
    chart: &'a Chart,
    mesh: &'a Mesh,
    /// The vertices, in the chart.
    at: Vec<Point>,
    /// With some to spare.
    tolerance: f64,
    context: &'a Context,
}

/// The places where the proof fails. The evidence, the tolerance and they are in the chart. The
/// tolerance must be between [`FINEST`] and one, and the mesh in the box as written. The ledgers, of the
/// curves and of the sheets, must be new or come from a proof that differed only in its mesh.
pub(crate) fn doubts(
    chart: &Chart,
    evidence: &Evidence,
    mesh: &Mesh,
    tolerance: f64,
    [of_curves, of_sheets]: &mut [Ledger; 2],
    context: &Context,
) -> Result<Vec<Point>, Error> {
    let at = mesh.vertices().iter().map(|&p| chart.local(p)).collect();
    let proof = Proof { chart, mesh, at, tolerance: tolerance * (1.0 - SPARE), context };
    let mut doubts = Vec::new();
    let mut settled = proof.points(evidence, &mut doubts);
    proof.curves(evidence, of_curves, &mut doubts, &mut settled)?;
    proof.sheets(evidence, &Nearby::new(settled), of_sheets, &mut doubts)?;
    Ok(doubts)
}

impl Proof<'_> {
    fn corners(&self, ids: &[u32]) -> [Point; 3] {
        [0, 1, 2].map(|k| self.at[ids[k.min(ids.len() - 1)] as usize])
    }

    /// The interior of the envelope of some simplices, or most of it.
    fn interior<'s>(
        &self,
        simplices: impl Iterator<Item = &'s [u32]>,
        envelope: Envelope,
    ) -> Nearby {
        let reach = envelope.inradius() * (1.0 - SPARE);
        Nearby::new(
            simplices.map(|ids| Neighbourhood { corners: self.corners(ids), reach }).collect(),
        )
    }

    /// Runs a task on each chunk of some items, and gathers the doubts and the results in order.
    fn each<T: Sync, R: Send>(
        &self,
        items: &[T],
        doubts: &mut Vec<Point>,
        task: impl Fn(&[T], &mut Vec<Point>) -> R + Sync,
    ) -> Result<Vec<R>, Error> {
        let run = |chunk| {
            self.context.check()?;
            let mut own = Vec::new();
            Ok((task(chunk, &mut own), own))
        };
        let outcomes = items.par_chunks(CHUNK).map(run).collect::<Result<Vec<_>, Error>>()?;
        // A task stops early if the context does.
        self.context.check()?;
        doubts.extend(outcomes.iter().flat_map(|outcome| &outcome.1));
        Ok(outcomes.into_iter().map(|outcome| outcome.0).collect())
    }

    /// Does a duty of a task, unless that has had too many doubts to go on. Tells whether it succeeded.
    fn attempt(&self, doubts: &mut Vec<Point>, duty: impl FnOnce() -> Result<(), Point>) -> bool {
        let goes_on = doubts.len() < MOST_DOUBTS && self.context.check().is_ok();
        goes_on && duty().map_err(|place| doubts.push(place)).is_ok()
    }

    /// Settles the bare points. Returns neighbourhoods of them, of pinches, and of the singular vertices
    /// that the evidence has a point beside, which are within the tolerance of the set.
    fn points(&self, evidence: &Evidence, doubts: &mut Vec<Point>) -> Vec<Neighbourhood> {
        let (bare, singular) = (self.mesh.points(), self.mesh.singular_vertices());
        let ball =
            |&v: &u32| Neighbourhood { corners: self.corners(&[v]), reach: self.tolerance / 64.0 };
        let balls = Nearby::new(bare.iter().chain(singular).map(ball).collect());
        let (mut reaches, mut found) = (vec![0.0; bare.len() + singular.len()], Vec::new());
        for point in &evidence.points {
            balls.search(&Extent::of(&[point.at]), &mut found);
            for &k in &found {
                let left =
                    self.tolerance - point.radius - length(sub(balls.get(k).corners[0], point.at));
                reaches[k as usize] = left.max(reaches[k as usize]);
            }
        }
        let all = (0..).zip(reaches).map(|(k, reach)| Neighbourhood { reach, ..*balls.get(k) });
        let all: Vec<_> = all.collect();
        doubts.extend(
            all[..bare.len()].iter().filter(|own| own.reach <= 0.0).map(|own| own.corners[0]),
        );
        let pinches = evidence.pinches.iter();
        let pinches =
            pinches.map(|p| Neighbourhood { corners: [p.at; 3], reach: self.tolerance - p.radius });
        all.into_iter().chain(pinches).filter(|own| own.reach > 0.0).collect()
    }

    /// Settles the singular edges and the singular curves, and adds neighbourhoods of the edges that
    /// are within the tolerance of the set.
    fn curves(
        &self,
        evidence: &Evidence,
        ledger: &mut Ledger,
        doubts: &mut Vec<Point>,
        settled: &mut Vec<Neighbourhood>,
    ) -> Result<(), Error> {
        let edges = self.mesh.singular_edges();
        let envelope = Envelope { polytope: &polytope::COARSE, radius: THICKNESS * self.tolerance };
        let interior = self.interior(edges.iter().map(|edge| &edge[..]), envelope);
        ledger.start(&[&interior], self.tolerance);
        let walls = Walls { envelope, interior: &interior, within: self.chart.outer, ledger };
        self.confine(&evidence.arcs, edges, walls, doubts)?;
        let mut beads = Beads::new(&interior, edges.len(), self.tolerance);
        for arc in &evidence.arcs {
            beads.follow(arc, envelope.radius, self.context)?;
        }

        // Where several curves touch, thinner beads may tell them apart. An arc stays in its box, so
        // the edges and barriers there are enough.
        let mut hints = Vec::new();
        let (unclear, mut found) =
            (beads.doubts().take(MOST_BEADS).collect::<Vec<_>>(), Vec::new());
        let envelope = Envelope { radius: envelope.radius / 2.5, ..envelope };
        for arc in evidence.arcs.iter().filter(|_| doubts.is_empty()).collect::<Vec<_>>() {
            let within = arc.within.widened(arc.ends[0].radius + BLUR);
            if unclear.iter().any(|&p| within.meets(&Extent::of(&[p]).widened(self.tolerance))) {
                interior.search(&within, &mut found);
                let edges: Vec<_> = found.iter().map(|&k| edges[k as usize]).collect();
                let interior = self.interior(edges.iter().map(|edge| &edge[..]), envelope);
                let mut own = Vec::new();
                self.confine(
                    &[*arc],
                    &edges,
                    Walls { envelope, interior: &interior, within, ledger: &Ledger::default() },
                    &mut own,
                )?;
                if own.is_empty() {
                    beads.follow(arc, envelope.radius, self.context)?;
                }
                hints.extend(own);
            }
        }
        let count = doubts.len();
        doubts.extend(beads.doubts().take(MOST_BEADS));
        if doubts.len() > count {
            doubts.append(&mut hints);
        }
        beads.settle(settled);
        let is_plain = |&&[a, b]: &&[u32; 2]| edges.binary_search(&[a.min(b), a.max(b)]).is_err();
        doubts.extend(
            self.mesh.edges().iter().filter(is_plain).map(|edge| self.at[edge[0] as usize]),
        );
        Ok(())
    }

    /// Proves that some arcs stay in the envelope of some edges, as long as they are in a box.
    fn confine(
        &self,
        arcs: &[Arc],
        edges: &[[u32; 2]],
        walls: Walls,
        doubts: &mut Vec<Point>,
    ) -> Result<(), Error> {
        let (starts, mut found) = (arcs.iter().map(|arc| arc.ends[0]), Vec::new());
        doubts.extend(
            starts.filter(|p| !walls.interior.holds(p.at, p.radius, &mut found)).map(|p| p.at),
        );
        let hinges: Vec<_> = edges.iter().map(|&ends| Hinge { ends, apexes: &[] }).collect();
        self.edges_and_vertices(&hinges, &[], walls, doubts, |search, barrier| {
            search.clear_of_singularities(barrier).map(drop)
        })
    }

    /// Proves that the set is near the mesh, and the triangles near the set.
    fn sheets(
        &self,
        evidence: &Evidence,
        settled: &Nearby,
        ledger: &mut Ledger,
        doubts: &mut Vec<Point>,
    ) -> Result<(), Error> {
        let (triangles, bare, points) =
            (self.mesh.triangles(), self.mesh.edges(), self.mesh.points());
        let envelope = Envelope { polytope: &polytope::FINE, radius: self.tolerance };
        let simplices = triangles.iter().map(|ids| &ids[..]).chain(bare.iter().map(|ids| &ids[..]));
        let interior = self.interior(simplices.chain(points.chunks(1)), envelope);
        ledger.start(&[&interior, settled], self.tolerance);
        let ledger = &*ledger;
        self.each(&evidence.points, doubts, |points, doubts| {
            let mut found = Vec::new();
            doubts.extend(
                points.iter().filter(|p| !interior.holds(p.at, p.radius, &mut found)).map(|p| p.at),
            );
        })?;
        self.each(triangles, doubts, |triangles, doubts| {
            let mut search = Search::new(self.chart, &interior, envelope.radius);
            let mut carriers = Carriers::new(self.chart, settled, self.tolerance);
            for corners in triangles.iter().map(|ids| self.corners(ids)) {
                let duty = || self.triangle(corners, envelope, &mut search, &mut carriers);
                ledger.attend(Extent::of(&corners).widened(self.tolerance), || {
                    self.attempt(doubts, duty)
                });
            }
        })?;

        let sides = triangles.iter().flat_map(|&[a, b, c]| [[a, b, c], [b, c, a], [c, a, b]]);
        let mut sides: Vec<_> =
            sides.map(|[a, b, c]| (u64::from(a.min(b)) << 32 | u64::from(a.max(b)), c)).collect();
        sides.par_sort_unstable();
        let apexes: Vec<u32> = sides.iter().map(|side| side.1).collect();
        let mut rest = &apexes[..];
        let mut hinges: Vec<_> = bare.iter().map(|&ends| Hinge { ends, apexes: &[] }).collect();
        for run in sides.chunk_by(|a, b| a.0 == b.0) {
            let apexes;
            (apexes, rest) = rest.split_at(run.len());
            hinges.push(Hinge { ends: [(run[0].0 >> 32) as u32, run[0].0 as u32], apexes });
        }
        let walls = Walls { envelope, interior: &interior, within: self.chart.outer, ledger };
        self.edges_and_vertices(&hinges, points, walls, doubts, |search, barrier| {
            self.chart.factors.iter().try_for_each(|factor| search.clear(factor, barrier).map(drop))
        })
    }

    /// Clears the barriers of a triangle, and proves that it is near the set.
    fn triangle(
        &self,
        corners: [Point; 3],
        envelope: Envelope,
        search: &mut Search,
        carriers: &mut Carriers,
    ) -> Result<(), Point> {
        let Chart { factors, outer, inner, .. } = self.chart;
        // For each factor, whether it has a negative carrier, and a positive one.
        let mut carried: SmallVec<[[bool; 2]; 4]> = factors.iter().map(|_| [false; 2]).collect();
        for shift in envelope.shifts(corners).flat_map(|q| [q, q.map(|x| -x)]) {
            let moved = corners.map(|p| add(p, shift));
            let is_in_box = moved.iter().all(|&p| inner.meets(&Extent::of(&[p])));
            let Some(barrier) = Polygon::new(&moved).clipped(outer) else { continue };
            for (factor, carried) in factors.iter().zip(&mut carried) {
                if let Cleared::Signed(positive) = search.clear(factor, &barrier)? {
                    carried[usize::from(positive)] |= is_in_box;
                }
            }
        }
        // The written face is within the spare part of the tolerance of the exact one.
        let is_in_face = |(axis, upper): (usize, bool)| {
            let face = if upper { outer.hi[axis] } else { outer.lo[axis] };
            corners.iter().all(|p| (p[axis] - face).abs() <= self.tolerance / 2.0)
        };
        if carried.contains(&[true; 2])
            || factors.iter().filter_map(|factor| factor.face).any(is_in_face)
        {
            return Ok(());
        }

        let centre = lerp(corners[0], lerp(corners[1], corners[2], 0.5), 2.0 / 3.0);
        let mut nearest: SmallVec<[(f64, usize); 4]> =
            (0..factors.len()).map(|k| (0.0, k)).collect();
        if factors.len() > 1 {
            for (distance, k) in &mut nearest {
                let jet = factors[*k].rounded.jet(centre);
                *distance = (jet.value / length(jet.gradient)).abs();
            }
            nearest.sort_by(|a, b| a.0.total_cmp(&b.0));
        }
        let mut first_doubt = None;
        for &(_, k) in nearest.iter().take(3) {
            let mut missing =
                [false, true].into_iter().filter(|&sign| !carried[k][usize::from(sign)]);
            match missing.try_for_each(|sign| carriers.carry(&factors[k], sign, corners)) {
                Ok(()) => return Ok(()),
                Err(place) => first_doubt = first_doubt.or(Some(place)),
            }
        }
        Err(first_doubt.unwrap_or(centre))
    }

    /// Clears the barriers of some edges, of their ends, and of some other vertices.
    fn edges_and_vertices(
        &self,
        hinges: &[Hinge],
        points: &[u32],
        Walls { envelope, interior, within, ledger }: Walls,
        doubts: &mut Vec<Point>,
        clear: impl Fn(&mut Search, &Polygon) -> Result<(), Point> + Sync,
    ) -> Result<(), Error> {
        let clear_all = |barriers: Vec<Polygon>, doubts: &mut Vec<Point>| {
            let mut search = Search::new(self.chart, interior, envelope.radius);
            for barrier in barriers {
                let extent = Extent::of(&barrier.corners);
                let duty =
                    || barrier.clipped(&within).map_or(Ok(()), |part| clear(&mut search, &part));
                ledger.attend(extent, || self.attempt(doubts, duty));
            }
        };
        let allowed = self.each(hinges, doubts, |hinges, doubts| {
            let mut barriers = Vec::new();
            let allowed: Vec<_> = hinges
                .iter()
                .map(|hinge| envelope.of_edge(hinge, &self.at, &mut barriers))
                .collect();
            clear_all(barriers, doubts);
            allowed
        })?;
        let mut faces: Vec<Option<FaceSet>> = vec![None; self.at.len()];
        let ends =
            hinges.iter().flat_map(|hinge| hinge.ends).zip(allowed.into_iter().flatten().flatten());
        for (v, allowed) in ends.chain(points.iter().map(|&v| (v, FaceSet::MAX))) {
            faces[v as usize] = Some(faces[v as usize].unwrap_or(FaceSet::MAX) & allowed);
        }
        let peaks = self
            .at
            .iter()
            .zip(faces)
            .filter_map(|(&at, faces)| Some((at, faces.filter(|&set| set != 0)?)));
        self.each(&peaks.collect::<Vec<_>>(), doubts, |peaks, doubts| {
            let mut barriers = Vec::new();
            peaks.iter().for_each(|&(at, faces)| envelope.of_vertex(at, faces, &mut barriers));
            clear_all(barriers, doubts);
        })?;
        Ok(())
    }
}
