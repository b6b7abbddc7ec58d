//! The futures that receive.

use std::fmt;
use std::pin::Pin;
use std::sync::mpsc::RecvError;
use std::task::{Context, Poll, Waker, ready};

use ringway_primitives::cold_path;

use super::Stage;
use super::batch::finish_recv_batch;
use crate::RecvHalf;
use crate::wait::Interest;

/// The future of `recv_async`. It is `Send` if the items are, and always `Unpin`.
///
/// # Panics
///
/// If it is polled after it has completed.
// It borrows the channel and not the handle, so that it is `Send` for a handle that is not `Sync`.
#[must_use = "a future receives nothing unless it is awaited"]
pub struct RecvFuture<'a, H: RecvHalf> {
    half: &'a H,
    stage: Stage<H::Wait>,
}

impl<H: RecvHalf> Unpin for RecvFuture<'_, H> {}

impl<'a, H: RecvHalf> RecvFuture<'a, H> {
    /// # Safety
    ///
    /// It must have the right to the `unsafe` calls of `half` for `'a`.
    #[doc(hidden)]
    #[inline(always)]
    pub unsafe fn __new(half: &'a H) -> Self {
        Self { half, stage: Stage::New }
    }

    /// Receives into `item`, or waits.
    #[inline(always)]
    fn poll_into(&mut self, item: &mut Option<H::Item>, waker: &Waker) -> Poll<()> {
        // SAFETY: the contract of `__new`.
        ready!(unsafe { self.half.poll(self.stage.wait(), item, Interest::Exclusive, waker) });
        self.stage = Stage::Done;
        Poll::Ready(())
    }

    #[inline(never)]
    fn poll_slowly(&mut self, waker: &Waker) -> Poll<Result<H::Item, H::Error>> {
        let mut item = None;
        ready!(self.poll_into(&mut item, waker));
        Poll::Ready(item.ok_or(RecvError.into()))
    }
}

impl<H: RecvHalf> Future for RecvFuture<'_, H> {
    type Output = Result<H::Item, H::Error>;

    #[inline]
    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        let this = self.get_mut();
        if this.stage.may_go(|wait| this.half.is_woken(wait)) {
            // SAFETY: the contract of `__new`.
            if let Some(item) = unsafe { this.half.fast_recv() } {
                this.stage = Stage::Done;
                return Poll::Ready(Ok(item));
            }
        }
        cold_path();
        this.poll_slowly(context.waker())
    }
}

#[cfg(feature = "stream")]
impl<H: RecvHalf> futures_core::FusedFuture for RecvFuture<'_, H> {
    fn is_terminated(&self) -> bool {
        self.stage.is_done()
    }
}

impl<H: RecvHalf> Drop for RecvFuture<'_, H> {
    #[inline(always)]
    fn drop(&mut self) {
        if let Stage::Waiting(wait) = &mut self.stage {
            cold_path();
            self.half.cancel(wait, &mut None);
        }
    }
}

impl<H: RecvHalf> fmt::Debug for RecvFuture<'_, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RecvFuture").finish_non_exhaustive()
    }
}

/// The future of `recv_batch_async`. It is `Send` if the items are, and always `Unpin`.
///
/// # Panics
///
/// If it is polled after it has completed.
#[must_use = "a future receives nothing unless it is awaited"]
pub struct RecvBatchFuture<'a, H: RecvHalf> {
    first: RecvFuture<'a, H>,
    items: &'a mut Vec<H::Item>,
    max: usize,
}

impl<'a, H: RecvHalf> RecvBatchFuture<'a, H> {
    #[doc(hidden)]
    #[inline]
    pub fn __new(first: RecvFuture<'a, H>, items: &'a mut Vec<H::Item>, max: usize) -> Self {
        Self { first, items, max }
    }
}

impl<H: RecvHalf> Future for RecvBatchFuture<'_, H> {
    type Output = Result<usize, H::Error>;

    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        let Self { first, items, max } = self.get_mut();
        if first.stage.is_new() {
            // SAFETY: the contract of `RecvFuture::__new`.
            let count = unsafe { first.half.accept_batch(items, *max) };
            if count > 0 || *max == 0 {
                first.stage = Stage::Done;
                return Poll::Ready(Ok(count));
            }
        }
        let mut item = None;
        ready!(first.poll_into(&mut item, context.waker()));
        // SAFETY: likewise.
        Poll::Ready(unsafe { finish_recv_batch(first.half, &mut item, items, *max) })
    }
}

#[cfg(feature = "stream")]
impl<H: RecvHalf> futures_core::FusedFuture for RecvBatchFuture<'_, H> {
    fn is_terminated(&self) -> bool {
        self.first.stage.is_done()
    }
}

impl<H: RecvHalf> fmt::Debug for RecvBatchFuture<'_, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RecvBatchFuture").field("max", &self.max).finish_non_exhaustive()
    }
}
