//! A run of slots, and its links to its neighbours.

use alloc::boxed::Box;
use core::ptr;

use ringway_primitives::seq::{self, AtomicSeq, Seq};
use ringway_primitives::sync::Ordering::{Acquire, Relaxed, Release};
use ringway_primitives::sync::{Access, AtomicBool, AtomicPtr};
use ringway_ring_core::{Heap, Slot, slots_per_block};

pub(super) type BlockSlot<T> = Slot<AtomicBool, T>;

#[repr(align(64))]
pub(super) struct Block<T> {
    /// The position of the first slot.
    start: Seq,
    /// The state of a slot that has been written. Each use of the block writes every slot, so
    /// flipping this clears them all.
    written: bool,
    slots: Heap<BlockSlot<T>>,
    pub(super) previous: *mut Self,
    pub(super) next: AtomicPtr<Self>,
    /// Producers with positions before this may still hold a pointer to the block. It equals
    /// `start` while any producer may get one.
    visited_until: AtomicSeq,
    access: Access,
}

impl<T> Block<T> {
    pub(super) const LEN: usize = slots_per_block::<AtomicBool, T>();

    pub(super) fn new(start: Seq) -> Box<Self> {
        Box::new(Self {
            start,
            written: true,
            slots: Slot::block(|| AtomicBool::new(false)),
            previous: ptr::null_mut(),
            next: AtomicPtr::new(ptr::null_mut()),
            visited_until: AtomicSeq::new(start),
            access: Access::new(),
        })
    }

    /// Makes every slot of a drained block unwritten.
    pub(super) fn clear(&mut self) {
        self.access.write();
        self.written = !self.written;
        self.next.store(ptr::null_mut(), Relaxed);
    }

    /// Readies an unwritten block to be linked after `previous`.
    pub(super) fn follow(&mut self, previous: *mut Self, start: Seq) {
        self.access.write();
        (self.previous, self.start) = (previous, start);
        self.visited_until.store(start, Relaxed);
    }

    #[inline(always)]
    pub(super) fn start(&self) -> Seq {
        self.access.read();
        self.start
    }

    #[inline]
    pub(super) fn end(&self) -> Seq {
        self.start().wrapping_add(Self::LEN as Seq)
    }

    /// The slots from `position` on: none if it lies outside the block.
    #[inline(always)]
    pub(super) fn slots_from(&self, position: Seq) -> &[BlockSlot<T>] {
        let offset = usize::try_from(position.wrapping_sub(self.start())).unwrap_or(usize::MAX);
        self.slots.get(offset..).unwrap_or(&[])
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
    pub(super) fn close(&self, tail: Seq) {
        // Relaxed: the caller's own position is before `tail`, so the consumer keeps the block
        // until it has acquired the item that the caller goes on to publish.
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
