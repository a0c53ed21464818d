//! The options for how pictures look.

use std::fs;

use crate::{SPHERE, check_failure, command, run_in, stdout};

const NODAL: [&str; 4] = ["mesh", "y² = x² (x + 1)", "--box", "2"];

/// The file that a run writes with this extension.
fn drawn(arguments: &[&str], options: &[&str], extension: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let name = format!("a.{extension}");
    stdout(run_in(folder.path(), &[arguments, options, &["-o", &name]].concat()));
    fs::read(folder.path().join(name)).unwrap()
}

fn svg(arguments: &[&str], options: &[&str]) -> String {
    String::from_utf8(drawn(arguments, options, "svg")).unwrap()
}

#[test]
fn pictures_show_the_title_and_the_equation_as_typed() {
    for extension in ["svg", "html"] {
        let picture = drawn(&NODAL, &["--title", "Newton & a node"], extension);
        let picture = String::from_utf8(picture).unwrap();
        assert!(picture.contains("y² = x² (x + 1)"), "{extension}");
        assert!(picture.contains("Newton &amp; a node"), "{extension}");
    }
    assert!(!svg(&NODAL, &["--no-equation"]).contains("(x + 1)"));
    let example = ["mesh", "--example", "astroid"];
    assert!(svg(&example, &[]).contains("astroid"));
    assert!(!svg(&example, &["--title", "Star"]).contains("astroid"));
}

#[test]
fn colours_go_to_the_pieces_in_order_under_either_spelling() {
    let lens = ["mesh", "y = x^2 or y = 1 - x^2", "--box", "2"];
    let listed = svg(&lens, &["--colour", "rgb(0, 128, 128), #e4572e", "--background", "ivory"]);
    for colour in ["#008080", "#e4572e", "#fffff0"] {
        assert!(listed.contains(colour), "{colour}");
    }
    assert_eq!(listed, svg(&lens, &["--color", "teal", "--color=e4572e", "--background=#fffff0"]));
    check_failure(command(&["mesh", SPHERE, "--colour", "red,rde"]).output().unwrap(), 2, "rde");
}

#[test]
fn each_option_changes_a_surface_in_its_own_way() {
    let cone = ["topology", "x^2 + y^2 = z^2", "--box", "1", "--size", "128"];
    let options: [&[&str]; 7] = [
        &[],
        &["--no-box"],
        &["--no-singular"],
        &["--colour", "red"],
        &["--back-color", "red"],
        &["--background", "red"],
        &["--camera", "-10,40"],
    ];
    let pictures = options.map(|option| drawn(&cone, option, "png"));
    for (place, picture) in pictures.iter().enumerate() {
        assert!(!pictures[..place].contains(picture), "{:?}", options[place]);
    }
}

#[test]
fn a_picture_is_finer_than_the_mesh_only_if_no_distance_is_given() {
    // The box's diagonal is 5, so this is the tolerance by default too.
    let circle = ["mesh", "x^2 + y^2 = 1", "--box", "-1.5,1.5,-2,2"];
    let given = ["--tolerance", "0.005"];
    assert!(svg(&circle, &[]).len() > svg(&circle, &given).len());
    assert_eq!(drawn(&circle, &[], "obj"), drawn(&circle, &given, "obj"));
}
