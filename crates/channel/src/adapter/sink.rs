//! A sender as a `Sink`.

use std::fmt;
use std::pin::Pin;
use std::task::{Context, Poll, ready};

use super::send::sent;
use crate::wait::Interest::Exclusive;
use crate::{Channel, End, Sends, Stage};

/// The sink that `into_sink` returns. It is `Unpin`.
///
/// It holds one item that has found no room, until it is flushed. So `poll_ready` reserves nothing in the
/// channel, and dropping the sink drops that item unsent. While a flush is pending it may be given the only
/// wake, so poll it again or drop the sink. Closing the sink drops its sender, and leaves the channel open
/// for the others.
#[must_use = "a sink sends nothing unless it is polled"]
pub struct SendSink<C: Channel, N> {
    sender: Option<End<C, N, Sends>>,
    /// `New` once it is flushed.
    stage: Stage<C>,
    item: Option<C::Item>,
}

impl<C: Channel, N> Unpin for SendSink<C, N> {}

impl<C: Channel, N> End<C, N, Sends> {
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
    pub fn into_sink(self) -> SendSink<C, N> {
        SendSink { sender: Some(self), stage: Stage::New, item: None }
    }
}

type Sent<E> = Poll<Result<(), E>>;

impl<T, C: Channel<Item = T>, N> futures_sink::Sink<T> for SendSink<C, N> {
    type Error = C::SendError<T>;

    fn poll_ready(self: Pin<&mut Self>, context: &mut Context<'_>) -> Sent<Self::Error> {
        self.poll_flush(context)
    }

    fn start_send(self: Pin<&mut Self>, value: T) -> Result<(), Self::Error> {
        let Self { sender, stage, item } = self.get_mut();
        assert!(stage.is_new(), "`start_send` was called before `poll_ready` was ready");
        *item = Some(value);
        if sender.as_ref().is_some_and(|it| !it.link.attempt(item) && !it.is_closed()) {
            stage.wait::<Sends>(Exclusive);
            return Ok(());
        }
        sent(item)
    }

    fn poll_flush(self: Pin<&mut Self>, context: &mut Context<'_>) -> Sent<Self::Error> {
        let Self { sender, stage, item } = self.get_mut();
        if let (Some(sender), Stage::Waiting(wait)) = (sender, &mut *stage) {
            ready!(sender.link.poll(wait, item, context.waker()));
            *stage = Stage::New;
        }
        Poll::Ready(sent(item))
    }

    fn poll_close(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Sent<Self::Error> {
        let flushed = ready!(self.as_mut().poll_flush(context));
        self.sender = None;
        Poll::Ready(flushed)
    }
}

impl<C: Channel, N> Drop for SendSink<C, N> {
    fn drop(&mut self) {
        if let Some(sender) = &self.sender {
            self.stage.cancel(&sender.link, &mut self.item);
        }
    }
}

impl<C: Channel, N> fmt::Debug for SendSink<C, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if C::IS_OPAQUE {
            return f.pad("SendSink { .. }");
        }
        f.debug_struct("SendSink").field("sender", &self.sender).finish_non_exhaustive()
    }
}
