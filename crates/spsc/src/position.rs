//! A place in the ring: an index, and one bit that flips with each lap.
//!
//! Equal indices mean empty on the same lap and full on different ones, so every slot is used.
//! Nothing counts upwards, so nothing overflows, on any target.

const LAP: usize = 1 << (usize::BITS - 1);
/// Set in the shared `tail` of a channel that is closed. No capacity reaches this bit.
pub(crate) const CLOSED: usize = LAP >> 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Position(pub(crate) usize);

impl Position {
    pub(crate) const START: Self = Self(0);

    #[inline(always)]
    pub(crate) fn index(self) -> usize {
        self.0 & !LAP
    }

    /// The index in bytes, in an array of `T`. An even size carries the lap bit off the top.
    #[inline(always)]
    pub(crate) fn offset<T>(self) -> usize {
        if size_of::<T>() % 2 == 0 { self.0 } else { self.index() }.wrapping_mul(size_of::<T>())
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

    /// `count` slots on, which is at most a lap.
    #[inline]
    pub(crate) fn wrapping_plus(self, count: usize, capacity: usize) -> Self {
        debug_assert!(count <= capacity);
        let later = self.plus(count);
        if later.index() < capacity { later } else { Self(later.next_lap().0 - capacity) }
    }

    #[inline(always)]
    pub(crate) fn without_closed(self) -> Self {
        Self(self.0 & !CLOSED)
    }

    /// Whether this is in the lap of `earlier`, at most `count` slots after it, and not closed.
    #[inline(always)]
    pub(crate) fn is_within(self, count: usize, earlier: Self) -> bool {
        self.0.wrapping_sub(earlier.0) <= count
    }

    /// The number of slots from here to `later`, which is at most a lap ahead.
    #[inline]
    pub(crate) fn distance_to(self, later: Self, capacity: usize) -> usize {
        let lap = if (self.0 ^ later.0) & LAP == 0 { 0 } else { capacity };
        let distance = lap + later.index() - self.index();
        debug_assert!(distance <= capacity);
        distance
    }
}
