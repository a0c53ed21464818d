use crate::{Context, Reason, fit_ball, fit_bounds, fit_set_bounds, parse, parse_condition};

fn sides(text: &str, dimension: usize) -> Vec<[f64; 2]> {
    let bounds = fit_set_bounds(&parse_condition(text).unwrap(), dimension, &Context::new());
    bounds.unwrap().rounded()[..dimension].to_vec()
}

#[test]
fn a_set_that_ends_is_framed_whole_and_snugly() {
    let unit = [-1.0, 1.0];
    let cases: &[(&str, &[[f64; 2]])] = &[
        ("x^2 + z^2 <= 1 and y^2 + z^2 <= 1", &[unit; 3]),
        ("x^2 + y^2 + z^2 = 4 and (x-1)^2 + y^2 = 1", &[[0.0, 2.0], unit, [-2.0, 2.0]]),
        ("(sqrt(x^2 + y^2) - 1)^2 + z^2 = 1/4", &[[-1.5, 1.5], [-1.5, 1.5], [-0.5, 0.5]]),
        ("x^2 + (y - sqrt(|x|))^2 = 1", &[unit, [-1.0, 1.573]]),
        ("|x| + |y| + |z| <= 1", &[unit; 3]),
        ("max(|x - 500|, |y|, |z|) = 1/100", &[[499.99, 500.01], [-0.01, 0.01], [-0.01, 0.01]]),
        ("x^2 + y^2 = 1e-12 and z = 0", &[[-1e-6, 1e-6], [-1e-6, 1e-6], [0.0, 0.0]]),
        ("sqrt(x^2 + y^2) <= z <= 30", &[[-30.0, 30.0], [-30.0, 30.0], [0.0, 30.0]]),
        ("x^2 <= y <= 100x", &[[0.0, 100.0], [0.0, 1e4]]),
        ("x^(2/3) + y^(2/3) = 1", &[unit; 2]),
        ("x^2 + y^2 <= sqrt(2) or (x - 40)^2 + y^2 <= 0", &[[-1.189, 40.0], [-1.189, 1.189]]),
    ];
    let widest = |sides: &[[f64; 2]]| sides.iter().map(|[lo, hi]| hi - lo).fold(0.0, f64::max);
    for &(text, extent) in cases {
        let found = sides(text, extent.len());
        let holds = |(own, true_): (&[f64; 2], &[f64; 2])| own[0] < true_[0] && true_[1] < own[1];
        assert!(found.iter().zip(extent).all(holds), "{text}: {found:?}");
        assert!(widest(&found) < 1.35 * widest(extent), "{text}: {found:?}");
    }
}

#[test]
fn any_other_set_shows_a_telling_point() {
    let cases: &[(&str, &[f64], f64)] = &[
        ("y >= 1/x", &[-1.0, -1.0], 5.0),
        ("y >= 1e-6/x", &[1e-3, 1e-3], 5e-3),
        ("y = x^2 and z = x^3", &[1.0, 1.0, 1.0], 5.0),
        ("x^2 + y^2 >= 100", &[10.0, 0.0], 30.0),
        ("z = x^2 + y^2 and x >= 10", &[10.0, 0.0, 100.0], 500.0),
        ("x = 3 and y = 4", &[3.0, 4.0], 10.0),
        ("x > 1 and x < 0", &[0.0, 0.0], 5.0),
        ("1 > 0", &[0.0, 0.0], 5.0),
    ];
    for &(text, point, most) in cases {
        let found = sides(text, point.len());
        let shows = |([lo, hi], at): (&[f64; 2], &f64)| lo < at && at < hi && hi - lo < 2.0 * most;
        assert!(found.iter().zip(point).all(shows), "{text}: {found:?}");
    }
}

#[test]
fn a_ball_holds_the_corners_of_a_cube() {
    let cube = parse_condition("max(|x - 10|, |y|, |z|) <= 1").unwrap();
    let (centre, radius) = fit_ball(&cube, 3, &Context::new()).unwrap();
    assert_eq!(centre, [10, 0, 0]);
    assert!(&radius * &radius > 3 && radius < 2.3, "{radius}");
}

#[test]
fn an_equation_keeps_its_box() {
    let (text, context) = ("y^2 = x^2 (x + 900)", Context::new());
    assert_eq!(
        fit_set_bounds(&parse_condition(text).unwrap(), 2, &context).unwrap(),
        fit_bounds(&parse(text).unwrap(), 2, &context).unwrap()
    );
}

const BARTH_DECIC: &str = "p = (1 + sqrt(5))/2; r = x^2 + y^2 + z^2; 8(x^2 - p^4 y^2)(y^2 - p^4 z^2)\
    (z^2 - p^4 x^2)(2(x^4 + y^4 + z^4) - r^2) + (3 + 5p)(r - 1)^2 (r - 2 + p)^2";

/// Labs's septic, given the definition of its parameter a.
fn septic(definition: &str) -> String {
    format!(
        "{definition}; q = x^2 + y^2; x(x^6 - 21x^4 y^2 + 35x^2 y^4 - 7y^6) + 7z(q^3 - 8z^2 q^2 + \
        16z^4 q) - 64z^7 = (z + 49a^2 - 7a + 50)((z + 1)q + (-12/7 a^2 - 384/49 a - 8/7)z^3 + \
        (-32/7 a^2 + 24/49 a - 4)z^2 + (-4a^2 + 24/49 a - 4)z - 8/7 a^2 + 8/49 a - 8/7)^2"
    )
}

/// Checks that the box holds a point and its opposite, and is at most `room` times as large on each
/// axis.
fn check_reach(text: &str, reach: &[f64], room: f64) {
    let found = sides(text, reach.len());
    let fits =
        |([lo, hi], &at): (&[f64; 2], &f64)| *lo < -at && at < *hi && hi - lo <= 2.0 * room * at;
    assert!(found.iter().zip(reach).all(fits), "{text}: {found:?}");
}

#[test]
fn a_singular_curve_or_a_slight_smoothing_of_one_is_no_landmark() {
    for text in ["y z (x^2 + y - z)", "x^2 - y^2 z + 0.000001", "x^2 y^2 = z^3 + 1e-9"] {
        check_reach(text, &[1.0; 3], 3.0);
    }
}

#[test]
fn a_crowd_of_nodes_is_held_without_what_is_remote_from_it() {
    // The outermost nodes of the decic are √(2 + φ) from the centre, and reach 1.851 along an axis.
    check_reach(BARTH_DECIC, &[1.852; 3], 2.0);
    // The septic has stationary points as far out as 240. Rounding opens its farthest nodes.
    check_reach(&septic("a = -0.14010685"), &[4.0; 3], 2.0);
    check_reach(&septic("a = root(7t^3 + 7t + 1, -0.14)"), &[10.0; 3], 2.0);
    let (centre, radius) =
        fit_ball(&parse_condition(BARTH_DECIC).unwrap(), 3, &Context::new()).unwrap();
    assert!(centre == [0, 0, 0] && radius > 1.903, "{radius}");
}

#[test]
fn a_shape_that_misses_the_centre_shows_more_than_its_tip() {
    check_reach("z^2 = x^2 + y^2 + 1", &[2.0; 3], 2.0);
    check_reach("y = x^2 + 1e6", &[1e3, 2e6], 2.0);
}

#[test]
fn a_line_shows_its_intercepts_and_its_slope() {
    check_reach("y = 2x + 1", &[1.0, 1.0], 3.0);
    check_reach("y >= 2x + 1", &[1.0, 1.0], 3.0);
    check_reach("x/30 + y/400 = 1", &[400.0, 400.0], 3.0);
    assert_eq!(sides("x = 0", 2), [[-2.0, 2.0]; 2]);
}

#[test]
fn a_sliver_gets_a_rectangle_but_a_ball_stays_round() {
    // Its roots are ±√30, and it turns at heights of ±20√10.
    check_reach("y = x^3 - 30x", &[5.48, 63.3], 2.0);
    check_reach("y <= x^3 - 30x", &[5.48, 63.3], 2.0);
    check_reach("x = y^3 - 30y", &[63.3, 5.48], 2.0);
    check_reach("x^2 + 1e6 y^2 = 1", &[1.0, 1e-3], 1.35);
    check_reach("x^2 + 16y^2 = 1", &[1.0, 1.0], 1.35);
    let cubic = parse_condition("y = x^3 - 30x").unwrap();
    assert!(fit_ball(&cubic, 2, &Context::new()).unwrap().1 > 63.4);
}

#[test]
fn a_far_intercept_does_not_flatten_the_turns_of_a_graph() {
    // It turns at heights of at most 3.64, and meets the y axis at −120.
    check_reach("y = (x - 1)(x - 2)(x - 3)(x - 4)(x - 5)", &[5.0, 3.64], 3.0);
    // This one is below −639 at x = 1.3, in a trough far narrower than it is deep.
    let product: String = (1..=8).map(|root| format!("(x - {root})")).collect();
    check_reach(&format!("y = {product}"), &[8.0, 639.0], 2.0);
}

#[test]
fn an_equation_that_ends_is_framed_where_it_is() {
    assert_eq!(sides("(x - 3)^2 + (y - 2)^2 = 4", 2), [[0.6, 5.4], [-0.4, 4.4]]);
    check_reach("x^4 + y^4 + z^4 = 1", &[1.0; 3], 1.35);
    check_reach("x^2 + 1e6 y^2 + 1e6 z^2 = 1", &[1.0; 3], 1.35);
}

#[test]
fn scaling_an_equation_scales_its_box() {
    for text in ["X^2 + Y^2 = Z", "X^2 + Y^2 + Z^3 = Z^2", "X^4 + Y^4 + Z^4 + 1 = 3 X Y Z + 2"] {
        let text = |unit: &str| format!("X = x/{unit}; Y = y/{unit}; Z = z/{unit}; {text}");
        let own = sides(&text("1"), 3)[0][1];
        for unit in [1e-30, 1e3, 1e100] {
            let ratio = sides(&text(&format!("{unit:e}")), 3)[0][1] / (own * unit);
            assert!((0.75..1.34).contains(&ratio), "{}: {ratio}", text("u"));
        }
    }
}

#[test]
fn a_shape_beyond_f64_is_an_error() {
    for text in ["x^2 + y^2 = 1e700", "x^2 + y^2 = 1e-700", "x y = 1e700", "x y = 1e-700"] {
        let error = fit_bounds(&parse(text).unwrap(), 2, &Context::new()).unwrap_err();
        assert_eq!(error.reason(), Reason::Bounds, "{text}");
    }
}
