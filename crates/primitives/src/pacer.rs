//! Keeping the two sides of a queue off each other's cache lines.

use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::seq::Seq;
use crate::sync::pause;
use crate::tuning::PACING;

const LONGEST: usize = 32;

/// Pauses a side that has caught up with the other after `streak` items.
#[inline]
pub fn pace(streak: usize, capacity: usize) -> bool {
    let spins = (streak.saturating_sub(1).min(LONGEST) * 2).min(LONGEST).min(capacity / 8);
    if PACING {
        pause(spins as u32);
    }
    spins > 0
}

/// Measures the streak for [`pace`] on a side that several threads may share.
#[derive(Debug, Default)]
pub struct Pacer {
    /// A hint that orders nothing, so it bypasses the shim: any value is safe.
    last_miss: AtomicUsize,
}

impl Pacer {
    /// A pacer for a side that starts at `position`.
    pub const fn new(position: Seq) -> Self {
        Self { last_miss: AtomicUsize::new(position as usize) }
    }

    /// Notes that the slot at `position` was not ready. Returns whether it paused, which makes a
    /// second look worthwhile.
    #[inline]
    pub fn missed(&self, position: Seq, capacity: usize) -> bool {
        let streak = (position as usize).wrapping_sub(self.last_miss.load(Relaxed));
        streak != 0 && {
            self.last_miss.store(position as usize, Relaxed);
            pace(streak, capacity)
        }
    }
}
