//! The public face that the four queues share.

/// Defines the public type `$queue`, at `$path`, and its iterator, on one algorithm and one guard.
macro_rules! queue {
    ($(#[$doc:meta])* $queue:ident, $iter:ident, $algorithm:ident, $guard:ty, $path:literal) => {
        $(#[$doc])*
        ///
        /// A thread's first call may wait briefly: see [how memory is
        /// freed](crate#how-memory-is-freed).
        ///
        /// ```
        #[doc = concat!("let queue = ", $path, "::new();")]
        /// std::thread::scope(|scope| {
        ///     scope.spawn(|| queue.push(1));
        ///     scope.spawn(|| queue.push(2));
        /// });
        /// assert_eq!(queue.pop().unwrap() + queue.pop().unwrap(), 3);
        /// assert_eq!(queue.pop(), None);
        /// ```
        pub struct $queue<T>($algorithm<T, $guard>);

        impl<T> $queue<T> {
            /// Makes an empty queue.
            #[must_use]
            pub fn new() -> Self {
                Self($algorithm::new())
            }

            /// Adds an item. **Lock-free**, the allocator aside.
            #[doc(alias = "enqueue", alias = "offer")]
            #[inline]
            pub fn push(&self, value: T) {
                self.0.push(value);
            }

            /// Removes the oldest item, or returns `None` if the queue was empty at some instant of
            /// the call. **Lock-free**, the allocator aside.
            #[doc(alias = "dequeue", alias = "poll", alias = "try_pop")]
            #[inline]
            pub fn pop(&self) -> Option<T> {
                self.0.pop()
            }

            /// Moves all of `items` in, in order, and returns how many. Other producers' items may
            /// come between them. **Lock-free**, the allocator aside.
            pub fn push_batch(&self, items: &mut std::collections::VecDeque<T>) -> usize {
                self.0.push_batch(items)
            }

            /// Appends the oldest items to `items` until it has taken `max` or finds the queue
            /// empty, and returns how many. **Lock-free**, the allocator aside.
            pub fn pop_batch(&self, items: &mut Vec<T>, max: usize) -> usize {
                self.0.pop_batch(items, max)
            }

            /// The number of items: a snapshot, exact when no call is under way. It does not walk
            /// the list. **Lock-free.**
            #[must_use]
            pub fn len(&self) -> usize {
                self.0.len()
            }

            /// Whether there are no items: a snapshot, in which a push that is under way may count as
            /// one. **Lock-free**, the allocator aside.
            #[must_use]
            pub fn is_empty(&self) -> bool {
                self.0.is_empty()
            }
        }

        impl<T> Default for $queue<T> {
            fn default() -> Self {
                Self::new()
            }
        }

        impl<T> std::fmt::Debug for $queue<T> {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.debug_struct(stringify!($queue)).field("len", &self.len()).finish_non_exhaustive()
            }
        }

        impl<T> Extend<T> for $queue<T> {
            fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
                items.into_iter().for_each(|item| self.push(item));
            }
        }

        impl<T> FromIterator<T> for $queue<T> {
            fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
                let mut queue = Self::new();
                queue.extend(items);
                queue
            }
        }

        impl<T> Drop for $queue<T> {
            fn drop(&mut self) {
                if std::mem::needs_drop::<T>() {
                    ringway_primitives::drop_all(|| self.pop());
                }
            }
        }

        #[doc = concat!("The items of a [`", stringify!($queue), "`], from oldest to newest.")]
        ///
        /// ```
        #[doc = concat!("let queue = ", $path, "::from_iter([1, 2]);")]
        /// assert!(queue.into_iter().eq([1, 2]));
        /// ```
        pub struct $iter<T>($queue<T>);

        ringway_primitives::into_iter!($queue, $iter, [T], [T]);
    };
}

pub(crate) use queue;
