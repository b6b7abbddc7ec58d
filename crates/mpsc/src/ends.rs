//! The two ends of a queue, whichever kind it is. Name them by their aliases in
//! [`bounded`](mod@crate::bounded), [`unbounded`](mod@crate::unbounded) and
//! [`linked`](mod@crate::linked).

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;
use core::panic::{RefUnwindSafe, UnwindSafe};

use ringway_primitives::memory::Shared;
use ringway_primitives::pause::Budget;
use ringway_primitives::sync::Ordering::{Acquire, Relaxed, Release};
use ringway_primitives::sync::{AtomicBool, AtomicUsize};
use ringway_primitives::{Miss, retry_while_busy};

use crate::kinds::{Counts, Grows, Queue};

/// What the ends share.
pub(crate) struct Inner<Q> {
    pub(crate) queue: Q,
    producers: AtomicUsize,
    has_consumer: AtomicBool,
}

impl<Q> Inner<Q> {
    #[inline(always)]
    pub(crate) fn new(queue: Q) -> Self {
        Self { queue, producers: AtomicUsize::new(1), has_consumer: AtomicBool::new(true) }
    }
}

pub(crate) fn ends<Q: Queue>([first, second]: [Shared<Inner<Q>>; 2]) -> (Producer<Q>, Consumer<Q>) {
    (Producer(first), Consumer(second, PhantomData))
}

/// An end that adds items. Clone it, or share it by reference.
pub struct Producer<Q: Queue>(pub(crate) Shared<Inner<Q>>);

/// The one end that removes items.
// `&mut` to it is the right to pop. `peek` lends items out, so it is `Sync` only if they are.
pub struct Consumer<Q: Queue>(pub(crate) Shared<Inner<Q>>, PhantomData<Box<Q::Item>>);

// The consumer moves whole items out, so a panic leaves none of them half changed.
impl<Q: Queue + RefUnwindSafe> UnwindSafe for Consumer<Q> {}

impl<Q: Queue> Producer<Q> {
    /// Whether there are no items: a snapshot. **Wait-free.**
    #[must_use]
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.queue.is_empty()
    }

    /// Whether the consumer has been dropped. Pushes still succeed, and their items are dropped with
    /// the last producer. **Wait-free.**
    #[must_use]
    pub fn is_abandoned(&self) -> bool {
        // Acquire: pairs with the consumer's drop.
        !self.0.has_consumer.load(Acquire)
    }
}

impl<T, Q: Grows<Item = T>> Producer<Q> {
    /// Adds an item. The allocator aside, it is **lock-free** on an unbounded queue and **wait-free**
    /// on a linked one.
    #[doc(alias = "enqueue", alias = "offer")]
    #[inline]
    pub fn push(&self, value: T) {
        self.0.queue.push(value);
    }

    /// Moves all of `items` in, and returns how many. It has the guarantee of [`push`](Self::push).
    ///
    /// A linked queue keeps them together. An unbounded one claims a block's worth at a time, so
    /// other producers' items may come between.
    #[inline]
    pub fn push_batch(&self, items: &mut VecDeque<T>) -> usize {
        self.0.queue.push_batch(items)
    }
}

impl<Q: Counts> Producer<Q> {
    /// The number of items: a snapshot, exact when no call is under way. **Lock-free**, and
    /// **wait-free** on an unbounded queue.
    #[must_use]
    #[inline]
    pub fn len(&self) -> usize {
        self.0.queue.len()
    }
}

impl<T, Q: Queue<Item = T>> Consumer<Q> {
    /// Removes the oldest item, or returns `None` if the queue was empty at some instant of the
    /// call. It **may wait** for a producer that is in the middle of adding that item or, on a linked
    /// queue, the next.
    #[doc(alias = "dequeue", alias = "poll")]
    #[inline(always)]
    pub fn pop(&mut self) -> Option<T> {
        if let Some(item) = self.try_pop() {
            return Some(item);
        }
        // SAFETY: this is the only consumer, borrowed exclusively.
        self.wait_for(|queue| unsafe { queue.try_pop(Budget::SPENT) })
    }

    /// Like [`pop`](Self::pop), but returns `None` where that would wait. **Wait-free**, the allocator
    /// aside, which a bounded queue never calls.
    #[inline(always)]
    pub fn try_pop(&mut self) -> Option<T> {
        // SAFETY: this is the only consumer, borrowed exclusively.
        unsafe { self.0.queue.try_pop(Budget::FULL) }
    }

    /// Borrows the oldest item. It **may wait** for a producer that is in the middle of adding it.
    #[must_use]
    #[inline]
    pub fn peek(&self) -> Option<&T> {
        // SAFETY: popping takes `&mut self`, and the consumer is `Sync` only if `T` is.
        let attempt = |queue| unsafe { Q::try_peek(queue) };
        attempt(&self.0.queue).or_else(|| self.wait_for(attempt))
    }

    /// Appends up to `max` of the oldest items to `items`, and returns how many. It **may wait** for
    /// the first, like [`pop`](Self::pop); after that, an item still being added ends the batch.
    #[inline]
    pub fn pop_batch(&mut self, items: &mut Vec<T>, max: usize) -> usize {
        // SAFETY: this is the only consumer, borrowed exclusively.
        self.some(max, |queue, budget| unsafe { queue.try_pop_batch(items, max, budget) })
    }

    /// Whether there are no items: a snapshot. **Wait-free.**
    #[must_use]
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.queue.is_empty()
    }

    /// Whether every producer has been dropped. If so, all that they did is visible: ask this first,
    /// then pop what is left. **Wait-free.**
    #[must_use]
    pub fn is_abandoned(&self) -> bool {
        // Acquire: pairs with each producer's drop, so their last items are visible.
        self.0.producers.load(Acquire) == 0
    }

    /// Repeats a batch until it moves something, or the queue is empty.
    #[inline]
    pub(crate) fn some(&self, max: usize, mut batch: impl FnMut(&Q, Budget) -> usize) -> usize {
        let mut attempt =
            |queue: &Q, budget| Some(batch(queue, budget)).filter(|&n| n > 0 || max == 0);
        attempt(&self.0.queue, Budget::FULL)
            .or_else(|| self.wait_for(|queue| attempt(queue, Budget::SPENT)))
            .unwrap_or(0)
    }

    /// Follows a failed attempt: repeats it until it succeeds, or the queue is empty.
    #[inline(always)]
    fn wait_for<'a, R>(&'a self, mut attempt: impl FnMut(&'a Q) -> Option<R>) -> Option<R> {
        let queue = &self.0.queue;
        let why = move || if queue.is_empty() { Miss::WouldBlock } else { Miss::Busy };
        retry_while_busy(why, move || attempt(queue)).ok()
    }
}

impl<Q: Counts> Consumer<Q> {
    /// The number of items: a snapshot, exact when no call is under way. **Lock-free**, and
    /// **wait-free** on an unbounded queue.
    #[must_use]
    #[inline]
    pub fn len(&self) -> usize {
        self.0.queue.len()
    }
}

impl<T, Q: Grows<Item = T>> Extend<T> for Producer<Q> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        items.into_iter().for_each(|item| self.push(item));
    }
}

impl<Q: Queue> Clone for Producer<Q> {
    fn clone(&self) -> Self {
        // The count of owners is higher, and stops this one from overflowing.
        let shared = self.0.clone();
        shared.producers.fetch_add(1, Relaxed);
        Self(shared)
    }
}

impl<Q: Queue> fmt::Debug for Producer<Q> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.queue.describe(&mut f.debug_struct("Producer"))
    }
}

impl<Q: Queue> fmt::Debug for Consumer<Q> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.queue.describe(&mut f.debug_struct("Consumer"))
    }
}

impl<Q: Queue> Drop for Producer<Q> {
    fn drop(&mut self) {
        // Release: pairs with the consumer's `is_abandoned`.
        self.0.producers.fetch_sub(1, Release);
    }
}

impl<Q: Queue> Drop for Consumer<Q> {
    fn drop(&mut self) {
        // Release: pairs with the producers' `is_abandoned`.
        self.0.has_consumer.store(false, Release);
    }
}
