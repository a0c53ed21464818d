//! A table of time and memory for the gyroid, and how they grow with its periods. Run it with
//! `cargo bench --bench analytic`.
//!
//! Each row runs in a process of its own, so that the peak memory is its own.

mod memory;

use std::error::Error;
use std::process::Command;
use std::time::Instant;

use isotopy::{Bounds, Options};

const GYROID: &str = "sin x cos y + sin y cos z + sin z cos x";
/// The box from whose diagonal all distances are taken, and one of ten times its volume.
const HALF_SIDES: [f64; 2] = [10.0, 21.544];
/// Each mode, with the diagonals in its distance and its threads.
const MODES: [(&str, f64, usize); 3] =
    [("eps", 256.0, 1), ("tolerance", 1000.0, 2), ("topology", 0.0, 2)];

fn row(number: usize) -> Result<(), Box<dyn Error>> {
    let ((mode, divisor, threads), half) =
        (MODES[number / 2 % MODES.len()], HALF_SIDES[number % 2]);
    let cube = |half: f64| Bounds::from_f64([[-half, half]; 3]);
    let distance = cube(HALF_SIDES[0])?.diagonal() / divisor;
    let options = match mode {
        "eps" => Options::new().eps(distance),
        "tolerance" => Options::new().tolerance(distance),
        _ => Options::new().topology_only(),
    };
    rayon::ThreadPoolBuilder::new().num_threads(threads).build_global()?;
    let start = Instant::now();
    let result = isotopy::mesh_set(&isotopy::parse_condition(GYROID)?, &cube(half)?, &options)?;
    let (seconds, triangles) = (start.elapsed().as_secs_f64(), result.mesh().triangles().len());
    let megabytes = memory::peak_megabytes().unwrap_or(f64::NAN);
    println!("| {mode} | {threads} | {half} | {triangles} | {seconds:.2} | {megabytes:.0} |");
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    if let Some(number) =
        std::env::args().find_map(|word| word.strip_prefix("--row=")?.parse().ok())
    {
        return row(number);
    }
    println!(
        "| mode | threads | half side | triangles | seconds | peak MB |\n|---|--:|--:|--:|--:|--:|"
    );
    for number in 0..MODES.len() * HALF_SIDES.len() {
        if !Command::new(std::env::current_exe()?)
            .arg(format!("--row={number}"))
            .status()?
            .success()
        {
            return Err("a row failed".into());
        }
    }
    Ok(())
}
