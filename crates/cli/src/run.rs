//! `mesh`, `topology` and `view`.

use std::path::{Path, PathBuf};
use std::time::Duration;

use isotopy::mesh::{Format, Loss, WriteOptions};
use isotopy::{Context, Options};
use serde_json::{Value, json};

use crate::arguments::Job;
use crate::failure::{self, Failure};
use crate::output::{self, Output};
use crate::progress::Progress;
use crate::{input, terminal};

/// How long after the time limit the process is ended, if the work has not stopped by itself.
const GRACE: Duration = Duration::from_millis(500);

#[derive(Clone, Copy, PartialEq)]
pub enum Task {
    Report,
    View,
}

pub fn run(job: &Job, options: Options, task: Task) -> Result<(), Failure> {
    let progress = Progress::new();
    let context = start(job, task, &progress)?;
    work(job, options, task, &context, &progress).map_err(|failure| {
        let is_late = failure.status == failure::LIMIT && context.check().is_err();
        if is_late { Failure::new(failure::LIMIT, progress.out_of_time()) } else { failure }
    })
}

fn work(
    job: &Job,
    options: Options,
    task: Task,
    context: &Context,
    progress: &Progress,
) -> Result<(), Failure> {
    let input = input::read(&job.source, context)?;
    let (bounds, dimension) = input::bounds(job, &input)?;
    let mut outputs = job
        .output
        .iter()
        .map(|path| Output::new(path, dimension))
        .collect::<Result<Vec<_>, _>>()?;
    let mut scratch = None;
    if task == Task::View && outputs.iter().all(|output| output.format != Format::Html) {
        let folder = tempfile::Builder::new().prefix("isotopy-").tempdir();
        let folder = folder.map_err(|error| {
            Failure::new(failure::OTHER, format!("cannot make a folder for the page: {error}"))
        })?;
        outputs.push(Output::new(&folder.path().join("view.html"), dimension)?);
        scratch = Some(folder);
    }

    let bar = progress.show();
    progress.report("fitting the box", 0, 1);
    let is_chosen = bounds.is_none();
    let bounds =
        bounds.map_or_else(|| isotopy::fit_bounds(&input.polynomial, dimension, context), Ok)?;
    let result = isotopy::mesh(&input.polynomial, &bounds, &options.context(context.clone()))?;
    progress.report("writing", 0, 1);
    let mut write_options = WriteOptions::new().context(context.clone());
    if let Some(title) = &input.title {
        write_options = write_options.title(title);
    }
    if let Some((width, height)) = job.size {
        write_options = write_options.size(width, height);
    }
    if let Some((azimuth, elevation)) = job.camera {
        write_options = write_options.view(azimuth, elevation);
    }
    let losses = output::write_all(&outputs, &result, &write_options)?;
    drop(bar);

    let mut warnings = input.warnings;
    if result.statistics().failed_checks() > 0 {
        let warning = "a first mesh failed its checks and was made again; this one is certified, \
                       but please report the input";
        terminal::warning(warning);
        warnings.push(warning.to_owned());
    }
    let files = || outputs.iter().zip(&losses);
    if job.json {
        for (output, losses) in files().filter(|(_, losses)| !losses.is_empty()) {
            terminal::warning(describe(output, losses));
        }
        let mut report = result.to_json();
        report["box_chosen"] = is_chosen.into();
        report["warnings"] = warnings.into();
        report["files"] = files().map(|(output, losses)| file_json(output, losses)).collect();
        terminal::print(report)?;
    } else {
        let mut report = result.to_string();
        if is_chosen {
            report += "\nnote       the box was chosen automatically; --box sets another";
        }
        if is_chosen && dimension == 2 {
            report += ", and --surface extends the curve along z";
        }
        report.extend(
            files().map(|(output, losses)| format!("\nwrote      {}", describe(output, losses))),
        );
        terminal::print(report)?;
    }
    if let Some(page) =
        outputs.iter().find(|output| task == Task::View && output.format == Format::Html)
    {
        // The browser reads the page after this process has gone.
        let _: Option<PathBuf> = scratch.map(tempfile::TempDir::keep);
        browse(&page.path);
    }
    Ok(())
}

/// Sets up the threads, the time limit and Ctrl-C.
fn start(job: &Job, task: Task, progress: &Progress) -> Result<Context, Failure> {
    // With no file to clean up, the system's own handling of Ctrl-C is right. It is also what
    // remains if a handler cannot be set.
    if task == Task::View || !job.output.is_empty() {
        let _ = ctrlc::try_set_handler(|| output::abandon(failure::INTERRUPTED));
    }
    let mut context = progress.attach(Context::new());
    if let Some(limit) = job.time_limit {
        context = context.with_time_limit(limit);
        // One long multiplication, or a pipe that stays silent, never looks at the context.
        let progress = progress.clone();
        std::thread::spawn(move || {
            std::thread::sleep(limit + GRACE);
            terminal::error(progress.out_of_time());
            output::abandon(failure::LIMIT)
        });
    }
    // This thread is one of the workers, so `--threads 1` starts no other.
    rayon::ThreadPoolBuilder::new()
        .num_threads(job.threads.map_or(0, usize::from))
        .stack_size(8 << 20)
        .use_current_thread()
        .build_global()
        .map_err(|error| {
            Failure::new(failure::OTHER, format!("cannot start the threads: {error}"))
        })?;
    Ok(context)
}

/// Whether the file is for looking at, and is no mesh to certify.
fn is_picture(format: Format) -> bool {
    matches!(format, Format::Svg | Format::Png | Format::Html)
}

fn describe(output: &Output, losses: &[Loss]) -> String {
    let path = output.path.display();
    if losses.is_empty() {
        return path.to_string();
    }
    let topology =
        if losses.iter().all(Loss::keeps_topology) { ", though its topology is right" } else { "" };
    let losses: Vec<String> = losses.iter().map(Loss::to_string).collect();
    format!("{path}, which is not certified{topology}: {}", losses.join("; "))
}

fn file_json(output: &Output, losses: &[Loss]) -> Value {
    json!({
        "path": output.path.to_string_lossy(),
        "format": output.format.extension(),
        "certified": losses.is_empty() && !is_picture(output.format),
        "losses": losses.iter().map(Loss::to_string).collect::<Value>(),
    })
}

fn browse(page: &Path) {
    let page = std::path::absolute(page).unwrap_or_else(|_| page.to_owned());
    let opened = match std::env::var("BROWSER") {
        Ok(browser) if !browser.is_empty() => open::with_detached(&page, browser),
        _ => open::that_detached(&page),
    };
    if opened.is_err() {
        terminal::warning(format!("no browser could be started; open {} yourself", page.display()));
    }
}
