//! `view`, with scripts for browsers.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use tempfile::TempDir;

use crate::process::wait_until;
use crate::{command, stdout, text};

/// A browser that lists its arguments in the file `seen`.
const RECORDER: &str = "#!/bin/sh\nprintf '%s\\n' \"$@\" > part && mv part seen\n";

/// A home with that browser in it, as `my browser`.
fn home() -> TempDir {
    let home = tempfile::tempdir().unwrap();
    // Were this process to write it, another test's child could inherit the open file, and the
    // system runs no file that is open for writing.
    let script = "printf %s \"$1\" > 'my browser' && chmod +x 'my browser'";
    let made = Command::new("sh").args(["-c", script, "sh", RECORDER]).current_dir(&home).status();
    assert!(made.unwrap().success());
    home
}

fn view(home: &Path, browser: &str) -> Command {
    let mut view = command(&["view", "y = x^2", "--box", "1", "--eps", "1"]);
    view.current_dir(home).env("HOME", home).env("TMPDIR", home).env("BROWSER", browser);
    view.env_remove("XDG_CONFIG_HOME");
    view
}

/// The arguments that the browser was given.
#[track_caller]
fn seen(home: &Path, output: Output) -> Vec<String> {
    assert_eq!(text(&output.stderr), "");
    stdout(output);
    let list = home.join("seen");
    wait_until(|| list.exists());
    let arguments = fs::read_to_string(&list).unwrap().lines().map(str::to_owned).collect();
    fs::remove_file(list).unwrap();
    arguments
}

#[test]
fn a_bare_path_is_given_a_private_page_in_the_chosen_temporary_folder() {
    use std::os::unix::fs::PermissionsExt;
    let home = home();
    let output = view(home.path(), "./my browser").output().unwrap();
    let [page] = &seen(home.path(), output)[..] else { panic!("not one argument") };
    assert_eq!(Path::new(page).parent(), Some(home.path()));
    assert!(fs::read_to_string(page).unwrap().contains("<canvas"));
    assert_eq!(fs::metadata(page).unwrap().permissions().mode() & 0o777, 0o600);
}

#[test]
fn the_first_command_that_starts_gets_the_page_as_one_word() {
    let home = home();
    let name = "a b:'$(c)' %s.html";
    let list = "./absent %s:'./my browser' --page=%s \"9%% of:it\":touch too-far";
    let output = view(home.path(), list).args(["-o", name]).output().unwrap();
    let page = home.path().canonicalize().unwrap().join(name);
    assert_eq!(seen(home.path(), output), [&format!("--page={}", page.display()), "9% of:it"]);
    assert!(!home.path().join("too-far").exists());
}

#[test]
fn without_a_browser_the_page_is_named() {
    let home = home();
    let output = view(home.path(), "./absent:false").args(["-o", "a.html"]).output().unwrap();
    assert!(output.status.success() && text(&output.stderr).contains("a.html yourself"));
}

#[cfg(target_os = "linux")]
#[test]
fn pages_are_where_a_confined_browser_can_read_them_and_do_not_pile_up() {
    let home = home();
    let home = home.path();
    let page = || {
        let output = view(home, "./my browser").env_remove("TMPDIR").output().unwrap();
        std::path::PathBuf::from(&seen(home, output)[0])
    };
    assert_eq!(page().parent().unwrap(), home.join("isotopy-pages"));
    fs::create_dir(home.join("Downloads")).unwrap();
    assert_eq!(page().parent().unwrap(), home.join("Downloads/isotopy-pages"));
    for folder in [".config", "Hämtningar"] {
        fs::create_dir(home.join(folder)).unwrap();
    }
    fs::write(home.join(".config/user-dirs.dirs"), "XDG_DOWNLOAD_DIR=\"$HOME/Hämtningar\"\n")
        .unwrap();
    let old = page();
    assert_eq!(old.parent().unwrap(), home.join("Hämtningar/isotopy-pages"));

    let recent = page();
    let saved = old.with_file_name("isotopy-view-saved.html");
    for path in [&old, &saved] {
        fs::File::create(path).unwrap().set_modified(std::time::UNIX_EPOCH).unwrap();
    }
    assert!(page().exists() && recent.exists() && saved.exists() && !old.exists());
}
