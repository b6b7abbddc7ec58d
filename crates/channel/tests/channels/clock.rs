//! Measuring time on a machine that has other work.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use rustix::thread::{CpuSet, sched_getaffinity, sched_setaffinity};
use rustix::time::{ClockId, clock_gettime};

/// What `work` takes on the thread's own CPU clock, which other load does not move.
pub fn cpu_time(work: impl FnOnce()) -> Duration {
    let now = || Duration::try_from(clock_gettime(ClockId::ThreadCPUTime)).unwrap();
    let start = now();
    work();
    now() - start
}

/// The median time of a number of calls.
pub fn median_micros(mut call: impl FnMut()) -> f64 {
    let mut times = [(); 41].map(|()| {
        let start = Instant::now();
        call();
        start.elapsed()
    });
    times.sort_unstable();
    times[times.len() / 2].as_secs_f64() * 1e6
}

/// Passes if one of twenty runs is under `limit`. Load and a coarse clock only add to a run.
#[track_caller]
pub fn assert_under(limit: f64, mut measure: impl FnMut() -> f64) {
    let mut runs = Vec::new();
    while runs.len() < 20 {
        match measure() {
            run if run < limit => return,
            run => runs.push(run),
        }
    }
    panic!("none of {runs:?} is under {limit}");
}

pub fn pin_to(core: usize) {
    let mut cores = CpuSet::new();
    cores.set(core);
    sched_setaffinity(None, &cores).unwrap();
}

/// Keeps the core for `time`.
pub fn compute(time: Duration) {
    let start = Instant::now();
    while start.elapsed() < time {}
}

/// Runs the two side by side, each pinned to a core that a computing thread is pinned to as well.
pub fn on_busy_cores(measure: impl FnOnce() -> f64 + Send, other: impl FnOnce() + Send) -> f64 {
    static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());

    let _turn = ONE_AT_A_TIME.lock().unwrap_or_else(PoisonError::into_inner);
    let allowed = sched_getaffinity(None).unwrap();
    let mut cores = (0..CpuSet::MAX_CPU).filter(|&core| allowed.is_set(core)).cycle();
    let [first, second] = [(); 2].map(|()| cores.next().unwrap());
    let is_over = &AtomicBool::new(false);
    thread::scope(|scope| {
        for core in [first, second] {
            scope.spawn(move || {
                pin_to(core);
                while !is_over.load(Relaxed) {
                    compute(Duration::from_micros(10));
                }
            });
        }
        scope.spawn(move || {
            pin_to(second);
            other();
        });
        let measured = scope.spawn(move || {
            pin_to(first);
            measure()
        });
        let outcome = measured.join();
        is_over.store(true, Relaxed);
        outcome.unwrap()
    })
}
