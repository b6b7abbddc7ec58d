//! Waking a task at an instant. An executor cannot be asked to, so one thread does it for the process.

use std::collections::BTreeMap;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::task::Waker;
use std::thread;
use std::time::Instant;

use ringway_channel::wait::contain;

/// When, and a number that tells alarms for the same instant apart.
type Key = (Instant, u64);

struct Alarms {
    pending: BTreeMap<Key, Waker>,
    count: u64,
    has_thread: bool,
}

static ALARMS: Mutex<Alarms> =
    Mutex::new(Alarms { pending: BTreeMap::new(), count: 0, has_thread: false });
static EARLIER: Condvar = Condvar::new();

/// One task's alarm, which is cancelled when this is dropped.
#[derive(Default)]
pub(super) struct Alarm(Option<Key>);

impl Alarm {
    /// # Panics
    ///
    /// If the thread has to be started, and cannot be.
    pub(super) fn set(&mut self, due: Instant, waker: &Waker) {
        self.cancel();
        let (waker, mut alarms) = (waker.clone(), alarms());
        if !alarms.has_thread {
            let started = thread::Builder::new().name("ringway-timer".into()).spawn(ring);
            if let Err(error) = started {
                drop(alarms);
                panic!("cannot start the thread that wakes tasks for timers: {error}");
            }
            alarms.has_thread = true;
        }
        alarms.count += 1;
        let key = *self.0.insert((due, alarms.count));
        alarms.pending.insert(key, waker);
        if alarms.pending.keys().next() == Some(&key) {
            EARLIER.notify_one();
        }
    }

    #[inline]
    pub(super) fn cancel(&mut self) {
        if let Some(key) = self.0.take() {
            let waker = alarms().pending.remove(&key);
            contain(|| drop(waker));
        }
    }
}

impl Drop for Alarm {
    #[inline]
    fn drop(&mut self) {
        self.cancel();
    }
}

fn alarms() -> MutexGuard<'static, Alarms> {
    ALARMS.lock().unwrap_or_else(PoisonError::into_inner)
}

fn ring() {
    loop {
        let mut alarms = alarms();
        let Some(first) = alarms.pending.first_entry() else {
            drop(EARLIER.wait(alarms));
            continue;
        };
        match first.key().0.checked_duration_since(Instant::now()) {
            Some(left) => drop(EARLIER.wait_timeout(alarms, left)),
            None => {
                let waker = first.remove();
                drop(alarms);
                contain(|| waker.wake());
            }
        }
    }
}
