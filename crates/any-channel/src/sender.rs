//! The end that sends.

use std::collections::VecDeque;
use std::fmt;
use std::task::{Poll, Waker};
use std::time::{Duration, Instant};

use ringway_channel::Side::Senders;
use ringway_channel::wait::{Interest, Stop, deadline_after};
use ringway_channel::{
    Blocks, End, Half, Many, SendHalf, SenderHandle, Sends, blocking, chan_of, send_batch,
    strategy_of,
};
use ringway_primitives::cold_path;

use crate::calls::{self, Wait};
use crate::flavor::{Any, Chan, Kind, meet};
use crate::rendezvous::Outcome;
use crate::{
    ClosedFuture, SendBatchFuture, SendError, SendFuture, SendTimeoutError, TrySendError,
    WaitStrategy,
};

/// An end that sends, to a channel of any capacity. Clone it, or share it by reference.
///
/// The channel is closed by [`close`](Self::close), or when the last handle of a side is dropped.
///
/// ```
/// let (sender, receiver) = ringway_any_channel::bounded(1);
/// let other = sender.clone();
/// std::thread::spawn(move || sender.send(1));
/// std::thread::spawn(move || other.send(2));
/// assert_eq!(receiver.iter().sum::<i32>(), 3);
/// ```
pub struct Sender<T>(pub(crate) End<Any<T>, Many, Sends>);

impl<T> Sender<T> {
    /// Sends an item. It **blocks** while the channel is full or, in a rendezvous, until a receiver
    /// takes the item.
    ///
    /// It hands the item back if the channel is closed. No send drops any item.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn send(&self, msg: T) -> Result<(), SendError<T>> {
        // SAFETY: the channel may have many senders.
        let Err(msg) = (unsafe { self.chan().fast_put_in_turn(msg) }) else { return Ok(()) };
        cold_path();
        blocking::send(self, msg)
    }

    /// Sends an item, or hands it back if the channel is full or closed. In a rendezvous it succeeds
    /// only if a receiver is waiting.
    ///
    /// The answer is exact. The call does not block, but **may wait** for a receiver that is in the
    /// middle of a call.
    #[inline]
    pub fn try_send(&self, msg: T) -> Result<(), TrySendError<T>> {
        // SAFETY: the channel may have many senders.
        let Err(msg) = (unsafe { self.chan().fast_put(msg) }) else { return Ok(()) };
        cold_path();
        blocking::try_send(self, msg)
    }

    /// Sends an item at once. If the channel is full, its oldest item makes room and is returned. A
    /// rendezvous with no receiver waiting returns the new item, as does a ring whose room is all reserved
    /// by selections.
    ///
    /// It hands the item back in an error if the channel is closed. It does not block, but **may wait**
    /// for a call that is half done.
    ///
    /// ```
    /// let (sender, receiver) = ringway_any_channel::bounded(1);
    /// assert_eq!([sender.force_send(1), sender.force_send(2)], [Ok(None), Ok(Some(1))]);
    /// assert_eq!(receiver.recv(), Ok(2));
    /// ```
    pub fn force_send(&self, msg: T) -> Result<Option<T>, SendError<T>> {
        if let Kind::Ring(ring) = &self.chan().flavor().kind {
            let outcome = ring.force_push(msg).map_err(SendError);
            self.chan().after_push(usize::from(outcome.is_ok()));
            return outcome.map(|evicted| evicted.map(|item| self.chan().flavor().oldest_of(item)));
        }
        match self.try_send(msg) {
            Ok(()) => Ok(None),
            Err(TrySendError::Full(msg)) => Ok(Some(msg)),
            Err(TrySendError::Disconnected(msg)) => Err(SendError(msg)),
        }
    }

    /// Like [`send`](Self::send), but **blocks** for at most `timeout`.
    ///
    /// Even with no time left it tries once. A timeout too long to represent is no limit.
    #[inline]
    pub fn send_timeout(&self, msg: T, timeout: Duration) -> Result<(), SendTimeoutError<T>> {
        blocking::send_by(self, &mut Some(msg), || deadline_after(timeout))
    }

    /// Like [`send`](Self::send), but **blocks** no later than `deadline`.
    #[inline]
    pub fn send_deadline(&self, msg: T, deadline: Instant) -> Result<(), SendTimeoutError<T>> {
        blocking::send_by(self, &mut Some(msg), || Some(deadline))
    }

    /// Sends all of `items`, in order, and returns how many. It **blocks** whenever the channel is
    /// full, and other senders' items may come between.
    ///
    /// If the channel is closed first, the items not yet sent stay in `items`.
    pub fn send_batch(&self, items: &mut VecDeque<T>) -> Result<usize, SendError<()>> {
        // SAFETY: the channel may have many senders.
        unsafe { send_batch(self, self, items) }
    }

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
        // SAFETY: the channel may have many senders.
        unsafe { SendFuture::__new(self, msg) }
    }

    /// Like [`send_batch`](Self::send_batch), but suspends the task instead of blocking.
    ///
    /// If the future is dropped before it completes, the items not yet sent stay in `items`.
    pub fn send_batch_async<'a>(&'a self, items: &'a mut VecDeque<T>) -> SendBatchFuture<'a, T> {
        // SAFETY: the channel may have many senders.
        unsafe { SendBatchFuture::__new(self, items) }
    }

    /// A future that finishes once the channel is closed, or every receiver has been dropped. It takes no
    /// wake from a send.
    pub fn closed(&self) -> ClosedFuture<'_, T> {
        self.0.closed()
    }

    /// Turns the sender into a `futures_sink::Sink`. It needs the `sink` feature.
    ///
    /// ```
    /// use futures_util::SinkExt;
    ///
    /// let (sender, receiver) = ringway_any_channel::bounded(1);
    /// futures_executor::block_on(sender.into_sink().send(7)).unwrap();
    /// assert!(receiver.iter().eq([7]));
    /// ```
    #[cfg(feature = "sink")]
    pub fn into_sink(self) -> crate::SendSink<T> {
        crate::SendSink::__new(self)
    }

    /// Closes the channel, for every handle. It does not block.
    ///
    /// Later sends fail and hand their item back. Receivers get every item that was accepted, and then
    /// an error. All that are waiting wake.
    pub fn close(&self) {
        self.0.close();
    }

    /// Whether the channel is closed, or every receiver has been dropped.
    pub fn is_disconnected(&self) -> bool {
        self.0.is_disconnected()
    }

    /// The same as [`is_disconnected`](Self::is_disconnected).
    pub fn is_closed(&self) -> bool {
        self.0.is_closed()
    }

    /// The number of senders, weak ones aside: a snapshot.
    pub fn sender_count(&self) -> usize {
        self.0.sender_count()
    }

    /// The number of receivers: a snapshot.
    pub fn receiver_count(&self) -> usize {
        self.0.receiver_count()
    }

    /// The number of queued items: a snapshot.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether no items are queued: a snapshot. A rendezvous is always empty.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether the channel is bounded and has no room: a snapshot. A rendezvous is always full.
    pub fn is_full(&self) -> bool {
        self.0.is_full()
    }

    /// The number of items that fit, or `None` if the channel is unbounded.
    pub fn capacity(&self) -> Option<usize> {
        self.0.capacity()
    }

    /// Whether the two senders belong to the same channel.
    pub fn same_channel(&self, other: &Self) -> bool {
        self.0.same_channel(&other.0)
    }

    /// Chooses how this handle's blocking calls wait. Its clones start with the same choice.
    pub fn set_wait_strategy(&mut self, strategy: WaitStrategy) {
        self.0.set_wait_strategy(strategy);
    }

    /// A handle that can become a sender again, and does not count as one meanwhile.
    ///
    /// ```
    /// let (sender, _receiver) = ringway_any_channel::unbounded::<u8>();
    /// let weak = sender.downgrade();
    /// assert!(weak.upgrade().is_some());
    /// drop(sender);
    /// assert!(weak.upgrade().is_none());
    /// ```
    #[must_use]
    pub fn downgrade(&self) -> WeakSender<T> {
        WeakSender(self.0.downgrade())
    }

    #[inline(always)]
    pub(crate) fn chan(&self) -> &Chan<T> {
        chan_of(&self.0)
    }
}

#[doc(hidden)]
impl<T> Blocks for Sender<T> {
    type Item = T;

    #[inline]
    fn attempt(&self, item: &mut Option<T>) -> bool {
        self.0.attempt(item)
    }

    #[inline]
    fn try_exactly(&self, item: &mut Option<T>) -> bool {
        calls::try_exactly::<T, Sends>(self.chan(), strategy_of(&self.0), item)
    }

    #[inline(never)]
    fn block(&self, item: &mut Option<T>, deadline: Option<Instant>) -> Result<(), Stop> {
        calls::block::<T, Sends>(self.chan(), strategy_of(&self.0), item, deadline)
    }
}

#[doc(hidden)]
impl<T> Half<Sends> for Sender<T> {
    type Item = T;
    type Wait = Wait;

    #[inline(always)]
    fn is_woken(&self, wait: &Wait) -> bool {
        Half::<Sends>::is_woken(self.chan(), &wait.waiter)
    }

    unsafe fn attempt(&self, item: &mut Option<T>) -> bool {
        let outcome = meet(self.chan(), Senders, item, |party| party.try_meet());
        outcome.map_or_else(|| self.0.attempt(item), |outcome| outcome == Outcome::Done)
    }

    #[inline(always)]
    unsafe fn poll(
        &self,
        wait: &mut Wait,
        item: &mut Option<T>,
        interest: Interest,
        waker: &Waker,
    ) -> Poll<bool> {
        calls::poll::<T, Sends>(self.chan(), wait, item, interest, waker)
    }

    fn cancel(&self, wait: &mut Wait, item: &mut Option<T>) {
        calls::cancel::<T, Sends>(self.chan(), wait, item);
    }
}

#[doc(hidden)]
impl<T> SendHalf for Sender<T> {
    type Error<U> = SendError<U>;

    #[inline(always)]
    unsafe fn fast_send(&self, item: &mut Option<T>) -> bool {
        // SAFETY: the channel may have many senders.
        unsafe { self.chan().fast_send(item) }
    }

    unsafe fn offer_batch(&self, items: &mut VecDeque<T>) -> usize {
        // SAFETY: the channel may have many senders.
        unsafe { self.chan().offer_batch(items) }
    }

    fn is_closed(&self) -> bool {
        self.0.is_closed()
    }
}

#[doc(hidden)]
// SAFETY: the channel may have many senders.
unsafe impl<T> SenderHandle for Sender<T> {
    type Half = Self;

    fn half(&self) -> &Self {
        self
    }
}

impl<T> Clone for Sender<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> fmt::Debug for Sender<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad("Sender { .. }")
    }
}

/// A [`Sender`] that does not keep its channel open. It does keep the channel's memory.
pub struct WeakSender<T>(ringway_channel::WeakSender<Any<T>>);

impl<T> WeakSender<T> {
    /// A sender, unless every sender has been dropped.
    #[must_use]
    pub fn upgrade(&self) -> Option<Sender<T>> {
        self.0.upgrade().map(Sender)
    }
}

impl<T> Clone for WeakSender<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> fmt::Debug for WeakSender<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad("WeakSender { .. }")
    }
}
