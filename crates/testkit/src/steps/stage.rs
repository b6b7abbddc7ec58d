//! Putting a queue in a chosen state before a run, and auditing it afterwards.

use super::history::History;
use super::hook::count_steps;
use crate::client::{Client, audit_clients};
use crate::{Call, Ends, Fault, Storage, Subject, Tag};

/// A state to start from.
#[derive(Clone, Copy, Debug)]
pub(super) struct Start {
    pub capacity: usize,
    /// How many items have gone all the way through.
    pub passed: usize,
    /// How many are in the queue.
    queued: usize,
}

impl Start {
    /// Empty, part-full and full, at the start and end of a lap and around the ends of blocks.
    pub fn all<Q: Subject>() -> Vec<Self> {
        let mut starts = Vec::new();
        let mut add = |capacity, passed: &[usize], queued: &[usize]| {
            for &passed in passed {
                starts.extend(queued.iter().map(|&queued| Self { capacity, passed, queued }));
            }
        };
        match Q::FACTS.storage {
            Storage::Nodes => add(2, &[0, 1], &[0, 1, 2]),
            Storage::Blocks => add(2, &around_block_ends::<Q>(), &[0, 1, 2]),
            _ => {
                add(1, &[0], &[0, 1]);
                add(3, &[0, 2], &[0, 2, 3]);
                add(4, &[3], &[0, 1, 4]);
            }
        }
        starts
    }
}

/// Zero, and the item counts around the first two ends of a block. At the second a block is reused.
///
/// The ends are found by watching for a push that takes more steps than most.
fn around_block_ends<Q: Subject>() -> Vec<usize> {
    let steps: Vec<_> = Q::with_pair(1, |producer, _| {
        (0..20_000).map(|_| count_steps(|| producer.push(Tag::default()).unwrap())).collect()
    });
    let mut sorted = steps.clone();
    sorted.sort_unstable();
    let usual = sorted[sorted.len() / 2];
    let is_end = |&index: &usize| steps[index] > usual && steps[index - 1] <= usual;
    let ends: Vec<_> = (2..steps.len()).filter(is_end).take(2).collect();
    assert_eq!(ends.len(), 2, "the ends of the blocks were not found");
    ends.into_iter().flat_map(|end| end - 2..=end + 1).chain([0]).collect()
}

/// A queue in its starting state, and the client that put it there.
pub(super) struct Stage<'q> {
    pub history: History,
    pub host: Client<'q>,
    spare: Ends<'q, Tag>,
    guests: usize,
}

impl<'q> Stage<'q> {
    /// Lends `run` a queue with enough ends for two guests on each side.
    pub fn with<Q: Subject, R>(start: Start, run: impl FnOnce(Stage<'_>) -> R) -> R {
        let history = History::new(Q::FACTS, start.capacity);
        Q::with(Q::FACTS.shape(start.capacity, 3, 3), |ends| run(Stage::new(ends, history, start)))
    }

    fn new(mut spare: Ends<'q, Tag>, history: History, start: Start) -> Self {
        let mut host = Client::new(0);
        (host.producer, host.consumer) = (spare.producers.pop(), spare.consumers.pop());
        while host.seen.len() < start.passed {
            let pushed = host.call(Call::PushBatch((start.passed - host.seen.len()).min(64)));
            assert!(pushed > 0 && host.call(Call::PopBatch(pushed)) == pushed);
        }
        for _ in 0..start.queued {
            assert_eq!(history.record(&mut host, Call::Push), 1);
        }
        Self { history, host, spare, guests: 0 }
    }

    /// A new client that can make `call`, if an end is left. It takes the host's if it must.
    pub fn guest(&mut self, call: Call) -> Option<Client<'q>> {
        let mut guest = Client::new(self.guests + 1);
        if call.produces() {
            guest.producer =
                Some(self.spare.producers.pop().or_else(|| self.host.producer.take())?);
        } else {
            guest.consumer =
                Some(self.spare.consumers.pop().or_else(|| self.host.consumer.take())?);
        }
        self.guests += 1;
        Some(guest)
    }

    /// Drains the queue, then checks its history and audits its items.
    pub fn check_history(mut self, mut guests: Vec<Client<'q>>) -> Result<(), Fault> {
        self.take_back_consumer(&mut guests);
        while self.history.record(&mut self.host, Call::Pop) > 0 {}
        self.history.check()?;
        self.audit(guests)
    }

    /// Drains the queue and audits its items.
    pub fn audit(mut self, mut guests: Vec<Client<'q>>) -> Result<(), Fault> {
        self.take_back_consumer(&mut guests);
        while self.host.call(Call::Pop) > 0 {}
        if let Some(len @ 1..) = self.host.queue_len() {
            return Err(Fault::LenOutOfRange(len));
        }
        guests.push(self.host);
        audit_clients(guests).map(drop)
    }

    fn take_back_consumer(&mut self, guests: &mut [Client<'q>]) {
        if self.host.consumer.is_none() {
            self.host.consumer = guests.iter_mut().find_map(|guest| guest.consumer.take());
        }
    }
}
