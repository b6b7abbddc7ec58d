//! Ends the process when a run hangs: its threads cannot be stopped, and would spoil later runs.

use std::sync::Barrier;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{process, thread};

const PATIENCE: Duration = Duration::from_secs(60);

/// Calls `run`, and exits with a message that names `what` unless it returns in time.
pub fn watch<R>(what: &str, run: impl FnOnce() -> R) -> R {
    let ready = &Barrier::new(2);
    thread::scope(|scope| {
        let (_running, finished) = mpsc::channel::<()>();
        scope.spawn(move || {
            // A thread's first wait allocates, which must be over before a run counts allocations.
            let _ = finished.recv_timeout(Duration::from_micros(100));
            ready.wait();
            if finished.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
                eprintln!("error: {what} is stuck: one run has taken over {PATIENCE:?}");
                process::exit(1);
            }
        });
        ready.wait();
        run()
    })
}
