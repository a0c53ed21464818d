//! Checks the libraries with their default features off, and with their optional ones on.

use std::collections::BTreeSet;

use anyhow::{Result, ensure};
use xshell::{Shell, cmd};

use crate::workspace::{UNIFY, libraries};

/// The layers of the algorithm.
const LAYERS: [&str; 7] = [
    "isotopy-poly",
    "isotopy-interval",
    "isotopy-isolate",
    "isotopy-curve2d",
    "isotopy-surface3d",
    "isotopy-pvmesh",
    "isotopy-merge",
];

/// What neither a layer nor the mesh crate may build once default features are off.
const EXTRAS: [&str; 5] = ["isotopy-picture", "png", "isotopy-remesh", "rawzip", "flate2"];

/// The features that make types work with other crates. `inari` has a check of its own.
const OPTIONAL: [&str; 2] = ["serde", "mint"];

pub fn check(sh: &Shell) -> Result<()> {
    for layer in LAYERS.into_iter().chain(["isotopy-condition", "isotopy-solid"]) {
        check_without_defaults(sh, layer, &EXTRAS)?;
    }
    check_without_defaults(sh, "isotopy-thicken", &["isotopy-picture", "isotopy-poly"])?;
    // A user of meshes alone needs no computer algebra either.
    let forbidden = [&EXTRAS[..], &["isotopy-poly"]].concat();
    check_without_defaults(sh, "isotopy-mesh", &forbidden)?;
    check_optional(sh)
}

/// Checks that [`UNIFY`] still gives the costly crates at the bottom the features that they have in
/// a plain `cargo test`. If it did not, the other checks would only be slower, and nobody would know.
pub fn check_unified(sh: &Shell) -> Result<()> {
    let crates = |selection: &[&str]| -> Result<BTreeSet<String>> {
        let format = "{p} {f}";
        let tree = cmd!(sh, "cargo tree --locked --prefix none --format {format} {selection...}");
        let tree = tree.read()?;
        let others = tree.lines().filter(|line| !line.is_empty() && !line.starts_with(UNIFY));
        Ok(others.map(|line| line.trim_end_matches("(*)").trim_end().to_owned()).collect())
    };
    let in_tests = crates(&[])?;
    let alone = crates(&["--edges=no-dev", "--package=isotopy-isolate", "--package", UNIFY])?;
    let different: Vec<_> = alone.difference(&in_tests).collect();
    ensure!(
        different.is_empty(),
        "xtask/unify/Cargo.toml must ask for the features that `cargo tree --format '{{p}} {{f}}'` \
         shows, but gives {different:?}"
    );
    Ok(())
}

/// Takes one library, as cargo would give several the union of their features.
fn check_without_defaults(sh: &Shell, package: &str, forbidden: &[&str]) -> Result<()> {
    let selection = ["--locked", "--no-default-features", "--package", package];
    let tree = cmd!(sh, "cargo tree {selection...} --edges normal --prefix none").read()?;
    for dependency in tree.lines().filter_map(|line| line.split(' ').next()) {
        ensure!(
            !forbidden.contains(&dependency),
            "{package} depends on {dependency} with default features off; this shows why:\n  \
             cargo tree --no-default-features --package {package} --edges normal --invert {dependency}"
        );
    }
    Ok(cmd!(sh, "cargo check {selection...} --package {UNIFY}").run()?)
}

/// Lints and tests each library that has an optional feature. One build serves them all.
fn check_optional(sh: &Shell) -> Result<()> {
    let mut selection = Vec::new();
    for library in libraries(sh)? {
        let declared = OPTIONAL.iter().filter(|feature| library.features.contains_key(**feature));
        let features: Vec<_> = declared.map(|name| format!("{}/{name}", library.package)).collect();
        if !features.is_empty() {
            selection.push(format!("--package={}", library.package));
            selection.push(format!("--features={}", features.join(",")));
        }
    }
    ensure!(!selection.is_empty(), "no library has any of the features {OPTIONAL:?}");
    selection.push(format!("--package={UNIFY}"));
    let selection = &selection;
    cmd!(sh, "cargo clippy --locked {selection...} --all-targets -- -D warnings").run()?;
    Ok(cmd!(sh, "cargo test --locked {selection...}").env("INSTA_UPDATE", "no").run()?)
}
