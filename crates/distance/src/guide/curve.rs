//! Newton's method for the point where a singular curve, or a ridge, crosses a plane.
//!
//! A *ridge* is the sharp but smooth fold at which the two sides of a very thin part of the set
//! meet.

use isotopy_geometry::{Point, add, cross, dot, length, main_axis, scale, square, sub, unit};
use smallvec::SmallVec;

use crate::algebra::{Jet, Rounded};
use crate::chart::Factor;

const MOST_STEPS: usize = 60;
/// Steps below this share of the reach that stop shrinking are taken to be noise.
const STALLED: f64 = 1e-4;
/// A value counts as zero within this many times an estimate of its error.
const LENIENCE: f64 = 4.0;
/// Where a search finds a critical point off the set, the next starts on the opposite side, at one
/// of these multiples of its offset. The first search has no leap.
const LEAPS: [f64; 2] = [1.0, 3.0];
/// At a root of multiplicity m, Newton's steps shrink by the ratio 1 − 1/m. These allow m from 2 to
/// 19.
const STEADY_RATIOS: std::ops::Range<f64> = 0.3..0.95;
/// The ratio is steady if it changes by less than this from one step to the next.
const STEADY_CHANGE: f64 = 0.02;
/// Two equations are dependent if their determinant is below this share of its terms: its own
/// rounding.
const DEPENDENT: f64 = 4.0 * f64::EPSILON;

/// The part of a plane that is searched.
pub(super) struct Slice {
    start: Point,
    /// Unit vectors along it; or zero, as far as the box takes away its freedom.
    ways: [Point; 2],
    /// How far from the start the search may go.
    reach: f64,
    /// A step this short ends it.
    error: f64,
}

/// Two equations at a point: each value, with its derivatives along the slice.
type Equations = [[f64; 3]; 2];

impl Slice {
    /// The plane through `start` across the unit vector `along`, with the `fixed` coordinates kept.
    pub fn new(start: Point, along: Point, fixed: [bool; 3], reach: f64, error: f64) -> Self {
        let axis = |axis: usize| [0, 1, 2].map(|i| f64::from(i == axis));
        let ways = match (0..3).filter(|&i| fixed[i]).collect::<SmallVec<[_; 3]>>()[..] {
            [] => {
                let first = unit(cross(along, axis((main_axis(along) + 1) % 3)));
                [first, cross(along, first)]
            }
            [across] => [unit(cross(along, axis(across))), [0.0; 3]],
            _ => [[0.0; 3]; 2],
        };
        Self { start, ways, reach, error }
    }

    /// The nearest point that is found where a factor is singular, or two vanish.
    pub fn nearest(&self, factors: &[Factor]) -> Option<Point> {
        let polys = factors.iter().map(|factor| &factor.rounded);
        let is_near = |poly: &&Rounded| {
            let jet = poly.jet(self.start);
            jet.value.abs() <= self.reach * length(jet.gradient) + poly.noise(self.start)
        };
        let near: SmallVec<[_; 4]> =
            polys.filter(|poly| factors.len() == 1 || is_near(poly)).collect();
        let singular = near
            .iter()
            .filter(|poly| poly.degree().is_some_and(|degree| degree > 1))
            .filter_map(|poly| self.singular(poly));
        let pairs = (0..near.len()).flat_map(|i| (0..i).map(move |j| (i, j)));
        let found = singular.chain(pairs.filter_map(|(i, j)| self.common([near[i], near[j]])));
        found.min_by(|p, q| square(sub(*p, self.start)).total_cmp(&square(sub(*q, self.start))))
    }

    /// A zero of a factor at which its derivatives along the slice vanish.
    pub fn singular(&self, poly: &Rounded) -> Option<Point> {
        let noise = LENIENCE * poly.noise(self.start);
        let mut from = self.start;
        let mut leaps = LEAPS.into_iter();
        // Near a pinch point there is a critical point off the set too. The curve is on our other
        // side.
        loop {
            let found = self.solve(from, |at| {
                let jet = poly.jet(at);
                let rows = self.ways.map(|way| self.slope_equation(&jet, way));
                (rows[0][0].abs() + rows[1][0].abs() > noise).then_some(rows)
            })?;
            // Towards a singular point the value falls faster than the gradient.
            let jet = poly.jet(found);
            if jet.value.abs()
                <= LENIENCE * noise
                    + (STALLED * self.reach + LENIENCE * self.error) * length(jet.gradient)
            {
                return Some(found);
            }
            from = add(self.start, scale(sub(self.start, found), leaps.next()?));
        }
    }

    /// The equation that the derivative in a direction is zero.
    fn slope_equation(&self, jet: &Jet, way: Point) -> [f64; 3] {
        [
            dot(jet.gradient, way),
            jet.second_derivative(way, self.ways[0]),
            jet.second_derivative(way, self.ways[1]),
        ]
    }

    /// A zero at which the derivative along `through` is zero too.
    pub fn ridge(&self, poly: &Rounded, through: Point) -> Option<Point> {
        self.solve(self.start, |at| {
            let jet = poly.jet(at);
            // Midway between the two sides the slope across them is zero. Elsewhere it would
            // outweigh that towards the ridge, so the value is taken as the quadratic model has it
            // midway.
            let slope = self.slope_equation(&jet, through);
            let off = slope[0] / jet.second_derivative(through, through);
            let [first, second] =
                [0, 1].map(|k| dot(jet.gradient, self.ways[k]) - off * slope[k + 1]);
            Some([[jet.value - off * slope[0] / 2.0, first, second], slope])
        })
    }

    /// A common zero of two factors.
    pub fn common(&self, polys: [&Rounded; 2]) -> Option<Point> {
        let noises = polys.map(|poly| poly.noise(self.start));
        self.solve(self.start, |at| {
            let jets = polys.map(|poly| poly.jet(at));
            let rows = jets.map(|jet| {
                let row =
                    [jet.value, dot(jet.gradient, self.ways[0]), dot(jet.gradient, self.ways[1])];
                scale(row, 1.0 / (length(jet.gradient) + f64::MIN_POSITIVE))
            });
            (0..2).any(|k| jets[k].value.abs() > noises[k]).then_some(rows)
        })
    }

    /// Solves two equations, which are `None` where they hold up to rounding.
    fn solve(
        &self,
        mut at: Point,
        mut equations: impl FnMut(Point) -> Option<Equations>,
    ) -> Option<Point> {
        let (mut previous, mut previous_ratio) = ([0.0; 3], 0.0);
        for _ in 0..MOST_STEPS {
            let Some(rows) = equations(at) else { return Some(at) };
            let mut step = self.step(rows);
            let size = length(step);
            if size <= self.error {
                return Some(add(at, step));
            } else if previous != [0.0; 3]
                && length(previous) < STALLED * self.reach
                && size > length(previous)
            {
                return Some(at);
            }
            // At a multiple root the steps shrink by a steady ratio, so their sum can be taken at
            // once.
            let ratio = dot(step, previous) / square(previous);
            let is_steady =
                STEADY_RATIOS.contains(&ratio) && (ratio - previous_ratio).abs() < STEADY_CHANGE;
            (previous, previous_ratio) = if is_steady { ([0.0; 3], 0.0) } else { (step, ratio) };
            if is_steady {
                step = scale(step, 1.0 / (1.0 - ratio));
            }
            at = add(at, scale(step, (self.reach / 2.0 / length(step)).min(1.0)));
            let is_near = length(sub(at, self.start)) <= self.reach;
            if !is_near {
                return None;
            }
        }
        None
    }

    /// Newton's step, or that of least squares if the equations are dependent.
    fn step(&self, [[u, a, b], [v, c, d]]: Equations) -> Point {
        let determinant = a * d - b * c;
        let steps = match determinant.abs() > DEPENDENT * ((a * d).abs() + (b * c).abs()) {
            true => [b * v - d * u, c * u - a * v].map(|x| x / determinant),
            false => [a * u + c * v, b * u + d * v]
                .map(|x| -x / (a * a + b * b + c * c + d * d + f64::MIN_POSITIVE)),
        };
        add(scale(self.ways[0], steps[0]), scale(self.ways[1], steps[1]))
    }
}
