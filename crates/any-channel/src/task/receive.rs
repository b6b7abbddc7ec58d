//! Receiving in a task.

use std::fmt;
use std::pin::Pin;
use std::task::{Context, Poll, Waker, ready};

use ringway_channel::{Receives, poll_take};
use ringway_primitives::pause::Budget;

use super::{POLLED_AGAIN, Wait};
use crate::{Receiver, RecvError};

impl<T> Receiver<T> {
    /// Like [`recv`](Self::recv), but suspends the task instead of blocking. It works on any executor.
    ///
    /// If the future is dropped before it completes, no item is lost. While it is pending it may be
    /// given the only wake, so poll it again or drop it.
    ///
    /// ```
    /// let soon = ringway_any_channel::after(std::time::Duration::from_millis(1));
    /// # #[cfg(not(miri))]
    /// assert!(futures_executor::block_on(soon.recv_async()).is_ok());
    /// ```
    #[inline]
    pub fn recv_async(&self) -> RecvFuture<'_, T> {
        RecvFuture { receiver: self, wait: Wait::default() }
    }

    /// Like [`recv_batch`](Self::recv_batch), but suspends the task instead of blocking.
    ///
    /// If the future is dropped before it completes, it has taken nothing.
    pub fn recv_batch_async<'a>(
        &'a self,
        items: &'a mut Vec<T>,
        max: usize,
    ) -> RecvBatchFuture<'a, T> {
        RecvBatchFuture { first: self.recv_async(), items, max }
    }

    /// Receives the oldest item, or has the task woken when there may be one. It is for futures that
    /// are written by hand, and only the waker of the latest call is kept.
    ///
    /// The caller is free never to call again, so waking it does not stand in for waking another
    /// receiver, and it does not count as waiting at
    /// [a rendezvous](crate#what-a-rendezvous-cannot-promise).
    pub fn poll_recv(&mut self, context: &mut Context<'_>) -> Poll<Result<T, RecvError>> {
        self.poll_in_place(context.waker(), false)
    }

    /// Receives an item, or waits in the receiver's own place.
    pub(super) fn poll_in_place(
        &mut self,
        waker: &Waker,
        is_reliable: bool,
    ) -> Poll<Result<T, RecvError>> {
        /// Gives the receiver its place back, even if cloning the waker panics.
        struct Lent<'a, T>(&'a mut Receiver<T>, Option<Box<Wait>>);

        impl<T> Drop for Lent<'_, T> {
            fn drop(&mut self) {
                self.0.polled = self.1.take();
            }
        }

        let wait = self.polled.take();
        let Lent(receiver, wait) = &mut Lent(self, wait);
        let wait = wait.get_or_insert_default();
        let mut item = None;
        wait.is_over = false;
        ready!(receiver.poll_take(wait, &mut item, waker, is_reliable));
        wait.is_over = item.is_none();
        Poll::Ready(item.ok_or(RecvError))
    }

    pub(crate) fn stop_polling(&mut self) {
        if let Some(mut wait) = self.polled.take() {
            self.cancel(&mut wait);
        }
    }

    /// Receives into `item`, or waits. `Ready` leaves it empty if the channel is closed.
    #[inline]
    fn poll_take(
        &self,
        wait: &mut Wait,
        item: &mut Option<T>,
        waker: &Waker,
        is_reliable: bool,
    ) -> Poll<()> {
        let Some(chan) = self.chan() else { return Poll::Pending };
        if let Some(meeting) = self.meeting().filter(|_| is_reliable) {
            return meeting.poll(&mut wait.seat, item, waker).map(drop);
        }
        // A closure, so that a debug build has its copies of the item on the stack only meanwhile.
        // SAFETY: the channel may have many receivers.
        let mut take = || unsafe { poll_take(chan, &mut wait.place, waker, is_reliable) };
        let poll = take().map(|outcome| *item = outcome.ok());
        match poll.is_pending().then(|| chan.flavor().due()).flatten() {
            Some(due) => wait.alarm.set(due, waker),
            None => wait.alarm.cancel(),
        }
        poll
    }

    /// Stops waiting, and passes on any wake or item that has come.
    #[inline]
    fn cancel(&self, wait: &mut Wait) {
        if let Some(chan) = self.chan() {
            wait.place.leave(chan.waiters::<Receives>());
        }
        if let Some((key, meeting)) = wait.seat.take().zip(self.meeting()) {
            let mut item = None;
            meeting.room.leave(meeting.side, key, &mut item);
            self.put_back(&mut item);
        }
    }
}

/// The future of [`Receiver::recv_async`]. It is `Send` if the items are, and always `Unpin`.
///
/// # Panics
///
/// If it is polled after it has completed.
#[must_use = "a future receives nothing unless it is awaited"]
pub struct RecvFuture<'a, T> {
    receiver: &'a Receiver<T>,
    wait: Wait,
}

impl<T> RecvFuture<'_, T> {
    #[inline]
    fn poll_into(&mut self, item: &mut Option<T>, waker: &Waker) -> Poll<()> {
        assert!(!self.wait.is_over, "{POLLED_AGAIN}");
        let poll = self.receiver.poll_take(&mut self.wait, item, waker, true);
        self.wait.is_over = poll.is_ready();
        poll
    }
}

impl<T> Future for RecvFuture<'_, T> {
    type Output = Result<T, RecvError>;

    #[inline]
    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        let mut item = None;
        ready!(self.get_mut().poll_into(&mut item, context.waker()));
        Poll::Ready(item.ok_or(RecvError))
    }
}

impl<T> Drop for RecvFuture<'_, T> {
    #[inline]
    fn drop(&mut self) {
        self.receiver.cancel(&mut self.wait);
    }
}

impl<T> fmt::Debug for RecvFuture<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad("RecvFuture { .. }")
    }
}

/// The future of [`Receiver::recv_batch_async`]. It is `Send` if the items are, and always `Unpin`.
///
/// # Panics
///
/// If it is polled after it has completed.
#[must_use = "a future receives nothing unless it is awaited"]
pub struct RecvBatchFuture<'a, T> {
    first: RecvFuture<'a, T>,
    items: &'a mut Vec<T>,
    max: usize,
}

impl<T> Future for RecvBatchFuture<'_, T> {
    type Output = Result<usize, RecvError>;

    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        let Self { first, items, max } = self.get_mut();
        if *max == 0 {
            assert!(!std::mem::replace(&mut first.wait.is_over, true), "{POLLED_AGAIN}");
            return Poll::Ready(Ok(0));
        }
        let mut item = None;
        ready!(first.poll_into(&mut item, context.waker()));
        let Some(item) = item else { return Poll::Ready(Err(RecvError)) };
        items.push(item);
        let chan = first.receiver.queue().map(ringway_channel::chan_of);
        // SAFETY: the channel may have many receivers.
        let more = chan.map(|chan| unsafe { chan.take_batch(items, *max - 1, Budget::SPENT) });
        Poll::Ready(Ok(1 + more.unwrap_or(0)))
    }
}

impl<T> fmt::Debug for RecvBatchFuture<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad("RecvBatchFuture { .. }")
    }
}
