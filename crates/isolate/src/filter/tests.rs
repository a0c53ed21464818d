use isotopy_interval::enclosure::{Double, Enclosure, Single};
use isotopy_poly::{Context, Poly, Var};

use super::*;
use crate::Solver;

fn poly(text: &str) -> Poly {
    text.parse().unwrap()
}

fn float(text: &str) -> FloatPoly {
    FloatPoly::new(&poly(text)).unwrap()
}

/// The roots in `0 ≤ z ≤ 1` over the point `(x, 0)`.
fn line(f: &str, repeated: Option<(&str, u32)>, x: f64, is_root: [bool; 2]) -> Option<Line> {
    let through = [x, 0.0, 0.0].map(Single::exact);
    let segment = Segment { axis: 2, through, range: [0.0, 1.0].map(Single::exact) };
    let part = repeated.map(|(part, power)| (float(part), power));
    let repeated = part.as_ref().map(|(part, power)| (part, *power));
    Line::new(&float(f), repeated, segment, is_root, &Context::new())
}

#[test]
fn the_multiple_roots_over_a_curve_and_whether_they_are_singular() {
    let solver = Solver::default();
    for (f, curve, highest, multiplicity, is_singular) in [
        ("x^2 + y^2 + z^2 - 1", "x^2 + y^2 - 1", "z", 2, false),
        ("(x^2 + y^2 - 1)^3 + (y^2 + z^2 - 1)^2", "x^2 + y^2 - 1", "y^2 + z^2 - 1", 2, true),
        ("(z - x)^3*(z + 1)^2 + y^2", "y", "z - x", 3, true),
        ("(z - x)^3 + y", "y", "z - x", 3, false),
        ("y*z^3 + (z - x)^2", "y", "z - x", 2, false),
    ] {
        let (f, curve) = (poly(f), poly(curve));
        let roots = solver.multiple_roots(&f, Var::Z, &curve).unwrap();
        assert_eq!(
            (&roots.highest, roots.multiplicity),
            (&poly(highest).normalized(), multiplicity)
        );
        assert_eq!(solver.are_singular(&f, Var::Z, &curve, &roots.highest).unwrap(), is_singular);
    }
}

#[test]
fn a_line_has_an_answer_only_if_all_that_is_special_was_named() {
    let f = "(3*z - 1)^2*(3*z - 2)*(z - 1)";
    assert!(line(f, None, 0.0, [false, true]).is_none());
    assert!(line(f, Some(("3*z - 1", 2)), 0.0, [false; 2]).is_none());
    let line = line(f, Some(("3*z - 1", 2)), 0.0, [false, true]).unwrap();
    assert_eq!(line.sections().len(), 4);
    for ((thirds, section), multiplicity) in (0..).zip(line.sections()).zip([0, 2, 1, 1]) {
        assert!((3.0 * section.at.mid() - f64::from(thirds)).abs() < 1e-12);
        assert_eq!(section.multiplicity, multiplicity);
    }
    assert_eq!([0, 1, 2].map(|gap| line.is_positive_above(gap)), [true, true, false]);
}

#[test]
fn roots_tend_to_an_end_only_from_the_side_on_which_they_are_inside() {
    // At x = 0 the root z = x leaves by the bottom and z = 1 + x by the top, as a pair is born.
    let f = "(z - x)*(z - 1 - x)*((2*z - 1)^2 - x)";
    let target = line(f, Some(("2*z - 1", 2)), 0.0, [true; 2]).unwrap();
    let limits = |x| line(f, None, x, [false; 2]).unwrap().limits(&target).unwrap().to_vec();
    assert_eq!(limits(0.01), [0, 0, 1, 1, 2]);
    assert_eq!(limits(-0.01), [0, 2, 2]);
}

#[test]
fn a_segment_may_start_at_a_cusp_but_not_pass_through_the_curve() {
    let cusp = float("y^2 - x^3*z");
    let misses = |from: [f64; 2], to: [f64; 2], order| {
        let ends = [from, to].map(|end| end.map(Single::exact));
        cusp.misses_segment(ends, Single::int(1), order, &Context::new())
    };
    assert!(misses([0.0, 0.0], [0.5, 0.5], 2) && misses([0.5, 0.0], [2.0, 1.0], 0));
    assert!(!misses([0.0, 0.0], [2.0, 2.0], 2) && !misses([0.0, 0.0], [0.5, 0.5], 0));
    assert!(!misses([1.0, -2.0], [1.0, 2.0], 0));
}

#[test]
fn roots_and_crossings_are_enclosed_to_twice_the_bits() {
    let is_root_of_half = |x: Double| {
        x.radius() < 1e-22 && x.mul(&x).scaled(1).sub(&Double::int(1)).is_positive().is_none()
    };
    let (circle, one) = (float("x^2 + y^2 - z"), Double::int(1));
    let [x, y] =
        FloatPoly::crossing([(&circle, one), (&float("x - y"), one)], [0.6, 0.9], 1e-9).unwrap();
    let near = y.to_single().add(&Single::exact(1e-14).symmetric());
    assert!(
        [x, y, circle.polish(1, [x, one, one], near).unwrap()].into_iter().all(is_root_of_half)
    );
    let tangent = float("y - 1");
    assert!(FloatPoly::crossing([(&circle, one), (&tangent, one)], [0.1, 0.9], 1e-9).is_none());
}
