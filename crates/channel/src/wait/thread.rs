//! Blocking a thread: spin, yield, then sleep.
//!
//! A spin pays when the other side is running on another core, and a yield when it is waiting for
//! this one. But a yield can also hand the core to a stranger for a whole time slice, where a sleeper
//! would have been woken at once. Each yield is therefore timed. The idea of a credit for yields is
//! from RocksDB's write queue.

use std::cell::Cell;
use std::time::{Duration, Instant};
use std::{hint, thread};

use ringway_primitives::Miss;
use ringway_primitives::pause::{Backoff, Budget};
use ringway_primitives::seq::Seq;

use super::parker::NAP;
use super::spin::{AdaptiveSpin, MAY_SPIN, Stakes};
use super::waiter::Progress;
use super::{Interest, Operation, Parker, ScopedWaiter, Waiter, Waiters};
use crate::common::WaitStrategy;

/// A sleep is dear, so any success pays in full, and it takes four failures in a row to stop.
const SPIN: Stakes = Stakes { full: 8, reward: 8, trial: 8, longest_rest: 64 };
const SPIN_HINTS: [u32; 2] = [72, 72];
const YIELD: Stakes = Stakes { full: 8, reward: 8, trial: 2, longest_rest: 256 };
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
/// The longest that a thread steps aside: time enough for a sleeping waiter to wake up.
const STEP_ASIDE: Duration = Duration::from_micros(500);

thread_local! {
    /// A crowded core is the thread's trouble, whichever channel it waits on. These have no destructor,
    /// so they work at any stage of a thread's exit.
    static NO_YIELDS_UNTIL: Cell<Option<Instant>> = const { Cell::new(None) };
    static SAVED: Cell<Duration> = const { Cell::new(Duration::ZERO) };
}

/// Why a blocking call has given up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The channel is closed.
    Closed,
    /// The time has run out.
    Timeout,
}

/// The instant `timeout` from now, or no limit if that is too far off to represent.
pub fn deadline_after(timeout: Duration) -> Option<Instant> {
    Instant::now().checked_add(timeout)
}

/// Whether there is a deadline, and it has passed.
#[inline]
pub fn has_passed(deadline: Option<Instant>) -> bool {
    deadline.is_some_and(|deadline| Instant::now() >= deadline)
}

/// What the threads on one side of a channel have learned about staying awake.
pub(crate) struct ThreadSpin {
    spins: AdaptiveSpin,
    yields: AdaptiveSpin,
}

impl ThreadSpin {
    #[inline]
    pub(crate) fn new() -> Self {
        Self { spins: AdaptiveSpin::new(SPIN.full), yields: AdaptiveSpin::new(YIELD.full) }
    }
}

/// How one blocking call waits.
#[derive(Clone, Copy)]
pub struct Blocking<'a> {
    pub(crate) learned: &'a ThreadSpin,
    pub(crate) strategy: WaitStrategy,
    /// When it gives up.
    pub deadline: Option<Instant>,
}

impl Blocking<'_> {
    /// Follows a call's first attempt: repeats it until it succeeds, or has to stop. `seems_closed` says
    /// when to ask why not, which would take the other side's line at every look.
    pub(crate) fn run(
        &self,
        waiters: &Waiters,
        interest: Interest,
        operation: &mut dyn Operation,
        seems_closed: impl Fn() -> bool,
        traffic: &dyn Fn() -> Seq,
    ) -> Result<(), Stop> {
        let waiter = &mut ScopedWaiter::new(waiters).waiter;
        let attempt = |waiter: &mut Waiter, operation: &mut dyn Operation| {
            self.step_aside_if_due(waiter, waiters, || operation.why());
            operation.attempt(Budget::SPENT)
        };
        let mut is_done = false;
        let is_over = self.stay_awake(traffic, &mut || {
            is_done = attempt(waiter, operation);
            is_done || seems_closed() && operation.why() == Miss::Closed
        });
        if is_over {
            return if is_done { Ok(()) } else { Err(Stop::Closed) };
        }
        // A thread that never sleeps comes here only when its time is up, for a last and exact look.
        let sleep = |parker: &Parker| loop {
            parker.reset();
            waiter.refresh(waiters, parker.waker());
            let has_time = match attempt(waiter, operation) {
                true => return Ok(()),
                false => match waiter.wait(waiters, interest, parker.waker(), operation) {
                    Progress::Done => return Ok(()),
                    Progress::Closed => return Err(Stop::Closed),
                    Progress::Waiting => parker.sleep(self.deadline),
                    Progress::Retry => parker.nap(self.deadline),
                },
            };
            if !has_time {
                return Err(Stop::Timeout);
            }
        };
        self.asleep(|| Parker::with(sleep)).inspect(|()| waiter.finish(waiters))
    }

    /// If it is this call's turn to step aside, waits briefly for the starving waiter to come.
    #[inline]
    pub fn step_aside_if_due(
        &self,
        waiter: &mut Waiter,
        waiters: &Waiters,
        why: impl Fn() -> Miss,
    ) {
        if waiters.is_starving() && !self.is_over() && waiter.steps_aside(waiters, &why) {
            self.step_aside(&|| !waiters.is_turn_offered());
        }
    }

    /// Waits briefly, or until a starving waiter `has_come`.
    #[cold]
    pub fn step_aside(&self, has_come: &dyn Fn() -> bool) {
        let end = Instant::now() + STEP_ASIDE;
        let brief = Self { deadline: Some(self.deadline.map_or(end, |own| own.min(end))), ..*self };
        let mut backoff = Backoff::new();
        while !has_come() && !brief.is_over() && !cfg!(loom) {
            match self.strategy {
                WaitStrategy::Spin => hint::spin_loop(),
                WaitStrategy::Yield => backoff.wait_awake(),
                WaitStrategy::Sleep if backoff.spin() => {}
                WaitStrategy::Sleep => thread::sleep(NAP),
            }
        }
    }

    /// Waits without sleeping, for as long as the strategy does. Returns whether `done` said so.
    /// `traffic` counts the items that have passed through the channel.
    pub fn stay_awake(&self, traffic: &dyn Fn() -> Seq, done: &mut dyn FnMut() -> bool) -> bool {
        if self.strategy == WaitStrategy::Sleep {
            let ThreadSpin { spins, yields } = self.learned;
            return MAY_SPIN
                && !self.is_over()
                && (spins.is_due() && spins.spin(&SPIN, SPIN_HINTS, done)
                    || yields.is_due() && self.yield_core(traffic, done));
        }
        let mut backoff = Backoff::new();
        while !self.is_over() {
            match self.strategy {
                WaitStrategy::Spin if !cfg!(loom) => hint::spin_loop(),
                _ => backoff.wait_awake(),
            }
            if done() {
                return true;
            }
        }
        false
    }

    /// Waits, awake and then asleep, until `parker` is woken or for no reason. Returns `false` instead
    /// once the deadline has passed.
    pub fn wait_for_wake(&self, parker: &Parker, traffic: &dyn Fn() -> Seq) -> bool {
        self.stay_awake(traffic, &mut || parker.is_woken())
            || self.asleep(|| parker.sleep(self.deadline))
    }

    /// Runs `sleep`, and takes up yielding again if it was over at once. No probe could have outlasted a
    /// long one, so that starts a rest afresh.
    pub fn asleep<V>(&self, sleep: impl FnOnce() -> V) -> V {
        let (start, outcome) = (MAY_SPIN.then(Instant::now), sleep());
        match start.map(|start| start.elapsed()) {
            Some(slept) if slept < BRIEF => self.learned.yields.resume(YIELD.full),
            Some(slept) if slept > SLICE => self.learned.yields.restart_rest(),
            _ => {}
        }
        outcome
    }

    /// Whether the strategy is to stay awake for as long as it takes.
    pub fn never_sleeps(&self) -> bool {
        self.strategy != WaitStrategy::Sleep
    }

    fn is_over(&self) -> bool {
        has_passed(self.deadline)
    }

    fn yield_core(&self, traffic: &dyn Fn() -> Seq, done: &mut dyn FnMut() -> bool) -> bool {
        let (yields, start) = (&self.learned.yields, Instant::now());
        if NO_YIELDS_UNTIL.get().is_some_and(|until| start < until)
            || self.deadline.is_some_and(|deadline| deadline < start + TIME_TO_YIELD)
        {
            return false;
        }
        let (traffic_before, mut now) = (traffic(), start);
        for count in 1.. {
            thread::yield_now();
            let before = std::mem::replace(&mut now, Instant::now());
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
                    ..=YIELDS => yields.paid(&YIELD),
                    _ => yields.resume(YIELD.trial),
                }
                return true;
            }
            if count >= YIELDS && (!yields.is_probe() || now - start > PROBE) {
                break;
            }
        }
        yields.wasted(&YIELD);
        false
    }
}

fn was_busy(items: Seq, during: Duration) -> bool {
    u128::from(items) * BUSY_CHANNEL.as_nanos() >= during.as_nanos()
}
