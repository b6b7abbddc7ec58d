//! A channel whose items are instants. Nothing sends them: one is there once the clock has passed it.
//!
//! Each receiver sleeps until the item is due. It is among the waiters only to hear of a `close`, or of an
//! item that has been put back.

mod alarm;
mod typed;

use std::sync::Arc;
use std::task::Waker;
use std::time::{Duration, Instant};

use ringway_channel::wait::{Interest, Limit, Parker, Waiter, Waiters, earliest, is_past};
use ringway_channel::{TimerStatus, timer_receiver};
use ringway_primitives::Miss;
use ringway_primitives::sync::{Mutex, MutexGuard, lock};

pub(crate) use self::alarm::Alarm;
pub(crate) use self::typed::TimerOf;
use crate::Receiver;

/// The period of a timer that does not repeat. A period of 584 years or more is taken for it.
const ONCE: u64 = u64::MAX;

/// About the longest that it takes to wake a thread.
const ON_TIME: Duration = Duration::from_millis(1);

/// One with no state never has an item.
pub struct Timer(Option<Arc<(Mutex<State>, Waiters)>>);

struct State {
    due: Option<Instant>,
    /// In nanoseconds, which keeps a timer small.
    period: u64,
    is_closed: bool,
}

impl Timer {
    pub(crate) fn receiver(first: Limit, period: Option<Duration>) -> Receiver<Instant> {
        let period = period.and_then(|period| period.as_nanos().try_into().ok()).unwrap_or(ONCE);
        let state = first.deadline().map(|due| State { due: Some(due), period, is_closed: false });
        let shared = state.map(|state| Arc::new((Mutex::new(state), Waiters::default())));
        timer_receiver(TimerOf::new(Self(shared)))
    }

    pub(crate) fn waiters(&self) -> Option<&Waiters> {
        Some(&self.0.as_ref()?.1)
    }

    pub(crate) fn due(&self) -> Option<Instant> {
        self.state()?.due
    }

    /// Takes the item, if it is due. After one that is on time the next tick keeps the beat, and after any
    /// other the beat starts afresh. A receiver that `has_waited` is allowed the time that it takes to wake.
    pub(crate) fn try_recv(&self, has_waited: bool) -> Due {
        let (mut state, now) = (self.state().ok_or(Miss::WouldBlock)?, Instant::now());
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
    pub(crate) fn recv(&self, limit: &Limit) -> Due {
        let (waiter, deadline) = (&mut Waiter::default(), limit.deadline());
        let sleep = |parker: &Parker| loop {
            parker.reset();
            match self.recv_or_listen(waiter, &parker.waker) {
                Err(Miss::WouldBlock) if !is_past(deadline) => {}
                outcome => return outcome,
            }
            parker.sleep(earliest(self.due(), deadline));
        };
        let outcome = if limit.waits() { Parker::with(sleep) } else { self.try_recv(false) };
        self.cancel(waiter);
        outcome
    }

    /// Takes the item, or has the task woken for it.
    pub(crate) fn poll(&self, waiter: &mut Waiter, alarm: &mut Alarm, waker: &Waker) -> Due {
        *alarm = Alarm::default();
        let outcome = self.recv_or_listen(waiter, waker);
        match self.due() {
            _ if outcome != Err(Miss::WouldBlock) => self.cancel(waiter),
            // Loom has no clock, and its wakers must stay on its threads.
            Some(due) if !cfg!(loom) => *alarm = Alarm::new(due, waker),
            _ => {}
        }
        outcome
    }

    pub(crate) fn cancel(&self, waiter: &mut Waiter) {
        self.waiters().into_iter().for_each(|waiters| waiter.leave(waiters));
    }

    /// [`Miss::Busy`] means that the item is due.
    pub(crate) fn why(&self) -> Miss {
        match self.state().as_deref() {
            Some(State { due: Some(due), .. }) if *due <= Instant::now() => Miss::Busy,
            Some(State { is_closed: true, .. }) => Miss::Closed,
            _ => Miss::WouldBlock,
        }
    }

    /// Keeps an item that is already due, and cancels the rest.
    pub(crate) fn close(&self) {
        let due = |state: &State| state.due.filter(|&due| due <= Instant::now());
        self.change(|state| *state = State { due: due(state), period: ONCE, is_closed: true });
    }

    pub(crate) fn status(&self) -> TimerStatus {
        TimerStatus {
            len: usize::from(self.why() == Miss::Busy),
            capacity: usize::from(self.0.is_some()),
            is_closed: self.state().is_some_and(|state| state.is_closed),
            receiver_count: self.0.as_ref().map_or(1, Arc::strong_count),
            address: self.0.as_ref().map_or(0, |shared| Arc::as_ptr(shared).addr()),
        }
    }

    fn recv_or_listen(&self, waiter: &mut Waiter, waker: &Waker) -> Due {
        let waiters = self.waiters().ok_or(Miss::WouldBlock)?;
        waiter.interest = Interest::Watch;
        waiter.refresh(waiters, waker);
        let is_idle =
            |it: &mut Waiter| it.listen(waiters, waker, || self.why()) == Miss::WouldBlock;
        loop {
            match self.try_recv(waiter.has_waited()) {
                Err(Miss::WouldBlock) if !is_idle(waiter) => {}
                outcome => return outcome,
            }
        }
    }

    fn change(&self, change: impl FnOnce(&mut State)) {
        if let Some((state, waiters)) = self.0.as_deref() {
            change(&mut lock(state));
            waiters.notify(usize::MAX);
        }
    }

    fn state(&self) -> Option<MutexGuard<'_, State>> {
        Some(lock(&self.0.as_ref()?.0))
    }
}

/// The instant at which an item was due, or why there is none.
type Due = Result<Instant, Miss>;
