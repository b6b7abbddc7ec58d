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
    unparker: Arc<Unparker>,
    waker: Waker,
}

/// The part of a [`Parker`] that other threads hold.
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

    /// Whether a claim would succeed.
    #[inline]
    pub fn is_unclaimed(&self) -> bool {
        self.state.load(Relaxed) & WOKEN == 0
    }
}

impl Wake for Unparker {
    fn wake(self: Arc<Self>) {
        self.wake_by_ref();
    }

    fn wake_by_ref(self: &Arc<Self>) {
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
    #[inline]
    pub fn with<R>(body: impl FnOnce(&Self) -> R) -> R {
        let parker = Self::borrow();
        let outcome = body(&parker);
        parker.give_back();
        outcome
    }

    fn borrow() -> Self {
        SPARE.try_with(Cell::take).ok().flatten().unwrap_or_else(|| {
            let (state, lock, condvar) = (AtomicU32::new(0), Mutex::new(()), Condvar::new());
            let unparker = Arc::new(Unparker { state, lock, condvar });
            Self { waker: unparker.clone().into(), unparker }
        })
    }

    fn give_back(self) {
        // Loom's threads share the real thread's locals.
        if !cfg!(loom) {
            let _ = SPARE.try_with(|spare| spare.set(Some(self)));
        }
    }

    /// What ends a sleep.
    #[inline]
    pub fn waker(&self) -> &Waker {
        &self.waker
    }

    /// What claims the thread.
    #[inline]
    pub fn unparker(&self) -> &Arc<Unparker> {
        &self.unparker
    }

    /// Forgets earlier wakes, and shows the thread what came before them. It then has to look at whatever
    /// it waits for before it sleeps.
    #[inline]
    pub fn reset(&self) {
        // Acquire: pairs with the swap in `wake_by_ref`.
        self.unparker.state.swap(0, Acquire);
    }

    /// Whether it has been woken or claimed since the last reset.
    #[inline]
    pub fn is_woken(&self) -> bool {
        !self.unparker.is_unclaimed()
    }

    /// Sleeps until woken, until `deadline`, or for no reason. Returns `false` instead if the deadline
    /// has passed. Loom has no clock: there, a timed sleep runs out at once.
    pub fn sleep(&self, deadline: Option<Instant>) -> bool {
        let left = deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
        if left.is_some_and(|left| left.is_zero() || cfg!(loom)) {
            return false;
        }
        self.sleep_for(left);
        true
    }

    /// Like [`sleep`](Self::sleep), but only for a moment.
    pub fn nap(&self, deadline: Option<Instant>) -> bool {
        if cfg!(loom) {
            ringway_primitives::pause::Backoff::new().wait();
            return deadline.is_none();
        }
        let left = deadline.map_or(NAP, |end| end.saturating_duration_since(Instant::now()));
        if !left.is_zero() {
            self.sleep_for(Some(left.min(NAP)));
        }
        !left.is_zero()
    }

    fn sleep_for(&self, limit: Option<Duration>) {
        let Unparker { state, lock: mutex, condvar } = &*self.unparker;
        let guard = lock(mutex);
        if state.compare_exchange(0, ASLEEP, Relaxed, Relaxed).is_err_and(|was| was != ASLEEP) {
            drop(guard);
        } else if let Some(limit) = limit {
            drop(condvar.wait_timeout(guard, limit));
        } else {
            drop(condvar.wait(guard));
        }
    }
}
