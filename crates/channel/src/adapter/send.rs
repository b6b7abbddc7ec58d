//! A sender's futures.

use std::collections::VecDeque;
use std::sync::mpsc::SendError;
use std::task::{Poll, Waker, ready};

use ringway_primitives::Miss;
use ringway_primitives::sync::Ordering::SeqCst;

use super::future::{AsyncCall, Progress};
use crate::wait::Interest::Watch;
use crate::{Chan, Channel, ChannelFuture, Flavor, Link, Sends, Stage, Wait};

/// The future of `send_async`.
pub type SendFuture<'a, C> = ChannelFuture<'a, C, Sends, SendOne<C>>;
/// The future of `send_batch_async`.
pub type SendBatchFuture<'a, C> = ChannelFuture<'a, C, Sends, SendBatch<'a, C>>;
/// The future of `closed`.
pub type ClosedFuture<'a, C> = ChannelFuture<'a, C, Sends, Closed>;

/// The call of a [`SendFuture`].
pub struct SendOne<C: Channel>(pub(crate) Option<C::Item>);

impl<C: Channel> SendOne<C> {
    /// The result of a send that is over: an error if the item is still there.
    pub(super) fn result(&mut self) -> Result<(), C::SendError<C::Item>> {
        self.0.take().map_or(Ok(()), |value| Err(SendError(value).into()))
    }
}

impl<C: Channel> AsyncCall<C, Sends> for SendOne<C> {
    type Output = Result<(), C::SendError<C::Item>>;
    const NAME: &'static str = "SendFuture";

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fast(&mut self, link: &Link<C, Sends>) -> Option<Self::Output> {
        let Err(value) = link.fast_send(self.0.take()?, true) else { return Some(Ok(())) };
        self.0 = Some(value);
        None
    }

    #[inline(always)]
    fn poll(&mut self, call: &mut Progress<'_, C, Sends>, waker: &Waker) -> Poll<Self::Output> {
        ready!(call.poll(&mut self.0, waker));
        Poll::Ready(self.result())
    }

    fn cancel(&mut self, link: &Link<C, Sends>, wait: &mut Wait<C>) {
        link.cancel(wait, &mut self.0);
    }
}

/// The call of a [`SendBatchFuture`]. It waits as a single call does, for its first item, and so takes turns
/// like one.
pub struct SendBatch<'a, C: Channel> {
    pub(crate) items: &'a mut VecDeque<C::Item>,
    total: usize,
    /// Whether the channel holds the first item that is left.
    is_on_offer: bool,
}

/// The first item of a batch, which goes back to the front unless it is taken.
struct Front<'a, T>(Option<T>, &'a mut VecDeque<T>);

impl<T> Drop for Front<'_, T> {
    fn drop(&mut self) {
        self.0.take().into_iter().for_each(|unsent| self.1.push_front(unsent));
    }
}

impl<'a, C: Channel> SendBatch<'a, C> {
    pub(crate) fn new(items: &'a mut VecDeque<C::Item>) -> Self {
        Self { total: items.len(), items, is_on_offer: false }
    }

    /// Runs a single call on the first item that is left.
    pub(crate) fn with_front<V>(&mut self, call: impl FnOnce(&mut Option<C::Item>) -> V) -> V {
        let item = if self.is_on_offer { None } else { self.items.pop_front() };
        call(&mut Front(item, self.items).0)
    }
}

impl<C: Channel> AsyncCall<C, Sends> for SendBatch<'_, C> {
    type Output = Result<usize, C::SendError<()>>;
    const NAME: &'static str = "SendBatchFuture";

    fn poll(&mut self, call: &mut Progress<'_, C, Sends>, waker: &Waker) -> Poll<Self::Output> {
        while self.is_on_offer || !self.items.is_empty() {
            if !call.stage.is_new() || call.link.send_run(self.items) == 0 {
                let poll;
                (poll, self.is_on_offer) =
                    self.with_front(|item| (call.poll(item, waker), item.is_none()));
                self.is_on_offer &= poll.is_pending();
                if !ready!(poll) {
                    return Poll::Ready(Err(SendError(()).into()));
                }
                call.stage = Stage::New;
            }
        }
        Poll::Ready(Ok(self.total))
    }

    fn cancel(&mut self, link: &Link<C, Sends>, wait: &mut Wait<C>) {
        self.with_front(|item| link.cancel(wait, item));
    }
}

/// The call of a [`ClosedFuture`].
pub struct Closed;

impl<C: Channel> AsyncCall<C, Sends> for Closed {
    type Output = ();
    const NAME: &'static str = "ClosedFuture";

    fn poll(&mut self, call: &mut Progress<'_, C, Sends>, waker: &Waker) -> Poll<()> {
        let (Chan { flavor, control }, Wait(waiter, _)) =
            (&**call.link.queue(), call.stage.wait::<Sends>(Watch));
        // SeqCst: with the joining, pairs with the store in `announce_closed`.
        let why = || if control.is_closed.load(SeqCst) { Miss::Closed } else { Miss::WouldBlock };
        waiter.refresh(&control.closing, waker);
        if !flavor.is_closed() && waiter.listen(&control.closing, waker, why) != Miss::Closed {
            return Poll::Pending;
        }
        waiter.leave(&control.closing);
        Poll::Ready(())
    }

    fn cancel(&mut self, link: &Link<C, Sends>, wait: &mut Wait<C>) {
        wait.0.leave(&link.queue().control.closing);
    }
}
