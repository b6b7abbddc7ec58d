//! A queue with room for all its items, timed from its making to its drop, page faults and all.

use std::time::Instant;

use anyhow::Result;

use super::Stream;
use crate::threads::{Job, race};
use crate::{Calls, Contender, Sample, Shape, Tally, Workload};

/// A [`Stream`] of as many items as the queue has slots.
#[derive(Clone, Copy)]
pub struct Roomy(pub Shape);

impl Workload for Roomy {
    fn shape(self) -> Shape {
        self.0
    }

    fn fixed_items(self) -> Option<u64> {
        Some(self.0.capacity as u64)
    }

    fn run<C: Contender>(self, items: u64) -> Result<Sample> {
        let start = Instant::now();
        Stream::new(self.0).run::<C>(items)?;
        Ok(Sample::rate(items, start.elapsed()))
    }
}

/// One thread pushes this many items, and then pops them.
#[derive(Clone, Copy)]
pub struct Backlog(pub usize);

impl Workload for Backlog {
    fn shape(self) -> Shape {
        Shape::PAIR.with_capacity(self.0)
    }

    fn fixed_items(self) -> Option<u64> {
        Some(self.0 as u64)
    }

    fn run<C: Contender>(self, items: u64) -> Result<Sample> {
        let job = Job::new((), |(), retry| {
            let (calls, (mut tx, mut rx)) = (Calls::<C>::default(), self.shape().open_pair::<C>());
            let mut tally = Tally::sent_all(0..items);
            (0..items).for_each(|value| calls.send(&mut tx, value, retry));
            (0..items).for_each(|_| tally.receive(calls.receive(&mut rx, retry)));
            tally
        });
        Ok(Sample::rate(items, race(vec![job])?))
    }
}
