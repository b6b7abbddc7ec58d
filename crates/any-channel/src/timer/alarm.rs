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
pub(crate) struct Alarm(Option<(&'static Clock, Key)>);

impl Alarm {
    /// # Panics
    ///
    /// If the thread has to be started, and cannot be.
    pub(super) fn set(&mut self, due: Instant, waker: &Waker) {
        self.cancel();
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
        self.0 = Some((clock, key));
        if alarms.next_look.is_none_or(|look| due < look) {
            alarms.next_look = Some(due);
            clock.earlier.notify_one();
        }
    }

    #[inline]
    pub(super) fn cancel(&mut self) {
        if let Some((clock, key)) = self.0.take() {
            clock.remove(key);
        }
    }
}

impl Drop for Alarm {
    #[inline]
    fn drop(&mut self) {
        self.cancel();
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
/// means to handle elsewhere. On a system that is not listed here it gets the caller's mask.
fn with_signals_blocked<R>(spawn: impl FnOnce() -> R) -> R {
    #[cfg(all(
        not(miri),
        any(
            target_os = "linux",
            target_os = "android",
            target_os = "freebsd",
            target_os = "illumos",
            target_vendor = "apple",
        )
    ))]
    let _restore = {
        use std::ffi::c_int;

        /// At least the size and alignment of a `sigset_t`.
        type Set = [u64; 16];

        unsafe extern "C" {
            safe fn sigfillset(set: &mut Set) -> c_int;
            safe fn pthread_sigmask(how: c_int, set: &Set, old: Option<&mut Set>) -> c_int;
        }

        const SIG_SETMASK: c_int = match cfg!(any(target_os = "linux", target_os = "android")) {
            true if cfg!(any(target_arch = "sparc", target_arch = "sparc64")) => 4,
            true if !cfg!(any(target_arch = "mips", target_arch = "mips64")) => 2,
            _ => 3,
        };

        struct Restore(Set);

        impl Drop for Restore {
            fn drop(&mut self) {
                pthread_sigmask(SIG_SETMASK, &self.0, None);
            }
        }

        let [mut all, mut old] = [Set::default(); 2];
        sigfillset(&mut all);
        (pthread_sigmask(SIG_SETMASK, &all, Some(&mut old)) == 0).then(|| Restore(old))
    };
    spawn()
}
