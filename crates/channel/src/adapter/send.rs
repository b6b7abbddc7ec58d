//! The futures that send.

use std::collections::VecDeque;
use std::fmt;
use std::pin::Pin;
use std::sync::mpsc::SendError;
use std::task::{Context, Poll, Waker, ready};

use ringway_primitives::cold_path;

use super::Stage;
use super::batch::Front;
use crate::SendHalf;
use crate::wait::Interest::Exclusive;

/// The future of `send_async`. It is `Send` if the item is, and always `Unpin`.
///
/// # Panics
///
/// If it is polled after it has completed.
// It borrows the channel and not the handle, so that it is `Send` for a handle that is not `Sync`.
#[must_use = "a future sends nothing unless it is awaited"]
pub struct SendFuture<'a, H: SendHalf> {
    half: &'a H,
    stage: Stage<H::Wait>,
    item: Option<H::Item>,
}

impl<H: SendHalf> Unpin for SendFuture<'_, H> {}

impl<'a, H: SendHalf> SendFuture<'a, H> {
    /// # Safety
    ///
    /// It must have the right to the `unsafe` calls of `half` for `'a`.
    #[doc(hidden)]
    #[inline(always)]
    pub unsafe fn __new(half: &'a H, value: H::Item) -> Self {
        Self { half, stage: Stage::New, item: Some(value) }
    }

    #[inline(never)]
    fn poll_slowly(&mut self, waker: &Waker) -> Poll<Result<(), H::Error<H::Item>>> {
        // SAFETY: the contract of `__new`.
        ready!(unsafe { self.half.poll(self.stage.wait(), &mut self.item, Exclusive, waker) });
        self.stage = Stage::Done;
        Poll::Ready(refused(&mut self.item))
    }
}

/// The result of a send that is over: an error if the item is still there.
#[inline]
pub(super) fn refused<T, E: From<SendError<T>>>(item: &mut Option<T>) -> Result<(), E> {
    match item.take() {
        None => Ok(()),
        Some(value) => Err(SendError(value).into()),
    }
}

impl<H: SendHalf> Future for SendFuture<'_, H> {
    type Output = Result<(), H::Error<H::Item>>;

    #[inline]
    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        let this = self.get_mut();
        let may_go = this.stage.may_go(|wait| this.half.is_woken(wait));
        // SAFETY: the contract of `__new`.
        if may_go && unsafe { this.half.fast_send(&mut this.item) } {
            this.stage = Stage::Done;
            return Poll::Ready(Ok(()));
        }
        cold_path();
        this.poll_slowly(context.waker())
    }
}

#[cfg(feature = "stream")]
impl<H: SendHalf> futures_core::FusedFuture for SendFuture<'_, H> {
    fn is_terminated(&self) -> bool {
        self.stage.is_done()
    }
}

impl<H: SendHalf> Drop for SendFuture<'_, H> {
    #[inline(always)]
    fn drop(&mut self) {
        if let Stage::Waiting(wait) = &mut self.stage {
            cold_path();
            self.half.cancel(wait, &mut self.item);
        }
    }
}

impl<H: SendHalf> fmt::Debug for SendFuture<'_, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SendFuture").finish_non_exhaustive()
    }
}

/// The future of `send_batch_async`. It is `Send` if the items are, and always `Unpin`.
///
/// # Panics
///
/// If it is polled after it has completed.
#[must_use = "a future sends nothing unless it is awaited"]
pub struct SendBatchFuture<'a, H: SendHalf> {
    half: &'a H,
    /// That of the first item that is left.
    stage: Stage<H::Wait>,
    /// Whether the channel holds that item.
    is_on_offer: bool,
    items: &'a mut VecDeque<H::Item>,
    total: usize,
}

impl<H: SendHalf> Unpin for SendBatchFuture<'_, H> {}

impl<'a, H: SendHalf> SendBatchFuture<'a, H> {
    /// # Safety
    ///
    /// It must have the right to the `unsafe` calls of `half` for `'a`.
    #[doc(hidden)]
    #[inline]
    pub unsafe fn __new(half: &'a H, items: &'a mut VecDeque<H::Item>) -> Self {
        Self { half, stage: Stage::New, is_on_offer: false, total: items.len(), items }
    }

    /// Sends the first item, or waits. `Ready(false)` means that the channel is closed.
    fn poll_front(&mut self, waker: &Waker) -> Poll<bool> {
        let front = if self.is_on_offer { Front::empty } else { Front::take };
        let mut front = front(self.items);
        // SAFETY: the contract of `__new`.
        let poll = unsafe { self.half.poll(self.stage.wait(), &mut front.item, Exclusive, waker) };
        self.is_on_offer = poll.is_pending() && front.item.is_none();
        poll
    }
}

impl<H: SendHalf> Future for SendBatchFuture<'_, H> {
    type Output = Result<usize, H::Error<()>>;

    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        let (this, mut is_open) = (self.get_mut(), true);
        this.stage.check_not_done();
        while is_open && (this.is_on_offer || !this.items.is_empty()) {
            // SAFETY: the contract of `__new`.
            if !this.stage.is_new() || unsafe { this.half.offer_batch(this.items) } == 0 {
                is_open = ready!(this.poll_front(context.waker()));
                this.stage = Stage::New;
            }
        }
        this.stage = Stage::Done;
        Poll::Ready(if is_open { Ok(this.total) } else { Err(SendError(()).into()) })
    }
}

#[cfg(feature = "stream")]
impl<H: SendHalf> futures_core::FusedFuture for SendBatchFuture<'_, H> {
    fn is_terminated(&self) -> bool {
        self.stage.is_done()
    }
}

impl<H: SendHalf> Drop for SendBatchFuture<'_, H> {
    fn drop(&mut self) {
        if let Stage::Waiting(wait) = &mut self.stage {
            self.half.cancel(wait, &mut Front::empty(self.items).item);
        }
    }
}

impl<H: SendHalf> fmt::Debug for SendBatchFuture<'_, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SendBatchFuture").field("left", &self.items.len()).finish_non_exhaustive()
    }
}
