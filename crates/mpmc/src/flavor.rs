//! The sequence ring as a channel's queue. Closing shuts its tail.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use ringway_channel::{Ends, Flavor, Many, channel_on};
use ringway_primitives::Miss;
use ringway_primitives::pause::Budget;
use ringway_primitives::seq::Seq;
use ringway_ring_core::{CapacityError, HeapSlots, Ring};

/// The queue of [`bounded`](crate::channel::bounded).
pub struct Mpmc<T>(Ring<HeapSlots<T>>);

impl<T> Mpmc<T> {
    #[inline]
    pub(crate) fn channel(capacity: usize) -> Result<Ends<Self>, CapacityError> {
        let allocation = HeapSlots::allocate(capacity)?;
        // SAFETY: the slots are those of the allocation.
        let flavor = |slots| Self(unsafe { Ring::around(slots) });
        // SAFETY: the ring keeps them.
        Ok(unsafe { channel_on(allocation, flavor) })
    }
}

// SAFETY: the ring is `Send` and `Sync` if its items are `Send`.
unsafe impl<T> Flavor for Mpmc<T> {
    type Item = T;
    type Senders = Many;
    type Receivers = Many;

    #[inline(always)]
    unsafe fn try_push(&self, item: &mut Option<T>, budget: Budget) -> bool {
        self.0.try_push_from(item, budget)
    }

    unsafe fn try_push_batch(&self, items: &mut VecDeque<T>, budget: Budget) -> usize {
        self.0.try_push_run(items, budget)
    }

    #[inline(always)]
    unsafe fn try_pop(&self, budget: Budget) -> Option<T> {
        self.0.try_pop(budget)
    }

    unsafe fn try_pop_batch(&self, items: &mut Vec<T>, max: usize, budget: Budget) -> usize {
        self.0.try_pop_run(items, max, budget)
    }

    #[inline]
    fn why_no_push(&self) -> Miss {
        self.0.why_no_push()
    }

    #[inline]
    fn why_no_pop(&self) -> Miss {
        self.0.why_no_pop()
    }

    #[inline]
    fn close(&self) {
        self.0.shut();
    }

    #[inline]
    fn is_closed(&self) -> bool {
        self.0.is_shut()
    }

    fn len(&self) -> usize {
        self.0.len()
    }

    fn capacity(&self) -> Option<usize> {
        Some(self.0.capacity())
    }

    fn traffic(&self) -> Seq {
        self.0.traffic()
    }
}
