//! Renders every example of the command into `docs/gallery.md`.

use anyhow::{Context, Result};
use xshell::{Shell, cmd};

const HEADING: &str = "\
# Gallery

Each picture is a certified mesh of one of `isotopy examples`, and the figures under it are proved for its box.
`isotopy view --example NAME` shows one in the browser. `cargo xtask gallery` writes this page.

| | | |
|:-:|:-:|:-:|
";

pub fn render(sh: &Shell) -> Result<()> {
    let isotopy = crate::command(sh, &["--release"], "release")?;
    let pictures = crate::scratch(sh, "gallery")?;
    let mut cells = Vec::new();
    for line in cmd!(sh, "{isotopy} examples").read()?.lines() {
        let (name, about) = line.split_once(' ').context("an example has no description")?;
        let picture = pictures.join(format!("{name}.png"));
        println!("{name}");
        let report = cmd!(sh, "{isotopy} mesh --example {name} --size 240x240 --json -o {picture}")
            .read()?;
        let report: serde_json::Value = serde_json::from_str(&report)?;
        let (about, betti) = (about.trim(), &report["betti"]);
        let [points, arcs] = ["singular_points", "singular_curves"]
            .map(|key| report[key].as_array().map_or(0, Vec::len));
        cells.push(format!(
            "![{name}](gallery/{name}.png)<br>`{name}`<br>{about}<br>\
             Betti numbers {}, {}, {}<br>singular points {points}, arcs {arcs}",
            betti[0], betti[1], betti[2]
        ));
    }
    sh.remove_path("docs/gallery")?;
    let folder = sh.create_dir("docs/gallery")?;
    for picture in sh.read_dir(pictures)? {
        sh.copy_file(picture, &folder)?;
    }
    let rows: String = cells.chunks(3).map(|row| format!("| {} |\n", row.join(" | "))).collect();
    Ok(sh.write_file("docs/gallery.md", format!("{HEADING}{rows}"))?)
}
