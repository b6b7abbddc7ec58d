//! Hazard pointers, from haphazard.
//!
//! Making or dropping a hazard pointer takes a spin lock inside that library, so each thread makes
//! three on its first call and keeps them until it exits. They stay on their nodes between calls:
//! a call that meets the same node again needs no fence.

use std::cell::Cell;
use std::mem::ManuallyDrop;

use haphazard::{Domain, HazardPointer};
use ringway_primitives::sync::Ordering::{Acquire, SeqCst};
use ringway_primitives::sync::{AtomicPtr, fence, thread_local};

use super::{End, Guard, RECLAIM_BYTES};

/// What a small node counts for, so that no scan has hundreds to free within one call.
const LEAST_CHARGE: usize = 256;

/// A domain of our own, so that a reclaiming call runs no other library's destructors.
struct Family;

#[cfg(not(loom))]
static DOMAIN: Domain<Family> = Domain::new(&Family);
#[cfg(loom)]
loom::lazy_static! {
    static ref DOMAIN: Domain<Family> = Domain::new(&Family);
}

// Between calls, the thread's hazards wait here. A call that finds none, because it is the first, is
// nested in another, or runs after this has been destroyed, makes its own.
#[cfg(not(loom))]
thread_local!(static IDLE: Cell<Option<Box<Hazards>>> = const { Cell::new(None) });
#[cfg(loom)]
thread_local!(static IDLE: Cell<Option<Box<Hazards>>> = Cell::new(None));

#[cfg(not(loom))]
type Pointer = HazardPointer<'static, Family>;
/// Loom drops its statics before its thread-locals, so there the pointers are never given back.
#[cfg(loom)]
type Pointer = ManuallyDrop<HazardPointer<'static, Family>>;

#[repr(align(64))]
struct Hazards {
    /// For each end, a pointer and the address on which it has been set and fenced.
    ends: [(Pointer, usize); 2],
    announced: Pointer,
    retired_bytes: usize,
}

impl Hazards {
    #[cold]
    fn new() -> Box<Self> {
        let pointer = || HazardPointer::new_in_domain(&DOMAIN);
        #[cfg(loom)]
        let pointer = || ManuallyDrop::new(pointer());
        let ends = [(pointer(), 0), (pointer(), 0)];
        Box::new(Self { ends, announced: pointer(), retired_bytes: 0 })
    }
}

pub(crate) struct HazardGuard(ManuallyDrop<Box<Hazards>>);

// SAFETY: haphazard frees no node that a visible hazard points to, and the methods make ours visible.
unsafe impl Guard for HazardGuard {
    #[inline]
    fn enter() -> Self {
        let idle = IDLE.try_with(Cell::take).ok().flatten();
        Self(ManuallyDrop::new(idle.unwrap_or_else(Hazards::new)))
    }

    #[inline]
    fn protect<N>(&mut self, end: End, source: &AtomicPtr<N>) -> *mut N {
        let (pointer, fenced) = &mut self.0.ends[end as usize];
        loop {
            // Acquire: pairs with the exchange that put the node in `source`.
            let node = source.load(Acquire);
            if node.addr() == *fenced {
                return node;
            }
            pointer.protect_raw(node);
            // SeqCst: pairs with the fence before haphazard's scan. Either the scan sees this
            // hazard, or the next load sees that the node has left `source`.
            fence(SeqCst);
            *fenced = node.addr();
        }
    }

    #[inline]
    fn announce<N>(&mut self, node: *mut N) {
        self.0.announced.protect_raw(node);
    }

    #[inline]
    unsafe fn retire<N: Send>(&mut self, node: *mut N, bytes: usize) {
        // SAFETY: the node is a box that no new hazard can be validated on, and is retired once.
        unsafe { DOMAIN.retire_ptr::<N, Box<N>>(node) };
        // The library counts nodes, not bytes: left alone, it would keep a thousand segments.
        self.0.retired_bytes += bytes.max(LEAST_CHARGE);
        if self.0.retired_bytes > RECLAIM_BYTES {
            self.0.retired_bytes = 0;
            DOMAIN.eager_reclaim();
        }
    }
}

impl Drop for HazardGuard {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: the field is not used again.
        let hazards = unsafe { ManuallyDrop::take(&mut self.0) };
        let _ = IDLE.try_with(|idle| idle.set(Some(hazards)));
    }
}
