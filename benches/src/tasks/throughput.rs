//! How many items a second pass through one async channel.

use anyhow::Result;
use ringway_bench_harness::{Sample, Shape, Tally};

use super::runtime::{Task, race, race_on};
use super::{AsyncContender, AsyncWorkload, Outcome};

/// Sending tasks and receiving tasks, each as fast as it can.
#[derive(Clone, Copy)]
pub struct Stream(pub Shape);

impl AsyncWorkload for Stream {
    fn shape(self) -> Shape {
        self.0
    }

    fn run<C: AsyncContender>(self, items: u64) -> Result<Sample> {
        race(self.tasks::<C>(items), items)
    }
}

impl Stream {
    fn tasks<C: AsyncContender>(self, items: u64) -> Vec<Task> {
        let (txs, rxs) = C::open(self.0);
        let mut tasks = Vec::new();
        for (values, mut tx) in Shape::shares(items, self.0.producers).zip(txs) {
            tasks.push(Task::new(async move {
                for value in values.clone() {
                    C::send(&mut tx, value).await.delivered();
                }
                (Tally::sent_all(values), tx)
            }));
        }
        for (quota, mut rx) in Shape::shares(items, self.0.consumers).zip(rxs) {
            tasks.push(Task::new(async move {
                let mut tally = Tally::default();
                for _ in quota {
                    tally.receive(C::recv(&mut rx).await.delivered());
                }
                (tally, rx)
            }));
        }
        tasks
    }
}

/// A stream whose tasks share one worker, so that no spin for another task can succeed.
#[derive(Clone, Copy)]
pub struct OneWorker(pub Stream);

impl AsyncWorkload for OneWorker {
    fn shape(self) -> Shape {
        self.0.shape()
    }

    fn run<C: AsyncContender>(self, items: u64) -> Result<Sample> {
        race_on(1, self.0.tasks::<C>(items), items)
    }
}
