//! The viewer in headless Chromium. Run with `cargo test -p isotopy-picture -- --ignored`.

use super::{AWKWARD, nodal_curve, page, sets, with_cone};
use crate::{Colour, Picture, Scene};
use std::fs::File;
use std::process::{Command, Stdio};
use std::time::Duration;

/// Frames come from timers, which the browser's virtual clock drives.
const PRELUDE: &str = r#"<head><script>
window.requestAnimationFrame = callback => setTimeout(callback, 200);
window.errors = [];
for (const type of ["error", "securitypolicyviolation"]) addEventListener(type, event => errors.push(event.message ?? type));
</script>"#;

/// Opens the page with a script of checks added, and returns what that reports.
fn run_checks(page: &str, script: &str) -> String {
    let shown = AWKWARD.replace('\r', "").replace('\u{1}', "\u{fffd}");
    let expected = format!("String.fromCharCode(...{:?})", Vec::from_iter(shown.encode_utf16()));
    let checks = format!("<script>const TEXT = {expected};\n{script}</script></body>");
    let folder = tempfile::tempdir().unwrap();
    let [input, output, profile] =
        ["page.html", "dom.html", "profile"].map(|name| folder.path().join(name));
    std::fs::write(&input, page.replacen("<head>", PRELUDE, 1).replacen("</body>", &checks, 1))
        .unwrap();

    let mut flags = vec![
        "--headless",
        "--use-angle=swiftshader",
        "--enable-unsafe-swiftshader",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--host-resolver-rules=MAP * ~NOTFOUND",
        "--window-size=900,600",
        "--virtual-time-budget=120000",
        "--dump-dom",
    ];
    // Chromium's sandbox does not start as root.
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::uid(&input.metadata().unwrap()) == 0 {
        flags.push("--no-sandbox");
    }
    let start = |name| {
        let mut command = Command::new(name);
        command.args(&flags).arg(format!("--user-data-dir={}", profile.display())).arg(&input);
        command.stdout(File::create(&output).unwrap()).stderr(Stdio::null()).spawn().ok()
    };
    let names = ["chromium", "chromium-browser", "google-chrome"];
    let mut browser = names.into_iter().find_map(start).expect("chromium is not on PATH");
    for _ in 0..1800 {
        if browser.try_wait().unwrap().is_some() {
            break;
        }
        std::thread::sleep(Duration::from_millis(100));
    }
    browser.kill().and_then(|()| browser.wait()).unwrap();
    let dom = std::fs::read_to_string(output).unwrap();
    dom.split("data-verdict=\"")
        .nth(1)
        .and_then(|rest| rest.split('"').next())
        .unwrap_or("no verdict")
        .to_owned()
}

#[test]
#[ignore = "needs chromium on PATH"]
fn the_viewer_answers_every_control() {
    let script = include_str!("checks.js");
    assert_eq!(with_cone(|scene| run_checks(&page(scene), script)), "passed: surface");
    assert_eq!(run_checks(&page(nodal_curve()), script), "passed: curve");
}

#[test]
#[ignore = "needs chromium on PATH"]
fn the_viewer_draws_sets() {
    let script = include_str!("set_checks.js");
    assert_eq!(run_checks(&page(sets::solid()), script), "passed: solid");
    assert_eq!(run_checks(&page(sets::region()), script), "passed: region");
    let empty = Scene::space([[0.0, 1.0]; 3], &[]).looks(&[], &[], &[]);
    assert_eq!(run_checks(&page(empty), script), "failed: The set is empty in this box.");
}

#[test]
#[ignore = "needs chromium on PATH"]
fn the_viewer_starts_as_asked_and_keeps_its_keys() {
    let picture = Picture::new()
        .equation("expanded")
        .caption("as typed")
        .colours([Colour::rgb(0, 255, 0)])
        .background(Colour::rgb(0, 0, 128))
        .show_box(false)
        .show_singular(false);
    let mut page = Vec::new();
    with_cone(|scene| picture.html(&scene, &mut page)).unwrap();
    let page = String::from_utf8(page).unwrap();
    assert_eq!(run_checks(&page, include_str!("option_checks.js")), "passed: options");
}
