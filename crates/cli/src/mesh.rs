//! `mesh`, `topology` and `view`.

use std::path::{Path, PathBuf};

use isotopy::mesh::{Format, SlicerNote};
use isotopy::{Certified, Options};

use crate::arguments::{Distance, Job};
use crate::failure::Failure;
use crate::output::Output;
use crate::report::{Report, labelled};
use crate::run::{Run, run};
use crate::{advice, browser, input, scene, terminal};

/// The subcommand.
#[derive(Clone, Copy, PartialEq)]
pub enum Task {
    Mesh,
    Topology,
    View,
}

/// With no `distance`, only the topology is proved.
pub fn execute(job: &Job, distance: Option<&Distance>, task: Task) -> Result<(), Failure> {
    if let Some(page) = run(job, |run| work(run, job, distance, task))? {
        browser::open(&page);
    }
    Ok(())
}

/// Returns the page to open, if there is one.
fn work(
    run: &Run,
    job: &Job,
    distance: Option<&Distance>,
    task: Task,
) -> Result<Option<PathBuf>, Failure> {
    let context = &run.context;
    let input = input::read(&job.source, context)?;
    let plan = scene::plan(job, &input)?;
    // A file that cannot be written is refused before the work, not after it.
    let mut outputs = Output::all(&job.output, plan.dimension)?;
    let is_page = |output: &Output| output.format == Format::Html;
    if task == Task::View && !outputs.iter().any(is_page) {
        outputs.push(browser::new_page()?);
    }

    let scene = scene::choose(plan, run)?;
    let options = distance.map_or_else(|| Options::new().topology_only(), Distance::options);
    let result =
        isotopy::mesh_set(&scene.condition, &scene.bounds, &options.context(context.clone()))?;

    let mut warnings = scene::warnings(&input, &scene);
    if result.statistics().failed_checks() > 0 {
        let warning = "a first mesh failed its checks and was made again; this one is certified, \
                       but please report the input";
        run.progress.suspend(|| terminal::warning(warning));
        warnings.push(warning.to_owned());
    }
    let mut report = Report::new(job, &scene, warnings, &result, || result.to_json());
    report.note_choices(&scene, shape(&result));
    if task == Task::Mesh && outputs.is_empty() {
        let stem = input.example.map_or(shape(&result), |example| example.name);
        report.note(&how_to_save(stem, if scene.bounds.dimension() == 2 { "svg" } else { "obj" }));
    }
    report.note_files(&outputs, |format| slicer_advice(&result, format));

    // Whoever gives a distance, or asks for the topology alone, is shown the mesh that they get.
    let is_smooth = distance.is_some_and(|distance| !distance.is_given());
    let write_options = job.write_options(&input, context);
    run.deliver(report, &outputs, |format, file| {
        if is_smooth {
            result.write_smooth(format, write_options.clone(), file)
        } else {
            result.write(format, write_options.clone(), file)
        }
    })?;
    Ok(outputs.into_iter().find(is_page).filter(|_| task == Task::View).map(|page| page.path))
}

/// A word for what was meshed.
fn shape(result: &Certified) -> &'static str {
    match (result.bounds().dimension(), result.set_dimension()) {
        (2, Some(2)) => "region",
        (2, _) | (_, Some(1)) => "curve",
        (_, Some(3)) => "solid",
        _ => "surface",
    }
}

/// Why a slicer will not take the result in this format, and what to do instead.
fn slicer_advice(result: &Certified, format: Format) -> Option<String> {
    let note = result.mesh().slicer_note(format)?;
    let solid = match note {
        _ if result.set_dimension().is_none() => return Some(note.to_string()),
        SlicerNote::Open => "<= or >= in place of = gives the solid on one side, and ",
        _ => "",
    };
    Some(format!("{note}; {solid}`isotopy print` thickens any shape into a model to print"))
}

/// The same command with an output of about this name, which replaces no file.
pub fn how_to_save(stem: &str, extension: &str) -> String {
    let numbered = (2..u32::MAX).map(|number| format!("{stem}-{number}.{extension}"));
    let mut names = std::iter::once(format!("{stem}.{extension}")).chain(numbered);
    let file = names.find(|name| Path::new(name).symlink_metadata().is_err()).unwrap_or_default();
    let start = "no file was written; `isotopy view` shows the shape, and";
    match advice::this_command_with(&["-o", &file]) {
        Some(command) => format!("{start} this saves it:{}", labelled("", &command)),
        None => format!("{start} -o {file} saves it"),
    }
}
