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
use super::cooldown::Cooldown;
use crate::seq::Seq;
use crate::tuning::{IS_TEST_BUILD, PACING, STEPPING_ASIDE};

/// The bounds of a pause, in hints. One pause takes at most half of a call's budget.
const SHORTEST: u32 = 4;
const LONGEST: u32 = 128;
/// A pause pays if it gains an item for this many hints. A slower thread leaves the line free for
/// most of the time, so there is nothing to win from it.
const HINTS_AN_ITEM: u32 = 8;
/// A run of this many items makes one change of hands too small to matter.
const PLENTY: usize = 1024;
/// How many items pass before a side that seems to be getting replies looks for a stream again.
const REPLIES: u32 = 16;
/// What a run adds to the clock, where slots are found in runs.
const TICKS_A_RUN: usize = 4;
/// A smaller ring is a line or two, which the sides share whatever they do.
const LEAST_ROOM: usize = 8;

/// Its strength is the length of the next pause, and its clock is the side's position.
type Pause = Cooldown<4096>;

/// What one side of a queue has learned about pausing.
#[derive(Debug)]
pub struct Pacer {
    /// Where a look last found its slot not ready. A hint, like the lessons.
    last_miss: AtomicUsize,
    pace: Pause,
    aside: Pause,
}

impl Pacer {
    /// A pacer for a side that starts at `position`.
    pub const fn new(position: Seq) -> Self {
        let now = position as usize;
        Self {
            last_miss: AtomicUsize::new(now),
            pace: Pause::new(0, now),
            aside: Pause::new(0, now),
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
                self.pace.put_off(now, PLENTY as u32);
                return false;
            }
            // One item between misses may be a reply, which a pause would only delay.
            if run < 2 && !self.is_streaming() {
                self.pace.put_off(now, REPLIES);
                return false;
            }
        }
        let hints = budget.spend(self.pace.next_length().min(Self::longest(room / 8)));
        let is_ready = hints > 0 && look_again();
        if is_ready {
            crate::enable_prefetch();
        }
        self.pace.judge(now, hints, if is_ready { run } else { 0 }, usize::MAX);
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
    /// It is its call's only pause, and is too short for the other side to run out of `room`. The call
    /// could have gone on at once, so it pays only if it gains a slot for every hint.
    pub fn pace_behind(&self, found: usize, room: usize, look_again: impl FnOnce() -> usize) {
        let hints = { Budget::FULL }.spend(self.pace.next_length().min(Self::longest(room / 16)));
        let gain = look_again();
        let run = if gain >= hints as usize { found + gain } else { 0 };
        self.pace.judge(self.last_miss.load(Relaxed), hints, run, Self::plenty(room));
    }

    /// A pause of about `hints`, in which the other side should not run out of room.
    fn longest(hints: usize) -> u32 {
        hints.clamp(2, LONGEST as usize) as u32
    }

    #[inline(always)]
    fn plenty(room: usize) -> usize {
        PLENTY.min(room / 4)
    }

    /// Whether pacing has been paying: the other side is on another core, and keeps coming.
    #[inline(always)]
    pub fn is_streaming(&self) -> bool {
        self.pace.strength() > 0
    }

    /// Whether pacing has failed for so long that no other core seems to be at work.
    pub fn has_given_up(&self) -> bool {
        self.pace.rest() >= PLENTY as u32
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
            let hints = budget.spend(self.aside.next_length());
            let now = position() as usize;
            self.aside.judge(now, hints, now.wrapping_sub(before), PLENTY);
        }
    }

    /// How many slots past `position` to prefetch, up to `most`. The distance starts from nothing at
    /// each miss, so that a side in step with the other does not take its lines.
    #[inline(always)]
    pub fn lookahead(&self, position: Seq, most: usize) -> usize {
        self.run(position).min(most)
    }

    /// How many items have passed since the last miss.
    #[inline(always)]
    fn run(&self, position: Seq) -> usize {
        (position as usize).wrapping_sub(self.last_miss.load(Relaxed))
    }
}

impl Pause {
    /// A probe grows with the rest before it, in case hints are too brief here to show a gain.
    fn next_length(&self) -> u32 {
        match self.strength() {
            0 => SHORTEST.max(self.rest() / 256),
            hints => hints,
        }
    }

    /// Sets the next pause, given that one of `hints` gained `gain` items and `goal` are enough.
    fn judge(&self, now: usize, hints: u32, gain: usize, goal: usize) {
        if hints == 0 {
            return;
        }
        if gain < (hints / HINTS_AN_ITEM).max(2) as usize {
            self.wasted(now);
        } else if gain < goal {
            self.paid(now, LONGEST.min(hints * 2));
        } else {
            self.paid(now, hints - hints / 4);
        }
    }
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
