//! Starts a run's threads together, times them and checks their checksum.

use std::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed};
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Barrier, LazyLock};
use std::time::{Duration, Instant};
use std::{hint, thread};

use anyhow::{Context, Result, anyhow, ensure};
use core_affinity::CoreId;

use crate::item::labour;
use crate::{Contender, Item, Tally};

static CORES: LazyLock<Vec<CoreId>> =
    LazyLock::new(|| core_affinity::get_core_ids().unwrap_or_default());

/// How many threads can run at once.
pub fn cores() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}

/// What a thread does when it finds the queue full or empty.
#[derive(Clone, Copy, PartialEq)]
pub enum Retry {
    /// One `spin_loop`: for two threads, each pinned to a core.
    Spin,
    /// One `yield_now`: for more threads, which may outnumber the cores.
    Yield,
}

impl Retry {
    /// Waits once.
    #[inline(always)]
    pub fn wait(self) {
        match self {
            Self::Spin => hint::spin_loop(),
            Self::Yield => thread::yield_now(),
        }
    }

    /// Pushes until the item is taken.
    #[inline(always)]
    pub fn push<C: Contender, T: Item>(self, tx: &mut C::Tx<T>, mut item: T) {
        while let Err(refused) = C::push(tx, item) {
            item = refused;
            self.wait();
        }
    }

    /// Pops until there is an item, and returns its value.
    #[inline(always)]
    pub fn pop<C: Contender, T: Item>(self, rx: &mut C::Rx<T>) -> u64 {
        loop {
            match C::pop(rx) {
                Some(item) => return item.value(),
                None => self.wait(),
            }
        }
    }
}

/// A value on cache lines of its own.
#[derive(Default)]
#[repr(align(128))]
pub(crate) struct Alone<T>(pub T);

/// One thread's part in a run.
pub struct Job<'a>(Box<dyn FnMut(Retry) -> Tally + Send + 'a>);

impl<'a> Job<'a> {
    /// A job that owns `handles`. While it works they are on its own stack, as a program's would be.
    /// They are dropped only when the whole run is over.
    pub fn new<H: Send + 'a>(
        handles: H,
        mut work: impl FnMut(&mut H, Retry) -> Tally + Send + 'a,
    ) -> Self {
        let mut parked = Some(handles);
        Self(Box::new(move |retry| {
            let mut handles = parked.take().expect("a job runs once");
            let tally = work(&mut handles, retry);
            parked = Some(handles);
            tally
        }))
    }
}

/// Runs each job on a thread, and returns the time from the first start to the last finish.
pub fn race(mut jobs: Vec<Job<'_>>) -> Result<Duration> {
    let retry = if jobs.len() <= 2 { Retry::Spin } else { Retry::Yield };
    ensure!(CORES.len() >= 2, "the benchmark needs at least two cores");
    let absent = &AtomicUsize::new(jobs.len());
    let finishes = thread::scope(|scope| {
        let start = |(index, job): (usize, _)| {
            let core = (retry == Retry::Spin).then(|| CORES[index]);
            scope.spawn(move || run(job, core, absent, retry))
        };
        let threads: Vec<_> = jobs.iter_mut().enumerate().map(start).collect();
        threads.into_iter().map(|thread| thread.join()).collect::<Result<Vec<_>, _>>()
    });
    let finishes = finishes.map_err(|_| anyhow!("a thread panicked"))?;
    finishes.iter().fold(Tally::default(), |sum, finish| sum.merge(finish.tally)).check()?;
    let start = finishes.iter().map(|finish| finish.start).min();
    let end = finishes.iter().map(|finish| finish.end).max();
    start.zip(end).map(|(start, end)| end - start).context("a run needs a job")
}

/// Calls `run` while a thread that never waits is pinned to every core.
pub(crate) fn on_busy_cores<R>(run: impl FnOnce() -> R) -> R {
    struct Stop<'a>(&'a AtomicBool);

    impl Drop for Stop<'_> {
        fn drop(&mut self) {
            self.0.store(true, Relaxed);
        }
    }

    let over = &Alone(AtomicBool::new(false));
    let pinned = &Barrier::new(CORES.len() + 1);
    thread::scope(|scope| {
        let _stop = Stop(&over.0);
        for &core in CORES.iter() {
            scope.spawn(move || {
                core_affinity::set_for_current(core);
                pinned.wait();
                while !over.0.load(Relaxed) {
                    hint::black_box(labour(hint::black_box(3), 1000));
                }
            });
        }
        pinned.wait();
        run()
    })
}

struct Finish {
    start: Instant,
    end: Instant,
    tally: Tally,
}

fn run(job: &mut Job<'_>, core: Option<CoreId>, absent: &AtomicUsize, retry: Retry) -> Finish {
    if let Some(core) = core {
        // Some systems, macOS among them, refuse. Their threads run where the scheduler puts them.
        core_affinity::set_for_current(core);
    }
    absent.fetch_sub(1, AcqRel);
    while absent.load(Acquire) > 0 {
        thread::yield_now();
    }
    let start = Instant::now();
    let tally = job.0(retry);
    Finish { start, end: Instant::now(), tally }
}
