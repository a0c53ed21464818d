//! Signals, pipes, time limits and terminals.

use std::fs;
use std::io::Read;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process};
use rustix::pty::{self, OpenptFlags};
use serde_json::{Value, json};

use crate::{SLOW, SPHERE, check_failure, command, names_in, text};

#[track_caller]
pub fn wait_until(mut is_done: impl FnMut() -> bool) {
    let start = Instant::now();
    while !is_done() {
        assert!(start.elapsed() < Duration::from_secs(60), "waited in vain");
        sleep(Duration::from_millis(5));
    }
}

fn make_pipe(path: &Path) {
    assert!(Command::new("mkfifo").arg(path).status().unwrap().success());
}

/// Starts a run after these shell commands, and waits until it is stuck with a draft of `a.obj`:
/// its second output is a pipe that nobody reads yet.
fn stuck_while_writing(folder: &Path, prelude: &str) -> Child {
    make_pipe(&folder.join("pipe.ply"));
    let child = Command::new("sh")
        .args(["-c", &format!("{prelude} exec \"$@\""), "sh", env!("CARGO_BIN_EXE_isotopy")])
        .args(["topology", SPHERE, "-o", "a.obj", "-o", "pipe.ply"])
        .current_dir(folder)
        .stdout(Stdio::null())
        .spawn()
        .unwrap();
    let has_bytes =
        |name: &String| fs::metadata(folder.join(name)).is_ok_and(|file| file.len() > 0);
    wait_until(|| names_in(folder).iter().any(has_bytes));
    child
}

/// Whether a program that the tests start is deaf to `signal`, as when they run under `nohup`.
fn is_ignored(signal: Signal) -> bool {
    let script = format!("kill -{} $$", signal.as_raw());
    Command::new("sh").args(["-c", &script]).status().unwrap().success()
}

#[test]
fn a_signal_while_writing_leaves_no_file() {
    for (prelude, signal, status) in [
        ("", Signal::INT, 130),
        ("", Signal::TERM, 143),
        ("", Signal::HUP, 129),
        // As under `nohup`, and in the background of a script.
        ("trap '' HUP;", Signal::TERM, 143),
        ("trap '' INT;", Signal::TERM, 143),
    ] {
        if is_ignored(signal) {
            continue;
        }
        let folder = tempfile::tempdir().unwrap();
        let mut child = stuck_while_writing(folder.path(), prelude);
        kill_process(Pid::from_child(&child), signal).unwrap();
        assert_eq!(child.wait().unwrap().code(), Some(status), "{prelude}");
        assert_eq!(names_in(folder.path()), ["pipe.ply"]);
    }
}

#[test]
fn an_ignored_signal_stays_ignored() {
    let folder = tempfile::tempdir().unwrap();
    let mut child = stuck_while_writing(folder.path(), "trap '' HUP INT;");
    for signal in [Signal::HUP, Signal::INT] {
        kill_process(Pid::from_child(&child), signal).unwrap();
    }
    // If the run has died, this waits for ever, so it has a thread of its own.
    let pipe = folder.path().join("pipe.ply");
    std::thread::spawn(move || fs::read(pipe));
    assert!(child.wait().unwrap().success());
    assert_eq!(names_in(folder.path()), ["a.obj", "pipe.ply"]);
}

#[test]
fn a_time_limit_in_a_picture_keeps_the_mesh_and_the_report() {
    let folder = tempfile::tempdir().unwrap();
    // A large picture heeds the limit. A pipe that nobody reads cannot, and the run is ended for it.
    make_pipe(&folder.path().join("pipe.png"));
    fs::write(folder.path().join("large.png"), "old").unwrap();
    let start = |picture, mesh, more: &[&str]| {
        command(&["topology", "x + y + z", "--box", "1", "--time-limit", "2", "--threads", "1"])
            .args(["-o", picture, "-o", mesh])
            .args(more)
            .current_dir(&folder)
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap()
    };
    let runs =
        [start("large.png", "a.obj", &["--size", "8192"]), start("pipe.png", "b.obj", &["--json"])];
    let [large, pipe] = runs.map(|run| run.wait_with_output().unwrap());
    for (output, picture, mesh) in [(&large, "large.png", "a.obj"), (&pipe, "pipe.png", "b.obj")] {
        let message = text(&output.stderr);
        assert_eq!(output.status.code(), Some(3), "{message}");
        assert!(message.contains("while drawing a picture"), "{message}");
        assert!(message.ends_with(&format!("not written: {picture}\n")), "{message}");
        assert!(fs::read_to_string(folder.path().join(mesh)).unwrap().contains("\nf "));
    }
    let report = text(&large.stdout);
    assert!(report.contains("Betti numbers 1, 0, 0") && report.ends_with("wrote      a.obj\n"));
    let report: Value = serde_json::from_slice(&pipe.stdout).unwrap();
    assert_eq!(report["files"][0]["path"], "b.obj");
    assert_eq!(report["unwritten"], json!(["pipe.png"]));
    assert_eq!(names_in(folder.path()), ["a.obj", "b.obj", "large.png", "pipe.png"]);
    assert_eq!(fs::read(folder.path().join("large.png")).unwrap(), b"old");
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = command(&["topology", SPHERE]).stdout(writer).output().unwrap();
    assert_eq!((output.status.code(), text(&output.stderr)), (Some(0), String::new()));
}

#[test]
fn the_time_limit_ends_even_a_wait_for_input() {
    let (reader, _writer) = std::io::pipe().unwrap();
    check_failure(
        command(&["mesh", "--file", "-", "--time-limit", "0.1"]).stdin(reader).output().unwrap(),
        3,
        "time limit",
    );
}

/// What a command shows on a terminal that is its standard error.
fn on_terminal(mut command: Command) -> String {
    let master = pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
    rustix::io::fcntl_setfd(&master, rustix::io::FdFlags::CLOEXEC).unwrap();
    pty::grantpt(&master).and_then(|()| pty::unlockpt(&master)).unwrap();
    let name = pty::ptsname(&master, Vec::new()).unwrap().into_string().unwrap();
    let terminal = fs::File::options().write(true).open(name).unwrap();
    let mut child =
        command.env("TERM", "xterm").stdout(Stdio::null()).stderr(terminal).spawn().unwrap();
    drop(command);
    let mut shown = Vec::new();
    // A terminal reports its end as an error.
    let _ = fs::File::from(master).read_to_end(&mut shown);
    child.wait().unwrap();
    text(&shown)
}

#[test]
fn long_work_shows_progress_only_on_a_terminal() {
    let arguments = [&SLOW[..], &["--time-limit", "1.2", "--threads", "1"]].concat();
    let shown = on_terminal(command(&arguments));
    assert!(shown.contains(" 0s") || shown.contains(" 1s"), "{shown:?}");
    let piped = text(&command(&arguments).output().unwrap().stderr);
    let [error, help] = piped.lines().collect::<Vec<_>>()[..] else { panic!("{piped:?}") };
    assert!(error.starts_with("error: the time limit was reached while "), "{error}");
    assert!(help.starts_with("help: try "), "{help}");
}

#[test]
fn colour_needs_a_terminal_and_yields_to_no_color() {
    let mut faulty = command(&["expand", "x +"]);
    assert!(!text(&faulty.output().unwrap().stderr).contains('\x1b'));
    faulty.env("NO_COLOR", "1");
    assert!(on_terminal(faulty).starts_with("error: "));
    assert!(on_terminal(command(&["expand", "x +"])).starts_with("\x1b["));
}
