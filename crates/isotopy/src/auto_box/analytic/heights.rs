//! How much to show of an axis that occurs in no function, such as y in y = 100 sin x.
//!
//! A relation is solved for that coordinate, the *height*, along some lines across the other axes.

use isotopy_geometry::Point;
use isotopy_poly::Context;

use super::joined;
use super::term::Term;
use crate::Error;

/// The samples on a line, in the plane and in space: about twenty to a period, at the most periods
/// that are shown. They are odd, so that one is in the middle.
const SAMPLES: [usize; 2] = [401, 61];
/// In space, the lines along one axis are at these shares of the side of another.
const LINES: [f64; 5] = [0.1, 0.3, 0.5, 0.65, 0.85];
/// Heights are sought between zero and the powers of two from minus this to this.
const OCTAVES: i32 = 56;
/// Halving an octave this often makes the error far less than [`NOISE`].
const HALVINGS: u32 = 40;
/// A turn is deeper than this share of its height.
const NOISE: f64 = 1e-9;
/// Two samples away, a parabola has fallen four times as far as one sample away. Beside a pole the
/// ratio is under two. So a turn has more than this.
const PARABOLIC: f64 = 2.5;
/// A graph with turns is shown beyond them, and its median, by at most this many times their range.
const BEYOND_TURNS: f64 = 1.5;
/// It is shown whole if all its heights span less than this many times that range, as arches do.
const SHOWN_WHOLE: f64 = 7.0;
/// Of any other, this share of the heights at each end may be those beside a pole.
const OUTLYING: f64 = 0.15;
/// It is shown beyond the rest by at most this many times their range.
const BEYOND_BULK: f64 = 0.6;
/// A larger term would take longer to sample than to mesh.
const LARGEST_TERM: usize = 1000;

/// The heights of one relation over a box.
#[derive(Default)]
pub struct Heights {
    /// In ascending order.
    all: Vec<f64>,
    /// The points at which the height is greatest or least along a line.
    pub turns: Vec<Point>,
    axis: usize,
}

impl Heights {
    /// Samples the zeros of a term over some sides. On another axis with none, it stays at zero.
    pub fn new(
        term: &Term,
        axis: usize,
        sides: &[Option<[f64; 2]>],
        context: &Context,
    ) -> Result<Self, Error> {
        let mut heights = Self { axis, ..Self::default() };
        if !term.axes()[axis] || term.size() > LARGEST_TERM {
            return Ok(heights);
        }
        let count = SAMPLES[usize::from(sides.len() == 3)];
        let spanned: Vec<_> = (0..sides.len()).filter_map(|k| Some((k, sides[k]?))).collect();
        let shares = if spanned.len() > 1 { &LINES[..] } else { &[0.5] };
        for (&(along, _), &across) in
            spanned.iter().flat_map(|a| shares.iter().map(move |b| (a, b)))
        {
            context.check()?;
            let point = |sample: usize| {
                let mut point = [0.0; 3];
                for &(own, [lo, hi]) in &spanned {
                    let share =
                        if own == along { sample as f64 / (count - 1) as f64 } else { across };
                    point[own] = lo + share * (hi - lo);
                }
                point
            };
            let line: Vec<_> = (0..count).map(|k| outermost_roots(term, point(k), axis)).collect();
            for end in [0, 1] {
                let own: Vec<f64> = line.iter().map(|roots| roots[end]).collect();
                for (before, _) in own.windows(5).enumerate().filter(|(_, five)| is_turn(five)) {
                    let mut turn = point(before + 2);
                    turn[axis] = own[before + 2];
                    heights.turns.push(turn);
                }
                heights.all.extend(own.into_iter().filter(|height| height.is_finite()));
            }
        }
        heights.all.sort_by(f64::total_cmp);
        Ok(heights)
    }

    /// The interval that is worth showing: all the turns, but not all the way up a pole or a steep
    /// rise.
    pub fn range(&self) -> Option<[f64; 2]> {
        let (&least, &greatest) = self.all.first().zip(self.all.last())?;
        let at = |share: f64| self.all[(share * (self.all.len() - 1) as f64) as usize];
        let turns = self.turns.iter().map(|turn| [turn[self.axis]; 2]);
        let ([lo, hi], beyond) = match turns.fold([at(0.5); 2], joined) {
            [lo, hi] if greatest - least < SHOWN_WHOLE * (hi - lo) => ([least, greatest], 0.0),
            [lo, hi] if lo < hi => ([lo, hi], BEYOND_TURNS),
            _ => ([at(OUTLYING), at(1.0 - OUTLYING)], BEYOND_BULK),
        };
        let room = if lo < hi { beyond * (hi - lo) } else { f64::INFINITY };
        Some([least.max(lo - room), greatest.min(hi + room)])
    }
}

/// Whether the middle one of five heights is at a smooth peak or trough.
fn is_turn(five: &[f64]) -> bool {
    let [far_left, left, _, right, far_right] = [0, 1, 2, 3, 4].map(|k| five[k] - five[2]);
    let depth = left + right;
    left * right >= 0.0
        && depth.abs() > NOISE * five[2].abs()
        && (far_left + far_right) / depth > PARABOLIC
        && far_left * far_right > 0.0
}

/// The least and the greatest height at which a term changes sign over a point; NaN if it does not.
fn outermost_roots(term: &Term, point: Point, axis: usize) -> [f64; 2] {
    let value = |height: f64| term.at([0, 1, 2].map(|k| if k == axis { height } else { point[k] }));
    let powers = (-OCTAVES..=OCTAVES).map(|octave| libm::ldexp(1.0, octave));
    let steps = powers.clone().rev().map(|power| -power).chain([0.0]).chain(powers);
    let steps: Vec<_> = steps.map(|height| (height, value(height))).collect();
    let changes = |pair: &&[(f64, f64)]| {
        let (a, b) = (pair[0].1, pair[1].1);
        a.is_finite() && b.is_finite() && (a < 0.0) != (b < 0.0)
    };
    let root = |pair: &[(f64, f64)]| {
        let (mut lo, mut hi) = (pair[0].0, pair[1].0);
        for _ in 0..HALVINGS {
            let middle = lo.midpoint(hi);
            *(if (value(middle) < 0.0) == (pair[0].1 < 0.0) { &mut lo } else { &mut hi }) = middle;
        }
        // A height that is too small for the octaves counts as zero.
        if pair[0].0 == 0.0 || pair[1].0 == 0.0 { 0.0 } else { lo }
    };
    let mut brackets = steps.windows(2).filter(changes);
    let least = brackets.next().map_or(f64::NAN, root);
    [least, brackets.next_back().map_or(least, root)]
}
