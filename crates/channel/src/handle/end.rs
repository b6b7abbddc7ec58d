//! What senders and receivers have in common, and how they come and go.

use std::fmt;
use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::time::Instant;

use ringway_primitives::memory::{Counted, Heap, RawAllocation, Shared};

use super::SideRef;
use crate::common::WaitStrategy;
use crate::wait::{Stop, Waiter};
use crate::{
    Blocks, Chan, Cloneable, Flavor, Half, Many, Receives, Role, Sends, Side, StreamState,
};

/// Either end of a channel. Each queue crate names its own, as `Sender<T>` and `Receiver<T>`.
///
/// `F` is the queue, `N` says whether there is [`One`](crate::One) such handle or [`Many`], and `R`
/// whether it [`Sends`] or [`Receives`].
///
/// The channel is closed by [`close`](Self::close), or when the last handle of a side is dropped. The
/// last receiver also drops the queued items. It pops them, so it may wait where the queue's `pop`
/// does.
pub struct End<F: Flavor, N, R: Role> {
    pub(super) chan: SideRef<F, R>,
    pub(super) strategy: WaitStrategy,
    pub(super) stream: StreamState<Waiter>,
    _marks: PhantomData<N>,
}

// SAFETY: the contract of `Flavor`. Moving a handle that is alone on its side keeps it so.
unsafe impl<F: Flavor<Item: Send>, N, R: Role> Send for End<F, N, R> {}
// SAFETY: the contract of `Flavor`, which lets any number of threads use such a side.
unsafe impl<F: Flavor<Item: Send>, R: Role> Sync for End<F, Many, R> {}

impl<F: Flavor, N, R: Role> UnwindSafe for End<F, N, R> {}
impl<F: Flavor, N, R: Role> RefUnwindSafe for End<F, N, R> {}
impl<F: Flavor, N, R: Role> Unpin for End<F, N, R> {}

/// The sender and the receiver of a new channel.
pub type Ends<F> =
    (End<F, <F as Flavor>::Senders, Sends>, End<F, <F as Flavor>::Receivers, Receives>);

/// Makes a channel of an empty queue.
#[inline(always)]
pub fn channel<F: Flavor>(flavor: impl FnOnce() -> F) -> Ends<F> {
    ends(Shared::pair(|| Chan::new(flavor())))
}

/// Makes a channel of an empty queue, in one allocation with the queue's slots.
///
/// # Safety
///
/// The slots must go into the queue, and never leave it.
#[inline(always)]
pub unsafe fn channel_on<F: Flavor, E>(
    allocation: RawAllocation<Counted<Chan<F>>, E>,
    flavor: impl FnOnce(Heap<E>) -> F,
) -> Ends<F> {
    // SAFETY: the caller's promise.
    ends(unsafe { Shared::pair_on(allocation, |slots| Chan::new(flavor(slots))) })
}

#[inline(always)]
fn ends<F: Flavor>([first, second]: [Shared<Chan<F>>; 2]) -> Ends<F> {
    let strategy = WaitStrategy::default();
    (End::new(SideRef::first(first), strategy), End::new(SideRef::first(second), strategy))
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

/// The channel behind a handle. This is not a method, since a handle's methods are public API.
#[inline(always)]
pub fn chan_of<F: Flavor, N, R: Role>(end: &End<F, N, R>) -> &Chan<F> {
    &end.chan
}

/// How a handle's blocking calls wait.
#[inline(always)]
pub fn strategy_of<F: Flavor, N, R: Role>(end: &End<F, N, R>) -> WaitStrategy {
    end.strategy
}

/// A handle's share of its side, for a crate that has handles of its own.
#[inline(always)]
pub fn into_side<F: Flavor, N, R: Role>(mut end: End<F, N, R>) -> SideRef<F, R> {
    end.stream.cancel(&*end.chan);
    end.stream = StreamState::NEW;
    // SAFETY: the handle is not dropped, and owns nothing else now.
    unsafe { std::ptr::read(&ManuallyDrop::new(end).chan) }
}

impl<F: Flavor, N, R: Role> End<F, N, R> {
    #[inline]
    pub(super) fn new(chan: SideRef<F, R>, strategy: WaitStrategy) -> Self {
        Self { chan, strategy, stream: StreamState::NEW, _marks: PhantomData }
    }

    /// Closes the channel, for every handle. **Lock-free**, unless it has waiters to wake.
    ///
    /// Later sends fail and hand their item back. Receivers get every item that was accepted, and
    /// then an error. All that are waiting wake. Closing again does nothing.
    ///
    /// ```
    /// let (sender, receiver) = ringway_mpmc::channel::bounded(4);
    /// sender.send(1).unwrap();
    /// receiver.close();
    /// assert!(sender.send(2).is_err());
    /// assert!(receiver.iter().eq([1]));
    /// ```
    pub fn close(&self) {
        self.chan.close();
    }

    /// Whether the channel is closed: by [`close`](Self::close), or because every handle of the other
    /// side has been dropped. **Wait-free.**
    ///
    /// Items may remain in a closed channel, so receive until that fails.
    #[must_use]
    pub fn is_disconnected(&self) -> bool {
        self.chan.flavor().is_closed()
    }

    /// The same as [`is_disconnected`](Self::is_disconnected).
    #[must_use]
    pub fn is_closed(&self) -> bool {
        self.is_disconnected()
    }

    /// The number of senders, weak ones aside: a snapshot. **Wait-free.**
    #[must_use]
    pub fn sender_count(&self) -> usize {
        self.chan.control().handles(Side::Senders)
    }

    /// The number of receivers: a snapshot. **Wait-free.**
    #[must_use]
    pub fn receiver_count(&self) -> usize {
        self.chan.control().handles(Side::Receivers)
    }

    /// The number of queued items: a snapshot. **Lock-free.**
    #[must_use]
    pub fn len(&self) -> usize {
        self.chan.flavor().len()
    }

    /// Whether no items are queued: a snapshot. **Lock-free.**
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.chan.flavor().is_empty()
    }

    /// Whether the channel is bounded and has no room: a snapshot. **Lock-free.**
    #[must_use]
    pub fn is_full(&self) -> bool {
        self.chan.flavor().room() == 0
    }

    /// The number of items that fit, or `None` if the channel is unbounded. **Wait-free.**
    #[must_use]
    pub fn capacity(&self) -> Option<usize> {
        self.chan.flavor().capacity()
    }

    /// Chooses how this handle's blocking calls wait. Its clones start with the same choice.
    pub fn set_wait_strategy(&mut self, strategy: WaitStrategy) {
        self.strategy = strategy;
    }
}

impl<F: Flavor, R: Role> End<F, Many, R> {
    /// Whether the two handles belong to the same channel. **Wait-free.**
    #[must_use]
    pub fn same_channel(&self, other: &Self) -> bool {
        self.chan.same_channel(&other.chan)
    }
}

#[doc(hidden)]
impl<T, F: Flavor<Item = T>, N, R: Role> Blocks for End<F, N, R> {
    type Item = T;

    #[inline]
    fn attempt(&self, item: &mut Option<T>) -> bool {
        // SAFETY: a handle that is alone on its side is not `Sync`, and its futures borrow it exclusively.
        unsafe { Half::<R>::attempt(&*self.chan, item) }
    }

    #[inline]
    fn try_exactly(&self, item: &mut Option<T>) -> bool {
        // SAFETY: as above.
        unsafe { self.chan.try_exactly::<R>(item) }
    }

    fn block(&self, item: &mut Option<T>, deadline: Option<Instant>) -> Result<(), Stop> {
        // SAFETY: as above.
        unsafe { self.chan.block::<R>(item, self.strategy, deadline) }
    }
}

impl<F: Flavor, N: Cloneable, R: Role> Clone for End<F, N, R> {
    #[inline]
    fn clone(&self) -> Self {
        Self::new(self.chan.clone(), self.strategy)
    }
}

impl<F: Flavor, N, R: Role> fmt::Debug for End<F, N, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(F::PREFIX)?;
        f.debug_struct(if R::SIDE == Side::Senders { "Sender" } else { "Receiver" })
            .field("len", &self.len())
            .field("capacity", &self.capacity())
            .finish_non_exhaustive()
    }
}

impl<F: Flavor, N, R: Role> Drop for End<F, N, R> {
    #[inline]
    fn drop(&mut self) {
        if R::SIDE == Side::Receivers {
            self.stream.cancel(&*self.chan);
        }
    }
}
