//! The calls of a consumer that has no rival, and so needs no read-modify-write.
//!
//! It claims nothing: its pop takes effect when it stamps the slot free, and `head` follows only
//! for the sake of `len`. No slot is ever half freed, so a `try_` push that fails beside such a
//! consumer has found the ring full.

use ringway_primitives::cold_path;
use ringway_primitives::pause::Budget;
use ringway_primitives::seq::Seq;
use ringway_primitives::sync::Ordering::{Relaxed, Release};

use super::laps::FULL;
use super::{Ring, Storage};
use crate::Sink;

impl<T, S: Storage<Item = T>> Ring<S> {
    /// Like [`sole_try_pop`](Self::sole_try_pop), with no pause.
    ///
    /// # Safety
    ///
    /// As for [`sole_try_pop`](Self::sole_try_pop).
    #[inline(always)]
    pub unsafe fn sole_fast_pop(&self) -> Option<T> {
        let turn = self.turn::<FULL>(self.head.position.load(Relaxed));
        let next = turn.next_position;
        if turn.stamp() != turn.awaited {
            cold_path();
            return None;
        }
        // SAFETY: the slot is full, and there is no other consumer.
        let value = unsafe { self.take(turn) };
        self.move_head(next);
        Some(value)
    }

    /// Removes the oldest item, unless its slot is not full.
    ///
    /// # Safety
    ///
    /// No other call that removes or borrows items may overlap with this one.
    #[inline(always)]
    pub unsafe fn sole_try_pop(&self, budget: Budget) -> Option<T> {
        // SAFETY: the caller's promise.
        if let Some(value) = unsafe { self.sole_fast_pop() } {
            return Some(value);
        }
        let head = self.head.position.load(Relaxed);
        if !self.head.pacer.is_due(head) {
            return None;
        }
        // SAFETY: the caller's promise.
        unsafe { self.sole_paced_pop(head, budget) }
    }

    /// # Safety
    ///
    /// As for [`sole_try_pop`](Self::sole_try_pop).
    #[cold]
    #[inline(never)]
    unsafe fn sole_paced_pop(&self, head: Seq, budget: Budget) -> Option<T> {
        if !self.pace_head(head, self.capacity(), budget) {
            return None;
        }
        // SAFETY: the caller's promise.
        unsafe { self.sole_fast_pop() }
    }

    /// Moves up to `max` of the oldest items to `sink`, for as long as their slots are full, and
    /// returns how many.
    ///
    /// # Safety
    ///
    /// As for [`sole_try_pop`](Self::sole_try_pop), except from inside [`Sink::reserve`].
    #[inline]
    pub unsafe fn sole_try_pop_run(
        &self,
        sink: &mut impl Sink<T>,
        max: usize,
        budget: Budget,
    ) -> usize {
        loop {
            let head = self.head.position.load(Relaxed);
            let count = self.count_ready::<FULL>(head, max);
            if count == 0 {
                let is_due = max > 0 && self.head.pacer.is_due(head);
                if is_due && self.pace_head(head, self.room_for_runs(), budget) {
                    continue;
                }
                return 0;
            }
            sink.reserve(count);
            // That may have run the allocator, and a channel's receiver can be reached from there.
            if self.head.position.load(Relaxed) == head {
                // SAFETY: the slots are full, and there is no other consumer.
                unsafe { self.take_run(head, count, sink) };
                self.move_head(self.storage.laps().advance(head, count));
                return count;
            }
        }
    }

    /// Borrows the oldest item, unless its slot is not full.
    ///
    /// # Safety
    ///
    /// No item may be removed during the borrow. Unless `T: Sync`, no other thread may peek.
    #[inline]
    pub unsafe fn sole_try_peek(&self) -> Option<&T> {
        let head = self.head.position.load(Relaxed);
        // SAFETY: the slot is full, and the caller keeps it so.
        self.is_ready::<FULL>(head).then(|| unsafe { self.slot(head).get() })
    }

    #[cold]
    #[inline(never)]
    fn pace_head(&self, head: Seq, room: usize, mut budget: Budget) -> bool {
        self.pace::<FULL>(head, room, &mut budget, || self.is_ready::<FULL>(head))
    }

    #[inline(always)]
    fn move_head(&self, to: Seq) {
        // Release: pairs with `Side::observe`, so that a producer told "not full" finds a free slot.
        self.head.position.store(to, Release);
    }
}
