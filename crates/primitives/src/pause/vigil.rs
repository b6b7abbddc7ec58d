//! Spinning before a task suspends.
//!
//! Two tasks that answer each other at once, on two cores, do better to stay on them. In most other
//! cases a spin holds up the very task that it waits for, or others that could run. It may still
//! succeed there now and then, so it is kept up only while it mostly succeeds, and soon.
//!
//! Neither side gains unless the other spins too, so a channel has one lesson for both.

use core::cell::Cell;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::cooldown::Cooldown;
use super::spin;
use crate::tuning::PAUSES;

/// The most hints in a spin.
const LONGEST: u32 = 256;
/// A spin has paid if it succeeds within this many hints.
const SOON: u32 = 12;
/// A probe that succeeds earns a trial credit. A spin that pays adds one to it, and any other halves it.
const TRIAL: u32 = 8;
const FULL_CREDIT: u32 = 64;
/// A spin with credit goes on for longer than it pays, to ride out a lapse of the other task.
const HINTS_A_CREDIT: u32 = LONGEST / FULL_CREDIT;
/// A probe has to outlast the other task's move to a free core. It takes a hint for this many waits of
/// the rest before it, which bounds what probes cost where they never pay.
const WAITS_A_HINT: u32 = 4;
/// After this many spins have succeeded, the task gives its executor a turn.
const TURN: u32 = 1024;

std::thread_local! {
    static SUCCESSES: Cell<u32> = const { Cell::new(0) };
}

/// What a poll is to do after [`Vigil::keep`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// Its attempt has succeeded.
    Done,
    /// Wait to be woken.
    Wait,
    /// Let other tasks run, and come back.
    GiveWay,
}

/// What the tasks on one channel have learned about spinning.
#[derive(Debug)]
pub struct Vigil {
    /// The clock of the lesson. It stands still while spins pay, so both sides can keep the line.
    waits: AtomicUsize,
    spins: Cooldown<4096>,
}

impl Default for Vigil {
    #[inline]
    fn default() -> Self {
        Self { waits: AtomicUsize::new(0), spins: Cooldown::new(0, 0) }
    }
}

impl Vigil {
    /// Follows a poll's first attempt: repeats it for a moment, if that has been paying.
    #[inline]
    pub fn keep(&self, attempt: impl FnMut() -> bool) -> Verdict {
        if !PAUSES || cfg!(any(loom, miri)) {
            return Verdict::Wait;
        }
        let (credit, now) = (self.spins.strength(), self.waits.load(Relaxed));
        if credit == 0 {
            self.waits.store(now.wrapping_add(1), Relaxed);
            if self.spins.is_resting(now) {
                return Verdict::Wait;
            }
        }
        self.spin(credit, now, attempt)
    }

    #[inline(never)]
    fn spin(&self, credit: u32, now: usize, mut attempt: impl FnMut() -> bool) -> Verdict {
        if SUCCESSES.get() >= TURN {
            SUCCESSES.set(0);
            return Verdict::GiveWay;
        }
        let hints = match credit {
            0 => LONGEST.min(self.spins.rest() / WAITS_A_HINT),
            _ => credit * HINTS_A_CREDIT,
        };
        let look = (0..hints).find(|_| {
            spin(1);
            attempt()
        });
        match (look, credit) {
            (Some(_), 0) => self.spins.try_again(now, TRIAL),
            (Some(..SOON), FULL_CREDIT) => self.spins.paid(now, FULL_CREDIT),
            (Some(..SOON), _) => self.spins.try_again(now, credit + 1),
            _ => self.spins.wasted(now),
        }
        SUCCESSES.set(SUCCESSES.get() + u32::from(look.is_some()));
        if look.is_some() { Verdict::Done } else { Verdict::Wait }
    }
}

#[cfg(all(test, not(any(loom, miri, ringway_without = "pauses"))))]
mod tests {
    use std::vec::Vec;

    use super::*;

    /// Waits `count` times. `needed` says how many looks each would take to succeed.
    fn waits(count: u32, needed: impl Fn(u32) -> u32) -> Vec<(Verdict, u32)> {
        let vigil = Vigil::default();
        let wait = |wait| {
            let mut looks = 0;
            let verdict = vigil.keep(|| {
                looks += 1;
                looks == needed(wait)
            });
            (verdict, looks)
        };
        (0..count).map(wait).collect()
    }

    fn looks(waits: &[(Verdict, u32)]) -> u32 {
        waits.iter().map(|&(_, looks)| looks).sum()
    }

    #[test]
    fn spins_that_never_succeed_cost_a_fraction_of_a_hint_a_wait() {
        let waits = waits(20_000, |_| u32::MAX);
        assert_eq!(looks(&waits[..8]), 0);
        assert!((1..=250).contains(&looks(&waits[..1000])));
        assert!(looks(&waits) < 2000);
        assert_eq!(waits.iter().map(|&(_, looks)| looks).max(), Some(256));
    }

    #[test]
    fn spins_that_succeed_late_or_seldom_all_but_stop() {
        assert!(looks(&waits(20_000, |_| 20)) < 2000);
        assert!(looks(&waits(20_000, |wait| if wait % 3 == 0 { 2 } else { u32::MAX })) < 2000);
    }

    #[test]
    fn a_task_whose_spins_pay_keeps_spinning_and_still_gives_way() {
        let waits = waits(4000, |_| 5);
        let runs = waits[100..].split(|&(verdict, _)| verdict == Verdict::GiveWay);
        assert!(runs.clone().flatten().all(|&wait| wait == (Verdict::Done, 5)));
        assert_eq!(runs.map(<[_]>::len).max(), Some(1024));
    }
}
