//! The sequence ring, with room that can be set aside for an item that does not exist yet.
//!
//! A selection promises room before its message is evaluated, and that may take long or panic. To
//! claim a slot would hold up the receivers, and leave a hole. So a reservation is only a count:
//!
//! ```text
//!  no reservation:    the ring is open, and a push is the ring's own
//!  some, or closed:   the ring is shut, and a push takes the lock and counts
//! ```
//!
//! Invariant, under the lock: the items and the reservations together fit the ring.

use ringway_channel::{Bounded, Many};
use ringway_primitives::Miss;
use ringway_primitives::pause::{Backoff, Budget};
use ringway_primitives::sync::Ordering::SeqCst;
use ringway_primitives::sync::{AtomicBool, Mutex, MutexGuard};
use ringway_ring_core::{HeapSlots, Ring};

pub(crate) struct Reservable<T> {
    bounded: Bounded<T, Many>,
    reserved: Mutex<usize>,
    /// Set under the lock, once the ring is shut for good.
    is_closed: AtomicBool,
}

/// One copy for all item types.
#[inline(never)]
fn lock(reserved: &Mutex<usize>) -> MutexGuard<'_, usize> {
    ringway_primitives::sync::lock(reserved)
}

impl<T> Reservable<T> {
    pub(crate) fn new(bounded: Bounded<T, Many>) -> Self {
        Self { bounded, reserved: Mutex::new(0), is_closed: AtomicBool::new(false) }
    }

    pub(super) fn ring(&self) -> &Ring<HeapSlots<T>> {
        self.bounded.ring()
    }

    // Inlined in a debug build, its copies of the item would be on the stack for the other kinds too.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn try_push(&self, item: &mut Option<T>, budget: Budget) -> bool {
        self.ring().try_push_from(item, budget) || self.ring().is_shut() && self.push_beside(item)
    }

    /// Pushes into room that is not reserved.
    #[cold]
    #[inline(never)]
    fn push_beside(&self, item: &mut Option<T>) -> bool {
        let reserved = lock(&self.reserved);
        *reserved > 0 && self.has_room(*reserved) && self.ring().try_push_while_shut(item)
    }

    /// Pushes, and returns the oldest item if that had to make room, or the new one if all the room is
    /// reserved. It fails if the ring is closed.
    pub(crate) fn force_push(&self, value: T) -> Result<Option<T>, T> {
        // The lock keeps the ring as it is, open or shut, and other pushes out of the room that is made.
        let (value, reserved) = match self.ring().force_push_unless_shut(value) {
            Err(value) => (value, lock(&self.reserved)),
            pushed => return pushed,
        };
        if *reserved == 0 || self.is_closed() {
            return self.ring().force_push_unless_shut(value);
        } else if *reserved == self.ring().capacity() {
            return Ok(Some(value));
        }
        let oldest = if self.has_room(*reserved) { None } else { self.ring().pop() };
        let item = &mut Some(value);
        // A receiver may be in the middle of freeing the slot.
        Backoff::until(|| self.ring().try_push_while_shut(item));
        Ok(oldest)
    }

    /// Sets room aside for one item, unless the ring is full or closed.
    pub(crate) fn reserve(&self) -> bool {
        if self.ring().is_full() {
            return false;
        }
        let mut reserved = lock(&self.reserved);
        self.ring().shut();
        let has_room = self.has_room(*reserved);
        *reserved += usize::from(has_room);
        self.reopen_if_free(*reserved);
        has_room
    }

    /// Ends a reservation, by pushing the item if there is one. Returns whether it did: it does not if
    /// the ring has been closed meanwhile.
    pub(crate) fn redeem(&self, item: &mut Option<T>) -> bool {
        let mut backoff = Backoff::new();
        loop {
            let mut reserved = lock(&self.reserved);
            let is_wanted = item.is_some() && !self.is_closed();
            if !is_wanted || self.ring().try_push_while_shut(item) {
                *reserved -= 1;
                self.reopen_if_free(*reserved);
                return is_wanted;
            }
            // A receiver is in the middle of freeing the slot.
            drop(reserved);
            backoff.wait();
        }
    }

    #[inline]
    pub(super) fn why_no_push(&self) -> Miss {
        match self.ring().why_no_push() {
            Miss::Closed if !self.is_closed() && self.is_full() => Miss::WouldBlock,
            Miss::Closed if !self.is_closed() => Miss::Busy,
            why => why,
        }
    }

    #[inline]
    pub(super) fn why_no_pop(&self) -> Miss {
        // First, since a ring that is merely shut can still get items.
        let is_closed = self.is_closed();
        match self.ring().why_no_pop() {
            Miss::Closed if !is_closed => Miss::WouldBlock,
            why => why,
        }
    }

    pub(super) fn close(&self) {
        let _locked = lock(&self.reserved);
        self.ring().shut();
        // SeqCst: with the look for waiters after it, pairs with `is_closed`.
        self.is_closed.store(true, SeqCst);
    }

    pub(super) fn is_closed(&self) -> bool {
        // SeqCst: pairs with the store in `close`.
        self.is_closed.load(SeqCst)
    }

    #[inline(never)]
    pub(super) fn is_full(&self) -> bool {
        let reserved = self.ring().is_shut().then(|| lock(&self.reserved));
        self.ring().len() + reserved.as_deref().unwrap_or(&0) >= self.ring().capacity()
    }

    fn has_room(&self, reserved: usize) -> bool {
        !self.is_closed() && self.ring().len() + reserved < self.ring().capacity()
    }

    fn reopen_if_free(&self, reserved: usize) {
        if reserved == 0 && !self.is_closed() {
            self.ring().reopen();
        }
    }
}
