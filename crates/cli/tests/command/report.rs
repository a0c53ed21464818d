use serde_json::json;

use crate::{SPHERE, json, printed};

#[test]
fn json_describes_whitneys_umbrella() {
    let report = json(&["mesh", "-x^2+y^2z", "--box", "-1,1,-1,1,-1,1", "--eps", "1/2"]);
    assert_eq!(report["polynomial"], "y^2*z - x^2");
    assert_eq!(report["box"], json!(["-1", "1", "-1", "1", "-1", "1"]));
    assert_eq!(
        (&report["betti"], &report["euler"], &report["regions"]),
        (&json!([1, 0, 0]), &json!(1), &json!(3))
    );
    assert_eq!((&report["guarantee"], &report["distance"]), (&json!("isotopy"), &json!(0.5)));
    assert_eq!(report["singular_points"], json!([]));
    let arcs = report["singular_curves"].as_array().unwrap();
    let mut sheets: Vec<_> = arcs.iter().map(|arc| arc["half_sheets"].as_u64().unwrap()).collect();
    sheets.sort();
    assert_eq!(sheets, [0, 4]);
    assert!(arcs.iter().all(|arc| arc["name"] == "double line"));
    assert!(
        arcs.iter().all(|arc| arc["closed"] == false && arc["ends"].as_array().unwrap().len() == 2)
    );
}

#[test]
fn json_encloses_a_node_and_gives_its_link() {
    let report = json(&["topology", "(x - 1/2)^2 + y^2 = z^2", "--box", "2"]);
    let node = &report["singular_points"][0];
    assert_eq!(node["link"], json!({ "circles": 2, "arcs": 0, "points": 0 }));
    for (axis, exact) in [0.5, 0.0, 0.0].into_iter().enumerate() {
        let [lo, hi] = [0, 1].map(|end| node["enclosure"][axis][end].as_f64().unwrap());
        assert!(lo <= exact && exact <= hi && hi - lo < 1e-7, "{node}");
        approx::assert_abs_diff_eq!(node["at"][axis].as_f64().unwrap(), exact, epsilon = 7e-9);
    }
    assert!(report["distance"].is_null());
}

#[test]
fn json_lists_the_components_and_branches_of_a_curve() {
    let report = json(&["topology", "(y^2 - x^2 (x + 1))((x + 1.5)^2 + y^2)", "--box", "2"]);
    let sorted = |list: &str, key: &str| {
        let mut values: Vec<_> =
            report[list].as_array().unwrap().iter().map(|item| item[key].to_string()).collect();
        values.sort();
        values
    };
    assert_eq!(sorted("components", "betti"), ["[1,0,0]", "[1,1,0]"]);
    assert_eq!(sorted("components", "faces"), [r#"["y0","y1"]"#, "[]"]);
    assert_eq!(sorted("singular_points", "branches"), ["0", "4"]);
    assert_eq!(sorted("singular_points", "name"), [r#""node""#, r#""solitary point""#]);
    assert_eq!(report["triangles"], 0);
}

#[test]
fn the_short_report_names_and_counts_singularities() {
    for (equation, bounds, line) in [
        ("x^2 y^2 = (1 - x^2 - y^2)^3/27", "2", "singular   4 cusps\n"),
        ("y^2 = x^2 (x - 1)", "2", "solitary point at (0, 0)\n"),
        ("y^2 = x^3", "-1,0,-1,1", "cusp at (0, 0): alone in the box\n"),
        ("y (y^2 - (x^2 - 1)^2)", "2", "singular   2 crossings of 3 branches\n"),
        ("x y z", "1", "singular   6 arcs of double lines\n"),
        ("x^2 = y^2 z", "1", "double line from (0, 0, 0) to (0, 0, 1): 4 half-sheets\n"),
        ("z (x^2 + y^2 + z^2 - 1)", "2", "closed double curve: 4 half-sheets\n"),
    ] {
        let report = printed(&["topology", equation, "--box", bounds]);
        assert!(report.contains(line), "`{line}` is not in:\n{report}");
    }
}

#[test]
fn the_short_report_states_what_was_proved() {
    let report = printed(&["mesh", "x^2 + y^2 = z^2", "--box", "1.5", "--eps", "0.5"]);
    for line in [
        "surface    x^2 + y^2 - z^2 = 0",
        "box        [-1.5, 1.5] x [-1.5, 1.5] x [-1.5, 1.5]",
        "topology   1 component; Betti numbers 1, 0, 0; Euler characteristic 1; 3 regions",
        "singular   1 node",
        "node at (0, 0, 0): link of 2 circles",
        "certified  isotopic to the surface, moving no point farther than 0.5",
    ] {
        assert!(report.contains(line), "`{line}` is not in:\n{report}");
    }
}

#[test]
fn the_default_is_a_tolerance_of_a_thousandth_of_the_diagonal() {
    let report = json(&["mesh", "x^2 + y^2 = 1", "--box", "-1.5,1.5,-2,2"]);
    assert_eq!(report["guarantee"], "hausdorff");
    assert!(report["distance"].as_f64().unwrap() <= 0.005);
}

#[test]
fn an_empty_result_says_so() {
    let arguments = ["mesh", "x^2 + y^2 + z^2 + 1", "--box", "1"];
    assert!(printed(&arguments).contains("the surface has no real point in this box"));
    assert_eq!(json(&arguments)["empty"], true);
}

#[test]
fn the_report_is_the_same_on_any_number_of_threads() {
    let on = |threads| json(&["mesh", SPHERE, "--box", "1", "--eps", "0.3", "--threads", threads]);
    assert_eq!(on("1"), on("3"));
}
