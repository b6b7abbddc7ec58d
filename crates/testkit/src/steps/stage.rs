//! Putting a queue in a chosen state before a run, and auditing it afterwards.

use ringway_ring_core::{Growth, Slot};

use super::history::History;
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
    /// Whether all of those were pushed before any was popped, which makes blocks grow.
    is_burst: bool,
}

type Blocks = Growth<Slot<u8, Tag>>;

impl Start {
    /// A state reached with no backlog.
    pub fn new(capacity: usize, passed: usize, queued: usize) -> Self {
        Self { capacity, passed, queued, is_burst: false }
    }

    /// Empty, part-full and full, at the start and end of a lap and around the ends of blocks,
    /// and with a block about to grow or shrink.
    pub fn all<Q: Subject>() -> Vec<Self> {
        let mut starts = Vec::new();
        let mut add = |capacity, passed: &[usize], queued: &[usize]| {
            for &passed in passed {
                starts.extend(queued.iter().map(|&queued| Self::new(capacity, passed, queued)));
            }
        };
        match Q::FACTS.storage {
            Storage::Nodes => add(2, &[0, 1], &[0, 1, 2]),
            Storage::Blocks => {
                let (small, first) = (Blocks::SMALL, Blocks::FIRST);
                let growing =
                    std::iter::successors(Some(first), |&len| Some(Blocks::next(len, || 0)));
                let grown: usize = growing.take_while(|&len| len < small).sum();
                // At the end of the second small block, the first of them is used again.
                for end in [first, grown + 2 * small] {
                    add(2, &[end - 2, end - 1, end, end + 1], &[0, 1, 2]);
                }
                add(2, &[0], &[0, 1]);
                // The next push links a large block.
                add(2, &[grown], &[small]);
                // The pop that drains a large block cuts it short.
                let burst = |queued| Self::new(2, grown + small + 1, queued);
                starts.extend([1, 2].map(|queued| Self { is_burst: true, ..burst(queued) }));
            }
            _ => {
                add(1, &[0], &[0, 1]);
                add(3, &[0, 2], &[0, 2, 3]);
                add(4, &[3], &[0, 1, 4]);
            }
        }
        starts
    }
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
        let (early, late) = if start.is_burst { (0, start.passed) } else { (start.passed, 0) };
        while host.seen.len() < early {
            let pushed = host.call(Call::PushBatch((early - host.seen.len()).min(8)));
            assert!(pushed > 0 && host.call(Call::PopBatch(pushed)) == pushed);
        }
        assert_eq!(host.call(Call::PushBatch(late)), late);
        for _ in 0..start.queued {
            assert_eq!(history.record(&mut host, Call::Push), 1);
        }
        assert_eq!(host.call(Call::PopBatch(late)), late);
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
