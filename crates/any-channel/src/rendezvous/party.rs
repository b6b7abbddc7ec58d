//! One call at a rendezvous, by a thread, a task or a selection.
//!
//! A call that will take what it is given waits in a line. One that only watches, such as `poll_recv` or
//! `Select::ready`, is among the channel's waiters instead, and is told whenever a partner joins a line.

use std::cell::Cell;
use std::task::Waker;
use std::time::Instant;

use ringway_channel::Control;
use ringway_channel::Side::{self, Receivers, Senders};
use ringway_channel::wait::{Interest, Key, Parker, Waiter, WakeList, contain, has_passed};
use ringway_primitives::Miss;
use ringway_primitives::sync::{Mutex, lock};

use super::lines::{Caller, Hand, Lines, Locked, Outcome, Promise, Seniority};
use crate::WaitStrategy;

thread_local! {
    /// Whether the thread is running the wakers of those who watch for its selection. Until they return,
    /// the selection cannot deliver. If they waited for a selection in turn, that could be this one, or one
    /// whose wakers wait for this one. So their blocking and `try_` calls pass over all selections.
    ///
    /// It has no destructor, so it works at any stage of a thread's exit.
    static IS_ENLISTING: Cell<bool> = const { Cell::new(false) };
}

/// One side of a rendezvous, with the caller's item or room for one.
pub struct Party<'a> {
    pub(super) control: &'a Control,
    pub(super) side: Side,
    pub(super) lines: &'a Mutex<Lines>,
    pub(super) hand: &'a dyn Hand,
}

impl Party<'_> {
    /// Meets a partner that is waiting. A receive may then be `Promised`.
    pub(crate) fn try_meet(&self) -> Outcome {
        self.arrive(Caller::Thread, None, !IS_ENLISTING.get())
    }

    /// Like [`block`](Self::block) with no time left. It sleeps only if it has met a selection.
    pub(crate) fn try_finish(&self, strategy: WaitStrategy) -> Outcome {
        loop {
            match self.try_meet() {
                Outcome::Promised(key) if self.await_promise(key, strategy) == Outcome::Done => {
                    return Outcome::Done;
                }
                Outcome::Promised(_) => {}
                outcome => return outcome,
            }
        }
    }

    /// Blocks until the item has changed hands. `Alone` means that the time has run out.
    pub(crate) fn block(&self, strategy: WaitStrategy, deadline: Option<Instant>) -> Outcome {
        let outcome = Parker::with(|parker| {
            while !has_passed(deadline) {
                parker.reset();
                let outcome =
                    self.arrive(Caller::Thread, Some(parker.waker().clone()), !IS_ENLISTING.get());
                match self.wait_out(outcome, parker, strategy, deadline) {
                    Some(Outcome::Alone) => {}
                    Some(Outcome::StepsAside) => {
                        let has_come = || self.why() != Miss::Busy;
                        self.control.blocking(self.side, strategy, deadline).step_aside(&has_come);
                    }
                    // A last look, for an item that a task has not come for.
                    None => return Some(self.arrive(Caller::Thread, None, false)),
                    outcome => return outcome,
                }
            }
            None
        });
        outcome.unwrap_or_else(|| self.try_finish(strategy))
    }

    /// Blocks for the item that a selection has promised. `Alone` means that it has not come.
    pub(crate) fn await_promise(&self, key: Key, strategy: WaitStrategy) -> Outcome {
        Parker::with(|parker| {
            parker.reset();
            let outcome = self.check(key, parker.waker());
            self.wait_out(outcome, parker, strategy, None).unwrap_or(Outcome::Alone)
        })
    }

    /// Carries a task's call on. It is pending unless the outcome is `Done` or `Closed`.
    pub(crate) fn poll(
        &self,
        waiter: &mut Waiter,
        entry: &mut Option<Key>,
        interest: Interest,
        waker: &Waker,
    ) -> Outcome {
        let mut seniority = Seniority::default();
        loop {
            let outcome = match *entry {
                Some(key) => self.check(key, waker),
                None if interest == Interest::Exclusive => {
                    self.arrive(Caller::Task(seniority), Some(waker.clone()), true)
                }
                None => match self.watch(waiter, waker) {
                    Outcome::Alone => return Outcome::Alone,
                    Outcome::Promised(key) => self.check(*entry.insert(key), waker),
                    outcome => outcome,
                },
            };
            *entry = None;
            match outcome {
                Outcome::Waiting(key) | Outcome::Promised(key) => *entry = Some(key),
                Outcome::Alone => continue,
                Outcome::Overtaken(kept) => {
                    seniority = kept;
                    continue;
                }
                Outcome::StepsAside => waker.wake_by_ref(),
                _ => {}
            }
            return outcome;
        }
    }

    /// Gives an entry up. A sender gets its item back, and a receiver leaves its own to the next.
    pub(crate) fn cancel(&self, key: Key) -> Outcome {
        match self.side {
            Senders => self.withdraw(key),
            Receivers => self.then_tell_receivers(|locked| locked.cancel_receive(key)),
        }
    }

    /// Makes the caller's item the next to be received.
    pub(crate) fn put_back(&self) -> Outcome {
        self.then_tell_receivers(|locked| locked.put_back())
    }

    /// Begins the operation of a selection, if a partner is waiting. One that `defers` may be told to step aside.
    pub(crate) fn select(&self, defers: bool) -> Outcome {
        match self.side {
            Senders => self.locked(None, |locked| locked.promise()),
            Receivers if defers => self.arrive(Caller::Selection, None, !IS_ENLISTING.get()),
            Receivers => self.try_meet(),
        }
    }

    /// Puts an arm of the selection on `parker` in line. `Alone` means that it is worth trying again instead.
    pub(crate) fn enlist(&self, parker: &Parker) -> Outcome {
        let meets_selections = self.side == Senders || !IS_ENLISTING.get();
        let enlist =
            |locked: &mut Locked<'_>| locked.enlist(self.side, parker.unparker(), meets_selections);
        let outcome = self.locked(Some(parker.waker().clone()), enlist);
        // Loom's threads share the real thread's locals.
        let before = IS_ENLISTING.replace(!cfg!(loom));
        self.announce(outcome);
        IS_ENLISTING.set(before);
        outcome
    }

    /// Leaves the line, unless the entry has been promised an item, and says what has come of it.
    pub(crate) fn withdraw(&self, key: Key) -> Outcome {
        self.locked(None, |locked| locked.withdraw(self.side, key))
    }

    /// Keeps a selection's promise with the caller's item, or breaks it if there is none.
    pub(crate) fn deliver(&self, promise: Promise) -> Outcome {
        self.then_tell_receivers(|locked| locked.deliver(promise))
    }

    /// Meets a partner that is waiting. If there is none, and `waker` is given, joins the line.
    fn arrive(&self, caller: Caller, waker: Option<Waker>, meets_selections: bool) -> Outcome {
        let outcome = self.locked(waker, |locked| match self.side {
            Senders => locked.send(caller),
            Receivers => locked.receive(caller, meets_selections),
        });
        self.announce(outcome);
        outcome
    }

    /// Receives from a sender that is waiting, or else is `Alone` and watches for one.
    fn watch(&self, waiter: &mut Waiter, waker: &Waker) -> Outcome {
        let waiters = self.control.waiters(Receivers);
        waiter.refresh(waiters, waker);
        loop {
            let outcome = self.locked(None, |locked| locked.receive(Caller::Stream, true));
            if outcome != Outcome::Alone {
                waiter.finish(waiters);
                return outcome;
            }
            if waiter.listen(waiters, Interest::Watch, waker, || self.why()) == Miss::WouldBlock {
                return Outcome::Alone;
            }
        }
    }

    /// Blocks for as long as `outcome` is an entry, which has the parker's waker. Returns `None` if the time
    /// runs out, which it does not once the item has been promised.
    fn wait_out(
        &self,
        mut outcome: Outcome,
        parker: &Parker,
        strategy: WaitStrategy,
        deadline: Option<Instant>,
    ) -> Option<Outcome> {
        let traffic = || lock(self.lines).traffic();
        while let Outcome::Waiting(key) | Outcome::Promised(key) = outcome {
            let deadline = deadline.filter(|_| outcome == Outcome::Waiting(key));
            if self.control.blocking(self.side, strategy, deadline).wait_for_wake(parker, &traffic)
            {
                parker.reset();
                outcome = self.check(key, parker.waker());
            } else {
                outcome = Some(self.withdraw(key)).filter(|&last| last != Outcome::Alone)?;
            }
        }
        Some(outcome)
    }

    /// Sees what has come of an entry. If nothing has, it stays and `waker` will be woken.
    fn check(&self, key: Key, waker: &Waker) -> Outcome {
        let mut new = None;
        loop {
            match self.locked(new, |locked| locked.check(self.side, key, waker)) {
                Some(outcome) => return outcome,
                None => new = Some(waker.clone()),
            }
        }
    }

    fn why(&self) -> Miss {
        lock(self.lines).why(self.side)
    }

    /// If the caller has joined its line, tells those who watch from the other side.
    fn announce(&self, outcome: Outcome) {
        if let Outcome::Waiting(_) = outcome {
            self.control.waiters(if self.side == Senders { Receivers } else { Senders }).notify(1);
        }
    }

    /// Runs a step that may leave an item behind.
    fn then_tell_receivers(&self, step: impl FnOnce(&mut Locked<'_>)) -> Outcome {
        self.locked(None, step);
        self.control.waiters(Receivers).notify(1);
        Outcome::Done
    }

    /// Runs `step` under the lock, and after that any waker's code.
    #[inline(always)]
    fn locked<R>(&self, mut waker: Option<Waker>, step: impl FnOnce(&mut Locked<'_>) -> R) -> R {
        let (mut wakers, hand) = (WakeList::default(), self.hand);
        let result = step(&mut Locked {
            lines: &mut lock(self.lines),
            hand,
            waker: &mut waker,
            wakers: &mut wakers,
        });
        wakers.wake();
        contain(|| drop(waker));
        result
    }
}
