//! Meshes seeded families of degenerate input in every mode, and shrinks whatever fails.
//!
//! `families` makes a `Case` from a seed, `trial` holds it to laws that need no oracle and to what
//! is `expected` of it, and `shrink` simplifies it for as long as it breaks the same law.

mod case;
mod distance;
mod expected;
mod expression;
mod families;
mod model;
mod placement;
mod points;
mod shrink;
mod solid;
mod trial;
mod truth;

use std::collections::BTreeMap;
use std::process::ExitCode;
use std::time::Duration;

use clap::Parser;
use rayon::prelude::*;

use crate::case::{Case, Mode};
use crate::families::{FAMILIES, Family};
use crate::trial::{Law, Outcome};

/// Meshes seeded families of degenerate input in every mode, and shrinks whatever fails.
#[derive(Parser)]
#[command(name = "cargo xtask soak", bin_name = "cargo xtask soak")]
struct Arguments {
    /// How many cases to run. Each is meshed in three modes
    #[arg(long, default_value_t = 1000)]
    cases: u64,
    /// The seed of the first case
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Only these families, with commas between, rather than each in turn
    #[arg(long, value_delimiter = ',', value_parser = FAMILIES.map(|family| family.name))]
    family: Vec<String>,
    /// Gives up on a mesh after this long. That is reported, but is no failure
    #[arg(long, default_value_t = 20)]
    seconds: u64,
    /// Makes a model to print of each case, in place of its meshes
    #[arg(long)]
    models: bool,
    /// Prints the cases, and runs none
    #[arg(long)]
    list: bool,
}

/// How the cases of one family went.
#[derive(Clone, Copy, Default)]
struct Tally {
    passed: usize,
    refused: usize,
    slow: usize,
    failed: usize,
}

impl Tally {
    fn count(&mut self, outcome: &Outcome) {
        match outcome {
            Outcome::Passed => self.passed += 1,
            Outcome::Refused => self.refused += 1,
            Outcome::Slow(_) => self.slow += 1,
            Outcome::Failed(_) => self.failed += 1,
        }
    }
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let is_wanted = |family: &Family| {
        arguments.family.is_empty() || arguments.family.iter().any(|n| n == family.name)
    };
    let families: Vec<Family> = FAMILIES.into_iter().filter(is_wanted).collect();
    let family = |seed: u64| families[(seed % families.len() as u64) as usize];
    let seeds = arguments.seed..arguments.seed.saturating_add(arguments.cases);
    if arguments.list {
        seeds
            .for_each(|seed| println!("{} {seed}: {}", family(seed).name, family(seed).case(seed)));
        return ExitCode::SUCCESS;
    }

    // Each case has a pool to itself. In a shared one, a thread that waits inside one case would
    // start another, and the first would run out of time.
    let limit = Duration::from_secs(arguments.seconds);
    let run_in_own_pool = |seed| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().expect("a thread starts");
        let work = || pool.install(|| run(family(seed), seed, arguments.models, limit));
        let outcome = std::thread::scope(|scope| scope.spawn(work).join());
        (family(seed).name, outcome.expect("a trial catches panics"))
    };
    let mut tallies = BTreeMap::<&str, Tally>::new();
    let mut total = Tally::default();
    for (name, outcome) in seeds.par_bridge().map(run_in_own_pool).collect::<Vec<_>>() {
        tallies.entry(name).or_default().count(&outcome);
        total.count(&outcome);
    }
    for (name, Tally { passed, refused, slow, failed }) in tallies {
        let refused =
            if refused > 0 { format!(", {refused} undecided as allowed") } else { String::new() };
        println!("{name:>15}: {passed} passed, {failed} failed, {slow} out of time{refused}");
    }
    let Tally { passed, refused, slow, failed } = total;
    if !arguments.models {
        println!("{} meshes in the cases that passed", passed * Mode::ALL.len());
    }
    let passed = passed + refused;
    println!("soak: {passed} passed, {failed} failed, {slow} skipped");
    // A soak in which every case ran out of time has tested nothing.
    if failed == 0 && passed > 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

/// Runs one case, and says at once what went wrong with it.
fn run(family: Family, seed: u64, is_model: bool, limit: Duration) -> Outcome {
    let case = family.case(seed);
    let flag = if is_model { " --models" } else { "" };
    let to_repeat = format!("--family {} --seed {seed}{flag}", family.name);
    let try_out = |case: &Case| match is_model {
        true => model::run(case, model::Sizes::draw(seed), limit),
        false => trial::run(case, limit),
    };
    let outcome = try_out(&case);
    match &outcome {
        Outcome::Passed | Outcome::Refused => {}
        Outcome::Slow(mode) => println!("out of time ({to_repeat}):\n  {}", case.command(*mode)),
        Outcome::Failed(fault) => {
            let same_fault = |case: &Case| match try_out(case) {
                Outcome::Failed(other) if other.law == fault.law => Some(other),
                _ => None,
            };
            let (small, fault) = match fault.law {
                // A simpler case has another answer, and may be rightly refused.
                Law::Decides | Law::Known => (case, fault.clone()),
                _ => shrink::shrink(case, fault.clone(), same_fault),
            };
            println!("FAILED ({to_repeat}): {}\n  {}", fault.message, small.command(fault.mode));
        }
    }
    outcome
}
