//! The public face of a receiver.

/// Defines the receiver type `$receiver<T>` and its three iterators. [`End`](crate::End) and the
/// names in [`common`](crate::common) must be in scope.
#[macro_export]
macro_rules! receiver {
    (
        $count:ident $receiver:ident($outlet:ty),
        $iter:ident, $try_iter:ident, $into_iter:ident, $example:literal
    ) => {
        /// The receiving end of a channel.
        ///
        #[doc = $crate::sharing!($count)]
        ///
        /// When the last receiver is dropped, so are the queued items, and every send fails. That drop
        /// pops them, so it may wait where `pop` does. With the `stream` feature a receiver is also a
        /// `Stream`.
        ///
        /// Timed and async calls look for an item as the queue's `pop` does. Where that may wait for a
        /// sender that is paused in the middle of a call, so may they.
        ///
        /// ```
        #[doc = concat!("let (sender, receiver) = ", $example, ";")]
        /// sender.send("last words").unwrap();
        /// drop(sender);
        /// assert_eq!(receiver.recv(), Ok("last words"));
        /// assert!(receiver.recv().is_err());
        /// ```
        pub struct $receiver<T>($crate::Receiver<$outlet>);

        impl<T> $receiver<T> {
            /// Receives the oldest item. It **blocks** while the channel is empty.
            ///
            /// It fails once every sender has been dropped and no item is left.
            #[inline]
            pub fn recv(&self) -> Result<T, RecvError> {
                self.0.recv()
            }

            /// Receives the oldest item, or says that the channel is empty or disconnected.
            ///
            /// The answer is exact. The call does not block, and has the progress guarantee of the
            /// queue's `pop` unless it has a sender to wake.
            #[inline]
            pub fn try_recv(&self) -> Result<T, TryRecvError> {
                self.0.try_recv()
            }

            /// Like [`recv`](Self::recv), but **blocks** for at most `timeout`.
            ///
            /// It always tries once. A timeout too long to represent is no limit.
            #[inline]
            pub fn recv_timeout(
                &self,
                timeout: ::core::time::Duration,
            ) -> Result<T, RecvTimeoutError> {
                self.0.recv_timeout(timeout)
            }

            /// Like [`recv`](Self::recv), but **blocks** no later than `deadline`. It always tries
            /// once.
            #[inline]
            pub fn recv_deadline(
                &self,
                deadline: ::std::time::Instant,
            ) -> Result<T, RecvTimeoutError> {
                self.0.recv_deadline(deadline)
            }

            /// Appends up to `max` of the oldest items to `items`, and returns how many.
            ///
            /// It **blocks** until there is at least one, unless `max` is 0, and fails as
            /// [`recv`](Self::recv) does.
            pub fn recv_batch(
                &self,
                items: &mut ::std::vec::Vec<T>,
                max: usize,
            ) -> Result<usize, RecvError> {
                self.0.recv_batch(items, max)
            }

            $crate::async_call! {
                $count
                /// Like [`recv`](Self::recv), but suspends the task while the channel is empty. It
                /// works on any executor.
                ///
                /// If the future is dropped before it completes, no item is lost and no other
                /// receiver misses a wake.
                fn recv_async() -> Result<T, RecvError> = $crate::Receiver::recv_async
            }

            /// An iterator that **blocks** for each item, and ends when the channel is disconnected.
            pub fn iter(&self) -> $iter<'_, T> {
                $iter(self)
            }

            /// An iterator that ends as soon as the channel is empty. It does not block.
            pub fn try_iter(&self) -> $try_iter<'_, T> {
                $try_iter(self)
            }
        }

        $crate::handle!($count $receiver, "sender");
        $crate::stream!($receiver);

        $crate::receiver!(@iterator $iter<'a>(&'a $receiver<T>), iter, recv, $example);
        $crate::receiver!(@iterator $try_iter<'a>(&'a $receiver<T>), try_iter, try_recv, $example);
        $crate::receiver!(@iterator $into_iter<>($receiver<T>), into_iter, recv, $example);

        impl<T> ::core::iter::FusedIterator for $iter<'_, T> {}
        impl<T> ::core::iter::FusedIterator for $into_iter<T> {}

        impl<'a, T> IntoIterator for &'a $receiver<T> {
            type Item = T;
            type IntoIter = $iter<'a, T>;

            fn into_iter(self) -> Self::IntoIter {
                self.iter()
            }
        }

        impl<T> IntoIterator for $receiver<T> {
            type Item = T;
            type IntoIter = $into_iter<T>;

            fn into_iter(self) -> Self::IntoIter {
                $into_iter(self)
            }
        }
    };
    (@iterator $name:ident<$($a:lifetime)?>($held:ty), $maker:ident, $call:ident, $example:literal) => {
        #[doc = concat!("An iterator that calls `", stringify!($call), "` until that fails.")]
        ///
        /// ```
        #[doc = concat!("let (sender, receiver) = ", $example, ";")]
        /// sender.send(1).unwrap();
        /// drop(sender);
        #[doc = concat!("assert!(receiver.", stringify!($maker), "().eq([1]));")]
        /// ```
        #[must_use = "iterators are lazy and do nothing unless consumed"]
        pub struct $name<$($a,)? T>($held);

        impl<$($a,)? T> Iterator for $name<$($a,)? T> {
            type Item = T;

            #[inline]
            fn next(&mut self) -> Option<T> {
                self.0.$call().ok()
            }
        }

        impl<$($a,)? T> ::core::fmt::Debug for $name<$($a,)? T> {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.debug_tuple(stringify!($name)).field(&self.0).finish()
            }
        }
    };
}

/// Implements `Stream` for a receiver, if this crate has its `stream` feature.
#[cfg(feature = "stream")]
#[doc(hidden)]
#[macro_export]
macro_rules! stream {
    ($receiver:ident) => {
        /// Yields items until the channel is disconnected. Each send wakes every waiting stream that
        /// is ahead of the first other waiter, since a stream cannot tell when it has been given up.
        impl<T> $crate::futures_core::Stream for $receiver<T> {
            type Item = T;

            fn poll_next(
                self: ::core::pin::Pin<&mut Self>,
                context: &mut ::core::task::Context<'_>,
            ) -> ::core::task::Poll<Option<T>> {
                self.get_mut().0.poll_next(context.waker())
            }
        }
    };
}

#[cfg(not(feature = "stream"))]
#[doc(hidden)]
#[macro_export]
macro_rules! stream {
    ($receiver:ident) => {};
}
