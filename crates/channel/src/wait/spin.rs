//! Spinning before a wait, for as long as that pays.
//!
//! A spin pays when the other side is running on another core. Otherwise it only burns time, and may
//! hold up the very thread or task that it waits for. One rule tells the two apart:
//!
//! ```text
//!  credit > 0 --wasted: halve it--> 0: rest for some waits --then probe--> paid: credit > 0
//!                                    ^------------------ wasted: a rest twice as long
//! ```

use std::cell::Cell;
use std::sync::atomic::{AtomicU16, Ordering::Relaxed};

use ringway_primitives::Miss;
use ringway_primitives::pause::Budget;
use ringway_primitives::tuning::SPINNING;

use super::{Operation, Outcome, Waiters};

/// Loom and Miri would explore every look, and learn nothing.
pub(super) const MAY_SPIN: bool = SPINNING && !cfg!(any(loom, miri));

const SHORTEST_REST: u16 = 8;
/// The most hints between two looks.
const STRIDE: u32 = 8;

/// What a pause stands to gain, and what it may cost.
pub(super) struct Stakes {
    /// The most credit. Each halving of it is one failure that is forgiven.
    pub(super) full: u16,
    /// What a pause that pays adds, and the least that a probe which succeeds leaves.
    pub(super) reward: u16,
    pub(super) trial: u16,
    /// In waits.
    pub(super) longest_rest: u16,
}

/// What has been learned about one kind of pause.
///
/// The fields are hints that order nothing, so they bypass the shim. While a pause keeps paying they are
/// only read.
#[derive(Default)]
pub(super) struct AdaptiveSpin {
    credit: AtomicU16,
    /// The length of the last rest, and what is left of it.
    rest: AtomicU16,
    resting: AtomicU16,
}

impl AdaptiveSpin {
    pub(super) fn new(credit: u16) -> Self {
        Self { credit: credit.into(), ..Self::default() }
    }

    /// Counts a wait, and says whether to pause before it: not during a rest.
    #[inline]
    pub(super) fn is_due(&self) -> bool {
        let resting = self.resting.load(Relaxed);
        let is_resting = resting > 0 && self.credit.load(Relaxed) == 0;
        if is_resting {
            self.resting.store(resting - 1, Relaxed);
        }
        !is_resting
    }

    /// Whether a pause now has no credit.
    pub(super) fn is_probe(&self) -> bool {
        self.credit.load(Relaxed) == 0
    }

    pub(super) fn paid(&self, stakes: &Stakes) {
        let credit = self.credit.load(Relaxed);
        if credit < stakes.full {
            self.credit.store(stakes.full.min(credit + stakes.reward), Relaxed);
        } else if self.rest.load(Relaxed) > 0 {
            self.rest.store(0, Relaxed);
        }
    }

    pub(super) fn wasted(&self, stakes: &Stakes) {
        let credit = self.credit.load(Relaxed) / 2;
        self.credit.store(credit, Relaxed);
        if credit == 0 {
            let rest = (self.rest.load(Relaxed) * 2).clamp(SHORTEST_REST, stakes.longest_rest);
            self.rest.store(rest, Relaxed);
            self.restart_rest();
        }
    }

    /// Ends a rest, and remembers how long it was.
    pub(super) fn resume(&self, credit: u16) {
        self.credit.store(credit, Relaxed);
    }

    pub(super) fn restart_rest(&self) {
        self.resting.store(self.rest.load(Relaxed), Relaxed);
    }

    /// Spins until `done` says so, and returns whether it did. A spin takes at most
    /// `longest` hints, and has paid if it took no more than `soon`.
    pub(super) fn spin(
        &self,
        stakes: &Stakes,
        [soon, longest]: [u32; 2],
        done: &mut dyn FnMut() -> bool,
    ) -> bool {
        let credit = self.credit.load(Relaxed);
        // A probe grows with the rest before it, which bounds what probes cost where they never pay.
        let limit = match u32::from(credit) {
            0 => longest * 4 * u32::from(self.rest.load(Relaxed)) / u32::from(stakes.longest_rest),
            credit => soon.max(longest * credit / u32::from(stakes.full)),
        };
        let (limit, mut hints) = (limit.min(longest), 0);
        while hints < limit {
            let stride = (1 + hints / 8).min(STRIDE).min(limit - hints);
            (0..stride).for_each(|_| std::hint::spin_loop());
            hints += stride;
            if done() {
                match credit {
                    0 => self.resume(stakes.trial),
                    _ if hints <= soon => self.paid(stakes),
                    _ => self.wasted(stakes),
                }
                return true;
            }
        }
        self.wasted(stakes);
        false
    }
}

/// Suspending a task is cheap, so its spin must succeed nearly always, and soon.
const TASK: Stakes = Stakes { full: 64, reward: 1, trial: 8, longest_rest: 4096 };
/// It goes on for longer than it pays, to ride out a lapse of the other task.
const TASK_HINTS: [u32; 2] = [12, 256];
/// Up to this capacity a task may spin. In a roomier channel that would keep the sides in step, where
/// they do better to take turns.
const TINY: usize = 7;
/// After this many spins have succeeded on a thread, its executor is given a turn.
const TURN: u32 = 1024;

thread_local! {
    static SUCCESSES: Cell<u32> = const { Cell::new(0) };
}

/// The spin that lets two tasks which answer each other keep their cores. Neither gains unless the other
/// spins too, so a channel has one for both sides.
pub struct TaskSpin(AdaptiveSpin);

impl TaskSpin {
    pub(crate) fn for_capacity(capacity: Option<usize>) -> Option<Self> {
        (MAY_SPIN && matches!(capacity, Some(1..=TINY))).then(|| Self(AdaptiveSpin::new(0)))
    }

    /// Counts a wait, and says whether to [`run`](Self::run) before it.
    #[inline]
    pub(super) fn is_due(&self) -> bool {
        self.0.is_due()
    }

    /// Returns `None` if the spin is in vain, and [`Miss::Busy`] if it is not made since other tasks are due
    /// to run.
    pub(super) fn run(&self, waiters: &Waiters, call: &mut dyn Operation) -> Option<Outcome> {
        if SUCCESSES.get() >= TURN {
            // A call that has its answer gives it in its first poll.
            return (call.why() == Miss::WouldBlock).then(|| {
                SUCCESSES.set(0);
                Err(Miss::Busy)
            });
        }
        let done = &mut || !waiters.is_starving() && call.attempt(Budget::SPENT);
        self.0.spin(&TASK, TASK_HINTS, done).then(|| {
            SUCCESSES.set(SUCCESSES.get() + 1);
            Ok(())
        })
    }
}

#[cfg(all(test, not(any(loom, miri, ringway_without = "pauses", ringway_without = "spinning"))))]
mod tests {
    use super::*;

    /// Succeeds at a given look.
    struct Looks {
        made: u32,
        needed: u32,
    }

    impl Operation for Looks {
        fn attempt(&mut self, _: Budget) -> bool {
            self.made += 1;
            self.made == self.needed
        }

        fn why(&self) -> Miss {
            Miss::WouldBlock
        }
    }

    /// Waits `count` times. `needed` says how many looks each would take to succeed.
    fn waits(count: u32, needed: impl Fn(u32) -> u32) -> Vec<(Option<Outcome>, u32)> {
        let (spin, waiters) = (TaskSpin::for_capacity(Some(1)).unwrap(), Waiters::default());
        let wait = |wait| {
            let mut looks = Looks { made: 0, needed: needed(wait) };
            (if spin.is_due() { spin.run(&waiters, &mut looks) } else { None }, looks.made)
        };
        (0..count).map(wait).collect()
    }

    fn looks(waits: &[(Option<Outcome>, u32)]) -> u32 {
        waits.iter().map(|&(_, looks)| looks).sum()
    }

    #[test]
    fn rests_grow_until_a_pause_pays() {
        let stakes = Stakes { full: 2, reward: 2, trial: 2, longest_rest: 32 };
        let spin = AdaptiveSpin::new(2);
        let waste = || {
            spin.wasted(&stakes);
            (0..).take_while(|_| !spin.is_due()).count()
        };
        assert_eq!([(); 5].map(|()| waste()), [0, 8, 16, 32, 32]);
        (0..2).for_each(|_| spin.paid(&stakes));
        assert_eq!([waste(), waste()], [0, 8]);
    }

    #[test]
    fn spins_that_never_succeed_cost_a_fraction_of_a_look_a_wait() {
        let waits = waits(20_000, |_| u32::MAX);
        assert_eq!(looks(&waits[..8]), 0);
        assert!((1..=250).contains(&looks(&waits[..1000])));
        assert!(looks(&waits) < 1000);
    }

    #[test]
    fn spins_that_succeed_late_or_seldom_all_but_stop() {
        assert!(looks(&waits(20_000, |_| 15)) < 2000);
        assert!(looks(&waits(20_000, |wait| if wait % 3 == 0 { 2 } else { u32::MAX })) < 2000);
    }

    #[test]
    fn a_task_whose_spins_pay_keeps_spinning_and_still_gives_way() {
        let waits = waits(4000, |_| 5);
        let runs = waits[100..].split(|&(spun, _)| spun == Some(Err(Miss::Busy)));
        assert!(runs.clone().flatten().all(|&wait| wait == (Some(Ok(())), 5)));
        assert_eq!(runs.map(<[_]>::len).max(), Some(1024));
    }
}
