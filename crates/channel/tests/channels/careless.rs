//! Random programs that are careless with their futures.

use ringway_testkit::careless::{BOUNDED_MPSC, MPMC, MSQUEUE, SPSC, UNBOUNDED_MPSC, check};
use ringway_testkit::watchdog;

#[test]
fn spsc() {
    watchdog(|| check(&SPSC));
}

#[test]
fn bounded_mpsc() {
    watchdog(|| check(&BOUNDED_MPSC));
}

#[test]
fn unbounded_mpsc() {
    watchdog(|| check(&UNBOUNDED_MPSC));
}

#[test]
fn mpmc() {
    watchdog(|| check(&MPMC));
}

#[test]
fn msqueue() {
    watchdog(|| check(&MSQUEUE));
}
