//! Runs a workload's tasks on tokio, times them and checks their checksum.

use std::pin::Pin;
use std::time::Instant;

use anyhow::Result;
use ringway_bench_harness::threads::cores;
use ringway_bench_harness::{Sample, Tally};

/// A task's tally, and its handle, which must stay open until the other tasks are done.
type Finish = (Tally, Box<dyn Send>);

/// One task's part in a run.
pub struct Task(Pin<Box<dyn Future<Output = Finish> + Send>>);

impl Task {
    pub fn new<H: Send + 'static>(work: impl Future<Output = (Tally, H)> + Send + 'static) -> Self {
        Self(Box::pin(Alone(work).run()))
    }
}

/// Keeps a future, and the handle in it, off the cache lines of the other tasks.
#[repr(align(128))]
struct Alone<F>(F);

impl<H: Send + 'static, F: Future<Output = (Tally, H)>> Alone<F> {
    async fn run(self) -> Finish {
        let (tally, handle) = self.0.await;
        (tally, Box::new(handle))
    }
}

/// Runs `tasks` on a tokio runtime with a worker for each core, and returns their rate.
pub fn race(tasks: Vec<Task>, items: u64) -> Result<Sample> {
    race_on(cores(), tasks, items)
}

/// The same, with this many workers.
pub fn race_on(workers: usize, tasks: Vec<Task>, items: u64) -> Result<Sample> {
    let runtime = tokio::runtime::Builder::new_multi_thread().worker_threads(workers).build()?;
    let start = Instant::now();
    let running: Vec<_> = tasks.into_iter().map(|task| runtime.spawn(task.0)).collect();
    let finishes = running.into_iter().map(|task| runtime.block_on(task));
    let finishes = finishes.collect::<Result<Vec<_>, _>>()?;
    let elapsed = start.elapsed();
    finishes.iter().fold(Tally::default(), |sum, finish| sum.merge(finish.0)).check()?;
    Ok(Sample::rate(items, elapsed))
}
