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

use std::sync::atomic::Ordering::Relaxed;
use std::task::{Poll, Waker};

use ringway_primitives::Miss;
use ringway_primitives::pause::{Backoff, Budget};

use super::slot::Entry;
use super::waiters::{FED, OFFERED, STARVING};
use super::waker::identity;
use super::{TaskSpin, Ticket, Waiters};

/// How often a waiter is woken in vain before it is starving.
const PATIENCE: u8 = if cfg!(loom) { 1 } else { 3 };

/// What a waiter does with a wake.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Interest {
    /// It uses the wake or passes it on, so nobody else need be woken for the same item or slot.
    #[default]
    Exclusive,
    /// It may never be polled again, so waking it does not count.
    Shared,
    /// The same, and it cannot be overtaken: it takes nothing, or has no rival.
    Watch,
}

/// Whether a call has moved its item, or else why not. One whose time has run out [would block](Miss::WouldBlock).
pub type Outcome = Result<(), Miss>;

/// What a waiting call is trying to do.
pub trait Operation {
    /// Tries once, and returns whether that has finished the call.
    fn attempt(&mut self, budget: Budget) -> bool;

    /// What stands in the way, from `SeqCst` loads.
    fn why(&self) -> Miss;
}

/// Makes an attempt with the one copy of its code that all cold paths share.
#[inline(never)]
pub fn attempt(operation: &mut dyn Operation, budget: Budget) -> bool {
    operation.attempt(budget)
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
#[repr(u32)]
enum WaiterState {
    /// The channel does not know of it.
    #[default]
    Idle,
    /// The channel has its waker, unless a wake has come since the waiter last looked.
    Waiting,
    /// It has a wake that it has not used.
    Notified,
}

/// A call's place in line. Its owner must [`leave`](Self::leave) before it goes.
#[derive(Default)]
pub struct Waiter {
    state: WaiterState,
    /// 0 until it first waits.
    ticket: Ticket,
    waker: [usize; 2],
    /// It must not change while the call waits.
    pub interest: Interest,
    overtaken: u8,
    has_stepped_aside: bool,
}

impl Waiter {
    /// One that has yet to wait.
    #[inline]
    pub fn new(interest: Interest) -> Self {
        Self { interest, ..Self::default() }
    }

    /// Carries a task's call on, which may `spin` before it first waits. `Ready` says whether its attempt has
    /// succeeded, and leaves the waiter as new.
    ///
    /// These are the two common cases: the attempt succeeds, or the call joins the waiters and stays.
    #[inline(always)]
    pub fn poll(
        &mut self,
        waiters: &Waiters,
        spin: &Option<TaskSpin>,
        waker: &Waker,
        operation: &mut impl Operation,
    ) -> Poll<bool> {
        self.refresh(waiters, waker);
        if self.interest != Interest::Watch && self.steps_aside(waiters, || operation.why()) {
            waker.wake_by_ref();
            return Poll::Pending;
        }
        if operation.attempt(Budget::FULL) {
            self.finish(waiters);
            return Poll::Ready(true);
        }
        let spin = spin.as_ref().filter(|spin| !self.has_waited() && spin.is_due());
        if spin.is_none() && self.state == WaiterState::Idle {
            self.join(waiters, waker);
            if operation.why() == Miss::WouldBlock {
                return Poll::Pending;
            }
        }
        self.poll_slowly(waiters, spin, waker, operation)
    }

    #[inline(never)]
    fn poll_slowly(
        &mut self,
        waiters: &Waiters,
        spin: Option<&TaskSpin>,
        waker: &Waker,
        operation: &mut dyn Operation,
    ) -> Poll<bool> {
        let spun = spin.and_then(|spin| spin.run(waiters, operation));
        match spun.unwrap_or_else(|| self.wait(waiters, waker, operation)) {
            Err(Miss::WouldBlock) => {}
            // The task wakes itself, and so gives its executor a turn.
            Err(Miss::Busy) => waker.wake_by_ref(),
            outcome => {
                self.finish(waiters);
                return Poll::Ready(outcome.is_ok());
            }
        }
        Poll::Pending
    }

    /// Follows a failed attempt: joins the waiters, and spins briefly for a call that is half done. That one
    /// may wake nobody, so after [`Miss::Busy`] the caller has to come back by itself.
    pub fn wait(&mut self, waiters: &Waiters, waker: &Waker, call: &mut dyn Operation) -> Outcome {
        let mut backoff = Backoff::new();
        loop {
            match self.listen(waiters, waker, || call.why()) {
                Miss::Busy if call.attempt(Budget::SPENT) => return Ok(()),
                Miss::Busy if backoff.spin() => {}
                miss => return Err(miss),
            }
        }
    }

    /// Notes a wake that has come, and lets go of a waker other than `waker`. It comes before the
    /// attempts: a wake that is noticed only after one may be for another item, and is passed on.
    #[inline(always)]
    pub fn refresh(&mut self, waiters: &Waiters, waker: &Waker) {
        if self.state == WaiterState::Waiting {
            if !waiters.contains(self.ticket) {
                self.state = WaiterState::Notified;
            } else if self.waker != identity(waker) {
                self.withdraw(waiters);
            }
        }
    }

    /// Whether a wake has taken it out and it is not starving, so that a call which now succeeds has nothing
    /// to [`finish`](Self::finish). It takes no lock, and may say no for any reason.
    #[inline(always)]
    pub(crate) fn holds_only_a_wake(&self, waiters: &Waiters) -> bool {
        self.state == WaiterState::Waiting
            && self.overtaken < PATIENCE
            && waiters.has_woken(self.ticket)
    }

    /// Whether it had been woken at the last [`refresh`](Self::refresh).
    pub fn is_notified(&self) -> bool {
        self.state == WaiterState::Notified
    }

    /// Whether it has ever joined the waiters.
    pub fn has_waited(&self) -> bool {
        self.ticket != 0
    }

    /// Follows a [`refresh`](Self::refresh), and returns `why` the call cannot go on. If that is
    /// [`Miss::WouldBlock`], `waker` will be woken when it changes.
    pub fn listen(&mut self, waiters: &Waiters, waker: &Waker, why: impl Fn() -> Miss) -> Miss {
        if self.is_notified() {
            match why() {
                Miss::WouldBlock => self.note_overtaken(waiters),
                other => return other,
            }
        }
        if self.state == WaiterState::Idle {
            self.join(waiters, waker);
        }
        why()
    }

    /// Follows a wake for something that has gone to another call.
    pub fn note_overtaken(&mut self, waiters: &Waiters) {
        self.state = WaiterState::Idle;
        if self.interest != Interest::Watch {
            self.overtaken = PATIENCE.min(self.overtaken + 1);
            if self.overtaken == PATIENCE {
                waiters.fairness.store(STARVING, Relaxed);
            }
        }
    }

    /// Whether this call is the one to step aside for a starving waiter, now that there is something for
    /// that waiter to take.
    #[inline(always)]
    pub fn steps_aside(&mut self, waiters: &Waiters, why: impl Fn() -> Miss) -> bool {
        waiters.is_starving() && self.offer_turn(waiters, &why)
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
        if self.state != WaiterState::Idle || self.overtaken == PATIENCE {
            self.leave_slowly(waiters);
        }
        *self = Self::new(self.interest);
    }

    #[inline(never)]
    fn join(&mut self, waiters: &Waiters, waker: &Waker) {
        // Should this panic, the channel knows nothing of the waiter.
        let waker = waker.clone();
        self.waker = identity(&waker);
        let entry = Entry { waker, wakes: usize::from(self.interest == Interest::Exclusive) };
        (self.ticket, self.state) = (waiters.join(self.ticket, entry), WaiterState::Waiting);
    }

    #[cold]
    fn offer_turn(&mut self, waiters: &Waiters, why: &dyn Fn() -> Miss) -> bool {
        let steps = !self.has_stepped_aside
            && self.overtaken < PATIENCE
            && why() == Miss::Busy
            && waiters.fairness.compare_exchange(STARVING, OFFERED, Relaxed, Relaxed).is_ok();
        self.has_stepped_aside |= steps;
        steps
    }

    #[inline(never)]
    fn leave_slowly(&mut self, waiters: &Waiters) {
        if self.overtaken == PATIENCE {
            waiters.fairness.store(FED, Relaxed);
        }
        if self.state == WaiterState::Waiting {
            self.withdraw(waiters);
        }
        if self.is_notified() && self.interest == Interest::Exclusive {
            waiters.notify(1);
        }
    }

    fn withdraw(&mut self, waiters: &Waiters) {
        let was_there = waiters.remove(self.ticket);
        self.state = if was_there { WaiterState::Idle } else { WaiterState::Notified };
    }
}

/// A [`Waiter`] and the waiters that it may join. It leaves them when it is dropped, so also when its call
/// times out, unwinds or is cancelled.
pub struct ScopedWaiter<'a>(pub Waiter, pub &'a Waiters);

impl Drop for ScopedWaiter<'_> {
    #[inline]
    fn drop(&mut self) {
        self.0.leave(self.1);
    }
}
