//! Proof that a barrier has no zero, or no singular point, except deep inside the envelope.
//!
//! A barrier crosses the other sheets at a singular curve, and may cross any that is close. Those
//! parts of it are near their own simplices, and so are no part of the boundary. They are cut away.
//!
//! Where the signs are too fine for floating point, the oracle is asked about the boxes of small pieces.

use isotopy_geometry::{Extent, Point, length, off_segment, square, sub};
use smallvec::SmallVec;

use super::nearby::Nearby;
use crate::algebra::{Rounded, Series, Valley, middle, valley};
use crate::chart::{Chart, Factor};
use crate::evidence::Contents;
use crate::polygon::{BLUR, Flat, Parts, Polygon};

/// The most pieces of one barrier that are tested.
const MOST_STEPS: u32 = 5000;
/// A piece whose length is below this share of the radius of the envelope is not halved. The second is for
/// a search with the oracle, and is also about what its boxes are widened by.
const SMALLEST: [f64; 2] = [1e-4, 0.02];
/// The oracle is asked once a piece's box is at most this many radii across, but for one axis.
const NARROW: f64 = 0.75;
/// A refusal of the oracle counts as this many pieces, as the mesh is then likely to be at fault.
const REFUSAL: u32 = MOST_STEPS / 4;
/// A factor is expanded about a new origin at most once in this many halvings.
const FRESH_FOR: u32 = 6;
/// A test is blamed on rounding if that is this share of the value.
const NOISY: f64 = 0.125;

/// What was proved of a barrier.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cleared {
    /// The factor is positive, or negative, on all of it.
    Signed(bool),
    /// Only what was asked.
    Otherwise,
}

/// Why a piece was not settled.
struct Doubt {
    at: [f64; 2],
    /// Whether the factor seems to change sign there, so that no smaller piece would do.
    is_zero: bool,
    is_noisy: bool,
    /// How much halving s, and t, would help.
    gains: [f64; 2],
}

type Test = fn(&[&Rounded], &Flat) -> Result<Cleared, Doubt>;

/// One thread's search. An error is the place where it gave up.
pub(super) struct Search<'a> {
    chart: &'a Chart,
    /// What is inside the envelope.
    interior: &'a Nearby,
    found: Vec<u32>,
    /// Of the envelope.
    radius: f64,
    steps_left: u32,
    uses_oracle: bool,
    /// Whether the last search ended at what seems to be a zero.
    is_refuted: bool,
}

/// The factors that a test is about, in the form in which it is given them.
#[derive(Clone, Copy)]
struct Subject<'a> {
    test: Test,
    /// What they may have on a barrier.
    allowed: &'a [Contents],
    factors: &'a [Factor],
    polys: &'a [&'a Rounded],
    /// The halvings since their origin was moved.
    age: u32,
}

impl<'a> Search<'a> {
    pub fn new(chart: &'a Chart, interior: &'a Nearby, radius: f64) -> Self {
        Self {
            chart,
            interior,
            found: Vec::new(),
            radius,
            steps_left: 0,
            uses_oracle: false,
            is_refuted: false,
        }
    }

    /// Clears a barrier of the zeros of a factor.
    pub fn clear(&mut self, factor: &Factor, barrier: &Polygon) -> Result<Cleared, Point> {
        self.start((find_zero, &[Contents::Nothing]), std::slice::from_ref(factor), barrier)
    }

    /// Clears a barrier of singular points.
    pub fn clear_of_singularities(&mut self, barrier: &Polygon) -> Result<Cleared, Point> {
        self.start(
            (find_singularity, &[Contents::Nothing, Contents::Smooth]),
            &self.chart.factors,
            barrier,
        )
    }

    fn start(
        &mut self,
        (test, allowed): (Test, &[Contents]),
        factors: &[Factor],
        barrier: &Polygon,
    ) -> Result<Cleared, Point> {
        let polys: SmallVec<[_; 4]> = factors.iter().map(|factor| &factor.rounded).collect();
        let subject = Subject { test, allowed, factors, polys: &polys, age: FRESH_FOR };
        (self.uses_oracle, self.is_refuted, self.steps_left) = (false, false, MOST_STEPS);
        self.walk(subject, barrier).or_else(|place| {
            (self.uses_oracle, self.steps_left) = (true, MOST_STEPS);
            if self.chart.has_oracle() && !self.is_refuted {
                self.walk(subject, barrier)
            } else {
                Err(place)
            }
        })
    }

    /// Whether the oracle clears a piece, if it is asked and answers.
    fn ask(&mut self, subject: Subject, piece: &Polygon, flat: &Flat) -> Option<bool> {
        let extent = Extent::of(&piece.corners).widened(BLUR);
        let wide = (0..3).filter(|&axis| extent.hi[axis] - extent.lo[axis] > NARROW * self.radius);
        if wide.count() > 1 {
            return Some(false);
        }
        let may_vanish =
            |factor: &&Factor| !Series::new(&factor.rounded, flat).is_nonzero(&flat.corners);
        let numbers: SmallVec<[_; 4]> =
            subject.factors.iter().filter(may_vanish).map(|factor| factor.number).collect();
        let contents = self.chart.ask(&extent, SMALLEST[1] * self.radius, &numbers)?;
        let is_clear = subject.allowed.contains(&contents);
        self.steps_left = self.steps_left.saturating_sub(if is_clear { 0 } else { REFUSAL });
        Some(is_clear)
    }

    fn walk(&mut self, subject: Subject, piece: &Polygon) -> Result<Cleared, Point> {
        let flat = piece.flat();
        let doubt = match (subject.test)(subject.polys, &flat) {
            Ok(cleared) => return Ok(cleared),
            Err(doubt) => doubt,
        };
        let mut place = flat.point(doubt.at);
        if !doubt.is_zero
            && let Some(inner) = self.interior.meeting(piece, &mut self.found)
        {
            place = inner;
        }
        self.steps_left = self.steps_left.checked_sub(1).ok_or(place)?;
        match self.interior.around(place, &mut self.found).map(|near| near.trim(piece)) {
            Some(Some(rest)) => {
                rest.iter().try_for_each(|piece| self.walk(subject, piece).map(drop))?;
                return Ok(Cleared::Otherwise);
            }
            None if doubt.is_zero => {
                self.is_refuted = true;
                return Err(place);
            }
            _ => {}
        }
        // Where a near origin does not cure the noise, one box is cheaper than the halvings that would.
        let is_lost = doubt.is_noisy && subject.age < FRESH_FOR;
        let answer = (self.uses_oracle || is_lost).then(|| self.ask(subject, piece, &flat));
        let answer = answer.flatten().filter(|&is_clear| is_clear || self.uses_oracle);
        if answer == Some(true) {
            return Ok(Cleared::Otherwise);
        } else if length(flat.axes[0]) < SMALLEST[usize::from(answer.is_some())] * self.radius {
            return Err(place);
        }
        if answer.is_none() && doubt.is_noisy && subject.age >= FRESH_FOR {
            let moved = subject.factors.iter().map(|factor| factor.precise.about(place));
            let moved: Vec<Rounded> = moved.collect::<Option<_>>().ok_or(place)?;
            let polys: Vec<&Rounded> = moved.iter().collect();
            return self.walk(Subject { polys: &polys, age: 0, ..subject }, piece);
        }
        // The first axis is the longer. It takes a turn now and then, as the gains may mislead.
        let axis = usize::from(
            answer.is_none() && doubt.gains[1] > doubt.gains[0] && subject.age % 4 != 3,
        );
        let Some(Parts { below: Some(first), above: Some(second) }) =
            piece.cut(|k| flat.corners[k][axis])
        else {
            return Err(place);
        };
        let subject = Subject { age: subject.age + 1, ..subject };
        let verdicts = [self.walk(subject, &first)?, self.walk(subject, &second)?];
        Ok(if verdicts[0] == verdicts[1] { verdicts[0] } else { Cleared::Otherwise })
    }
}

/// Settles a piece on which the one factor has no zero.
fn find_zero(polys: &[&Rounded], flat: &Flat) -> Result<Cleared, Doubt> {
    let series = Series::new(polys[0], flat);
    let sign = series.likely_sign(&flat.corners);
    let lowest = series.lowest(sign, &flat.corners);
    if lowest.bound > 0.0 {
        return Ok(Cleared::Signed(sign > 0.0));
    }
    let (mut low, mut high) = (lowest.at, middle(&flat.corners));
    let least = sign * series.at(low);
    let is_zero = least < -series.error && sign * series.at(high) > series.error;
    if is_zero {
        for _ in 0..12 {
            let between = middle(&[low, high]);
            *if sign * series.at(between) < 0.0 { &mut low } else { &mut high } = between;
        }
    } else if let Valley::Signed(positive) = follow_valley(polys[0], flat, &series) {
        return Ok(Cleared::Signed(positive));
    }
    let is_noisy = series.noise > NOISY * least.abs();
    Err(Doubt { at: low, is_zero, is_noisy, gains: series.variation(3) })
}

/// Settles a piece on which each factor has only simple zeros, and no two have a common one.
fn find_singularity(polys: &[&Rounded], flat: &Flat) -> Result<Cleared, Doubt> {
    let (corners, centre) = (&flat.corners, middle(&flat.corners));
    let doubt = |series: &Series, least_degree: usize| {
        let gains = series.variation(least_degree);
        let is_noisy = series.noise > NOISY * NOISY * NOISY * (gains[0] + gains[1]);
        Doubt { at: centre, is_zero: false, is_noisy, gains }
    };
    let mut vanishing = Vec::<Series>::new();
    for poly in polys {
        let series = Series::new(poly, flat);
        if series.is_nonzero(corners) {
            continue;
        }
        let slopes = [series.get(1, 0), series.get(0, 1)];
        let steepest = slopes.map(|slope| 0.99 * slope / (slopes[0].abs() + slopes[1].abs()));
        if ![steepest, [0.0, 1.0]].iter().any(|&way| series.derivative(way).is_nonzero(corners)) {
            match follow_valley(poly, flat, &series) {
                Valley::Signed(_) => continue,
                Valley::Smooth => {}
                Valley::Noisy => return Err(Doubt { is_noisy: true, ..doubt(&series, 2) }),
                Valley::Unknown => return Err(doubt(&series, 2)),
            }
        }
        for other in &vanishing {
            let combination = separating([&series, other], corners);
            if !combination.is_nonzero(corners) {
                return Err(doubt(&combination, 2));
            }
        }
        if polys.len() > 1 {
            vanishing.push(series);
        }
    }
    Ok(Cleared::Otherwise)
}

/// The combination of two polynomials that is likeliest to have no zero on a polygon. A common zero
/// would be one of it. The pairs of their values at the corners span a polygon in the plane, and it
/// is the linear form that best parts that from the origin.
fn separating(pair: [&Series; 2], corners: &[[f64; 2]]) -> Series {
    let values: SmallVec<[[f64; 2]; 8]> =
        corners.iter().map(|&at| pair.map(|series| series.at(at))).collect();
    let sizes = [0, 1]
        .map(|i| values.iter().fold(f64::MIN_POSITIVE, |most, value| value[i].abs().max(most)));
    let point = |k: usize| [values[k][0] / sizes[0], values[k][1] / sizes[1], 0.0];
    let pairs = (0..values.len()).flat_map(|i| (0..=i).map(move |j| (i, j)));
    let offsets = pairs.map(|(i, j)| off_segment(point(i), sub(point(i), point(j))));
    let nearest = offsets.min_by(|a, b| square(*a).total_cmp(&square(*b))).unwrap_or([0.0; 3]);
    let weights = [nearest[0] / sizes[0], nearest[1] / sizes[1]];
    let main = usize::from(nearest[1].abs() > nearest[0].abs());
    pair[main].plus(weights[1 - main] / weights[main], pair[1 - main])
}

/// Looks for a valley across the axis along which the factor bends most. The rectangle is widened,
/// as the floor may wander out of it.
fn follow_valley(poly: &Rounded, flat: &Flat, series: &Series) -> Valley {
    let bends = [series.get(2, 0), series.get(0, 2)];
    let across =
        usize::from(bends[1].abs() * square(flat.axes[0]) >= bends[0].abs() * square(flat.axes[1]));
    let slope = [series.get(1, 0), series.get(0, 1)][across];
    let is_near = slope.abs() + series.get(1, 1).abs() < 8.0 * bends[across].abs();
    if is_near { valley(&Series::new(poly, &flat.widened(across))) } else { Valley::Unknown }
}
