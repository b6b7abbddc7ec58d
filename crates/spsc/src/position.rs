//! A place in the ring: an index, and one bit that flips with each lap.
//!
//! Equal indices mean empty on the same lap and full on different ones, so every slot is used.
//! Nothing counts upwards, so nothing overflows, on any target.

const LAP: usize = 1 << (usize::BITS - 1);
/// Set in the shared `tail` of a channel that is closed. No capacity reaches this bit.
pub(crate) const SHUT: usize = LAP >> 1;

/// An end that has just used the last slot is left at index `capacity`, which spares its fast path
/// a test. [`settled`](Self::settled) turns that into index 0 of the next lap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Position(pub(crate) usize);

impl Position {
    pub(crate) const START: Self = Self(0);

    #[inline(always)]
    pub(crate) fn index(self) -> usize {
        self.0 & !LAP
    }

    /// `count` slots on, within the lap.
    #[inline(always)]
    pub(crate) fn plus(self, count: usize) -> Self {
        Self(self.0 + count)
    }

    /// The same slot, a lap later.
    #[inline(always)]
    pub(crate) fn next_lap(self) -> Self {
        Self(self.0 ^ LAP)
    }

    /// The same place, with an index under the capacity. It may be up to a lap past the end.
    #[inline]
    pub(crate) fn settled(self, capacity: usize) -> Self {
        debug_assert!(self.index() < 2 * capacity);
        if self.index() < capacity { self } else { Self((self.0 ^ LAP) - capacity) }
    }

    /// The number of slots from here to `later`, which is at most a lap ahead.
    #[inline]
    pub(crate) fn distance_to(self, later: Self, capacity: usize) -> usize {
        let (from, to) = (self.settled(capacity), later.settled(capacity));
        let lap = if (from.0 ^ to.0) & LAP == 0 { 0 } else { capacity };
        let distance = lap + to.index() - from.index();
        debug_assert!(distance <= capacity);
        distance
    }
}
