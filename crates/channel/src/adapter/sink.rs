//! A sender as a `Sink`.

use std::fmt;
use std::pin::Pin;
use std::task::{Context, Poll, ready};

use futures_sink::Sink;

use super::Stage;
use super::send::refused;
use crate::wait::Interest;
use crate::{Half, SendHalf, SenderHandle, Sends};

type Item<S> = <<S as SenderHandle>::Half as Half<Sends>>::Item;

/// The sink that `into_sink` returns. It is `Unpin`.
///
/// It holds one item that has found no room, until it is flushed. So `poll_ready` reserves nothing in the
/// channel, and dropping the sink drops that item unsent. While a flush is pending it may be given the only
/// wake, so poll it again or drop the sink. Closing the sink drops its sender, and leaves the channel open
/// for the others.
#[must_use = "a sink sends nothing unless it is polled"]
pub struct SendSink<S: SenderHandle> {
    sender: Option<S>,
    /// `New` once it is flushed.
    stage: Stage<<S::Half as Half<Sends>>::Wait>,
    item: Option<Item<S>>,
}

impl<S: SenderHandle> Unpin for SendSink<S> {}

impl<S: SenderHandle> SendSink<S> {
    #[doc(hidden)]
    pub fn __new(sender: S) -> Self {
        Self { sender: Some(sender), stage: Stage::New, item: None }
    }
}

impl<T, S: SenderHandle<Half: SendHalf<Item = T>>> Sink<T> for SendSink<S> {
    type Error = <S::Half as SendHalf>::Error<T>;

    fn poll_ready(
        self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Result<(), Self::Error>> {
        self.poll_flush(context)
    }

    fn start_send(self: Pin<&mut Self>, value: T) -> Result<(), Self::Error> {
        let Self { sender, stage, item } = self.get_mut();
        assert!(stage.is_new(), "`start_send` was called before `poll_ready` was ready");
        *item = Some(value);
        if let Some(half) = sender.as_ref().map(S::half) {
            // SAFETY: the sink owns the sender, and is borrowed exclusively.
            if !unsafe { half.attempt(item) } && !half.is_closed() {
                stage.wait();
                return Ok(());
            }
        }
        refused(item)
    }

    fn poll_flush(
        self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Result<(), Self::Error>> {
        let Self { sender, stage, item } = self.get_mut();
        if let (Some(sender), Stage::Waiting(wait)) = (sender, &mut *stage) {
            // SAFETY: the sink owns the sender, and is borrowed exclusively.
            ready!(unsafe { sender.half().poll(wait, item, Interest::Exclusive, context.waker()) });
            *stage = Stage::New;
        }
        Poll::Ready(refused(item))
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

impl<S: SenderHandle> Drop for SendSink<S> {
    fn drop(&mut self) {
        if let (Some(sender), Stage::Waiting(wait)) = (&self.sender, &mut self.stage) {
            sender.half().cancel(wait, &mut self.item);
        }
    }
}

impl<S: SenderHandle> fmt::Debug for SendSink<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SendSink").field("sender", &self.sender).finish_non_exhaustive()
    }
}
