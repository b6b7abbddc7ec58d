//! One call's standing among the waiters of one side.
//!
//! Invariant: each item or free slot wakes one reliable waiter, who uses the wake, finds that nothing
//! is left, or passes it on. A running call may take what was meant for it, which keeps the channel
//! busy. But a waiter that has been overtaken [`PATIENCE`] times is owed the next, and later calls
//! queue behind it. Go's mutex and parking_lot are fair in the same eventual way.

use std::task::{Poll, Waker};

use ringway_primitives::pause::{Backoff, Budget, Verdict};
use ringway_primitives::{Miss, cold_path};

use super::waiters::{Spot, Waiters};
use crate::{Chan, Flavor, Role};

/// How often a waiter is woken in vain before it is owed.
const PATIENCE: u8 = if cfg!(loom) { 1 } else { 3 };

/// Up to this capacity a task may spin before it suspends. In a roomier channel that would keep the
/// sides in step, where they do better to take turns.
const TINY: usize = 7;

/// How far a waiting call has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    /// Its attempt has succeeded.
    Done,
    /// It never will.
    Closed,
    /// It will be woken.
    Waiting,
    /// Another call is half done, and may wake nobody. The caller has to come back by itself.
    Held,
}

/// A call's place in line, once it has one. Its owner must [`leave`](Self::leave) before it goes.
#[derive(Default)]
pub struct Place {
    /// Where it stands, or stood when it was last polled.
    spot: Option<Spot>,
    /// Wakes that it has had, and has yet to use.
    wakes: u32,
    overtaken: u8,
    /// Whether it is sure to be polled or to leave after a wake. A stream that its caller can simply
    /// stop polling is not, so waking one does not count.
    is_reliable: bool,
}

impl Place {
    /// Whether the call has not had to wait so far.
    #[inline(always)]
    pub fn is_new(&self) -> bool {
        self.spot.is_none()
    }

    /// Carries a call on as far as it can go without waiting. A call that [is new](Self::is_new)
    /// makes its first attempt itself, if the channel [admits](Chan::admits) it.
    #[inline(never)]
    pub fn advance<F: Flavor, R: Role>(
        &mut self,
        chan: &Chan<F>,
        waker: &Waker,
        is_reliable: bool,
        mut attempt: impl FnMut(Budget) -> bool,
    ) -> Progress {
        let waiters = chan.waiters::<R>();
        // A lone waiter has nobody to pass a wake to. Not counting on it also makes it safe to leak.
        self.is_reliable = is_reliable && Chan::<F>::has_rivals::<R>();
        let mut standing = self.spot;
        if let Some(spot) = standing {
            if waiters.is_woken(spot) {
                (standing, self.spot) = (None, None);
                self.wakes += u32::from(self.is_reliable);
            }
            if self.may_try::<F, R>(chan) && attempt(Budget::FULL) {
                return self.finish(waiters);
            }
        }
        self.stand(waiters, standing, waker);
        let mut backoff = Backoff::new();
        loop {
            match chan.why::<R>() {
                Miss::Closed => {
                    self.leave(waiters);
                    return Progress::Closed;
                }
                Miss::WouldBlock => {
                    self.note_overtaken(waiters);
                    return Progress::Waiting;
                }
                Miss::Busy if !self.may_try::<F, R>(chan) => return Progress::Waiting,
                Miss::Busy if attempt(Budget::SPENT) => return self.finish(waiters),
                Miss::Busy if !backoff.spin() => return Progress::Held,
                Miss::Busy => {}
            }
        }
    }

    /// Like [`advance`](Self::advance), for a task. `Ready` says whether the attempt has succeeded.
    #[inline]
    pub(crate) fn poll<F: Flavor, R: Role>(
        &mut self,
        chan: &Chan<F>,
        waker: &Waker,
        is_reliable: bool,
        mut attempt: impl FnMut(Budget) -> bool,
    ) -> Poll<bool> {
        let verdict = match self.is_new() && matches!(chan.flavor().capacity(), Some(1..=TINY)) {
            true => chan.vigil.keep(|| chan.admits::<R>() && attempt(Budget::SPENT)),
            false => Verdict::Wait,
        };
        let progress = match verdict {
            Verdict::Done => Progress::Done,
            // A call that has its answer gives it in its first poll.
            Verdict::GiveWay if chan.why::<R>() == Miss::WouldBlock => Progress::Held,
            _ => self.advance::<F, R>(chan, waker, is_reliable, attempt),
        };
        match progress {
            Progress::Done | Progress::Closed => return Poll::Ready(progress == Progress::Done),
            // The task wakes itself, and so gives its executor a turn.
            Progress::Held => waker.wake_by_ref(),
            Progress::Waiting => {}
        }
        Poll::Pending
    }

    /// Gives the place up, and passes on any wake that it has not used.
    #[inline]
    pub fn leave(&mut self, waiters: &Waiters) {
        if !self.is_new() || self.wakes > 0 || self.overtaken > 0 {
            self.withdraw(waiters);
            waiters.forget_waker();
        }
    }

    #[inline]
    fn may_try<F: Flavor, R: Role>(&self, chan: &Chan<F>) -> bool {
        self.wakes > 0 || self.overtaken == PATIENCE || chan.admits::<R>()
    }

    /// Joins the line, or stays in it.
    #[inline(always)]
    fn stand(&mut self, waiters: &Waiters, standing: Option<Spot>, waker: &Waker) {
        if let Some(spot) = standing {
            cold_path();
            // Should cloning the waker panic, leaving from the old spot only passes on a wake too many.
            self.spot = waiters.renew(spot, waker, self.is_reliable);
            self.wakes += u32::from(self.spot.is_none() && self.is_reliable);
        }
        if self.spot.is_none() {
            self.spot = Some(waiters.join(waker, self.is_reliable, self.wakes > 0));
        }
    }

    /// The queue has nothing, so whatever this call was woken for has gone to another.
    #[inline]
    fn note_overtaken(&mut self, waiters: &Waiters) {
        if std::mem::take(&mut self.wakes) > 0 && self.overtaken < PATIENCE {
            self.overtaken += 1;
            if self.overtaken == PATIENCE {
                waiters.add_debt();
            }
        }
    }

    #[inline]
    fn finish(&mut self, waiters: &Waiters) -> Progress {
        self.wakes = self.wakes.saturating_sub(1);
        if self.spot.is_some() || self.wakes > 0 || self.overtaken > 0 {
            self.withdraw(waiters);
        }
        Progress::Done
    }

    #[cold]
    fn withdraw(&mut self, waiters: &Waiters) {
        let Self { spot, wakes, overtaken, is_reliable } = std::mem::take(self);
        let is_woken = spot.is_some_and(|spot| !waiters.leave(spot));
        if overtaken == PATIENCE {
            waiters.settle_debt();
        }
        match wakes as usize + usize::from(is_woken && is_reliable) {
            0 => {}
            unused => waiters.notify(unused),
        }
    }
}
