//! The end that receives.

use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;
use std::task::{Context, Poll, Waker};
use std::time::{Duration, Instant};

use ringway_channel::wait::{Interest, deadline_after};
use ringway_channel::{Flavor, ReceiverHandle, Side, StreamState, blocking, recv_batch};
use ringway_primitives::Miss;

use crate::calls::Wait;
use crate::flavor::take_or;
use crate::source::Source;
use crate::{
    Drain, IntoIter, Iter, RecvBatchFuture, RecvError, RecvFuture, RecvTimeoutError, TryIter,
    TryRecvError, WaitStrategy,
};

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
    pub(crate) source: Source<T>,
    stream: StreamState<Wait>,
}

// No foreign code runs while a channel or a timer is part changed.
impl<T> UnwindSafe for Receiver<T> {}
impl<T> RefUnwindSafe for Receiver<T> {}

impl<T> Receiver<T> {
    pub(crate) const fn new(source: Source<T>) -> Self {
        Self { source, stream: StreamState::NEW }
    }

    /// Receives the oldest item. It **blocks** while there is none.
    ///
    /// It fails once the channel is closed and no item is left.
    #[inline]
    pub fn recv(&self) -> Result<T, RecvError> {
        let chan = self.source.chan().filter(|chan| chan.may_overtake(Side::Receivers));
        take_or(chan, || blocking::recv(&self.source))
    }

    /// Receives the oldest item, or says that the channel is empty, or closed and empty. In a
    /// rendezvous it succeeds only if a sender is waiting.
    ///
    /// The answer is exact. The call does not block, but **may wait** for a sender that is in the
    /// middle of a call.
    #[inline]
    pub fn try_recv(&self) -> Result<T, TryRecvError> {
        take_or(self.source.chan(), || blocking::try_recv(&self.source))
    }

    /// Like [`recv`](Self::recv), but **blocks** for at most `timeout`.
    ///
    /// Even with no time left it tries once. A timeout too long to represent is no limit.
    #[inline]
    pub fn recv_timeout(&self, timeout: Duration) -> Result<T, RecvTimeoutError> {
        blocking::recv_by(&self.source, || deadline_after(timeout))
    }

    /// Like [`recv`](Self::recv), but **blocks** no later than `deadline`.
    #[inline]
    pub fn recv_deadline(&self, deadline: Instant) -> Result<T, RecvTimeoutError> {
        blocking::recv_by(&self.source, || Some(deadline))
    }

    /// Appends up to `max` of the oldest items to `items`, and returns how many.
    ///
    /// It **blocks** until there is at least one, unless `max` is 0, and fails as
    /// [`recv`](Self::recv) does. A rendezvous or a timer gives one item a call.
    pub fn recv_batch(&self, items: &mut Vec<T>, max: usize) -> Result<usize, RecvError> {
        // SAFETY: the channel may have many receivers.
        unsafe { recv_batch(&self.source, &self.source, items, max) }
    }

    /// Like [`recv`](Self::recv), but suspends the task instead of blocking. It works on any executor.
    ///
    /// If the future is dropped before it completes, no item is lost. While it is pending it may be
    /// given the only wake, so poll it again or drop it.
    ///
    /// ```
    /// let soon = ringway_any_channel::after(std::time::Duration::from_millis(1));
    /// # #[cfg(not(miri))]
    /// assert!(futures_executor::block_on(soon.recv_async()).is_ok());
    /// ```
    #[inline]
    pub fn recv_async(&self) -> RecvFuture<'_, T> {
        // SAFETY: the channel may have many receivers.
        unsafe { RecvFuture::__new(&self.source) }
    }

    /// Like [`recv_batch`](Self::recv_batch), but suspends the task instead of blocking.
    ///
    /// If the future is dropped before it completes, it has taken nothing.
    pub fn recv_batch_async<'a>(
        &'a self,
        items: &'a mut Vec<T>,
        max: usize,
    ) -> RecvBatchFuture<'a, T> {
        RecvBatchFuture::__new(self.recv_async(), items, max)
    }

    /// Receives the oldest item, or has the task woken when there may be one. It is for futures that
    /// are written by hand, and only the waker of the latest call is kept.
    ///
    /// The caller is free never to call again, so waking it does not stand in for waking another
    /// receiver, and it does not count as waiting at
    /// [a rendezvous](crate#what-a-rendezvous-cannot-promise).
    #[inline]
    pub fn poll_recv(&mut self, context: &mut Context<'_>) -> Poll<Result<T, RecvError>> {
        self.poll_next_item(Interest::Shared, context.waker()).map(|item| item.ok_or(RecvError))
    }

    /// Turns the receiver into a stream that takes one wake for each item. It needs the `stream`
    /// feature.
    ///
    /// Like a future, and unlike the receiver as a stream, it may be given the only wake: poll it
    /// again, or drop it, which passes the wake on.
    ///
    /// ```
    /// let (sender, receiver) = ringway_any_channel::bounded(0);
    /// std::thread::spawn(move || sender.send(1));
    /// assert!(futures_executor::block_on_stream(receiver.into_stream()).eq([1]));
    /// ```
    #[cfg(feature = "stream")]
    pub fn into_stream(mut self) -> crate::RecvStream<T> {
        self.stream.cancel(&self.source);
        crate::RecvStream::__new(self)
    }

    /// An iterator that **blocks** for each item, and ends when the channel is closed and empty.
    pub fn iter(&self) -> Iter<'_, T> {
        Iter::__new(self)
    }

    /// An iterator that ends as soon as the channel is empty. It does not block.
    pub fn try_iter(&self) -> TryIter<'_, T> {
        TryIter::__new(self)
    }

    /// An iterator over at most as many items as are queued now, which at a rendezvous is none. It does
    /// not block, and takes an item only when it is asked for one.
    pub fn drain(&self) -> Drain<'_, T> {
        Drain::__new(self, self.len())
    }

    /// Closes the channel, for every handle. It does not block.
    ///
    /// Later sends fail and hand their item back. Receivers get every item that was accepted, and then
    /// an error. All that are waiting wake. A timer keeps an item that is already due.
    pub fn close(&self) {
        match &self.source {
            Source::Channel(chan, _) => chan.close(),
            Source::Timer(timer, _) => timer.close(),
            Source::Never => {}
        }
    }

    /// Whether the channel is closed, or every sender has been dropped. Items may remain.
    pub fn is_disconnected(&self) -> bool {
        match &self.source {
            Source::Channel(chan, _) => chan.flavor().is_closed(),
            Source::Timer(timer, _) => timer.is_closed(),
            Source::Never => false,
        }
    }

    /// The same as [`is_disconnected`](Self::is_disconnected).
    pub fn is_closed(&self) -> bool {
        self.is_disconnected()
    }

    /// The number of senders, weak ones aside: a snapshot. A timer has none.
    pub fn sender_count(&self) -> usize {
        self.source.chan().map_or(0, |chan| chan.control().handles(Side::Senders))
    }

    /// The number of receivers: a snapshot. Each that [`never`](crate::never()) makes counts only itself.
    pub fn receiver_count(&self) -> usize {
        match &self.source {
            Source::Channel(chan, _) => chan.control().handles(Side::Receivers),
            Source::Timer(timer, _) => Arc::strong_count(timer),
            Source::Never => 1,
        }
    }

    /// The number of queued items: a snapshot.
    pub fn len(&self) -> usize {
        match &self.source {
            Source::Channel(chan, _) => chan.flavor().len(),
            Source::Timer(timer, _) => usize::from(timer.why() == Miss::Busy),
            Source::Never => 0,
        }
    }

    /// Whether no items are queued: a snapshot. A rendezvous is always empty.
    pub fn is_empty(&self) -> bool {
        self.source.chan().map_or_else(|| self.len() == 0, |chan| chan.flavor().is_empty())
    }

    /// Whether the channel is bounded and has no room: a snapshot. A rendezvous is always full.
    pub fn is_full(&self) -> bool {
        let is_full = || Some(self.len()) == self.capacity();
        self.source.chan().map_or_else(is_full, |chan| chan.flavor().room() == 0)
    }

    /// The number of items that fit, or `None` if the channel is unbounded.
    pub fn capacity(&self) -> Option<usize> {
        match &self.source {
            Source::Channel(chan, _) => chan.flavor().capacity(),
            Source::Timer(..) => Some(1),
            Source::Never => Some(0),
        }
    }

    /// Whether the two receivers belong to the same channel. All that [`never`](crate::never()) makes do.
    pub fn same_channel(&self, other: &Self) -> bool {
        match (&self.source, &other.source) {
            (Source::Channel(chan, _), Source::Channel(other, _)) => chan.same_channel(other),
            (Source::Timer(timer, _), Source::Timer(other, _)) => Arc::ptr_eq(timer, other),
            (source, other) => matches!((source, other), (Source::Never, Source::Never)),
        }
    }

    /// Chooses how this handle's blocking calls wait. Its clones start with the same choice. A timer
    /// always sleeps.
    pub fn set_wait_strategy(&mut self, strategy: WaitStrategy) {
        if let Source::Channel(_, own) = &mut self.source {
            *own = strategy;
        }
    }
}

#[doc(hidden)]
impl<T> ReceiverHandle for Receiver<T> {
    type Item = T;

    #[inline]
    fn next_blocking(&self) -> Option<T> {
        self.recv().ok()
    }

    #[inline]
    fn next_now(&self) -> Option<T> {
        self.try_recv().ok()
    }

    #[inline]
    fn poll_next_item(&mut self, interest: Interest, waker: &Waker) -> Poll<Option<T>> {
        // SAFETY: the channel may have many receivers.
        unsafe { self.stream.poll(&self.source, interest, waker) }
    }

    fn has_ended(&self) -> bool {
        self.stream.has_ended()
    }

    fn describe(&self, name: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{name} {{ .. }}"))
    }
}

impl<'a, T> IntoIterator for &'a Receiver<T> {
    type Item = T;
    type IntoIter = Iter<'a, T>;

    fn into_iter(self) -> Iter<'a, T> {
        self.iter()
    }
}

impl<T> IntoIterator for Receiver<T> {
    type Item = T;
    type IntoIter = IntoIter<T>;

    fn into_iter(self) -> IntoIter<T> {
        IntoIter::__new(self)
    }
}

/// Yields items until the channel is closed and empty. It waits as
/// [`poll_recv`](Receiver::poll_recv) does, so one that is left alone holds up no other receiver.
#[cfg(feature = "stream")]
impl<T> futures_core::Stream for Receiver<T> {
    type Item = T;

    #[inline]
    fn poll_next(self: std::pin::Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<T>> {
        self.get_mut().poll_next_item(Interest::Shared, context.waker())
    }
}

#[cfg(feature = "stream")]
impl<T> futures_core::FusedStream for Receiver<T> {
    fn is_terminated(&self) -> bool {
        self.stream.has_ended()
    }
}

impl<T> Clone for Receiver<T> {
    fn clone(&self) -> Self {
        Self::new(self.source.clone())
    }
}

impl<T> fmt::Debug for Receiver<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad("Receiver { .. }")
    }
}

impl<T> Drop for Receiver<T> {
    fn drop(&mut self) {
        self.stream.cancel(&self.source);
    }
}
