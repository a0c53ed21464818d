//! Where `view` puts a page that the user has not named.
//!
//! A browser that is a snap or a flatpak has a temporary folder of its own, and cannot see the
//! system's. A snap can read the home, but for its hidden folders; a flatpak only the downloads.
//! So on Linux the pages go in a folder among the downloads. The browser reads a page after this
//! process has gone, so it is a later run that deletes it.

use std::env;
use std::fs::{self, DirBuilder};
use std::hash::{BuildHasher, RandomState};
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::failure::{Failure, Status};
use crate::output::Output;

const FOLDER: &str = "isotopy-pages";

/// A page's name is this, then [`DIGITS`] random hexadecimal digits, then `.html`.
const PREFIX: &str = "isotopy-view-";
const DIGITS: usize = 2 * size_of::<u32>();

/// Long enough to reload a page, and short enough that they do not pile up.
const LIFETIME: Duration = Duration::from_secs(24 * 60 * 60);

/// A new page that only the user can read. Old ones in its folder are deleted.
pub fn new_page() -> Result<Output, Failure> {
    let at_home = home_folder().and_then(|folder| {
        let mut builder = DirBuilder::new();
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
        builder.recursive(true).create(&folder).and_then(|()| page_in(&folder)).ok()
    });
    let temporary = env::temp_dir();
    at_home.map_or_else(|| page_in(&temporary), Ok).map_err(|error| {
        let message = format!(
            "cannot write the page in {}: {error}\nhelp: -o FILE.html gives it a place",
            temporary.display()
        );
        Failure::new(Status::Other, message)
    })
}

fn page_in(folder: &Path) -> io::Result<Output> {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let age = || entry.metadata().ok()?.modified().ok()?.elapsed().ok();
        if entry.file_name().to_str().is_some_and(is_page_name) && age() > Some(LIFETIME) {
            // It may be another user's, or another run may have been quicker.
            let _ = fs::remove_file(entry.path());
        }
    }
    let random = RandomState::new().hash_one(PREFIX) as u32;
    Output::private_page(folder.join(format!("{PREFIX}{random:0DIGITS$x}.html")))
}

fn is_page_name(name: &str) -> bool {
    let digits = name.strip_prefix(PREFIX).and_then(|rest| rest.strip_suffix(".html"));
    digits.is_some_and(|text| text.len() == DIGITS && text.bytes().all(|b| b.is_ascii_hexdigit()))
}

/// The folder for pages in the home, unless the temporary folder serves or was chosen by the user.
fn home_folder() -> Option<PathBuf> {
    let temporary = env::temp_dir();
    // The last is what `pam_tmpdir` sets for each user.
    let is_the_systems = ["", "/tmp", "/var/tmp"].iter().any(|path| temporary == Path::new(path))
        || temporary.parent() == Some(Path::new("/tmp/user"));
    if !cfg!(target_os = "linux") || !is_the_systems {
        return None;
    }
    let home = env::home_dir().filter(|home| home.is_absolute() && home.is_dir())?;
    let downloads = home.join(downloads_name(&home).as_deref().unwrap_or("Downloads"));
    Some(if downloads.is_dir() { downloads } else { home }.join(FOLDER))
}

/// The desktop's name for the folder of downloads, if that is in plain view in the home.
fn downloads_name(home: &Path) -> Option<String> {
    let settings = env::var_os("XDG_CONFIG_HOME").filter(|folder| !folder.is_empty());
    let settings = settings.map_or_else(|| home.join(".config"), PathBuf::from);
    let lines = fs::read_to_string(settings.join("user-dirs.dirs")).ok()?;
    let name = lines.lines().find_map(|line| {
        line.trim().strip_prefix("XDG_DOWNLOAD_DIR=\"$HOME/")?.strip_suffix('"')
    })?;
    (!name.starts_with(['.', '/'])).then(|| name.to_owned())
}
