//! Cancellation, deadlines and progress, shared between threads.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::{Error, Instant};

type Progress = dyn Fn(&'static str, u64, u64) + Send + Sync;

/// The link between a long computation and its caller. Clones share one cancellation flag.
#[derive(Clone, Default)]
pub struct Context {
    cancelled: Arc<AtomicBool>,
    deadline: Option<Instant>,
    progress: Option<Arc<Progress>>,
}

impl Context {
    /// A context with no time limit, which reports to nobody.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes work fail with [`Error::TimeLimit`] once `limit` has passed, counting from now.
    ///
    /// `wasm32-unknown-unknown` has no clock, so there time passes only after `Context::set_clock`.
    #[must_use]
    pub fn with_time_limit(mut self, limit: Duration) -> Self {
        self.deadline = Instant::now().checked_add(limit);
        self
    }

    /// Shortens the time limit, if there is one, to half of the time that is left.
    #[doc(hidden)]
    #[must_use]
    pub fn with_half_the_time(mut self) -> Self {
        let now = Instant::now();
        self.deadline = self.deadline.map(|end| now + end.saturating_duration_since(now) / 2);
        self
    }

    /// Sends each [`report`](Self::report) to `progress`, on the thread that made it.
    #[must_use]
    pub fn with_progress(
        mut self,
        progress: impl Fn(&'static str, u64, u64) + Send + Sync + 'static,
    ) -> Self {
        self.progress = Some(Arc::new(progress));
        self
    }

    /// Makes all work under this context and its clones fail with [`Error::Cancelled`].
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// Fails if the work should stop. Costs one load, and one clock reading under a time limit.
    #[inline]
    pub fn check(&self) -> Result<(), Error> {
        if self.cancelled.load(Ordering::Relaxed) {
            return Err(Error::Cancelled);
        }
        match self.deadline {
            Some(deadline) if Instant::now() >= deadline => Err(Error::TimeLimit),
            _ => Ok(()),
        }
    }

    /// Announces that `done` of the `total` steps of `stage` are finished.
    pub fn report(&self, stage: &'static str, done: u64, total: u64) {
        if let Some(progress) = &self.progress {
            progress(stage, done, total);
        }
    }
}

impl fmt::Debug for Context {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Context")
            .field("cancelled", &self.cancelled)
            .field("deadline", &self.deadline)
            .finish_non_exhaustive()
    }
}
