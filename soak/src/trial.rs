//! The laws that the three meshes of a case must obey.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use isotopy::{Certified, Condition, Context, Error, Reason};

use crate::case::{Case, Mode};
use crate::distance::Simplices;
use crate::expected::{self, Expected};
use crate::{solid, truth};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Law {
    /// There is a mesh: no error and no panic.
    Answers,
    /// Analytic input is not called undecided, unless it may be degenerate.
    Decides,
    /// The answer is the one that is [expected](Expected).
    Known,
    /// The first mesh that was built passed the run's own checks. A retry would hide a fault.
    NeedsNoRetry,
    /// The whole mesh is valid, and its report is what a fresh count on the mesh gives.
    Valid,
    /// All modes report the same.
    SameReport,
    /// The stated distance is at most the one asked for, and the meshes are within the sum of
    /// their distances of each other.
    Near,
    /// The labelled singular sets of the meshes are as near to each other.
    LabelsNear,
    /// The exact points of the set on some lines are within the stated distance of the mesh.
    Covers,
    /// Within the stated distance of a point of the mesh, the condition is not plainly constant.
    Touches,
    /// A point that is not near the mesh is inside it just if the condition is true there, and the
    /// bounds on the volume overlap in all modes.
    Encloses,
}

/// A broken law, and the mode whose command shows it.
#[derive(Clone, Debug)]
pub struct Fault {
    pub law: Law,
    pub mode: Mode,
    pub message: String,
}

#[derive(Debug)]
pub enum Outcome {
    Passed,
    /// It was called undecided, as it may be.
    Refused,
    /// This mode ran out of time, so nothing is known.
    Slow(Mode),
    Failed(Fault),
}

pub fn require(
    holds: bool,
    law: Law,
    mode: Mode,
    say: impl FnOnce() -> String,
) -> Result<(), Outcome> {
    if holds { Ok(()) } else { Err(failed(law, mode, say())) }
}

pub fn failed(law: Law, mode: Mode, message: impl ToString) -> Outcome {
    Outcome::Failed(Fault { law, mode, message: message.to_string() })
}

/// Meshes a case in every mode, each within a time limit.
pub fn run(case: &Case, limit: Duration) -> Outcome {
    if matches!(case.expected, Expected::Refusal) {
        let mut outcomes = Mode::ALL.into_iter().filter_map(|mode| mesh(case, mode, limit).err());
        return outcomes.find(|own| !matches!(own, Outcome::Refused)).unwrap_or(Outcome::Refused);
    }
    let until_first_fault = || {
        let topology = mesh(case, Mode::Topology, limit)?;
        let again = |mode| mesh(case, mode, limit).map_err(|outcome| after_a_mesh(outcome, mode));
        let (eps, tolerance) = (again(Mode::Eps)?, again(Mode::Tolerance)?);
        // The modes are compared with each other, and this one has the closest bounds on a volume.
        expected::check(case, &tolerance, Mode::Tolerance, limit)?;
        compare(case, [&topology, &eps, &tolerance])
    };
    until_first_fault().err().unwrap_or(Outcome::Passed)
}

/// The outcome of a mode, given that `topology` has proved that there is no reason to refuse.
fn after_a_mesh(outcome: Outcome, mode: Mode) -> Outcome {
    match outcome {
        Outcome::Refused => failed(Law::Decides, mode, "it is refused, but not by `topology`"),
        _ => outcome,
    }
}

/// The outcome for an error of the product.
fn unanswered(case: &Case, mode: Mode, error: Error) -> Outcome {
    match error.reason() {
        Reason::Undecided { .. } if case.expected.allows_refusal() => Outcome::Refused,
        Reason::Undecided { .. } => failed(Law::Decides, mode, error),
        _ => failed(Law::Answers, mode, error),
    }
}

/// Does some work on the condition of a case, within a time limit. An error of its own is returned
/// inside.
pub fn attempt<T>(
    case: &Case,
    mode: Mode,
    limit: Duration,
    work: impl FnOnce(&Condition, Context) -> Result<T, Error>,
) -> Result<Result<T, Error>, Outcome> {
    let context = Context::new().with_time_limit(limit);
    let work = || work(&isotopy::parse_condition(&case.f.to_string())?, context.clone());
    match catch_unwind(AssertUnwindSafe(work)) {
        Ok(Err(_)) if context.check().is_err() => Err(Outcome::Slow(mode)),
        Ok(answer) => Ok(answer),
        Err(_) => Err(failed(Law::Answers, mode, "it panicked")),
    }
}

/// Meshes a case in one mode, and applies the laws that concern one mesh.
pub fn mesh(case: &Case, mode: Mode, limit: Duration) -> Result<Certified, Outcome> {
    let work = |set: &Condition, context| {
        isotopy::mesh_set(set, &case.bounds, &case.options(mode).context(context))
    };
    let result = attempt(case, mode, limit, work)?;
    let result = result.map_err(|error| unanswered(case, mode, error))?;
    let may_answer = !matches!(case.expected, Expected::Refusal);
    require(may_answer, Law::Known, mode, || "it is certified, but cannot be decided".to_owned())?;
    let retries = result.statistics().failed_checks();
    require(retries == 0, Law::NeedsNoRetry, mode, || format!("{retries} meshes failed a check"))?;
    result.mesh().validate().map_err(|defect| failed(Law::Valid, mode, defect))?;
    let counted = match result.volume() {
        Some(_) => {
            isotopy_solid::topology(result.mesh()).map_err(|e| failed(Law::Valid, mode, e))?
        }
        None => result.mesh().topology(),
    };
    let (reported, counted) = (result.topology(), &counted);
    require(reported == counted, Law::Valid, mode, || format!("{reported:?} is {counted:?}"))?;
    Ok(result)
}

/// Applies the laws that relate the results of the modes, given in the order of [`Mode::ALL`].
fn compare(case: &Case, [topology, eps, tolerance]: [&Certified; 3]) -> Result<(), Outcome> {
    let mut allowed = 0.0;
    for (result, mode, asked) in
        [(eps, Mode::Eps, case.eps), (tolerance, Mode::Tolerance, case.tolerance)]
    {
        let [found, expected] = [result, topology].map(report);
        let say = || format!("it reports {found}, but `topology` reports {expected}");
        require(found == expected, Law::SameReport, mode, say)?;
        let stated = result.distance().unwrap_or(f64::INFINITY);
        require(stated <= asked, Law::Near, mode, || format!("it states a distance of {stated}"))?;
        touches(case, result, mode)?;
        allowed += stated;
    }
    // Each mesh is within its stated distance of the set, so the triangle inequality applies.
    let meshes = [eps.mesh(), tolerance.mesh()];
    for (law, what, [a, b]) in [
        (Law::Near, "mesh", meshes.map(Simplices::whole)),
        (Law::LabelsNear, "labelled set", meshes.map(Simplices::singular)),
        (Law::LabelsNear, "set of creases", meshes.map(Simplices::creases)),
    ] {
        let apart = a.farthest_from(&b).max(b.farthest_from(&a));
        let say = || format!("its {what} is {apart:e} from that for --eps {:?}", case.eps);
        require(apart <= allowed, law, Mode::Tolerance, say)?;
    }
    // Two meshes could miss the same part of the set. Points found without them would show that.
    let (points, error) = points_of(case, topology)?;
    let apart = Simplices::points(&points).farthest_from(&Simplices::whole(tolerance.mesh()));
    let say = || format!("a point of the set is {apart:e} from it");
    require(Some(apart - error) <= tolerance.distance(), Law::Covers, Mode::Tolerance, say)?;
    encloses(case, [topology, eps, tolerance])
}

/// Points of the boundary of a case's set that no mesh helped to find, and how far off they may be.
pub fn points_of(case: &Case, result: &Certified) -> Result<(Vec<[f64; 3]>, f64), Outcome> {
    if result.condition().is_some() {
        return Ok(truth::on_boundary(&case.f, &case.bounds));
    }
    let points = crate::points::on_lines(result.polynomial(), &case.bounds);
    Ok((points.map_err(|error| failed(Law::Answers, Mode::Topology, error))?, 0.0))
}

fn touches(case: &Case, result: &Certified, mode: Mode) -> Result<(), Outcome> {
    let stated = result.distance().unwrap_or(f64::INFINITY);
    let is_stray = |&point: &[f64; 3]| truth::is_clear(&case.f, &case.bounds, point, stated);
    let stray = Simplices::whole(result.mesh()).sample().find(is_stray);
    stray
        .map_or(Ok(()), |at| Err(failed(Law::Touches, mode, format!("{at:?} is far from the set"))))
}

fn encloses(case: &Case, results @ [_, eps, _]: [&Certified; 3]) -> Result<(), Outcome> {
    let volumes: Vec<_> = results.iter().filter_map(|result| result.volume()).collect();
    let overlap = volumes.iter().all(|a| volumes.iter().all(|b| a[0] <= b[1]));
    require(overlap, Law::Encloses, Mode::Eps, || format!("the volumes are {volumes:?}"))?;

    let simplices = Simplices::whole(eps.mesh());
    for (point, is_inside) in truth::inside_and_out(&case.f, &case.bounds) {
        if Some(Simplices::points(&[point]).farthest_from(&simplices)) > eps.distance() {
            let winding = solid::winding(eps.mesh(), point);
            let holds = (winding - f64::from(u8::from(is_inside))).abs() < 0.01;
            require(holds, Law::Encloses, Mode::Eps, || {
                format!("it winds {winding} times about {point:?}")
            })?;
        }
    }
    Ok(())
}

/// The part of a report that is invariant under homeomorphisms of the box that keep each face.
fn report(result: &Certified) -> String {
    fn sorted<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
        let mut items: Vec<T> = items.collect();
        items.sort();
        items
    }
    let (topology, singular) = (result.topology(), result.singular_set());
    let components = topology.components().iter();
    let components = sorted(components.map(|c| (c.betti(), c.dimension(), c.faces().bits())));
    let points = sorted(singular.points().iter().map(|point| point.link()));
    let arcs = sorted(singular.arcs().iter().map(|arc| (arc.half_sheets(), arc.is_closed())));
    let regions = topology.regions();
    let branches = sorted(result.branch_points().iter().map(|point| point.branches()));
    let (boundary, pieces) = (result.mesh().topology().betti(), result.mesh().pieces());
    format!(
        "{regions} regions, components {components:?}, points {points:?}, arcs {arcs:?}, \
         branches {branches:?}, boundary {boundary:?}, pieces {pieces:?}"
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::expression::{Expression, call};

    /// The law that is broken if the mesh under a tolerance is that of another equation.
    fn broken(honest: &str, passed_off: &str) -> Option<Law> {
        let case = Case { eps: 0.3, ..Case::simple(Expression::Variable(0), "-2,2,-2,2,-2,2") };
        let mesh = |f: &str, mode| {
            isotopy::mesh(&isotopy::parse(f).unwrap(), &case.bounds, &case.options(mode)).unwrap()
        };
        let [topology, eps] = [Mode::Topology, Mode::Eps].map(|mode| mesh(honest, mode));
        match compare(&case, [&topology, &eps, &mesh(passed_off, Mode::Tolerance)]) {
            Err(Outcome::Failed(fault)) => Some(fault.law),
            _ => None,
        }
    }

    #[test]
    fn each_comparison_can_fail() {
        let inlaid = |square: &str| format!("z*(z^2+(x^2+y^2-{square})^2)");
        assert_eq!(broken(&inlaid("3"), &inlaid("3")), None);
        assert_eq!(broken(&inlaid("3"), "z"), Some(Law::SameReport));
        assert_eq!(broken("z", "z-1"), Some(Law::Near));
        assert_eq!(broken("z", "z-2/5"), Some(Law::Covers));
        assert_eq!(broken(&inlaid("3"), &inlaid("1/2")), Some(Law::LabelsNear));
    }

    #[test]
    fn a_mesh_that_strays_from_the_set_is_noticed() {
        let [x, y] = [0, 1].map(Expression::Variable);
        let case = Case::simple((y - call("sin", x)).is("="), "-3,3,-3,3");
        let is_refused = |text: &str| {
            let set = isotopy::parse_condition(text).unwrap();
            let result = isotopy::mesh_set(&set, &case.bounds, &case.options(Mode::Eps)).unwrap();
            touches(&case, &result, Mode::Eps).is_err()
        };
        assert_eq!(["y = sin x", "y = 2 sin x"].map(is_refused), [false, true]);
    }

    #[test]
    fn a_solid_on_the_wrong_side_is_noticed() {
        let f = Expression::Variable(0).is("<=");
        let case = Case { eps: 0.6, ..Case::simple(f, "-2,2,-2,2,-2,2") };
        let is_refused = |text: &str| {
            let set = isotopy::parse_condition(text).unwrap();
            let result = isotopy::mesh_set(&set, &case.bounds, &case.options(Mode::Eps)).unwrap();
            encloses(&case, [&result; 3]).is_err()
        };
        assert_eq!(["x <= 0", "x >= 0"].map(is_refused), [false, true]);
    }
}
