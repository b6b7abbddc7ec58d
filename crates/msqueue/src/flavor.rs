//! The list of segments as a channel's queue. Closing ends the last segment, and lets none follow it.

use std::collections::VecDeque;

use ringway_channel::{Flavor, Many};
use ringway_primitives::Miss;
use ringway_primitives::pause::Budget;
use ringway_primitives::seq::Seq;
use ringway_primitives::sync::AtomicBool;
use ringway_primitives::sync::Ordering::{Acquire, Release};

use crate::list::List;
use crate::queue::Algorithm;
use crate::reclaim::HazardGuard;
use crate::segmented::Segment;

/// The queue of [`unbounded`](crate::channel::unbounded). Its last receiver empties it.
pub struct Segments<T> {
    list: List<Segment<T>, HazardGuard>,
    /// Set by whoever finds the list closed, before saying so. It can be read without a hazard.
    is_closed: AtomicBool,
}

impl<T> Default for Segments<T> {
    #[inline]
    fn default() -> Self {
        Self { list: List::new(), is_closed: AtomicBool::new(false) }
    }
}

impl<T> Segments<T> {
    #[cold]
    fn note_closed(&self) {
        // Release: pairs with `is_closed`, and passes on what the closer did.
        self.is_closed.store(true, Release);
    }
}

// SAFETY: the list is `Send` and `Sync` if its items are `Send`.
unsafe impl<T> Flavor for Segments<T> {
    type Item = T;
    type Senders = Many;
    type Receivers = Many;

    const IS_BOUNDED: bool = false;

    #[inline(always)]
    unsafe fn fast_push(&self, value: T) -> Result<(), T> {
        self.list.fast_push(value)
    }

    #[inline(always)]
    unsafe fn fast_pop(&self) -> Option<T> {
        self.list.fast_pop(false).ok()
    }

    #[inline]
    unsafe fn try_push(&self, item: &mut Option<T>, budget: Budget) -> bool {
        if item.is_none() {
            return false;
        }
        let is_sent = self.list.push_from(item, budget);
        if !is_sent {
            self.note_closed();
        }
        is_sent
    }

    unsafe fn try_push_batch(&self, items: &mut VecDeque<T>, _: Budget) -> usize {
        let count = Segment::push_batch(&self.list, items);
        if !items.is_empty() {
            self.note_closed();
        }
        count
    }

    #[inline]
    unsafe fn try_pop(&self, budget: Budget) -> Option<T> {
        self.list.pop_within(budget)
    }

    unsafe fn try_pop_batch(&self, items: &mut Vec<T>, max: usize, budget: Budget) -> usize {
        self.list.pop_batch_within(items, max, budget)
    }

    fn why_no_push(&self) -> Miss {
        if self.is_closed() { Miss::Closed } else { Miss::Busy }
    }

    #[inline]
    fn why_no_pop(&self) -> Miss {
        let why = self.list.why_no_pop();
        if why == Miss::Closed {
            self.note_closed();
        }
        why
    }

    fn close(&self) {
        self.list.close();
        self.note_closed();
    }

    #[inline]
    fn is_closed(&self) -> bool {
        // Acquire: pairs with `note_closed`.
        self.is_closed.load(Acquire)
    }

    fn len(&self) -> usize {
        Segment::len(&self.list)
    }

    fn capacity(&self) -> Option<usize> {
        None
    }

    fn traffic(&self) -> Seq {
        self.list.traffic()
    }
}
