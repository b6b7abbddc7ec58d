//! What channels need beyond the harness: adapters for calls that wait, and a stream between tasks.

use std::pin::Pin;
use std::time::Instant;

use anyhow::Result;
use ringway_bench_harness::threads::cores;
use ringway_bench_harness::{Sample, Shape, Tally};

/// Declares contenders whose push is a blocking `send`, and whose pop is a blocking `recv`.
macro_rules! blocking {
    ($($type:ident = $name:literal, ($tx:ty, $rx:ty), |$shape:ident| $open:expr;)*) => {$(
        ringway_bench_harness::contender! {
            $type = $name, ($tx, $rx),
            open: |$shape| $open,
            put: |tx, item| assert!(tx.send(item).is_ok(), "a receiver outlives the run"),
            pop: |rx| rx.recv().ok(),
        }
    )*};
}

/// Declares [`AsyncContender`]s, given the names of their two async calls.
macro_rules! asynchronous {
    ($($type:ident = $name:literal, $send:ident, $recv:ident, |$shape:ident| $open:expr;)*) => {$(
        #[doc = concat!("The async contender listed as \"", $name, "\".")]
        pub struct $type;

        impl $crate::channel::AsyncContender for $type {
            const NAME: &str = $name;

            #[allow(unused_mut, reason = "only single ends take `&mut self`")]
            fn tasks($shape: ringway_bench_harness::Shape, items: u64) -> Vec<$crate::channel::Task> {
                use ringway_bench_harness::{Shape, Tally};
                use $crate::channel::Task;

                let (txs, rxs) = $open;
                let mut tasks = Vec::new();
                for (values, mut tx) in Shape::shares(items, txs.len()).zip(txs) {
                    tasks.push(Task::new(async move {
                        for value in values.clone() {
                            assert!(tx.$send(value).await.is_ok(), "a receiver outlives the run");
                        }
                        (Tally::sent_all(values), tx)
                    }));
                }
                for (quota, mut rx) in Shape::shares(items, rxs.len()).zip(rxs) {
                    tasks.push(Task::new(async move {
                        let mut tally = Tally::default();
                        for _ in quota {
                            tally.receive(rx.$recv().await.expect("the senders outlive the run"));
                        }
                        (tally, rx)
                    }));
                }
                tasks
            }
        }
    )*};
}

pub(crate) use {asynchronous, blocking};

/// An async channel in the benchmark.
pub trait AsyncContender: 'static {
    /// Its name in the tables.
    const NAME: &str;

    /// The producers and consumers that pass `items` items through a new channel.
    fn tasks(shape: Shape, items: u64) -> Vec<Task>;
}

/// A task's tally, and its handle, which must stay open until the other tasks are done.
type Outcome = (Tally, Box<dyn Send>);

/// One producer or consumer.
pub struct Task(Pin<Box<dyn Future<Output = Outcome> + Send>>);

impl Task {
    pub(crate) fn new<H: Send + 'static>(
        work: impl Future<Output = (Tally, H)> + Send + 'static,
    ) -> Self {
        Self(Box::pin(Alone(work).run()))
    }
}

/// Keeps a future, and the handle in it, off the cache lines of the other tasks.
#[repr(align(128))]
struct Alone<F>(F);

impl<H: Send + 'static, F: Future<Output = (Tally, H)>> Alone<F> {
    async fn run(self) -> Outcome {
        let (tally, handle) = self.0.await;
        (tally, Box::new(handle))
    }
}

/// Runs `tasks` on a tokio runtime with a worker for each core, and returns their rate.
pub fn stream(tasks: Vec<Task>, items: u64) -> Result<Sample> {
    let runtime = tokio::runtime::Builder::new_multi_thread().worker_threads(cores()).build()?;
    let start = Instant::now();
    let running: Vec<_> = tasks.into_iter().map(|task| runtime.spawn(task.0)).collect();
    let outcomes = running.into_iter().map(|task| runtime.block_on(task));
    let outcomes = outcomes.collect::<Result<Vec<_>, _>>()?;
    let elapsed = start.elapsed();
    outcomes.iter().fold(Tally::default(), |sum, outcome| sum.merge(outcome.0)).check()?;
    Ok(Sample::rate(items, elapsed))
}
