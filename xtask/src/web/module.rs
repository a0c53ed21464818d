//! The WebAssembly module, and the npm package round it.

use std::env;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use anyhow::{Result, ensure};
use xshell::{Cmd, Shell, cmd};

use super::site::copy;
use crate::javascript::NPM;
use crate::workspace::{root, target};

const TARGET: &str = "wasm32-unknown-unknown";

/// As much as each of the command's threads has.
const STACK_BYTES: u32 = 8 << 20;
/// Past this a run ends with an error, before a browser would end the whole page.
const MEMORY_BYTES: u32 = 1 << 30;

/// The module leaves this out, and is given it for the first picture that has text.
pub const FONT: &str = "font.ttf";

/// Where [`package`] builds.
pub fn folder() -> PathBuf {
    target().join("npm/isotopy")
}

/// Builds the package, unpacked, and returns its folder.
pub fn package(sh: &Shell) -> Result<PathBuf> {
    build_command(sh, cmd!(sh, "cargo"))?.run()?;
    let module = build_folder().join(TARGET).join("web/isotopy_web.wasm");
    let folder = folder();
    sh.remove_path(&folder)?;
    copy(sh, &root().join("web/package"), &folder)?;
    sh.copy_file(module, folder.join("isotopy.wasm"))?;
    // The file holds its own licence.
    sh.write_file(folder.join(FONT), dejavu::sans::regular())?;
    for licence in ["LICENSE-APACHE", "LICENSE-MIT"] {
        sh.copy_file(licence, &folder)?;
    }
    Ok(folder)
}

/// Returns the archive that `npm pack` makes of the package.
pub fn pack(sh: &Shell, package: &Path) -> Result<PathBuf> {
    let _beside = sh.push_dir(package.join(".."));
    cmd!(sh, "{NPM} pack --silent --ignore-scripts {package}").ignore_stdout().run()?;
    let archive = package.with_file_name(format!("isotopy-{}.tgz", env!("CARGO_PKG_VERSION")));
    ensure!(archive.exists(), "web/package/package.json must have the workspace's version");
    Ok(archive)
}

/// A build of the module that uses only the time that other work leaves. Dropping this ends it.
pub struct IdleBuild(Child);

impl IdleBuild {
    /// Any fault is left for [`package`] to meet and report. That waits for this build, by Cargo's
    /// lock, and then has nothing to compile.
    pub fn start(sh: &Shell) -> Option<Self> {
        let mut build = Command::from(build_command(sh, cmd!(sh, "nice -n 19 cargo")).ok()?);
        build.stdout(Stdio::null()).stderr(Stdio::null()).spawn().ok().map(Self)
    }
}

impl Drop for IdleBuild {
    fn drop(&mut self) {
        self.0.kill().and_then(|()| self.0.wait()).ok();
    }
}

/// With a folder of its own, it neither waits for other builds nor replaces their macros.
fn build_folder() -> PathBuf {
    target().join("wasm")
}

/// Gives `cargo` the arguments that build the module.
fn build_command<'a>(sh: &Shell, cargo: Cmd<'a>) -> Result<Cmd<'a>> {
    // Where the usual Rust lacks the target, this names the folder of one that has it.
    let rustc = match env::var_os("WASM_TOOLCHAIN") {
        Some(toolchain) => Path::new(&toolchain).join("bin/rustc"),
        None => env::var_os("RUSTC").unwrap_or("rustc".into()).into(),
    };
    let libraries = cmd!(sh, "{rustc} --print target-libdir --target {TARGET}").read()?;
    ensure!(
        sh.path_exists(libraries),
        "this Rust cannot build WebAssembly yet; run `rustup target add {TARGET}`"
    );
    Ok(cargo
        .env("RUSTC", rustc)
        .args(["rustc", "--locked", "--profile=web", "--package=isotopy-web", "--target", TARGET])
        .arg("--target-dir")
        .arg(build_folder())
        .args(["--", "-Cstrip=symbols", "-Clink-arg=--compress-relocations"])
        .arg(format!("-Clink-arg=-zstack-size={STACK_BYTES}"))
        .arg(format!("-Clink-arg=--max-memory={MEMORY_BYTES}")))
}
