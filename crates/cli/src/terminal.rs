//! Messages and the progress bar.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::time::Duration;

use clap::builder::styling::{AnsiColor, Style};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use isotopy::Context;

use crate::failure::{self, Failure};

/// Work shorter than this shows no progress bar.
const PATIENCE: Duration = Duration::from_millis(500);

/// Prints a line on standard output. A reader that has left wants no more, which is no failure.
pub fn print(text: impl Display) -> Result<(), Failure> {
    match io::stdout().write_all(format!("{text}\n").as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::new(failure::OTHER, format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

fn remark(label: &str, style: Style, message: impl Display) {
    // The stream drops the colours off a terminal and under NO_COLOR. If it is closed, there is
    // nowhere left to complain.
    let _ = writeln!(anstream::stderr(), "{style}{label}:{style:#} {message}");
}

pub fn error(message: impl Display) {
    remark("error", AnsiColor::Red.on_default().bold(), message);
}

pub fn warning(message: impl Display) {
    remark("warning", AnsiColor::Yellow.on_default().bold(), message);
}

/// A progress bar on standard error, if that is a terminal. Dropping it erases it.
pub struct Progress(Option<ProgressBar>);

impl Progress {
    pub fn new() -> Self {
        if !io::stderr().is_terminal() {
            return Self(None);
        }
        let bar = ProgressBar::hidden().with_style(style(false)).with_message("working");
        let shown = bar.clone();
        std::thread::spawn(move || {
            std::thread::sleep(PATIENCE);
            if !shown.is_finished() {
                shown.set_draw_target(ProgressDrawTarget::stderr());
                shown.enable_steady_tick(Duration::from_millis(100));
            }
        });
        Self(Some(bar))
    }

    /// `context`, reporting to this bar.
    pub fn attach(&self, context: Context) -> Context {
        let Some(bar) = self.0.clone() else { return context };
        context.with_progress(move |stage, done, total| show(&bar, stage, done, total))
    }

    pub fn stage(&self, stage: &'static str) {
        self.0.iter().for_each(|bar| show(bar, stage, 0, 0));
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.0.iter().for_each(ProgressBar::finish_and_clear);
    }
}

fn show(bar: &ProgressBar, stage: &'static str, done: u64, total: u64) {
    if bar.message() != stage || bar.length() != Some(total) {
        bar.set_style(style(total > 0));
        bar.set_length(total);
        bar.set_message(stage);
    }
    bar.set_position(done);
}

fn style(has_total: bool) -> ProgressStyle {
    let template = if has_total {
        "{msg} [{bar:30}] {percent}% {elapsed}"
    } else {
        "{msg} {spinner} {elapsed}"
    };
    let style =
        ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
    style.progress_chars("=> ").tick_chars("-\\|/ ")
}
