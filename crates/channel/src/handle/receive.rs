//! A receiver's calls.
//!
//! A receiver that is alone on its side is not `Sync`, and its futures borrow it exclusively. That is what
//! each `unsafe` here relies on.

use std::fmt;
use std::sync::mpsc::{RecvError, RecvTimeoutError, TryRecvError};
use std::task::{Context, Poll, Waker};
use std::time::{Duration, Instant};

use ringway_primitives::cold_path;

use crate::wait::{Interest, deadline_after};
use crate::{
    Chan, Drain, End, Flavor, IntoIter, Iter, Many, One, ReceiverHandle, Receives, RecvBatchFuture,
    RecvFuture, RecvHalf, TryIter, blocking, recv_batch,
};

impl<T, F: Flavor<Item = T>, N> End<F, N, Receives> {
    /// Receives the oldest item. It **blocks** while the channel is empty.
    ///
    /// It fails once the channel is closed and no item is left.
    ///
    /// ```
    /// let (sender, receiver) = ringway_mpmc::channel::bounded(4);
    /// sender.send("last words").unwrap();
    /// drop(sender);
    /// assert_eq!(receiver.recv(), Ok("last words"));
    /// assert!(receiver.recv().is_err());
    /// ```
    #[inline]
    pub fn recv(&self) -> Result<T, RecvError> {
        // SAFETY: see the module's comment.
        if let Some(item) = unsafe { self.chan.fast_recv() } {
            return Ok(item);
        }
        cold_path();
        blocking::recv(self)
    }

    /// Receives the oldest item, or says that the channel is empty, or closed and empty.
    ///
    /// The answer is exact. The call does not block, and has the progress guarantee of the queue's
    /// `pop` unless it has a sender to wake. It never steps aside for a waiting receiver.
    ///
    /// ```
    /// use ringway_mpmc::channel::{TryRecvError, bounded};
    ///
    /// let (_sender, receiver) = bounded::<u8>(1);
    /// assert_eq!(receiver.try_recv(), Err(TryRecvError::Empty));
    /// ```
    #[inline]
    pub fn try_recv(&self) -> Result<T, TryRecvError> {
        // SAFETY: see the module's comment.
        if let Some(item) = unsafe { self.chan.fast_take() } {
            return Ok(item);
        }
        cold_path();
        blocking::try_recv(self)
    }

    /// Like [`recv`](Self::recv), but **blocks** for at most `timeout`.
    ///
    /// Even with no time left it tries once. A timeout too long to represent is no limit.
    #[inline]
    pub fn recv_timeout(&self, timeout: Duration) -> Result<T, RecvTimeoutError> {
        blocking::recv_by(self, || deadline_after(timeout))
    }

    /// Like [`recv`](Self::recv), but **blocks** no later than `deadline`.
    #[inline]
    pub fn recv_deadline(&self, deadline: Instant) -> Result<T, RecvTimeoutError> {
        blocking::recv_by(self, || Some(deadline))
    }

    /// Appends up to `max` of the oldest items to `items`, and returns how many.
    ///
    /// It **blocks** until there is at least one, unless `max` is 0, and fails as
    /// [`recv`](Self::recv) does.
    ///
    /// ```
    /// let (sender, receiver) = ringway_mpmc::channel::bounded(4);
    /// sender.send_batch(&mut [1, 2, 3].into()).unwrap();
    /// let mut items = Vec::new();
    /// assert_eq!(receiver.recv_batch(&mut items, 2), Ok(2));
    /// ```
    pub fn recv_batch(&self, items: &mut Vec<T>, max: usize) -> Result<usize, RecvError> {
        // SAFETY: see the module's comment.
        unsafe { recv_batch(&*self.chan, self, items, max) }
    }

    /// Receives the oldest item, or has the task woken when there may be one. It is for futures that
    /// are written by hand, and only the waker of the latest call is kept.
    ///
    /// The caller is free never to call again, so waking it does not stand in for waking another
    /// receiver. With many idle receivers, `recv_async` or `into_stream` costs fewer wakes.
    ///
    /// ```
    /// # futures_executor::block_on(async {
    /// let (sender, mut receiver) = ringway_mpmc::channel::bounded(1);
    /// sender.send(7).unwrap();
    /// assert_eq!(std::future::poll_fn(|context| receiver.poll_recv(context)).await, Ok(7));
    /// # });
    /// ```
    #[inline]
    pub fn poll_recv(&mut self, context: &mut Context<'_>) -> Poll<Result<T, RecvError>> {
        self.poll_next_item(Interest::Shared, context.waker()).map(|item| item.ok_or(RecvError))
    }

    /// An iterator that **blocks** for each item, and ends when the channel is closed and empty.
    pub fn iter(&self) -> Iter<'_, Self> {
        Iter::__new(self)
    }

    /// An iterator that ends as soon as the channel is empty. It does not block.
    ///
    /// ```
    /// let (sender, receiver) = ringway_mpmc::channel::bounded(4);
    /// sender.send(1).unwrap();
    /// assert!(receiver.try_iter().eq([1]));
    /// ```
    pub fn try_iter(&self) -> TryIter<'_, Self> {
        TryIter::__new(self)
    }

    /// An iterator over at most as many items as are queued now, so it ends however fast more come. It
    /// does not block, and takes an item only when it is asked for one.
    ///
    /// ```
    /// let (sender, receiver) = ringway_mpmc::channel::bounded(4);
    /// sender.send(1).unwrap();
    /// receiver.drain().for_each(|item| sender.send(item + 1).unwrap());
    /// assert_eq!(receiver.try_recv(), Ok(2));
    /// ```
    pub fn drain(&self) -> Drain<'_, Self> {
        Drain::__new(self, self.len())
    }

    /// Turns the receiver into a stream that takes one wake for each item. It needs the `stream`
    /// feature.
    ///
    /// Like a future, and unlike the receiver as a stream, it may be given the only wake: poll it
    /// again, or drop it, which passes the wake on.
    ///
    /// ```
    /// let (sender, receiver) = ringway_mpmc::channel::bounded(4);
    /// sender.send(1).unwrap();
    /// drop(sender);
    /// assert!(futures_executor::block_on_stream(receiver.into_stream()).eq([1]));
    /// ```
    #[cfg(feature = "stream")]
    pub fn into_stream(mut self) -> crate::RecvStream<Self> {
        self.stream.cancel(&*self.chan);
        crate::RecvStream::__new(self)
    }
}

impl<T, F: Flavor<Item = T>> End<F, Many, Receives> {
    /// Like [`recv`](Self::recv), but suspends the task while the channel is empty. It works on any
    /// executor, and a poll never yields or sleeps its thread.
    ///
    /// If the future is dropped before it completes, no item is lost. While it is pending it may be
    /// given the only wake, so poll it again or drop it.
    #[inline]
    pub fn recv_async(&self) -> RecvFuture<'_, Chan<F>> {
        // SAFETY: the side may have many receivers.
        unsafe { RecvFuture::__new(&*self.chan) }
    }

    /// Like [`recv_batch`](Self::recv_batch), but suspends the task while the channel is empty.
    ///
    /// If the future is dropped before it completes, it has taken nothing.
    ///
    /// ```
    /// # futures_executor::block_on(async {
    /// let (sender, receiver) = ringway_mpmc::channel::bounded(4);
    /// sender.send_batch_async(&mut [1, 2].into()).await.unwrap();
    /// let mut items = Vec::new();
    /// assert_eq!(receiver.recv_batch_async(&mut items, 8).await, Ok(2));
    /// # });
    /// ```
    #[inline]
    pub fn recv_batch_async<'a>(
        &'a self,
        items: &'a mut Vec<T>,
        max: usize,
    ) -> RecvBatchFuture<'a, Chan<F>> {
        RecvBatchFuture::__new(self.recv_async(), items, max)
    }
}

/// The only receiver is not `Sync`, so its futures borrow it exclusively in order to be `Send`.
impl<T, F: Flavor<Item = T>> End<F, One, Receives> {
    /// Like [`recv`](Self::recv), but suspends the task while the channel is empty. It works on any
    /// executor, and a poll never yields or sleeps its thread.
    ///
    /// If the future is dropped before it completes, no item is lost.
    #[inline]
    pub fn recv_async(&mut self) -> RecvFuture<'_, Chan<F>> {
        // SAFETY: see the module's comment.
        unsafe { RecvFuture::__new(&*self.chan) }
    }

    /// Like [`recv_batch`](Self::recv_batch), but suspends the task while the channel is empty.
    ///
    /// If the future is dropped before it completes, it has taken nothing.
    #[inline]
    pub fn recv_batch_async<'a>(
        &'a mut self,
        items: &'a mut Vec<T>,
        max: usize,
    ) -> RecvBatchFuture<'a, Chan<F>> {
        RecvBatchFuture::__new(self.recv_async(), items, max)
    }
}

#[doc(hidden)]
impl<F: Flavor, N> ReceiverHandle for End<F, N, Receives> {
    type Item = F::Item;

    #[inline]
    fn next_blocking(&self) -> Option<F::Item> {
        self.recv().ok()
    }

    #[inline]
    fn next_now(&self) -> Option<F::Item> {
        self.try_recv().ok()
    }

    #[inline]
    fn poll_next_item(&mut self, interest: Interest, waker: &Waker) -> Poll<Option<F::Item>> {
        // SAFETY: the receiver is borrowed exclusively.
        unsafe { self.stream.poll(&*self.chan, interest, waker) }
    }

    fn has_ended(&self) -> bool {
        self.stream.has_ended()
    }

    fn describe(&self, name: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(F::PREFIX)?;
        f.debug_tuple(name).field(self).finish()
    }
}

impl<'a, F: Flavor, N> IntoIterator for &'a End<F, N, Receives> {
    type Item = F::Item;
    type IntoIter = Iter<'a, End<F, N, Receives>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<F: Flavor, N> IntoIterator for End<F, N, Receives> {
    type Item = F::Item;
    type IntoIter = IntoIter<Self>;

    fn into_iter(self) -> Self::IntoIter {
        IntoIter::__new(self)
    }
}

/// Yields items until the channel is closed and empty. It waits as
/// [`poll_recv`](End::poll_recv) does, so one that is left alone holds up no other receiver.
#[cfg(feature = "stream")]
impl<F: Flavor, N> futures_core::Stream for End<F, N, Receives> {
    type Item = F::Item;

    #[inline]
    fn poll_next(
        self: std::pin::Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<F::Item>> {
        self.get_mut().poll_next_item(Interest::Shared, context.waker())
    }
}

#[cfg(feature = "stream")]
impl<F: Flavor, N> futures_core::FusedStream for End<F, N, Receives> {
    fn is_terminated(&self) -> bool {
        self.stream.has_ended()
    }
}
