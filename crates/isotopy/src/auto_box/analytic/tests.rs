use std::f64::consts::{E, PI, TAU};

use isotopy_condition::Formula;
use isotopy_interval::Bounds;

use super::clearance::Surfaces;
use crate::auto_box::view::Shape;
use crate::{Context, fit_ball, fit_set_bounds, parse_condition};

const GYROID: &str = "sin x cos y + sin y cos z + sin z cos x";

fn sides(text: &str, dimension: usize) -> Vec<[f64; 2]> {
    let bounds = fit_set_bounds(&parse_condition(text).unwrap(), dimension, &Context::new());
    bounds.unwrap().rounded()[..dimension].to_vec()
}

#[test]
fn what_repeats_is_shown_for_a_period_or_two() {
    let cases = [
        ("y = sin x", 2, TAU),
        ("y = 100 sin(20x)", 2, TAU / 20.0),
        ("y = sin x and x >= 50", 2, TAU),
        ("sin(pi x) + cos(pi y) = 1/2", 2, 2.0),
        (GYROID, 3, TAU),
        ("cos(x/10) + cos(y/10) + cos(z/10) <= 0", 3, 10.0 * TAU),
        ("e^z cos x = cos y", 3, TAU),
    ];
    for (text, dimension, period) in cases {
        let [lo, hi] = sides(text, dimension)[0];
        assert!((1.0..3.0).contains(&((hi - lo) / period)), "{text}: {lo} to {hi}");
    }
}

#[test]
fn a_box_holds_the_features_and_not_much_more() {
    // Each has a box around its features, and how many times as long a side may be.
    let arm = 3.0_f64.acosh();
    let cases: &[(&str, &[[f64; 2]], f64)] = &[
        ("cosh x + cosh y + cosh z = 5", &[[-arm, arm]; 3], 1.35),
        ("(x - 50)^2 + y^2 = pi", &[[50.0 - PI.sqrt(), 50.0 + PI.sqrt()], [-1.77, 1.77]], 1.35),
        ("y = 1000 + 100 sin x", &[[-PI, PI], [900.0, 1100.0]], 3.0),
        ("y = exp(-(x - 20)^2)", &[[19.0, 21.0], [0.0, 1.0]], 3.0),
        ("y = ln(x - 50)", &[[50.0, 50.0 + E], [-1.0, 1.0]], 5.0),
        ("y = tan x", &[[-PI, PI], [-1.0, 1.0]], 6.0),
        ("y = x^8 e^(-x)", &[[0.0, 8.0], [0.0, (8.0 / E).powi(8)]], 4.0),
        ("y = 1/(1 + 1000 e^(-x))", &[[4.0, 10.0], [0.1, 0.9]], 3.0),
        ("y = sin(e^x)", &[[0.0, 2.0], [-1.0, 1.0]], 4.0),
        ("y = sqrt(sin x)", &[[0.0, PI], [0.2, 1.0]], 6.0),
        ("y = cosh x", &[[-1.0, 1.0], [1.0, 2.0]], 6.0),
        ("y = pi x^2", &[[-0.2, 0.2], [0.0, 0.3]], 10.0),
        ("x^2 + y^2 = cosh(z)^2", &[[-1.0, 1.0]; 3], 5.0),
    ];
    for &(text, features, most) in cases {
        let found = sides(text, features.len());
        let shows = |([lo, hi], [from, to]): (&[f64; 2], &[f64; 2])| {
            lo < from && to < hi && hi - lo <= most * (to - from)
        };
        assert!(found.iter().zip(features).all(shows), "{text}: {found:?}");
    }
}

#[test]
fn clearance_is_the_distance_from_touching_in_half_sides() {
    let cases = [
        // Through a corner, along a face, and a hundredth clear of the crests.
        ("y = x + sin(pi x)", 2, 3.0, Shape::Box, 0.0),
        ("y = 2 sin x", 2, 2.0, Shape::Box, 0.0),
        ("z = 1.98 sin x cos y", 3, 2.0, Shape::Box, 0.01),
        // On the edge x = y = π/2 this is cos z = 1, which has a double root.
        ("cos x + cos y + cos z = 1", 3, PI / 2.0, Shape::Box, 0.0),
        ("y = cosh x", 2, 1.0, Shape::Ball, 0.0),
        ("z = cosh(x - 0.3) + cosh y - 1", 3, 0.5, Shape::Ball, 1.0),
        ("x + 2y + 2z = 3 pi", 3, PI / 1.01, Shape::Ball, 0.01),
    ];
    let context = Context::new();
    for (text, dimension, half, shape, expected) in cases {
        let formula = Formula::new(&parse_condition(text).unwrap(), &context).unwrap();
        let bounds = Bounds::from_f64(vec![[-half, half]; dimension]).unwrap();
        let found = Surfaces::new(&formula).clearance(&bounds, shape, &context).unwrap();
        assert!((found - expected).abs() < 0.002, "{text}: {found}");
    }
}

#[test]
fn no_corner_is_on_a_set_that_holds_the_diagonal() {
    let found = sides("sinh x = sinh y", 2);
    assert!(found[0].iter().all(|x| found[1].iter().all(|y| (x - y).abs() > 0.05)), "{found:?}");
}

#[test]
fn a_ball_holds_a_period() {
    let (centre, radius) = fit_ball(&parse_condition(GYROID).unwrap(), 3, &Context::new()).unwrap();
    assert!(centre.iter().all(|at| *at == 0) && radius > 4 && radius < 8, "{radius}");
}

#[test]
fn a_singular_or_empty_set_has_a_box() {
    let texts =
        ["y = sin(1/x)", "sin x = sin y", "sin x + sin y = 3", "y = e^(e^(e^x))", "y = x^x"];
    for text in texts {
        assert!(sides(text, 2).iter().all(|[lo, hi]| *lo <= 1.0 && *hi >= 1.0), "{text}");
    }
}
