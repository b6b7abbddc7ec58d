//! A receiver's calls for tasks.

use std::fmt;
use std::pin::Pin;
use std::sync::mpsc::RecvError;
use std::task::{Context, Poll, Waker, ready};

use ringway_primitives::pause::Budget;

use super::call::Call;
use crate::wait::Place;
use crate::{Chan, End, Flavor, Many, One, Receives};

impl<T, F: Flavor<Item = T>> End<F, Many, Receives> {
    /// Like [`recv`](Self::recv), but suspends the task while the channel is empty. It works on any
    /// executor, and a poll never yields or sleeps its thread.
    ///
    /// If the future is dropped before it completes, no item is lost. While it is pending it may be
    /// given the only wake, so poll it again or drop it.
    #[inline]
    pub fn recv_async(&self) -> RecvFuture<'_, F> {
        RecvFuture(Call::new(&self.chan))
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
    ) -> RecvBatchFuture<'a, F> {
        RecvBatchFuture { call: Call::new(&self.chan), items, max }
    }
}

/// The only receiver is not `Sync`, so its futures borrow it exclusively in order to be `Send`.
impl<T, F: Flavor<Item = T>> End<F, One, Receives> {
    /// Like [`recv`](Self::recv), but suspends the task while the channel is empty. It works on any
    /// executor, and a poll never yields or sleeps its thread.
    ///
    /// If the future is dropped before it completes, no item is lost.
    #[inline]
    pub fn recv_async(&mut self) -> RecvFuture<'_, F> {
        RecvFuture(Call::new(&self.chan))
    }

    /// Like [`recv_batch`](Self::recv_batch), but suspends the task while the channel is empty.
    ///
    /// If the future is dropped before it completes, it has taken nothing.
    #[inline]
    pub fn recv_batch_async<'a>(
        &'a mut self,
        items: &'a mut Vec<T>,
        max: usize,
    ) -> RecvBatchFuture<'a, F> {
        RecvBatchFuture { call: Call::new(&self.chan), items, max }
    }
}

impl<T, F: Flavor<Item = T>, N> End<F, N, Receives> {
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
        // SAFETY: the receiver is borrowed exclusively.
        unsafe { poll_take(&self.chan, &mut self.place, context.waker(), false) }
    }
}

/// Receives an item, or waits in `place`.
///
/// # Safety
///
/// As for [`Flavor::try_pop`].
#[inline(always)]
pub unsafe fn poll_take<F: Flavor>(
    chan: &Chan<F>,
    place: &mut Place,
    waker: &Waker,
    is_reliable: bool,
) -> Poll<Result<F::Item, RecvError>> {
    // SAFETY: the caller's promise.
    let take = |budget| unsafe { chan.take(budget) };
    if place.is_new() && chan.admits::<Receives>() {
        if let Some(item) = take(Budget::FULL) {
            return Poll::Ready(Ok(item));
        }
    }
    let mut item = None;
    let attempt = |budget| {
        item = take(budget);
        item.is_some()
    };
    ready!(place.poll::<F, Receives>(chan, waker, is_reliable, attempt));
    Poll::Ready(item.ok_or(RecvError))
}

/// The future of `recv_async`. It is `Send` if the items are, and always `Unpin`.
///
/// # Panics
///
/// If it is polled after it has completed.
#[must_use = "a future receives nothing unless it is awaited"]
pub struct RecvFuture<'a, F: Flavor>(Call<'a, F, Receives>);

impl<F: Flavor> Future for RecvFuture<'_, F> {
    type Output = Result<F::Item, RecvError>;

    #[inline]
    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        // SAFETY: the future has the only receiver to itself, if there is only one.
        self.get_mut()
            .0
            .poll(|chan, place| unsafe { poll_take(chan, place, context.waker(), true) })
    }
}

impl<F: Flavor> fmt::Debug for RecvFuture<'_, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RecvFuture").finish_non_exhaustive()
    }
}

/// The future of `recv_batch_async`. It is `Send` if the items are, and always `Unpin`.
///
/// # Panics
///
/// If it is polled after it has completed.
#[must_use = "a future receives nothing unless it is awaited"]
pub struct RecvBatchFuture<'a, F: Flavor> {
    call: Call<'a, F, Receives>,
    items: &'a mut Vec<F::Item>,
    max: usize,
}

impl<F: Flavor> Future for RecvBatchFuture<'_, F> {
    type Output = Result<usize, RecvError>;

    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        let (Self { call, items, max }, waker) = (self.get_mut(), context.waker());
        call.poll(|chan, place| {
            let before = items.len();
            // SAFETY: the future has the only receiver to itself, if there is only one.
            let mut attempt = |budget| unsafe { chan.take_batch(items, *max, budget) } > 0;
            let is_open = *max == 0
                || place.is_new() && chan.admits::<Receives>() && attempt(Budget::FULL)
                || ready!(place.poll::<F, Receives>(chan, waker, true, attempt));
            Poll::Ready(if is_open { Ok(items.len() - before) } else { Err(RecvError) })
        })
    }
}

impl<F: Flavor> fmt::Debug for RecvBatchFuture<'_, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RecvBatchFuture").field("max", &self.max).finish_non_exhaustive()
    }
}
