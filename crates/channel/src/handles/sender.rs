//! The public face of a sender.

/// Defines the sender type `$sender<T>`. [`End`](crate::End) and the names in
/// [`common`](crate::common) must be in scope.
#[macro_export]
macro_rules! sender {
    ($count:ident $sender:ident($inlet:ty, $outlet:ty), $example:literal) => {
        /// The sending end of a channel.
        ///
        #[doc = $crate::sharing!($count)]
        ///
        /// A send that finds room and no sleeper adds no lock or system call to the queue's `push`. The
        /// exception is one that overlaps with the drop of the last receiver: it may take a lock, and
        /// help to drop the queued items.
        ///
        /// Timed and async calls look for room as the queue's `push` does. Where that may wait for a
        /// receiver that is paused in the middle of a call, so may they.
        ///
        /// ```
        #[doc = concat!("let (sender, receiver) = ", $example, ";")]
        /// std::thread::spawn(move || (1..=10).try_for_each(|item| sender.send(item)));
        /// assert_eq!(receiver.iter().sum::<i32>(), 55);
        /// ```
        pub struct $sender<T>($crate::Sender<$inlet, $outlet>);

        impl<T> $sender<T> {
            /// Sends an item. It **blocks** while the channel is full.
            ///
            /// It hands the item back if every receiver has been dropped.
            #[inline]
            pub fn send(&self, value: T) -> Result<(), SendError<T>> {
                self.0.send(value)
            }

            /// Sends an item, or hands it back if the channel is full or disconnected.
            ///
            /// The answer is exact. The call does not block, and has the progress guarantee of the
            /// queue's `push` unless it has a receiver to wake.
            #[inline]
            pub fn try_send(&self, value: T) -> Result<(), TrySendError<T>> {
                self.0.try_send(value)
            }

            /// Like [`send`](Self::send), but **blocks** for at most `timeout`.
            ///
            /// It always tries once. A timeout too long to represent is no limit.
            #[inline]
            pub fn send_timeout(
                &self,
                value: T,
                timeout: ::core::time::Duration,
            ) -> Result<(), SendTimeoutError<T>> {
                self.0.send_timeout(value, timeout)
            }

            /// Like [`send`](Self::send), but **blocks** no later than `deadline`. It always tries
            /// once.
            #[inline]
            pub fn send_deadline(
                &self,
                value: T,
                deadline: ::std::time::Instant,
            ) -> Result<(), SendTimeoutError<T>> {
                self.0.send_deadline(value, deadline)
            }

            /// Sends all of `items`, in order, and returns how many. It **blocks** whenever the
            /// channel is full, and other senders' items may come between.
            ///
            /// If every receiver is dropped first, the items not yet sent stay in `items`.
            pub fn send_batch(
                &self,
                items: &mut ::std::collections::VecDeque<T>,
            ) -> Result<usize, SendError<()>> {
                self.0.send_batch(items)
            }

            $crate::async_call! {
                $count
                /// Like [`send`](Self::send), but suspends the task while the channel is full. It
                /// works on any executor.
                ///
                /// If the future is dropped before it completes, the item is dropped with it and has
                /// not been sent. No other sender misses a wake.
                fn send_async(value: T) -> Result<(), SendError<T>> = $crate::Sender::send_async
            }
        }

        $crate::handle!($count $sender, "receiver");
    };
}
