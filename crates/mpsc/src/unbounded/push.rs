//! The producers' side of the list.

use alloc::collections::VecDeque;
use core::ptr;

use ringway_primitives::pause::Budget;
use ringway_primitives::seq::{self, Seq};
use ringway_primitives::sync::Ordering::{Acquire, Relaxed, Release, SeqCst};

use super::List;
use super::block::{Block, BlockSlot, Sizes, Unlinked, publish};
use super::position::{CLOSED, GENERATION, ORIGIN, STEP};
use crate::kinds::Grows;

impl<T> Grows for List<T> {
    #[inline(always)]
    fn push(&self, value: T) {
        // Only a channel's list is ever closed, so nothing comes back.
        core::mem::forget(self.push_unless_closed(value, Budget::FULL));
    }

    #[inline]
    fn push_batch(&self, items: &mut VecDeque<T>) -> usize {
        self.push_batch_unless_closed(items, Budget::FULL)
    }
}

impl<T> List<T> {
    #[inline(always)]
    pub(crate) fn push_unless_closed(&self, value: T, budget: Budget) -> Result<(), T> {
        let claimed = self.try_claim(1);
        let slot = claimed.ok().and_then(|position| {
            // SAFETY: by the list's invariant, no block that we reach goes before we publish.
            let block = unsafe { self.tail_block().as_ref() }?;
            block.slots_from(position).first().map(ptr::from_ref)
        });
        let Some(slot) = slot.or_else(|| self.find_slot(claimed, budget)) else {
            return Err(value);
        };
        // SAFETY: the slot is the one claimed.
        unsafe { publish(slot, value) };
        Ok(())
    }

    /// The slot for a push that has lost its race, or whose `claimed` position is not in the tail block.
    ///
    /// It does not take the item, which would then go by way of the stack in every push.
    #[cold]
    #[inline(never)]
    fn find_slot(
        &self,
        claimed: Result<Seq, Seq>,
        mut budget: Budget,
    ) -> Option<*const BlockSlot<T>> {
        let position = claimed.map_or_else(|tail| self.claim(tail, 1, &mut budget), Some)?;
        // SAFETY: the position is claimed, and not yet published.
        Some(unsafe { self.locate(position) }.cast())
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
            let retry = |tail| self.claim(tail, unwritten, &mut budget);
            let Some(mut position) = self.try_claim(unwritten).map_or_else(retry, Some) else {
                break;
            };
            while unwritten > 0 {
                // SAFETY: the position is claimed, and not yet published.
                let slots = unsafe { self.locate(position) };
                let count = unwritten.min(slots.len());
                for (offset, value) in items.drain(..count).enumerate() {
                    let slot = slots.cast::<BlockSlot<T>>().wrapping_add(offset);
                    // SAFETY: the slot is in the block, and part of the claim.
                    unsafe { publish(slot, value) };
                }
                position = position.wrapping_add(count as Seq * STEP);
                unwritten -= count;
            }
        }
        total - items.len()
    }

    /// Claims `count` positions, unless the list is closed or a rival gets in first. The error is the tail.
    ///
    /// A fetch-add cannot fail, but producers that only add pass the line back and forth for every item, and none can tell.
    #[inline(always)]
    fn try_claim(&self, count: usize) -> Result<Seq, Seq> {
        let open = self.tail.position.load(Relaxed) & !CLOSED;
        let end = open.wrapping_add(count as Seq * STEP);
        // SeqCst: pairs with `observe_tail`, and with a channel's check for sleepers after it. It also
        // acquires from `move_tail_block` and `truncate`, for what `locate` reads.
        self.tail.position.compare_exchange(open, end, SeqCst, Relaxed)
    }

    /// Follows a failed [`try_claim`](Self::try_claim): lets the winner make a run, then claims
    /// `count` positions, unless the list is closed.
    #[cold]
    fn claim(&self, tail: Seq, count: usize, budget: &mut Budget) -> Option<Seq> {
        if tail & CLOSED != 0 {
            return None;
        }
        self.tail.pacer.step_aside(budget, || self.tail.position.load(Relaxed) / STEP);
        // SeqCst: as in `try_claim`.
        let position = self.tail.position.fetch_add(count as Seq * STEP, SeqCst);
        (position & CLOSED == 0).then_some(position)
    }

    #[inline(always)]
    fn tail_block(&self) -> *mut Block<T> {
        // Acquire: pairs with the exchange in `move_tail_block`, for the block's contents.
        self.tail.block.load(Acquire)
    }

    /// The slots from `position` to the end of its block.
    ///
    /// A producer that was paused after its claim walks back over every block added since. Others
    /// have made progress then, so a push is lock-free, but its steps have no fixed bound.
    ///
    /// # Safety
    ///
    /// The caller must have claimed `position` and not yet published it.
    unsafe fn locate(&self, position: Seq) -> *const [BlockSlot<T>] {
        let mut current = self.tail_block();
        loop {
            // SAFETY: by the list's invariant, no block that we reach goes before we publish.
            let block = unsafe { current.as_ref() };
            if let Some(block) = block {
                match block.slots_from(position) {
                    [] if seq::precedes(position, block.start()) => {
                        current = block.previous;
                        continue;
                    }
                    [] => {}
                    slots => return slots,
                }
            }
            // Acquire: pairs with the exchange in `append`.
            let mut next = self.link(block).load(Acquire);
            if next.is_null() {
                let (start, len) = self.plan_after(block, position);
                // SAFETY: as above.
                next = unsafe { self.append(current, self.unwritten_block(len), start) }.0;
            }
            // SAFETY: as above.
            unsafe { self.move_tail_block(current, next) };
            current = next;
        }
    }

    /// The start and length of the block after `block`, on the way to `position`.
    fn plan_after(&self, block: Option<&Block<T>>, position: Seq) -> (Seq, usize) {
        let Some(block) = block else { return (ORIGIN, Sizes::<T>::FIRST) };
        let head = || self.head.position.load(Relaxed);
        if (position ^ block.start()) & GENERATION != 0 {
            // It was truncated at the head, which stays there until a block is linked.
            return (head() | (position & GENERATION), Sizes::<T>::SMALL);
        }
        let backlog = || seq::lead(head(), block.end()) / STEP as usize;
        (block.end(), Sizes::<T>::next(block.len(), backlog))
    }

    fn unwritten_block(&self, len: usize) -> Unlinked<T> {
        let mut spare = if len < Sizes::<T>::SMALL { None } else { self.swap_spare(None) };
        let Some(mut spare) = spare.take_if(|spare| spare.get().len() == len) else {
            return Unlinked::new(len);
        };
        spare.get().clear();
        spare
    }

    /// Links `new` after `last`. Returns the block that is then there, and `new` if that is another.
    ///
    /// # Safety
    ///
    /// `last` must be null, or a block that stays during the call.
    pub(super) unsafe fn append(
        &self,
        last: *mut Block<T>,
        mut new: Unlinked<T>,
        start: Seq,
    ) -> (*mut Block<T>, Option<Unlinked<T>>) {
        new.get().follow(last, start);
        // SAFETY: the caller's promise.
        let (link, new) = (self.link(unsafe { last.as_ref() }), new.into_raw());
        // Release, Acquire: the winner's exchange pairs with the losers', and with loads of the link.
        match link.compare_exchange(ptr::null_mut(), new, Release, Acquire) {
            Ok(_) => (new, None),
            // SAFETY: our block was never shared.
            Err(winner) => (winner, unsafe { Unlinked::from_raw(new) }),
        }
    }

    /// Helps the tail block on from `current` to `next`.
    ///
    /// # Safety
    ///
    /// `current` must be null or a block that stays during the call, and `next` the one after it.
    pub(super) unsafe fn move_tail_block(&self, current: *mut Block<T>, next: *mut Block<T>) {
        // SAFETY: the caller's promise.
        let block = unsafe { current.as_ref() };
        // Release: pairs with the load in `tail_block`.
        let has_moved = self.tail.block.compare_exchange(current, next, Release, Relaxed).is_ok();
        if let (true, Some(block)) = (has_moved, block) {
            // Release: pairs with every later claim, which therefore sees the exchange above.
            block.retire(self.tail.position.fetch_add(0, Release));
        }
    }
}
