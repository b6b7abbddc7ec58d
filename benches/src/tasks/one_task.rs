//! A task that sends to itself, so that it never has to wait.

use std::future::poll_fn;
use std::hint::black_box;
use std::pin::{Pin, pin};

use anyhow::Result;
use ringway_bench_harness::{Sample, Shape, Tally};

use super::runtime::{Task, race};
use super::{AsyncContender, AsyncWorkload, Outcome, poll};

/// Sends an item and then receives it.
#[derive(Clone, Copy)]
pub struct SendRecv;

impl AsyncWorkload for SendRecv {
    fn shape(self) -> Shape {
        Shape::PAIR
    }

    fn run<C: AsyncContender>(self, items: u64) -> Result<Sample> {
        let task = Task::new(async move {
            let (mut tx, mut rx) = open::<C>(self.shape());
            let mut tally = Tally::sent_all(0..items);
            for value in 0..items {
                called(pin!(C::send(&mut tx, value))).await.delivered();
                tally.receive(called(pin!(C::recv(&mut rx))).await.delivered());
            }
            (tally, ())
        });
        race(vec![task], items)
    }
}

/// Makes a channel, sends this many items, receives them and drops it.
#[derive(Clone, Copy)]
pub struct Backlog(pub usize);

impl AsyncWorkload for Backlog {
    fn shape(self) -> Shape {
        Shape::PAIR.with_capacity(self.0)
    }

    fn fixed_items(self) -> Option<u64> {
        Some(self.0 as u64)
    }

    fn run<C: AsyncContender>(self, items: u64) -> Result<Sample> {
        let task = Task::new(async move {
            let (mut tx, mut rx) = open::<C>(self.shape());
            let mut tally = Tally::sent_all(0..items);
            for value in 0..items {
                called(pin!(C::send(&mut tx, value))).await.delivered();
            }
            for _ in 0..items {
                tally.receive(called(pin!(C::recv(&mut rx))).await.delivered());
            }
            (tally, ())
        });
        race(vec![task], items)
    }
}

fn open<C: AsyncContender>(shape: Shape) -> (C::Tx, C::Rx) {
    let (txs, rxs) = C::open(shape);
    black_box((txs.into_first(), rxs.into_first()))
}

#[inline(always)]
fn called<F: Future>(mut future: Pin<&mut F>) -> impl Future<Output = F::Output> {
    poll_fn(move |cx| poll(future.as_mut(), cx))
}
