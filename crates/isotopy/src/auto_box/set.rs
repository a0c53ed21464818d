//! The automatic box and ball for a condition.

use isotopy_condition::{Condition, Formula};
use isotopy_interval::Bounds;
use isotopy_poly::{Context, Poly, Rational};

use super::hull::Set;
use super::view::{BOUNDED_MARGIN, Rounding, Shape, Sides, View};
use super::{analytic, check_dimension, fit_equation};
use crate::Error;

/// The boxes in which a set is tried for whether it ends, as multiples of the box of its factors'
/// features. The first catches surfaces that meet far away. The second is for surfaces that are so
/// close together out there that they seem to meet.
pub const HORIZONS: [f64; 2] = [65536.0, 4.0];
/// A set has ended if it stays within this share of a horizon.
pub const CLEAR: f64 = 0.95;
/// A set is a point if it is smaller than this share of the features' distance from the origin.
/// That leaves 2¹⁶ values of `f64` across it.
const POINT: f64 = 1.0 / (1_u64 << 36) as f64;

/// A box with round bounds that shows the set of a condition, in the plane (`dimension` 2) or in
/// space (3).
///
/// A set that ends is shown whole, with a margin. For one that does not, the box holds what
/// [`fit_bounds`] would show of each polynomial that decides the condition, and some of the set.
/// For one equation between polynomials this is just [`fit_bounds`]. As there, nothing is proved of
/// what lies outside.
///
/// With analytic functions, the box shows a period or two of what repeats, and the turns of a graph.
/// It is chosen so that the set does not touch a face or pass through a corner.
///
/// ```
/// let lens = isotopy::parse_condition("y >= x^2 and y <= 100x")?;
/// let bounds = isotopy::fit_set_bounds(&lens, 2, &isotopy::Context::new())?;
/// assert!(*bounds.hi(1) > 10_000 && *bounds.hi(1) < 12_000);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As [`fit_bounds`], and past the [limits](crate::condition::limits) on conditions.
///
/// [`fit_bounds`]: super::fit_bounds
pub fn fit_set_bounds(
    condition: &Condition,
    dimension: usize,
    context: &Context,
) -> Result<Bounds, Error> {
    fit(condition, dimension, Shape::Box, context)
}

/// The centre and the radius of a disc (`dimension` 2) or a ball (3) that shows the set of a
/// condition, in the way of [`fit_set_bounds`]. They are the arguments of [`Condition::ball`].
///
/// # Errors
/// As [`fit_set_bounds`].
pub fn fit_ball(
    condition: &Condition,
    dimension: usize,
    context: &Context,
) -> Result<(Vec<Rational>, Rational), Error> {
    Ok(ball_in(&fit(condition, dimension, Shape::Ball, context)?))
}

/// The centre and the radius of the largest ball in a cube.
pub fn ball_in(cube: &Bounds) -> (Vec<Rational>, Rational) {
    let radius = (cube.hi(0) - cube.lo(0)) / Rational::from(2);
    ((0..cube.dimension()).map(|axis| cube.lo(axis) + &radius).collect(), radius)
}

fn fit(
    condition: &Condition,
    dimension: usize,
    shape: Shape,
    context: &Context,
) -> Result<Bounds, Error> {
    if let Some(f) = condition.as_equation() {
        return fit_equation(f, dimension, shape, context);
    }
    check_dimension(dimension)?;
    let formula = Formula::new(condition, context)?;
    if !formula.functions().is_empty() {
        return analytic::fit(condition, &formula, dimension, shape, context);
    }
    let together = features(&formula, dimension, shape, context)?;
    let features = View::around(&together.sides()?);
    let set = Set::new(&formula, context);
    let least = least_side(&features);
    let view = match ending(&set, &features, least)? {
        Some(hull) => whole(&set, &hull, &features, shape, least)?,
        None if together.is_stretched() && set.hull(together.sides()?, least)?.is_some() => {
            together
        }
        None => reaching(&set, features, least)?,
    };
    view.rounded(&Default::default(), Rounding::TwoDigits)
}

/// The length below which a side of a hull is as good as a point.
pub fn least_side(features: &View) -> f64 {
    POINT * features.centre.iter().fold(features.half(), |most, at| at.abs().max(most))
}

/// The view of a set that ends, from its hull. A single point gets one as large as the features.
pub fn whole(
    set: &Set,
    hull: &Sides,
    features: &View,
    shape: Shape,
    least: f64,
) -> Result<View, Error> {
    if hull.iter().all(|[lo, hi]| hi - lo <= least) {
        return Ok(View::cube(View::around(hull).centre, features.half()));
    }
    Ok(set.frame(hull, shape, least)?.times(BOUNDED_MARGIN))
}

/// False of a cone about the origin, such as the plane x = 0, which looks the same in every box.
pub fn has_scale(f: &Poly) -> bool {
    f.terms().any(|term| term.0.iter().sum::<u32>() < f.total_degree())
}

/// A box around the automatic boxes of the factors that have a scale. It is stretched only if one
/// of those is.
fn features(
    formula: &Formula,
    dimension: usize,
    shape: Shape,
    context: &Context,
) -> Result<View, Error> {
    let mut all: Option<Sides> = None;
    let mut is_stretched = false;
    for (factor, _) in formula.factors().iter().filter(|(factor, _)| has_scale(factor)) {
        let own = fit_equation(factor, dimension, shape, context)?;
        is_stretched |= own.hi(0) - own.lo(0) != own.hi(1) - own.lo(1);
        let own = own.rounded();
        let sides = all.get_or_insert_with(|| own[..dimension].to_vec());
        for (side, [lo, hi]) in sides.iter_mut().zip(own) {
            *side = [side[0].min(lo), side[1].max(hi)];
        }
    }
    let all = all.unwrap_or_else(|| vec![[-1.0, 1.0]; dimension]);
    Ok(if is_stretched { View::fitting(&all) } else { View::around(&all) })
}

/// A box around a set, if it is not empty and ends within a horizon.
fn ending(set: &Set, features: &View, least: f64) -> Result<Option<Sides>, Error> {
    for horizon in HORIZONS.map(|multiple| features.times(multiple)) {
        let Some(hull) = set.hull(horizon.sides()?, least)? else { break };
        let clear = horizon.times(CLEAR).sides()?;
        if hull.iter().zip(clear).all(|(own, [lo, hi])| lo < own[0] && own[1] < hi) {
            return Ok(Some(hull));
        }
    }
    Ok(None)
}

/// The box of the features, doubled until it has a point of the set. If it had to grow it is
/// doubled once more, to show more than a tip.
pub fn reaching(set: &Set, features: View, least: f64) -> Result<View, Error> {
    let multiples = std::iter::successors(Some(1.0), |multiple| Some(2.0 * multiple));
    for multiple in multiples.take_while(|&multiple| multiple <= HORIZONS[0]) {
        let cube = features.times(multiple);
        if set.hull(cube.sides()?, least)?.is_some() {
            return Ok(if multiple > 1.0 { cube.times(2.0) } else { cube });
        }
    }
    Ok(features)
}
