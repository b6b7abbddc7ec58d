//! Actors that pass messages among themselves, so that most receives have to wait.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use anyhow::Result;
use ringway_bench_harness::{Dice, Sample, Shape, Tally};

use super::runtime::{Task, race};
use super::{AsyncContender, AsyncWorkload, Outcome};

/// Tells a task that the last token has come to rest.
const STOP: u64 = u64::MAX;

/// Each task has a mailbox, and forwards every token that it gets to another task, chosen at random.
///
/// A token's value is the number of hops that it has left.
#[derive(Clone, Copy)]
pub struct Mailboxes {
    /// How many tasks there are: two or more.
    pub tasks: usize,
    /// How many tokens travel at once. They must all fit in one mailbox.
    pub tokens: u64,
    /// How many fit in one.
    pub capacity: usize,
}

impl Mailboxes {
    /// Twelve tasks with roomy mailboxes, most of them waiting.
    pub const DOZEN: Self = Self { tasks: 12, tokens: 4, capacity: Shape::PAIR.capacity };
}

impl AsyncWorkload for Mailboxes {
    fn shape(self) -> Shape {
        Shape::new(self.tasks - 1, 1).with_capacity(self.capacity)
    }

    fn run<C: AsyncContender>(self, items: u64) -> Result<Sample> {
        let hops = items.div_ceil(self.tokens);
        let (txs, rxs): (Vec<_>, Vec<_>) = (0..self.tasks).map(|_| C::open(self.shape())).unzip();
        let mut txs: Vec<_> = txs.into_iter().map(IntoIterator::into_iter).collect();
        let travelling = Arc::new(AtomicU64::new(self.tokens));
        let shares = Shape::shares(self.tokens, self.tasks);
        let tasks = rxs.into_iter().zip(shares).enumerate().map(|(own, (rx, tokens))| {
            let others = txs.iter_mut().enumerate().filter(|&(other, _)| other != own);
            let actor = Actor::<C> {
                mailbox: rx.into_first(),
                others: others.filter_map(|(_, senders)| senders.next()).collect(),
                dice: Dice::new(own as u64),
                travelling: Arc::clone(&travelling),
            };
            Task::new(actor.run(tokens.end - tokens.start, hops))
        });
        race(tasks.collect(), hops * self.tokens)
    }
}

struct Actor<C: AsyncContender> {
    mailbox: C::Rx,
    others: Vec<C::Tx>,
    dice: Dice,
    /// The tokens that have not yet made their last hop.
    travelling: Arc<AtomicU64>,
}

impl<C: AsyncContender> Actor<C> {
    /// Starts `tokens` tokens on `hops` hops each, and then forwards until all have come to rest.
    async fn run(mut self, tokens: u64, hops: u64) -> (Tally, Self) {
        let mut tally = Tally::default();
        for _ in 0..tokens {
            tally = tally.merge(Tally::sent_all(0..hops));
            C::send(self.anyone(), hops - 1).await.delivered();
        }
        loop {
            let left = C::recv(&mut self.mailbox).await.delivered();
            if left == STOP {
                return (tally, self);
            }
            tally.receive(left);
            if left > 0 {
                C::send(self.anyone(), left - 1).await.delivered();
            } else if self.travelling.fetch_sub(1, Relaxed) == 1 {
                for other in &mut self.others {
                    C::send(other, STOP).await.delivered();
                }
                return (tally, self);
            }
        }
    }

    #[inline(always)]
    fn anyone(&mut self) -> &mut C::Tx {
        let chosen = self.dice.roll(self.others.len() as u32);
        &mut self.others[chosen as usize]
    }
}
