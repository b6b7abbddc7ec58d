//! Pushing into a full ring by evicting its oldest item.
//!
//! The producer claims its position first, although the slot still holds the item of the lap
//! before, and then races the consumers for that item. For that moment `tail` is more than a ring
//! ahead of `head`, which everyone else reads as full. The push takes effect when `head` passes the
//! old item, whoever moves it, so the ring is never seen to lose an item before it gains one.

use ringway_primitives::pause::{Backoff, Budget};
use ringway_primitives::seq::Seq;

use super::laps::{FREE, FULL};
use super::{Ring, Storage};

impl<T, S: Storage<Item = T>> Ring<S> {
    /// Adds `value`, and returns the oldest item if that had to make room. Hands `value` back if the
    /// ring is shut. Not for use beside the `sole_` calls.
    pub fn force_push_unless_shut(&self, value: T) -> Result<Option<T>, T> {
        let Some((position, evicts)) = self.claim_by_force() else { return Err(value) };
        let turn = self.turn::<FREE>(position);
        // SAFETY: moving `head` past the old item made it ours.
        let evicted = if evicts { Some(unsafe { turn.slot.take() }) } else { None };
        // SAFETY: the position is ours, and the slot is free or has just been emptied.
        unsafe { self.put(turn, value) };
        Ok(evicted)
    }

    /// Claims the next position, and says whether the item in its slot comes with it. `None` if the
    /// ring is shut: shutting changes `tail`, so no claim succeeds after it.
    fn claim_by_force(&self) -> Option<(Seq, bool)> {
        let (mut budget, mut backoff) = (Budget::FULL, Backoff::new());
        loop {
            let (position, false) = self.observe_tail() else { return None };
            let oldest = self.storage.laps().previous_lap(position);
            let free = self.is_ready::<FREE>(position);
            if !free && !self.is_ready::<FULL>(oldest) {
                backoff.wait();
            } else if self.try_claim::<FREE>(position, 1) {
                return Some((position, !free && self.win_oldest(oldest, position)));
            } else {
                self.tail.step_aside(&mut budget);
            }
        }
    }

    /// Either claims the item at `oldest`, or waits until a consumer has freed its slot.
    fn win_oldest(&self, oldest: Seq, position: Seq) -> bool {
        let mut backoff = Backoff::new();
        loop {
            // This also fails while `head` is short of `oldest`, behind an earlier eviction.
            if self.try_claim::<FULL>(oldest, 1) {
                return true;
            }
            if self.is_ready::<FREE>(position) {
                return false;
            }
            backoff.wait();
        }
    }
}
