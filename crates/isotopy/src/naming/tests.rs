use super::ArcKind::{Curve, CuspidalEdge, Line};
use super::PointKind::{Crossing, Cusp, Multiple, Node, Solitary, Tacnode, Unnamed};
use super::{ArcKind, PointKind};
use crate::{Certified, Options, mesh_set, parse_condition};

const SQUARE: &str = "-2,2,-2,2";
const CUBE: &str = "-2,2,-2,2,-2,2";

fn certify(text: &str, bounds: &str, options: &Options) -> Certified {
    mesh_set(&parse_condition(text).unwrap(), &bounds.parse().unwrap(), options).unwrap()
}

fn check_points(bounds: &str, cases: &[(&str, &[PointKind])]) {
    for &(text, expected) in cases {
        let result = certify(text, bounds, &Options::new().topology_only());
        let points = result.singular_set().points().iter();
        assert_eq!(points.map(|p| result.point_kind(p)).collect::<Vec<_>>(), expected, "{text}");
    }
}

/// The half-sheets and the kind of each arc, without repeats.
fn arcs(text: &str, bounds: &str, options: &Options) -> Vec<(usize, ArcKind)> {
    let result = certify(text, bounds, options);
    let arcs = result.singular_set().arcs().iter();
    let mut found: Vec<_> = arcs.map(|arc| (arc.half_sheets(), result.arc_kind(arc))).collect();
    found.sort_by_key(|&(half_sheets, kind)| (half_sheets, kind.to_string()));
    found.dedup();
    found
}

#[test]
fn classical_points_of_curves_are_named() {
    check_points(
        SQUARE,
        &[
            ("y^2 = x^2 (x + 1)", &[Node]),
            ("(y^2 - x^2 (x + 1))^2 = 0", &[Node]),
            ("y^2 = x^2 (x - 1)", &[Solitary]),
            ("(y - x^2)^2 + y^4 = 0", &[Solitary]),
            ("(x^2 + y^2 - 1)^3 + 27 x^2 y^2 = 0", &[Cusp; 4]),
            ("(y - x/3)^2 = (x^2 - 2)^3", &[Cusp; 2]),
            ("y^2 = x^4 - x^6", &[Tacnode]),
            ("(x^2 + y^2 - 1)(3x + 4y - 5) = 0", &[Tacnode]),
            ("(x^2 + y^2)^2 = x^3 - 3x y^2", &[Crossing(3)]),
            ("y (y^2 - (x^2 - 2)^2) = 0", &[Crossing(3); 2]),
            ("x y (x^2 - y^2) = 0", &[Crossing(4)]),
        ],
    );
}

#[test]
fn impostors_among_curves_get_only_their_multiplicity() {
    check_points(
        SQUARE,
        &[
            // Two half-branches, as at a cusp.
            ("y^2 = x^5", &[Multiple(2)]),
            ("(y - x^2)^2 = x^5", &[Multiple(2)]),
            ("y^3 = x^5", &[Multiple(3)]),
            ("y^3 = x^4", &[Multiple(3)]),
            // Four, as at a node or a tacnode.
            ("y^2 = x^6", &[Multiple(2)]),
            ("y^2 = (x^2 - 2)^4", &[Multiple(2); 2]),
            ("x^4 = y^4", &[Multiple(4)]),
            // Six or eight, with shared tangents.
            ("x (y^2 - x^4) = 0", &[Multiple(3)]),
            ("(x^2 + y^2)^3 = 4 x^2 y^2", &[Multiple(4)]),
            // A triple point that is irrational, and has one real branch.
            ("y^3 = (x^2 - 2)^4", &[Unnamed; 2]),
        ],
    );
}

#[test]
fn a_node_that_is_nearly_a_cusp_or_a_tacnode_is_neither() {
    for text in ["y^2 = x^3 + 1e-40 x^2", "y^2 = x^4 + 1e-40 x^2", "(y - x)^2 = x^3 + 1e-40 x^2"] {
        let result = certify(text, SQUARE, &Options::new().topology_only());
        let kind = result.point_kind(&result.singular_set().points()[0]);
        assert!([Node, Multiple(2)].contains(&kind), "{text}: {kind}");
    }
}

#[test]
fn a_link_that_the_box_cuts_misleads_no_name() {
    check_points(
        "-1,0,-1,1",
        &[
            ("y^2 = x^2 (x + 2)", &[Node]),
            ("y^2 = x^3", &[Cusp]),
            ("y^2 = x^4", &[Tacnode]),
            ("y^2 = x^5", &[Multiple(2)]),
            ("x^2 + y^2 = 0", &[Solitary]),
            ("y^2 + x^4 = 0", &[Solitary]),
        ],
    );
    check_points(
        "-1,1,-1,1,0,1",
        &[("x^2 + y^2 = z^2", &[Node]), ("x^2 + y^2 + z^3 = 0", &[Cusp])],
    );
}

#[test]
fn points_of_surfaces_are_named() {
    check_points(
        CUBE,
        &[
            ("4(x^2 + y^2 + z^2) + 16 x y z = 1", &[Node; 4]),
            ("x^2 + y^2 + z^2 = 0", &[Solitary]),
            ("x^2 + y^4 + z^6 = 0", &[Solitary]),
            ("x^3 + y^2 = z^2", &[Cusp]),
            ("(x + y)^3 = y^2 + (z - x)^2", &[Cusp]),
            // Two circles, as at a node; and one, as at a cusp.
            ("x^4 = y^2 + z^2", &[Multiple(2)]),
            ("x^5 = y^2 + z^2", &[Multiple(2)]),
            ("x^3 + y^3 = z^2", &[Multiple(2)]),
            ("x^3 + y^3 + z^3 = 0", &[Multiple(3)]),
        ],
    );
}

#[test]
fn a_point_of_a_set_is_named_unless_another_relation_cuts_it() {
    check_points(
        SQUARE,
        &[
            ("x y = 0 and x^2 + y^2 <= 1", &[Node]),
            ("y^2 <= x^3", &[Cusp]),
            ("y^2 = x^4 and x^2 + y^2 <= 1", &[Tacnode]),
            // Half a node has the link of a cusp.
            ("y^2 = x^2 (x + 1) and x >= 0", &[Unnamed]),
        ],
    );
    check_points(
        CUBE,
        &[("x^2 + y^2 <= z^2", &[Node]), ("x^2 + y^2 = z^2 + z^3 and z >= 0", &[Unnamed])],
    );
}

#[test]
fn classical_arcs_are_named_in_every_mode() {
    let cases: &[(&str, &[(usize, ArcKind)])] = &[
        ("x^2 = y^2 z", &[(0, Line(2)), (4, Line(2))]),
        ("(x - 1/3 - z/7)^2 = (y - z/3)^2 (z - 1/5)", &[(0, Line(2)), (4, Line(2))]),
        ("x^2 y^2 + y^2 z^2 + z^2 x^2 = 2 x y z", &[(0, Line(2)), (4, Line(2))]),
        ("x y z = 0", &[(4, Line(2))]),
        ("x (x - sqrt(2) y - z/5) = 0", &[(4, Line(2))]),
        ("x y (x - y) = 0", &[(6, Line(3))]),
        ("z (x^2 + y^2 + z^2 - 1) = 0", &[(4, Curve(2))]),
        ("x y (x^2 + y^2 + z^2 - 1) = 0", &[(4, Curve(2)), (4, Line(2))]),
        ("x^2 + (z + y^2)^3 = 0", &[(2, CuspidalEdge)]),
    ];
    let modes =
        [Options::new().topology_only(), Options::new().eps(1.0), Options::new().tolerance(0.1)];
    for &(text, expected) in cases {
        for options in &modes {
            assert_eq!(arcs(text, CUBE, options), expected, "{text}");
        }
    }
}

#[test]
fn impostors_among_arcs_are_not_lines_or_cuspidal() {
    let coarse = Options::new().topology_only();
    let cases = [
        // It bends by less than any coordinate shows.
        ("z (x - 1e-30 y^2) = 0", (4, Curve(2))),
        ("x^2 = y^5", (2, Curve(2))),
        ("x^3 = y^4", (2, ArcKind::Unnamed)),
        ("x^4 = y^4", (4, ArcKind::Unnamed)),
    ];
    for (text, expected) in cases {
        assert_eq!(arcs(text, CUBE, &coarse), [expected], "{text}");
    }
    // Two lines that meet on a face of the box are one bent arc.
    let bent = arcs("z^2 + (x^2 - y^2)^2 = 0", "0,1,-2,2,-1,1", &coarse);
    assert_eq!(bent, [(0, ArcKind::Unnamed)]);
}
