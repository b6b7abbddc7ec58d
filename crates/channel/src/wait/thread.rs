//! Blocking a thread until its attempt succeeds.

use std::time::{Duration, Instant};

use ringway_primitives::Miss;
use ringway_primitives::pause::{Backoff, Budget, Habit};
use ringway_primitives::seq::Seq;

use super::{Parker, Place, Progress, Waiters};
use crate::common::WaitStrategy;
use crate::{Chan, Flavor, Role};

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

/// How one handle's blocking calls wait: what was chosen for it, and what it has learned.
#[derive(Default)]
pub struct Style {
    pub(crate) strategy: WaitStrategy,
    habit: Habit,
}

impl Style {
    #[inline]
    pub(crate) fn new(strategy: WaitStrategy) -> Self {
        Self { strategy, habit: Habit::default() }
    }

    /// Follows a call's first attempt: repeats it until it succeeds, or has to stop.
    #[inline(never)]
    pub(crate) fn block<F: Flavor, R: Role>(
        &self,
        chan: &Chan<F>,
        deadline: Option<Instant>,
        mut attempt: impl FnMut(Budget) -> bool,
    ) -> Result<(), Stop> {
        let mut outcome = None;
        self.stay_awake(
            deadline,
            || chan.flavor().traffic(),
            || {
                if chan.admits::<R>() && attempt(Budget::SPENT) {
                    outcome = Some(Ok(()));
                } else if chan.seems_closed() && chan.why::<R>() == Miss::Closed {
                    outcome = Some(Err(Stop::Closed));
                }
                outcome.is_some()
            },
        );
        // A thread that never sleeps comes here only when its time is up, for a last and exact look.
        outcome.unwrap_or_else(|| self.asleep(|| sleep::<F, R>(chan, deadline, &mut attempt)))
    }

    /// Waits without sleeping, for as long as this style does. Returns whether `done` said so.
    #[inline]
    pub fn stay_awake(
        &self,
        deadline: Option<Instant>,
        traffic: impl Fn() -> Seq,
        mut done: impl FnMut() -> bool,
    ) -> bool {
        let is_over = || deadline.is_some_and(|deadline| Instant::now() >= deadline);
        if self.strategy == WaitStrategy::Sleep {
            return !is_over() && self.habit.linger(deadline, traffic, done);
        }
        let mut backoff = Backoff::new();
        while !is_over() {
            match self.strategy {
                WaitStrategy::Spin if !cfg!(loom) => std::hint::spin_loop(),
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
    pub fn wait_for_wake(
        &self,
        parker: &Parker,
        deadline: Option<Instant>,
        traffic: impl Fn() -> Seq,
    ) -> bool {
        self.stay_awake(deadline, traffic, || parker.take_wake())
            || self.asleep(|| parker.sleep(deadline))
    }

    /// Runs `sleep`, and learns from how long it took.
    #[inline]
    pub fn asleep<V>(&self, sleep: impl FnOnce() -> V) -> V {
        self.habit.sleep(sleep)
    }
}

fn sleep<F: Flavor, R: Role>(
    chan: &Chan<F>,
    deadline: Option<Instant>,
    attempt: &mut dyn FnMut(Budget) -> bool,
) -> Result<(), Stop> {
    /// Gives the place up when the wait times out or unwinds.
    struct Standing<'a>(Place, &'a Waiters);

    impl Drop for Standing<'_> {
        fn drop(&mut self) {
            self.0.leave(self.1);
        }
    }

    Parker::with(|parker| {
        let mut standing = Standing(Place::default(), chan.waiters::<R>());
        loop {
            let has_time =
                match standing.0.advance::<F, R>(chan, parker.waker(), true, &mut *attempt) {
                    Progress::Done => return Ok(()),
                    Progress::Closed => return Err(Stop::Closed),
                    Progress::Waiting => parker.sleep(deadline),
                    Progress::Held => parker.nap(deadline),
                };
            if !has_time {
                return Err(Stop::Timeout);
            }
        }
    })
}
