//! How a thread, a task or a selection waits at a rendezvous.
//!
//! A call that will take what it is given waits in a line. One that only watches, such as `poll_recv` or
//! `Select::ready`, is among the channel's waiters instead, and is told whenever a partner joins a line. The
//! rule of fairness is that of those waiters too.

use std::cell::Cell;
use std::sync::Arc;
use std::task::{Poll, Waker};

use ringway_channel::Side::{self, Receivers, Senders};
use ringway_channel::wait::{Blocking, Interest, Limit, Line, Outcome, Parker, Waiter};
use ringway_channel::wait::{Ticket, contain, has_passed};
use ringway_primitives::Miss;
use ringway_primitives::seq::Seq;
use ringway_primitives::sync::{Mutex, lock};

use super::caller::{Caller, Step};
use super::lines::{Entry, Lines};

thread_local! {
    /// Whether the thread is running the wakers of those who watch for its selection. Until they return,
    /// the selection cannot deliver. If they waited for a selection in turn, that could be this one, or one
    /// whose wakers wait for this one. So their blocking and `try_` calls pass over all selections.
    ///
    /// It has no destructor, so it works at any stage of a thread's exit.
    static IS_ENLISTING: Cell<bool> = const { Cell::new(false) };
}

/// A call, and the side of the channel that it is on.
pub struct Party<'a>(pub(super) Caller<'a>, pub(super) Blocking<'a>);

impl Party<'_> {
    /// Blocks until the item has changed hands. Once it has been promised one, it has no limit.
    pub(crate) fn block(&mut self, limit: &Limit) -> Outcome {
        let (lines, timed) = (self.0.lines, Blocking { deadline: limit.deadline(), ..self.1 });
        self.0.waits = limit.waits() && !has_passed(timed.deadline);
        self.0.meets_selections = !IS_ENLISTING.get();
        if self.0.waits {
            timed.step_aside_if_due(&mut Waiter::default(), || why(lines, timed.side));
        }
        let traffic = || meetings(lines);
        Parker::with(|parker| {
            loop {
                parker.reset();
                match self.step(Some(&parker.waker)) {
                    Step::Done => return Ok(()),
                    Step::Closed => return Err(Miss::Closed),
                    Step::Alone => return Err(Miss::WouldBlock),
                    Step::Promised => _ = self.1.wait_for_wake(parker, &traffic),
                    _ => self.0.waits = timed.wait_for_wake(parker, &traffic),
                }
            }
        })
    }

    /// Carries a task's call on.
    pub(crate) fn poll(&mut self, waiter: &mut Waiter, waker: &Waker) -> Poll<bool> {
        let (waiters, had_entry) = (self.1.waiters(), self.0.visit.has_entry);
        waiter.refresh(waiters, waker);
        if waiter.steps_aside(waiters, || why(self.0.lines, self.1.side)) {
            waker.wake_by_ref();
            return Poll::Pending;
        }
        let waits = waiter.interest == Interest::Exclusive;
        (self.0.is_thread, self.0.meets_selections, self.0.waits) = (false, true, waits);
        let mut step = self.step(Some(waker).filter(|_| waits));
        if !waits && matches!(step, Step::Alone | Step::Promised) {
            waiter.listen(waiters, waker, || Miss::WouldBlock);
            step = self.step(None);
        } else if had_entry && step == Step::Joined {
            waiter.note_overtaken(waiters);
        }
        if !matches!(step, Step::Done | Step::Closed) {
            return Poll::Pending;
        }
        waiter.finish(waiters);
        Poll::Ready(step == Step::Done)
    }

    /// Begins the operation of a selection. Returns the ticket of a promise, if it has come to one.
    pub(crate) fn select(&mut self) -> Result<Option<Ticket>, Miss> {
        self.0.meets_selections = !IS_ENLISTING.get();
        match self.step(None) {
            Step::Alone => Err(Miss::WouldBlock),
            step => Ok((step == Step::Promised).then_some(self.0.visit.ticket)),
        }
    }

    /// [`Caller::cancel`], which may leave an item for those who watch.
    pub(crate) fn cancel(&mut self) {
        self.0.cancel();
        if self.1.side == Receivers && why(self.0.lines, Receivers) == Miss::Busy {
            self.1.waiters().notify(1);
        }
    }

    /// [`Caller::deliver`], likewise.
    pub(crate) fn deliver(&mut self) {
        self.0.deliver();
        self.1.control.waiters(Receivers).notify(1);
    }

    fn step(&mut self, waker: Option<&Waker>) -> Step {
        let step = self.0.step(waker);
        if step == Step::Joined || self.0.has_lost_a_wake {
            self.1.control.waiters(self.1.side.other()).notify(1);
        }
        step
    }
}

/// Puts an arm of the selection on `parker` in line. `None` means that it is worth trying again instead.
pub(crate) fn enlist(lines: &Mutex<Lines>, arm: &Blocking<'_>, parker: &Parker) -> Option<Ticket> {
    let (meets_selections, mut lines) = (arm.side == Senders || !IS_ENLISTING.get(), lock(lines));
    let counts = |other: &Arc<_>| meets_selections && !Arc::ptr_eq(other, &parker.unparker);
    if lines.why(arm.side, counts) != Miss::WouldBlock {
        return None;
    }
    let (waker, selection) = (Some(parker.waker.clone()), Some(parker.unparker.clone()));
    let entry = Entry { waker, selection, is_thread: true, ..Entry::default() };
    let ticket = lines.line(arm.side).next_ticket();
    lines.line(arm.side).join(ticket, entry);
    drop(lines);
    // Loom's threads share the real thread's locals.
    let before = IS_ENLISTING.replace(!cfg!(loom));
    arm.control.waiters(arm.side.other()).notify(1);
    IS_ENLISTING.set(before);
    Some(ticket)
}

/// Takes that arm out again. If a partner has chosen it, returns the ticket of the one that receives.
pub(crate) fn delist(lines: &Mutex<Lines>, side: Side, ticket: Ticket) -> Option<Ticket> {
    let mut lines = lock(lines);
    let entry = lines.line(side).get(ticket)?;
    if side == Receivers && (entry.promise.is_some() || entry.item.is_some()) {
        return Some(ticket);
    }
    lines.line(side).remove(ticket)?.promise
}

/// Whether the thread's calls pass over selections just now.
pub(crate) fn is_enlisting() -> bool {
    IS_ENLISTING.get()
}

/// [`Miss::Busy`] if a call on `side` would find a partner.
pub(crate) fn why(lines: &Mutex<Lines>, side: Side) -> Miss {
    lock(lines).why(side, |_| true)
}

/// How many calls have met.
#[inline(never)]
pub(crate) fn meetings(lines: &Mutex<Lines>) -> Seq {
    lock(lines).meetings
}

/// Sends away all who wait in a line. Items that have been accepted stay.
pub(crate) fn close(lines: &Mutex<Lines>) {
    let mut lines = lock(lines);
    lines.is_closed = true;
    let wakers =
        Vec::from_iter(lines.lines.iter_mut().flat_map(Line::entries).filter_map(Entry::release));
    drop(lines);
    wakers.into_iter().for_each(|waker| _ = contain(|| waker.wake()));
}
