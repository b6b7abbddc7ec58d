//! A sender's calls for tasks.

use std::collections::VecDeque;
use std::fmt;
use std::pin::Pin;
use std::sync::mpsc::SendError;
use std::task::{Context, Poll, Waker, ready};

use ringway_primitives::pause::Budget;

use super::call::Call;
use crate::wait::Place;
use crate::{Chan, End, Flavor, Many, One, Sends};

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
    pub fn send_async(&self, value: T) -> SendFuture<'_, F> {
        SendFuture { call: Call::new(&self.chan), item: Some(value) }
    }

    /// Like [`send_batch`](Self::send_batch), but suspends the task whenever the channel is full.
    ///
    /// If the future is dropped before it completes, the items not yet sent stay in `items`.
    #[inline]
    pub fn send_batch_async<'a>(&'a self, items: &'a mut VecDeque<T>) -> SendBatchFuture<'a, F> {
        SendBatchFuture { call: Call::new(&self.chan), total: items.len(), items }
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
    pub fn send_async(&mut self, value: T) -> SendFuture<'_, F> {
        SendFuture { call: Call::new(&self.chan), item: Some(value) }
    }

    /// Like [`send_batch`](Self::send_batch), but suspends the task whenever the channel is full.
    ///
    /// If the future is dropped before it completes, the items not yet sent stay in `items`.
    #[inline]
    pub fn send_batch_async<'a>(
        &'a mut self,
        items: &'a mut VecDeque<T>,
    ) -> SendBatchFuture<'a, F> {
        SendBatchFuture { call: Call::new(&self.chan), total: items.len(), items }
    }
}

/// Sends `item`, or waits in `place`. `Ready(false)` leaves it unsent, since the channel is closed.
///
/// # Safety
///
/// As for [`Flavor::try_push`].
#[inline(always)]
pub unsafe fn poll_put<F: Flavor>(
    chan: &Chan<F>,
    place: &mut Place,
    item: &mut Option<F::Item>,
    waker: &Waker,
) -> Poll<bool> {
    // SAFETY: the caller's promise.
    let mut attempt = |budget| unsafe { chan.put(item, budget) };
    if place.is_new() && chan.admits::<Sends>() && attempt(Budget::FULL) {
        return Poll::Ready(true);
    }
    place.poll::<F, Sends>(chan, waker, true, attempt)
}

/// The future of `send_async`. It is `Send` if the item is, and always `Unpin`.
///
/// # Panics
///
/// If it is polled after it has completed.
#[must_use = "a future sends nothing unless it is awaited"]
pub struct SendFuture<'a, F: Flavor> {
    call: Call<'a, F, Sends>,
    item: Option<F::Item>,
}

impl<F: Flavor> Unpin for SendFuture<'_, F> {}

impl<F: Flavor> Future for SendFuture<'_, F> {
    type Output = Result<(), SendError<F::Item>>;

    #[inline]
    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        let Self { call, item } = self.get_mut();
        // SAFETY: the future has the only sender to itself, if there is only one.
        ready!(call.poll(|chan, place| unsafe { poll_put(chan, place, item, context.waker()) }));
        Poll::Ready(item.take().map_or(Ok(()), |value| Err(SendError(value))))
    }
}

impl<F: Flavor> fmt::Debug for SendFuture<'_, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SendFuture").finish_non_exhaustive()
    }
}

/// The future of `send_batch_async`. It is `Send` if the items are, and always `Unpin`.
///
/// # Panics
///
/// If it is polled after it has completed.
#[must_use = "a future sends nothing unless it is awaited"]
pub struct SendBatchFuture<'a, F: Flavor> {
    call: Call<'a, F, Sends>,
    items: &'a mut VecDeque<F::Item>,
    total: usize,
}

impl<F: Flavor> Future for SendBatchFuture<'_, F> {
    type Output = Result<usize, SendError<()>>;

    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        let (Self { call, items, total }, waker) = (self.get_mut(), context.waker());
        call.poll(|chan, place| {
            while !items.is_empty() {
                // SAFETY: the future has the only sender to itself, if there is only one.
                let mut attempt = |budget| unsafe { chan.put_batch(items, budget) } > 0;
                let is_sent = place.is_new() && chan.admits::<Sends>() && attempt(Budget::FULL)
                    || ready!(place.poll::<F, Sends>(chan, waker, true, attempt));
                if !is_sent {
                    return Poll::Ready(Err(SendError(())));
                }
            }
            Poll::Ready(Ok(*total))
        })
    }
}

impl<F: Flavor> fmt::Debug for SendBatchFuture<'_, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SendBatchFuture").field("left", &self.items.len()).finish_non_exhaustive()
    }
}
