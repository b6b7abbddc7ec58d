//! What a receiver takes its items from, and the one place where its calls tell the kinds apart.

use std::sync::Arc;
use std::task::{Poll, Waker};
use std::time::Instant;

use ringway_channel::Side::Receivers;
use ringway_channel::wait::{Interest, Key, Stop, Waiter};
use ringway_channel::{Receives, RecvHalf, SideRef};
use ringway_primitives::Miss;

use crate::flavor::{Any, Chan, meet};
use crate::rendezvous::Outcome;
use crate::timer::{IsInstant, Timer, TimerWait, sleep_until};
use crate::{RecvError, WaitStrategy};

pub enum Source<T> {
    Channel(SideRef<Any<T>, Receives>, WaitStrategy),
    Timer(Arc<Timer>, IsInstant<T>),
    Never,
}

/// What a task's call holds while it waits.
#[derive(Default)]
pub struct Wait {
    pub(crate) waiter: Waiter,
    /// Its entry at a rendezvous.
    pub(crate) entry: Option<Key>,
    timer: TimerWait,
}

impl<T> Source<T> {
    #[inline(always)]
    pub(crate) fn chan(&self) -> Option<&Chan<T>> {
        if let Self::Channel(chan, _) = self { Some(chan) } else { None }
    }

    /// Receives into `item`, and returns whether the channel is closed if there is none.
    #[inline]
    pub(crate) fn try_recv(&self, item: &mut Option<T>) -> bool {
        match self {
            Self::Channel(chan, strategy) => {
                match meet(chan, Receivers, item, |party| party.try_finish(*strategy)) {
                    Some(outcome) => outcome == Outcome::Closed,
                    // SAFETY: the channel may have many receivers.
                    None => (unsafe { chan.try_recv(item) }) == Err(Miss::Closed),
                }
            }
            Self::Timer(timer, proof) => {
                timer.try_recv(false).map(|due| *item = Some(proof.item(due))) == Err(Miss::Closed)
            }
            Self::Never => false,
        }
    }

    /// Follows a first attempt: blocks until it has received into `item`.
    #[inline(never)]
    pub(crate) fn block(
        &self,
        item: &mut Option<T>,
        deadline: Option<Instant>,
    ) -> Result<(), Stop> {
        match self {
            Self::Channel(chan, strategy) => {
                match meet(chan, Receivers, item, |party| party.block(*strategy, deadline)) {
                    Some(outcome) => outcome.into(),
                    // SAFETY: the channel may have many receivers.
                    None => unsafe { chan.recv_until(item, *strategy, deadline) },
                }
            }
            Self::Timer(timer, proof) => {
                timer.recv(deadline).map(|due| *item = Some(proof.item(due)))
            }
            Self::Never => {
                sleep_until(deadline);
                Err(Stop::Timeout)
            }
        }
    }

    /// Makes an item that was taken and not used the next to be received.
    pub(crate) fn put_back(&self, item: &mut Option<T>) {
        match self {
            Self::Channel(chan, _) => {
                if meet(chan, Receivers, item, |party| party.put_back()).is_none() {
                    chan.flavor().put_back(item);
                    chan.after_push(1);
                }
            }
            Self::Timer(timer, proof) => {
                item.iter().for_each(|due| timer.put_back(proof.instant(due)))
            }
            Self::Never => {}
        }
    }
}

impl<T> RecvHalf for Source<T> {
    type Item = T;
    type Wait = Wait;
    type Error = RecvError;

    #[inline(always)]
    unsafe fn fast_recv(&self) -> Option<T> {
        // SAFETY: the channel may have many receivers.
        unsafe { self.chan()?.fast_recv() }
    }

    #[inline(always)]
    fn is_recv_woken(&self, wait: &Wait) -> bool {
        self.chan().is_some_and(|chan| chan.is_recv_woken(&wait.waiter))
    }

    #[inline]
    unsafe fn accept(&self, item: &mut Option<T>) -> bool {
        // SAFETY: the channel may have many receivers.
        self.chan()
            .is_some_and(|chan| !chan.flavor().is_rendezvous() && unsafe { chan.accept(item) })
    }

    #[inline]
    unsafe fn accept_batch(&self, items: &mut Vec<T>, max: usize) -> usize {
        // SAFETY: the channel may have many receivers.
        self.chan().map_or(0, |chan| unsafe { chan.accept_batch(items, max) })
    }

    #[inline(always)]
    unsafe fn poll_recv(
        &self,
        wait: &mut Wait,
        item: &mut Option<T>,
        interest: Interest,
        waker: &Waker,
    ) -> Poll<()> {
        match self {
            Self::Channel(chan, _) if chan.flavor().is_rendezvous() => {
                poll_rendezvous(chan, Receivers, wait, item, interest, waker).map(drop)
            }
            // SAFETY: the channel may have many receivers.
            Self::Channel(chan, _) => unsafe {
                chan.poll_recv(&mut wait.waiter, item, interest, waker)
            },
            Self::Timer(timer, proof) => {
                let poll = timer.poll(&mut wait.waiter, &mut wait.timer, waker);
                poll.map(|due| *item = due.map(|due| proof.item(due)))
            }
            Self::Never => Poll::Pending,
        }
    }

    fn cancel_recv(&self, wait: &mut Wait) {
        match self {
            Self::Channel(chan, _) => {
                chan.cancel_recv(&mut wait.waiter);
                if let Some(key) = wait.entry.take() {
                    meet(chan, Receivers, &mut None, |party| party.cancel(key));
                }
            }
            Self::Timer(timer, _) => timer.cancel(&mut wait.waiter, &mut wait.timer),
            Self::Never => {}
        }
    }
}

impl<T> Clone for Source<T> {
    fn clone(&self) -> Self {
        match self {
            Self::Channel(chan, strategy) => Self::Channel(chan.clone(), *strategy),
            Self::Timer(timer, proof) => Self::Timer(timer.clone(), proof.again()),
            Self::Never => Self::Never,
        }
    }
}

/// Carries on the call of a task on either side. `Ready` says whether the item has changed hands.
#[inline]
pub(crate) fn poll_rendezvous<T>(
    chan: &Chan<T>,
    side: ringway_channel::Side,
    Wait { waiter, entry, .. }: &mut Wait,
    item: &mut Option<T>,
    interest: Interest,
    waker: &Waker,
) -> Poll<bool> {
    match meet(chan, side, item, |party| party.poll(waiter, entry, interest, waker)) {
        Some(Outcome::Done) => Poll::Ready(true),
        Some(Outcome::Closed) => Poll::Ready(false),
        _ => Poll::Pending,
    }
}
