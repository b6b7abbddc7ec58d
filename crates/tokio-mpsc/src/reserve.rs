//! Taking room for permits, and waiting for it. Nothing here is generic over the item.
//!
//! A reservation waits in the senders' line for its first unit of room, like any send. If it wants more
//! than it then finds, it overdraws the count and waits for that to be paid off.

use std::future::poll_fn;
#[cfg(feature = "sink")]
use std::task::{Poll, Waker};

use ringway_channel::wait::{Interest, Operation, ScopedWaiter, Waiter, Waiters};
use ringway_channel::{Control, Side};
use ringway_primitives::pause::Budget;
use ringway_primitives::{Miss, retry_while_busy};

use crate::error::{SendError, TrySendError};
use crate::room::{Room, Ticket};

/// A channel's room, and those who wait for the channel.
#[derive(Clone, Copy)]
pub(crate) struct Reserver<'a> {
    pub(crate) room: &'a Room,
    pub(crate) control: &'a Control,
}

impl<'a> Reserver<'a> {
    /// Takes `count`, or says exactly why it cannot.
    #[inline]
    pub(crate) fn try_take(self, count: usize) -> Result<(), TrySendError<()>> {
        if count > self.room.capacity() {
            return Err(TrySendError::Full(()));
        }
        let attempt = || (count == 0 || self.room.take(count, count)).then_some(());
        if count > 0 && attempt().is_some() {
            return Ok(());
        }
        retry_while_busy(|| self.room.why_not(count), attempt).map_err(|miss| match miss {
            Miss::Closed => TrySendError::Closed(()),
            _ => TrySendError::Full(()),
        })
    }

    /// Takes room for one item, or waits. A caller that gives up must [`leave`](Self::leave).
    #[cfg(feature = "sink")]
    pub(crate) fn poll_one(self, waiter: &mut Waiter, waker: &Waker) -> Poll<bool> {
        waiter.poll(self.line(), &None, waker, &mut Claim::new(self, 1))
    }

    /// Gives up a place in the senders' line.
    #[cfg(feature = "sink")]
    pub(crate) fn leave(self, waiter: &mut Waiter) {
        waiter.leave(self.line());
    }

    /// Takes `count` if that needs no wait and no thought of stepping aside.
    #[inline(always)]
    pub(crate) fn take_in_turn(self, count: usize) -> bool {
        !self.line().is_starving() && self.room.take(count, count)
    }

    /// Waits until it has taken `count`.
    #[inline]
    pub(crate) async fn take(self, count: usize) -> Result<(), SendError<()>> {
        if count == 0 || count > self.room.capacity() {
            return self.try_take(count).map_err(|_| SendError(()));
        }
        if self.take_in_turn(count) {
            return Ok(());
        }
        let mut claim = Claim::new(self, count);
        wait(self.line(), Interest::Exclusive, &mut claim).await?;
        if claim.overdraft.is_some() {
            wait(&self.room.overdrawn, Interest::Watch, &mut claim).await?;
        }
        Ok(())
    }

    /// Returns room that no item will use.
    #[inline]
    pub(crate) fn give_back(self, count: usize) {
        self.room.give_back(count);
        self.line().notify(count);
        if self.room.has_ended() {
            self.control.waiters(Side::Receivers).notify(1);
        }
    }

    #[inline(always)]
    fn line(self) -> &'a Waiters {
        self.control.waiters(Side::Senders)
    }
}

/// One call's claim to room. Dropping it gives up an overdraft that it has not collected.
struct Claim<'a> {
    reserver: Reserver<'a>,
    count: usize,
    overdraft: Option<Ticket>,
}

impl<'a> Claim<'a> {
    fn new(reserver: Reserver<'a>, count: usize) -> Self {
        Self { reserver, count, overdraft: None }
    }
}

impl Operation for Claim<'_> {
    fn attempt(&mut self, _: Budget) -> bool {
        let (room, count) = (self.reserver.room, self.count);
        if let Some(ticket) = self.overdraft {
            let is_paid_off = !room.is_closed() && room.is_paid_off(ticket);
            return self.overdraft.take_if(|_| is_paid_off).is_some_and(|_| room.collect(ticket));
        }
        if room.take(count, count) {
            return true;
        }
        if count > 1 {
            // With nobody ahead of it, it need not wait for its first unit. One that has been woken is out
            // of the line, and is noticed only once it is starving.
            let line = self.reserver.line();
            self.overdraft =
                room.overdraw(count, usize::from(!line.is_empty() || line.is_starving()));
        }
        self.overdraft.is_some()
    }

    fn why(&self) -> Miss {
        let room = self.reserver.room;
        match self.overdraft {
            None => room.why_not(1),
            Some(_) if room.is_closed() => Miss::Closed,
            Some(ticket) if room.is_paid_off(ticket) => Miss::Busy,
            Some(_) => Miss::WouldBlock,
        }
    }
}

impl Drop for Claim<'_> {
    fn drop(&mut self) {
        if self.overdraft.is_some_and(|ticket| self.reserver.room.collect(ticket)) {
            self.reserver.give_back(self.count);
        }
    }
}

/// Waits among `waiters` until an attempt of `claim` succeeds.
async fn wait(
    waiters: &Waiters,
    interest: Interest,
    claim: &mut Claim<'_>,
) -> Result<(), SendError<()>> {
    let waiter = &mut ScopedWaiter(Waiter::new(interest), waiters).0;
    let is_done = poll_fn(|context| waiter.poll(waiters, &None, context.waker(), claim)).await;
    if is_done { Ok(()) } else { Err(SendError(())) }
}
