//! Sets whose topology is known independently, from `sets.txt`, and what else a set's report says.

use std::f64::consts::PI;

use approx::assert_abs_diff_eq;
use isotopy::mesh::Role;
use isotopy::{Certified, Options, Reason};
use rayon::prelude::*;

use crate::check::{bounds, cells};

/// Meshes and validates.
pub fn check(text: &str, within: &str, options: &Options) -> Certified {
    let condition = isotopy::parse_condition(text).unwrap();
    let result = isotopy::mesh_set(&condition, &bounds(within), options);
    let result = result.unwrap_or_else(|error| panic!("{text}: {error}"));
    result.mesh().validate().unwrap_or_else(|defect| panic!("{text}: {defect}"));
    assert_eq!(result.statistics().failed_checks(), 0, "{text}");
    result
}

pub fn in_every_mode(within: &str) -> [Options; 4] {
    let diagonal = bounds(within).diagonal();
    let [coarse, fitted] = [15.0, 80.0].map(|cells| Options::new().tolerance(diagonal / cells));
    [Options::new().topology_only(), cells(&bounds(within), 11.0), coarse, fitted]
}

/// The Betti numbers, those of the boundary, the regions and the dimension.
fn facts(result: &Certified) -> String {
    let ([a, b, c], [d, e, f]) = (result.topology().betti(), result.mesh().topology().betti());
    let dimension = result.set_dimension().map_or("empty".to_owned(), |own| own.to_string());
    format!("{a} {b} {c}, {d} {e} {f}, {}, {dimension}", result.topology().regions())
}

const CUBE: &str = "-2,2,-2,2,-2,2";

#[test]
fn known_sets_have_their_topology_and_volume_in_every_mode() {
    check_table(include_str!("sets.txt"));
}

/// Meshes each set of a table in every mode, and compares the report with its row.
pub fn check_table(table: &str) {
    let lines = table.lines().filter(|line| !line.starts_with('#'));
    lines.collect::<Vec<_>>().into_par_iter().for_each(|line| {
        let [name, expected, volume, within, text] = line.splitn(5, " | ").collect::<Vec<_>>()[..]
        else {
            panic!("{line}")
        };
        for options in in_every_mode(within) {
            let result = check(text, within, &options);
            assert_eq!(facts(&result), expected, "{name} with {options:?}");
            if let Ok(volume) = volume.parse::<f64>() {
                let [least, most] = result.volume().unwrap();
                assert!(least <= volume && volume <= most && most - least < 0.2 * volume, "{name}");
            }
        }
    });
}

#[test]
fn a_hemisphere_and_its_rim_are_within_the_tolerance() {
    let mesh =
        check("z = sqrt(1 - x^2 - y^2)", CUBE, &Options::new().tolerance(0.01)).mesh().clone();
    let middle = |ids: &[u32]| {
        [0, 1, 2].map(|i| {
            ids.iter().map(|&v| mesh.vertices()[v as usize][i]).sum::<f64>() / ids.len() as f64
        })
    };
    for [x, y, z] in mesh.triangles().iter().map(|ids| middle(ids)) {
        assert!(z > 0.0 && (x.hypot(y).hypot(z) - 1.0).abs() <= 0.01);
    }
    assert!(mesh.singular_vertices().is_empty());
    assert_eq!(mesh.creases().len(), mesh.corners().len(), "the rim is one loop");
    let mut turn = 0.0;
    for ids in mesh.creases() {
        let [x, y, z] = middle(ids);
        assert!((x.hypot(y) - 1.0).hypot(z) <= 0.01);
        turn += 2.0 * x.hypot(y).acos();
    }
    assert_abs_diff_eq!(turn, 2.0 * PI, epsilon = 1e-3);
}

#[test]
fn each_piece_names_its_role_and_its_relations() {
    let text = "(x^2 + y^2 < 1 and z <= 1) or z = 3/2 or (x = 3/2 and y = 0 and z <= 1)";
    for options in in_every_mode(CUBE) {
        let result = check(text, CUBE, &options);
        let pieces = result.mesh().pieces().iter().map(|own| (own.role(), own.relations()));
        let expected: [(Role, &[usize]); 5] = [
            (Role::Thin, &[2]),
            (Role::Thin, &[3, 4]),
            (Role::Boundary, &[1, 5]),
            (Role::StrictBoundary, &[0]),
            (Role::Cap, &[]),
        ];
        assert_eq!(pieces.collect::<Vec<_>>(), expected);
    }
}

#[test]
fn a_node_on_the_rim_is_singular_and_the_rim_is_not() {
    for options in in_every_mode(CUBE) {
        let cayley = "x^2+y^2+z^2+2*x*y*z = 1 and x^2+y^2+z^2 <= 3";
        let result = check(cayley, CUBE, &options);
        assert!(result.singular_set().arcs().is_empty());
        assert_eq!(result.singular_set().points().len(), 4);
        for point in result.singular_set().points() {
            assert_abs_diff_eq!(point.at().map(f64::abs)[..], [1.0; 3], epsilon = 1e-9);
        }
    }
}

#[test]
fn vivianis_curve_branches_once() {
    let within = "-3,3,-3,3,-3,3";
    for options in in_every_mode(within) {
        let result = check("x^2+y^2+z^2 = 4 and (x-1)^2+y^2 = 1", within, &options);
        let [point] = result.branch_points()[..] else { panic!("{result}") };
        assert_eq!(point.branches(), 4);
        assert_abs_diff_eq!(point.at()[..], [2.0, 0.0, 0.0], epsilon = 1e-9);
        assert!(result.singular_set().is_empty() && result.volume().is_none());
    }
}

#[test]
fn the_report_has_a_polynomial_only_for_one_polynomial_equation() {
    let report = |text| check(text, CUBE, &Options::new().topology_only()).to_json();
    let (clipped, solid, plain) =
        (report("z = x y and x > 0"), report("z <= x y"), report("z = x y"));
    assert_eq!([&clipped["degree"], &clipped["set_dimension"]], [2, 2]);
    assert!(solid["polynomial"].is_null() && solid["degree"].is_null());
    assert_eq!(solid["set_dimension"], 3);
    assert!(plain.get("condition").is_none() && plain["set_dimension"] == 2);
}

#[test]
fn a_condition_with_z_needs_a_box_in_space() {
    let condition = isotopy::parse_condition("z > x").unwrap();
    let error = isotopy::mesh_set(&condition, &bounds("0,1,0,1"), &Options::new()).unwrap_err();
    assert_eq!(error.reason(), Reason::Bounds);
}

#[test]
fn only_points_of_a_relation_are_singular() {
    let options = Options::new().topology_only();
    for within in ["-1,1,-1,1", "-1,1,-1,1,-1,1"] {
        let is_singular = |text| !check(text, within, &options).singular_set().is_empty();
        assert!(!is_singular("x >= 0 and y >= 0 or sqrt(1 + x y) = -1"));
        assert!(!is_singular("min(x y, x + y - 1/2) <= 0 and x >= 0 and y >= 0"));
        assert!(is_singular("max(x y, x + y - 1/2) = 0"));
    }
    for plane in ["z (abs(x) + 1/2) = 0 and x <= 1/2", "z/(1 + 1/x) = 0", "x z/(x sqrt(y + 3)) = 0"]
    {
        assert!(check(plane, CUBE, &options).singular_set().is_empty(), "{plane}");
    }
    let conoid = check("z = x y / (x^2 + y^2)", CUBE, &options);
    assert!(conoid.singular_set().arcs().iter().any(|arc| arc.half_sheets() == 4));
}

#[test]
fn a_false_branch_that_another_relation_keeps_makes_a_crease() {
    let text = "x >= 0 and (y = x sqrt((x + 2)^2) or y = -x (x + 2))";
    let result = check(text, "-1,1,-1,1,-1,1", &Options::new().topology_only());
    assert!(!result.mesh().creases().is_empty());
}

#[test]
fn a_curve_that_pierces_a_sheet_has_a_corner_there() {
    let result =
        check("y = 0 and z = 0 or x = 0", "-1,1,-1,1,-1,1", &Options::new().topology_only());
    let mesh = result.mesh();
    assert!(mesh.corners().iter().any(|&v| mesh.vertices()[v as usize] == [0.0; 3]));
}

#[test]
fn a_sheet_that_touches_the_box_from_outside_leaves_a_bare_edge() {
    let text = "sqrt(y - z) + sqrt(z) = 1";
    for options in in_every_mode("0,1,-1/2,1/2,0,1/2") {
        assert_eq!(facts(&check(text, "0,1,-1/2,1/2,0,1/2", &options)), "1 0 0, 1 0 0, 1, 1");
    }
}

/// The constants are those of inner planes at these distances.
#[test]
fn inner_planes_through_special_places_are_moved() {
    let within = "-1,1,-1,1,-1,1";
    let slab = check("z - 91/947 + y - 1 <= 0", within, &Options::new().eps(0.4));
    assert_eq!(facts(&slab), "1 0 0, 1 0 1, 1, 3");
    let text = "x^2 (y + 133/485 - x/3) <= z^2 and z + y + 133/485 < 0";
    let pinch = check(text, within, &Options::new().eps(0.8));
    assert_eq!([pinch.singular_set().points().len(), pinch.singular_set().arcs().len()], [1, 0]);
}

/// The fine route would give the same guarantee, but from far more triangles.
#[test]
fn fitting_proves_curves_that_change_their_tag_and_handles_that_pierce_a_cap() {
    for text in
        ["x >= 0 and (y >= 0 or z + x <= 1)", "x + z >= 1 or z = 1 and y <= 0", "x^2 >= y^2 z"]
    {
        let result = check(text, "-1,1,-1,1,-1,1", &Options::new().tolerance(0.02));
        assert!(
            result.statistics().stages().iter().all(|stage| stage.0 != "simplification"),
            "{text}"
        );
    }
}

#[test]
fn a_sheet_may_lie_in_a_face_of_the_box() {
    for options in in_every_mode("-1,1,-1,1,0,1") {
        let disc = check("z = 0 and x^2 + y^2 <= 1/2", "-1,1,-1,1,0,1", &options);
        assert_eq!(facts(&disc), "1 0 0, 1 0 0, 1, 2");
    }
    // Three lines make a triangle, and three wedges at its corners. They cross edges of cells.
    let text = "z = 0 and (z + y/2 + x + 1/4)(z - x y) <= 0";
    let wedges = check(text, "-1/2,1/2,-1,1,0,1", &Options::new().tolerance(0.0245));
    assert_eq!(facts(&wedges), "1 0 0, 1 0 0, 1, 2");
}

#[test]
fn the_caps_of_a_fine_mesh_take_fewer_triangles_than_its_curved_part() {
    let cones = check("x^2 + y^2 <= z^2", "-1,1,-1,1,-1,1", &Options::new().tolerance(0.0005));
    let mesh = cones.mesh();
    let is_cap = |&&piece: &&u32| mesh.pieces()[piece as usize].role() == Role::Cap;
    assert!(2 * mesh.triangle_pieces().iter().filter(is_cap).count() < mesh.triangles().len());
}
