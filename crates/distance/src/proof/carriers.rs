//! Proof that every point of a triangle is near the set, where its barriers do not show it.
//!
//! A *carrier* of a sign is a triangle in the box on which a factor has that sign, and each of whose
//! corners is within the tolerance of one of ours. Then each of our points is within it of a point of
//! the carrier. With a carrier of each sign, it is so of both ends of a segment that holds a zero.
//!
//! Between two close sheets a carrier must follow the thin gap, so the triangle is cut up. The gap
//! closes at a singular point; but what is near one that is known needs no carrier. Where
//! the gap is too thin for floating point, the oracle may show a zero in a box about a small piece.

use isotopy_geometry::{
    Extent, Point, add, cross, dot, length, lerp, normal, scale, square, sub, unit,
};

use super::nearby::Nearby;
use crate::algebra::{Jet, Rounded, Series};
use crate::chart::{Chart, Factor};
use crate::evidence::Contents;
use crate::polygon::{Parts, Polygon};

/// The most pieces of one triangle that are tested.
const MOST_STEPS: u32 = 100_000;
/// A piece whose sides are below this share of the tolerance is not halved.
const SMALLEST: f64 = 0.05;
/// Once a triangle has taken this many pieces that are smaller than the tolerance, what else has no
/// carrier is cut straight into such pieces.
const CRUMBLED: u32 = 48;
/// Those are tested once they are within this share of the tolerance of their centres, and are given back
/// within the second.
const CRUMB: [f64; 2] = [0.8, 0.3];
/// The oracle is asked about a piece within this share of the tolerance of its centre; and within the
/// second, once it has been needed for the triangle.
const HIDDEN: [f64; 2] = [0.1, 0.6];
/// Beside a singular point, a carrier's corner first moves inward by this share of the tolerance.
const INWARD: f64 = 0.7;
/// A gap is thin if the square of half of it is below this share of that of the tolerance.
const THIN: f64 = 0.01;
const NEWTON_STEPS: usize = 12;

/// One thread's search. An error is the place where it gave up.
pub(super) struct Carriers<'a> {
    chart: &'a Chart,
    /// Places that are within the tolerance of a known point of the set, beside singular ones.
    settled: &'a Nearby,
    tolerance: f64,
    found: Vec<u32>,
    steps: u32,
    crumbs: u32,
    needed_oracle: bool,
}

/// A factor that should have some sign near a piece of a triangle.
#[derive(Clone, Copy)]
struct Goal<'a> {
    factor: &'a Factor,
    sign: f64,
    /// The unit normal of the whole triangle.
    up: Point,
}

impl<'a> Carriers<'a> {
    pub fn new(chart: &'a Chart, settled: &'a Nearby, tolerance: f64) -> Self {
        Self {
            chart,
            settled,
            tolerance,
            found: Vec::new(),
            steps: 0,
            crumbs: 0,
            needed_oracle: false,
        }
    }

    /// Proves that each point of a triangle is within the tolerance of a point where a factor is
    /// positive, or else negative; or of a point of the set.
    pub fn carry(
        &mut self,
        factor: &Factor,
        positive: bool,
        [a, b, c]: [Point; 3],
    ) -> Result<(), Point> {
        (self.steps, self.crumbs, self.needed_oracle) = (0, 0, false);
        let goal =
            Goal { factor, sign: if positive { 1.0 } else { -1.0 }, up: unit(normal(a, b, c)) };
        self.walk(goal, &Polygon::new(&[a, b, c]))
    }

    fn walk(&mut self, goal: Goal, piece: &Polygon) -> Result<(), Point> {
        let corners = [0, 1, 2].map(|k| piece.corners[k]);
        let settled = self.settled;
        let near = corners.map(|corner| settled.around(corner, &mut self.found));
        let (centre, radius) = ball(&corners);
        if self.has_carrier(goal, corners, near.map(|near| near.is_some())) {
            self.crumbs += u32::from(radius < self.tolerance / 2.0);
            return Ok(());
        }
        self.steps += 1;
        if self.steps > MOST_STEPS {
            return Err(corners[0]);
        }
        if let Some(rest) = near.iter().flatten().find_map(|near| near.trim(piece)) {
            return rest
                .iter()
                .flat_map(Polygon::fan)
                .try_for_each(|piece| self.walk(goal, &piece));
        }
        if radius < HIDDEN[1] * self.tolerance
            && self.is_near_thin_gap(goal, (centre, radius), true)
        {
            self.crumbs += 1;
            return Ok(());
        } else if self.crumbs > CRUMBLED && radius > self.tolerance {
            return self.crumble(goal, piece);
        }
        let is_large = length(longest_side(corners)) > SMALLEST * self.tolerance;
        let halves = piece.bisect().filter(|_| is_large).ok_or(corners[0])?;
        halves.iter().try_for_each(|half| self.walk(goal, half))
    }

    /// Cuts a piece across its length until each part has one point for its carrier.
    fn crumble(&mut self, goal: Goal, piece: &Polygon) -> Result<(), Point> {
        let (centre, radius) = ball(&piece.corners);
        if radius < CRUMB[0] * self.tolerance
            && self.is_near_thin_gap(goal, (centre, radius), false)
        {
            return Ok(());
        } else if radius < CRUMB[1] * self.tolerance {
            return piece.fan().try_for_each(|piece| self.walk(goal, &piece));
        }
        self.steps += 1;
        let flat = piece.flat();
        let axis = usize::from(square(flat.axes[1]) > square(flat.axes[0]));
        match piece.cut(|k| flat.corners[k][axis]).filter(|_| self.steps <= MOST_STEPS) {
            Some(Parts { below: Some(first), above: Some(second) }) => {
                self.crumble(goal, &first).and_then(|()| self.crumble(goal, &second))
            }
            _ => Err(centre),
        }
    }

    /// Whether a point on a crest beside a small ball is a carrier of it. Or else, if it `may_ask`, whether
    /// the oracle has a zero in a cube about that point, which is within the tolerance of all the ball.
    fn is_near_thin_gap(
        &mut self,
        goal: Goal,
        (centre, radius): (Point, f64),
        may_ask: bool,
    ) -> bool {
        let (Factor { rounded: poly, precise, .. }, inner) = (goal.factor, &self.chart.inner);
        let reach = self.tolerance - radius;
        let crest = Climb { poly, sign: goal.sign, ball: (centre, reach), inner }.ridge(goal.up);
        let room = reach - length(sub(crest, centre));
        if !(room >= 0.0 && inner.meets(&Extent::of(&[crest]))) {
            return false;
        } else if let Some(is_positive) = poly.is_positive(crest) {
            return is_positive == (goal.sign > 0.0);
        } else if precise.at(crest).and_then(|value| value.sign()) == goal.sign.partial_cmp(&0.0) {
            return true;
        }
        // Half the side of a cube in the unit ball is 0.577.
        let cube = Extent::of(&[crest]).widened(0.57 * room);
        let within = Extent {
            lo: [0, 1, 2].map(|i| cube.lo[i].max(inner.lo[i])),
            hi: [0, 1, 2].map(|i| cube.hi[i].min(inner.hi[i])),
        };
        let is_found = may_ask
            && room > self.tolerance / 16.0
            && radius < HIDDEN[usize::from(self.needed_oracle)] * self.tolerance
            && self
                .chart
                .ask(&within, -room / 8.0, &[goal.factor.number])
                .is_some_and(|found| found != Contents::Nothing);
        self.needed_oracle |= is_found;
        is_found
    }

    fn has_carrier(&self, goal: Goal, corners: [Point; 3], is_singular: [bool; 3]) -> bool {
        let poly = &goal.factor.rounded;
        let (centre, radius) = ball(&corners);
        let rises = goal.sign * dot(poly.jet(centre).gradient, goal.up) >= 0.0;
        let up = scale(goal.up, if rises { 1.0 } else { -1.0 });
        let mut carrier = [centre; 3];
        for k in 0..3 {
            let inward = unit(sub(centre, corners[k]));
            let shift = if is_singular[k] { INWARD * self.tolerance } else { 0.0 };
            // A small piece has one point for its carrier, which fits in a gap of any shape.
            let (ball, start) = match radius < self.tolerance / 2.0 {
                true if k > 0 => {
                    carrier[k] = carrier[0];
                    continue;
                }
                true => ((centre, self.tolerance - radius), centre),
                false => ((corners[k], self.tolerance), add(corners[k], scale(inward, shift))),
            };
            let climb = Climb { poly, sign: goal.sign, ball, inner: &self.chart.inner };
            let Some(summit) = climb.run(start, up) else { return false };
            carrier[k] = summit;
        }
        let inner = &self.chart.inner;
        let is_allowed = |k: usize| {
            length(sub(carrier[k], corners[k])) <= self.tolerance
                && inner.meets(&Extent::of(&[carrier[k]]))
        };
        if !(0..3).all(is_allowed) {
            return false;
        }
        let flat = Polygon::new(&carrier).flat();
        let series = Series::new(poly, &flat);
        let bound = series.lowest(goal.sign, &flat.corners).bound;
        let is_signed =
            |poly: Rounded| Series::new(&poly, &flat).lowest(goal.sign, &flat.corners).bound > 0.0;
        bound > 0.0
            || bound + series.noise > 0.0
                && goal.factor.precise.about(flat.centre).is_some_and(is_signed)
    }
}

/// The mean of some points, and the distance from it to the farthest.
fn ball(corners: &[Point]) -> (Point, f64) {
    let centre = scale(corners.iter().copied().fold([0.0; 3], add), 1.0 / corners.len() as f64);
    (centre, corners.iter().map(|&p| square(sub(p, centre))).fold(0.0, f64::max).sqrt())
}

fn longest_side([a, b, c]: [Point; 3]) -> Point {
    [sub(c, b), sub(a, c)]
        .into_iter()
        .fold(sub(b, a), |u, v| if square(v) > square(u) { v } else { u })
}

/// A search, in a ball and in the box, for a point well inside where a factor has some sign. It
/// only proposes.
struct Climb<'a> {
    poly: &'a Rounded,
    sign: f64,
    ball: (Point, f64),
    inner: &'a Extent,
}

impl Climb<'_> {
    /// About the last allowed point on the way from `from` by `step`, sliding along the box.
    fn advance(&self, from: Point, step: Point) -> Point {
        let boxed = |p: Point| [0, 1, 2].map(|i| p[i].max(self.inner.lo[i]).min(self.inner.hi[i]));
        let (centre, radius) = (self.ball.0, self.ball.1 * (1.0 - 1e-6));
        let (offset, way) = (sub(from, centre), sub(boxed(add(from, step)), from));
        let (along, room) = (dot(offset, way), (radius * radius - square(offset)).max(0.0));
        let share = ((along * along + square(way) * room).sqrt() - along) / square(way);
        boxed(add(from, scale(way, if share < 1.0 { share } else { 1.0 })))
    }

    /// The point at the edge of the ball in a direction, turned along the box if that is in the way.
    fn far(&self, from: Point, way: Point) -> Point {
        let free = self.advance(from, scale(way, 2.0 * self.ball.1));
        self.advance(free, scale(unit(sub(free, from)), 2.0 * self.ball.1))
    }

    fn run(&self, start: Point, up: Point) -> Option<Point> {
        let end = self.far(start, up);
        let at_end = self.poly.jet(end).times(self.sign);
        if at_end.value > 0.0 && dot(at_end.gradient, up) >= 0.0 {
            return Some(end);
        }
        // There is a crest on the way, between two sheets or in a tube.
        let (mut best, mut jet) = self.crest(self.advance(start, [0.0; 3]), up);
        let is_thin =
            |jet: &Jet| jet.value < -THIN * self.ball.1 * self.ball.1 * jet.bend(up, up) / 2.0;
        if jet.value <= 0.0 || is_thin(&jet) {
            // The gap may be wider to one side, or only open there.
            let across = jet.stiffest(up, [0.0; 3]);
            let aside = unit(sub(jet.gradient, scale(across, dot(jet.gradient, across))));
            let (other, wider) = self.crest(lerp(best, self.far(best, aside), 0.9), up);
            if wider.value > jet.value {
                (best, jet) = (other, wider);
            }
        }
        if jet.value > 0.0 || at_end.value > 0.0 {
            return Some(if jet.value > at_end.value { best } else { end });
        }
        // The normal of a sliver may point anywhere.
        let ends = [self.far(best, unit(jet.gradient)), self.far(start, scale(up, -1.0))];
        let values = self.poly.values(&ends);
        (0..2).find(|&k| self.sign * values[k] > 0.0).map(|k| ends[k])
    }

    /// The crest near the centre of the ball, to the last bit. The gradient still shows it where the value is
    /// only noise.
    fn ridge(&self, up: Point) -> Point {
        let (mut at, mut across) = (self.advance(self.ball.0, [0.0; 3]), None);
        for _ in 0..NEWTON_STEPS / 2 {
            let jet = self.poly.jet(at);
            let across = *across.get_or_insert_with(|| jet.stiffest(up, [0.0; 3]));
            let (slope, bend) = (dot(jet.gradient, across), jet.bend(across, across));
            // Stop once the gain is a small part of a value of the right sign.
            if self.sign * bend >= 0.0 || slope * slope < -jet.value * bend / 4.0 {
                break;
            }
            let next = self.advance(at, scale(across, -slope / bend));
            if std::mem::replace(&mut at, next) == next {
                break;
            }
        }
        at
    }

    /// Newton's method across a crest, and across it the other way if it is that of a tube.
    fn crest(&self, mut at: Point, up: Point) -> (Point, Jet) {
        let mut jet = self.poly.jet(at).times(self.sign);
        let across = jet.stiffest(up, [0.0; 3]);
        let aside = jet.stiffest(unit(cross(across, [0.48, 0.6, 0.64])), across);
        for _ in 0..NEWTON_STEPS {
            let newton = |way: Point| (dot(jet.gradient, way), jet.bend(way, way));
            let [(slope, bend), (side_slope, side_bend)] = [across, aside].map(newton);
            let (mut change, mut gain) =
                (scale(across, -slope / bend), -slope * slope / bend / 2.0);
            if side_bend < 0.0 && (side_bend < bend / 100.0 || jet.value + gain <= 0.0) {
                change = add(change, scale(aside, -side_slope / side_bend));
                gain -= side_slope * side_slope / side_bend / 2.0;
            }
            if bend >= 0.0 || gain.is_nan() || gain <= jet.value.abs() / 64.0 {
                break;
            }
            let next = self.advance(at, change);
            let higher = self.poly.jet(next).times(self.sign);
            if higher.value <= jet.value {
                break;
            }
            (at, jet) = (next, higher);
        }
        (at, jet)
    }
}
