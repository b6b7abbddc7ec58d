//! How a call waits for a paused thread.

use std::time::{Duration, Instant};

use ringway_primitives::pause::Backoff;
use ringway_testkit::watchdog;

/// A busy machine only makes the waits longer.
#[test]
#[cfg_attr(miri, ignore = "reads a clock")]
fn a_long_wait_naps() {
    let (mut backoff, start) = (Backoff::new(), Instant::now());
    watchdog(|| (0..250).for_each(|_| backoff.wait()));
    assert!(start.elapsed() >= 200 * Duration::from_micros(50));
}
