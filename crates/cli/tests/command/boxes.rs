use serde_json::json;

use crate::{json, printed};

#[test]
fn one_number_is_a_square_or_a_cube() {
    let circle = json(&["topology", "x^2 + y^2 = 1", "--box", "3/2"]);
    assert_eq!(circle["box"], json!(["-3/2", "3/2", "-3/2", "3/2"]));
    let cylinder = json(&["topology", "x^2 + y^2 = 1", "--box", "3/2", "--surface"]);
    assert_eq!((&cylinder["dimension"], &cylinder["betti"]), (&json!(3), &json!([1, 1, 0])));
    assert_eq!(cylinder["box_chosen"], false);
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
