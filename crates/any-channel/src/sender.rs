//! The end that sends.

use std::collections::VecDeque;
use std::fmt;
use std::time::{Duration, Instant};

use ringway_channel::wait::{Stop, deadline_after};
use ringway_channel::{End, Many, Sends, chan_of, style_of};

use crate::flavor::{Any, Chan, Side};
use crate::meeting::Meeting;
use crate::{SendError, SendTimeoutError, TrySendError, WaitStrategy};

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
    #[inline]
    pub fn send(&self, msg: T) -> Result<(), SendError<T>> {
        match self.meeting() {
            None => self.0.send(msg).map_err(SendError::from),
            Some(meeting) => {
                self.meet(&meeting, &mut Some(msg), None).map_err(|e| SendError(e.into_inner()))
            }
        }
    }

    /// Sends an item, or hands it back if the channel is full or closed. In a rendezvous it succeeds
    /// only if a receiver is waiting.
    ///
    /// The answer is exact. The call does not block, but **may wait** for a receiver that is in the
    /// middle of a call.
    #[inline]
    pub fn try_send(&self, msg: T) -> Result<(), TrySendError<T>> {
        self.0.try_send(msg).map_err(TrySendError::from)
    }

    /// Like [`send`](Self::send), but **blocks** for at most `timeout`.
    ///
    /// Even with no time left it tries once, unless an earlier waiter is owed its turn. A timeout too long
    /// to represent is no limit.
    #[inline]
    pub fn send_timeout(&self, msg: T, timeout: Duration) -> Result<(), SendTimeoutError<T>> {
        match self.meeting() {
            None => self.0.send_timeout(msg, timeout).map_err(SendTimeoutError::from),
            Some(meeting) => self.meet(&meeting, &mut Some(msg), deadline_after(timeout)),
        }
    }

    /// Like [`send`](Self::send), but **blocks** no later than `deadline`.
    #[inline]
    pub fn send_deadline(&self, msg: T, deadline: Instant) -> Result<(), SendTimeoutError<T>> {
        match self.meeting() {
            None => self.0.send_deadline(msg, deadline).map_err(SendTimeoutError::from),
            Some(meeting) => self.meet(&meeting, &mut Some(msg), Some(deadline)),
        }
    }

    /// Sends all of `items`, in order, and returns how many. It **blocks** whenever the channel is
    /// full, and other senders' items may come between.
    ///
    /// If the channel is closed first, the items not yet sent stay in `items`.
    pub fn send_batch(&self, items: &mut VecDeque<T>) -> Result<usize, SendError<()>> {
        let Some(meeting) = self.meeting() else { return Ok(self.0.send_batch(items)?) };
        let total = items.len();
        while !items.is_empty() {
            let mut item = items.pop_front();
            if meeting.block(&mut item, style_of(&self.0), None).is_err() {
                item.into_iter().for_each(|refused| items.push_front(refused));
                return Err(SendError(()));
            }
        }
        Ok(total)
    }

    /// Closes the channel, for every handle. It does not block.
    ///
    /// Later sends fail and hand their item back. Receivers get every item that was accepted, and then
    /// an error. All that are waiting wake.
    pub fn close(&self) {
        self.0.close();
    }

    /// Whether the channel is closed, or every receiver has been dropped.
    #[doc(alias = "is_closed")]
    pub fn is_disconnected(&self) -> bool {
        self.0.is_disconnected()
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

    #[inline(always)]
    pub(crate) fn meeting(&self) -> Option<Meeting<'_, T>> {
        Meeting::of(self.chan(), Side::Senders)
    }

    #[inline(never)]
    fn meet(
        &self,
        meeting: &Meeting<'_, T>,
        item: &mut Option<T>,
        deadline: Option<Instant>,
    ) -> Result<(), SendTimeoutError<T>> {
        let error = match meeting.block(item, style_of(&self.0), deadline) {
            Err(Stop::Timeout) => SendTimeoutError::Timeout,
            _ => SendTimeoutError::Disconnected,
        };
        item.take().map_or(Ok(()), |value| Err(error(value)))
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
