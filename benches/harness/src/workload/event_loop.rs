//! A thread that queues a little work for itself and then does it all.

use anyhow::Result;

use crate::threads::{Job, race};
use crate::{Calls, Contender, Dice, Sample, Shape, Tally, Workload};

/// The most items in a burst.
const LONGEST: u32 = 8;

/// One thread pushes 1 to 8 items, pops until it finds the queue empty, and starts again.
#[derive(Clone, Copy)]
pub struct EventLoop;

impl Workload for EventLoop {
    fn shape(self) -> Shape {
        Shape::PAIR
    }

    fn run<C: Contender>(self, items: u64) -> Result<Sample> {
        let job = Job::new(self.shape().open_pair::<C>(), |(tx, rx), retry| {
            let mut tally = Tally::sent_all(0..items);
            let (calls, mut dice) = (Calls::<C>::default(), Dice::new(0));
            let mut sent = 0;
            while sent < items {
                let burst = sent..items.min(sent + 1 + u64::from(dice.roll(LONGEST)));
                sent = burst.end;
                for value in burst {
                    calls.send(tx, value, retry);
                }
                while let Some(value) = (calls.pop_now)(rx) {
                    tally.receive(value);
                }
            }
            tally
        });
        Ok(Sample::rate(items, race(vec![job])?))
    }
}
