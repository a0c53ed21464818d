//! What a set with analytic functions needs besides the work on any set.
//!
//! No cell of it can be left to algebra. So a ball must not touch the box, and a failure must be
//! explained.

mod advice;

use isotopy_condition::{Comparison, Condition, Formula, Logic, Relation};
use isotopy_interval::Bounds;
use isotopy_poly::{Poly, Rational, Var};
use isotopy_pvmesh::Obstacle;

use crate::pipeline::Run;
use crate::{Certified, Error, Guarantee};
pub(crate) use advice::explained;

/// A face of the box is kept the radius over this away from a ball.
const BALL_MARGIN: u32 = 64;

/// Meshes a set, whether or not its formula has functions.
pub(crate) fn certify<'a>(
    run: Run<'a>,
    condition: &'a Condition,
    formula: &'a Formula,
    goal: (Guarantee, Option<f64>),
) -> Result<Certified, Error> {
    let bounds = run.bounds;
    let wider =
        if formula.functions().is_empty() { None } else { clear_of_ball(condition, bounds) };
    let mut run: Run<'_> = run;
    run.bounds = wider.as_ref().unwrap_or(bounds);
    run.formula = Some(formula);
    run.condition = Some(condition);
    let polynomial = condition.polynomial().cloned().unwrap_or_else(Poly::zero);
    let mut result = run.certify(polynomial, formula.factors().clone(), goal)?;

    // The set is the same in both boxes. If rounding puts a vertex on the smaller, the result names
    // the larger.
    if let Some(mesh) = wider.and_then(|_| result.mesh.in_box(bounds.rounded())) {
        (result.mesh, result.bounds) = (mesh, bounds.clone());
    }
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
        rest = rest - (Poly::var(var) - Poly::constant(at.clone())).pow(2);
        centre.push(at);
    }
    Some((centre, -rest.as_rational()?)).filter(|ball| is_inside && ball.1 > 0u32)
}

/// A slightly larger box, if this one holds a ball that holds the set, and all but touches it.
fn clear_of_ball(condition: &Condition, bounds: &Bounds) -> Option<Bounds> {
    let Logic::All(members) = condition.logic() else { return None };
    let growth = Rational::from_unsigneds(BALL_MARGIN + 1, BALL_MARGIN);
    members.iter().find_map(|member| {
        let Logic::Relation(relation) = member.logic() else { return None };
        let (centre, square) = ball_of(relation, bounds.dimension())?;
        let reach = |own: Rational| {
            let is_near = &own * &own < &square * &growth * &growth;
            (own > 0u32 && &own * &own >= square).then(|| if is_near { own * &growth } else { own })
        };
        let side = |(axis, at): (usize, &Rational)| {
            Some((at - reach(at - bounds.lo(axis))?, at + reach(bounds.hi(axis) - at)?))
        };
        let sides = centre.iter().enumerate().map(side).collect::<Option<Vec<_>>>()?;
        Bounds::new(sides).ok().filter(|wider| wider != bounds)
    })
}
