//! How long one item takes to reach another core and come back.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::{Acquire, Release};

use anyhow::Result;

use crate::threads::{Alone, Job, race};
use crate::{Contender, Sample, Shape, Tally, Workload};

/// One thread sends an item and waits for the other to return it through a second queue.
#[derive(Clone, Copy)]
pub struct RoundTrip;

impl Workload for RoundTrip {
    fn shape(self) -> Shape {
        Shape::PAIR
    }

    fn run<C: Contender>(self, items: u64) -> Result<Sample> {
        let (out_tx, out_rx) = self.shape().open_pair::<C>();
        let (back_tx, back_rx) = self.shape().open_pair::<C>();
        let ask = Job::new((out_tx, back_rx), |(tx, rx), retry| {
            let mut tally = Tally::sent_all(0..items);
            for value in 0..items {
                retry.push::<C, u64>(tx, value);
                tally.receive(retry.pop::<C, u64>(rx));
            }
            tally
        });
        let echo = Job::new((back_tx, out_rx), |(tx, rx), retry| {
            for _ in 0..items {
                let value = retry.pop::<C, u64>(rx);
                retry.push::<C, u64>(tx, value);
            }
            Tally::default()
        });
        Ok(Sample::time_each("ns a round trip", items, race(vec![ask, echo])?))
    }
}

/// The round trip between the two pinned cores through two bare atomics, in nanoseconds.
///
/// It is the best of three short runs, so that one interruption does not pass for distance.
pub fn bare_round_trip() -> Result<f64> {
    const TRIPS: u64 = 1000;
    let once = || {
        let [out, back] = &<[Alone<AtomicU64>; 2]>::default();
        let side = |inbox, outbox, lead: u64| {
            Job::new(
                (inbox, outbox),
                move |(inbox, outbox): &mut (&AtomicU64, &AtomicU64), retry| {
                    for trip in 1..=TRIPS {
                        while inbox.load(Acquire) + lead < trip {
                            retry.wait();
                        }
                        outbox.store(trip, Release);
                    }
                    Tally::default()
                },
            )
        };
        race(vec![side(&back.0, &out.0, 1), side(&out.0, &back.0, 0)])
    };
    Ok(Sample::nanos_each(TRIPS, once()?.min(once()?).min(once()?)))
}
