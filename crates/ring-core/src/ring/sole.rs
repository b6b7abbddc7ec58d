//! The calls of a consumer that has no rival, and so needs no read-modify-write.
//!
//! It claims nothing: its pop takes effect when it stamps the slot free, and `head` follows only
//! for the sake of `len`. A producer that finds its slot not yet free therefore knows that the ring
//! is full, and [`Patience::Try`] is exact for it.

use ringway_primitives::seq::Seq;
use ringway_primitives::sync::Ordering::{Relaxed, Release};
use ringway_primitives::{Backoff, Patience};

use super::laps::FULL;
use super::pop::vacate;
use super::{Ring, Storage};
use crate::Sink;

impl<T, S: Storage<Item = T>> Ring<S> {
    /// Removes the oldest item.
    ///
    /// # Safety
    ///
    /// No other call that removes or borrows items may overlap with this one.
    #[inline(always)]
    pub unsafe fn sole_pop(&self, patience: Patience) -> Option<T> {
        let head = self.head.position.load(Relaxed);
        let turn = self.turn::<FULL>(head);
        if !turn.has_come() && !self.wait_for_head(head, patience, self.capacity()) {
            return None;
        }
        self.prefetch_after::<FULL>(head);
        // SAFETY: the slot is full, and there is no other consumer.
        let value = unsafe { vacate(turn.slot, turn.next_stamp) };
        self.move_head(turn.next_position);
        Some(value)
    }

    /// Moves up to `max` of the oldest items to `sink`, and returns how many.
    ///
    /// # Safety
    ///
    /// As for [`sole_pop`](Self::sole_pop).
    #[inline]
    pub unsafe fn sole_pop_run(&self, sink: &mut impl Sink<T>, max: usize) -> usize {
        if max == 0 {
            return 0;
        }
        let Some(head) = self.full_head(self.slack_for_batches()) else { return 0 };
        let count = self.count_ready::<FULL>(head, max);
        self.prefetch_after_run(head, count);
        sink.reserve(count);
        // SAFETY: the slots are full, and there is no other consumer.
        unsafe { self.take_run(head, count, sink) };
        self.move_head(self.storage.laps().advance(head, count));
        count
    }

    /// Borrows the oldest item.
    ///
    /// # Safety
    ///
    /// No item may be removed during the borrow. Unless `T: Sync`, no other thread may peek.
    #[inline]
    pub unsafe fn sole_peek(&self) -> Option<&T> {
        // SAFETY: the slot is full, and the caller keeps it so.
        self.full_head(self.capacity()).map(|head| unsafe { self.slot(head).get() })
    }

    /// The head position, if its slot is full.
    #[inline(always)]
    fn full_head(&self, slack: usize) -> Option<Seq> {
        let head = self.head.position.load(Relaxed);
        (self.is_ready::<FULL>(head) || self.wait_for_head(head, Patience::Exact, slack))
            .then_some(head)
    }

    #[cold]
    #[inline(never)]
    fn wait_for_head(&self, head: Seq, patience: Patience, slack: usize) -> bool {
        if self.head.pacer.missed(head, slack, || self.is_ready::<FULL>(head)) {
            return true;
        }
        if patience == Patience::Try || self.is_at_limit::<FULL>(head) {
            return false;
        }
        Backoff::until(|| self.is_ready::<FULL>(head));
        true
    }

    #[inline(always)]
    fn move_head(&self, to: Seq) {
        // Release: pairs with `Side::observe`, so that a producer told "not full" finds a free slot.
        self.head.position.store(to, Release);
    }
}
