use serde_json::json;

use crate::{check_failure, command, json, printed, run_in, stdout};

#[test]
fn one_number_is_a_square_or_a_cube() {
    let circle = json(&["topology", "x^2 + y^2 = 1", "--box", "3/2"]);
    assert_eq!(circle["box"], json!(["-3/2", "3/2", "-3/2", "3/2"]));
    let cylinder = json(&["topology", "x^2 + y^2 = 1", "--box", "3/2", "--surface"]);
    assert_eq!((&cylinder["dimension"], &cylinder["betti"]), (&json!(3), &json!([1, 1, 0])));
    assert_eq!(cylinder["box_chosen"], false);
}

#[test]
fn one_range_is_that_of_every_axis() {
    assert_eq!(json(&["topology", "x = y", "--box", "-2,1"])["box"], json!(["-2", "1", "-2", "1"]));
    assert_eq!(json(&["topology", "x = z", "--box", "-2,1"])["dimension"], 3);
    check_failure(command(&["topology", "x = y", "--box", "2,1"]).output().unwrap(), 2, "reversed");
}

#[test]
fn the_ranges_of_a_call_are_the_box_unless_one_is_given() {
    let call = "ContourPlot3D[x^2 + y^2 == 1, {x, -2, 2}, {y, 0, 2}, {z, 0, 1}, Mesh -> None]";
    let half = json(&["topology", call]);
    assert_eq!(half["box"], json!(["-2", "2", "0", "2", "0", "1"]));
    assert_eq!((&half["betti"], &half["box_chosen"]), (&json!([1, 0, 0]), &json!(false)));
    assert_eq!(half["warnings"], json!(["these options were ignored: `Mesh`"]));
    for option in ["--box", "--ball"] {
        let tube = json(&["topology", call, option, "3"]);
        assert_eq!(tube["box"], json!(["-3", "3", "-3", "3", "-3", "3"]));
        assert_eq!(tube["betti"], json!([1, 1, 0]));
    }
}

#[test]
fn a_surfer_file_is_a_surface_unless_a_curve_is_asked_for() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("tube.jsurf"), "surface_equation=x^2+y^2-1\n").unwrap();
    let cases: [(&[&str], u32); 4] =
        [(&[], 3), (&["--box", "2"], 3), (&["--box", "-2,2,-2,2"], 2), (&["-o", "circle.svg"], 2)];
    for (options, dimension) in cases {
        let arguments = [&["topology", "--json", "--file", "tube.jsurf"], options].concat();
        let report: serde_json::Value =
            serde_json::from_str(&stdout(run_in(folder.path(), &arguments))).unwrap();
        assert_eq!(report["dimension"], dimension, "{options:?}");
    }
}

#[test]
fn a_chosen_box_shows_a_closed_shape_whole_and_large() {
    for (equation, betti) in [
        ("x^2 + y^2 + z^2 = 100^2", [1, 0, 1]),
        ("x^2 + y^2 + z^2 = 0.01^2", [1, 0, 1]),
        ("(x - 50)^2 + y^2 + z^2 = 1", [1, 0, 1]),
        ("((x + 1e6/3)^2 + (y - 7)^2 - 1e-4)^2", [1, 1, 0]),
        ("x^2 + 400y^2 + 400z^2 + 30xy = 1", [1, 0, 1]),
        ("(x^2 + y^2 + z^2 + 15/4)^2 = 16(x^2 + y^2)", [1, 2, 1]),
        ("(x^2 + y^2 - 1)((x - 30)^2 + (y - 11)^2 - 1)", [2, 2, 0]),
    ] {
        let report = json(&["topology", equation]);
        assert_eq!(
            (&report["betti"], &report["box_chosen"]),
            (&json!(betti), &json!(true)),
            "{equation}"
        );
        let components = report["components"].as_array().unwrap();
        assert!(components.iter().all(|component| component["faces"] == json!([])), "{equation}");
        let ends = |end: usize| {
            components.iter().map(move |component| component["extent"][0][end].as_f64().unwrap())
        };
        let width = ends(1).fold(f64::MIN, f64::max) - ends(0).fold(f64::MAX, f64::min);
        let bound = |i: usize| {
            let text = report["box"][i].as_str().unwrap();
            let (above, below) = text.split_once('/').unwrap_or((text, "1"));
            above.parse::<f64>().unwrap() / below.parse::<f64>().unwrap()
        };
        assert!(width > 0.4 * (bound(1) - bound(0)), "{equation}: {}", report["box"]);
    }
}

#[test]
fn a_chosen_box_holds_the_nodes_of_an_endless_shape() {
    let cayley = json(&["topology", "x^3 + y^3 + z^3 + 1 = (x + y + z + 1)^3/4"]);
    assert_eq!(cayley["singular_points"].as_array().unwrap().len(), 4);
    assert_eq!(json(&["topology", "y^2 = x^2 (x + 900)"])["betti"], json!([1, 1, 0]));
    assert!(printed(&["topology", "x = 1000"]).contains("chosen automatically"));
    assert_eq!(json(&["topology", "x = 1000"])["empty"], false);
}
