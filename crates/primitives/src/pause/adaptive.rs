//! A pause that learns its length from what it gains.
//!
//! ```text
//!        paid: double
//!         v------.
//!       length > 0 --wasted: halve--> 0: rest --rest is over: probe--> paid: length > 0
//!                                      ^------------ wasted: a longer rest
//! ```

use core::sync::atomic::{AtomicU32, AtomicUsize, Ordering::Relaxed};

/// The bounds of a pause, in hints. One pause takes at most half of a call's budget.
const PROBE: u32 = 4;
pub(super) const LONGEST: u32 = 128;
/// The bounds of a rest, in ticks of the owner's clock.
const SHORTEST_REST: u32 = 8;
const LONGEST_REST: u32 = 4096;
/// A pause pays if it gains an item for this many hints. A slower thread leaves the line free for
/// most of the time, so there is nothing to win from it.
const HINTS_AN_ITEM: u32 = 8;

/// Its owner supplies the clock, `now`: any count that rises with use.
///
/// The fields are hints that order nothing, so they bypass the shim. Any values are safe.
#[derive(Debug)]
pub(super) struct AdaptivePause {
    /// Zero while it is resting or being probed.
    length: AtomicU32,
    last_rest: AtomicU32,
    resumes_at: AtomicUsize,
}

impl AdaptivePause {
    pub(super) const fn new(now: usize) -> Self {
        Self {
            length: AtomicU32::new(0),
            last_rest: AtomicU32::new(0),
            resumes_at: AtomicUsize::new(now),
        }
    }

    /// How many hints the next pause should take. A probe grows with the rest before it, in case hints
    /// are too brief here to show a gain.
    pub(super) fn length(&self) -> u32 {
        match self.length.load(Relaxed) {
            0 => PROBE.max(self.last_rest.load(Relaxed) / 256),
            hints => hints,
        }
    }

    #[inline(always)]
    pub(super) fn is_paying(&self) -> bool {
        self.length.load(Relaxed) > 0
    }

    #[inline(always)]
    pub(super) fn is_resting(&self, now: usize) -> bool {
        let left = self.resumes_at.load(Relaxed).wrapping_sub(now);
        (1..=LONGEST_REST as usize).contains(&left)
    }

    /// Whether many probes in a row have been wasted.
    pub(super) fn has_given_up(&self) -> bool {
        self.last_rest.load(Relaxed) >= LONGEST_REST / 4
    }

    /// Learns from a pause of `hints` that gained `items`.
    pub(super) fn record(&self, now: usize, hints: u32, items: usize) {
        match hints {
            0 => {}
            _ if items < (hints / HINTS_AN_ITEM).max(2) as usize => self.shorten(now),
            _ => self.set_length(now, LONGEST.min(hints * 2)),
        }
    }

    /// Rests for `ticks`, with no judgement on the pause.
    pub(super) fn rest(&self, now: usize, ticks: u32) {
        self.resumes_at.store(now.wrapping_add(ticks as usize), Relaxed);
    }

    /// Takes it that the pause pays, at a length of `hints`.
    pub(super) fn set_length(&self, now: usize, hints: u32) {
        if (self.length.load(Relaxed), self.last_rest.load(Relaxed)) != (hints, 0) {
            self.length.store(hints, Relaxed);
            self.last_rest.store(0, Relaxed);
            self.rest(now, 0);
        }
    }

    fn shorten(&self, now: usize) {
        let hints = self.length.load(Relaxed) / 2;
        self.length.store(hints, Relaxed);
        if hints == 0 {
            let ticks = (self.last_rest.load(Relaxed) * 2).clamp(SHORTEST_REST, LONGEST_REST);
            self.last_rest.store(ticks, Relaxed);
            self.rest(now, ticks);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rests_grow_until_a_pause_pays() {
        let mut now = usize::MAX - 20;
        let pause = AdaptivePause::new(now);
        let mut rest_after = |items| {
            pause.record(now, 1, items);
            let rest = (0..).take_while(|&later| pause.is_resting(now.wrapping_add(later))).count();
            now = now.wrapping_add(rest);
            rest
        };
        let rests = [0; 11].map(&mut rest_after);
        assert_eq!(rests, [8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 4096]);
        assert_eq!([2, 0, 0].map(rest_after), [0, 0, 8]);
    }
}
