//! Turning a hang into a failure.

use std::io::{self, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{process, thread};

/// Runs `test` on the calling thread, and ends the process if it takes over five minutes.
pub fn watchdog<R>(test: impl FnOnce() -> R) -> R {
    watchdog_for(Duration::from_secs(300), test)
}

/// Runs `test` on the calling thread, and ends the process if it takes longer than `limit`.
///
/// Miri has no real clock, so there `test` just runs.
pub fn watchdog_for<R>(limit: Duration, test: impl FnOnce() -> R) -> R {
    if cfg!(miri) {
        return test();
    }
    let watched = thread::current();
    thread::scope(|scope| {
        let (_running, finished) = mpsc::channel::<()>();
        scope.spawn(move || {
            if finished.recv_timeout(limit) == Err(RecvTimeoutError::Timeout) {
                let name = watched.name().unwrap_or("a test");
                // The test runner would swallow an `eprintln!`.
                let _ = writeln!(io::stderr(), "watchdog: {name} is stuck after {limit:?}");
                process::abort();
            }
        });
        test()
    })
}
