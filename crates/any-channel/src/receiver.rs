//! The end that receives.

use std::fmt;
use std::time::{Duration, Instant};

use ringway_channel::wait::{Stop, deadline_after};
use ringway_channel::{End, Many, Receives, chan_of, style_of};

use crate::flavor::{Any, Chan, Kind, Side};
use crate::meeting::Meeting;
use crate::select::receive_alone;
use crate::task::Wait;
use crate::{RecvError, RecvTimeoutError, TryRecvError, WaitStrategy};

type Inner<T> = End<Any<T>, Many, Receives>;

/// An end that receives, from a channel of any capacity or from a timer. Clone it, or share it by
/// reference. Each item goes to one receiver.
///
/// When the last receiver is dropped, so are the queued items.
///
/// ```
/// let (sender, receiver) = ringway_any_channel::unbounded();
/// sender.send("last words").unwrap();
/// drop(sender);
/// assert_eq!(receiver.recv(), Ok("last words"));
/// assert!(receiver.recv().is_err());
/// ```
pub struct Receiver<T> {
    /// `None` for [`never`](crate::never()).
    pub(crate) end: Option<Inner<T>>,
    /// Where it waits when it is polled, once it has been.
    pub(crate) polled: Option<Box<Wait>>,
}

impl<T> Receiver<T> {
    pub(crate) const fn new(end: Option<Inner<T>>) -> Self {
        Self { end, polled: None }
    }

    /// Receives the oldest item. It **blocks** while there is none.
    ///
    /// It fails once the channel is closed and no item is left.
    #[inline]
    pub fn recv(&self) -> Result<T, RecvError> {
        match self.queue() {
            Some(queue) => queue.recv().map_err(RecvError::from),
            None => self.recv_unqueued(None).map_err(|_| RecvError),
        }
    }

    /// Receives the oldest item, or says that the channel is empty, or closed and empty. In a
    /// rendezvous it succeeds only if a sender is waiting.
    ///
    /// The answer is exact. The call does not block, but **may wait** for a sender that is in the
    /// middle of a call.
    #[inline]
    pub fn try_recv(&self) -> Result<T, TryRecvError> {
        match &self.end {
            Some(end) if self.meeting().is_none() => end.try_recv().map_err(TryRecvError::from),
            _ => self.try_recv_unqueued(),
        }
    }

    /// Like [`recv`](Self::recv), but **blocks** for at most `timeout`.
    ///
    /// Even with no time left it tries once, unless an earlier waiter is owed its turn. A timeout too long
    /// to represent is no limit.
    #[inline]
    pub fn recv_timeout(&self, timeout: Duration) -> Result<T, RecvTimeoutError> {
        match self.queue() {
            Some(queue) => queue.recv_timeout(timeout).map_err(RecvTimeoutError::from),
            None => self.recv_unqueued(deadline_after(timeout)),
        }
    }

    /// Like [`recv`](Self::recv), but **blocks** no later than `deadline`.
    #[inline]
    pub fn recv_deadline(&self, deadline: Instant) -> Result<T, RecvTimeoutError> {
        match self.queue() {
            Some(queue) => queue.recv_deadline(deadline).map_err(RecvTimeoutError::from),
            None => self.recv_unqueued(Some(deadline)),
        }
    }

    /// Appends up to `max` of the oldest items to `items`, and returns how many.
    ///
    /// It **blocks** until there is at least one, unless `max` is 0, and fails as
    /// [`recv`](Self::recv) does. A rendezvous or a timer gives one item a call.
    pub fn recv_batch(&self, items: &mut Vec<T>, max: usize) -> Result<usize, RecvError> {
        match self.queue() {
            Some(queue) => Ok(queue.recv_batch(items, max)?),
            None if max == 0 => Ok(0),
            None => self.recv().map(|item| items.push(item)).map(|()| 1),
        }
    }

    /// Closes the channel, for every handle. It does not block.
    ///
    /// Later sends fail and hand their item back. Receivers get every item that was accepted, and then
    /// an error. All that are waiting wake. A timer keeps an item that is already due.
    pub fn close(&self) {
        self.end.iter().for_each(End::close);
    }

    /// Whether the channel is closed, or every sender has been dropped. Items may remain.
    #[doc(alias = "is_closed")]
    pub fn is_disconnected(&self) -> bool {
        self.end.as_ref().is_some_and(End::is_disconnected)
    }

    /// The number of queued items: a snapshot.
    pub fn len(&self) -> usize {
        self.end.as_ref().map_or(0, End::len)
    }

    /// Whether no items are queued: a snapshot. A rendezvous is always empty.
    pub fn is_empty(&self) -> bool {
        self.end.as_ref().is_none_or(End::is_empty)
    }

    /// Whether the channel is bounded and has no room: a snapshot. A rendezvous is always full.
    pub fn is_full(&self) -> bool {
        self.end.as_ref().is_none_or(End::is_full)
    }

    /// The number of items that fit, or `None` if the channel is unbounded.
    pub fn capacity(&self) -> Option<usize> {
        self.end.as_ref().map_or(Some(0), End::capacity)
    }

    /// Whether the two receivers belong to the same channel. All that [`never`](crate::never()) makes do.
    pub fn same_channel(&self, other: &Self) -> bool {
        match (&self.end, &other.end) {
            (Some(end), Some(other)) => end.same_channel(other),
            (end, other) => end.is_none() && other.is_none(),
        }
    }

    /// Chooses how this handle's blocking calls wait. Its clones start with the same choice. A timer
    /// always sleeps.
    pub fn set_wait_strategy(&mut self, strategy: WaitStrategy) {
        self.end.iter_mut().for_each(|end| end.set_wait_strategy(strategy));
    }

    #[inline(always)]
    pub(crate) fn chan(&self) -> Option<&Chan<T>> {
        self.end.as_ref().map(chan_of)
    }

    #[inline(always)]
    pub(crate) fn meeting(&self) -> Option<Meeting<'_, T>> {
        Meeting::of(self.chan()?, Side::Receivers)
    }

    /// The handle, if its channel is a plain queue, on which every call is the typed channels' own.
    #[inline(always)]
    pub(crate) fn queue(&self) -> Option<&Inner<T>> {
        let is_queue = |end: &&_| {
            matches!(chan_of::<Any<T>, _, _>(end).flavor().kind, Kind::Ring(_) | Kind::Segments(_))
        };
        self.end.as_ref().filter(is_queue)
    }

    /// Makes an item that was taken and not used the next to be received.
    pub(crate) fn put_back(&self, item: &mut Option<T>) {
        if let Some(chan) = self.chan().filter(|_| item.is_some()) {
            chan.flavor().put_back(item);
            chan.waiters::<Receives>().notify(1);
        }
    }

    #[inline(never)]
    fn try_recv_unqueued(&self) -> Result<T, TryRecvError> {
        let Some(end) = &self.end else { return Err(TryRecvError::Empty) };
        let mut item = None;
        let outcome = match self.meeting() {
            Some(meeting) => meeting.try_once(&mut item, style_of(end)),
            None => receive_alone(self, &mut item, Some(Instant::now())),
        };
        item.ok_or(match outcome {
            Err(Stop::Timeout) => TryRecvError::Empty,
            _ => TryRecvError::Disconnected,
        })
    }

    #[inline(never)]
    fn recv_unqueued(&self, deadline: Option<Instant>) -> Result<T, RecvTimeoutError> {
        let mut item = None;
        let outcome = match self.meeting().zip(self.end.as_ref()) {
            Some((meeting, end)) => meeting.block(&mut item, style_of(end), deadline),
            None => receive_alone(self, &mut item, deadline),
        };
        item.ok_or(match outcome {
            Err(Stop::Timeout) => RecvTimeoutError::Timeout,
            _ => RecvTimeoutError::Disconnected,
        })
    }
}

impl<T> Clone for Receiver<T> {
    fn clone(&self) -> Self {
        Self::new(self.end.clone())
    }
}

impl<T> fmt::Debug for Receiver<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad("Receiver { .. }")
    }
}

impl<T> Drop for Receiver<T> {
    fn drop(&mut self) {
        self.stop_polling();
    }
}
