//! Deliberate faults, which `cargo xtask sanitize` compiles and expects each sanitizer to catch.
//!
//! They are tests, so that they run under the same harness and suppressions as the real ones.

use std::cell::UnsafeCell;
use std::hint::black_box;
use std::sync::Arc;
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

fn hand_over(publish: Ordering) {
    let slot = Arc::new(Slot::default());
    let shared = Arc::clone(&slot);
    let producer = thread::spawn(move || {
        // SAFETY: the consumer waits for `full`.
        unsafe { *shared.value.get() = 7 };
        shared.full.store(true, publish);
    });
    while !slot.full.load(Acquire) {
        thread::yield_now();
    }
    // SAFETY: the write is over, if `publish` is `Release`.
    assert_eq!(unsafe { *slot.value.get() }, 7);
    producer.join().unwrap();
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
