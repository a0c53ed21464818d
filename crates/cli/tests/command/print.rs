//! Models to print.

use std::f64::consts::PI;
use std::fs;

use serde_json::json;

use crate::{SPHERE, check_failure, command, json, names_in, run_in, stdout, text};

/// A small model with thick walls, which is quick to make.
const SMALL: [&str; 6] = ["--length", "20mm", "--wall", "4", "--accuracy", "0.2"];

fn small<'a>(arguments: &[&'a str]) -> Vec<&'a str> {
    [&["print"], arguments, &SMALL].concat()
}

#[test]
fn a_sphere_is_filled_or_hollow_and_the_report_places_it() {
    let ball = |radius: f64| 4.0 / 3.0 * PI * radius.powi(3);
    let filled = json(&small(&["(x-5)^2 + y^2 + z^2 = 1", "--box", "3,7,-2,2,-2,2"]));
    let number = |pointer: &str| filled.pointer(pointer).unwrap().as_f64().unwrap();
    assert_eq!(
        (&filled["betti"], &filled["print"]["betti"]),
        (&json!([1, 0, 1]), &json!([1, 0, 0]))
    );
    assert!((ball(9.7)..ball(10.3)).contains(&number("/print/volume")));
    // The centre is in the middle of the model.
    assert!((5.0 * number("/print/scale") + number("/print/offset/0") - 10.0).abs() < 0.3);
    assert_eq!(filled["warnings"], json!([]));

    let hollow = json(&small(&[SPHERE, "--hollow"]));
    assert_eq!(hollow["print"]["betti"], json!([1, 0, 1]));
    assert!(hollow["warnings"][0].as_str().unwrap().contains("a sealed cavity"));
}

#[test]
fn a_solid_is_not_hollowed_where_its_condition_is_false_on_a_plane() {
    let cube = json(&small(&["(x-y)(y-z)(z-x)(x+y)(y+z)(z+x) != 0", "--box", "1", "--hollow"]));
    assert_eq!(cube["print"]["betti"], json!([1, 0, 0]));
}

#[test]
fn a_lone_point_is_a_loose_piece_and_a_tiny_set_is_found() {
    let output = command(&small(&["y^2 = x^2 (x - 1)", "--box", "2"])).output().unwrap();
    assert!(text(&output.stderr).contains("2 loose pieces"));
    let report = stdout(output);
    assert!(
        report.contains("2 pieces; Betti numbers 2, 0, 0, where the set has 2, 0, 0"),
        "{report}"
    );
    assert!(report.contains("-o model.3mf"), "{report}");

    let ring = json(&small(&["x^2 + y^2 = 1e-14", "--box", "1"]));
    assert!((ring["print"]["scale"].as_f64().unwrap() / 8e7 - 1.0).abs() < 0.01);
}

#[test]
fn a_disc_is_a_coin_and_a_wall_may_be_nearly_the_length() {
    let coin = json(&small(&["x^2 + y^2 <= 1 and x != y"]));
    assert_eq!(coin["print"]["betti"], json!([1, 0, 0]));
    let bead = json(&["print", "x^2 + y^2 = 1", "--length", "10", "--wall", "9.99"]);
    assert!((bead["print"]["volume"].as_f64().unwrap() / (PI / 6.0 * 1000.0) - 1.0).abs() < 0.07);
}

#[test]
fn every_format_of_space_holds_the_model_without_loss() {
    let folder = tempfile::tempdir().unwrap();
    let names = ["a.3mf", "a.glb", "a.html", "a.obj", "a.ply", "a.png", "a.stl"];
    let outputs = names.iter().flat_map(|name| ["-o", name]);
    let mut arguments = small(&["x^2 + y^2 = 1", "--size", "64", "--json"]);
    arguments.extend(outputs);
    let report: serde_json::Value =
        serde_json::from_str(&stdout(run_in(folder.path(), &arguments))).unwrap();
    assert_eq!(names_in(folder.path()), names);
    assert!(report["files"].as_array().unwrap().iter().all(|file| file["losses"] == json!([])));
    let triangles = report["print"]["triangles"].as_u64().unwrap();
    assert_eq!(fs::metadata(folder.path().join("a.stl")).unwrap().len(), 84 + 50 * triangles);
}

#[test]
fn with_no_wall_a_solid_keeps_its_corners() {
    let cube = json(&["print", "max(|x|, |y|, |z|) <= 1", "--box", "2", "--wall", "0"]);
    assert_eq!(cube["print"]["size"], json!([80.0, 80.0, 80.0]));
    assert!((cube["print"]["volume"].as_f64().unwrap() / 512_000.0 - 1.0).abs() < 0.01);
}

#[test]
fn what_cannot_be_printed_says_what_to_change_and_damages_no_file() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.stl"), "old").unwrap();
    let refusals: [(&[&str], i32, &str); 11] = [
        (&["x^2 + y^2 + z^2 = -1", "--box", "1"], 2, "empty"),
        (&["x^2 + y^2 + z^2 = 0", "--box", "1"], 2, "one point"),
        (&[SPHERE, "--wall", "80"], 2, "make the wall thinner"),
        (&[SPHERE, "--wall", "-1"], 2, "positive or 0"),
        (&[SPHERE, "--accuracy", "1e-6"], 2, "f32"),
        (&[SPHERE, "--accuracy", "0.0005"], 3, "make the accuracy larger"),
        (&[SPHERE, "--wall", "0.05"], 3, "make the wall larger"),
        (&["x^2 + y^2 = 1", "--wall", "0.01", "--accuracy", "10"], 3, "make the wall larger"),
        (&[SPHERE, "--wall", "0"], 2, "where it is a sheet"),
        (&["x^2 + y^2 <= z^2", "--box", "1", "--wall", "0", "--length", "10"], 2, "at (0, 0, 0)"),
        (&["x^2 + y^2 = 1", "-o", "a.svg"], 2, ".3mf"),
    ];
    for (arguments, status, cause) in refusals {
        let output = run_in(folder.path(), &[&["print", "-o", "a.stl"], arguments].concat());
        check_failure(output, status, cause);
    }
    assert_eq!(names_in(folder.path()), ["a.stl"]);
    assert_eq!(fs::read_to_string(folder.path().join("a.stl")).unwrap(), "old");
}
