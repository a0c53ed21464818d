//! Greedy simplification of a case that fails.

use isotopy::Bounds;

use crate::case::{Case, rounded};
use crate::expected::Expected;

/// How many simpler cases may be tried for one failure. Each is meshed three times.
const BUDGET: usize = 300;

/// Takes simpler cases for as long as one `fails` and the budget lasts. Returns the last that
/// failed, with its fault.
pub fn shrink<F>(mut case: Case, mut fault: F, fails: impl Fn(&Case) -> Option<F>) -> (Case, F) {
    // What is known of one case does not hold of a simpler one.
    case.expected = Expected::Mesh;
    let mut budget = BUDGET;
    loop {
        let found = simpler(&case).into_iter().take(budget).find_map(|candidate| {
            budget -= 1;
            fails(&candidate).map(|fault| (candidate, fault))
        });
        match found {
            Some(smaller) => (case, fault) = smaller,
            None => return (case, fault),
        }
    }
}

/// The cases one step simpler, the largest steps first.
fn simpler(case: &Case) -> Vec<Case> {
    let mut cases = Vec::new();
    if case.projection.is_some() || !case.local_nodes {
        cases.push(Case { projection: None, local_nodes: true, ..case.clone() });
    }
    for old in case.f.subtrees() {
        let equations = old.simpler().into_iter().map(|new| case.f.replace(old, &new));
        // The zero polynomial is refused, which is not the failure in hand.
        let equations = equations.filter(|f| {
            let condition = isotopy::parse_condition(&f.to_string());
            condition.is_ok_and(|own| own.as_equation().is_none_or(|f| !f.is_zero()))
        });
        cases.extend(equations.map(|f| Case { f, ..case.clone() }));
    }
    // The unit cube as the box, with the distances scaled to it.
    let sides = (0..case.bounds.dimension()).map(|_| ((-1).into(), 1.into()));
    let bounds = Bounds::new(sides).expect("the sides ascend");
    if bounds != case.bounds {
        let scale = bounds.diagonal() / case.bounds.diagonal();
        let [eps, tolerance] = [case.eps, case.tolerance].map(|d| rounded(d * scale, 3));
        cases.push(Case { bounds, eps, tolerance, ..case.clone() });
    }
    let [eps, tolerance] = [case.eps, case.tolerance].map(|distance| rounded(distance, 1));
    cases.extend((eps != case.eps).then(|| Case { eps, ..case.clone() }));
    cases.extend((tolerance != case.tolerance).then(|| Case { tolerance, ..case.clone() }));
    cases
}

#[test]
fn only_what_the_fault_needs_is_left() {
    use crate::expression::{Expression::Variable, fraction};

    let [x, y, z] = [0, 1, 2].map(Variable);
    let f = (x.pow(2) + fraction(-22, 7) * y.pow(9) * z.clone()) * (x + z - fraction(1, 3));
    let case =
        Case { eps: 0.7, tolerance: 0.7, local_nodes: false, ..Case::simple(f, "-2,3,-1,5,0,1") };
    let degree = |case: &Case| isotopy::parse(&case.f.to_string()).unwrap().degree(isotopy::Var::Y);
    let (small, fault) = shrink(case, 9, |case| Some(degree(case)).filter(|&degree| degree >= 4));
    assert_eq!(
        small.command(crate::case::Mode::Eps),
        "isotopy mesh 'y^4' --box -1,1,-1,1,-1,1 --eps 0.3"
    );
    assert_eq!(fault, 4);
}
