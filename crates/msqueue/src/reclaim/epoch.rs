//! Epochs, from crossbeam-epoch. A call stays pinned throughout, which protects every node.

use std::ptr::NonNull;

use crossbeam_epoch::{Collector, LocalHandle};
use ringway_primitives::sync::Ordering::Acquire;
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

/// Marks a queue on epochs.
pub struct EpochGuard(crossbeam_epoch::Guard);

// SAFETY: nothing that is retired while a thread is pinned is freed until it unpins.
unsafe impl Guard for EpochGuard {
    #[inline]
    fn enter() -> Self {
        // A call that runs after the thread's handle has been destroyed registers one of its own.
        Self(HANDLE.try_with(LocalHandle::pin).unwrap_or_else(|_| COLLECTOR.register().pin()))
    }

    #[inline]
    fn protect<N>(&mut self, _: End, source: &AtomicPtr<N>) -> *mut N {
        // Acquire: pairs with the exchange that put the node in `source`.
        source.load(Acquire)
    }

    #[inline]
    fn announce<N>(&mut self, _: *mut N) {}

    #[inline]
    unsafe fn retire(&mut self, node: NonNull<Retired>, bytes: usize) {
        // SAFETY: the closure runs once nobody can reach the node.
        let free = move || unsafe { Retired::free(node) };
        // SAFETY: any thread may free a node, at any time.
        unsafe { self.0.defer_unchecked(free) };
        // The library counts nodes, not bytes: left alone, it would keep 64 segments a thread.
        if bytes > RECLAIM_BYTES {
            self.0.flush();
        }
    }
}
