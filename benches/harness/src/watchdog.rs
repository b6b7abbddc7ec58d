//! Ends the process when a run hangs: its threads cannot be stopped, and would spoil later runs.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{process, thread};

const PATIENCE: Duration = Duration::from_secs(60);

/// Calls `run`, and exits with a message that names `what` unless it returns in time.
pub fn watch<R>(what: &str, run: impl FnOnce() -> R) -> R {
    thread::scope(|scope| {
        let (_running, finished) = mpsc::channel::<()>();
        scope.spawn(move || {
            if finished.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
                eprintln!("error: {what} is stuck: one run has taken over {PATIENCE:?}");
                process::exit(1);
            }
        });
        run()
    })
}
