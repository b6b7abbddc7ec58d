//! A sender as a `Sink`.

use std::fmt;
use std::pin::Pin;
use std::sync::mpsc::SendError;
use std::task::{Context, Poll, ready};

use futures_sink::Sink;
use ringway_primitives::pause::Budget;

use super::send_async::poll_put;
use crate::{End, Flavor, Sends};

impl<F: Flavor, N> End<F, N, Sends> {
    /// Turns the sender into a `futures_sink::Sink`. It needs the `sink` feature.
    ///
    /// ```
    /// use futures_util::SinkExt;
    ///
    /// let (sender, receiver) = ringway_mpmc::channel::bounded(4);
    /// let mut sink = sender.into_sink();
    /// futures_executor::block_on(async {
    ///     sink.send(7).await.unwrap();
    ///     sink.close().await.unwrap();
    /// });
    /// assert!(receiver.iter().eq([7]));
    /// ```
    pub fn into_sink(self) -> SendSink<F, N> {
        SendSink { sender: Some(self), item: None }
    }
}

/// The sink that [`into_sink`](End::into_sink) returns. It is `Unpin`.
///
/// It holds one item that has found no room, until it is flushed. Dropping the sink drops that item
/// unsent. While a flush is pending it may be given the only wake, so poll it again or drop the sink.
/// Closing the sink drops its sender, and leaves the channel open for the others.
#[must_use = "a sink sends nothing unless it is polled"]
pub struct SendSink<F: Flavor, N> {
    sender: Option<End<F, N, Sends>>,
    item: Option<F::Item>,
}

impl<F: Flavor, N> Unpin for SendSink<F, N> {}

impl<T, F: Flavor<Item = T>, N> Sink<T> for SendSink<F, N> {
    type Error = SendError<T>;

    fn poll_ready(
        self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Result<(), Self::Error>> {
        self.poll_flush(context)
    }

    fn start_send(self: Pin<&mut Self>, value: T) -> Result<(), Self::Error> {
        let Self { sender, item } = self.get_mut();
        assert!(item.is_none(), "`start_send` was called before `poll_ready` was ready");
        let Some(End { chan, .. }) = sender else { return Err(SendError(value)) };
        *item = Some(value);
        // SAFETY: the sink owns the sender, and is borrowed exclusively.
        let is_sent = chan.admits::<Sends>() && unsafe { chan.put(item, Budget::FULL) };
        let refused = item.take_if(|_| !is_sent && chan.flavor().is_closed());
        refused.map_or(Ok(()), |value| Err(SendError(value)))
    }

    fn poll_flush(
        self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Result<(), Self::Error>> {
        let Self { sender, item } = self.get_mut();
        if let (Some(End { chan, place, .. }), true) = (sender, item.is_some()) {
            // SAFETY: the sink owns the sender, and is borrowed exclusively.
            ready!(unsafe { poll_put(chan, place, item, context.waker()) });
        }
        Poll::Ready(item.take().map_or(Ok(()), |value| Err(SendError(value))))
    }

    fn poll_close(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Result<(), Self::Error>> {
        let flushed = ready!(self.as_mut().poll_flush(context));
        self.sender = None;
        Poll::Ready(flushed)
    }
}

impl<F: Flavor, N> fmt::Debug for SendSink<F, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SendSink").field("sender", &self.sender).finish_non_exhaustive()
    }
}
