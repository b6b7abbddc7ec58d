//! A receiver's calls.

use std::task::{Context, Poll};
use std::time::{Duration, Instant};

use crate::common::{RecvError, RecvTimeoutError, TryRecvError};
use crate::wait::{Interest, Limit};
use crate::{Channel, Drain, End, Iter, Many, One, Receives, TryIter};
use crate::{RecvBatch, RecvBatchFuture, RecvFuture};

impl<T, C: Channel<Item = T>, N> End<C, N, Receives> {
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
    pub fn recv(&self) -> Result<T, C::RecvError> {
        self.link.recv(|| Limit::Never, || [RecvError, RecvError])
    }

    /// Receives the oldest item, or says that the channel is empty, or closed and empty. In a rendezvous it
    /// succeeds only if a sender is waiting.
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
    pub fn try_recv(&self) -> Result<T, C::TryRecvError> {
        self.link.recv(|| Limit::Now, || [TryRecvError::Empty, TryRecvError::Disconnected])
    }

    /// Like [`recv`](Self::recv), but **blocks** for at most `timeout`.
    ///
    /// Even with no time left it tries once. A timeout too long to represent is no limit.
    pub fn recv_timeout(&self, timeout: Duration) -> Result<T, C::RecvTimeoutError> {
        self.recv_by(Limit::After(timeout))
    }

    /// Like [`recv`](Self::recv), but **blocks** no later than `deadline`.
    pub fn recv_deadline(&self, deadline: Instant) -> Result<T, C::RecvTimeoutError> {
        self.recv_by(Limit::Until(deadline))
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
    pub fn recv_batch(&self, items: &mut Vec<T>, max: usize) -> Result<usize, C::RecvError> {
        let count = self.link.recv_run(items, max);
        if count > 0 || max == 0 {
            return Ok(count);
        }
        let first = &mut None;
        _ = self.link.block(first, &Limit::Never);
        self.link.finish_batch(first, items, max)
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
    pub fn poll_recv(&mut self, context: &mut Context<'_>) -> Poll<Result<T, C::RecvError>> {
        self.poll_item(Interest::Shared, context.waker()).map(|item| item.ok_or(RecvError.into()))
    }

    /// An iterator that **blocks** for each item, and ends when the channel is closed and empty.
    pub fn iter(&self) -> Iter<'_, Self> {
        self.into_iter()
    }

    /// An iterator that ends as soon as the channel is empty. It does not block.
    ///
    /// ```
    /// let (sender, receiver) = ringway_mpmc::channel::bounded(4);
    /// sender.send(1).unwrap();
    /// assert!(receiver.try_iter().eq([1]));
    /// ```
    pub fn try_iter(&self) -> TryIter<'_, Self> {
        TryIter(self)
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
        self.try_iter().fuse().take(self.len())
    }

    #[inline(always)]
    fn recv_by(&self, limit: Limit) -> Result<T, C::RecvTimeoutError> {
        self.link.recv(|| limit, || [RecvTimeoutError::Timeout, RecvTimeoutError::Disconnected])
    }
}

impl<T, C: Channel<Item = T>> End<C, Many, Receives> {
    /// Like [`recv`](Self::recv), but suspends the task while the channel is empty. It works on any
    /// executor, and a poll never yields or sleeps its thread.
    ///
    /// If the future is dropped before it completes, no item is lost. While it is pending it may be
    /// given the only wake, so poll it again or drop it.
    pub fn recv_async(&self) -> RecvFuture<'_, C> {
        RecvFuture::new(&self.link, (), &mut [])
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
    pub fn recv_batch_async<'a>(
        &'a self,
        items: &'a mut Vec<T>,
        max: usize,
    ) -> RecvBatchFuture<'a, C> {
        RecvBatchFuture::new(&self.link, RecvBatch(max), items)
    }
}

/// The only receiver is not `Sync`, so its futures borrow it exclusively in order to be `Send`.
impl<T, C: Channel<Item = T>> End<C, One, Receives> {
    /// Like [`recv`](Self::recv), but suspends the task while the channel is empty. It works on any
    /// executor, and a poll never yields or sleeps its thread.
    ///
    /// If the future is dropped before it completes, no item is lost.
    pub fn recv_async(&mut self) -> RecvFuture<'_, C> {
        RecvFuture::new(&self.link, (), &mut [])
    }

    /// Like [`recv_batch`](Self::recv_batch), but suspends the task while the channel is empty.
    ///
    /// If the future is dropped before it completes, it has taken nothing.
    pub fn recv_batch_async<'a>(
        &'a mut self,
        items: &'a mut Vec<T>,
        max: usize,
    ) -> RecvBatchFuture<'a, C> {
        RecvBatchFuture::new(&self.link, RecvBatch(max), items)
    }
}

/// One attempt to append up to `max` items, which returns how many. It is not a method, since it is not public
/// API.
pub fn recv_run<C: Channel, N>(
    end: &End<C, N, Receives>,
    to: &mut Vec<C::Item>,
    max: usize,
) -> usize {
    end.link.recv_run(to, max)
}
