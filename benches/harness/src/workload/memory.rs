//! How much of the heap a queue uses.

use std::time::Instant;

use anyhow::Result;

use super::PushPop;
use super::throughput::{consume, produce};
use crate::allocator::Meter;
use crate::threads::Retry;
use crate::{Contender, Metric, Sample, Shape, Tally, Workload};

const ALLOCATIONS: Metric = Metric::cost("allocations in 1000 items");

/// Makes a queue, fills it with this many `u64`s and drains it, on one thread.
#[derive(Clone, Copy)]
pub struct Burst(pub usize);

impl Workload for Burst {
    fn shape(self) -> Shape {
        Shape::PAIR.with_capacity(self.0)
    }

    fn fixed_items(self) -> Option<u64> {
        Some(self.0 as u64)
    }

    fn run<C: Contender>(self, items: u64) -> Result<Sample> {
        let start = Instant::now();
        let meter = Meter::start()?;
        let (mut tx, mut rx) = self.shape().open_pair::<C>();
        let to_open = meter.allocations();
        let mut tally = Tally::sent_all(0..items);
        (0..items).for_each(|value| Retry::Spin.push::<C, u64>(&mut tx, value));
        let full = meter.live();
        (0..items).for_each(|_| tally.receive(Retry::Spin.pop::<C, u64>(&mut rx)));
        let figures = [
            (Metric::cost("bytes an item"), full / items as f64),
            (ALLOCATIONS, (meter.allocations() - to_open) * 1e3 / items as f64),
            (Metric::cost("KiB held once drained"), meter.live() / 1024.0),
        ];
        tally.check()?;
        Ok(Sample { elapsed: start.elapsed(), figures: figures.into() })
    }
}

/// The bytes that an unbounded queue holds once this many `u64`s have been pushed and then popped.
#[derive(Clone, Copy)]
pub struct Emptied(pub u64);

impl Emptied {
    /// What it measures.
    pub const HELD: Metric = Metric::cost("bytes held");
}

impl Workload for Emptied {
    fn shape(self) -> Shape {
        Shape::PAIR
    }

    fn fixed_items(self) -> Option<u64> {
        Some(self.0)
    }

    fn run<C: Contender>(self, items: u64) -> Result<Sample> {
        let start = Instant::now();
        let meter = Meter::start()?;
        let (mut tx, mut rx) = self.shape().open_pair::<C>();
        let mut pass = |items| {
            let sent = produce::<C, u64>(&mut tx, 0..items, Retry::Spin);
            sent.merge(consume::<C, u64>(&mut rx, 0..items, Retry::Spin)).check()
        };
        pass(items)?;
        let held = meter.live();
        // Gives a queue that was weighed new a checksum too.
        pass(2)?;
        Ok(Sample { elapsed: start.elapsed(), figures: vec![(Self::HELD, held)] })
    }
}

/// This many threads push and pop in turn. The queue is all but empty, so what it holds is its
/// spare and not yet reclaimed memory.
#[derive(Clone, Copy)]
pub struct Churn(pub usize);

impl Workload for Churn {
    fn shape(self) -> Shape {
        PushPop(self.0).shape()
    }

    fn fixed_items(self) -> Option<u64> {
        Some(200_000)
    }

    fn run<C: Contender>(self, items: u64) -> Result<Sample> {
        let meter = Meter::start()?;
        let Sample { elapsed, .. } = PushPop(self.0).run::<C>(items)?;
        let figures = vec![
            (Metric::cost("peak KiB"), meter.peak() / 1024.0),
            (ALLOCATIONS, meter.allocations() * 1e3 / items as f64),
        ];
        Ok(Sample { elapsed, figures })
    }
}
