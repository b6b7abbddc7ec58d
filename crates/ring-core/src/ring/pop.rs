//! The consumers' calls, for any number of consumers.

use ringway_primitives::Patience;
use ringway_primitives::seq::Seq;
use ringway_primitives::sync::Ordering::Release;

use super::laps::{FREE, FULL};
use super::{Ring, RingSlot, Storage};
use crate::Sink;

impl<T, S: Storage<Item = T>> Ring<S> {
    /// Removes the oldest item.
    #[inline(always)]
    pub fn pop(&self, patience: Patience) -> Option<T> {
        let turn = self.claim_one::<FULL>(patience, || true)?;
        // SAFETY: the claim made this full slot ours.
        Some(unsafe { vacate(turn.slot, turn.next_stamp) })
    }

    /// Moves up to `max` of the oldest items to `sink`, and returns how many.
    #[inline]
    pub fn pop_run(&self, sink: &mut impl Sink<T>, max: usize, patience: Patience) -> usize {
        let claim = self.claim_run::<FULL>(max, patience, |count| {
            sink.reserve(count);
            true
        });
        let Some((position, count)) = claim else { return 0 };
        // SAFETY: the claim made these full slots ours.
        unsafe { self.take_run(position, count, sink) };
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
