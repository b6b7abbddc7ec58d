//! The calls that `Queue` and `StaticQueue` have in common.

use core::fmt;

use ringway_primitives::pause::Budget;
use ringway_primitives::{Drain, IntoIter, into_iter};
use ringway_ring_core::{Iter, Ring, SliceSink, Storage};

/// The sequence ring, wherever its slots are. Name it as a [`Queue`](crate::Queue) or a
/// [`StaticQueue`](crate::StaticQueue).
pub struct RingQueue<S: Storage> {
    pub(crate) ring: Ring<S>,
}

impl<T, S: Storage<Item = T>> RingQueue<S> {
    /// Adds an item, or hands it back if the queue is full.
    ///
    /// The answer is exact: the queue was full at some instant of the call. To be sure of that,
    /// the call **may wait** for a consumer that is in the middle of taking the slot's last item.
    ///
    /// ```
    /// let queue = ringway_mpmc::Queue::new(2);
    /// assert_eq!(queue.push(1), Ok(()));
    /// assert_eq!(queue.push(2), Ok(()));
    /// assert_eq!(queue.push(3), Err(3));
    /// ```
    #[doc(alias = "enqueue", alias = "offer")]
    #[inline(always)]
    pub fn push(&self, value: T) -> Result<(), T> {
        self.ring.push(value)
    }

    /// Removes the oldest item, or returns `None` if the queue is empty.
    ///
    /// The answer is exact: the queue was empty at some instant of the call. To be sure of that,
    /// the call **may wait** for a producer that is in the middle of writing the oldest item.
    ///
    /// ```
    /// let queue = ringway_mpmc::Queue::new(2);
    /// queue.push(1).unwrap();
    /// assert_eq!(queue.pop(), Some(1));
    /// assert_eq!(queue.pop(), None);
    /// ```
    #[doc(alias = "dequeue", alias = "poll")]
    #[inline(always)]
    pub fn pop(&self) -> Option<T> {
        self.ring.pop()
    }

    /// Like [`push`](Self::push), but never waits and makes no system call. **Lock-free.**
    ///
    /// It may hand the item back while a consumer is in the middle of freeing the next slot.
    #[inline(always)]
    pub fn try_push(&self, value: T) -> Result<(), T> {
        self.ring.try_push(value)
    }

    /// Like [`pop`](Self::pop), but never waits and makes no system call. **Lock-free.**
    ///
    /// It may return `None` while a producer is in the middle of writing the oldest item, even
    /// if later pushes have finished.
    #[inline(always)]
    pub fn try_pop(&self) -> Option<T> {
        self.ring.try_pop(Budget::FULL)
    }

    /// Adds an item. If the queue is full, evicts the oldest item and returns it.
    ///
    /// Both happen as one step. The call **may wait** for a thread that is using the same slot
    /// or evicting an older item.
    ///
    /// ```
    /// let queue = ringway_mpmc::Queue::new(2);
    /// assert_eq!(queue.force_push(1), None);
    /// assert_eq!(queue.force_push(2), None);
    /// assert_eq!(queue.force_push(3), Some(1));
    /// ```
    #[inline]
    pub fn force_push(&self, value: T) -> Option<T> {
        self.ring.force_push_unless_shut(value).unwrap_or_else(|_| unreachable!("never shut"))
    }

    /// Moves as many items as fit from the front of `items`, and returns how many.
    ///
    /// They are claimed with one atomic update and stay together in the queue. A slot that a
    /// consumer is still emptying ends the batch. If that is the first slot, the call **may
    /// wait** as [`push`](Self::push) does, so 0 means full or nothing to push.
    ///
    /// ```
    /// let queue = ringway_mpmc::Queue::new(2);
    /// let mut items = std::collections::VecDeque::from([1, 2, 3]);
    /// assert_eq!(queue.push_batch(&mut items), 2);
    /// assert_eq!(items, [3]);
    /// ```
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn push_batch(&self, items: &mut alloc::collections::VecDeque<T>) -> usize {
        self.ring.push_run(items)
    }

    /// Appends up to `max` of the oldest items to `items`, and returns how many.
    ///
    /// They are claimed with one atomic update. A slot that a producer is still writing ends the
    /// batch. If that is the first slot, the call **may wait** as [`pop`](Self::pop) does, so 0
    /// means empty or a `max` of 0.
    ///
    /// ```
    /// let queue = ringway_mpmc::Queue::new(2);
    /// assert_eq!(queue.push_slice(&[1, 2]), 2);
    /// let mut items = Vec::new();
    /// assert_eq!(queue.pop_batch(&mut items, usize::MAX), 2);
    /// assert_eq!(items, [1, 2]);
    /// ```
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn pop_batch(&self, items: &mut alloc::vec::Vec<T>, max: usize) -> usize {
        self.ring.pop_run(items, max)
    }

    /// Copies in as many of `items` as fit, and returns how many.
    ///
    /// It **may wait**, like [`push_batch`](Self::push_batch).
    #[must_use = "it may move fewer items than the slice has"]
    #[inline]
    pub fn push_slice(&self, items: &[T]) -> usize
    where
        T: Copy,
    {
        self.ring.push_run(&mut { items })
    }

    /// Moves all of `items` in and returns `true`, or moves none if at some instant of the call they
    /// did not all fit. They stay together in the queue.
    ///
    /// It **may wait** for consumers that are in the middle of emptying the slots that it needs.
    ///
    /// ```
    /// let queue = ringway_mpmc::Queue::new(3);
    /// assert!(queue.push_batch_all(&mut [1, 2].into()));
    /// assert!(!queue.push_batch_all(&mut [3, 4].into()));
    /// ```
    #[cfg(feature = "alloc")]
    #[must_use = "it may move nothing"]
    #[inline]
    pub fn push_batch_all(&self, items: &mut alloc::collections::VecDeque<T>) -> bool {
        self.ring.push_all(items)
    }

    /// Copies all of `items` in and returns `true`, or copies none. It **may wait**, like
    /// [`push_batch_all`](Self::push_batch_all).
    #[must_use = "it may copy nothing"]
    #[inline]
    pub fn push_slice_all(&self, items: &[T]) -> bool
    where
        T: Copy,
    {
        self.ring.push_all(&mut { items })
    }

    /// Moves the oldest items to the start of `items`, and returns how many.
    ///
    /// It **may wait**, like [`pop_batch`](Self::pop_batch).
    #[must_use = "it may move fewer items than the slice has"]
    #[inline]
    pub fn pop_slice(&self, items: &mut [T]) -> usize
    where
        T: Copy,
    {
        let max = items.len();
        self.ring.pop_run(&mut SliceSink(items), max)
    }

    /// The number of items at some instant of the call. **Lock-free.**
    #[must_use]
    pub fn len(&self) -> usize {
        self.ring.len()
    }

    /// Whether the queue was empty at some instant of the call. **Wait-free.**
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.ring.is_empty()
    }

    /// Whether the queue was full at some instant of the call. **Wait-free.**
    #[must_use]
    pub fn is_full(&self) -> bool {
        self.ring.is_full()
    }

    /// Borrows the items, from oldest to newest. It needs the queue to itself, so it never waits.
    ///
    /// ```
    /// let queue = ringway_mpmc::Queue::new(2);
    /// let mut queue = queue;
    /// assert_eq!(queue.push_slice(&[1, 2]), 2);
    /// assert!(queue.iter().rev().eq(&[2, 1]));
    /// ```
    pub fn iter(&mut self) -> Iter<'_, T> {
        self.ring.iter()
    }
}

impl<S: Storage> fmt::Debug for RingQueue<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct(if S::IS_INLINE { "StaticQueue" } else { "Queue" })
            .field("len", &self.len())
            .field("capacity", &self.ring.capacity())
            .finish_non_exhaustive()
    }
}

impl<S: Storage> IntoIterator for RingQueue<S> {
    type Item = S::Item;
    type IntoIter = IntoIter<Self>;

    fn into_iter(self) -> IntoIter<Self> {
        into_iter(self)
    }
}

#[doc(hidden)]
impl<S: Storage> Drain for RingQueue<S> {
    type Item = S::Item;

    const ITERATOR: &str = if S::IS_INLINE { "StaticIntoIter" } else { "IntoIter" };

    fn take(&mut self) -> Option<S::Item> {
        self.ring.try_pop(Budget::SPENT)
    }

    fn left(&self) -> usize {
        self.len()
    }
}
