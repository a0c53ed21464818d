//! The stage that the work is in: for the progress bar, and for the message at the time limit.

use std::io::{self, IsTerminal};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use isotopy::Context;

/// Work shorter than this shows no progress bar.
const PATIENCE: Duration = Duration::from_millis(500);
/// The positions of the bar.
const STEPS: f64 = 1000.0;

struct Stage {
    /// As it is reported.
    name: &'static str,
    doing: &'static str,
    /// How much of what is left of the bar it takes. Stages may be skipped, or come again.
    share: f64,
    /// What may make it quicker.
    advice: &'static str,
}

const fn stage(name: &'static str, doing: &'static str, share: f64, advice: &'static str) -> Stage {
    Stage { name, doing, share, advice }
}

const COARSER: &str = "a larger --tolerance or --eps, a smaller box, or `isotopy topology`";
const COARSER_MODEL: &str = "a larger --accuracy or --wall, or a smaller --length";
/// Making a model goes through the stages of meshing twice, and then others. So each takes this much
/// of its usual share.
const MODEL_SHARE: f64 = 0.3;

/// The first stands for any that is not listed.
const STAGES: [Stage; 17] = [
    stage("working", "working", 0.1, COARSER),
    stage("reading", "reading the equation", 0.0, "a shorter equation, or lower powers"),
    stage("choosing the box", "choosing the box", 0.05, "giving --box"),
    stage("factoring", "factoring", 0.02, "a lower degree, or shorter coefficients"),
    stage(
        "subdivision",
        "subdividing the box",
        0.2,
        "a smaller box, or a larger --eps if you gave one",
    ),
    stage(
        "exact cells",
        "working out the singularities exactly",
        0.3,
        "a box that leaves out the worst singularities and is not tangent to the surface, or \
         shorter coefficients",
    ),
    stage("meshing", "meshing the cells", 0.1, COARSER),
    stage("checking", "checking the mesh", 0.1, COARSER),
    stage("fitting", "fitting the mesh to the surface", 0.6, COARSER),
    stage("proving", "proving the distance", 0.5, COARSER),
    stage("simplifying", "simplifying a fine mesh", 0.4, COARSER),
    stage("polishing", "polishing a fine mesh", 0.6, COARSER),
    stage("volume", "bounding the volume", 0.3, "a lower degree"),
    stage("thickening", "thickening the set", 0.5, COARSER_MODEL),
    stage("checking the model", "checking the model", 0.3, COARSER_MODEL),
    stage("writing", "writing the output", 0.3, "a coarser mesh"),
    stage("drawing", "drawing a picture", 0.5, "a smaller --size, or a coarser mesh"),
];

/// Where the work is. The position is a share of the bar, and never falls.
struct State {
    stage: &'static Stage,
    /// The position at which the stage began.
    start: f64,
    position: f64,
    is_model: bool,
}

impl State {
    fn advance(&mut self, name: &str, done: u64, total: u64) {
        // Drawing comes last. It may make a finer mesh, whose stages are not the result's.
        if self.stage.name == "drawing" {
            return;
        }
        let stage = STAGES.iter().find(|stage| stage.name == name).unwrap_or(&STAGES[0]);
        if stage.name != self.stage.name {
            (self.stage, self.start) = (stage, self.position);
        }
        let part = done.min(total) as f64 / total.max(1) as f64;
        let share = stage.share * if self.is_model { MODEL_SHARE } else { 1.0 };
        self.position = self.position.max(self.start + (1.0 - self.start) * share * part);
    }
}

/// Follows one run. Clones share its state.
#[derive(Clone)]
pub struct Progress {
    state: Arc<Mutex<State>>,
    bar: ProgressBar,
}

impl Progress {
    pub fn new() -> Self {
        let state = State { stage: &STAGES[1], start: 0.0, position: 0.0, is_model: false };
        let bar = ProgressBar::with_draw_target(Some(STEPS as u64), ProgressDrawTarget::hidden());
        Self { state: Arc::new(Mutex::new(state)), bar }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn report(&self, name: &str, done: u64, total: u64) {
        let mut state = self.state();
        let before = (state.stage.name, (state.position * STEPS) as u64);
        state.advance(name, done, total);
        if before != (state.stage.name, (state.position * STEPS) as u64) {
            self.bar.set_message(state.stage.doing);
            self.bar.set_position((state.position * STEPS) as u64);
        }
    }

    /// Says that the work from here on is for a model to print.
    pub fn begin_model(&self) {
        self.state().is_model = true;
    }

    /// `context`, reporting here.
    pub fn attach(&self, context: Context) -> Context {
        let progress = self.clone();
        context.with_progress(move |name, done, total| progress.report(name, done, total))
    }

    /// Shows a bar on standard error, if that is a terminal.
    pub fn show(&self) {
        if io::stderr().is_terminal() {
            let style = ProgressStyle::with_template("[{bar:30}] {percent:>2}% {elapsed} {msg}");
            let bar = self.bar.clone();
            bar.set_style(
                style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> "),
            );
            std::thread::spawn(move || {
                std::thread::sleep(PATIENCE);
                if !bar.is_finished() {
                    bar.set_draw_target(ProgressDrawTarget::stderr());
                    bar.enable_steady_tick(Duration::from_millis(100));
                }
            });
        }
    }

    /// Erases the bar for good.
    pub fn hide(&self) {
        self.bar.finish_and_clear();
    }

    /// Erases the bar while `print` runs.
    pub fn suspend(&self, print: impl FnOnce()) {
        self.bar.suspend(print);
    }

    /// Says where the time ran out, and what to try.
    pub fn out_of_time(&self) -> String {
        let State { stage: &Stage { doing, advice, .. }, is_model, .. } = *self.state();
        let advice = if is_model && advice == COARSER { COARSER_MODEL } else { advice };
        format!(
            "the time limit was reached while {doing}\nhelp: try {advice}, or a longer --time-limit"
        )
    }
}

#[test]
fn the_bar_only_moves_forward_and_never_fills() {
    let progress = Progress::new();
    let mut positions = vec![0];
    for name in
        ["subdivision", "exact cells", "subdivision", "unknown", "fitting", "proving", "fitting"]
    {
        // Threads report out of order, and a stage may start again.
        for done in [0, 2, 1, 4, 0, 9] {
            progress.report(name, done, 4);
            positions.push(progress.bar.position());
        }
        assert!(positions.last() > positions.iter().nth_back(6));
    }
    assert!(positions.is_sorted() && positions.last() < Some(&(STEPS as u64)));
    assert!(progress.out_of_time().contains("while fitting the mesh"));
}
