//! Keeping the two sides of a queue off each other's cache lines.
//!
//! When one side catches up with the other, both work on one line, and every item costs a trip
//! between cores. A short pause lets the other side get ahead again:
//!
//! ```text
//!  in step   [ . . c p ][ . . . . ][ . . . . ]      each look takes the line from the writer
//!  paced     [ . . c x ][ x x x x ][ x p . . ]      a line changes hands once, fetched in advance
//! ```
//!
//! Only a stream is paced. The pause starts tiny, doubles each time it pays, and halves when it does
//! not, so a lone item, a reply or a queue that stays empty meets next to none of it.

use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::seq::Seq;
use crate::sync::pause;
use crate::tuning::PACING;

/// The bounds of a pause, in spin-loop hints.
const SHORTEST: usize = 4;
const LONGEST: usize = 128;

/// What one side of a queue remembers about its misses: the looks that found a slot not ready.
///
/// The fields are hints that order nothing, so they bypass the shim. Any values are safe.
#[derive(Debug)]
pub struct Pacer {
    last_miss: AtomicUsize,
    spins: AtomicUsize,
}

impl Pacer {
    /// A pacer for a side that starts at `position`.
    pub const fn new(position: Seq) -> Self {
        Self { last_miss: AtomicUsize::new(position as usize), spins: AtomicUsize::new(0) }
    }

    /// Notes a miss at `position`. In a stream, pauses and returns whether `look_again` succeeded.
    #[inline]
    pub fn missed(
        &self,
        position: Seq,
        capacity: usize,
        look_again: impl FnOnce() -> bool,
    ) -> bool {
        let streak = self.streak(position);
        // The other side must not run out of slots during the pause.
        let longest = LONGEST.min(capacity / 8);
        if streak == 0 || longest == 0 {
            return false;
        }
        self.last_miss.store(position as usize, Relaxed);
        // One item between misses may be a reply, so it neither starts a pause nor lengthens one.
        let is_run = streak > 1;
        let shortest = if is_run { SHORTEST } else { 0 };
        let spins = self.spins.load(Relaxed).max(shortest).min(longest);
        if spins == 0 || !PACING {
            return false;
        }
        pause(spins as u32);
        let is_ready = look_again();
        self.spins.store(if is_ready && is_run { spins * 2 } else { spins / 2 }, Relaxed);
        is_ready
    }

    /// How many slots past `position` to prefetch, up to `most`. The distance starts from nothing at
    /// each miss, so that a side in step with the other does not take its lines.
    #[inline(always)]
    pub fn lookahead(&self, position: Seq, most: usize) -> usize {
        self.streak(position).min(most)
    }

    #[inline(always)]
    fn streak(&self, position: Seq) -> usize {
        (position as usize).wrapping_sub(self.last_miss.load(Relaxed))
    }
}
