//! A sender's futures.

use std::collections::VecDeque;
use std::fmt::DebugStruct;
use std::sync::mpsc::SendError;
use std::task::{Poll, Waker, ready};

use ringway_primitives::Miss;
use ringway_primitives::sync::Ordering::SeqCst;

use super::future::AsyncCall;
use crate::wait::Interest::Watch;
use crate::{Chan, Channel, ChannelFuture, Flavor, Sends, Stage, Wait};

/// The future of `send_async`.
pub type SendFuture<'a, C> = ChannelFuture<'a, C, Sends, SendOne>;
/// The future of `send_batch_async`.
pub type SendBatchFuture<'a, C> = ChannelFuture<'a, C, Sends, SendBatch>;
/// The future of `closed`.
pub type ClosedFuture<'a, C> = ChannelFuture<'a, C, Sends, Closed>;

/// The call of a [`SendFuture`].
pub struct SendOne;

/// The result of a send that is over: an error if the item is still there.
pub(super) fn sent<T, E: From<SendError<T>>>(item: &mut Option<T>) -> Result<(), E> {
    item.take().map_or(Ok(()), |value| Err(SendError(value).into()))
}

impl<C: Channel> AsyncCall<C, Sends> for SendOne {
    type Output = Result<(), C::SendError<C::Item>>;
    type State = Option<C::Item>;
    type Items = [(); 0];
    const NAME: &'static str = "SendFuture";

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fast(call: &mut SendFuture<'_, C>) -> Option<Self::Output> {
        let Err(value) = call.link.fast_send(call.state.take()?, true) else { return Some(Ok(())) };
        call.state = Some(value);
        None
    }

    #[inline(always)]
    fn poll(call: &mut SendFuture<'_, C>, waker: &Waker) -> Poll<Self::Output> {
        ready!(call.stage.poll(call.link, &mut call.state, waker));
        Poll::Ready(sent(&mut call.state))
    }

    fn cancel(call: &mut SendFuture<'_, C>) {
        call.stage.cancel(call.link, &mut call.state);
    }
}

/// The call of a [`SendBatchFuture`]. It waits as a single call does, for its first item, and so takes turns
/// like one.
pub struct SendBatch {
    total: usize,
    /// Whether the channel holds the first item that is left.
    is_on_offer: bool,
}

impl SendBatch {
    pub(crate) fn new(total: usize) -> Self {
        Self { total, is_on_offer: false }
    }
}

/// The first item of a batch, which goes back to the front unless it is taken.
struct Front<'a, T>(Option<T>, &'a mut VecDeque<T>);

impl<T> Drop for Front<'_, T> {
    fn drop(&mut self) {
        self.0.take().into_iter().for_each(|unsent| self.1.push_front(unsent));
    }
}

/// Runs a single call on the first of `items`, unless the channel holds one that `is_on_offer`.
pub(crate) fn with_front<T, V>(
    items: &mut VecDeque<T>,
    is_on_offer: bool,
    call: impl FnOnce(&mut Option<T>) -> V,
) -> V {
    call(&mut Front(if is_on_offer { None } else { items.pop_front() }, items).0)
}

impl<C: Channel> AsyncCall<C, Sends> for SendBatch {
    type Output = Result<usize, C::SendError<()>>;
    type State = Self;
    type Items = VecDeque<C::Item>;
    const NAME: &'static str = "SendBatchFuture";

    fn poll(call: &mut SendBatchFuture<'_, C>, waker: &Waker) -> Poll<Self::Output> {
        let ChannelFuture { link, stage, state: Self { total, is_on_offer }, items } = call;
        while *is_on_offer || !items.is_empty() {
            if !stage.is_new() || link.send_run(items) == 0 {
                let is_sent = ready!(with_front(items, *is_on_offer, |item| {
                    let poll = stage.poll(link, item, waker);
                    *is_on_offer = poll.is_pending() && item.is_none();
                    poll
                }));
                if !is_sent {
                    return Poll::Ready(Err(SendError(()).into()));
                }
                *stage = Stage::New;
            }
        }
        Poll::Ready(Ok(*total))
    }

    fn cancel(call: &mut SendBatchFuture<'_, C>) {
        with_front(call.items, call.state.is_on_offer, |item| call.stage.cancel(call.link, item));
    }

    fn describe(call: &SendBatchFuture<'_, C>, fields: &mut DebugStruct<'_, '_>) {
        fields.field("left", &call.items.len());
    }
}

/// The call of a [`ClosedFuture`].
pub struct Closed;

impl<C: Channel> AsyncCall<C, Sends> for Closed {
    type Output = ();
    type State = ();
    type Items = [(); 0];
    const NAME: &'static str = "ClosedFuture";

    fn poll(call: &mut ClosedFuture<'_, C>, waker: &Waker) -> Poll<()> {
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

    fn cancel(call: &mut ClosedFuture<'_, C>) {
        call.stage.wait::<Sends>(Watch).0.leave(&call.link.queue().control.closing);
    }
}
