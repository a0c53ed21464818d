//! Builds and runs each library's examples as a project of their own that depends on it alone.
//!
//! This catches what tests inside the workspace cannot: an example that needs a type the crate
//! does not export, or a feature that only another member switches on.

use anyhow::{Context, Result, ensure};
use xshell::{Shell, cmd};

use crate::{LIBRARIES, manual, package, root, target};

pub fn check(sh: &Shell) -> Result<()> {
    let mut profiles = crate::profiles(sh)?;
    for library in LIBRARIES {
        profiles += &format!("\n[profile.dev.package.{}]\nopt-level = 0\n", package(library));
    }
    for library in LIBRARIES {
        let (name, source) = (package(library), root().join("crates").join(library));
        let project = crate::scratch(sh, "outside")?;
        let manifest = format!(
            "[workspace]\n[package]\nname = \"outside\"\nedition = \"2024\"\n\
             [dependencies]\n{name} = {{ path = {source:?} }}\n{profiles}"
        );
        sh.write_file(project.join("Cargo.toml"), manifest)?;
        sh.copy_file("Cargo.lock", &project)?;

        let examples = sh
            .read_dir(source.join("examples"))
            .with_context(|| format!("{name} has no example"))?;
        let mut programs =
            examples.iter().map(|path| sh.read_file(path)).collect::<Result<Vec<_>, _>>()?;
        if library == "isotopy" {
            programs.extend(manual::blocks(&sh.read_file("README.md")?, "rust").map(program));
        }
        ensure!(!programs.is_empty(), "{name} has no example");
        for (index, program) in programs.iter().enumerate() {
            sh.write_file(project.join(format!("src/bin/{library}-{index}.rs")), program)?;
        }
        let _inside = sh.push_dir(&project);
        for binary in (0..programs.len()).map(|index| format!("{library}-{index}")) {
            let run =
                cmd!(sh, "cargo run --quiet --bin {binary}").env("CARGO_TARGET_DIR", target());
            run.ignore_stdout()
                .run()
                .with_context(|| format!("an example of {name} fails outside the workspace"))?;
        }
    }
    Ok(())
}

/// A snippet as a whole program.
fn program(snippet: &str) -> String {
    if snippet.contains("fn main") {
        return snippet.to_owned();
    }
    format!("fn main() -> Result<(), Box<dyn std::error::Error>> {{\n{snippet}Ok(())\n}}\n")
}
