//! The futures that receive.

use std::fmt::DebugStruct;
use std::sync::mpsc::RecvError;
use std::task::{Poll, Waker, ready};

use super::future::AsyncCall;
use crate::{Channel, ChannelFuture, Receives};

/// The future of `recv_async`.
pub type RecvFuture<'a, C> = ChannelFuture<'a, C, Receives, Recv>;
/// The future of `recv_batch_async`.
pub type RecvBatchFuture<'a, C> = ChannelFuture<'a, C, Receives, RecvBatch>;

/// The call of a [`RecvFuture`].
pub struct Recv;

impl<C: Channel> AsyncCall<C, Receives> for Recv {
    type Output = Result<C::Item, C::RecvError>;
    type State = ();
    type Items = [(); 0];
    const NAME: &'static str = "RecvFuture";

    #[inline(always)]
    fn fast(call: &mut RecvFuture<'_, C>) -> Option<Self::Output> {
        call.link.fast_recv().map(Ok)
    }

    #[inline(always)]
    fn poll(call: &mut RecvFuture<'_, C>, waker: &Waker) -> Poll<Self::Output> {
        let mut item = None;
        ready!(call.stage.poll(call.link, &mut item, waker));
        Poll::Ready(item.ok_or(RecvError.into()))
    }
}

/// The call of a [`RecvBatchFuture`], and the most items that it takes. It waits as a single call does, for its
/// first item, and so takes turns like one.
pub struct RecvBatch(pub(crate) usize);

impl<C: Channel> AsyncCall<C, Receives> for RecvBatch {
    type Output = Result<usize, C::RecvError>;
    type State = Self;
    type Items = Vec<C::Item>;
    const NAME: &'static str = "RecvBatchFuture";

    fn poll(call: &mut RecvBatchFuture<'_, C>, waker: &Waker) -> Poll<Self::Output> {
        let ChannelFuture { link, stage, state: Self(max), items } = call;
        let count = if stage.may_go(link) { link.recv_run(items, *max) } else { 0 };
        if count > 0 || *max == 0 {
            return Poll::Ready(Ok(count));
        }
        let first = &mut None;
        stage.poll(link, first, waker).map(|_| link.finish_batch(first, items, *max))
    }

    fn describe(call: &RecvBatchFuture<'_, C>, fields: &mut DebugStruct<'_, '_>) {
        fields.field("max", &call.state.0);
    }
}
