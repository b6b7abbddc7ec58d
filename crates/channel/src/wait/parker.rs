//! Putting a thread to sleep on a condition variable of its own.
//!
//! `thread::park` would do, but it goes through `thread::current()`, which aborts late in a thread's
//! exit and leaves a destructor behind in a library that may be unloaded.

use std::cell::Cell;
use std::sync::Arc;
use std::task::{Wake, Waker};
use std::time::{Duration, Instant};

use ringway_primitives::sync::Ordering::{Acquire, Relaxed, Release};
use ringway_primitives::sync::{AtomicU32, Condvar, Mutex, lock};

use super::{earliest, is_past};

/// The thread may be waiting on the condition variable.
const ASLEEP: u32 = 1;
/// It has been woken or claimed since its last reset.
const WOKEN: u32 = 2;

/// How long a thread sleeps before it looks again at a call that is half done.
pub(super) const NAP: Duration = Duration::from_micros(50);

thread_local! {
    /// Saves an allocation for each sleep. A thread that finds none here makes its own.
    static SPARE: Cell<Option<Parker>> = const { Cell::new(None) };
}

/// A thread's means to sleep until its waker is woken.
pub struct Parker {
    /// What claims the thread.
    pub unparker: Arc<Unparker>,
    /// What ends a sleep.
    pub waker: Waker,
}

/// The part of a [`Parker`] that other threads hold.
#[derive(Default)]
pub struct Unparker {
    state: AtomicU32,
    lock: Mutex<()>,
    condvar: Condvar,
}

impl Unparker {
    /// Returns `true` to the first caller after a reset, unless a wake came before. So a thread that waits
    /// for several things is had by one. The claim does not end a sleep, and orders nothing.
    pub fn claim(&self) -> bool {
        self.state.fetch_or(WOKEN, Relaxed) & WOKEN == 0
    }

    /// Whether the thread has been woken or claimed since its last reset.
    pub fn is_woken(&self) -> bool {
        self.state.load(Relaxed) & WOKEN != 0
    }
}

impl Wake for Unparker {
    fn wake(self: Arc<Self>) {
        // Release: pairs with the swap in `reset`.
        if self.state.swap(WOKEN, Release) & ASLEEP != 0 {
            // The sleeper holds the lock until it is waiting.
            drop(lock(&self.lock));
            self.condvar.notify_one();
        }
    }
}

impl Parker {
    /// Lends the thread a parker, which has to be [`reset`](Self::reset) before use.
    pub fn with<R>(body: impl FnOnce(&Self) -> R) -> R {
        let parker = SPARE.try_with(Cell::take).ok().flatten().unwrap_or_else(|| {
            let unparker = Arc::<Unparker>::default();
            Self { waker: unparker.clone().into(), unparker }
        });
        let outcome = body(&parker);
        // Loom's threads share the real thread's locals.
        if !cfg!(loom) {
            let _ = SPARE.try_with(|spare| spare.set(Some(parker)));
        }
        outcome
    }

    /// Forgets earlier wakes, and shows the thread what came before them. It then has to look at whatever
    /// it waits for before it sleeps.
    pub fn reset(&self) {
        // Acquire: pairs with the swap in `wake`.
        self.unparker.state.swap(0, Acquire);
    }

    /// Sleeps until woken, until `deadline`, or for no reason. Returns `false` instead if the deadline
    /// [is past](is_past).
    pub fn sleep(&self, deadline: Option<Instant>) -> bool {
        if is_past(deadline) {
            return false;
        }
        let Unparker { state, lock: mutex, condvar } = &*self.unparker;
        let guard = lock(mutex);
        let exchange = state.compare_exchange(0, ASLEEP, Relaxed, Relaxed);
        match deadline {
            _ if exchange.is_err_and(|state| state != ASLEEP) => drop(guard),
            Some(deadline) => drop(condvar.wait_timeout(guard, deadline - Instant::now())),
            None => drop(condvar.wait(guard)),
        }
        true
    }

    /// Like [`sleep`](Self::sleep), but only for a moment.
    pub fn nap(&self, deadline: Option<Instant>) -> bool {
        let has_time = !is_past(deadline);
        if cfg!(loom) {
            ringway_primitives::pause::Backoff::new().wait();
        }
        self.sleep(earliest(deadline, Some(Instant::now() + NAP)));
        has_time
    }
}
