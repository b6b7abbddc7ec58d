//! Futures, the sink, the stream, iterators and blocking calls, over the traits in `half`.

mod batch;
pub mod blocking;
mod closed;
mod iter;
mod receive;
mod send;
#[cfg(feature = "sink")]
mod sink;
mod stream;

pub use batch::{recv_batch, send_batch};
pub use blocking::Blocks;
pub use closed::ClosedFuture;
pub use iter::{Drain, IntoIter, Iter, TryIter};
pub use receive::{RecvBatchFuture, RecvFuture};
pub use send::{SendBatchFuture, SendFuture};
#[cfg(feature = "sink")]
pub use sink::SendSink;
#[cfg(feature = "stream")]
pub use stream::RecvStream;
pub use stream::StreamState;

/// How far a task's call has come. `W` is made only if its common case fails.
#[repr(u8)]
enum Stage<W> {
    New,
    Waiting(W),
    Done,
}

impl<W: Default> Stage<W> {
    #[inline(always)]
    fn is_new(&self) -> bool {
        matches!(self, Self::New)
    }

    /// Whether the common case may finish the call: it is new, or `is_woken`.
    #[inline(always)]
    fn may_go(&self, is_woken: impl FnOnce(&W) -> bool) -> bool {
        self.is_new() || matches!(self, Self::Waiting(wait) if is_woken(wait))
    }

    #[inline(always)]
    fn is_done(&self) -> bool {
        matches!(self, Self::Done)
    }

    #[inline(always)]
    fn check_not_done(&self) {
        assert!(!self.is_done(), "a channel future was polled after it completed");
    }

    /// Where the call waits.
    #[inline(always)]
    fn wait(&mut self) -> &mut W {
        self.check_not_done();
        if self.is_new() {
            *self = Self::Waiting(W::default());
        }
        let Self::Waiting(wait) = self else { unreachable!() };
        wait
    }
}
