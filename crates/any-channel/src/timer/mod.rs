//! A channel whose items are instants. Nothing sends them: one is there once the clock has passed it.
//!
//! Each receiver sleeps until the item is due. It is among the waiters only to hear of a `close`, or of an
//! item that has been put back.

mod alarm;

use std::marker::PhantomData;
use std::task::{Poll, Waker};
use std::time::{Duration, Instant};

use ringway_channel::wait::{Interest, Parker, Stop, Waiter, Waiters, has_passed};
use ringway_primitives::Miss;
use ringway_primitives::sync::{Mutex, lock};

use self::alarm::Alarm;

/// The period of a timer that does not repeat. A period of 584 years or more is taken for it.
const ONCE: u64 = u64::MAX;

/// About the longest that it takes to wake a thread.
const ON_TIME: Duration = Duration::from_millis(1);

pub struct Timer {
    state: Mutex<State>,
    pub(crate) waiters: Waiters,
}

struct State {
    due: Option<Instant>,
    /// In nanoseconds, which keeps a timer small.
    period: u64,
    is_closed: bool,
}

/// What a task holds while it waits for a timer, beside its [`Waiter`].
#[derive(Default)]
pub(crate) struct TimerWait {
    alarm: Alarm,
    has_waited: bool,
}

impl Timer {
    pub(crate) fn new(due: Instant, period: Option<Duration>) -> Self {
        let period = period.and_then(|period| period.as_nanos().try_into().ok()).unwrap_or(ONCE);
        let state = State { due: Some(due), period, is_closed: false };
        Self { state: Mutex::new(state), waiters: Waiters::new() }
    }

    pub(crate) fn due(&self) -> Option<Instant> {
        lock(&self.state).due
    }

    /// Takes the item, if it is due. After one that is on time the next tick keeps the beat, and after any
    /// other the beat starts afresh. A receiver that `has_waited` is allowed the time that it takes to wake.
    pub(crate) fn try_recv(&self, has_waited: bool) -> Result<Instant, Miss> {
        let (mut state, now) = (lock(&self.state), Instant::now());
        let Some(due) = state.due.filter(|&due| due <= now) else {
            return Err(if state.is_closed { Miss::Closed } else { Miss::WouldBlock });
        };
        let period = Duration::from_nanos(state.period);
        let allowed = if has_waited { period.max(ON_TIME) } else { ON_TIME.min(period / 2) };
        let beat = if now - due <= allowed { due } else { now };
        state.due = beat.checked_add(period).filter(|_| state.period != ONCE);
        Ok(due)
    }

    /// Blocks for the item.
    pub(crate) fn recv(&self, deadline: Option<Instant>) -> Result<Instant, Stop> {
        let (mut waiter, mut has_waited) = (Waiter::default(), false);
        let outcome = Parker::with(|parker| {
            loop {
                parker.reset();
                match self.recv_or_listen(&mut waiter, &mut has_waited, parker.waker()) {
                    Poll::Ready(item) => return item.ok_or(Stop::Closed),
                    Poll::Pending if is_past(deadline) => return Err(Stop::Timeout),
                    Poll::Pending => parker.sleep(self.due().into_iter().chain(deadline).min()),
                };
            }
        });
        waiter.leave(&self.waiters);
        outcome
    }

    /// Takes the item, or has the task woken for it. `Ready(None)` means that the timer is closed.
    pub(crate) fn poll(
        &self,
        waiter: &mut Waiter,
        wait: &mut TimerWait,
        waker: &Waker,
    ) -> Poll<Option<Instant>> {
        let poll = self.recv_or_listen(waiter, &mut wait.has_waited, waker);
        match poll.is_pending().then(|| self.due()) {
            // Loom has no clock, and its wakers must stay on its threads.
            Some(Some(due)) if !cfg!(loom) => wait.alarm.set(due, waker),
            Some(_) => wait.alarm.cancel(),
            None => self.cancel(waiter, wait),
        }
        poll
    }

    pub(crate) fn cancel(&self, waiter: &mut Waiter, wait: &mut TimerWait) {
        waiter.leave(&self.waiters);
        *wait = TimerWait::default();
    }

    fn recv_or_listen(
        &self,
        waiter: &mut Waiter,
        has_waited: &mut bool,
        waker: &Waker,
    ) -> Poll<Option<Instant>> {
        waiter.refresh(&self.waiters, waker);
        loop {
            match self.try_recv(*has_waited) {
                Err(Miss::WouldBlock) => *has_waited = true,
                outcome => return Poll::Ready(outcome.ok()),
            }
            if waiter.listen(&self.waiters, Interest::Watch, waker, || self.why())
                == Miss::WouldBlock
            {
                return Poll::Pending;
            }
        }
    }

    /// [`Miss::Busy`] means that the item is due.
    pub(crate) fn why(&self) -> Miss {
        match &*lock(&self.state) {
            State { due: Some(due), .. } if *due <= Instant::now() => Miss::Busy,
            State { is_closed: true, .. } => Miss::Closed,
            _ => Miss::WouldBlock,
        }
    }

    /// Makes an item that was taken and not used due again.
    pub(crate) fn put_back(&self, due: Instant) {
        lock(&self.state).due = Some(due);
        self.waiters.notify(1);
    }

    /// Keeps an item that is already due, and cancels the rest.
    pub(crate) fn close(&self) {
        let mut state = lock(&self.state);
        let due = state.due.filter(|&due| due <= Instant::now());
        *state = State { due, period: ONCE, is_closed: true };
        drop(state);
        self.waiters.close();
    }

    pub(crate) fn is_closed(&self) -> bool {
        lock(&self.state).is_closed
    }
}

/// Whether `deadline` has passed. Loom has no clock: there, any has.
pub(crate) fn is_past(deadline: Option<Instant>) -> bool {
    if cfg!(loom) { deadline.is_some() } else { has_passed(deadline) }
}

/// Blocks for an item that never comes.
pub(crate) fn sleep_until(deadline: Option<Instant>) {
    Parker::with(|parker| {
        parker.reset();
        while parker.sleep(deadline) {
            parker.reset();
        }
    });
}

/// Shows that `T` is `Instant`, and takes no space.
pub struct IsInstant<T>(PhantomData<fn(T) -> T>);

impl IsInstant<Instant> {
    pub(crate) const PROOF: Self = Self(PhantomData);
}

impl<T> IsInstant<T> {
    pub(crate) fn again(&self) -> Self {
        Self(PhantomData)
    }

    pub(crate) fn item(&self, instant: Instant) -> T {
        // SAFETY: `T` is `Instant`, since every proof goes back to `PROOF`, and is invariant.
        unsafe { std::mem::transmute_copy(&instant) }
    }

    pub(crate) fn instant(&self, item: &T) -> Instant {
        // SAFETY: as above, and an `Instant` is `Copy`.
        unsafe { std::mem::transmute_copy(item) }
    }
}
