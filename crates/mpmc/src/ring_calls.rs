//! The calls that `Queue` and `StaticQueue` have in common.

/// Writes the methods of a type whose field `ring` is a `Ring`. `$example` is the line with which
/// each example makes a `queue` of two slots.
macro_rules! ring_calls {
    ($example:literal) => {
        /// Adds an item, or hands it back if the queue is full.
        ///
        /// The answer is exact: the queue was full at some instant of the call. To be sure of that,
        /// the call **may wait** for a consumer that is in the middle of taking the slot's last item.
        ///
        /// ```
        #[doc = $example]
        /// assert_eq!(queue.push(1), Ok(()));
        /// assert_eq!(queue.push(2), Ok(()));
        /// assert_eq!(queue.push(3), Err(3));
        /// ```
        #[doc(alias = "enqueue", alias = "offer")]
        #[inline]
        pub fn push(&self, value: T) -> Result<(), T> {
            self.ring.push(value, Patience::Exact)
        }

        /// Removes the oldest item, or returns `None` if the queue is empty.
        ///
        /// The answer is exact: the queue was empty at some instant of the call. To be sure of that,
        /// the call **may wait** for a producer that is in the middle of writing the oldest item.
        ///
        /// ```
        #[doc = $example]
        /// queue.push(1).unwrap();
        /// assert_eq!(queue.pop(), Some(1));
        /// assert_eq!(queue.pop(), None);
        /// ```
        #[doc(alias = "dequeue", alias = "poll")]
        #[inline]
        pub fn pop(&self) -> Option<T> {
            self.ring.pop(Patience::Exact)
        }

        /// Like [`push`](Self::push), but never waits and makes no system call. **Lock-free.**
        ///
        /// It may hand the item back while a consumer is in the middle of freeing the next slot.
        #[inline]
        pub fn try_push(&self, value: T) -> Result<(), T> {
            self.ring.push(value, Patience::Try)
        }

        /// Like [`pop`](Self::pop), but never waits and makes no system call. **Lock-free.**
        ///
        /// It may return `None` while a producer is in the middle of writing the oldest item, even
        /// if later pushes have finished.
        #[inline]
        pub fn try_pop(&self) -> Option<T> {
            self.ring.pop(Patience::Try)
        }

        /// Adds an item. If the queue is full, evicts the oldest item and returns it.
        ///
        /// Both happen as one step. The call **may wait** for a thread that is using the same slot
        /// or evicting an older item.
        ///
        /// ```
        #[doc = $example]
        /// assert_eq!(queue.force_push(1), None);
        /// assert_eq!(queue.force_push(2), None);
        /// assert_eq!(queue.force_push(3), Some(1));
        /// ```
        #[inline]
        pub fn force_push(&self, value: T) -> Option<T> {
            self.ring.force_push(value)
        }

        /// Moves as many items as fit from the front of `items`, and returns how many.
        ///
        /// They are claimed with one atomic update and stay together in the queue. A slot that a
        /// consumer is still emptying ends the batch. If that is the first slot, the call **may
        /// wait** as [`push`](Self::push) does, so 0 means full or nothing to push.
        ///
        /// ```
        #[doc = $example]
        /// let mut items = std::collections::VecDeque::from([1, 2, 3]);
        /// assert_eq!(queue.push_batch(&mut items), 2);
        /// assert_eq!(items, [3]);
        /// ```
        #[cfg(feature = "alloc")]
        #[inline]
        pub fn push_batch(&self, items: &mut alloc::collections::VecDeque<T>) -> usize {
            self.ring.push_batch_if(items, Patience::Exact, || true)
        }

        /// Appends up to `max` of the oldest items to `items`, and returns how many.
        ///
        /// They are claimed with one atomic update. A slot that a producer is still writing ends the
        /// batch. If that is the first slot, the call **may wait** as [`pop`](Self::pop) does, so 0
        /// means empty or a `max` of 0.
        ///
        /// ```
        #[doc = $example]
        /// assert_eq!(queue.push_slice(&[1, 2]), 2);
        /// let mut items = Vec::new();
        /// assert_eq!(queue.pop_batch(&mut items, usize::MAX), 2);
        /// assert_eq!(items, [1, 2]);
        /// ```
        #[cfg(feature = "alloc")]
        #[inline]
        pub fn pop_batch(&self, items: &mut alloc::vec::Vec<T>, max: usize) -> usize {
            self.ring.pop_run(items, max, Patience::Exact)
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
            self.ring.push_slice(items, Patience::Exact)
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
            self.ring.pop_run(&mut ringway_ring_core::SliceSink(items), max, Patience::Exact)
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
        #[doc = $example]
        /// let mut queue = queue;
        /// assert_eq!(queue.push_slice(&[1, 2]), 2);
        /// assert!(queue.iter().rev().eq(&[2, 1]));
        /// ```
        pub fn iter(&mut self) -> crate::Iter<'_, T> {
            self.ring.iter()
        }
    };
}

/// Writes `Debug` and `IntoIterator` for such a type, and the traits of its owning iterator.
macro_rules! ring_traits {
    ($queue:ident, $iter:ident, [$($parameters:tt)*], [$($arguments:tt)*]) => {
        impl<$($parameters)*> core::fmt::Debug for $queue<$($arguments)*> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_struct(stringify!($queue))
                    .field("len", &self.len())
                    .field("capacity", &self.capacity())
                    .finish_non_exhaustive()
            }
        }

        ringway_primitives::into_iter!($queue, $iter, [$($parameters)*], [$($arguments)*]);
    };
}

pub(crate) use {ring_calls, ring_traits};
