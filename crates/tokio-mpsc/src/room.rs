//! The count of a bounded channel's room.
//!
//! Invariant: `free` is the capacity, less the queued items, the permits, and what calls under way have
//! taken. Closing subtracts [`CLOSED`], so one comparison tells the common case from all the others:
//!
//! ```text
//!       closed            overdrawn   full      has room
//!  ... -CLOSED ... |  -capacity ... -1  0  1 ... capacity
//! ```
//!
//! A call that wants more than there is may *overdraw* the count. Room that comes back then goes to that
//! call, without its being polled, until the count is 0 again. Nobody takes from an overdrawn count, so
//! two such calls never hold a part each and wait for the other's.

use std::mem;

use ringway_channel::wait::Waiters;
use ringway_primitives::Miss;
use ringway_primitives::sync::Ordering::{Acquire, Relaxed, SeqCst};
use ringway_primitives::sync::{AtomicUsize, Mutex, lock};

/// As in tokio. It keeps the ranges above apart.
pub(crate) const MAX_CAPACITY: usize = usize::MAX / 8;
const CLOSED: usize = 2 * (MAX_CAPACITY + 1);

pub(crate) struct Room {
    /// An `isize`.
    free: AtomicUsize,
    capacity: usize,
    latest: Mutex<Overdraft>,
    /// Those who wait for their overdraft to be paid off.
    pub(crate) overdrawn: Waiters,
}

/// The latest overdraft. Every earlier one has been paid off.
#[derive(Default)]
struct Overdraft {
    ticket: Ticket,
    /// All the room that its call took, until that call collects it or the channel is closed.
    count: usize,
}

/// Names an overdraft.
pub(crate) type Ticket = u64;

impl Room {
    #[inline]
    pub(crate) fn new(capacity: usize) -> Self {
        let (latest, overdrawn) = (Mutex::default(), Waiters::default());
        Self { free: AtomicUsize::new(capacity), capacity, latest, overdrawn }
    }

    pub(crate) fn capacity(&self) -> usize {
        self.capacity
    }

    /// The free room, which is below 0 while it is overdrawn, and whether the channel is closed.
    #[inline]
    fn observe(&self) -> (isize, bool) {
        // SeqCst: pairs with `give_back` and `close`, for a call that has joined the waiters.
        let free = self.free.load(SeqCst) as isize;
        let is_closed = free < -(MAX_CAPACITY as isize);
        (if is_closed { free + CLOSED as isize } else { free }, is_closed)
    }

    pub(crate) fn free(&self) -> usize {
        self.observe().0.max(0) as usize
    }

    #[inline]
    pub(crate) fn is_closed(&self) -> bool {
        self.observe().1
    }

    /// Whether the channel is closed, and has no item or permit left.
    #[inline]
    pub(crate) fn has_ended(&self) -> bool {
        self.observe() == (self.capacity as isize, true)
    }

    /// What stands in the way of taking `count`.
    #[inline]
    pub(crate) fn why_not(&self, count: usize) -> Miss {
        match self.observe() {
            (_, true) => Miss::Closed,
            (free, _) if (free.max(0) as usize) < count => Miss::WouldBlock,
            _ => Miss::Busy,
        }
    }

    /// Takes `count` if at least `least` is free, and returns whether it did. Both are within the
    /// capacity.
    #[inline(always)]
    pub(crate) fn take(&self, count: usize, least: usize) -> bool {
        let mut free = self.free.load(Relaxed);
        while free as isize >= least as isize {
            // Acquire: pairs with `give_back`, so that a permit orders its holders as a semaphore does.
            match self.free.compare_exchange(free, free.wrapping_sub(count), Acquire, Relaxed) {
                Ok(_) => return true,
                Err(now) => free = now,
            }
        }
        false
    }

    /// Returns room that was taken. The caller wakes the senders in line.
    #[inline(always)]
    pub(crate) fn give_back(&self, count: usize) {
        // SeqCst: pairs with `observe` and `take`, and with the looks for waiters after it.
        let before = self.free.fetch_add(count, SeqCst) as isize;
        if before < 0 && before + count as isize >= 0 {
            self.overdrawn.notify(usize::MAX);
        }
    }

    /// Stops all taking, and cancels an overdraft. The caller wakes the senders in line.
    pub(crate) fn close(&self) {
        let mut latest = lock(&self.latest);
        if !self.is_closed() {
            // SeqCst: as in `give_back`. It also shows the receiver's earlier writes to a refused sender.
            self.free.fetch_sub(CLOSED - mem::take(&mut latest.count), SeqCst);
        }
        drop(latest);
        self.overdrawn.close();
    }

    /// Like [`take`](Self::take), for a `least` below `count`. The room is the caller's once the
    /// overdraft [is paid off](Self::is_paid_off), and it must [`collect`](Self::collect) in any case.
    pub(crate) fn overdraw(&self, count: usize, least: usize) -> Option<Ticket> {
        let mut latest = lock(&self.latest);
        self.take(count, least).then(|| {
            *latest = Overdraft { ticket: latest.ticket + 1, count };
            latest.ticket
        })
    }

    pub(crate) fn is_paid_off(&self, ticket: Ticket) -> bool {
        let latest = lock(&self.latest);
        latest.ticket != ticket || self.observe().0 >= 0
    }

    /// Ends an overdraft, paid off or not. Returns whether the caller now has its room to use or give
    /// back, which it has unless closing has cancelled it.
    pub(crate) fn collect(&self, ticket: Ticket) -> bool {
        let mut latest = lock(&self.latest);
        latest.ticket != ticket || mem::take(&mut latest.count) > 0
    }
}
