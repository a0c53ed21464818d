//! How much to show of a zero set that goes on for ever.

use isotopy_geometry::{Point, length};

use super::survey::{Survey, farthest};
use super::view::Shape;

/// The half side for a shape with no landmark, in scales.
const FEATURELESS: f64 = 2.0;
/// Landmarks within this share of the scale are details of what looks like one singular point.
const DETAIL: f64 = 0.1;
/// The half side, as a multiple of the distance of the farthest of a few landmarks. The room beyond
/// shows how the shape goes on.
const SPARSE_MARGIN: f64 = 1.6;
/// The same for a crowd of them, which is itself the thing to see.
const CROWDED_MARGIN: f64 = 1.3;
/// The same for the nearest point, since the shape only begins there.
const NEAREST_MARGIN: f64 = 2.8;

/// Landmarks are a crowd if they are at this many different distances.
const CROWD_OF_DISTANCES: usize = 5;
/// Distances are different if their ratio is above this.
const DIFFERENT: f64 = 1.1;
/// They are also a crowd if this many are singular points.
const CROWD_OF_NODES: usize = 12;
/// A landmark is remote if it is this many times as far as the one before.
const REMOTE: f64 = 4.0;
/// Beyond a crowd, this ratio is enough for one that is not truly singular. The report does not
/// count those, so they are less missed.
const REMOTE_FROM_CROWD: f64 = 2.25;
/// In space, a remote landmark beyond this many scales is not shown even if few are nearer. It
/// comes of a near miss at infinity, such as rounded coefficients make.
const FAR_BEYOND_SCALE: f64 = 20.0;

/// What the equation itself tells, in the units of the survey.
pub struct Traits {
    pub dimension: usize,
    /// The radius at which most of its terms balance.
    pub scale: f64,
    /// Whether the centre is on the zero set.
    pub meets_centre: bool,
}

/// The half side of a square or a cube about the centre, or the radius of a ball.
pub fn half_side(survey: &Survey, traits: &Traits, shape: Shape) -> f64 {
    let (landmarks, is_crowd) = shown(survey, traits);
    if is_crowd {
        let reach = |&p: &Point| match shape {
            Shape::Box => p.into_iter().map(f64::abs).fold(0.0, f64::max),
            Shape::Ball => length(p),
        };
        return CROWDED_MARGIN * landmarks.iter().map(reach).fold(0.0, f64::max);
    }
    let last = farthest(&landmarks);
    if last < DETAIL * traits.scale {
        return FEATURELESS * traits.scale;
    }
    let nearest = landmarks.first().filter(|_| !traits.meets_centre).map_or(0.0, |&p| length(p));
    (SPARSE_MARGIN * last).max(NEAREST_MARGIN * nearest).max(traits.scale)
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Singular,
    /// A neck or a bead.
    NearlySingular,
    Stationary,
    Turn,
    Intercept,
}

/// The landmarks to show, nearest first, and whether they are a crowd.
///
/// A remote one is left out if it would shrink the rest to a speck.
fn shown(survey: &Survey, traits: &Traits) -> (Vec<Point>, bool) {
    let kind = |&is_true: &bool| if is_true { Kind::Singular } else { Kind::NearlySingular };
    let mut all: Vec<_> =
        survey.singular.iter().copied().zip(survey.is_true.iter().map(kind)).collect();
    all.extend(survey.stationary.iter().map(|&p| (p, Kind::Stationary)));
    all.extend(survey.turns.iter().map(|&p| (p, Kind::Turn)));
    all.extend(survey.intercepts.iter().map(|&p| (p, Kind::Intercept)));
    all.sort_by(|a, b| length(a.0).total_cmp(&length(b.0)));

    let mut kept = Vec::new();
    let mut distances: Vec<f64> = Vec::new();
    let mut nodes = 0;
    let mut is_crowd = false;
    for (p, kind) in all {
        let distance = length(p);
        let is_stray = traits.dimension == 3 && distance > FAR_BEYOND_SCALE * traits.scale;
        let most_ratio = match kind {
            // Every turn of a graph counts, and its box can be stretched to hold the highest.
            Kind::Turn => f64::INFINITY,
            Kind::Stationary | Kind::NearlySingular if is_crowd => REMOTE_FROM_CROWD,
            Kind::Intercept if distances.len() > 1 => REMOTE,
            _ if is_crowd || is_stray => REMOTE,
            _ => f64::INFINITY,
        };
        if kept.last().is_some_and(|&last| distance > most_ratio * length(last)) {
            continue;
        }
        kept.push(p);
        if distances.last().is_none_or(|last| distance > DIFFERENT * last) {
            distances.push(distance);
        }
        nodes += usize::from(matches!(kind, Kind::Singular | Kind::NearlySingular));
        is_crowd = distances.len() >= CROWD_OF_DISTANCES || nodes >= CROWD_OF_NODES;
    }
    (kept, is_crowd)
}
