//! How long single items and single calls take, as percentiles.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use anyhow::Result;

use crate::threads::{Alone, Job, race};
use crate::timings::{Clock, Timings, idle};
use crate::{Contender, Sample, Shape, Tally, Workload};

/// The time from push to pop, when a producer sends `burst` items and then idles for `gap`.
#[derive(Clone, Copy)]
pub struct Paced {
    /// How many items are sent back to back.
    pub burst: u64,
    /// The pause before each burst.
    pub gap: Duration,
    /// How many items are timed in a run.
    pub items: u64,
}

impl Workload for Paced {
    fn shape(self) -> Shape {
        Shape::PAIR
    }

    fn fixed_items(self) -> Option<u64> {
        Some(self.items)
    }

    fn run<C: Contender>(self, items: u64) -> Result<Sample> {
        let (tx, rx) = self.shape().open_pair::<C>();
        let clock = Clock(Instant::now());
        let mut delays = Timings::new()?;
        let produce = Job::new(tx, move |tx, retry| {
            let mut tally = Tally::default();
            for index in 0..items {
                if index % self.burst == 0 {
                    idle(self.gap);
                }
                let sent_at = clock.now();
                retry.push::<C, u64>(tx, sent_at);
                tally.send(sent_at);
            }
            tally
        });
        let consume = Job::new((rx, &mut delays), move |(rx, delays), retry| {
            let mut tally = Tally::default();
            for _ in 0..items {
                let sent_at = retry.pop::<C, u64>(rx);
                delays.record(clock.now().saturating_sub(sent_at));
                tally.receive(sent_at);
            }
            tally
        });
        let elapsed = race(vec![produce, consume])?;
        Ok(Sample { elapsed, figures: delays.percentiles(items) })
    }
}

/// The time of each call, and each thread's share of the calls, when this many threads push and
/// pop in turn until the first of them has done its part.
#[derive(Clone, Copy)]
pub struct Contended(pub usize);

impl Workload for Contended {
    fn shape(self) -> Shape {
        Shape::new(self.0, self.0)
    }

    fn fixed_items(self) -> Option<u64> {
        Some(100_000)
    }

    fn run<C: Contender>(self, items: u64) -> Result<Sample> {
        let (txs, rxs) = C::open::<u64>(self.shape());
        let clock = Clock(Instant::now());
        let over = &Alone(AtomicBool::new(false));
        let mut threads = vec![Timings::new()?; self.0];
        let jobs = txs.into_iter().zip(rxs).zip(&mut threads).map(|handles| {
            Job::new(handles, move |((tx, rx), calls), retry| {
                let mut tally = Tally::default();
                for value in (0..items).take_while(|_| !over.0.load(Relaxed)) {
                    let start = clock.now();
                    retry.push::<C, u64>(tx, value);
                    let pushed = clock.now();
                    tally.receive(retry.pop::<C, u64>(rx));
                    calls.record(clock.now() - pushed);
                    calls.record(pushed - start);
                    tally.send(value);
                }
                over.0.store(true, Relaxed);
                tally
            })
        });
        let elapsed = race(jobs.collect())?;
        Ok(Sample { elapsed, figures: Timings::with_shares(&threads, items)? })
    }
}
