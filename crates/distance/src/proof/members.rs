//! Proof that every point of a triangle is near the boundary of a set, and not just near a zero.
//!
//! A piece of a triangle on a factor f has a *clearance* c if, at each zero of f within c of the
//! piece, enough other factors have known signs for the rule to depend on f alone.
//!
//! **Claim.** A piece that has [carriers](super::carriers) of both signs within its clearance is
//! within that distance of the boundary.
//!
//! 1. The segment between two such carriers has a point where f changes sign.
//! 2. About that point the rule depends on f alone, and is not constant. It is thus false on one
//!    side of the point, and true on the other side or at the point.
//! 3. Where f vanishes, another factor g equals g − λf for any function λ. A [good
//!    one](SpaceSeries::modulo) gives g a sign even where the two surfaces are nearly tangent.
//!
//! The clearance falls to nothing at a crease, but what is near a known one needs no carrier. Where
//! it is less than the distance from the mesh to the set, the claim is applied to one point of the
//! set instead, which then serves a small piece about it.

use std::cell::OnceCell;

use isotopy_base::Tag;
use isotopy_condition::Rule;
use isotopy_geometry::{Extent, Point, length, normal, scale, sub, unit};
use isotopy_remesh::Guide;
use smallvec::SmallVec;

use super::carriers::{Carriers, ball};
use super::nearby::Nearby;
use crate::algebra::SpaceSeries;
use crate::chart::{Chart, Factor, Set};
use crate::evidence::Contents;
use crate::polygon::{POSITION_ERROR, Polygon};

/// The clearances that are tried for a piece, and for a point, as shares of the tolerance.
const CLEARANCES: [f64; 3] = [1.0, 0.6, 0.3];
const POINT_CLEARANCES: [f64; 3] = [1.0 / 32.0, 1.0 / 512.0, 1.0 / 8192.0];
/// One point may serve a piece that is within this share of the tolerance of its centre.
const SMALL: f64 = 0.85;
/// The oracle is asked about a piece that is within this share.
const ASKED: f64 = 0.2;
/// Half the side of the oracle's cube, as a share of the tolerance. That times √3, plus [`ASKED`],
/// is below one by far more than any rounding.
const CUBE: f64 = 0.45;
/// A piece within this share of the tolerance of its centre is not halved.
const SMALLEST: f64 = 0.05;
/// The most pieces of one triangle that are tested.
const MOST_STEPS: u32 = 20_000;

/// The search for one triangle. An error is the place where it gave up.
pub(super) struct Members<'a> {
    pub chart: &'a Chart,
    pub set: &'a Set,
    /// Places that are within the tolerance of a known point of the boundary.
    pub settled: &'a Nearby,
    pub tolerance: f64,
    pub tag: Tag,
    pub factor: &'a Factor,
    /// Whether the whole triangle has a negative carrier within the tolerance, and a positive one.
    pub carried: [bool; 2],
    /// Whether it lies in a face of the box that is the zeros of its factor, and so needs none.
    pub is_in_face: bool,
}

impl<'a> Members<'a> {
    pub fn prove(&self, corners: [Point; 3]) -> Result<(), Point> {
        self.walk(&Polygon::new(&corners), &mut 0)
    }

    /// Settles a triangular piece by the first of these that works: carriers, one point of the set,
    /// trimming what is near a feature, the oracle, and halving.
    fn walk(&self, piece: &Polygon, steps: &mut u32) -> Result<(), Point> {
        let corners = [0, 1, 2].map(|k| piece.corners[k]);
        let (centre, radius) = ball(&corners);
        if let Some((clearance, rule)) = self.clearance(corners, CLEARANCES) {
            let mut carriers = Carriers::new(self.chart, self.settled, clearance).with_rule(rule);
            let is_full = clearance == self.tolerance;
            if self.is_in_face || !is_full && carriers.are_at_hand(self.factor, corners) {
                return Ok(());
            } else if is_full {
                let mut missing =
                    [false, true].into_iter().filter(|&sign| !self.carried[usize::from(sign)]);
                return missing.try_for_each(|sign| carriers.carry_piece(self.factor, sign, piece));
            }
        }
        let mut starts = [centre]
            .into_iter()
            .chain(corners)
            .take(if radius < ASKED * self.tolerance { 4 } else { 1 });
        if radius < SMALL * self.tolerance && starts.any(|start| self.has_point(corners, start)) {
            return Ok(());
        }
        *steps += 1;
        if *steps > MOST_STEPS {
            return Err(centre);
        }
        let mut near = corners.iter().filter_map(|&p| self.settled.around(p, &mut Vec::new()));
        if let Some(rest) = near.find_map(|near| near.trim(piece)) {
            return rest.iter().flat_map(Polygon::fan).try_for_each(|part| self.walk(&part, steps));
        }
        if radius < ASKED * self.tolerance && self.has_point_exactly(centre) {
            return Ok(());
        }
        let halves = piece.bisect().filter(|_| radius > SMALLEST * self.tolerance).ok_or(centre)?;
        halves.iter().try_for_each(|half| self.walk(half, steps))
    }

    /// Whether the sheet has a point beside `start` that is on the boundary, and is within the
    /// tolerance of all of a triangle.
    fn has_point(&self, corners @ [a, b, c]: [Point; 3], start: Point) -> bool {
        let (chart, up) = (self.chart, unit(normal(a, b, c)));
        let reach = self.tolerance * chart.size;
        let found = chart.onto_sheet(self.tag.pack(), chart.world(start), up, [false; 3], reach);
        let Some((at, (up, _))) = found.map(|(at, normal)| (chart.local(at), normal)) else {
            return false;
        };
        let room = self.tolerance * (1.0 - POINT_CLEARANCES[0]);
        corners.iter().all(|&p| length(sub(p, at)) <= room)
            && self.clearance([at; 3], POINT_CLEARANCES).is_some_and(|(clearance, rule)| {
                let mut carriers = Carriers::new(chart, self.settled, clearance).with_rule(rule);
                carriers.are_about(self.factor, at, up)
            })
    }

    /// Whether the oracle finds a point of the boundary in the box, and in a cube about a point.
    fn has_point_exactly(&self, centre: Point) -> bool {
        let half = CUBE * self.tolerance;
        let cube = self.chart.inside(&Extent::of(&[centre]).widened(half));
        let rule = self.rule_about(centre);
        self.chart
            .ask_of_set(&cube, -half / 8.0, rule, None)
            .is_some_and(|found| found != Contents::Nothing)
    }

    /// The rule, given the signs that factors have within the tolerance of a point.
    fn rule_about(&self, centre: Point) -> &'a Rule {
        let sign = |k: usize| {
            let series = SpaceSeries::new(&self.chart.factors[k].rounded, centre, self.tolerance)?;
            Some((k, series.affine().sign(&[[0.0; 3]], 1.0, 1.0)?))
        };
        let signs = self.set.order.iter().copied().filter_map(sign);
        signs.fold(self.set.formula.rule(), |rule, (k, is_positive)| rule.given(k, is_positive))
    }

    /// The first of some descending clearances that a triangle is found to have, and the rule
    /// there.
    fn clearance(&self, corners: [Point; 3], shares: [f64; 3]) -> Option<(f64, &'a Rule)> {
        let (centre, radius) = ball(&corners);
        // This covers the ideal corners, and the rounding of these distances and of the carriers'.
        let spare = 4.0 * POSITION_ERROR;
        let half = radius + shares[0] * self.tolerance + 2.0 * spare;
        // Opposite signs show a zero only where there is no pole between them.
        self.factor.rounded.is_continuous(centre, half).then_some(())?;
        let points = corners.map(|p| scale(sub(p, centre), 1.0 / half));
        let series = |factor: &Factor| SpaceSeries::new(&factor.rounded, centre, half);
        let own = OnceCell::new();
        // For each other factor, itself and its combination with ours, as far as they are needed.
        let others = self.set.order.iter().filter(|&&k| k != self.factor.number);
        let others: SmallVec<[_; 4]> =
            others.map(|&k| (k, OnceCell::new(), OnceCell::new())).collect();

        shares.into_iter().map(|share| share * self.tolerance).find_map(|clearance| {
            let reach = (clearance + spare) / half;
            let within = radius / half + reach;
            let mut rule = self.set.formula.rule();
            for (number, alone, combined) in &others {
                let sign = || {
                    let expand = || series(&self.chart.factors[*number]).map(|g| (g.affine(), g));
                    let (affine, g) = alone.get_or_init(expand).as_ref()?;
                    let combine =
                        || Some(g.modulo(own.get_or_init(|| series(self.factor)).as_ref()?));
                    affine.sign(&points, reach, within).or_else(|| {
                        combined.get_or_init(combine).as_ref()?.sign(&points, reach, within)
                    })
                };
                if let Some(is_positive) = rule.depends_on(*number).then(sign).flatten() {
                    rule = rule.given(*number, is_positive);
                }
            }
            rule.sheet().filter(|tag| tag.factor() == self.factor.number).map(|_| (clearance, rule))
        })
    }
}
