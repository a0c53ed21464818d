//! Runs the tables of figures, then criterion on each layer and on whole runs.

use std::collections::BTreeSet;

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::workspace::libraries;

/// No command here names a package. Cargo then resolves the same features for all of them, and
/// builds the libraries once.
pub fn run(sh: &Shell, options: &[&str]) -> Result<()> {
    let for_table = options.iter().filter(|option| **option != "--table");
    cmd!(sh, "cargo bench --quiet --bench table -- {for_table...}").run()?;
    if options.contains(&"--table") {
        return Ok(());
    }
    if !options.contains(&"--only") {
        cmd!(sh, "cargo bench --quiet --bench sets --bench analytic --bench models").run()?;
    }
    // Targets are named, since the test harness of a library refuses criterion's options.
    let of_layers = libraries(sh)?.into_iter().flat_map(|library| library.benches);
    let names: BTreeSet<String> = of_layers.chain(["end_to_end".to_owned()]).collect();
    let targets = names.iter().map(|name| format!("--bench={name}"));
    let for_criterion = criterion_options(options);
    Ok(cmd!(sh, "cargo bench --quiet {targets...} -- {for_criterion...}").run()?)
}

/// The options of `cargo xtask bench` in criterion's words.
fn criterion_options<'a>(options: &[&'a str]) -> Vec<&'a str> {
    let value = |name| options.iter().skip_while(|option| **option != name).nth(1).copied();
    // Criterion either saves or compares. A lenient comparison allows for a new benchmark.
    let mut translated = match (value("--save"), value("--baseline")) {
        (Some(name), _) => vec!["--save-baseline", name],
        (None, Some(name)) => vec!["--baseline-lenient", name],
        (None, None) => Vec::new(),
    };
    translated.extend(value("--only"));
    translated
}

#[test]
fn criterion_gets_the_baseline_and_the_filter_and_nothing_else() {
    let options = ["--threads", "1", "--only", "s4", "--baseline", "old"];
    assert_eq!(criterion_options(&options), ["--baseline-lenient", "old", "s4"]);
    assert_eq!(criterion_options(&["--baseline", "a", "--save", "b"]), ["--save-baseline", "b"]);
}
