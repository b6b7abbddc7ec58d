//! Positions and stamps for a ring of any capacity, without division.
//!
//! ```text
//! position  [ lap ........ | shut | index ]    the index field is wide enough for the capacity
//! stamp     [ lap ........ |  0   | phase ]    FREE: waits for that lap's push; FULL: for its pop
//! ```
//!
//! Only `tail` ever has the shut bit. No stamp matches it then, so a push pays nothing to check it.

use ringway_primitives::cold_path;
use ringway_primitives::seq::{self, Seq};

/// What a slot is waiting for: [`FREE`] or [`FULL`].
pub(super) type Phase = Seq;
pub(super) const FREE: Phase = 0;
pub(super) const FULL: Phase = 1;

/// The arithmetic of one capacity.
#[derive(Clone, Copy, Debug)]
pub struct Laps {
    /// The index of the last slot.
    last: usize,
    /// Covers the index field, which has at least the one bit that a phase needs.
    mask: Seq,
    /// It follows from the mask, and is kept to shorten every pop.
    stride: Seq,
}

impl Laps {
    #[inline]
    pub(super) const fn new(capacity: usize) -> Self {
        let mask = (capacity.next_power_of_two() as Seq - 1) | 1;
        Self { last: capacity - 1, mask, stride: 2 * (mask + 1) }
    }

    #[inline]
    fn capacity(self) -> usize {
        self.last + 1
    }

    /// The first position, which is also the first stamp of every slot.
    pub(super) const fn origin(self) -> Seq {
        seq::origin(self.stride)
    }

    /// The bit that refuses pushes.
    #[inline]
    pub(super) const fn shut(self) -> Seq {
        self.mask + 1
    }

    #[inline]
    pub(super) fn index(self, position: Seq) -> usize {
        (position & self.mask) as usize
    }

    /// Whether `position` is in the lap that starts at zero, where it is its own index.
    #[inline]
    pub(super) fn is_first(self, position: Seq) -> bool {
        position <= self.last as Seq
    }

    /// The stamp of the slot at `position` while it is in `phase`.
    #[inline]
    pub(super) fn stamp(self, position: Seq, phase: Phase) -> Seq {
        position.wrapping_sub(position & self.mask).wrapping_add(phase)
    }

    /// The same slot, or the same phase, a lap later.
    #[inline]
    pub(super) fn next_lap(self, position: Seq) -> Seq {
        position.wrapping_add(self.stride)
    }

    /// The same slot a lap earlier.
    #[inline]
    pub(super) fn previous_lap(self, position: Seq) -> Seq {
        position.wrapping_sub(self.stride)
    }

    /// The position one slot on.
    #[inline]
    pub(super) fn next(self, position: Seq) -> Seq {
        if self.index(position) >= self.last {
            cold_path();
            return self.next_lap(self.stamp(position, FREE));
        }
        position.wrapping_add(1)
    }

    /// The position `count` slots on. `count` is at most the capacity.
    #[inline]
    pub(super) fn advance(self, position: Seq, count: usize) -> Seq {
        let moved = position.wrapping_add(count as Seq);
        if self.index(position) + count <= self.last {
            moved
        } else {
            // A branch, which is predicted, and not a select, which every claim would wait for.
            cold_path();
            self.next_lap(moved).wrapping_sub(self.capacity() as Seq)
        }
    }

    /// Whether at least a whole ring lies between `head` and `tail`.
    #[inline]
    pub(super) fn is_full(self, head: Seq, tail: Seq) -> bool {
        !seq::precedes(tail, self.next_lap(head))
    }

    /// The number of slots from `head` to `tail`, kept between zero and the capacity.
    pub(super) fn distance(self, head: Seq, tail: Seq) -> usize {
        if !seq::precedes(head, tail) {
            0
        } else if self.is_full(head, tail) {
            self.capacity()
        } else if self.index(head) < self.index(tail) {
            self.index(tail) - self.index(head)
        } else {
            self.capacity() - self.index(head) + self.index(tail)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Positions are compared over half their range, so 32 bits then last for 2²⁹ items.
    #[test]
    fn an_item_takes_at_most_four_positions() {
        for capacity in (1..=9).chain([1024, 1025]) {
            assert!(Laps::new(capacity).next_lap(0) <= 4 * capacity as Seq, "{capacity}");
        }
    }

    #[test]
    fn arithmetic_agrees_with_counting_across_the_wrap() {
        for capacity in 1..=9 {
            let laps = Laps::new(capacity);
            let mut head = (2 * laps.stride).wrapping_neg();
            for count in 0..4 * capacity {
                assert_eq!(laps.index(head), count % capacity);
                let mut tail = head;
                for len in 0..=capacity {
                    assert_eq!(laps.advance(head, len), tail);
                    assert_eq!(laps.distance(head, tail), len);
                    assert_eq!(laps.distance(tail, head), 0);
                    assert_eq!(laps.is_full(head, tail), len == capacity);
                    tail = laps.advance(tail, 1);
                }
                assert_eq!(laps.distance(head, tail), capacity);
                head = laps.advance(head, 1);
            }
        }
    }
}
