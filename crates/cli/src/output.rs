//! Files that are written whole or not at all.
//!
//! Each is written as a *draft*, under a temporary name in its own folder, and the drafts are
//! renamed together. So a failed or interrupted run leaves existing files as they were.

use std::fmt::Display;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use isotopy::mesh::{Format, Loss, WriteError};
use tempfile::TempPath;

use crate::failure::{Failure, Status};

/// The longest chain of symbolic links that is followed: as many as Linux follows.
const MOST_LINKS: usize = 40;

/// The drafts, each with its destination. Dropping one deletes it.
static DRAFTS: Mutex<Vec<(TempPath, PathBuf)>> = Mutex::new(Vec::new());

fn drafts() -> MutexGuard<'static, Vec<(TempPath, PathBuf)>> {
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Deletes the drafts and ends the process, from any thread.
pub fn abandon(status: Status) -> ! {
    // The lock is held to the end, so that no other thread starts a file or renames one.
    let mut drafts = drafts();
    drafts.clear();
    std::process::exit(status.code().into())
}

/// Deletes the drafts.
pub fn discard() {
    drafts().clear();
}

/// Puts these files in place, and deletes every other draft.
pub fn keep<'a>(files: impl IntoIterator<Item = &'a Written>) -> Result<(), Failure> {
    let complete: Vec<&Path> = files.into_iter().filter_map(|file| file.draft.as_deref()).collect();
    let mut drafts = drafts();
    for (draft, destination) in drafts.drain(..) {
        if complete.contains(&&*draft) {
            draft
                .persist(&destination)
                .map_err(|error| cannot_write(Status::Other, &destination, error.error))?;
        }
    }
    Ok(())
}

/// A file that is asked for.
#[derive(Clone)]
pub struct Output {
    pub path: PathBuf,
    pub format: Format,
    /// Whether only its owner may read it.
    #[cfg_attr(not(unix), allow(dead_code))]
    is_private: bool,
}

/// A complete file, which [`keep`] has yet to put in place.
pub struct Written {
    /// What its format could not hold.
    pub losses: Vec<Loss>,
    /// A pipe or a device has none.
    draft: Option<PathBuf>,
}

fn cannot_write(status: Status, path: &Path, why: impl Display) -> Failure {
    Failure::new(status, format!("cannot write {}: {why}", path.display()))
}

impl Output {
    /// Checks that a mesh with this many axes could be written to `path`.
    pub fn new(path: &Path, dimension: usize) -> Result<Self, Failure> {
        let refuse = |why: &dyn Display| cannot_write(Status::BadInput, path, why);
        let extensions = |keep: &dyn Fn(&Format) -> bool| {
            let names = Format::ALL
                .iter()
                .filter(|format| keep(format))
                .map(|format| format!(".{}", format.extension()));
            names.collect::<Vec<_>>().join(" ")
        };
        let format = Format::from_path(path).ok_or_else(|| {
            refuse(&format!("the name must end in one of {}", extensions(&|_| true)))
        })?;
        if !format.supports(dimension) {
            let shape = if dimension == 2 { "a plane curve" } else { "a surface" };
            let others = extensions(&|format| format.supports(dimension));
            return Err(refuse(&format!("that format cannot hold {shape}; use one of {others}")));
        }
        let output = Self { path: path.to_owned(), format, is_private: false };
        output.probe().map_err(|error| match follow_links(path) {
            Ok(target) if path.is_symlink() => {
                refuse(&format!("it is a link to {}: {error}", target.display()))
            }
            _ => refuse(&error),
        })?;
        Ok(output)
    }

    /// As [`Output::new`], for each of `paths`.
    pub fn all(paths: &[PathBuf], dimension: usize) -> Result<Vec<Self>, Failure> {
        paths.iter().map(|path| Self::new(path, dimension)).collect()
    }

    /// Checks that a web page, which only its owner can read, could be written to `path`.
    pub fn private_page(path: PathBuf) -> io::Result<Self> {
        let output = Self { path, format: Format::Html, is_private: true };
        output.probe().map(|()| output)
    }

    /// Whether the file is for looking at, and is no mesh to certify.
    pub fn is_picture(&self) -> bool {
        matches!(self.format, Format::Svg | Format::Png | Format::Html)
    }

    /// Whether the path is a pipe or a device, which cannot be replaced.
    fn is_stream(&self) -> bool {
        fs::metadata(&self.path).is_ok_and(|found| !found.is_file() && !found.is_dir())
    }

    /// Tries whether the file could be replaced, and leaves nothing behind.
    fn probe(&self) -> io::Result<()> {
        if self.is_stream() {
            return Ok(());
        }
        match File::options().write(true).open(&self.path) {
            Err(error) if error.kind() != io::ErrorKind::NotFound => Err(error),
            _ => self.create().map(|_| discard()),
        }
    }

    /// Opens the file that will become this output, and names it if it is a draft.
    fn create(&self) -> io::Result<(File, Option<PathBuf>)> {
        if self.is_stream() {
            return Ok((File::options().write(true).open(&self.path)?, None));
        }
        // A link stays a link: its target is replaced, or made.
        let destination = std::path::absolute(follow_links(&self.path)?)?;
        let folder = destination.parent().unwrap_or(&destination);
        let mut options = File::options();
        options.write(true).create_new(true);
        #[cfg(unix)]
        if self.is_private {
            std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        }
        let mut drafts = drafts();
        let (file, draft) = tempfile::Builder::new()
            .prefix(".isotopy-")
            .make_in(folder, |path| options.open(path))?
            .into_parts();
        if let Ok(existing) = fs::metadata(&destination) {
            // Some file systems have no permissions, and the contents matter more.
            let _ = file.set_permissions(existing.permissions());
        }
        let name = draft.to_path_buf();
        drafts.push((draft, destination));
        Ok((file, Some(name)))
    }

    /// Has `contents` fill the file in its format, and say what that lost.
    pub fn write(
        &self,
        contents: impl FnOnce(Format, File) -> Result<Vec<Loss>, WriteError>,
    ) -> Result<Written, Failure> {
        let (file, draft) =
            self.create().map_err(|error| cannot_write(Status::Other, &self.path, error))?;
        let losses = contents(self.format, file).map_err(|error| {
            let status = match &error {
                WriteError::Io(_) => Status::Other,
                WriteError::Stopped(cause) => Status::of(&cause.clone().into()),
                _ => Status::Limit,
            };
            cannot_write(status, &self.path, error)
        })?;
        Ok(Written { losses, draft })
    }
}

/// Where a chain of symbolic links ends. Unlike with `fs::canonicalize`, nothing need be there.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..=MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else { return Ok(path) };
        // A relative target starts from the link's folder, and an absolute one replaces it.
        path.pop();
        path.push(target);
    }
    Err(io::Error::other("its symbolic links form a loop"))
}
