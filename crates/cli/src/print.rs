//! `print`.

use clap::Args;
use isotopy::Design;

use crate::arguments::{Job, positive};
use crate::failure::Failure;
use crate::mesh::how_to_save;
use crate::output::Output;
use crate::report::Report;
use crate::run::{Run, run};
use crate::{input, scene, terminal};

#[derive(Args)]
#[command(next_help_heading = "Model")]
pub struct Sizes {
    /// The model's longest side, in millimetres [default: 80]
    #[arg(long, value_name = "MM", value_parser = millimetres, allow_hyphen_values = true)]
    length: Option<f64>,
    /// The thickness of sheets and the diameter of curves; 0 leaves a solid as it is [default: 2]
    #[arg(long, value_name = "MM", value_parser = wall, allow_hyphen_values = true, alias = "thickness")]
    wall: Option<f64>,
    /// How far the model's surface may be from the true one [default: 0.1]
    #[arg(long, value_name = "MM", value_parser = millimetres, allow_hyphen_values = true)]
    accuracy: Option<f64>,
    /// Leave closed cavities empty, rather than filling them
    #[arg(long)]
    hollow: bool,
}

impl Sizes {
    fn design(&self) -> Design {
        let mut design = Design::new().hollow(self.hollow);
        if let Some(length) = self.length {
            design = design.length(length);
        }
        if let Some(wall) = self.wall {
            design = design.wall(wall);
        }
        if let Some(accuracy) = self.accuracy {
            design = design.accuracy(accuracy);
        }
        design
    }
}

/// A number, perhaps with its unit.
fn without_unit(text: &str) -> &str {
    text.strip_suffix("mm").unwrap_or(text).trim_end()
}

fn millimetres(text: &str) -> Result<f64, &'static str> {
    positive(without_unit(text)).map_err(|_| "it must be a positive number of millimetres")
}

fn wall(text: &str) -> Result<f64, &'static str> {
    let zero = without_unit(text).parse().ok().filter(|&wall: &f64| wall == 0.0).map(f64::abs);
    zero.or(millimetres(text).ok()).ok_or("it must be a number of millimetres, positive or 0")
}

pub fn execute(job: &Job, sizes: &Sizes) -> Result<(), Failure> {
    run(job, |run| work(run, job, sizes.design().context(run.context.clone())))
}

fn work(run: &Run, job: &Job, design: Design) -> Result<(), Failure> {
    let context = &run.context;
    design.check().map_err(isotopy::Error::from)?;
    let input = input::read(&job.source, context)?;
    let plan = scene::plan(job, &input)?;
    // Even the model of a plane curve is in space.
    let outputs = Output::all(&job.output, 3)?;

    let scene = scene::choose(plan, run)?;
    run.progress.begin_model();
    let result = isotopy::printable(&scene.condition, &scene.bounds, &design)?;

    let own = result.warnings();
    run.progress.suspend(|| own.iter().for_each(terminal::warning));
    let warnings = [scene::warnings(&input, &scene), own].concat();
    let mut report = Report::new(job, &scene, warnings, &result, || result.to_json());
    report.note_choices(&scene, "shape");
    if outputs.is_empty() {
        report.note(&how_to_save(input.example.map_or("model", |example| example.name), "3mf"));
    }
    let write_options = job.write_options(&input, context);
    run.deliver(report, &outputs, |format, file| result.write(format, write_options.clone(), file))
}
