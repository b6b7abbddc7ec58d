//! The senders.

use std::convert::identity;
use std::fmt;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc as typed;

use ringway_channel::{Chan, End, Many, Sends, Side, chan_of, chan_of_weak};

use crate::error::{SendError, TrySendError};
use crate::queue::Queue;
use crate::reserve::Reserver;
use crate::runtime::{assert_may_block, cooperative};
use crate::{OwnedPermit, Permit, PermitIterator};

/// An end that sends: a [`Sender`](crate::Sender) or an [`UnboundedSender`](crate::UnboundedSender).
///
/// Dropping the last one closes the channel. A call that has waiters to wake may take a short lock.
pub struct Sender<T, const BOUNDED: bool>(pub(crate) End<Queue<T, BOUNDED>, Many, Sends>);

impl<T> Sender<T, false> {
    /// Sends `message`, or hands it back if the channel is closed. **Lock-free.**
    #[inline]
    pub fn send(&self, message: T) -> Result<(), SendError<T>> {
        self.0.send(message).map_err(|error| SendError(error.0))
    }
}

impl<T> Sender<T, true> {
    /// Waits for room and sends `value`, or hands it back if the channel is closed.
    ///
    /// # Cancel safety
    ///
    /// A future that is dropped unfinished has sent nothing, but drops `value` and loses its place in
    /// line. To keep the item, [`reserve`](Self::reserve) first.
    #[inline]
    pub fn send(&self, value: T) -> impl Future<Output = Result<(), SendError<T>>> {
        cooperative(self.0.send_async(value), |sent| sent.map_err(|error| SendError(error.0)))
    }

    /// Sends `message` if there is room now. **Lock-free.**
    #[inline]
    pub fn try_send(&self, message: T) -> Result<(), TrySendError<T>> {
        self.0.try_send(message).map_err(|error| match error {
            typed::TrySendError::Full(item) => TrySendError::Full(item),
            typed::TrySendError::Disconnected(item) => TrySendError::Closed(item),
        })
    }

    /// Like [`send`](Self::send), but waits for at most `timeout`, by tokio's clock.
    ///
    /// # Panics
    ///
    /// Outside a tokio runtime that has time enabled.
    #[cfg(not(loom))]
    pub async fn send_timeout(
        &self,
        value: T,
        timeout: std::time::Duration,
    ) -> Result<(), crate::error::SendTimeoutError<T>> {
        use crate::error::SendTimeoutError::{Closed, Timeout};

        match tokio::time::timeout(timeout, cooperative(self.reserver().take(1), identity)).await {
            Ok(Ok(())) => self.try_send_reserved(value).map_err(|value| {
                self.reserver().give_back(1);
                Closed(value)
            }),
            Ok(Err(_)) => Err(Closed(value)),
            Err(_) => Err(Timeout(value)),
        }
    }

    /// Like [`send`](Self::send), but **blocks** the thread.
    ///
    /// # Panics
    ///
    /// If the thread is running tokio's tasks.
    #[track_caller]
    pub fn blocking_send(&self, value: T) -> Result<(), SendError<T>> {
        assert_may_block();
        self.0.send(value).map_err(|error| SendError(error.0))
    }

    /// Waits for room for one item, and reserves it. It fails if the channel is closed.
    ///
    /// ```
    /// # tokio::runtime::Builder::new_current_thread().build().unwrap().block_on(async {
    /// let (sender, mut receiver) = ringway_tokio_mpsc::channel(1);
    /// let permit = sender.reserve().await.unwrap();
    /// assert!(sender.try_send("no room").is_err());
    /// receiver.close();
    /// permit.send("still delivered");
    /// assert_eq!(receiver.recv().await, Some("still delivered"));
    /// # });
    /// ```
    ///
    /// # Cancel safety
    ///
    /// A future that is dropped unfinished loses only its place in line.
    #[inline]
    pub fn reserve(&self) -> impl Future<Output = Result<Permit<'_, T>, SendError<()>>> {
        cooperative(self.reserver().take(1), move |taken| taken.map(|()| Permit(self)))
    }

    /// Like [`reserve`](Self::reserve), for `n` items at once. It also fails if `n` is over the
    /// channel's [`max_capacity`](Self::max_capacity).
    ///
    /// Once its turn has come it gathers the room that is freed, and other senders wait until it has all.
    /// So unlike the other calls, it holds the channel up if it is kept and never polled again.
    #[inline]
    pub async fn reserve_many(&self, n: usize) -> Result<PermitIterator<'_, T>, SendError<()>> {
        cooperative(self.reserver().take(n), identity).await?;
        Ok(PermitIterator { sender: self, left: n })
    }

    /// Like [`reserve`](Self::reserve), for a permit that borrows nothing.
    #[inline]
    pub async fn reserve_owned(self) -> Result<OwnedPermit<T>, SendError<()>> {
        cooperative(self.reserver().take(1), identity).await?;
        Ok(OwnedPermit::new(self))
    }

    /// Reserves room for one item, if there is some now. **Lock-free.**
    #[inline]
    pub fn try_reserve(&self) -> Result<Permit<'_, T>, TrySendError<()>> {
        self.reserver().try_take(1).map(|()| Permit(self))
    }

    /// Reserves room for `n` items, if all of it is there now. **Lock-free.**
    #[inline]
    pub fn try_reserve_many(&self, n: usize) -> Result<PermitIterator<'_, T>, TrySendError<()>> {
        self.reserver().try_take(n).map(|()| PermitIterator { sender: self, left: n })
    }

    /// Like [`try_reserve`](Self::try_reserve), for a permit that borrows nothing. The error holds the
    /// sender.
    #[inline]
    pub fn try_reserve_owned(self) -> Result<OwnedPermit<T>, TrySendError<Self>> {
        match self.reserver().try_take(1) {
            Ok(()) => Ok(OwnedPermit::new(self)),
            Err(error) => Err(error.holding(self)),
        }
    }

    /// The room that items and permits leave: a snapshot. **Wait-free.**
    pub fn capacity(&self) -> usize {
        self.reserver().room.free()
    }

    /// The capacity that the channel was made with. **Wait-free.**
    pub fn max_capacity(&self) -> usize {
        self.reserver().room.capacity()
    }

    #[inline(always)]
    pub(crate) fn reserver(&self) -> Reserver<'_> {
        Reserver { room: &self.chan().flavor.room, control: &self.chan().control }
    }

    /// Sends into room that the caller has taken, for a call that cannot hand its item back.
    #[inline]
    pub(crate) fn send_reserved(&self, value: T) {
        if let Err(value) = self.try_send_reserved(value) {
            self.chan().flavor.keep_undelivered(value);
        }
    }

    #[inline(always)]
    fn try_send_reserved(&self, value: T) -> Result<(), T> {
        self.chan().flavor.push_reserved(value).map(|()| self.chan().announce(Side::Senders, 1))
    }
}

impl<T, const BOUNDED: bool> Sender<T, BOUNDED> {
    /// Waits until the receiver has closed the channel, or is gone. It is cancel safe.
    pub async fn closed(&self) {
        if !self.is_closed() {
            self.0.closed().await;
        }
    }

    /// Whether the receiver has closed the channel, or is gone. **Wait-free.**
    pub fn is_closed(&self) -> bool {
        self.chan().flavor.refuses_sends()
    }

    /// Whether the two senders belong to the same channel. **Wait-free.**
    pub fn same_channel(&self, other: &Self) -> bool {
        self.0.same_channel(&other.0)
    }

    /// A handle that can become a sender again, and does not count as one meanwhile. **Wait-free.**
    #[must_use = "this sender stays as it is"]
    pub fn downgrade(&self) -> WeakSender<T, BOUNDED> {
        WeakSender::counted(self.0.downgrade())
    }

    /// The number of senders: a snapshot. **Wait-free.**
    pub fn strong_count(&self) -> usize {
        self.0.sender_count()
    }

    /// The number of weak senders: a snapshot. **Wait-free.**
    pub fn weak_count(&self) -> usize {
        self.chan().flavor.weak_senders.load(Relaxed)
    }

    #[inline(always)]
    fn chan(&self) -> &Chan<Queue<T, BOUNDED>> {
        chan_of(&self.0)
    }
}

impl<T, const BOUNDED: bool> Clone for Sender<T, BOUNDED> {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T, const BOUNDED: bool> fmt::Debug for Sender<T, BOUNDED> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A sender that does not keep its channel open. It does keep the channel's memory.
pub struct WeakSender<T, const BOUNDED: bool>(ringway_channel::WeakSender<Queue<T, BOUNDED>>);

impl<T, const BOUNDED: bool> WeakSender<T, BOUNDED> {
    fn counted(weak: ringway_channel::WeakSender<Queue<T, BOUNDED>>) -> Self {
        // The count of the channel's owners is higher, and stops this from overflowing.
        chan_of_weak(&weak).flavor.weak_senders.fetch_add(1, Relaxed);
        Self(weak)
    }

    /// A sender, unless every sender has been dropped. **Lock-free.**
    pub fn upgrade(&self) -> Option<Sender<T, BOUNDED>> {
        self.0.upgrade().map(Sender)
    }

    /// The number of senders: a snapshot. **Wait-free.**
    pub fn strong_count(&self) -> usize {
        chan_of_weak(&self.0).control.handles(Side::Senders)
    }

    /// The number of weak senders: a snapshot. **Wait-free.**
    pub fn weak_count(&self) -> usize {
        chan_of_weak(&self.0).flavor.weak_senders.load(Relaxed)
    }
}

impl<T, const BOUNDED: bool> Clone for WeakSender<T, BOUNDED> {
    fn clone(&self) -> Self {
        Self::counted(self.0.clone())
    }
}

impl<T, const BOUNDED: bool> Drop for WeakSender<T, BOUNDED> {
    fn drop(&mut self) {
        chan_of_weak(&self.0).flavor.weak_senders.fetch_sub(1, Relaxed);
    }
}

impl<T, const BOUNDED: bool> fmt::Debug for WeakSender<T, BOUNDED> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if BOUNDED { "WeakSender" } else { "WeakUnboundedSender" })
    }
}
