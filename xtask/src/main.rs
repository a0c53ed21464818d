//! Project chores. `cargo xtask` lists them.

mod api;
mod bench;
mod ci;
mod downstream;
mod features;
mod gallery;
mod inari;
mod install;
mod javascript;
mod manual;
mod outside;
mod python;
mod released;
mod web;
mod workspace;

use anyhow::{Result, bail};
use xshell::{Shell, cmd};

const HELP: &str = "\
cargo xtask ci [CHECK...]     run every check, or those named:
                              format javascript lint doc api test soak features inari manual
                              python outside released web install
cargo xtask api               refresh the listings of public interfaces
cargo xtask snapshot          refresh those listings and the test snapshots
cargo xtask bench [OPTION...] print the table of figures, then run criterion on each layer and
                              on whole runs
    --table                   only the table
    --only TEXT               only the cases and benchmarks whose name holds TEXT
    --cells N                 --eps at the box's diagonal / N, in place of the default tolerance
    --threads N
    --save NAME               keep the results as a baseline
    --baseline NAME           compare with a kept one
cargo xtask soak [OPTION...]  mesh random degenerate input in every mode; --help lists the options
cargo xtask gallery           render docs/gallery.md and its pictures
cargo xtask web [OPTION]      write the static site to target/web
    --serve [--port N]        and show it on the loopback address
    --bench                   and time it in Chromium
    --pack                    write the archive of the npm package instead";

fn main() -> Result<()> {
    // Two checks have cargo start this program in place of a tool.
    inari::act_as_compiler()?;
    api::act_as_tool()?;
    let sh = Shell::new()?;
    sh.change_dir(workspace::root());
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    match arguments[..] {
        ["ci", ref names @ ..] => ci::run(&sh, names),
        ["api"] => api::refresh(&sh),
        ["snapshot"] => {
            api::refresh(&sh)?;
            Ok(cmd!(sh, "cargo test --tests").env("INSTA_UPDATE", "always").run()?)
        }
        ["bench", ref options @ ..] => bench::run(&sh, options),
        ["soak", ref options @ ..] => {
            Ok(cmd!(sh, "cargo run --release --package isotopy-soak -- {options...}").run()?)
        }
        ["web", ref options @ ..] => web::run(&sh, options),
        ["gallery"] => gallery::render(&sh),
        [] | ["help" | "--help" | "-h"] => {
            println!("{HELP}");
            Ok(())
        }
        _ => bail!("unknown task\n\n{HELP}"),
    }
}
