//! What follows a failed attempt: an answer, or a pause and another attempt.

use ringway_primitives::pause::Budget;
use ringway_primitives::seq::Seq;
use ringway_primitives::sync::Ordering::Relaxed;
use ringway_primitives::{Miss, cold_path, retry_while_busy};

use super::laps::{FREE, FULL, Phase};
use super::single::Turn;
use super::{Ring, Storage};

/// Why an attempt claimed nothing.
#[derive(Clone, Copy)]
pub(super) enum Failure {
    /// The slot at this position is still the other side's.
    NotReady(Seq),
    /// A rival took the position.
    Lost,
}

/// What a call does about a slot that another thread has claimed and not finished with.
#[derive(Clone, Copy)]
pub(super) enum Patience {
    /// It waits, so that its "full" or "empty" is true.
    Exact,
    /// It gives up, after pausing for at most this long.
    Try(Budget),
}

impl<T, S: Storage<Item = T>> Ring<S> {
    /// An attempt by a call that returns at once, and so leaves word if it lost a race.
    #[inline(always)]
    pub(super) fn fast_attempt<const PHASE: Phase>(&self) -> Option<Turn<'_, T>> {
        let attempt = self.attempt::<PHASE>();
        if let Err(Failure::Lost) = attempt {
            self.side::<PHASE>().has_loser.store(true, Relaxed);
        }
        attempt.ok()
    }

    /// An attempt, unless a [`fast_attempt`](Self::fast_attempt) has just lost a race.
    #[inline(always)]
    pub(super) fn attempt_after_fast<const PHASE: Phase>(&self) -> Result<Turn<'_, T>, Failure> {
        let has_loser = &self.side::<PHASE>().has_loser;
        if has_loser.load(Relaxed) {
            cold_path();
            has_loser.store(false, Relaxed);
            return Err(Failure::Lost);
        }
        self.attempt::<PHASE>()
    }

    /// Whether `failure` is the call's answer. It usually is at the end of a burst, and on an idle ring.
    #[inline(always)]
    pub(super) fn is_final<const PHASE: Phase>(
        &self,
        failure: Failure,
        patience: Patience,
    ) -> bool {
        let Failure::NotReady(position) = failure else { return false };
        !self.side::<PHASE>().pacer.is_due(position)
            && (matches!(patience, Patience::Try(_)) || self.why_not::<PHASE>() != Miss::Busy)
    }

    /// Finishes a push whose attempt has failed.
    #[cold]
    #[inline(never)]
    pub(super) fn retry_push(
        &self,
        value: T,
        failure: Failure,
        patience: Patience,
    ) -> Result<(), T> {
        let Some(turn) = self.retry::<FREE>(failure, patience) else { return Err(value) };
        // SAFETY: the claim made this free slot ours.
        unsafe { self.put(turn, value) };
        Ok(())
    }

    /// Finishes a pop whose attempt has failed.
    #[cold]
    #[inline(never)]
    pub(super) fn retry_pop(&self, failure: Failure, patience: Patience) -> Option<T> {
        let turn = self.retry::<FULL>(failure, patience)?;
        // SAFETY: the claim made this full slot ours.
        Some(unsafe { self.take(turn) })
    }

    /// Follows `failure` with as many attempts as `patience` calls for.
    #[inline(always)]
    pub(super) fn retry<const PHASE: Phase>(
        &self,
        failure: Failure,
        patience: Patience,
    ) -> Option<Turn<'_, T>> {
        let has_lost = matches!(failure, Failure::Lost);
        let position = match patience {
            Patience::Try(budget) => self.claim_with_pauses::<PHASE>(budget, has_lost),
            Patience::Exact => {
                self.claim_with_pauses::<PHASE>(Budget::FULL, has_lost).or_else(|| {
                    let again = || self.claim_with_pauses::<PHASE>(Budget::SPENT, false);
                    retry_while_busy(|| self.why_not::<PHASE>(), again).ok()
                })
            }
        };
        position.map(|position| self.turn::<PHASE>(position))
    }

    /// Claims the next slot, unless it is still the other side's, and returns its position.
    #[cold]
    #[inline(never)]
    fn claim_with_pauses<const PHASE: Phase>(
        &self,
        mut budget: Budget,
        has_lost: bool,
    ) -> Option<Seq> {
        let side = self.side::<PHASE>();
        if has_lost {
            side.step_aside(&mut budget);
        }
        loop {
            let position = side.current();
            if self.is_ready::<PHASE>(position) && self.try_claim::<PHASE>(position, 1) {
                return Some(position);
            }
            if !self.pause_after_miss::<PHASE>(position, self.capacity(), &mut budget) {
                return None;
            }
        }
    }

    /// Pauses after an attempt at `position` has failed, and returns whether to make another.
    /// `room` is how far the other side may get meanwhile.
    pub(super) fn pause_after_miss<const PHASE: Phase>(
        &self,
        position: Seq,
        room: usize,
        budget: &mut Budget,
    ) -> bool {
        let side = self.side::<PHASE>();
        let is_taken = || side.position.load(Relaxed) != position;
        // If a rival's stamp turned this call away, reading it has made the rival's claim visible.
        if is_taken() {
            side.step_aside(budget);
            return true;
        }
        let has_changed = || self.is_ready::<PHASE>(position) || is_taken();
        side.pacer.is_due(position) && self.pace::<PHASE>(position, room, budget, has_changed)
    }

    /// Paces one side. While that pays for either, the two are on different cores, and both prefetch.
    pub(super) fn pace<const PHASE: Phase>(
        &self,
        position: Seq,
        room: usize,
        budget: &mut Budget,
        look: impl Fn() -> bool,
    ) -> bool {
        let pacer = &self.side::<PHASE>().pacer;
        let has_paid = pacer.pace(position, room, budget, &look as &dyn Fn() -> bool);
        if has_paid || pacer.has_given_up() {
            self.set_prefetching(has_paid);
        }
        has_paid
    }

    #[inline(always)]
    fn why_not<const PHASE: Phase>(&self) -> Miss {
        if PHASE == FREE { self.why_no_push() } else { self.why_no_pop() }
    }
}
