//! The consumer's side of the list.
//!
//! A channel's receiver can be reached from inside the allocator. So the calls here allocate and free
//! only before they look for an item, or after they have taken it.

use alloc::vec::Vec;
use core::fmt;

use ringway_primitives::Miss;
use ringway_primitives::pause::Budget;
use ringway_primitives::seq::Seq;
use ringway_primitives::sync::Ordering::{Acquire, Relaxed, Release};

use super::List;
use super::block::{Block, BlockSlot, is_written};
use super::list::Head;
use super::position::STEP;
use crate::kinds::{Counts, Queue};

/// The next item's block and slot.
type Front<'a, T> = (*mut Block<T>, &'a BlockSlot<T>);

impl<T> Queue for List<T> {
    type Item = T;

    #[inline(always)]
    unsafe fn try_pop(&self, budget: Budget) -> Option<T> {
        // SAFETY: the caller's promise.
        if let Some(value) = unsafe { self.fast_pop() } {
            return Some(value);
        }
        let Head { next, end, has_surplus, pacer, .. } = &*self.head;
        if next.get() != end.get() && !has_surplus.get() && !pacer.is_due(self.head() / STEP) {
            return None;
        }
        self.pop_slow(budget)
    }

    #[inline]
    unsafe fn try_pop_batch(&self, items: &mut Vec<T>, max: usize, mut budget: Budget) -> usize {
        let mut taken = 0;
        while taken < max {
            if let Some((block, _)) = self.paced_front(&mut budget) {
                self.enter(block);
            }
            let slots = self.unread();
            let count = slots.iter().take(max - taken).take_while(|slot| is_written(slot)).count();
            let is_last = count == 0 || count < slots.len();
            if count > items.capacity() - items.len() {
                items.reserve(count);
                continue;
            }
            // SAFETY: the slots are written, and there is no other consumer.
            items.extend(slots[..count].iter().map(|slot| unsafe { slot.take() }));
            if count > 0 {
                self.advance(count);
            }
            self.reclaim(&mut budget);
            taken += count;
            if is_last {
                break;
            }
        }
        taken
    }

    #[inline]
    unsafe fn try_peek(&self) -> Option<&T> {
        // SAFETY: the slot is written, and the caller keeps it so.
        self.front().map(|(_, slot)| unsafe { slot.get() })
    }

    #[inline(always)]
    fn is_empty(&self) -> bool {
        self.why_no_pop() != Miss::Busy
    }

    fn describe(&self, end: &mut fmt::DebugStruct<'_, '_>) -> fmt::Result {
        end.field("len", &self.len()).field("is_empty", &self.is_empty()).finish_non_exhaustive()
    }
}

// The safe ones of these are reached only through unsafe calls, and so only by the consumer.
impl<T> List<T> {
    /// Takes the next item of the head block, unless memory may have to be given back after it.
    ///
    /// # Safety
    ///
    /// As for [`Queue::try_pop`].
    #[inline(always)]
    pub(crate) unsafe fn fast_pop(&self) -> Option<T> {
        let (next, end) = (self.head.next.get(), self.head.end.get());
        // SAFETY: the slots up to `end` are in the head block.
        let is_ready = |slot: *const BlockSlot<T>| slot != end && is_written(unsafe { &*slot });
        if !is_ready(next) || self.head.has_surplus.get() && !is_ready(next.wrapping_add(1)) {
            return None;
        }
        // SAFETY: as above.
        let slot = unsafe { &*next };
        // SAFETY: the slot is written, and there is no other consumer.
        let value = unsafe { slot.take() };
        self.advance(1);
        Some(value)
    }

    #[cold]
    #[inline(never)]
    fn pop_slow(&self, mut budget: Budget) -> Option<T> {
        let item = self.paced_front(&mut budget).map(|front| self.take(front));
        self.reclaim(&mut budget);
        item
    }

    /// Takes the item that [`front`](Self::front) has just found.
    #[inline]
    pub(super) fn take(&self, (block, slot): Front<'_, T>) -> T {
        self.enter(block);
        // SAFETY: the slot is written, and there is no other consumer.
        let value = unsafe { slot.take() };
        self.advance(1);
        value
    }

    /// Like [`front`](Self::front), but at a miss lets the producers get ahead, if that has been paying.
    pub(super) fn paced_front(&self, budget: &mut Budget) -> Option<Front<'_, T>> {
        let (pacer, position) = (&self.head.pacer, self.head() / STEP);
        let mut front = self.front();
        if front.is_none() && pacer.is_due(position) {
            pacer.pace(position, usize::MAX, budget, || {
                front = self.front();
                front.is_some()
            });
        }
        front
    }

    /// The next item, if it is written. It changes nothing.
    #[inline]
    pub(super) fn front(&self) -> Option<Front<'_, T>> {
        let current = self.head.block.get();
        if let [slot, ..] = self.unread() {
            return is_written(slot).then_some((current, slot));
        }
        // Acquire: pairs with the exchange in `append`.
        let next = self.link(self.block(current)).load(Acquire);
        let block = self.block(next)?;
        let slot = &block.slots()[0];
        is_written(slot).then_some((next, slot))
    }

    /// Goes on to a block: the head block, or the one after it.
    pub(super) fn enter(&self, address: *mut Block<T>) {
        let Some(block) = self.block(address).filter(|_| address != self.head.block.get()) else {
            return;
        };
        let slots = block.slots().as_ptr_range();
        self.head.next.set(slots.start);
        self.head.end.set(slots.end);
        if self.head.block.replace(address).is_null() {
            self.head.oldest.set(address);
        } else {
            self.head.has_surplus.set(true);
        }
    }

    /// The rest of the head block.
    #[inline]
    fn unread(&self) -> &[BlockSlot<T>] {
        let (next, end) = (self.head.next.get(), self.head.end.get());
        if next == end {
            return &[];
        }
        let len = (end.addr() - next.addr()) / size_of::<BlockSlot<T>>();
        // SAFETY: the slots are in the head block, which stays as `block` says.
        unsafe { core::slice::from_raw_parts(next, len) }
    }

    #[inline(always)]
    fn advance(&self, count: usize) {
        self.head.next.set(self.head.next.get().wrapping_add(count));
        // Release: pairs with `observe_head`, and passes on the claims of the items taken.
        self.head.position.store(self.head().wrapping_add(count as Seq * STEP), Release);
    }

    #[inline(always)]
    pub(super) fn head(&self) -> Seq {
        self.head.position.load(Relaxed)
    }

    /// A block from `oldest` on, or none.
    #[inline(always)]
    pub(super) fn block(&self, block: *mut Block<T>) -> Option<&Block<T>> {
        // SAFETY: only `reclaim` frees blocks. No reference is used after it, or after the allocator.
        unsafe { block.as_ref() }
    }
}
