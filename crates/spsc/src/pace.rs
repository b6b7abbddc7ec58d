//! How long an end pauses before it reads the other's position.
//!
//! Each reading takes a cache line from the other end. One that gains only a few slots means that the
//! two are streaming in step, and a pause makes the next worth more. The pause builds up over a run of
//! such readings and fades after any other, so lone items and bursts meet none of it.

use ringway_primitives::sync::pause;
use ringway_primitives::tuning::PACING;

/// The longest pause, in spin-loop hints.
const LONGEST: usize = 32;
/// A gain that is worth the trip.
const PLENTY: usize = 256;
/// The first few levels are too low to pause at all.
const LEVELS_A_SPIN: usize = 4;
/// This many fruitless readings in a row take longer than a reply does.
const IDLE: usize = 16;

pub(crate) struct Pace {
    level: usize,
    fruitless: usize,
}

impl Pace {
    pub(crate) const NEW: Self = Self { level: 0, fruitless: 0 };

    /// Comes before a reading.
    #[inline(always)]
    pub(crate) fn wait(&self) {
        if PACING {
            pause((self.level / LEVELS_A_SPIN) as u32);
        }
    }

    /// Whether the other end has been quiet for a while.
    #[inline(always)]
    pub(crate) fn is_idle(&self) -> bool {
        self.fruitless >= IDLE
    }

    /// Comes after a reading that found no new slot.
    #[inline(always)]
    pub(crate) fn note_nothing(&mut self) {
        self.level /= 2;
        self.fruitless = self.fruitless.wrapping_add(1);
    }

    /// Comes after a reading that found `gained` new slots.
    #[inline(always)]
    pub(crate) fn note(&mut self, gained: usize, capacity: usize) {
        self.fruitless = 0;
        // Both limits shrink with the ring, so that the other end does not run out meanwhile.
        self.level = if (2..PLENTY.min(capacity / 4)).contains(&gained) {
            (self.level * 2).max(2).min(LONGEST.min(capacity / 32) * LEVELS_A_SPIN)
        } else {
            self.level / 2
        };
    }
}
