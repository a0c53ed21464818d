//! Builds the Python wheel, installs it in an environment of its own, and checks it.

use anyhow::Result;
use xshell::{Shell, cmd};

pub fn check(sh: &Shell) -> Result<()> {
    let environment = crate::target().join("xtask/python");
    let python = environment.join(if cfg!(windows) { "Scripts/python.exe" } else { "bin/python" });
    if !python.exists() {
        cmd!(sh, "python3 -m venv {environment}").run()?;
    }
    let install =
        ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--no-compile"];
    cmd!(sh, "{python} {install...} -r crates/python/requirements-dev.txt").run()?;
    cmd!(sh, "{python} -m ruff format --check crates/python").run()?;
    cmd!(sh, "{python} -m ruff check crates/python").run()?;
    cmd!(sh, "{python} -m mypy").run()?;

    let wheels = crate::scratch(sh, "wheels")?;
    let maturin = python.with_file_name("maturin");
    cmd!(sh, "{maturin} build --locked --profile dev --interpreter {python} --out {wheels}")
        .run()?;
    let wheel = sh.read_dir(wheels)?;
    cmd!(sh, "{python} {install...} --force-reinstall --no-deps {wheel...}").run()?;
    Ok(cmd!(sh, "{python} -m pytest --quiet").run()?)
}
