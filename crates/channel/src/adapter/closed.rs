//! The future of a channel's closing.

use std::fmt;
use std::pin::Pin;
use std::task::{Context, Poll, ready};

use super::Stage;
use crate::wait::Waiter;
use crate::{Chan, Flavor};

/// The future of `closed`. It is `Send` if the items are, and always `Unpin`.
///
/// # Panics
///
/// If it is polled after it has completed.
#[must_use = "a future does nothing unless it is awaited"]
pub struct ClosedFuture<'a, F: Flavor> {
    chan: &'a Chan<F>,
    stage: Stage<Waiter>,
}

impl<'a, F: Flavor> ClosedFuture<'a, F> {
    #[inline]
    pub(crate) fn new(chan: &'a Chan<F>) -> Self {
        Self { chan, stage: Stage::New }
    }
}

impl<F: Flavor> Future for ClosedFuture<'_, F> {
    type Output = ();

    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<()> {
        let Self { chan, stage } = self.get_mut();
        let (control, waiter) = (chan.control(), stage.wait());
        if chan.flavor().is_closed() {
            control.cancel_closed(waiter);
        } else {
            ready!(control.poll_closed(waiter, context.waker()));
        }
        *stage = Stage::Done;
        Poll::Ready(())
    }
}

#[cfg(feature = "stream")]
impl<F: Flavor> futures_core::FusedFuture for ClosedFuture<'_, F> {
    fn is_terminated(&self) -> bool {
        self.stage.is_done()
    }
}

impl<F: Flavor> Drop for ClosedFuture<'_, F> {
    fn drop(&mut self) {
        if let Stage::Waiting(waiter) = &mut self.stage {
            self.chan.control().cancel_closed(waiter);
        }
    }
}

impl<F: Flavor> fmt::Debug for ClosedFuture<'_, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ClosedFuture").finish_non_exhaustive()
    }
}
