//! The list of blocks.
//!
//! ```text
//!  oldest        head block                  tail block
//!    v               v                           v
//! [drained] <-> [ . . x x ] <-> [ x x x x ] <-> [ x x . . ]        spare: [ . . . . ]
//!                     ^ head                          ^ tail
//! ```
//!
//! A producer claims a position first and looks for its block afterwards, starting from the tail
//! block. Invariant: a block is freed only after the consumer has taken the item of every producer
//! that could have reached it. No hazard pointers are needed, for two reasons:
//!
//! - Blocks from the producer's own on cannot go before it publishes, so it can walk back freely.
//! - Whoever moves the tail block on notes the tail position in the old one. Later claims start
//!   further on, so the old block is safe to free once `head` reaches that position. Blocks are
//!   freed in order, which covers a walk forwards.

use alloc::boxed::Box;
use core::cell::Cell;
use core::panic::{RefUnwindSafe, UnwindSafe};
use core::ptr;

use ringway_primitives::seq::{self, AtomicSeq};
use ringway_primitives::sync::AtomicPtr;
use ringway_primitives::sync::Ordering::{AcqRel, Relaxed, SeqCst};
use ringway_primitives::{CachePadded, Pacer, drop_all};
use ringway_ring_core::Patience;

use super::block::Block;

pub(crate) struct List<T> {
    pub(super) head: CachePadded<Head<T>>,
    pub(super) tail: CachePadded<Tail<T>>,
    /// An unwritten block, or null.
    spare: AtomicPtr<Block<T>>,
}

/// The consumer's side. Producers read only `position`, for `len`.
pub(super) struct Head<T> {
    pub(super) position: AtomicSeq,
    /// The block of the last item taken.
    pub(super) block: Cell<*mut Block<T>>,
    pub(super) oldest: Cell<*mut Block<T>>,
    pub(super) pacer: Pacer,
}

pub(super) struct Tail<T> {
    pub(super) position: AtomicSeq,
    pub(super) block: AtomicPtr<Block<T>>,
}

// SAFETY: the list owns its blocks and their items.
unsafe impl<T: Send> Send for List<T> {}
// SAFETY: each item passes to one thread, and only the consumer's unsafe calls touch the cells.
unsafe impl<T: Send> Sync for List<T> {}

// No user code runs inside a call, so a panic leaves the list whole.
impl<T> UnwindSafe for List<T> {}
impl<T> RefUnwindSafe for List<T> {}

impl<T> List<T> {
    pub(crate) fn new() -> Self {
        let origin = seq::origin(3);
        let block = Box::into_raw(Block::new(origin));
        Self {
            head: CachePadded(Head {
                position: AtomicSeq::new(origin),
                block: Cell::new(block),
                oldest: Cell::new(block),
                pacer: Pacer::new(origin),
            }),
            tail: CachePadded(Tail {
                position: AtomicSeq::new(origin),
                block: AtomicPtr::new(block),
            }),
            spare: AtomicPtr::new(ptr::null_mut()),
        }
    }

    pub(crate) fn len(&self) -> usize {
        let tail = self.observe_tail();
        seq::lead(self.head.position.load(Relaxed), tail)
    }

    pub(crate) fn is_empty(&self) -> bool {
        !seq::precedes(self.head.position.load(Relaxed), self.observe_tail())
    }

    /// The tail position, for an answer that the caller will rely on.
    #[inline]
    pub(super) fn observe_tail(&self) -> seq::Seq {
        // SeqCst: pairs with the claims, which puts the answer in one order with all of them.
        self.tail.position.load(SeqCst)
    }

    /// Puts an unwritten block, or nothing, in the place of the spare, and returns what was there.
    pub(super) fn swap_spare(&self, block: Option<Box<Block<T>>>) -> Option<Box<Block<T>>> {
        // AcqRel: pairs with the swaps before and after this one, which pass the blocks along.
        let old = self.spare.swap(block.map_or(ptr::null_mut(), Box::into_raw), AcqRel);
        // SAFETY: the spare came from a box, and the swap made it ours.
        (!old.is_null()).then(|| unsafe { Box::from_raw(old) })
    }
}

impl<T> Drop for List<T> {
    fn drop(&mut self) {
        let list = FreeBlocks(self);
        if core::mem::needs_drop::<T>() {
            // SAFETY: `&mut self` leaves no other consumer.
            drop_all(|| unsafe { list.0.pop(Patience::Try) });
        }
    }
}

/// Frees the blocks of a list that is being dropped, even if one of its items panics.
struct FreeBlocks<'a, T>(&'a mut List<T>);

impl<T> Drop for FreeBlocks<'_, T> {
    fn drop(&mut self) {
        self.0.swap_spare(None);
        let mut next = self.0.head.oldest.get();
        while !next.is_null() {
            // SAFETY: the blocks from `oldest` on are boxes that nobody else can reach any more.
            next = unsafe { Box::from_raw(next) }.next.load(Relaxed);
        }
    }
}
