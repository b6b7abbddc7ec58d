//! Retired nodes, and the scans that free them.
//!
//! ```text
//!  retire --> one lock-free stack --enough bytes--> the first lane that is free --> scan, free
//! ```
//!
//! A lane is a haphazard domain that one thread uses at a time, so its scan is bounded by what that
//! thread put in. Nobody waits for a lane: a thread that finds one taken tries the next, and if all
//! are taken leaves the nodes on the stack. Every hazard is set in every lane. The domains are our
//! own, so a scan runs no other library's destructors.

use std::ops::Deref;
use std::ptr::{self, NonNull};
use std::sync::atomic::AtomicUsize;

use haphazard::raw::Pointer;
use haphazard::{Domain, HazardPointer};
use ringway_primitives::sync::Ordering::{Acquire, Relaxed, Release};
use ringway_primitives::sync::{AtomicBool, AtomicPtr};
use ringway_primitives::{CachePadded, const_fn};

use crate::reclaim::{RECLAIM_BYTES, Retired};

/// Freeing goes on while fewer threads than this are paused in a scan.
const LANES: usize = if cfg!(loom) { 2 } else { 3 };

/// A scan reads every thread's hazards. So that its cost for each item does not grow with their number,
/// each crowd of this many threads lets so many more bytes gather first.
const CROWD: usize = 16;
const BYTES_A_CROWD: usize = 8 * 1024;

struct Family;

struct Lane {
    domain: Domain<Family>,
    is_taken: AtomicBool,
    /// How many nodes its last scan found protected.
    kept: AtomicUsize,
}

/// The counts are hints that order nothing, so they bypass the shim.
struct Garbage {
    stack: AtomicPtr<Retired>,
    bytes: AtomicUsize,
    threads: AtomicUsize,
    lanes: [CachePadded<Lane>; LANES],
}

#[cfg(not(loom))]
static GARBAGE: Garbage = Garbage::new([const { Lane::new() }; LANES]);
#[cfg(loom)]
loom::lazy_static! {
    static ref GARBAGE: Garbage = Garbage::new([(); LANES].map(|()| Lane::new()));
}

impl Garbage {
    const_fn! {
        const fn new(lanes: [CachePadded<Lane>; LANES]) -> Self {
            let (bytes, threads) = (AtomicUsize::new(0), AtomicUsize::new(0));
            Self { stack: AtomicPtr::new(ptr::null_mut()), bytes, threads, lanes }
        }
    }
}

impl Lane {
    const_fn! {
        const fn new() -> CachePadded<Self> {
            let (is_taken, kept) = (AtomicBool::new(false), AtomicUsize::new(0));
            CachePadded(Self { domain: Domain::new(&Family), is_taken, kept })
        }
    }

    /// Adds what is on the stack, and frees all that nobody protects. Returns `false` if it is taken.
    fn try_scan(&self) -> bool {
        // Acquire: pairs with the store below.
        if self.is_taken.swap(true, Acquire) {
            return false;
        }
        GARBAGE.bytes.store(0, Relaxed);
        let mut kept = self.kept.load(Relaxed);
        // Acquire: pairs with the exchange in `retire`, for the nodes and for their unlinking.
        let mut next = GARBAGE.stack.swap(ptr::null_mut(), Acquire);
        while let Some(node) = NonNull::new(next) {
            // SAFETY: a node stays until it has been through a scan.
            next = unsafe { node.as_ref() }.next();
            // SAFETY: no new hazard can be validated on the node, and it is retired once.
            kept = kept + 1 - unsafe { self.domain.retire_ptr::<_, Doomed>(node.as_ptr()) };
        }
        self.kept.store(kept - self.domain.eager_reclaim(), Relaxed);
        // Release: pairs with the swap above.
        self.is_taken.store(false, Release);
        true
    }
}

/// # Safety
///
/// As for [`Guard::retire`](crate::reclaim::Guard::retire).
pub(super) unsafe fn retire(node: NonNull<Retired>, bytes: usize) {
    let mut top = GARBAGE.stack.load(Relaxed);
    loop {
        // SAFETY: the node is ours until it is on the stack.
        unsafe { node.as_ref() }.set_next(top);
        // Release: pairs with the swap in `try_scan`.
        match GARBAGE.stack.compare_exchange(top, node.as_ptr(), Release, Relaxed) {
            Ok(_) => break,
            Err(now) => top = now,
        }
    }
    let enough = RECLAIM_BYTES + GARBAGE.threads.load(Relaxed) / CROWD * BYTES_A_CROWD;
    if GARBAGE.bytes.fetch_add(bytes, Relaxed).saturating_add(bytes) > enough {
        let mut has_scanned = false;
        for lane in &GARBAGE.lanes {
            if !has_scanned || lane.kept.load(Relaxed) > 0 {
                has_scanned |= lane.try_scan();
            }
        }
    }
}

/// One hazard, in every lane. It is never dropped, since giving a pointer back takes haphazard's lock.
/// With none ever given back, making one takes no lock either.
pub(super) struct Hazard([HazardPointer<'static, Family>; LANES]);

impl Hazard {
    /// The hazards of one more thread.
    pub(super) fn for_a_thread<const N: usize>() -> [Self; N] {
        GARBAGE.threads.fetch_add(1, Relaxed);
        let new = |lane: &'static CachePadded<Lane>| HazardPointer::new_in_domain(&lane.domain);
        [(); N].map(|()| Self(GARBAGE.lanes.each_ref().map(new)))
    }

    #[inline(always)]
    pub(super) fn set(&mut self, node: *mut Retired) {
        self.0.iter_mut().for_each(|pointer| pointer.protect_raw(node));
    }

    #[inline]
    pub(super) fn clear(&mut self) {
        self.0.iter_mut().for_each(HazardPointer::reset_protection);
    }
}

/// How haphazard holds a node in order to free it.
struct Doomed(NonNull<Retired>);

// SAFETY: the pointer is handed over unchanged, and stays valid until this is dropped.
unsafe impl Pointer<Retired> for Doomed {
    fn into_raw(self) -> *mut Retired {
        std::mem::ManuallyDrop::new(self).0.as_ptr()
    }

    unsafe fn from_raw(node: *mut Retired) -> Self {
        // SAFETY: it is one that `try_scan` retired.
        Self(unsafe { NonNull::new_unchecked(node) })
    }
}

impl Deref for Doomed {
    type Target = Retired;

    fn deref(&self) -> &Retired {
        // SAFETY: the node stays until this is dropped.
        unsafe { self.0.as_ref() }
    }
}

impl Drop for Doomed {
    fn drop(&mut self) {
        // SAFETY: haphazard makes one only when no hazard points to the node.
        unsafe { Retired::free(self.0) };
    }
}
