//! Builds the libraries for a target where `usize` has 32 bits.
//!
//! It is a build, as `cargo check` does not notice a shift or a constant that overflows there.

use std::env;
use std::path::Path;

use anyhow::Result;
use xshell::{Shell, cmd};

const TARGET: &str = "wasm32-unknown-unknown";

pub fn check(sh: &Shell) -> Result<()> {
    // Nothing is run, so nothing need be optimised.
    let unoptimised =
        ["--config=profile.dev.opt-level=0", r#"--config=profile.dev.package."*".opt-level=0"#];
    let folder = crate::workspace::target().join("narrow");
    let build = cmd!(
        sh,
        "cargo build --locked --package isotopy --target {TARGET} --target-dir {folder} {unoptimised...}"
    );
    // Where the usual Rust lacks the target, this names the folder of one that has it.
    match env::var_os("WASM_TOOLCHAIN") {
        Some(toolchain) => Ok(build.env("RUSTC", Path::new(&toolchain).join("bin/rustc")).run()?),
        None => Ok(build.run()?),
    }
}
