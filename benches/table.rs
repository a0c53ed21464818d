//! A table of time, memory, cells, triangles and angles. Run it with `cargo xtask bench --table`.
//!
//! Each case runs in a process of its own, so that the peak memory is its own.

mod cases;
mod memory;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use isotopy::{Mesh, Options};
use serde_json::{Map, Value, json};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

struct Column {
    /// Its key in a row's JSON, and so in a saved baseline.
    key: &'static str,
    heading: &'static str,
    decimals: usize,
}

const COLUMNS: [Column; 7] = [
    Column { key: "seconds", heading: "seconds", decimals: 3 },
    Column { key: "megabytes", heading: "peak MB", decimals: 0 },
    Column { key: "cells", heading: "cells", decimals: 0 },
    Column { key: "exact", heading: "exact cells", decimals: 0 },
    Column { key: "built", heading: "triangles built", decimals: 0 },
    Column { key: "triangles", heading: "kept", decimals: 0 },
    Column { key: "slivers", heading: "% under 10°", decimals: 1 },
];

/// The argument that follows `name` on the command line.
fn option(name: &str) -> Option<String> {
    std::env::args().skip_while(|argument| argument != name).nth(1)
}

fn main() -> Result<()> {
    // With this option, the process is the child that measures one case.
    if let Some(name) = option("--case") {
        println!("{}", measure(&name)?);
        return Ok(());
    }
    let baseline: Value = match option("--baseline").map(|name| baseline_path(&name)) {
        Some(path) => serde_json::from_slice(
            &std::fs::read(&path).map_err(|error| format!("{}: {error}", path.display()))?,
        )?,
        None => Value::Null,
    };
    println!("| case | {} | seconds by stage |", COLUMNS.map(|column| column.heading).join(" | "));
    println!("|---|{}---|", "--:|".repeat(COLUMNS.len()));
    let mut rows = Map::new();
    let only = option("--only").unwrap_or_default();
    let names = cases::PAPER.iter().map(|case| case[0]).chain(cases::GALLERY).chain(cases::RECORDS);
    for name in names.filter(|name| name.contains(&only)) {
        let child = Command::new(std::env::current_exe()?)
            .args(["--case", name])
            .args(std::env::args().skip(1))
            .output()?;
        if !child.status.success() {
            return Err(format!("{name}: {}", String::from_utf8_lossy(&child.stderr).trim()).into());
        }
        let row: Value = serde_json::from_slice(&child.stdout)?;
        let figures = COLUMNS.map(|Column { key, decimals, .. }| {
            match (row[key].as_f64(), baseline[name][key].as_f64()) {
                (Some(now), Some(then)) if then > 0.0 => {
                    format!("{now:.decimals$} ({:+.0}%)", 100.0 * (now / then - 1.0))
                }
                (Some(now), _) => format!("{now:.decimals$}"),
                (None, _) => "unknown".to_owned(),
            }
        });
        println!(
            "| {name} | {} | {} |",
            figures.join(" | "),
            row["stages"].as_str().unwrap_or_default()
        );
        rows.insert(name.to_owned(), row);
    }
    if let Some(name) = option("--save") {
        std::fs::write(baseline_path(&name), Value::from(rows).to_string())?;
    }
    Ok(())
}

fn baseline_path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("baseline-{name}.json"))
}

fn measure(name: &str) -> Result<Value> {
    let threads = option("--threads").map_or(Ok(0), |threads| threads.parse())?;
    rayon::ThreadPoolBuilder::new().num_threads(threads).build_global()?;
    let (f, bounds) = cases::case(name);
    let options = match option("--cells") {
        Some(cells) => Options::new().eps(bounds.diagonal() / cells.parse::<f64>()?),
        None => Options::new(),
    };
    let start = Instant::now();
    let result = isotopy::mesh(&f, &bounds, &options)?;
    let seconds = start.elapsed().as_secs_f64();
    let statistics = result.statistics();
    let stages = statistics
        .stages()
        .iter()
        .map(|(stage, time)| format!("{stage} {:.3}", time.as_secs_f64()));
    Ok(json!({
        "seconds": seconds,
        "megabytes": memory::peak_megabytes(),
        "cells": statistics.cells(),
        "exact": statistics.exact_cells(),
        "built": statistics.triangles_built(),
        "triangles": result.mesh().triangles().len(),
        "slivers": 100.0 * sliver_share(result.mesh()),
        "stages": stages.collect::<Vec<_>>().join(", "),
    }))
}

/// The share of triangles with an angle under 10 degrees.
fn sliver_share(mesh: &Mesh) -> f64 {
    let is_sliver = |triangle: &&[u32; 3]| {
        let corners = triangle.map(|vertex| mesh.vertices()[vertex as usize]);
        let mut squares = [0, 1, 2].map(|i| {
            (0..3).map(|axis| (corners[i][axis] - corners[(i + 1) % 3][axis]).powi(2)).sum::<f64>()
        });
        squares.sort_by(f64::total_cmp);
        // The law of cosines, for the angle opposite the shortest side.
        squares[1] + squares[2] - squares[0]
            > 2.0 * (squares[1] * squares[2]).sqrt() * 10f64.to_radians().cos()
    };
    mesh.triangles().iter().filter(is_sliver).count() as f64 / mesh.triangles().len().max(1) as f64
}
