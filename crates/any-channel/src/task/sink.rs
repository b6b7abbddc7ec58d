//! A sender as a `Sink`.

use std::fmt;
use std::pin::Pin;
use std::task::{Context, Poll, ready};

use futures_sink::Sink;
use ringway_channel::Sends;
use ringway_primitives::pause::Budget;

use super::Wait;
use crate::{SendError, Sender};

impl<T> Sender<T> {
    /// Turns the sender into a `futures_sink::Sink`. It needs the `sink` feature.
    ///
    /// ```
    /// use futures_util::SinkExt;
    ///
    /// let (sender, receiver) = ringway_any_channel::bounded(1);
    /// futures_executor::block_on(sender.into_sink().send(7)).unwrap();
    /// assert!(receiver.iter().eq([7]));
    /// ```
    pub fn into_sink(self) -> SendSink<T> {
        SendSink { sender: Some(self), wait: Wait::default(), item: None }
    }
}

/// The sink that [`Sender::into_sink`] returns. It is `Unpin`.
///
/// It holds one item that has found no room, until it is flushed. Dropping the sink drops that item
/// unsent. While a flush is pending it may be given the only wake, so poll it again or drop the sink.
/// Closing the sink drops its sender, and leaves the channel open for the others.
#[must_use = "a sink sends nothing unless it is polled"]
pub struct SendSink<T> {
    sender: Option<Sender<T>>,
    wait: Wait,
    item: Option<T>,
}

impl<T> SendSink<T> {
    fn is_flushed(&self) -> bool {
        self.item.is_none() && self.wait.seat.is_none()
    }

    fn refused(&mut self) -> Result<(), SendError<T>> {
        self.item.take().map_or(Ok(()), |value| Err(SendError(value)))
    }
}

impl<T> Unpin for SendSink<T> {}

impl<T> Sink<T> for SendSink<T> {
    type Error = SendError<T>;

    fn poll_ready(
        self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Result<(), Self::Error>> {
        self.poll_flush(context)
    }

    fn start_send(self: Pin<&mut Self>, value: T) -> Result<(), Self::Error> {
        let this = self.get_mut();
        assert!(this.is_flushed(), "`start_send` was called before `poll_ready` was ready");
        this.item = Some(value);
        let Some(sender) = &this.sender else { return this.refused() };
        let chan = sender.chan();
        // SAFETY: the channel may have many senders.
        let is_sent = chan.admits::<Sends>() && unsafe { chan.put(&mut this.item, Budget::FULL) };
        if is_sent || !sender.is_disconnected() { Ok(()) } else { this.refused() }
    }

    fn poll_flush(
        self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Result<(), Self::Error>> {
        let this = self.get_mut();
        if let (Some(sender), false) = (&this.sender, this.is_flushed()) {
            ready!(sender.poll_send(&mut this.wait, &mut this.item, context.waker()));
        }
        Poll::Ready(this.refused())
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

impl<T> Drop for SendSink<T> {
    fn drop(&mut self) {
        if let Some(sender) = &self.sender {
            sender.cancel(&mut self.wait, &mut self.item);
        }
    }
}

impl<T> fmt::Debug for SendSink<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad("SendSink { .. }")
    }
}
