//! Asking for slots before they are needed.
//!
//! A claim is a read-modify-write, which waits for every earlier store. Left alone, each cache line
//! of slots would therefore stall its side for a whole trip between cores. Both sides write the slots
//! that they use, so both ask for the lines to write.

use ringway_primitives::seq::Seq;
use ringway_primitives::{prefetch_write, slots_a_line, slots_ahead};

use super::laps::Phase;
use super::{Ring, RingSlot, Storage};

impl<T, S: Storage<Item = T>> Ring<S> {
    /// Asks, about once a line, for a slot that this side should reach soon after `position`.
    #[inline(always)]
    pub(super) fn prefetch_after<const PHASE: Phase>(&self, position: Seq) {
        if position as usize % slots_a_line::<RingSlot<T>>() == 0 {
            let (slots, laps) = (self.storage.slots(), self.storage.laps());
            let most = slots_ahead::<RingSlot<T>>().min(slots.len() / 16);
            let index = laps.index(position) + self.side::<PHASE>().pacer.lookahead(position, most);
            let wrapped = index.checked_sub(slots.len()).unwrap_or(index);
            prefetch_write(slots.as_ptr().wrapping_add(wrapped), 1);
        }
    }

    /// Asks for the slots of another batch like the one of `count` at `position`.
    #[inline]
    pub(super) fn prefetch_after_run(&self, position: Seq, count: usize) {
        let after = self.storage.laps().advance(position, count);
        let [next, _] = self.run(after, count.min(self.capacity() / 16));
        prefetch_write(next.as_ptr(), next.len());
    }
}
