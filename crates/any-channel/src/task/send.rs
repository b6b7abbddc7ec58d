//! Sending from a task.

use std::collections::VecDeque;
use std::fmt;
use std::pin::Pin;
use std::task::{Context, Poll, Waker, ready};

use ringway_channel::{Sends, poll_put};
use ringway_primitives::pause::Budget;

use super::{POLLED_AGAIN, Wait};
use crate::{SendError, Sender};

impl<T> Sender<T> {
    /// Like [`send`](Self::send), but suspends the task instead of blocking. It works on any executor.
    ///
    /// If the future is dropped before it completes, the item is dropped with it and has not been
    /// sent, except in [a rendezvous](crate#what-a-rendezvous-cannot-promise). While it is pending it
    /// may be given the only wake, so poll it again or drop it.
    ///
    /// ```
    /// let (sender, receiver) = ringway_any_channel::bounded(0);
    /// std::thread::spawn(move || futures_executor::block_on(sender.send_async(7)));
    /// assert_eq!(receiver.recv(), Ok(7));
    /// ```
    #[inline]
    pub fn send_async(&self, msg: T) -> SendFuture<'_, T> {
        SendFuture { sender: self, wait: Wait::default(), item: Some(msg) }
    }

    /// Like [`send_batch`](Self::send_batch), but suspends the task instead of blocking.
    ///
    /// If the future is dropped before it completes, the items not yet sent stay in `items`.
    pub fn send_batch_async<'a>(&'a self, items: &'a mut VecDeque<T>) -> SendBatchFuture<'a, T> {
        let next = SendFuture { sender: self, wait: Wait::default(), item: None };
        SendBatchFuture { total: items.len(), items, next, has_next: false }
    }

    /// Sends `item`, or waits. `Ready(false)` leaves it unsent, since the channel is closed.
    #[inline]
    pub(super) fn poll_send(
        &self,
        wait: &mut Wait,
        item: &mut Option<T>,
        waker: &Waker,
    ) -> Poll<bool> {
        match self.meeting() {
            Some(meeting) => meeting.poll(&mut wait.seat, item, waker),
            // SAFETY: the channel may have many senders.
            None => unsafe { poll_put(self.chan(), &mut wait.place, item, waker) },
        }
    }

    /// Stops waiting, and brings an item that is still on offer back to `item`.
    #[inline]
    pub(super) fn cancel(&self, wait: &mut Wait, item: &mut Option<T>) {
        wait.place.leave(self.chan().waiters::<Sends>());
        if let Some((key, meeting)) = wait.seat.take().zip(self.meeting()) {
            meeting.room.leave(meeting.side, key, item);
        }
    }
}

/// The future of [`Sender::send_async`]. It is `Send` if the item is, and always `Unpin`.
///
/// # Panics
///
/// If it is polled after it has completed.
#[must_use = "a future sends nothing unless it is awaited"]
pub struct SendFuture<'a, T> {
    sender: &'a Sender<T>,
    wait: Wait,
    item: Option<T>,
}

impl<T> Unpin for SendFuture<'_, T> {}

impl<T> Future for SendFuture<'_, T> {
    type Output = Result<(), SendError<T>>;

    #[inline]
    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        let Self { sender, wait, item } = self.get_mut();
        assert!(!wait.is_over, "{POLLED_AGAIN}");
        ready!(sender.poll_send(wait, item, context.waker()));
        wait.is_over = true;
        Poll::Ready(item.take().map_or(Ok(()), |value| Err(SendError(value))))
    }
}

impl<T> Drop for SendFuture<'_, T> {
    #[inline]
    fn drop(&mut self) {
        self.sender.cancel(&mut self.wait, &mut self.item);
    }
}

impl<T> fmt::Debug for SendFuture<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad("SendFuture { .. }")
    }
}

/// The future of [`Sender::send_batch_async`]. It is `Send` if the items are, and always `Unpin`.
///
/// # Panics
///
/// If it is polled after it has completed.
#[must_use = "a future sends nothing unless it is awaited"]
pub struct SendBatchFuture<'a, T> {
    items: &'a mut VecDeque<T>,
    total: usize,
    /// The send of the first item that found no room.
    next: SendFuture<'a, T>,
    has_next: bool,
}

impl<T> SendBatchFuture<'_, T> {
    fn take_next_back(&mut self) {
        let SendFuture { sender, wait, item } = &mut self.next;
        sender.cancel(wait, item);
        item.take().into_iter().for_each(|unsent| self.items.push_front(unsent));
    }
}

impl<T> Future for SendBatchFuture<'_, T> {
    type Output = Result<usize, SendError<()>>;

    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        let this = self.get_mut();
        let (SendFuture { sender, wait, item }, mut is_open) = (&mut this.next, true);
        assert!(!wait.is_over, "{POLLED_AGAIN}");
        while is_open && (this.has_next || !this.items.is_empty()) {
            if this.has_next {
                is_open = ready!(sender.poll_send(wait, item, context.waker()));
                this.has_next = false;
            } else if !sender.chan().admits::<Sends>()
                // SAFETY: the channel may have many senders.
                || unsafe { sender.chan().put_batch(this.items, Budget::FULL) } == 0
            {
                this.has_next = true;
                *item = this.items.pop_front();
            }
        }
        wait.is_over = true;
        this.take_next_back();
        Poll::Ready(if is_open { Ok(this.total) } else { Err(SendError(())) })
    }
}

impl<T> Drop for SendBatchFuture<'_, T> {
    fn drop(&mut self) {
        self.take_next_back();
    }
}

impl<T> fmt::Debug for SendBatchFuture<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad("SendBatchFuture { .. }")
    }
}
