//! One push or one pop. The two differ only in the phase that they look for.
//!
//! ```text
//!  read the position -> is the slot's stamp the one awaited? -> move the position -> use the slot
//!                          | older: full, empty or half done       | lost the race
//!                          v                                       v
//!                        pace, if that has been paying           step aside, start again
//! ```
//!
//! The top row is [`Ring::attempt`], which is inlined. The rest is [`retry`](super::retry), where a
//! cold function finishes the call, so that the inlined part has no registers to save.

use ringway_primitives::cold_path;
use ringway_primitives::pause::Budget;
use ringway_primitives::seq::{self, Seq};
use ringway_primitives::sync::Ordering::{Acquire, Release};

use super::laps::{FREE, FULL, Phase};
use super::retry::{Failure, Patience};
use super::storage::pages;
use super::{Ring, RingSlot, Storage};

impl<T, S: Storage<Item = T>> Ring<S> {
    /// Adds `value`, or hands it back if the ring is full.
    #[inline(always)]
    pub fn push(&self, value: T) -> Result<(), T> {
        self.push_with(value, Patience::Exact)
    }

    /// Adds `value`, or hands it back if the next slot is not free.
    #[inline(always)]
    pub fn try_push(&self, value: T) -> Result<(), T> {
        self.push_with(value, Patience::Try(Budget::FULL))
    }

    /// Removes the oldest item, unless the ring is empty.
    #[inline(always)]
    pub fn pop(&self) -> Option<T> {
        self.finish_pop(self.attempt::<FULL>(), Patience::Exact)
    }

    /// Removes the oldest item, unless its slot is not full.
    #[inline(always)]
    pub fn try_pop(&self, budget: Budget) -> Option<T> {
        self.finish_pop(self.attempt_after_fast::<FULL>(), Patience::Try(budget))
    }

    /// One attempt, with no pause. It may hand `value` back for any reason, and is then followed by
    /// [`try_push_from`](Self::try_push_from).
    #[inline(always)]
    pub fn fast_push(&self, value: T) -> Result<(), T> {
        let Some(turn) = self.fast_attempt::<FREE>() else { return Err(value) };
        // SAFETY: the claim made this free slot ours.
        unsafe { self.put(turn, value) };
        Ok(())
    }

    /// One attempt, with no pause. It may fail for any reason, and is then followed by
    /// [`try_pop`](Self::try_pop).
    #[inline(always)]
    pub fn fast_pop(&self) -> Option<T> {
        let turn = self.fast_attempt::<FULL>()?;
        // SAFETY: the claim made this full slot ours.
        Some(unsafe { self.take(turn) })
    }

    /// Like [`try_push`](Self::try_push), but an item that is refused stays where it is.
    #[inline(always)]
    pub fn try_push_from(&self, item: &mut Option<T>, budget: Budget) -> bool {
        if item.is_none() {
            return false;
        }
        let patience = Patience::Try(budget);
        let turn = match self.attempt_after_fast::<FREE>() {
            Ok(turn) => Some(turn),
            Err(failure) if self.is_final::<FREE>(failure, patience) => None,
            Err(failure) => self.retry::<FREE>(failure, patience),
        };
        let Some(turn) = turn else { return false };
        if let Some(value) = item.take() {
            // SAFETY: the claim made this free slot ours.
            unsafe { self.put(turn, value) };
        }
        true
    }

    /// Like [`try_push_from`](Self::try_push_from), for a ring that is shut and stays so.
    pub fn try_push_while_shut(&self, item: &mut Option<T>) -> bool {
        let shut = self.storage.laps().shut();
        let turn = self.turn::<FREE>(self.tail.current() & !shut);
        let claim = |_: &mut T| {
            turn.stamp() == turn.awaited
                && self.tail.try_move(turn.position | shut, turn.next_position | shut)
        };
        let Some(value) = item.take_if(claim) else { return false };
        // SAFETY: the claim made this free slot ours.
        unsafe { self.put(turn, value) };
        true
    }

    /// The whole of a push.
    #[inline(always)]
    fn push_with(&self, value: T, patience: Patience) -> Result<(), T> {
        match self.attempt::<FREE>() {
            // SAFETY: the claim made this free slot ours.
            Ok(turn) => unsafe { self.put(turn, value) },
            Err(failure) if self.is_final::<FREE>(failure, patience) => return Err(value),
            Err(failure) => return self.retry_push(value, failure, patience),
        }
        Ok(())
    }

    /// The whole of a pop, after its first attempt.
    #[inline(always)]
    fn finish_pop(&self, attempt: Result<Turn<'_, T>, Failure>, patience: Patience) -> Option<T> {
        match attempt {
            // SAFETY: the claim made this full slot ours.
            Ok(turn) => Some(unsafe { self.take(turn) }),
            Err(failure) if self.is_final::<FULL>(failure, patience) => None,
            Err(failure) => self.retry_pop(failure, patience),
        }
    }

    /// Claims the next slot, if it is in `PHASE` and no rival is quicker.
    #[inline(always)]
    pub(super) fn attempt<const PHASE: Phase>(&self) -> Result<Turn<'_, T>, Failure> {
        let side = self.side::<PHASE>();
        let turn = self.turn::<PHASE>(side.current());
        let stamp = turn.stamp();
        if stamp != turn.awaited {
            cold_path();
            let is_older = seq::precedes(stamp, turn.awaited);
            return Err(if is_older { Failure::NotReady(turn.position) } else { Failure::Lost });
        }
        if !side.try_move(turn.position, turn.next_position) {
            cold_path();
            return Err(Failure::Lost);
        }
        Ok(turn)
    }

    /// The turn at `position` of the side that looks for `PHASE`.
    #[inline(always)]
    pub(super) fn turn<const PHASE: Phase>(&self, position: Seq) -> Turn<'_, T> {
        let laps = self.storage.laps();
        let next_position = laps.next(position);
        let next_stamp = match PHASE {
            FREE => laps.stamp(position, FULL),
            _ => laps.next_lap(laps.stamp(position, FREE)),
        };
        let awaited = laps.stamp(position, PHASE);
        Turn { position, next_position, slot: self.slot(position), awaited, next_stamp }
    }

    /// Writes the item of a push that has claimed its slot.
    ///
    /// # Safety
    ///
    /// As for [`fill`].
    #[inline(always)]
    pub(super) unsafe fn put(&self, turn: Turn<'_, T>, value: T) {
        // SAFETY: the caller's promise.
        unsafe { fill(turn.slot, value, turn.next_stamp) };
        self.lookahead.prefetch(turn.slot);
        if self.storage.laps().is_first(turn.position) {
            cold_path();
            pages(self.storage.slots()).prefault_after(turn.position as usize);
        }
    }

    /// Takes the item of a pop that has claimed its slot.
    ///
    /// # Safety
    ///
    /// As for [`vacate`].
    #[inline(always)]
    pub(super) unsafe fn take(&self, turn: Turn<'_, T>) -> T {
        self.lookahead.prefetch(turn.slot);
        // SAFETY: the caller's promise.
        unsafe { vacate(turn.slot, turn.next_stamp) }
    }

    /// Whether the slot at `position` is in `PHASE` of that position's lap.
    #[inline(always)]
    pub(super) fn is_ready<const PHASE: Phase>(&self, position: Seq) -> bool {
        let turn = self.turn::<PHASE>(position);
        turn.stamp() == turn.awaited
    }

    /// Moves this side on from `position` by `count` slots, unless a rival has moved it.
    #[inline(always)]
    pub(super) fn try_claim<const PHASE: Phase>(&self, position: Seq, count: usize) -> bool {
        self.side::<PHASE>().try_move(position, self.storage.laps().advance(position, count))
    }
}

/// One side's use of one slot. It is worked out in advance, since the compiler keeps no field in a
/// register across an atomic.
pub(super) struct Turn<'a, T> {
    pub(super) position: Seq,
    pub(super) next_position: Seq,
    pub(super) slot: &'a RingSlot<T>,
    /// The stamp that starts the turn.
    pub(super) awaited: Seq,
    /// The stamp that ends it, and hands the slot to the other side.
    pub(super) next_stamp: Seq,
}

impl<T> Turn<'_, T> {
    #[inline(always)]
    pub(super) fn stamp(&self) -> Seq {
        // Acquire: pairs with the store in `fill` or `vacate` by the slot's last user.
        self.slot.state.load(Acquire)
    }
}

/// Writes `value` and hands the slot to the consumers.
///
/// # Safety
///
/// The caller must have claimed the slot's position, and the slot must hold no value.
#[inline(always)]
pub(super) unsafe fn fill<T>(slot: &RingSlot<T>, value: T, full: Seq) {
    // SAFETY: the caller has the slot to itself.
    unsafe { slot.write(value) };
    // Release: pairs with the load of the stamp by the consumer that takes the value.
    slot.state.store(full, Release);
}

/// Takes the value and hands the slot back to the producers.
///
/// # Safety
///
/// The slot must be full, and the caller's to take.
#[inline(always)]
pub(super) unsafe fn vacate<T>(slot: &RingSlot<T>, free: Seq) -> T {
    // SAFETY: the caller's promise.
    let value = unsafe { slot.take() };
    // Release: pairs with the load of the stamp by the producer that next writes the slot.
    slot.state.store(free, Release);
    value
}
