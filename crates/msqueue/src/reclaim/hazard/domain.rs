//! The haphazard domain, and the retired nodes on their way through it.
//!
//! ```text
//!  retire --> one lock-free stack --a batch--> the thread that filled it: scan, free
//! ```
//!
//! Invariant: whoever completes a batch frees it, whatever other threads are doing. So the garbage is
//! one batch on the stack, one for each thread that is in a scan, and what hazards protect.
//!
//! Nodes enter the domain only at a scan, because haphazard repeats one for as long as new nodes
//! arrive. It also repeats one for as long as the domain has too many, those of paused threads
//! included. So a batch is a share of the room that is left, and shrinks as threads pause in scans.

use std::iter::successors;
use std::ops::Deref;
use std::ptr::{self, NonNull};
use std::sync::atomic::AtomicUsize;

use haphazard::Domain;
use haphazard::raw::Pointer;
use ringway_primitives::sync::AtomicPtr;
use ringway_primitives::sync::Ordering::{Acquire, Relaxed, Release};
use ringway_primitives::{CachePadded, const_fn};

use crate::reclaim::{RECLAIM_BYTES, Retired};

/// A scan reads every thread's hazards. So that its cost for each item does not grow with their number,
/// each crowd of this many threads adds so many bytes to a batch.
const CROWD: usize = 16;
const BYTES_A_CROWD: usize = 8 * 1024;

/// The domain is our own, so that a scan runs no other library's destructors.
pub(super) struct Family;

pub(super) type HazardPointer = haphazard::HazardPointer<'static, Family>;

/// The counts are hints that order nothing, so they bypass the shim.
struct Garbage {
    stack: AtomicPtr<Retired>,
    /// What the nodes on the stack count for.
    stacked_bytes: AtomicUsize,
    /// How many nodes have left the stack and are not yet freed.
    in_domain: AtomicUsize,
    threads: AtomicUsize,
    domain: CachePadded<Domain<Family>>,
}

#[cfg(not(loom))]
static GARBAGE: Garbage = Garbage::new();
#[cfg(loom)]
loom::lazy_static! {
    static ref GARBAGE: Garbage = Garbage::new();
}

/// The hazard pointers of one more thread. They must never be dropped, since giving one back takes
/// haphazard's lock. With none ever given back, making one takes no lock either.
pub(super) fn hazards_for_a_thread() -> [HazardPointer; 3] {
    GARBAGE.threads.fetch_add(1, Relaxed);
    [(); 3].map(|()| HazardPointer::new_in_domain(&GARBAGE.domain))
}

/// # Safety
///
/// As for [`Guard::retire`](crate::reclaim::Guard::retire).
pub(super) unsafe fn retire(node: NonNull<Retired>, bytes: usize, may_yield: bool) {
    let mut top = GARBAGE.stack.load(Relaxed);
    loop {
        // SAFETY: the node is ours until it is on the stack.
        unsafe { node.as_ref() }.set_next(top);
        // Release: pairs with the swap in `scan`.
        match GARBAGE.stack.compare_exchange(top, node.as_ptr(), Release, Relaxed) {
            Ok(_) => break,
            Err(now) => top = now,
        }
    }
    // A small node counts for more than its size, so that one sum keeps both limits.
    let (most_bytes, most_nodes) = GARBAGE.batch_limits();
    let bytes = bytes.max(most_bytes / most_nodes);
    if GARBAGE.stacked_bytes.fetch_add(bytes, Relaxed).saturating_add(bytes) >= most_bytes {
        GARBAGE.scan();
        // Small batches mean more time in scans, and so yet more threads descheduled in one. Giving up
        // the core here breaks that circle. A segment has items enough to pay for any scan.
        if may_yield && GARBAGE.in_domain.load(Relaxed) > GARBAGE.haphazard_limit() / 2 {
            std::thread::yield_now();
        }
    }
}

impl Garbage {
    const_fn! {
        const fn new() -> Self {
            Self {
                stack: AtomicPtr::new(ptr::null_mut()),
                stacked_bytes: AtomicUsize::new(0),
                in_domain: AtomicUsize::new(0),
                threads: AtomicUsize::new(0),
                domain: CachePadded(Domain::new(&Family)),
            }
        }
    }

    /// With more nodes than this haphazard spins: 1000, or two for each hazard pointer.
    fn haphazard_limit(&self) -> usize {
        1000.max(6 * self.threads.load(Relaxed))
    }

    /// How many bytes, or how many nodes, make a batch.
    fn batch_limits(&self) -> (usize, usize) {
        // The last quarter is left for batches of one.
        let room = (self.haphazard_limit() / 4 * 3).saturating_sub(self.in_domain.load(Relaxed));
        let threads = self.threads.load(Relaxed);
        (RECLAIM_BYTES + threads / CROWD * BYTES_A_CROWD, room / 4 + 1)
    }

    /// Moves the stack into the domain, and frees all there that nobody protects.
    #[cold]
    fn scan(&self) {
        self.stacked_bytes.store(0, Relaxed);
        // Acquire: pairs with the exchange in `retire`, for the nodes and for their unlinking.
        let top = NonNull::new(self.stack.swap(ptr::null_mut(), Acquire));
        // SAFETY: it is called only on nodes of the batch that are not yet in the domain.
        let below = |node: &NonNull<Retired>| NonNull::new(unsafe { node.as_ref() }.next());
        self.in_domain.fetch_add(successors(top, below).count(), Relaxed);
        let (mut next, mut freed) = (top, 0);
        while let Some(node) = next {
            next = below(&node);
            // SAFETY: no new hazard can be validated on the node, and it is retired once.
            freed += unsafe { self.domain.retire_ptr::<_, RetiredBox>(node.as_ptr()) };
        }
        freed += self.domain.eager_reclaim();
        self.in_domain.fetch_sub(freed, Relaxed);
    }
}

/// How haphazard holds a node in order to free it.
struct RetiredBox(NonNull<Retired>);

// SAFETY: the pointer is handed over unchanged, and stays valid until this is dropped.
unsafe impl Pointer<Retired> for RetiredBox {
    fn into_raw(self) -> *mut Retired {
        std::mem::ManuallyDrop::new(self).0.as_ptr()
    }

    unsafe fn from_raw(node: *mut Retired) -> Self {
        // SAFETY: it is one that `scan` retired.
        Self(unsafe { NonNull::new_unchecked(node) })
    }
}

impl Deref for RetiredBox {
    type Target = Retired;

    fn deref(&self) -> &Retired {
        // SAFETY: the node stays until this is dropped.
        unsafe { self.0.as_ref() }
    }
}

impl Drop for RetiredBox {
    fn drop(&mut self) {
        // SAFETY: haphazard makes one only when no hazard points to the node.
        unsafe { Retired::free(self.0) };
    }
}
