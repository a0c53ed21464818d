//! Conditions with sines, exponentials and logarithms: what is proved, and what is refused.

use isotopy::{Design, ErrorKind, Options, Reason};

use crate::check::bounds;
use crate::sets::{check, check_table, in_every_mode};

#[test]
fn known_sets_have_their_topology_and_volume_in_every_mode() {
    check_table(include_str!("analytic.txt"));
}

#[test]
fn a_graph_is_within_the_tolerance_and_faces_up() {
    let result = check("z = sin x cos y", "-3,3,-3,3,-2,2", &Options::new().tolerance(0.02));
    let mesh = result.mesh_with_normals();
    for ids in mesh.triangles() {
        let [a, b, c] = ids.map(|v| mesh.vertices()[v as usize]);
        let [x, y, z] = [0, 1, 2].map(|i| (a[i] + b[i] + c[i]) / 3.0);
        // No slope of the graph is over one.
        assert!((z - x.sin() * y.cos()).abs() <= 0.02 * 2_f64.sqrt());
        assert!((b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0]));
    }
}

#[test]
fn a_kink_is_a_crease_and_a_crossing_is_singular() {
    for options in in_every_mode("-2,2,-2,2,-2,2") {
        let kinked = check("z = sin(abs(x))", "-2,2,-2,2,-2,2", &options);
        let mesh = kinked.mesh();
        let ends = mesh.creases().as_flattened().iter().map(|&v| mesh.vertices()[v as usize]);
        assert!(ends.len() > 1 && ends.into_iter().all(|[x, _, z]| x.hypot(z) < 1e-5));
        assert!(mesh.singular_vertices().is_empty());
    }
    let crossed = check("(y - e^x)(y - 2) = 0", "-3,3,-3,3", &Options::new());
    let [point] = crossed.singular_set().points() else { panic!("one crossing") };
    assert!((point.at()[0] - 2_f64.ln()).abs() < 1e-9);
}

#[test]
fn the_report_is_true_of_the_box_that_it_names() {
    // In its own square, this piece of a disc would cut off two corners.
    let disc = "x^2 + y^2 <= 1 and sin x + y/10 <= 1/2";
    let result = check(disc, "-1,1,-1,1", &Options::new());
    assert!(result.topology().regions() == 1 && *result.bounds().hi(0) > 1);
    let clear = check("x^2 + y^2 <= 1 and y = x + sin x", "-1,1,-1,1", &Options::new());
    assert_eq!(result.mesh().bounds(), result.bounds().rounded());
    assert_eq!(*clear.bounds(), bounds("-1,1,-1,1"));
}

/// The place and the message of a refusal.
fn refusal(text: &str, within: &str) -> ([f64; 3], String) {
    let condition = isotopy::parse_condition(text).unwrap();
    let error = isotopy::mesh_set(&condition, &bounds(within), &Options::new()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit, "{text}: {error}");
    let Reason::Undecided { near, .. } = error.reason() else { panic!("{text}: {error}") };
    (near, error.to_string())
}

#[test]
fn a_node_is_refused_at_its_place_with_a_constant_that_can_be_proved() {
    let (near, message) = refusal("cos x + cos y + cos z = 1", "-4,4,-4,4,-4,4");
    let [x, y, z] = near.map(f64::abs);
    assert!((x + y + z - std::f64::consts::PI).abs() < 1e-9 && x * y + y * z + z * x < 1e-9);
    assert!(message.contains("singular"), "{message}");
    let (_, other) = message.split_once("proved with ").unwrap();
    check(other, "-4,4,-4,4,-4,4", &Options::new().topology_only());
}

#[test]
fn a_pole_or_a_tangency_is_refused_with_a_box_that_can_be_proved() {
    for (text, within, cause) in [
        ("y = sin(1/x)", "-2,2,-2,2", ""),
        ("y = x^pi", "-2,2,-2,2", "domain"),
        ("y = cos x", "-1,1,-1,1", "touch the box"),
        ("y = e^x", "-1,0,0,1", "corner"),
    ] {
        let (near, message) = refusal(text, within);
        assert!(near[0].abs() < 0.02 && message.contains(cause), "{text}: {message}");
        let (_, other) = message.split_once("in the box ").unwrap();
        check(text, other, &Options::new());
    }
}

#[test]
fn curves_that_touch_are_refused_at_their_contact() {
    let (near, message) = refusal("y = cos x or y = cosh x", "-1,1,0,2");
    assert!(near[0].abs() < 0.01 && message.contains("touch"), "{message}");
}

#[test]
fn an_identity_is_never_taken_for_a_curve_or_for_nothing() {
    for relation in ["=", "!=", "<", "<="] {
        refusal(&format!("sin^2 x + cos^2 x {relation} 1"), "-1,1,-1,1");
    }
}

#[test]
fn a_solid_with_an_inner_surface_makes_a_model() {
    let region = isotopy::parse_condition("sin x + y != 0 and cosh x + cosh y <= 3").unwrap();
    let design = Design::new().length(20.0).accuracy(0.3);
    let model = isotopy::printable(&region, &bounds("-2,2,-2,2"), &design).unwrap();
    assert_eq!(model.model().betti(), [1, 0, 0]);
}
