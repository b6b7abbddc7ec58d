//! Hazard pointers, from haphazard.
//!
//! A thread keeps three, which stay on their nodes between calls: a call that meets the same node
//! again needs no fence. Left to itself, that library spins on a lock to hand out a pointer, and lets
//! one thread's scan keep another's going. [`pool`] and [`domain`] deal with those.

mod domain;
mod pool;

use std::ptr::NonNull;

use ringway_primitives::cold_path;
use ringway_primitives::sync::Ordering::{Acquire, SeqCst};
use ringway_primitives::sync::{AtomicPtr, fence};

use self::pool::Lease;
use super::{End, Guard, Retired};

/// Marks a queue on hazard pointers.
pub struct HazardGuard(Lease);

// SAFETY: haphazard frees no node that a visible hazard points to, and the methods make ours visible.
unsafe impl Guard for HazardGuard {
    #[inline(always)]
    fn enter() -> Self {
        Self(Lease::own().unwrap_or_else(Lease::from_pool))
    }

    #[inline(always)]
    fn try_enter() -> Option<Self> {
        Lease::own().map(Self)
    }

    #[inline(always)]
    fn try_protect<N>(&mut self, end: End, source: &AtomicPtr<N>) -> Result<*mut N, *mut N> {
        let (_, fenced) = self.0.hazards().ends[end as usize];
        // Acquire: pairs with the exchange that put the node in `source`.
        let node = source.load(Acquire);
        if node.addr() == fenced { Ok(node) } else { Err(node) }
    }

    #[inline(always)]
    fn protect<N>(&mut self, end: End, source: &AtomicPtr<N>) -> *mut N {
        loop {
            let node = match self.try_protect(end, source) {
                Ok(protected) => return protected,
                Err(unprotected) => unprotected,
            };
            cold_path();
            let (pointer, fenced) = &mut self.0.hazards().ends[end as usize];
            pointer.protect_raw(node);
            // SeqCst: pairs with the fence before haphazard's scan. Either the scan sees this
            // hazard, or the next load sees that the node has left `source`.
            fence(SeqCst);
            *fenced = node.addr();
        }
    }

    #[inline]
    fn announce<N>(&mut self, node: *mut N) {
        self.0.hazards().announced.protect_raw(node);
    }

    #[inline]
    unsafe fn retire(&mut self, node: NonNull<Retired>, bytes: usize, may_yield: bool) {
        for (pointer, fenced) in &mut self.0.hazards().ends {
            if *fenced == node.addr().get() {
                pointer.reset_protection();
                *fenced = 0;
            }
        }
        // SAFETY: the caller's promise.
        unsafe { domain::retire(node, bytes, may_yield) };
    }
}
