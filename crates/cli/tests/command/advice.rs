//! The corrected commands, which are typed into a shell and pasted back.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use crate::{check_failure, names_in, stdout, text};

fn in_shell(folder: &Path, line: &str) -> Output {
    let script = format!("isotopy() {{ \"$ISOTOPY\" \"$@\"; }}\n{line}");
    let mut shell = Command::new("sh");
    shell.args(["-c", &script]).current_dir(folder).env("ISOTOPY", env!("CARGO_BIN_EXE_isotopy"));
    shell.env("BROWSER", "true").env("TMPDIR", folder).output().unwrap()
}

fn last_line(bytes: &[u8]) -> String {
    text(bytes).lines().last().unwrap_or_default().trim().to_owned()
}

#[test]
fn a_refused_line_comes_back_corrected() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["it's.txt", "old.obj"] {
        fs::write(folder.path().join(name), "y = x").unwrap();
    }
    for (typed, meant) in [
        ("plot 'x^2+y^2=1'", "view 'x^2+y^2=1'"),
        ("Draw y = x^2 --box 2", "view 'y = x^2' --box 2"),
        ("render heart -o a.png", "mesh --example heart -o a.png"),
        ("show", "view 'x^2 = y^2 z'"),
        ("list", "examples"),
        ("-v", "--version"),
        ("xy --bogus 1", "view xy --bogus 1"),
        ("mseh xy=1", "mesh 'xy=1'"),
        ("conjure xy=1", "view 'xy=1'"),
        ("'x^2+y^2=1'", "view 'x^2+y^2=1'"),
        ("-x^2+y --box=1", "view '-x^2+y' '--box=1'"),
        ("y = x^2 -o a.svg", "mesh 'y = x^2' -o a.svg"),
        ("heart", "view --example heart"),
        ("Barth sextic", "view --example barth-sextic"),
        ("--example torus", "view --example torus"),
        ("\"it's.txt\"", r"view --file 'it'\''s.txt'"),
        ("--json topology xy", "topology --json xy"),
        ("mesh x^2 + y^2 -z - 1 --json", "mesh 'x^2 + y^2 -z - 1' --json"),
        ("mesh --box 2 3 * x = y", "mesh --box 2 '3 * x = y'"),
        ("expand x * y * z", "expand 'x * y * z'"),
        ("mesh xy=1 a.svg -o b.png c.obj", "mesh 'xy=1' -o a.svg -o b.png -o c.obj"),
        ("mesh xy=1 --box -2, 2 -1/2 1", "mesh 'xy=1' --box -2,2,-1/2,1"),
        ("view xy --color red --title Two lines", "view xy --color red --title 'Two lines'"),
        ("mesh 'x > 0' 'y = x'", "mesh 'x > 0 and y = x'"),
    ] {
        let output = in_shell(folder.path(), &format!("isotopy {typed}"));
        assert_eq!(last_line(&output.stderr), format!("isotopy {meant}"), "{typed}");
        check_failure(output, 2, "help: try");
    }
}

#[test]
fn no_command_is_offered_without_a_good_guess() {
    let folder = tempfile::tempdir().unwrap();
    for (typed, cause) in [
        ("quux", "quux"),
        ("mesh xy --json 2", "'2'"),
        ("mesh x + y --tolerence 1", "error:"),
        ("mesh xy --box", "--box"),
    ] {
        let output = in_shell(folder.path(), &format!("isotopy {typed}"));
        assert!(!text(&output.stderr).contains("help: try"), "{typed}");
        check_failure(output, 2, cause);
    }
}

#[test]
fn the_advice_can_be_pasted_and_replaces_no_file() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("curve.svg"), "precious").unwrap();
    let refused = in_shell(folder.path(), "isotopy mesh x^2 + 4 * y^2 = 1");
    let report = stdout(in_shell(folder.path(), &last_line(&refused.stderr)));
    assert!(report.contains("Betti numbers 1, 1") && report.contains("no file was written"));
    let report = stdout(in_shell(folder.path(), &last_line(report.as_bytes())));
    assert!(!report.contains("no file was written"));
    assert_eq!(names_in(folder.path()), ["curve-2.svg", "curve.svg"]);
}
