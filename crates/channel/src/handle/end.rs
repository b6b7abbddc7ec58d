//! What senders and receivers have in common, and how they come and go.

use std::fmt;
use std::marker::PhantomData;
use std::panic::{RefUnwindSafe, UnwindSafe};

use ringway_primitives::memory::{Counted, Heap, RawAllocation, Shared};

use crate::common::WaitStrategy;
use crate::{Chan, Channel, Cloneable, Flavor, Link, Many, Receives, Role, Sends, Side, SideRef};
use crate::{Stage, TimerStatus};

/// Either end of a channel. Each crate names its own, as `Sender<T>` and `Receiver<T>`.
///
/// `C` is the kind of channel, `N` says whether there is [`One`](crate::One) such handle or [`Many`], and `R`
/// whether it [`Sends`] or [`Receives`].
///
/// The channel is closed by [`close`](Self::close), or when the last handle of a side is dropped. The
/// last receiver also drops the queued items. It pops them, so it may wait where the queue's `pop`
/// does.
///
/// The progress guarantees are those of the typed channels. any-channel's calls take a short lock where its
/// own page says so.
pub struct End<C: Channel, N, R: Role> {
    pub(crate) link: Link<C, R>,
    /// The call of a receiver that is polled itself.
    pub(crate) stream: Option<Box<Stage<C>>>,
    count: PhantomData<N>,
}

// SAFETY: the contracts of `Flavor` and `Channel`. Moving a handle that is alone on its side keeps it so.
unsafe impl<C: Channel<Item: Send, Own: Send>, N, R: Role> Send for End<C, N, R> {}
// SAFETY: the same contracts, which let any number of threads use such a side. Sharing it shares no stage.
unsafe impl<C: Channel<Item: Send>, R: Role> Sync for End<C, Many, R> {}

impl<C: Channel, N, R: Role> UnwindSafe for End<C, N, R> {}
impl<C: Channel, N, R: Role> RefUnwindSafe for End<C, N, R> {}
impl<C: Channel, N, R: Role> Unpin for End<C, N, R> {}

/// The sender and the receiver of a new channel.
pub type Ends<C, F = <C as Channel>::Flavor> =
    (End<C, <F as Flavor>::Senders, Sends>, End<C, <F as Flavor>::Receivers, Receives>);

/// Makes a channel of an empty queue.
#[inline(always)]
pub fn channel<C: Channel>(flavor: impl FnOnce() -> C::Flavor) -> Ends<C> {
    ends(Shared::pair(|| Chan::new(flavor())))
}

/// Makes a channel of an empty queue, in one allocation with the queue's slots.
///
/// # Safety
///
/// The slots must go into the queue, and never leave it.
#[inline(always)]
pub unsafe fn channel_on<C: Channel, E>(
    allocation: RawAllocation<Counted<Chan<C::Flavor>>, E>,
    flavor: impl FnOnce(Heap<E>) -> C::Flavor,
) -> Ends<C> {
    // SAFETY: the caller's promise.
    ends(unsafe { Shared::pair_on(allocation, |slots| Chan::new(flavor(slots))) })
}

fn ends<C: Channel>([first, second]: [Shared<Chan<C::Flavor>>; 2]) -> Ends<C> {
    let sender = End::new(Link::Queue(SideRef::first(first, WaitStrategy::Sleep)));
    (sender, End::new(Link::Queue(SideRef::first(second, WaitStrategy::Sleep))))
}

/// Makes the receiver of a timer.
pub const fn timer_receiver<C: Channel>(timer: C::Timer) -> End<C, Many, Receives> {
    End::new(Link::Timer(timer))
}

/// Names the queue of a handle, which its own crate keeps private.
pub trait HasFlavor {
    /// The queue.
    type Flavor;
}

#[doc(hidden)]
impl<F: Flavor, N, R: Role> HasFlavor for End<F, N, R> {
    type Flavor = F;
}

/// What a handle is joined to. This is not a method, since a handle's methods are public API.
pub fn link_of<C: Channel, N, R: Role>(end: &End<C, N, R>) -> &Link<C, R> {
    &end.link
}

/// The channel behind a typed handle.
pub fn chan_of<F: Flavor, N, R: Role>(end: &End<F, N, R>) -> &Chan<F> {
    end.link.queue()
}

impl<C: Channel, N, R: Role> End<C, N, R> {
    pub(super) const fn new(link: Link<C, R>) -> Self {
        Self { link, stream: None, count: PhantomData }
    }

    /// Closes the channel, for every handle. **Lock-free**, unless it has waiters to wake.
    ///
    /// Later sends fail and hand their item back. Receivers get every item that was accepted, and
    /// then an error. All that are waiting wake. Closing again does nothing. A timer keeps an item that is
    /// already due.
    ///
    /// ```
    /// let (sender, receiver) = ringway_mpmc::channel::bounded(4);
    /// sender.send(1).unwrap();
    /// receiver.close();
    /// assert!(sender.send(2).is_err());
    /// assert!(receiver.iter().eq([1]));
    /// ```
    pub fn close(&self) {
        match &self.link {
            Link::Queue(side) => side.close(),
            Link::Timer(timer) => C::close_timer(timer),
        }
    }

    /// Whether the channel is closed: by [`close`](Self::close), or because every handle of the other
    /// side has been dropped. **Wait-free.**
    ///
    /// Items may remain in a closed channel, so receive until that fails.
    #[must_use]
    pub fn is_disconnected(&self) -> bool {
        self.ask(|chan| chan.flavor.is_closed(), |timer| timer.is_closed)
    }

    /// The same as [`is_disconnected`](Self::is_disconnected).
    #[must_use]
    pub fn is_closed(&self) -> bool {
        self.is_disconnected()
    }

    /// The number of senders, weak ones aside: a snapshot. **Wait-free.**
    #[must_use]
    pub fn sender_count(&self) -> usize {
        self.ask(|chan| chan.control.handles(Side::Senders), |_| 0)
    }

    /// The number of receivers: a snapshot. **Wait-free.**
    #[must_use]
    pub fn receiver_count(&self) -> usize {
        self.ask(|chan| chan.control.handles(Side::Receivers), |timer| timer.receiver_count)
    }

    /// The number of queued items: a snapshot. **Lock-free.**
    #[must_use]
    pub fn len(&self) -> usize {
        self.ask(|chan| chan.flavor.len(), |timer| timer.len)
    }

    /// Whether no items are queued: a snapshot. **Lock-free.**
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.ask(|chan| chan.flavor.is_empty(), |timer| timer.len == 0)
    }

    /// Whether the channel is bounded and has no room: a snapshot. **Lock-free.**
    #[must_use]
    pub fn is_full(&self) -> bool {
        self.ask(|chan| chan.flavor.is_full(), |timer| timer.len == timer.capacity)
    }

    /// The number of items that fit, or `None` if the channel is unbounded. **Wait-free.**
    #[must_use]
    pub fn capacity(&self) -> Option<usize> {
        self.ask(|chan| chan.flavor.capacity(), |timer| Some(timer.capacity))
    }

    /// Chooses how this handle's blocking calls wait. Its clones start with the same choice. A timer's
    /// always sleep.
    pub fn set_wait_strategy(&mut self, strategy: WaitStrategy) {
        if let Link::Queue(side) = &mut self.link {
            side.strategy = strategy;
        }
    }

    fn ask<V>(&self, chan: fn(&Chan<C::Flavor>) -> V, timer: fn(TimerStatus) -> V) -> V {
        match &self.link {
            Link::Queue(side) => chan(side),
            Link::Timer(own) => timer(C::timer_status(own)),
        }
    }

    /// Gives up the place of a receiver that has been polled itself.
    pub(crate) fn stop_waiting(&mut self) {
        if let Some(Stage::Waiting(wait)) = self.stream.as_deref_mut() {
            self.link.cancel(wait, &mut None);
            self.stream = None;
        }
    }

    /// The `Debug` of the adapter around this handle whose name is `prefix` and then `name`.
    pub(crate) fn describe(&self, prefix: &str, name: &str, f: &mut fmt::Formatter) -> fmt::Result {
        if C::IS_OPAQUE {
            return f.pad(&format!("{name} {{ .. }}"));
        }
        f.debug_tuple(&[prefix, name].concat()).field(self).finish()
    }
}

impl<C: Channel, R: Role> End<C, Many, R> {
    /// Whether the two handles belong to the same channel. **Wait-free.**
    #[must_use]
    pub fn same_channel(&self, other: &Self) -> bool {
        let address = |end: &Self| end.ask(|chan| (&raw const *chan).addr(), |timer| timer.address);
        address(self) == address(other)
    }
}

impl<C: Channel, N: Cloneable, R: Role> Clone for End<C, N, R> {
    #[inline]
    fn clone(&self) -> Self {
        Self::new(match &self.link {
            Link::Queue(side) => Link::Queue(side.clone()),
            Link::Timer(timer) => Link::Timer(timer.clone()),
        })
    }
}

impl<C: Channel, N, R: Role> fmt::Debug for End<C, N, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = if R::SIDE == Side::Senders { "Sender" } else { "Receiver" };
        if C::IS_OPAQUE {
            return self.describe("", name, f);
        }
        f.write_str(C::Flavor::PREFIX)?;
        let (len, capacity) = (self.len(), self.capacity());
        f.debug_struct(name).field("len", &len).field("capacity", &capacity).finish_non_exhaustive()
    }
}

impl<C: Channel, N, R: Role> Drop for End<C, N, R> {
    #[inline]
    fn drop(&mut self) {
        if R::SIDE == Side::Receivers {
            self.stop_waiting();
        }
    }
}
