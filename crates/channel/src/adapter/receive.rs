//! The futures that receive.

use std::sync::mpsc::RecvError;
use std::task::{Poll, Waker, ready};

use super::future::{AsyncCall, Progress};
use crate::channel::Item;
use crate::{Channel, ChannelFuture, Link, Receives};

/// The future of `recv_async`.
pub type RecvFuture<'a, C> = ChannelFuture<'a, C, Receives, Recv>;
/// The future of `recv_batch_async`.
pub type RecvBatchFuture<'a, C> = ChannelFuture<'a, C, Receives, RecvBatch<'a, C>>;

/// The call of a [`RecvFuture`].
pub struct Recv;

impl<C: Channel> AsyncCall<C, Receives> for Recv {
    type Output = Result<C::Item, C::RecvError>;
    const NAME: &'static str = "RecvFuture";

    #[inline(always)]
    fn fast(&mut self, link: &Link<C, Receives>) -> Option<Self::Output> {
        link.fast_recv().map(Ok)
    }

    #[inline(always)]
    fn poll(&mut self, call: &mut Progress<'_, C, Receives>, waker: &Waker) -> Poll<Self::Output> {
        let mut item = None;
        ready!(call.poll(&mut item, waker));
        Poll::Ready(item.ok_or(RecvError.into()))
    }
}

/// The call of a [`RecvBatchFuture`]: where its items go, and how many may. It waits as a single call does,
/// for its first item, and so takes turns like one.
pub struct RecvBatch<'a, C: Channel>(pub(crate) &'a mut Vec<C::Item>, pub(crate) usize);

impl<C: Channel> RecvBatch<'_, C> {
    /// Appends the item that the call has waited for, and what has come behind it.
    pub(crate) fn finish(&mut self, link: &Link<C, Receives>, first: Item<C>) -> Received<C> {
        self.0.push(first.take().ok_or(RecvError)?);
        Ok(1 + link.recv_run(self.0, self.1 - 1))
    }
}

type Received<C> = Result<usize, <C as Channel>::RecvError>;

impl<C: Channel> AsyncCall<C, Receives> for RecvBatch<'_, C> {
    type Output = Received<C>;
    const NAME: &'static str = "RecvBatchFuture";

    fn fast(&mut self, link: &Link<C, Receives>) -> Option<Self::Output> {
        let count = link.recv_run(self.0, self.1);
        (count > 0 || self.1 == 0).then_some(Ok(count))
    }

    fn poll(&mut self, call: &mut Progress<'_, C, Receives>, waker: &Waker) -> Poll<Self::Output> {
        let mut first = None;
        call.poll(&mut first, waker).map(|_| self.finish(call.link, &mut first))
    }
}
