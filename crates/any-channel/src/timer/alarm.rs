//! Waking a task at an instant. An executor cannot be asked to, so one thread does it for the process.

use std::collections::BTreeMap;
use std::sync::{Condvar, Mutex, MutexGuard, OnceLock, PoisonError};
use std::task::Waker;
use std::time::Instant;
use std::{process, thread};

use ringway_channel::wait::contain;

/// When, and a number that tells alarms for the same instant apart.
type Key = (Instant, u64);

/// One task's alarm, which is cancelled when this is dropped.
#[derive(Default)]
pub struct Alarm(Option<(&'static Clock, Key)>);

impl Alarm {
    /// # Panics
    ///
    /// If the thread has to be started, and cannot be.
    pub(super) fn new(due: Instant, waker: &Waker) -> Self {
        let (waker, clock) = (waker.clone(), Clock::current());
        let mut alarms = clock.alarms();
        if !alarms.has_thread {
            let builder = thread::Builder::new().name("ringway-timer".into());
            if let Err(error) = with_signals_blocked(|| builder.spawn(|| clock.run())) {
                drop(alarms);
                panic!("cannot start the thread that wakes tasks for timers: {error}");
            }
            alarms.has_thread = true;
        }
        alarms.count += 1;
        let key = (due, alarms.count);
        alarms.pending.insert(key, waker);
        if alarms.next_look.is_none_or(|look| due < look) {
            alarms.next_look = Some(due);
            clock.earlier.notify_one();
        }
        Self(Some((clock, key)))
    }
}

impl Drop for Alarm {
    #[inline]
    fn drop(&mut self) {
        self.0.into_iter().for_each(|(clock, key)| clock.remove(key));
    }
}

/// The alarms of one process. A forked child inherits its parent's without their thread, and perhaps
/// locked, so it leaves them alone and makes its own.
#[derive(Default)]
struct Clock {
    process: u32,
    alarms: Mutex<Alarms>,
    earlier: Condvar,
    child: OnceLock<Box<Clock>>,
}

#[derive(Default)]
struct Alarms {
    pending: BTreeMap<Key, Waker>,
    /// No alarm is due before this, and the thread sleeps until then. Cancelling leaves it as it is, so
    /// that setting the alarm again need not wake the thread.
    next_look: Option<Instant>,
    count: u64,
    has_thread: bool,
}

impl Clock {
    fn current() -> &'static Self {
        static FIRST: OnceLock<Box<Clock>> = OnceLock::new();

        let (process, mut link) = (process::id(), &FIRST);
        loop {
            let clock = link.get_or_init(|| Box::new(Self { process, ..Self::default() }));
            if clock.process == process && clock.child.get().is_none() {
                return clock;
            }
            link = &clock.child;
        }
    }

    fn remove(&self, key: Key) {
        if self.process == process::id() {
            let waker = self.alarms().pending.remove(&key);
            contain(|| drop(waker));
        }
    }

    fn run(&self) {
        loop {
            let (mut alarms, now) = (self.alarms(), Instant::now());
            match alarms.next_look {
                None => drop(self.earlier.wait(alarms)),
                Some(look) if now < look => drop(self.earlier.wait_timeout(alarms, look - now)),
                Some(_) => {
                    let due = alarms.pending.first_entry().filter(|first| first.key().0 <= now);
                    let waker = due.map(|first| first.remove());
                    alarms.next_look = alarms.pending.keys().next().map(|&(due, _)| due);
                    drop(alarms);
                    contain(|| waker.into_iter().for_each(Waker::wake));
                }
            }
        }
    }

    fn alarms(&self) -> MutexGuard<'_, Alarms> {
        self.alarms.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A thread inherits its signal mask, so one that `spawn` starts never takes a signal that the program
/// means to handle elsewhere.
#[cfg(all(unix, not(miri)))]
fn with_signals_blocked<R>(spawn: impl FnOnce() -> R) -> R {
    let [mut all, mut old] = [std::mem::MaybeUninit::zeroed(); 2];
    // SAFETY: it has room for a set.
    unsafe { libc::sigfillset(all.as_mut_ptr()) };
    // SAFETY: the first set has been filled in, and the second has room.
    let status = unsafe { libc::pthread_sigmask(libc::SIG_BLOCK, all.as_ptr(), old.as_mut_ptr()) };
    let outcome = spawn();
    if status == 0 {
        // SAFETY: the call above has filled it in.
        unsafe { libc::pthread_sigmask(libc::SIG_SETMASK, old.as_ptr(), std::ptr::null_mut()) };
    }
    outcome
}

#[cfg(not(all(unix, not(miri))))]
fn with_signals_blocked<R>(spawn: impl FnOnce() -> R) -> R {
    spawn()
}
