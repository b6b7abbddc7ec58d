//! A receiver as a `Stream`.

use std::fmt;
use std::pin::Pin;
use std::task::{Context, Poll, ready};

use futures_core::{FusedStream, Stream};

use super::receive_async::poll_take;
use crate::{End, Flavor, Receives};

impl<F: Flavor, N> End<F, N, Receives> {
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
    pub fn into_stream(mut self) -> RecvStream<F, N> {
        self.place.leave(self.chan.waiters::<Receives>());
        RecvStream(self)
    }

    #[inline]
    fn poll_item(&mut self, context: &Context<'_>, is_reliable: bool) -> Poll<Option<F::Item>> {
        // SAFETY: the receiver is borrowed exclusively.
        let poll = unsafe { poll_take(&self.chan, &mut self.place, context.waker(), is_reliable) };
        let item = ready!(poll).ok();
        self.has_ended = item.is_none();
        Poll::Ready(item)
    }
}

/// Yields items until the channel is closed and empty. It waits as
/// [`poll_recv`](End::poll_recv) does, so one that is left alone holds up no other receiver.
impl<F: Flavor, N> Stream for End<F, N, Receives> {
    type Item = F::Item;

    #[inline]
    fn poll_next(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<F::Item>> {
        self.get_mut().poll_item(context, false)
    }
}

impl<F: Flavor, N> FusedStream for End<F, N, Receives> {
    fn is_terminated(&self) -> bool {
        self.has_ended
    }
}

/// The stream that [`into_stream`](End::into_stream) returns. It is `Unpin`.
#[must_use = "a stream receives nothing unless it is polled"]
pub struct RecvStream<F: Flavor, N>(End<F, N, Receives>);

impl<F: Flavor, N> Stream for RecvStream<F, N> {
    type Item = F::Item;

    #[inline]
    fn poll_next(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<F::Item>> {
        self.get_mut().0.poll_item(context, true)
    }
}

impl<F: Flavor, N> FusedStream for RecvStream<F, N> {
    fn is_terminated(&self) -> bool {
        self.0.has_ended
    }
}

impl<F: Flavor, N> fmt::Debug for RecvStream<F, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("RecvStream").field(&self.0).finish()
    }
}
