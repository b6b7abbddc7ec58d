//! Getting memory ready before a call needs it. Nothing here changes what a call returns.
//!
//! A claim waits for every earlier store. Left alone, each line of slots would therefore stall its
//! side for a whole trip between cores. Both sides write their slots, so both ask to write.

use ringway_primitives::seq::Seq;
use ringway_primitives::slots_ahead;

use super::storage::pages;
use super::{Ring, RingSlot, Storage};

impl<T, S: Storage<Item = T>> Ring<S> {
    /// Starts or stops the prefetching of single calls, on both sides: the slower one never catches
    /// up with the other, and so cannot tell for itself that they are streaming.
    pub(super) fn set_prefetching(&self, is_on: bool) {
        let slots = if is_on { slots_ahead::<RingSlot<T>>().min(self.capacity() / 16) } else { 0 };
        self.lookahead.set::<RingSlot<T>>(slots);
    }

    /// On the first lap, maps the pages of a batch of up to `count` at `position`, whose stamps are
    /// all read before any is written.
    #[inline]
    pub(super) fn prefault_run(&self, position: Seq, count: usize) {
        if self.storage.laps().is_first(position) {
            pages(self.storage.slots()).prefault_after_run(position as usize, count);
        }
    }
}
