//! What a channel needs from a queue, and the markers that tell its handles apart.

use std::collections::VecDeque;

use ringway_primitives::Miss;
use ringway_primitives::pause::Budget;
use ringway_primitives::seq::Seq;

/// A queue that can carry a channel.
///
/// Its attempts never wait and drop no item. Closing is ordered with its pushes: each either comes
/// before and is delivered, or fails. A push that succeeds, and a close, make a `SeqCst` write, and
/// the two `why` calls answer from `SeqCst` loads.
///
/// # Safety
///
/// If its items are `Send`, the queue must be fit to be sent and shared, given that callers keep the
/// contracts of its methods.
pub unsafe trait Flavor {
    /// What is queued.
    type Item;
    /// How many senders it may have.
    type Senders: Count;
    /// How many receivers it may have.
    type Receivers: Count;

    /// What the names of its handles start with, for `Debug`.
    const PREFIX: &str = "";
    /// Whether a push can have to wait for room.
    const IS_BOUNDED: bool = true;
    /// Whether every pop makes a `SeqCst` write that [`why_no_push`](Self::why_no_push) reads. If not,
    /// the channel adds a fence before it checks for waiting senders.
    const POP_IS_SEQ_CST: bool = true;

    /// The common case of a push: a few straight lines that never wait. It may fail for any reason.
    ///
    /// # Safety
    ///
    /// As for [`try_push`](Self::try_push).
    unsafe fn fast_push(&self, value: Self::Item) -> Result<(), Self::Item> {
        Err(value)
    }

    /// The common case of a pop, likewise.
    ///
    /// # Safety
    ///
    /// As for [`try_pop`](Self::try_pop).
    unsafe fn fast_pop(&self) -> Option<Self::Item> {
        None
    }

    /// Follows [`fast_pop`](Self::fast_pop), for a flavour that may be an unbounded queue instead: gives the
    /// item of that one's common case to `found`, or else calls `rest`. If the two shared an `Option`, a large
    /// item would be copied twice more.
    ///
    /// # Safety
    ///
    /// As for [`try_pop`](Self::try_pop).
    unsafe fn fast_pop_other<V>(
        &self,
        _found: impl Fn(Self::Item) -> V,
        rest: impl Fn() -> V,
    ) -> V {
        rest()
    }

    /// Moves the item in, and returns whether it did.
    ///
    /// # Safety
    ///
    /// If there is [`One`] sender, no other thread may be pushing.
    unsafe fn try_push(&self, item: &mut Option<Self::Item>, budget: Budget) -> bool;

    /// Moves items in from the front of `items`, and returns how many.
    ///
    /// # Safety
    ///
    /// As for [`try_push`](Self::try_push).
    unsafe fn try_push_batch(&self, items: &mut VecDeque<Self::Item>, budget: Budget) -> usize;

    /// Removes the oldest item.
    ///
    /// # Safety
    ///
    /// If there is [`One`] receiver, no other thread may be popping.
    unsafe fn try_pop(&self, budget: Budget) -> Option<Self::Item>;

    /// Appends up to `max` of the oldest items, and returns how many.
    ///
    /// # Safety
    ///
    /// As for [`try_pop`](Self::try_pop).
    unsafe fn try_pop_batch(
        &self,
        items: &mut Vec<Self::Item>,
        max: usize,
        budget: Budget,
    ) -> usize;

    /// What stands in the way of a push.
    fn why_no_push(&self) -> Miss;

    /// What stands in the way of a pop.
    fn why_no_pop(&self) -> Miss;

    /// Makes every later push fail.
    fn close(&self);

    /// Whether it is closed.
    fn is_closed(&self) -> bool;

    /// The number of items.
    fn len(&self) -> usize;

    /// Whether there are none.
    fn is_empty(&self) -> bool {
        self.why_no_pop() != Miss::Busy
    }

    /// How many fit, if there is a limit.
    fn capacity(&self) -> Option<usize>;

    /// Whether it has no room.
    fn is_full(&self) -> bool {
        self.capacity().is_some_and(|capacity| self.len() >= capacity)
    }

    /// A count that rises with the items that pass. A queue with one thread a side need not keep one.
    fn traffic(&self) -> Seq {
        0
    }
}

/// A queue in which a new item can displace the oldest.
pub trait Evicts: Flavor {
    /// Pushes, and returns an item that had to go. It fails if the queue is closed.
    fn force_push(&self, value: Self::Item) -> Result<Option<Self::Item>, Self::Item>;
}

/// How many handles a side of a channel may have: [`One`] or [`Many`].
pub trait Count {
    /// Whether it is [`Many`].
    const IS_MANY: bool;
}

/// Marks the only handle of its side. It can move to another thread, and is neither `Clone` nor
/// `Sync`.
pub enum One {}

/// Marks a handle that can be cloned, or shared by reference.
pub enum Many {}

impl Count for One {
    const IS_MANY: bool = false;
}

impl Count for Many {
    const IS_MANY: bool = true;
}

/// [`Many`], as a bound that can say why a single end cannot be cloned.
#[diagnostic::on_unimplemented(
    message = "this end of the channel is the only one of its side, and cannot be cloned",
    note = "an mpsc channel has many senders, and an mpmc or msqueue channel many receivers too"
)]
pub trait Cloneable: Count {}

impl Cloneable for Many {}

/// A side of a channel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// Those who send.
    Senders,
    /// Those who receive.
    Receivers,
}

impl Side {
    /// The side that this one waits for.
    #[must_use]
    pub fn other(self) -> Self {
        if self == Self::Senders { Self::Receivers } else { Self::Senders }
    }
}

/// Which side a handle is on: [`Sends`] or [`Receives`].
pub trait Role {
    /// Its side.
    const SIDE: Side;
}

/// Marks a sender.
pub enum Sends {}

/// Marks a receiver.
pub enum Receives {}

impl Role for Sends {
    const SIDE: Side = Side::Senders;
}

impl Role for Receives {
    const SIDE: Side = Side::Receivers;
}
