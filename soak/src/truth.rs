//! Points that are in a set, outside it, or on its boundary, found from the tree of its condition.
//!
//! This shares nothing with the product's reduction to polynomials. It works in intervals, and says
//! nothing of a point that they leave in doubt. Its elementary functions are the system's, which the
//! product never calls.

use std::cmp::Ordering;

use isotopy::Bounds;
use isotopy_interval::Interval;

use crate::expression::Expression::{self, *};

type Point = [f64; 3];

/// How many lines are searched for the boundary, and how many steps each is cut in.
const LINES: usize = 18;
const STEPS: u32 = 16;
/// A change of sign is located by this many halvings of a step.
const HALVINGS: usize = 16;
/// Exceeds the relative error of a root or of an elementary function.
const FUNCTION_ERROR: f64 = 1e-14;
/// A distance is stretched by this, so that what is within it is strictly inside a cube.
const STRETCH: f64 = 1.001;

/// Why a value has no enclosure.
#[derive(Clone, Copy, PartialEq)]
enum Missing {
    Undefined,
    InDoubt,
}

/// The values of a function that rises.
fn rising(x: Interval, of: fn(f64) -> f64) -> Interval {
    let [a, b] = [x.lo(), x.hi()].map(of);
    Interval::new(a.min(b), a.max(b)) * Interval::new(1.0 - FUNCTION_ERROR, 1.0 + FUNCTION_ERROR)
}

/// The values of a function whose size and slope are at most one.
fn gentle(x: Interval, of: fn(f64) -> f64) -> Interval {
    let middle = x.mid();
    let reach = (x - Interval::point(middle)).magnitude() + FUNCTION_ERROR;
    Interval::point(of(middle)) + Interval::new(-reach, reach)
}

fn function(name: &str, x: Interval) -> Result<Interval, Missing> {
    Ok(match name {
        "abs" => x.abs(),
        "cbrt" => rising(x, f64::cbrt),
        "exp" => rising(x, f64::exp),
        "atan" => rising(x, f64::atan),
        "sinh" => rising(x, f64::sinh),
        "tanh" => rising(x, f64::tanh),
        "sin" => gentle(x, f64::sin),
        "cos" => gentle(x, f64::cos),
        "tan" => function("sin", x)? * function("/", function("cos", x)?)?,
        _ if x.contains_zero() => return Err(Missing::InDoubt),
        "sqrt" | "ln" if x.hi() < 0.0 => return Err(Missing::Undefined),
        "sqrt" => rising(x, f64::sqrt),
        "ln" => rising(x, f64::ln),
        "/" => Interval::ONE / x,
        _ => unreachable!("no family draws {name}"),
    })
}

fn value(f: &Expression, at: &[Interval; 3]) -> Result<Interval, Missing> {
    let all = |parts: &[Expression]| {
        parts.iter().map(|part| value(part, at)).collect::<Result<Vec<_>, _>>()
    };
    let choose = |all: Vec<Interval>, of: fn(f64, f64) -> f64| {
        all.into_iter().reduce(|a, b| Interval::new(of(a.lo(), b.lo()), of(a.hi(), b.hi())))
    };
    Ok(match f {
        Number(number) => Interval::from_rational(number),
        SquareRoot(number) => rising(Interval::point(f64::from(*number)), f64::sqrt),
        Variable(axis) => at[*axis],
        Sum(terms) => all(terms)?.into_iter().fold(Interval::ZERO, |a, b| a + b),
        Product(factors) => all(factors)?.into_iter().fold(Interval::ONE, |a, b| a * b),
        Power(base, exponent) => value(base, at)?.powi(*exponent),
        Call("min", parts) => choose(all(parts)?, f64::min).ok_or(Missing::InDoubt)?,
        Call("max", parts) => choose(all(parts)?, f64::max).ok_or(Missing::InDoubt)?,
        Call(name, parts) => function(name, value(&parts[0], at)?)?,
        Relation(..) | Join(..) => return Err(Missing::InDoubt),
    })
}

fn sign(f: &Expression, at: &[Interval; 3]) -> Result<Ordering, Missing> {
    let value = value(f, at)?;
    if value.contains_zero() { Err(Missing::InDoubt) } else { Ok(value.lo().total_cmp(&0.0)) }
}

/// The value of a condition on a whole box, if the sign of one side is as `given`.
fn holds(
    f: &Expression,
    at: &[Interval; 3],
    given: Option<(&Expression, Ordering)>,
) -> Option<bool> {
    match f {
        Join(word, members) => {
            let values: Vec<_> = members.iter().map(|member| holds(member, at, given)).collect();
            let decisive = Some(*word == "or");
            if values.contains(&decisive) { decisive } else { values.into_iter().min()? }
        }
        Relation(comparison, side) => {
            let known = given.filter(|given| given.0 == &**side).map(|given| Ok(given.1));
            match known.unwrap_or_else(|| sign(side, at)) {
                Ok(Ordering::Less) => Some(comparison.contains(['<', '!'])),
                Ok(Ordering::Equal) => Some(comparison.contains('=') && *comparison != "!="),
                Ok(Ordering::Greater) => Some(comparison.contains(['>', '!'])),
                Err(missing) => (missing == Missing::Undefined).then_some(false),
            }
        }
        _ => None,
    }
}

fn random_points(bounds: &Bounds) -> impl Iterator<Item = Point> {
    let (mut rng, sides) = (fastrand::Rng::with_seed(0), bounds.rounded());
    std::iter::repeat_with(move || sides.map(|[lo, hi]| lo + (hi - lo) * (0.01 + 0.98 * rng.f64())))
}

/// Some points of the box, each with whether the condition is true about it.
pub fn inside_and_out(f: &Expression, bounds: &Bounds) -> Vec<(Point, bool)> {
    let judged = |p: Point| Some((p, holds(f, &p.map(Interval::point), None)?));
    random_points(bounds).take(LINES).filter_map(judged).collect()
}

/// Whether the boundary of the set is surely farther than some distance from a point.
pub fn is_clear(f: &Expression, bounds: &Bounds, point: Point, distance: f64) -> bool {
    let reach = STRETCH * distance;
    let cube = point.map(|x| Interval::point(x) + Interval::new(-reach, reach));
    let mut sides = cube.iter().zip(bounds.rounded()).take(bounds.dimension());
    // A face of the box may close a solid.
    let is_inside = sides.all(|(own, [lo, hi])| lo < own.lo() && own.hi() < hi);
    holds(f, &cube, None).is_some_and(|is_true| is_inside || !is_true)
}

/// Points near which a side changes sign, so that the condition changes too; and how near.
pub fn on_boundary(f: &Expression, bounds: &Bounds) -> (Vec<Point>, f64) {
    let sides = f.subtrees().into_iter().filter_map(|tree| match tree {
        Relation(_, side) => Some(&**side),
        _ => None,
    });
    let (mut points, mut error) = (Vec::new(), 0.0_f64);
    for side in sides {
        for (axis, start) in (0..bounds.dimension()).cycle().zip(random_points(bounds)).take(LINES)
        {
            let span = |from: f64, to: f64| {
                [0, 1, 2].map(|k| {
                    if k == axis { Interval::new(from, to) } else { Interval::point(start[k]) }
                })
            };
            let sign = |t: f64| sign(side, &span(t, t)).ok();
            let [lo, hi] = bounds.rounded()[axis];
            let stop = |k: u32| lo + (hi - lo) * (f64::from(k) + 0.37) / f64::from(STEPS + 1);
            for [mut from, mut to] in (0..STEPS).map(|k| [stop(k), stop(k + 1)]) {
                let first = sign(from);
                let changes = |t: f64| first.zip(sign(t)).is_some_and(|(a, b)| a != b);
                for _ in (0..HALVINGS).filter(|_| first.is_some()) {
                    let middle = from.midpoint(to);
                    *if sign(middle) == first { &mut from } else { &mut to } = middle;
                }
                // Where a side has an enclosure it is continuous, so it has a zero there.
                let around = span(from, to);
                let values = [Ordering::Less, Ordering::Equal, Ordering::Greater]
                    .map(|sign| holds(f, &around, Some((side, sign))));
                let is_false_beside = values[0] == Some(false) || values[2] == Some(false);
                if changes(to)
                    && value(side, &around).is_ok()
                    && is_false_beside
                    && values.contains(&Some(true))
                {
                    points.push(around.map(Interval::lo));
                    error = error.max(to - from);
                }
            }
        }
    }
    (points, error)
}

#[test]
fn the_boundary_of_a_half_disc_is_found_and_its_continuation_is_not() {
    let [x, y] = [0, 1].map(Variable);
    let f =
        Join("and", vec![(x.pow(2) + y.pow(2) - crate::expression::number(1)).is("<="), y.is(">")]);
    let bounds = "-2,2,-2,2".parse().unwrap();
    let (points, error) = on_boundary(&f, &bounds);
    assert!(points.len() > 4 && error < 1e-5);
    for [x, y, _] in points {
        assert!(
            ((x.hypot(y) - 1.0).abs() <= error && y > 0.0) || (y.abs() <= error && x.abs() < 1.0)
        );
    }
    assert!(
        inside_and_out(&f, &bounds)
            .iter()
            .all(|&([x, y, _], is_in)| is_in == (x.hypot(y) < 1.0 && y > 0.0))
    );
}
