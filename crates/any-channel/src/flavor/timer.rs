//! A channel whose items are instants. Nothing sends them: one is there once the clock has passed it.

use std::time::{Duration, Instant};

use ringway_primitives::Miss;
use ringway_primitives::sync::{Mutex, MutexGuard, lock};

/// A tick that is taken within this of being due is on time, and the next keeps the beat. Otherwise
/// the time that it takes to wake a thread would be added to every period.
const ON_TIME: Duration = Duration::from_millis(1);

pub(crate) struct Timer<T> {
    state: Mutex<State>,
    /// Shows that `T` is `Instant`.
    item: fn(Instant) -> T,
}

struct State {
    due: Option<Instant>,
    period: Option<Duration>,
    is_closed: bool,
}

impl Timer<Instant> {
    pub(crate) fn new(due: Instant, period: Option<Duration>) -> Self {
        Self {
            state: Mutex::new(State { due: Some(due), period, is_closed: false }),
            item: |due| due,
        }
    }
}

impl<T> Timer<T> {
    pub(super) fn due(&self) -> Option<Instant> {
        self.state().due
    }

    pub(super) fn try_pop(&self) -> Option<T> {
        let (now, mut state) = (Instant::now(), self.state());
        let due = state.due.filter(|&due| due <= now)?;
        state.due = state.period.and_then(|period| {
            let is_on_time = now - due <= ON_TIME.min(period / 2);
            if is_on_time { due } else { now }.checked_add(period)
        });
        Some((self.item)(due))
    }

    pub(super) fn why_no_pop(&self) -> Miss {
        match &*self.state() {
            State { due: Some(due), .. } if *due <= Instant::now() => Miss::Busy,
            State { is_closed: true, .. } => Miss::Closed,
            _ => Miss::WouldBlock,
        }
    }

    /// Keeps an item that is already due, and cancels the rest.
    pub(super) fn close(&self) {
        let mut state = self.state();
        let due = state.due.filter(|&due| due <= Instant::now());
        *state = State { due, period: None, is_closed: true };
    }

    pub(super) fn is_closed(&self) -> bool {
        self.state().is_closed
    }

    fn state(&self) -> MutexGuard<'_, State> {
        lock(&self.state)
    }
}
