//! Epochs, from crossbeam-epoch. A call stays pinned throughout, which protects every node.
//!
//! A thread that is descheduled inside a call stops all freeing, and with more threads than cores some
//! always are. So threads that find much garbage waiting yield, outside their pins, to let those finish.

use std::cell::Cell;
use std::ptr::NonNull;
use std::sync::atomic::AtomicUsize;

use crossbeam_epoch::{Collector, LocalHandle};
use ringway_primitives::sync::Ordering::{Acquire, Relaxed};
use ringway_primitives::sync::{AtomicPtr, thread_local};

use super::{End, Guard, RECLAIM_BYTES, Retired};

// A collector of our own, so that a call runs no other library's destructors, and no other library's
// pin holds our memory.
#[cfg(not(loom))]
static COLLECTOR: std::sync::LazyLock<Collector> = std::sync::LazyLock::new(Collector::new);
#[cfg(loom)]
loom::lazy_static! {
    static ref COLLECTOR: Collector = Collector::new();
}

thread_local!(static HANDLE: LocalHandle = COLLECTOR.register());

/// The bytes that wait to be freed. A hint that orders nothing, so it bypasses the shim.
static GARBAGE: AtomicUsize = AtomicUsize::new(0);
const MUCH_GARBAGE: usize = 256 * 1024;

// What the thread has retired since it last asked for a collection.
std::thread_local!(static UNCOUNTED: Cell<usize> = const { Cell::new(0) });

/// Marks a queue on epochs.
pub struct EpochGuard {
    pin: crossbeam_epoch::Guard,
    /// Dropped after the pin.
    then: Option<YieldOnDrop>,
}

struct YieldOnDrop;

impl Drop for YieldOnDrop {
    fn drop(&mut self) {
        std::thread::yield_now();
    }
}

impl EpochGuard {
    /// Frees what can be freed, and counts `bytes` as garbage until this thread's nodes are.
    #[cold]
    fn collect(&mut self, bytes: usize) {
        if GARBAGE.fetch_add(bytes, Relaxed) > MUCH_GARBAGE {
            self.then.get_or_insert_with(|| YieldOnDrop);
        }
        self.pin.defer(move || GARBAGE.fetch_sub(bytes, Relaxed));
        self.pin.flush();
    }
}

// SAFETY: nothing that is retired while a thread is pinned is freed until it unpins.
unsafe impl Guard for EpochGuard {
    #[inline]
    fn enter() -> Self {
        // A call that runs after the thread's handle has been destroyed registers one of its own.
        let pin = HANDLE.try_with(LocalHandle::pin).unwrap_or_else(|_| COLLECTOR.register().pin());
        Self { pin, then: None }
    }

    #[inline]
    fn protect<N>(&mut self, _: End, source: &AtomicPtr<N>) -> *mut N {
        // Acquire: pairs with the exchange that put the node in `source`.
        source.load(Acquire)
    }

    #[inline]
    fn announce<N>(&mut self, _: *mut N) {}

    #[inline]
    unsafe fn retire(&mut self, node: NonNull<Retired>, bytes: usize, _: bool) {
        // SAFETY: the closure runs once nobody can reach the node.
        let free = move || unsafe { Retired::free(node) };
        // SAFETY: any thread may free a node, at any time.
        unsafe { self.pin.defer_unchecked(free) };
        // The library counts nodes, not bytes: left alone, it would keep 64 segments a thread.
        match UNCOUNTED.take() + bytes {
            bytes if bytes > RECLAIM_BYTES => self.collect(bytes),
            bytes => UNCOUNTED.set(bytes),
        }
    }
}
