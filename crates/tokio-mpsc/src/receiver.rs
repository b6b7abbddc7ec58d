//! The receivers.

use std::fmt;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc as typed;
use std::task::{Context, Poll, ready};

use ringway_channel::{End, One, Receives, chan_of, recv_run};

use crate::error::TryRecvError;
use crate::queue::Queue;
use crate::runtime::{assert_may_block, cooperative, within_budget};

/// The one end that receives: a [`Receiver`](crate::Receiver) or an
/// [`UnboundedReceiver`](crate::UnboundedReceiver).
///
/// The channel *ends* when it is closed, its items have been received, and no permit is left. Dropping
/// the receiver closes the channel and drops the queued items.
pub struct Receiver<T, const BOUNDED: bool>(pub(crate) End<Queue<T, BOUNDED>, One, Receives>);

// SAFETY: every call that pops takes `&mut self`. The others read only what senders may read too.
unsafe impl<T: Send, const BOUNDED: bool> Sync for Receiver<T, BOUNDED> {}

impl<T, const BOUNDED: bool> Receiver<T, BOUNDED> {
    /// Waits for the next item. `None` means that the channel has ended.
    ///
    /// # Cancel safety
    ///
    /// A future that is dropped unfinished has received nothing.
    #[inline]
    pub fn recv(&mut self) -> impl Future<Output = Option<T>> {
        cooperative(self.0.recv_async(), Result::ok)
    }

    /// Waits for an item, appends up to `limit` to `buffer`, and returns how many. That is 0 only if
    /// `limit` is, or the channel has ended. It is cancel safe, like [`recv`](Self::recv).
    #[inline]
    pub async fn recv_many(&mut self, buffer: &mut Vec<T>, limit: usize) -> usize {
        cooperative(self.0.recv_batch_async(buffer, limit), |count| count.unwrap_or(0)).await
    }

    /// Receives an item if one is queued. It never says `Empty` wrongly, so it **may wait** for a sender
    /// that is paused halfway through a send.
    #[inline]
    pub fn try_recv(&mut self) -> Result<T, TryRecvError> {
        self.0.try_recv().map_err(|error| match error {
            typed::TryRecvError::Empty => TryRecvError::Empty,
            typed::TryRecvError::Disconnected => TryRecvError::Disconnected,
        })
    }

    /// Like [`recv`](Self::recv), but **blocks** the thread.
    ///
    /// # Panics
    ///
    /// If the thread is running tokio's tasks.
    #[track_caller]
    pub fn blocking_recv(&mut self) -> Option<T> {
        assert_may_block();
        self.0.recv().ok()
    }

    /// Like [`recv_many`](Self::recv_many), but **blocks** the thread.
    ///
    /// # Panics
    ///
    /// If the thread is running tokio's tasks.
    #[track_caller]
    pub fn blocking_recv_many(&mut self, buffer: &mut Vec<T>, limit: usize) -> usize {
        assert_may_block();
        self.0.recv_batch(buffer, limit).unwrap_or(0)
    }

    /// [`recv`](Self::recv) for a hand-written future. After `Pending`, the waker of the latest poll is
    /// woken when it is worth polling again.
    #[inline]
    pub fn poll_recv(&mut self, cx: &mut Context<'_>) -> Poll<Option<T>> {
        within_budget(cx, |cx| self.0.poll_recv(cx).map(Result::ok))
    }

    /// [`recv_many`](Self::recv_many) for a hand-written future, like [`poll_recv`](Self::poll_recv).
    pub fn poll_recv_many(
        &mut self,
        cx: &mut Context<'_>,
        buffer: &mut Vec<T>,
        limit: usize,
    ) -> Poll<usize> {
        within_budget(cx, |cx| {
            let Some(more) = limit.checked_sub(1) else { return Poll::Ready(0) };
            let Ok(first) = ready!(self.0.poll_recv(cx)) else { return Poll::Ready(0) };
            buffer.push(first);
            Poll::Ready(1 + recv_run(&self.0, buffer, more))
        })
    }

    /// Makes later sends and reservations fail, and wakes those that wait. Permits that are out can still
    /// be used, so receive until `None` to get every item.
    pub fn close(&mut self) {
        if BOUNDED {
            self.queue().room.close();
            chan_of(&self.0).control.announce_closed();
        } else {
            self.0.close();
        }
    }

    /// Whether [`close`](Self::close) has been called, or every sender dropped. Items may remain.
    /// **Wait-free.**
    pub fn is_closed(&self) -> bool {
        self.queue().refuses_sends()
    }

    /// Whether no items are queued: a snapshot. **Wait-free.**
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The number of queued items: a snapshot. **Wait-free.**
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// The number of senders: a snapshot. **Wait-free.**
    pub fn sender_strong_count(&self) -> usize {
        self.0.sender_count()
    }

    /// The number of weak senders: a snapshot. **Wait-free.**
    pub fn sender_weak_count(&self) -> usize {
        self.queue().weak_senders.load(Relaxed)
    }

    #[inline(always)]
    pub(crate) fn queue(&self) -> &Queue<T, BOUNDED> {
        &chan_of(&self.0).flavor
    }
}

impl<T> Receiver<T, true> {
    /// The room that items and permits leave: a snapshot. **Wait-free.**
    pub fn capacity(&self) -> usize {
        self.queue().room.free()
    }

    /// The capacity that the channel was made with. **Wait-free.**
    pub fn max_capacity(&self) -> usize {
        self.queue().room.capacity()
    }
}

impl<T, const BOUNDED: bool> fmt::Debug for Receiver<T, BOUNDED> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
