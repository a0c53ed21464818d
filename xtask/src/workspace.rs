//! The folders, packages and builds of the workspace that the tasks act on.

use std::collections::BTreeMap;
use std::env;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use anyhow::{Context, Result};
use serde_json::Value;
use xshell::{Shell, cmd};

/// The package in `xtask/unify`. Selected beside another, it spares building malachite again.
pub const UNIFY: &str = "isotopy-unify";

/// A member of the workspace that other projects can depend on.
pub struct Library {
    /// Such as `isotopy-poly`.
    pub package: String,
    /// Its folder under `crates/`, such as `poly`.
    pub folder: String,
    /// Each of its Cargo features, with what that turns on.
    pub features: BTreeMap<String, Vec<String>>,
    /// The names of its benchmark targets.
    pub benches: Vec<String>,
}

impl Library {
    /// Its name in Rust source, such as `isotopy_poly`.
    pub fn crate_name(&self) -> String {
        self.package.replace('-', "_")
    }

    pub fn path(&self) -> PathBuf {
        root().join("crates").join(&self.folder)
    }
}

/// Every published member that has a Rust library.
pub fn libraries(sh: &Shell) -> Result<Vec<Library>> {
    let metadata = cmd!(sh, "cargo metadata --no-deps --format-version 1").read()?;
    let metadata: Value = serde_json::from_str(&metadata)?;
    let packages = metadata["packages"].as_array().context("cargo lists no packages")?;
    packages
        .iter()
        .filter(|package| package["publish"].is_null() && !targets(package, "lib").is_empty())
        .map(|package| library(package).context("cargo's metadata has an unknown form"))
        .collect()
}

fn library(package: &Value) -> Option<Library> {
    let folder = Path::new(package["manifest_path"].as_str()?).parent()?.file_name()?;
    Some(Library {
        package: package["name"].as_str()?.to_owned(),
        folder: folder.to_str()?.to_owned(),
        features: serde_json::from_value(package["features"].clone()).ok()?,
        benches: targets(package, "bench"),
    })
}

/// The names of a package's targets of one kind.
fn targets(package: &Value, kind: &str) -> Vec<String> {
    let all = package["targets"].as_array().into_iter().flatten();
    all.filter(|target| target["kind"][0] == kind)
        .filter_map(|target| target["name"].as_str().map(str::to_owned))
        .collect()
}

/// The folder of the workspace.
///
/// `cargo run` says where xtask's manifest is now, which holds even if the checkout has moved since
/// the build. The tests set the same variable to act on a small workspace of their own.
pub fn root() -> &'static Path {
    static MANIFEST_FOLDER: LazyLock<PathBuf> = LazyLock::new(|| {
        env::var_os("CARGO_MANIFEST_DIR").unwrap_or(env!("CARGO_MANIFEST_DIR").into()).into()
    });
    MANIFEST_FOLDER.parent().expect("xtask lies inside the workspace")
}

/// The folder that cargo builds into.
pub fn target() -> PathBuf {
    root().join(env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into()))
}

/// An empty folder under the target folder.
pub fn scratch(sh: &Shell, name: &str) -> Result<PathBuf> {
    let folder = target().join("xtask").join(name);
    sh.remove_path(&folder)?;
    Ok(sh.create_dir(folder)?)
}

/// The workspace's profiles. A project with these and its lock file reuses its third-party builds.
pub fn profiles(sh: &Shell) -> Result<String> {
    let manifest = sh.read_file(root().join("Cargo.toml"))?;
    Ok(manifest[manifest.find("[profile.").context("the workspace has no profile")?..].to_owned())
}

/// Builds the `isotopy` command for release, and returns its path.
pub fn optimised_command(sh: &Shell) -> Result<PathBuf> {
    cmd!(sh, "cargo build --locked --release").run()?;
    Ok(target().join(format!("release/isotopy{}", env::consts::EXE_SUFFIX)))
}

/// Builds every program from the libraries that the check `test` builds, and returns the path of
/// the one with this name. Without `--tests`, other features would have them all built again.
pub fn program_under_test(sh: &Shell, name: &str) -> Result<PathBuf> {
    cmd!(sh, "cargo build --quiet --locked --workspace --tests --bins").run()?;
    Ok(target().join("debug").join(format!("{name}{}", env::consts::EXE_SUFFIX)))
}

/// The path of this program, as it was started. The system's own record of it is of no use once a
/// check has built the program anew.
pub fn this_program() -> Result<PathBuf> {
    let started_as = std::env::args_os().next().unwrap_or_default();
    Ok(std::path::absolute(started_as)?)
}
