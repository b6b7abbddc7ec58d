//! Runs of slots, each claimed with one update.

use ringway_primitives::pause::Budget;
use ringway_primitives::seq::Seq;
use ringway_primitives::sync::Ordering::Acquire;
use ringway_primitives::{Miss, retry_while_busy};

use super::laps::{FREE, FULL, Phase};
use super::single::{fill, vacate};
use super::{Ring, RingSlot, Storage};
use crate::{Sink, Source};

impl<T, S: Storage<Item = T>> Ring<S> {
    /// Moves in as many of `items` as there are free slots in a row, and returns how many.
    #[inline]
    pub fn try_push_run(&self, items: &mut impl Source<T>, budget: Budget) -> usize {
        self.try_push_at_least(1, items, budget).unwrap_or(0)
    }

    /// Like [`try_push_run`](Self::try_push_run), but 0 means that the ring is full or `items` empty.
    #[inline]
    pub fn push_run(&self, items: &mut impl Source<T>) -> usize {
        self.push_at_least(1, items)
    }

    /// Moves in all of `items`, or none if there are not that many free slots in a row.
    #[inline]
    pub fn try_push_all(&self, items: &mut impl Source<T>) -> bool {
        let count = items.count();
        self.try_push_at_least(count, items, Budget::FULL).unwrap_or(0) == count
    }

    /// Moves in all of `items`, or none if at some instant they did not fit.
    #[inline]
    pub fn push_all(&self, items: &mut impl Source<T>) -> bool {
        let count = items.count();
        self.push_at_least(count, items) == count
    }

    /// Moves up to `max` of the oldest items to `sink`, for as long as their slots are full, and
    /// returns how many.
    #[inline]
    pub fn try_pop_run(&self, sink: &mut impl Sink<T>, max: usize, budget: Budget) -> usize {
        let claim = self.claim_run::<FULL>(1, max, budget, |count| sink.reserve(count));
        let Some((position, count)) = claim else { return 0 };
        // SAFETY: the claim made these full slots ours.
        unsafe { self.take_run(position, count, sink) };
        count
    }

    /// Like [`try_pop_run`](Self::try_pop_run), but 0 means that the ring is empty or `max` is 0.
    #[inline]
    pub fn pop_run(&self, sink: &mut impl Sink<T>, max: usize) -> usize {
        let mut attempt = |budget| Some(self.try_pop_run(sink, max, budget)).filter(|&n| n > 0);
        let why = || if max == 0 { Miss::WouldBlock } else { self.why_no_pop() };
        attempt(Budget::FULL)
            .or_else(|| retry_while_busy(why, || attempt(Budget::SPENT)).ok())
            .unwrap_or(0)
    }

    #[inline]
    fn push_at_least(&self, least: usize, items: &mut impl Source<T>) -> usize {
        if items.count() == 0 {
            return 0;
        }
        let mut attempt = |budget| self.try_push_at_least(least, items, budget);
        let why =
            || if self.capacity() - self.len() < least { Miss::WouldBlock } else { Miss::Busy };
        attempt(Budget::FULL)
            .or_else(|| retry_while_busy(why, || attempt(Budget::SPENT)).ok())
            .unwrap_or(0)
    }

    #[inline]
    fn try_push_at_least(
        &self,
        least: usize,
        items: &mut impl Source<T>,
        budget: Budget,
    ) -> Option<usize> {
        let (position, count) = self.claim_run::<FREE>(least, items.count(), budget, |_| ())?;
        let mut items = items.take(count);
        for (slots, stamp) in self.stamped_run(position, count, FULL) {
            for (slot, value) in slots.iter().zip(&mut items) {
                // SAFETY: the claim made these free slots ours.
                unsafe { fill(slot, value, stamp) };
            }
        }
        Some(count)
    }

    /// Claims from `least` to `max` slots in `PHASE`, and returns the first position and the count.
    /// `prepare` is told the count before each attempt.
    #[inline]
    fn claim_run<const PHASE: Phase>(
        &self,
        least: usize,
        max: usize,
        mut budget: Budget,
        mut prepare: impl FnMut(usize),
    ) -> Option<(Seq, usize)> {
        if max == 0 {
            return None;
        }
        loop {
            let position = self.side::<PHASE>().current();
            if PHASE == FREE {
                self.prefault_run(position, max);
            }
            let count = self.count_ready::<PHASE>(position, max);
            if count >= least {
                prepare(count);
                if self.try_claim::<PHASE>(position, count) {
                    return Some((position, count));
                }
            }
            if !self.pause_after_miss::<PHASE>(position, self.room_for_runs(), &mut budget) {
                return None;
            }
        }
    }

    /// Batches go round about twice as fast as single calls, so they are paced as on half the ring.
    pub(super) fn room_for_runs(&self) -> usize {
        self.capacity() / 2
    }

    /// How many slots in a row from `position` are ready, up to `max`.
    #[inline]
    pub(super) fn count_ready<const PHASE: Phase>(&self, position: Seq, max: usize) -> usize {
        let mut count = 0;
        for (slots, stamp) in self.stamped_run(position, max.min(self.capacity()), PHASE) {
            // Acquire: pairs with the stamp that each slot's last user stored.
            match slots.iter().position(|slot| slot.state.load(Acquire) != stamp) {
                Some(ready) => return count + ready,
                None => count += slots.len(),
            }
        }
        count
    }

    /// # Safety
    ///
    /// The `count` slots from `position` must be full, and the caller's to take.
    #[inline]
    pub(super) unsafe fn take_run(&self, position: Seq, count: usize, sink: &mut impl Sink<T>) {
        let next_lap = self.storage.laps().next_lap(position);
        for (slots, stamp) in self.stamped_run(next_lap, count, FREE) {
            // SAFETY: the caller's promise.
            sink.append(slots.iter().map(|slot| unsafe { vacate(slot, stamp) }));
        }
    }

    /// [`run`](Self::run), each part with its stamp for `phase`.
    #[inline]
    fn stamped_run(&self, position: Seq, count: usize, phase: Phase) -> [(&[RingSlot<T>], Seq); 2] {
        let laps = self.storage.laps();
        let [straight, wrapped] = self.run(position, count);
        let stamp = laps.stamp(position, phase);
        [(straight, stamp), (wrapped, laps.next_lap(stamp))]
    }
}
