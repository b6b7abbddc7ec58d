//! One push or one pop, from start to finish. The two differ only in the phase that they look for.
//!
//! ```text
//!  read the position -> is the slot's stamp the one awaited? -> move the position -> use the slot
//!                          | older: full, empty or half done       | lost the race
//!                          v                                       v
//!                        pace, if that has been paying           step aside, start again
//! ```

use ringway_primitives::pause::Budget;
use ringway_primitives::seq::{self, Seq};
use ringway_primitives::sync::Ordering::{Acquire, Relaxed, Release};
use ringway_primitives::{cold_path, prefetch_write, retry_while_busy, slots_a_line, slots_ahead};

use super::laps::{FREE, FULL, Phase};
use super::{EACH_LAP, Ring, RingSlot, Storage};

/// One side's use of one slot. It is worked out in advance, since the compiler keeps no field in a
/// register across an atomic.
pub(super) struct Turn<'a, T> {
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

impl<T, S: Storage<Item = T>> Ring<S> {
    /// The common case of a push. It may hand `value` back for any reason.
    #[inline(always)]
    pub fn fast_push(&self, value: T) -> Result<(), T> {
        let Some(turn) = self.fast_claim::<FREE>() else { return Err(value) };
        // SAFETY: the claim made this free slot ours.
        unsafe { fill(turn.slot, value, turn.next_stamp) };
        Ok(())
    }

    /// The common case of a pop. It may fail for any reason.
    #[inline(always)]
    pub fn fast_pop(&self) -> Option<T> {
        let turn = self.fast_claim::<FULL>()?;
        // SAFETY: the claim made this full slot ours.
        Some(unsafe { vacate(turn.slot, turn.next_stamp) })
    }

    #[inline(always)]
    fn fast_claim<const PHASE: Phase>(&self) -> Option<Turn<'_, T>> {
        let side = self.side::<PHASE>();
        let position = side.current();
        let turn = self.turn::<PHASE>(position);
        let is_ready = self.is_plain(position) && turn.stamp() == turn.awaited;
        (is_ready && side.try_move(position, position.wrapping_add(1))).then_some(turn)
    }

    /// Adds `value`, or hands it back if the ring is full.
    #[inline(always)]
    pub fn push(&self, value: T) -> Result<(), T> {
        let Some(turn) = self.claim_exactly::<FREE>() else { return Err(value) };
        // SAFETY: the claim made this free slot ours.
        unsafe { fill(turn.slot, value, turn.next_stamp) };
        Ok(())
    }

    /// Adds `value`, or hands it back if the next slot is not free.
    #[inline(always)]
    pub fn try_push(&self, value: T) -> Result<(), T> {
        let Some(turn) = self.claim::<FREE>(Budget::FULL) else { return Err(value) };
        // SAFETY: the claim made this free slot ours.
        unsafe { fill(turn.slot, value, turn.next_stamp) };
        Ok(())
    }

    /// Like [`try_push`](Self::try_push), but an item that is refused stays where it is.
    #[inline(always)]
    pub fn try_push_from(&self, item: &mut Option<T>, budget: Budget) -> bool {
        let Some(turn) = item.is_some().then(|| self.claim::<FREE>(budget)).flatten() else {
            return false;
        };
        if let Some(value) = item.take() {
            // SAFETY: the claim made this free slot ours.
            unsafe { fill(turn.slot, value, turn.next_stamp) };
        }
        true
    }

    /// Like [`try_push_from`](Self::try_push_from), for a ring that is shut and stays so.
    pub fn try_push_while_shut(&self, item: &mut Option<T>) -> bool {
        let shut = self.storage.laps().shut();
        let position = self.tail.current() & !shut;
        let turn = self.turn::<FREE>(position);
        let claim = |_: &mut T| {
            turn.stamp() == turn.awaited
                && self
                    .tail
                    .try_move(position | shut, self.storage.laps().advance(position, 1) | shut)
        };
        // SAFETY: the claim made this free slot ours.
        item.take_if(claim)
            .map(|value| unsafe { fill(turn.slot, value, turn.next_stamp) })
            .is_some()
    }

    /// Removes the oldest item, unless the ring is empty.
    #[inline(always)]
    pub fn pop(&self) -> Option<T> {
        let turn = self.claim_exactly::<FULL>()?;
        // SAFETY: the claim made this full slot ours.
        Some(unsafe { vacate(turn.slot, turn.next_stamp) })
    }

    /// Removes the oldest item, unless its slot is not full.
    #[inline(always)]
    pub fn try_pop(&self, budget: Budget) -> Option<T> {
        let turn = self.claim::<FULL>(budget)?;
        // SAFETY: the claim made this full slot ours.
        Some(unsafe { vacate(turn.slot, turn.next_stamp) })
    }

    #[inline(always)]
    fn claim_exactly<const PHASE: Phase>(&self) -> Option<Turn<'_, T>> {
        if let Some(turn) = self.claim::<PHASE>(Budget::FULL) {
            return Some(turn);
        }
        let why = move || if PHASE == FREE { self.why_no_push() } else { self.why_no_pop() };
        let won =
            retry_while_busy(why, move || self.claim_slowly::<PHASE>(Budget::SPENT, false)).ok()?;
        Some(self.turn::<PHASE>(won))
    }

    /// Claims the next slot, if it is in `PHASE`.
    #[inline(always)]
    fn claim<const PHASE: Phase>(&self, budget: Budget) -> Option<Turn<'_, T>> {
        let side = self.side::<PHASE>();
        let position = side.current();
        let turn = self.turn::<PHASE>(position);
        let is_plain = self.is_plain(position);
        let stamp = turn.stamp();
        if stamp == turn.awaited {
            if side.try_move(position, self.step::<PHASE>(position, is_plain)) {
                return Some(turn);
            }
        } else {
            cold_path();
            if seq::precedes(stamp, turn.awaited) && !side.pacer.is_due(position) {
                return None;
            }
        }
        let won = self.claim_slowly::<PHASE>(budget, !seq::precedes(stamp, turn.awaited))?;
        Some(self.turn::<PHASE>(won))
    }

    /// The same with the pauses, for a call that has lost a race or is due to pace itself.
    #[cold]
    #[inline(never)]
    fn claim_slowly<const PHASE: Phase>(&self, mut budget: Budget, has_lost: bool) -> Option<Seq> {
        let side = self.side::<PHASE>();
        if has_lost {
            side.step_aside(&mut budget);
        }
        loop {
            let position = side.current();
            if self.is_ready::<PHASE>(position) && self.try_claim::<PHASE>(position, 1) {
                return Some(position);
            }
            self.after_miss::<PHASE>(position, &mut budget).then_some(())?;
        }
    }

    /// Pauses after an attempt at `position` has failed, and returns whether to make another.
    pub(super) fn after_miss<const PHASE: Phase>(
        &self,
        position: Seq,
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
        side.pacer.is_due(position) && self.pace::<PHASE>(position, budget, has_changed)
    }

    /// Paces one side. While that pays for either, the two are on different cores, and both prefetch.
    pub(super) fn pace<const PHASE: Phase>(
        &self,
        position: Seq,
        budget: &mut Budget,
        look: impl FnOnce() -> bool,
    ) -> bool {
        let has_paid = self.side::<PHASE>().pacer.pace(position, self.capacity(), budget, look);
        if has_paid {
            self.set_stops(slots_a_line::<RingSlot<T>>() - 1);
        } else if self.side::<PHASE>().pacer.has_given_up() {
            self.set_stops(EACH_LAP);
        }
        has_paid
    }

    fn set_stops(&self, stops: usize) {
        if self.stops.load(Relaxed) != stops {
            self.stops.store(stops, Relaxed);
        }
    }

    #[inline(always)]
    fn is_prefetching(&self) -> bool {
        self.stops.load(Relaxed) != EACH_LAP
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

    /// The turn at `position` of the side that looks for `PHASE`.
    #[inline(always)]
    pub(super) fn turn<const PHASE: Phase>(&self, position: Seq) -> Turn<'_, T> {
        let laps = self.storage.laps();
        let next_stamp = match PHASE {
            FREE => laps.stamp(position, FULL),
            _ => laps.next_lap(laps.stamp(position, FREE)),
        };
        Turn { slot: self.slot(position), awaited: laps.stamp(position, PHASE), next_stamp }
    }

    /// Whether a call at `position` has neither to prefetch nor to start a lap.
    #[inline(always)]
    pub(super) fn is_plain(&self, position: Seq) -> bool {
        let (index, capacity) = (self.storage.laps().index(position), self.capacity());
        (capacity - 1 - index) & self.stops.load(Relaxed) != 0
    }

    /// The position after `position`. If the ring is prefetching, it also asks, about once a line, for a
    /// slot that this side should reach soon.
    ///
    /// A claim waits for every earlier store. Left alone, each line of slots would therefore stall
    /// its side for a whole trip between cores. Both sides write their slots, so both ask to write.
    #[inline(always)]
    pub(super) fn step<const PHASE: Phase>(&self, position: Seq, is_plain: bool) -> Seq {
        if is_plain {
            return position.wrapping_add(1);
        }
        cold_path();
        let (slots, laps) = (self.storage.slots(), self.storage.laps());
        if self.is_prefetching() {
            let most = slots_ahead::<RingSlot<T>>().min(slots.len() / 16);
            let ahead = laps.index(position) + self.side::<PHASE>().pacer.lookahead(position, most);
            prefetch_write(
                slots.as_ptr().wrapping_add(ahead.checked_sub(slots.len()).unwrap_or(ahead)),
                1,
            );
        }
        laps.advance(position, 1)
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
