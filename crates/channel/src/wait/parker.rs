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

const AWAKE: u32 = 0;
const ASLEEP: u32 = 1;
const WOKEN: u32 = 2;

/// How long a thread sleeps before it looks again at a call that is half done.
const NAP: Duration = Duration::from_micros(50);

thread_local! {
    /// Saves an allocation for each sleep. A thread that finds none here makes its own.
    static SPARE: Cell<Option<Parker>> = const { Cell::new(None) };
}

/// A thread's means to sleep until its waker is woken.
pub struct Parker {
    bed: Arc<Bed>,
    waker: Waker,
}

struct Bed {
    state: AtomicU32,
    lock: Mutex<()>,
    alarm: Condvar,
}

impl Wake for Bed {
    fn wake(self: Arc<Self>) {
        self.wake_by_ref();
    }

    fn wake_by_ref(self: &Arc<Self>) {
        // Release: pairs with the swap that ends `sleep`.
        if self.state.swap(WOKEN, Release) == ASLEEP {
            // The sleeper holds the lock until it is waiting.
            drop(lock(&self.lock));
            self.alarm.notify_one();
        }
    }
}

impl Parker {
    /// Lends the thread a parker. It may start with a stale wake.
    pub fn with<R>(body: impl FnOnce(&Self) -> R) -> R {
        let parker = SPARE.try_with(Cell::take).ok().flatten().unwrap_or_else(Self::new);
        let outcome = body(&parker);
        // Loom's threads share the real thread's locals.
        if !cfg!(loom) {
            let _ = SPARE.try_with(|spare| spare.set(Some(parker)));
        }
        outcome
    }

    fn new() -> Self {
        let state = AtomicU32::new(AWAKE);
        let bed = Arc::new(Bed { state, lock: Mutex::new(()), alarm: Condvar::new() });
        Self { waker: bed.clone().into(), bed }
    }

    /// What ends a sleep.
    pub fn waker(&self) -> &Waker {
        &self.waker
    }

    /// Uses up a wake, if one has come.
    #[inline]
    pub fn take_wake(&self) -> bool {
        self.bed.state.load(Relaxed) == WOKEN && self.get_up()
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
        let guard = lock(&self.bed.lock);
        if self.bed.state.compare_exchange(AWAKE, ASLEEP, Relaxed, Relaxed).is_err() {
            drop(guard);
        } else if let Some(limit) = limit {
            drop(self.bed.alarm.wait_timeout(guard, limit));
        } else {
            drop(self.bed.alarm.wait(guard));
        }
        self.get_up();
    }

    fn get_up(&self) -> bool {
        // Acquire: pairs with the swap in `wake_by_ref`.
        self.bed.state.swap(AWAKE, Acquire) == WOKEN
    }
}
