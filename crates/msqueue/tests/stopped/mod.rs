//! Traffic beside threads that are stopped in scans.

use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{PoisonError, RwLock};
use std::thread;

use ringway_msqueue::Queue;
use ringway_primitives::pause::Backoff;
use ringway_testkit::heap::{self, Event, Meter};

/// Passes `items` through a new queue, and returns the most bytes that it and the garbage came to.
pub fn traffic(items: usize) -> isize {
    let (meter, queue) = (Meter::start(), Queue::new());
    let passes = (0..items).map(|item| {
        queue.push(item);
        assert_eq!(queue.pop(), Some(item));
        meter.bytes()
    });
    passes.max().unwrap_or(0)
}

/// Runs `others` while `count` threads are each stopped inside a `dealloc` of a scan.
pub fn while_freeing<R>(count: usize, others: impl FnOnce() -> R) -> R {
    static GATE: RwLock<()> = RwLock::new(());
    static STOPPED: AtomicUsize = AtomicUsize::new(0);
    thread_local!(static HAS_STOPPED: Cell<bool> = const { Cell::new(false) });

    fn stop_once(event: Event) {
        if event == Event::Free && !HAS_STOPPED.replace(true) {
            STOPPED.fetch_add(1, Relaxed);
            drop(GATE.read());
        }
    }

    // Nothing but a scan frees memory in these calls.
    let victim = || {
        let queue = Queue::new();
        heap::with_hook(stop_once, || {
            while !HAS_STOPPED.get() {
                queue.push(0);
                queue.pop();
            }
        });
    };
    STOPPED.store(0, Relaxed);
    thread::scope(|scope| {
        let _shut = GATE.write().unwrap_or_else(PoisonError::into_inner);
        for started in 1..=count {
            scope.spawn(victim);
            Backoff::until(|| STOPPED.load(Relaxed) == started);
        }
        others()
    })
}
