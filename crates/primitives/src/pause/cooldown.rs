//! What is remembered about one kind of pause.
//!
//! ```text
//!  strength > 0 --wasted: halve--> 0: rest --rest is over: probe--> paid: strength > 0
//!                                   ^------------ wasted: a longer rest
//! ```

use core::sync::atomic::{AtomicU32, AtomicUsize, Ordering::Relaxed};

const SHORTEST_REST: u32 = 8;

/// Its owner supplies the clock, `now`: any count that rises with use. A rest lasts for at most
/// `LONGEST_REST` of it.
///
/// The fields are hints that order nothing, so they bypass the shim. Any values are safe.
#[derive(Debug)]
pub(super) struct Cooldown<const LONGEST_REST: u32> {
    strength: AtomicU32,
    rest: AtomicU32,
    resumes_at: AtomicUsize,
}

impl<const LONGEST_REST: u32> Cooldown<LONGEST_REST> {
    pub(super) const fn new(strength: u32, now: usize) -> Self {
        Self {
            strength: AtomicU32::new(strength),
            rest: AtomicU32::new(0),
            resumes_at: AtomicUsize::new(now),
        }
    }

    /// Zero while the pause is resting or being probed.
    #[inline(always)]
    pub(super) fn strength(&self) -> u32 {
        self.strength.load(Relaxed)
    }

    /// The length of the last rest.
    pub(super) fn rest(&self) -> u32 {
        self.rest.load(Relaxed)
    }

    #[inline(always)]
    pub(super) fn is_resting(&self, now: usize) -> bool {
        let left = self.resumes_at.load(Relaxed).wrapping_sub(now);
        (1..=LONGEST_REST as usize).contains(&left)
    }

    /// The pause paid: forgets the rests.
    pub(super) fn paid(&self, now: usize, strength: u32) {
        if (self.strength(), self.rest()) != (strength, 0) {
            self.rest.store(0, Relaxed);
            self.try_again(now, strength);
        }
    }

    /// Ends the rest, and remembers how long it was.
    pub(super) fn try_again(&self, now: usize, strength: u32) {
        self.strength.store(strength, Relaxed);
        self.resumes_at.store(now, Relaxed);
    }

    /// The pause did not pay.
    pub(super) fn wasted(&self, now: usize) {
        let strength = self.strength() / 2;
        self.strength.store(strength, Relaxed);
        if strength == 0 {
            let rest = (self.rest() * 2).clamp(SHORTEST_REST, LONGEST_REST);
            self.rest.store(rest, Relaxed);
            self.put_off(now, rest);
        }
    }

    /// Rests for `rest`, with no judgement on the pause.
    pub(super) fn put_off(&self, now: usize, rest: u32) {
        self.resumes_at.store(now.wrapping_add(rest as usize), Relaxed);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rests_grow_until_a_pause_pays() {
        let (lesson, mut now) = (Cooldown::<32>::new(2, usize::MAX - 20), usize::MAX - 20);
        let mut waste = || {
            lesson.wasted(now);
            let rest =
                (0..).take_while(|&later| lesson.is_resting(now.wrapping_add(later))).count();
            now = now.wrapping_add(rest);
            rest
        };
        assert_eq!([(); 5].map(|()| waste()), [0, 8, 16, 32, 32]);
        lesson.paid(0, 1);
        assert_eq!(waste(), 8);
    }
}
