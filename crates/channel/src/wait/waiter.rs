//! One call's place among the waiters of one side.
//!
//! ```text
//!  Idle --finds nothing: joins--> Waiting --a wake--> Notified --its attempt succeeds--> done
//!   ^                                                    |
//!   '------------ overtaken: keeps its ticket -----------'
//! ```
//!
//! Invariant: each item or free slot wakes one exclusive waiter, who uses the wake, finds that nothing
//! is left, or passes it on.
//!
//! Nothing is reserved for a waiter, since its future may never be polled again. A running call may take
//! what was meant for it, which keeps the channel busy. There is one rule of fairness: once a waiter has
//! been overtaken [`PATIENCE`] times, the next call that can wait steps aside, once.

use std::task::{Poll, Waker};

use ringway_primitives::Miss;
use ringway_primitives::pause::{Backoff, Budget};

use super::slot::{Entry, Ticket};
use super::spin::{Spun, TaskSpin};
use super::waiters::{Position, Waiters};
use super::waker::Identity;

/// How often a waiter is woken in vain before it is starving.
pub const PATIENCE: u8 = if cfg!(loom) { 1 } else { 3 };

/// What a waiter does with a wake.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Interest {
    /// It uses the wake or passes it on, so nobody else need be woken for the same item or slot.
    Exclusive,
    /// It may never be polled again, so waking it does not count.
    Shared,
    /// The same, and it cannot be overtaken: it takes nothing, or has no rival.
    #[default]
    Watch,
}

/// What a waiting call is trying to do.
pub trait Operation {
    /// Tries once, and returns whether that has finished the call.
    fn attempt(&mut self, budget: Budget) -> bool;

    /// The same, with a whole budget. A poll starts with it, so it is the one worth inlining.
    #[inline(always)]
    fn first_attempt(&mut self) -> bool
    where
        Self: Sized,
    {
        self.attempt(Budget::FULL)
    }

    /// What stands in the way, from `SeqCst` loads.
    fn why(&self) -> Miss;
}

/// How far a waiting call has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Progress {
    /// Its attempt has succeeded.
    Done,
    /// It never will.
    Closed,
    /// It will be woken.
    Waiting,
    /// It has to come back by itself: another call is half done, and may wake nobody.
    Retry,
}

#[derive(Clone, Copy, Default)]
#[repr(u8)]
enum WaiterState {
    /// The channel does not know of it.
    #[default]
    Idle,
    /// The channel has its waker, unless a wake has come since the waiter last looked.
    Waiting(Position),
    /// It has a wake that it has not used.
    Notified,
}

/// A call's place in line. Its owner must [`leave`](Self::leave) before it goes.
#[derive(Default)]
pub struct Waiter {
    state: WaiterState,
    /// 0 until it first waits.
    ticket: Ticket,
    waker: Identity,
    interest: Interest,
    overtaken: u8,
    has_stepped_aside: bool,
}

impl Waiter {
    /// Carries a task's call on. `Ready` says whether its attempt has succeeded, and leaves the waiter as
    /// new.
    #[inline(always)]
    pub fn poll(
        &mut self,
        waiters: &Waiters,
        interest: Interest,
        waker: &Waker,
        operation: &mut impl Operation,
    ) -> Poll<bool> {
        self.poll_after(None, waiters, interest, waker, operation)
    }

    /// The same, for a task that may `spin` before it first waits.
    ///
    /// These are the two common cases: the attempt succeeds, or the call joins the waiters and stays.
    #[inline(always)]
    pub(crate) fn poll_after(
        &mut self,
        spin: Option<&TaskSpin>,
        waiters: &Waiters,
        interest: Interest,
        waker: &Waker,
        operation: &mut impl Operation,
    ) -> Poll<bool> {
        self.refresh(waiters, waker);
        if interest != Interest::Watch
            && waiters.is_starving()
            && self.steps_aside(waiters, &|| operation.why())
        {
            waker.wake_by_ref();
            return Poll::Pending;
        }
        if operation.first_attempt() {
            self.finish(waiters);
            return Poll::Ready(true);
        }
        let spin = spin.filter(|spin| self.ticket == 0 && spin.is_due());
        if spin.is_none() && matches!(self.state, WaiterState::Idle) {
            self.join(waiters, interest, waker);
            if operation.why() == Miss::WouldBlock {
                return Poll::Pending;
            }
        }
        self.poll_slowly(spin, waiters, interest, waker, operation)
    }

    #[inline(never)]
    fn poll_slowly(
        &mut self,
        spin: Option<&TaskSpin>,
        waiters: &Waiters,
        interest: Interest,
        waker: &Waker,
        operation: &mut dyn Operation,
    ) -> Poll<bool> {
        let progress = match spin.map_or(Spun::InVain, |spin| spin.run(waiters, operation)) {
            Spun::Done => Progress::Done,
            Spun::TooOften => Progress::Retry,
            Spun::InVain => self.wait(waiters, interest, waker, operation),
        };
        match progress {
            Progress::Done | Progress::Closed => {
                self.finish(waiters);
                return Poll::Ready(progress == Progress::Done);
            }
            // The task wakes itself, and so gives its executor a turn.
            Progress::Retry => waker.wake_by_ref(),
            Progress::Waiting => {}
        }
        Poll::Pending
    }

    /// Follows a failed attempt: joins the waiters, and spins briefly for a call that is half done.
    pub(super) fn wait(
        &mut self,
        waiters: &Waiters,
        interest: Interest,
        waker: &Waker,
        operation: &mut dyn Operation,
    ) -> Progress {
        let mut backoff = Backoff::new();
        loop {
            match self.listen(waiters, interest, waker, || operation.why()) {
                Miss::WouldBlock => return Progress::Waiting,
                Miss::Closed => return Progress::Closed,
                Miss::Busy if operation.attempt(Budget::SPENT) => return Progress::Done,
                Miss::Busy if !backoff.spin() => return Progress::Retry,
                Miss::Busy => {}
            }
        }
    }

    /// Notes a wake that has come, and lets go of a waker other than `waker`. It comes before the
    /// attempts: a wake that is noticed only after one may be for another item, and is passed on.
    #[inline]
    pub fn refresh(&mut self, waiters: &Waiters, waker: &Waker) {
        if let WaiterState::Waiting(position) = self.state {
            if !waiters.contains(self.ticket, position) {
                self.state = WaiterState::Notified;
            } else if self.waker != Identity::of(waker) {
                self.withdraw(waiters);
            }
        }
    }

    /// Whether a wake has taken it out and it is not starving, so that a call which now succeeds has nothing
    /// to [`finish`](Self::finish). It takes no lock, and may say no for any reason.
    #[inline(always)]
    pub fn holds_only_a_wake(&self, waiters: &Waiters) -> bool {
        let WaiterState::Waiting(position) = self.state else { return false };
        self.overtaken < PATIENCE && waiters.peek(self.ticket, position) == Some(false)
    }

    /// Whether it had been woken at the last [`refresh`](Self::refresh).
    #[inline]
    pub fn is_notified(&self) -> bool {
        matches!(self.state, WaiterState::Notified)
    }

    /// Follows a [`refresh`](Self::refresh), and returns `why` the call cannot go on. If that is
    /// [`Miss::WouldBlock`], `waker` will be woken when it changes.
    #[inline(always)]
    pub fn listen(
        &mut self,
        waiters: &Waiters,
        interest: Interest,
        waker: &Waker,
        mut why: impl FnMut() -> Miss,
    ) -> Miss {
        if self.is_notified() {
            match why() {
                Miss::WouldBlock => self.note_overtaken(waiters),
                other => return other,
            }
        }
        if let WaiterState::Idle = self.state {
            self.join(waiters, interest, waker);
        }
        why()
    }

    #[inline(never)]
    fn join(&mut self, waiters: &Waiters, interest: Interest, waker: &Waker) {
        // Should this panic, the channel knows nothing of the waiter.
        let waker = waker.clone();
        (self.waker, self.interest) = (Identity::of(&waker), interest);
        let is_exclusive = interest == Interest::Exclusive;
        let (ticket, position) = waiters.join(Entry { waker, ticket: self.ticket, is_exclusive });
        (self.ticket, self.state) = (ticket, WaiterState::Waiting(position));
    }

    /// Ends a call that has taken its item or slot, or has found the channel closed.
    #[inline(always)]
    pub fn finish(&mut self, waiters: &Waiters) {
        if self.is_notified() {
            self.state = WaiterState::Idle;
        }
        self.leave(waiters);
    }

    /// Gives the place up, and passes on a wake that it has not used.
    #[inline(always)]
    pub fn leave(&mut self, waiters: &Waiters) {
        if !matches!(self.state, WaiterState::Idle) || self.overtaken == PATIENCE {
            self.leave_slowly(waiters);
        }
        *self = Self::default();
    }

    /// Whether this call is the one to step aside for a starving waiter, now that there is something for
    /// that waiter to take.
    #[cold]
    pub(super) fn steps_aside(&mut self, waiters: &Waiters, why: &dyn Fn() -> Miss) -> bool {
        let steps = !self.has_stepped_aside
            && self.overtaken < PATIENCE
            && why() == Miss::Busy
            && waiters.offer_turn();
        self.has_stepped_aside |= steps;
        steps
    }

    #[inline(never)]
    fn leave_slowly(&mut self, waiters: &Waiters) {
        if self.overtaken == PATIENCE {
            waiters.end_starving();
        }
        self.withdraw(waiters);
        if self.is_notified() && self.interest == Interest::Exclusive {
            waiters.notify(1);
        }
    }

    #[inline(never)]
    fn withdraw(&mut self, waiters: &Waiters) {
        if let WaiterState::Waiting(position) = self.state {
            let was_there = waiters.remove(self.ticket, position);
            self.state = if was_there { WaiterState::Idle } else { WaiterState::Notified };
        }
    }

    /// The queue has nothing, so whatever this call was woken for has gone to another.
    fn note_overtaken(&mut self, waiters: &Waiters) {
        self.state = WaiterState::Idle;
        if self.interest != Interest::Watch {
            self.overtaken = PATIENCE.min(self.overtaken + 1);
            if self.overtaken == PATIENCE {
                waiters.start_starving();
            }
        }
    }
}

/// A [`Waiter`] that leaves when it is dropped, so also when its call times out, unwinds or is cancelled.
pub struct ScopedWaiter<'a> {
    /// It may join only the waiters that this was made for.
    pub waiter: Waiter,
    waiters: &'a Waiters,
}

impl<'a> ScopedWaiter<'a> {
    /// One that has yet to join `waiters`.
    #[inline]
    pub fn new(waiters: &'a Waiters) -> Self {
        Self { waiter: Waiter::default(), waiters }
    }
}

impl Drop for ScopedWaiter<'_> {
    #[inline]
    fn drop(&mut self) {
        self.waiter.leave(self.waiters);
    }
}
