//! What tells any-channel's handles from those of a typed channel.

use std::convert::Infallible;
use std::task::{Poll, Waker};

use crate::common::*;
use crate::wait::{Limit, Outcome, Waiter};
use crate::{Flavor, Link, Role};

/// A family of channels that have the same types of handle. Every [`Flavor`] is one, with the errors of the
/// standard library.
///
/// A call that its common case has not finished is offered to [`block`](Self::block) or
/// [`poll`](Self::poll). They take it over if it waits for something other than a queue, which a call on a
/// timer always does.
///
/// # Safety
///
/// If its items are `Send`, its timer must be fit to be sent and shared.
#[allow(unused_variables, reason = "the defaults leave each call to the queue")]
pub unsafe trait Channel: Sized {
    /// What it carries.
    type Item;
    /// Its queue.
    type Flavor: Flavor<Item = Self::Item>;
    /// What a receiver may have instead of a queue.
    type Timer: Clone;
    /// What a task's call holds while [`poll`](Self::poll) has it wait.
    type Own: Default;

    /// The `SendError` of the module that the handle is from.
    type SendError<U>: From<SendError<U>>;
    /// Its `TrySendError`.
    type TrySendError: From<TrySendError<Self::Item>>;
    /// Its `SendTimeoutError`.
    type SendTimeoutError: From<SendTimeoutError<Self::Item>>;
    /// Its `RecvError`.
    type RecvError: From<RecvError>;
    /// Its `TryRecvError`.
    type TryRecvError: From<TryRecvError>;
    /// Its `RecvTimeoutError`.
    type RecvTimeoutError: From<RecvTimeoutError>;

    /// Whether `Debug` shows nothing but a name.
    const IS_OPAQUE: bool = false;

    /// Finishes a thread's call, which sends `item` or receives into it.
    fn block<R: Role>(link: &Link<Self, R>, item: Item<Self>, limit: &Limit) -> Option<Outcome> {
        None
    }

    /// Carries a task's call on. `Ready` says whether the item has changed hands. While a send is pending,
    /// the channel may hold its item.
    fn poll<R: Role>(
        link: &Link<Self, R>,
        wait: &mut Wait<Self>,
        item: Item<Self>,
        waker: &Waker,
    ) -> Option<Poll<bool>> {
        None
    }

    /// Ends a wait that [`poll`](Self::poll) has begun, if there is one. A send gets its item back.
    fn cancel<R: Role>(link: &Link<Self, R>, wait: &mut Wait<Self>, item: Item<Self>) {}

    /// A snapshot of a timer.
    fn timer_status(timer: &Self::Timer) -> TimerStatus {
        unreachable!("the channel has no timers")
    }

    /// Closes a timer.
    fn close_timer(timer: &Self::Timer) {}
}

/// Where a call keeps the item that it sends or receives, so that a large one is not copied down the stack.
pub(crate) type Item<'a, C> = &'a mut Option<<C as Channel>::Item>;

/// What a task's call holds while it waits.
pub struct Wait<C: Channel>(pub Waiter, pub C::Own);

/// A timer's answers to the calls of the same names.
#[allow(missing_docs, reason = "see above")]
pub struct TimerStatus {
    pub len: usize,
    pub capacity: usize,
    pub is_closed: bool,
    pub receiver_count: usize,
    /// For `same_channel`.
    pub address: usize,
}

// SAFETY: it has no timer.
unsafe impl<F: Flavor> Channel for F {
    type Item = F::Item;
    type Flavor = F;
    type Timer = Infallible;
    type Own = ();
    type SendError<U> = SendError<U>;
    type TrySendError = TrySendError<F::Item>;
    type SendTimeoutError = SendTimeoutError<F::Item>;
    type RecvError = RecvError;
    type TryRecvError = TryRecvError;
    type RecvTimeoutError = RecvTimeoutError;
}
