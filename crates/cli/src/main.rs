//! The `isotopy` command.

mod advice;
mod arguments;
mod browser;
mod delivery;
mod examples;
mod failure;
mod input;
mod mesh;
mod output;
mod pictures;
mod print;
mod progress;
mod report;
mod run;
mod scene;
mod signals;
mod terminal;

use std::process::ExitCode;

use clap::CommandFactory;

use arguments::{Command, Isotopy};
use failure::Failure;
use mesh::Task;

fn main() -> ExitCode {
    match arguments::parse().and_then(execute) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            terminal::error(&failure.message);
            ExitCode::from(failure.status.code())
        }
    }
}

fn execute(command: Command) -> Result<(), Failure> {
    match command {
        Command::Mesh { job, distance } => mesh::execute(&job, Some(&distance), Task::Mesh),
        Command::Topology { job } => mesh::execute(&job, None, Task::Topology),
        Command::View { job, distance } => mesh::execute(&job, Some(&distance), Task::View),
        Command::Print { job, sizes } => print::execute(&job, &sizes),
        Command::Expand { source } => {
            terminal::print(isotopy::equation::print(&input::polynomial(&source)?))
        }
        Command::Examples => terminal::print(examples::listing()),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Isotopy::command(), "isotopy", &mut script);
            terminal::print(String::from_utf8_lossy(&script).trim_end())
        }
    }
}
