//! Puts the static site together. Nothing is compiled but the module.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use anyhow::Result;
use xshell::Shell;

use super::module;
use crate::workspace::{root, target};

/// The folder of the examples' pictures.
pub const GALLERY: &str = "gallery";

/// The scripts that the page shares with the viewer in an HTML file, in the order that joins them.
const VIEWER: [&str; 5] = ["shaders.js", "renderer.js", "camera.js", "axes.js", "stage.js"];
const VIEWER_EXPORTS: &str = "export { Stage, actual };\n";

/// What a browser loads of the npm package.
const RUNTIME: [&str; 5] = ["index.js", "instance.js", "error.js", "isotopy.wasm", module::FONT];

/// Returns its folder.
pub fn build(sh: &Shell) -> Result<PathBuf> {
    let package = module::package(sh)?;
    let site = target().join("web");
    sh.remove_path(&site)?;
    copy(sh, &root().join("web/page"), &site)?;
    // Declarations of types are only for `tsc`.
    for file in files(sh, &site)? {
        if file.extension() == Some(OsStr::new("ts")) {
            sh.remove_path(site.join(file))?;
        }
    }
    let runtime = sh.create_dir(site.join("isotopy"))?;
    for file in RUNTIME {
        sh.copy_file(package.join(file), &runtime)?;
    }
    let mut viewer = String::new();
    for script in VIEWER {
        viewer += &sh.read_file(Path::new("crates/picture/src/html").join(script))?;
    }
    sh.write_file(site.join("viewer.js"), viewer + VIEWER_EXPORTS)?;
    copy(sh, &root().join("docs/gallery"), &site.join(GALLERY))?;
    Ok(site)
}

/// Copies the [`files`] of one folder into another.
pub fn copy(sh: &Shell, from: &Path, to: &Path) -> Result<()> {
    for file in files(sh, from)? {
        sh.write_file(to.join(&file), sh.read_binary_file(from.join(&file))?)?;
    }
    Ok(())
}

/// The paths from a folder to the files under it, but for what npm has installed.
pub fn files(sh: &Shell, folder: &Path) -> Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for entry in sh.read_dir(folder)? {
        let name = entry.strip_prefix(folder)?;
        if !entry.is_dir() {
            found.push(name.to_owned());
        } else if name != "node_modules" {
            found.extend(files(sh, &entry)?.into_iter().map(|file| name.join(file)));
        }
    }
    Ok(found)
}
