//! The producers' side of the list.

use alloc::collections::VecDeque;
use core::ptr;

use ringway_primitives::pause::Budget;
use ringway_primitives::seq::{self, Seq, claim_ticket};
use ringway_primitives::sync::Ordering::{AcqRel, Acquire, Relaxed, Release};
use ringway_primitives::{prefetch_write, slots_ahead};

use super::block::{Block, BlockSlot, STEP, Sizes, Unlinked, publish};
use super::list::{CLOSED, List, ORIGIN};
use crate::kinds::Grows;

impl<T> Grows for List<T> {
    #[inline(always)]
    fn push(&self, value: T) {
        if let Some(position) = self.claim(1, &mut { Budget::FULL }) {
            // SAFETY: the position has just been claimed.
            unsafe { self.fill(position, value) };
        }
    }

    #[inline]
    fn push_batch(&self, items: &mut VecDeque<T>) -> usize {
        self.push_batch_unless_closed(items, Budget::FULL)
    }
}

impl<T> List<T> {
    #[cfg(feature = "channel")]
    #[inline(always)]
    pub(crate) fn push_unless_closed(&self, item: &mut Option<T>, mut budget: Budget) -> bool {
        let Some(position) = item.is_some().then(|| self.claim(1, &mut budget)).flatten() else {
            return false;
        };
        if let Some(value) = item.take() {
            // SAFETY: the position has just been claimed.
            unsafe { self.fill(position, value) };
        }
        true
    }

    #[inline]
    pub(crate) fn push_batch_unless_closed(
        &self,
        items: &mut VecDeque<T>,
        mut budget: Budget,
    ) -> usize {
        let total = items.len();
        while !items.is_empty() {
            let mut unwritten = items.len().min(Sizes::<T>::LARGEST);
            let Some(mut position) = self.claim(unwritten, &mut budget) else { break };
            while unwritten > 0 {
                // SAFETY: the position is claimed, and not yet published.
                let (slots, written) = unsafe { self.locate(position) };
                let count = unwritten.min(slots.len());
                for (offset, value) in items.drain(..count).enumerate() {
                    let slot = slots.cast::<BlockSlot<T>>().wrapping_add(offset);
                    // SAFETY: the slot is in the block, and part of the claim.
                    unsafe { publish(slot, value, written) };
                }
                position = position.wrapping_add(count as Seq * STEP);
                unwritten -= count;
            }
        }
        total - items.len()
    }

    /// Claims `count` positions, unless the list is closed.
    #[inline(always)]
    fn claim(&self, count: usize, budget: &mut Budget) -> Option<Seq> {
        let seen = Some(self.tail.position.load(Relaxed)).filter(|seen| seen & CLOSED == 0)?;
        // Its SeqCst update pairs with `observe_tail`, and with a channel's check for sleepers
        // after it. It also acquires from the update in `step_forward`, so `locate` starts past a
        // block that has been left.
        let lost = || *budget = self.step_aside(*budget);
        Some(claim_ticket(&self.tail.position, seen, count as Seq * STEP, lost))
            .filter(|position| position & CLOSED == 0)
    }

    #[cold]
    #[inline(never)]
    fn step_aside(&self, mut budget: Budget) -> Budget {
        self.tail.pacer.step_aside(&mut budget, || self.tail.position.load(Relaxed) / STEP);
        budget
    }

    /// # Safety
    ///
    /// The caller must have claimed `position` and not yet published it.
    #[inline(always)]
    unsafe fn fill(&self, position: Seq, value: T) {
        // SAFETY: the caller's promise.
        let (slots, written) = unsafe { self.locate(position) };
        let ahead = slots_ahead::<BlockSlot<T>>();
        if ahead < slots.len() {
            prefetch_write(slots.cast::<BlockSlot<T>>().wrapping_add(ahead), 1);
        }
        // SAFETY: the first slot is the one claimed.
        unsafe { publish(slots.cast(), value, written) };
    }

    /// The slots from `position` to the end of its block, and the state that marks them written.
    ///
    /// A producer that was paused after its claim walks back over every block added since. Others
    /// have made progress then, so a push is lock-free, but its steps have no fixed bound.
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
            if let Some(block) = unsafe { current.as_ref() } {
                match block.slots_from(position) {
                    [] if seq::precedes(position, block.start()) => {
                        current = block.previous;
                        continue;
                    }
                    [] => {}
                    slots => return (slots, block.written()),
                }
            }
            // SAFETY: likewise.
            current = unsafe { self.step_forward(current, None) };
        }
    }

    /// Returns the block after `current`, and helps the tail block on to it. If it has to be made, it
    /// has `len` slots, or else as many as the backlog calls for.
    ///
    /// # Safety
    ///
    /// `current` must be null, or a block that stays during the call.
    #[cold]
    #[inline(never)]
    pub(super) unsafe fn step_forward(
        &self,
        current: *mut Block<T>,
        len: Option<usize>,
    ) -> *mut Block<T> {
        // SAFETY: the caller's promise.
        let block = unsafe { current.as_ref() };
        let link = block.map_or(&self.tail.first, |block| &block.next);
        // Acquire: pairs with the exchange below.
        let mut next = link.load(Acquire);
        if next.is_null() {
            let mut new = self.unwritten_block(len.unwrap_or_else(|| self.len_after(block)));
            new.get().follow(current, block.map_or(ORIGIN, Block::end));
            next = new.into_raw();
            // AcqRel, Acquire: the winner's exchange pairs with the losers', and with loads of the link.
            if let Err(winner) = link.compare_exchange(ptr::null_mut(), next, AcqRel, Acquire) {
                // SAFETY: our block was never shared.
                drop(unsafe { Unlinked::from_raw(core::mem::replace(&mut next, winner)) });
            }
        }
        // Release: pairs with the load in `locate`.
        let has_moved = self.tail.block.compare_exchange(current, next, Release, Relaxed).is_ok();
        if let (true, Some(block)) = (has_moved, block) {
            // Release: pairs with every later `claim`, which therefore sees the exchange above.
            block.leave(self.tail.position.fetch_add(0, Release));
        }
        next
    }

    fn len_after(&self, block: Option<&Block<T>>) -> usize {
        block.map_or(Sizes::<T>::FIRST, |block| {
            let backlog =
                || seq::lead(self.head.position.load(Relaxed), block.end()) / STEP as usize;
            Sizes::<T>::next(block.len(), backlog)
        })
    }

    fn unwritten_block(&self, len: usize) -> Unlinked<T> {
        let mut spare = if len < Sizes::<T>::SMALL { None } else { self.swap_spare(None) };
        spare.take_if(|spare| spare.get().len() == len).unwrap_or_else(|| Unlinked::new(len))
    }
}
