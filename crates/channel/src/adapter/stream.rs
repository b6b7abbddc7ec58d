//! A receiver that is polled itself, with no future to keep its place. That is allocated when it first waits.

use std::task::{Poll, Waker, ready};

#[cfg(feature = "stream")]
pub use self::streams::RecvStream;
use crate::wait::Interest;
use crate::{Channel, End, Receives, Stage};

impl<C: Channel, N> End<C, N, Receives> {
    /// Receives an item, or waits. `Ready(None)` means that the channel is closed and empty.
    #[inline]
    pub(crate) fn poll_item(&mut self, interest: Interest, waker: &Waker) -> Poll<Option<C::Item>> {
        let Self { link, stream, .. } = self;
        if stream.as_ref().is_none_or(|stage| stage.may_go(link)) {
            if let item @ Some(_) = link.fast_recv() {
                stream.iter_mut().for_each(|stage| **stage = Stage::New);
                return Poll::Ready(item);
            }
        }
        ringway_primitives::cold_path();
        self.poll_item_slowly(interest, waker)
    }

    #[inline(never)]
    fn poll_item_slowly(&mut self, interest: Interest, waker: &Waker) -> Poll<Option<C::Item>> {
        let Self { link, stream, .. } = self;
        let mut item = None;
        if stream.is_some() || !link.attempt(&mut item) {
            let stage = &mut **stream.get_or_insert_with(|| Box::new(Stage::New));
            if stage.is_done() {
                *stage = Stage::New;
            }
            ready!(link.poll(stage.wait::<Receives>(interest), &mut item, waker));
            *stage = if item.is_some() { Stage::New } else { Stage::Done };
        }
        Poll::Ready(item)
    }
}

#[cfg(feature = "stream")]
mod streams {
    use std::fmt;
    use std::pin::Pin;
    use std::task::{Context, Poll};

    use futures_core::{FusedStream, Stream};

    use crate::wait::Interest;
    use crate::{Channel, End, Receives};

    /// Yields items until the channel is closed and empty. It waits as [`poll_recv`](End::poll_recv) does,
    /// so one that is left alone holds up no other receiver.
    impl<C: Channel, N> Stream for End<C, N, Receives> {
        type Item = C::Item;

        fn poll_next(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<C::Item>> {
            self.get_mut().poll_item(Interest::Shared, context.waker())
        }
    }

    impl<C: Channel, N> FusedStream for End<C, N, Receives> {
        fn is_terminated(&self) -> bool {
            self.stream.as_ref().is_some_and(|stage| stage.is_done())
        }
    }

    impl<C: Channel, N> End<C, N, Receives> {
        /// Turns the receiver into a stream that takes one wake for each item. It needs the `stream`
        /// feature.
        ///
        /// Like a future, and unlike the receiver as a stream, it may be given the only wake: poll it
        /// again, or drop it, which passes the wake on.
        ///
        /// ```
        /// let (sender, receiver) = ringway_mpmc::channel::bounded(4);
        /// sender.send(1).unwrap();
        /// drop(sender);
        /// assert!(futures_executor::block_on_stream(receiver.into_stream()).eq([1]));
        /// ```
        pub fn into_stream(mut self) -> RecvStream<Self> {
            self.stop_waiting();
            RecvStream(self)
        }
    }

    /// The stream that `into_stream` returns. It is `Unpin`.
    #[must_use = "a stream receives nothing unless it is polled"]
    pub struct RecvStream<R>(R);

    impl<C: Channel, N> Stream for RecvStream<End<C, N, Receives>> {
        type Item = C::Item;

        fn poll_next(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<C::Item>> {
            self.get_mut().0.poll_item(Interest::Exclusive, context.waker())
        }
    }

    impl<C: Channel, N> FusedStream for RecvStream<End<C, N, Receives>> {
        fn is_terminated(&self) -> bool {
            self.0.is_terminated()
        }
    }

    impl<C: Channel, N> fmt::Debug for RecvStream<End<C, N, Receives>> {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            self.0.describe("", "RecvStream", f)
        }
    }
}
