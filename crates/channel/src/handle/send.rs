//! A sender's calls.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use crate::common::{SendError, SendTimeoutError, TrySendError};
use crate::wait::Limit;
use crate::{Channel, ClosedFuture, End, Evicts, Many, One, Sends, Side};
use crate::{SendBatch, SendBatchFuture, SendFuture, with_front};

impl<T, C: Channel<Item = T>, N> End<C, N, Sends> {
    /// Sends an item. It **blocks** while the channel is full or, in a rendezvous, until a receiver takes
    /// the item.
    ///
    /// It hands the item back if the channel is closed. No send drops any item, and one that finds room
    /// and nobody waiting adds no lock or system call to the queue's `push`.
    ///
    /// ```
    /// let (sender, receiver) = ringway_mpmc::channel::bounded(1);
    /// std::thread::spawn(move || (1..=10).try_for_each(|item| sender.send(item)));
    /// assert_eq!(receiver.iter().sum::<i32>(), 55);
    /// ```
    #[inline]
    pub fn send(&self, value: T) -> Result<(), C::SendError<T>> {
        self.link.send(value, || Limit::Never, (SendError, SendError))
    }

    /// Sends an item, or hands it back if the channel is full or closed. In a rendezvous it succeeds only if
    /// a receiver is waiting.
    ///
    /// The answer is exact. The call does not block, and has the progress guarantee of the queue's
    /// `push` unless it has a receiver to wake. It never steps aside for a waiting sender.
    ///
    /// ```
    /// use ringway_mpmc::channel::{TrySendError, bounded};
    ///
    /// let (sender, _receiver) = bounded(1);
    /// assert_eq!([sender.try_send(1), sender.try_send(2)], [Ok(()), Err(TrySendError::Full(2))]);
    /// ```
    #[inline]
    pub fn try_send(&self, value: T) -> Result<(), C::TrySendError> {
        self.link.send(value, || Limit::Now, (TrySendError::Full, TrySendError::Disconnected))
    }

    /// Like [`send`](Self::send), but **blocks** for at most `timeout`.
    ///
    /// Even with no time left it tries once. A timeout too long to represent is no limit.
    pub fn send_timeout(&self, value: T, timeout: Duration) -> Result<(), C::SendTimeoutError> {
        self.send_by(value, Limit::After(timeout))
    }

    /// Like [`send`](Self::send), but **blocks** no later than `deadline`.
    pub fn send_deadline(&self, value: T, deadline: Instant) -> Result<(), C::SendTimeoutError> {
        self.send_by(value, Limit::Until(deadline))
    }

    /// Sends all of `items`, in order, and returns how many. It **blocks** whenever the channel is
    /// full, and other senders' items may come between.
    ///
    /// If the channel is closed first, the items not yet sent stay in `items`.
    ///
    /// ```
    /// let (sender, receiver) = ringway_mpmc::channel::bounded(4);
    /// assert_eq!(sender.send_batch(&mut [1, 2, 3].into()), Ok(3));
    /// assert_eq!(receiver.len(), 3);
    /// ```
    pub fn send_batch(&self, items: &mut VecDeque<T>) -> Result<usize, C::SendError<()>> {
        let total = items.len();
        while !items.is_empty() {
            if self.link.send_run(items) == 0 {
                let sent = with_front(items, false, |item| self.link.block(item, &Limit::Never));
                sent.map_err(|_| SendError(()))?;
            }
        }
        Ok(total)
    }

    #[inline(always)]
    fn send_by(&self, value: T, limit: Limit) -> Result<(), C::SendTimeoutError> {
        self.link.send(value, || limit, (SendTimeoutError::Timeout, SendTimeoutError::Disconnected))
    }
}

impl<T, C: Channel<Item = T, Flavor: Evicts>> End<C, Many, Sends> {
    /// Sends an item at once. If the channel is full, its oldest item makes room and is returned. mpmc and
    /// any-channel have this call.
    ///
    /// It hands the item back if the channel is closed. It does not block, but **may wait** for a call
    /// that is halfway through the slot. It may overtake senders that are waiting.
    ///
    /// ```
    /// let (sender, receiver) = ringway_mpmc::channel::bounded(2);
    /// assert_eq!([1, 2, 3].map(|item| sender.force_send(item)), [Ok(None), Ok(None), Ok(Some(1))]);
    /// assert!(receiver.try_iter().eq([2, 3]));
    /// ```
    pub fn force_send(&self, value: T) -> Result<Option<T>, C::SendError<T>> {
        let evicted = self.link.queue().flavor.force_push(value).map_err(SendError)?;
        self.link.queue().announce(Side::Senders, 1);
        Ok(evicted)
    }
}

impl<T, C: Channel<Item = T>> End<C, Many, Sends> {
    /// Like [`send`](Self::send), but suspends the task while the channel is full. It works on any
    /// executor, and a poll never yields or sleeps its thread.
    ///
    /// If the future is dropped before it completes, the item is dropped with it and has not been
    /// sent, unless a receiver at a rendezvous has taken it. While it is pending it may be given the only
    /// wake, so poll it again or drop it.
    ///
    /// ```
    /// # futures_executor::block_on(async {
    /// let (sender, receiver) = ringway_mpmc::channel::bounded(1);
    /// sender.send_async(7).await.unwrap();
    /// assert_eq!(receiver.recv_async().await, Ok(7));
    /// # });
    /// ```
    pub fn send_async(&self, value: T) -> SendFuture<'_, C> {
        SendFuture::new(&self.link, Some(value), &mut [])
    }

    /// Like [`send_batch`](Self::send_batch), but suspends the task whenever the channel is full.
    ///
    /// If the future is dropped before it completes, the items not yet sent stay in `items`.
    pub fn send_batch_async<'a>(&'a self, items: &'a mut VecDeque<T>) -> SendBatchFuture<'a, C> {
        SendBatchFuture::new(&self.link, SendBatch::new(items.len()), items)
    }

    /// A future that finishes once the channel is closed, or every receiver has been dropped. It takes no
    /// wake from a send.
    ///
    /// ```
    /// let (sender, receiver) = ringway_mpmc::channel::bounded::<u8>(1);
    /// std::thread::spawn(move || drop(receiver));
    /// futures_executor::block_on(sender.closed());
    /// ```
    pub fn closed(&self) -> ClosedFuture<'_, C> {
        ClosedFuture::new(&self.link, (), &mut [])
    }
}

/// The only sender is not `Sync`, so its futures borrow it exclusively in order to be `Send`.
impl<T, C: Channel<Item = T>> End<C, One, Sends> {
    /// Like [`send`](Self::send), but suspends the task while the channel is full. It works on any
    /// executor, and a poll never yields or sleeps its thread.
    ///
    /// If the future is dropped before it completes, the item is dropped with it and has not been
    /// sent.
    pub fn send_async(&mut self, value: T) -> SendFuture<'_, C> {
        SendFuture::new(&self.link, Some(value), &mut [])
    }

    /// Like [`send_batch`](Self::send_batch), but suspends the task whenever the channel is full.
    ///
    /// If the future is dropped before it completes, the items not yet sent stay in `items`.
    pub fn send_batch_async<'a>(
        &'a mut self,
        items: &'a mut VecDeque<T>,
    ) -> SendBatchFuture<'a, C> {
        SendBatchFuture::new(&self.link, SendBatch::new(items.len()), items)
    }

    /// A future that finishes once the channel is closed, or the receiver has been dropped.
    pub fn closed(&mut self) -> ClosedFuture<'_, C> {
        ClosedFuture::new(&self.link, (), &mut [])
    }
}
