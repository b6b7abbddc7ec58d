//! The producers' calls.

#[cfg(feature = "alloc")]
use alloc::collections::VecDeque;

use ringway_primitives::Patience;
use ringway_primitives::seq::Seq;
use ringway_primitives::sync::Ordering::Release;

use super::laps::{FREE, FULL};
use super::{Ring, RingSlot, Storage};

impl<T, S: Storage<Item = T>> Ring<S> {
    /// Adds `value`, or hands it back if there is no room.
    #[inline(always)]
    pub fn push(&self, value: T, patience: Patience) -> Result<(), T> {
        self.push_if(value, patience, || true)
    }

    /// Like [`push`](Self::push), but asks `approve` between finding room and taking it.
    #[inline(always)]
    pub fn push_if(
        &self,
        value: T,
        patience: Patience,
        approve: impl Fn() -> bool,
    ) -> Result<(), T> {
        let Some(turn) = self.claim_one::<FREE>(patience, approve) else { return Err(value) };
        // SAFETY: the claim made this free slot ours.
        unsafe { fill(turn.slot, value, turn.next_stamp) };
        Ok(())
    }

    /// Copies in as many of `items` as fit, and returns how many.
    #[inline]
    pub fn push_slice(&self, items: &[T], patience: Patience) -> usize
    where
        T: Copy,
    {
        let claim = self.claim_run::<FREE>(items.len(), patience, |_| true);
        // SAFETY: the slots have just been claimed.
        claim.map_or(0, |(at, count)| unsafe { self.fill_run(at, items[..count].iter().copied()) })
    }

    /// Moves in as many of `items` as fit, if `approve` agrees, and returns how many.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn push_batch_if(
        &self,
        items: &mut VecDeque<T>,
        patience: Patience,
        approve: impl Fn() -> bool,
    ) -> usize {
        let claim = self.claim_run::<FREE>(items.len(), patience, |_| approve());
        // SAFETY: the slots have just been claimed.
        claim.map_or(0, |(at, count)| unsafe { self.fill_run(at, items.drain(..count)) })
    }

    /// Fills a slot for each of `items` from `position` on, and returns how many.
    ///
    /// # Safety
    ///
    /// The caller must have claimed that many free slots there.
    #[inline]
    unsafe fn fill_run(&self, position: Seq, mut items: impl ExactSizeIterator<Item = T>) -> usize {
        let count = items.len();
        for (slots, stamp) in self.stamped_run(position, count, FULL) {
            for (slot, value) in slots.iter().zip(&mut items) {
                // SAFETY: the caller's promise.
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
