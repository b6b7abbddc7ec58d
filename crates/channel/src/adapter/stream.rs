//! A receiver that is polled itself, with no future to keep its place.

use std::task::{Poll, Waker, ready};

use ringway_primitives::cold_path;

#[cfg(feature = "stream")]
pub use self::exclusive::RecvStream;
use super::Stage;
use crate::RecvHalf;
use crate::wait::Interest;

/// A receiver's own place in line, which is allocated when it first waits. Its owner must
/// [`cancel`](Self::cancel) before it goes.
pub struct StreamState<W>(Option<Box<Stage<W>>>);

impl<W: Default> StreamState<W> {
    /// One that has not been polled.
    pub const NEW: Self = Self(None);

    /// Receives an item, or waits. `Ready(None)` means that the channel is closed and empty.
    ///
    /// # Safety
    ///
    /// The caller must have the right to the `unsafe` calls of `half`.
    #[inline]
    pub unsafe fn poll<H: RecvHalf<Wait = W>>(
        &mut self,
        half: &H,
        interest: Interest,
        waker: &Waker,
    ) -> Poll<Option<H::Item>> {
        if self.0.as_deref().is_none_or(|stage| stage.may_go(|wait| half.is_woken(wait))) {
            // SAFETY: the caller's promise.
            if let item @ Some(_) = unsafe { half.fast_recv() } {
                if let Some(stage) = self.0.as_deref_mut() {
                    *stage = Stage::New;
                }
                return Poll::Ready(item);
            }
        }
        cold_path();
        // SAFETY: the caller's promise.
        unsafe { self.poll_slowly(half, interest, waker) }
    }

    #[inline(never)]
    unsafe fn poll_slowly<H: RecvHalf<Wait = W>>(
        &mut self,
        half: &H,
        interest: Interest,
        waker: &Waker,
    ) -> Poll<Option<H::Item>> {
        let mut item = None;
        // SAFETY: the caller's promise.
        if self.0.is_some() || !unsafe { half.attempt(&mut item) } {
            let stage = &mut **self.0.get_or_insert_with(|| Box::new(Stage::New));
            if stage.is_done() {
                *stage = Stage::New;
            }
            // SAFETY: the caller's promise.
            ready!(unsafe { half.poll(stage.wait(), &mut item, interest, waker) });
            *stage = if item.is_some() { Stage::New } else { Stage::Done };
        }
        Poll::Ready(item)
    }

    /// Whether the last poll has found the channel closed and empty.
    #[inline]
    pub fn has_ended(&self) -> bool {
        self.0.as_deref().is_some_and(Stage::is_done)
    }

    /// Stops waiting.
    #[inline]
    pub fn cancel(&mut self, half: &impl RecvHalf<Wait = W>) {
        if let Some(stage) = self.0.as_deref_mut() {
            if let Stage::Waiting(wait) = stage {
                half.cancel(wait, &mut None);
                *stage = Stage::New;
            }
        }
    }
}

#[cfg(feature = "stream")]
mod exclusive {
    use std::fmt;
    use std::pin::Pin;
    use std::task::{Context, Poll};

    use futures_core::{FusedStream, Stream};

    use crate::ReceiverHandle;
    use crate::wait::Interest;

    /// The stream that `into_stream` returns. It is `Unpin`.
    #[must_use = "a stream receives nothing unless it is polled"]
    pub struct RecvStream<R>(R);

    impl<R> RecvStream<R> {
        /// The receiver must not be waiting.
        #[doc(hidden)]
        pub fn __new(receiver: R) -> Self {
            Self(receiver)
        }
    }

    impl<R: ReceiverHandle + Unpin> Stream for RecvStream<R> {
        type Item = R::Item;

        #[inline]
        fn poll_next(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<R::Item>> {
            self.get_mut().0.poll_next_item(Interest::Exclusive, context.waker())
        }
    }

    impl<R: ReceiverHandle + Unpin> FusedStream for RecvStream<R> {
        fn is_terminated(&self) -> bool {
            self.0.has_ended()
        }
    }

    impl<R: ReceiverHandle> fmt::Debug for RecvStream<R> {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            self.0.describe("RecvStream", f)
        }
    }
}
