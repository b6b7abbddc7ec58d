//! What a call costs when it finds the queue empty or full.

use std::hint::black_box;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};

use crate::threads::Retry;
use crate::{Contender, Metric, Sample, Shape, Tally, Workload};

/// The calls that succeed before each first miss.
const BURST: u64 = 64;

/// Times failing calls on one thread: repeated ones, and the first after a burst that succeeded.
///
/// The first miss is timed alone, so its figure includes one reading of the clock.
#[derive(Clone, Copy)]
pub struct Misses {
    /// Whether the queue can be full, and so has failing pushes to time.
    pub bounded: bool,
}

impl Workload for Misses {
    fn shape(self) -> Shape {
        Shape::PAIR
    }

    fn run<C: Contender>(self, items: u64) -> Result<Sample> {
        let start = Instant::now();
        let capacity = self.shape().capacity as u64;
        let (tx, rx) = self.shape().open_pair::<C>();
        let mut queue = Probe::<C> { tx, rx, tally: Tally::default() };

        let empty = queue.time(items, Probe::finds_empty, |queue| {
            queue.push(BURST);
            queue.pop(BURST);
        })?;
        let mut figures: Vec<_> = ["empty, ns", "first empty, ns"].into_iter().zip(empty).collect();
        if self.bounded {
            queue.push(capacity);
            let full = queue.time(items, Probe::finds_full, |queue| {
                queue.pop(BURST);
                queue.push(BURST);
            })?;
            figures.extend(["full, ns", "first full, ns"].into_iter().zip(full));
            queue.pop(capacity);
        }
        queue.tally.check()?;
        let figures = figures.into_iter().map(|(label, ns)| (Metric::cost(label), ns)).collect();
        Ok(Sample { elapsed: start.elapsed(), figures })
    }
}

struct Probe<C: Contender> {
    tx: C::Tx<u64>,
    rx: C::Rx<u64>,
    tally: Tally,
}

impl<C: Contender> Probe<C> {
    #[inline(never)]
    fn push(&mut self, count: u64) {
        (0..count).for_each(|value| Retry::Spin.push::<C, u64>(&mut self.tx, value));
        self.tally = self.tally.merge(Tally::sent_all(0..count));
    }

    #[inline(never)]
    fn pop(&mut self, count: u64) {
        (0..count).for_each(|_| self.tally.receive(Retry::Spin.pop::<C, u64>(&mut self.rx)));
    }

    #[inline(never)]
    fn finds_empty(&mut self) -> bool {
        C::pop::<u64>(&mut self.rx).is_none()
    }

    #[inline(never)]
    fn finds_full(&mut self) -> bool {
        C::push::<u64>(&mut self.tx, 0).is_err()
    }

    /// The mean nanoseconds of a repeated miss, and of the first one after `burst`.
    fn time(
        &mut self,
        calls: u64,
        miss: impl Fn(&mut Self) -> bool,
        burst: fn(&mut Self),
    ) -> Result<[f64; 2]> {
        let timed = |queue: &mut Self, calls: u64| {
            let start = Instant::now();
            let missed = (0..calls).all(|_| miss(black_box(&mut *queue)));
            let elapsed = start.elapsed();
            ensure!(missed, "a call succeeded on a queue that was empty or full");
            Ok(elapsed)
        };
        let bursts = calls.div_ceil(BURST);
        let mut firsts = Duration::ZERO;
        for _ in 0..bursts {
            burst(self);
            firsts += timed(self, 1)?;
        }
        Ok([Sample::nanos_each(calls, timed(self, calls)?), Sample::nanos_each(bursts, firsts)])
    }
}
