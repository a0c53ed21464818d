//! Lints the JavaScript and checks its types, with the tools that `xtask/javascript` pins.

use anyhow::{Context, Result, ensure};
use xshell::{Shell, cmd};

const TOOLS: &str = "xtask/javascript";
pub const NPM: &str = if cfg!(windows) { "npm.cmd" } else { "npm" };

pub fn check(sh: &Shell) -> Result<()> {
    install(sh)?;
    // Git names the files, so that a script in a new place is seen and a build folder is not.
    let listed =
        cmd!(sh, "git ls-files -z --cached --others --exclude-standard -- *.js *.mjs *.cjs")
            .read()?;
    let files: Vec<&str> =
        listed.split_terminator('\0').filter(|file| sh.path_exists(file)).collect();
    ensure!(!files.is_empty(), "git lists no JavaScript");
    let eslint = format!("{TOOLS}/node_modules/eslint/bin/eslint.js");
    cmd!(sh, "node {eslint} --config {TOOLS}/eslint.config.js --max-warnings 0 {files...}")
        .run()?;
    Ok(cmd!(sh, "node {TOOLS}/node_modules/typescript/bin/tsc --noEmit --project {TOOLS}").run()?)
}

fn install(sh: &Shell) -> Result<()> {
    let _tools = sh.push_dir(TOOLS);
    cmd!(sh, "{NPM} ci --prefer-offline")
        .run()
        .context("cannot install ESLint and TypeScript, which need npm and Node 18.18 or later")
}
