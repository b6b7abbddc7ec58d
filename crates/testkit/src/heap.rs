//! An allocator that counts.
//!
//! Tests run side by side, so most of them look only at what their own thread allocates.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::hint::black_box;
use std::ptr;
use std::sync::atomic::{AtomicIsize, Ordering::Relaxed};

/// One mebibyte.
pub const MIB: isize = 1 << 20;

static PROCESS_BYTES: AtomicIsize = AtomicIsize::new(0);
static PROCESS_PEAK: AtomicIsize = AtomicIsize::new(0);

thread_local! {
    static BYTES: Cell<isize> = const { Cell::new(0) };
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
    static LARGEST_GRANTED: Cell<usize> = const { Cell::new(usize::MAX) };
    static HOOK: Cell<Option<fn(Event)>> = const { Cell::new(None) };
}

/// What the allocator is about to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// Hand out this many bytes.
    Allocate(usize),
    /// Take a block back.
    Free,
}

/// The system allocator, counted. A binary that uses this module makes it the `#[global_allocator]`.
pub struct Counting;

// SAFETY: every block comes from `System` and goes back to it unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promise.
        grant(layout, || unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promise.
        grant(layout, || unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        report(Event::Free);
        count(-(layout.size() as isize));
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(block, layout) };
    }
}

fn grant(layout: Layout, allocate: impl FnOnce() -> *mut u8) -> *mut u8 {
    report(Event::Allocate(layout.size()));
    let block = if layout.size() > LARGEST_GRANTED.get() { ptr::null_mut() } else { allocate() };
    if !block.is_null() {
        ALLOCATIONS.set(ALLOCATIONS.get().wrapping_add(1));
        count(layout.size() as isize);
    }
    block
}

fn report(event: Event) {
    if let Some(hook) = HOOK.take() {
        hook(event);
        HOOK.set(Some(hook));
    }
}

fn count(bytes: isize) {
    BYTES.set(BYTES.get().wrapping_add(bytes));
    let held = PROCESS_BYTES.fetch_add(bytes, Relaxed) + bytes;
    if held > PROCESS_PEAK.load(Relaxed) {
        PROCESS_PEAK.fetch_max(held, Relaxed);
    }
}

/// The bytes that the whole process holds.
pub fn process_bytes() -> isize {
    assert_installed();
    PROCESS_BYTES.load(Relaxed)
}

/// Runs `f`, and returns with its answer the most by which the whole process grew at any allocation.
/// Two of these must not overlap.
pub fn peak_during<R>(f: impl FnOnce() -> R) -> (R, isize) {
    let before = process_bytes();
    PROCESS_PEAK.store(before, Relaxed);
    (f(), PROCESS_PEAK.load(Relaxed) - before)
}

/// Measures the calling thread's use of the heap from the moment it is made.
pub struct Meter {
    bytes: isize,
    allocations: usize,
}

impl Meter {
    /// Starts at zero.
    pub fn start() -> Self {
        assert_installed();
        Self { bytes: BYTES.get(), allocations: ALLOCATIONS.get() }
    }

    /// Bytes allocated, less bytes freed.
    pub fn bytes(&self) -> isize {
        BYTES.get().wrapping_sub(self.bytes)
    }

    /// Blocks allocated.
    pub fn allocations(&self) -> usize {
        ALLOCATIONS.get().wrapping_sub(self.allocations)
    }
}

/// Runs `f` while the calling thread is refused every block of more than `bytes`.
pub fn refusing_over<R>(bytes: usize, f: impl FnOnce() -> R) -> R {
    assert_installed();
    let before = LARGEST_GRANTED.replace(bytes);
    let result = f();
    LARGEST_GRANTED.set(before);
    result
}

/// Runs `f`, with `hook` inside each of the calling thread's calls to the allocator, apart from those
/// that `hook` itself makes. It must not panic.
pub fn with_hook<R>(hook: fn(Event), f: impl FnOnce() -> R) -> R {
    assert_installed();
    let before = HOOK.replace(Some(hook));
    let result = f();
    HOOK.set(before);
    result
}

fn assert_installed() {
    let before = ALLOCATIONS.get();
    drop(black_box(Box::new(0_u8)));
    assert_ne!(ALLOCATIONS.get(), before, "`heap::Counting` is not the global allocator");
}
