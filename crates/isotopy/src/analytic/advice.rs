//! The message for a set that could not be decided, with a nearby one that can.
//!
//! A suggestion is made only after its topology has been proved.

use isotopy_condition::{Condition, Expression, Formula, Logic};
use isotopy_interval::Bounds;
use isotopy_poly::{Context, Poly, Rational};
use isotopy_pvmesh::Obstacle;

use super::boxes;
use crate::pipeline::Run;
use crate::summary::{exact, place};
use crate::{Error, Guarantee, Options, Reason};

/// The most changes that are tried. One that fails takes about as long as the set itself did.
const MOST_TRIALS: usize = 6;
/// A trial may take this many simplices, and so many unsettled cells.
const TRIAL_SIZE: u64 = 200_000;
/// What is added to the right side of a relation, in hundredths.
const NUDGES: [i32; 2] = [1, -1];
/// The steps by which the faces of a box are moved out: all alike, and then so that no symmetry is left.
const OUTWARD: [[i32; 6]; 2] = [[1; 6], [1, 2, 3, 1, 2, 4]];
/// A longer relation is named by its number.
const LONGEST_ECHOED: usize = 120;

/// A change to what was asked for.
enum Change {
    /// The relation with this number gets so much more on its right side.
    Constant(usize, Rational),
    Box(Bounds),
}

/// An error with its place, its cause and a way out, if it is that a set is undecided.
pub(crate) fn explained(
    error: Error,
    condition: &Condition,
    bounds: &Bounds,
    context: &Context,
) -> Error {
    let (Reason::Undecided { near }, Some(obstacle)) = (error.reason(), error.obstacle) else {
        return error;
    };
    let without = boxes::without(near, bounds).into_iter().map(Change::Box);
    let changes: Vec<_> = match obstacle {
        Obstacle::Tangency => {
            let larger = OUTWARD.into_iter().filter_map(|steps| boxes::larger(bounds, steps));
            larger.map(Change::Box).chain(constants(condition)).collect()
        }
        Obstacle::Singular | Obstacle::Contact => {
            constants(condition).take(MOST_TRIALS - 2).chain(without).collect()
        }
        _ => without.take(MOST_TRIALS - 1).chain(boxes::smaller(bounds).map(Change::Box)).collect(),
    };
    let mut trials = changes.iter().take(MOST_TRIALS);
    let help = trials.find_map(|change| suggestion(change, condition, bounds, context));
    let help = help.unwrap_or_else(|| "try a box without that place, or another constant".into());
    let message = format!(
        "near {}, {obstacle}; that can be decided only for algebraic input\nhelp: {help}",
        place(near, bounds)
    );
    Error::new(error.reason(), message)
}

/// The words for a change, if the set can be proved with it and is not empty.
fn suggestion(
    change: &Change,
    condition: &Condition,
    bounds: &Bounds,
    context: &Context,
) -> Option<String> {
    let (condition, bounds, words) = match change {
        Change::Constant(number, more) => {
            let changed = nudged(condition, &mut 0, (*number, more), context)?;
            let text = isotopy_equation::print_relation(changed.relations().get(*number)?);
            let words = match text.len() {
                ..=LONGEST_ECHOED => format!("it can be proved with {text}"),
                _ => format!(
                    "it can be proved with {} added to the right side of relation {}",
                    exact(more),
                    number + 1
                ),
            };
            (changed, bounds, words)
        }
        Change::Box(other) => {
            let sides = (0..other.dimension()).flat_map(|axis| [other.lo(axis), other.hi(axis)]);
            let text = sides.map(exact).collect::<Vec<_>>().join(",");
            (condition.clone(), other, format!("it can be proved in the box {text}"))
        }
    };
    let options = Options::new().context(context.clone()).max_triangles(TRIAL_SIZE);
    let formula = Formula::new(&condition, context).ok()?;
    let run = Run::new(bounds, &options);
    let result = super::certify(run, &condition, &formula, (Guarantee::Topology, None)).ok()?;
    result.set_dimension().map(|_| words)
}

/// The analytic relations go first.
fn constants(condition: &Condition) -> impl Iterator<Item = Change> + use<> {
    let relations = condition.relations();
    let mut numbers: Vec<_> = (0..relations.len()).collect();
    numbers.sort_by_key(|&k| !relations[k].sides().iter().any(Expression::is_analytic));
    let changes = |k| NUDGES.map(|nudge| Change::Constant(k, Rational::from_signeds(nudge, 100)));
    numbers.into_iter().flat_map(changes)
}

/// A condition with more on the right side of one relation. `passed` counts those before it.
fn nudged(
    condition: &Condition,
    passed: &mut usize,
    (number, more): (usize, &Rational),
    context: &Context,
) -> Option<Condition> {
    let (members, join): (_, fn(_, _) -> _) = match condition.logic() {
        Logic::All(members) => (members, Condition::and),
        Logic::Any(members) => (members, Condition::or),
        Logic::Relation(relation) if std::mem::replace(passed, *passed + 1) == number => {
            let [left, right] = relation.sides().clone();
            let more = Poly::constant(more.clone());
            let right = match right.as_polynomial() {
                Some(poly) => (poly + &more).into(),
                None => Expression::sum([right, more.into()]).ok()?,
            };
            return Condition::relation(left, relation.comparison(), right, context).ok();
        }
        _ => return Some(condition.clone()),
    };
    let mut members = members.iter().map(|member| nudged(member, passed, (number, more), context));
    let first = members.next()??;
    members.try_fold(first, |so_far, next| join(so_far, next?).ok())
}
