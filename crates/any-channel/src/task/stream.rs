//! A receiver as a `Stream`.

use std::fmt;
use std::pin::Pin;
use std::task::{Context, Poll};

use futures_core::{FusedStream, Stream};

use crate::Receiver;

impl<T> Receiver<T> {
    /// Turns the receiver into a stream that takes one wake for each item. It needs the `stream`
    /// feature.
    ///
    /// Like a future, and unlike the receiver as a stream, it may be given the only wake: poll it
    /// again, or drop it, which passes the wake on.
    ///
    /// ```
    /// let (sender, receiver) = ringway_any_channel::bounded(0);
    /// std::thread::spawn(move || sender.send(1));
    /// assert!(futures_executor::block_on_stream(receiver.into_stream()).eq([1]));
    /// ```
    pub fn into_stream(mut self) -> RecvStream<T> {
        self.stop_polling();
        RecvStream(self)
    }
}

/// Yields items until the channel is closed and empty. It waits as
/// [`poll_recv`](Receiver::poll_recv) does, so one that is left alone holds up no other receiver.
impl<T> Stream for Receiver<T> {
    type Item = T;

    fn poll_next(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<T>> {
        self.get_mut().poll_recv(context).map(Result::ok)
    }
}

impl<T> FusedStream for Receiver<T> {
    fn is_terminated(&self) -> bool {
        self.polled.as_ref().is_some_and(|wait| wait.is_over)
    }
}

/// The stream that [`Receiver::into_stream`] returns. It is `Unpin`.
#[must_use = "a stream receives nothing unless it is polled"]
pub struct RecvStream<T>(Receiver<T>);

impl<T> Stream for RecvStream<T> {
    type Item = T;

    fn poll_next(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<T>> {
        self.get_mut().0.poll_in_place(context.waker(), true).map(Result::ok)
    }
}

impl<T> FusedStream for RecvStream<T> {
    fn is_terminated(&self) -> bool {
        self.0.is_terminated()
    }
}

impl<T> fmt::Debug for RecvStream<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad("RecvStream { .. }")
    }
}
