//! Ctrl-C and other requests to stop, which must leave no temporary file.

pub use system::{release, watch};

#[cfg(unix)]
mod system {
    use std::mem::MaybeUninit;

    use nix::libc;
    use nix::sys::signal::{SigSet, Signal};

    use crate::failure::Status;
    use crate::output;

    /// The signals that ask a process to stop, less those that it was started to ignore, as by
    /// `nohup` or in the background of a script.
    fn stopping() -> SigSet {
        let all = [Signal::SIGINT, Signal::SIGTERM, Signal::SIGHUP];
        all.into_iter().filter(|&signal| !is_ignored(signal)).collect()
    }

    // Neither the standard library nor `nix` can read a signal's action without replacing it.
    #[allow(unsafe_code)]
    fn is_ignored(signal: Signal) -> bool {
        let mut action = MaybeUninit::<libc::sigaction>::zeroed();
        // SAFETY: with no new action the call only fills `action`, a C struct for which zeros are
        // valid too.
        unsafe {
            libc::sigaction(signal as libc::c_int, std::ptr::null(), action.as_mut_ptr());
            action.assume_init().sa_sigaction == libc::SIG_IGN
        }
    }

    /// Hands the signals to a thread that cleans up. It must be called before any other thread
    /// starts, so that they all inherit the block. If it fails, the system's handling remains.
    pub fn watch() {
        let signals = stopping();
        let wait = move || {
            if let Ok(signal) = signals.wait() {
                output::abandon(Status::Signal(signal as u8))
            }
        };
        if signals.thread_block().is_ok() && std::thread::Builder::new().spawn(wait).is_err() {
            release();
        }
    }

    /// Lifts this thread's block, which a program that it starts would inherit.
    pub fn release() {
        let _ = stopping().thread_unblock();
    }
}

#[cfg(not(unix))]
mod system {
    use crate::failure::Status;
    use crate::output;

    /// The number of Ctrl-C's signal on Unix.
    const INTERRUPT: u8 = 2;

    /// If no handler can be set, the system's handling remains.
    pub fn watch() {
        let _ = ctrlc::try_set_handler(|| output::abandon(Status::Signal(INTERRUPT)));
    }

    /// Nothing is blocked here.
    pub fn release() {}
}
