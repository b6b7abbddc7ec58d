//! The system allocator, with counters that run only while a workload asks for them.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicBool, AtomicIsize, AtomicUsize, Ordering::Relaxed};

use anyhow::{Result, ensure};

use crate::threads::Alone;

static COUNTING: Alone<AtomicBool> = Alone(AtomicBool::new(false));
static LIVE: AtomicIsize = AtomicIsize::new(0);
static PEAK: AtomicIsize = AtomicIsize::new(0);
static CALLS: AtomicUsize = AtomicUsize::new(0);

/// Install this as the global allocator. Outside a [`Meter`] it costs one load of a constant flag.
pub struct Metered;

#[inline]
fn note(bytes: isize) {
    if COUNTING.0.load(Relaxed) {
        PEAK.fetch_max(LIVE.fetch_add(bytes, Relaxed) + bytes, Relaxed);
        CALLS.fetch_add(usize::from(bytes > 0), Relaxed);
    }
}

// SAFETY: every call is passed on to `System` unchanged, and `note` does not allocate.
unsafe impl GlobalAlloc for Metered {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        note(layout.size() as isize);
        // SAFETY: the caller keeps the same contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        note(layout.size() as isize);
        // SAFETY: the caller keeps the same contract.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        note(size as isize - layout.size() as isize);
        // SAFETY: the caller keeps the same contract, and `block` came from `System`.
        unsafe { System.realloc(block, layout, size) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        note(-(layout.size() as isize));
        // SAFETY: the caller keeps the same contract, and `block` came from `System`.
        unsafe { System.dealloc(block, layout) }
    }
}

/// Counts the whole process's use of the heap for as long as it lives.
pub(crate) struct Meter(());

impl Meter {
    pub fn start() -> Result<Self> {
        COUNTING.0.store(true, Relaxed);
        let meter = Self(());
        CALLS.store(0, Relaxed);
        drop(std::hint::black_box(Box::new(0_u8)));
        ensure!(CALLS.swap(0, Relaxed) > 0, "`Metered` is not the global allocator");
        LIVE.store(0, Relaxed);
        PEAK.store(0, Relaxed);
        Ok(meter)
    }

    /// Bytes allocated since the start and not yet freed.
    pub fn live(&self) -> f64 {
        LIVE.load(Relaxed).max(0) as f64
    }

    /// The most that [`live`](Self::live) has been.
    pub fn peak(&self) -> f64 {
        PEAK.load(Relaxed) as f64
    }

    pub fn allocations(&self) -> f64 {
        CALLS.load(Relaxed) as f64
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        COUNTING.0.store(false, Relaxed);
    }
}
