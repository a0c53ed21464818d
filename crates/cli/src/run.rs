//! The start and the end of any subcommand that does work: threads, signals and the time limit.

use std::fs::File;
use std::mem;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use isotopy::Context;
use isotopy::mesh::{Format, Loss, WriteError};

use crate::arguments::Job;
use crate::delivery::Delivery;
use crate::failure::{Failure, Status};
use crate::output::{self, Output};
use crate::progress::Progress;
use crate::report::Report;
use crate::{signals, terminal};

/// How long after the time limit the process is ended, if the work has not stopped by itself.
const GRACE: Duration = Duration::from_millis(500);

/// The stack of each worker: as much as a main thread usually has.
const STACK_BYTES: usize = 8 << 20;

/// How far the run is. Both the work and the watch on the time limit can end it, and the one that
/// does holds the lock on this meanwhile.
enum Phase {
    Working,
    Writing(Delivery),
    Ended,
}

/// One run. Clones share its state.
#[derive(Clone)]
pub struct Run {
    /// It has the time limit, and reports to `progress`.
    pub context: Context,
    pub progress: Progress,
    phase: Arc<Mutex<Phase>>,
}

/// Does `work` under the job's threads and time limit. It should end with [`Run::deliver`].
pub fn run<T>(job: &Job, work: impl FnOnce(&Run) -> Result<T, Failure>) -> Result<T, Failure> {
    let run = Run::start(job)?;
    work(&run).map_err(|failure| run.fail(&mut run.phase(), failure))
}

impl Run {
    fn start(job: &Job) -> Result<Self, Failure> {
        let progress = Progress::new();
        let mut context = progress.attach(Context::new());
        if let Some(limit) = job.time_limit {
            context = context.with_time_limit(limit);
        }
        let run = Self { context, progress, phase: Arc::new(Mutex::new(Phase::Working)) };
        signals::watch();
        if let Some(limit) = job.time_limit {
            let run = run.clone();
            std::thread::spawn(move || run.enforce(limit));
        }
        // This thread is one of the workers, so `--threads 1` starts no other.
        rayon::ThreadPoolBuilder::new()
            .num_threads(job.threads.map_or(0, usize::from))
            .stack_size(STACK_BYTES)
            .use_current_thread()
            .build_global()
            .map_err(|error| {
                Failure::new(Status::Other, format!("cannot start the threads: {error}"))
            })?;
        Ok(run)
    }

    fn phase(&self) -> MutexGuard<'_, Phase> {
        self.phase.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Has `contents` fill each output, then puts them all in place and prints the report.
    pub fn deliver(
        &self,
        report: Report,
        outputs: &[Output],
        mut contents: impl FnMut(Format, File) -> Result<Vec<Loss>, WriteError>,
    ) -> Result<(), Failure> {
        let delivery = Delivery::new(report, outputs);
        let order = delivery.order();
        *self.phase() = Phase::Writing(delivery);
        for place in order {
            let output = &outputs[place];
            self.progress.report(if output.is_picture() { "drawing" } else { "writing" }, 0, 1);
            let written = output.write(&mut contents)?;
            if let Phase::Writing(delivery) = &mut *self.phase() {
                delivery.record(place, written);
            }
        }
        self.progress.hide();
        let mut phase = self.phase();
        if let Phase::Writing(delivery) = mem::replace(&mut *phase, Phase::Ended) {
            delivery.finish()?;
        }
        Ok(())
    }

    /// Ends the process if the run outlasts its limit. One long multiplication, or a pipe that stays
    /// silent, never looks at the context.
    fn enforce(&self, limit: Duration) {
        std::thread::sleep(limit + GRACE);
        let mut phase = self.phase();
        if !matches!(*phase, Phase::Ended) {
            let failure = self.out_of_time(mem::replace(&mut *phase, Phase::Ended));
            terminal::error(failure.message);
            output::abandon(failure.status)
        }
    }

    /// Ends the run after `failure`, and returns what to tell the user.
    fn fail(&self, phase: &mut Phase, failure: Failure) -> Failure {
        self.progress.hide();
        let reached = mem::replace(phase, Phase::Ended);
        let failure = match failure.status {
            Status::OutOfTime => self.out_of_time(reached),
            _ => failure,
        };
        output::discard();
        failure
    }

    /// Delivers whatever is finished, and says where the time ran out and what is missing.
    fn out_of_time(&self, reached: Phase) -> Failure {
        self.progress.hide();
        let mut message = self.progress.out_of_time();
        if let Phase::Writing(delivery) = reached {
            match delivery.finish() {
                Ok(unwritten) if unwritten.is_empty() => {}
                Ok(unwritten) => message += &format!("\nnot written: {}", unwritten.join(", ")),
                Err(failure) => return failure,
            }
        }
        Failure::new(Status::OutOfTime, message)
    }
}
