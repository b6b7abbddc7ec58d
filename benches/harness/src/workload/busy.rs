//! How long a wait takes when a computing thread is pinned to every core.

use std::time::{Duration, Instant};

use anyhow::{Result, ensure};

use super::PushPop;
use crate::threads::{Job, on_busy_cores, race};
use crate::timings::{Clock, Timings, idle};
use crate::{Contender, Sample, Shape, Tally, Workload};

/// The waits in a run. They are few, since each may cost a whole time slice.
const WAITS: u64 = 100;

/// The time from a request to its reply, when the server works on each for this long.
#[derive(Clone, Copy)]
pub struct BusyRequest(pub Duration);

impl Workload for BusyRequest {
    fn shape(self) -> Shape {
        Shape::PAIR
    }

    fn fixed_items(self) -> Option<u64> {
        Some(WAITS)
    }

    fn run<C: Contender>(self, items: u64) -> Result<Sample> {
        let (out_tx, out_rx) = self.shape().open_pair::<C>();
        let (back_tx, back_rx) = self.shape().open_pair::<C>();
        let clock = Clock(Instant::now());
        let mut times = Timings::new()?;
        let ask = Job::new((out_tx, back_rx), |(tx, rx), retry| {
            let mut tally = Tally::sent_all(0..items);
            for value in 0..items {
                let start = clock.now();
                retry.push::<C, u64>(tx, value);
                tally.receive(retry.pop::<C, u64>(rx));
                times.record(clock.now() - start);
            }
            tally
        });
        let serve = Job::new((back_tx, out_rx), |(tx, rx), retry| {
            for _ in 0..items {
                let value = retry.pop::<C, u64>(rx);
                idle(self.0);
                retry.push::<C, u64>(tx, value);
            }
            Tally::default()
        });
        let elapsed = on_busy_cores(|| race(vec![ask, serve]))?;
        Ok(Sample { elapsed, figures: times.with_mean() })
    }
}

/// The time that a wait with this timeout really takes, when no item comes.
#[derive(Clone, Copy)]
pub struct BusyTimeout(pub Duration);

impl Workload for BusyTimeout {
    fn shape(self) -> Shape {
        Shape::PAIR
    }

    fn fixed_items(self) -> Option<u64> {
        Some(WAITS)
    }

    fn run<C: Contender>(self, items: u64) -> Result<Sample> {
        let mut times = Timings::new()?;
        let mut timed_out = true;
        let wait = Job::new(self.shape().open_pair::<C>(), |ends, retry| {
            for _ in 0..items {
                let start = Instant::now();
                let item = C::pop_within::<u64>(&mut ends.1, self.0);
                let waited = start.elapsed();
                timed_out &= item.is_none() && waited >= self.0;
                times.record(waited.as_nanos() as u64);
            }
            PushPop::turns::<C>(ends, 0..items, retry)
        });
        let elapsed = on_busy_cores(|| race(vec![wait]))?;
        ensure!(timed_out, "a wait on an empty queue ended before its timeout");
        Ok(Sample { elapsed, figures: times.with_mean() })
    }
}
