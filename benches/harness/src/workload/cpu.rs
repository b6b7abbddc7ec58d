//! How much processor time a receiver spends on waiting.

use std::time::Duration;

use anyhow::Result;
use cpu_time::ThreadTime;

use super::throughput::consume;
use crate::threads::{Job, race};
use crate::timings::idle;
use crate::{Contender, Sample, Shape, Tally, Workload};

/// How long a run lasts.
const RUN: Duration = Duration::from_millis(50);

/// The time on a receiver's CPU clock for each item, when items come this far apart.
#[derive(Clone, Copy)]
pub struct Trickle(pub Duration);

impl Workload for Trickle {
    fn shape(self) -> Shape {
        Shape::PAIR
    }

    fn fixed_items(self) -> Option<u64> {
        Some(RUN.div_duration_f64(self.0).ceil() as u64)
    }

    fn run<C: Contender>(self, items: u64) -> Result<Sample> {
        let (tx, rx) = self.shape().open_pair::<C>();
        let mut spent = Duration::ZERO;
        let send = Job::new(tx, |tx, retry| {
            for value in 0..items {
                idle(self.0);
                retry.push::<C, u64>(tx, value);
            }
            Tally::sent_all(0..items)
        });
        let receive = Job::new(rx, |rx, retry| {
            let start = ThreadTime::now();
            let tally = consume::<C, u64>(rx, 0..items, retry);
            spent = start.elapsed();
            tally
        });
        let elapsed = race(vec![send, receive])?;
        Ok(Sample { elapsed, ..Sample::time_each("CPU ns an item", items, spent) })
    }
}
