//! Renders every example of the command into `docs/gallery.md`.

#[path = "../../crates/isotopy/src/examples/balls.rs"]
mod balls;

use anyhow::{Context, Result};
use serde_json::Value;
use xshell::{Shell, cmd};

use self::balls::BALLS;
use crate::workspace::{optimised_command, scratch};

/// This makes the tolerance about half a pixel of the pictures.
const DIAGONAL_OVER_TOLERANCE: f64 = 500.0;

const HEADING: &str = "\
# Gallery

Each picture is a certified mesh of one of `isotopy examples`, and the figures under it are proved for its box,
or for its ball if it names one. `isotopy view --example` with the words under a picture shows it in the browser.
`cargo xtask gallery` writes this page.

| | | |
|:-:|:-:|:-:|
";

pub fn render(sh: &Shell) -> Result<()> {
    let isotopy = optimised_command(sh)?;
    let pictures = scratch(sh, "gallery")?;
    let mut entries = Vec::new();
    for line in cmd!(sh, "{isotopy} examples").read()?.lines() {
        let (name, about) = line.split_once(' ').context("an example has no description")?;
        let picture = pictures.join(format!("{name}.png"));
        println!("{name}");
        let radius = BALLS.iter().find(|ball| ball.0 == name).map(|ball| ball.1);
        let words: Vec<&str> = radius.map_or(vec![name], |radius| vec![name, "--ball", radius]);
        let words = &words;
        let report = cmd!(sh, "{isotopy} topology --example {words...} --json").read()?;
        let report: Value = serde_json::from_str(&report)?;
        let diagonal = diagonal(&report).context("the report has no box")?;
        let tolerance = (diagonal / DIAGONAL_OVER_TOLERANCE).to_string();
        cmd!(
            sh,
            "{isotopy} mesh --example {words...} --tolerance {tolerance} --size 240x240 --no-equation -o {picture}"
        )
        .read()?;
        let about =
            if radius.is_some() { about.replace("the box", "the ball") } else { about.into() };
        let about = about.trim();
        let words = words.join(" ");
        let betti = &report["betti"];
        let [points, arcs] = ["singular_points", "singular_curves"]
            .map(|key| report[key].as_array().map_or(0, Vec::len));
        entries.push(format!(
            "![{name}](gallery/{name}.png)<br>`{words}`<br>{about}<br>\
             Betti numbers {}, {}, {}<br>singular points {points}, arcs {arcs}",
            betti[0], betti[1], betti[2]
        ));
    }
    // The old pictures go only now, so that a failure above leaves them in place.
    sh.remove_path("docs/gallery")?;
    let folder = sh.create_dir("docs/gallery")?;
    for picture in sh.read_dir(pictures)? {
        sh.copy_file(picture, &folder)?;
    }
    let rows: String = entries.chunks(3).map(|row| format!("| {} |\n", row.join(" | "))).collect();
    Ok(sh.write_file("docs/gallery.md", format!("{HEADING}{rows}"))?)
}

/// The diagonal of the box in a report, whose bounds are fractions in text.
fn diagonal(report: &Value) -> Option<f64> {
    let bound = |bound: &Value| {
        let text = bound.as_str()?;
        let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
        Some(numerator.parse::<f64>().ok()? / denominator.parse::<f64>().ok()?)
    };
    let squares = report["box"]
        .as_array()?
        .chunks(2)
        .map(|side| Some((bound(&side[1])? - bound(&side[0])?).powi(2)));
    squares.sum::<Option<f64>>().map(f64::sqrt)
}
