//! A run of slots, and its links to its neighbours.

use core::ptr::{self, NonNull};

use ringway_primitives::memory::{Heap, destroy};
use ringway_primitives::seq::{self, AtomicSeq, Seq};
use ringway_primitives::sync::Ordering::{Acquire, Relaxed, Release};
use ringway_primitives::sync::{Access, AtomicBool, AtomicPtr};
use ringway_ring_core::{Growth, Slot};

use super::position::{FLAGS, STEP};

/// Its state says whether it has been written.
pub(super) type BlockSlot<T> = Slot<AtomicBool, T>;
pub(super) type Sizes<T> = Growth<BlockSlot<T>>;

pub(super) struct Block<T> {
    /// The position of the first slot, with its generation.
    start: Seq,
    slots: Heap<BlockSlot<T>>,
    pub(super) previous: *mut Self,
    pub(super) next: AtomicPtr<Self>,
    /// The tail just after the tail block moved on from here, with every flag set, or 0 until then.
    retired_at: AtomicSeq,
    access: Access,
}

/// A block that nobody else can reach.
pub(super) struct Unlinked<T>(NonNull<Block<T>>);

impl<T> Unlinked<T> {
    pub(super) fn new(len: usize) -> Self {
        // SAFETY: `false` is zero.
        let allocation = unsafe { Slot::allocate(len, || AtomicBool::new(false)) };
        let allocation = allocation.unwrap_or_else(|error| error.raise());
        let block = |slots| Block {
            start: 0,
            slots,
            previous: ptr::null_mut(),
            next: AtomicPtr::new(ptr::null_mut()),
            retired_at: AtomicSeq::new(0),
            access: Access::new(),
        };
        // SAFETY: the block keeps its slots.
        Self(unsafe { allocation.build(block) })
    }

    /// # Safety
    ///
    /// `block` must be null or come from [`into_raw`](Self::into_raw), and be the caller's alone.
    pub(super) unsafe fn from_raw(block: *mut Block<T>) -> Option<Self> {
        NonNull::new(block).map(Self)
    }

    pub(super) fn into_raw(self) -> *mut Block<T> {
        core::mem::ManuallyDrop::new(self).0.as_ptr()
    }

    pub(super) fn get(&mut self) -> &mut Block<T> {
        // SAFETY: the block is ours.
        let block = unsafe { self.0.as_mut() };
        block.access.write();
        block
    }
}

impl<T> Drop for Unlinked<T> {
    fn drop(&mut self) {
        // SAFETY: the block came from `build`, and is ours.
        unsafe { destroy(self.0) };
    }
}

impl<T> Block<T> {
    /// Makes every slot of a drained block unwritten.
    ///
    /// A producer does this, which takes all the lines from the consumer at once. Later, between the locked
    /// instructions of its pushes, it would wait for each in turn.
    pub(super) fn clear(&mut self) {
        self.slots.iter().for_each(|slot| slot.state.store(false, Relaxed));
        self.next.store(ptr::null_mut(), Relaxed);
        self.retired_at.store(0, Relaxed);
    }

    /// Readies an unwritten block to be linked after `previous`.
    pub(super) fn follow(&mut self, previous: *mut Self, start: Seq) {
        (self.previous, self.start) = (previous, start);
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.slots.len()
    }

    #[inline]
    pub(super) fn slots(&self) -> &[BlockSlot<T>] {
        self.access.read();
        &self.slots
    }

    #[inline(always)]
    pub(super) fn start(&self) -> Seq {
        self.access.read();
        self.start
    }

    /// Where the next block starts, unless this one is truncated.
    #[inline]
    pub(super) fn end(&self) -> Seq {
        self.start().wrapping_add(self.len() as Seq * STEP)
    }

    /// The slots from `position` on: none if it lies outside the block, or is of another generation.
    #[inline(always)]
    pub(super) fn slots_from(&self, position: Seq) -> &[BlockSlot<T>] {
        let offset = position.wrapping_sub(self.start()).rotate_right(STEP.ilog2());
        if offset < self.len() as Seq { &self.slots[offset as usize..] } else { &[] }
    }

    /// Records that claims from `tail` on will start their search past this block.
    pub(super) fn retire(&self, tail: Seq) {
        // Relaxed: the caller is the consumer, or a producer whose own position is before `tail`. The
        // consumer then keeps the block until it has acquired the item that the caller publishes.
        self.retired_at.store(tail | FLAGS, Relaxed);
    }

    /// Whether every producer that could reach this block, or one before it, has published its items.
    pub(super) fn is_unreachable(&self, head: Seq) -> bool {
        let tail = self.retired_at.load(Relaxed);
        tail != 0 && !seq::precedes(head | FLAGS, tail)
    }
}

#[inline(always)]
pub(super) fn is_written<T>(slot: &BlockSlot<T>) -> bool {
    // Acquire: pairs with the store in `publish`.
    slot.state.load(Acquire)
}

/// Writes an item and shows it to the consumer, who may then free the block. That is why this takes
/// a pointer: a reference argument would have to stay valid until the function returned.
///
/// # Safety
///
/// The caller must have claimed the slot.
#[inline(always)]
pub(super) unsafe fn publish<T>(slot: *const BlockSlot<T>, value: T) {
    // SAFETY: a block stays until its slots have been published.
    let slot = unsafe { &*slot };
    // SAFETY: the claim made the slot ours.
    unsafe { slot.write(value) };
    // Release: pairs with `is_written`. It also covers this producer's reads of any block.
    slot.state.store(true, Release);
}
