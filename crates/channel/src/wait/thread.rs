//! Blocking a thread: spin, yield, then sleep.
//!
//! A spin pays when the other side is running on another core, and a yield when it is waiting for
//! this one. But a yield can also hand the core to a stranger for a whole time slice, where a sleeper
//! would have been woken at once. Each yield is therefore timed. The idea of a credit for yields is
//! from RocksDB's write queue.

use std::cell::{Cell, RefCell};
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};
use std::{hint, thread};

use ringway_primitives::pause::{Backoff, Budget};
use ringway_primitives::seq::Seq;
use ringway_primitives::{Miss, retry_while_busy};

use super::parker::NAP;
use super::spin::{AdaptiveSpin, MAY_SPIN, Stakes};
use super::waiters::OFFERED;
use super::{Interest, Limit, Operation, Outcome, Parker, ScopedWaiter, Waiter, Waiters};
use super::{earliest, has_passed};
use crate::common::WaitStrategy;
use crate::{Control, Side};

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

/// What the threads on one side of a channel have learned about staying awake.
pub(crate) struct ThreadSpin {
    spins: AdaptiveSpin,
    yields: AdaptiveSpin,
}

impl ThreadSpin {
    pub(crate) fn new() -> Self {
        Self { spins: AdaptiveSpin::new(SPIN.full), yields: AdaptiveSpin::new(YIELD.full) }
    }
}

/// How one blocking call waits.
#[derive(Clone, Copy)]
pub struct Blocking<'a> {
    /// Its channel.
    pub control: &'a Control,
    /// Its side of that.
    pub side: Side,
    /// That of its handle.
    pub strategy: WaitStrategy,
    /// When it gives up.
    pub deadline: Option<Instant>,
}

impl<'a> Blocking<'a> {
    /// The waiters of its side.
    pub fn waiters(&self) -> &'a Waiters {
        self.control.waiters(self.side)
    }

    /// Follows a call's first attempt: repeats it until it succeeds, or has to stop. `traffic` counts the
    /// items that have passed through the channel.
    pub(crate) fn run(
        mut self,
        limit: &Limit,
        interest: Interest,
        call: &mut dyn Operation,
        traffic: &dyn Fn() -> Seq,
    ) -> Outcome {
        if !limit.waits() {
            let call = RefCell::new(call);
            let attempt = || call.borrow_mut().attempt(Budget::SPENT).then_some(());
            return retry_while_busy(|| call.borrow().why(), attempt);
        }
        self.deadline = limit.deadline();
        let ScopedWaiter(waiter, waiters) =
            &mut ScopedWaiter(Waiter::new(interest), self.waiters());
        let attempt = |waiter: &mut Waiter, call: &mut dyn Operation| {
            self.step_aside_if_due(waiter, || call.why());
            call.attempt(Budget::SPENT)
        };
        let mut is_done = false;
        // To ask why not at every look would take the other side's line.
        if self.stay_awake(traffic, &mut || {
            is_done = attempt(waiter, call);
            is_done || self.control.seems_closed() && call.why() == Miss::Closed
        }) {
            return if is_done { Ok(()) } else { Err(Miss::Closed) };
        }
        // A thread that never sleeps comes here only when its time is up, for a last and exact look.
        let sleep = |parker: &Parker| loop {
            parker.reset();
            waiter.refresh(waiters, &parker.waker);
            if attempt(waiter, call) {
                return Ok(());
            }
            match waiter.wait(waiters, &parker.waker, call) {
                Err(Miss::WouldBlock) if parker.sleep(self.deadline) => {}
                Err(Miss::Busy) if parker.nap(self.deadline) => {}
                outcome => return outcome,
            }
        };
        self.asleep(|| Parker::with(sleep)).inspect(|()| waiter.finish(waiters))
    }

    /// If it is this call's turn to step aside, waits briefly for the starving waiter to come.
    pub fn step_aside_if_due(&self, waiter: &mut Waiter, why: impl Fn() -> Miss) {
        let waiters = self.waiters();
        if waiters.is_starving() && !has_passed(self.deadline) && waiter.steps_aside(waiters, why) {
            let end = earliest(self.deadline, Some(Instant::now() + STEP_ASIDE));
            let mut backoff = Backoff::new();
            while waiters.fairness.load(Relaxed) == OFFERED && !has_passed(end) && !cfg!(loom) {
                self.pause(&mut backoff);
            }
        }
    }

    /// Waits without sleeping, for as long as the strategy does. Returns whether `done` said so.
    pub fn stay_awake(&self, traffic: &dyn Fn() -> Seq, done: &mut dyn FnMut() -> bool) -> bool {
        if self.strategy == WaitStrategy::Sleep {
            let ThreadSpin { spins, yields } = self.learned();
            return MAY_SPIN
                && !has_passed(self.deadline)
                && (spins.is_due() && spins.spin(&SPIN, SPIN_HINTS, done)
                    || yields.is_due() && self.yield_core(traffic, done));
        }
        let mut backoff = Backoff::new();
        while !has_passed(self.deadline) {
            self.pause(&mut backoff);
            if done() {
                return true;
            }
        }
        false
    }

    /// Waits, awake and then asleep, until `parker` is woken or for no reason. Returns `false` instead
    /// once the deadline has passed.
    pub fn wait_for_wake(&self, parker: &Parker, traffic: &dyn Fn() -> Seq) -> bool {
        self.stay_awake(traffic, &mut || parker.unparker.is_woken())
            || self.asleep(|| parker.sleep(self.deadline))
    }

    /// Runs `sleep`, and takes up yielding again if it was over at once. No probe could have outlasted a
    /// long one, so that starts a rest afresh.
    pub fn asleep<V>(&self, sleep: impl FnOnce() -> V) -> V {
        let (start, outcome) = (MAY_SPIN.then(Instant::now), sleep());
        match start.map(|start| start.elapsed()) {
            Some(slept) if slept < BRIEF => self.learned().yields.resume(YIELD.full),
            Some(slept) if slept > SLICE => self.learned().yields.restart_rest(),
            _ => {}
        }
        outcome
    }

    fn learned(&self) -> &ThreadSpin {
        &self.control.thread_spins[self.side as usize]
    }

    /// A pause between two looks, which no wake ends.
    fn pause(&self, backoff: &mut Backoff) {
        match self.strategy {
            WaitStrategy::Spin if !cfg!(loom) => hint::spin_loop(),
            WaitStrategy::Sleep if backoff.spin() => {}
            WaitStrategy::Sleep => thread::sleep(NAP),
            _ => backoff.wait_awake(),
        }
    }

    fn yield_core(&self, traffic: &dyn Fn() -> Seq, done: &mut dyn FnMut() -> bool) -> bool {
        let (yields, start) = (&self.learned().yields, Instant::now());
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
