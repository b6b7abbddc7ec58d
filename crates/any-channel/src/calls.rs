//! A call on either side of a channel: at its rendezvous, or else as on a typed channel.
//!
//! Each side may have many handles. That is what each `unsafe` here relies on.

use std::task::{Poll, Waker};
use std::time::Instant;

use ringway_channel::wait::{Interest, Key, Stop, Waiter};
use ringway_channel::{Half, Role};

use crate::WaitStrategy;
use crate::flavor::{Chan, meet};
use crate::rendezvous::Outcome;
use crate::timer::TimerWait;

/// What a task's call holds while it waits.
#[derive(Default)]
pub struct Wait {
    pub(crate) waiter: Waiter,
    /// Its entry at a rendezvous.
    entry: Option<Key>,
    pub(crate) timer: TimerWait,
}

/// Returns whether it has failed because the channel is closed.
#[inline]
pub(crate) fn try_exactly<T, R: Role>(
    chan: &Chan<T>,
    strategy: WaitStrategy,
    item: &mut Option<T>,
) -> bool {
    match meet(chan, R::SIDE, item, |party| party.try_finish(strategy)) {
        Some(outcome) => outcome == Outcome::Closed,
        // SAFETY: see the module's comment.
        None => unsafe { chan.try_exactly::<R>(item) },
    }
}

#[inline]
pub(crate) fn block<T, R: Role>(
    chan: &Chan<T>,
    strategy: WaitStrategy,
    item: &mut Option<T>,
    deadline: Option<Instant>,
) -> Result<(), Stop> {
    match meet(chan, R::SIDE, item, |party| party.block(strategy, deadline)) {
        Some(Outcome::Done) => Ok(()),
        Some(Outcome::Closed) => Err(Stop::Closed),
        Some(_) => Err(Stop::Timeout),
        // SAFETY: see the module's comment.
        None => unsafe { chan.block::<R>(item, strategy, deadline) },
    }
}

/// `Ready` says whether the item has changed hands.
#[inline(always)]
pub(crate) fn poll<T, R: Role>(
    chan: &Chan<T>,
    Wait { waiter, entry, .. }: &mut Wait,
    item: &mut Option<T>,
    interest: Interest,
    waker: &Waker,
) -> Poll<bool> {
    match meet(chan, R::SIDE, item, |party| party.poll(waiter, entry, interest, waker)) {
        Some(Outcome::Done) => Poll::Ready(true),
        Some(Outcome::Closed) => Poll::Ready(false),
        Some(_) => Poll::Pending,
        // SAFETY: see the module's comment.
        None => unsafe { Half::<R>::poll(chan, waiter, item, interest, waker) },
    }
}

#[inline]
pub(crate) fn cancel<T, R: Role>(chan: &Chan<T>, wait: &mut Wait, item: &mut Option<T>) {
    Half::<R>::cancel(chan, &mut wait.waiter, item);
    if let Some(key) = wait.entry.take() {
        meet(chan, R::SIDE, item, |party| party.cancel(key));
    }
}
