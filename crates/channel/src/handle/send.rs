//! A sender's calls.
//!
//! A sender that is alone on its side is not `Sync`, and its futures borrow it exclusively. That is what
//! each `unsafe` here relies on.

use std::collections::VecDeque;
use std::sync::mpsc::{SendError, TrySendError};
use std::time::{Duration, Instant};

use ringway_primitives::cold_path;

use crate::common::SendTimeoutError;
use crate::wait::deadline_after;
use crate::{
    Chan, ClosedFuture, End, Flavor, Many, One, SendBatchFuture, SendFuture, SenderHandle, Sends,
    blocking, send_batch,
};

impl<T, F: Flavor<Item = T>, N> End<F, N, Sends> {
    /// Sends an item. It **blocks** while the channel is full.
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
    pub fn send(&self, value: T) -> Result<(), SendError<T>> {
        // SAFETY: see the module's comment.
        let Err(value) = (unsafe { self.chan.fast_put_in_turn(value) }) else { return Ok(()) };
        cold_path();
        blocking::send(self, value)
    }

    /// Sends an item, or hands it back if the channel is full or closed.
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
    pub fn try_send(&self, value: T) -> Result<(), TrySendError<T>> {
        // SAFETY: see the module's comment.
        let Err(value) = (unsafe { self.chan.fast_put(value) }) else { return Ok(()) };
        cold_path();
        blocking::try_send(self, value)
    }

    /// Like [`send`](Self::send), but **blocks** for at most `timeout`.
    ///
    /// Even with no time left it tries once. A timeout too long to represent is no limit.
    #[inline]
    pub fn send_timeout(&self, value: T, timeout: Duration) -> Result<(), SendTimeoutError<T>> {
        blocking::send_by(self, &mut Some(value), || deadline_after(timeout))
    }

    /// Like [`send`](Self::send), but **blocks** no later than `deadline`.
    #[inline]
    pub fn send_deadline(&self, value: T, deadline: Instant) -> Result<(), SendTimeoutError<T>> {
        blocking::send_by(self, &mut Some(value), || Some(deadline))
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
    pub fn send_batch(&self, items: &mut VecDeque<T>) -> Result<usize, SendError<()>> {
        // SAFETY: see the module's comment.
        unsafe { send_batch(&*self.chan, self, items) }
    }

    /// Turns the sender into a `futures_sink::Sink`. It needs the `sink` feature.
    ///
    /// ```
    /// use futures_util::SinkExt;
    ///
    /// let (sender, receiver) = ringway_mpmc::channel::bounded(4);
    /// let mut sink = sender.into_sink();
    /// futures_executor::block_on(async {
    ///     sink.send(7).await.unwrap();
    ///     sink.close().await.unwrap();
    /// });
    /// assert!(receiver.iter().eq([7]));
    /// ```
    #[cfg(feature = "sink")]
    pub fn into_sink(self) -> crate::SendSink<Self> {
        crate::SendSink::__new(self)
    }
}

impl<T, F: Flavor<Item = T>> End<F, Many, Sends> {
    /// Like [`send`](Self::send), but suspends the task while the channel is full. It works on any
    /// executor, and a poll never yields or sleeps its thread.
    ///
    /// If the future is dropped before it completes, the item is dropped with it and has not been
    /// sent. While it is pending it may be given the only wake, so poll it again or drop it.
    ///
    /// ```
    /// # futures_executor::block_on(async {
    /// let (sender, receiver) = ringway_mpmc::channel::bounded(1);
    /// sender.send_async(7).await.unwrap();
    /// assert_eq!(receiver.recv_async().await, Ok(7));
    /// # });
    /// ```
    #[inline]
    pub fn send_async(&self, value: T) -> SendFuture<'_, Chan<F>> {
        // SAFETY: the side may have many senders.
        unsafe { SendFuture::__new(&*self.chan, value) }
    }

    /// Like [`send_batch`](Self::send_batch), but suspends the task whenever the channel is full.
    ///
    /// If the future is dropped before it completes, the items not yet sent stay in `items`.
    #[inline]
    pub fn send_batch_async<'a>(
        &'a self,
        items: &'a mut VecDeque<T>,
    ) -> SendBatchFuture<'a, Chan<F>> {
        // SAFETY: the side may have many senders.
        unsafe { SendBatchFuture::__new(&*self.chan, items) }
    }

    /// A future that finishes once the channel is closed, or every receiver has been dropped. It takes no
    /// wake from a send.
    ///
    /// ```
    /// let (sender, receiver) = ringway_mpmc::channel::bounded::<u8>(1);
    /// std::thread::spawn(move || drop(receiver));
    /// futures_executor::block_on(sender.closed());
    /// ```
    pub fn closed(&self) -> ClosedFuture<'_, F> {
        ClosedFuture::new(&self.chan)
    }
}

/// The only sender is not `Sync`, so its futures borrow it exclusively in order to be `Send`.
impl<T, F: Flavor<Item = T>> End<F, One, Sends> {
    /// Like [`send`](Self::send), but suspends the task while the channel is full. It works on any
    /// executor, and a poll never yields or sleeps its thread.
    ///
    /// If the future is dropped before it completes, the item is dropped with it and has not been
    /// sent.
    #[inline]
    pub fn send_async(&mut self, value: T) -> SendFuture<'_, Chan<F>> {
        // SAFETY: see the module's comment.
        unsafe { SendFuture::__new(&*self.chan, value) }
    }

    /// Like [`send_batch`](Self::send_batch), but suspends the task whenever the channel is full.
    ///
    /// If the future is dropped before it completes, the items not yet sent stay in `items`.
    #[inline]
    pub fn send_batch_async<'a>(
        &'a mut self,
        items: &'a mut VecDeque<T>,
    ) -> SendBatchFuture<'a, Chan<F>> {
        // SAFETY: see the module's comment.
        unsafe { SendBatchFuture::__new(&*self.chan, items) }
    }

    /// A future that finishes once the channel is closed, or the receiver has been dropped.
    pub fn closed(&mut self) -> ClosedFuture<'_, F> {
        ClosedFuture::new(&self.chan)
    }
}

#[doc(hidden)]
// SAFETY: the owner of a sender that is alone on its side is that side's only caller.
unsafe impl<F: Flavor, N> SenderHandle for End<F, N, Sends> {
    type Half = Chan<F>;

    #[inline]
    fn half(&self) -> &Chan<F> {
        &self.chan
    }
}
