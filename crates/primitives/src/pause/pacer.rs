//! Pacing, and stepping aside.
//!
//! When one side catches up with the other, both work on one line, and every item costs a trip
//! between cores. A short pause lets the other side get ahead again:
//!
//! ```text
//!  in step   [ . . c p ][ . . . . ][ . . . . ]      each look takes the line from the writer
//!  paced     [ . . c x ][ x x x x ][ x p . . ]      a line changes hands once, fetched in advance
//! ```
//!
//! Rivals on one side pass their position's line back and forth in the same way. Both pauses are
//! judged alike, by how many items the other thread moved meanwhile.

use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::Budget;
use super::adaptive::{AdaptivePause, LONGEST};
use crate::seq::Seq;
use crate::tuning::{IS_TEST_BUILD, PACING, STEPPING_ASIDE};

/// A run of this many items makes one change of hands too small to matter.
const PLENTY: usize = 1024;
/// How many items pass before a side that seems to be getting replies looks for a stream again.
const REPLIES: u32 = 16;
/// What a run adds to the clock, where slots are found in runs.
const TICKS_A_RUN: usize = 4;
/// A smaller ring is a line or two, which the sides share whatever they do.
const LEAST_ROOM: usize = 8;

/// What one side of a queue has learned about pausing. Its clock is the side's position.
#[derive(Debug)]
pub struct Pacer {
    /// Where a look last found its slot not ready. A hint, which bypasses the shim.
    last_miss: AtomicUsize,
    pace: AdaptivePause,
    aside: AdaptivePause,
}

impl Pacer {
    /// A pacer for a side that starts at `position`.
    pub const fn new(position: Seq) -> Self {
        let now = position as usize;
        Self {
            last_miss: AtomicUsize::new(now),
            pace: AdaptivePause::new(now),
            aside: AdaptivePause::new(now),
        }
    }

    /// Notes a miss at `position`, unless [`pace`](Self::pace) is due, which notes it itself.
    ///
    /// This is all that polling an idle queue, or ending a burst, usually costs.
    #[inline(always)]
    pub fn is_due(&self, position: Seq) -> bool {
        if self.run(position) == 0 {
            return false;
        }
        if PACING && !self.pace.is_resting(position as usize) {
            return true;
        }
        self.last_miss.store(position as usize, Relaxed);
        false
    }

    /// Lets the other side get ahead of a miss at `position`, and returns whether `look_again` then
    /// succeeded. `room` is how far ahead it can get.
    #[cold]
    pub fn pace(
        &self,
        position: Seq,
        room: usize,
        budget: &mut Budget,
        look_again: impl FnOnce() -> bool,
    ) -> bool {
        let (now, run) = (position as usize, self.run(position));
        self.last_miss.store(now, Relaxed);
        // The small queues of the test builds have to reach the second look too.
        if !IS_TEST_BUILD {
            if room < LEAST_ROOM {
                self.pace.rest(now, PLENTY as u32);
                return false;
            }
            // One item between misses may be a reply, which a pause would only delay.
            if run < 2 && !self.is_streaming() {
                self.pace.rest(now, REPLIES);
                return false;
            }
        }
        let hints = budget.spend(self.pace.length().min(longest(room, 8)));
        let is_ready = hints > 0 && look_again();
        self.pace.record(now, hints, if is_ready { run } else { 0 });
        is_ready
    }

    /// For a side that reads the other's position, and so finds its slots in runs: notes a run of
    /// `found`, and returns whether [`pace_behind`](Self::pace_behind) is due. A run can be moved
    /// in one copy, so such a pacer's clock counts runs and not their slots.
    #[inline(always)]
    pub fn is_close(&self, found: usize, room: usize) -> bool {
        if !PACING || found == 0 || Self::plenty(room) < LEAST_ROOM {
            return false;
        }
        let now = self.last_miss.load(Relaxed).wrapping_add(TICKS_A_RUN);
        self.last_miss.store(now, Relaxed);
        // One item may be a reply, which a pause would only delay.
        found < Self::plenty(room)
            && (self.is_streaming() || found > 1 && !self.pace.is_resting(now))
    }

    /// Lets the other side get ahead of a run of `found`. `look_again` says how many more slots came.
    ///
    /// It is its call's only pause. The call could have gone on at once, so it pays only if it gains a
    /// slot for every hint. Once it gains plenty it shortens, or the other side would run out of `room`.
    pub fn pace_behind(&self, found: usize, room: usize, look_again: impl FnOnce() -> usize) {
        let hints = { Budget::FULL }.spend(self.pace.length().min(longest(room, 16)));
        let (now, gain) = (self.last_miss.load(Relaxed), look_again());
        if gain < hints as usize {
            self.pace.record(now, hints, 0);
        } else if found + gain < Self::plenty(room) {
            self.pace.record(now, hints, found + gain);
        } else {
            self.pace.set_length(now, hints - hints / 4);
        }
    }

    #[inline(always)]
    fn plenty(room: usize) -> usize {
        PLENTY.min(room / 4)
    }

    /// Whether pacing has been paying: the other side is on another core, and keeps coming.
    #[inline(always)]
    pub fn is_streaming(&self) -> bool {
        self.pace.is_paying()
    }

    /// Whether pacing has failed for so long that no other core seems to be at work.
    pub fn has_given_up(&self) -> bool {
        self.pace.has_given_up()
    }

    /// Lets the winner of a race make a run of calls. `position` reads how far the side has come.
    #[cold]
    pub fn step_aside(&self, budget: &mut Budget, mut position: impl FnMut() -> Seq) {
        // Loom would explore the looks at `position`, which decide nothing.
        if !STEPPING_ASIDE || cfg!(loom) || budget.0 == 0 {
            return;
        }
        let before = position() as usize;
        if !self.aside.is_resting(before) {
            let hints = budget.spend(self.aside.length());
            let now = position() as usize;
            self.aside.record(now, hints, now.wrapping_sub(before));
        }
    }

    /// How many items have passed since the last miss.
    #[inline(always)]
    fn run(&self, position: Seq) -> usize {
        (position as usize).wrapping_sub(self.last_miss.load(Relaxed))
    }
}

/// The longest pause in which the other side should not run out of `room`, if it moves at most
/// `items_a_hint`. A single hint would be over before a line had crossed between distant cores.
fn longest(room: usize, items_a_hint: usize) -> u32 {
    (room / items_a_hint).clamp(2, LONGEST as usize) as u32
}

#[cfg(all(test, not(any(loom, ringway_steps, ringway_without = "pauses"))))]
mod tests {
    use super::*;

    /// Misses `count` times, and returns the hints spent at each. `run` turns the last pause into
    /// the items before the next miss.
    fn misses(count: usize, is_ready: bool, run: impl Fn(u32) -> Seq) -> impl Iterator<Item = u32> {
        let (pacer, mut position, mut hints) = (Pacer::new(0), 0, 0);
        (0..count).map(move |_| {
            let mut budget = Budget::FULL;
            position += run(hints);
            let _ = pacer.is_due(position) && pacer.pace(position, 1024, &mut budget, || is_ready);
            hints = Budget::FULL.0 - budget.0;
            hints
        })
    }

    #[test]
    fn a_pause_that_never_pays_all_but_stops() {
        assert!(misses(3000, false, |_| 4).skip(1000).filter(|&hints| hints > 0).count() <= 2);
    }

    #[test]
    fn a_run_is_paced_only_while_the_other_side_keeps_coming() {
        let pauses = |found, more| {
            let pacer = Pacer::new(0);
            let is_paced = |_: &u32| {
                let is_close = pacer.is_close(found, 1024);
                is_close.then(|| pacer.pace_behind(found, 1024, || more)).is_some()
            };
            (0..1000).filter(is_paced).count()
        };
        assert_eq!([pauses(20, 100), pauses(1, 100), pauses(500, 100)], [1000, 0, 0]);
        assert!(pauses(20, 0) < 20);
    }

    #[test]
    fn a_pause_behind_a_run_settles_where_it_gains_plenty() {
        let pacer = Pacer::new(0);
        let lengths = (0..100).map(|_| {
            let hints = pacer.pace.length() as usize;
            pacer.pace_behind(2, 1024, || 20 * hints);
            hints
        });
        assert!(lengths.skip(50).all(|hints| (9..=26).contains(&hints)));
    }

    #[test]
    fn replies_are_never_paced() {
        assert_eq!(misses(100, true, |_| 1).sum::<u32>(), 0);
    }

    /// A long run shows only that the sides are about as quick, and so would soon be in step again.
    #[test]
    fn a_pause_that_pays_grows_to_the_longest() {
        for run in [20, 5000] {
            assert!(misses(100, true, |_| run).skip(10).all(|hints| hints == LONGEST), "{run}");
        }
    }
}
