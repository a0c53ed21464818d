use serde_json::json;

use crate::{check_failure, command, json, text};

#[test]
fn a_multiple_of_pi_in_the_box_is_rounded_outward_and_the_report_says_so() {
    let arguments = ["topology", "y = sin x", "--box", "-pi,2pi,-2,2"];
    let report = json(&arguments);
    assert_eq!(report["box"], json!(["-3927/1250", "3927/625", "-2", "2"]));
    assert_eq!(report["betti"], json!([1, 0, 0]));
    let told = "rounded outward: -pi to -3.1416, 2pi to 6.2832";
    assert!(report["warnings"][0].as_str().unwrap().contains(told), "{report}");
    assert!(text(&command(&arguments).output().unwrap().stderr).contains(told));
}

#[test]
fn one_multiple_of_pi_is_the_radius_of_a_square_or_a_disc() {
    let square = json(&["topology", "y = x^2", "--box", "π/2"]);
    assert_eq!(square["box"], json!(["-3927/2500", "3927/2500", "-3927/2500", "3927/2500"]));
    let disc = json(&["topology", "y = x", "--ball", "pi,1,1"]);
    assert_eq!(disc["ball"]["radius"], "3927/1250");
    assert!(disc["warnings"][0].as_str().unwrap().contains("pi to 3.1416"), "{disc}");
    let negative = command(&["topology", "y = x", "--box", "-pi"]).output().unwrap();
    check_failure(negative, 2, "positive");
}

#[test]
fn a_bare_log_is_natural_and_the_report_says_so() {
    // At x = 3, ln x is above 1 and the common logarithm is below.
    let report = json(&["topology", "y = log x", "--box", "3,4,0,1"]);
    assert_eq!(report["empty"], true);
    assert!(report["warnings"][0].as_str().unwrap().contains("natural"), "{report}");
}

#[test]
fn only_a_polynomial_is_expanded() {
    check_failure(command(&["expand", "y = sin x"]).output().unwrap(), 2, "meshed as it is");
}
