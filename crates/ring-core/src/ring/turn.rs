//! One side's use of one slot, worked out in advance.

use ringway_primitives::seq::Seq;
use ringway_primitives::sync::Ordering::Acquire;

use super::laps::{FREE, FULL, Phase};
use super::{Ring, RingSlot, Storage};

pub(super) struct Turn<'a, T> {
    pub(super) slot: &'a RingSlot<T>,
    /// The stamp that starts the turn.
    awaited: Seq,
    /// The stamp that ends it, and hands the slot to the other side.
    pub(super) next_stamp: Seq,
    pub(super) next_position: Seq,
}

impl<T> Turn<'_, T> {
    #[inline(always)]
    pub(super) fn has_come(&self) -> bool {
        // Acquire: pairs with the stamp that the slot's last user stored.
        self.slot.state.load(Acquire) == self.awaited
    }
}

impl<T, S: Storage<Item = T>> Ring<S> {
    /// The turn at `position` of the side that looks for `PHASE`.
    #[inline(always)]
    pub(super) fn turn<const PHASE: Phase>(&self, position: Seq) -> Turn<'_, T> {
        let laps = self.storage.laps();
        let next_stamp = match PHASE {
            FREE => laps.stamp(position, FULL),
            _ => laps.next_lap(laps.stamp(position, FREE)),
        };
        Turn {
            slot: self.slot(position),
            awaited: laps.stamp(position, PHASE),
            next_stamp,
            next_position: laps.advance(position, 1),
        }
    }
}
