//! The block list as a channel's queue. Closing sets a bit in its tail.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use ringway_channel::{Ends, Flavor, Many, One};
use ringway_primitives::Miss;
use ringway_primitives::pause::Budget;
use ringway_primitives::seq::Seq;

use crate::kinds::{Counts, Queue};
use crate::unbounded::List;

/// The queue of [`unbounded`](crate::channel::unbounded).
pub struct Unbounded<T>(List<T>);

impl<T> Default for Unbounded<T> {
    #[inline(always)]
    fn default() -> Self {
        Self(List::new())
    }
}

impl<T> Unbounded<T> {
    #[inline]
    pub(crate) fn channel() -> Ends<Self> {
        ringway_channel::channel(Self::default)
    }
}

// SAFETY: the list is `Send` and `Sync` if its items are `Send`, and has one consumer.
unsafe impl<T> Flavor for Unbounded<T> {
    type Item = T;
    type Senders = Many;
    type Receivers = One;

    const PREFIX: &str = "Unbounded";
    const IS_BOUNDED: bool = false;

    // A claim cannot be taken back, so this may have to call the list's cold function for its slot.
    #[inline(always)]
    unsafe fn fast_push(&self, value: T) -> Result<(), T> {
        self.0.push_unless_closed(value, Budget::FULL)
    }

    #[inline(always)]
    unsafe fn fast_pop(&self) -> Option<T> {
        // SAFETY: the caller is the only receiver.
        unsafe { self.0.fast_pop() }
    }

    #[inline]
    unsafe fn try_push(&self, item: &mut Option<T>, budget: Budget) -> bool {
        let Some(value) = item.take() else { return false };
        self.0.push_unless_closed(value, budget).map_err(|value| *item = Some(value)).is_ok()
    }

    unsafe fn try_push_batch(&self, items: &mut VecDeque<T>, budget: Budget) -> usize {
        self.0.push_batch_unless_closed(items, budget)
    }

    #[inline(always)]
    unsafe fn try_pop(&self, budget: Budget) -> Option<T> {
        // SAFETY: the caller is the only receiver.
        unsafe { self.0.try_pop(budget) }
    }

    unsafe fn try_pop_batch(&self, items: &mut Vec<T>, max: usize, budget: Budget) -> usize {
        // SAFETY: the caller is the only receiver.
        unsafe { self.0.try_pop_batch(items, max, budget) }
    }

    fn why_no_push(&self) -> Miss {
        if self.is_closed() { Miss::Closed } else { Miss::Busy }
    }

    #[inline]
    fn why_no_pop(&self) -> Miss {
        self.0.why_no_pop()
    }

    #[inline]
    fn close(&self) {
        self.0.close();
    }

    #[inline]
    fn is_closed(&self) -> bool {
        self.0.observe_tail().1
    }

    fn len(&self) -> usize {
        self.0.len()
    }

    fn capacity(&self) -> Option<usize> {
        None
    }

    fn traffic(&self) -> Seq {
        self.0.observe_tail().0
    }
}
