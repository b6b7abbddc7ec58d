//! A pool of threads that runs jobs, and shuts down when its last sender goes.
//!
//! ```text
//! cargo run --release --example worker_pool
//! ```
//!
//! There is no stop flag and no special last job. Once every sender is dropped, the workers finish
//! what is queued and their loops end.

#[cfg(test)]
#[path = "../crates/testkit/src/watchdog.rs"]
mod watchdog;

use std::thread::{self, JoinHandle};

use ringway_mpmc::channel::{self, Sender};

const WORKERS: usize = 4;
const NUMBERS_PER_JOB: u32 = 1000;

type Job = Box<dyn FnOnce() + Send>;

fn main() {
    let limit = 2_000_000;
    println!("{} primes below {limit}, found by {WORKERS} workers", count_primes(limit));
}

/// Returns the sender of jobs, which waits while `backlog` of them are queued, and the workers.
fn start_pool(backlog: usize) -> (Sender<Job>, Vec<JoinHandle<()>>) {
    let (pool, jobs) = channel::bounded::<Job>(backlog);
    let start_worker = |_| {
        let jobs = jobs.clone();
        thread::spawn(move || jobs.iter().for_each(|job| job()))
    };
    (pool, (0..WORKERS).map(start_worker).collect())
}

fn join(workers: Vec<JoinHandle<()>>) {
    workers.into_iter().for_each(|worker| worker.join().expect("a job panicked"));
}

fn count_primes(limit: u32) -> usize {
    let (pool, workers) = start_pool(2 * WORKERS);
    // Unbounded, since nobody reads the results until all the jobs are sent.
    let (report, results) = ringway_mpsc::channel::unbounded();
    for start in (0..limit).step_by(NUMBERS_PER_JOB as usize) {
        let report = report.clone();
        let job = move || {
            let numbers = start..limit.min(start + NUMBERS_PER_JOB);
            report.send(numbers.filter(|&n| is_prime(n)).count()).expect("the results are awaited");
        };
        pool.send(Box::new(job)).expect("the workers outlive the sender");
    }
    drop(pool);
    join(workers);
    results.try_iter().sum()
}

fn is_prime(n: u32) -> bool {
    n >= 2 && (2..=n.isqrt()).all(|divisor| !n.is_multiple_of(divisor))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::watchdog::watchdog;

    #[test]
    fn every_job_runs_once() {
        for (limit, primes) in [(0, 0), (100, 25), (100_000, 9592)] {
            assert_eq!(watchdog(|| count_primes(limit)), primes);
        }
    }

    #[test]
    fn the_pool_runs_until_its_last_sender_goes() {
        watchdog(|| {
            let (first, workers) = start_pool(1);
            let last = first.clone();
            drop(first);

            let (report, result) = ringway_spsc::channel::bounded(1);
            last.send(Box::new(move || report.send("ran").unwrap())).unwrap();
            assert_eq!(result.recv(), Ok("ran"));
            assert!(!workers.iter().any(JoinHandle::is_finished));

            drop(last);
            join(workers);
        });
    }
}
