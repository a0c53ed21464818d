//! The list of checks, and the order in which they run.

use std::thread::{self, ScopedJoinHandle};
use std::time::Instant;

use anyhow::{Result, anyhow, bail};
use xshell::{Shell, cmd};

use crate::workspace::{program_under_test, root};
use crate::{
    HELP, api, features, inari, install, javascript, manual, outside, python, released, web,
};

type Check = fn(&Shell) -> Result<()>;

/// Cheapest first. Those for this machine share a profile and a folder, so malachite is built once.
const CHECKS: [(&str, Check); 15] = [
    ("format", |sh| Ok(cmd!(sh, "cargo fmt --all --check").run()?)),
    ("javascript", javascript::check),
    ("lint", lint),
    ("doc", |sh| {
        Ok(cmd!(sh, "cargo doc --locked --no-deps").env("RUSTDOCFLAGS", "-D warnings").run()?)
    }),
    ("api", api::check),
    ("test", test),
    ("soak", soak),
    ("features", features::check),
    ("inari", inari::check),
    ("manual", manual::check),
    ("python", python::check),
    ("outside", outside::check),
    ("released", released::check),
    ("web", web::check),
    ("install", install::check),
];

/// Checks that leave a core idle, each with those after it that it may run alongside. Neither of
/// two such checks replaces a file that the other uses.
const ALONGSIDE: [(&str, &[&str]); 2] =
    [("python", &["outside", "released"]), ("web", &["install"])];

/// Runs the checks that are named, or all if none is, and stops after the first that fails.
pub fn run(sh: &Shell, names: &[&str]) -> Result<()> {
    let known = CHECKS.map(|(name, _)| name);
    if let Some(name) = names.iter().find(|name| !known.contains(name)) {
        bail!("there is no check `{name}`\n\n{HELP}");
    }
    let chosen = CHECKS.into_iter().filter(|(name, _)| names.is_empty() || names.contains(name));
    // The module takes minutes to compile, and many checks leave a core idle for a while.
    let _module = names.is_empty().then(|| web::IdleBuild::start(sh));
    thread::scope(|scope| {
        let mut background: Option<(ScopedJoinHandle<_>, &[&str])> = None;
        for (name, check) in chosen {
            if let Some((thread, _)) = background.take_if(|(_, others)| !others.contains(&name)) {
                finish(thread)?;
            }
            if name == "web" {
                web::prepare(sh)?;
            }
            match ALONGSIDE.into_iter().find(|&(first, _)| first == name) {
                Some((_, others)) => {
                    let thread = scope.spawn(move || {
                        let sh = Shell::new()?;
                        sh.change_dir(root());
                        timed(&sh, name, check)
                    });
                    background = Some((thread, others));
                }
                None => timed(sh, name, check)?,
            }
        }
        background.map_or(Ok(()), |(thread, _)| finish(thread))
    })
}

fn finish(thread: ScopedJoinHandle<Result<()>>) -> Result<()> {
    thread.join().map_err(|_| anyhow!("a check panicked"))?
}

fn timed(sh: &Shell, name: &str, check: Check) -> Result<()> {
    let start = Instant::now();
    check(sh).inspect_err(|_| eprintln!("{name}: failed"))?;
    println!("{name}: passed in {:.0?}", start.elapsed());
    Ok(())
}

fn lint(sh: &Shell) -> Result<()> {
    features::check_unified(sh)?;
    Ok(cmd!(sh, "cargo clippy --locked --workspace --all-targets -- -D warnings").run()?)
}

fn test(sh: &Shell) -> Result<()> {
    cmd!(sh, "cargo test --locked --workspace").env("INSTA_UPDATE", "no").run()?;
    // The ignored tests need other programs, such as Chromium, so a plain `cargo test` leaves them out.
    Ok(cmd!(sh, "cargo test --locked --tests -- --ignored").run()?)
}

fn soak(sh: &Shell) -> Result<()> {
    let soak = program_under_test(sh, "soak")?;
    cmd!(sh, "{soak} --cases 240").run()?;
    Ok(cmd!(sh, "{soak} --models --cases 6 --family crossing,solids,clipped").run()?)
}
