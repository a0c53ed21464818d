//! Signals, pipes, terminals and the browser.

use std::fs;
use std::io::Read;
use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process};
use rustix::pty::{self, OpenptFlags};

use crate::{SLOW, SPHERE, check_failure, command, names_in, stdout, text};

#[track_caller]
fn wait_until(mut is_done: impl FnMut() -> bool) {
    let start = Instant::now();
    while !is_done() {
        assert!(start.elapsed() < Duration::from_secs(60), "waited in vain");
        sleep(Duration::from_millis(5));
    }
}

#[test]
fn ctrl_c_while_writing_leaves_no_file() {
    // The second output is a pipe that nobody reads, so the run stops with the first one unrenamed.
    let folder = tempfile::tempdir().unwrap();
    assert!(Command::new("mkfifo").arg(folder.path().join("pipe.ply")).status().unwrap().success());
    let mut child = command(&["topology", SPHERE, "-o", "a.obj", "-o", "pipe.ply"])
        .current_dir(&folder)
        .spawn()
        .unwrap();
    let has_bytes =
        |name: &String| fs::metadata(folder.path().join(name)).is_ok_and(|file| file.len() > 0);
    wait_until(|| names_in(folder.path()).iter().any(has_bytes));
    kill_process(Pid::from_child(&child), Signal::INT).unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert_eq!(names_in(folder.path()), ["pipe.ply"]);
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

#[test]
fn view_writes_a_page_and_hands_it_to_the_browser() {
    let folder = tempfile::tempdir().unwrap();
    let (browser, seen) = (folder.path().join("browser"), folder.path().join("seen.html"));
    fs::write(&browser, "#!/bin/sh\ncp \"$1\" part && mv part seen.html\n").unwrap();
    fs::set_permissions(&browser, fs::Permissions::from_mode(0o755)).unwrap();
    let view = |browser| {
        let mut view = command(&["view", SPHERE, "--eps", "1"]);
        view.current_dir(&folder)
            .env("TMPDIR", folder.path())
            .env("BROWSER", browser)
            .output()
            .unwrap()
    };
    stdout(view(&browser));
    wait_until(|| seen.exists());
    assert!(fs::read_to_string(&seen).unwrap().contains("x^2 + y^2 + z^2 - 1"));

    let output = view(&folder.path().join("no-browser"));
    assert!(output.status.success() && text(&output.stderr).contains("view.html yourself"));
}
