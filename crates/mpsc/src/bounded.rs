//! A queue of fixed capacity, made by [`bounded`](crate::bounded()).
//!
//! It is a ring with a sequence stamp in each slot. Producers claim a slot with a compare-and-swap;
//! the consumer only loads and stores. A producer that is paused between claiming its slot and
//! writing it holds up the consumer at that slot.

use alloc::collections::VecDeque;

use ringway_primitives::pause::Budget;
use ringway_ring_core::{HeapSlots, Ring, SliceSink};

pub(crate) use self::kind::Slots;
use crate::ends;

/// An end that adds items. Clone it, or share it by reference.
///
/// ```
/// let (producer, consumer) = ringway_mpsc::bounded(8);
/// std::thread::scope(|scope| {
///     scope.spawn(|| producer.push(1).unwrap());
///     scope.spawn(|| producer.push(2).unwrap());
/// });
/// assert_eq!(consumer.len(), 2);
/// ```
pub type Producer<T> = ends::Producer<Slots<T>>;

/// The one end that removes items.
///
/// ```
/// let (producer, mut consumer) = ringway_mpsc::bounded(8);
/// assert_eq!(producer.push_slice(&[1, 2, 3]), 3);
/// assert_eq!(consumer.peek(), Some(&1));
/// let mut items = [0; 2];
/// assert_eq!(consumer.pop_slice(&mut items), 2);
/// assert_eq!(consumer.pop(), Some(3));
/// ```
pub type Consumer<T> = ends::Consumer<Slots<T>>;

// With one consumer no slot is ever half freed, so an attempt that fails has found the ring full.
impl<T> Producer<T> {
    /// Adds an item, or hands it back if the queue was full at some instant of the call.
    /// **Lock-free.**
    #[doc(alias = "enqueue", alias = "offer")]
    #[inline(always)]
    pub fn push(&self, value: T) -> Result<(), T> {
        self.0.queue.0.try_push(value)
    }

    /// The same as [`push`](Self::push), which on this queue **never waits**.
    #[inline(always)]
    pub fn try_push(&self, value: T) -> Result<(), T> {
        self.0.queue.0.try_push(value)
    }

    /// Moves as many items as fit from the front of `items`, and returns how many. They are claimed
    /// with one atomic update and stay together in the queue. **Lock-free.**
    #[inline]
    pub fn push_batch(&self, items: &mut VecDeque<T>) -> usize {
        self.0.queue.0.try_push_run(items, Budget::FULL)
    }

    /// Copies in as many of `items` as fit, as one batch, and returns how many. **Lock-free.**
    #[must_use = "it may move fewer items than the slice has"]
    #[inline]
    pub fn push_slice(&self, items: &[T]) -> usize
    where
        T: Copy,
    {
        self.0.queue.0.try_push_run(&mut { items }, Budget::FULL)
    }

    /// Moves all of `items` in and returns `true`, or moves none if at some instant of the call they
    /// did not all fit. They stay together in the queue. **Lock-free.**
    ///
    /// ```
    /// let (producer, _consumer) = ringway_mpsc::bounded(3);
    /// assert!(producer.push_batch_all(&mut [1, 2].into()));
    /// assert!(!producer.push_batch_all(&mut [3, 4].into()));
    /// ```
    #[must_use = "it may move nothing"]
    #[inline]
    pub fn push_batch_all(&self, items: &mut VecDeque<T>) -> bool {
        self.0.queue.0.try_push_all(items)
    }

    /// Copies all of `items` in and returns `true`, or copies none, like
    /// [`push_batch_all`](Self::push_batch_all). **Lock-free.**
    #[must_use = "it may copy nothing"]
    #[inline]
    pub fn push_slice_all(&self, items: &[T]) -> bool
    where
        T: Copy,
    {
        self.0.queue.0.try_push_all(&mut { items })
    }

    /// Whether there is no room: a snapshot. **Wait-free.**
    #[must_use]
    #[inline]
    pub fn is_full(&self) -> bool {
        self.0.queue.0.is_full()
    }

    /// The number of items that fit. **Wait-free.**
    #[must_use]
    #[inline]
    pub fn capacity(&self) -> usize {
        self.0.queue.0.capacity()
    }
}

impl<T> Consumer<T> {
    /// Moves the oldest items to the start of `items`, and returns how many. It **may wait**, like
    /// [`pop_batch`](Self::pop_batch).
    #[must_use = "it may move fewer items than the slice has"]
    #[inline]
    pub fn pop_slice(&mut self, items: &mut [T]) -> usize
    where
        T: Copy,
    {
        let (max, mut sink) = (items.len(), SliceSink(items));
        // SAFETY: this is the only consumer, borrowed exclusively.
        self.some(max, |queue, budget| unsafe { queue.0.sole_try_pop_run(&mut sink, max, budget) })
    }

    /// Whether there is no room: a snapshot. **Wait-free.**
    #[must_use]
    #[inline]
    pub fn is_full(&self) -> bool {
        self.0.queue.0.is_full()
    }

    /// The number of items that fit. **Wait-free.**
    #[must_use]
    #[inline]
    pub fn capacity(&self) -> usize {
        self.0.queue.0.capacity()
    }
}

mod kind {
    use alloc::vec::Vec;
    use core::fmt;

    use super::{Budget, HeapSlots, Ring};
    use crate::kinds::{Counts, Queue};

    /// The queue behind the two ends.
    pub struct Slots<T>(pub(crate) Ring<HeapSlots<T>>);

    impl<T> Queue for Slots<T> {
        type Item = T;

        #[inline(always)]
        unsafe fn try_pop(&self, budget: Budget) -> Option<T> {
            // SAFETY: the caller's promise.
            unsafe { self.0.sole_try_pop(budget) }
        }

        #[inline]
        unsafe fn try_pop_batch(&self, items: &mut Vec<T>, max: usize, budget: Budget) -> usize {
            // SAFETY: the caller's promise.
            unsafe { self.0.sole_try_pop_run(items, max, budget) }
        }

        #[inline]
        unsafe fn try_peek(&self) -> Option<&T> {
            // SAFETY: the caller's promise.
            unsafe { self.0.sole_try_peek() }
        }

        #[inline(always)]
        fn is_empty(&self) -> bool {
            self.0.is_empty()
        }

        fn describe(&self, end: &mut fmt::DebugStruct<'_, '_>) -> fmt::Result {
            end.field("len", &self.0.len())
                .field("is_empty", &self.0.is_empty())
                .field("is_full", &self.0.is_full())
                .field("capacity", &self.0.capacity())
                .finish_non_exhaustive()
        }
    }

    impl<T> Counts for Slots<T> {
        fn len(&self) -> usize {
            self.0.len()
        }
    }
}
