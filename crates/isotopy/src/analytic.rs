//! What a set with analytic functions needs besides the work on any set.
//!
//! No cell of it can be left to algebra. So a ball must not touch the box, and a failure must be
//! explained.

mod advice;
mod boxes;

use isotopy_condition::{Comparison, Condition, Formula, Logic, Relation};
use isotopy_interval::{Bounds, Interval};
use isotopy_poly::{Poly, Rational, Var};
use isotopy_pvmesh::Obstacle;

use crate::pipeline::Run;
use crate::{Certified, Error, Guarantee};
pub(crate) use advice::explained;

/// A set that comes within this share of the radius of where a ball touches the box counts as reaching
/// it. Cells can follow any gap that is left to one farther away.
const NEAR: f64 = 1e-4;

/// Meshes a set, whether or not its formula has functions.
pub(crate) fn certify<'a>(
    run: Run<'a>,
    condition: &'a Condition,
    formula: &'a Formula,
    goal: (Guarantee, Option<f64>),
) -> Result<Certified, Error> {
    let bounds = run.bounds;
    let wider = clear_of_ball(condition, formula, bounds);
    let mut run: Run<'_> = run;
    run.bounds = wider.as_ref().unwrap_or(bounds);
    run.formula = Some(formula);
    run.condition = Some(condition);
    let polynomial = condition.polynomial().cloned().unwrap_or_else(Poly::zero);
    let result = run.certify(polynomial, formula.factors().clone(), goal)?;

    let mesh = &result.mesh;
    let curves = if bounds.dimension() == 3 { mesh.edges().as_flattened() } else { &[] };
    match curves.iter().chain(mesh.points()).next().filter(|_| formula.is_filled_in()) {
        Some(&vertex) => Err(Error::undecided(mesh.vertices()[vertex as usize], Obstacle::Domain)),
        None => Ok(result),
    }
}

/// The centre and the square of the radius of a ball that holds all the points of a relation.
fn ball_of(relation: &Relation, dimension: usize) -> Option<(Vec<Rational>, Rational)> {
    let poly = relation.polynomial()?;
    let weight = poly.coefficient(Var::X, 2).as_rational().filter(|weight| *weight != 0u32)?;
    let is_inside = match relation.comparison() {
        Comparison::Less | Comparison::AtMost => weight > 0u32,
        Comparison::Greater | Comparison::AtLeast => weight < 0u32,
        comparison => comparison == Comparison::Equal,
    };
    let mut rest = poly.scale(&(Rational::from(1) / weight));
    let mut centre = Vec::new();
    for &var in &Var::ALL[..dimension] {
        let at = rest.coefficient(var, 1).as_rational()? / Rational::from(-2);
        rest -= (Poly::var(var) - Poly::constant(at.clone())).pow(2);
        centre.push(at);
    }
    Some((centre, -rest.as_rational()?)).filter(|ball| is_inside && ball.1 > 0u32)
}

/// A slightly larger box, if this one holds a ball that holds an analytic set, and the set may reach
/// a point where they touch. The set is the same in both.
fn clear_of_ball(condition: &Condition, formula: &Formula, bounds: &Bounds) -> Option<Bounds> {
    let (Logic::All(members), [_, ..]) = (condition.logic(), formula.functions()) else {
        return None;
    };
    let is_in_the_way = |member: &Condition| {
        let Logic::Relation(relation) = member.logic() else { return None };
        let (centre, square) = ball_of(relation, bounds.dimension())?;
        let mut touches = false;
        for (axis, middle) in centre.iter().enumerate() {
            for (end, reach) in [
                (bounds.lo(axis), middle - bounds.lo(axis)),
                (bounds.hi(axis), bounds.hi(axis) - middle),
            ] {
                let order = Some((&reach * &reach).cmp(&square))
                    .filter(|own| own.is_ge() && reach > 0u32)?;
                let at = |own: usize| if own == axis { Some(end) } else { centre.get(own) };
                let spread = Interval::new(-NEAR, NEAR) * Interval::from_rational(&reach);
                let near = |own| at(own).map_or(Interval::ZERO, Interval::from_rational) + spread;
                touches |= order.is_eq() && !formula.misses(&[0, 1, 2].map(near));
            }
        }
        Some(touches)
    };
    let is_needed = members.iter().any(|member| is_in_the_way(member) == Some(true));
    is_needed.then(|| boxes::larger(bounds, [1; 6]))?
}
