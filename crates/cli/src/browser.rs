//! Opening a page in the user's browser.

mod commands;
mod pages;

use std::env;
use std::ffi::OsString;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

pub use pages::new_page;

use crate::{signals, terminal};

/// A browser that has not failed after this long counts as started. One that finds no display, or
/// a launcher that finds no browser, fails sooner.
const TRIAL: Duration = Duration::from_secs(1);
/// How often it is looked at meanwhile.
const POLL: Duration = Duration::from_millis(10);

/// Starts the first command of `BROWSER` that works, or the system's browser if it names none.
pub fn open(page: &Path) {
    signals::release();
    let page = std::path::absolute(page).unwrap_or_else(|_| page.to_owned());
    let list = env::var("BROWSER").unwrap_or_default();
    let commands = commands::parse(&list, page.as_os_str(), cfg!(windows));
    let has_started = if commands.is_empty() {
        open::that_detached(&page).is_ok()
    } else {
        commands.iter().any(|words| starts(words))
    };
    if !has_started {
        let which = if commands.is_empty() { "browser" } else { "command in BROWSER" };
        terminal::warning(format!("no {which} could be started; open {} yourself", page.display()));
    }
}

/// Runs a command that may outlive this process, and tells whether it got going.
fn starts(words: &[OsString]) -> bool {
    let [program, arguments @ ..] = words else { return false };
    let mut command = Command::new(program);
    command.args(arguments).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
    // In a group of its own, Ctrl-C in this terminal does not reach it.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    #[cfg(windows)]
    {
        const CREATE_NEW_PROCESS_GROUP: u32 = 0x200;
        std::os::windows::process::CommandExt::creation_flags(
            &mut command,
            CREATE_NEW_PROCESS_GROUP,
        );
    }
    let Ok(mut child) = command.spawn() else { return false };
    let start = Instant::now();
    loop {
        match child.try_wait() {
            Ok(Some(status)) => return status.success(),
            Ok(None) if start.elapsed() < TRIAL => std::thread::sleep(POLL),
            _ => return true,
        }
    }
}
