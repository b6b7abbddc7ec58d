//! What the handles of one channel share.
//!
//! No wake is lost, because each party writes before it reads, and all four accesses are `SeqCst`:
//!
//! ```text
//!  waiter:  join the waiters   | ask the queue why, then sleep
//!  waker:   change the queue   | look for waiters, then wake one for each item or slot
//! ```
//!
//! A push makes its `SeqCst` write when it claims its slot, and may look for waiters before the item
//! shows. So a waiter that is told [`Miss::Busy`] cannot count on a wake, and has to look again.

use std::collections::VecDeque;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::atomic::AtomicBool;

use ringway_primitives::pause::{Budget, Vigil};
use ringway_primitives::sync::Ordering::{AcqRel, Relaxed, SeqCst};
use ringway_primitives::sync::{AtomicUsize, fence};
use ringway_primitives::{CachePadded, Miss};

use crate::wait::Waiters;
use crate::{Count, Flavor, Receives, Role, Sends};

/// A queue, and those who wait for it.
#[repr(C)]
pub struct Chan<F> {
    flavor: F,
    /// The receivers, then the senders. A call that nobody waits for only reads these lines.
    waiters: CachePadded<[Waiters; 2]>,
    handles: [AtomicUsize; 2],
    /// Tells a spinning thread when to ask the queue. It orders nothing, so it bypasses the shim.
    seems_closed: AtomicBool,
    pub(crate) vigil: Vigil,
}

// SAFETY: the contract of `Flavor`.
unsafe impl<F: Flavor<Item: Send>> Send for Chan<F> {}
// SAFETY: as above.
unsafe impl<F: Flavor<Item: Send>> Sync for Chan<F> {}

// No foreign code runs while the queue or a list is part changed.
impl<F> UnwindSafe for Chan<F> {}
impl<F> RefUnwindSafe for Chan<F> {}

impl<T, F: Flavor<Item = T>> Chan<F> {
    #[inline(always)]
    pub(crate) fn new(flavor: F) -> Self {
        Self {
            flavor,
            waiters: CachePadded([Waiters::new(), Waiters::new()]),
            handles: [AtomicUsize::new(1), AtomicUsize::new(1)],
            seems_closed: AtomicBool::new(false),
            vigil: Vigil::default(),
        }
    }

    /// The queue.
    #[inline(always)]
    pub fn flavor(&self) -> &F {
        &self.flavor
    }

    /// Those who wait on side `R`.
    #[inline(always)]
    pub fn waiters<R: Role>(&self) -> &Waiters {
        &self.waiters[usize::from(R::SENDS)]
    }

    /// Tries to send the item.
    ///
    /// # Safety
    ///
    /// As for [`Flavor::try_push`].
    // Inlined in a debug build, its copies of the item would stay on the stack of each caller.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub unsafe fn put(&self, item: &mut Option<T>, budget: Budget) -> bool {
        // SAFETY: the caller's promise.
        let is_sent = unsafe { self.flavor.try_push(item, budget) };
        if is_sent {
            self.waiters::<Receives>().notify(1);
        }
        is_sent
    }

    /// Tries to send some of `items`, and returns how many.
    ///
    /// # Safety
    ///
    /// As for [`Flavor::try_push`].
    #[inline]
    pub unsafe fn put_batch(&self, items: &mut VecDeque<T>, budget: Budget) -> usize {
        // SAFETY: the caller's promise.
        let count = unsafe { self.flavor.try_push_batch(items, budget) };
        if count > 0 {
            self.waiters::<Receives>().notify(count);
        }
        count
    }

    /// Tries to receive an item.
    ///
    /// # Safety
    ///
    /// As for [`Flavor::try_pop`].
    // As for `put`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub unsafe fn take(&self, budget: Budget) -> Option<T> {
        // SAFETY: the caller's promise.
        let item = unsafe { self.flavor.try_pop(budget) };
        if item.is_some() {
            self.made_room(1);
        }
        item
    }

    /// Tries to receive up to `max` items, and returns how many.
    ///
    /// # Safety
    ///
    /// As for [`Flavor::try_pop`].
    #[inline]
    pub unsafe fn take_batch(&self, items: &mut Vec<T>, max: usize, budget: Budget) -> usize {
        // SAFETY: the caller's promise.
        let count = unsafe { self.flavor.try_pop_batch(items, max, budget) };
        if count > 0 {
            self.made_room(count);
        }
        count
    }

    #[inline(always)]
    fn made_room(&self, count: usize) {
        if F::IS_BOUNDED {
            if !F::POP_IS_SEQ_CST {
                // SeqCst: stands in for the write, and pairs with a sender's joining the waiters.
                fence(SeqCst);
            }
            self.waiters::<Sends>().notify(count);
        }
    }

    /// What stands in the way of side `R`.
    #[inline(always)]
    pub fn why<R: Role>(&self) -> Miss {
        if R::SENDS { self.flavor.why_no_push() } else { self.flavor.why_no_pop() }
    }

    /// Whether side `R` can have waiters that compete with each other.
    #[inline(always)]
    pub(crate) const fn has_rivals<R: Role>() -> bool {
        if R::SENDS { F::Senders::IS_MANY && F::IS_BOUNDED } else { F::Receivers::IS_MANY }
    }

    /// Whether a call on side `R` that has not been woken may make an attempt. It may not if all that
    /// the channel has for that side is owed to waiters that have been overtaken too often.
    #[inline(always)]
    pub fn admits<R: Role>(&self) -> bool {
        !Self::has_rivals::<R>() || self.waiters::<R>().owed() == 0 || self.has_spare::<R>()
    }

    #[cold]
    fn has_spare<R: Role>(&self) -> bool {
        let owed = self.waiters::<R>().owed();
        let available = if R::SENDS { self.flavor.room() } else { self.flavor.len() };
        // Closing wakes everybody once, so after that nobody may be held back.
        owed == 0 || available > owed || self.flavor.is_closed()
    }

    #[inline(always)]
    pub(crate) fn seems_closed(&self) -> bool {
        self.seems_closed.load(Relaxed)
    }

    /// Closes the queue, and wakes everybody.
    #[inline]
    pub(crate) fn close(&self) {
        // Whoever has closed it already is doing the waking.
        if !(self.seems_closed() && self.flavor.is_closed()) {
            self.flavor.close();
            self.seems_closed.store(true, Relaxed);
            self.waiters.iter().for_each(|waiters| waiters.notify(usize::MAX));
        }
    }

    /// Counts one more handle on side `R`, which has one.
    #[inline]
    pub(crate) fn add_handle<R: Role>(&self) {
        // The count of the channel's owners is higher, and stops this from overflowing.
        self.handles[usize::from(R::SENDS)].fetch_add(1, Relaxed);
    }

    /// Counts one more sender, unless the last has gone.
    pub(crate) fn try_add_sender(&self) -> bool {
        let senders = &self.handles[1];
        let mut count = senders.load(Relaxed);
        while count > 0 {
            match senders.compare_exchange(count, count + 1, Relaxed, Relaxed) {
                Ok(_) => return true,
                Err(now) => count = now,
            }
        }
        false
    }

    /// Counts a handle on side `R` out, and returns whether it was the last.
    #[inline]
    pub(crate) fn remove_handle<R: Role>(&self) -> bool {
        let is_many = if R::SENDS { F::Senders::IS_MANY } else { F::Receivers::IS_MANY };
        // AcqRel: pairs with the side's other handles, so the last speaks for what they all did.
        !is_many || self.handles[usize::from(R::SENDS)].fetch_sub(1, AcqRel) == 1
    }
}
