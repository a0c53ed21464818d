//! A project outside the workspace that depends on one library, as a user's would.
//!
//! It has the workspace's lock file, profiles and target folder, and the empty crate [`UNIFY`], so
//! third-party crates are not built again. All such projects have one path, so they also share
//! their builds of the libraries.

use std::path::{Path, PathBuf};

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::workspace::{Library, UNIFY, profiles, root, scratch, target};

pub struct Downstream<'a> {
    sh: &'a Shell,
    folder: PathBuf,
}

impl<'a> Downstream<'a> {
    /// Replaces the previous project by one without sources that depends on `library`, with its
    /// default features. `extra` continues the manifest after that dependency.
    pub fn new(sh: &'a Shell, all: &[Library], library: &Library, extra: &str) -> Result<Self> {
        let mut manifest = format!(
            "[workspace]\n[package]\nname = \"outside\"\nedition = \"2024\"\n\
             [dependencies]\n{UNIFY} = {{ path = {:?} }}\n{} = {{ path = {:?} }}\n{extra}\n{}",
            root().join("xtask/unify"),
            library.package,
            library.path(),
            profiles(sh)?,
        );
        // Here the libraries count as third-party crates, which the profile would optimise.
        for library in all {
            manifest += &format!("\n[profile.dev.package.{}]\nopt-level = 0\n", library.package);
        }
        let folder = scratch(sh, "outside")?;
        sh.write_file(folder.join("Cargo.toml"), manifest)?;
        sh.copy_file("Cargo.lock", &folder)?;
        Ok(Self { sh, folder })
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Runs cargo in the project, and discards what a program prints.
    pub fn cargo(&self, arguments: &[&str]) -> Result<()> {
        let _inside = self.sh.push_dir(&self.folder);
        let cargo = cmd!(self.sh, "cargo --quiet {arguments...}");
        Ok(cargo.env("CARGO_TARGET_DIR", target()).ignore_stdout().run()?)
    }
}
