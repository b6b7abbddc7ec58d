//! The part of a channel that knows nothing of its items: who waits, and who has a handle.

use ringway_primitives::CachePadded;
use ringway_primitives::sync::Ordering::{Relaxed, SeqCst};
use ringway_primitives::sync::{AtomicBool, AtomicUsize};

use crate::Side;
use crate::wait::{TaskSpin, ThreadSpin, Waiters};

/// The waiters and the handles of one channel. Each pair is indexed by [`Side`].
pub struct Control {
    /// A call that nobody waits for only reads these lines.
    waiters: CachePadded<[Waiters; 2]>,
    /// Those who wait for nothing but the closing.
    pub(crate) closing: Waiters,
    /// Set after the queue has been closed.
    pub(crate) is_closed: AtomicBool,
    pub(crate) handles: [AtomicUsize; 2],
    pub(crate) thread_spins: [ThreadSpin; 2],
    pub(crate) task_spin: Option<TaskSpin>,
}

impl Control {
    /// With one handle a side.
    #[inline(never)]
    pub(crate) fn new(capacity: Option<usize>) -> Self {
        Self {
            waiters: CachePadded(Default::default()),
            closing: Waiters::default(),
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

    /// Follows the closing of the queue: wakes everybody.
    pub fn announce_closed(&self) {
        // SeqCst: with the looks for waiters below, pairs with the load in a `ClosedFuture`.
        self.is_closed.store(true, SeqCst);
        self.waiters.iter().for_each(Waiters::close);
        self.closing.close();
    }

    /// How many handles `side` has: a snapshot.
    pub fn handles(&self, side: Side) -> usize {
        self.handles[side as usize].load(Relaxed)
    }

    pub(crate) fn seems_closed(&self) -> bool {
        self.is_closed.load(Relaxed)
    }
}
