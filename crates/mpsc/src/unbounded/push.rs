//! The producers' side of the list.

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use core::ptr;

use ringway_primitives::seq::{self, Seq};
use ringway_primitives::sync::Ordering::{AcqRel, Acquire, Relaxed, Release};
use ringway_primitives::{prefetch_write, slots_ahead, take_a_number};

use super::List;
use super::block::{Block, BlockSlot, publish};

impl<T> List<T> {
    #[inline(always)]
    pub(super) fn push(&self, value: T) {
        // SAFETY: the position has just been claimed.
        let (slots, written) = unsafe { self.locate(self.claim(1)) };
        let ahead = slots_ahead::<BlockSlot<T>>();
        if ahead < slots.len() {
            prefetch_write(slots.cast::<BlockSlot<T>>().wrapping_add(ahead), 1);
        }
        // SAFETY: the first slot is the one claimed.
        unsafe { publish(slots.cast(), value, written) };
    }

    #[inline]
    pub(super) fn push_batch(&self, items: &mut VecDeque<T>) -> usize {
        let total = items.len();
        while !items.is_empty() {
            let mut unwritten = items.len().min(Block::<T>::LEN);
            let mut position = self.claim(unwritten);
            while unwritten > 0 {
                // SAFETY: the position is claimed, and not yet published.
                let (slots, written) = unsafe { self.locate(position) };
                let count = unwritten.min(slots.len());
                for (offset, value) in items.drain(..count).enumerate() {
                    let slot = slots.cast::<BlockSlot<T>>().wrapping_add(offset);
                    // SAFETY: the slot is in the block, and part of the claim.
                    unsafe { publish(slot, value, written) };
                }
                position = position.wrapping_add(count as Seq);
                unwritten -= count;
            }
        }
        total
    }

    #[inline(always)]
    fn claim(&self, count: usize) -> Seq {
        // Its SeqCst update pairs with `observe_tail`, and with a channel's check for sleepers
        // after it. It also acquires from the update in `step_forward`, so `locate` starts past a
        // closed block.
        take_a_number(&self.tail.position, count)
    }

    /// The slots from `position` to the end of its block, and the state that marks them written.
    ///
    /// # Safety
    ///
    /// The caller must have claimed `position` and not yet published it.
    #[inline(always)]
    unsafe fn locate(&self, position: Seq) -> (*const [BlockSlot<T>], bool) {
        // Acquire: pairs with the exchange in `step_forward`, for the block's contents.
        let mut current = self.tail.block.load(Acquire);
        loop {
            // SAFETY: by the list's invariant, no block that we reach goes before we publish.
            let block = unsafe { &*current };
            match block.slots_from(position) {
                [] if seq::precedes(position, block.start()) => current = block.previous,
                [] => current = self.step_forward(block, current),
                slots => return (slots, block.written()),
            }
        }
    }

    /// Returns the block after `block`, which is at `address`, and helps the tail block on to it.
    #[cold]
    fn step_forward(&self, block: &Block<T>, address: *mut Block<T>) -> *mut Block<T> {
        // Acquire: pairs with the exchange in `link_after`.
        let mut next = block.next.load(Acquire);
        if next.is_null() {
            next = self.link_after(block, address);
        }
        // Release: pairs with the load in `locate`.
        if self.tail.block.compare_exchange(address, next, Release, Relaxed).is_ok() {
            // Release: pairs with every later `claim`, which therefore sees the exchange above.
            block.close(self.tail.position.fetch_add(0, Release));
        }
        next
    }

    /// Links a block after `block`, unless another producer does so first, and returns the winner's.
    fn link_after(&self, block: &Block<T>, address: *mut Block<T>) -> *mut Block<T> {
        let mut new = self.swap_spare(None).unwrap_or_else(|| Block::new(block.end()));
        new.follow(address, block.end());
        let new = Box::into_raw(new);
        // AcqRel, Acquire: the winner's exchange pairs with the losers', and with loads of `next`.
        match block.next.compare_exchange(ptr::null_mut(), new, AcqRel, Acquire) {
            Ok(_) => new,
            Err(winner) => {
                // SAFETY: the box was never shared.
                self.swap_spare(Some(unsafe { Box::from_raw(new) }));
                winner
            }
        }
    }
}
