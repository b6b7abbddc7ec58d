//! Spinning and yielding before a thread sleeps.
//!
//! A spin pays when the other side is running on another core, and a yield when it is waiting for
//! this one. But a yield can also hand the core to a stranger for a whole time slice, where a sleeper
//! would have been woken at once. Each yield is therefore timed. The idea of a credit for yields is
//! from RocksDB's write queue.

use core::cell::Cell;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;
use std::time::{Duration, Instant};

use super::cooldown::Cooldown;
use super::spin;
use crate::seq::Seq;
use crate::tuning::PAUSES;

/// A strength that four failures in a row use up.
const CREDIT: u32 = 8;
/// How many looks a spin takes, and the most hints between two of them.
const LOOKS: u32 = 16;
const STRIDE: u32 = 8;
const YIELDS: u32 = 8;
/// How long a probe goes on yielding. Two threads that sleep in turn each wait for the other to wake
/// up, and only a probe that outlasts a wake-up can show that they need not.
const PROBE: Duration = Duration::from_micros(60);
/// A sleep shorter than this cost more than staying awake would have.
const BRIEF: Duration = Duration::from_micros(5);
/// A yield longer than this has lost the core for a time slice.
const SLICE: Duration = Duration::from_micros(500);
/// Such a yield still paid if the channel moved an item this often meanwhile.
const BUSY_CHANNEL: Duration = Duration::from_micros(50);
/// So did one that earlier yields have paid for, each by sparing a brief sleep. A host that takes a
/// virtual core away now and then looks like that. A thread saves up no more than this.
const MOST_SAVED: Duration = Duration::from_millis(12);
/// Otherwise the thread does not yield for this many times as long, up to the limit.
const BAN: u32 = 200;
const LONGEST_BAN: Duration = Duration::from_secs(2);
/// A call with less time left than this cannot afford to lose a slice.
const TIME_TO_YIELD: Duration = Duration::from_millis(20);

std::thread_local! {
    /// A crowded core is the thread's trouble, whichever channel it waits on. These have no destructor,
    /// so they work at any stage of a thread's exit.
    static NO_YIELDS_UNTIL: Cell<Option<Instant>> = const { Cell::new(None) };
    static SAVED: Cell<Duration> = const { Cell::new(Duration::ZERO) };
}

/// What one handle of a channel has learned about staying awake.
#[derive(Debug)]
pub struct Habit {
    /// The clock of the lessons.
    waits: AtomicUsize,
    spins: Cooldown<64>,
    yields: Cooldown<256>,
}

impl Default for Habit {
    #[inline]
    fn default() -> Self {
        let waits = AtomicUsize::new(0);
        Self { waits, spins: Cooldown::new(CREDIT, 0), yields: Cooldown::new(CREDIT, 0) }
    }
}

impl Habit {
    /// Stays awake for as long as that has been paying, and returns whether `done` said so meanwhile.
    /// `traffic` counts the items that have passed through the channel.
    #[inline]
    pub fn linger(
        &self,
        deadline: Option<Instant>,
        traffic: impl Fn() -> Seq,
        mut done: impl FnMut() -> bool,
    ) -> bool {
        if !PAUSES || cfg!(any(loom, miri)) {
            return false;
        }
        let wait = self.waits.load(Relaxed).wrapping_add(1);
        self.waits.store(wait, Relaxed);
        self.spin(wait, &mut done) || self.yield_core(wait, deadline, &traffic, &mut done)
    }

    /// Runs `sleep`, and takes up staying awake again if it was over at once. No probe could have
    /// outlasted a long one, so that starts a rest afresh.
    pub fn sleep<R>(&self, sleep: impl FnOnce() -> R) -> R {
        if !PAUSES || cfg!(any(loom, miri)) {
            return sleep();
        }
        let (start, outcome) = (Instant::now(), sleep());
        let (slept, wait) = (start.elapsed(), self.waits.load(Relaxed));
        if slept < BRIEF {
            self.yields.try_again(wait, CREDIT);
        } else if slept > SLICE && self.yields.strength() == 0 {
            self.yields.put_off(wait, self.yields.rest());
        }
        outcome
    }

    #[inline]
    fn spin(&self, wait: usize, done: &mut impl FnMut() -> bool) -> bool {
        if self.spins.is_resting(wait) {
            return false;
        }
        let has_paid = (0..LOOKS).any(|look| {
            spin(STRIDE.min(1 + look / 2));
            done()
        });
        if has_paid {
            self.spins.paid(wait, CREDIT)
        } else {
            self.spins.wasted(wait)
        }
        has_paid
    }

    fn yield_core(
        &self,
        wait: usize,
        deadline: Option<Instant>,
        traffic: &dyn Fn() -> Seq,
        done: &mut dyn FnMut() -> bool,
    ) -> bool {
        if self.yields.is_resting(wait) {
            return false;
        }
        let start = Instant::now();
        if NO_YIELDS_UNTIL.get().is_some_and(|until| start < until)
            || deadline.is_some_and(|deadline| deadline < start + TIME_TO_YIELD)
        {
            return false;
        }
        let (is_probe, traffic_before, mut now) = (self.yields.strength() == 0, traffic(), start);
        for count in 1.. {
            thread::yield_now();
            let before = core::mem::replace(&mut now, Instant::now());
            let lost = now - before;
            if lost > SLICE && !was_busy(traffic().wrapping_sub(traffic_before), lost) {
                if SAVED.replace(SAVED.get().saturating_sub(lost)) < lost {
                    NO_YIELDS_UNTIL.set(Some(now + LONGEST_BAN.min(lost * BAN)));
                }
                return done();
            }
            if done() {
                SAVED.set(MOST_SAVED.min(SAVED.get() + BRIEF));
                match count {
                    ..=YIELDS => self.yields.paid(wait, CREDIT),
                    _ => self.yields.try_again(wait, CREDIT / 4),
                }
                return true;
            }
            if count >= YIELDS && (!is_probe || now - start > PROBE) {
                break;
            }
        }
        self.yields.wasted(wait);
        false
    }
}

fn was_busy(items: Seq, during: Duration) -> bool {
    u128::from(items) * BUSY_CHANNEL.as_nanos() >= during.as_nanos()
}
