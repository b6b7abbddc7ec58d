//! A run of slots, and its links to its neighbours.

use core::cell::Cell;
use core::ptr::{self, NonNull};

use ringway_primitives::memory::{Heap, destroy};
use ringway_primitives::seq::{self, AtomicSeq, Seq};
use ringway_primitives::sync::Ordering::{Acquire, Relaxed, Release};
use ringway_primitives::sync::{Access, AtomicBool, AtomicPtr};
use ringway_ring_core::{Growth, Slot};

/// Positions go up in twos, which leaves the tail its lowest bit to say that the list is closed.
pub(super) const STEP: Seq = 2;

pub(super) type BlockSlot<T> = Slot<AtomicBool, T>;
pub(super) type Sizes<T> = Growth<BlockSlot<T>>;

pub(super) struct Block<T> {
    /// The position of the first slot.
    start: Seq,
    /// The state of a slot that has been written. If a use of the block writes every slot, flipping
    /// this clears them all.
    written: bool,
    /// Whether the consumer has skipped some, so that it did not.
    pub(super) is_cut_short: Cell<bool>,
    slots: Heap<BlockSlot<T>>,
    pub(super) previous: *mut Self,
    pub(super) next: AtomicPtr<Self>,
    /// Producers with positions before this may still hold a pointer to the block. It equals
    /// `start` while any producer may get one.
    visited_until: AtomicSeq,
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
            written: true,
            is_cut_short: Cell::new(false),
            slots,
            previous: ptr::null_mut(),
            next: AtomicPtr::new(ptr::null_mut()),
            visited_until: AtomicSeq::new(0),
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
    pub(super) fn clear(&mut self) {
        self.written = !self.written;
        self.next.store(ptr::null_mut(), Relaxed);
    }

    /// Readies an unwritten block to be linked after `previous`.
    pub(super) fn follow(&mut self, previous: *mut Self, start: Seq) {
        (self.previous, self.start) = (previous, start);
        self.visited_until.store(start, Relaxed);
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.slots.len()
    }

    #[inline(always)]
    pub(super) fn start(&self) -> Seq {
        self.access.read();
        self.start
    }

    #[inline]
    pub(super) fn end(&self) -> Seq {
        self.start().wrapping_add(self.len() as Seq * STEP)
    }

    /// The slots from `position` on: none if it lies outside the block.
    #[inline(always)]
    pub(super) fn slots_from(&self, position: Seq) -> &[BlockSlot<T>] {
        let offset = position.wrapping_sub(self.start()) / STEP;
        if offset < self.len() as Seq { &self.slots[offset as usize..] } else { &[] }
    }

    /// The state with which a producer marks a slot as written.
    #[inline(always)]
    pub(super) fn written(&self) -> bool {
        self.written
    }

    #[inline(always)]
    pub(super) fn is_written(&self, slot: &BlockSlot<T>) -> bool {
        // Acquire: pairs with the producer's store in `publish`.
        slot.state.load(Acquire) == self.written
    }

    /// Records that producers from `tail` on will not see this block.
    pub(super) fn leave(&self, tail: Seq) {
        // Relaxed: the caller is the consumer, or a producer whose own position is before `tail`. The
        // consumer then keeps the block until it has acquired the item that the caller publishes.
        self.visited_until.store(tail, Relaxed);
    }

    /// Whether every producer that could hold a pointer to the block has published its item.
    pub(super) fn is_deserted(&self, head: Seq) -> bool {
        let until = self.visited_until.load(Relaxed);
        until != self.start && !seq::precedes(head, until)
    }
}

/// Writes an item and shows it to the consumer, who may then free the block. That is why this takes
/// a pointer: a reference argument would have to stay valid until the function returned.
///
/// # Safety
///
/// The caller must have claimed the slot, and `written` must come from its block.
#[inline(always)]
pub(super) unsafe fn publish<T>(slot: *const BlockSlot<T>, value: T, written: bool) {
    // SAFETY: a block stays until its slots have been published.
    let slot = unsafe { &*slot };
    // SAFETY: the claim made the slot ours.
    unsafe { slot.write(value) };
    // Release: pairs with `is_written`. It also covers this producer's reads of any block.
    slot.state.store(written, Release);
}
