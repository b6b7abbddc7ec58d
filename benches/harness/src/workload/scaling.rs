//! Whether the cost of an item stays flat as the job grows tenfold.

use std::time::{Duration, Instant};

use anyhow::Result;

use super::{PushPop, Stream};
use crate::threads::Retry;
use crate::{Contender, Metric, Sample, Shape, Tally, Workload};

/// A [`Stream`], and then one with ten times the items.
#[derive(Clone, Copy)]
pub struct MoreItems(pub Shape);

impl Workload for MoreItems {
    fn shape(self) -> Shape {
        self.0
    }

    fn run<C: Contender>(self, items: u64) -> Result<Sample> {
        let time = |items| Stream::new(self.0).run::<C>(items).map(|run| (items, run.elapsed));
        Ok(growth(time(items)?, time(10 * items)?))
    }
}

/// One thread pushes and pops behind a standing backlog of this many items, and then behind ten
/// times as many.
#[derive(Clone, Copy)]
pub struct LongerBacklog(pub usize);

impl Workload for LongerBacklog {
    fn shape(self) -> Shape {
        Shape::PAIR.with_capacity((10 * self.0).next_power_of_two())
    }

    fn fixed_items(self) -> Option<u64> {
        Some(20 * self.0 as u64)
    }

    fn run<C: Contender>(self, items: u64) -> Result<Sample> {
        let time = |backlog: usize| {
            let mut ends =
                Shape::PAIR.with_capacity((backlog + 1).next_power_of_two()).open_pair::<C>();
            let backlog = 0..backlog as u64;
            backlog.clone().for_each(|value| Retry::Spin.push::<C, u64>(&mut ends.0, value));
            let start = Instant::now();
            let turns = PushPop::turns::<C>(&mut ends, 0..items, Retry::Spin);
            let elapsed = start.elapsed();
            let mut tally = turns.merge(Tally::sent_all(backlog.clone()));
            backlog.for_each(|_| tally.receive(Retry::Spin.pop::<C, u64>(&mut ends.1)));
            tally.check().map(|()| (items, elapsed))
        };
        Ok(growth(time(self.0)?, time(10 * self.0)?))
    }
}

/// Compares two runs, each given as its items and its time.
fn growth(small: (u64, Duration), large: (u64, Duration)) -> Sample {
    let [before, after] = [small, large].map(|(items, time)| Sample::nanos_each(items, time));
    let figures = vec![
        (Metric::cost("ns an item"), before),
        (Metric::cost("ns an item at 10×"), after),
        (Metric::cost("growth"), after / before),
    ];
    Sample { elapsed: small.1 + large.1, figures }
}
