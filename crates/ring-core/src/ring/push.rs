//! The producers' calls.

#[cfg(feature = "alloc")]
use alloc::collections::VecDeque;

use ringway_primitives::seq::Seq;
use ringway_primitives::sync::Ordering::Release;

use super::laps::{FREE, FULL};
use super::{Patience, Ring, RingSlot, Storage};

impl<T, S: Storage<Item = T>> Ring<S> {
    /// Adds `value`, or hands it back if there is no room.
    #[inline(always)]
    pub fn push(&self, value: T, patience: Patience) -> Result<(), T> {
        let laps = self.storage.laps();
        let Some(position) = self.claim_one::<FREE>(patience) else { return Err(value) };
        // SAFETY: the claim made this free slot ours.
        unsafe { fill(self.slot(position), value, laps.stamp(position, FULL)) };
        Ok(())
    }

    /// Copies in as many of `items` as fit, and returns how many.
    #[inline]
    pub fn push_slice(&self, items: &[T], patience: Patience) -> usize
    where
        T: Copy,
    {
        self.push_run(items.len(), patience, |count| items[..count].iter().copied())
    }

    /// Moves in as many of `items` as fit, and returns how many.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn push_batch(&self, items: &mut VecDeque<T>, patience: Patience) -> usize {
        self.push_run(items.len(), patience, |count| items.drain(..count))
    }

    /// Claims up to `max` slots and fills them from `first(count)`, which yields that many items.
    #[inline]
    fn push_run<I>(&self, max: usize, patience: Patience, first: impl FnOnce(usize) -> I) -> usize
    where
        I: Iterator<Item = T>,
    {
        let Some((position, count)) = self.claim_run::<FREE>(max, patience, |_| ()) else {
            return 0;
        };
        let mut items = first(count);
        for (slots, stamp) in self.stamped_run(position, count, FULL) {
            for (slot, value) in slots.iter().zip(&mut items) {
                // SAFETY: the claim made these free slots ours.
                unsafe { fill(slot, value, stamp) };
            }
        }
        count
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
