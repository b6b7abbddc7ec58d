//! The list of blocks.
//!
//! ```text
//!  oldest        head block                  tail block
//!    v               v                           v
//! [retired] <-> [ . . x x ] <-> [ x x x x ] <-> [ x x . . ]        spare: [ . . . . ]
//!                     ^ head                          ^ tail
//! ```
//!
//! A producer claims a position first and looks for its block afterwards, starting from the tail
//! block. Invariant: a block is freed only after the consumer has taken the item of every producer
//! that could have reached it. No hazard pointers are needed, for two reasons:
//!
//! - Blocks from the producer's own on cannot go before it publishes, so it can walk back freely.
//! - Whoever moves the tail block on notes the tail position in the old one. Later claims start
//!   further on, so that block and all before it are safe to free once `head` reaches that position.
//!
//! A new list has no block. Null stands for an empty one before the first, whose link is `first`.

use core::cell::Cell;
use core::panic::{RefUnwindSafe, UnwindSafe};
use core::ptr;

use ringway_primitives::pause::Pacer;
use ringway_primitives::seq::{AtomicSeq, Seq};
use ringway_primitives::sync::AtomicPtr;
use ringway_primitives::sync::Ordering::{AcqRel, Acquire, Relaxed, SeqCst};
use ringway_primitives::{CachePadded, Miss, drop_all};

use super::block::{Block, BlockSlot, Unlinked};
use super::position::{CLOSED, FLAGS, ORIGIN, STEP};
use crate::kinds::Counts;

/// The queue behind the two ends.
pub struct List<T> {
    pub(super) head: CachePadded<Head<T>>,
    pub(super) tail: CachePadded<Tail<T>>,
}

/// The consumer's side. Producers read only `position`.
pub(super) struct Head<T> {
    /// It has no flags.
    pub(super) position: AtomicSeq,
    /// The slots of `block` that are yet to be read.
    pub(super) next: Cell<*const BlockSlot<T>>,
    pub(super) end: Cell<*const BlockSlot<T>>,
    /// The block of the last item taken, or the one after it.
    pub(super) block: Cell<*mut Block<T>>,
    pub(super) oldest: Cell<*mut Block<T>>,
    /// Whether there is memory to give back: `block` is large, or retired ones lie before it.
    pub(super) has_surplus: Cell<bool>,
    pub(super) pacer: Pacer,
}

pub(super) struct Tail<T> {
    pub(super) position: AtomicSeq,
    pub(super) block: AtomicPtr<Block<T>>,
    pub(super) first: AtomicPtr<Block<T>>,
    /// A drained block, or null.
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
                next: Cell::new(ptr::null()),
                end: Cell::new(ptr::null()),
                block: Cell::new(ptr::null_mut()),
                oldest: Cell::new(ptr::null_mut()),
                has_surplus: Cell::new(false),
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

    /// The position after the last item, without flags, and whether the list is closed.
    #[inline(always)]
    pub(crate) fn observe_tail(&self) -> (Seq, bool) {
        // SeqCst: pairs with the claims and the closing, which puts the answer in one order with them.
        match self.tail.position.load(SeqCst) {
            open if open & CLOSED == 0 => (open & !FLAGS, false),
            _ => (self.tail.last.load(Relaxed) & !FLAGS, true),
        }
    }

    /// The head, for any thread. A tail that is read after it is not behind it.
    #[inline(always)]
    fn observe_head(&self) -> Seq {
        // Acquire: pairs with the store in `advance`.
        self.head.position.load(Acquire)
    }

    #[inline(always)]
    pub(crate) fn why_no_pop(&self) -> Miss {
        let head = self.observe_head();
        match self.observe_tail() {
            (tail, _) if tail != head => Miss::Busy,
            (_, true) => Miss::Closed,
            (_, false) => Miss::WouldBlock,
        }
    }

    /// Makes every later claim fail. Lock-free.
    #[cfg(feature = "channel")]
    pub(crate) fn close(&self) {
        use ringway_primitives::seq::precedes;

        let Tail { position, last, .. } = &*self.tail;
        let mut tail = position.load(Relaxed);
        while tail & CLOSED == 0 {
            // Rival closers only ever raise it, each to a position that was open.
            let (noted, closed) = (last.load(Relaxed), tail | CLOSED);
            let is_noted = noted & CLOSED != 0 && !precedes(noted, closed)
                || last.compare_exchange(noted, closed, Relaxed, Relaxed).is_ok();
            // SeqCst: as for a claim. It also releases `last` to `observe_tail`.
            if is_noted && position.compare_exchange(tail, closed, SeqCst, Relaxed).is_ok() {
                return;
            }
            tail = position.load(Relaxed);
        }
    }

    /// The link to the block after `block`.
    #[inline]
    pub(super) fn link<'a>(&'a self, block: Option<&'a Block<T>>) -> &'a AtomicPtr<Block<T>> {
        block.map_or(&self.tail.first, |block| &block.next)
    }

    /// Puts a drained block, or nothing, in the place of the spare, and returns what was there.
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
        self.head.next.set(self.head.end.get());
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
        let head = self.observe_head();
        let pushed = self.observe_tail().0.wrapping_sub(head);
        // A thread that was paused since it read the head would count items that are long gone.
        let popped = self.head.position.load(Relaxed).wrapping_sub(head);
        (pushed.saturating_sub(popped) / STEP) as usize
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

        let list = FreeBlocks(self);
        if core::mem::needs_drop::<T>() {
            drop_all(|| list.0.front().map(|front| list.0.take(front)));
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
