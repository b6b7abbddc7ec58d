//! A timer in a handle that may be of any item type.

use std::marker::PhantomData;
use std::mem::transmute_copy;
use std::time::Instant;

use ringway_channel::wait::Outcome;

use super::{Due, Timer};

/// The timer of a `Receiver<T>`.
///
/// Invariant: if the timer has a state, `T` is `Instant`.
pub struct TimerOf<T>(Timer, PhantomData<fn(T) -> T>);

impl TimerOf<Instant> {
    pub(super) fn new(timer: Timer) -> Self {
        Self(timer, PhantomData)
    }
}

impl<T> TimerOf<T> {
    pub(crate) const NEVER: Self = Self(Timer(None), PhantomData);

    /// Receives an instant that has been taken from the timer into `item`.
    pub(crate) fn fill(&self, item: &mut Option<T>, due: Due) -> Outcome {
        // SAFETY: the invariant.
        due.map(|due| *item = self.0.0.as_ref().map(|_| unsafe { transmute_copy(&due) }))
    }

    /// Makes an item that was taken and not used due again.
    pub(crate) fn put_back(&self, item: &T) {
        // SAFETY: the invariant, and an `Instant` is `Copy`.
        self.change(|state| state.due = Some(unsafe { transmute_copy(item) }));
    }
}

impl<T> Clone for TimerOf<T> {
    fn clone(&self) -> Self {
        Self(Timer(self.0.0.clone()), PhantomData)
    }
}

impl<T> std::ops::Deref for TimerOf<T> {
    type Target = Timer;

    fn deref(&self) -> &Timer {
        &self.0
    }
}
