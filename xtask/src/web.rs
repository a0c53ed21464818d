//! The web page and the npm package: building, showing, testing and timing them.

mod module;
mod serve;
mod site;

use std::env;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use flate2::Compression;
use flate2::write::GzEncoder;
use xshell::{Shell, cmd};

pub use self::module::IdleBuild;
use self::serve::Server;
use crate::HELP;
use crate::javascript::NPM;
use crate::workspace::{program_under_test, root, scratch, target};

/// Another is taken if it is busy.
const USUAL_PORT: u16 = 8000;

/// The most that a visit may download, gzipped.
const DOWNLOAD_BYTES: usize = 2_500_000;

pub fn run(sh: &Shell, options: &[&str]) -> Result<()> {
    match options {
        [] => {
            let site = site::build(sh)?;
            println!("the site is {}; --serve shows it", site.display());
            Ok(())
        }
        ["--serve"] => show(sh, None),
        ["--serve", "--port", port] => show(sh, Some(port.parse().context("that is no port")?)),
        ["--pack"] => {
            let archive = module::pack(sh, &module::package(sh)?)?;
            println!("the npm package is {}", archive.display());
            Ok(())
        }
        ["--bench"] => {
            let site = site::build(sh)?;
            download_size(sh, &site)?;
            in_browser(sh, &site, "bench")
        }
        _ => bail!("unknown option\n\n{HELP}"),
    }
}

fn show(sh: &Shell, port: Option<u16>) -> Result<()> {
    let site = site::build(sh)?;
    let server = match port {
        Some(port) => Server::new(&site, port)?,
        None => Server::new(&site, USUAL_PORT).or_else(|_| Server::new(&site, 0))?,
    };
    println!("open {}; Ctrl-C ends this", server.address()?);
    server.run();
    Ok(())
}

/// Keeps a copy of the command, which the check that runs alongside [`check`] may replace.
pub fn prepare(sh: &Shell) -> Result<()> {
    let command = match env::var_os("ISOTOPY_COMMAND") {
        Some(built) => built.into(),
        None => program_under_test(sh, "isotopy")?,
    };
    scratch(sh, "web")?;
    Ok(sh.copy_file(command, kept_command())?)
}

fn kept_command() -> PathBuf {
    target().join(format!("xtask/web/isotopy{}", env::consts::EXE_SUFFIX))
}

pub fn check(sh: &Shell) -> Result<()> {
    let site = site::build(sh)?;
    let size = download_size(sh, &site)?;
    ensure!(size <= DOWNLOAD_BYTES, "the download may have only {DOWNLOAD_BYTES} bytes");
    test_package(sh)?;
    in_browser(sh, &site, "test")
}

/// Installs the archive in a project outside the checkout, and runs that project's tests.
fn test_package(sh: &Shell) -> Result<()> {
    let archive = module::pack(sh, &module::folder())?;
    let project = sh.create_temp_dir()?;
    site::copy(sh, &root().join("web/package-tests"), project.path())?;
    let _project = sh.push_dir(project.path());
    cmd!(sh, "{NPM} ci --prefer-offline").run()?;
    cmd!(sh, "{NPM} install --no-save --offline {archive}").run()?;
    Ok(cmd!(sh, "{NPM} test").env("ISOTOPY_COMMAND", kept_command()).run()?)
}

/// Runs one of the scripts in `web/tests`, which drive Chromium.
fn in_browser(sh: &Shell, site: &Path, script: &str) -> Result<()> {
    let _tests = sh.push_dir("web/tests");
    cmd!(sh, "{NPM} ci --prefer-offline").run()?;
    Ok(cmd!(sh, "{NPM} run {script}").env("ISOTOPY_SITE", site).run()?)
}

/// Prints and returns the gzipped size of the site, less what only the gallery or an export loads.
fn download_size(sh: &Shell, site: &Path) -> Result<usize> {
    let mut size = 0;
    for file in site::files(sh, site)? {
        if !file.starts_with(site::GALLERY) && !file.ends_with(module::FONT) {
            let mut gzip = GzEncoder::new(Vec::new(), Compression::default());
            gzip.write_all(&sh.read_binary_file(site.join(file))?)?;
            size += gzip.finish()?.len();
        }
    }
    println!("the download has {size} bytes, gzipped");
    Ok(size)
}
