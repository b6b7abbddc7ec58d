//! The part of a channel that knows nothing of its items: who waits, and who has a handle.

use std::task::{Poll, Waker};
use std::time::Instant;

use ringway_primitives::seq::Seq;
use ringway_primitives::sync::Ordering::{Relaxed, SeqCst};
use ringway_primitives::sync::{AtomicBool, AtomicUsize};
use ringway_primitives::{CachePadded, Miss};

use crate::Side;
use crate::common::WaitStrategy;
use crate::wait::{Blocking, Interest, Operation, Stop, TaskSpin, ThreadSpin, Waiter, Waiters};

/// The waiters and the handles of one channel. Each pair is indexed by [`Side`].
pub struct Control {
    /// A call that nobody waits for only reads these lines.
    waiters: CachePadded<[Waiters; 2]>,
    /// Those who wait for nothing but the closing.
    closing: Waiters,
    /// Set after the queue has been closed.
    is_closed: AtomicBool,
    handles: [AtomicUsize; 2],
    thread_spins: [ThreadSpin; 2],
    task_spin: Option<TaskSpin>,
}

impl Control {
    /// With one handle a side.
    #[inline(never)]
    pub(crate) fn new(capacity: Option<usize>) -> Self {
        Self {
            waiters: CachePadded([Waiters::new(), Waiters::new()]),
            closing: Waiters::new(),
            is_closed: AtomicBool::new(false),
            handles: [AtomicUsize::new(1), AtomicUsize::new(1)],
            thread_spins: [ThreadSpin::new(), ThreadSpin::new()],
            task_spin: TaskSpin::for_capacity(capacity),
        }
    }

    /// Those who wait on `side`.
    #[inline(always)]
    pub fn waiters(&self, side: Side) -> &Waiters {
        &self.waiters[side as usize]
    }

    /// How a thread on `side` waits.
    #[inline]
    pub fn blocking(
        &self,
        side: Side,
        strategy: WaitStrategy,
        deadline: Option<Instant>,
    ) -> Blocking<'_> {
        Blocking { learned: &self.thread_spins[side as usize], strategy, deadline }
    }

    /// Blocks a thread on `side` until `operation` succeeds, or has to stop.
    #[inline(never)]
    pub(crate) fn block(
        &self,
        (side, interest): (Side, Interest),
        strategy: WaitStrategy,
        deadline: Option<Instant>,
        operation: &mut dyn Operation,
        traffic: &dyn Fn() -> Seq,
    ) -> Result<(), Stop> {
        let (blocking, seems_closed) =
            (self.blocking(side, strategy, deadline), || self.seems_closed());
        blocking.run(self.waiters(side), interest, operation, seems_closed, traffic)
    }

    /// Carries the call of a task on `side` on. `Ready` says whether `operation` has succeeded.
    #[inline(always)]
    pub(crate) fn poll(
        &self,
        (side, interest): (Side, Interest),
        waiter: &mut Waiter,
        waker: &Waker,
        operation: &mut impl Operation,
    ) -> Poll<bool> {
        waiter.poll_after(self.task_spin.as_ref(), self.waiters(side), interest, waker, operation)
    }

    /// Has `waker` woken once the channel is closed, unless it is.
    pub fn poll_closed(&self, waiter: &mut Waiter, waker: &Waker) -> Poll<()> {
        // SeqCst: with the joining, pairs with the store in `announce_closed`.
        let why = || if self.is_closed.load(SeqCst) { Miss::Closed } else { Miss::WouldBlock };
        waiter.refresh(&self.closing, waker);
        if waiter.listen(&self.closing, Interest::Watch, waker, why) == Miss::WouldBlock {
            return Poll::Pending;
        }
        self.cancel_closed(waiter);
        Poll::Ready(())
    }

    /// Ends the wait of [`poll_closed`](Self::poll_closed).
    pub fn cancel_closed(&self, waiter: &mut Waiter) {
        waiter.leave(&self.closing);
    }

    #[inline]
    pub(crate) fn seems_closed(&self) -> bool {
        self.is_closed.load(Relaxed)
    }

    /// Follows the closing of the queue: wakes everybody.
    pub fn announce_closed(&self) {
        // SeqCst: with the looks for waiters below, pairs with the load in `poll_closed`.
        self.is_closed.store(true, SeqCst);
        self.waiters.iter().for_each(Waiters::close);
        self.closing.close();
    }

    /// How many handles `side` has: a snapshot.
    #[inline]
    pub fn handles(&self, side: Side) -> usize {
        self.handles[side as usize].load(Relaxed)
    }

    /// Counts one more handle on `side`, which has one.
    #[inline]
    pub(crate) fn add_handle(&self, side: Side) {
        // Only leaked handles can bring the count this far.
        if self.handles[side as usize].fetch_add(1, Relaxed) > usize::MAX / 2 {
            self.handles[side as usize].fetch_sub(1, Relaxed);
            too_many_handles();
        }
    }

    /// Counts one more sender, unless the last has gone.
    pub(crate) fn try_add_sender(&self) -> bool {
        let senders = &self.handles[Side::Senders as usize];
        let mut count = senders.load(Relaxed);
        while count > 0 {
            if count > usize::MAX / 2 {
                too_many_handles();
            }
            match senders.compare_exchange(count, count + 1, Relaxed, Relaxed) {
                Ok(_) => return true,
                Err(now) => count = now,
            }
        }
        false
    }

    #[inline(always)]
    pub(crate) fn handle_count(&self, side: Side) -> &AtomicUsize {
        &self.handles[side as usize]
    }
}

#[cold]
fn too_many_handles() -> ! {
    panic!("too many handles to one channel")
}
