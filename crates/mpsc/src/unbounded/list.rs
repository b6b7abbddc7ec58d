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
//!
//! A new list has no block. Null stands for an empty one before the first, whose link is `first`.

use core::cell::Cell;
use core::panic::{RefUnwindSafe, UnwindSafe};
use core::ptr;

use ringway_primitives::pause::{Budget, Pacer};
use ringway_primitives::seq::{self, AtomicSeq, Seq};
use ringway_primitives::sync::AtomicPtr;
use ringway_primitives::sync::Ordering::{AcqRel, Acquire, Relaxed, SeqCst};
use ringway_primitives::{CachePadded, Miss, drop_all};

use super::block::{Block, STEP, Unlinked};
use crate::kinds::{Counts, Queue};

pub(super) const ORIGIN: Seq = seq::origin(3 * STEP);
pub(super) const CLOSED: Seq = 1;
pub(super) const SKIPPING: Seq = 1;

/// The queue behind the two ends.
pub struct List<T> {
    pub(super) head: CachePadded<Head<T>>,
    pub(super) tail: CachePadded<Tail<T>>,
}

/// The consumer's side. Producers read only the two atomics.
pub(super) struct Head<T> {
    pub(super) position: AtomicSeq,
    /// Where `position` is about to skip to, with the `SKIPPING` bit, or 0.
    pub(super) skipping_to: AtomicSeq,
    /// The block of the last item taken, or the one after it.
    pub(super) block: Cell<*mut Block<T>>,
    pub(super) oldest: Cell<*mut Block<T>>,
    /// The position from which a pop should see whether memory can be given back.
    pub(super) tidy_at: Cell<Seq>,
    /// Whether a miss should: the block is large, or earlier ones are still there.
    pub(super) is_untidy: Cell<bool>,
    pub(super) is_tidying: Cell<bool>,
    pub(super) pacer: Pacer,
}

pub(super) struct Tail<T> {
    pub(super) position: AtomicSeq,
    pub(super) block: AtomicPtr<Block<T>>,
    pub(super) first: AtomicPtr<Block<T>>,
    /// An unwritten block, or null.
    spare: AtomicPtr<Block<T>>,
    /// The position at closing, with that bit. Claims that fail move `position` on past it.
    last: AtomicSeq,
    pub(super) pacer: Pacer,
}

// SAFETY: the list owns its blocks and their items.
unsafe impl<T: Send> Send for List<T> {}
// SAFETY: each item passes to one thread, and only the consumer's unsafe calls touch the cells.
unsafe impl<T: Send> Sync for List<T> {}

// No user code runs inside a call, so a panic leaves the list whole.
impl<T> UnwindSafe for List<T> {}
impl<T> RefUnwindSafe for List<T> {}

impl<T> List<T> {
    #[inline(always)]
    pub(crate) fn new() -> Self {
        Self {
            head: CachePadded(Head {
                position: AtomicSeq::new(ORIGIN),
                skipping_to: AtomicSeq::new(0),
                block: Cell::new(ptr::null_mut()),
                oldest: Cell::new(ptr::null_mut()),
                tidy_at: Cell::new(ORIGIN),
                is_untidy: Cell::new(false),
                is_tidying: Cell::new(false),
                pacer: Pacer::new(ORIGIN / STEP),
            }),
            tail: CachePadded(Tail {
                position: AtomicSeq::new(ORIGIN),
                block: AtomicPtr::new(ptr::null_mut()),
                first: AtomicPtr::new(ptr::null_mut()),
                spare: AtomicPtr::new(ptr::null_mut()),
                last: AtomicSeq::new(0),
                pacer: Pacer::new(ORIGIN / STEP),
            }),
        }
    }

    /// The position after the last item and whether the list is closed, for an answer that the caller
    /// will rely on.
    #[inline(always)]
    pub(crate) fn observe_tail(&self) -> (Seq, bool) {
        // SeqCst: pairs with the claims and the closing, which puts the answer in one order with them.
        match self.tail.position.load(SeqCst) {
            open if open & CLOSED == 0 => (open, false),
            _ => (self.tail.last.load(Relaxed) & !CLOSED, true),
        }
    }

    #[inline(always)]
    pub(crate) fn why_no_pop(&self) -> Miss {
        let head = self.head.position.load(Relaxed);
        match self.observe_tail() {
            (tail, _) if seq::precedes(head, tail) => Miss::Busy,
            (_, true) => Miss::Closed,
            (_, false) => Miss::WouldBlock,
        }
    }

    /// Makes every later claim fail. Lock-free.
    #[cfg(feature = "channel")]
    pub(crate) fn close(&self) {
        let Tail { position, last, .. } = &*self.tail;
        let mut tail = position.load(Relaxed);
        while tail & CLOSED == 0 {
            // Rival closers only ever raise it, each to a position that was open.
            let (noted, closed) = (last.load(Relaxed), tail | CLOSED);
            let is_noted = noted & CLOSED != 0 && !seq::precedes(noted, closed)
                || last.compare_exchange(noted, closed, Relaxed, Relaxed).is_ok();
            // SeqCst: as for a claim. It also releases `last` to `observe_tail`.
            if is_noted && position.compare_exchange(tail, closed, SeqCst, Relaxed).is_ok() {
                return;
            }
            tail = position.load(Relaxed);
        }
    }

    /// Puts an unwritten block, or nothing, in the place of the spare, and returns what was there.
    pub(super) fn swap_spare(&self, block: Option<Unlinked<T>>) -> Option<Unlinked<T>> {
        // AcqRel: pairs with the swaps before and after this one, which pass the blocks along.
        let old = self.tail.spare.swap(block.map_or(ptr::null_mut(), Unlinked::into_raw), AcqRel);
        // SAFETY: the swap made it ours.
        unsafe { Unlinked::from_raw(old) }
    }

    /// Frees every block.
    ///
    /// # Safety
    ///
    /// The caller must be the consumer, and no producer may use a block from now on.
    pub(super) unsafe fn free_blocks(&self) {
        let first = self.tail.first.load(Relaxed);
        self.tail.first.store(ptr::null_mut(), Relaxed);
        self.head.block.set(ptr::null_mut());
        let oldest = self.head.oldest.replace(ptr::null_mut());
        let mut next = if oldest.is_null() { first } else { oldest };
        // SAFETY: the caller's promise. Each block is visited once.
        while let Some(mut block) = unsafe { Unlinked::from_raw(next) } {
            next = block.get().next.load(Relaxed);
        }
        if !self.tail.spare.load(Relaxed).is_null() {
            self.swap_spare(None);
        }
    }
}

impl<T> Counts for List<T> {
    fn len(&self) -> usize {
        let (tail, _) = self.observe_tail();
        // Acquire: pairs with the store that ends a skip.
        let skipping_to = self.head.skipping_to.load(Acquire);
        let head = match skipping_to ^ SKIPPING {
            end if skipping_to != 0 && !seq::precedes(tail, end) => end,
            _ => self.head.position.load(Relaxed),
        };
        seq::lead(head, tail) / STEP as usize
    }
}

impl<T> Drop for List<T> {
    fn drop(&mut self) {
        /// Frees the blocks, even if an item panics.
        struct FreeBlocks<'a, T>(&'a List<T>);

        impl<T> Drop for FreeBlocks<'_, T> {
            fn drop(&mut self) {
                // SAFETY: the list is being dropped.
                unsafe { self.0.free_blocks() };
            }
        }

        // Giving memory back piece by piece would only allocate a small block on the way.
        self.head.is_tidying.set(true);
        let list = FreeBlocks(self);
        if core::mem::needs_drop::<T>() {
            // SAFETY: `&mut self` leaves no other consumer.
            drop_all(|| unsafe { list.0.try_pop(Budget::SPENT) });
        }
    }
}

#[cfg(all(test, not(loom), target_pointer_width = "64"))]
mod tests {
    use super::*;

    /// With 32-bit positions, that is 2³⁰ items.
    #[test]
    fn len_is_right_below_a_quarter_of_the_positions() {
        let (list, most) = (List::<()>::new(), Seq::MAX / 4);
        list.tail.position.store(ORIGIN.wrapping_add(most * STEP), Relaxed);
        assert_eq!(list.len(), most as usize);
    }
}
