//! Loom models of the channels. A lost wake shows as a deadlock.
//!
//! Here a waiting call does not spin first, and a timed one runs out as soon as it would sleep.

#![cfg(loom)]

mod disconnection;
mod tokens;
mod waking;

use loom::thread;
use ringway_testkit::model_bounded;

/// What one thread does. What it has captured is dropped only after every thread has finished.
type Job = Box<dyn FnMut() + Send>;

/// Explores the jobs, each on a thread of its own, once with each starting first.
fn race<const N: usize>(
    preemptions: usize,
    jobs: impl Fn() -> [Job; N] + Copy + Send + Sync + 'static,
) {
    let run = |mut job: Job| {
        job();
        job
    };
    for first in 0..N {
        model_bounded(preemptions, move || {
            let mut jobs = Vec::from(jobs());
            jobs.rotate_left(first);
            let own = jobs.remove(0);
            let others: Vec<_> =
                jobs.into_iter().map(|job| thread::spawn(move || run(job))).collect();
            let mut finished = vec![run(own)];
            finished.extend(others.into_iter().map(|other| other.join().unwrap()));
        });
    }
}

/// A job that drops `handle`.
fn dropping(handle: impl Send + 'static) -> Job {
    let mut handle = Some(handle);
    Box::new(move || drop(handle.take()))
}
