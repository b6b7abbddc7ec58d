//! Whether threads that once used a queue go on slowing it down.

use std::sync::{RwLock, mpsc};
use std::thread;

use anyhow::Result;

use super::PushPop;
use super::throughput::consume;
use crate::threads::{Job, Retry, race};
use crate::{Contender, Sample, Shape, Tally, Workload};

const STACK_BYTES: usize = 128 * 1024;

/// One thread pushes and pops in turn, while this many others that have each pushed once sleep.
#[derive(Clone, Copy)]
pub struct AmongIdle(pub usize);

impl Workload for AmongIdle {
    fn shape(self) -> Shape {
        Shape::new(self.0 + 1, 1)
    }

    fn fixed_items(self) -> Option<u64> {
        Some(200_000)
    }

    fn run<C: Contender>(self, items: u64) -> Result<Sample> {
        let (txs, rxs) = C::open::<u64>(self.shape());
        let (mut txs, mut rx) = (txs.into_iter(), rxs.into_first());
        let tx = txs.next().expect("there is one more producer than there are idle threads");
        let values = 0..self.0 as u64;
        let gate = &RwLock::new(());
        thread::scope(|scope| {
            // The idle threads sleep at the gate until this returns, even with an error.
            let _shut = gate.write();
            let (pushing, all_pushed) = mpsc::channel::<()>();
            for (value, mut tx) in values.clone().zip(txs) {
                let pushing = pushing.clone();
                thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, move || {
                    Retry::Yield.push::<C, u64>(&mut tx, value);
                    drop(pushing);
                    drop(gate.read());
                })?;
            }
            drop(pushing);
            all_pushed.iter().for_each(drop);
            consume::<C, u64>(&mut rx, values.clone(), Retry::Yield)
                .merge(Tally::sent_all(values))
                .check()?;
            let job = Job::new((tx, rx), |ends, retry| PushPop::turns::<C>(ends, 0..items, retry));
            Ok(Sample::time_each("ns an item", items, race(vec![job])?))
        })
    }
}
