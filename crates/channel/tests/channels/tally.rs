//! Wakers with a `clone` of their own, which one made from `Wake` cannot have.
//!
//! Their tables are statics, so a clone is the same waker even under Miri.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::Pin;
use std::ptr;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::task::{Context, RawWaker, RawWakerVTable, Waker};

/// Polls a future that has to wait with a waker whose `clone` panics, and catches the panic.
#[track_caller]
pub fn poll_unclonable<F: Future>(future: &mut Pin<Box<F>>) {
    static TABLE: RawWakerVTable =
        RawWakerVTable::new(|_| panic!("this waker cannot be cloned"), drop, drop, drop);

    // SAFETY: the table's functions do not look at the pointer.
    let waker = unsafe { Waker::new(ptr::null(), &TABLE) };
    let poll = || future.as_mut().poll(&mut Context::from_waker(&waker)).is_ready();
    assert!(!catch_unwind(AssertUnwindSafe(poll)).unwrap_or(false));
}

#[derive(Default)]
pub struct Tally {
    clones: AtomicUsize,
    wakes: AtomicUsize,
}

impl Tally {
    pub fn waker(self: &Arc<Self>) -> Waker {
        // SAFETY: the waker owns one count of the `Arc`, as the table's functions expect.
        unsafe { Waker::new(Arc::into_raw(self.clone()).cast(), &TABLE) }
    }

    pub fn clones(&self) -> usize {
        self.clones.load(SeqCst)
    }

    pub fn wakes(&self) -> usize {
        self.wakes.load(SeqCst)
    }
}

static TABLE: RawWakerVTable = RawWakerVTable::new(clone, wake, wake_by_ref, release);

unsafe fn clone(data: *const ()) -> RawWaker {
    // SAFETY: the waker owns a count of this `Arc`.
    unsafe { &*data.cast::<Tally>() }.clones.fetch_add(1, SeqCst);
    // SAFETY: as above.
    unsafe { Arc::increment_strong_count(data.cast::<Tally>()) };
    RawWaker::new(data, &TABLE)
}

unsafe fn wake(data: *const ()) {
    // SAFETY: the waker gives up its count of this `Arc`.
    unsafe { Arc::from_raw(data.cast::<Tally>()) }.wakes.fetch_add(1, SeqCst);
}

unsafe fn wake_by_ref(data: *const ()) {
    // SAFETY: the waker owns a count of this `Arc`.
    unsafe { &*data.cast::<Tally>() }.wakes.fetch_add(1, SeqCst);
}

unsafe fn release(data: *const ()) {
    // SAFETY: the waker gives up its count of this `Arc`.
    unsafe { Arc::decrement_strong_count(data.cast::<Tally>()) };
}
