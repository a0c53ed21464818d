//! The landmarks of a zero set, and whether it ends.
//!
//! A *landmark* is an isolated singular point, or a point at which the distance from the centre is
//! stationary. Beyond the last one, the zero set meets every sphere in the same way, so nothing new
//! is to be seen there.

use isotopy_geometry::{Point, length, scale, sub};
use isotopy_interval::horner::Precise;
use isotopy_poly::{Context, Poly, Var};

use super::search::{Search, directions};
use crate::Error;

/// The number of rays is this over the number of terms, so that the work stays about the same.
const RAY_WORK: usize = 20_000;
const FEWEST_RAYS: usize = 4;
const MOST_RAYS: usize = 100;
/// Searches start from at most this many crossings for each ray.
const STARTS_PER_RAY: usize = 3;
/// Searches for critical points also start at these distances in turn.
const START_DISTANCES: [f64; 3] = [1.0, 0.3, 3.0];
/// Then they start at these multiples of the distance of the farthest singular point so far.
const OUTER_SHELLS: [f64; 2] = [1.2, 1.8];
/// That is done again while it finds a farther one, but at most this often.
const OUTER_ROUNDS: usize = 4;
/// Two critical points are one if they are nearer than this share of their distance.
const SAME_POINT: f64 = 1e-4;
/// A shape counts as endless if a walk gets this many times as far as its landmarks, or its scale.
const HORIZON: f64 = 50.0;

/// What a search found.
#[derive(Debug, Default)]
pub struct Survey {
    /// The isolated points that are singular, or look so. The centre is not among them.
    pub singular: Vec<Point>,
    /// For each of those, whether it seems to be truly singular, and not a neck or a bead.
    pub is_true: Vec<bool>,
    /// The smooth points where the distance is stationary. Each may be listed many times.
    pub stationary: Vec<Point>,
    /// The highs and lows of a plane curve that gives one variable as a function of the other.
    pub turns: Vec<Point>,
    /// Where a plane curve crosses the axes.
    pub intercepts: Vec<Point>,
    /// The greatest distance of a point, if the shape ends.
    pub end: Option<f64>,
}

impl Survey {
    /// Surveys the zero set of `f` about the origin, in units of 2^`exponent`.
    pub fn new(
        f: &Poly,
        exponent: i64,
        dimension: usize,
        context: &Context,
    ) -> Result<Self, Error> {
        let rays = (RAY_WORK / f.term_count()).clamp(FEWEST_RAYS, MOST_RAYS);
        let directions: Vec<_> = directions(dimension, rays).collect();
        let search = Search { f: Precise::new(f, exponent).rounded(), dimension };
        let mut survey = Self::default();
        let spread = |points: &[Point]| -> Vec<Point> {
            points.iter().copied().step_by(points.len() / (STARTS_PER_RAY * rays) + 1).collect()
        };

        // Rays find points of the zero set.
        let mut crossings = Vec::new();
        for (k, &direction) in directions.iter().enumerate() {
            context.check()?;
            crossings.extend(search.crossings(direction));
            if dimension == 2 && k + 1 == 2 * dimension {
                survey.intercepts = crossings.clone();
            }
        }

        // Critical points are sought from those, about the scale, and beyond the singular ones.
        let mut critical: Vec<Point> = Vec::new();
        let mut starts = spread(&crossings);
        starts.extend(shells(&directions, &START_DISTANCES, 1.0));
        for _ in 0..=OUTER_ROUNDS {
            let before = farthest(&survey.singular);
            for start in starts {
                context.check()?;
                let is_new = |p: &Point| {
                    critical.iter().all(|&q| length(sub(*p, q)) > SAME_POINT * length(*p))
                };
                let Some(p) = search.critical_point(start).filter(is_new) else { continue };
                if search.looks_singular(p) {
                    survey.singular.push(p);
                    survey.is_true.push(search.vanishes(p));
                }
                critical.push(p);
            }
            let after = farthest(&survey.singular);
            if after <= before * (1.0 + SAME_POINT) {
                break;
            }
            starts = shells(&directions, &OUTER_SHELLS, after).collect();
        }
        // Every small closed component surrounds a critical point, so rays are aimed at those too.
        for p in spread(&critical) {
            context.check()?;
            crossings.extend(search.crossings(p));
        }

        let starts = spread(&crossings);
        let argument = (0..2).find(|&axis| dimension == 2 && f.degree(Var::ALL[1 - axis]) == 1);
        for &start in &starts {
            context.check()?;
            survey.stationary.extend(search.stationary_point(start));
            survey.turns.extend(argument.and_then(|axis| search.turning_point(start, axis)));
        }

        // Walks outwards tell whether the shape ends, and where.
        let landmarks = farthest(&survey.singular).max(farthest(&survey.stationary));
        let mut end = (!has_odd_degree(f)).then_some(landmarks);
        for start in starts {
            context.check()?;
            let last = search.walk_outwards(start, HORIZON * landmarks.max(1.0));
            // A walk may stall at a singular curve, so only a smooth end is a landmark.
            survey.stationary.extend(last.and_then(|p| search.stationary_point(p)));
            end = end.zip(last).map(|(end, p)| end.max(length(p)));
        }
        survey.end = end.map(|end| end.max(farthest(&survey.stationary))).filter(|&end| end > 0.0);
        Ok(survey)
    }
}

/// Whether `f` has an odd degree, in all or in one variable. It then has a zero on almost every
/// line in some direction, so its zero set does not end.
fn has_odd_degree(f: &Poly) -> bool {
    f.total_degree() % 2 == 1 || Var::ALL.iter().any(|&var| f.degree(var) % 2 == 1)
}

/// A point in each direction, at each multiple of a distance in turn.
fn shells(directions: &[Point], multiples: &[f64], distance: f64) -> impl Iterator<Item = Point> {
    let pairs = directions.iter().zip(multiples.iter().cycle());
    pairs.map(move |(&direction, multiple)| scale(direction, multiple * distance))
}

/// The greatest distance of some points, or zero.
pub fn farthest(points: &[Point]) -> f64 {
    points.iter().copied().map(length).fold(0.0, f64::max)
}
