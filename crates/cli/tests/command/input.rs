use std::io::Write;
use std::process::Stdio;

use crate::{SPHERE, check_failure, command, json, printed, run_in, stdout, text};

#[test]
fn expand_prints_only_the_polynomial() {
    assert_eq!(printed(&["expand", "-(x + y)² = 1"]), "-x^2 - 2*x*y - y^2 - 1\n");
    assert_eq!(
        printed(&["expand", "u2 - a v", "--vars", "u,v", "--set", "a=-0.5", "--short-powers"]),
        "x^2 + 1/2*y\n"
    );
}

#[test]
fn bad_input_ends_with_status_2_and_its_cause() {
    let cases: [(&[&str], &str); 19] = [
        (&[SPHERE, "--box", "1,-1,0,1,0,1"], "reversed"),
        (&[SPHERE, "--box", "0,1,1,1,0,1"], "empty"),
        (&[SPHERE, "--box", "0,1,0,1,0"], "not 5"),
        (&[SPHERE, "--box", "-2"], "one positive number"),
        (&[SPHERE, "--box", "0,1,0,one,0,1"], "`one`"),
        (&[SPHERE, "--box", "-1,1,-1,1"], "has z"),
        (&["x", "--box", "-1,1,-1,1", "--surface"], "six bounds"),
        (&[SPHERE, "--eps", "0"], "positive"),
        (&[SPHERE, "--eps", "-1"], "positive"),
        (&[SPHERE, "--tolerance", "nan"], "finite"),
        (&[SPHERE, "--eps", "1", "--tolerance", "1"], "cannot be used with"),
        (&[SPHERE, "--threads", "0"], "--threads"),
        (&["x - x"], "whole box"),
        (&["x^2 - r"], "--set"),
        (&["x2 - y"], "--short-powers"),
        (&["(x + y)^5000"], "limit"),
        (&["--tolerence", "1", SPHERE], "--tolerence"),
        (&["--example", "barth"], "barth-sextic"),
        (&["--file", "no-such-file.txt"], "no-such-file.txt"),
    ];
    for (arguments, cause) in cases {
        check_failure(command(&[&["mesh"], arguments].concat()).output().unwrap(), 2, cause);
    }
}

#[test]
fn too_many_triangles_are_refused_before_the_work() {
    check_failure(
        command(&["mesh", SPHERE, "--box", "2", "--eps", "1e-12"]).output().unwrap(),
        3,
        "triangles",
    );
}

#[test]
fn warnings_go_to_standard_error_and_into_the_json() {
    let output = command(&["expand", "1.41421356 x"]).output().unwrap();
    assert!(text(&output.stderr).starts_with("warning: 1.41421356 is taken exactly"));
    assert_eq!(stdout(output), "35355339/25000000*x\n");
    assert_eq!(
        json(&["topology", "1.41421356 x - y", "--box", "1"])["warnings"].as_array().unwrap().len(),
        1
    );
}

#[test]
fn equations_come_from_files_and_standard_input() {
    let folder = tempfile::tempdir().unwrap();
    let notepad: Vec<u8> = "\u{feff}# a circle\r\nr = 2\r\nx² + y²\r\n  = r²\r\n"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    std::fs::write(folder.path().join("circle.txt"), &notepad).unwrap();
    std::fs::write(
        folder.path().join("circle.jsurf"),
        "surface_equation=x^2+y^2-8*a\nsurface_parameter_a=0.5\n",
    )
    .unwrap();
    for name in ["circle.txt", "circle.jsurf"] {
        assert_eq!(stdout(run_in(folder.path(), &["expand", "--file", name])), "x^2 + y^2 - 4\n");
    }
    check_failure(run_in(folder.path(), &["expand", "circle.txt"]), 2, "--file circle.txt");

    let mut child = command(&["expand", "--file", "-"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(&notepad).unwrap();
    assert_eq!(stdout(child.wait_with_output().unwrap()), "x^2 + y^2 - 4\n");
}

#[test]
fn every_example_is_an_equation_and_a_box() {
    let listing = printed(&["examples"]);
    assert!(listing.lines().count() >= 20);
    for name in listing.lines().filter_map(|line| line.split(' ').next()) {
        let example = isotopy::examples::EXAMPLES.iter().find(|example| example.name == name);
        if isotopy::equation::parse_condition(example.unwrap().equation).unwrap().is_analytic() {
            assert_eq!(json(&["topology", "--example", name])["empty"], false, "{name}");
            continue;
        }
        let expanded = printed(&["expand", "--example", name]);
        assert_eq!(printed(&["expand", &expanded]), expanded, "{name}");
    }
    let typed = json(&["topology", "x^2 = y^2 z", "--box", "1"]);
    assert_eq!(json(&["topology", "--example", "whitney-umbrella"]), typed);
}

#[test]
fn help_has_examples_and_shells_have_completions() {
    assert!(printed(&["--help"]).contains("Examples:"));
    assert_eq!(printed(&["--version"]), format!("isotopy {}\n", env!("CARGO_PKG_VERSION")));
    for shell in ["bash", "zsh", "fish"] {
        let script = printed(&["completions", shell]);
        assert!(script.contains("time-limit") && script.contains("barth-sextic"), "{shell}");
    }
}

#[test]
fn the_name_of_an_example_points_to_its_option() {
    for (typed, advice) in [
        ("heart", "--example heart"),
        ("taurus", "--example torus"),
        ("Whitney umbrella", "--example whitney-umbrella"),
        ("barth", "--example barth-sextic"),
        ("radius", "--set"),
    ] {
        check_failure(command(&["topology", typed]).output().unwrap(), 2, advice);
    }
}
