//! What it costs to make a queue, pass one item through it and drop it.

use std::hint::black_box;

use anyhow::Result;

use crate::threads::{Job, race};
use crate::{Contender, Sample, Shape, Tally, Workload};

/// Makes queues of this capacity, one after another.
#[derive(Clone, Copy)]
pub struct Make(pub usize);

impl Workload for Make {
    fn shape(self) -> Shape {
        Shape::PAIR.with_capacity(self.0)
    }

    fn run<C: Contender>(self, queues: u64) -> Result<Sample> {
        let job = Job::new((), |(), retry| {
            let mut tally = Tally::sent_all(1..queues + 1);
            for value in 1..queues + 1 {
                let mut ends = self.shape().open_pair::<C>();
                // A program hands the ends on, so their allocations cannot be optimised away.
                let (tx, rx) = black_box(&mut ends);
                retry.push::<C, u64>(tx, value);
                tally.receive(retry.pop::<C, u64>(rx));
            }
            tally
        });
        Ok(Sample::time_each("ns a queue", queues, race(vec![job])?))
    }
}

/// Makes a single queue of this capacity, since a second would reuse the pages of the first.
#[derive(Clone, Copy)]
pub struct MakeOnce(pub usize);

impl Workload for MakeOnce {
    fn shape(self) -> Shape {
        Make(self.0).shape()
    }

    fn fixed_items(self) -> Option<u64> {
        Some(1)
    }

    fn run<C: Contender>(self, queues: u64) -> Result<Sample> {
        Make(self.0).run::<C>(queues)
    }
}
