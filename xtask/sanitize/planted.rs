//! Deliberate faults, which `cargo xtask sanitize` compiles and expects each sanitizer to catch.
//!
//! They are tests, so that they run under the same harness and suppressions as the real ones.

use std::cell::UnsafeCell;
use std::hint::black_box;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::{self, Acquire, Relaxed, Release};
use std::thread;

/// A queue of one slot.
#[derive(Default)]
struct Slot {
    value: UnsafeCell<u64>,
    full: AtomicBool,
}

// SAFETY: `full` guards `value`, provided that it is published with `Release`.
unsafe impl Sync for Slot {}

impl Slot {
    fn value(&self) -> *mut u64 {
        self.value.get()
    }
}

fn hand_over(publish: Ordering) {
    let mut slot = Slot::default();
    let shared = &slot;
    thread::scope(|scope| {
        let producer = scope.spawn(|| {
            // SAFETY: the consumer waits for `full`.
            unsafe { *shared.value() = 7 };
            shared.full.store(true, publish);
        });
        let consumer = scope.spawn(|| {
            while !shared.full.load(Acquire) {
                thread::yield_now();
            }
            // SAFETY: the producer's write is over, if `publish` is `Release`.
            unsafe { *shared.value() += 1 };
        });
        producer.join().and(consumer.join()).unwrap();
    });
    assert_eq!(*slot.value.get_mut(), 8);
}

#[test]
fn sound() {
    hand_over(Release);
}

#[test]
fn race() {
    hand_over(Relaxed);
}

#[test]
fn leak() {
    // Many, since a stale register or stack slot can keep one block reachable.
    for _ in 0..100 {
        black_box(Box::into_raw(Box::new([0_u8; 64])));
    }
}

#[test]
fn use_after_free() {
    let node = Box::new(7_u64);
    let stale = black_box(&raw const *node);
    drop(node);
    // SAFETY: none. This is the fault.
    black_box(unsafe { stale.read() });
}
