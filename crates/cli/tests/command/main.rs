//! The command, run as a user runs it.

#[cfg(unix)]
mod advice;
mod analytic;
mod boxes;
#[cfg(unix)]
mod browser;
mod files;
mod input;
mod pictures;
mod print;
#[cfg(unix)]
mod process;
mod report;
mod sets;

use std::path::Path;
use std::process::{Command, Output, Stdio};

use serde_json::Value;

const SPHERE: &str = "x^2 + y^2 + z^2 = 1";

/// A run that takes far longer than any test waits.
const SLOW: [&str; 6] = ["mesh", "x^8 + y^8 + z^8 + xyz = 1", "--box", "2", "--eps", "0.003"];

fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_isotopy"));
    command
        .args(arguments)
        .stdin(Stdio::null())
        // No test may start the user's browser, or leave a page in their home.
        .env("BROWSER", "true")
        .env("TMPDIR", env!("CARGO_TARGET_TMPDIR"))
        .env_remove("CLICOLOR_FORCE")
        .env_remove("NO_COLOR");
    command
}

fn run_in(folder: &Path, arguments: &[&str]) -> Output {
    command(arguments).current_dir(folder).output().unwrap()
}

fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

/// What a run that must succeed printed.
#[track_caller]
fn stdout(output: Output) -> String {
    assert!(output.status.success(), "{}", text(&output.stderr));
    text(&output.stdout)
}

#[track_caller]
fn printed(arguments: &[&str]) -> String {
    stdout(command(arguments).output().unwrap())
}

#[track_caller]
fn json(arguments: &[&str]) -> Value {
    serde_json::from_str(&printed(&[arguments, &["--json"]].concat())).unwrap()
}

/// Checks that a run ends with `status`, names `cause`, and prints no report.
#[track_caller]
fn check_failure(output: Output, status: i32, cause: &str) {
    let message = text(&output.stderr);
    assert_eq!(output.status.code(), Some(status), "{message}");
    assert!(message.contains(cause), "`{cause}` is not in: {message}");
    assert_eq!(text(&output.stdout), "");
}

fn names_in(folder: &Path) -> Vec<String> {
    let entries = std::fs::read_dir(folder).unwrap();
    let mut names: Vec<_> =
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}
